//! Looks for covers of the undecided instances, heaviest first.
//!
//! Each level gives every instance more effort, and takes in lighter ones. An instance is passed over while a heavier
//! one that dominates it has no cover, since that one is the easier to cover.

use std::sync::Mutex;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::facts::{Facts, Proof, dominates};
use super::narrow::Shift;
use super::walk::Undecided;
use crate::covering::instance::Instance;
use crate::decide::finder::Finder;
use crate::error::{Error, Result};
use crate::proof::Flaw;

/// The least effort worth starting, and the most between two polls, in microseconds.
const LEAST_EFFORT: u64 = 1000;
const SLICE: u64 = 15_000;
/// At level 0, an instance with this gap gets the least effort.
const FIRST_GAP: f64 = 1e-6;

#[derive(Default)]
pub(super) struct Hunt {
    pub level: u32,
    /// The searches that have failed so far, with the effort of each.
    finders: FxHashMap<Instance, (Finder, u64)>,
}

/// What the threads share.
struct Queue<'a> {
    hunt: &'a mut Hunt,
    facts: &'a mut Facts,
    waiting: std::slice::Iter<'a, Undecided>,
    failed: Vec<&'a Instance>,
    news: bool,
}

impl Hunt {
    /// Works for about one shift, or to the end of the level, and says whether it found a cover.
    pub(super) fn work(&mut self, facts: &mut Facts, undecided: &[Undecided], shift: &Shift) -> Result<bool> {
        let level = self.level;
        let queue = Mutex::new(Queue { hunt: self, facts, waiting: undecided.iter(), failed: Vec::new(), news: false });
        let lock = || queue.lock().expect("no worker has panicked");
        (0..rayon::current_num_threads()).into_par_iter().with_max_len(1).try_for_each(|_| {
            while !shift.is_over() {
                let Some((instance, mut finder, spent, due)) = lock().next(level) else { break };
                let (mut used, mut cover) = (0, None);
                while spent + used < due && cover.is_none() && !shift.control.stopped() {
                    let slice = (due - spent - used).min(SLICE).min(LEAST_EFFORT + used);
                    (cover, used) = (finder.advance(slice, shift.control), used + slice);
                    (shift.tick)("Looking for a cover of", instance);
                }
                finder.rest();
                let proof = cover.map(|cover| Proof::cover(instance, &cover));
                let checked = proof.map(|proof| proof.check(shift.control).map(|()| proof));
                let mut queue = lock();
                match checked {
                    Some(Ok(proof)) => queue.news |= queue.facts.add(&proof).map_err(Error::internal)?,
                    Some(Err(flaw @ Flaw::Rejected(_))) => return Err(Error::internal(flaw)),
                    _ => {
                        queue.hunt.finders.insert(instance.clone(), (finder, spent + used));
                        queue.failed.push(instance);
                    }
                }
            }
            Ok(())
        })?;
        let news = lock().news;
        self.level += u32::from(!shift.is_over());
        Ok(news)
    }
}

impl<'a> Queue<'a> {
    /// The next instance to search, with its finder, the effort that it has had, and the effort that it is due.
    fn next(&mut self, level: u32) -> Option<(&'a Instance, Finder, u64, u64)> {
        for Undecided { instance, gap, .. } in &mut self.waiting {
            // Most covers are found early or never, so effort grows more slowly than mass.
            let due = (LEAST_EFFORT as f64 * (gap / FIRST_GAP * f64::from(level).exp2()).powf(0.75)) as u64;
            if due < LEAST_EFFORT {
                break;
            }
            if self.failed.iter().any(|failed| dominates(failed, instance)) || self.facts.is_covered(instance) {
                continue;
            }
            if self.hunt.finders.get(instance).is_some_and(|finder| finder.1 >= due / 4 * 3) {
                self.failed.push(instance);
            } else if !self.facts.is_refuted(instance) {
                let fresh = || (Finder::new(&instance.clone().into()), 0);
                let (finder, spent) = self.hunt.finders.remove(instance).unwrap_or_else(fresh);
                return Some((instance, finder, spent, due));
            }
        }
        None
    }
}
