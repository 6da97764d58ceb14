//! The greedy algorithm for set cover (Johnson, 1974), one p-adic digit at a time.
//!
//! Each digit brings new moduli. Smallest first, each takes the t classes that hold the most holes. Only the holes are
//! stored, so b may be huge. The invariant: `holes` are the residues mod `part` that `classes` miss.
//!
//! The hard part of a cover is to place its small moduli so that what they leave is bunched. A known cover has done
//! that. So a try may take one as its model: it starts with the digits that they share, and keeps the model's classes.

use fastrand::Rng;

use super::digits::digit_order;
use super::{Outcome, Search, Turn, found_cover};
use crate::arith::Factors;
use crate::blob::Blob;
use crate::effort::Effort;
use crate::format::proof::Cover;
use crate::instance::{Class, Instance};
use crate::tuning::greedy::{MOST_HOLES, MOST_MODELS, MOST_TRIES, PER_HOLE};

struct Greedy {
    instance: Instance,
    /// The tries made within this budget. More would only repeat them, until a larger budget allows more holes.
    tries: usize,
    budget: Effort,
}

pub(super) fn start(instance: &Instance, _saved: &Blob) -> Option<Box<dyn Search>> {
    if instance.spare > 0 {
        return None;
    }
    Some(Box::new(Greedy {
        instance: instance.clone(),
        tries: 0,
        budget: Effort::ZERO,
    }))
}

impl Search for Greedy {
    fn advance(&mut self, turn: &mut Turn) -> Outcome {
        if turn.budget > self.budget {
            self.tries = 0;
            self.budget = turn.budget;
        }
        let mut random = Rng::with_seed(turn.spent.count(PER_HOLE));
        let models = models(&self.instance.b, turn, &mut random);
        while self.tries < MOST_TRIES && !turn.is_over() {
            let model = models[self.tries % models.len()];
            self.tries += 1;
            if let Some(classes) = try_once(&self.instance, model, turn, &mut random) {
                return found_cover(&self.instance, classes, 0);
            }
        }
        Outcome::Paused
    }
}

/// The known covers that share the most moduli with b, the best first. `None` is a try with no model.
fn models<'a>(b: &Factors, turn: &Turn<'a>, random: &mut Rng) -> Vec<Option<&'a Cover>> {
    let mut models: Vec<_> = turn
        .covers
        .iter()
        .map(|fact| fact.cover())
        .chain([None])
        .collect();
    random.shuffle(&mut models);
    let shared_divisors = |cover: &Cover| {
        shared(b, cover).fold(1u64, |tau, (_, exponent)| {
            tau.saturating_mul(u64::from(exponent) + 1)
        })
    };
    models.sort_by_cached_key(|model| std::cmp::Reverse(model.map_or(1, shared_divisors)));
    models.truncate(MOST_MODELS);
    models
}

/// The prime powers of the greatest common divisor of b and a cover's own b.
fn shared(b: &Factors, cover: &Cover) -> impl Iterator<Item = (u64, u32)> {
    let powers = cover.instance.b.pairs().iter();
    powers.map(|&(prime, exponent)| (prime, exponent.min(b.exponent(prime))))
}

