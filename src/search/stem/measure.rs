//! Chooses the measure of one case: the one that loses least to a tail.
//!
//! The loss is a sum of terms, each a price times the largest of some linear functions of the measure. So this is a
//! linear programme. It is solved roughly, by smoothed steps down the gradient. An excess has far too many functions to
//! list, one for each choice of test classes, so only those that a local search finds to be large are kept.

use fastrand::Rng;

use super::price::Prices;
use crate::format::stem::{MARKS, Stem};
use crate::instance::Class;
use crate::proof::stem::excesses::ONE;
use crate::proof::stem::grid::{Grid, Open, Part};
use crate::proof::stem::{deep_share, unplaced};
use crate::tuning::stem::*;

/// A price times the largest of some linear functions.
struct Term {
    price: f32,
    /// The factors of each function on the weights of the cells, one function after another.
    rows: Vec<f32>,
    /// For an excess, the test classes of each function: the place of one for each divisor.
    tests: Vec<Vec<usize>>,
}

/// What a case hands on to its children.
#[derive(Clone, Default)]
pub(super) struct Hints {
    /// For each mark, the residues of the test classes that were hardest.
    tests: Vec<Vec<Vec<u64>>>,
    /// The weight of each part, with its open class. The smallest classes come first.
    weights: Vec<(Class, f32)>,
}

impl Hints {
    fn weight(&self, residue: u64) -> f32 {
        let mut weights = self.weights.iter();
        let own = weights.find(|(class, _)| residue % class.modulus == class.residue);
        own.map_or(1.0, |&(_, weight)| weight)
    }
}

pub(super) struct Measure<'a> {
    grid: &'a Grid,
    /// The residues in each cell, and the mass of each residue. The whole mass is 1.
    sizes: Vec<f32>,
    weights: Vec<f32>,
    /// For each cell, a running mean of the gradient, and its largest size of late.
    drift: Vec<f32>,
    spread: Vec<f32>,
    /// A term for each mark from the second on, and one for the heaviest class of each divisor.
    excesses: Vec<Term>,
    classes: Vec<Term>,
    random: Rng,
}

impl<'a> Measure<'a> {
    /// Starts from the measure of the parent case, or else from the even one.
    pub(super) fn new(
        stem: &Stem,
        placed: &[Class],
        grid: &'a Grid,
        prices: &Prices,
        hints: &Hints,
    ) -> Self {
        let cells = grid.corners().len();
        let row = |open: &Open| {
            let mut row = vec![0.0; cells];
            for &part in &open.parts {
                row[grid.cells[part as usize]] += grid.parts[part as usize].count as f32;
            }
            row
        };
        let term = |price, rows| Term {
            price,
            rows,
            tests: Vec::new(),
        };
        let all_marks: f32 = prices.marks.iter().sum();
        let classes = grid.divisors.iter().map(|divisor| {
            let deep = deep_share(stem, divisor.modulus) as f32 / ONE as f32;
            let lost = unplaced(stem, placed, divisor.modulus) as f32 + stem.copies as f32 * deep;
            let own = match divisor.modulus {
                1 => prices.mass,
                _ => prices.marks[0],
            };
            let price = own + deep * all_marks + lost * (1.0 - prices.mass);
            term(price, divisor.classes.iter().flat_map(row).collect())
        });
        let sizes = row(&grid.divisors[0].classes[0]);
        let excesses = prices.marks[1..].iter();
        let corners = grid.corners().iter();
        let mut measure = Self {
            grid,
            weights: corners.map(|it| hints.weight(it.residue)).collect(),
            sizes,
            drift: vec![0.0; cells],
            spread: vec![0.0; cells],
            excesses: excesses.map(|&price| term(price, Vec::new())).collect(),
            classes: classes.collect(),
            random: Rng::with_seed(1),
        };
        for (term, choices) in hints.tests.iter().enumerate() {
            for residues in choices {
                let places = grid
                    .divisors
                    .iter()
                    .zip(residues)
                    .map(|(divisor, residue)| {
                        let mut classes = divisor.classes.iter();
                        classes.position(|it| it.residue == *residue).unwrap_or(0)
                    });
                measure.keep(term, places.collect());
            }
        }
        measure.rescale();
        measure
    }

