//! Sorts odd numbers into stems, so that a few trees of cases refute them all.
//!
//! A tree is as large as its hardest tail makes it. So the hardest number gives a stem its powers of 3 and 5, and each
//! number that strains those no more comes along, with its exponents raised as far as that stays so.

use rayon::prelude::*;

use super::price::Plain;
use crate::arith::Factors;
use crate::arith::primes::next_prime;
use crate::control::Control;
use crate::format::stem::{Stem, Tail};
use crate::proof::stem::excesses::DIGITS;
use crate::tuning::stem::*;

/// The exponent of a tail's prime that stands for all.
const ENDLESS: u32 = DIGITS + 1;

/// An odd number whose primes are consecutive, cut after the 5.
struct Number {
    stem: Factors,
    rest: Factors,
    strain: f64,
}

impl Number {
    fn new(n: &Factors) -> Self {
        let (stem, rest) = n.pairs().split_at(n.pairs().len().min(FINE_GRID.len()));
        let stem: Factors = stem.iter().copied().collect();
        let rest = rest.iter().copied().collect();
        let strain = Plain::new(1, &stem).map_or(f64::INFINITY, |plain| plain.plan(&rest).1);
        Self { stem, rest, strain }
    }
}

/// Stems with no steps yet, the easiest first. They take in the `numbers` before the first that has too much strain.
pub(crate) fn gather(numbers: &[&Factors], most_strain: f64, control: &Control) -> Vec<Stem> {
    let weigh = |n: &&Factors| (!control.stopped()).then(|| Number::new(n));
    let weighed: Vec<_> = numbers.par_iter().map(weigh).collect();
    let within = |number: Option<Number>| number.filter(|it| it.strain <= most_strain);
    let mut waiting: Vec<Number> = weighed.into_iter().map_while(within).collect();
    waiting.sort_by(|left, right| right.strain.total_cmp(&left.strain));
    let mut stems = Vec::new();
    while let Some(hardest) = waiting.first() {
        let most = hardest.strain.max(FREE_STRAIN);
        let mut stem = without_tails(hardest.stem.clone(), most);
        let plain = Plain::new(1, &stem.b).expect("its strain is finite");
        waiting.retain(|number| !control.stopped() && !take_in(&mut stem, &plain, number, most));
        stems.push(stem);
    }
    stems.reverse();
    stems
}

/// The stem that refutes the first odd primes at any exponents, with as many of them as is quick.
pub(crate) fn for_any_exponents() -> Stem {
    let endless = |&(prime, depth): &(u64, u32)| (prime, depth + ENDLESS);
    let mut stem = without_tails(COARSE_GRID.iter().map(endless).collect(), 0.0);
    let plain = Plain::new(1, &stem.b).expect("3 and 5 have a profile");
    let (mut rest, mut prime) = (Factors::default(), 5);
    loop {
        prime = next_prime(prime);
        rest.multiply(prime, ENDLESS);
        let (tail, strain) = plain.plan(&rest);
        if strain > ENDLESS_STRAIN {
            return stem;
        }
        stem.tails = vec![tail];
    }
}

fn without_tails(b: Factors, strain: f64) -> Stem {
    let grid = if strain > COARSE_STRAIN {
        FINE_GRID
    } else {
        COARSE_GRID
    };
    let within = |(prime, depth): (u64, u32)| (prime, depth.min(b.exponent(prime)));
    Stem {
        copies: 1,
        grid: grid.into_iter().map(within).collect(),
        b,
        tails: Vec::new(),
        steps: Vec::new(),
    }
}

/// Makes a stem refute a number too, if that takes no more than the `most` strain.
fn take_in(stem: &mut Stem, plain: &Plain, number: &Number, most: f64) -> bool {
    if !divides(&number.stem, &stem.b) {
        return false;
    }
    if stem.tails.iter().any(|tail| divides(&number.rest, &tail.b)) {
        return true;
    }
    let (tail, strain) = plain.plan(&number.rest);
    if strain <= most {
        stem.tails.push(widened(tail, plain, most - SPARE_STRAIN));
    }
    strain <= most
}

/// Raises the exponents of a tail, from the last back, while its strain stays within `most`.
fn widened(mut tail: Tail, plain: &Plain, most: f64) -> Tail {
    for &(prime, exponent) in tail.b.clone().pairs().iter().rev() {
        let wider = (exponent + 1..=ENDLESS).rev().find_map(|higher| {
            let (wider, strain) = plain.plan(&tail.b.with_exponent(prime, higher));
            (strain <= most).then_some(wider)
        });
        tail = wider.unwrap_or(tail);
    }
    tail
}

fn divides(divisor: &Factors, multiple: &Factors) -> bool {
    let fits = |&(prime, exponent): &(u64, u32)| exponent <= multiple.exponent(prime);
    divisor.pairs().iter().all(fits)
}
