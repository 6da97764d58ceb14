//! Finds bounds on the excesses of a measure that are low enough for each tail, and cheap to check.
//!
//! The work of a check grows steeply as a bound nears the true excess. So each bound starts far too high, and the one
//! that promises most for its work is moved halfway down, until the tails are outlasted.

use super::measure::Measure;
use super::price::Prices;
use crate::control::Control;
use crate::format::stem::{Leaf, MARKS, Stem, Tail};
use crate::instance::Class;
use crate::proof::stem::grid::Grid;
use crate::proof::stem::loads::{Finding, Loads};
use crate::proof::stem::{MAX_WORK, profile};
use crate::tuning::stem::*;

type Bounds = [u64; MARKS.len()];

pub(super) enum Miss {
    /// The measure met test classes that it was not made for, so it may be worth improving.
    Surprised,
    /// It keeps too little, or the check would take too much work.
    TooHard,
}

pub(super) struct Case<'a> {
    pub stem: &'a Stem,
    pub placed: &'a [Class],
    pub grid: &'a Grid,
    pub prices: &'a Prices,
    pub control: &'a Control,
}

/// Each excess lies between `known` and `proved`.
struct Brackets {
    known: Bounds,
    proved: Bounds,
    /// The most work that a test at each mark has taken.
    works: Bounds,
}

impl Case<'_> {
    pub(super) fn leaf(&self, measure: &mut Measure) -> Result<Leaf, Miss> {
        let weights = measure.whole_weights();
        let masses = self.grid.masses(&weights);
        let mut loads = Loads::new(self.grid, &masses, 0);
        let heaviest = loads.heaviest.clone();
        let outlasts = |bounds: &Bounds, tail: &Tail| {
            let profile = profile(self.stem, self.placed, self.grid, &heaviest, bounds);
            profile.is_some_and(|profile| profile.outlasts(self.stem.copies, tail))
        };
        // The excess over 1 is the sum of the heaviest classes, and no other is larger.
        let highest = [heaviest[1..].iter().sum(); MARKS.len()];
        let mut brackets = Brackets {
            known: highest,
            proved: highest,
            works: [FIRST_WORK; MARKS.len()],
        };
        brackets.known[1..].copy_from_slice(&measure.known_excesses(&weights));
        let (mut spent, mut miss) = (0, Miss::TooHard);
        for tail in &self.stem.tails {
            while !outlasts(&brackets.proved, tail) {
                if !outlasts(&brackets.within_reach(heaviest[0]), tail) {
                    return Err(miss);
                }
                let can_go_on = spent < LEAF_WORK && !self.control.stopped();
                let at = brackets.most_promising(self.prices).filter(|_| can_go_on);
                let at = at.ok_or(Miss::TooHard)?;
                let bound = brackets.next_bound(at, |bounds| outlasts(bounds, tail));
                // The tests that a leaf rests on are among these, so they keep within the checker's limit.
                let allowed = (brackets.works[at] * WORK_GROWTH).min(MAX_WORK - LEAF_WORK);
                loads.work = allowed;
                match loads.test(MARKS[at], bound) {
                    Finding::Holds if loads.work > 0 => brackets.proved[at] = bound,
                    Finding::Holds | Finding::Undecided => {}
                    Finding::Passed(tests) => {
                        brackets.known[at] = measure.climb(at - 1, tests, &masses);
                        miss = Miss::Surprised;
                    }
                }
                brackets.works[at] = brackets.works[at].max(allowed - loads.work);
                spent += allowed - loads.work;
            }
        }
        let excesses = brackets.proved;
        Ok(Leaf { weights, excesses })
    }
}

impl Brackets {
    /// The least bounds that are likely to be proved in time, for a measure of some mass.
    fn within_reach(&self, mass: u64) -> Bounds {
        std::array::from_fn(|at| {
            let slack = (LEAST_SLACK[at] * mass as f32) as u64;
            self.proved[at].min(self.known[at] + slack)
        })
    }

    /// The place of the mark whose bound has most to give for its work.
    fn most_promising(&self, prices: &Prices) -> Option<usize> {
        let gap = |at: usize| self.proved[at] - self.known[at];
        let promise =
            |at: usize| (prices.marks[at] + LEAST_PRICE) * gap(at) as f32 / self.works[at] as f32;
        let open = (1..MARKS.len()).filter(|&at| gap(at) > 0);
        open.max_by(|&left, &right| promise(left).total_cmp(&promise(right)))
    }

    /// Halfway down, or a quarter of the way if that is enough.
    fn next_bound(&self, at: usize, is_enough: impl Fn(&Bounds) -> bool) -> u64 {
        let half = self.known[at].midpoint(self.proved[at]);
        let mut milder = self.proved;
        milder[at] = half.midpoint(self.proved[at]);
        if is_enough(&milder) { milder[at] } else { half }
    }
}
