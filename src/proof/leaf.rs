//! Weighs a leaf of a tree, by the rules under "Leaf" and "Grants" in `docs/trees.md`.
//!
//! The weights of a box and of its grants add up to less than 2^24, and the needs of all points to less than 2^40. So a
//! score fits 64 bits.

use std::ops::Range;

use super::fibre::{Fibre, Part};
use super::rules::Rules;
use super::tree::{State, read};
use super::{Flaw, Result, require};

const MAX_WEIGHT: u64 = 1 << 24;
/// The most grants at one leaf, and the most moduli in one grant.
pub(crate) const MAX_GRANTS: usize = 1024;
const MAX_GRANTED: u64 = 8;

#[derive(Debug, PartialEq)]
pub(super) struct Balance {
    pub supply: u128,
    pub demand: u128,
}

/// A box or a grant of positive weight.
struct Weighted {
    start: u64,
    /// The place of the box in the state.
    place: u32,
    /// The place of the grant in the list of those, if it is one.
    grant: Option<u16>,
    /// The weight of all its points together.
    weight: u64,
}

/// A box as it would be if all the copies of some moduli hit it.
struct Grant {
    fibre: Fibre,
    /// A bit for each of those moduli.
    moduli: [u64; 4],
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
    grants: Vec<Grant>,
    /// For each box, its weight with those of its grants.
    totals: Vec<u64>,
    orbits: Vec<Orbit>,
    offers: Vec<Offer>,
    /// Each modulus with a copy left at the last leaf, and what it supplied.
    pub supplies: Vec<(usize, u128)>,
}

/// Passes over the weights and grants of a leaf, and gives their bytes. It stops at a flaw, which weighing will find.
pub(super) fn take_weights<'a>(rules: &Rules, state: &State, steps: &mut &'a [u8]) -> &'a [u8] {
    let all = *steps;
    pass_numbers(steps, state.boxes.len());
    if rules.has_grants {
        let _ = pass_grants(steps);
    }
    &all[..all.len() - steps.len()]
}

fn pass_numbers(steps: &mut &[u8], count: usize) {
    let ends = (1..=steps.len()).filter(|&end| steps[end - 1] < 0x80);
    let end = std::iter::once(0).chain(ends).nth(count);
    *steps = &steps[end.unwrap_or(steps.len())..];
}

fn pass_grants(steps: &mut &[u8]) -> Result {
    for _ in 0..read(steps, MAX_GRANTS as u64 + 1)? {
        pass_numbers(steps, 2);
        let moduli = read(steps, MAX_GRANTED + 1)?;
        pass_numbers(steps, moduli as usize);
    }
    Ok(())
}

impl Grant {
    /// Reads the moduli of a grant to a box that has this fibre.
    fn read(rules: &Rules, state: &State, fibre: Fibre, steps: &mut &[u8]) -> Result<Self> {
        let moduli = [0; 4];
        let mut grant = Self { fibre, moduli };
        let mut least = 0;
        for _ in 0..read(steps, MAX_GRANTED + 1)? {
            let modulus = read(steps, rules.moduli.len() as u64)? as usize;
            require(modulus >= least, "the moduli of a grant do not increase")?;
            least = modulus + 1;
            // No point outlives 2^32 − 1 hits.
            let copies = u32::try_from(state.copies[modulus]).unwrap_or(u32::MAX);
            require(copies > 0, "a grant names a modulus with no copy left")?;
            let after = grant.fibre.hits(rules.moduli[modulus].part, copies);
            grant.fibre = after.ok_or_else(|| Flaw::Rejected("a grant kills its box".into()))?;
            grant.moduli[modulus / 64] |= 1 << (modulus % 64);
        }
        Ok(grant)
    }

    fn names(&self, modulus: usize) -> bool {
        self.moduli[modulus / 64] >> (modulus % 64) & 1 == 1
    }
}

impl Scales {
    /// Reads the weights and grants, and requires that they rule out a cover.
    pub fn check(&mut self, rules: &Rules, state: &State, steps: &mut &[u8]) -> Result {
        let Balance { supply, demand } = self.weigh(rules, state, steps)?;
        require(
            supply < demand,
            "the weights at a leaf do not rule out a cover",
        )
    }

