//! The envelope of checkpoints and shards: a line that names the format and its version, a body, and a checksum.
//!
//! ```text
//! coverlab <format> <version>\n   postcard(run, state)   CRC-32 of all that, little-endian
//! ```
//!
//! `run` spells out the parameters, so that state is never taken up by another run. The checksum finds damage; it does
//! not stop forgery, so a stored bound is as trustworthy as whoever wrote the file.

use std::io::{self, Write};

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::blob::{self, Blob};
use crate::control::Control;
use crate::error::{Error, ErrorKind, Result};

/// The most bytes in the first line.
pub(crate) const LONGEST_HEADING: u64 = 80;

/// A stored format.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Format {
    /// Lower-case words, such as `tables checkpoint`.
    pub name: &'static str,
    pub version: u32,
}

impl Format {
    /// `run` is the parameters as a person would type them.
    pub(crate) fn wrap(self, run: &str, state: &impl Serialize) -> Sealed {
        let heading = format!("coverlab {} {}\n", self.name, self.version).into_bytes();
        Sealed::new(heading, &(run, state))
    }

    /// [`Self::wrap`], for a small file.
    pub(crate) fn seal(self, run: &str, state: &impl Serialize) -> Vec<u8> {
        self.wrap(run, state).to_vec()
    }

    /// [`Self::take_up`], for a small file.
    pub(crate) fn resume<T: DeserializeOwned>(self, run: &str, bytes: &[u8]) -> Result<T> {
        self.take_up(run, &bytes.to_vec().into(), &Control::unlimited())
    }

    /// [`Self::read`], for a small file.
    pub(crate) fn open<T: DeserializeOwned>(self, bytes: &[u8]) -> Result<(String, T)> {
        self.read(&bytes.to_vec().into(), &Control::unlimited())
    }

    /// Whether a file starts with this format's name.
    pub(crate) fn heads(self, bytes: &[u8]) -> bool {
        bytes.starts_with(format!("coverlab {} ", self.name).as_bytes())
    }

    /// The state in a file that this same run wrote. The caller checks that its values make sense.
    pub(crate) fn take_up<T: DeserializeOwned>(
        self,
        run: &str,
        file: &Blob,
        control: &Control,
    ) -> Result<T> {
        let (stored, state) = self
            .read(file, control)
            .map_err(|error| error.in_field("checkpoint"))?;
        if stored != run {
            let message = format!(
                "The checkpoint belongs to another run: `{}`, not `{run}`.",
                printable(&stored)
            );
            return Err(Error::input(message).in_field("checkpoint"));
        }
        Ok(state)
    }

    /// The run and the state in a file.
    pub(crate) fn read<T: DeserializeOwned>(
        self,
        file: &Blob,
        control: &Control,
    ) -> Result<(String, T)> {
        let Self { name, version } = self;
        let bytes = file.head(LONGEST_HEADING).map_err(unreadable)?;
        let foreign = || Error::input(format!("The file is not a Coverlab {name}."));
        let end = bytes
            .iter()
            .position(|&byte| byte == b'\n')
            .ok_or_else(foreign)?;
        let heading = str::from_utf8(&bytes[..end])
            .ok()
            .and_then(|line| line.strip_prefix("coverlab "));
        let (its_name, its_version) = heading
            .and_then(|line| line.rsplit_once(' '))
            .ok_or_else(foreign)?;
        let sealed = Sealed::open(file, control)?.ok_or_else(|| {
            Error::input(format!(
                "The {name} is damaged or cut short: its checksum is wrong."
            ))
        })?;
        if its_name != name {
            return Err(Error::input(format!(
                "The file is a {}, not a {name}.",
                printable(its_name)
            )));
        }
        if its_version != version.to_string() {
            let its_version = printable(its_version);
            return Err(Error::input(format!(
                "The {name} has version {its_version}; this Coverlab reads {version}."
            )));
        }
        blob::decode(&sealed.0.slice(end as u64 + 1..u64::MAX)).ok_or_else(|| self.damaged())
    }

    /// The refusal of a file whose checksum is right but whose values make no sense.
    pub(crate) fn damaged(self) -> Error {
        Error::input(format!(
            "The {} is damaged: its contents do not fit together.",
            self.name
        ))
    }
}

/// A file, less the CRC-32 that ends it. Certificates end in the same way.
#[derive(Clone, Debug)]
pub(crate) struct Sealed(pub Blob);

impl Sealed {
    /// `heading`, and `body` in postcard.
    pub(crate) fn new(heading: Vec<u8>, body: &impl Serialize) -> Self {
        let mut blob = Blob::from(heading);
        blob.append(&blob::encode(body));
        Self(blob)
    }

    /// `None` if the checksum is wrong. A short file is read to its end even when time is up.
    pub(crate) fn open(file: &Blob, control: &Control) -> Result<Option<Self>> {
        let Some(length) = file.len().checked_sub(4) else {
            return Ok(None);
        };
        let contents = file.slice(0..length);
        let mut checksum = crc32fast::Hasher::new();
        for (count, chunk) in contents.chunks().enumerate() {
            if count >= 16 && control.stopped() {
                let message = "The job was stopped while its file was read.";
                return Err(Error::new(ErrorKind::Stopped, message));
            }
            checksum.update(&chunk.map_err(unreadable)?);
        }
        let stored = file.slice(length..file.len()).head(4).map_err(unreadable)?;
        Ok((stored == checksum.finalize().to_le_bytes()).then_some(Self(contents)))
    }

    pub(crate) fn write_to(&self, output: &mut dyn Write) -> io::Result<()> {
        let mut checksum = crc32fast::Hasher::new();
        for chunk in self.0.chunks() {
            let chunk = chunk?;
            checksum.update(&chunk);
            output.write_all(&chunk)?;
        }
        output.write_all(&checksum.finalize().to_le_bytes())
    }

    /// The whole file. No part of it may lie in a store.
    pub(crate) fn to_vec(&self) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(self.0.held() + 4);
        self.write_to(&mut bytes).expect("memory can be read");
        bytes
    }
}

pub(crate) fn unreadable(error: io::Error) -> Error {
    Error::input(format!("The file cannot be read: {}.", error.kind()))
}

/// Text from a file, made fit for a message.
pub(crate) fn printable(text: &str) -> String {
    text.chars()
        .take(200)
        .map(|letter| if letter.is_control() { '?' } else { letter })
        .collect()
}
