//! The tree of cases on a stem. A case becomes a leaf if it has a measure that outlasts each tail, and is split if not.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use rayon::prelude::*;

use super::leaf::{Case, Miss};
use super::measure::{Hints, Measure};
use super::price::Prices;
use crate::control::Control;
use crate::format::MAX_LIST;
use crate::format::stem::{Leaf, Stem, Step};
use crate::instance::Class;
use crate::proof::stem::grid::Grid;
use crate::proof::stem::{children, unplaced};
use crate::tuning::stem::*;

struct Tree<'a> {
    stem: &'a Stem,
    /// Those of the first tail, which is the hardest.
    prices: Prices,
    nodes: AtomicUsize,
    has_failed: AtomicBool,
    control: &'a Control,
    tick: &'a (dyn Fn() + Sync),
}

/// A case that is to be split.
struct Hard {
    /// The part of its mass that the first tail takes.
    loss: f32,
    hints: Hints,
}

/// The steps of a proof for a stem and its tails. `None` if stopped, or if some case has no good measure.
pub(crate) fn find(stem: &Stem, control: &Control, tick: &(dyn Fn() + Sync)) -> Option<Vec<Step>> {
    let tree = Tree {
        stem,
        prices: Prices::new(stem.copies, stem.tails.first()?)?,
        nodes: AtomicUsize::new(0),
        has_failed: AtomicBool::new(false),
        control,
        tick,
    };
    match tree.weigh(&[], &Hints::default())? {
        Ok(leaf) => Some(vec![Step::Leaf(leaf)]),
        Err(hard) => tree.split(&[], &hard.hints),
    }
}

impl Tree<'_> {
    fn split(&self, placed: &[Class], hints: &Hints) -> Option<Vec<Step>> {
        let steps = self.try_split(placed, hints);
        self.has_failed.fetch_or(steps.is_none(), Ordering::Relaxed);
        steps
    }

    /// Places a class of the least modulus that has one left.
    fn try_split(&self, placed: &[Class], hints: &Hints) -> Option<Vec<Step>> {
        let mut moduli = self.stem.grid.divisors().into_iter();
        let modulus = moduli.find(|&modulus| unplaced(self.stem, placed, modulus) > 0)?;
        let cases = children(self.stem, placed, modulus)?;
        let weighed = cases.par_iter().with_max_len(1);
        let weighed: Vec<_> = weighed
            .map(|case| self.weigh(case, hints))
            .collect::<Option<_>>()?;
        // The hardest case goes first, so that a tree which cannot be finished fails soon.
        let mut order: Vec<_> = weighed.into_iter().enumerate().collect();
        let loss = |case: &Result<Leaf, Hard>| case.as_ref().err().map_or(0.0, |hard| hard.loss);
        order.sort_by(|left, right| loss(&right.1).total_cmp(&loss(&left.1)));
        let finish = |(place, case): (usize, Result<Leaf, Hard>)| match case {
            Ok(leaf) => Some((place, vec![Step::Leaf(leaf)])),
            Err(hard) => Some((place, self.split(&cases[place], &hard.hints)?)),
        };
        let finished = order.into_par_iter().with_max_len(1).map(finish);
        let mut subtrees: Vec<_> = finished.collect::<Option<_>>()?;
        subtrees.sort_by_key(|&(place, _)| place);
        let below = subtrees.into_iter().flat_map(|(_, steps)| steps);
        Some([Step::Place(modulus)].into_iter().chain(below).collect())
    }

    /// Looks for a leaf. `None` if the whole tree is to be given up.
    fn weigh(&self, placed: &[Class], hints: &Hints) -> Option<Result<Leaf, Hard>> {
        (self.tick)();
        let is_full = self.nodes.fetch_add(1, Ordering::Relaxed) >= MAX_LIST;
        if is_full || self.has_failed.load(Ordering::Relaxed) || self.control.stopped() {
            return None;
        }
        let grid = Grid::new(&self.stem.grid, placed);
        if grid.parts.is_empty() {
            return None;
        }
        let mut measure = Measure::new(self.stem, placed, &grid, &self.prices, hints);
        let mut heat = (HOT_DEPTH / placed.len() as f32).min(1.0);
        for round in 0..ROUNDS {
            measure.improve(heat);
            heat *= COOLING;
            let in_doubt = EASY_LOSS..HOPELESS_LOSS + HEAT_LOSS * heat;
            if round > 0 && !in_doubt.contains(&measure.loss()) {
                break;
            }
        }
        let case = Case {
            stem: self.stem,
            placed,
            grid: &grid,
            prices: &self.prices,
            control: self.control,
        };
        for _ in 0..LEAF_TRIES {
            measure.look_for_tests();
            match case.leaf(&mut measure) {
                Ok(leaf) => return Some(Ok(leaf)),
                Err(Miss::Surprised) => measure.improve(heat),
                Err(Miss::TooHard) => break,
            }
        }
        Some(Err(Hard {
            loss: measure.loss(),
            hints: measure.hints(),
        }))
    }
}
