//! Replays a search tree. A branch either places a modulus on a class, or bans it from all the classes that are
//! symmetric to that one. A leaf gives weights under which the moduli left supply less than the points need.

use rustc_hash::FxHashMap;

use super::boxes::{self, Digit, Region};
use super::certificate::{Mode, Tree};
use super::{Checked, Flaw, keep_going, require};
use crate::control::Control;

pub(crate) const MAX_DIVISORS: u64 = 128;
pub(crate) const MAX_BOXES: usize = 4096;
/// The most classes placed on one path.
pub(crate) const MAX_DEPTH: usize = 1000;
/// The points times their need are below this, and weights below `MAX_WEIGHT`, so a score fits 64 bits.
pub(crate) const MAX_NEED: u64 = 1 << 40;
const MAX_WEIGHT: u64 = 1 << 24;

/// Each class of a modulus fixes the digits in `mask`, and lowers the need of its points by `mass`.
struct Modulus {
    mask: u64,
    mass: u64,
}

#[derive(Clone)]
struct State {
    boxes: Vec<Region>,
    copies: Vec<u64>,
}

struct Rules {
    digits: Vec<Digit>,
    /// The divisors of b in increasing order; then, for a capacity, each again as a supply that is never placed.
    moduli: Vec<Modulus>,
    divisors: usize,
}

pub(crate) fn check(tree: &Tree, control: &Control) -> Checked {
    let (rules, root) = set_up(tree)?;
    let (mut steps, mut stack, mut classes) = (tree.steps.as_slice(), vec![root], FxHashMap::default());
    // Honest proofs handle a few boxes for each byte, so this keeps the time linear in the size.
    let mut work = 10_000_000 + 100 * steps.len() as u64;
    for step in 0u64.. {
        let Some(mut state) = stack.pop() else { break };
        if step % 256 == 0 {
            keep_going(control)?;
        }
        let within = stack.len() <= MAX_DEPTH && state.boxes.len() <= MAX_BOXES && work > MAX_BOXES as u64;
        require(within && !state.boxes.is_empty(), "a branch ends in a cover, or is past a limit on depth or work")?;
        work -= state.boxes.len() as u64;

        let folds = read(&mut steps, 1 << rules.digits.len())?;
        for (_, &digit) in rules.digits.iter().enumerate().rev().filter(|(index, _)| folds >> index & 1 == 1) {
            boxes::fold(&mut state.boxes, digit);
        }
        match read(&mut steps, rules.divisors as u64)? as usize {
            0 => rules.leaf(&state, &mut steps, &mut classes)?,
            modulus => {
                let chosen = read(&mut steps, state.boxes.len() as u64)? as usize;
                stack.extend(rules.branch(state, modulus, chosen)?);
            }
        }
    }
    require(steps.is_empty(), "the tree has steps after its last leaf")
}

/// Reads a number below `limit`.
fn read(steps: &mut &[u8], limit: u64) -> Checked<u64> {
    let (value, rest) = postcard::take_from_bytes(steps).map_err(|_| Flaw::Rejected("the tree ends early".into()))?;
    *steps = rest;
    require(value < limit, "a number in the tree is out of range")?;
    Ok(value)
}

