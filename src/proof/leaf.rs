//! Weighs a leaf of a tree, by the rule under "Leaf" in `docs/trees.md`.
//!
//! A weight is below 2^24, and the needs of all points add up to less than 2^40. So a score fits 64 bits.

use std::ops::Range;

use super::fibre::Part;
use super::rules::Rules;
use super::tree::{State, read};
use super::{Result, require};

const MAX_WEIGHT: u64 = 1 << 24;

#[derive(Debug, PartialEq)]
pub(super) struct Balance {
    pub supply: u128,
    pub demand: u128,
}

/// A box of positive weight.
struct Weighted {
    start: u64,
    /// Its place in the state.
    place: usize,
    /// The weight of all its points together.
    weight: u64,
}

/// The boxes that have the same ranges on the digits that a modulus fixes.
struct Orbit {
    /// A stretch of the weighted boxes.
    boxes: Range<usize>,
    classes: u64,
}

/// What each copy on an orbit scores, and how many copies can be of use there.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Offer {
    score: u64,
    room: u64,
}

/// Scratch space for weighing leaves.
#[derive(Default)]
pub(super) struct Scales {
    weighted: Vec<Weighted>,
    orbits: Vec<Orbit>,
    offers: Vec<Offer>,
}

/// Passes over the weights of a leaf, and gives their bytes, or as many of those as there are.
pub(super) fn take_weights<'a>(state: &State, steps: &mut &'a [u8]) -> &'a [u8] {
    let mut ends = (0..steps.len()).filter(|&place| steps[place] < 0x80);
    let last = ends.nth(state.boxes.len() - 1);
    let (weights, rest) = steps.split_at(last.map_or(steps.len(), |last| last + 1));
    *steps = rest;
    weights
}

impl Scales {
    /// Reads a weight for each box, and requires that they rule out a cover.
    pub fn check(&mut self, rules: &Rules, state: &State, steps: &mut &[u8]) -> Result {
        let Balance { supply, demand } = self.weigh(rules, state, steps)?;
        require(
            supply < demand,
            "the weights at a leaf do not rule out a cover",
        )
    }

    /// Reads a weight for each box.
    pub fn weigh(&mut self, rules: &Rules, state: &State, steps: &mut &[u8]) -> Result<Balance> {
        self.weighted.clear();
        let mut demand = 0;
        for (place, region) in state.boxes.iter().enumerate() {
            let weight = read(steps, MAX_WEIGHT)? * region.count(&rules.digits, u64::MAX);
            demand += u128::from(weight * u64::from(region.fibre.need()));
            if weight > 0 {
                self.weighted.push(Weighted {
                    start: region.start,
                    place,
                    weight,
                });
            }
        }

        let mut supply = 0;
        let mask_of = |modulus: &usize| rules.moduli[*modulus].mask;
        let has_copies = |modulus: &&usize| state.copies[**modulus] > 0;
        for family in rules.by_mask.chunk_by(|a, b| mask_of(a) == mask_of(b)) {
            if family.iter().any(|modulus| has_copies(&modulus)) {
                self.find_orbits(rules, state, mask_of(&family[0]));
            }
            for &modulus in family.iter().filter(has_copies) {
                self.list_offers(rules, state, modulus);
                supply += best_score(&mut self.offers, state.copies[modulus]);
            }
        }
        Ok(Balance { supply, demand })
    }

    /// The orbits of the moduli that fix the digits in `mask`.
    fn find_orbits(&mut self, rules: &Rules, state: &State, mask: u64) {
        let key = |entry: &Weighted| entry.start & mask;
        self.weighted.sort_unstable_by_key(key);
        self.orbits.clear();
        let mut first = 0;
        for boxes in self.weighted.chunk_by(|a, b| key(a) == key(b)) {
            self.orbits.push(Orbit {
                boxes: first..first + boxes.len(),
                classes: state.boxes[boxes[0].place].count(&rules.digits, mask),
            });
            first += boxes.len();
        }
    }

    fn list_offers(&mut self, rules: &Rules, state: &State, modulus: usize) {
        self.offers.clear();
        for orbit in &self.orbits {
            let boxes = &self.weighted[orbit.boxes.clone()];
            if !state.boxes[boxes[0].place].bans(modulus) {
                let part = rules.moduli[modulus].part;
                self.offers.push(offer(state, boxes, orbit.classes, part));
            }
        }
    }
}

fn offer(state: &State, orbit: &[Weighted], classes: u64, part: Part) -> Offer {
    let mut total = 0;
    let mut uses = 0;
    for Weighted { place, weight, .. } in orbit {
        let fibre = &state.boxes[*place].fibre;
        let need = fibre.need();
        let reach = fibre.reach(part);
        total += weight * u64::from(need.min(reach));
        uses = uses.max(need.div_ceil(reach));
    }
    // The classes share the points of each box equally, so the division is exact.
    Offer {
        score: total / classes,
        room: classes * u64::from(uses),
    }
}

/// The most that this many copies can score.
fn best_score(offers: &mut [Offer], mut copies: u64) -> u128 {
    if copies == 1 {
        return offers
            .iter()
            .map(|offer| offer.score)
            .max()
            .unwrap_or(0)
            .into();
    }
    offers.sort_unstable();
    let mut total = 0;
    for offer in offers.iter().rev() {
        let used = copies.min(offer.room);
        total += product(offer.score, used);
        copies -= used;
        if copies == 0 {
            break;
        }
    }
    total
}

/// A wide product is a slow call in wasm, and is seldom needed.
pub(crate) fn product(left: u64, right: u64) -> u128 {
    match (u32::try_from(left), u32::try_from(right)) {
        (Ok(left), Ok(right)) => u128::from(u64::from(left) * u64::from(right)),
        _ => u128::from(left) * u128::from(right),
    }
}
