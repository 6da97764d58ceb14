//! Local search for a cover, with restarts. `walk` has the moves.
//!
//! Whether a restart succeeds depends mostly on where its smallest moduli fall, so most restarts are short. Their
//! lengths follow the sequence 1, 1, 2, 1, 1, 2, 4, … of Luby, Sinclair and Zuckerman (1993).
//!
//! A cover on a divisor of b is a cover on b. So a large b is tried through divisors that the budget can afford.

mod board;
mod walk;

use fastrand::Rng;
use rayon::prelude::*;

pub(crate) use self::walk::Walk;
use super::digits::digit_order;
use super::{Outcome, Search, Turn, found_cover};
use crate::blob::{self, Blob};
use crate::effort::Effort;
use crate::instance::Instance;
use crate::theory::shearer;
use crate::tuning::local::*;

struct Restarts {
    instance: Instance,
    /// No walk can miss fewer residues than this.
    floor: u64,
    /// One for each thread that has helped.
    walkers: Vec<Walker>,
    /// The restarts of earlier runs.
    restarts: u64,
}

struct Walker {
    random: Rng,
    restarts: u64,
    /// What is left of this restart.
    left: Effort,
    /// The divisor that it is on, with its walk.
    walk: Option<(Instance, Walk)>,
}

pub(super) fn start(instance: &Instance, saved: &Blob) -> Option<Box<dyn Search>> {
    let floor = match instance.spare {
        0 => 0,
        _ => shearer::least_uncovered(instance.copies, &instance.b)
            .try_into()
            .ok()?,
    };
    let restarts = blob::decode::<u32>(saved).map_or(0, u64::from);
    Some(Box::new(Restarts {
        instance: instance.clone(),
        floor,
        walkers: Vec::new(),
        restarts,
    }))
}

impl Search for Restarts {
    fn advance(&mut self, turn: &mut Turn) -> Outcome {
        let most_points = match self.instance.spare {
            0 => room(turn).min(FIRST_POINTS + turn.budget.count(BUDGET_PER_POINT)),
            _ => MOST_POINTS,
        };
        if turn.advice.divisors_tried && self.instance.points() > most_points {
            return Outcome::Paused;
        }
        let threads = if turn.left() < PARALLEL_TURN {
            1
        } else {
            turn.threads.min(MOST_WALKERS)
        };
        while self.walkers.len() < threads {
            let random =
                Rng::with_seed(turn.spent.count(Effort::nanos(1)) + self.walkers.len() as u64);
            self.walkers.push(Walker {
                random,
                restarts: self.restarts,
                left: Effort::ZERO,
                walk: None,
            });
        }

        let share = turn.left().scaled(1.0 / threads as f64);
        let advance = |walker: &mut Walker| {
            walker.advance(&self.instance, self.floor, most_points, share, turn)
        };
        turn.spent += self.walkers[..threads]
            .par_iter_mut()
            .map(advance)
            .sum::<Effort>();

        let walks = self
            .walkers
            .iter()
            .filter_map(|walker| walker.walk.as_ref());
        match walks
            .map(|(_, walk)| walk)
            .min_by_key(|walk| walk.fewest_holes())
        {
            Some(best) if best.fewest_holes() <= self.instance.spare => {
                found_cover(&self.instance, best.best_classes(), best.fewest_holes())
            }
            _ => Outcome::Paused,
        }
    }

    fn bytes(&self) -> usize {
        let walks = self
            .walkers
            .iter()
            .filter_map(|walker| walker.walk.as_ref());
        walks.map(|(_, walk)| walk.bytes()).sum()
    }

    fn save(&self) -> Blob {
        let restarts = self
            .walkers
            .first()
            .map_or(self.restarts, |walker| walker.restarts);
        blob::encode(&restarts)
    }
}

impl Walker {
    /// Walks for about `effort`, or until only `floor` holes are left. Gives the effort spent.
    fn advance(
        &mut self,
        instance: &Instance,
        floor: u64,
        most_points: u64,
        effort: Effort,
        turn: &Turn,
    ) -> Effort {
        let mut spent = Effort::ZERO;
        while spent < effort && !turn.control.stopped() {
            if self.left == Effort::ZERO {
                spent += self.restart(instance, most_points, turn);
            }
            let Some((_, walk)) = &mut self.walk else {
                continue;
            };
            let slice = self.left.min(effort - spent);
            spent += walk.run(floor, slice, &mut self.random, turn.control);
            self.left = self.left - slice;
            if walk.fewest_holes() <= floor {
                break;
            }
        }
        spent
    }

    /// Chooses a divisor, and gives its moduli their first classes. Gives the effort spent.
    fn restart(&mut self, instance: &Instance, most_points: u64, turn: &Turn) -> Effort {
        let part = self.affordable_part(instance, most_points);
        if self.walk.as_ref().is_none_or(|(old, _)| *old != part) {
            self.walk = None;
            let is_hopeless = part.spare == 0
                && shearer::uncovered_share(part.copies, &part.b.clone().into()).is_some();
            if !is_hopeless {
                self.walk = Walk::new(&part, None, turn.control).map(|walk| (part, walk));
            }
        }
        let Some((part, walk)) = &mut self.walk else {
            return SHORTEST_RESTART.scaled(0.1);
        };
        let effort = START_PER_POINT.times(part.points());
        self.restarts += 1;
        self.left =
            (SHORTEST_RESTART + RESTART_PER_POINT.times(part.points())).times(luby(self.restarts));
        if !walk.start(&mut self.random, turn.control) {
            self.left = Effort::ZERO;
        }
        effort
    }

    /// The instance on a divisor of b with at most `most_points`. With spare residues, only b itself will do.
    fn affordable_part(&mut self, instance: &Instance, most_points: u64) -> Instance {
        if instance.spare > 0 || instance.points() <= most_points {
            return instance.clone();
        }
        let mut part = Instance {
            b: Default::default(),
            ..instance.clone()
        };
        for prime in digit_order(&instance.b, self.random.f64(), &mut self.random) {
            let mut larger = part.clone();
            larger.b.multiply(prime, 1);
            if larger.points() <= most_points {
                part = larger;
            }
        }
        part
    }
}

/// The most points on a board, if those of all threads are to fit a quarter of the job's memory.
fn room(turn: &Turn) -> u64 {
    let per_point = 4 * BYTES_PER_POINT * rayon::current_num_threads() as u64;
    let fitting = turn
        .control
        .memory
        .map_or(u64::MAX, |bytes| bytes / per_point);
    fitting.clamp(FIRST_POINTS, MOST_POINTS)
}

/// The term of Luby's sequence at a place, counted from 1.
fn luby(mut place: u64) -> u64 {
    while !(place + 1).is_power_of_two() {
        place -= (1 << place.ilog2()) - 1;
    }
    place.div_ceil(2)
}
