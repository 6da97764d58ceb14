//! Proofs by cases on a stem. `docs/stems.md` proves the rule.
//!
//! The classes of a few small moduli are placed in every way, up to symmetry. Each case then has a measure of its own,
//! whose profile is checked against every choice of test classes, and must outlast each tail.

pub(crate) mod excesses;
pub(crate) mod grid;
pub(crate) mod loads;
#[cfg(test)]
mod tests;

use rayon::prelude::*;

use self::excesses::{DIGITS, Excesses, ONE, share};
use self::grid::Grid;
use self::loads::{Finding, Loads};
use super::{Checked, Flaw, Result, poll, require};
use crate::arith::primes::next_prime;
use crate::control::{self, Control, Done};
use crate::format::stem::{Leaf, MARKS, Stem, Step, Tail};
use crate::instance::{Class, Instance};

/// The grid, the copies and each prime are below this, so that a mass fits 32 bits and a cap 128.
const LIMIT: u64 = 1 << 16;
const MAX_DIVISORS: usize = 32;
const MAX_PLACED: usize = 32;
/// The most times that the test of one leaf may look at a part.
pub(crate) const MAX_WORK: u64 = 1 << 28;
/// Leaves are shared among the threads this many at a time, with progress told in between.
const BATCH: usize = 64;

/// A leaf, with the classes that are placed on the way to it.
struct Case<'a> {
    step: usize,
    placed: Vec<Class>,
    leaf: &'a Leaf,
}

/// `watch` hears the share of the leaves that is checked.
pub(crate) fn check(stem: &Stem, control: &Control, watch: &dyn Fn(Done)) -> Result<Checked<Stem>> {
    check_heading(stem)?;
    let cases = list_cases(stem, control)?;
    for (index, batch) in cases.chunks(BATCH).enumerate() {
        let check_one = |case: &Case| {
            let placed = |flaw: Flaw| flaw.placed(format!("at step {}", case.step + 1));
            check_case(stem, case, control).map_err(placed)
        };
        let results: Vec<Result> = batch.par_iter().with_max_len(1).map(check_one).collect();
        results.into_iter().collect::<Result>()?;
        watch(control::done(index * BATCH + batch.len(), cases.len()));
    }
    Ok(Checked(stem.clone()))
}

fn check_heading(stem: &Stem) -> Result {
    let is_small = |&(prime, _): &(u64, u32)| prime < LIMIT;
    require(
        (1..LIMIT).contains(&stem.copies)
            && stem.grid.to_u64().is_some_and(|grid| grid < LIMIT)
            && stem.grid.tau() <= MAX_DIVISORS as u64,
        "a stem is past the limits",
    )?;
    let (own, grid) = (stem.b.pairs(), stem.grid.pairs());
    let fits = |(own, grid): (&(u64, u32), &(u64, u32))| own.0 == grid.0 && own.1 >= grid.1;
    require(
        own.len() == grid.len() && own.iter().zip(grid).all(fits),
        "a grid must divide its stem, and have each of its primes",
    )?;
    for Tail { b, allowances } in &stem.tails {
        let is_new = |&(prime, _): &(u64, u32)| stem.b.exponent(prime) == 0;
        require(
            b.pairs().iter().all(|pair| is_new(pair) && is_small(pair)),
            "a tail has a prime of its stem, or one past the limit",
        )?;
        require(
            allowances.len() == b.pairs().len(),
            "a tail needs one allowance for each prime",
        )?;
    }
    Ok(())
}

fn list_cases<'a>(stem: &'a Stem, control: &Control) -> Result<Vec<Case<'a>>> {
    let mut cases = Vec::new();
    let mut waiting: Vec<Vec<Class>> = vec![Vec::new()];
    for (step, node) in stem.steps.iter().enumerate() {
        poll(step, 16, control)?;
        let reject = |reason: &str| Flaw::Rejected(format!("{reason}, at step {}", step + 1));
        let placed = waiting.pop().ok_or_else(|| reject("no case is left"))?;
        match node {
            Step::Leaf(leaf) => cases.push(Case { step, placed, leaf }),
            &Step::Place(modulus) => {
                let children = children(stem, &placed, modulus)
                    .ok_or_else(|| reject("this modulus cannot be placed"))?;
                waiting.extend(children.into_iter().rev());
                if waiting.len() >= stem.steps.len() - step {
                    return Err(reject("the steps end before the cases do"));
                }
            }
        }
    }
    require(waiting.is_empty(), "the steps end before the cases do")?;
    Ok(cases)
}

