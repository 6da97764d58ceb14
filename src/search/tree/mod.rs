//! Refutation by a portfolio of tree searches. `dpll` has one search, and `docs/trees.md` the rules of its tree.
//!
//! The more primes a search counts, the smaller its tree, but the likelier that it ends in a solution that is no cover.
//! So there is one search for each number of counted primes. Each gets a first try, and then the one that looks
//! cheapest goes on. A solution rules out its own search and those that count more. A search that
//! looks long starts again with grants, whose nodes cost more but are far fewer.

mod bound;
mod branch;
mod crew;
mod dpll;
mod estimate;
mod exact;
mod fold;
mod game;
mod grant;
mod lattice;
mod ranking;
mod rows;
mod rules;
mod saved;
pub(crate) mod share;
mod state;
mod supply;
#[cfg(test)]
mod tests;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tuner;
mod unwind;

use serde::{Deserialize, Serialize};

pub(crate) use self::dpll::{Dpll, End};
use self::saved::SavedDpll;
use super::{Outcome, Search, Turn, found_cover};
use crate::blob::{self, Blob};
use crate::control::Control;
use crate::effort::Effort;
use crate::format::proof::{Counting, Proof};
use crate::instance::{Class, Instance};
use crate::proof::fibre::MAX_COUNTED;
use crate::tuning::grants;
use crate::tuning::tree::*;

/// One search of the portfolio. The order of fields is the stored format, as in [`Portfolio`].
#[derive(Serialize, Deserialize)]
struct Member<S> {
    counting: Counting,
    search: S,
    spent: Effort,
    /// A guess at its effort in all.
    estimate: Effort,
}

#[derive(Serialize, Deserialize)]
struct Portfolio<S> {
    /// In increasing number of counted primes.
    members: Vec<Member<S>>,
    /// The nodes a level behind the estimates.
    sample: u64,
    next_review: Effort,
    /// The nodes of the search that was at work last.
    nodes: u64,
}

pub(super) fn start(instance: &Instance, saved: &Blob) -> Option<Box<dyn Search>> {
    let restored = blob::decode::<Portfolio<SavedDpll>>(saved).and_then(|saved| {
        saved.map(|member| Dpll::restore(instance, member.counting, &member.search))
    });
    let portfolio = restored.unwrap_or_else(|| Portfolio::new(instance));
    if portfolio.members.is_empty() {
        return None;
    }
    Some(Box::new(portfolio))
}

/// How many primes the cheapest search counts, by a sample that is the same in every run.
pub(crate) fn best_count(instance: &Instance, sample: u64, control: &Control) -> Option<usize> {
    let mut portfolio = Portfolio::new(instance);
    portfolio.adopt_grants(control);
    portfolio.review(sample, control);
    Some(portfolio.members[portfolio.cheapest()?].counting.primes)
}

impl<S> Portfolio<S> {
    /// The same portfolio with each search in another form.
    fn map<T>(&self, convert: impl Fn(&Member<S>) -> Option<T>) -> Option<Portfolio<T>> {
        let mut members = Vec::new();
        for member in self.members.iter().take(MAX_COUNTED + 1) {
            let Member {
                counting,
                spent,
                estimate,
                ..
            } = *member;
            members.push(Member {
                counting,
                search: convert(member)?,
                spent,
                estimate,
            });
        }
        Some(Portfolio {
            members,
            sample: self.sample,
            next_review: self.next_review,
            nodes: self.nodes,
        })
    }
}

impl Search for Portfolio<Dpll> {
    fn advance(&mut self, turn: &mut Turn) -> Outcome {
        while !turn.is_over() {
            if !self.is_worth_it(turn) {
                return Outcome::Paused;
            }
            let Some(index) = self.choose(turn) else {
                return Outcome::Exhausted;
            };
            let member = &mut self.members[index];
            let slice = turn.left().min(FIRST_TRY + member.spent.scaled(STINT));
            let (spent, end) = member.search.advance(slice, turn.control);
            member.spent += spent;
            turn.spent += spent;
            self.nodes = member.search.nodes();
            match end {
                None => {}
                Some(End::Refuted(tree)) => return Outcome::Found(Proof::Tree(tree)),
                Some(End::Solved(classes)) if member.counting.primes == 0 => {
                    let instance = member.search.instance();
                    let missed = if instance.spare == 0 {
                        0
                    } else {
                        count_missed(instance, &classes)
                    };
                    return found_cover(instance, classes, missed);
                }
                Some(End::Solved(_)) => self.members.truncate(index),
                Some(End::TooLarge) => drop(self.members.remove(index)),
            }
        }
        if self.members.is_empty() {
            Outcome::Exhausted
        } else {
            Outcome::Paused
        }
    }

    fn bytes(&self) -> usize {
        self.members
            .iter()
            .map(|member| member.search.bytes())
            .sum()
    }

    fn save(&self) -> Blob {
        let saved = self
            .map(|member| Some(member.search.save()))
            .expect("every search can be saved");
        blob::encode(&saved)
    }

    fn nodes(&self) -> u64 {
        self.nodes
    }

    fn forecast(&self) -> Option<Effort> {
        let left = self.members.iter().map(|member| member.left(UNDERESTIMATE));
        left.min().filter(|_| self.sample > 0)
    }
}

