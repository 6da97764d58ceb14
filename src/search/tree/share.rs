//! One shard's share of a tree.
//!
//! Method: cube and conquer (Heule, Kullmann, Wieringa and Biere, 2011). Every shard grows the same top of the tree,
//! always at the open node with the most supply, until there are subtrees enough. A *segment* is one subtree, with
//! the steps of the top that come just before it. The last has only such steps. Shard I of N takes every N-th.
//!
//! Invariant: the search is at the first segment that has no end yet, and has no pieces only if there is none.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::crew;
use super::dpll::{Dpll, End, Piece, Worker};
use super::saved::SavedDpll;
use super::state::State;
use crate::blob::{self, Blob};
use crate::control::Control;
use crate::effort::Effort;
use crate::format::proof::{Proof, Tree};
use crate::format::shard::{Cut, Segments};
use crate::instance::Instance;
use crate::search::{Outcome, found_cover};
use crate::tuning::shard::{MOST_SUBTREES, NODES_PER_SUBTREE, SUBTREES_PER_SHARD};
use crate::tuning::tree::MERIT;

pub(crate) struct Share {
    search: Dpll,
    cut: Cut,
    /// The pieces of each segment that is not begun, the next one last.
    waiting: Vec<Vec<Piece>>,
    ends: Vec<u64>,
}

/// Why a share cannot be finished.
pub(crate) enum Halt {
    Stopped,
    /// The cover has not been checked yet.
    Covered(Proof),
    /// The tree is past a limit, or has a solution that need not be a cover.
    Futile,
}

/// A node of the top: open, or else with its steps and its children, the first one last.
enum Node {
    Open(State),
    Expanded(Vec<u8>, std::ops::Range<usize>),
}

impl Share {
    /// Share `index` of `count`, counted from 1. The instance has no spare residue.
    pub(crate) fn new(
        instance: &Instance,
        counted: usize,
        (index, count): (usize, usize),
        control: &Control,
    ) -> Result<Self, Halt> {
        let mut search = Dpll::new(instance, counted).ok_or(Halt::Futile)?;
        if search.wants_grants(&mut Effort::default(), control) {
            search = search.with_grants();
        }
        let subtrees = MOST_SUBTREES.min(SUBTREES_PER_SHARD * count);
        let top = grow(&search, counted, subtrees, control)?;
        if index == 1 {
            let is_expanded = |node: &&Node| matches!(node, Node::Expanded(..));
            search.nodes = top.iter().filter(is_expanded).count() as u64;
        }
        let (segments, checksum) = into_segments(top);
        let cut = Cut {
            counted,
            segments: segments.len() as u32,
            checksum,
        };
        let own = segments.into_iter().skip(index - 1).step_by(count);
        let mut waiting: Vec<_> = own.rev().collect();
        search.pieces = waiting.pop().unwrap_or_default();
        Ok(Self {
            search,
            cut,
            waiting,
            ends: Vec::new(),
        })
    }

    /// Goes on from where a share was saved, unless that was cut otherwise or makes no sense.
    pub(crate) fn resume(&mut self, saved: &Segments) {
        let state = blob::decode::<SavedDpll>(&saved.search).filter(|_| saved.cut == self.cut);
        let Some(mut state) = state else { return };
        state.written = saved.steps.clone();
        let is_done = saved.ends.len() > self.waiting.len();
        let search = Dpll::restore(self.search.instance(), self.search.counting(), &state);
        if let Some(search) = search.filter(|search| search.pieces.is_empty() == is_done) {
            self.search = search;
            self.ends = saved.ends.clone();
            self.waiting
                .truncate(self.waiting.len().saturating_sub(self.ends.len()));
        }
    }

    pub(crate) fn save(&self) -> Segments {
        let mut state = self.search.save();
        Segments {
            cut: self.cut,
            ends: self.ends.clone(),
            steps: std::mem::take(&mut state.written),
            search: blob::encode(&state),
        }
    }

    /// Searches on all threads for about `effort`, or to the end of a segment.
    pub(crate) fn advance(&mut self, effort: Effort, control: &Control) -> Result<(), Halt> {
        if let (_, Some(end)) = crew::explore(&mut self.search, effort, control) {
            return Err(halt(end, &self.search, self.cut.counted));
        }
        if self.search.pieces.is_empty() {
            self.ends.push(self.search.written.len());
            self.search.pieces = self.waiting.pop().unwrap_or_default();
        }
        Ok(())
    }

    pub(crate) fn is_done(&self) -> bool {
        self.search.pieces.is_empty()
    }

