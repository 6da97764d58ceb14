//! The orbits of classes at one node, for all families at once.
//!
//! The first orbits are the boxes themselves. Each later family's orbits are unions of those of a finer family, so the
//! weight of every orbit comes from one pass over a short list of edges.

use std::ops::Range;

use wide::f32x4;

use super::rules::{LANES, Rules};
use super::state::State;

#[derive(Clone, Copy)]
pub(super) struct Orbit {
    key: u64,
    /// The number of classes.
    pub classes: u64,
    /// A box inside it.
    pub sample: u32,
}

/// A modulus with copies left.
#[derive(Clone, Copy)]
pub(super) struct Offer {
    pub modulus: usize,
    pub lane: usize,
    pub copies: u64,
}

#[derive(Default)]
pub(super) struct Lattice {
    pub orbits: Vec<Orbit>,
    /// For each orbit, 1/classes in the lanes that may use it, and 0 in the others.
    pub scales: Vec<f32x4>,
    /// Pairs (part, whole) of orbits; each part is complete before it is used.
    pub edges: Vec<(u32, u32)>,
    /// Each family that has offers: its orbits, and its range in `offers`.
    pub groups: Vec<(Range<usize>, Range<usize>)>,
    pub offers: Vec<Offer>,
    ranges: Vec<Range<usize>>,
    /// A hash table of orbits. An entry counts only if it belongs to the family being built.
    table: Vec<u32>,
}

impl Lattice {
    pub fn build(&mut self, rules: &Rules, state: &State) {
        let Self { orbits, scales, edges, groups, offers, ranges, table } = self;
        orbits.clear();
        scales.clear();
        edges.clear();
        groups.clear();
        offers.clear();
        ranges.clear();
        table.clear();
        table.resize((4 * state.boxes.len()).next_power_of_two().max(64), 0);
        let (shift, wrap) = (u64::BITS - table.len().ilog2(), table.len() - 1);

        for family in &rules.families {
            let (start, first_offer) = (orbits.len(), offers.len());
            let live = family.moduli.iter().enumerate().filter(|&(_, &modulus)| state.copies[modulus] > 0);
            offers.extend(live.map(|(lane, &modulus)| Offer { modulus, lane, copies: state.copies[modulus] }));
            match family.finer.iter().min_by_key(|finer| ranges[finer.0].len()) {
                None => orbits.extend(state.boxes.iter().zip(0..).map(|(cell, sample)| Orbit {
                    key: cell.first,
                    classes: cell.size(rules),
                    sample,
                })),
                Some(&(finer, digit)) => {
                    for part in ranges[finer].clone() {
                        let Orbit { key, classes, sample } = orbits[part];
                        let key = key & family.mask;
                        let mut slot = (key.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> shift) as usize;
                        while table[slot] as usize >= start && orbits[table[slot] as usize].key != key {
                            slot = (slot + 1) & wrap;
                        }
                        if (table[slot] as usize) < start {
                            table[slot] = orbits.len() as u32;
                            let width = digit.get(state.boxes[sample as usize].span) + 1;
                            orbits.push(Orbit { key, classes: classes / width, sample });
                        }
                        edges.push((part as u32, table[slot]));
                    }
                }
            }
            for orbit in &orbits[start..] {
                let (banned, mut open) = (state.boxes[orbit.sample as usize].banned, [0.0; LANES]);
                for offer in &offers[first_offer..] {
                    open[offer.lane] = f32::from(!rules.is_real(offer.lane) || banned >> offer.modulus & 1 == 0);
                }
                scales.push(f32x4::new(open) / f32x4::splat(orbit.classes as i64 as f32));
            }
            ranges.push(start..orbits.len());
            if first_offer < offers.len() {
                groups.push((start..orbits.len(), first_offer..offers.len()));
            }
        }
    }

    /// How many copies of a modulus in `lane` an orbit can put to use.
    pub fn room(&self, rules: &Rules, state: &State, orbit: usize, lane: usize) -> u64 {
        let classes = self.orbits[orbit].classes;
        match state.boxes.get(orbit) {
            _ if lane == 0 => classes,
            Some(cell) if rules.is_real(lane) => classes * cell.need.div_ceil(rules.masses[lane]),
            _ => u64::MAX,
        }
    }
}
