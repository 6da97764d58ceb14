//! Bytes that may be too many for memory: a tree, a saved search, or a whole file.
//!
//! A blob is a list of stretches, each of a buffer or of a [`Store`]. Stretches never change, and are shared. So to
//! copy, cut or join blobs moves no bytes, and a tree is held once, however many certificates and checkpoints cite it.

mod codec;
#[cfg(test)]
mod tests;

use std::ops::Range;
use std::panic::RefUnwindSafe;
use std::sync::Arc;
use std::{fmt, io};

pub(crate) use self::codec::{decode, encode, take};

/// How many bytes are moved to or from a store at a time.
const CHUNK: usize = 1 << 20;

/// A file that the caller lends to a job, which then need not hold its bytes in memory. Bytes that it has must never change.
pub trait Store: Send + Sync + RefUnwindSafe {
    /// How many bytes it has.
    fn size(&self) -> u64;

    /// Fills `buffer` with the bytes from `start` on.
    fn read(&self, start: u64, buffer: &mut [u8]) -> io::Result<()>;

    /// Adds bytes at the end, and gives the place of the first. Only [`Job::spill_to`](crate::Job::spill_to) needs it.
    fn append(&self, _bytes: &[u8]) -> io::Result<u64> {
        Err(io::ErrorKind::Unsupported.into())
    }
}

impl fmt::Debug for dyn Store {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "a store of {} bytes", self.size())
    }
}

impl Store for Vec<u8> {
    fn size(&self) -> u64 {
        self.len() as u64
    }

    fn read(&self, start: u64, buffer: &mut [u8]) -> io::Result<()> {
        let rest = usize::try_from(start)
            .ok()
            .and_then(|start| self.get(start..));
        io::Read::read_exact(&mut rest.unwrap_or_default(), buffer)
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Blob {
    stretches: Vec<Stretch>,
}

#[derive(Clone, Debug)]
struct Stretch {
    store: Arc<dyn Store>,
    is_held: bool,
    /// Where it lies in the store, and where it starts in the blob.
    range: Range<u64>,
    place: u64,
}

impl Stretch {
    fn len(&self) -> u64 {
        self.range.end - self.range.start
    }

    fn is_same(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.store, &other.store) && self.range == other.range
    }
}

impl From<Vec<u8>> for Blob {
    fn from(mut bytes: Vec<u8>) -> Self {
        bytes.shrink_to_fit();
        let mut blob = Self::default();
        let range = 0..bytes.size();
        blob.push(&(Arc::new(bytes) as Arc<dyn Store>), true, range);
        blob
    }
}

impl From<Arc<dyn Store>> for Blob {
    fn from(store: Arc<dyn Store>) -> Self {
        let mut blob = Self::default();
        blob.push(&store, false, 0..store.size());
        blob
    }
}

impl Blob {
    pub(crate) fn len(&self) -> u64 {
        let last = self.stretches.last();
        last.map_or(0, |last| last.place + last.len())
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.stretches.is_empty()
    }

    /// How many of its bytes are in memory.
    pub(crate) fn held(&self) -> usize {
        let held = self.stretches.iter().filter(|stretch| stretch.is_held);
        held.map(Stretch::len).sum::<u64>() as usize
    }

    fn push(&mut self, store: &Arc<dyn Store>, is_held: bool, range: Range<u64>) {
        let place = self.len();
        match self.stretches.last_mut() {
            _ if range.is_empty() => {}
            Some(last) if Arc::ptr_eq(&last.store, store) && last.range.end == range.start => {
                last.range.end = range.end;
            }
            _ => self.stretches.push(Stretch {
                store: store.clone(),
                is_held,
                range,
                place,
            }),
        }
    }

    pub(crate) fn append(&mut self, other: &Self) {
        for stretch in &other.stretches {
            self.push(&stretch.store, stretch.is_held, stretch.range.clone());
        }
    }

    /// The bytes in `range`, as far as it has them.
    pub(crate) fn slice(&self, range: Range<u64>) -> Self {
        let is_before = |stretch: &Stretch| stretch.place + stretch.len() <= range.start;
        let rest = &self.stretches[self.stretches.partition_point(is_before)..];
        let mut part = Self::default();
        for stretch in rest.iter().take_while(|stretch| stretch.place < range.end) {
            let [start, end] = [range.start, range.end].map(|place| {
                stretch.range.start + place.saturating_sub(stretch.place).min(stretch.len())
            });
            part.push(&stretch.store, stretch.is_held, start..end);
        }
        part
    }

