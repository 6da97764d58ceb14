//! Systems of congruences: the type, and what one covers.

use num_bigint::BigUint;

use crate::control::Control;

mod analysis;
mod base;
mod cell;
mod count;
mod hole;
mod least;
mod pace;
mod redundant;
mod shares;
mod space;
mod survey;
mod terms;
#[cfg(test)]
mod tests;
mod tree;

pub(crate) use analysis::Analysis;
pub(crate) use pace::Pace;
pub(crate) use shares::{alone, grid};
pub(crate) use tree::{Part, tree};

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

    pub(crate) fn contains(&self, number: &BigUint) -> bool {
        number % &self.modulus == self.residue
    }
}

/// Whether every integer lies in some class; `None` if stopped. It splits on primes, and never walks the lcm.
pub(crate) fn covers(classes: &[Class], control: &Control) -> Option<bool> {
    let pace = Pace::new(control);
    let space = space::Space::new(classes, &pace)?;
    survey::Searcher::new(&space, &pace).has_hole(space.terms.clone()).map(|hole| !hole)
}

/// How many residues mod the lcm no class covers, and the lcm; `None` if stopped.
pub(crate) fn uncovered(classes: &[Class], control: &Control) -> Option<(BigUint, BigUint)> {
    let pace = Pace::new(control);
    let space = space::Space::new(classes, &pace)?;
    let lcm = space.lcm(&pace)?;
    Some((survey::Searcher::new(&space, &pace).count(space.terms.clone())?.among(&lcm), lcm))
}
