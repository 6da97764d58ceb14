//! Postcard from and to a blob. A blob within a value is stored as a list of bytes, but is cited instead of copied.
//!
//! Serde gives a field no way to reach the stream that it is part of. So the stream at work is kept where both can
//! find it, in a variable of the thread. With none there, as in any other use of serde, a blob is copied.

use std::cell::RefCell;

use postcard::Error::DeserializeUnexpectedEnd as CutShort;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};
use serde_bytes::ByteBuf;

use super::{Blob, Reader, Tape};

/// A blob this short takes less memory than a mention of it does.
const SHORT: u64 = 128;
/// The most bytes in a list that is not a blob.
const LONGEST_COPY: usize = 2_000_000_000;

thread_local! {
    static WRITING: RefCell<Option<Tape>> = const { RefCell::new(None) };
    static READING: RefCell<Option<Reader>> = const { RefCell::new(None) };
}

pub(crate) fn encode(value: &impl Serialize) -> Blob {
    let outer = WRITING.replace(Some(Tape::default()));
    let written = postcard::serialize_with_flavor(value, Output);
    let mut tape = WRITING.replace(outer).unwrap_or_default();
    written.expect("a stored value is plain data");
    tape.append(&Blob::default());
    tape.done
}

/// The value at the start of a blob, and the number of bytes after it.
pub(crate) fn take<T: DeserializeOwned>(blob: &Blob) -> Option<(T, u64)> {
    let outer = READING.replace(Some(Reader::new(blob.clone())));
    let value = T::deserialize(&mut postcard::Deserializer::from_flavor(Input(Vec::new())));
    let reader = READING.replace(outer)?;
    Some((value.ok()?, reader.left()))
}

/// The value that fills a blob.
pub(crate) fn decode<T: DeserializeOwned>(blob: &Blob) -> Option<T> {
    take(blob).and_then(|(value, left)| (left == 0).then_some(value))
}

impl Serialize for Blob {
    fn serialize<S: Serializer>(&self, writer: S) -> Result<S::Ok, S::Error> {
        let is_cited = WRITING.with_borrow(Option::is_some);
        if !is_cited || (self.len() <= SHORT && self.len() == self.held() as u64) {
            return writer.serialize_bytes(&self.head(u64::MAX).map_err(ser::Error::custom)?);
        }
        let written = writer.serialize_u64(self.len());
        write(|tape| tape.append(self));
        written
    }
}

impl<'a> Deserialize<'a> for Blob {
    fn deserialize<D: Deserializer<'a>>(reader: D) -> Result<Self, D::Error> {
        if READING.with_borrow(Option::is_none) {
            return ByteBuf::deserialize(reader).map(|bytes| bytes.into_vec().into());
        }
        let length = u64::deserialize(reader)?;
        let blob = match length {
            ..=SHORT => copy(length as usize).map(Blob::from),
            _ => cite(length),
        };
        blob.ok_or_else(|| de::Error::custom("the bytes are cut short"))
    }
}

fn write(action: impl FnOnce(&mut Tape)) {
    WRITING.with_borrow_mut(|tape| tape.as_mut().map(action));
}

fn read<T>(action: impl FnOnce(&mut Reader) -> Option<T>) -> Option<T> {
    READING.with_borrow_mut(|reader| reader.as_mut().and_then(action))
}

fn cite(length: u64) -> Option<Blob> {
    read(|reader| {
        let start = reader.place();
        reader.skip(length);
        (reader.place() - start == length).then(|| reader.blob.slice(start..start + length))
    })
}

fn copy(length: usize) -> Option<Vec<u8>> {
    if length as u64 > SHORT {
        let blob = cite(length as u64).filter(|_| length <= LONGEST_COPY)?;
        return blob.head(u64::MAX).ok();
    }
    read(|reader| {
        let bytes = reader.peek(length).ok()?.get(..length)?.to_vec();
        reader.skip(length as u64);
        Some(bytes)
    })
}

struct Output;

impl postcard::ser_flavors::Flavor for Output {
    type Output = ();

    fn try_extend(&mut self, bytes: &[u8]) -> postcard::Result<()> {
        write(|tape| tape.write(bytes, None));
        Ok(())
    }

    fn try_push(&mut self, byte: u8) -> postcard::Result<()> {
        self.try_extend(&[byte])
    }

    fn finalize(self) -> postcard::Result<()> {
        Ok(())
    }
}

/// It holds the bytes that were last asked for.
struct Input(Vec<u8>);

impl<'de> postcard::de_flavors::Flavor<'de> for Input {
    type Remainder = ();
    type Source = ();

    fn pop(&mut self) -> postcard::Result<u8> {
        let byte = read(|reader| {
            let byte = *reader.peek(1).ok()?.first()?;
            reader.skip(1);
            Some(byte)
        });
        byte.ok_or(CutShort)
    }

    fn size_hint(&self) -> Option<usize> {
        read(|reader| Some(usize::try_from(reader.left()).unwrap_or(usize::MAX)))
    }

    /// No stored type borrows from its file.
    fn try_take_n(&mut self, _: usize) -> postcard::Result<&'de [u8]> {
        Err(postcard::Error::WontImplement)
    }

    fn try_take_n_temp<'a>(&'a mut self, count: usize) -> postcard::Result<&'a [u8]>
    where
        'de: 'a,
    {
        self.0 = copy(count).ok_or(CutShort)?;
        Ok(&self.0)
    }

    fn finalize(self) -> postcard::Result<()> {
        Ok(())
    }
}