    /// Reads a weight for each box, and then the grants if the tree has those.
    pub fn weigh(&mut self, rules: &Rules, state: &State, steps: &mut &[u8]) -> Result<Balance> {
        self.weighted.clear();
        self.grants.clear();
        self.totals.clear();
        for place in 0..state.boxes.len() {
            let weight = read(steps, MAX_WEIGHT)?;
            self.totals.push(weight);
            self.add(rules, state, place, None, weight);
        }
        if rules.has_grants {
            self.read_grants(rules, state, steps)?;
        }
        let mut demand = 0;
        for entry in &self.weighted {
            demand += u128::from(entry.weight * u64::from(self.fibre(state, entry).need()));
        }

        self.supplies.clear();
        let mask_of = |modulus: &usize| rules.moduli[*modulus].mask;
        let has_copies = |modulus: &&usize| state.copies[**modulus] > 0;
        for family in rules.by_mask.chunk_by(|a, b| mask_of(a) == mask_of(b)) {
            if family.iter().any(|modulus| has_copies(&modulus)) {
                self.find_orbits(rules, state, mask_of(&family[0]));
            }
            for &modulus in family.iter().filter(has_copies) {
                self.list_offers(rules, state, modulus);
                let score = best_score(&mut self.offers, state.copies[modulus]);
                self.supplies.push((modulus, score));
            }
        }
        let supply = self.supplies.iter().map(|&(_, score)| score).sum();
        Ok(Balance { supply, demand })
    }

    fn read_grants(&mut self, rules: &Rules, state: &State, steps: &mut &[u8]) -> Result {
        for number in 0..read(steps, MAX_GRANTS as u64 + 1)? {
            let place = read(steps, state.boxes.len() as u64)? as usize;
            let weight = read(steps, MAX_WEIGHT - self.totals[place])?;
            self.totals[place] += weight;
            let grant = Grant::read(rules, state, state.boxes[place].fibre, steps)?;
            self.grants.push(grant);
            self.add(rules, state, place, Some(number as u16), weight);
        }
        Ok(())
    }

    fn add(&mut self, rules: &Rules, state: &State, place: usize, grant: Option<u16>, weight: u64) {
        let region = &state.boxes[place];
        if weight > 0 {
            self.weighted.push(Weighted {
                start: region.start,
                place: place as u32,
                grant,
                weight: weight * region.count(&rules.digits, u64::MAX),
            });
        }
    }

    fn grant(&self, entry: &Weighted) -> Option<&Grant> {
        entry.grant.map(|number| &self.grants[usize::from(number)])
    }

    fn fibre<'a>(&'a self, state: &'a State, entry: &Weighted) -> &'a Fibre {
        match self.grant(entry) {
            Some(grant) => &grant.fibre,
            None => &state.boxes[entry.place as usize].fibre,
        }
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
                classes: state.boxes[boxes[0].place as usize].count(&rules.digits, mask),
            });
            first += boxes.len();
        }
    }

    fn list_offers(&mut self, rules: &Rules, state: &State, modulus: usize) {
        self.offers.clear();
        for orbit in &self.orbits {
            let place = self.weighted[orbit.boxes.start].place;
            if !state.boxes[place as usize].bans(modulus) {
                let offer = self.offer(state, orbit, modulus, rules.moduli[modulus].part);
                self.offers.push(offer);
            }
        }
    }

    fn offer(&self, state: &State, orbit: &Orbit, modulus: usize, part: Part) -> Offer {
        let mut total = 0;
        let mut uses = 1;
        for entry in &self.weighted[orbit.boxes.clone()] {
            if self.grant(entry).is_some_and(|grant| grant.names(modulus)) {
                continue;
            }
            let fibre = self.fibre(state, entry);
            let need = fibre.need();
            let reach = fibre.reach(part);
            total += entry.weight * u64::from(need.min(reach));
            // Dividing is slow, and seldom raises the count.
            if u64::from(need) > u64::from(uses) * u64::from(reach) {
                uses = need.div_ceil(reach);
            }
        }
        // The classes share the points of each box equally, so the division is exact.
        Offer {
            score: total / orbit.classes,
            room: orbit.classes * u64::from(uses),
        }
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
