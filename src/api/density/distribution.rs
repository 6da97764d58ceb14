//! The distribution of σ(n)/n, as a proved band.

use num_rational::BigRational;
use serde::{Deserialize, Serialize};

use super::reading;
use crate::api::{Answer, Job, Status};
use crate::density::tables::{Goal, narrow_band};
use crate::density::threshold::Threshold;
use crate::error::{Error, Result};
use crate::rounding::{Bounds, Decimals};

/// Bound the density of σ(n)/n ≥ x at evenly spaced x
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(
    feature = "cli",
    derive(clap::Args),
    command(allow_negative_numbers = true)
)]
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
    pub fn run(&self, job: &Job) -> Result<DistributionAnswer> {
        let thresholds = self.thresholds()?;
        let goal = Goal {
            width: reading::width(self.width)?,
            megabytes: reading::megabytes(None, job)?,
            may_shrink: true,
        };
        let answer = |band: &[Bounds], complete| {
            DistributionAnswer::new(self.odd, &thresholds, band, complete)
        };
        let watch = |band: &[Bounds]| {
            job.report_now(|| {
                (
                    "narrowing the band".into(),
                    None,
                    answer(band, false).ok().map(Answer::Distribution),
                )
            });
        };
        let mut band = vec![Bounds::UNKNOWN; thresholds.len()];
        let complete = narrow_band(
            (&thresholds, self.odd),
            goal,
            job.control(),
            &watch,
            &mut band,
        )?;
        answer(&band, complete)
    }

    fn thresholds(&self) -> Result<Vec<Threshold>> {
        let from = reading::fraction("from", self.from.as_deref().unwrap_or("1"))?;
        let to = reading::fraction("to", self.to.as_deref().unwrap_or("4"))?;
        reading::threshold("from", &from).and(reading::threshold("to", &to))?;
        if to <= from {
            return Err(Error::input(format!(
                "The range must end above its start, {from}, not at {to}."
            ))
            .in_field("to"));
        }
        let steps = reading::within("steps", self.steps, 300, 1..=10_000)?;
        let at = |step: u32| &from + (&to - &from) * BigRational::new(step.into(), steps.into());
        (0..=steps)
            .map(|step| reading::threshold("steps", &at(step)))
            .collect()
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
    /// The points as CSV, with the columns `x,threshold,lower,upper`. There 3/2 is `300/200`, which no spreadsheet
    /// takes for a date.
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
    fn new(odd: bool, thresholds: &[Threshold], band: &[Bounds], complete: bool) -> Result<Self> {
        let (mut points, mut csv) = (Vec::new(), "x,threshold,lower,upper\n".to_owned());
        for (threshold, &bounds) in thresholds.iter().zip(band) {
            let (x, Decimals { lower, upper, .. }) =
                (threshold.nearest(), Decimals::checked(bounds)?);
            let threshold = threshold.to_string();
            csv += &format!("{x},{},{lower},{upper}\n", unlike_a_date(&threshold));
            points.push(DistributionPoint {
                x,
                threshold,
                lower,
                upper,
            });
        }
        Ok(Self {
            odd,
            points,
            csv,
            complete,
        })
    }

    pub(crate) fn status(&self) -> Status {
        Status::of(self.complete)
    }
}

/// The same fraction, with no term that could be a month.
fn unlike_a_date(fraction: &str) -> String {
    let is_month = |term: &str| matches!(term.parse(), Ok(1..=12u8));
    match fraction.split_once('/') {
        Some((above, below)) if is_month(above) || is_month(below) => {
            format!("{above}00/{below}00")
        }
        _ => fraction.to_owned(),
    }
}
