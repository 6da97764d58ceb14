//! Computes one side of the [head table](super::head), an octave of s at a time.

use rayon::prelude::*;

use super::build::{Halt, room_for};
use super::filter::{Filter, Side};
use super::mix::{Tap, mix, slack};
use super::plan::Grid;
use super::stage::Stage;
use super::station::{Grain, Station};
use crate::control::Control;
use crate::rounding::Log;

/// The most points that are updated together. They stay in the second-level cache while the taps pass over them.
const CHUNK: usize = 1 << 14;
/// The most products of a tap and a point in a chunk. The control is polled between chunks.
const PRODUCTS: usize = 1 << 26;

/// One side's bounds on F at the points of a grid. [`CHUNK`] zeros stand before the point 0, as F is 0 there.
pub(super) struct Points {
    side: Side,
    shift: u32,
    values: Vec<f64>,
}

impl Points {
    /// The points 0 and 2^`shift`, with `room` for more.
    pub(super) fn new(side: Side, shift: u32, second: f64, room: usize) -> Result<Self, Halt> {
        let mut values = room_for(CHUNK + room)?;
        values.resize(CHUNK + 1, 0.0);
        values.push(second);
        Ok(Self {
            side,
            shift,
            values,
        })
    }

    /// The later half of the points, with both ends.
    pub(super) fn last_octave(&self) -> &[f64] {
        let points = &self.values[CHUNK..];
        &points[points.len() / 2..]
    }

    /// Moves to a grid that reaches twice as far, and is no finer. `None` if the job was stopped.
    pub(super) fn double(
        &mut self,
        grid: Grid,
        stages: &[Stage],
        stations: &[Station],
        control: &Control,
    ) -> Option<()> {
        let (half, stride) = (grid.points / 2, 1 << (grid.shift - self.shift));
        if stride > 1 {
            let points = &mut self.values[CHUNK..];
            (1..=half).for_each(|index| points[index] = points[index * stride]);
        }
        self.shift = grid.shift;
        let missing = (CHUNK + grid.points).saturating_sub(self.values.len());
        let zeros = rayon::iter::repeat_n(0.0, missing);
        self.values.par_extend(zeros.with_min_len(CHUNK));
        self.values.truncate(CHUNK + grid.points);

        let octave = Recurrence::new(self.side, grid, stages, stations, control)?;
        // A long chunk wastes work on the zeros, where a prime starts to act within it.
        let length = (half / 16).min(PRODUCTS / (octave.taps.len() + 1));
        let length = length.clamp(64, CHUNK).next_multiple_of(16);
        let (old, new) = self.values.split_at_mut(CHUNK + half + 1);
        let fill = |(index, chunk): (usize, &mut [f64])| {
            (!control.stopped()).then(|| octave.fill(chunk, half + 1 + index * length, old))
        };
        new.par_chunks_mut(length).enumerate().try_for_each(fill)
    }
}

/// The terms of F for one side and one octave of s.
struct Recurrence<'a> {
    side: Side,
    shift: u32,
    /// Each prime before the first adds at least s. The last is the halfway station of the first point.
    stations: &'a [Station],
    /// For the primes between those stations, from the smallest to the largest. So the delays fall.
    taps: Vec<Tap>,
    /// For each station, how many of the taps come from primes below it.
    below: Vec<usize>,
    /// The share of each term that covers the rounding of a point's sum.
    slack: f64,
}

impl<'a> Recurrence<'a> {
    /// For the later half of `grid`. `None` if the job was stopped.
    fn new(
        side: Side,
        grid: Grid,
        stages: &[Stage],
        stations: &'a [Station],
        control: &Control,
    ) -> Option<Self> {
        let point = |index: usize| (index as i64) << grid.shift;
        let first = Station::last_beyond(stations, point(grid.points - 1));
        let last = Station::halfway(stations, point(grid.points / 2 + 1));
        let filter = |stage: &Stage| {
            (!control.stopped()).then(|| Filter::for_head(&stage.blocks, side, grid))
        };
        let filters: Option<Vec<_>> = stages[first..last].par_iter().map(filter).collect();
        let (mut taps, mut below) = (Vec::new(), vec![0]);
        for filter in filters? {
            taps.extend(filter.taps().rev());
            below.push(taps.len());
        }
        assert!(
            taps.is_sorted_by(|a, b| a.0 >= b.0),
            "a larger prime adds less"
        );
        let slack = slack(taps.len());
        let weigh = |(delay, weight)| (delay, side.outward(weight, slack));
        Some(Self {
            side,
            shift: grid.shift,
            stations: &stations[first..=last],
            taps: taps.into_iter().map(weigh).collect(),
            below,
            slack,
        })
    }

    /// Computes the points from `start` on. `old` holds the zeros, and then the earlier octaves.
    fn fill(&self, mut chunk: &mut [f64], mut start: usize, old: &[f64]) {
        while !chunk.is_empty() {
            let halfway = Station::halfway(self.stations, (start as i64) << self.shift);
            let station = &self.stations[halfway];
            let served = ((2 * station.least) >> self.shift) + 1 - start as i64;
            let (piece, rest) = chunk.split_at_mut(served.min(chunk.len() as i64) as usize);
            let end = start + piece.len();
            let taps = &self.taps[..self.below[halfway]];
            let idle = taps.partition_point(|&(delay, _)| delay >= end);
            self.read_station(piece, start, station);
            mix(piece, (1.0, 0.0), &taps[idle..], old, CHUNK + start);
            (start, chunk) = (end, rest);
        }
    }

    /// Sets the points from `start` on to C_q(s), with one look-up for all that share a cell of the station.
    fn read_station(&self, mut points: &mut [f64], mut start: usize, station: &Station) {
        let shared = 1 << station.shift().saturating_sub(self.shift).min(20);
        while !points.is_empty() {
            let (run, rest) = points.split_at_mut((shared - start % shared).min(points.len()));
            let s = Log {
                low: (start as i64) << self.shift,
                high: ((start + run.len() - 1) as i64) << self.shift,
            };
            let short = station.short_of(s, Grain::Fine);
            run.fill(self.side.outward(short, self.slack));
            (start, points) = (start + run.len(), rest);
        }
    }
}