/// It ends before a digit that would take more holes or effort than the budget allows.
fn try_once(
    instance: &Instance,
    model: Option<&Cover>,
    turn: &mut Turn,
    random: &mut Rng,
) -> Option<Vec<Class>> {
    let shared: Factors = model
        .iter()
        .flat_map(|cover| shared(&instance.b, cover))
        .collect();
    let rest = instance
        .b
        .pairs()
        .iter()
        .map(|&(prime, exponent)| (prime, exponent - shared.exponent(prime)));
    let mut order = digit_order(&shared, 0.0, random);
    let modelled = order.len();
    order.extend(digit_order(&rest.collect(), random.f64(), random));
    if model.is_some() && random.bool() {
        random.shuffle(&mut order[modelled..]);
    }

    let most_moduli = instance
        .list
        .as_ref()
        .map_or(u64::MAX, |list| list.len().max(1) as u64);
    let mut state = Partial {
        part: Factors::default(),
        holes: vec![0],
        classes: Vec::new(),
    };
    for (place, prime) in order.into_iter().enumerate() {
        let others = state.part.with_exponent(prime, 0);
        let most_holes =
            MOST_HOLES.min(turn.budget.count(PER_HOLE) / others.tau().min(most_moduli));
        turn.spent += PER_HOLE.times(20);
        let power = state.add_digit(prime, most_holes)?;
        let model = model
            .filter(|_| place < modelled)
            .map_or(&[][..], |cover| &cover.classes);
        for modulus in others
            .divisors::<u64>()
            .into_iter()
            .map(|divisor| divisor * power)
        {
            let copies = instance.copies_of(modulus);
            turn.spent += PER_HOLE;
            if copies == 0 {
                continue;
            }
            if turn.control.stopped() {
                return None;
            }
            turn.spent += PER_HOLE.times((state.holes.len() + model.len() / 16 + 20) as u64);
            state.place(modulus, power, copies, model, random);
            if state.holes.is_empty() {
                return Some(state.classes);
            }
        }
    }
    None
}

struct Partial {
    part: Factors,
    holes: Vec<u64>,
    classes: Vec<Class>,
}

impl Partial {
    /// Splits each hole on one more digit, and gives the power of the prime that `part` then has.
    fn add_digit(&mut self, prime: u64, most_holes: u64) -> Option<u64> {
        let step = self.part.to_u64()?;
        if step.checked_mul(prime).is_none() || self.holes.len() as u64 > most_holes / prime {
            return None;
        }
        self.holes = (0..prime)
            .flat_map(|digit| self.holes.iter().map(move |hole| hole + digit * step))
            .collect();
        self.part.multiply(prime, 1);
        Some(prime.pow(self.part.exponent(prime)))
    }

    /// Chooses the classes of one modulus: those of the model, and then the fullest.
    fn place(&mut self, modulus: u64, power: u64, copies: u64, model: &[Class], random: &mut Rng) {
        let kept = model
            .iter()
            .filter(|class| class.modulus == modulus)
            .take(copies as usize);
        let mut chosen: Vec<u64> = kept.map(|class| class.residue).collect();
        let residues: Vec<u64> = self.holes.iter().map(|hole| hole % modulus).collect();
        let wanted = copies as usize - chosen.len();
        if wanted > 0 {
            // Ties go to the least value of the new digit, so that its values are finished one after another.
            let rank =
                |(residue, count): (u64, u32)| (!count, residue % power, random.u32(..), residue);
            let free = count(&residues, modulus)
                .into_iter()
                .filter(|(residue, _)| !chosen.contains(residue));
            let mut ranked: Vec<_> = free.map(rank).collect();
            if wanted < ranked.len() {
                ranked.select_nth_unstable(wanted);
            }
            chosen.extend(ranked.iter().take(wanted).map(|&(.., residue)| residue));
        }
        chosen.sort_unstable();
        let mut missed = residues
            .iter()
            .map(|residue| chosen.binary_search(residue).is_err());
        self.holes.retain(|_| missed.next() == Some(true));
        self.classes
            .extend(chosen.into_iter().map(|residue| Class { residue, modulus }));
    }
}

/// Each residue that occurs, and how often.
fn count(residues: &[u64], modulus: u64) -> Vec<(u64, u32)> {
    if modulus > 8 * residues.len() as u64 {
        let mut sorted = residues.to_vec();
        sorted.sort_unstable();
        return sorted
            .chunk_by(u64::eq)
            .map(|run| (run[0], run.len() as u32))
            .collect();
    }
    let mut counts = vec![0; modulus as usize];
    for &residue in residues {
        counts[residue as usize] += 1;
    }
    (0..).zip(counts).filter(|&(_, count)| count > 0).collect()
}
