//! Natural logarithms enclosed in fixed point, so that a product of ratios becomes an exact sum of integers.

use std::ops::{Add, Sub};

use super::{Enclosure, Up};

/// The true value lies from `low` to `high`, in units of 2^-56.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Log {
    pub low: i64,
    pub high: i64,
}

impl Log {
    pub(crate) const FRACTION_BITS: u32 = 56;
    pub(crate) const ZERO: Self = Self { low: 0, high: 0 };

    pub(crate) const fn exact(units: i64) -> Self {
        Self {
            low: units,
            high: units,
        }
    }

    /// ln(1 + y) for y up to about 1, from 2·(z + z³/3 + z⁵/5 + …) with z = y/(2 + y).
    pub(crate) fn of_one_plus(y: Enclosure) -> Self {
        let z = y / (Enclosure::exact(2.0) + y);
        assert!(
            z.high.get() < 0.5,
            "the series is used where it converges fast"
        );
        let square = z * z;
        let (mut terms, mut power) = (1, square.high.get());
        while power > 1e-17 {
            (terms, power) = (terms + 1, power * square.high.get());
        }
        // Horner's rule. The terms left out are z^(2·terms) times a sum that lies from 0 to 1.
        let rest = Enclosure {
            high: Up::ONE,
            ..Enclosure::ZERO
        };
        let series = (0..terms).rev().fold(rest, |sum, term| {
            Enclosure::ratio(1, 2 * term + 1) + square * sum
        });
        let units = z * series * Enclosure::exact((2u64 << Self::FRACTION_BITS) as f64);
        Self {
            low: units.low.get() as i64,
            high: units.high.get() as i64 + 1,
        }
    }

    /// ln(numerator/denominator), for a ratio of at least 1.
    pub(crate) fn of_ratio(numerator: u64, denominator: u64) -> Self {
        let halvings = (numerator / denominator).ilog2();
        let base = denominator << halvings;
        let rest = Self::of_one_plus(Enclosure::ratio(numerator - base, base));
        Self::of_one_plus(Enclosure::ONE).times(halvings.into()) + rest
    }

    /// `count` must not be negative.
    pub(crate) fn times(self, count: i64) -> Self {
        Self {
            low: self.low * count,
            high: self.high * count,
        }
    }
}

impl Add for Log {
    type Output = Self;

    fn add(self, right: Self) -> Self {
        Self {
            low: self.low + right.low,
            high: self.high + right.high,
        }
    }
}

impl Sub for Log {
    type Output = Self;

    #[inline]
    fn sub(self, right: Self) -> Self {
        Self {
            low: self.low - right.high,
            high: self.high - right.low,
        }
    }
}