fn set_up(Tree { b, copies, least, spare, mode, .. }: &Tree) -> Checked<(Rules, State)> {
    let (above, below) = if let Mode::Capacity { above, below } = *mode { (above, below) } else { (1, 1) };
    let total = b.to_u64().and_then(|b| b.checked_mul(above.into()));
    let small = total.is_some_and(|total| total < MAX_NEED) && b.tau() <= MAX_DIVISORS && *spare < MAX_NEED;
    require(small && *copies < 1 << 20 && above > 0 && below > 0, "the problem is past the limits of a tree")?;
    require(*least >= 2 && *copies > 0, "the problem is malformed")?;
    require(b.pairs().iter().all(|pair| *copies < pair.0), "a prime modulus covers by itself")?;

    // The copies of each prime modulus lie on its first residues, and the root is the one box that they leave.
    let mut root = Region { start: 0, extra: 0, need: above.into(), banned: 0 };
    let (mut digits, mut shift) = (Vec::new(), 0);
    let mut table = vec![(1, 0, u64::from(above))];
    for (index, &(prime, exponent)) in b.pairs().iter().enumerate() {
        let counted = *mode == Mode::Counted && index + 1 == b.pairs().len();
        let (bits, shorter, mut earlier) = ((prime - 1).ilog2() + 1, table.len(), 0);
        for depth in 1..=exponent {
            let taken = if depth == 1 && prime >= *least { *copies } else { 0 };
            if counted {
                root.need *= prime - taken;
            } else {
                require(shift + bits < 64, "the problem is past the limits of a tree")?;
                let own = ((1 << bits) - 1) << shift;
                digits.push(Digit { shift, own, earlier });
                (root.start, root.extra) = (root.start | taken << shift, root.extra | (prime - 1 - taken) << shift);
                (shift, earlier) = (shift + bits, earlier | own);
            }
            for row in 0..shorter {
                let (divisor, mask, mass) = table[row];
                let mass = if counted { prime.pow(exponent - depth) } else { mass };
                table.push((divisor * prime.pow(depth), mask | earlier, mass));
            }
        }
        if counted {
            table[..shorter].iter_mut().for_each(|row| row.2 = prime.pow(exponent));
        }
    }
    table.sort_unstable();

    let free = |divisor: u64| if divisor >= *least && b.exponent(divisor) == 0 { *copies } else { 0 };
    let mut copies_left: Vec<u64> = table.iter().map(|row| free(row.0)).collect();
    copies_left[table.len() - 1] += spare;
    let mut moduli: Vec<_> = table.iter().map(|&(_, mask, mass)| Modulus { mask, mass }).collect();
    if matches!(mode, Mode::Capacity { .. }) {
        moduli.extend(table.iter().map(|&(_, mask, _)| Modulus { mask, mass: 0 }));
        copies_left.resize(moduli.len(), copies * u64::from(below));
    }
    Ok((Rules { digits, moduli, divisors: table.len() }, State { boxes: vec![root], copies: copies_left }))
}

/// A set of symmetric classes: how many they are, the score of all together, and the largest need among their points.
type Orbit = (u64, u64, u64);

impl Rules {
    /// The state with the modulus banned from the orbit of box `chosen`, then that with it placed on the first class.
    fn branch(&self, mut placed: State, modulus: usize, chosen: usize) -> Checked<[State; 2]> {
        let (Modulus { mask, mass }, bit) = (&self.moduli[modulus], 1 << modulus);
        require(placed.copies[modulus] > 0 && placed.boxes[chosen].banned & bit == 0, "a branch is not allowed")?;
        let start = placed.boxes[chosen].start;
        let inside = |region: &&mut Region| (region.start ^ start) & mask == 0;

        let mut banned = placed.clone();
        banned.boxes.iter_mut().filter(inside).for_each(|region| region.banned |= bit);

        boxes::isolate(&mut placed.boxes, &self.digits, *mask, chosen);
        placed.boxes.iter_mut().filter(inside).for_each(|region| region.need = region.need.saturating_sub(*mass));
        placed.boxes.retain(|region| region.need > 0);
        placed.copies[modulus] -= 1;
        if placed.copies[modulus] == 0 {
            placed.boxes.iter_mut().for_each(|region| region.banned |= bit);
        }
        Ok([banned, placed])
    }

    fn leaf(&self, state: &State, steps: &mut &[u8], classes: &mut FxHashMap<u64, Orbit>) -> Checked {
        let (mut weighted, mut demand) = (Vec::with_capacity(state.boxes.len()), 0);
        for region in &state.boxes {
            let weight = read(steps, MAX_WEIGHT)? * region.count(&self.digits, u64::MAX);
            demand += u128::from(weight * region.need);
            weighted.extend((weight > 0).then_some((region, weight)));
        }
        let (mut supply, mut offers) = (0, Vec::new());
        for (index, (modulus, &copies)) in
            self.moduli.iter().zip(&state.copies).enumerate().filter(|pair| *pair.1.1 > 0)
        {
            let fluid = index >= self.divisors;
            for (region, weight) in weighted.iter().filter(|pair| fluid || pair.0.banned >> index & 1 == 0) {
                let new = || (region.count(&self.digits, modulus.mask), 0, 0);
                let orbit = classes.entry(region.start & modulus.mask).or_insert_with(new);
                orbit.1 += weight * if fluid { 1 } else { region.need.min(modulus.mass) };
                orbit.2 = orbit.2.max(region.need);
            }
            // A class is of no more use once it has met its largest need.
            let room = |count: u64, need: u64| if fluid { copies } else { count * need.div_ceil(modulus.mass) };
            offers.extend(classes.drain().map(|(_, (count, score, need))| (score / count, room(count, need))));
            offers.sort_unstable();
            let mut left = copies;
            for (score, room) in offers.drain(..).rev() {
                supply += u128::from(score) * u128::from(left.min(room));
                left -= left.min(room);
            }
        }
        require(supply < demand, "the weights at a leaf do not rule out a cover")
    }
}
