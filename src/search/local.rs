//! Weighted local search for a cover.
//!
//! Each step takes a random uncovered point and moves onto it the class with the best weighted gain less loss, even if
//! that is negative; the class then rests for a few steps. After a step that gained nothing, every uncovered point gets
//! heavier. Losses are kept up to date through the count and the xor of the classes on each point. Gains are summed
//! afresh from the few uncovered points, by the largest divisor of b modulo which each agrees with the chosen one.

use fastrand::Rng;

use super::digits::{self, Digit};
use crate::control::Control;
use crate::covering::instance::Placement;
use crate::covering::problem::Problem;

/// The most points that the search will hold, at about 30 bytes each.
pub(crate) const MAX_POINTS: u64 = if cfg!(target_arch = "wasm32") { 2_000_000 } else { 8_000_000 };
/// The most classes that it will move.
const MAX_CLASSES: u64 = 60_000;

#[derive(Clone, Copy, Default)]
struct Point {
    /// How many classes lie on it, and the xor of their numbers.
    count: u16,
    owner: u16,
    weight: u32,
}

struct Modulus {
    value: u64,
    mask: u64,
    /// The points of a class, counted from its first.
    offsets: Vec<u32>,
    classes: std::ops::Range<usize>,
}

#[derive(Clone, Copy, Default)]
struct Class {
    /// The digits of a point in it, and its first point.
    word: u64,
    base: u32,
    /// The weight of the points that it alone covers.
    loss: i64,
    rests_until: u64,
}

pub(crate) struct LocalSearch {
    digits: Vec<Digit>,
    /// For each digit: its first live value, its stride among the points, and that of its prime among the moduli.
    strides: Vec<(u64, u64, usize)>,
    /// The divisors of b, indexed by their exponents.
    moduli: Vec<Modulus>,
    /// Pairs (multiple, divisor) of moduli, in an order that sums each modulus's multiples into it.
    sums: Vec<(usize, usize)>,
    fixed: Placement,
    /// The points before any class is placed.
    blank: Vec<Point>,
    words: Vec<u64>,
    points: Vec<Point>,
    /// The uncovered points, and the place of each in that list.
    holes: Vec<u32>,
    places: Vec<u32>,
    classes: Vec<Class>,
    steps: u64,
    /// The fewest holes seen so far, and the classes then.
    best: (usize, Vec<Class>),
}

