//! `merge`, for the shards of a density or of a verdict.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use coverlab::{Answer, MergeProofsRequest, MergeRequest, Request, Store};

use crate::failure::Failure;
use crate::shell::Shell;
use crate::{disk, files};

/// The most bytes in a shard of a density, or in one that is read from a pipe.
const MAX_SHARD: u64 = 1_000_000;
const OF_A_VERDICT: &[u8] = b"coverlab covering ";

pub fn run(
    shell: &Shell,
    paths: &[PathBuf],
    certificate: Option<PathBuf>,
) -> Result<Answer, Failure> {
    let stores = paths
        .iter()
        .map(|path| disk::open_each_time(path, MAX_SHARD));
    let stores: Vec<_> = stores.collect::<Result<_, _>>()?;
    if certificate.is_some() || stores.iter().any(is_of_a_verdict) {
        certificate
            .as_deref()
            .map(files::check_writable)
            .transpose()?;
        let names = paths.iter().map(|path| path.display().to_string());
        let mut request = MergeProofsRequest::new(names.zip(stores).collect());
        request.certificate = certificate.is_some();
        return shell.ask(&Request::MergeProofs(request), |_| certificate.clone());
    }
    let shards = paths
        .iter()
        .zip(&stores)
        .map(|(path, store)| whole(path, &**store));
    let request = MergeRequest::new(shards.collect::<Result<_, _>>()?);
    shell.ask(&Request::Merge(request), |_| None)
}

fn is_of_a_verdict(store: &Arc<dyn Store>) -> bool {
    disk::head(&**store, OF_A_VERDICT.len() as u64).is_ok_and(|head| head == OF_A_VERDICT)
}

fn whole(path: &Path, store: &dyn Store) -> Result<Vec<u8>, Failure> {
    if store.size() > MAX_SHARD {
        return Err(files::too_large(path, MAX_SHARD));
    }
    disk::head(store, MAX_SHARD).map_err(|error| files::unreadable(path, &error))
}
