//! Joining the shards of a verdict into one certificate.

use std::sync::Arc;

use serde::Deserialize;
use serde_bytes::ByteBuf;

use crate::api::density::reading::MOST_SHARDS;
use crate::api::roll::{self, Entry};
use crate::api::{ArtifactKind, AuditAnswer, Job, Status, audit};
use crate::blob::{Blob, Store};
use crate::density::ledger::Shard;
use crate::envelope::Sealed;
use crate::error::{Error, Result};
use crate::format::file;
use crate::format::shard::{self, FORMAT, Segments, ShardFile};

/// Joins the shards of one `check` or `solve`, given in any order, and replays the certificate that they make.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct MergeProofsRequest {
    #[cfg_attr(target_arch = "wasm32", tsify(type = "Uint8Array[]"))]
    shards: Vec<ByteBuf>,
    /// Whether to produce the certificate. One that is rejected never is.
    #[serde(default)]
    pub certificate: bool,
    #[serde(skip)]
    files: Vec<(String, Arc<dyn Store>)>,
}

struct Opened {
    name: String,
    run: String,
    file: ShardFile,
}

impl MergeProofsRequest {
    /// A request to join these shard files, which a refusal calls by these names.
    pub fn new(files: Vec<(String, Arc<dyn Store>)>) -> Self {
        Self {
            files,
            ..Self::default()
        }
    }

    /// Answers the request.
    pub fn run(&self, job: &Job) -> Result<AuditAnswer> {
        let file = self.join(job).map_err(|error| error.in_field("shards"))?;
        let answer = audit::replay(file::parse(&file), job);
        if self.certificate && answer.status() != Status::Rejected {
            job.emit_sealed(ArtifactKind::Certificate, "merged.cert".to_owned(), file);
        }
        Ok(answer)
    }

    fn join(&self, job: &Job) -> Result<Sealed> {
        let mut opened = Vec::new();
        for (bytes, number) in self.shards.iter().zip(1u32..) {
            opened.push(open(number.to_string(), &bytes.to_vec().into(), job)?);
        }
        for (name, store) in &self.files {
            opened.push(open(name.clone(), &store.clone().into(), job)?);
        }
        let entries: Vec<_> = opened.iter().map(Opened::entry).collect();
        let order: Vec<_> = roll::call(&entries)?
            .into_iter()
            .map(|place| &opened[place])
            .collect();
        if let Some(unfinished) = order.iter().find(|shard| shard.file.left() != Some(0)) {
            return Err(Error::input(format!(
                "{} is not finished. Run it again with that file as its checkpoint.",
                unfinished.title()
            )));
        }
        let mut shares = Vec::new();
        for shard in &order {
            match &shard.file.segments {
                Some(segments) => shares.push(segments),
                None => return Ok(Sealed(shard.file.certificate.clone())),
            }
        }
        require_one_cut(&order, &shares)?;
        shard::join(&order[0].file.certificate, &shares)
            .ok_or_else(|| named(&order[0].name, FORMAT.damaged()))
    }
}

impl Opened {
    fn shard(&self) -> Shard {
        let ShardFile { index, count, .. } = self.file;
        Shard { index, count }
    }

    fn entry(&self) -> Entry<'_> {
        Entry {
            name: self.name.clone(),
            run: &self.run,
            shard: self.shard(),
        }
    }

    fn title(&self) -> String {
        format!("Shard {} (file {})", self.shard(), self.name)
    }
}

fn open(name: String, bytes: &Blob, job: &Job) -> Result<Opened> {
    job.report(|| (format!("Reading file {name}"), None, None));
    let read = FORMAT.read(bytes, job.control());
    let (run, file): (String, ShardFile) = read.map_err(|error| named(&name, error))?;
    if file.left().is_none() || file.count > MOST_SHARDS {
        return Err(named(&name, FORMAT.damaged()));
    }
    Ok(Opened { name, run, file })
}

fn named(name: &str, error: Error) -> Error {
    Error {
        message: format!("File {name}: {error}"),
        ..error
    }
}

/// Holds each shard against one that counts the fewest primes.
fn require_one_cut(shards: &[&Opened], shares: &[&Segments]) -> Result<()> {
    let cuts = || shards.iter().zip(shares.iter().map(|share| share.cut));
    let (model, cut) = cuts()
        .min_by_key(|(_, cut)| cut.counted)
        .expect("there is a shard");
    let counts_more = cuts().filter(|(_, other)| other.counted > cut.counted);
    let again: Vec<_> = counts_more
        .map(|(shard, _)| shard.shard().to_string())
        .collect();
    if !again.is_empty() {
        return Err(Error::input(format!(
            "{} counts fewer primes than others do. Run these again with `--counted {}`: {}.",
            model.title(),
            cut.counted,
            again.join(", ")
        )));
    }
    match cuts().find(|(_, other)| *other != cut) {
        Some((shard, _)) => Err(Error::input(format!(
            "{} is of another tree than file {}. Make them all with one version of Coverlab.",
            shard.title(),
            model.name
        ))),
        None => Ok(()),
    }
}
