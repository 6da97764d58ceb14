//! DPLL (Davis, Logemann and Loveland, 1962) over orbits of classes, which writes the tree that `proof::tree` replays.
//!
//! The invariant: the proof so far is a list of finished stretches and open nodes, in preorder. `crew` gives the first
//! open nodes to the threads, each for a slice of effort, and puts what is left of each one's stack back in its place.
//! So the search can pause at any time, needs no recursion, and writes the same proof on any number of threads.

use super::bound::{Bounder, Finding};
use super::crew;
use super::fold::Folder;
use super::rules::Rules;
use super::state::{Choice, State};
use super::unwind;
use crate::blob::{Blob, Tape};
use crate::control::Control;
use crate::effort::Effort;
use crate::format::proof::{Counting, Tree};
use crate::instance::{Class, Instance};
use crate::proof::tree::{MAX_BOXES, MAX_DEPTH};
use crate::tuning::tree::Merit;

/// How a search ended.
pub(crate) enum End {
    /// There is no solution. The tree has not been checked yet.
    Refuted(Tree),
    /// A branch met every need. With counted primes, the classes are those prime to them, and need not extend to a cover.
    Solved(Vec<Class>),
    /// The proof would pass a limit of the checker.
    TooLarge,
}

pub(super) enum Piece {
    Written(Vec<u8>),
    Open(State),
}

pub(crate) struct Dpll {
    pub(super) rules: Rules,
    pub(super) written: Tape,
    /// The rest of the proof, last piece first.
    pub(super) pieces: Vec<Piece>,
    pub(super) nodes: u64,
}

impl Dpll {
    /// Counts this many of the largest primes. `None` if the instance is past the limits of a tree.
    pub(crate) fn new(instance: &Instance, counted: usize) -> Option<Self> {
        Rules::new(instance, counted).map(Self::at_root)
    }

    /// The same search from its start, with grants at its leaves.
    pub(crate) fn with_grants(&self) -> Self {
        let mut rules = self.rules.clone();
        rules.has_grants = true;
        Self::at_root(rules)
    }

    fn at_root(rules: Rules) -> Self {
        Self {
            pieces: vec![Piece::Open(State::root(&rules))],
            rules,
            written: Tape::default(),
            nodes: 0,
        }
    }

    /// The same search with every point in a box of its own, and no folding. Its tree is not a certificate.
    #[cfg(test)]
    pub(crate) fn without_symmetry(mut self) -> Self {
        self.rules.symmetry = false;
        self.pieces = vec![Piece::Open(State::root(&self.rules).scattered(&self.rules))];
        self
    }

    pub(super) fn instance(&self) -> &Instance {
        &self.rules.instance
    }

    pub(crate) fn counting(&self) -> Counting {
        Counting {
            primes: self.rules.counted.len(),
            has_grants: self.rules.has_grants,
        }
    }

    pub(crate) fn nodes(&self) -> u64 {
        self.nodes
    }

    pub(super) fn bytes(&self) -> usize {
        let piece = |piece: &Piece| match piece {
            Piece::Written(bytes) => bytes.len(),
            Piece::Open(state) => state.bytes(),
        };
        self.written.held()
            + self.pieces.iter().map(piece).sum::<usize>()
            + 200 * self.rules.moduli.len()
    }

    /// Searches on all threads for about `effort`. Gives the effort spent, and how the search ended if it did.
    pub(crate) fn advance(&mut self, effort: Effort, control: &Control) -> (Effort, Option<End>) {
        let (spent, end) = crew::explore(self, effort, control);
        if end.is_some() || !self.pieces.is_empty() {
            return (spent, end);
        }
        let steps = std::mem::take(&mut self.written).to_blob();
        (spent, Some(End::Refuted(self.tree(steps))))
    }

    /// Its heading, with these steps.
    pub(super) fn tree(&self, steps: Blob) -> Tree {
        Tree {
            instance: self.instance().clone(),
            counting: self.counting(),
            steps,
        }
    }
}

/// One thread's scratch space.
pub(super) struct Worker<'a> {
    pub rules: &'a Rules,
    merit: &'a Merit,
    folder: Folder,
    bounder: Bounder,
    /// States that are done with, whose memory serves again.
    spare: Vec<State>,
}

impl<'a> Worker<'a> {
    pub fn new(rules: &'a Rules, merit: &'a Merit) -> Self {
        Self {
            rules,
            merit,
            folder: Folder::default(),
            bounder: Bounder::default(),
            spare: Vec::new(),
        }
    }

    /// Writes one node of the proof, and pushes its children, if it has any, the first one last.
    pub fn expand(
        &mut self,
        mut state: State,
        bytes: &mut Vec<u8>,
        stack: &mut Vec<State>,
    ) -> Result<(), End> {
        let rules = self.rules;
        if state.boxes.len() > MAX_BOXES || state.depth >= MAX_DEPTH {
            return Err(End::TooLarge);
        }
        write(
            bytes,
            self.folder.fold(rules, &mut state.boxes, &mut |_| {}),
        );
        match self.bounder.examine(rules, self.merit, &mut state) {
            Finding::Leaf(weights) => {
                write(bytes, 0);
                for &weight in weights {
                    write(bytes, weight);
                }
                self.spare.push(state);
            }
            Finding::Branch { modulus, chosen } => {
                write(bytes, modulus as u64);
                write(bytes, chosen as u64);
                let choice = |place| Choice {
                    modulus: modulus as u8,
                    chosen: chosen as u16,
                    place,
                };
                let mut banned = self.copy(&state);
                banned.apply(rules, choice(false));
                state.apply(rules, choice(true));
                for child in [banned, state] {
                    if child.is_closed() {
                        self.spare.push(child);
                    } else {
                        stack.push(child);
                    }
                }
            }
            Finding::Alive => return Err(End::Solved(unwind::classes(rules, &state.trail))),
        }
        Ok(())
    }

    /// A clone that seldom allocates.
    fn copy(&mut self, state: &State) -> State {
        let Some(mut spare) = self.spare.pop() else {
            return state.clone();
        };
        spare.boxes.clone_from(&state.boxes);
        spare.copies.clone_from(&state.copies);
        spare.trail.clone_from(&state.trail);
        State {
            boxes: spare.boxes,
            copies: spare.copies,
            trail: spare.trail,
            ..*state
        }
    }
}

/// Appends a number, seven bits to a byte.
fn write(bytes: &mut Vec<u8>, mut value: u64) {
    while value >= 0x80 {
        bytes.push(value as u8 | 0x80);
        value >>= 7;
    }
    bytes.push(value as u8);
}
