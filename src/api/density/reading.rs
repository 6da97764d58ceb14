//! Reads and checks the options of the density commands.

use std::fmt::Display;
use std::ops::RangeInclusive;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use crate::api::Job;
use crate::density::ledger::Shard;
use crate::density::tables::{Goal, Round};
use crate::density::threshold::Threshold;
use crate::error::{Error, Result};
use crate::notation::number;

pub(crate) const MOST_SHARDS: u32 = 4096;
const MOST_THRESHOLD_TERM: u64 = 10u64.pow(18);
const MOST_THRESHOLD_BYTES: usize = 200;

/// Tables take this much where the device can spare it, so that most devices give the same digits.
const USUAL_MEGABYTES: u32 = 2000;
/// Shards must agree on their tables, whatever each device can spare.
pub(super) const SHARD_MEGABYTES: u32 = if cfg!(target_arch = "wasm32") {
    200
} else {
    USUAL_MEGABYTES
};
/// A wasm memory ends at 4 GiB.
const MOST_MEGABYTES: u32 = if cfg!(target_arch = "wasm32") {
    3000
} else {
    1_000_000
};

/// The value of a numeric option, or its default.
pub(super) fn within(
    field: &str,
    value: Option<u32>,
    default: u32,
    range: RangeInclusive<u32>,
) -> Result<u32> {
    let value = value.unwrap_or(default);
    let [least, most, given] = [*range.start(), *range.end(), value].map(number::grouped);
    let message = format!("It must be from {least} to {most}, not {given}.");
    match value {
        _ if range.contains(&value) => Ok(value),
        _ if value > *range.end() => Err(Error::limit(message).in_field(field)),
        _ => Err(Error::input(message).in_field(field)),
    }
}

/// The megabytes for tables: as asked, or else what the device can spare.
pub(super) fn megabytes(memory: Option<u32>, job: &Job) -> Result<u32> {
    let spare = job.control().memory.unwrap_or(u64::MAX) / 1_000_000;
    let default = spare.clamp(Goal::LEAST_MEGABYTES.into(), USUAL_MEGABYTES.into()) as u32;
    within(
        "memory",
        memory,
        default,
        Goal::LEAST_MEGABYTES..=MOST_MEGABYTES,
    )
}

pub(super) fn width(width: Option<f64>) -> Result<Option<f64>> {
    let least = Round::LEAST_WIDTH;
    match width {
        Some(width) if !(width > 0.0 && width.is_finite()) => Err(Error::input(format!(
            "The width must be above 0, such as 1e-6, not {width}."
        ))
        .in_field("width")),
        Some(width) if width < least => Err(Error::limit(format!(
            "The width {width:e} is past the limit of {least:e}."
        ))
        .in_field("width")),
        _ => Ok(width),
    }
}

pub(crate) fn shard(text: Option<&str>) -> Result<Option<Shard>> {
    let Some(text) = text else { return Ok(None) };
    let numbers = text
        .split_once('/')
        .and_then(|(i, n)| i.trim().parse().ok().zip(n.trim().parse().ok()));
    let error = match numbers {
        Some((_, count)) if count > MOST_SHARDS => {
            Error::limit(format!("A run has at most {MOST_SHARDS} shards."))
        }
        Some((index, count)) if (1..=count).contains(&index) => {
            return Ok(Some(Shard { index, count }));
        }
        _ => Error::input("Write the shard as I/N with I from 1 to N, such as 2/4."),
    };
    Err(error.at(text, 0..text.len()).in_field("shard"))
}

/// Reads a positive number such as `3`, `2.5` or `7/3`, exactly.
pub(super) fn fraction(field: &str, text: &str) -> Result<BigRational> {
    let refuse = |error: Error, bytes| error.at(text, bytes).in_field(field);
    if text.len() > MOST_THRESHOLD_BYTES {
        let message = format!("The text is past the limit of {MOST_THRESHOLD_BYTES} bytes.");
        return Err(refuse(Error::limit(message), 0..text.len()));
    }
    let read = |bytes: std::ops::Range<usize>| {
        let unreadable = || {
            Error::input("Write a whole number, a decimal or a fraction, such as 3, 2.5 or 7/3.")
        };
        decimal(text[bytes.clone()].trim()).ok_or_else(|| refuse(unreadable(), bytes))
    };
    let value = match text.find('/') {
        None => read(0..text.len())?,
        Some(slash) => match (read(0..slash)?, read(slash + 1..text.len())?) {
            (_, below) if below.is_zero() => {
                return Err(refuse(
                    Error::input("The denominator is 0."),
                    slash + 1..text.len(),
                ));
            }
            (above, below) => above / below,
        },
    };
    if !value.is_positive() {
        return Err(refuse(
            Error::input("The number must be above 0."),
            0..text.len(),
        ));
    }
    Ok(value)
}

/// Digits with a decimal point, or a whole number in any form that the number reader takes.
fn decimal(text: &str) -> Option<BigRational> {
    match text.split_once('.') {
        Some((whole, places))
            if places.bytes().all(|byte| byte.is_ascii_digit()) && !text.contains('_') =>
        {
            let scale = BigInt::from(10).pow(places.len() as u32);
            Some(BigRational::new(
                format!("{whole}{places}").parse().ok()?,
                scale,
            ))
        }
        _ => number::read_integer(text).ok().map(BigRational::from),
    }
}

/// A positive fraction as a threshold, if its terms are small enough.
pub(super) fn threshold(field: &str, value: &BigRational) -> Result<Threshold> {
    let term = |term: &BigInt| term.to_u64().filter(|&term| term <= MOST_THRESHOLD_TERM);
    let too_long = || {
        Error::limit("In lowest terms, a threshold's numerator and denominator are at most 10^18.")
    };
    let (numerator, denominator) = term(value.numer())
        .zip(term(value.denom()))
        .ok_or_else(|| too_long().in_field(field))?;
    Ok(Threshold::new(numerator, denominator))
}

/// ` --name value`, or nothing.
pub(super) fn flag(name: &str, value: Option<impl Display>) -> String {
    value.map_or_else(String::new, |value| format!(" --{name} {value}"))
}
