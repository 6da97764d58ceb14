//! The head table: F(s), the density of all the numbers with ln h < s, for s below 1/2.
//!
//! F(s) is a station's C_q(s) wherever each prime below q adds at least s, so most look-ups end here. If each prime
//! below q adds at least s/2, then no number that falls short has two of them, and
//!
//! ```text
//! F(s) = C_q(s) + Σ p^-i · F(s − ln h(p^i)),  for p < q and i ≥ 1.
//! ```
//!
//! The sum reads F only up to s/2. So each octave of s is one filter over the octaves before it, with about one tap to a
//! prime. C_q is nearly flat so far out, so the stations can be much coarser than this table.

use rayon::prelude::*;

use super::build::{Halt, room_for};
use super::doubling::Points;
use super::filter::Side;
use super::plan::{Grid, Plan};
use super::stage::Stage;
use super::station::{Grain, Station};
use crate::control::Control;
use crate::rounding::{Down, Enclosure, Log, Up};

/// An octave has at most 2^this coarse cells.
const COARSE_CELLS: u32 = 11;
/// Fewer cells than this are not worth sharing among threads.
const SHARED: usize = 1 << 14;

/// Bounds on F that hold throughout each cell of one octave of s, both ends included.
struct Octave {
    shift: u32,
    /// A code c stands for (`base` + c)·`unit`. The unit is a power of two and `base` is whole, so that is exact.
    base: f64,
    unit: f64,
    cells: Vec<[u32; 2]>,
}

impl Octave {
    /// F rises, so a cell takes the lower bound at its left end and the upper bound at its right end. For the same
    /// reason the first lower bound and the last upper bound hold throughout, and a code may be cut off at either.
    ///
    /// The points are 2^`shift` apart, and 2^`coarser` of their steps make a cell.
    fn pack([lower, upper]: [&[f64]; 2], shift: u32, coarser: u32) -> Result<Self, Halt> {
        let range = upper[upper.len() - 1] - lower[0];
        let bits = (0..48).rfind(|&bits| range * ((1u64 << bits) as f64) < 4e9);
        let scale = (1u64 << bits.expect("a density is small")) as f64;
        let base = (lower[0] * scale) as u64 as f64;
        let floor = |value: f64| (value * scale - base) as u32;
        let top = floor(upper[upper.len() - 1]);
        let most = |value: f64| floor(value).min(top);
        let count = (lower.len() - 1) >> coarser;
        let cell = |cell: usize| {
            [
                floor(lower[cell << coarser]),
                most(upper[(cell + 1) << coarser]) + 1,
            ]
        };
        let mut cells = room_for(count)?;
        cells.par_extend((0..count).into_par_iter().with_min_len(SHARED).map(cell));
        Ok(Self {
            shift: shift + coarser,
            base,
            unit: 1.0 / scale,
            cells,
        })
    }
}

/// F, in octaves of s.
pub(super) struct Head {
    /// The first octave starts at s = 2^this, in the units of [`Log`].
    first_bit: u32,
    /// For each [`Grain`].
    octaves: Vec<[Octave; 2]>,
}

impl Head {
    /// There is a station for each stage.
    pub(super) fn new(
        plan: &Plan,
        stages: &[Stage],
        stations: &[Station],
        control: &Control,
        progress: &dyn Fn(f64),
    ) -> Result<Self, Halt> {
        let grids = plan.head_grids();
        let first_bit = grids[0].shift;
        let room = grids.iter().map(|grid| grid.points).max().unwrap_or(0);
        let last = &stations[stations.len() - 1];
        let start = last.short_of(Log::exact(1 << first_bit), Grain::Fine);
        let mut sides = [
            Points::new(Side::Lower, first_bit, start.low.get(), room)?,
            Points::new(Side::Upper, first_bit, start.high.get(), room)?,
        ];
        // A point near s has about 1/(8s) taps, but no more than the grid can tell apart.
        let work = |grid: &Grid| {
            let taps = (1 << (Log::FRACTION_BITS - 3)) / ((grid.points as u64) << grid.shift);
            grid.points as f64 * (taps.min(grid.points as u64 / 4) + 16) as f64
        };
        let (all_work, mut done) = (grids.iter().map(work).sum::<f64>(), 0.0);
        let mut octaves = Vec::new();
        for &grid in &grids {
            let grow = |side: &mut Points| side.double(grid, stages, stations, control);
            let [lower, upper] = &mut sides;
            let (low, high) = rayon::join(|| grow(lower), || grow(upper));
            low.and(high).ok_or(Halt::Stopped)?;
            let points = [lower.last_octave(), upper.last_octave()];
            let coarser = (grid.points / 2).ilog2().saturating_sub(COARSE_CELLS);
            octaves.push([
                Octave::pack(points, grid.shift, 0)?,
                Octave::pack(points, grid.shift, coarser)?,
            ]);
            done += work(&grid);
            progress(done / all_work);
        }
        Ok(Self { first_bit, octaves })
    }

    /// The octave and the cell for s, which is below 1/2. The first cell serves all that lies before it.
    #[inline(always)]
    fn cell(&self, s: i64, grain: Grain) -> (&Octave, [u32; 2]) {
        let s = s.max(1 << self.first_bit) as u64;
        let octave = &self.octaves[(s.ilog2() - self.first_bit) as usize][grain as usize];
        let place = (s ^ (1 << s.ilog2())) >> octave.shift;
        (octave, octave.cells[place as usize])
    }

    /// Reads the cell for s, to bring it into the cache.
    #[inline(always)]
    pub(super) fn touch(&self, s: i64, grain: Grain) -> u32 {
        self.cell(s, grain).1[0]
    }

    /// Encloses F(s) for every s in the range, which ends below 1/2.
    #[inline(always)]
    pub(super) fn at(&self, s: Log, grain: Grain) -> Enclosure {
        let read = |s: i64, side: usize| {
            let (octave, codes) = self.cell(s, grain);
            (octave.base + f64::from(codes[side])) * octave.unit
        };
        let low = if s.low >> self.first_bit > 0 {
            read(s.low, 0)
        } else {
            0.0
        };
        Enclosure {
            low: Down::exact(low),
            high: Up::exact(read(s.high, 1)),
        }
    }
}