    /// Replaces `buffer` by the bytes in `range`, as far as it has them.
    fn read_into(&self, range: Range<u64>, buffer: &mut Vec<u8>) -> io::Result<()> {
        let part = self.slice(range);
        let length = usize::try_from(part.len()).map_err(io::Error::other)?;
        buffer.try_reserve_exact(length.saturating_sub(buffer.len()))?;
        buffer.resize(length, 0);
        for stretch in &part.stretches {
            let room = &mut buffer[stretch.place as usize..][..stretch.len() as usize];
            stretch.store.read(stretch.range.start, room)?;
        }
        Ok(())
    }

    /// The first bytes, `most` at most.
    pub(crate) fn head(&self, most: u64) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.read_into(0..most, &mut bytes)?;
        Ok(bytes)
    }

    #[cfg(test)]
    pub(crate) fn to_vec(&self) -> Vec<u8> {
        self.head(u64::MAX).unwrap()
    }

    /// Its bytes, a chunk at a time.
    pub(crate) fn chunks(&self) -> impl Iterator<Item = io::Result<Vec<u8>>> {
        let starts = (0..self.len()).step_by(CHUNK);
        starts.map(|start| self.slice(start..start + CHUNK as u64).head(u64::MAX))
    }
}

/// Blobs that cannot be read are equal only if they are made of the same stretches.
impl PartialEq for Blob {
    fn eq(&self, other: &Self) -> bool {
        let mut stretches = self.stretches.iter().zip(&other.stretches);
        let mut chunks = self.chunks().zip(other.chunks());
        self.len() == other.len()
            && (stretches.all(|(ours, theirs)| ours.is_same(theirs))
                || chunks.all(|pair| matches!(pair, (Ok(ours), Ok(theirs)) if ours == theirs)))
    }
}

impl Eq for Blob {}

/// A blob that grows at its end.
#[derive(Default)]
pub(crate) struct Tape {
    done: Blob,
    tail: Vec<u8>,
}

impl From<Blob> for Tape {
    fn from(done: Blob) -> Self {
        let tail = Vec::new();
        Self { done, tail }
    }
}

impl Tape {
    pub(crate) fn len(&self) -> u64 {
        self.done.len() + self.tail.size()
    }

    pub(crate) fn held(&self) -> usize {
        self.done.held() + self.tail.capacity()
    }

    /// Each full chunk goes to `store`. It stays in memory if there is none, or if that refuses it.
    pub(crate) fn write(&mut self, bytes: &[u8], store: Option<&Arc<dyn Store>>) {
        self.tail.extend_from_slice(bytes);
        if self.tail.len() < CHUNK {
            return;
        }
        if let Some(store) = store
            && let Ok(start) = store.append(&self.tail)
        {
            let range = start..start + self.tail.size();
            self.done.push(store, false, range);
            self.tail.clear();
        } else {
            self.append(&Blob::default());
        }
    }

    fn append(&mut self, blob: &Blob) {
        self.done.append(&std::mem::take(&mut self.tail).into());
        self.done.append(blob);
    }

    /// All that it has so far.
    pub(crate) fn to_blob(&self) -> Blob {
        let mut blob = self.done.clone();
        blob.append(&self.tail.clone().into());
        blob
    }
}

/// Goes through a blob, and holds only the bytes near its place.
pub(crate) struct Reader {
    blob: Blob,
    /// The bytes from `start` on.
    window: Vec<u8>,
    start: u64,
    place: u64,
}

impl Reader {
    pub(crate) fn new(blob: Blob) -> Self {
        Self {
            blob,
            window: Vec::new(),
            start: 0,
            place: 0,
        }
    }

    pub(crate) fn place(&self) -> u64 {
        self.place
    }

    pub(crate) fn left(&self) -> u64 {
        self.blob.len() - self.place
    }

    /// The next bytes: at least `least` of them, or else all that are left.
    pub(crate) fn peek(&mut self, least: usize) -> io::Result<&[u8]> {
        let wanted = self.left().min(least as u64);
        if self.place + wanted > self.start + self.window.size() {
            let end = self.place + (4 * wanted).max(4096);
            self.start = self.place;
            let read = self.blob.read_into(self.place..end, &mut self.window);
            read.inspect_err(|_| self.window.clear())?;
        }
        let passed = (self.place - self.start).min(self.window.size());
        Ok(&self.window[passed as usize..])
    }

    /// Moves on by `count` bytes, or to the end.
    pub(crate) fn skip(&mut self, count: u64) {
        self.place += count.min(self.left());
    }
}