    /// Looks for harder test classes, and then moves the measure. `heat` falls from 1 towards 0 as the rounds go by.
    pub(super) fn improve(&mut self, heat: f32) {
        self.look_for_tests();
        for _ in 0..STEPS {
            self.step(heat);
        }
    }

    pub(super) fn look_for_tests(&mut self) {
        let masses = self.grid.masses(&self.whole_weights());
        for term in 0..self.excesses.len() {
            let hardest = self.hardest(term, RESTARTS);
            for tests in hardest {
                self.climb(term, tests, &masses);
            }
            for _ in 0..STARTS {
                let tests = self.nested_tests();
                self.climb(term, tests, &masses);
            }
        }
    }

    /// The test classes that hold one residue, or one of two.
    fn nested_tests(&mut self) -> Vec<usize> {
        let corners = self.grid.corners();
        let mut pick = || corners[self.random.u32(..corners.len() as u32) as usize].residue;
        let (first, second) = (pick(), pick());
        let is_mixed = self.random.bool();
        let places = self.grid.divisors.iter().map(|divisor| {
            let is_second = is_mixed && self.random.bool();
            let residue = if is_second { second } else { first } % divisor.modulus;
            divisor.classes.partition_point(|it| it.residue < residue)
        });
        places.collect()
    }

    /// Moves one test class at a time to where it adds most, and keeps the result. Gives its excess.
    pub(super) fn climb(&mut self, term: usize, mut tests: Vec<usize>, masses: &[u32]) -> u64 {
        let mark = MARKS[term + 1] as u8;
        let mut loads = self.loads(&tests);
        let (mut place, mut settled) = (0, 1);
        while settled < tests.len() {
            place = place % (tests.len() - 1) + 1;
            let classes = &self.grid.divisors[place].classes;
            for &part in &classes[tests[place]].parts {
                loads[part as usize] -= 1;
            }
            let added = |open: &Open| -> u32 {
                let parts = open.parts.iter().map(|&part| part as usize);
                parts
                    .map(|part| masses[part] * u32::from(loads[part] >= mark))
                    .sum()
            };
            let mut most = added(&classes[tests[place]]);
            settled += 1;
            for (other, mass) in classes.iter().map(added).enumerate() {
                if mass > most {
                    (most, tests[place], settled) = (mass, other, 2);
                }
            }
            for &part in &classes[tests[place]].parts {
                loads[part as usize] += 1;
            }
        }
        self.keep(term, tests);
        let over =
            |(&mass, load): (&u32, u8)| u64::from(mass) * u64::from(load.saturating_sub(mark));
        masses.iter().zip(loads).map(over).sum()
    }

    fn loads(&self, tests: &[usize]) -> Vec<u8> {
        let mut loads = vec![0; self.grid.parts.len()];
        for (divisor, &place) in self.grid.divisors.iter().zip(tests) {
            for &part in &divisor.classes[place].parts {
                loads[part as usize] += 1;
            }
        }
        loads
    }

    fn keep(&mut self, term: usize, tests: Vec<usize>) {
        if self.excesses[term].tests.contains(&tests) {
            return;
        }
        let mut row = vec![0.0; self.sizes.len()];
        for (part, load) in self.loads(&tests).into_iter().enumerate() {
            let over = load.saturating_sub(MARKS[term + 1] as u8);
            row[self.grid.cells[part]] += self.grid.parts[part].count as f32 * f32::from(over);
        }
        self.excesses[term].rows.append(&mut row);
        self.excesses[term].tests.push(tests);
    }

    /// The `count` choices of test classes that have the largest excess now.
    fn hardest(&self, term: usize, count: usize) -> Vec<Vec<usize>> {
        let term = &self.excesses[term];
        let mut ranked: Vec<_> = term.values(&self.weights).zip(&term.tests).collect();
        ranked.sort_by(|left, right| right.0.total_cmp(&left.0));
        let best = ranked.into_iter().take(count);
        best.map(|(_, tests)| tests.clone()).collect()
    }