impl LocalSearch {
    /// `None` if the problem is too large. The `given` classes stay where they are, and each uses up a copy.
    pub(crate) fn new(problem: &Problem, given: Option<&Placement>) -> Option<Self> {
        // Fixing the prime classes takes the symmetry that given classes would break.
        let fixed_on = |prime| if given.is_some() { 0 } else { problem.fixed_on(prime) };
        let b = problem.b.to_u64().filter(|&b| b < 1 << 40)?;
        let size = if given.is_some() { b } else { problem.points() };
        if size > MAX_POINTS || problem.b.tau().saturating_mul(problem.copies) > MAX_CLASSES {
            return None;
        }
        let digits = digits::lay_out(problem.b.pairs());
        let (mut strides, mut words, mut values, mut sums) = (Vec::new(), vec![0], vec![1], Vec::new());
        let (mut stride, mut lower) = (size, 1);
        for digit in &digits {
            let first = if digit.unit == 1 { fixed_on(digit.prime) } else { 0 };
            lower = if digit.unit == 1 { values.len() } else { lower };
            stride /= digit.prime - first;
            strides.push((first, stride, lower));
            words = words
                .iter()
                .flat_map(|word| (first..digit.prime).map(move |value| word | value << digit.shift))
                .collect();
            (0..lower).for_each(|index| values.push(values[index] * digit.unit * digit.prime));
        }
        for (digit, &(_, _, step)) in digits.iter().zip(&strides).filter(|pair| pair.0.unit == 1) {
            let multiples = (0..values.len()).rev().filter(|&index| values[index].is_multiple_of(digit.prime));
            sums.extend(multiples.map(|index| (index, index - step)));
        }

        let (fixed, mut moduli, mut count) = (given.cloned().unwrap_or_else(|| problem.fixed()), Vec::new(), 0);
        for value in values {
            let used = fixed.iter().filter(|class| class.1 == value).count() as u64;
            let copies = if value < problem.least { 0 } else { problem.copies.saturating_sub(used) as usize };
            let (mask, mut offsets) = (digits::mask(&digits, value), vec![0; copies.min(1)]);
            for (digit, &(first, stride, _)) in digits.iter().zip(&strides).filter(|pair| pair.0.own & mask == 0) {
                let steps = |offset: u32| (0..digit.prime - first).map(move |step| offset + (step * stride) as u32);
                offsets = offsets.into_iter().flat_map(steps).collect();
            }
            moduli.push(Modulus { value, mask, offsets, classes: count..count + copies });
            count += copies;
        }
        let mut blank = vec![Point { count: 0, owner: 0, weight: 1 }; words.len()];
        for &(residue, modulus) in given.into_iter().flatten() {
            let (mask, word) = (digits::mask(&digits, modulus), digits::encode(&digits, residue));
            // Two more than any real count, so that such a point is never a loss.
            blank.iter_mut().zip(&words).filter(|pair| (pair.1 ^ word) & mask == 0).for_each(|pair| pair.0.count = 2);
        }
        let (places, classes, best) = (vec![0; words.len()], vec![Class::default(); count], (usize::MAX, Vec::new()));
        Some(Self {
            digits,
            strides,
            moduli,
            sums,
            fixed,
            blank,
            words,
            points: Vec::new(),
            holes: Vec::new(),
            places,
            classes,
            steps: 0,
            best,
        })
    }

    /// The fewest points left uncovered so far, and the classes that do it, fixed ones included.
    pub(crate) fn best(&self) -> (u64, Placement) {
        let mut placement = self.fixed.clone();
        for modulus in &self.moduli {
            let residue = |class: &Class| digits::decode(&self.digits, class.word, modulus.value);
            placement.extend(self.best.1[modulus.classes.clone()].iter().map(|class| (residue(class), modulus.value)));
        }
        (self.best.0 as u64, placement)
    }

    /// Goes on from the last [`Self::start`] until at most `goal` points are uncovered, or about `work` nanoseconds'
    /// worth of operations are done. Gives the fewest uncovered since the search was made.
    pub(crate) fn run(&mut self, goal: u64, work: u64, random: &mut Rng, control: &Control) -> u64 {
        let (mut gains, mut spent, mut polled) = (vec![0i64; self.moduli.len()], 0, 0);
        loop {
            if self.holes.len() < self.best.0 {
                self.best = (self.holes.len(), self.classes.clone());
            }
            if self.best.0 as u64 <= goal || spent >= work || self.classes.is_empty() {
                break;
            }
            if spent >= polled + 1_000_000 {
                polled = spent;
                if control.stopped() {
                    break;
                }
            }
            spent += self.step(&mut gains, random);
        }
        self.best.0 as u64
    }

    /// Gives each modulus, roughly from the smallest, its fullest classes.
    pub(crate) fn start(&mut self, random: &mut Rng) {
        self.points.clone_from(&self.blank);
        self.holes.clear();
        for index in (0..self.points.len()).filter(|&index| self.blank[index].count == 0) {
            self.places[index] = self.holes.len() as u32;
            self.holes.push(index as u32);
        }
        let rank = |(index, modulus): (usize, &Modulus)| (modulus.value * random.u64(100..130), index);
        let mut order: Vec<_> = self.moduli.iter().enumerate().map(rank).collect();
        order.sort_unstable();
        let mut counts = rustc_hash::FxHashMap::<u64, u64>::default();
        for (_, index) in order {
            let (mask, classes) = (self.moduli[index].mask, self.moduli[index].classes.clone());
            for &hole in self.holes.iter().filter(|_| !classes.is_empty()) {
                *counts.entry(self.words[hole as usize] & mask).or_default() += 1;
            }
            let mut ranked: Vec<_> =
                counts.drain().map(|(word, count)| (count << 16 | random.u64(..1 << 16), word)).collect();
            ranked.sort_unstable();
            for class in classes {
                let word = ranked.pop().map_or(self.words[0], |fullest| fullest.1);
                self.classes[class] = Class::default();
                self.put(index, class, word);
            }
        }
    }

