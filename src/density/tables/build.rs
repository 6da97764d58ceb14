//! Builds the tables of a plan: find the primes, sweep them from the largest down, and keep stations on the way.

use std::ops::Range;

use super::filter::Side;
use super::head::Head;
use super::plan::Plan;
use super::stage::{Stage, stages};
use super::station::Station;
use super::sweep::Sweep;
use super::tree::Tree;
use crate::control::Control;

/// Why tables were not built.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    Stopped,
    OutOfMemory,
}

/// An empty list with room for `count` items.
pub(super) fn room_for<T>(count: usize) -> Result<Vec<T>, Halt> {
    let mut list = Vec::new();
    list.try_reserve_exact(count)
        .map_err(|_| Halt::OutOfMemory)?;
    Ok(list)
}

/// All that a walk needs.
pub(super) fn tree(plan: &Plan, control: &Control, progress: &dyn Fn(f64)) -> Result<Tree, Halt> {
    tree_from(plan, sweeps(plan, control)?, control, progress)
}

/// The same, from sweeps that have taken in whatever lies past the plan's primes.
pub(super) fn tree_from(
    plan: &Plan,
    sweeps: [Sweep; 2],
    control: &Control,
    progress: &dyn Fn(f64),
) -> Result<Tree, Halt> {
    let stages = stages(plan, control)?;
    // Up to `least` the head table serves. Past the anchor a station is read only where it is the halfway one.
    let wanted = |place: usize| {
        let (stage, next) = (&stages[place], stages.get(place + 1));
        Some(if stage.from <= 1 << plan.anchor {
            stage.least..i64::MAX
        } else {
            next.map_or(0, |next| 2 * next.least)..2 * stage.least
        })
    };
    let first_half = |done: f64| progress(done / 2.0);
    let stations = sweep_down(plan, &stages, sweeps, &wanted, control, &first_half)?;
    let second_half = |done: f64| progress(0.5 + done / 2.0);
    let head = Head::new(plan, &stages, &stations, control, &second_half)?;
    Tree::new(stations, head, plan, control)
}

/// A lower and an upper sweep that have taken in the primes past the plan's.
pub(super) fn sweeps(plan: &Plan, control: &Control) -> Result<[Sweep; 2], Halt> {
    if control.stopped() {
        return Err(Halt::Stopped);
    }
    let mut sweeps = empty_sweeps(plan)?;
    for sweep in &mut sweeps {
        sweep
            .take_in_unsieved(plan.counted, control)
            .ok_or(Halt::Stopped)?;
    }
    Ok(sweeps)
}

pub(super) fn empty_sweeps(plan: &Plan) -> Result<[Sweep; 2], Halt> {
    let room = (1..=plan.counted)
        .map(|octave| plan.grids(1 << octave)[0].points)
        .max()
        .unwrap_or(0);
    let empty =
        |side| Sweep::empty(side, plan.grids(1 << plan.counted), room).ok_or(Halt::OutOfMemory);
    Ok([empty(Side::Lower)?, empty(Side::Upper)?])
}

/// Takes the stages into a lower and an upper sweep, and gives the stations in increasing order.
///
/// For the place of a stage, `wanted` gives the s at which its station needs fine cells, or `None` for no station.
pub(super) fn sweep_down(
    plan: &Plan,
    stages: &[Stage],
    [mut lower, mut upper]: [Sweep; 2],
    wanted: &dyn Fn(usize) -> Option<Range<i64>>,
    control: &Control,
    progress: &dyn Fn(f64),
) -> Result<Vec<Station>, Halt> {
    let work = |stage: &Stage| {
        let points = plan.grids(stage.from)[0].points;
        stage.blocks.len().min(points / 32 + 1) as f64 * points as f64
    };
    let (all_work, mut done) = (stages.iter().map(work).sum::<f64>(), 0.0);
    let mut stations = Vec::new();
    for (place, stage) in stages.iter().enumerate().rev() {
        let take_in =
            |sweep: &mut Sweep| sweep.take_in(&stage.blocks, plan.grids(stage.from), control);
        let (low, high) = rayon::join(|| take_in(&mut lower), || take_in(&mut upper));
        low.and(high).ok_or(Halt::Stopped)?;
        if let Some(wanted) = wanted(place) {
            stations.push(Station::pack(stage, [&lower, &upper], wanted, control)?);
        }
        done += work(stage);
        progress(done / all_work);
    }
    stations.reverse();
    Ok(stations)
}
