//! The request for a density, and the choice of its method.

use serde::{Deserialize, Serialize};

use super::DensityAnswer;
use crate::api::Job;
use crate::error::{Error, Result};

/// The sets whose density can be bounded.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum DensitySet {
    /// The n with σ(n)/n at least 2, or at least the threshold
    #[default]
    Abundant,
    /// The n whose divisors above 1 are the moduli of a distinct covering system
    Covering,
}

/// The ways to bound a density.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum DensityMethod {
    /// Two-sided tail tables: the default for abundant numbers
    Tables,
    /// Capacities and search: the default for covering numbers
    Capacity,
    /// McNew and Setty's smooth-rough-divisor partition
    Partition,
    /// Behrend and Deléglise's sum over a box of smooth numbers
    Box,
}

/// Bound the density of the abundant or the covering numbers
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(feature = "cli", derive(clap::Args), command(allow_negative_numbers = true))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct DensityRequest {
    /// Which numbers
    pub set: DensitySet,
    /// How to bound it [default: tables for abundant, capacity for covering]
    #[serde(default)]
    #[cfg_attr(feature = "cli", arg(long))]
    pub method: Option<DensityMethod>,
    /// Narrow the interval to this width; with a time limit and no width, narrow until time is up (tables, capacity)
    #[serde(default)]
    #[cfg_attr(feature = "cli", arg(long, value_name = "W"))]
    pub width: Option<f64>,
    /// Count the n with σ(n)/n ≥ X, for X such as 3, 7/3 or 2.5 [default: 2]
    #[serde(default)]
    #[cfg_attr(feature = "cli", arg(long, value_name = "X"))]
    pub threshold: Option<String>,
    /// Count odd numbers only, as a share of all numbers (abundant)
    #[serde(default)]
    #[cfg_attr(feature = "cli", arg(long))]
    pub odd: bool,
    /// Keep the tables within this many megabytes (tables)
    #[serde(default)]
    #[cfg_attr(feature = "cli", arg(long, value_name = "MB"))]
    pub memory: Option<u32>,
    /// Split the partition down to Z = 2^-ZPOW (partition) [default: 30]
    #[serde(default)]
    #[cfg_attr(feature = "cli", arg(long))]
    pub zpow: Option<u32>,
    /// Split on the primes below the K-th (partition) [default: 10000]
    #[serde(default)]
    #[cfg_attr(feature = "cli", arg(long, value_name = "K"))]
    pub primes: Option<u32>,
    /// Compute the moments to this many bits (partition, box) [default: 80]
    #[serde(default)]
    #[cfg_attr(feature = "cli", arg(long, value_name = "BITS"))]
    pub precision: Option<u32>,
    /// Sum over the numbers whose primes are below Y (box) [default: 100]
    #[serde(default)]
    #[cfg_attr(feature = "cli", arg(long))]
    pub y: Option<u32>,
    /// Sum over the numbers up to Z, such as 1e9 or 10^14 (box) [default: 1e9]
    #[serde(default)]
    #[cfg_attr(feature = "cli", arg(long))]
    pub z: Option<String>,
    /// Compute only part I of N, for `merge` (tables, partition)
    #[serde(default)]
    #[cfg_attr(feature = "cli", arg(long, value_name = "I/N"))]
    pub shard: Option<String>,
    /// Produce a certificate that `audit` replays (capacity)
    #[serde(default)]
    #[cfg_attr(feature = "cli", arg(skip))]
    pub certificate: bool,
    /// The last checkpoint that the same request produced, to resume from
    #[serde(default, with = "serde_bytes")]
    #[cfg_attr(target_arch = "wasm32", tsify(type = "Uint8Array"))]
    #[cfg_attr(feature = "cli", arg(skip))]
    pub checkpoint: Option<Vec<u8>>,
}

impl DensityRequest {
    /// Answers the request.
    pub fn run(&self, _job: &Job) -> Result<DensityAnswer> {
        Err(Error::input("This command is not built yet."))
    }
}
