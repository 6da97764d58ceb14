//! Runs the tree search until it has a tree that the checker accepts.

use crate::control::Control;
use crate::covering::instance::Placement;
use crate::covering::problem::Problem;
use crate::error::{Error, Result};
use crate::proof::certificate::{Mode, Tree};
use crate::proof::{Flaw, tree};
use crate::search::tree::{End, Refuter};

/// Units of the tree search's work in a microsecond of effort.
const WORK_PER_EFFORT: u64 = 4;

/// What a search established.
pub(crate) enum Found {
    /// Classes that solve the problem. Whoever lifts them to a system verifies it.
    Cover(Placement),
    /// A tree that has passed the checker.
    Refuted(Tree),
}

/// Counts the largest prime first, which is quick but may find a solution that is no cover. Then it counts none.
pub(crate) struct Prover {
    problem: Problem,
    search: Option<(Mode, Refuter)>,
    earlier_nodes: u64,
}

impl Prover {
    pub(crate) fn new(problem: &Problem) -> Self {
        let counted = Self::with_mode(problem, Mode::Counted);
        if counted.has_given_up() { Self::with_mode(problem, Mode::Exact) } else { counted }
    }

    pub(crate) fn with_mode(problem: &Problem, mode: Mode) -> Self {
        let search = Refuter::new(problem, mode).map(|refuter| (mode, refuter));
        Self { problem: problem.clone(), search, earlier_nodes: 0 }
    }

    /// Whether no more effort can bring an answer.
    pub(crate) fn has_given_up(&self) -> bool {
        self.search.is_none()
    }

    pub(crate) fn nodes(&self) -> u64 {
        self.earlier_nodes + self.search.as_ref().map_or(0, |search| search.1.nodes())
    }

    /// A guess at the effort of the whole search, from `sample` nodes of each level of its tree.
    pub(crate) fn estimate(&self, sample: usize, control: &Control) -> Option<f64> {
        self.search.as_ref()?.1.estimate(sample, control).map(|(_, work)| work / WORK_PER_EFFORT as f64)
    }

    /// Searches on all threads for about `effort` more microseconds of processor time.
    pub(crate) fn advance(&mut self, effort: u64, control: &Control) -> Result<Option<Found>> {
        let Some((mode, refuter)) = &mut self.search else { return Ok(None) };
        let mode = *mode;
        let Some(end) = refuter.advance(effort.saturating_mul(WORK_PER_EFFORT), control) else { return Ok(None) };
        (self.earlier_nodes, self.search) = (self.nodes(), None);
        match end {
            End::Refuted(tree) => match tree::check(&tree, control) {
                Ok(()) => return Ok(Some(Found::Refuted(tree))),
                Err(Flaw::Stopped) => {}
                Err(flaw) => return Err(Error::internal(flaw)),
            },
            End::Solved(placement) if mode == Mode::Exact => return Ok(Some(Found::Cover(placement))),
            End::Solved(_) if mode == Mode::Counted => self.search = Self::with_mode(&self.problem, Mode::Exact).search,
            End::Solved(_) | End::TooLarge => {}
        }
        Ok(None)
    }
}
