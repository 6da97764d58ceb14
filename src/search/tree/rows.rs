//! The inequalities that a leaf with grants may weigh. A *row* is a box, or a grant to one.
//!
//! Method: a row scores as a box would, so its scores go up the lattice as in `supply`. What the granted moduli would
//! score on it is then taken off again, one number for each.
//!
//! Invariant: the first rows are the boxes, in order.

use wide::f32x4;

use super::grant::Grant;
use super::lattice::Lattice;
use super::rules::{Rules, WIDTH};
use super::state::Region;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Row {
    /// The place of its box in the state.
    pub place: usize,
    pub grant: Grant,
}

/// A modulus that scores nothing on a row.
struct Gap {
    row: u32,
    /// The place in the lattice of its orbit through the row's box, and its slot there.
    orbit: u32,
    slot: u32,
    /// The part of the row's need that it would meet.
    unit: f32,
}

#[derive(Default)]
pub(super) struct Rows {
    pub list: Vec<Row>,
    /// The need of each.
    pub needs: Vec<f32>,
    /// For each layer and row, the part of its need that one hit meets.
    units: Vec<Vec<f32x4>>,
    gaps: Vec<Gap>,
}

impl Rows {
    pub fn clear(&mut self, rules: &Rules) {
        self.list.clear();
        self.needs.clear();
        self.units.resize_with(rules.layers.len(), Vec::new);
        self.units.iter_mut().for_each(Vec::clear);
        self.gaps.clear();
    }

    /// `region` is the row's box after its grant.
    pub fn push(&mut self, rules: &Rules, lattice: &Lattice, row: Row, region: &Region) {
        for (layer, units) in self.units.iter_mut().enumerate() {
            units.push(region.units(rules, layer));
        }
        let number = self.list.len();
        for modulus in row.grant.moduli() {
            let lane = rules.moduli[modulus].lane;
            self.gaps.push(Gap {
                row: number as u32,
                orbit: lattice.place_of(lattice.group_of(modulus), row.place) as u32,
                slot: (lane % WIDTH) as u32,
                unit: self.units[lane / WIDTH][number].as_array()[lane % WIDTH],
            });
        }
        self.list.push(row);
        self.needs.push(region.need(rules) as f32);
    }

    /// Finds for each place the scores of all the orbit's classes together, when the rows have these shares.
    pub fn gather(&self, lattice: &Lattice, shares: &[f32], sums: &mut [f32x4]) {
        sums.fill(f32x4::ZERO);
        for (sums, units) in sums.chunks_mut(lattice.orbits.len()).zip(&self.units) {
            for ((row, &unit), &share) in self.list.iter().zip(units).zip(shares) {
                sums[row.place] += unit * f32x4::splat(share);
            }
            lattice.sum_up(sums);
        }
        for gap in &self.gaps {
            let sum = sums[gap.orbit as usize].as_mut_array();
            sum[gap.slot as usize % WIDTH] -= gap.unit * shares[gap.row as usize];
        }
    }

    /// Finds the part of each row's need that is met, from the hits on each class of each place. It spoils those.
    pub fn pass_down(&self, lattice: &Lattice, hits: &mut [f32x4], met: &mut Vec<f32>) {
        met.clear();
        met.resize(self.list.len(), 0.0);
        for gap in &self.gaps {
            let hits = hits[gap.orbit as usize].as_array();
            met[gap.row as usize] -= gap.unit * hits[gap.slot as usize % WIDTH];
        }
        for (hits, units) in hits.chunks_mut(lattice.orbits.len()).zip(&self.units) {
            lattice.hand_down(hits);
            for ((row, &unit), part) in self.list.iter().zip(units).zip(met.iter_mut()) {
                *part += (unit * hits[row.place]).reduce_add();
            }
        }
    }
}
