//! Looks for a cover, by restarts of the greedy and the local search with growing budgets.
//!
//! A cover on a divisor of b is a cover on b, so a large b is tried through divisors that the budget can afford.

use fastrand::Rng;
use rayon::prelude::*;

use crate::control::Control;
use crate::covering::instance::Placement;
use crate::covering::problem::Problem;
use crate::covering::shearer;
use crate::search::greedy;
use crate::search::local::{LocalSearch, MAX_POINTS};

/// The first budget of a restart, in nanoseconds, and the nanoseconds of budget that pay for one point.
const FIRST_BUDGET: u64 = 200_000;
const BUDGET_PER_POINT: u64 = 50;
/// Effort in microseconds from which a second thread is worth its memory, and the most threads that are.
const PARALLEL_EFFORT: u64 = 20_000;
const MOST_WALKERS: usize = 8;

pub(crate) struct Finder {
    problem: Problem,
    walkers: Vec<Walker>,
}

struct Walker {
    random: Rng,
    /// The budget of this restart, and what is left of it.
    budget: u64,
    left: u64,
    search: Option<(Problem, LocalSearch)>,
}

impl Finder {
    pub(crate) fn new(problem: &Problem) -> Self {
        Self { problem: problem.clone(), walkers: Vec::new() }
    }

    /// Searches for about `effort` more microseconds of processor time.
    pub(crate) fn advance(&mut self, effort: u64, control: &Control) -> Option<Placement> {
        let wanted = if effort < PARALLEL_EFFORT { 1 } else { rayon::current_num_threads().min(MOST_WALKERS) };
        while self.walkers.len() < wanted {
            let budget = self.walkers.first().map_or(FIRST_BUDGET, |first| first.budget / 2 + FIRST_BUDGET);
            self.walkers.push(Walker {
                random: Rng::with_seed(self.walkers.len() as u64),
                budget,
                left: 0,
                search: None,
            });
        }
        let (problem, work) = (&self.problem, effort.saturating_mul(1000) / self.walkers.len() as u64);
        self.walkers.par_iter_mut().find_map_first(|walker| walker.advance(problem, work, control))
    }

    /// Frees the memory of the restarts under way, for a caller that keeps many finders.
    pub(crate) fn rest(&mut self) {
        self.walkers.iter_mut().for_each(|walker| (walker.search, walker.left) = (None, 0));
    }
}

impl Walker {
    fn advance(&mut self, problem: &Problem, mut work: u64, control: &Control) -> Option<Placement> {
        while work > 0 && !control.stopped() {
            if self.left == 0 {
                let mut spent = 0;
                if let Some(cover) = self.restart(problem, &mut spent, control) {
                    return Some(cover);
                }
                work = work.saturating_sub(spent);
            }
            let slice = work.min(self.left);
            if let Some((_, search)) = &mut self.search
                && search.run(0, slice, &mut self.random, control) == 0
            {
                return Some(search.best().1);
            }
            (work, self.left) = (work - slice, self.left - slice);
        }
        None
    }

    fn restart(&mut self, problem: &Problem, spent: &mut u64, control: &Control) -> Option<Placement> {
        self.budget += self.budget / 4;
        let most_points = (self.budget / BUDGET_PER_POINT).min(MAX_POINTS);
        let mut order = greedy::digit_order(&problem.b, self.random.f64(), &mut self.random);
        while *spent < self.budget / 8 && !control.stopped() {
            let mut handled = 100;
            if let Some(cover) =
                greedy::find(problem, &order, most_points as usize / 64, &mut self.random, &mut handled)
            {
                return Some(cover);
            }
            *spent += 40 * handled;
            order = greedy::digit_order(&problem.b, self.random.f64(), &mut self.random);
        }

        let mut part = Problem { b: Default::default(), ..problem.clone() };
        for prime in order {
            let larger = Problem { b: part.b.with_exponent(prime, part.b.exponent(prime) + 1), ..problem.clone() };
            if larger.points() <= most_points {
                part = larger;
            }
        }
        if self.search.as_ref().is_none_or(|search| search.0 != part) {
            self.search = None;
            if shearer::uncovered_share(part.copies, &part.b.clone().into()).is_none() {
                self.search = LocalSearch::new(&part, None).map(|search| (part, search));
            }
        }
        if let Some((part, search)) = &mut self.search {
            search.start(&mut self.random);
            (self.left, *spent) = (self.budget, *spent + 100 * part.points());
        }
        None
    }
}