/// The cases for one more class of a modulus. `None` if it has no class to spare, or nothing is left to cover.
pub(crate) fn children(stem: &Stem, placed: &[Class], modulus: u64) -> Option<Vec<Vec<Class>>> {
    if unplaced(stem, placed, modulus) == 0 || placed.len() == MAX_PLACED {
        return None;
    }
    let grid = Grid::new(&stem.grid, placed);
    let divisor = grid.divisors.iter().find(|it| it.modulus == modulus)?;
    let residues = divisor.classes.iter().map(|open| open.residue);
    let with = |residue| [placed, &[Class { residue, modulus }]].concat();
    (!grid.parts.is_empty()).then(|| residues.map(with).collect())
}

/// How many classes of a divisor of the grid have not been placed.
pub(crate) fn unplaced(stem: &Stem, placed: &[Class], modulus: u64) -> u64 {
    let used = placed.iter().filter(|class| class.modulus == modulus);
    if modulus > 1 {
        stem.copies - used.count() as u64
    } else {
        0
    }
}

fn check_case(stem: &Stem, Case { placed, leaf, .. }: &Case, control: &Control) -> Result {
    let grid = Grid::new(&stem.grid, placed);
    require(
        leaf.weights.len() == grid.corners().len(),
        "a leaf needs one weight for each cell",
    )?;
    let masses = grid.masses(&leaf.weights);
    let mut loads = Loads::new(&grid, &masses, MAX_WORK);
    for (mark, bound) in MARKS.into_iter().zip(leaf.excesses) {
        poll(0, 1, control)?;
        match loads.test(mark, bound) {
            Finding::Holds => {}
            Finding::Passed(_) => require(false, &format!("the excess over {mark} is too large"))?,
            Finding::Undecided => require(false, "a leaf takes more work than the limit")?,
        }
    }
    let profile = profile(stem, placed, &grid, &loads.heaviest, &leaf.excesses)
        .ok_or_else(|| Flaw::Rejected("a leaf keeps no mass".into()))?;
    for (index, tail) in stem.tails.iter().enumerate() {
        poll(index, 256, control)?;
        if !profile.outlasts(stem.copies, tail) {
            return require(false, &format!("no mass outlasts the tail {}", tail.b));
        }
    }
    Ok(())
}

/// The profile of the whole stem in one case, from the heaviest class of each divisor and the bounds of a leaf.
pub(crate) fn profile(
    stem: &Stem,
    placed: &[Class],
    grid: &Grid,
    heaviest: &[u64],
    bounds: &[u64; MARKS.len()],
) -> Option<Excesses> {
    let (mut deep, mut lost) = (0, 0);
    for (divisor, &mass) in grid.divisors.iter().zip(heaviest) {
        deep += (u128::from(mass) * deep_share(stem, divisor.modulus)).div_ceil(ONE) as u64;
        lost += mass * unplaced(stem, placed, divisor.modulus);
    }
    let mass = heaviest[0].checked_sub(lost + stem.copies * deep)?;
    Excesses::from_marks(mass, bounds, deep).filter(|_| mass > 0)
}

/// At least the sum of d/m over the other divisors m of the stem whose gcd with the grid is d, in units of 1/`ONE`.
pub(crate) fn deep_share(stem: &Stem, divisor: u64) -> u128 {
    let mut product = ONE;
    for &(prime, depth) in stem.grid.pairs() {
        if divisor.is_multiple_of(prime.pow(depth)) {
            let (above, below) = share(prime, stem.b.exponent(prime) - depth);
            product += (product * above).div_ceil(below);
        }
    }
    product - ONE
}

impl Stem {
    /// The instance of the stem with one of its tails.
    pub(crate) fn with(&self, tail: &Tail) -> Instance {
        let pairs = self.b.pairs().iter().chain(tail.b.pairs());
        Instance::plain(self.copies, pairs.copied().collect())
    }
}

impl Checked<Stem> {
    /// The instances that have no cover.
    pub(crate) fn refuted(&self) -> impl Iterator<Item = Instance> {
        self.tails.iter().map(|tail| self.with(tail))
    }

    /// The most k for which it shows that no odd number of k primes is a covering number.
    ///
    /// An exponent that the check took to have no end stands for every exponent.
    pub(crate) fn odd_primes_refuted(&self) -> usize {
        let count = |instance: Instance| {
            let odd_primes = std::iter::successors(Some(3), |&prime| Some(next_prime(prime)));
            let is_endless =
                |&prime: &u64| instance.b.exponent(prime) > self.grid.exponent(prime) + DIGITS;
            odd_primes.take_while(is_endless).count()
        };
        self.refuted().map(count).max().unwrap_or(0)
    }
}
