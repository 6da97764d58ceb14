//! Looks for weights that rule a node out, by multiplicative weights; failing that, picks the class to branch on.
//!
//! The boxes have shares that sum to 1. Each modulus takes its best classes, which gives each box some part of its need.
//! If the supply, the average of those parts, is below 1, there is no completion. Otherwise the shares move towards the
//! boxes that got least.

use super::exact::Exact;
use super::lattice::Lattice;
use super::rules::{Rules, WIDTH};
use super::state::State;
use super::supply::Supply;

pub(super) static TUNE: std::sync::LazyLock<Vec<f32>> = std::sync::LazyLock::new(|| {
    let mut t = vec![
        10.0, 0.02, 0.98, 0.9, -0.6, 1.0, 0.0, 1.0, 5.0, 0.0, 0.2, 0.24, -0.2, 0.16, 0.55, 1.1, -0.3, 0.0, -0.2, -0.28,
        0.0, -0.3, -0.2, 0.15,
    ];
    for p in std::env::var("T").unwrap_or_default().split(',').filter(|p| !p.is_empty()) {
        let (i, v) = p.split_once('=').unwrap();
        t[i.parse::<usize>().unwrap()] = v.parse().unwrap();
    }
    t
});

/// The rounds for a node with nothing left to branch on, where failing ends the whole search.
const LAST_ROUNDS: usize = 2000;
/// The largest weights that take one, two and three bytes.
const SCALES: [f32; 3] = [127.0, 16_383.0, 2_097_151.0];

pub(super) enum Finding<'a> {
    /// No completion exists, as these weights, one to a box, show.
    Dead(&'a [u64]),
    Branch {
        modulus: usize,
        chosen: usize,
    },
    /// Nothing is left to branch on, and no weights were found.
    Alive,
}

#[derive(Default)]
pub(super) struct Bounder {
    lattice: Lattice,
    supply: Supply,
    exact: Exact,
    shares: Vec<f32>,
    /// The sum of the shares over the rounds, and their number.
    history: Vec<f32>,
    rounds: f32,
}

impl Bounder {
    pub fn examine(&mut self, rules: &Rules, state: &mut State) -> Finding<'_> {
        let t = &*TUNE;
        if state.boxes.is_empty() {
            return Finding::Alive;
        }
        self.lattice.build(rules, state);
        let total: f32 = state.boxes.iter().map(|cell| cell.share).sum::<f32>() + f32::MIN_POSITIVE;
        let even = t[1] / state.boxes.len() as f32;
        self.shares.clear();
        self.shares.extend(state.boxes.iter().map(|cell| cell.share / total * (1.0 - t[1]) + even));
        if self.descend(rules, state, t[0] as usize, 1.0 - t[2]) {
            return Finding::Dead(&self.exact.weights);
        }

