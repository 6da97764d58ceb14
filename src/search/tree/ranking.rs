//! Picks the modulus and the box to branch on, in a tree with grants. `branch` does that for one without.
//!
//! Method: each orbit that drew some copies in the game has a merit, which is a sum of terms whose coefficients `tuner`
//! refines. The one of most merit wins. It is mostly a large class, of a modulus that has few other good ones.
//!
//! Invariant: the modulus has a copy left, and is not banned in the box.

use wide::f32x4;

use super::bound::Finding;
use super::branch::log;
use super::game::Means;
use super::lattice::{Group, Lattice};
use super::rules::Rules;
use super::state::State;
use super::supply::{Supply, at_least, at_most};
use crate::tuning::grants::{DRAWN_OFFSET, LEAST_DRAWN, Merit, SURPLUS_OFFSET};

/// The two highest scores of a group, in each lane.
#[derive(Clone, Copy, Default)]
struct Leaders {
    first: f32x4,
    second: f32x4,
}

impl Leaders {
    fn add(&mut self, score: f32x4) {
        self.second = self.second.fast_max(self.first.fast_min(score));
        self.first = self.first.fast_max(score);
    }

    /// The highest score but this one.
    fn rival(&self, slot: usize, score: f32) -> f32 {
        let first = self.first.as_array()[slot];
        if score < first {
            first
        } else {
            self.second.as_array()[slot]
        }
    }
}

/// What the orbits of a group are like, in each lane.
#[derive(Default)]
struct Field {
    /// By the scores on the boxes alone, and by those with the grants.
    plain: Leaders,
    granted: Leaders,
    /// The chance that two copies, drawn as in the game, share an orbit; and that they share a class.
    same_orbit: f32x4,
    same_class: f32x4,
}

impl Field {
    fn of(lattice: &Lattice, group: &Group, supply: &Supply, means: &Means) -> Self {
        let mut field = Self::default();
        for place in group.orbits.clone() {
            field.plain.add(supply.scores(lattice, place));
            field.granted.add(means.scores[place]);
            let square = means.drawn[place] * means.drawn[place];
            field.same_orbit += square;
            field.same_class += square * lattice.scales[place];
        }
        field
    }
}

/// The branch, by the means of the game and the scores that `supply` last gathered. `None` if there is none.
pub(super) fn choose(
    rules: &Rules,
    merit: &Merit,
    lattice: &Lattice,
    state: &State,
    supply: &Supply,
    means: &Means,
) -> Option<Finding<'static>> {
    let surplus = at_least(state.supply - 1.0, 0.0) + SURPLUS_OFFSET;
    let mut best = None;
    let mut most = f32::MIN;
    for group in &lattice.groups {
        let field = Field::of(lattice, group, supply, means);
        for offer in &lattice.offers[group.offers.clone()] {
            if !rules.moduli[offer.modulus].branches {
                continue;
            }
            let slot = offer.slot();
            let kind = match rules.lanes[offer.lane].support.count_ones() {
                0 => merit.none_counted,
                1 => 0.0,
                _ => merit.several_counted,
            };
            let common = kind
                + merit.copies * at_most(offer.copies, 4.0)
                + merit.crowd * log(group.orbits.len() as f32)
                + merit.same_orbit * log(field.same_orbit.as_array()[slot])
                + merit.same_class * log(field.same_class.as_array()[slot]);
            for place in group.orbits.clone() {
                let drawn = means.drawn[place].as_array()[slot];
                if drawn < LEAST_DRAWN {
                    continue;
                }
                let orbit = lattice.orbit_at(group, place);
                let score = supply.scores(lattice, place).as_array()[slot];
                let rival = field.plain.rival(slot, score);
                let granted = means.scores[place].as_array()[slot];
                let lead = (granted - field.granted.rival(slot, granted)) * offer.copies / surplus;
                let alone = if rival > 0.0 { 0.0 } else { merit.only_orbit };
                let total = common
                    + alone
                    + merit.score * log(score)
                    + merit.drawn * log(drawn + DRAWN_OFFSET)
                    + merit.classes * log(orbit.size())
                    + merit.boxes * log(orbit.boxes as f32)
                    + merit.rival * at_most(rival / score, 2.0)
                    + merit.lead * at_most(at_least(lead, -1.0), 2.0);
                if total > most {
                    most = total;
                    best = Some(Finding::Branch {
                        modulus: offer.modulus,
                        chosen: orbit.sample as usize,
                    });
                }
            }
        }
    }
    best
}
