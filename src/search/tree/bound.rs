//! Looks for weights that rule a node out, by multiplicative weights; failing that, picks the class to branch on.
//!
//! The boxes have shares that sum to 1. Each modulus takes its best classes, which gives each box some part of its need.
//! If the supply, the average of those parts, is below 1, there is no completion. Otherwise the shares move towards the
//! boxes that got least. Floats only guide this: a leaf is tested in integers before it is written.

use wide::f32x4;

use super::lattice::Lattice;
use super::rules::{LANES, Rules};
use super::state::State;

pub(super) static TUNE: std::sync::LazyLock<Vec<f32>> = std::sync::LazyLock::new(|| {
    let mut t = vec![20.0, 0.01, 0.98, 0.65, 0.75, 1.0, 0.01, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0];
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
    /// For each box, the part of its need that one class of each lane meets.
    units: Vec<f32x4>,
    shares: Vec<f32>,
    mean: Vec<f32>,
    covered: Vec<f32>,
    sums: Vec<f32x4>,
    taken: Vec<f32x4>,
    weights: Vec<u64>,
    exact: Vec<[u64; LANES]>,
    ranked: Vec<(u64, usize)>,
}

impl Bounder {
    pub fn examine(&mut self, rules: &Rules, state: &mut State) -> Finding<'_> {
        let t = &*TUNE;
        if state.boxes.is_empty() {
            return Finding::Alive;
        }
        self.lattice.build(rules, state);
        let masses = f32x4::new(rules.masses.map(|mass| mass as f32));
        self.units.clear();
        self.units
            .extend(state.boxes.iter().map(|cell| (masses / f32x4::splat(cell.need as f32)).fast_min(f32x4::ONE)));
        let total: f32 = state.boxes.iter().map(|cell| cell.share).sum::<f32>() + f32::MIN_POSITIVE;
        let even = t[1] / state.boxes.len() as f32;
        self.shares.clear();
        self.shares.extend(state.boxes.iter().map(|cell| cell.share / total * (1.0 - t[1]) + even));
        self.mean.clear();
        self.mean.resize(self.shares.len(), 0.0);

        if self.descend(rules, state, t[0] as usize, 1.0 - t[2]) {
            return Finding::Dead(&self.weights);
        }
        if t[7] > 0.0 {
            let total: f32 = self.mean.iter().sum();
            self.shares.iter_mut().zip(&self.mean).for_each(|(share, mean)| *share = mean / total);
        }
        state.boxes.iter_mut().zip(&self.shares).for_each(|(cell, &share)| cell.share = share);
        if let Some((modulus, chosen)) = self.choose(rules) {
            return Finding::Branch { modulus, chosen };
        }
        self.weights.clear();
        self.weights.resize(state.boxes.len(), 1);
        let dead = self.rules_out(rules, state)
            || self.starved(rules, state)
            || self.descend(rules, state, LAST_ROUNDS, 0.002);
        if dead { Finding::Dead(&self.weights) } else { Finding::Alive }
    }

    /// Moves the shares towards a supply of 1 − `aim`, and says whether weights were found.
    fn descend(&mut self, rules: &Rules, state: &State, rounds: usize, aim: f32) -> bool {
        let t = &*TUNE;
        let mut least = f32::MAX;
        for round in 0..rounds {
            let supply = self.supply(rules, state);
            if supply < 1.0 && self.round_off(rules, state, supply) {
                return true;
            }
            least = least.min(supply);
            let Self { shares, covered, mean, .. } = self;
            mean.iter_mut().zip(shares.iter()).for_each(|(mean, share)| *mean = *mean * t[7] + share);
            if t[8] > 0.0 && round >= t[9] as usize && (least - 1.0) > t[8] * (rounds - round) as f32 {
                break;
            }
            let spread: f32 =
                shares.iter().zip(covered.iter()).map(|(share, part)| share * (part - supply).powi(2)).sum();
            let rate = ((1.0 + t[10]) * (supply - 1.0 + aim).max(aim / 2.0) / spread).min(t[5]);
            let mut total = 0.0;
            for (share, part) in shares.iter_mut().zip(covered.iter()) {
                let excess = rate * (part - supply);
                *share = (*share * (1.0 - excess.min(0.0)) / (1.0 + excess.max(0.0))).max(1e-12);
                total += *share;
            }
            shares.iter_mut().for_each(|share| *share /= total);
        }
        false
    }

    /// Fills `sums` with the share of each orbit, in each lane.
    fn gather(&mut self) {
        self.sums.clear();
        self.sums.extend(self.units.iter().zip(&self.shares).map(|(&unit, &share)| unit * f32x4::splat(share)));
        self.sums.resize(self.lattice.orbits.len(), f32x4::ZERO);
        let sums = self.sums.as_mut_slice();
        for &(part, whole) in &self.lattice.edges {
            sums[whole as usize] = sums[whole as usize] + sums[part as usize];
        }
    }

    /// The three best scores below `ceiling` in each lane. The low bits of each hold its orbit's place in the range.
    fn best_three(sums: &[f32x4], scales: &[f32x4], ceiling: Option<f32x4>) -> ([f32x4; 3], u32) {
        let low = sums.len().next_power_of_two() as u32 - 1;
        let bits = |word: u32| f32x4::splat(f32::from_bits(word));
        let (high, mut best) = (bits(!low), [f32x4::ZERO; 3]);
        for ((&sum, &scale), place) in sums.iter().zip(scales).zip(0..) {
            let mut key = (sum * scale) & high | bits(place);
            if let Some(ceiling) = ceiling {
                key &= key.simd_lt(ceiling);
            }
            let second = key.fast_min(best[0]);
            best = [key.fast_max(best[0]), second.fast_max(best[1]), second.fast_min(best[1]).fast_max(best[2])];
        }
        (best, low)
    }

    /// The supply under the current shares. Leaves in `covered` the part of its need that each box gets.
    fn supply(&mut self, rules: &Rules, state: &State) -> f32 {
        self.gather();
        let Self { lattice, units, shares, covered, sums, taken, .. } = self;
        taken.clear();
        taken.resize(sums.len(), f32x4::ZERO);
        for (orbits, offers) in &lattice.groups {
            let (sums, scales) = (&sums[orbits.clone()], &lattice.scales[orbits.clone()]);
            let (first_three, low) = Self::best_three(sums, scales, None);
            for offer in &lattice.offers[offers.clone()] {
                let (lane, mut left, mut best) = (offer.lane % LANES, offer.copies, first_three);
                'copies: loop {
                    for key in best.iter().map(|key| key.as_array()[lane].to_bits()) {
                        if key <= low {
                            break 'copies;
                        }
                        let orbit = orbits.start + (key & low) as usize;
                        let used = left.min(lattice.room(rules, state, orbit, lane));
                        let mut part = [0.0; LANES];
                        part[lane] = used as i64 as f32;
                        taken[orbit] += f32x4::new(part) * lattice.scales[orbit];
                        left -= used;
                        if left == 0 {
                            break 'copies;
                        }
                    }
                    best = Self::best_three(sums, scales, Some(best[2])).0;
                }
            }
        }
        for &(part, whole) in lattice.edges.iter().rev() {
            taken[part as usize] = taken[part as usize] + taken[whole as usize];
        }
        covered.clear();
        covered.extend(units.iter().zip(taken.iter()).map(|(&unit, &hits)| (unit * hits).reduce_add()));
        shares.iter().zip(covered.iter()).map(|(share, part)| share * part).sum()
    }

    /// Turns the shares into the shortest integer weights that rule the node out, if any do.
    fn round_off(&mut self, rules: &Rules, state: &State, supply: f32) -> bool {
        let per_point = |bounder: &Self, index: usize| {
            bounder.shares[index] / (bounder.lattice.orbits[index].classes * state.boxes[index].need) as i64 as f32
        };
        let largest = (0..state.boxes.len()).map(|index| per_point(self, index)).fold(0.0, f32::max);
        SCALES.iter().take(if supply > 0.9999 { 2 } else { 3 }).any(|scale| {
            self.weights.clear();
            for index in 0..state.boxes.len() {
                self.weights.push((per_point(self, index) / largest * scale + 0.5).min(*scale) as u32 as u64);
            }
            self.rules_out(rules, state)
        })
    }

    /// Tries all the weight on one box, for each box.
    fn starved(&mut self, rules: &Rules, state: &State) -> bool {
        (0..state.boxes.len()).any(|index| {
            self.weights.fill(0);
            self.weights[index] = 1;
            self.rules_out(rules, state)
        })
    }

    /// The test of a leaf, in integers.
    fn rules_out(&mut self, rules: &Rules, state: &State) -> bool {
        let Self { lattice, weights, exact, ranked, .. } = self;
        let mut demand = 0;
        exact.clear();
        for ((cell, weight), orbit) in state.boxes.iter().zip(weights.iter()).zip(&lattice.orbits) {
            demand += u128::from(weight * orbit.classes * cell.need);
            exact.push(rules.masses.map(|mass| weight * orbit.classes * cell.need.min(mass)));
        }
        exact.resize(lattice.orbits.len(), [0; LANES]);
        for &(part, whole) in &lattice.edges {
            exact[whole as usize] =
                std::array::from_fn(|lane| exact[whole as usize][lane] + exact[part as usize][lane]);
        }
        let mut supply = 0;
        for (orbits, offers) in &lattice.groups {
            for offer in &lattice.offers[offers.clone()] {
                let open = orbits.clone().filter(|&orbit| lattice.scales[orbit].as_array()[offer.lane] > 0.0);
                ranked.clear();
                ranked.extend(open.map(|orbit| (exact[orbit][offer.lane] / lattice.orbits[orbit].classes, orbit)));
                let mut left = offer.copies;
                while left > 0
                    && let Some(best) = (0..ranked.len()).max_by_key(|&place| ranked[place].0)
                {
                    let (score, orbit) = ranked.swap_remove(best);
                    let used = left.min(lattice.room(rules, state, orbit, offer.lane));
                    (supply, left) = (supply + u128::from(score) * u128::from(used), left - used);
                }
            }
        }
        supply < demand
    }

    /// The modulus whose best orbit stands out most from its second best, and a box in that orbit.
    fn choose(&mut self, rules: &Rules) -> Option<(usize, usize)> {
        let t = &*TUNE;
        self.gather();
        let mut choice = (0.0, None);
        for (orbits, offers) in &self.lattice.groups {
            let (best, low) = Self::best_three(&self.sums[orbits.clone()], &self.lattice.scales[orbits.clone()], None);
            for offer in self.lattice.offers[offers.clone()].iter().filter(|offer| rules.moduli[offer.modulus].branches)
            {
                let [first, second, _] = best.map(|key| key.as_array()[offer.lane]);
                let orbit = self.lattice.orbits[orbits.start + (first.to_bits() & low) as usize];
                let merit = (first - t[3] * second)
                    * if offer.lane == 0 { 1.0 } else { t[4] }
                    * (offer.copies as f32).powf(t[11])
                    * (orbit.classes as f32).powf(t[12])
                    * first.powf(t[13]);
                if first.to_bits() > low && merit > choice.0 {
                    choice = (merit, Some((offer.modulus, orbit.sample as usize)));
                }
            }
        }
        choice.1
    }
}
