//! The least integer ≥ 0 that no class covers.
//!
//! A sieve tries the first few. Past those, a depth-first search visits the cells that have a hole and a member
//! below a bound. The bound grows until a hole is found, and then falls with each better one.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::Class;
use super::cell::{Cell, Fork};
use super::pace::{Pace, big_steps};
use super::survey::Searcher;

const SIEVE_LENGTH: usize = 1 << 16;

/// The least hole, if it is small. The outer `None` means stopped.
pub(super) fn small_hole(classes: &[Class], pace: &Pace) -> Option<Option<usize>> {
    let mut covered = vec![false; SIEVE_LENGTH];
    for class in classes {
        let Some(first) = class.residue.to_usize().filter(|&first| first < SIEVE_LENGTH) else { continue };
        let step = class.modulus.to_usize().unwrap_or(usize::MAX);
        pace.spend(1 + SIEVE_LENGTH / 8 / step)?;
        covered[first..].iter_mut().step_by(step).for_each(|mark| *mark = true);
    }
    Some(covered.iter().position(|&mark| !mark))
}

impl Searcher<'_> {
    /// The system must have a hole.
    pub(super) fn least_hole(&mut self, classes: &[Class]) -> Option<BigUint> {
        let mut bits = SIEVE_LENGTH.ilog2();
        loop {
            bits += bits / 4;
            if let Some(hole) = self.least_below(classes, BigUint::from(1u32) << bits)? {
                return Some(hole);
            }
        }
    }

    fn least_below(&mut self, classes: &[Class], mut bound: BigUint) -> Option<Option<BigUint>> {
        let mut found = false;
        let mut stack: Vec<(Fork, usize)> = Vec::new();
        let mut cell = Cell::everything(self.space);
        loop {
            let Class { residue, modulus } = &cell.class;
            if cell.terms.is_full() {
                // Nothing to find here.
            } else if cell.terms.is_empty() || residue + modulus >= bound {
                self.pace.spend(cell.terms.len() * big_steps(residue.bits(), 0))?;
                if !cell.terms.iter().any(|(class, _)| classes[class as usize].contains(residue)) {
                    (bound, found) = (cell.class.residue, true);
                }
            } else {
                let survey = self.survey(&cell.terms)?;
                let best = survey.best();
                if best.open == 1 || self.has_hole(cell.terms.clone())? {
                    stack.push((cell.fork(self.space, best.axis), 0));
                }
            }
            cell = loop {
                let Some((fork, index)) = stack.pop() else { return Some(found.then_some(bound)) };
                let residue = fork.residue(index);
                if residue < bound {
                    self.pace.spend(fork.parent().terms.size() + 4 * big_steps(residue.bits(), 0))?;
                    let child = fork.child(residue);
                    if index + 1 < fork.axis().width {
                        stack.push((fork, index + 1));
                    }
                    break child;
                }
            };
        }
    }
}
