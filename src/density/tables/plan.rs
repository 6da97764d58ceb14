//! The sizes of the tables. No choice here can make a bound wrong, only wide or slow.
//!
//! Everything is a power of two, chosen in integers, so that every platform makes the same plan.

use crate::rounding::Log;

/// The coarse grid's step is 2^this times the fine one's.
const COARSER: u32 = 6;
/// The coarse grid reaches this many times 1/p, where the tail is far below any width that can be asked for.
const COARSE_RANGE: u64 = 10;
/// No grid has fewer than 2^this cells to 1/p.
const LEAST_CELLS: u32 = 4;
const MOST_DEPTH: u32 = 100;

/// The parameters of one round, each as a power of two.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Plan {
    /// From the anchor on, the grid's step is 2^-`step` or less.
    pub step: u32,
    /// Each prime below 2^`anchor` has a table of its own.
    pub anchor: u32,
    /// Below the anchor there are about 2^`near_cells` cells to 1/p.
    pub near_cells: u32,
    /// From there on an octave has 2^`stages` stations.
    pub stages: u32,
    /// A station's fine grid reaches this many quarters of 1/p. This one is no power.
    pub fine_range: u64,
    /// The primes from 2^`focus` on have finer grids, with at least 2^`focus_cells` cells to 1/p at first.
    pub focus: u32,
    pub focus_cells: u32,
    /// The primes below 2^`sieve` are listed.
    pub sieve: u32,
    /// Those from there to 2^`counted` are counted in short runs, which needs `counted` ≤ 2·`sieve`. Of the others, only
    /// a bound on their number is used.
    pub counted: u32,
    /// The head table's step is 2^-`head_step` or less, unless that makes over 2^`head_cells` cells to 1/p.
    pub head_step: u32,
    pub head_cells: u32,
    /// A node may be split on the primes below 2^`split`, which lies from `anchor` to `sieve`.
    pub split: u32,
    /// A node is split while that gains about 2^-`depth` for each look-up.
    pub depth: u32,
}

/// The points 0, 2^`shift`, 2·2^`shift`, …, in the units of [`Log`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Grid {
    pub shift: u32,
    pub points: usize,
}

/// log₂ of the cells to 1/p in an octave, for a step of 2^-`step` that holds at least up to the octave `from`.
///
/// Past about 1/√step several primes share a cell, and a finer step costs less than it gains.
fn cells_at(step: u32, from: u32, octave: u32) -> u32 {
    let knee = (step / 2).max(from);
    let cells = step.saturating_sub(octave.min(knee) + octave.saturating_sub(knee).div_ceil(3));
    cells.min((Log::FRACTION_BITS - 2).saturating_sub(octave))
}

impl Plan {
    /// log₂ of the number of cells to 1/p, for the primes from 2^`octave` to twice that.
    fn cells(&self, octave: u32) -> u32 {
        let far = cells_at(self.step, 0, octave).max(self.focused(0, octave));
        if octave < self.anchor {
            self.near_cells.min(far)
        } else {
            far
        }
        .max(LEAST_CELLS)
    }

    /// The same for the head table, where s is near 1/p.
    pub(super) fn cells_of_head(&self, octave: u32) -> u32 {
        // Few look-ups are made at the smallest primes.
        let most = self
            .head_cells
            .saturating_sub(self.anchor.saturating_sub(octave) / 2);
        let usual = cells_at(self.head_step, 0, octave).min(most);
        let focused = self.focused(self.head_step.saturating_sub(self.step), octave);
        usual.max(focused).max(self.cells(octave))
    }

    /// The cells that the focus asks for, in a table that is 2^`finer` times finer than the stations.
    fn focused(&self, finer: u32, octave: u32) -> u32 {
        let step = self.focus + self.focus_cells + finer;
        if octave >= self.focus {
            cells_at(step, self.focus, octave)
        } else {
            0
        }
    }

