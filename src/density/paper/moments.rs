//! Appendix A: upper bounds on the moments μ(y, r) of h over the y-rough numbers, and Markov's inequality with them.
//!
//! By Lemma A.1 the prime p gives μ a factor of at most 1 + ((1 + 1/p)^r − 1)/p + r·(p/(p − 1))^r/(p³(p + 1)). That
//! falls as p grows, so the factor of a block's first prime serves for the whole block.

use rayon::prelude::*;

use crate::arith::primes::primes_until_stopped;
use crate::control::Control;
use crate::rounding::{Down, Precise, Up};

/// The orders are r = 2^0, …, 2^25.
const ORDERS: usize = 26;
/// A block spans this share of its first prime.
const BLOCK_SHARE: u64 = 1 << 10;

/// μ(y, 2^i) − 1 for each i; infinite where that is past the doubles, or was not computed.
pub(super) type Row = [Up; ORDERS];

/// The moments for each of the first primes.
pub(super) struct Moments {
    rows: Vec<Row>,
    /// For each prime, the row of its block's first prime. Moments fall as y grows.
    row_of: Vec<u32>,
}

impl Moments {
    /// `primes` are the first primes, in order. `None` if the job was stopped.
    pub(super) fn new(primes: &[u64], bits: u32, control: &Control) -> Option<Self> {
        let cut = (256 * primes.last()?)
            .next_power_of_two()
            .clamp(1 << 16, 1 << 30);
        let blocks = blocks(cut, control)?;
        let mut products: Vec<_> = (0..ORDERS.min(cut.ilog2() as usize))
            .map(|i| beyond(cut, 1 << i, bits))
            .collect();
        let mut rows = Vec::new();
        for chunk in blocks.rchunks(512) {
            let factors: Vec<_> = chunk
                .par_iter()
                .map(|&block| (!control.stopped()).then(|| factors(block, products.len(), bits)))
                .collect::<Option<_>>()?;
            for (&(first, _), factors) in chunk.iter().zip(factors).rev() {
                products = products
                    .iter()
                    .zip(&factors)
                    .map(|(product, factor)| product * factor)
                    .collect();
                if first <= *primes.last()? {
                    let excess = |i: usize| {
                        products
                            .get(i)
                            .map_or(Up::exact(f64::INFINITY), |mu| mu.minus_one().to_up())
                    };
                    rows.push(std::array::from_fn(excess));
                }
            }
        }
        rows.reverse();
        let row_of = primes
            .iter()
            .map(|&prime| blocks.partition_point(|block| block.0 <= prime) as u32 - 1)
            .collect();
        Some(Self { rows, row_of })
    }

    pub(super) fn row(&self, prime: usize) -> &Row {
        &self.rows[self.row_of[prime] as usize]
    }

    /// At least the share of the numbers with no prime below the `prime`-th, from 0, that have h ≥ `ratio`: the least
    /// of 1 and (μ − 1)/(ratio^r − 1). Any r gives a bound, so the search stops once the bound rises.
    #[inline]
    pub(super) fn tail(&self, prime: usize, ratio: Down) -> Up {
        let (row, mut power) = (self.row(prime), ratio.get());
        if power <= 1.0 {
            return Up::ONE;
        }
        let (first, mut best) = (row[0] / (ratio - Up::ONE), Up::exact(f64::INFINITY));
        for (order, &excess) in row.iter().enumerate().skip(1) {
            power *= power;
            // While ratio^r is near 1, the bound is near that of r = 1.
            if power > 1.125 {
                // i squarings to nearest are off by less than 2^i roundings. An overflow is above the largest double.
                let least = Down::rounded(power)
                    * Down::exact(1.0 - f64::from(1u32 << order) * f64::EPSILON);
                let bound = excess / (least - Up::ONE);
                if bound >= best {
                    break;
                }
                best = bound;
            }
        }
        best.min(first).min(Up::ONE)
    }
}

/// The first prime and the number of primes of each block below `cut`. `None` if the job was stopped.
fn blocks(cut: u64, control: &Control) -> Option<Vec<(u64, u64)>> {
    let mut blocks: Vec<(u64, u64)> = Vec::new();
    for prime in primes_until_stopped(control).take_while(|&prime| prime < cut) {
        match blocks.last_mut() {
            Some((first, count)) if prime - *first <= *first / BLOCK_SHARE => *count += 1,
            _ => blocks.push((prime, 1)),
        }
    }
    (!control.stopped()).then_some(blocks)
}

/// A block's factor for the first `orders` orders, or for fewer: with r past 1024p it would be past the doubles.
fn factors((prime, count): (u64, u64), orders: usize, bits: u32) -> Vec<Precise> {
    let (p, ratio) = (u128::from(prime), |numerator, denominator| {
        Precise::ratio(numerator, denominator, bits)
    });
    let (one, inverse) = (ratio(1, 1), ratio(1, p));
    let (mut once, mut always, mut weight) = (
        ratio(p + 1, p),
        ratio(p, p - 1),
        ratio(1, p.pow(3) * (p + 1)),
    );
    let next = |_| {
        let factor = &one + &(&(&once.minus_one() * &inverse) + &(&always * &weight));
        (once, always, weight) = (&once * &once, &always * &always, &weight + &weight);
        factor.pow(count)
    };
    (0..orders.min(prime.ilog2() as usize + 11))
        .map(next)
        .collect()
}

/// The factor of all primes past `cut`, a power of two that is at least 2r.
///
/// By Lemma A.2 it is at most e^y ≤ 1/(1 − y), with y = 1.31·r·Σ 1/p². Fewer than 2x/log₂ x primes lie from x to 2x, so
/// that sum is below 4/(cut·log₂ cut).
fn beyond(cut: u64, r: u128, bits: u32) -> Precise {
    let whole = 100 * u128::from(cut) * u128::from(cut.ilog2());
    Precise::ratio(whole, whole - 4 * 131 * r, bits)
}