    fn step(&mut self, gains: &mut [i64], random: &mut Rng) -> u64 {
        self.steps += 1;
        let step = self.steps;
        let word = self.words[self.holes[random.usize(..self.holes.len())] as usize];
        gains.fill(0);
        for &hole in &self.holes {
            let differ = self.words[hole as usize] ^ word;
            let agree =
                |(digit, stride): (&Digit, &(u64, u64, usize))| usize::from(differ & digit.path() == 0) * stride.2;
            gains[self.digits.iter().zip(&self.strides).map(agree).sum::<usize>()] +=
                i64::from(self.points[hole as usize].weight);
        }
        self.sums.iter().for_each(|&(multiple, divisor)| gains[divisor] += gains[multiple]);

        let (mut best, salt) = ((i64::MIN, 0, 0), random.u32(..));
        for (index, (modulus, gain)) in self.moduli.iter().zip(gains.iter()).enumerate() {
            for (class, number) in self.classes[modulus.classes.clone()].iter().zip(modulus.classes.start..) {
                let chance = i64::from((number as u32 ^ salt).wrapping_mul(0x9E37_79B9) >> 24);
                let merit = (gain - class.loss) << 8 | chance;
                if merit > best.0 && class.rests_until < step {
                    best = (merit, index, number);
                }
            }
        }
        let (merit, modulus, class) = best;
        let work = 50 + 2 * self.classes.len() + self.sums.len() + self.holes.len() * (2 + self.digits.len());
        if merit == i64::MIN {
            return work as u64;
        }
        self.lift(modulus, class);
        self.put(modulus, class, word);
        self.classes[class].rests_until = step + random.u64(1..=3);
        if merit >> 8 <= 0 {
            self.holes.iter().for_each(|&hole| {
                self.points[hole as usize].weight = self.points[hole as usize].weight.saturating_add(1)
            });
        }
        (work + 6 * self.moduli[modulus].offsets.len()) as u64
    }

    fn put(&mut self, modulus: usize, class: usize, word: u64) {
        let Self { digits, strides, moduli, points, holes, places, classes, .. } = self;
        let fixed = digits.iter().zip(strides.iter()).filter(|pair| pair.0.own & moduli[modulus].mask != 0);
        let base = fixed.map(|(digit, &(first, stride, _))| (digit.get(word) - first) * stride).sum::<u64>() as u32;
        let mut loss = 0;
        for index in moduli[modulus].offsets.iter().map(|offset| (base + offset) as usize) {
            let point = &mut points[index];
            if point.count == 0 {
                loss += i64::from(point.weight);
                let place = places[index];
                places[holes[holes.len() - 1] as usize] = place;
                holes.swap_remove(place as usize);
            } else if point.count == 1 {
                classes[usize::from(point.owner)].loss -= i64::from(point.weight);
            }
            (point.count, point.owner) = (point.count + 1, point.owner ^ class as u16);
        }
        classes[class] = Class { word, base, loss, ..classes[class] };
    }

    fn lift(&mut self, modulus: usize, class: usize) {
        let base = self.classes[class].base;
        for index in self.moduli[modulus].offsets.iter().map(|offset| (base + offset) as usize) {
            let point = &mut self.points[index];
            (point.count, point.owner) = (point.count - 1, point.owner ^ class as u16);
            if point.count == 0 {
                self.places[index] = self.holes.len() as u32;
                self.holes.push(index as u32);
            } else if point.count == 1 {
                self.classes[usize::from(point.owner)].loss += i64::from(point.weight);
            }
        }
    }
}