impl Member<Dpll> {
    /// A guess at the effort that it still needs.
    fn left(&self, correction: f64) -> Effort {
        (self.estimate.scaled(correction) - self.spent).max(self.spent.scaled(OVERRUN))
    }
}

impl Portfolio<Dpll> {
    fn new(instance: &Instance) -> Self {
        let most = instance.b.pairs().len().saturating_sub(1).min(MAX_COUNTED);
        let member = |counted| {
            let search = Dpll::new(instance, counted)?;
            Some(Member {
                counting: search.counting(),
                search,
                spent: Effort::ZERO,
                estimate: Effort::ZERO,
            })
        };
        Self {
            members: (0..=most).filter_map(member).collect(),
            sample: 0,
            next_review: FIRST_REVIEW,
            nodes: 0,
        }
    }

    /// Whether the task would pay for what is left. The cost is estimated again, with more care, as its worth grows.
    fn is_worth_it(&mut self, turn: &mut Turn) -> bool {
        let Some(worth) = turn.advice.worth.filter(|_| turn.spent >= BLIND_TRY) else {
            return true;
        };
        let is_long = self.forecast().is_some_and(|cost| cost > grants::LONG);
        if is_long && worth >= grants::LEAST_WORTH && !self.has_grants() {
            turn.spent += self.adopt_grants(turn.control);
            if self.has_grants() {
                self.sample = 0;
            }
        }
        let dearness = if self.has_grants() {
            grants::SAMPLE_COST
        } else {
            1.0
        };
        let sample = worth
            .count(EFFORT_PER_SAMPLE.scaled(dearness))
            .min(*FORECAST_SAMPLES.end());
        let due = self.sample.saturating_mul(SAMPLE_GROWTH);
        let is_due = sample >= due.max(*FORECAST_SAMPLES.start());
        if is_due
            && self
                .forecast()
                .is_none_or(|cost| cost < worth.scaled(HOPELESS))
        {
            turn.spent += self.review(sample, turn.control);
        }
        self.members.is_empty() || self.forecast().is_some_and(|cost| cost <= worth)
    }

    /// The search that goes on: one that has not had its first try, or else the one that looks cheapest.
    fn choose(&mut self, turn: &mut Turn) -> Option<usize> {
        if let Some(untried) = self
            .members
            .iter()
            .rposition(|member| member.spent < FIRST_TRY)
        {
            return Some(untried);
        }
        if turn.spent >= self.next_review && self.members.len() > 1 {
            self.next_review = turn.spent.times(REVIEW_GROWTH);
            let sample = turn
                .spent
                .count(EFFORT_PER_SAMPLE)
                .clamp(*REVIEW_SAMPLES.start(), *REVIEW_SAMPLES.end());
            if sample > self.sample {
                if turn.spent >= grants::FIRST_THOUGHT {
                    turn.spent += self.adopt_grants(turn.control);
                }
                turn.spent += self.review(sample, turn.control);
            }
        }
        self.cheapest()
    }

    fn has_grants(&self) -> bool {
        self.members.iter().any(|member| member.counting.has_grants)
    }

    fn cheapest(&self) -> Option<usize> {
        let caution = if self.has_grants() {
            grants::CAUTION
        } else {
            CAUTION
        };
        let price = |member: &Member<Dpll>| {
            member
                .left(1.0)
                .scaled(caution.powi(-(member.counting.primes as i32)))
        };
        (0..self.members.len())
            .rev()
            .min_by_key(|&index| price(&self.members[index]))
    }

    /// Starts the searches that look long again, with grants. Gives the effort spent.
    fn adopt_grants(&mut self, control: &Control) -> Effort {
        let mut spent = Effort::ZERO;
        for member in &mut self.members {
            if member.search.wants_grants(&mut spent, control) {
                member.search = member.search.with_grants();
                member.counting = member.search.counting();
                member.spent = Effort::ZERO;
            }
        }
        spent
    }

    /// Estimates the searches, and drops those that are seen to end in a solution that is no cover. Gives the effort spent.
    fn review(&mut self, sample: u64, control: &Control) -> Effort {
        let mut spent = Effort::ZERO;
        let mut estimates = vec![Some(Effort::UNLIMITED); self.members.len()];
        let mut least = Effort::UNLIMITED;
        for (member, estimate) in self.members.iter().zip(&mut estimates).rev() {
            *estimate = member.search.estimate(sample as usize, &mut spent, control);
            // Counting still fewer primes would only cost more.
            if estimate.is_some_and(|estimate| estimate > least) {
                break;
            }
            least = estimate.unwrap_or(least);
        }
        if !control.stopped() {
            self.sample = sample;
            let mut estimates = estimates.into_iter();
            self.members.retain_mut(|member| {
                let estimate = estimates.next().flatten();
                member.estimate = estimate.unwrap_or(Effort::ZERO);
                estimate.is_some() || member.counting.primes == 0
            });
        }
        spent
    }
}

/// By a sieve. Instances with spare residues are small.
fn count_missed(instance: &Instance, classes: &[Class]) -> u64 {
    let mut missed = vec![true; instance.b.to_u64().unwrap_or(0) as usize];
    for class in classes {
        for point in missed
            .iter_mut()
            .skip(class.residue as usize)
            .step_by(class.modulus as usize)
        {
            *point = false;
        }
    }
    missed.into_iter().filter(|&point| point).count() as u64
}
