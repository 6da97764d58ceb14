//! A small smooth-rough-divisor partition, part by part.

use serde::{Deserialize, Serialize};

use super::{DensityAnswer, DensitySet};
use crate::api::{Job, Status};
use crate::error::{Error, Result};

/// List a small smooth-rough-divisor partition of the integers, with the density of each part
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(feature = "cli", derive(clap::Args), command(allow_negative_numbers = true))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct PartitionRequest {
    /// The numbers that the partition is made for [default: abundant]
    #[serde(default)]
    pub set: Option<DensitySet>,
    /// Split down to Z = 2^-ZPOW, from 1 to 20 [default: 8]
    #[serde(default)]
    #[cfg_attr(feature = "cli", arg(long))]
    pub zpow: Option<u32>,
    /// Split on the primes below the K-th, from 2 to 100 [default: 25]
    #[serde(default)]
    #[cfg_attr(feature = "cli", arg(long, value_name = "K"))]
    pub primes: Option<u32>,
}

impl PartitionRequest {
    /// Answers the request.
    pub fn run(&self, _job: &Job) -> Result<PartitionAnswer> {
        Err(Error::input("This command is not built yet."))
    }
}

/// A partition of the positive integers into the sets M(a, q) of the numbers a·v, where v has no prime below q.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct PartitionAnswer {
    /// Z = 2^-zpow.
    pub zpow: u32,
    /// The parts in depth-first order: those whose `path` starts alike are neighbours, and their union is one part of
    /// a coarser partition.
    pub parts: Vec<PartitionPart>,
    /// The bounds that this partition proves.
    pub density: DensityAnswer,
}

/// One set M(a, q).
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct PartitionPart {
    /// In decimal.
    pub a: String,
    /// The primes of a in increasing order, with repeats: the way down the tree to this part.
    pub path: Vec<u32>,
    /// The least prime that v may have.
    pub q: u32,
    /// Why the part was split no further.
    pub kind: PartitionPartKind,
    /// The part's density exactly, as `p/q`. The parts sum to 1.
    pub mass: String,
    /// The same as a double, for drawing.
    pub area: f64,
    /// At most this share of the part, from 0 to 1, lies in the set.
    pub share: f64,
}

/// The paper's three sorts of part.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum PartitionPartKind {
    /// W₁: h(a) ≥ 2, so every member is abundant. For covering numbers c′(a) ≥ 2, so every member may be covering.
    Full,
    /// W₂: q is above the primes of a, and a moment bounds what v can add.
    Rough,
    /// W₃: q divides a, and the part is too light to split.
    Light,
}

impl PartitionAnswer {
    pub(crate) fn status(&self) -> Status {
        self.density.status()
    }
}
