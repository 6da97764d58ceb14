//! The density commands.

use std::path::PathBuf;

use coverlab::{
    Answer, Artifact, ArtifactKind, DensityRequest, DistributionRequest, PartitionRequest, Request,
    TallyRequest,
};

use crate::disk::Disk;
use crate::failure::{Failure, keeping};
use crate::files;
use crate::shell::Shell;

mod describe;

pub use describe::describe;

/// A larger checkpoint is a covering one, which is read from its file.
const MAX_CHECKPOINT: u64 = 10_000_000;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Bound the density of the abundant or the covering numbers
    Density {
        #[command(flatten)]
        request: Box<DensityRequest>,
        #[command(flatten)]
        paths: Paths,
    },
    /// Join the shards of a density run, or those of a verdict into one certificate
    Merge {
        /// Every shard's file, in any order
        #[arg(required = true)]
        files: Vec<PathBuf>,
        /// Write the proof of a verdict, which `audit` replays
        #[arg(long, value_name = "FILE")]
        certificate: Option<PathBuf>,
    },
    /// Bound the density of σ(n)/n ≥ x at evenly spaced x
    Distribution {
        #[command(flatten)]
        request: DistributionRequest,
        /// Write the band as CSV
        #[arg(long, value_name = "FILE")]
        csv: Option<PathBuf>,
    },
    Partition(PartitionRequest),
    Tally(TallyRequest),
}

#[derive(clap::Args)]
pub struct Paths {
    /// Save progress to this file, and resume from it if it exists
    #[arg(id = "checkpoint-path", long = "checkpoint", value_name = "FILE")]
    checkpoint: Option<PathBuf>,
    /// Write all that the bounds rest on, which `audit` replays (capacity)
    #[arg(id = "certificate-path", long = "certificate", value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// Write the shard to this file [default: shard-I-of-N.coverlab]
    #[arg(long, short, value_name = "FILE", requires = "shard")]
    output: Option<PathBuf>,
}

impl Command {
    pub fn run(self, shell: &Shell) -> Result<Answer, Failure> {
        match self {
            Self::Density { request, paths } => density(shell, *request, &paths),
            Self::Merge { files, certificate } => crate::merge::run(shell, &files, certificate),
            Self::Distribution { request, csv } => {
                csv.as_deref().map(files::check_writable).transpose()?;
                let texts = [("from", request.from.clone()), ("to", request.to.clone())];
                let answer = shell
                    .ask(&Request::Distribution(request), |_| None)
                    .map_err(|it| quoting(it, texts))?;
                let Answer::Distribution(band) = &answer else {
                    return Ok(answer);
                };
                let saved = files::export(csv, &band.csv);
                keeping(answer, saved)
            }
            Self::Partition(request) => shell.ask(&Request::Partition(request), |_| None),
            Self::Tally(request) => {
                let text = request.up_to.clone();
                shell
                    .ask(&Request::Tally(request), |_| None)
                    .map_err(|failure| failure.quoting("up_to", &text))
            }
        }
    }
}

fn density(shell: &Shell, mut request: DensityRequest, paths: &Paths) -> Result<Answer, Failure> {
    let shard = request
        .shard
        .as_ref()
        .map(|_| paths.output.clone().unwrap_or_else(|| "shard".into()));
    let disk = Disk::for_search(&paths.checkpoint, &[&shard, &paths.certificate])?;
    request.certificate = paths.certificate.is_some();
    request.checkpoint = disk.input_up_to(MAX_CHECKPOINT)?;
    let destination = |file: &Artifact| match file.kind {
        ArtifactKind::Shard => Some(
            paths
                .output
                .clone()
                .unwrap_or_else(|| file.name.clone().into()),
        ),
        ArtifactKind::Certificate => paths.certificate.clone(),
        _ => paths.checkpoint.clone(),
    };
    let texts = [
        ("threshold", request.threshold.clone()),
        ("z", request.z.clone()),
        ("shard", request.shard.clone()),
    ];
    shell
        .ask_with(&Request::Density(request), disk, destination)
        .map_err(|failure| quoting(failure, texts))
}

fn quoting(
    failure: Failure,
    texts: impl IntoIterator<Item = (&'static str, Option<String>)>,
) -> Failure {
    texts.into_iter().fold(failure, |failure, (field, text)| {
        failure.quoting(field, &text.unwrap_or_default())
    })
}
