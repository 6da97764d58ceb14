//! Searches one shard's share of the tree of an instance.
//!
//! The policy: count as many primes as a fixed sample finds cheapest, so that all shards agree. If that lets a false
//! solution through, start again with one fewer. The merge then asks the other shards to do the same.

use super::unless_stopped;
use crate::control::Control;
use crate::density::ledger::Shard;
use crate::error::{Error, Result};
use crate::format::shard::Segments;
use crate::instance::Instance;
use crate::proof::fact::{self, Fact};
use crate::search::tree::best_count;
use crate::search::tree::share::{Halt, Share};
use crate::tuning::engine::{CHECKPOINT_SECONDS, LONGEST_TURN};
use crate::tuning::shard::{CHECKPOINT_BYTES_PER_SECOND, CHECKPOINT_SPACING, SAMPLE};

/// The part of a search that is asked for.
#[derive(Clone, Copy)]
pub(crate) struct Part {
    pub shard: Shard,
    /// The most primes to count.
    pub counted: Option<usize>,
}

pub(crate) enum Ending {
    Covered(Fact),
    /// The share is done, or the job was stopped.
    Open {
        nodes: u64,
        is_done: bool,
    },
}

/// Hears of a share as it grows.
pub(crate) trait Listener {
    /// Called often.
    fn progress(&self, share: &Share);
    /// Called from time to time, and at the end.
    fn keep(&self, share: &Share, segments: Segments);
}

pub(crate) fn search(
    instance: &Instance,
    part: Part,
    saved: Option<&Segments>,
    listener: &dyn Listener,
    control: &Control,
) -> Result<Ending> {
    let stopped = Ending::Open {
        nodes: 0,
        is_done: false,
    };
    let before = saved.map(|saved| saved.cut.counted);
    let asked = [before, part.counted].into_iter().flatten().min();
    let most = asked.or_else(|| best_count(instance, SAMPLE, control));
    let place = (part.shard.index as usize, part.shard.count as usize);
    for counted in most.into_iter().flat_map(|most| (0..=most).rev()) {
        let searched = Share::new(instance, counted, place, control).and_then(|mut share| {
            if let Some(saved) = saved {
                share.resume(saved);
            }
            work(&mut share, listener, control)
        });
        match searched {
            Ok(ending) => return Ok(ending),
            Err(Halt::Stopped) => return Ok(stopped),
            Err(Halt::Covered(cover)) => {
                let fact = unless_stopped(fact::check(&cover, control))?;
                return Ok(fact.map_or(stopped, Ending::Covered));
            }
            Err(Halt::Futile) => {}
        }
    }
    let message = "Shards split a search tree, and this problem is past the limits of one.";
    Err(Error::limit(message).in_field("shard"))
}

fn work(share: &mut Share, listener: &dyn Listener, control: &Control) -> Result<Ending, Halt> {
    let turn = LONGEST_TURN.times(rayon::current_num_threads() as u64);
    let mut due = control.elapsed() + CHECKPOINT_SECONDS;
    while !share.is_done() && !control.stopped() {
        share.advance(turn, control)?;
        listener.progress(share);
        control.hold(share.bytes());
        if control.elapsed() >= due && !share.is_done() {
            let segments = share.save();
            let writing = segments.steps.len() as f64 / CHECKPOINT_BYTES_PER_SECOND;
            listener.keep(share, segments);
            let now = control.elapsed();
            due = now + CHECKPOINT_SECONDS + writing.max(CHECKPOINT_SPACING * now);
        }
    }
    listener.keep(share, share.save());
    Ok(Ending::Open {
        nodes: share.nodes(),
        is_done: share.is_done(),
    })
}
