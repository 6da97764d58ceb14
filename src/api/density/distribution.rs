//! The distribution of σ(n)/n, as a proved band.

use serde::{Deserialize, Serialize};

use crate::api::{Job, Status};
use crate::error::{Error, Result};

/// Bound the density of σ(n)/n ≥ x at evenly spaced x
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(feature = "cli", derive(clap::Args), command(allow_negative_numbers = true))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct DistributionRequest {
    /// The first x, such as 1.99 or 7/3 [default: 1]
    #[serde(default)]
    #[cfg_attr(feature = "cli", arg(long, value_name = "X"))]
    pub from: Option<String>,
    /// The last x [default: 4]
    #[serde(default)]
    #[cfg_attr(feature = "cli", arg(long, value_name = "X"))]
    pub to: Option<String>,
    /// Cut the range into this many equal steps [default: 300]
    #[serde(default)]
    #[cfg_attr(feature = "cli", arg(long, value_name = "N"))]
    pub steps: Option<u32>,
    /// Narrow the band to this width at every x [default: a thousandth of the curve's fall over the range]
    #[serde(default)]
    #[cfg_attr(feature = "cli", arg(long, value_name = "W"))]
    pub width: Option<f64>,
    /// Count odd numbers only, as a share of all numbers
    #[serde(default)]
    #[cfg_attr(feature = "cli", arg(long))]
    pub odd: bool,
}

impl DistributionRequest {
    /// Answers the request.
    pub fn run(&self, _job: &Job) -> Result<DistributionAnswer> {
        Err(Error::input("This command is not built yet."))
    }
}

/// A band around the distribution of σ(n)/n.
///
/// The density falls as x grows, so between two neighbouring points it lies from the right one's `lower` to the left
/// one's `upper`.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct DistributionAnswer {
    /// Whether only odd numbers were counted.
    pub odd: bool,
    /// In increasing order of x, with both ends of the range.
    pub points: Vec<DistributionPoint>,
    /// The points as CSV, with the columns `x,threshold,lower,upper`.
    pub csv: String,
    /// Whether the band is as narrow as was asked.
    pub complete: bool,
}

/// Bounds on the density of σ(n)/n ≥ x at one x.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct DistributionPoint {
    /// x as a double, for drawing.
    pub x: f64,
    /// x exactly, as an integer or `p/q`.
    pub threshold: String,
    /// A decimal that is at most the density.
    pub lower: String,
    /// A decimal that is at least the density.
    pub upper: String,
}

impl DistributionAnswer {
    pub(crate) fn status(&self) -> Status {
        if self.complete { Status::Answered } else { Status::Partial }
    }
}
