//! Alternates walks with shifts of search, and writes and reads what the bounds rest on.

use serde::{Deserialize, Serialize};

use super::facts::Facts;
use super::hunt::Hunt;
use super::profile::Profiles;
use super::refute::Refuting;
use super::walk::{Ground, Tally};
use crate::control::Control;
use crate::covering::instance::Instance;
use crate::envelope::Format;
use crate::error::{Error, Result};
use crate::proof::file::{self, Subject};
use crate::proof::{Checked, Flaw, require};
use crate::rounding::Bounds;

const CHECKPOINT: Format = Format { name: "capacity checkpoint", version: 1 };
/// One checkpoint serves every width and time.
const RUN: &str = "density covering --method capacity";

const FIRST_DEPTH: u32 = 30;
const MAX_DEPTH: u32 = 46;
/// No level of either search is worth reaching past this, where a millionth of the gap has had years.
const MAX_LEVEL: u32 = 60;
/// The walk goes deeper while the tails hold more than this share of the width.
const TAIL_SHARE: f64 = 0.002;
/// A shift lasts this many times as long as a walk, and the walk deepens once the searches have had this many shifts.
const SEARCH_PER_WALK: f64 = 6.0;
const SHIFTS_PER_DEPTH: f64 = 6.0;
const LEAST_SHIFT: f64 = 0.02;

/// One stretch of search between two walks.
pub(super) struct Shift<'a> {
    /// Stops the job.
    pub control: &'a Control,
    end: Control,
    /// Hears often what is being done, and to which instance.
    pub tick: &'a (dyn Fn(&str, &Instance) + Sync),
}

impl Shift<'_> {
    /// Whether to start nothing new. A search that is under way may go on.
    pub(super) fn is_over(&self) -> bool {
        self.end.stopped()
    }
}

/// Seconds spent, by which the work is shared out.
#[derive(Default)]
struct Times {
    last_walk: f64,
    hunting: f64,
    refuting: f64,
}

/// The body of a certificate. The order of fields is the stored format.
#[derive(Serialize, Deserialize)]
struct Grounds<'a> {
    depth: u32,
    #[serde(with = "serde_bytes")]
    proofs: &'a [u8],
}

/// The state in a checkpoint. The order of fields is the stored format.
#[derive(Serialize, Deserialize)]
struct Saved {
    depth: u32,
    /// Of the look for covers, and of the refutations.
    levels: [u32; 2],
    #[serde(with = "serde_bytes")]
    proofs: Vec<u8>,
}

/// A run. `tally` is always the walk of `facts` to `depth`, so a certificate proves exactly its bounds.
pub(crate) struct Narrowing {
    ground: Ground,
    facts: Facts,
    depth: u32,
    tally: Tally,
    hunt: Hunt,
    refuting: Refuting,
    times: Times,
}

impl Narrowing {
    /// The bounds that need no search.
    pub(crate) fn new() -> Self {
        let (ground, facts, tally) = (Ground::new(), Facts::default(), Tally::default());
        let (hunt, refuting) = (Hunt::default(), Refuting::default());
        let mut run = Self { ground, facts, depth: FIRST_DEPTH, tally, hunt, refuting, times: Times::default() };
        run.walk();
        run
    }

    /// Takes up a checkpoint, and checks each proof in it again. False if that was stopped; the bounds then use some.
    pub(crate) fn resume(&mut self, checkpoint: &[u8], control: &Control, watch: &dyn Fn(f64)) -> Result<bool> {
        let Saved { depth, levels, proofs } = CHECKPOINT.resume(RUN, checkpoint)?;
        if depth > MAX_DEPTH || levels.iter().any(|&level| level > MAX_LEVEL) {
            return Err(CHECKPOINT.damaged().in_field("checkpoint"));
        }
        let replay = self.facts.replay(&proofs, control, watch);
        if let Err(Flaw::Rejected(why)) = replay {
            return Err(Error::input(format!("The checkpoint is refused: {why}.")).in_field("checkpoint"));
        }
        // The efforts of single searches are not stored, so each level is climbed to again from a little below.
        [self.hunt.level, self.refuting.level] = levels.map(|level| level.saturating_sub(2));
        self.walk_within(depth, control);
        Ok(replay.is_ok())
    }

    /// Does one shift of search, and says whether more could help.
    pub(crate) fn advance(&mut self, control: &Control, tick: &(dyn Fn(&str, &Instance) + Sync)) -> Result<bool> {
        let (start, length) = (control.elapsed(), SEARCH_PER_WALK * self.times.last_walk);
        let shift = Shift { control, end: control.within(length.max(LEAST_SHIFT)), tick };
        let (can_hunt, can_refute) = (self.hunt.level < MAX_LEVEL, self.refuting.level < MAX_LEVEL);
        let (facts, undecided, times) = (&mut self.facts, &self.tally.undecided, &mut self.times);
        let (news, time) = if can_hunt && (times.hunting <= times.refuting || !can_refute) {
            (self.hunt.work(facts, undecided, &shift)?, &mut times.hunting)
        } else {
            (can_refute && self.refuting.work(facts, undecided, &shift)?, &mut times.refuting)
        };
        *time += control.elapsed() - start;
        let deeper = self.depth < MAX_DEPTH
            && self.tally.tails > TAIL_SHARE * self.tally.bounds.width()
            && times.hunting + times.refuting >= SHIFTS_PER_DEPTH * length;
        if news || deeper {
            self.walk_within(self.depth + u32::from(deeper), control);
        }
        Ok((can_hunt || can_refute) && self.facts.room() > 0)
    }

    /// Walks to a new depth, or to the old one if that is stopped.
    fn walk_within(&mut self, depth: u32, control: &Control) {
        let start = control.elapsed();
        match self.ground.walk::<Profiles>(&self.facts, depth, control) {
            Some(tally) => (self.tally, self.depth, self.times.last_walk) = (tally, depth, control.elapsed() - start),
            None => self.walk(),
        }
    }

    fn walk(&mut self) {
        let tally = self.ground.walk::<Profiles>(&self.facts, self.depth, &Control::unlimited());
        self.tally = tally.expect("nothing stops it");
    }

    pub(crate) fn tally(&self) -> &Tally {
        &self.tally
    }

    pub(crate) fn depth(&self) -> u32 {
        self.depth
    }

    /// How many covers and how many refutations the bounds rest on.
    pub(crate) fn counts(&self) -> (usize, usize) {
        (self.facts.covers.len(), self.facts.refutations.len())
    }

    pub(crate) fn checkpoint(&self) -> Vec<u8> {
        let levels = [self.hunt.level, self.refuting.level];
        CHECKPOINT.seal(RUN, &Saved { depth: self.depth, levels, proofs: self.facts.store() })
    }

    pub(crate) fn certificate(&self) -> Vec<u8> {
        file::seal(Subject::CoveringDensity, &Grounds { depth: self.depth, proofs: &self.facts.store() })
    }
}

/// The bounds that the body of a certificate proves. `watch` hears the share of its proofs that is checked.
pub(crate) fn audit(body: &[u8], control: &Control, watch: &dyn Fn(f64)) -> Checked<Bounds> {
    let Grounds { depth, proofs } = file::decode(body)?;
    require(depth <= MAX_DEPTH, &format!("its walk is deeper than the limit of {MAX_DEPTH}"))?;
    let mut facts = Facts::default();
    facts.replay(proofs, control, watch)?;
    Ok(Ground::new().walk::<Profiles>(&facts, depth, control).ok_or(Flaw::Stopped)?.bounds)
}