    fn step(&mut self, heat: f32) {
        let mut gradient = vec![0.0; self.sizes.len()];
        let mut pulls = Vec::new();
        for term in self.excesses.iter().chain(&self.classes) {
            pulls.clear();
            pulls.extend(term.values(&self.weights));
            let top = pulls.iter().copied().fold(f32::MIN_POSITIVE, f32::max);
            // A function pulls if it is near the top, and the harder the nearer it is.
            let band = top * BAND * heat + f32::MIN_POSITIVE;
            for pull in &mut pulls {
                let nearness = (1.0 - (top - *pull) / band).max(0.0);
                *pull = nearness * nearness * nearness;
            }
            let scale = term.price / pulls.iter().sum::<f32>();
            for (row, &pull) in term.rows.chunks(gradient.len()).zip(&pulls) {
                if pull > 0.0 {
                    let slopes = gradient.iter_mut().zip(row);
                    slopes.for_each(|(slope, factor)| *slope += scale * pull * factor);
                }
            }
        }
        let mean = dot(&gradient, &self.weights);
        for (cell, slope) in gradient.into_iter().enumerate() {
            let slope = slope / self.sizes[cell] - mean;
            self.drift[cell] += DRIFT * (slope - self.drift[cell]);
            self.spread[cell] = (FADING * self.spread[cell]).max(slope.abs());
            self.weights[cell] *=
                1.0 - STRIDE * heat * self.drift[cell] / (self.spread[cell] + LEAST_SPREAD);
        }
        self.rescale();
    }

    fn rescale(&mut self) {
        let mass = dot(&self.sizes, &self.weights);
        self.weights.iter_mut().for_each(|weight| *weight /= mass);
    }

    /// The part of the mass that the tail takes, as far as the known test classes show.
    pub(super) fn loss(&self) -> f32 {
        let terms = self.excesses.iter().chain(&self.classes);
        terms.map(|term| term.price * term.top(&self.weights)).sum()
    }

    /// The weights in proportion, as whole numbers.
    pub(super) fn whole_weights(&self) -> Vec<u16> {
        let top = self.weights.iter().copied().fold(0.0, f32::max);
        let whole = |weight: &f32| (weight / top * TOP_WEIGHT + 0.5) as u16;
        self.weights.iter().map(whole).collect()
    }

    /// For each mark from the second on, the largest excess that is known under some weights.
    pub(super) fn known_excesses(&self, weights: &[u16]) -> Vec<u64> {
        let weights: Vec<f32> = weights.iter().map(|&weight| weight.into()).collect();
        // Floats are not exact on large sums, and a value that is too low does no harm.
        let top = |term: &Term| (term.top(&weights) * 0.9999) as u64;
        self.excesses.iter().map(top).collect()
    }

    pub(super) fn hints(&self) -> Hints {
        let residues = |tests: Vec<usize>| {
            let classes = self.grid.divisors.iter().zip(tests);
            classes
                .map(|(divisor, place)| divisor.classes[place].residue)
                .collect()
        };
        let of_term = |term| {
            self.hardest(term, KEPT_TESTS)
                .into_iter()
                .map(residues)
                .collect()
        };
        let weighted = |(part, &cell): (&Part, &usize)| {
            let (residue, modulus) = (part.residue % part.reach, part.reach);
            (Class { residue, modulus }, self.weights[cell])
        };
        let parts = self.grid.parts.iter().zip(&self.grid.cells);
        let mut weights: Vec<_> = parts.map(weighted).collect();
        weights.sort_by_key(|(class, _)| std::cmp::Reverse(class.modulus));
        Hints {
            weights,
            tests: (0..self.excesses.len()).map(of_term).collect(),
        }
    }
}

impl Term {
    fn values(&self, weights: &[f32]) -> impl Iterator<Item = f32> {
        self.rows.chunks(weights.len()).map(|row| dot(row, weights))
    }

    fn top(&self, weights: &[f32]) -> f32 {
        self.values(weights).fold(0.0, f32::max)
    }
}

/// Eight sums side by side, so that it compiles to vector steps and still has the same bits everywhere.
fn dot(left: &[f32], right: &[f32]) -> f32 {
    let ((left, left_rest), (right, right_rest)) = (left.as_chunks::<8>(), right.as_chunks::<8>());
    let mut sums = [0.0; 8];
    for (left, right) in left.iter().zip(right) {
        for lane in 0..8 {
            sums[lane] += left[lane] * right[lane];
        }
    }
    let rest = left_rest.iter().zip(right_rest).map(|(x, y)| x * y);
    sums.into_iter().chain(rest).sum()
}
