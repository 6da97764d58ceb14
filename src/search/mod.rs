//! The techniques that look for a proof about one instance. Nothing here is trusted: the engine checks all they find.
//!
//! To add a technique, write one file that implements [`Search`], and give it a line in [`TECHNIQUES`]. Every task then
//! uses it, checkpoints keep it, and `--stats` shows it.

mod digits;
mod greedy;
pub(crate) mod local;
pub(crate) mod profile;
pub(crate) mod stem;
pub(crate) mod tree;

#[cfg(test)]
pub(crate) mod tests;

use crate::blob::Blob;
use crate::control::Control;
use crate::effort::Effort;
use crate::format::proof::{Cover, Proof};
use crate::instance::{Class, Instance};
use crate::proof::fact::Fact;

/// In the order of their first turns.
pub(crate) const TECHNIQUES: [Technique; 4] = [
    Technique::new("profile", Aim::Refute, 1.0, profile::start),
    Technique::new("greedy", Aim::Cover, 1.0, greedy::start),
    Technique::new("local", Aim::Cover, 3.0, local::start),
    Technique::new("tree", Aim::Refute, 1.0, tree::start),
];

/// Starts a search, or takes it up from what [`Search::save`] gave. Bytes that make no sense are passed over.
/// `None` if the technique does not apply to the instance.
type Start = fn(&Instance, saved: &Blob) -> Option<Box<dyn Search>>;

pub(crate) struct Technique {
    /// Checkpoints store it.
    pub name: &'static str,
    pub aim: Aim,
    /// Techniques with one aim share its effort in these proportions.
    pub weight: f64,
    pub start: Start,
}

impl Technique {
    const fn new(name: &'static str, aim: Aim, weight: f64, start: Start) -> Self {
        Self {
            name,
            aim,
            weight,
            start,
        }
    }
}

/// What a technique looks for. It may still find the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Aim {
    Cover,
    Refute,
}

/// One technique at work on one instance.
pub(crate) trait Search: Send {
    /// Works until the turn is over. A search that spends nothing is not asked again until there is a new budget.
    fn advance(&mut self, turn: &mut Turn) -> Outcome;

    /// About how much memory it holds.
    fn bytes(&self) -> usize {
        0
    }

    /// What it needs to go on later, beyond the effort that it has spent.
    fn save(&self) -> Blob {
        Blob::default()
    }

    /// The nodes of its tree so far, if it has one.
    fn nodes(&self) -> u64 {
        0
    }

    /// A guess at the effort that it still needs, if it has made one.
    fn forecast(&self) -> Option<Effort> {
        None
    }
}

pub(crate) enum Outcome {
    Found(Proof),
    Paused,
    /// No more effort can bring an answer.
    Exhausted,
}

/// What a task can tell the techniques about an instance.
#[derive(Clone, Default)]
pub(crate) struct Advice {
    /// The divisors of b have had their own search for a cover.
    pub divisors_tried: bool,
    /// A refutation that would cost more than this is not wanted yet.
    pub worth: Option<Effort>,
}

/// A stretch of work for one search.
pub(crate) struct Turn<'a> {
    /// What this search has spent in all. It adds what it spends.
    pub spent: Effort,
    /// The turn is over once `spent` reaches this.
    pub until: Effort,
    /// All that the task now allows for this aim on this instance.
    pub budget: Effort,
    /// How many threads have nothing else to do.
    pub threads: usize,
    pub advice: &'a Advice,
    /// Known covers with as many copies.
    pub covers: &'a [Fact],
    pub control: &'a Control,
}

impl Turn<'_> {
    pub(crate) fn left(&self) -> Effort {
        self.until - self.spent
    }

    pub(crate) fn is_over(&self) -> bool {
        self.spent >= self.until || self.control.stopped()
    }
}

/// The proof for classes that miss `missed` residues. One that misses none is put on the least b that holds its moduli.
fn found_cover(instance: &Instance, classes: Vec<Class>, missed: u64) -> Outcome {
    let mut instance = Instance {
        spare: missed,
        ..instance.clone()
    };
    if missed == 0 {
        let is_used = |power: Option<u64>| {
            power.is_some_and(|power| classes.iter().any(|class| class.modulus % power == 0))
        };
        let used = |&(prime, exponent): &(u64, u32)| {
            let depths = (1..=exponent).take_while(|&depth| is_used(prime.checked_pow(depth)));
            (prime, depths.count() as u32)
        };
        instance.b = instance.b.pairs().iter().map(used).collect();
    }
    Outcome::Found(Proof::Cover(Cover { instance, classes }))
}
