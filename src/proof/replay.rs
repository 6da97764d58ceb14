//! Replays a tree, as a stream: only a path of it, and a few leaves for each thread, are in memory at a time.
//!
//! Only a walk from the top can tell where each node starts. But most of the time goes to the leaves, and each is
//! weighed by itself. So the threads take turns at the walk, and each weighs the leaves that it has come to.

use std::ops::Range;

use super::leaf::{Scales, take_weights};
use super::relay::{self, Dealer};
use super::rules::Rules;
use super::tree::{State, Walk};
use super::{Flaw, Result, require};
use crate::blob::Reader;
use crate::control::{self, Control, Done};
use crate::format::proof::Tree;

/// A hand is full at this many leaves, or this many boxes in them. Either is under a millisecond of work.
const LEAVES_IN_A_HAND: usize = 128;
const BOXES_IN_A_HAND: usize = 4096;
/// A tree gets one thread for each this many bytes.
const BYTES_PER_THREAD: u64 = 4096;
/// No node takes more bytes. One that did would be rejected, as if the tree ended there.
pub(super) const LONGEST_NODE: usize = 1 << 16;

pub(crate) type Watch<'a> = &'a (dyn Fn(Done) + Sync);

#[cfg(test)]
pub(crate) fn check(tree: &Tree, control: &Control) -> Result {
    check_watched(tree, control, &|_| {})
}

pub(super) fn check_watched(tree: &Tree, control: &Control, watch: Watch) -> Result {
    // Honest proofs handle a few boxes for each byte, so this keeps the time linear in the size.
    let work = 10_000_000 + 100 * tree.steps.len();
    check_within(tree, work, control, watch)
}

/// `work` is how many boxes may be handled.
pub(super) fn check_within(tree: &Tree, work: u64, control: &Control, watch: Watch) -> Result {
    let (rules, top) = State::top(tree).map_err(|flaw| flaw.at_byte(0))?;
    let mut walk = Walk::new(&rules, control);
    walk.stack.push(top);
    walk.work = work;
    let steps = Reader::new(tree.steps.clone());
    let threads = (steps.left() / BYTES_PER_THREAD).min(rayon::current_num_threads() as u64);
    let mut leaves = Leaves { walk, steps };
    relay::check_all(&mut leaves, threads as usize, Hand::default, |hand| {
        if let Some(leaf) = hand.leaves.first() {
            watch(control::share(leaf.end, tree.steps.len()));
        }
        hand.weigh(&rules)
    })
}

pub(super) fn unreadable(error: std::io::Error) -> Flaw {
    Flaw::Rejected(format!("the file cannot be read ({})", error.kind()))
}

impl Flaw {
    fn at_byte(self, byte: u64) -> Self {
        self.placed(format!("at byte {byte} of the tree"))
    }
}

/// Deals the leaves of a tree.
struct Leaves<'a> {
    walk: Walk<'a>,
    steps: Reader,
}

struct Leaf {
    state: State,
    /// Where its weights lie in the hand's bytes, and where they end in the tree.
    weights: Range<usize>,
    end: u64,
}

#[derive(Default)]
struct Hand {
    leaves: Vec<Leaf>,
    bytes: Vec<u8>,
    scales: Scales,
}

impl Dealer for Leaves<'_> {
    type Hand = Hand;

    fn deal(&mut self, hand: &mut Hand) -> Result<bool> {
        let weighed = hand.leaves.drain(..).map(|leaf| leaf.state);
        self.walk.spare.extend(weighed);
        hand.bytes.clear();
        let is_more = self.gather(hand);
        is_more.map_err(|flaw| flaw.at_byte(self.steps.place()))
    }
}

impl Leaves<'_> {
    /// Walks on until there are leaves enough, and says whether the tree goes on.
    fn gather(&mut self, hand: &mut Hand) -> Result<bool> {
        let mut boxes = 0;
        while hand.leaves.len() < LEAVES_IN_A_HAND && boxes < BOXES_IN_A_HAND {
            let Some(node) = self.walk.take()? else {
                let is_whole = self.steps.left() == 0;
                require(is_whole, "the tree has steps after its last leaf")?;
                return Ok(false);
            };
            boxes += self.read_node(node, hand)?;
        }
        Ok(true)
    }

    /// A leaf goes to the hand. Gives the number of boxes that the hand gains.
    fn read_node(&mut self, node: State, hand: &mut Hand) -> Result<usize> {
        let mut steps = self.steps.peek(LONGEST_NODE).map_err(unreadable)?;
        steps = &steps[..steps.len().min(LONGEST_NODE)];
        let (before, first) = (steps.len(), hand.bytes.len());
        let followed = self.walk.follow(node, &mut steps);
        if let Ok(Some(state)) = &followed {
            hand.bytes
                .extend_from_slice(take_weights(self.walk.rules, state, &mut steps));
        }
        let used = before - steps.len();
        self.steps.skip(used as u64);
        let Some(state) = followed? else {
            return Ok(0);
        };
        let boxes = state.boxes.len();
        hand.leaves.push(Leaf {
            state,
            weights: first..hand.bytes.len(),
            end: self.steps.place(),
        });
        Ok(boxes)
    }
}

impl Hand {
    fn weigh(&mut self, rules: &Rules) -> Result {
        for leaf in &self.leaves {
            let mut weights = &self.bytes[leaf.weights.clone()];
            let checked = self.scales.check(rules, &leaf.state, &mut weights);
            checked.map_err(|flaw| flaw.at_byte(leaf.end - weights.len() as u64))?;
        }
        Ok(())
    }
}
