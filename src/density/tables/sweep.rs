//! One side's working tables, as they take in the primes from the largest down.
//!
//! Nearly all of G's variation lies below s = 3/p, so a short fine table is backed by a long coarse one.

use std::ops::Range;

use super::block::{Block, Outcome, unsieved};
use super::filter::{Filter, Side};
use super::plan::Grid;
use crate::control::Control;
use crate::rounding::Log;

/// Beyond X = 2^7/step, the primes add a whole step with a chance below e^(e−1)·e^(−128), and so below this.
const BEYOND: f64 = 1e-50;
const BEYOND_OCTAVES: u32 = 7;

/// A long table is written in pieces of this many points, between which the control is polled.
pub(super) const POINTS_PER_POLL: usize = 1 << 20;

/// One side's bounds on G at the points of a grid.
pub(super) struct Table {
    side: Side,
    pub shift: u32,
    pub values: Vec<f64>,
}

impl Table {
    fn grid(&self) -> Grid {
        Grid {
            shift: self.shift,
            points: self.values.len(),
        }
    }

    /// The bound on G(s): from the next point down for an upper bound, and the next point up for a lower one.
    fn at(&self, s: u64) -> f64 {
        let last = self.values.len() as u64 - 1;
        match (self.side, s.div_ceil(1 << self.shift)) {
            (Side::Upper, _) => self.values[(s >> self.shift).min(last) as usize],
            (Side::Lower, above) if above <= last => self.values[above as usize],
            (Side::Lower, _) => 0.0,
        }
    }

    /// Moves to a grid whose points include no new ones within the old range, and fills the rest from `beyond`.
    /// `None` if the job was stopped.
    fn regrid(&mut self, grid: Grid, beyond: impl Fn(u64) -> f64, control: &Control) -> Option<()> {
        let stride = 1
            << grid
                .shift
                .checked_sub(self.shift)
                .expect("the step never shrinks");
        let kept = self.values.len().div_ceil(stride).min(grid.points);
        if stride > 1 {
            for piece in pieces(0..kept, control) {
                piece?.for_each(|index| self.values[index] = self.values[index * stride]);
            }
        }
        self.values.truncate(kept);
        self.values.reserve_exact(grid.points - kept);
        for piece in pieces(kept..grid.points, control) {
            self.values
                .extend(piece?.map(|index| beyond((index as u64) << grid.shift)));
        }
        self.shift = grid.shift;
        Some(())
    }

    fn filter(&self, outcomes: &[Outcome]) -> Filter {
        Filter::new(outcomes, self.side, self.grid())
    }

    /// Takes in as many blocks at each pass as pays, up to `most`. `None` if the job was stopped.
    fn take_in(&mut self, blocks: &[Block], most: usize, control: &Control) -> Option<()> {
        let (side, grid) = (self.side, self.grid());
        let filter = |block: &Block| Filter::new(&block.outcomes(grid.shift, side), side, grid);
        let passes_per_poll = (1 << 18) / grid.points + 1;
        let (mut filters, mut passes) = (blocks.iter().map(filter).peekable(), 0);
        while let Some(mut all) = filters.next() {
            if passes % passes_per_poll == 0 && control.stopped() {
                return None;
            }
            for count in 1..most {
                let joined = filters.peek().map(|next| all.then(next));
                let pays = |joined: &Filter| {
                    joined.cost() * (count as f64) < all.cost() * (count + 1) as f64
                };
                let Some(joined) = joined.filter(pays) else {
                    break;
                };
                all = joined;
                filters.next();
            }
            all.apply(&mut self.values, control)?;
            passes += 1;
        }
        Some(())
    }
}

/// Some points in pieces, and `None` in place of each piece after a stop.
fn pieces(points: Range<usize>, control: &Control) -> impl Iterator<Item = Option<Range<usize>>> {
    let end = points.end;
    points
        .step_by(POINTS_PER_POLL)
        .map(move |start| (!control.stopped()).then(|| start..end.min(start + POINTS_PER_POLL)))
}

/// The fine and the coarse table of one side.
pub(super) struct Sweep {
    pub fine: Table,
    pub coarse: Table,
}

impl Sweep {
    /// The tables for no primes at all, which add nothing. `room` is the most points that the fine one will have.
    pub(super) fn empty(side: Side, [fine, coarse]: [Grid; 2], room: usize) -> Option<Self> {
        let table = |grid: Grid, room: usize| {
            let mut values = Vec::new();
            values.try_reserve_exact(room).ok()?;
            values.resize(grid.points, 0.0);
            values[0] = 1.0;
            Some(Table {
                side,
                shift: grid.shift,
                values,
            })
        };
        Some(Self {
            fine: table(fine, room)?,
            coarse: table(coarse, 0)?,
        })
    }

    /// Takes in every prime past 2^`known`. A lower table may leave them out. `None` if the job was stopped.
    pub(super) fn take_in_unsieved(&mut self, known: u32, control: &Control) -> Option<()> {
        for table in [&mut self.fine, &mut self.coarse]
            .into_iter()
            .filter(|table| table.side == Side::Upper)
        {
            table.values[1..].fill(BEYOND);
            for octave in known..Log::FRACTION_BITS - table.shift + BEYOND_OCTAVES {
                if control.stopped() {
                    return None;
                }
                table
                    .filter(&unsieved(octave))
                    .apply(&mut table.values, control)?;
            }
        }
        Some(())
    }

    /// Moves to new grids and takes in more primes. `None` if the job was stopped.
    pub(super) fn take_in(
        &mut self,
        blocks: &[Block],
        [fine, coarse]: [Grid; 2],
        control: &Control,
    ) -> Option<()> {
        let end = self.coarse.at(u64::MAX / 2);
        self.coarse.regrid(coarse, |_| end, control)?;
        self.fine.regrid(fine, |s| self.coarse.at(s), control)?;
        let blocks = &Block::join(blocks, fine.shift);
        self.coarse
            .take_in(&Block::join(blocks, coarse.shift), 1, control)?;
        // Joining filters takes time too, which pays only on a long table. It also fattens the far tail, which the
        // coarse table is there to keep thin.
        let most = (fine.points >> 11).min(16);
        self.fine.take_in(blocks, most, control)
    }
}
