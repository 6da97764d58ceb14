//! One shard of a verdict, finished or not. The order of fields and variants is the stored format.
//!
//! The steps of a tree are cut into segments, which are dealt to the shards in turn. Nothing in a shard is believed:
//! the segments are put back in order, and the checker replays the certificate that they make.

use serde::{Deserialize, Serialize};

use super::capped_list;
use super::certificate::{Bound, Claim, ModuliClaim};
use super::file::{self, Contents};
use super::proof::Proof;
use crate::blob::Blob;
use crate::envelope::{Format, Sealed};

/// Its run is the question as a command line, without `--shard`.
pub(crate) const FORMAT: Format = Format {
    name: "covering shard",
    version: 1,
};

#[derive(Serialize, Deserialize)]
pub(crate) struct ShardFile {
    /// I and N.
    pub index: u32,
    pub count: u32,
    /// A certificate, less its checksum. If there are `segments`, its tree has no steps.
    pub certificate: Blob,
    /// `None` if the shard settled the question by itself.
    pub segments: Option<Segments>,
}

/// The segments of one shard.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Segments {
    pub cut: Cut,
    /// Where each finished one ends in `steps`.
    #[serde(deserialize_with = "capped_list")]
    pub ends: Vec<u64>,
    pub steps: Blob,
    /// The rest of the search, in its own layout. It only steers.
    pub search: Blob,
}

/// How a tree was cut. The shards of one run agree on it.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Cut {
    pub counted: usize,
    /// How many segments there are in all.
    pub segments: u32,
    /// The CRC-32 of the steps above the cut.
    pub checksum: u32,
}

impl ShardFile {
    /// How many segments are still to come. `None` if its parts do not fit together.
    pub(crate) fn left(&self) -> Option<usize> {
        if !(1..=self.count).contains(&self.index) {
            return None;
        }
        let Some(Segments {
            cut, ends, steps, ..
        }) = &self.segments
        else {
            return Some(0);
        };
        let own = cut
            .segments
            .saturating_sub(self.index - 1)
            .div_ceil(self.count);
        let is_orderly = ends.is_sorted() && ends.last() <= Some(&steps.len());
        (own as usize)
            .checked_sub(ends.len())
            .filter(|_| is_orderly)
    }
}

/// The steps of the whole tree, from all the shards in the order of their numbers. `None` if a segment is missing.
pub(crate) fn interleave(shards: &[&Segments]) -> Option<Blob> {
    let mut steps = Blob::default();
    for number in 0..shards.first()?.cut.segments as usize {
        let (shard, round) = (shards[number % shards.len()], number / shards.len());
        let start = round.checked_sub(1).map_or(0, |last| shard.ends[last]);
        steps.append(&shard.steps.slice(start..*shard.ends.get(round)?));
    }
    Some(steps)
}

/// The certificate `draft`, with the shards' steps in its tree. `None` if it has no tree.
pub(crate) fn join(draft: &Blob, shards: &[&Segments]) -> Option<Sealed> {
    let steps = interleave(shards)?;
    match file::parse(&Sealed(draft.clone())).ok()? {
        Contents::Number(mut certificate) => {
            let Claim::NotCovering(refutation) = &mut certificate.claim else {
                return None;
            };
            let Bound::Tree(tree) = &mut refutation.bound else {
                return None;
            };
            tree.steps = steps;
            Some(certificate.seal())
        }
        Contents::Moduli(mut certificate) => {
            let ModuliClaim::NotCovering(Some(Proof::Tree(tree))) = &mut certificate.claim else {
                return None;
            };
            tree.steps = steps;
            Some(certificate.seal())
        }
        _ => None,
    }
}
