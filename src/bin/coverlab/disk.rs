//! The files that a job is lent, so that it need not hold trees in memory: one to read, and one to spill to.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use coverlab::{Job, Store};

use crate::failure::Failure;
use crate::files;

/// The most bytes of a checkpoint that is read from a pipe.
const MAX_STREAMED_CHECKPOINT: u64 = 100_000_000;
/// A certificate from a pipe goes to a temporary file, unless it is shorter than this.
const CHUNK: u64 = 4_000_000;
const CERTIFICATE: &[u8] = b"coverlab certificate\n";

#[derive(Default)]
pub struct Disk {
    input: Option<Arc<dyn Store>>,
    /// Where trees spill to, if not among the temporary files.
    folder: Option<PathBuf>,
}

impl Disk {
    /// Opens a checkpoint, if it exists, and makes sure that it and the `outputs` can be written. Trees go beside them.
    pub fn for_search(
        checkpoint: &Option<PathBuf>,
        outputs: &[&Option<PathBuf>],
    ) -> Result<Self, Failure> {
        let paths = || outputs.iter().copied().chain([checkpoint]).flatten();
        paths().try_for_each(|path| files::check_writable(path))?;
        let beside = paths().find(|path| !files::is_stream(path));
        let input = checkpoint
            .as_deref()
            .filter(|path| path.exists())
            .map(open_checkpoint);
        Ok(Self {
            input: input.transpose()?,
            folder: beside.map(|path| files::folder_of(path).to_owned()),
        })
    }

    /// Opens a certificate, or standard input for `-`.
    pub fn with_certificate(path: &Path) -> Result<Self, Failure> {
        let input = match path.to_str() {
            Some("-") => spool(io::stdin()),
            _ if is_plain(path) => DiskFile::open(path).map(lent),
            _ => File::open(path).and_then(spool),
        };
        Ok(Self {
            input: Some(input.map_err(|error| files::unreadable(path, &error))?),
            folder: None,
        })
    }

    /// The first bytes of the file to read, if there is one.
    pub fn input_up_to(&self, most: u64) -> Result<Option<Vec<u8>>, Failure> {
        let bytes = self.input.as_deref().map(|store| head(store, most));
        bytes
            .transpose()
            .map_err(|error| files::unreadable(Path::new("the checkpoint"), &error))
    }

    pub fn lend(self, job: Job) -> Job {
        let folder = self.folder.unwrap_or_else(std::env::temp_dir);
        let job = job.spill_to(lent(Scratch::within(folder)));
        match self.input {
            Some(input) => job.read_from(input),
            None => job,
        }
    }
}

/// For one of very many files, which could not all be open at once. From a pipe, at most `limit` bytes are read.
pub fn open_each_time(path: &Path, limit: u64) -> Result<Arc<dyn Store>, Failure> {
    if !is_plain(path) {
        return files::read(path, limit).map(lent);
    }
    let file = DiskFile::open(path).map_err(|error| files::unreadable(path, &error))?;
    let (path, size) = (path.to_owned(), file.size);
    Ok(lent(Named { path, size }))
}

pub fn head(store: &dyn Store, most: u64) -> io::Result<Vec<u8>> {
    let mut bytes = vec![0; store.size().min(most) as usize];
    store.read(0, &mut bytes).map(|()| bytes)
}

/// It stays open, since the job replaces it while it still reads from it.
fn open_checkpoint(path: &Path) -> Result<Arc<dyn Store>, Failure> {
    if !is_plain(path) {
        return files::read(path, MAX_STREAMED_CHECKPOINT).map(lent);
    }
    DiskFile::open(path)
        .map(lent)
        .map_err(|error| files::unreadable(path, &error))
}

fn is_plain(path: &Path) -> bool {
    path != Path::new("-") && path.is_file()
}

fn lent(store: impl Store + 'static) -> Arc<dyn Store> {
    Arc::new(store)
}

