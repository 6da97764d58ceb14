//! What the capacity method has proved so far, and where the rest of its interval lies.

use serde::Serialize;

/// The state of a search for the density of the covering numbers. Its doubles are for people; they are not bounds.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct DensityGap {
    /// How many covers the lower bound rests on. Each has been verified.
    pub covers: u32,
    /// How many refutations the upper bound rests on. Each has passed the checker.
    pub refutations: u32,
    /// The undecided numbers that hold most of the gap, heaviest first; at most 20.
    pub heaviest: Vec<UndecidedNumber>,
    /// The part of the gap that all the other undecided numbers hold.
    pub lighter: f64,
    /// The part that lies in branches too light to follow. With `lighter` and each `mass`, it makes up the width.
    pub tails: f64,
}

/// A number that is not yet known to be covering or not.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct UndecidedNumber {
    /// In decimal.
    pub n: String,
    /// Its factorisation, such as `2^2 · 5^2 · 7 · 11`.
    pub factors: String,
    /// The part of the gap that lies in the multiples of `n` by primes no smaller than its largest, and in those of
    /// the larger numbers that reduce to the same problem.
    pub mass: f64,
}
