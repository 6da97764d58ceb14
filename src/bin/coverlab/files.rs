//! Reading with a cap on size, and writing that leaves a whole file or none.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use crate::failure::Failure;

/// Reads a file, or standard input for `-`, refusing more than `limit` bytes.
pub fn read(path: &Path, limit: u64) -> Result<Vec<u8>, Failure> {
    let unreadable = |error| unreadable(path, &error);
    let too_large = || too_large(path, limit);
    let source: Box<dyn Read> = if path == Path::new("-") {
        Box::new(io::stdin())
    } else {
        let file = File::open(path).map_err(unreadable)?;
        if file.metadata().map_err(unreadable)?.len() > limit {
            return Err(too_large());
        }
        Box::new(file)
    };
    let mut bytes = Vec::new();
    source
        .take(limit + 1)
        .read_to_end(&mut bytes)
        .map_err(unreadable)?;
    if bytes.len() as u64 > limit {
        Err(too_large())
    } else {
        Ok(bytes)
    }
}

pub fn too_large(path: &Path, limit: u64) -> Failure {
    let megabytes = limit / 1_000_000;
    Failure::Input(format!(
        "{} is past the limit of {megabytes} MB.",
        path.display()
    ))
}

pub fn unreadable(path: &Path, error: &io::Error) -> Failure {
    Failure::Input(format!("Cannot read {}: {error}.", path.display()))
}

/// Fails now, rather than after hours of work, if `path` cannot be written.
pub fn check_writable(path: &Path) -> Result<(), Failure> {
    if path.is_dir() {
        return Err(Failure::Input(format!(
            "Cannot write {}: it is a folder.",
            path.display()
        )));
    }
    if is_stream(path) {
        return Ok(());
    }
    let refuse = |error: io::Error| {
        Failure::Input(format!(
            "Cannot write {}: {}.",
            path.display(),
            error.kind()
        ))
    };
    temporary_beside(path).map(drop).map_err(refuse)
}

pub fn write(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    write_with(path, |file| file.write_all(bytes))
}

/// Replaces a file in one step, so that a kill or a full disk leaves the old one.
pub fn write_with(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Failure> {
    let attempt = || {
        if is_stream(path) {
            return fill(&mut File::create(path)?);
        }
        let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let mut file = temporary_beside(&target)?;
        fill(&mut file)?;
        file.as_file().sync_all()?;
        file.persist(target)
            .map(drop)
            .map_err(|failed| failed.error)
    };
    attempt().map_err(|error| {
        Failure::System(format!(
            "Cannot write {}: {}.",
            path.display(),
            error.kind()
        ))
    })
}

/// Writes text, if there is a path for it.
pub fn export(path: Option<PathBuf>, text: &str) -> Result<(), Failure> {
    path.map_or(Ok(()), |path| write(&path, text.as_bytes()))
}

/// Writes text to standard output, ending it with one line break.
pub fn print(text: &str) -> Result<(), Failure> {
    let mut output = io::stdout().lock();
    writeln!(output, "{}", text.trim_end_matches('\n'))
        .and_then(|()| output.flush())
        .map_err(|error| {
            Failure::System(format!(
                "Cannot write to standard output: {}.",
                error.kind()
            ))
        })
}

/// A pipe or a device is written in place; renaming over it would destroy it.
pub fn is_stream(path: &Path) -> bool {
    path.metadata()
        .is_ok_and(|metadata| !metadata.is_file() && !metadata.is_dir())
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|parent| !parent.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

fn temporary_beside(path: &Path) -> io::Result<tempfile::NamedTempFile> {
    tempfile::Builder::new()
        .prefix(".coverlab-")
        .make_in(folder_of(path), |name| File::create_new(name))
}
