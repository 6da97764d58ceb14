//! The solvers that wait for their next order, within a budget of memory.
//!
//! The latest stay ready to run, and the others sleep in their saved form. Only if those pass their budget too is any
//! search thrown away, the ones with the least effort in them first.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::solver::Solver;
use crate::instance::Instance;
use crate::proof::fact::Fact;
use crate::tuning::engine::{READY_BYTES, SAVED_BYTES};

#[derive(Default)]
pub(super) struct Waiting {
    solvers: FxHashMap<Instance, Solver>,
    /// The instances whose solvers may be awake, oldest first, with their bytes and the sum of those.
    ready: VecDeque<(Instance, usize)>,
    ready_bytes: usize,
    /// At least the bytes of the solvers that sleep.
    saved_bytes: usize,
    most_saved: usize,
}

impl Waiting {
    /// The sleepers get at most an eighth of the job's `memory`.
    pub fn new(memory: Option<u64>) -> Self {
        let eighth = memory.unwrap_or(u64::MAX) / 8;
        Self {
            most_saved: eighth.min(SAVED_BYTES as u64) as usize,
            ..Self::default()
        }
    }

    pub fn bytes(&self) -> usize {
        self.ready_bytes + self.saved_bytes
    }

    pub fn get(&self, instance: &Instance) -> Option<&Solver> {
        self.solvers.get(instance)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Solver> {
        self.solvers.values()
    }

    /// The solver of an instance, or a new one. The others make room for its work.
    pub fn take(&mut self, instance: &Instance) -> Solver {
        let solver = self.solvers.remove(instance);
        if solver.is_some()
            && let Some(place) = self.ready.iter().rposition(|(ready, _)| ready == instance)
        {
            self.ready_bytes -= self.ready.remove(place).map_or(0, |(_, bytes)| bytes);
        }
        self.make_room();
        solver.unwrap_or_else(|| Solver::new(instance.clone()))
    }

    pub fn put(&mut self, solver: Solver) {
        let instance = solver.instance().clone();
        self.ready_bytes += solver.bytes();
        self.ready.push_back((instance.clone(), solver.bytes()));
        self.solvers.insert(instance, solver);
    }

    fn make_room(&mut self) {
        while self.ready_bytes > READY_BYTES
            && let Some((oldest, bytes)) = self.ready.pop_front()
        {
            self.ready_bytes -= bytes;
            if let Some(solver) = self.solvers.get_mut(&oldest) {
                solver.sleep();
                self.saved_bytes += solver.bytes();
            }
        }
        if self.saved_bytes > self.most_saved {
            self.shed();
        }
    }

    pub fn drop_settled(&mut self, fact: &Fact) {
        self.solvers.retain(|instance, _| !fact.settles(instance));
    }

    /// Keeps the solver with the most effort in it, and then the next ones up to three quarters of the budget.
    fn shed(&mut self) {
        let mut solvers: Vec<_> = self.solvers.drain().collect();
        solvers.sort_by_key(|(_, solver)| std::cmp::Reverse(solver.record().spent.total()));
        self.saved_bytes = 0;
        for (instance, solver) in solvers {
            if self.saved_bytes < self.most_saved / 4 * 3 {
                self.saved_bytes += solver.bytes();
                self.solvers.insert(instance, solver);
            }
        }
    }
}
