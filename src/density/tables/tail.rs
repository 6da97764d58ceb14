//! A coarse upper bound on what the large primes can add to h, for methods that need no more.

use super::build;
use super::plan::Plan;
use super::stage::stages;
use super::station::{Grain, Station};
use crate::control::Control;
use crate::rounding::{Down, Log, Up};

/// Upper bounds on G_q(t): the chance that h of a random integer with no prime below q is at least 1 + t.
///
/// It takes a few megabytes. Each prime below 2^12 has a table, good to about a percent where t ≥ 1/q; above that, q
/// is rounded down to a power of two.
pub(crate) struct TailBound {
    stations: Vec<Station>,
}

impl TailBound {
    pub(crate) fn new() -> Self {
        let plan = Plan {
            step: 20,
            anchor: 12,
            near_cells: 8,
            focus: 12,
            focus_cells: 8,
            sieve: 22,
            counted: 22,
            head_step: 0,
            head_cells: 0,
            split: 12,
            stages: 3,
            fine_range: 11,
            depth: 0,
        };
        let control = &Control::unlimited();
        let stations = stages(&plan, control).and_then(|stages| {
            let wanted = |place: usize| {
                let from = stages[place].from;
                (from < 1 << plan.anchor || from.is_power_of_two()).then_some(0..i64::MAX)
            };
            let sweeps = build::sweeps(&plan, control)?;
            build::sweep_down(&plan, &stages, sweeps, &wanted, control, &|_| {})
        });
        Self {
            stations: stations.expect("the tables are small, and nothing stops them"),
        }
    }

    /// At least G_q(t), for any q ≥ 2, prime or not.
    pub(crate) fn upper(&self, q: u64, t: Down) -> Up {
        // G falls as q grows, and ln(1 + t) ≥ 2t/(2 + t).
        let station = &self.stations[self
            .stations
            .partition_point(|station| station.from <= q)
            .max(1)
            - 1];
        let units = Down::exact((2u64 << Log::FRACTION_BITS) as f64)
            * (t / (Up::exact(2.0) + Up::exact(t.get())));
        station
            .tail(
                Log {
                    low: units.get() as i64,
                    high: i64::MAX,
                },
                Grain::Fine,
            )
            .high
    }
}
