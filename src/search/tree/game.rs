//! Looks for weights and grants that make a node a leaf ("Grants" in `docs/trees.md`).
//!
//! Method: multiplicative weights as in `bound`, on a list of rows that grows. Each modulus spreads its copies over
//! the orbits that score near its best, which smooths the supply (Nesterov, 2005), so the shares can move with
//! momentum. From time to time each box looks for a grant that those copies, on average, fall short of.
//!
//! Invariants: the shares are positive and sum to 1. Floats only propose weights; `exact` accepts them.

use wide::f32x4;

use super::exact::{Exact, Granted};
use super::grant::{Hint, Separator};
use super::lattice::Lattice;
use super::rows::{Row, Rows};
use super::rules::Rules;
use super::state::{Region, State};
use super::supply::{at_least, at_most};
use crate::proof::leaf::MAX_GRANTS;
use crate::tuning::grants::*;
use crate::tuning::tree::EVEN;

/// The largest weights that take one and two bytes. A box's weights then sum to less than the checker's limit.
const SCALES: [f32; 2] = [127.0, 16_000.0];

/// Scratch space.
#[derive(Default)]
pub(super) struct Game {
    rows: Rows,
    separator: Separator,
    /// For each row: its share, how fast that grows, its recent mean, and the part of its need that is met.
    shares: Vec<f32>,
    speeds: Vec<f32>,
    means: Vec<f32>,
    met: Vec<f32>,
    /// For each place: the score of a class, and then the hits on it.
    scores: Vec<f32x4>,
    /// For each place, the recent mean of the part of the copies that lie on the orbit.
    drawn: Vec<f32x4>,
    /// The least supply up to each round.
    history: Vec<f32>,
}

/// For each place: the score of a class under the mean shares, and the mean part of the copies that the orbit drew.
pub(super) struct Means<'a> {
    pub scores: &'a [f32x4],
    pub drawn: &'a [f32x4],
}

impl Game {
    /// Says whether `exact` now holds a leaf. If not, it leaves shares and hints in the state for the children.
    pub fn play(
        &mut self,
        rules: &Rules,
        lattice: &Lattice,
        state: &mut State,
        exact: &mut Exact,
    ) -> bool {
        self.inherit(rules, lattice, state);
        state.supply = f32::MAX;
        let mut memory = 0.0;
        for round in 0..MOST_ROUNDS {
            memory = memory * MEMORY + 1.0;
            self.normalize(1.0 / memory);
            let supply = self.respond(lattice, round, 1.0 / memory);
            if supply < ENOUGH && self.round_off(rules, lattice, state, exact) {
                return true;
            }
            state.supply = at_most(supply, state.supply);
            self.history.push(state.supply);
            if self.has_stalled() {
                break;
            }
            if round % SEPARATE_EVERY == FIRST_SEPARATION {
                self.separate(rules, lattice, state);
            }
            self.rows
                .pass_down(lattice, &mut self.scores, &mut self.met);
            self.step(round);
        }
        self.bequeath(state);
        false
    }

