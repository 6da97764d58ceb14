//! Guesses the size of a search by stochastic enumeration: follow a random sample of each level of the tree.

use super::state::State;
use super::{Refuter, Worker};
use crate::control::Control;

impl Refuter {
    /// An unbiased guess at the nodes and the work of the whole search, from `sample` nodes a level; a sample of 100
    /// is usually within a factor of two. `None` if stopped, or if the search cannot end in a refutation.
    pub(crate) fn estimate(&self, sample: usize, control: &Control) -> Option<(f64, f64)> {
        let (mut worker, mut random) = (Worker::new(&self.rules), fastrand::Rng::with_seed(1));
        let (mut level, mut bytes) = (vec![State::root(&self.rules)], Vec::new());
        let (mut stands_for, mut nodes, mut work) = (1.0, 0.0, 0.0);
        while !level.is_empty() {
            if control.stopped() {
                return None;
            }
            for state in std::mem::take(&mut level) {
                (nodes, work) = (nodes + stands_for, work + stands_for * state.cost() as f64);
                worker.expand(state, &mut bytes, &mut level).ok()?;
                bytes.clear();
            }
            stands_for *= (level.len() as f64 / sample as f64).max(1.0);
            random.shuffle(&mut level);
            level.truncate(sample);
        }
        Some((nodes, work))
    }
}
