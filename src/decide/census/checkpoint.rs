//! What a census has learnt by search, as a file: a magic line, a version, the facts in postcard, and a CRC-32.
//!
//! A cover is verified again when it is used. A refutation is too large to keep, and is taken on the file's word.

use serde::{Deserialize, Serialize};

use crate::covering::instance::{Instance, Placement};
use crate::error::{Error, Result};

const MAGIC: &[u8] = b"coverlab census\n";
const VERSION: u8 = 1;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) enum Fact {
    Cover(Instance, Placement),
    Refuted(Instance),
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Checkpoint {
    /// Every refutation below was handed out as a certificate for each number up to this that it settles.
    pub(super) certified_to: u64,
    pub(super) facts: Vec<Fact>,
}

impl Checkpoint {
    pub(crate) fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = postcard::to_extend(self, [MAGIC, &[VERSION]].concat()).expect("a checkpoint is plain data");
        bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
        bytes
    }

    pub(crate) fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let refuse =
            |reason: &str| Error::input(format!("The checkpoint cannot be used: {reason}.")).in_field("checkpoint");
        let rest = bytes.strip_prefix(MAGIC).ok_or_else(|| refuse("it is not a checkpoint of a census"))?;
        match rest.split_last_chunk() {
            Some(([version, ..], _)) if *version != VERSION => {
                Err(refuse(&format!("its format, version {version}, is unknown")))
            }
            Some(([_, body @ ..], sum)) if crc32fast::hash(&bytes[..bytes.len() - 4]) == u32::from_le_bytes(*sum) => {
                postcard::from_bytes(body).ok().filter(Self::is_sound).ok_or_else(|| refuse("it is malformed"))
            }
            _ => Err(refuse("it was cut short or altered")),
        }
    }

    fn is_sound(&self) -> bool {
        self.facts.iter().all(|fact| match fact {
            Fact::Cover(instance, cover) => instance
                .b
                .to_u64()
                .is_some_and(|b| cover.iter().all(|&(r, modulus)| r < modulus && b.is_multiple_of(modulus))),
            Fact::Refuted(_) => true,
        })
    }
}
