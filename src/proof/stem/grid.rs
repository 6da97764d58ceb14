//! The residues of a stem's grid that the placed classes leave, up to symmetry.
//!
//! For each prime, the residues form a tree of digits. A placed class *names* the nodes on its path. The children of a
//! node that have no name are alike, so only the first is *open*: no class need enter the others.

use std::collections::BTreeMap;

use crate::arith::Factors;
use crate::instance::Class;

/// Residues that no open class tells apart.
#[derive(Clone, Copy)]
pub(crate) struct Part {
    /// One of them, and their number.
    pub residue: u64,
    pub count: u64,
    /// The largest modulus whose class through them is open.
    pub reach: u64,
    /// The open residue that a symmetry takes them to. The parts with one corner make a cell.
    corner: u64,
}

/// An open class that holds some residue which is left.
pub(crate) struct Open {
    pub residue: u64,
    pub parts: Vec<u32>,
}

pub(crate) struct Divisor {
    pub modulus: u64,
    /// In increasing order of residue.
    pub classes: Vec<Open>,
}

pub(crate) struct Grid {
    pub parts: Vec<Part>,
    /// The number of each part's cell. That is the place of its corner among the classes of the last divisor.
    pub cells: Vec<usize>,
    /// In increasing order, from 1.
    pub divisors: Vec<Divisor>,
}

impl Grid {
    /// Each class of `placed` must have been open in the grid of those before it.
    pub(crate) fn new(grid: &Factors, placed: &[Class]) -> Self {
        let mut parts = parts_of(grid, placed);
        let is_covered = |part: &Part| {
            placed
                .iter()
                .any(|class| part.residue % class.modulus == class.residue)
        };
        parts.retain(|part| !is_covered(part));
        let divisors: Vec<Divisor> = grid
            .divisors()
            .into_iter()
            .map(|modulus| Divisor::new(modulus, &parts))
            .collect();
        let corners = &divisors[divisors.len() - 1].classes;
        let cell = |part: &Part| corners.partition_point(|open| open.residue < part.corner);
        Self {
            cells: parts.iter().map(cell).collect(),
            parts,
            divisors,
        }
    }

    /// One residue of each cell, in order.
    pub(crate) fn corners(&self) -> &[Open] {
        &self.divisors[self.divisors.len() - 1].classes
    }

    /// The mass of each part, where each residue has the weight of its cell.
    pub(crate) fn masses(&self, weights: &[u16]) -> Vec<u32> {
        let parts = self.parts.iter().zip(&self.cells);
        parts
            .map(|(part, &cell)| part.count as u32 * u32::from(weights[cell]))
            .collect()
    }
}

impl Divisor {
    fn new(modulus: u64, parts: &[Part]) -> Self {
        let mut classes: BTreeMap<u64, Vec<u32>> = BTreeMap::new();
        for (place, part) in (0..).zip(parts) {
            if part.reach.is_multiple_of(modulus) {
                let members = classes.entry(part.residue % modulus).or_default();
                members.push(place);
            }
        }
        let open = |(residue, parts)| Open { residue, parts };
        Self {
            modulus,
            classes: classes.into_iter().map(open).collect(),
        }
    }
}

/// The parts of the whole grid: each is one part of each prime's tree.
fn parts_of(grid: &Factors, placed: &[Class]) -> Vec<Part> {
    let mut modulus = 1;
    let mut parts = vec![Part {
        residue: 0,
        count: 1,
        reach: 1,
        corner: 0,
    }];
    for &(prime, exponent) in grid.pairs() {
        let power = prime.pow(exponent);
        let mut own = Vec::new();
        let tree = Digits {
            prime,
            power,
            placed,
        };
        tree.visit(0, 1, &mut own);
        // The multiple of `modulus` that is 1 mod `power`.
        let unit = (1..power)
            .map(|times| times * modulus)
            .find(|unit| unit % power == 1)
            .expect("the primes differ");
        modulus *= power;
        let join = |old: u64, new: u64| (old + (new + power - old % power) * unit) % modulus;
        let pairs = parts
            .iter()
            .flat_map(|old| own.iter().map(move |new| (old, new)));
        parts = pairs
            .map(|(old, new)| Part {
                residue: join(old.residue, new.residue),
                count: old.count * new.count,
                reach: old.reach * new.reach,
                corner: join(old.corner, new.corner),
            })
            .collect();
    }
    parts
}

/// The tree of the residues modulo a power of one prime.
struct Digits<'a> {
    prime: u64,
    power: u64,
    placed: &'a [Class],
}

impl Digits<'_> {
    /// Lists the parts within an open node.
    fn visit(&self, residue: u64, modulus: u64, parts: &mut Vec<Part>) {
        if modulus == self.power {
            parts.push(Part {
                residue,
                count: 1,
                reach: modulus,
                corner: residue,
            });
            return;
        }
        let finer = modulus * self.prime;
        let child = |digit: u64| residue + digit * modulus;
        // Only open classes are placed, so the children with names come first.
        let has_name = |&digit: &u64| {
            let passes = |class: &Class| class.residue % finer == child(digit);
            let mut deep = self.placed.iter().filter(|it| it.modulus % finer == 0);
            deep.any(passes)
        };
        let named = (0..self.prime).take_while(has_name).count() as u64;
        let open = self.prime.min(named + 1);
        for digit in 0..open {
            self.visit(child(digit), finer, parts);
        }
        if open < self.prime {
            parts.push(Part {
                residue: child(open),
                count: (self.prime - open) * (self.power / finer),
                reach: modulus,
                corner: child(named),
            });
        }
    }
}
