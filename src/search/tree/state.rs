//! A node of the search: its live points as boxes, and the copies left of each modulus.
//!
//! Method: "States", "Place" and "Ban" in `docs/trees.md`. Each box keeps a tally F(R), for each subset R of the set C
//! of counted primes. The checker has its own copy of these steps, in `proof::boxes` and `proof::tree`.
//!
//! Invariants: every F(R) is positive, since dead boxes are removed. The boxes are in the checker's order, since a
//! tree names a box by its place. Two boxes whose ranges agree on the earlier digits of a prime have equal or disjoint
//! ranges on the next.

use serde::{Deserialize, Serialize};
use wide::f32x4;

use super::fold::{GOLDEN, mix};
use super::grant::Hint;
use super::rules::{Lane, Rules};
use crate::effort::Effort;
use crate::proof::fibre::MAX_COUNTED;
use crate::tuning::grants::{self, HINTS};
use crate::tuning::tree::{EXTRA_BOXES, EXTRA_MODULI, PER_PAIR};

/// The number of subsets of C. An index is reduced by this only to spare a bounds check.
const SETS: usize = 1 << MAX_COUNTED;

/// A box: the points whose every digit lies from its value in `start` to that plus its value in `extra`.
#[derive(Clone, Copy)]
pub(super) struct Region {
    pub start: u64,
    pub extra: u64,
    /// A hash of `tally` and `banned`.
    pub mark: u64,
    /// A bit for each modulus that may no longer hit these points.
    banned: [u64; 4],
    /// F(R), where R has a bit for each of its primes.
    tally: [u32; SETS],
    /// The box's part of the demand, under the weights that came nearest to ruling out its parent.
    pub share: f32,
    /// The grants that had most of that share.
    pub hints: [Hint; HINTS],
}

impl Region {
    /// The number of its points.
    pub fn size(&self, rules: &Rules) -> u64 {
        let widths = rules.digits.iter().map(|digit| digit.get(self.extra) + 1);
        widths.product()
    }

    /// F(C).
    pub fn need(&self, rules: &Rules) -> u32 {
        self.tally[rules.all() % SETS]
    }

    /// k·F(C∖S): what a hit in this lane takes off the need.
    pub fn reach(&self, rules: &Rules, lane: Lane) -> u32 {
        lane.weight * self.tally[(rules.all() ^ lane.support) % SETS]
    }

    /// For each lane of a layer, the part of the need that one hit meets.
    pub fn units(&self, rules: &Rules, layer: usize) -> f32x4 {
        let reaches = rules.layers[layer].map(|lane| self.reach(rules, lane) as f32);
        let need = f32x4::splat(self.need(rules) as f32);
        (f32x4::from_array(reaches) / need).fast_min(f32x4::ONE)
    }

    /// Whether the points would live after this many hits in one lane.
    pub fn outlives(&self, rules: &Rules, lane: Lane, hits: u64) -> bool {
        let hits = hits.min(u32::MAX.into());
        hits * u64::from(self.reach(rules, lane)) < self.need(rules).into()
    }

    /// Takes hits that the points outlive, and leaves the mark as it was.
    pub fn lower_tally(&mut self, rules: &Rules, lane: Lane, hits: u64) {
        let weight = lane.weight * hits as u32;
        let mut set = lane.support;
        while set <= rules.all() {
            self.tally[set % SETS] -= weight * self.tally[(set ^ lane.support) % SETS];
            set = (set + 1) | lane.support;
        }
    }

    pub fn bans(&self, modulus: usize) -> bool {
        has_bit(&self.banned, modulus)
    }

    fn ban(&mut self, modulus: usize) {
        if !self.bans(modulus) {
            self.banned[modulus / 64] |= 1 << (modulus % 64);
            self.mark ^= mix(modulus as u64, 1);
        }
    }

    /// Takes a hit in this lane, and says whether the points still live.
    fn hit(&mut self, rules: &Rules, lane: Lane) -> bool {
        let need = self.need(rules);
        let reach = self.reach(rules, lane);
        if reach >= need {
            return false;
        }
        self.mark ^= self.hash_tally(rules);
        self.lower_tally(rules, lane, 1);
        self.mark ^= self.hash_tally(rules);
        self.share *= (need - reach) as f32 / need as f32;
        true
    }

    fn hash_tally(&self, rules: &Rules) -> u64 {
        let mut hash = 0;
        for &value in &self.tally[..=rules.all()] {
            hash ^= u64::from(value);
            hash = hash.wrapping_mul(GOLDEN).rotate_left(23);
        }
        mix(hash, 2)
    }
}

fn has_bit(words: &[u64; 4], bit: usize) -> bool {
    words[bit / 64 % 4] >> (bit % 64) & 1 == 1
}

/// The step from a node to a child. The order of fields is the stored format.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct Choice {
    pub modulus: u8,
    pub chosen: u16,
    /// Whether the modulus is placed on the first class through the box, or banned from all of them.
    pub place: bool,
}

