//! Follows the steps of a search tree, by the rules under "Steps" in `docs/trees.md`.
//!
//! A branch either places a modulus on a class, or bans it from all the classes that are symmetric to that one. A leaf
//! gives weights under which the moduli left supply less than the points demand.
//!
//! Invariant: if the top state has a completion, so has some state on the stack, or one that was taken from it and is
//! not yet refuted. "Why a tree is sound" proves it.

use super::boxes::{self, Folder, Region};
use super::rules::{self, Modulus, Rules};
use super::{Flaw, Result, poll, require};
use crate::control::Control;
use crate::format::proof::Tree;

pub(crate) const MAX_BOXES: usize = 2048;
/// The most classes placed on one path.
pub(crate) const MAX_DEPTH: usize = 1000;

#[derive(Clone, Default)]
pub(super) struct State {
    pub boxes: Vec<Region>,
    /// The copies left of each modulus.
    pub copies: Vec<u64>,
}

impl State {
    /// The rules of a tree, and its top state.
    pub fn top(tree: &Tree) -> Result<(Rules, Self)> {
        let (rules, root, copies) = rules::set_up(tree)?;
        let boxes = vec![root];
        Ok((rules, Self { boxes, copies }))
    }

    /// A modulus that has a copy left and is banned in every box. It closes the node: the copy could as well lie on a
    /// class that it was banned from, and that case is refuted.
    pub fn closed_by(&self) -> Option<usize> {
        let is_banned = |modulus| self.boxes.iter().all(|region| region.bans(modulus));
        (0..self.copies.len()).find(|&modulus| self.copies[modulus] > 0 && is_banned(modulus))
    }

    /// Reads which digits to fold, and folds them, last first.
    pub fn fold(&mut self, rules: &Rules, folder: &mut Folder, steps: &mut &[u8]) -> Result {
        let folds = read(steps, 1 << rules.digits.len())?;
        for (index, &digit) in rules.digits.iter().enumerate().rev() {
            if folds >> index & 1 == 1 {
                folder.fold(&mut self.boxes, digit);
            }
        }
        Ok(())
    }
}

/// Goes through the nodes of a tree in order, and leaves the weighing of leaves to its caller.
pub(super) struct Walk<'a> {
    pub rules: &'a Rules,
    control: &'a Control,
    /// The nodes that are still to be refuted, the next one last.
    pub stack: Vec<State>,
    /// States that are done with, whose memory serves again.
    pub spare: Vec<State>,
    /// How many more boxes may be handled.
    pub work: u64,
    folder: Folder,
    nodes: usize,
}

impl<'a> Walk<'a> {
    /// With nothing on its stack, and no limit on work.
    pub fn new(rules: &'a Rules, control: &'a Control) -> Self {
        Self {
            rules,
            control,
            stack: Vec::new(),
            spare: Vec::new(),
            work: u64::MAX,
            folder: Folder::default(),
            nodes: 0,
        }
    }

    /// Takes the next node that is not closed, if there is one.
    pub fn take(&mut self) -> Result<Option<State>> {
        while let Some(state) = self.stack.pop() {
            poll(self.nodes, 256, self.control)?;
            self.nodes = self.nodes.wrapping_add(1);
            require(!state.boxes.is_empty(), "a branch ends in a cover")?;
            let is_small = self.stack.len() <= MAX_DEPTH && state.boxes.len() <= MAX_BOXES;
            require(
                is_small && self.work > MAX_BOXES as u64,
                "the tree is past a limit on depth, boxes or work",
            )?;
            self.work -= state.boxes.len() as u64;
            if state.closed_by().is_none() {
                return Ok(Some(state));
            }
            self.spare.push(state);
        }
        Ok(None)
    }

    /// Reads a node that was taken. A split puts its children on the stack. A leaf is given back, with its weights
    /// still to be read.
    pub fn follow(&mut self, mut state: State, steps: &mut &[u8]) -> Result<Option<State>> {
        state.fold(self.rules, &mut self.folder, steps)?;
        let modulus = read(steps, self.rules.moduli.len() as u64)? as usize;
        if modulus == 0 {
            return Ok(Some(state));
        }
        let chosen = read(steps, state.boxes.len() as u64)? as usize;
        let spare = self.spare.pop().unwrap_or_default();
        let children = branch(self.rules, state, spare, modulus, chosen)?;
        self.stack.extend(children);
        Ok(None)
    }
}

/// Reads a number below `limit`.
pub(super) fn read(steps: &mut &[u8], limit: u64) -> Result<u64> {
    let Ok((value, rest)) = postcard::take_from_bytes(steps) else {
        return Err(Flaw::Rejected("the tree ends early".into()));
    };
    *steps = rest;
    require(value < limit, "a number in the tree is out of range")?;
    Ok(value)
}

/// The state with the modulus banned from the orbit of box `chosen`, then that with it placed on the first class.
/// `spare` only lends its memory.
pub(super) fn branch(
    rules: &Rules,
    state: State,
    spare: State,
    modulus: usize,
    chosen: usize,
) -> Result<[State; 2]> {
    let is_allowed = state.copies[modulus] > 0 && !state.boxes[chosen].bans(modulus);
    require(is_allowed, "a branch is not allowed")?;
    let Modulus { mask, part } = rules.moduli[modulus];
    let start = state.boxes[chosen].start;
    let is_inside = |region: &Region| (region.start ^ start) & mask == 0;

    let mut banned = spare;
    banned.boxes.clone_from(&state.boxes);
    banned.copies.clone_from(&state.copies);
    for region in &mut banned.boxes {
        if is_inside(region) {
            region.ban(modulus);
        }
    }

    let mut placed = state;
    boxes::isolate(&mut placed.boxes, &rules.digits, mask, chosen);
    placed.boxes.retain_mut(|region| {
        if is_inside(region) {
            match region.fibre.hit(part) {
                Some(fibre) => region.fibre = fibre,
                None => return false,
            }
        }
        true
    });
    placed.copies[modulus] -= 1;
    if placed.copies[modulus] == 0 {
        for region in &mut placed.boxes {
            region.ban(modulus);
        }
    }
    Ok([banned, placed])
}
