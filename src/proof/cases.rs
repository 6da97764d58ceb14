//! Retells the first nodes of a tree for a reader. It follows the steps as `tree` does, and no result rests on it.

use super::Result;
use super::boxes::{Folder, Region};
use super::leaf::Scales;
use super::replay::{LONGEST_NODE, unreadable};
use super::rules::Rules;
use super::tree::{State, branch, read};
use crate::format::proof::Tree;

/// One node of a tree.
pub(crate) struct Case {
    /// The place of the node that it came from.
    pub parent: Option<usize>,
    /// At least this many residues are uncovered by the classes placed so far.
    pub uncovered: u64,
    pub outcome: Outcome,
}

/// What becomes of a case. A modulus is named by its place among the divisors of b.
pub(crate) enum Outcome {
    /// The modulus goes on one of `alike` symmetric classes, or on none of them.
    Split { modulus: usize, alike: u64 },
    /// The modulus has a copy left, and is banned from every class.
    Banned { modulus: usize },
    /// The supplies add up to less than the demand.
    Short { supplies: Vec<Supply>, demand: u128 },
}

/// The most weight that the copies left of one modulus can cover.
pub(crate) struct Supply {
    pub modulus: usize,
    pub copies: u64,
    pub weight: u128,
}

/// The first `most` nodes of a checked tree, in preorder, and whether they are all.
pub(crate) fn first_cases(tree: &Tree, most: usize) -> Result<(Vec<Case>, bool)> {
    let (rules, top) = State::top(tree)?;
    let mut stack = vec![(None, top)];
    let bytes = tree
        .steps
        .head(most as u64 * LONGEST_NODE as u64)
        .map_err(unreadable)?;
    let mut steps = bytes.as_slice();
    let mut cases = Vec::new();
    while cases.len() < most
        && let Some((parent, state)) = stack.pop()
    {
        let residues = |region: &Region| {
            region.count(&rules.digits, u64::MAX) * u64::from(region.fibre.need())
        };
        let uncovered = state.boxes.iter().map(residues).sum();
        let (outcome, children) = follow(&rules, state, &mut steps)?;
        let place = Some(cases.len());
        stack.extend(children.into_iter().map(|child| (place, child)));
        cases.push(Case {
            parent,
            uncovered,
            outcome,
        });
    }
    Ok((cases, stack.is_empty()))
}

/// Reads one node, and gives what it does and its children.
fn follow(rules: &Rules, mut state: State, steps: &mut &[u8]) -> Result<(Outcome, Vec<State>)> {
    if let Some(modulus) = state.closed_by() {
        return Ok((Outcome::Banned { modulus }, Vec::new()));
    }
    state.fold(rules, &mut Folder::default(), steps)?;
    let modulus = read(steps, rules.moduli.len() as u64)? as usize;
    if modulus > 0 {
        let chosen = read(steps, state.boxes.len() as u64)? as usize;
        let alike = state.boxes[chosen].count(&rules.digits, rules.moduli[modulus].mask);
        let children = branch(rules, state, State::default(), modulus, chosen)?;
        return Ok((Outcome::Split { modulus, alike }, children.into()));
    }

    let mut scales = Scales::default();
    let demand = scales.weigh(rules, &state, steps)?.demand;
    scales.supplies.sort_unstable();
    let supply = |&(modulus, weight): &(usize, u128)| Supply {
        modulus,
        copies: state.copies[modulus],
        weight,
    };
    let supplies = scales.supplies.iter().map(supply).collect();
    Ok((Outcome::Short { supplies, demand }, Vec::new()))
}
