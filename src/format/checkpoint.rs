//! The checkpoint that verdicts, censuses and covering densities share. The order of fields is the stored format.

use serde::{Deserialize, Serialize};

use super::file::MAX_BYTES;
use super::proof::Proof;
use super::{capped_list, list_up_to, v1};
use crate::blob::Blob;
use crate::control::Control;
use crate::effort::Effort;
use crate::envelope::{Format, LONGEST_HEADING, Sealed, unreadable};
use crate::error::Result;
use crate::instance::Instance;

pub(crate) const FORMAT: Format = Format {
    name: "covering checkpoint",
    version: 2,
};
/// What it holds is true of every run.
const RUN: &str = "covering";
/// A solver has one search for each technique.
pub(super) const MAX_SEARCHES: usize = 64;

/// Proofs, which are checked again on reading, and searches under way, which only steer.
#[derive(Debug, Default, Serialize, Deserialize)]
pub(crate) struct Checkpoint {
    /// The depth of the last density walk, or 0.
    pub depth: u32,
    #[serde(deserialize_with = "capped_list")]
    pub proofs: Vec<Proof>,
    #[serde(deserialize_with = "capped_list")]
    pub solvers: Vec<SavedSolver>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct SavedSolver {
    pub instance: Instance,
    /// A file said that there is no cover, and gave no proof.
    pub believed_refuted: bool,
    /// A proof that was found, and whose check had not ended.
    pub unchecked: Option<Proof>,
    #[serde(deserialize_with = "list_up_to::<MAX_SEARCHES, _, _>")]
    pub searches: Vec<SavedSearch>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct SavedSearch {
    /// A release that has no technique of this name passes the search over.
    pub technique: String,
    pub spent: Effort,
    /// In the technique's own layout. `None` once it has nothing left to try.
    pub state: Option<Blob>,
}

impl Checkpoint {
    pub(crate) fn seal(&self) -> Sealed {
        FORMAT.wrap(RUN, self)
    }

    /// Reads a checkpoint of any released version. No bytes at all are a checkpoint that knows nothing.
    pub(crate) fn read(file: &Blob, control: &Control) -> Result<Self> {
        let head = |most| file.head(most).map_err(unreadable);
        let heading = head(LONGEST_HEADING)?;
        if file.is_empty() {
            Ok(Self::default())
        } else if v1::CENSUS.heads(&heading) {
            v1::census_checkpoint(&head(MAX_BYTES as u64)?)
        } else if v1::DENSITY.heads(&heading) {
            v1::density_checkpoint(&head(MAX_BYTES as u64)?)
        } else {
            FORMAT.take_up(RUN, file, control)
        }
    }

    #[cfg(test)]
    pub(crate) fn from_bytes(bytes: &[u8]) -> Result<Self> {
        Self::read(&bytes.to_vec().into(), &Control::unlimited())
    }
}
