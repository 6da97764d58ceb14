//! A profile as the list of its excesses. Unlike a list of weights, this stays short at any exponent.
//!
//! It stands for a measure of mass Γ on uncovered residues, with ∫ (N − u)⁺ dμ ≤ E(u) for each u up to [`MOST_LOAD`].

use crate::format::stem::{MARKS, Tail};

pub(crate) const MOST_LOAD: usize = 32;
/// This many digits of a prime are followed one by one. If there are more, they are taken to have no end.
pub(crate) const DIGITS: u32 = 4;
/// Caps and shares are multiples of 1/`ONE`, rounded up.
pub(crate) const ONE: u128 = 1 << 32;

#[derive(Clone, Debug)]
pub(crate) struct Excesses {
    pub mass: u64,
    pub over: [u64; MOST_LOAD + 1],
}

/// At least η(p^e) = 1/p + … + 1/p^e, as a numerator and a denominator. The prime must be below 2^16.
pub(crate) fn share(prime: u64, exponent: u32) -> (u128, u128) {
    let prime = u128::from(prime);
    if exponent > DIGITS {
        return (1, prime - 1);
    }
    let power = prime.pow(exponent);
    ((power - 1) / (prime - 1), power)
}

impl Excesses {
    /// From bounds at the marks, each raised by `deep`. An excess is convex and falls, so chords bound it in between.
    pub(super) fn from_marks(mass: u64, bounds: &[u64; MARKS.len()], deep: u64) -> Option<Self> {
        let mut over = [bounds[MARKS.len() - 1]; MOST_LOAD + 1];
        for (marks, ends) in MARKS.windows(2).zip(bounds.windows(2)) {
            for (behind, excess) in (0..).zip(&mut over[marks[0]..marks[1]]) {
                let ahead = (marks[1] - marks[0]) as u128 - behind;
                let sum = ahead * u128::from(ends[0]) + behind * u128::from(ends[1]);
                *excess = sum.div_ceil(ahead + behind) as u64;
            }
        }
        for excess in &mut over {
            *excess = excess.checked_add(deep)?;
        }
        over[0] = u64::MAX;
        Some(Self { mass, over }.trimmed())
    }

    /// Whether some mass is kept after each prime of a tail.
    pub(crate) fn outlasts(&self, copies: u64, tail: &Tail) -> bool {
        let mut steps = tail.b.pairs().iter().zip(&tail.allowances);
        let last = steps.try_fold(self.clone(), |profile, (&(prime, exponent), &allowance)| {
            profile.extend(copies, prime, exponent, allowance)
        });
        last.is_some()
    }

    /// The extension theorem, with all the digits in one run. `copies` and `prime` must be below 2^16.
    pub(crate) fn extend(
        &self,
        copies: u64,
        prime: u64,
        exponent: u32,
        allowance: u64,
    ) -> Option<Self> {
        let excess = *self.over.get(usize::try_from(allowance).ok()?)?;
        let (above, below) = share(prime, exponent);
        let spared = u128::from(copies * allowance) * above;
        let room = below.checked_sub(spared).filter(|&room| room > 0)?;
        let loss = (u128::from(copies) * above * u128::from(excess)).div_ceil(room);
        let mass = self.mass.checked_sub(u64::try_from(loss).ok()?)?;

        let mut sums = [0; MOST_LOAD + 1];
        let mut cap = ONE;
        let digits = exponent.min(DIGITS);
        for height in 1..=digits {
            let next = (ONE * below).div_ceil(room * u128::from(prime).pow(height));
            self.add_multiple(height as usize, cap.checked_sub(next)?, &mut sums);
            cap = next;
        }
        self.add_multiple(digits as usize + 1, cap, &mut sums);
        // Each class of a later height adds at most its own mass to an excess.
        let later = if exponent > DIGITS {
            cap.div_ceil(u128::from(prime - 1)) * u128::from(self.over[0])
        } else {
            0
        };
        let mut over = [0; MOST_LOAD + 1];
        for (excess, sum) in over.iter_mut().zip(sums) {
            *excess = u64::try_from((sum + later).div_ceil(ONE)).ok()?;
        }
        (mass > 0).then(|| Self { mass, over }.trimmed())
    }

    /// Adds `weight` times the excesses of `factor` times the load.
    fn add_multiple(&self, factor: usize, weight: u128, sums: &mut [u128]) {
        for (whole, sums) in sums.chunks_mut(factor).enumerate() {
            let next = self.over[MOST_LOAD.min(whole + 1)];
            for (rest, sum) in sums.iter_mut().enumerate() {
                let own = (factor - rest) as u128 * u128::from(self.over[whole]);
                *sum += weight * (own + rest as u128 * u128::from(next));
            }
        }
    }

    /// The trimming lemma: an excess grows by at most the mass with each step down.
    fn trimmed(mut self) -> Self {
        for load in (0..MOST_LOAD).rev() {
            self.over[load] = self.over[load].min(self.over[load + 1].saturating_add(self.mass));
        }
        self
    }
}
