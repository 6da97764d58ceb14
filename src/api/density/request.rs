//! The request for a density, and the choice of its method.

use serde::{Deserialize, Serialize};

use super::session::Subject;
use super::{DensityAnswer, capacity, paper, reading, tables};
use crate::api::Job;
use crate::density::threshold::{Abundancy, Threshold};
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
#[cfg_attr(
    feature = "cli",
    derive(clap::Args),
    command(allow_negative_numbers = true)
)]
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
    /// Keep the tables within this many megabytes (tables) [default: 2000, or what the device can spare]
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
    /// Compute only part I of N, for `merge` (tables, partition, box)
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
    pub fn run(&self, job: &Job) -> Result<DensityAnswer> {
        let method = self.method();
        self.check_options(method)?;
        reading::width(self.width)?;
        match method {
            DensityMethod::Tables => tables::run(self, job),
            DensityMethod::Capacity => capacity::run(self, job),
            _ if cfg!(starter) => Err(Error::beyond_starter()),
            DensityMethod::Partition => paper::partition(self, job),
            DensityMethod::Box => paper::boxed(self, job),
        }
    }

    /// With no method named, the options of one of the paper's methods choose it.
    fn method(&self) -> DensityMethod {
        self.method.unwrap_or(match self.set {
            _ if self.zpow.or(self.primes).is_some() => DensityMethod::Partition,
            _ if self.y.is_some() || self.z.is_some() => DensityMethod::Box,
            DensitySet::Abundant => DensityMethod::Tables,
            DensitySet::Covering => DensityMethod::Capacity,
        })
    }

    /// Refuses an option that would have no effect.
    fn check_options(&self, method: DensityMethod) -> Result<()> {
        use DensityMethod::{Box, Capacity, Partition, Tables};
        let refuse = |field, message: String| Err(Error::input(message).in_field(field));
        match (self.set, method) {
            (DensitySet::Abundant, Capacity) => refuse(
                "method",
                "The capacity method is for covering numbers.".into(),
            )?,
            (DensitySet::Covering, Tables) => refuse(
                "method",
                "The tables method is for abundant numbers.".into(),
            )?,
            (DensitySet::Covering, _) if self.odd || self.threshold.is_some() => {
                refuse(
                    if self.odd { "odd" } else { "threshold" },
                    "It applies to abundant numbers only.".into(),
                )?;
            }
            _ => {}
        }
        let options: [(&str, bool, &[DensityMethod]); 9] = [
            ("width", self.width.is_some(), &[Tables, Capacity]),
            ("memory", self.memory.is_some(), &[Tables]),
            ("zpow", self.zpow.is_some(), &[Partition]),
            ("primes", self.primes.is_some(), &[Partition]),
            ("precision", self.precision.is_some(), &[Partition, Box]),
            ("y", self.y.is_some(), &[Box]),
            ("z", self.z.is_some(), &[Box]),
            ("shard", self.shard.is_some(), &[Tables, Partition, Box]),
            ("certificate", self.certificate, &[Capacity]),
        ];
        let stray = options
            .into_iter()
            .find(|(_, given, methods)| *given && !methods.contains(&method));
        stray.map_or(Ok(()), |(field, _, methods)| {
            let methods: Vec<_> = methods.iter().map(name).collect();
            refuse(
                field,
                format!(
                    "It is for the method {}, not {}.",
                    methods.join(" or "),
                    name(&method)
                ),
            )
        })
    }

    pub(super) fn abundancy(&self) -> Result<Abundancy> {
        let read =
            |text: &String| reading::threshold("threshold", &reading::fraction("threshold", text)?);
        Ok(Abundancy {
            threshold: self.threshold.as_ref().map_or(Ok(Threshold::TWO), read)?,
            odd: self.odd,
        })
    }

    /// What is asked, and the same as the start of a command line.
    pub(super) fn subject(&self, method: DensityMethod) -> Result<(Subject, String)> {
        let Self { set, odd, .. } = *self;
        let threshold =
            (set == DensitySet::Abundant).then_some(self.abundancy()?.threshold.to_string());
        let flags =
            reading::flag("threshold", threshold.as_ref()) + if odd { " --odd" } else { "" };
        let command = format!("density {} --method {}{flags}", name(&set), name(&method));
        Ok((
            Subject {
                set,
                method,
                threshold,
                odd,
                width: None,
                parameters: Vec::new(),
            },
            command,
        ))
    }
}

/// A set or a method as the command line spells it.
fn name(variant: &impl std::fmt::Debug) -> String {
    format!("{variant:?}").to_lowercase()
}
