//! The orbits at one node ("States" in `docs/trees.md`), for all families of moduli at once.
//!
//! Method: the first orbits are the boxes themselves. Each later family's orbits are unions of those of a finer family.
//! So the score of every orbit comes from one pass over a short list of edges, as in a zeta transform.
//!
//! A *layer* is as many lanes as fill a vector. What belongs to an orbit in a layer is stored at a *place*: the orbit's
//! number, after the places of all earlier layers.
//!
//! Invariant: every edge into an orbit comes before any edge out of it.

use std::ops::Range;

use wide::f32x4;

use super::fold::GOLDEN;
use super::rules::{Family, Rules, WIDTH};
use super::state::State;

#[derive(Clone, Copy)]
pub(super) struct Orbit {
    /// The starts of its ranges on the digits that its family fixes.
    key: u64,
    /// The number of classes.
    pub classes: u64,
    /// A box inside it, and how many there are.
    pub sample: u32,
    pub boxes: u32,
}

impl Orbit {
    /// The number of classes, as a float. A signed integer converts faster.
    pub fn size(&self) -> f32 {
        self.classes as i64 as f32
    }
}

/// One orbit lies within another.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub part: u32,
    pub whole: u32,
}

/// A modulus with copies left.
#[derive(Clone, Copy)]
pub(super) struct Offer {
    pub modulus: usize,
    pub lane: usize,
    pub copies: f32,
}

impl Offer {
    /// Where its lane lies within a vector.
    pub fn slot(&self) -> usize {
        self.lane % WIDTH
    }
}

/// The offers of one family within one layer.
pub(super) struct Group {
    pub layer: usize,
    family: usize,
    /// The copies left in each lane.
    pub copies: f32x4,
    /// The places of the family's orbits.
    pub orbits: Range<usize>,
    pub offers: Range<usize>,
}

#[derive(Default)]
pub(super) struct Lattice {
    pub orbits: Vec<Orbit>,
    /// For each place, 1/classes in the lanes that may use the orbit, and 0 in the others.
    pub scales: Vec<f32x4>,
    /// For each place, how many copies the orbit can put to use.
    pub rooms: Vec<f32x4>,
    /// For each layer and box, the part of its need that one hit meets.
    pub units: Vec<f32x4>,
    pub edges: Vec<Edge>,
    pub groups: Vec<Group>,
    pub offers: Vec<Offer>,
    /// The orbits of each family.
    ranges: Vec<Range<usize>>,
    /// A hash table of orbits. An entry counts only if it belongs to the family being built.
    table: Vec<u32>,
    /// Only for a search with grants: each family's orbit through each box, and each modulus's group.
    homes: Vec<u32>,
    group_of: Vec<usize>,
}

impl Lattice {
    pub fn orbit_at(&self, group: &Group, place: usize) -> Orbit {
        self.orbits[place - group.layer * self.orbits.len()]
    }

    /// The place of a group's orbit through a box.
    pub fn place_of(&self, group: &Group, region: usize) -> usize {
        let boxes = self.ranges[0].len();
        group.layer * self.orbits.len() + self.homes[group.family * boxes + region] as usize
    }

    /// The modulus must have a copy left.
    pub fn group_of(&self, modulus: usize) -> &Group {
        &self.groups[self.group_of[modulus]]
    }

    /// Within one layer, adds what each box holds to all the orbits around it.
    #[inline]
    pub fn sum_up(&self, sums: &mut [f32x4]) {
        for edge in &self.edges {
            let sum = sums[edge.part as usize];
            sums[edge.whole as usize] += sum;
        }
    }

    /// Within one layer, adds what each orbit holds to all the boxes inside it.
    #[inline]
    pub fn hand_down(&self, sums: &mut [f32x4]) {
        for edge in self.edges.iter().rev() {
            let sum = sums[edge.whole as usize];
            sums[edge.part as usize] += sum;
        }
    }

    pub fn build(&mut self, rules: &Rules, state: &State) {
        self.find_orbits(rules, state);
        let places = rules.layers.len() * self.orbits.len();
        self.scales.clear();
        self.scales.resize(places, f32x4::ZERO);
        self.rooms.clear();
        self.rooms.resize(places, f32x4::splat(f32::MAX));
        self.units.clear();
        self.groups.clear();
        self.offers.clear();
        self.group_of.resize(rules.moduli.len(), 0);
        for layer in 0..rules.layers.len() {
            self.weigh_boxes(rules, state, layer);
            for (index, family) in rules.families.iter().enumerate() {
                self.add_group(state, family, index, layer);
            }
        }
    }

