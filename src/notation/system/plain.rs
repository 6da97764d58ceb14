//! Reads a system just as Coverlab writes it, with `a mod m` on each line. A starter draws no other text.

use num_bigint::BigUint;

use super::forms::Form;
use super::{Reading, classes};
use crate::system::Class;

/// These keep it quick, and within every limit of the full reader.
const MAX_BYTES: usize = 200_000;
const MAX_DIGITS: usize = 900;

/// What the full reader would give, or `None` if that is needed.
pub(super) fn read(text: &str) -> Option<Reading> {
    if text.is_empty() || text.len() > MAX_BYTES {
        return None;
    }
    let classes: Vec<_> = text.lines().map(class).collect::<Option<_>>()?;
    (!classes::is_doubled(&classes)).then(|| Reading {
        classes,
        notes: vec![format!("Read as {}.", Form::Class.name())],
        order: None,
        skipped: Vec::new(),
        choices: Vec::new(),
    })
}

fn class(line: &str) -> Option<Class> {
    let (residue, modulus) = line.split_once(" mod ")?;
    let (residue, modulus) = (number(residue)?, number(modulus)?);
    (residue < modulus).then_some(Class { residue, modulus })
}

fn number(text: &str) -> Option<BigUint> {
    let is_plain = text.len() <= MAX_DIGITS && text.bytes().all(|byte| byte.is_ascii_digit());
    is_plain.then(|| text.parse().ok())?
}
