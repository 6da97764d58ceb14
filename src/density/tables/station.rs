//! The tables kept for one value of q, packed for the tree to look up.

use std::ops::Range;

use rayon::prelude::*;

use super::build::{Halt, room_for};
use super::stage::Stage;
use super::sweep::{POINTS_PER_POLL, Sweep, Table};
use crate::control::Control;
use crate::rounding::{Down, Enclosure, Log, Up};

/// A packed bound is a 32-bit float with no sign, 6 bits of exponent and 26 of fraction. Code 0 is this value.
const LEAST: f64 = 1.0 / (1u64 << 63) as f64;
const DROPPED_BITS: u32 = 26;

/// Rounds down by at least one double. Code 0 is read back as 0.
fn pack_lower(value: f64) -> u32 {
    (value.to_bits().saturating_sub(LEAST.to_bits() + 1) >> DROPPED_BITS) as u32
}

/// Rounds up. A chance is at most 1.
fn pack_upper(value: f64) -> u32 {
    (value.clamp(LEAST, 1.0).to_bits() - LEAST.to_bits()).div_ceil(1 << DROPPED_BITS) as u32
}

#[inline(always)]
fn unpack(code: u32) -> f64 {
    f64::from_bits(LEAST.to_bits() + (u64::from(code) << DROPPED_BITS))
}

/// Bounds on G that hold throughout each cell of a grid, both ends included.
struct Cells {
    shift: u32,
    /// The s that they cover.
    range: Range<i64>,
    cells: Vec<[u32; 2]>,
}

impl Cells {
    /// The cells that meet `wanted`, and have both ends in the tables.
    ///
    /// G falls, so a cell takes the lower bound at its right end and the upper bound at its left end.
    fn pack(
        [lower, upper]: [&Table; 2],
        wanted: Range<i64>,
        control: &Control,
    ) -> Result<Self, Halt> {
        let shift = upper.shift;
        let end = ((wanted.end >> shift) + 1).min(upper.values.len() as i64 - 1) as usize;
        let start = (wanted.start >> shift).min(end as i64) as usize;
        let mut cells = room_for(end - start + 1)?;
        let rights = lower.values[start + 1..end + 1].chunks(POINTS_PER_POLL);
        for (rights, lefts) in rights.zip(upper.values[start..].chunks(POINTS_PER_POLL)) {
            if control.stopped() {
                return Err(Halt::Stopped);
            }
            let ends = rights.par_iter().zip(lefts).with_min_len(1 << 13);
            cells.par_extend(ends.map(|(&right, &left)| [pack_lower(right), pack_upper(left)]));
        }
        // One more cell has no right end.
        cells.push([0, pack_upper(upper.values[end])]);
        Ok(Self {
            shift,
            range: (start as i64) << shift..(end as i64) << shift,
            cells,
        })
    }
}

/// Which cells a look-up may read. The coarse ones are few enough to stay in the cache.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Grain {
    Fine,
    Coarse,
}

/// What is known of the primes from `from` on.
pub(super) struct Station {
    pub from: u64,
    /// As in its [`Stage`].
    pub rough: Enclosure,
    pub least: i64,
    fine: Cells,
    /// They serve every s that the fine cells do not.
    coarse: Cells,
}

impl Station {
    /// Keeps fine cells only for the s that are `wanted`.
    pub(super) fn pack(
        stage: &Stage,
        [lower, upper]: [&Sweep; 2],
        wanted: Range<i64>,
        control: &Control,
    ) -> Result<Self, Halt> {
        Ok(Self {
            from: stage.from,
            rough: stage.rough,
            least: stage.least,
            coarse: Cells::pack([&lower.coarse, &upper.coarse], 0..wanted.end, control)?,
            fine: Cells::pack([&lower.fine, &upper.fine], wanted, control)?,
        })
    }

    /// The place of the last station such that each prime below it adds at least s, or else 0.
    #[inline]
    pub(super) fn last_beyond(stations: &[Self], s: i64) -> usize {
        stations[1..].partition_point(|station| station.least >= s)
    }

    /// The same for s/2.
    pub(super) fn halfway(stations: &[Self], s: i64) -> usize {
        Self::last_beyond(stations, (s + 1) / 2)
    }

    /// The fine cells are 2^this wide.
    pub(super) fn shift(&self) -> u32 {
        self.fine.shift
    }

    #[inline(always)]
    fn cell(&self, s: i64, grain: Grain) -> [u32; 2] {
        let s = s.max(0);
        let Cells {
            shift,
            range,
            cells,
        } = if grain == Grain::Fine && self.fine.range.contains(&s) {
            &self.fine
        } else {
            &self.coarse
        };
        cells[((s.min(range.end) - range.start) >> shift) as usize]
    }

    /// Reads the cell for s, to bring it into the cache.
    #[inline(always)]
    pub(super) fn touch(&self, s: i64, grain: Grain) -> u32 {
        self.cell(s, grain)[0]
    }

    /// Encloses G(s) for every s in the range.
    #[inline(always)]
    pub(super) fn tail(&self, s: Log, grain: Grain) -> Enclosure {
        let (low, high) = (
            unpack(self.cell(s.high, grain)[0]) - LEAST,
            unpack(self.cell(s.low, grain)[1]),
        );
        Enclosure {
            low: Down::exact(low),
            high: Up::exact(high),
        }
    }

    /// The density of the numbers with no prime below `from` and with ln h < s.
    #[inline(always)]
    pub(super) fn short_of(&self, s: Log, grain: Grain) -> Enclosure {
        self.rough * (Enclosure::ONE - self.tail(s, grain))
    }
}
