//! Bounds at many thresholds from one set of tables: the distribution of σ(n)/n.

use rayon::prelude::*;

use super::build;
use super::narrow::Goal;
use super::plan::Plan;
use super::round::Round;
use super::walk::Walk;
use crate::control::Control;
use crate::density::threshold::{Abundancy, Threshold};
use crate::error::Result;
use crate::rounding::Bounds;

/// With no width asked for, the band is this share of the curve's fall, but no narrower than a page can wait for.
const SHARE_OF_FALL: f64 = 1e-3;
const LEAST_DEFAULT_WIDTH: f64 = 1e-7;

/// Narrows `band`, which has bounds for each threshold in increasing order, and says whether it met the goal.
pub(crate) fn narrow_band(
    (thresholds, odd): (&[Threshold], bool),
    mut goal: Goal,
    control: &Control,
    watch: &dyn Fn(&[Bounds]),
    band: &mut [Bounds],
) -> Result<bool> {
    let (mut round, mut aim) = (Round::FIRST, 0.0);
    loop {
        // Many trees share the tables, so each is shallower than one alone would be.
        let plan = round.plan(goal.megabytes);
        let plan = Plan {
            depth: plan.depth - thresholds.len().ilog2().min(6),
            ..plan
        };
        let tree = match build::tree(&plan, control, &|_| {}) {
            Ok(tree) => tree,
            Err(halt) => {
                let Some(smaller) = goal.after(halt, &plan)? else {
                    return Ok(false);
                };
                goal = smaller;
                continue;
            }
        };
        let start = |threshold| {
            (
                Walk::new(&tree, threshold, control),
                tree.root(Abundancy { threshold, odd }),
            )
        };
        band.par_iter_mut()
            .zip(thresholds)
            .filter(|(bounds, _)| !Goal::is_met(aim, **bounds))
            .for_each(|(bounds, &x)| {
                let (mut walk, root) = start(x);
                if let Some(short) = walk.refine(root) {
                    *bounds = bounds.meet(
                        Abundancy { threshold: x, odd }
                            .everything()
                            .without(short.into()),
                    );
                }
            });
        watch(band);

        let fall = band[0].middle() - band[band.len() - 1].middle();
        aim = goal
            .width
            .unwrap_or((SHARE_OF_FALL * fall).max(LEAST_DEFAULT_WIDTH));
        let widest = (0..band.len())
            .max_by_key(|&point| band[point].width().to_bits())
            .unwrap_or(0);
        if Goal::is_met(aim, band[widest]) {
            return Ok(true);
        }
        let (mut walk, root) = start(thresholds[widest]);
        let frontier = walk.frontier(root, 256);
        let obstacle = walk.obstacle(&frontier);
        match round.next(
            &plan,
            goal.megabytes,
            band[widest].width(),
            obstacle,
            0.98 * aim,
        ) {
            Some((next, _)) => round = next,
            None => return Ok(false),
        }
    }
}
