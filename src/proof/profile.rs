//! Load profiles: proofs that an instance has no cover, which carry over from b to b·p^e in a few operations.
//!
//! `docs/profiles.md` proves the rule, and the letters here are its letters. Choose one class of each divisor of b, and
//! let the load N(y) count those that hold y. A profile of (t, b) is a mass Γ > 0 and weights w_k such that every system
//! leaves a set that carries a measure μ of mass Γ, with ∫ f(N) dμ ≤ Σ w_k·f(k) for every such choice and every convex,
//! increasing f ≥ 0. The manual divides all of these by Γ; this code never divides, and so stays in integers.
//!
//! Masses, weights and caps are multiples of 2^-60. Weights and caps round up and Γ rounds down, which keeps each
//! inequality true. The weights sum to Γ or less. Anything that would overflow gives no profile.

use num_bigint::BigUint;
use num_rational::Ratio;

use super::{Checked, Flaw, Result, poll, require};
use crate::control::Control;
use crate::format::proof::{Plan, Plans, Proof};

const BITS: u32 = 60;
const ONE: u64 = 1 << BITS;
/// The most weights that one extension may make.
const MAX_WEIGHTS: u64 = 1 << 14;

/// The weight w_k of the load k.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Weight {
    pub load: u64,
    pub weight: u64,
}

#[derive(Clone, Debug)]
pub(crate) struct Profile {
    copies: u64,
    mass: u64,
    /// In decreasing order of load. There is at least one, and no load or weight is 0.
    weights: Vec<Weight>,
}

impl Profile {
    /// The profile of a single point, where b has `divisors` divisors. It holds if (t, b) has no cover, as for b = 1.
    pub(crate) fn of_a_point(copies: u64, divisors: u64) -> Self {
        Self {
            copies,
            mass: ONE,
            weights: vec![Weight {
                load: divisors,
                weight: ONE,
            }],
        }
    }

    pub(crate) fn mass(&self) -> u64 {
        self.mass
    }

    pub(crate) fn weights(&self) -> &[Weight] {
        &self.weights
    }

    /// E(u) = Σ w_k·max(k − u, 0). The capacity is t·E(0)/Γ.
    pub(crate) fn excess(&self, threshold: u64) -> u128 {
        let above = self.weights.iter().take_while(|atom| atom.load > threshold);
        above
            .map(|atom| product(atom.weight, atom.load - threshold))
            .sum()
    }

    /// A profile of (t, b·p^e), where p does not divide b, if the plan provably keeps some mass.
    pub(crate) fn extend(&self, prime: u64, exponent: u32, plan: Plan) -> Option<Self> {
        let mut bench = Bench::default();
        bench.extend(self, prime, exponent, plan);
        bench.made().first().cloned()
    }
}

/// Where profiles are extended. It keeps its memory when it is cleared, since the density's walk makes millions.
#[derive(Default)]
pub(crate) struct Bench {
    /// The first `count` are made, and the others are spare.
    profiles: Vec<Profile>,
    count: usize,
    caps: Vec<u128>,
    layers: Vec<Layer>,
}

/// The share of the mass whose loads grow `factor` times, and how many of those loads have been taken.
struct Layer {
    factor: u64,
    share: u64,
    taken: usize,
}

impl Bench {
    pub(crate) fn clear(&mut self) {
        self.count = 0;
    }

    pub(crate) fn made(&self) -> &[Profile] {
        &self.profiles[..self.count]
    }

    /// Makes one more profile, as [`Profile::extend`] does, and says whether it could.
    pub(crate) fn extend(&mut self, old: &Profile, prime: u64, exponent: u32, plan: Plan) -> bool {
        let Some(mass) = self.prepare(old, prime, exponent, plan) else {
            return false;
        };
        if self.count == self.profiles.len() {
            self.profiles.push(old.clone());
        }
        let new = &mut self.profiles[self.count];
        (new.copies, new.mass) = (old.copies, mass);
        keep_largest_loads(&old.weights, &mut self.layers, new);
        self.count += 1;
        true
    }

    /// Works out the layers, and gives the mass that is kept.
    fn prepare(&mut self, old: &Profile, prime: u64, exponent: u32, plan: Plan) -> Option<u64> {
        if plan.singly >= exponent
            || old.weights.len() as u64 * (u64::from(exponent) + 1) > MAX_WEIGHTS
        {
            return None;
        }
        self.find_caps(old.copies, prime, exponent, plan)?;
        let mut caps = self.caps.iter();
        let all_caps = caps.try_fold(0u128, |sum, &cap| sum.checked_add(cap))?;
        let excess = times(old.excess(plan.threshold), old.copies.into())?;
        let loss = u64::try_from(times(excess, all_caps)?.div_ceil(ONE.into())).ok()?;

        // At worst the classes are nested. The share P̄_j − P̄_(j+1) then lies in j + 1 times as many classes.
        self.layers.clear();
        let mut cap = ONE;
        for (factor, &next) in (1..).zip(self.caps.iter().chain(&[0])) {
            let share = cap - next.min(cap.into()) as u64;
            cap -= share;
            if share > 0 {
                u64::try_from(product(old.weights[0].load, factor)).ok()?;
                self.layers.push(Layer {
                    factor,
                    share,
                    taken: 0,
                });
            }
        }
        old.mass.checked_sub(loss).filter(|&mass| mass > 0)
    }