    /// The head table's grids. The first ends at twice its step, each reaches twice as far as the last, and the last
    /// ends at 1/2.
    pub(super) fn head_grids(&self) -> Vec<Grid> {
        let first = self.head_step.max(self.counted + LEAST_CELLS - 1);
        let grid = |octave: u32| {
            let cells = self.cells_of_head(octave).min(first + 1 - octave);
            Grid {
                shift: Log::FRACTION_BITS - octave - cells,
                points: (1 << cells) + 1,
            }
        };
        (1..=first).rev().map(grid).collect()
    }

    /// No table has a step below 2^this where it takes in the primes from `from` on.
    pub(super) fn finest_shift(&self, from: u64) -> u32 {
        Log::FRACTION_BITS - from.ilog2() - self.cells_of_head(from.ilog2())
    }

    /// About how much memory a round takes.
    pub(super) fn bytes(&self) -> u64 {
        let points = |octave: u32| -> u64 {
            let grids = self.grids(1 << octave);
            grids.iter().map(|grid| grid.points as u64).sum()
        };
        // An octave has about 1.5·2^octave/octave primes. Their stations average half of its longest table.
        let primes = |octave: u32| (3 << octave) / u64::from(2 * octave) + 1;
        let station = |octave: u32| 7 * points(octave) / 2 + 3000;
        let near = (1..self.anchor).map(|octave| primes(octave) * station(octave));
        let far = (self.anchor..=self.counted).map(|octave| 4 * points(octave));
        let longest = (1..=self.counted).map(points).max().unwrap_or(0);
        let stations = near.chain(far).sum::<u64>() + 24 * longest;

        let grids = self.head_grids();
        let head = grids.iter().map(|grid| grid.points as u64);
        let head = 4 * head.clone().sum::<u64>() + 16 * head.max().unwrap_or(0);

        let blocks = |octave: u32| primes(octave).min(1 << self.cells_of_head(octave) >> 1);
        let blocks =
            (self.anchor..self.sieve).map(blocks).sum::<u64>() + (1 << (self.counted - self.sieve));
        let counts = 12 << self.counted.div_ceil(2);
        stations + head + 80 * blocks + counts + 100 * primes(self.split) + 5_000_000
    }

    /// This plan with one kind of table halved: the kind that saves the most memory for the harm done.
    ///
    /// A deeper tree makes up for the tables at the small primes. Nothing makes up for a longer step.
    pub(super) fn smaller(self) -> Self {
        let deeper = Self {
            depth: MOST_DEPTH.min(self.depth + 1),
            ..self
        };
        let (mut near, mut head, mut focus, mut step) = (deeper, deeper, self, self);
        near.near_cells = self.near_cells.saturating_sub(1);
        head.head_cells = self.head_cells.saturating_sub(1);
        focus.focus_cells = self.focus_cells.saturating_sub(1);
        (step.step, step.head_step) = (self.step - 1, self.head_step - 1);
        let bytes = self.bytes();
        let worth = |&(plan, harm): &(Self, u64)| bytes.saturating_sub(plan.bytes()) / harm;
        let choices = [(near, 1), (head, 1), (focus, 2), (step, 3)];
        choices
            .into_iter()
            .max_by_key(worth)
            .map_or(step, |(plan, _)| plan)
    }

    fn coarse_cells(&self, octave: u32) -> u32 {
        self.cells(octave).saturating_sub(COARSER).max(LEAST_CELLS)
    }

    /// The fine and the coarse grid for the primes from `from` on. Neither step shrinks as `from` falls.
    pub(super) fn grids(&self, from: u64) -> [Grid; 2] {
        let (octave, cells) = (from.ilog2(), self.cells(from.ilog2()));
        let grid = |cells: u32, quarters: u64| {
            let shift = Log::FRACTION_BITS - octave - cells;
            Grid {
                shift,
                points: (((quarters << (Log::FRACTION_BITS - 2)) / from) >> shift) as usize + 2,
            }
        };
        [
            grid(cells, self.fine_range),
            grid(self.coarse_cells(octave), 4 * COARSE_RANGE),
        ]
    }
}
