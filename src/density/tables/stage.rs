//! Finds the primes of a plan, and cuts them into stages: runs of primes that share their grids.

use rayon::prelude::*;

use super::block::{Block, log_h};
use super::build::Halt;
use super::counts::prime_counts;
use super::plan::Plan;
use crate::arith::primes::{primes_until_stopped, primes_up_to};
use crate::control::Control;
use crate::rounding::{Enclosure, Log};

/// The primes from `from` up to the next stage.
pub(super) struct Stage {
    pub from: u64,
    /// As short as the finest table can tell apart.
    pub blocks: Vec<Block>,
    /// The density of the numbers with no prime below `from`.
    pub rough: Enclosure,
    /// Each prime below `from` adds at least this much to ln h, if it divides. It is below 1/2, where the head table ends.
    pub least: i64,
}

/// One stage for each prime below the anchor, several to an octave from there, and an empty one at the end.
pub(super) fn stages(plan: &Plan, control: &Control) -> Result<Vec<Stage>, Halt> {
    let (sieved, counted) = rayon::join(|| sieved(plan, control), || counted(plan, control));
    let (mut runs, counted) = (sieved?, counted?);
    runs.extend(counted);
    runs.push((1 << plan.counted, Vec::new()));

    let chance_of_none = |(from, blocks): &(u64, Vec<Block>)| {
        let blocks = Block::join(blocks, plan.grids(*from)[0].shift);
        let chance = blocks.iter().map(Block::chance_of_none);
        (!control.stopped()).then(|| chance.reduce(|all, next| all * next))
    };
    let chances: Option<Vec<_>> = runs.par_iter().map(chance_of_none).collect();
    let (mut stages, mut rough, mut least) = (
        Vec::new(),
        Enclosure::ONE,
        (1 << (Log::FRACTION_BITS - 1)) - 1,
    );
    for ((from, blocks), chance) in runs.into_iter().zip(chances.ok_or(Halt::Stopped)?) {
        let last = blocks.last().map(Block::last);
        stages.push(Stage {
            from,
            blocks,
            rough,
            least,
        });
        if let Some((last, chance)) = last.zip(chance) {
            rough = rough * chance;
            least = log_h(last, Enclosure::ratio(1, last)).low;
        }
    }
    Ok(stages)
}

/// Where each stage below the end of the sieve starts, and its primes.
fn sieved(plan: &Plan, control: &Control) -> Result<Vec<(u64, Vec<Block>)>, Halt> {
    let cuts = |octave: u32| {
        let bits = plan.stages.min(octave);
        (1u64 << bits..2 << bits).map(move |part| part << (octave - bits))
    };
    let ends: Vec<u64> = primes_up_to((1 << plan.anchor) - 1)
        .into_iter()
        .chain((plan.anchor..plan.sieve).flat_map(cuts))
        .chain([1 << plan.sieve])
        .collect();
    let mut primes = primes_until_stopped(control).peekable();
    let mut runs = Vec::new();
    for ends in ends.windows(2) {
        let own = std::iter::from_fn(|| primes.next_if(|&prime| prime < ends[1]));
        runs.push((ends[0], Block::gather(own, plan.finest_shift(ends[0]))));
        if control.stopped() {
            return Err(Halt::Stopped);
        }
    }
    Ok(runs)
}

/// The same from there to N = 2^`counted`. A block is the primes above N/(k + 1) and up to N/k.
fn counted(plan: &Plan, control: &Control) -> Result<Vec<(u64, Vec<Block>)>, Halt> {
    let mut runs: Vec<(u64, Vec<Block>)> = Vec::new();
    if plan.counted == plan.sieve {
        return Ok(runs);
    }
    let limit = 1u64 << plan.counted;
    let counts = prime_counts(limit, control)?;
    for k in (2..=1usize << (plan.counted - plan.sieve)).rev() {
        let (first, last) = (limit / k as u64 + 1, limit / (k as u64 - 1));
        if k.ilog2() - k.trailing_zeros() <= plan.stages {
            runs.push((first, Vec::new()));
        }
        let (_, blocks) = runs.last_mut().expect("a power of two starts a stage");
        blocks.extend(Block::counted(first, last, counts[k - 1] - counts[k]));
    }
    Ok(runs)
}