    /// How the last game ended.
    pub fn means(&mut self, lattice: &Lattice) -> Means<'_> {
        self.rows.gather(lattice, &self.means, &mut self.scores);
        for (score, &scale) in self.scores.iter_mut().zip(&lattice.scales) {
            *score *= scale;
        }
        Means {
            scores: &self.scores,
            drawn: &self.drawn,
        }
    }

    /// Starts from the shares and hints that the parent left.
    fn inherit(&mut self, rules: &Rules, lattice: &Lattice, state: &State) {
        self.rows.clear(rules);
        self.shares.clear();
        self.speeds.clear();
        self.means.clear();
        self.history.clear();
        for places in [&mut self.scores, &mut self.drawn] {
            places.clear();
            places.resize(lattice.scales.len(), f32x4::ZERO);
        }
        let inherited = state.boxes.iter().map(|region| region.share);
        let total = inherited.sum::<f32>() + f32::MIN_POSITIVE;
        let even = EVEN / state.boxes.len() as f32;
        for (place, region) in state.boxes.iter().enumerate() {
            let grant = Default::default();
            let share = region.share / total * (1.0 - EVEN) + even;
            self.push(rules, lattice, Row { place, grant }, region, share);
        }
        for (place, region) in state.boxes.iter().enumerate() {
            let (whole, first) = (self.shares[place], self.shares.len());
            for hint in region.hints.iter().filter(|hint| hint.part >= LEAST_HINT) {
                let (grant, after) = hint.grant.renewed(rules, state, place);
                if grant.is_empty() || self.is_full(state) {
                    continue;
                }
                let share = whole * f32::from(hint.part) / 256.0;
                self.shares[place] = at_least(self.shares[place] - share, whole * EVEN);
                let row = Row { place, grant };
                match self.rows.list[first..].iter().position(|&old| old == row) {
                    Some(twin) => self.shares[first + twin] += share,
                    None => self.push(rules, lattice, row, &after, share),
                }
            }
        }
    }

    fn push(&mut self, rules: &Rules, lattice: &Lattice, row: Row, region: &Region, share: f32) {
        self.rows.push(rules, lattice, row, region);
        self.shares.push(share);
        self.speeds.push(0.0);
        self.means.push(0.0);
    }

    fn is_full(&self, state: &State) -> bool {
        self.shares.len() >= state.boxes.len() + MAX_GRANTS
    }

    /// Makes the shares sum to 1, and moves their means the part `fresh` of the way to them.
    fn normalize(&mut self, fresh: f32) {
        let scale = 1.0 / self.shares.iter().sum::<f32>();
        for (share, mean) in self.shares.iter_mut().zip(&mut self.means) {
            *share *= scale;
            *mean += fresh * (*share - *mean);
        }
    }

    /// Spreads the copies of each modulus over its good orbits. Gives the supply if each took its best.
    fn respond(&mut self, lattice: &Lattice, round: usize, fresh: f32) -> f32 {
        self.rows.gather(lattice, &self.shares, &mut self.scores);
        let near = f32x4::splat(1.0 - SMOOTHING / (1.0 + SHARPENING * round as f32));
        let fresh = f32x4::splat(fresh);
        let tiny = f32x4::splat(1e-20);
        let mut supply = f32x4::ZERO;
        let mut done = 0;
        for group in &lattice.groups {
            // No modulus lies on the orbits between groups.
            self.scores[done..group.orbits.start].fill(f32x4::ZERO);
            done = group.orbits.end;
            let scores = &mut self.scores[group.orbits.clone()];
            let scales = &lattice.scales[group.orbits.clone()];
            let mut best = f32x4::ZERO;
            for (score, &scale) in scores.iter_mut().zip(scales) {
                *score *= scale;
                best = best.fast_max(*score);
            }
            supply += best * group.copies;
            let floor = best * near;
            let mut total = tiny;
            for score in scores.iter_mut() {
                *score = (*score - floor).fast_max(f32x4::ZERO);
                total += *score;
            }
            let inverse = f32x4::ONE / total;
            let drawn = &mut self.drawn[group.orbits.clone()];
            for ((score, &scale), drawn) in scores.iter_mut().zip(scales).zip(drawn) {
                let part = *score * inverse;
                *drawn += fresh * (part - *drawn);
                *score = part * group.copies * scale;
            }
        }
        self.scores[done..].fill(f32x4::ZERO);
        supply.reduce_add()
    }

    /// Whether the supply falls too slowly to reach 1.
    fn has_stalled(&self) -> bool {
        if self.history.len() < LEAST_ROUNDS {
            return false;
        }
        let last = self.history.len() - 1;
        let fall = self.history[last - STALL_ROUNDS] - self.history[last];
        self.history[last] - 1.0 > PATIENCE * fall + CLOSE
    }

    /// Adds a row for each box that has a grant which the copies fall short of.
    fn separate(&mut self, rules: &Rules, lattice: &Lattice, state: &State) {
        for place in 0..state.boxes.len() {
            let separator = &mut self.separator;
            let found = separator.separate(rules, lattice, state, &self.drawn, place);
            let grant = found.grant;
            let row = Row { place, grant };
            let is_short = found.met < state.supply - SHORTFALL;
            if !is_short || self.is_full(state) || self.rows.list.contains(&row) {
                continue;
            }
            let mut taken = 0.0;
            for (old, share) in self.rows.list.iter().zip(&mut self.shares) {
                if old.place == place {
                    taken += *share * NEW_SHARE;
                    *share *= 1.0 - NEW_SHARE;
                }
            }
            self.push(rules, lattice, row, &found.region, taken);
        }
    }

    /// Moves the shares towards the rows that got least.
    fn step(&mut self, round: usize) {
        let (mut mean, mut square) = (0.0, 0.0);
        for (share, part) in self.shares.iter().zip(&self.met) {
            mean += share * part;
            square += share * part * part;
        }
        let spread = at_least(square - mean * mean, 0.0).sqrt() + LEAST_SPREAD;
        let rate = STEP / (1.0 + SLOWING * round as f32) / spread;
        let rows = self.shares.iter_mut().zip(&mut self.speeds);
        for ((share, speed), part) in rows.zip(&self.met) {
            let push = (mean - part) * rate;
            *speed = *speed * MOMENTUM + push;
            // Near enough to a factor of exp(growth), with no branch.
            let growth = *speed + FORESIGHT * push;
            let base = 2.0 + growth.abs();
            *share = *share * (base + growth) / (base - growth) + LEAST_SHARE;
        }
    }

    /// Turns the shares into the shortest integer weights that rule the node out, if any do.
    fn round_off(
        &self,
        rules: &Rules,
        lattice: &Lattice,
        state: &State,
        exact: &mut Exact,
    ) -> bool {
        let weight = |number: usize| {
            let points = lattice.orbits[self.rows.list[number].place].size();
            self.shares[number] / (points * self.rows.needs[number])
        };
        let weights = (0..self.shares.len()).map(weight);
        let largest = weights.fold(0.0, |most, weight| at_least(weight, most));
        for scale in SCALES {
            exact.clear();
            for (number, &Row { place, grant }) in self.rows.list.iter().enumerate() {
                let rounded = at_most(weight(number) / largest * scale + 0.5, scale);
                let weight = u64::from(rounded as u32);
                if number < state.boxes.len() {
                    exact.weights.push(weight);
                } else if weight > 0 {
                    let (grant, region) = grant.renewed(rules, state, place);
                    exact.grants.push(Granted {
                        place,
                        weight,
                        grant,
                        region,
                    });
                }
            }
            if exact.rules_out(rules, lattice, state) {
                return true;
            }
        }
        false
    }

    /// Gives each box the mean share of its rows, and its heaviest grants as hints.
    fn bequeath(&self, state: &mut State) {
        for region in &mut state.boxes {
            region.share = f32::MIN_POSITIVE;
            region.hints = Default::default();
        }
        for (row, mean) in self.rows.list.iter().zip(&self.means) {
            state.boxes[row.place].share += mean;
        }
        let grants = self.rows.list.iter().zip(&self.means);
        for (row, mean) in grants.skip(state.boxes.len()) {
            let region = &mut state.boxes[row.place];
            let mut hint = Hint {
                grant: row.grant,
                part: (mean / region.share * 256.0) as u8,
            };
            for kept in &mut region.hints {
                if hint.part > kept.part {
                    std::mem::swap(kept, &mut hint);
                }
            }
        }
    }
}
