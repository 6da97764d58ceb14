//! A proof by cases on a stem. The order of fields and variants is the stored format. Since version 3.

use serde::{Deserialize, Serialize};

use super::capped_list;
use crate::arith::Factors;

/// The loads u for which a leaf bounds the excess E(u).
pub(crate) const MARKS: [usize; 8] = [1, 2, 3, 4, 6, 8, 12, 16];

/// That (`copies`, `b` times a tail) has no cover, for each of the tails.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Stem {
    pub copies: u64,
    pub b: Factors,
    /// The divisor of b on whose residues the classes are placed and the measures are given.
    pub grid: Factors,
    #[serde(deserialize_with = "capped_list")]
    pub tails: Vec<Tail>,
    /// Each node, and then its children.
    #[serde(deserialize_with = "capped_list")]
    pub steps: Vec<Step>,
}

/// The primes that follow a stem, with an allowance for each.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Tail {
    pub b: Factors,
    #[serde(deserialize_with = "capped_list")]
    pub allowances: Vec<u64>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Step {
    Leaf(Leaf),
    /// Takes each case for one more class of this modulus.
    Place(u64),
}

/// A measure on what the placed classes leave.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Leaf {
    /// For each cell, the mass of each of its residues.
    #[serde(deserialize_with = "capped_list")]
    pub weights: Vec<u16>,
    /// For each mark, a bound on the excess of the test classes whose moduli divide the grid.
    pub excesses: [u64; MARKS.len()],
}
