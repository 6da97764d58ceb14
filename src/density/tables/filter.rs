//! Taking in primes: G(s) ← Σ chance · G(s − amount), as a filter with a few taps over an even grid.

use rayon::prelude::*;

use super::block::{Block, Outcome};
use super::mix::{mix, slack};
use super::plan::Grid;
use crate::control::Control;
use crate::rounding::{Down, Enclosure, Up};

/// Points updated together, which stay in the first-level cache while the taps pass over them.
const CHUNK: usize = 2048;
/// Fewer points than this are not worth sharing among threads.
const SHARED: usize = 1 << 16;
const CHUNKS_PER_POLL: usize = 128;
/// Reading and writing a point costs about as much as this many taps.
const PASS: f64 = 2.0;

/// Which bound on G a table holds. G falls, so an upper table overstates each amount and a lower one understates it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Side {
    Lower,
    Upper,
}

impl Side {
    /// This side's end of an enclosure, pushed outward by the share `slack` of itself.
    #[inline]
    pub(super) fn outward(self, value: Enclosure, slack: f64) -> f64 {
        match self {
            Self::Lower => (value.low * Down::exact(1.0 - slack)).get(),
            Self::Upper => (value.high * Up::exact(1.0 + slack)).get(),
        }
    }
}

#[derive(Clone, Copy, Debug)]
struct Tap {
    /// In cells. At the number of points, it stands for that many or more.
    delay: usize,
    chance: Enclosure,
}

/// The outcomes of some primes, moved onto a grid in the safe direction for one side.
pub(super) struct Filter {
    side: Side,
    points: usize,
    /// In increasing order of delay.
    taps: Vec<Tap>,
}

impl Filter {
    pub(super) fn new(outcomes: &[Outcome], side: Side, grid: Grid) -> Self {
        let tap = |&Outcome { chance, adds }: &Outcome| {
            let cells = match side {
                Side::Lower => adds.low >> grid.shift,
                Side::Upper => (adds.high + (1 << grid.shift) - 1) >> grid.shift,
            };
            Tap {
                delay: cells.min(grid.points as i64) as usize,
                chance,
            }
        };
        Self {
            side,
            points: grid.points,
            taps: outcomes.iter().map(tap).collect(),
        }
        .thinned(0.0)
    }

    /// The powers of these primes, for a `side` of the head table. That table rises, so it rounds as G's other side does.
    pub(super) fn for_head(blocks: &[Block], side: Side, grid: Grid) -> Self {
        let powers = |block: &Block| block.powers(grid.shift);
        let terms: Vec<_> = blocks.iter().flat_map(powers).collect();
        let other = match side {
            Side::Lower => Side::Upper,
            Side::Upper => Side::Lower,
        };
        let main = terms.first().map_or(0.0, |term| term.chance.high.get());
        Self::new(&terms, other, grid).thinned(main / 8.0)
    }

    /// Each tap's delay in cells, and its chance.
    pub(super) fn taps(&self) -> impl DoubleEndedIterator<Item = (usize, Enclosure)> {
        self.taps.iter().map(|tap| (tap.delay, tap.chance))
    }

    /// The filter for the primes of both, which saves a pass over the table.
    pub(super) fn then(&self, other: &Self) -> Self {
        let both = |a: &Tap, b: &Tap| Tap {
            delay: self.points.min(a.delay + b.delay),
            chance: a.chance * b.chance,
        };
        let taps = other
            .taps
            .iter()
            .flat_map(|b| self.taps.iter().map(move |a| both(a, b)))
            .collect();
        // Any grid moves the main tap by up to a cell, so moves that cost a small part of that are cheap.
        let main = other.taps.get(1).map_or(0.0, |tap| tap.chance.high.get());
        Self { taps, ..*self }.thinned(main / 256.0)
    }

    /// About what a point costs, in taps. A tap costs nothing at the points before its delay.
    pub(super) fn cost(&self) -> f64 {
        let reached = self.taps.iter().map(|tap| self.points - tap.delay);
        PASS + reached.sum::<usize>() as f64 / self.points as f64
    }

    /// Moves each tap onto its neighbour in the safe direction, where chance × cells is at most `tolerance`.
    fn thinned(mut self, tolerance: f64) -> Self {
        self.taps.sort_by_key(|tap| tap.delay);
        let reverse = |taps: &mut [Tap]| (self.side == Side::Lower).then(|| taps.reverse());
        reverse(&mut self.taps);
        let mut spent = 0.0;
        self.taps.dedup_by(|next, tap| {
            spent += tap.chance.high.get() * next.delay.abs_diff(tap.delay) as f64;
            let moves = spent <= tolerance;
            if moves {
                *tap = Tap {
                    delay: next.delay,
                    chance: tap.chance + next.chance,
                };
            } else {
                spent = 0.0;
            }
            moves
        });
        reverse(&mut self.taps);
        self
    }

    /// Updates a table in place, from the top down. G is 1 at 0 and below. `None` if the job was stopped, which
    /// spoils the table.
    pub(super) fn apply(&self, table: &mut [f64], control: &Control) -> Option<()> {
        let slack = slack(self.taps.len());
        let weigh = |(delay, chance)| (delay, self.side.outward(chance, slack));
        let weighted: Vec<_> = self.taps().map(weigh).collect();
        let (keep, mut taps) = match &weighted[..] {
            [(0, keep), rest @ ..] => (*keep, rest),
            all => (0.0, all),
        };
        let (mut end, mut constant) = (table.len(), 0.0);
        while end > 1 {
            while let [rest @ .., (delay, weight)] = taps
                && *delay >= end
            {
                (taps, constant) = (rest, constant + weight);
            }
            // The points from `start` to `end` read only points below `start`, which are still old.
            let start = taps
                .first()
                .zip(taps.last())
                .map_or(1, |(least, most)| most.0.max(end - least.0));
            let (old, new) = table[..end].split_at_mut(start);
            let update = |index: usize, chunk: &mut [f64]| {
                mix(chunk, (keep, constant), taps, old, start + index * CHUNK)
            };
            if new.len() >= SHARED {
                new.par_chunks_mut(CHUNK)
                    .enumerate()
                    .with_min_len(SHARED / CHUNK / 2)
                    .try_for_each(|(index, chunk)| {
                        let stopped = index % CHUNKS_PER_POLL == 0 && control.stopped();
                        (!stopped).then(|| update(index, chunk))
                    })?;
            } else {
                for (index, chunk) in new.chunks_mut(CHUNK).enumerate() {
                    update(index, chunk);
                }
            }
            end = start;
        }
        Some(())
    }
}
