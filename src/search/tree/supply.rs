//! What the moduli supply when the boxes have given shares of the demand ("Leaf" in `docs/trees.md`).
//!
//! Method: sum the shares up the lattice, let each modulus take its best classes, and pass the hits back down to the
//! boxes. Floats serve here, since this only guides the search.
//!
//! Invariant: a score is not negative, so floats compare as their bits do. Its lowest bits can then name its orbit, and
//! ranking needs no branch.

use wide::f32x4;

use super::lattice::{Group, Lattice, Offer};

/// How many orbits one pass ranks.
const RANKED: usize = 3;

#[derive(Default)]
pub(super) struct Supply {
    /// For each box, the part of its need that the best classes meet, spread evenly over their orbits.
    pub met: Vec<f32>,
    /// For each place, `taken` summed over all calls since this was cleared.
    pub usage: Vec<f32x4>,
    /// For each place, the scores of all the orbit's classes together.
    sums: Vec<f32x4>,
    /// For each place, the copies on each of the orbit's classes.
    taken: Vec<f32x4>,
}

/// The best scores of a group in each lane. The bits `low` of each hold its orbit's number within the group.
pub(super) struct Ranking {
    keys: [f32x4; RANKED],
    low: u32,
}

pub(super) struct Ranked {
    pub score: f32,
    pub place: usize,
}

impl Ranking {
    /// The orbits that score above 0 in one lane, best first.
    pub fn best(&self, group: &Group, slot: usize) -> impl Iterator<Item = Ranked> {
        let keys = self.keys.iter().map(move |key| key.as_array()[slot]);
        let positive = keys.take_while(|key| key.to_bits() > self.low);
        positive.map(|score| Ranked {
            score,
            place: group.orbits.start + (score.to_bits() & self.low) as usize,
        })
    }
}

impl Supply {
    /// Finds the scores of each orbit.
    pub fn gather(&mut self, lattice: &Lattice, shares: &[f32]) {
        self.sums.clear();
        self.sums.resize(lattice.scales.len(), f32x4::ZERO);
        let layers = self.sums.chunks_mut(lattice.orbits.len());
        for (sums, units) in layers.zip(lattice.units.chunks(shares.len())) {
            for ((sum, &unit), &share) in sums.iter_mut().zip(units).zip(shares) {
                *sum = unit * f32x4::splat(share);
            }
            lattice.sum_up(sums);
        }
    }

    /// The score of one class of an orbit in each lane, as of the last [`Self::gather`].
    pub fn scores(&self, lattice: &Lattice, place: usize) -> f32x4 {
        self.sums[place] * lattice.scales[place]
    }

    /// Ranks the scores of a group that are below `ceiling`, as of the last [`Self::gather`].
    #[inline]
    pub fn rank(&self, lattice: &Lattice, group: &Group, ceiling: Option<f32x4>) -> Ranking {
        let bits = |word: u32| f32x4::splat(f32::from_bits(word));
        let low = group.orbits.len().next_power_of_two() as u32 - 1;
        let high = bits(!low);
        let sums = &self.sums[group.orbits.clone()];
        let scales = &lattice.scales[group.orbits.clone()];
        let mut keys = [f32x4::ZERO; RANKED];
        for ((&sum, &scale), number) in sums.iter().zip(scales).zip(0..) {
            let mut key = (sum * scale) & high | bits(number);
            if let Some(ceiling) = ceiling {
                key &= key.simd_lt(ceiling);
            }
            for best in &mut keys {
                (*best, key) = (key.fast_max(*best), key.fast_min(*best));
            }
        }
        Ranking { keys, low }
    }

    /// The supply, as a multiple of the demand.
    pub fn measure(&mut self, lattice: &Lattice, shares: &[f32]) -> f32 {
        self.gather(lattice, shares);
        self.taken.clear();
        self.taken.resize(self.sums.len(), f32x4::ZERO);
        for group in &lattice.groups {
            let ranking = self.rank(lattice, group, None);
            for offer in &lattice.offers[group.offers.clone()] {
                self.take(lattice, group, offer, &ranking);
            }
        }
        self.usage.resize(self.taken.len(), f32x4::ZERO);
        for (usage, &taken) in self.usage.iter_mut().zip(&self.taken) {
            *usage += taken;
        }
        self.pass_down(lattice, shares.len());
        let parts = shares.iter().zip(&self.met);
        parts.map(|(share, part)| share * part).sum()
    }

    /// Puts the copies of one modulus on its best orbits, and ranks more of those as it needs them.
    #[inline]
    fn take(&mut self, lattice: &Lattice, group: &Group, offer: &Offer, first: &Ranking) {
        let slot = offer.slot();
        let mut left = offer.copies;
        let mut later = None;
        loop {
            let ranking = later.as_ref().unwrap_or(first);
            for Ranked { place, .. } in ranking.best(group, slot) {
                let used = at_most(lattice.rooms[place].as_array()[slot], left);
                let scale = lattice.scales[place].as_array()[slot];
                self.taken[place].as_mut_array()[slot] = used * scale;
                left -= used;
                if left <= 0.0 {
                    return;
                }
            }
            if ranking.best(group, slot).count() < RANKED {
                return;
            }
            later = Some(self.rank(lattice, group, Some(ranking.keys[RANKED - 1])));
        }
    }

    /// Passes the hits on each orbit down to its boxes.
    fn pass_down(&mut self, lattice: &Lattice, boxes: usize) {
        self.met.clear();
        self.met.resize(boxes, 0.0);
        let layers = self.taken.chunks_mut(lattice.orbits.len());
        for (taken, units) in layers.zip(lattice.units.chunks(boxes)) {
            lattice.hand_down(taken);
            for ((part, &unit), hits) in self.met.iter_mut().zip(units).zip(taken) {
                *part += (unit * *hits).reduce_add();
            }
        }
    }
}

/// As `f32::min`, which is a call to a library in wasm. If `value` is not a number, the result is `most`.
pub(super) fn at_most(value: f32, most: f32) -> f32 {
    if value < most { value } else { most }
}

/// The same for `f32::max`.
pub(super) fn at_least(value: f32, least: f32) -> f32 {
    if value > least { value } else { least }
}