    /// P_1 to P_e: the most that a class mod p^j gets of a point's mass.
    fn find_caps(&mut self, copies: u64, prime: u64, exponent: u32, plan: Plan) -> Option<()> {
        self.caps.clear();
        for run in plan.runs(exponent) {
            let room = room(copies, prime, run, plan)?;
            let start: u128 = self.caps.last().copied().unwrap_or(ONE.into());
            for deeper in (0..run).rev() {
                let above = times(start, prime.checked_pow(deeper)?.into())?;
                self.caps.push(match u64::try_from(above) {
                    Ok(above) => above.div_ceil(room).into(),
                    Err(_) => above.div_ceil(room.into()),
                });
            }
        }
        Some(())
    }
}

/// Wasm has no wide product, and the call that stands in for one is slower than four narrow products.
fn product(left: u64, right: u64) -> u128 {
    if !cfg!(target_arch = "wasm32") {
        return u128::from(left) * u128::from(right);
    }
    let halves = |number: u64| (number >> 32, number & u64::from(u32::MAX));
    let ((left_high, left_low), (right_high, right_low)) = (halves(left), halves(right));
    let middle = u128::from(left_high * right_low) + u128::from(left_low * right_high);
    (u128::from(left_high * right_high) << 64) + (middle << 32) + u128::from(left_low * right_low)
}

/// A product, unless it overflows. Nearly always both factors fit 64 bits.
fn times(left: u128, right: u128) -> Option<u128> {
    match (u64::try_from(left), u64::try_from(right)) {
        (Ok(left), Ok(right)) => Some(product(left, right)),
        _ => left.checked_mul(right),
    }
}

/// Chooses among the ways to extend a profile. No choice can make a result wrong.
pub(crate) trait Planner: Sync {
    /// The plans that are worth trying for a prime with this exponent.
    fn plans(&self, profile: &Profile, exponent: u32) -> impl Iterator<Item = Plan>;

    /// The places of the profiles that are worth keeping, the one of least capacity first.
    fn keep(&self, profiles: &[Profile]) -> impl Iterator<Item = usize>;
}

/// The residues mod p^`run` that t·u classes of each length leave: p^r·(1 − t·u·η(p^r)). `None` unless there are some.
fn room(copies: u64, prime: u64, run: u32, plan: Plan) -> Option<u64> {
    let spared = copies.checked_mul(plan.threshold)?;
    let room = (0..run).try_fold(1u64, |room, _| room.checked_mul(prime)?.checked_sub(spared))?;
    (room > 0).then_some(room)
}

/// Merges the layers of the `old` weights, from the largest load down, until the new profile's mass is used up. The
/// measure has no more than that to put on them.
fn keep_largest_loads(old: &[Weight], layers: &mut [Layer], new: &mut Profile) {
    let next_load = |layer: &Layer| old.get(layer.taken).map_or(0, |it| it.load * layer.factor);
    new.weights.clear();
    let mut left = new.mass;
    while left > 0 {
        let load = layers.iter().map(next_load).max().unwrap_or(0);
        if load == 0 {
            break;
        }
        let mut weight = 0;
        for layer in layers.iter_mut().filter(|layer| next_load(layer) == load) {
            weight += product(old[layer.taken].weight, layer.share).div_ceil(ONE.into()) as u64;
            layer.taken += 1;
        }
        weight = weight.min(left);
        left -= weight;
        new.weights.push(Weight { load, weight });
    }
}

/// After each prime of b, a share of the residues that the divisors made of the primes so far must miss.
fn missed_shares(
    Plans { instance, plans }: &Plans,
    control: &Control,
) -> Result<Vec<Ratio<BigUint>>> {
    require(
        plans.len() == instance.b.pairs().len(),
        "a profile needs one plan for each prime",
    )?;
    let mut profile = Profile::of_a_point(instance.copies, 1);
    // No residue has more of μ than `below`/`above` times its even share, in units of 2^-60.
    let (mut above, mut below) = (BigUint::from(1u32), BigUint::from(ONE));
    let mut shares = Vec::new();
    for (index, (&(prime, exponent), &plan)) in instance.b.pairs().iter().zip(plans).enumerate() {
        poll(index, 32, control)?;
        let fails = || {
            Flaw::Rejected("a plan keeps no mass".into()).placed(format!("at the prime {prime}"))
        };
        profile = profile.extend(prime, exponent, plan).ok_or_else(fails)?;
        for run in plan.runs(exponent) {
            above *= room(instance.copies, prime, run, plan).ok_or_else(fails)?;
        }
        below *= BigUint::from(prime).pow(exponent);
        shares.push(Ratio::new_raw(&above * profile.mass, below.clone()));
    }
    Ok(shares)
}

/// Checks that every system misses more than the spare residues.
pub(crate) fn check(plans: &Plans, control: &Control) -> Result {
    let share = missed_shares(plans, control)?.pop();
    let (above, below) = share.map_or((1u32.into(), 1u32.into()), Ratio::into_raw);
    let enough = above * plans.instance.b.value() > below * plans.instance.spare;
    require(enough, "the profile does not rule out the spare residues")
}

impl Checked<Proof> {
    /// For a profile, the share that must stay uncovered after each prime of its b. The fractions are not reduced.
    pub(crate) fn missed_shares(&self) -> Option<Vec<Ratio<BigUint>>> {
        let Proof::Profile(plans) = &self.0 else {
            return None;
        };
        missed_shares(plans, &Control::unlimited()).ok()
    }
}
