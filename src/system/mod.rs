//! Systems of congruences: the type, and what one covers.

use num_bigint::BigUint;

/// The integers congruent to `residue` mod `modulus`, with `residue < modulus`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Class {
    pub modulus: BigUint,
    pub residue: BigUint,
}

impl Class {
    /// The modulus must not be 0.
    pub(crate) fn new(residue: impl Into<BigUint>, modulus: impl Into<BigUint>) -> Self {
        let modulus = modulus.into();
        Self { residue: residue.into() % &modulus, modulus }
    }
}
