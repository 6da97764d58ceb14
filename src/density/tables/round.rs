//! The choice of each round's plan, from the memory allowed and the width that the last round reached.
//!
//! The rules were fitted by measurement. They use no clock and no libm, so every platform makes the same choices.

use super::counts;
use super::plan::Plan;

const MOST_LEVEL: u32 = 44;
const MOST_STEP: u32 = 40;
const MOST_ANCHOR: u32 = 12;
/// An obstacle gets at least 2^this cells.
const LEAST_SIGHT: u32 = 3;
/// The primes are counted to 2^this times the inverse of the head table's step.
const FURTHER: u32 = 3;
/// A round is not tried if the memory would leave its step 2^this times too long.
const MOST_SHORTFALL: u32 = 3;
/// A round aims this much narrower than it must, since a miss costs another round.
const MARGIN: f64 = 1.25;

/// How hard a round tries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Round {
    /// For x = 2 the width is a little under 2^-`level`.
    pub(super) level: u32,
    /// For the sake of an [`Obstacle`], the primes from 2^`focus` on get a step of 2^-`focus_step`. Both are 0 for none.
    focus: u32,
    focus_step: u32,
}

/// A heavy node that falls just short of the threshold, such as 6 for x = 2.000001. Only large primes decide it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Obstacle {
    /// The width of all such nodes.
    pub gap: f64,
    /// For the widest, 1/s is about 2^this.
    pub octave: u32,
}

/// The least n with `ratio` ≤ 2^n, up to 64.
fn doublings(ratio: f64) -> u32 {
    (0..64).find(|&n| ratio <= (1u64 << n) as f64).unwrap_or(64)
}

impl Round {
    pub(super) const FIRST: Self = Self {
        level: 14,
        focus: 0,
        focus_step: 0,
    };
    /// Below this, rounding errors leave no room.
    pub(crate) const LEAST_WIDTH: f64 = 1e-12;

    /// For a checkpoint, with whether the round is expected to be the last.
    pub(super) fn store(self, last: bool) -> [u32; 3] {
        [
            2 * self.level + u32::from(last),
            self.focus,
            self.focus_step,
        ]
    }

    /// `None` if no run stores these numbers.
    pub(crate) fn restore([level, focus, focus_step]: [u32; 3]) -> Option<(Self, bool)> {
        let valid = (Self::FIRST.level..=MOST_LEVEL).contains(&(level / 2));
        let round = Self {
            level: level / 2,
            focus,
            focus_step,
        };
        (valid && focus <= focus_step && focus_step <= MOST_STEP).then_some((round, level % 2 == 1))
    }

    /// The plan before its tables are fitted to the memory.
    fn ideal(self, megabytes: u32) -> Plan {
        let (level, step) = (self.level, (7 * self.level + 4) / 8);
        let counted = (level.max(self.focus_step) + FURTHER).min(most_counted(megabytes));
        let sieve = 2 * counted / 3;
        Plan {
            step,
            anchor: (level / 4 + 2).min(MOST_ANCHOR),
            near_cells: level / 2,
            stages: 4,
            fine_range: 15,
            focus: self.focus,
            focus_cells: (self.focus_step - self.focus).saturating_sub(level - step),
            sieve,
            counted,
            head_step: level,
            head_cells: level / 2 + 4,
            split: (level / 2 + 3).min(sieve).min(megabytes.ilog2() + 12),
            depth: 2 * level - 6,
        }
    }

    /// Where the tables would not fit, the largest shrink, and a deeper tree makes up for them.
    pub(crate) fn plan(self, megabytes: u32) -> Plan {
        let mut plan = self.ideal(megabytes);
        while plan.bytes() > u64::from(megabytes) * 850_000 {
            plan = plan.smaller();
        }
        plan
    }

    /// The round after this one, which had `plan` and reached `width`, and whether it is expected to reach `aim`.
    /// `None` if the memory allows nothing much narrower.
    pub(super) fn next(
        self,
        plan: &Plan,
        megabytes: u32,
        width: f64,
        obstacle: Obstacle,
        aim: f64,
    ) -> Option<(Self, bool)> {
        // The round before the last takes about a tenth as long, and is near enough to forecast it.
        let needed = doublings(MARGIN * width / aim).max(1);
        let (halvings, last) = if needed <= 5 {
            (needed, true)
        } else {
            ((needed - 4).min(4), false)
        };
        let mut next = Self {
            level: self.level + halvings,
            ..self
        };
        next.focus_step = if self.focus_step > 0 {
            MOST_STEP.min(self.focus_step + halvings)
        } else {
            0
        };
        // Any threshold has a few wide nodes. They are an obstacle if the level would be slow to narrow them.
        if obstacle.octave > self.level / 2 + 1
            && obstacle.gap > (width / 2.0).max(1.0 / (1u64 << self.level) as f64)
        {
            let (Obstacle { gap, octave }, target) =
                (obstacle, width / f64::from(1u32 << halvings));
            next.level = self.level + doublings(2.0 * (width - gap) / target).clamp(1, halvings);
            // How finely a plan sees the obstacle.
            let sight =
                |plan: &Plan| (octave + plan.cells_of_head(octave)).min(plan.counted - FURTHER);
            let wanted = sight(plan).max(octave + LEAST_SIGHT) + halvings;
            let finest = MOST_STEP.min(most_counted(megabytes) - FURTHER + 1);
            next.focus_step = wanted.min(finest);
            next.focus = octave.min(next.focus_step);
            let stuck = sight(&next.plan(megabytes)) <= sight(plan) || octave > finest + FURTHER;
            if stuck && gap > aim && gap > 0.9 * width {
                return None;
            }
        }
        if next.level > MOST_LEVEL {
            return None;
        }
        let shortfall = next.ideal(megabytes).step - next.plan(megabytes).step;
        (shortfall < MOST_SHORTFALL).then_some((next, last))
    }
}

/// Counting the primes to N takes 12·√N bytes, and is allotted a tenth of the memory.
fn most_counted(megabytes: u32) -> u32 {
    (2 * (megabytes.ilog2() + 13)).min(counts::MOST_BITS)
}