    fn weigh_boxes(&mut self, rules: &Rules, state: &State, layer: usize) {
        let lanes = rules.layers[layer];
        let base = layer * self.orbits.len();
        for (index, region) in state.boxes.iter().enumerate() {
            let reaches = f32x4::from_array(lanes.map(|lane| region.reach(rules, lane) as f32));
            let need = f32x4::splat(region.need(rules) as f32);
            let points = f32x4::splat(self.orbits[index].size());
            self.units.push((reaches / need).fast_min(f32x4::ONE));
            self.rooms[base + index] = (need / reaches).ceil() * points;
        }
    }

    /// Adds a family's offers in one layer, if it has any.
    fn add_group(&mut self, state: &State, family: &Family, number: usize, layer: usize) {
        let orbits = self.ranges[number].clone();
        let mut copies = [0.0; WIDTH];
        let first = self.offers.len();
        let moduli = family.moduli.iter().enumerate();
        for (lane, &modulus) in moduli.skip(layer * WIDTH).take(WIDTH) {
            if state.copies[modulus] > 0 {
                copies[lane % WIDTH] = state.copies[modulus] as i64 as f32;
                self.group_of[modulus] = self.groups.len();
                self.offers.push(Offer {
                    modulus,
                    lane,
                    copies: copies[lane % WIDTH],
                });
            }
        }
        if first == self.offers.len() {
            return;
        }
        let base = layer * self.orbits.len();
        self.groups.push(Group {
            layer,
            family: number,
            copies: f32x4::from_array(copies),
            orbits: base + orbits.start..base + orbits.end,
            offers: first..self.offers.len(),
        });
        for index in orbits {
            let orbit = self.orbits[index];
            let region = &state.boxes[orbit.sample as usize];
            let scale = 1.0 / orbit.size();
            let mut scales = [0.0; WIDTH];
            for offer in &self.offers[first..] {
                let is_banned = region.bans(offer.modulus);
                scales[offer.slot()] = if is_banned { 0.0 } else { scale };
            }
            self.scales[base + index] = f32x4::from_array(scales);
            // A hit with no counted prime kills, so each class is of use once.
            if layer == 0 {
                self.rooms[index].as_mut_array()[0] = orbit.size();
            }
        }
    }

    fn find_orbits(&mut self, rules: &Rules, state: &State) {
        self.orbits.clear();
        for (region, sample) in state.boxes.iter().zip(0..) {
            self.orbits.push(Orbit {
                key: region.start,
                classes: region.size(rules),
                sample,
                boxes: 1,
            });
        }
        self.edges.clear();
        self.ranges.clear();
        self.ranges.push(0..self.orbits.len());
        let size = (4 * state.boxes.len()).next_power_of_two().max(64);
        self.table.clear();
        self.table.resize(size, 0);
        self.homes.clear();
        if rules.has_grants {
            self.homes.extend(0..state.boxes.len() as u32);
        }
        for family in &rules.families[1..] {
            let first_edge = self.edges.len();
            let finer = self.join_orbits(state, family);
            if rules.has_grants {
                self.find_homes(finer, first_edge);
            }
        }
    }

    /// Follows the newest edges, which come from the orbits of the family `finer` in order.
    fn find_homes(&mut self, finer: usize, first_edge: usize) {
        let boxes = self.ranges[0].len();
        for home in finer * boxes..(finer + 1) * boxes {
            let edge = first_edge + self.homes[home] as usize - self.ranges[finer].start;
            self.homes.push(self.edges[edge].whole);
        }
    }

    /// Makes a family's orbits from those of the finer family that has fewest, and says which that is.
    fn join_orbits(&mut self, state: &State, family: &Family) -> usize {
        let Self { orbits, table, .. } = self;
        let finer = family.finer.iter();
        let fewest = finer.min_by_key(|&&(finer, _)| self.ranges[finer].len());
        let &(finer, digit) = fewest.expect("only the first family fixes every digit");
        let shift = u64::BITS - table.len().ilog2();
        let wrap = table.len() - 1;
        let first = orbits.len();
        for index in self.ranges[finer].clone() {
            let part = orbits[index];
            let key = part.key & family.mask;
            let mut slot = (key.wrapping_mul(GOLDEN) >> shift) as usize;
            while table[slot] as usize >= first && orbits[table[slot] as usize].key != key {
                slot = (slot + 1) & wrap;
            }
            if (table[slot] as usize) < first {
                table[slot] = orbits.len() as u32;
                let width = digit.get(state.boxes[part.sample as usize].extra) + 1;
                orbits.push(Orbit {
                    key,
                    classes: part.classes / width,
                    sample: part.sample,
                    boxes: 0,
                });
            }
            orbits[table[slot] as usize].boxes += part.boxes;
            self.edges.push(Edge {
                part: index as u32,
                whole: table[slot],
            });
        }
        self.ranges.push(first..orbits.len());
        finer
    }
}
