//! Guesses the effort of a search.
//!
//! Method: stochastic enumeration (Rubinstein, 2013), which follows a random sample of each level of the tree. A
//! subtree grows steeply with the supply at its root, so the sample leans that way.
//!
//! Invariant: a node that is kept with the chance p stands for 1/p times as many as before, so the guess is unbiased.

use fastrand::Rng;
use rayon::prelude::*;

use super::dpll::{Dpll, Worker};
use super::rules::Rules;
use super::state::State;
use crate::control::Control;
use crate::effort::Effort;
use crate::tuning::grants;
use crate::tuning::tree::{LEAN, MERIT, Merit, SAMPLES_PER_THREAD};

impl Dpll {
    /// A guess at the effort of the whole search, from about `sample` nodes a level; a sample of 100 is usually
    /// within a factor of two. `None` if stopped, or if the search cannot end in a refutation.
    /// Adds its own effort to `spent`.
    pub(crate) fn estimate(
        &self,
        sample: usize,
        spent: &mut Effort,
        control: &Control,
    ) -> Option<Effort> {
        estimate(&self.rules, &MERIT, 1, sample, spent, control)
    }

    /// Whether it has no grants, and looks long enough for them to pay. The sample is the same in every run.
    pub(crate) fn wants_grants(&self, spent: &mut Effort, control: &Control) -> bool {
        if self.rules.has_grants || self.rules.counted.is_empty() {
            return false;
        }
        let estimate = self.estimate(grants::SAMPLE, spent, control);
        estimate.is_some_and(|effort| effort > grants::WORTHWHILE)
    }
}

struct Sampled {
    state: State,
    /// How many nodes of its level it stands for.
    stands_for: f64,
}

impl Sampled {
    /// In proportion to the likely size of the subtrees that it stands for.
    fn promise(&self) -> f64 {
        let surplus = f64::from(self.state.supply - 1.0).clamp(0.0, 1.0);
        self.stands_for * (LEAN * surplus.sqrt()).exp()
    }
}

/// [`Dpll::estimate`], for any rule of branching and any seed.
pub(super) fn estimate(
    rules: &Rules,
    merit: &Merit,
    seed: u64,
    sample: usize,
    spent: &mut Effort,
    control: &Control,
) -> Option<Effort> {
    let mut samplers = Vec::new();
    let mut random = Rng::with_seed(seed);
    let mut total = Effort::ZERO;
    let mut level = vec![Sampled {
        state: State::root(rules),
        stands_for: 1.0,
    }];
    while !level.is_empty() {
        for Sampled { state, stands_for } in &level {
            *spent += state.cost(rules);
            total += state.cost(rules).scaled(*stands_for);
        }
        let threads = (level.len() / SAMPLES_PER_THREAD).clamp(1, rayon::current_num_threads());
        samplers.resize_with(threads.max(samplers.len()), || Sampler {
            worker: Worker::new(rules, merit),
            nodes: Vec::new(),
        });
        let share = level.len().div_ceil(threads);
        for (place, node) in level.drain(..).enumerate() {
            samplers[place / share].nodes.push(node);
        }
        let busy = samplers[..threads].par_iter_mut();
        busy.try_for_each(|sampler| sampler.descend(control))?;
        for sampler in &mut samplers {
            level.append(&mut sampler.nodes);
        }
        thin(&mut level, sample, random.f64());
    }
    Some(total)
}

/// One thread's share of a level.
struct Sampler<'a> {
    worker: Worker<'a>,
    nodes: Vec<Sampled>,
}

impl Sampler<'_> {
    /// Replaces its nodes by their children. `None` if stopped, or if a node ends the search.
    fn descend(&mut self, control: &Control) -> Option<()> {
        let mut bytes = Vec::new();
        let mut children = Vec::new();
        for Sampled { state, stands_for } in std::mem::take(&mut self.nodes) {
            if control.stopped() {
                return None;
            }
            bytes.clear();
            self.worker.expand(state, &mut bytes, &mut children).ok()?;
            for state in children.drain(..) {
                self.nodes.push(Sampled { state, stands_for });
            }
        }
        Some(())
    }
}

/// Systematic sampling: keeps about `sample` nodes, each with a chance in proportion to its promise.
/// `credit` is random, from 0 to 1.
fn thin(level: &mut Vec<Sampled>, sample: usize, mut credit: f64) {
    if level.len() <= sample {
        return;
    }
    let quota = level.iter().map(Sampled::promise).sum::<f64>() / sample as f64;
    level.retain_mut(|node| {
        let chance = (node.promise() / quota).min(1.0);
        credit += chance;
        if credit < 1.0 {
            return false;
        }
        credit -= 1.0;
        node.stands_for /= chance;
        true
    });
}
