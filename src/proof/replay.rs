//! Replays a tree that is held in memory.
//!
//! Only a walk from the top can tell where each node starts. But most of the time goes to the leaves, and each is
//! weighed by itself. So the threads take turns at the walk, and each weighs the leaves that it has come to.

use super::leaf::{Scales, take_weights};
use super::relay::{self, Dealer};
use super::rules::Rules;
use super::tree::{State, Walk};
use super::{Flaw, Result, require};
use crate::control::Control;
use crate::format::proof::Tree;

/// A hand is full at this many leaves, or this many boxes in them. Either is under a millisecond of work.
const LEAVES_IN_A_HAND: usize = 128;
const BOXES_IN_A_HAND: usize = 4096;
/// A tree gets one thread for each this many bytes.
const BYTES_PER_THREAD: usize = 4096;

pub(crate) fn check(tree: &Tree, control: &Control) -> Result {
    // Honest proofs handle a few boxes for each byte, so this keeps the time linear in the size.
    let work = 10_000_000 + 100 * tree.steps.len() as u64;
    check_within(tree, work, control)
}

/// `work` is how many boxes may be handled.
pub(super) fn check_within(tree: &Tree, work: u64, control: &Control) -> Result {
    let (rules, top) = State::top(tree).map_err(|flaw| flaw.at_byte(0))?;
    let mut walk = Walk::new(&rules, control);
    walk.stack.push(top);
    walk.work = work;
    let mut leaves = Leaves {
        walk,
        steps: &tree.steps,
        length: tree.steps.len(),
    };
    let threads = rayon::current_num_threads().min(leaves.length / BYTES_PER_THREAD);
    relay::check_all(&mut leaves, threads, Hand::default, |hand| {
        hand.weigh(&rules)
    })
}

impl Flaw {
    pub(super) fn at_byte(self, byte: u64) -> Self {
        self.placed(format!("at byte {byte} of the tree"))
    }
}

/// Deals the leaves of a tree.
struct Leaves<'a> {
    walk: Walk<'a>,
    /// What is still to be read, of `length` bytes.
    steps: &'a [u8],
    length: usize,
}

struct Leaf<'a> {
    state: State,
    weights: &'a [u8],
    /// The place in the tree where its weights end.
    end: usize,
}

#[derive(Default)]
struct Hand<'a> {
    leaves: Vec<Leaf<'a>>,
    scales: Scales,
}

impl<'a> Dealer for Leaves<'a> {
    type Hand = Hand<'a>;

    fn deal(&mut self, hand: &mut Hand<'a>) -> Result<bool> {
        let weighed = hand.leaves.drain(..).map(|leaf| leaf.state);
        self.walk.spare.extend(weighed);
        let is_more = self.gather(&mut hand.leaves);
        is_more.map_err(|flaw| flaw.at_byte(self.place() as u64))
    }
}

impl<'a> Leaves<'a> {
    fn place(&self) -> usize {
        self.length - self.steps.len()
    }

    /// Walks on until there are leaves enough, and says whether the tree goes on.
    fn gather(&mut self, leaves: &mut Vec<Leaf<'a>>) -> Result<bool> {
        let mut boxes = 0;
        while leaves.len() < LEAVES_IN_A_HAND && boxes < BOXES_IN_A_HAND {
            let Some(node) = self.walk.take()? else {
                require(
                    self.steps.is_empty(),
                    "the tree has steps after its last leaf",
                )?;
                return Ok(false);
            };
            if let Some(state) = self.walk.follow(node, &mut self.steps)? {
                boxes += state.boxes.len();
                leaves.push(Leaf {
                    weights: take_weights(&state, &mut self.steps),
                    end: self.place(),
                    state,
                });
            }
        }
        Ok(true)
    }
}

impl Hand<'_> {
    fn weigh(&mut self, rules: &Rules) -> Result {
        for leaf in &self.leaves {
            let mut weights = leaf.weights;
            let checked = self.scales.check(rules, &leaf.state, &mut weights);
            checked.map_err(|flaw| flaw.at_byte((leaf.end - weights.len()) as u64))?;
        }
        Ok(())
    }
}
