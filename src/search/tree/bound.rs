//! Looks for weights that make a node a leaf ("Leaf" in `docs/trees.md`).
//!
//! Method: multiplicative weights (surveyed by Arora, Hazan and Kale, 2012), with Polyak's step size. A box's *share* is
//! its part of the demand. Each modulus takes its best classes, which meets some part of each box's need. The supply is
//! the mean of those parts, by share. If it is below 1, there is no completion. Otherwise the shares move towards the
//! boxes that got least.
//!
//! Invariants: the shares are positive and sum to 1. Floats only propose weights; `exact` accepts them.

use super::branch;
use super::exact::Exact;
use super::game::Game;
use super::lattice::Lattice;
use super::ranking;
use super::rules::Rules;
use super::state::State;
use super::supply::{Supply, at_least, at_most};
use crate::tuning::tree::{AIM, EVEN, LAST_AIM, LAST_ROUNDS, Merit, ROUNDS, STEP};

/// The largest weights that take one, two and three bytes.
const SCALES: [f32; 3] = [127.0, 16_383.0, 2_097_151.0];
/// This is added to each share, since one that reached 0 could never grow again.
const LEAST_SHARE: f32 = 1e-12;

pub(super) enum Finding<'a> {
    /// No completion exists, as these numbers show: a weight for each box, and then any grants.
    Leaf(&'a [u64]),
    Branch {
        modulus: usize,
        chosen: usize,
    },
    /// Nothing is left to branch on, and no weights were found.
    Alive,
}

/// Scratch space.
#[derive(Default)]
pub(super) struct Bounder {
    lattice: Lattice,
    supply: Supply,
    exact: Exact,
    game: Game,
    shares: Vec<f32>,
    /// The sum of the shares over the rounds, and their number.
    history: Vec<f32>,
    rounds: f32,
}

impl Bounder {
    pub fn examine(&mut self, rules: &Rules, merit: &Merit, state: &mut State) -> Finding<'_> {
        if state.boxes.is_empty() {
            return Finding::Alive;
        }
        self.lattice.build(rules, state);
        if rules.has_grants {
            if self.game.play(rules, &self.lattice, state, &mut self.exact) {
                return Finding::Leaf(self.exact.numbers(rules));
            }
            if let Some(finding) = self.branch_after_game(rules, merit, state) {
                return finding;
            }
        }
        self.inherit_shares(state);
        if self.descend(rules, state, ROUNDS, AIM) {
            return Finding::Leaf(self.exact.numbers(rules));
        }

        // The mean over the rounds is nearer the best weights than the last round is.
        for (index, region) in state.boxes.iter_mut().enumerate() {
            region.share = self.history[index] / self.rounds;
            self.shares[index] = region.share;
        }
        self.supply.gather(&self.lattice, &self.shares);
        let branch = branch::choose(rules, merit, &self.lattice, &self.supply, self.rounds);
        if let Some(finding) = branch {
            return finding;
        }
        if self.plain_weights(rules, state) || self.descend(rules, state, LAST_ROUNDS, LAST_AIM) {
            return Finding::Leaf(self.exact.numbers(rules));
        }
        Finding::Alive
    }

    fn branch_after_game(
        &mut self,
        rules: &Rules,
        merit: &Merit,
        state: &State,
    ) -> Option<Finding<'static>> {
        self.shares.clear();
        self.shares
            .extend(state.boxes.iter().map(|region| region.share));
        self.supply.gather(&self.lattice, &self.shares);
        let means = self.game.means(&self.lattice);
        ranking::choose(
            rules,
            &merit.granted,
            &self.lattice,
            state,
            &self.supply,
            &means,
        )
    }

    /// Starts from the shares that the parent left.
    fn inherit_shares(&mut self, state: &State) {
        let inherited = state.boxes.iter().map(|region| region.share);
        let total = inherited.clone().sum::<f32>() + f32::MIN_POSITIVE;
        let even = EVEN / state.boxes.len() as f32;
        let blend = |share: f32| share / total * (1.0 - EVEN) + even;
        self.shares.clear();
        self.shares.extend(inherited.map(blend));
    }

    /// Moves the shares towards a supply of 1 − `aim`, and says whether weights were found.
    fn descend(&mut self, rules: &Rules, state: &mut State, rounds: usize, aim: f32) -> bool {
        self.supply.usage.clear();
        self.history.clear();
        self.history.resize(self.shares.len(), 0.0);
        self.rounds = 0.0;
        state.supply = f32::MAX;
        for _ in 0..rounds {
            let supply = self.supply.measure(&self.lattice, &self.shares);
            if supply < 1.0 && self.round_off(rules, state) {
                return true;
            }
            state.supply = at_most(supply, state.supply);
            self.rounds += 1.0;
            for (sum, share) in self.history.iter_mut().zip(&self.shares) {
                *sum += share;
            }
            step(&mut self.shares, &self.supply.met, supply, aim);
        }
        false
    }

    /// Turns the shares into the shortest integer weights that rule the node out, if any do.
    fn round_off(&mut self, rules: &Rules, state: &State) -> bool {
        let boxes = state.boxes.iter().zip(&self.lattice.orbits);
        let needs = boxes.map(|(region, orbit)| orbit.size() * region.need(rules) as f32);
        let shares = self.shares.iter().zip(needs);
        let weights = shares.map(|(share, need)| share / need);
        let largest = weights
            .clone()
            .fold(0.0, |most, weight| at_least(weight, most));
        for scale in SCALES {
            let round =
                |weight: f32| u64::from(at_most(weight / largest * scale + 0.5, scale) as u32);
            self.exact.clear();
            self.exact.weights.extend(weights.clone().map(round));
            if self.exact.rules_out(rules, &self.lattice, state) {
                return true;
            }
        }
        false
    }

    /// Tries equal weights, which are best when only single residues are left to place, and then each box alone.
    fn plain_weights(&mut self, rules: &Rules, state: &State) -> bool {
        self.exact.clear();
        self.exact.weights.resize(state.boxes.len(), 1);
        if self.exact.rules_out(rules, &self.lattice, state) {
            return true;
        }
        (0..state.boxes.len()).any(|alone| {
            self.exact.weights.fill(0);
            self.exact.weights[alone] = 1;
            self.exact.rules_out(rules, &self.lattice, state)
        })
    }
}

/// One update of the shares, given the part of each box's need that is `met`, and their mean, the supply.
fn step(shares: &mut [f32], met: &[f32], supply: f32, aim: f32) {
    let mut variance = 0.0;
    for (share, part) in shares.iter().zip(met) {
        variance += share * (part - supply).powi(2);
    }
    let distance = at_least(supply - 1.0 + aim, aim / 2.0);
    let rate = at_most(STEP * distance / variance, 1.0);
    for (share, part) in shares.iter_mut().zip(met) {
        // Near enough to a factor of exp(−excess), with no branch.
        let excess = rate * (part - supply);
        let up = 1.0 + 0.5 * (excess.abs() - excess);
        let down = 1.0 + 0.5 * (excess.abs() + excess);
        *share = *share * up / down + LEAST_SHARE;
    }
    let scale = 1.0 / shares.iter().sum::<f32>();
    for share in shares {
        *share *= scale;
    }
}
