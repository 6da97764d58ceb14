//! What a tail takes of a profile's mass, in floats and with no trimming. So the loss is linear in the excesses.

use crate::arith::Factors;
use crate::format::stem::{MARKS, Tail};
use crate::proof::stem::excesses::MOST_LOAD;
use crate::tuning::stem::{ALLOWANCE_REACH, PLAN_ROUNDS};

/// Later digits than these make no difference that matters.
const DIGITS: usize = 7;

/// A number for each load u.
type ByLoad = [f64; MOST_LOAD + 1];

/// The plain profile of a stem, which is a rough guide to those of its cases. Its mass is 1.
pub(crate) struct Plain {
    copies: u64,
    excesses: ByLoad,
}

/// One prime of the extension theorem.
struct Extension {
    allowance: usize,
    /// The loss for each unit of the excess over the allowance.
    loss: f64,
    /// The part of the mass whose load grows 1, 2, … times.
    shares: [f64; DIGITS + 1],
}

impl Extension {
    /// `None` if the allowance leaves too little room.
    fn new(copies: u64, (prime, exponent): (u64, u32), allowance: u64) -> Option<Self> {
        let digits = DIGITS.min(exponent as usize);
        let sum = (0..digits).fold(0.0, |sum, _| (1.0 + sum) / prime as f64);
        let room = 1.0 - (copies * allowance) as f64 * sum;
        if room * prime as f64 <= 1.0 || allowance > MOST_LOAD as u64 {
            return None;
        }
        let mut shares = [0.0; DIGITS + 1];
        shares[0] = 1.0;
        let mut cap = 1.0 / room;
        for height in 1..=digits {
            cap /= prime as f64;
            shares[height - 1] -= cap;
            shares[height] = cap;
        }
        Some(Self {
            allowance: allowance as usize,
            loss: copies as f64 * sum / room,
            shares,
        })
    }

    /// Calls `term` with (u, v, c) for each term c·E(v) of the new E(u).
    fn for_terms(&self, mut term: impl FnMut(usize, usize, f64)) {
        for (factor, &share) in (1..).zip(&self.shares).filter(|it| *it.1 > 0.0) {
            let splits = (0..).flat_map(|whole| (0..factor).map(move |rest| (whole, rest)));
            for (load, (whole, rest)) in (0..=MOST_LOAD).zip(splits) {
                term(load, whole, share * f64::from(factor - rest));
                term(load, MOST_LOAD.min(whole + 1), share * f64::from(rest));
            }
        }
    }

    fn forward(&self, excesses: &ByLoad) -> ByLoad {
        let mut next = [0.0; MOST_LOAD + 1];
        self.for_terms(|load, old, times| next[load] += times * excesses[old]);
        next
    }

    /// The prices before this prime, from those after it.
    fn backward(&self, prices: &ByLoad) -> ByLoad {
        let mut earlier = [0.0; MOST_LOAD + 1];
        earlier[self.allowance] = self.loss;
        self.for_terms(|load, old, times| earlier[old] += times * prices[load]);
        earlier
    }
}

impl Plain {
    /// `None` if the stem has no plain profile with the allowance 1.
    pub(crate) fn new(copies: u64, stem: &Factors) -> Option<Self> {
        let (mut mass, mut excesses) = (1.0, [0.0; MOST_LOAD + 1]);
        excesses[0] = 1.0;
        for &pair in stem.pairs() {
            let extension = Extension::new(copies, pair, 1)?;
            mass -= extension.loss * excesses[1];
            excesses = extension.forward(&excesses);
        }
        (mass > 0.0).then(|| Self {
            copies,
            excesses: excesses.map(|excess| excess / mass),
        })
    }

    /// Good allowances for the primes of `b`, and the mass that is then lost: the tail's *strain*.
    ///
    /// From the last prime back, each takes its best allowance, given the others.
    pub(crate) fn plan(&self, b: &Factors) -> (Tail, f64) {
        let first_guess = |&(prime, _): &(u64, u32)| (prime / self.copies * 2 / 5).min(16);
        let mut allowances: Vec<u64> = b.pairs().iter().map(first_guess).collect();
        let mut strain = f64::INFINITY;
        for _ in 0..PLAN_ROUNDS {
            let mut before = vec![self.excesses];
            for (&pair, &allowance) in b.pairs().iter().zip(&allowances) {
                let Some(extension) = Extension::new(self.copies, pair, allowance) else {
                    let b = b.clone();
                    return (Tail { b, allowances }, f64::INFINITY);
                };
                before.push(extension.forward(&before[before.len() - 1]));
            }
            let mut prices = [0.0; MOST_LOAD + 1];
            for (place, &pair) in b.pairs().iter().enumerate().rev() {
                let old = allowances[place];
                let near = old.saturating_sub(ALLOWANCE_REACH)..=old + ALLOWANCE_REACH;
                let options = near.filter_map(|allowance| {
                    let earlier = Extension::new(self.copies, pair, allowance)?.backward(&prices);
                    Some((dot(&earlier, &before[place]), allowance, earlier))
                });
                let best = options.min_by(|left, right| left.0.total_cmp(&right.0));
                (strain, allowances[place], prices) = best.expect("the old allowance is one");
            }
        }
        let b = b.clone();
        (Tail { b, allowances }, strain)
    }
}

fn dot(left: &ByLoad, right: &ByLoad) -> f64 {
    left.iter().zip(right).map(|(x, y)| x * y).sum()
}

/// What a tail takes for each unit of a leaf's mass, and of its bound at each mark.
pub(super) struct Prices {
    pub mass: f32,
    pub marks: [f32; MARKS.len()],
}

impl Prices {
    pub(super) fn new(copies: u64, tail: &Tail) -> Option<Self> {
        let mut prices = [0.0; MOST_LOAD + 1];
        for (&pair, &allowance) in tail.b.pairs().iter().zip(&tail.allowances).rev() {
            prices = Extension::new(copies, pair, allowance)?.backward(&prices);
        }
        // E(0) is the mass and E(1) together.
        prices[1] += prices[0];
        let mut marks = [0.0; MARKS.len()];
        for (load, &price) in prices.iter().enumerate().skip(1) {
            let below = MARKS.partition_point(|&mark| mark <= load) - 1;
            let mut onward = 0.0;
            if let Some(above) = MARKS.get(below + 1) {
                onward = (load - MARKS[below]) as f32 / (above - MARKS[below]) as f32;
                marks[below + 1] += price as f32 * onward;
            }
            marks[below] += price as f32 * (1.0 - onward);
        }
        Some(Self {
            mass: prices[0] as f32,
            marks,
        })
    }
}
