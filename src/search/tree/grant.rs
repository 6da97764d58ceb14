//! The moduli that a leaf grants to a box ("Grants" in `docs/trees.md`), and the search for a good set of them.
//!
//! Method: separation, as for knapsack cover inequalities (Carr, Fleischer, Leung and Phillips, 2000). Given where the
//! copies lie on average, go through the moduli from the one that lies on the box most often. Grant each if that lowers
//! the part of the need that the others meet.
//!
//! Invariant: a grant's moduli have copies left and a counted prime, and the box outlives them.

use serde::{Deserialize, Serialize};
use wide::f32x4;

use super::lattice::Lattice;
use super::rules::{Rules, WIDTH};
use super::state::{Region, State};
use crate::tuning::grants::{LEAST_GAIN, LEAST_PRESENCE};

/// The numbers of up to seven moduli in increasing order, after zeros.
#[derive(Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Grant([u8; 7]);

impl Grant {
    pub fn moduli(self) -> impl Iterator<Item = usize> {
        let numbers = self.0.into_iter().filter(|&number| number > 0);
        numbers.map(usize::from)
    }

    pub fn is_empty(self) -> bool {
        self == Self::default()
    }

    fn is_full(self) -> bool {
        self.0[0] > 0
    }

    /// It must not be full.
    fn add(&mut self, modulus: usize) {
        self.0[0] = modulus as u8;
        self.0.sort_unstable();
    }

    /// As much of it as can still be granted to a box, and the box after that.
    pub fn renewed(self, rules: &Rules, state: &State, place: usize) -> (Self, Region) {
        let mut region = state.boxes[place];
        let mut grant = Self::default();
        for modulus in self.moduli() {
            let is_new = !grant.0.contains(&(modulus as u8));
            let copies = state.copies.get(modulus).copied().unwrap_or(0);
            if is_new && copies > 0 && !region.bans(modulus) {
                let lane = rules.lanes[rules.moduli[modulus].lane];
                if region.outlives(rules, lane, copies) {
                    region.lower_tally(rules, lane, copies);
                    grant.add(modulus);
                }
            }
        }
        (grant, region)
    }
}

/// A grant that served the parent of a node.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub(super) struct Hint {
    pub grant: Grant,
    /// The part of the box's share that it had, in 256ths.
    pub part: u8,
}

/// A modulus that lies on the box often.
struct Candidate {
    /// The part of its copies that do.
    presence: f32,
    modulus: usize,
}

/// Scratch space.
#[derive(Default)]
pub(super) struct Separator {
    candidates: Vec<Candidate>,
    /// For each layer, the hits on a point of the box by the moduli that are not granted.
    hits: Vec<f32x4>,
}

pub(super) struct Separated {
    pub grant: Grant,
    /// The box after it.
    pub region: Region,
    /// The part of its need that is then met.
    pub met: f32,
}

impl Separator {
    /// A good grant for a box. `drawn` holds, for each place of the lattice, the part of the copies that lie there.
    pub fn separate(
        &mut self,
        rules: &Rules,
        lattice: &Lattice,
        state: &State,
        drawn: &[f32x4],
        place: usize,
    ) -> Separated {
        self.list_candidates(rules, lattice, drawn, place);
        let mut best = Separated {
            grant: Grant::default(),
            region: state.boxes[place],
            met: met(rules, &state.boxes[place], &self.hits),
        };
        for &Candidate { presence, modulus } in &self.candidates {
            let lane = rules.moduli[modulus].lane;
            let copies = state.copies[modulus];
            if best.grant.is_full() || !best.region.outlives(rules, rules.lanes[lane], copies) {
                continue;
            }
            let mut region = best.region;
            region.lower_tally(rules, rules.lanes[lane], copies);
            let before = self.hits[lane / WIDTH];
            self.hits[lane / WIDTH].as_mut_array()[lane % WIDTH] -= presence * copies as f32;
            let met = met(rules, &region, &self.hits);
            if met < best.met - LEAST_GAIN {
                best.grant.add(modulus);
                best.region = region;
                best.met = met;
            } else {
                self.hits[lane / WIDTH] = before;
            }
        }
        best
    }

    fn list_candidates(&mut self, rules: &Rules, lattice: &Lattice, drawn: &[f32x4], place: usize) {
        self.candidates.clear();
        self.hits.clear();
        self.hits.resize(rules.layers.len(), f32x4::ZERO);
        for group in &lattice.groups {
            let orbit = lattice.place_of(group, place);
            let presence = drawn[orbit] * lattice.scales[orbit];
            self.hits[group.layer] += presence * group.copies;
            if !presence.simd_gt(f32x4::splat(LEAST_PRESENCE)).any() {
                continue;
            }
            for offer in &lattice.offers[group.offers.clone()] {
                let presence = presence.as_array()[offer.slot()];
                if presence > LEAST_PRESENCE && offer.lane > 0 {
                    let modulus = offer.modulus;
                    self.candidates.push(Candidate { presence, modulus });
                }
            }
        }
        let order = |candidate: &Candidate| (!candidate.presence.to_bits(), candidate.modulus);
        self.candidates.sort_unstable_by_key(order);
    }
}

/// The part of a box's need that these hits meet.
fn met(rules: &Rules, region: &Region, hits: &[f32x4]) -> f32 {
    let mut sum = f32x4::ZERO;
    for (layer, &hits) in hits.iter().enumerate() {
        sum += hits * region.units(rules, layer);
    }
    sum.reduce_add()
}