    /// How many of its segments are finished, and how many it has.
    pub(crate) fn progress(&self) -> (usize, usize) {
        let left = self.waiting.len() + usize::from(!self.is_done());
        (self.ends.len(), self.ends.len() + left)
    }

    pub(crate) fn nodes(&self) -> u64 {
        self.search.nodes()
    }

    pub(crate) fn bytes(&self) -> usize {
        self.search.bytes()
    }

    /// The tree, with no steps.
    pub(crate) fn heading(&self) -> Tree {
        self.search.tree(Blob::default())
    }
}

fn halt(end: End, search: &Dpll, counted: usize) -> Halt {
    if let End::Solved(classes) = end
        && counted == 0
        && let Outcome::Found(cover) = found_cover(search.instance(), classes, 0)
    {
        return Halt::Covered(cover);
    }
    Halt::Futile
}

/// The top of the tree, with the root first.
fn grow(
    search: &Dpll,
    counted: usize,
    subtrees: usize,
    control: &Control,
) -> Result<Vec<Node>, Halt> {
    let mut worker = Worker::new(&search.rules, &MERIT);
    let mut nodes = vec![Node::Open(State::root(&search.rules))];
    // Floats that are not negative are in the order of their bits.
    let mut open = BinaryHeap::from([(0, Reverse(0))]);
    while open.len() < subtrees
        && nodes.len() < NODES_PER_SUBTREE * subtrees
        && let Some((_, Reverse(place))) = open.pop()
    {
        if control.stopped() {
            return Err(Halt::Stopped);
        }
        let Node::Open(state) = take(&mut nodes[place]) else {
            unreachable!("the node is open");
        };
        let (mut bytes, mut children) = (Vec::new(), Vec::new());
        let expanded = worker.expand(state, &mut bytes, &mut children);
        expanded.map_err(|end| halt(end, search, counted))?;
        nodes[place] = Node::Expanded(bytes, nodes.len()..nodes.len() + children.len());
        for child in children {
            open.push((child.supply.to_bits(), Reverse(nodes.len())));
            nodes.push(Node::Open(child));
        }
    }
    Ok(nodes)
}

fn take(node: &mut Node) -> Node {
    std::mem::replace(node, Node::Expanded(Vec::new(), 0..0))
}

/// The pieces of each segment, the first one last, and the checksum of the top.
fn into_segments(mut nodes: Vec<Node>) -> (Vec<Vec<Piece>>, u32) {
    let mut checksum = crc32fast::Hasher::new();
    let (mut segments, mut before, mut stack) = (Vec::new(), Vec::new(), vec![0]);
    while let Some(place) = stack.pop() {
        match take(&mut nodes[place]) {
            Node::Open(state) => {
                let before = Piece::Written(std::mem::take(&mut before));
                segments.push(vec![Piece::Open(state), before]);
            }
            Node::Expanded(bytes, children) => {
                checksum.update(&bytes);
                before.extend(bytes);
                stack.extend(children);
            }
        }
    }
    segments.push(vec![Piece::Written(before)]);
    (segments, checksum.finalize())
}

#[cfg(test)]
mod tests {
    #[cfg(target_arch = "wasm32")]
    use wasm_bindgen_test::wasm_bindgen_test as test;

    use super::*;
    use crate::brute::instance_of;
    use crate::format::shard::interleave;

    #[test]
    fn the_shares_make_up_the_whole_tree_however_often_they_are_resumed() {
        let (instance, control) = (instance_of(864_500), &Control::unlimited());
        let mut whole = Dpll::new(&instance, 2).unwrap();
        let (_, Some(End::Refuted(tree))) = whole.advance(Effort::UNLIMITED, control) else {
            panic!("864500 is not covering");
        };
        let finish = |index, count| {
            let start = || {
                Share::new(&instance, 2, (index, count), control)
                    .ok()
                    .unwrap()
            };
            let (mut share, mut turns) = (start(), 0u32);
            while !share.is_done() {
                assert!(share.advance(Effort::micros(30), control).is_ok());
                turns += 1;
                if turns.is_power_of_two() {
                    let saved = share.save();
                    share = start();
                    share.resume(&saved);
                    assert_eq!(share.save().steps, saved.steps);
                }
            }
            share.save()
        };
        for count in [1, 2] {
            let shares: Vec<_> = (1..=count).map(|index| finish(index, count)).collect();
            assert!(shares[0].cut.segments > 100);
            let steps = interleave(&shares.iter().collect::<Vec<_>>());
            assert!(steps.as_ref() == Some(&tree.steps));
        }
    }
}
