//! Narrows the bounds in rounds, each with finer tables and a deeper tree, chosen from the width of the last.
//!
//! With a width to reach, the rounds depend on the request alone. Only the last round is sharded.

use super::build::{self, Halt};
use super::plan::Plan;
use super::round::Round;
use super::tree::Node;
use super::walk::Walk;
use crate::density::ledger::Shard;
use crate::density::run::{Pass, Run, State};
use crate::density::threshold::Abundancy;
use crate::error::{Error, Result};
use crate::rounding::{Bounds, Enclosure};

/// What a run aims at.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Goal {
    /// Without one, the run goes on until it is stopped.
    pub width: Option<f64>,
    pub megabytes: u32,
    /// Whether to go on with smaller tables if the device refuses that much.
    pub may_shrink: bool,
}

impl Goal {
    pub(crate) const LEAST_MEGABYTES: u32 = 32;

    /// The goal to go on with after the tables of `plan` were not built. `None` if the job was stopped.
    pub(super) fn after(self, halt: Halt, plan: &Plan) -> Result<Option<Self>> {
        if halt == Halt::Stopped {
            return Ok(None);
        }
        let refused = (plan.bytes() / 1_000_000).min(self.megabytes.into()) as u32;
        let megabytes = refused / 4 * 3;
        if self.may_shrink && megabytes >= Self::LEAST_MEGABYTES {
            return Ok(Some(Self { megabytes, ..self }));
        }
        let message = format!(
            "The machine has less than {} MB to spare. Ask for less memory.",
            self.megabytes
        );
        Err(Error::limit(message).in_field("memory"))
    }

    /// Printing widens bounds by up to 2%.
    pub(crate) fn is_met(width: f64, bounds: Bounds) -> bool {
        bounds.width() <= 0.98 * width
    }
}

/// The state of a run that has not begun.
pub(crate) fn start() -> State {
    State::knowing(Bounds::UNKNOWN, Round::FIRST.store(false))
}

/// Goes on from `state` until the goal is met, the memory allows no better, or the job is stopped.
/// `shrunk` hears the new megabytes, each time that the tables must do with less.
pub(crate) fn narrow(
    question: Abundancy,
    mut goal: Goal,
    run: Run,
    shrunk: &dyn Fn(u32),
    state: &mut State,
) -> Result<()> {
    while !state.finished {
        let (round, last) = Round::restore(state.round)
            .ok_or_else(|| Error::internal("a round is out of range"))?;
        let (plan, began) = (round.plan(goal.megabytes), run.control.elapsed());
        let progress = |fraction| (run.watch)("building tables", Some(fraction), &|| state.clone());
        progress(0.0);
        let tree = match build::tree(&plan, run.control, &progress) {
            Ok(tree) => tree,
            Err(halt) => {
                let Some(smaller) = goal.after(halt, &plan)? else {
                    return Ok(());
                };
                goal = smaller;
                shrunk(goal.megabytes);
                continue;
            }
        };
        let walk = || Walk::new(&tree, question.threshold, run.control);
        let units = walk().frontier(tree.root(question), 1 << (round.level / 2).min(14));
        let reaching =
            |node: &Node, short: Enclosure| Bounds::from(tree.mass(node)).without(short.into());
        let pass = Pass {
            settled: question.everything().without(
                units
                    .iter()
                    .map(|(node, _)| Bounds::from(tree.mass(node)))
                    .sum(),
            ),
            nodes: 0,
            rough: units
                .iter()
                .map(|(node, short)| reaching(node, *short))
                .collect(),
        };
        let work = |unit: usize| {
            let (mut walk, (node, rough)) = (walk(), &units[unit]);
            Some((
                reaching(node, walk.refine(*node)?.meet(*rough)),
                walk.look_ups,
            ))
        };
        let shard = if last { run.shard } else { Shard::WHOLE };
        if !(Run { shard, ..run }).work_through(state, &pass, &work) {
            return Ok(());
        }

        // With only a time to go by, aim at what the time left allows. A halving takes about twice as long.
        let affordable = run
            .control
            .remaining()
            .map_or(f64::INFINITY, |left| left / (run.control.elapsed() - began));
        let width = state.bounds.width();
        let aim = goal
            .width
            .map_or((width * 4.0 / affordable).min(width / 1.5), |goal| {
                0.98 * goal
            });
        let aim = aim.max(Round::LEAST_WIDTH / 2.0);
        let next = || round.next(&plan, goal.megabytes, width, walk().obstacle(&units), aim);
        let next = (shard == Shard::WHOLE && width > aim).then(next).flatten();
        match next {
            // A stop may have cut the forecast short. The ledger is full, so a resumed run makes it again.
            _ if width > aim && shard == Shard::WHOLE && run.control.stopped() => break,
            Some((next, last)) => *state = State::knowing(state.bounds, next.store(last)),
            // Every shard has done this round whole, so their ledgers must not be added.
            None if shard != run.shard => {
                *state = State {
                    finished: true,
                    ..State::knowing(state.bounds, state.round)
                }
            }
            None => state.finished = true,
        }
    }
    Ok(())
}
