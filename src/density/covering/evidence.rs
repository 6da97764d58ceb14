//! Why an instance of the walk has no cover, in a form that may carry over to its multiples.

use std::cell::RefCell;

use crate::proof::profile::{Bench, Planner, Profile};
use crate::rounding::{Down, Enclosure, Up};

/// The walk's rule. The product has load profiles, and a test has the paper's c′.
pub(super) trait Rule: Sync {
    type Evidence: Sync;

    /// What follows from one uncovered point, where b has `divisors` divisors.
    fn of_a_point(&self, copies: u64, divisors: u64) -> Self::Evidence;
    /// A K such that b·v, with v prime to b, has a cover only if h(v) ≥ 1 + 1/K.
    fn capacity(&self, evidence: &Self::Evidence, copies: u64) -> Up;
    /// The evidence for b·p^e, with p a new prime, if there is any.
    fn extend(
        &self,
        evidence: &Self::Evidence,
        prime: u64,
        exponent: u32,
    ) -> Option<Self::Evidence>;
}

impl<P: Planner> Rule for P {
    /// At least one profile of the instance, each with a measure of its own.
    type Evidence = Vec<Profile>;

    fn of_a_point(&self, copies: u64, divisors: u64) -> Vec<Profile> {
        vec![Profile::of_a_point(copies, divisors)]
    }

    fn capacity(&self, profiles: &Vec<Profile>, copies: u64) -> Up {
        let mean_load =
            Up::rounded(profiles[0].excess(0) as f64) / Down::rounded(profiles[0].mass() as f64);
        Enclosure::integer(copies).high * mean_load
    }

    fn extend(&self, profiles: &Vec<Profile>, prime: u64, exponent: u32) -> Option<Vec<Profile>> {
        thread_local!(static BENCH: RefCell<Bench> = RefCell::default());
        BENCH.with_borrow_mut(|bench| {
            bench.clear();
            for profile in profiles {
                for plan in self.plans(profile, exponent) {
                    bench.extend(profile, prime, exponent, plan);
                }
            }
            let children = bench.made();
            let kept = self.keep(children).map(|place| children[place].clone());
            (!children.is_empty()).then(|| kept.collect())
        })
    }
}
