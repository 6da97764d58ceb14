//! The test of a leaf in integers, which every leaf passes before it is written.
//!
//! Method: "Leaf" in `docs/trees.md`, with the scores of all orbits from one pass over the lattice.
//!
//! Invariant: the supply here is at least the checker's, so the checker accepts each leaf that passes.

use std::array::from_fn;

use super::lattice::{Group, Lattice, Offer};
use super::rules::{Rules, WIDTH};
use super::state::State;
use crate::proof::leaf::product;

#[derive(Default)]
pub(super) struct Exact {
    /// One for each box.
    pub weights: Vec<u64>,
    /// For each place of the lattice, the scores of all the orbit's classes together.
    sums: Vec<[u64; WIDTH]>,
    open: Vec<Scored>,
}

/// An orbit that a modulus may use, and the score of one class through it.
struct Scored {
    orbit: usize,
    score: u64,
}

impl Exact {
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
        supply < demand
    }

    fn gather(&mut self, rules: &Rules, lattice: &Lattice, state: &State) {
        self.sums.clear();
        self.sums.resize(lattice.scales.len(), [0; WIDTH]);
        for (layer, sums) in self.sums.chunks_mut(lattice.orbits.len()).enumerate() {
            let lanes = Lattice::lanes(rules, layer);
            for (index, region) in state.boxes.iter().enumerate() {
                let weight = self.weights[index] * lattice.orbits[index].classes;
                let need = region.need(rules);
                let score = |lane| weight * u64::from(need.min(region.reach(rules, lane)));
                sums[index] = lanes.map(score);
            }
            for edge in &lattice.edges {
                let part = sums[edge.part as usize];
                let whole = &mut sums[edge.whole as usize];
                *whole = from_fn(|slot| whole[slot] + part[slot]);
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
            // How often one class can be of use. For a union of boxes, no limit is worked out.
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
