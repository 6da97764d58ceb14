//! The commands on covering numbers.

use std::path::{Path, PathBuf};

use coverlab::{
    AlmostNumbersRequest, AlmostRequest, Answer, Artifact, ArtifactKind, AuditRequest,
    CheckRequest, ConjectureRequest, CoverageRequest, ExportRequest, HintRequest, InspectRequest,
    PrimitivesRequest, Request, SolveRequest,
};

use crate::disk::Disk;
use crate::failure::{Failure, keeping};
use crate::files;
use crate::shell::Shell;

pub mod text;

pub use text::{describe, early_verdict};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Decide whether N is a covering number, and say why
    Check {
        #[command(flatten)]
        request: CheckRequest,
        #[command(flatten)]
        paths: Paths,
    },
    /// Decide whether classes with these moduli can cover the integers
    #[command(after_help = "MODULI may also be a file that lists them, or - for standard input.")]
    Solve {
        #[command(flatten)]
        request: SolveRequest,
        #[command(flatten)]
        paths: Paths,
    },
    /// Replay a certificate
    Audit {
        /// The certificate, or - for standard input
        file: PathBuf,
    },
    Inspect(InspectRequest),
    /// Find r(N), the most residues mod N that classes of distinct divisors can cover
    Coverage {
        #[command(flatten)]
        request: CoverageRequest,
        /// Write a proof of the value, which `audit` replays
        #[arg(id = "path", long = "certificate", value_name = "FILE")]
        certificate: Option<PathBuf>,
    },
    /// List the primitive covering numbers
    Primitives {
        #[command(flatten)]
        request: PrimitivesRequest,
        /// Write one proof of the whole table, which `audit` replays
        #[arg(id = "certificate-path", long = "certificate", value_name = "FILE")]
        certificate: Option<PathBuf>,
        /// Write a certificate for each candidate that is decided
        #[arg(id = "folder", long = "certificates", value_name = "DIR")]
        certificates: Option<PathBuf>,
        /// Save progress to this file, and resume from it if it exists
        #[arg(id = "path", long = "checkpoint", value_name = "FILE")]
        checkpoint: Option<PathBuf>,
        /// Write the table as CSV
        #[arg(long, value_name = "FILE")]
        csv: Option<PathBuf>,
        /// Write the list as an OEIS b-file
        #[arg(long, value_name = "FILE")]
        b_file: Option<PathBuf>,
    },
    Almost(AlmostRequest),
    AlmostNumbers(AlmostNumbersRequest),
    Conjecture(ConjectureRequest),
    Hint(HintRequest),
    /// Write the reduced problem of N for a SAT or integer programming solver
    Export {
        #[command(flatten)]
        request: ExportRequest,
        /// Write the model to this file instead of standard output
        #[arg(long, short, value_name = "FILE")]
        output: Option<PathBuf>,
    },
}

#[derive(clap::Args)]
pub struct Paths {
    /// Write a proof of the verdict, which `audit` replays
    #[arg(id = "path", long = "certificate", value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// Save progress to this file, and resume from it if it exists
    #[arg(id = "checkpoint-path", long = "checkpoint", value_name = "FILE")]
    checkpoint: Option<PathBuf>,
    /// Write the shard to this file [default: shard-I-of-N.coverlab]
    #[arg(long, short, value_name = "FILE", requires = "shard")]
    output: Option<PathBuf>,
}

