//! What a prime, or a run of primes too close for the grid to tell apart, adds to ln h.

use super::filter::Side;
use crate::rounding::{Down, Enclosure, Log, Up};

/// A chance below this is not worth an outcome of its own.
const NEGLIGIBLE: f64 = 1e-24;

/// With this chance, the amount added lies in this range.
#[derive(Clone, Copy, Debug)]
pub(super) struct Outcome {
    pub chance: Enclosure,
    pub adds: Log,
}

/// ln h(p^i) = ln(1 + (1 − p^-i)/(p − 1)), from p^-i. At 0 it is the limit as i grows.
pub(super) fn log_h(prime: u64, inverse_power: Enclosure) -> Log {
    Log::of_one_plus((Enclosure::ONE - inverse_power) / Enclosure::integer(prime - 1))
}

/// Consecutive primes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Block {
    first: u64,
    last: u64,
    /// The sum of the odds 1/(p − 1) that p divides a random integer. At most 1/2 unless there is one prime.
    ///
    /// There is one for each [`Side`]. They differ where the primes were only counted: the lower takes each prime to
    /// be as large as it can be, and the upper as small.
    odds: [Enclosure; 2],
}

impl Block {
    /// Cuts increasing primes into blocks whose values of ln(1 + 1/p) lie in one cell of width 2^`shift`.
    pub(super) fn gather(primes: impl Iterator<Item = u64>, shift: u32) -> Vec<Self> {
        let (mut blocks, mut primes) = (Vec::new(), primes.peekable());
        while let Some(first) = primes.next() {
            let end = cell_end(first, shift);
            let (mut last, mut count, mut sum) = (first, 1.0, 1.0 / (first - 1) as f64);
            while let Some(prime) = primes.next_if(|&prime| prime <= end) {
                (last, count, sum) = (prime, count + 1.0, sum + 1.0 / (prime - 1) as i64 as f64);
            }
            // Each term has been rounded at most `count` times, by at most 2^-53 of itself.
            let slack = count * f64::EPSILON;
            let error = Enclosure {
                low: Down::exact(1.0 - slack),
                high: Up::exact(1.0 + slack),
            };
            blocks.push(Self {
                first,
                last,
                odds: [Enclosure::exact(sum) * error; 2],
            });
        }
        blocks
    }

    /// `count` primes that lie somewhere from `first` to `last`. `None` if that is no prime at all.
    pub(super) fn counted(first: u64, last: u64, count: u64) -> Option<Self> {
        (count > 0).then(|| Self {
            first,
            last,
            odds: [last, first].map(|prime| Enclosure::ratio(count, prime - 1)),
        })
    }

    /// No prime of the block is larger.
    pub(super) fn last(&self) -> u64 {
        self.last
    }

    /// Joins blocks for a coarser grid.
    pub(super) fn join(blocks: &[Self], shift: u32) -> Vec<Self> {
        let mut joined: Vec<Self> = Vec::new();
        for &block in blocks {
            match joined.last_mut() {
                Some(open) if block.last <= cell_end(open.first, shift) => {
                    open.last = block.last;
                    open.odds = [0, 1].map(|side| open.odds[side] + block.odds[side]);
                }
                _ => joined.push(block),
            }
        }
        joined
    }

    /// The chance that no prime of the block divides a random integer.
    pub(super) fn chance_of_none(&self) -> Enclosure {
        if self.first == self.last {
            return Enclosure::ratio(self.first - 1, self.first);
        }
        let none =
            |side: Side| by_count(self.odds[side as usize], self.each(), Log::ZERO)[0].chance;
        Enclosure {
            low: none(Side::Upper).low,
            high: none(Side::Lower).high,
        }
    }

    /// The terms p^-i and ln h(p^i), for each prime and each i from 1 on. Those closer than 2^`shift` share a term.
    pub(super) fn powers(&self, shift: u32) -> Vec<Outcome> {
        if self.first < self.last {
            let chance = Enclosure {
                low: self.odds[Side::Lower as usize].low,
                high: self.odds[Side::Upper as usize].high,
            };
            let adds = self.adds();
            return vec![Outcome { chance, adds }];
        }
        let mut outcomes = self.outcomes(shift, Side::Lower);
        let none = outcomes.remove(0).chance;
        for outcome in &mut outcomes {
            outcome.chance = outcome.chance / none;
        }
        outcomes
    }

