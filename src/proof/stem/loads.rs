//! Tries every choice of open test classes against a bound on an excess.
//!
//! The classes are chosen in increasing order of modulus. A class adds to E(u) the mass of its residues whose load is u
//! or more already. The k-th class from now finds each load higher by less than k, which bounds what it can add.

use std::cmp::Reverse;

use super::MAX_DIVISORS;
use super::grid::{Divisor, Grid, Open};

pub(crate) enum Finding {
    /// No choice has a larger excess than the bound.
    Holds,
    /// This one has: the place of a class for each divisor.
    Passed(Vec<usize>),
    /// The work ran out first.
    Undecided,
}

pub(crate) struct Loads<'a> {
    grid: &'a Grid,
    masses: &'a [u32],
    /// Each divisor's classes with their masses, the heaviest first, and the mass of that one.
    ranked: Vec<Vec<(u64, &'a Open)>>,
    pub heaviest: Vec<u64>,
    /// How many more times a part may be looked at.
    pub work: u64,
    /// The load of each part from the classes chosen so far, and their places.
    loads: Vec<u8>,
    chosen: Vec<usize>,
}

impl<'a> Loads<'a> {
    pub(crate) fn new(grid: &'a Grid, masses: &'a [u32], work: u64) -> Self {
        let rank = |divisor: &'a Divisor| {
            let mass = |class: &Open| -> u64 {
                let parts = class.parts.iter();
                parts.map(|&part| u64::from(masses[part as usize])).sum()
            };
            let mut classes: Vec<_> = divisor.classes.iter().map(|it| (mass(it), it)).collect();
            classes.sort_by_key(|&(mass, _)| Reverse(mass));
            classes
        };
        let ranked: Vec<_> = grid.divisors.iter().map(rank).collect();
        let heaviest = |classes: &Vec<(u64, &Open)>| classes.first().map_or(0, |it| it.0);
        Self {
            grid,
            masses,
            heaviest: ranked.iter().map(heaviest).collect(),
            ranked,
            work,
            loads: Vec::new(),
            chosen: Vec::new(),
        }
    }

    /// Whether E(`mark`) ≤ `bound`, where `mark` is at least 1.
    pub(crate) fn test(&mut self, mark: usize, bound: u64) -> Finding {
        self.loads = vec![1; self.masses.len()];
        self.chosen = vec![0];
        let mut most = [0; MAX_DIVISORS];
        most[..self.heaviest.len()].copy_from_slice(&self.heaviest);
        self.choose(mark, bound, most)
    }

    /// Chooses the remaining classes in every way that might add more than `room`.
    ///
    /// `most` bounds what the class of each divisor can add. It is tightened only until that is seen to be too little.
    fn choose(&mut self, mark: usize, room: u64, mut most: [u64; MAX_DIVISORS]) -> Finding {
        let (next, count) = (self.chosen.len(), self.grid.divisors.len());
        let mut total: u64 = most[next..].iter().sum();
        for (ahead, place) in (next..count).enumerate().take(mark - 1) {
            if total <= room {
                break;
            }
            let tighter = self.most_added(place, mark - ahead, most[place]);
            total -= most[place] - tighter;
            most[place] = tighter;
        }
        if total <= room {
            return Finding::Holds;
        }
        if self.work == 0 {
            return Finding::Undecided;
        }
        let later = total - most[next];
        for (place, class) in self.grid.divisors[next].classes.iter().enumerate() {
            let added = self.mass_from(class, mark);
            if added + later <= room {
                continue;
            }
            self.chosen.push(place);
            if added > room {
                self.chosen.resize(count, 0);
                return Finding::Passed(std::mem::take(&mut self.chosen));
            }
            for &part in &class.parts {
                self.loads[part as usize] += 1;
            }
            match self.choose(mark, room - added, most) {
                Finding::Holds => {}
                other => return other,
            }
            for &part in &class.parts {
                self.loads[part as usize] -= 1;
            }
            self.chosen.pop();
        }
        Finding::Holds
    }

    /// The most mass with a load of `least` or more that one class of a divisor holds, given that it is at most `most`.
    fn most_added(&mut self, place: usize, least: usize, most: u64) -> u64 {
        if least > self.chosen.len() {
            return 0;
        }
        let mut best = 0;
        for index in 0..self.ranked[place].len() {
            let (whole, class) = self.ranked[place][index];
            if whole <= best || best == most {
                break;
            }
            best = best.max(self.mass_from(class, least));
        }
        best
    }

    fn mass_from(&mut self, class: &Open, least: usize) -> u64 {
        self.work = self.work.saturating_sub(class.parts.len() as u64);
        let mass = |&part: &u32| {
            let counts = usize::from(self.loads[part as usize]) >= least;
            self.masses[part as usize] * u32::from(counts)
        };
        class.parts.iter().map(mass).sum::<u32>().into()
    }
}