#[derive(Clone)]
pub(super) struct State {
    pub boxes: Vec<Region>,
    pub copies: Vec<u64>,
    /// The steps from the root.
    pub trail: Vec<Choice>,
    /// The number of classes placed.
    pub depth: usize,
    /// The least supply that the weights reached at this node, or at its parent until it is examined.
    pub supply: f32,
}

impl State {
    pub fn root(rules: &Rules) -> Self {
        let mut region = Region {
            start: 0,
            extra: 0,
            mark: 0,
            banned: [0; 4],
            tally: [1; SETS],
            share: 1.0,
            hints: Default::default(),
        };
        for set in 1..=rules.all() {
            let power = rules.counted[set.trailing_zeros() as usize];
            region.tally[set] = power * region.tally[set & (set - 1)];
        }
        for digit in &rules.digits {
            let fixed = match digit.unit {
                1 => rules.instance.fixed_on(digit.prime),
                _ => 0,
            };
            region.start += fixed << digit.shift;
            region.extra += (digit.prime - fixed - 1) << digit.shift;
        }
        let is_live = rules.moduli.iter().all(|modulus| {
            let lane = rules.lanes[modulus.lane];
            (0..modulus.spread).all(|_| region.hit(rules, lane))
        });
        Self {
            boxes: if is_live { vec![region] } else { Vec::new() },
            copies: rules.moduli.iter().map(|modulus| modulus.copies).collect(),
            trail: Vec::new(),
            depth: 0,
            supply: 1.0,
        }
    }

    /// The same state with every point in a box of its own.
    #[cfg(test)]
    pub fn scattered(mut self, rules: &Rules) -> Self {
        for digit in &rules.digits {
            for region in std::mem::take(&mut self.boxes) {
                for step in 0..=digit.get(region.extra) {
                    self.boxes.push(Region {
                        start: region.start + (step << digit.shift),
                        extra: region.extra & !digit.own,
                        ..region
                    });
                }
            }
        }
        self
    }

    /// About how much memory it takes.
    pub fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&self.boxes[..]) + size_of_val(&self.copies[..])
    }

    /// The effort of expanding this node.
    pub fn cost(&self, rules: &Rules) -> Effort {
        let boxes = self.boxes.len() + EXTRA_BOXES;
        let moduli = self.copies.len() + EXTRA_MODULI;
        let per_pair = if rules.has_grants {
            grants::PER_PAIR
        } else {
            PER_PAIR
        };
        per_pair.times((boxes * moduli) as u64)
    }

    /// Whether a modulus has a copy left and is banned in every box. An earlier branch has then dealt with this node.
    pub fn is_closed(&self) -> bool {
        if self.boxes.is_empty() {
            return false;
        }
        let mut everywhere = [u64::MAX; 4];
        for region in &self.boxes {
            for (word, banned) in everywhere.iter_mut().zip(region.banned) {
                *word &= banned;
            }
        }
        let mut copies = self.copies.iter().enumerate();
        copies.any(|(modulus, &left)| left > 0 && has_bit(&everywhere, modulus))
    }

    /// Becomes the child that `choice` leads to.
    pub fn apply(&mut self, rules: &Rules, choice: Choice) {
        self.trail.push(choice);
        let index = usize::from(choice.modulus);
        let modulus = &rules.moduli[index];
        let chosen = self.boxes[usize::from(choice.chosen)];
        if choice.place {
            self.isolate(rules, &chosen, modulus.mask);
            self.copies[index] -= 1;
            self.depth += 1;
        }
        let is_used_up = self.copies[index] == 0;
        self.boxes.retain_mut(|region| {
            let is_inside = (region.start ^ chosen.start) & modulus.mask == 0;
            if is_used_up || (is_inside && !choice.place) {
                region.ban(index);
            }
            if is_inside && choice.place {
                return region.hit(rules, rules.lanes[modulus.lane]);
            }
            true
        });
    }

    /// Cuts ranges until the first class through `chosen`, which fixes the digits in `mask`, is a union of boxes.
    fn isolate(&mut self, rules: &Rules, chosen: &Region, mask: u64) {
        for digit in &rules.digits {
            if digit.own & mask & chosen.extra == 0 {
                continue;
            }
            let part = 1.0 / (digit.get(chosen.extra) + 1) as f32;
            let one = 1 << digit.shift;
            for index in 0..self.boxes.len() {
                let region = &mut self.boxes[index];
                if (region.start ^ chosen.start) & digit.path() != 0 {
                    continue;
                }
                let rest = Region {
                    start: region.start + one,
                    extra: region.extra - one,
                    share: region.share * (1.0 - part),
                    ..*region
                };
                region.extra &= !digit.own;
                region.share *= part;
                self.boxes.push(rest);
            }
        }
    }
}