    /// Holds what any power of any of the primes adds.
    fn adds(&self) -> Log {
        Log {
            low: log_h(self.last, Enclosure::ratio(1, self.last)).low,
            high: log_h(self.first, Enclosure::ZERO).high,
        }
    }

    /// Cases that exclude each other and leave nothing out. Powers closer than 2^`shift` share a case.
    pub(super) fn outcomes(&self, shift: u32, side: Side) -> Vec<Outcome> {
        if self.first < self.last {
            return by_count(self.odds[side as usize], self.each(), self.adds());
        }
        let (prime, inverse) = (self.first, Enclosure::ratio(1, self.first));
        let limit = log_h(prime, Enclosure::ZERO).high;
        let none = self.chance_of_none();
        let (mut outcomes, mut power) = (
            vec![Outcome {
                chance: none,
                adds: Log::ZERO,
            }],
            inverse,
        );
        loop {
            let adds = log_h(prime, power);
            if (limit - adds.low) >> shift.saturating_sub(3) == 0 || power.high.get() < 1e-12 {
                outcomes.push(Outcome {
                    chance: power,
                    adds: Log {
                        high: limit,
                        ..adds
                    },
                });
                return outcomes;
            }
            outcomes.push(Outcome {
                chance: none * power,
                adds,
            });
            power = power * inverse;
        }
    }

    /// Holds the odds of each prime.
    fn each(&self) -> Enclosure {
        Enclosure {
            low: Enclosure::ratio(1, self.last - 1).low,
            high: Enclosure::ratio(1, self.first - 1).high,
        }
    }
}

/// About the largest number in the same cell as `prime`. It is at most 9/8 of it, which keeps a block's odds small.
fn cell_end(prime: u64, shift: u32) -> u64 {
    let twice_one = 2u64 << (Log::FRACTION_BITS - shift);
    let cell = twice_one / (2 * prime + 1);
    (twice_one / cell.max(1) / 2)
        .saturating_sub(1)
        .min(prime + prime / 8)
}

/// Outcomes that add at least as much as the primes from x = 2^`octave` to 2x do, for the upper table.
///
/// Those primes divide C(2x, x) < 4^x, so there are fewer than 2x/`octave`, each with odds at most 1/x. The number that
/// divide a random integer is then stochastically below a Poisson variable of mean 2/`octave`.
pub(super) fn unsieved(octave: u32) -> Vec<Outcome> {
    let most = Log {
        low: 0,
        high: 1 << Log::FRACTION_BITS.saturating_sub(octave),
    };
    by_count(Enclosure::ratio(2, octave.into()), Enclosure::ZERO, most)
}

/// One outcome for each number j of primes that divide, and a last one for all larger j.
///
/// The chance of j is e_j/Σe, where e_j is the elementary symmetric function of the odds, and e_j/e_(j−1) lies in
/// (`odds` − (j − 1)·`each`)/j. With `odds` at most 1/2, the terms from any one on sum to at most twice that one.
fn by_count(odds: Enclosure, each: Enclosure, adds: Log) -> Vec<Outcome> {
    assert!(odds.high.get() <= 0.5, "a block is short");
    let (mut outcomes, mut term, mut count) = (Vec::with_capacity(8), Enclosure::ONE, 0);
    while term.high.get() > NEGLIGIBLE {
        outcomes.push(Outcome {
            chance: term,
            adds: adds.times(count as i64),
        });
        term = term * (odds - each * Enclosure::integer(count)) / Enclosure::integer(count + 1);
        count += 1;
    }
    let rest = Enclosure {
        low: Down::ZERO,
        high: term.high + term.high,
    };
    outcomes.push(Outcome {
        chance: rest,
        adds: Log {
            low: 0,
            high: i64::MAX / 2,
        },
    });
    let total = outcomes
        .iter()
        .rev()
        .fold(Enclosure::ZERO, |sum, outcome| sum + outcome.chance);
    outcomes
        .iter_mut()
        .for_each(|outcome| outcome.chance = outcome.chance / total);
    outcomes
}