/// What is no certificate is not read to its end.
fn spool(mut source: impl Read) -> io::Result<Arc<dyn Store>> {
    let mut chunk = Vec::new();
    source.by_ref().take(CHUNK).read_to_end(&mut chunk)?;
    if chunk.size() < CHUNK || !chunk.starts_with(CERTIFICATE) {
        return Ok(lent(chunk));
    }
    let scratch = Scratch {
        may_fill_memory: true,
        ..Scratch::within(std::env::temp_dir())
    };
    while !chunk.is_empty() {
        let failed =
            |error| io::Error::other(format!("it cannot be put in a temporary file ({error})"));
        scratch.append(&chunk).map_err(failed)?;
        chunk.clear();
        source.by_ref().take(CHUNK).read_to_end(&mut chunk)?;
    }
    Ok(lent(scratch))
}

struct DiskFile {
    file: Mutex<File>,
    size: u64,
}

impl DiskFile {
    fn open(path: &Path) -> io::Result<Self> {
        let file = File::open(path)?;
        let size = file.metadata()?.len();
        let file = Mutex::new(file);
        Ok(Self { file, size })
    }

    fn at(&self, place: u64) -> io::Result<MutexGuard<'_, File>> {
        let mut file = lock(&self.file);
        file.seek(SeekFrom::Start(place))?;
        Ok(file)
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Store for DiskFile {
    fn size(&self) -> u64 {
        self.size
    }

    fn read(&self, start: u64, buffer: &mut [u8]) -> io::Result<()> {
        self.at(start)?.read_exact(buffer)
    }
}

struct Named {
    path: PathBuf,
    size: u64,
}

impl Store for Named {
    fn size(&self) -> u64 {
        self.size
    }

    fn read(&self, start: u64, buffer: &mut [u8]) -> io::Result<()> {
        DiskFile::open(&self.path)?.read(start, buffer)
    }
}

/// A file with no name, which is made when it is first needed, and goes with the process however that ends.
struct Scratch {
    folder: PathBuf,
    /// Whether it may lie in a folder whose files are kept in memory.
    may_fill_memory: bool,
    made: Mutex<Option<DiskFile>>,
}

impl Scratch {
    fn within(folder: PathBuf) -> Self {
        Self {
            folder,
            may_fill_memory: false,
            made: Mutex::new(None),
        }
    }
}

impl Store for Scratch {
    fn size(&self) -> u64 {
        lock(&self.made).as_ref().map_or(0, Store::size)
    }

    fn read(&self, start: u64, buffer: &mut [u8]) -> io::Result<()> {
        let made = lock(&self.made);
        made.as_ref()
            .ok_or(io::ErrorKind::UnexpectedEof)?
            .read(start, buffer)
    }

    /// It leaves room on the disk for a copy of itself, which a checkpoint or a certificate is.
    fn append(&self, bytes: &[u8]) -> io::Result<u64> {
        let mut made = lock(&self.made);
        let made = match &mut *made {
            Some(made) => made,
            None => {
                let file = Mutex::new(tempfile::tempfile_in(&self.folder)?);
                made.insert(DiskFile { file, size: 0 })
            }
        };
        let (start, end) = (made.size, made.size + bytes.len() as u64);
        let mut file = made.at(start)?;
        if let Some(Volume { free, is_memory }) = volume(&file)
            && (free < 2.0 * end as f64 - start as f64 || (is_memory && !self.may_fill_memory))
        {
            return Err(io::ErrorKind::StorageFull.into());
        }
        file.write_all(bytes)?;
        drop(file);
        made.size = end;
        Ok(start)
    }
}

/// The file system that holds a file.
struct Volume {
    /// In bytes.
    free: f64,
    is_memory: bool,
}

#[cfg(any(target_os = "linux", target_os = "macos"))]
#[allow(
    unsafe_code,
    reason = "the standard library cannot ask about a file system"
)]
fn volume(file: &File) -> Option<Volume> {
    use std::os::fd::AsRawFd;
    /// Linux's number for tmpfs.
    const IN_MEMORY: i128 = 0x0102_1994;
    // SAFETY: the record holds only numbers, and `fstatfs` writes nothing else.
    let (status, record) = unsafe {
        let mut record: libc::statfs = std::mem::zeroed();
        (libc::fstatfs(file.as_raw_fd(), &mut record), record)
    };
    (status == 0).then(|| Volume {
        free: record.f_bavail as f64 * record.f_bsize as f64,
        is_memory: i128::from(record.f_type) == IN_MEMORY,
    })
}

#[cfg(not(any(target_os = "linux", target_os = "macos")))]
fn volume(_: &File) -> Option<Volume> {
    None
}
