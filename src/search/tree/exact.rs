//! The test of a leaf in integers, which every leaf passes before it is written.
//!
//! Method: "Leaf" and "Grants" in `docs/trees.md`, with the scores of all orbits from one pass over the lattice.
//!
//! Invariant: the supply here is at least the checker's, so the checker accepts each leaf that passes.

use std::array::from_fn;

use super::grant::Grant;
use super::lattice::{Group, Lattice, Offer};
use super::rules::{Lane, Rules, WIDTH};
use super::state::{Region, State};
use crate::proof::leaf::product;

#[derive(Default)]
pub(super) struct Exact {
    /// One for each box.
    pub weights: Vec<u64>,
    pub grants: Vec<Granted>,
    /// For each place of the lattice, the scores of all the orbit's classes together.
    sums: Vec<[u64; WIDTH]>,
    open: Vec<Scored>,
}

pub(super) struct Granted {
    /// The place of its box in the state.
    pub place: usize,
    pub weight: u64,
    pub grant: Grant,
    /// The box after the grant.
    pub region: Region,
}

/// An orbit that a modulus may use, and the score of one class through it.
struct Scored {
    orbit: usize,
    score: u64,
}

impl Exact {
    pub fn clear(&mut self) {
        self.weights.clear();
        self.grants.clear();
    }

    /// The numbers that a tree has for this leaf. It must be cleared before it serves again.
    pub fn numbers(&mut self, rules: &Rules) -> &[u64] {
        let numbers = &mut self.weights;
        if rules.has_grants {
            numbers.push(self.grants.len() as u64);
        }
        for granted in &self.grants {
            let moduli = granted.grant.moduli().count();
            numbers.extend([granted.place as u64, granted.weight, moduli as u64]);
            numbers.extend(granted.grant.moduli().map(|modulus| modulus as u64));
        }
        numbers
    }

    pub fn rules_out(&mut self, rules: &Rules, lattice: &Lattice, state: &State) -> bool {
        self.gather(rules, lattice, state);
        let mut supply = 0;
        for group in &lattice.groups {
            for offer in &lattice.offers[group.offers.clone()] {
                self.list_open(lattice, group, offer);
                supply += self.best_score(rules, lattice, state, offer);
            }
        }
        let mut demand = 0;
        for (index, region) in state.boxes.iter().enumerate() {
            let weight = self.weights[index] * lattice.orbits[index].classes;
            demand += u128::from(weight * u64::from(region.need(rules)));
        }
        for granted in &self.grants {
            let weight = granted.weight * lattice.orbits[granted.place].classes;
            demand += u128::from(weight * u64::from(granted.region.need(rules)));
        }
        supply < demand
    }

    fn gather(&mut self, rules: &Rules, lattice: &Lattice, state: &State) {
        self.sums.clear();
        self.sums.resize(lattice.scales.len(), [0; WIDTH]);
        let score = |place: usize, weight: u64, region: &Region, lane: Lane| {
            let met = region.need(rules).min(region.reach(rules, lane));
            weight * lattice.orbits[place].classes * u64::from(met)
        };
        for (layer, sums) in self.sums.chunks_mut(lattice.orbits.len()).enumerate() {
            let lanes = rules.layers[layer];
            for (index, region) in state.boxes.iter().enumerate() {
                sums[index] = lanes.map(|lane| score(index, self.weights[index], region, lane));
            }
            for granted in &self.grants {
                for (sum, lane) in sums[granted.place].iter_mut().zip(lanes) {
                    *sum += score(granted.place, granted.weight, &granted.region, lane);
                }
            }
            for edge in &lattice.edges {
                let part = sums[edge.part as usize];
                let whole = &mut sums[edge.whole as usize];
                *whole = from_fn(|slot| whole[slot] + part[slot]);
            }
        }
        for granted in &self.grants {
            for modulus in granted.grant.moduli() {
                let lane = rules.moduli[modulus].lane;
                let orbit = lattice.place_of(lattice.group_of(modulus), granted.place);
                let (place, weight) = (granted.place, granted.weight);
                self.sums[orbit][lane % WIDTH] -=
                    score(place, weight, &granted.region, rules.lanes[lane]);
            }
        }
    }

    fn list_open(&mut self, lattice: &Lattice, group: &Group, offer: &Offer) {
        self.open.clear();
        for place in group.orbits.clone() {
            if lattice.scales[place].as_array()[offer.slot()] > 0.0 {
                let orbit = place - group.layer * lattice.orbits.len();
                let score = self.sums[place][offer.slot()] / lattice.orbits[orbit].classes;
                self.open.push(Scored { orbit, score });
            }
        }
    }

    /// The most that the copies of one modulus can score on the open orbits.
    fn best_score(
        &mut self,
        rules: &Rules,
        lattice: &Lattice,
        state: &State,
        offer: &Offer,
    ) -> u128 {
        let open = &mut self.open;
        let lane = rules.moduli[offer.modulus].lane;
        let mut left = state.copies[offer.modulus];
        let mut total = 0;
        while left > 0
            && let Some(best) = (0..open.len()).max_by_key(|&index| open[index].score)
        {
            let Scored { orbit, score } = open.swap_remove(best);
            // How often one class can be of use. A grant only lowers that. For a union of boxes, no limit is worked out.
            let uses = if lane == 0 {
                1
            } else if let Some(region) = state.boxes.get(orbit) {
                let reach = region.reach(rules, rules.lanes[lane]);
                region.need(rules).div_ceil(reach).into()
            } else {
                left
            };
            let room = product(uses, lattice.orbits[orbit].classes);
            let used = room.min(left.into()) as u64;
            total += product(score, used);
            left -= used;
        }
        total
    }
}