impl Command {
    pub fn run(self, shell: &Shell) -> Result<Answer, Failure> {
        // Asks a question about the number in `text`, and saves its certificate if there is a path for it.
        let ask = |text: String, request: Request, path: Option<PathBuf>| {
            path.as_deref().map(files::check_writable).transpose()?;
            let answer = shell.ask(&request, |_| path.clone());
            answer.map_err(|failure| failure.quoting("n", &text).quoting("up_to", &text))
        };
        match self {
            Self::Check { mut request, paths } => {
                request.certificate = paths.certificate.is_some();
                request.checkpoint = paths.checkpoint.as_ref().map(|_| Vec::new());
                let (text, shard) = (request.n.clone(), request.shard.clone());
                decide(shell, &Request::Check(request), shard, &paths)
                    .map_err(|failure| failure.quoting("n", &text))
            }
            Self::Solve { mut request, paths } => {
                request.moduli = list_or_file(request.moduli)?;
                request.certificate = paths.certificate.is_some();
                request.checkpoint = paths.checkpoint.as_ref().map(|_| Vec::new());
                let (text, shard) = (request.moduli.clone(), request.shard.clone());
                decide(shell, &Request::Solve(request), shard, &paths)
                    .map_err(|failure| failure.quoting("moduli", &text))
            }
            Self::Coverage {
                mut request,
                certificate,
            } => {
                request.certificate = certificate.is_some();
                ask(request.n.clone(), Request::Coverage(request), certificate)
            }
            Self::Audit { file } => {
                let request = Request::Audit(AuditRequest::default());
                shell.ask_with(&request, Disk::with_certificate(&file)?, |_| None)
            }
            Self::Inspect(request) => ask(request.n.clone(), Request::Inspect(request), None),
            Self::Almost(request) => ask(request.n.clone(), Request::Almost(request), None),
            Self::AlmostNumbers(request) => {
                ask(request.up_to.clone(), Request::AlmostNumbers(request), None)
            }
            Self::Conjecture(request) => {
                ask(request.up_to.clone(), Request::Conjecture(request), None)
            }
            Self::Hint(request) => ask(request.n.clone(), Request::Hint(request), None),
            Self::Export { request, output } => {
                let moduli = request.moduli.clone().unwrap_or_default();
                let asked = ask(request.n.clone(), Request::Export(request), output.clone());
                let mut answer = asked.map_err(|failure| failure.quoting("moduli", &moduli))?;
                if let (Answer::Export(export), Some(path)) = (&mut answer, output) {
                    files::write(&path, std::mem::take(&mut export.model).as_bytes())?;
                    export.name = path.display().to_string();
                }
                Ok(answer)
            }
            Self::Primitives {
                request,
                certificate,
                certificates,
                checkpoint,
                csv,
                b_file,
            } => {
                [&certificate, &csv, &b_file]
                    .into_iter()
                    .flatten()
                    .try_for_each(|path| files::check_writable(path))?;
                let answer = census(shell, request, certificate, certificates, checkpoint)?;
                let Answer::Primitives(census) = &answer else {
                    return Ok(answer);
                };
                let saved =
                    files::export(csv, &census.csv).and(files::export(b_file, &census.b_file));
                keeping(answer, saved)
            }
        }
    }
}

/// An argument that could be a plain list is one, whatever files there are. Any other names a file, if there is one.
fn list_or_file(argument: String) -> Result<String, Failure> {
    let path = Path::new(&argument);
    let is_plain = argument
        .chars()
        .all(|letter| letter.is_ascii_digit() || ",. ".contains(letter));
    let looks_like_a_name = path.extension().is_some_and(|end| {
        end.to_string_lossy().chars().all(char::is_alphabetic) && !end.is_empty()
    });
    if is_plain || !(argument == "-" || looks_like_a_name || path.exists()) {
        return Ok(argument);
    }
    let bytes = files::read(path, SolveRequest::MAX_BYTES as u64)?;
    String::from_utf8(bytes)
        .map_err(|_| Failure::Input(format!("{argument} is not text in UTF-8.")))
}

/// Asks for a verdict, and saves its files where there are paths for them.
fn decide(
    shell: &Shell,
    request: &Request,
    shard: Option<String>,
    paths: &Paths,
) -> Result<Answer, Failure> {
    let output = shard
        .as_ref()
        .map(|_| paths.output.clone().unwrap_or_else(|| "shard".into()));
    let disk = Disk::for_search(&paths.checkpoint, &[&output, &paths.certificate])?;
    let destination = |file: &Artifact| match file.kind {
        ArtifactKind::Certificate => paths.certificate.clone(),
        ArtifactKind::Shard => paths
            .output
            .clone()
            .or_else(|| Some(file.name.clone().into())),
        _ => paths.checkpoint.clone(),
    };
    let answer = shell.ask_with(request, disk, destination);
    answer.map_err(|failure| failure.quoting("shard", &shard.unwrap_or_default()))
}

fn census(
    shell: &Shell,
    mut request: PrimitivesRequest,
    certificate: Option<PathBuf>,
    folder: Option<PathBuf>,
    checkpoint: Option<PathBuf>,
) -> Result<Answer, Failure> {
    if let Some(folder) = &folder {
        let refuse = |error: std::io::Error| {
            Failure::Input(format!(
                "Cannot make {}: {}.",
                folder.display(),
                error.kind()
            ))
        };
        std::fs::create_dir_all(folder).map_err(refuse)?;
    }
    request.certificates = folder.is_some();
    request.certificate = certificate.is_some();
    let disk = Disk::for_search(&checkpoint, &[&certificate])?;
    let destination = |file: &Artifact| match file.kind {
        ArtifactKind::Certificate if file.name == PrimitivesRequest::CERTIFICATE_NAME => {
            certificate.clone()
        }
        ArtifactKind::Certificate => folder.as_ref().map(|folder| folder.join(&file.name)),
        _ => checkpoint.clone(),
    };
    let text = request.up_to.clone();
    shell
        .ask_with(&Request::Primitives(request), disk, destination)
        .map_err(|failure| failure.quoting("up_to", &text))
}