        // The mean over the rounds is nearer the best weights than the last round is.
        self.shares.iter_mut().zip(&self.history).for_each(|(share, sum)| *share = sum / self.rounds);
        state.boxes.iter_mut().zip(&self.shares).for_each(|(cell, &share)| cell.share = share);
        if let Some((modulus, chosen)) = self.choose(rules) {
            return Finding::Branch { modulus, chosen };
        }
        let dead = self.plain_weights(rules, state) || self.descend(rules, state, LAST_ROUNDS, 0.002);
        if dead { Finding::Dead(&self.exact.weights) } else { Finding::Alive }
    }

    /// Moves the shares towards a supply of 1 − `aim`, and says whether weights were found.
    fn descend(&mut self, rules: &Rules, state: &mut State, rounds: usize, aim: f32) -> bool {
        let t = &*TUNE;
        self.supply.usage.clear();
        self.history.clear();
        self.history.resize(self.shares.len(), 0.0);
        (self.rounds, state.supply) = (0.0, f32::MAX);
        for _ in 0..rounds {
            let supply = self.supply.measure(&self.lattice, &self.shares);
            if supply < 1.0 && self.round_off(rules, state) {
                return true;
            }
            (self.rounds, state.supply) = (self.rounds + 1.0, state.supply.min(supply));
            let Self { shares, supply: Supply { covered, .. }, history, .. } = self;
            history.iter_mut().zip(shares.iter()).for_each(|(sum, share)| *sum += share);
            let spread: f32 =
                shares.iter().zip(covered.iter()).map(|(share, part)| share * (part - supply).powi(2)).sum();
            let rate = ((1.0 + t[10]) * (supply - 1.0 + aim).max(aim / 2.0) / spread).min(t[5]);
            for (share, part) in shares.iter_mut().zip(covered.iter()) {
                let excess = rate * (part - supply);
                *share = *share * (1.0 + 0.5 * (excess.abs() - excess)) / (1.0 + 0.5 * (excess.abs() + excess)) + 1e-12;
            }
            let scale = 1.0 / shares.iter().sum::<f32>();
            shares.iter_mut().for_each(|share| *share *= scale);
        }
        false
    }

    /// Turns the shares into the shortest integer weights that rule the node out, if any do.
    fn round_off(&mut self, rules: &Rules, state: &State) -> bool {
        let Self { lattice, exact, shares, .. } = self;
        let sizes = || {
            state
                .boxes
                .iter()
                .zip(&lattice.orbits)
                .map(|(cell, orbit)| orbit.classes as i64 as f32 * cell.need(rules) as f32)
        };
        let per_point = || shares.iter().zip(sizes()).map(|(share, size)| share / size);
        let largest = per_point().fold(0.0, f32::max);
        SCALES.iter().any(|&scale| {
            exact.weights.clear();
            exact
                .weights
                .extend(per_point().map(|weight| u64::from((weight / largest * scale + 0.5).min(scale) as u32)));
            exact.rules_out(rules, lattice, state)
        })
    }

    /// Tries equal weights, which are best when only single residues are left to place, and then each box alone.
    fn plain_weights(&mut self, rules: &Rules, state: &State) -> bool {
        let count = state.boxes.len();
        [None].into_iter().chain((0..count).map(Some)).any(|alone| {
            self.exact.weights.clear();
            self.exact.weights.extend((0..count).map(|index| u64::from(alone.is_none_or(|alone| alone == index))));
            self.exact.rules_out(rules, &self.lattice, state)
        })
    }

    /// The class that is heavy, much used and without close rivals, as a modulus and a box.
    fn choose(&mut self, rules: &Rules) -> Option<(usize, usize)> {
        let t = &*TUNE;
        let Self { lattice, supply, shares, rounds, .. } = self;
        supply.gather(lattice, shares);
        let log = |value: f32| value.to_bits() as i32 as f32 / (1 << 23) as f32 - 127.0;
        let mut choice = (f32::MIN, None);
        for group in &lattice.groups {
            let ranking = supply.rank(lattice, group, None);
            for offer in &lattice.offers[group.offers.clone()] {
                let modulus = offer.modulus;
                if !rules.moduli[modulus].branches {
                    continue;
                }
                let mut scores = [0.0; 3];
                scores.iter_mut().zip(ranking.best(group, offer.slot)).for_each(|(score, best)| *score = best.0);
                let open = lattice.scales[group.orbits.clone()]
                    .iter()
                    .filter(|scale| scale.as_array()[offer.slot % WIDTH] > 0.0)
                    .count() as f32;
                let counted = f32::from(rules.moduli[modulus].lane > 0);
                let common = t[4] * counted
                    + (t[11] + t[20] * counted) * log(offer.copies)
                    + t[16] * log(open)
                    + t[18] * scores[2] / scores[0]
                    + t[19] * log(group.orbits.len() as f32)
                    + t[23] * f32::from(offer.copies == 1.0)
                    + t[17] * f32::from(open == 1.0);
                for (rank, (score, place)) in ranking.best(group, offer.slot).enumerate() {
                    let orbit = lattice.orbits[place - group.layer * lattice.orbits.len()];
                    let (each, classes) =
                        (supply.usage[place].as_array()[offer.slot % WIDTH] / *rounds, orbit.classes as i64 as f32);
                    let merit = common + log(score) * (1.0 + t[13] * counted)
                        - 2.0 * t[3] * log(1.0 + scores[usize::from(rank == 0)] / score)
                        + (t[12] + t[21] * counted) * log(classes)
                        + (t[14] + t[22] * counted) * log(each * classes / offer.copies + 0.1)
                        + t[15] * (if counted == 0.0 { each } else { each / offer.copies })
                        + t[9]
                            * log(lattice.units[group.layer * shares.len() + orbit.sample as usize].as_array()
                                [offer.slot % WIDTH])
                        + t[6] * (rules.lanes[rules.moduli[modulus].lane].support.count_ones().max(1) - 1) as f32
                        + t[8] * f32::from(open == 1.0 && classes == 1.0);
                    if merit > choice.0 {
                        choice = (merit, Some((modulus, orbit.sample as usize)));
                    }
                }
            }
        }
        choice.1
    }
}
