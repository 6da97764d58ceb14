//! Fits the coefficients by which `branch` or `ranking` chooses. `docs/building.md` says how to run it.
//!
//! Method: an evolution strategy with mirrored sampling (Brockhoff et al., 2010). Each generation draws pairs of opposite
//! changes, and moves to the mean of the best quarter. The cost of a set of coefficients is the geometric mean of the
//! estimated trees of some hard numbers. All of a generation share one seed, so that they meet much the same luck.

use fastrand::Rng;
use rayon::prelude::*;

use super::estimate::estimate;
use super::rules::Rules;
use crate::arith::Factors;
use crate::brute::instance_of;
use crate::control::Control;
use crate::effort::Effort;
use crate::instance::Instance;
use crate::proof::fibre::MAX_COUNTED;
use crate::tuning::tree::{MERIT, Merit};

/// Only a tree refutes the first two. The others take grants to finish, or more.
const HARD: [u64; 4] = [773_500, 864_500, 2_662_660, 4_057_900];
/// The same for trees with grants.
const HARDER: [u64; 4] = [2_662_660, 2_939_300, 7_827_820, 9_579_500];
const PAIRS: usize = 6;
/// The most by which a draw changes a coefficient.
const SPREAD: f32 = 0.25;
/// The nodes a level behind each estimate.
const SAMPLE: usize = 100;
/// The start and the result are compared on this many seeds, which no generation has.
const TRIALS: u64 = 8;

fn has_grants() -> bool {
    std::env::var_os("GRANTS").is_some()
}

fn coefficients(merit: &mut Merit) -> Vec<&mut f32> {
    if has_grants() {
        let merit = &mut merit.granted;
        return vec![
            &mut merit.score,
            &mut merit.drawn,
            &mut merit.classes,
            &mut merit.boxes,
            &mut merit.crowd,
            &mut merit.same_orbit,
            &mut merit.same_class,
            &mut merit.rival,
            &mut merit.lead,
            &mut merit.copies,
            &mut merit.none_counted,
            &mut merit.several_counted,
            &mut merit.only_orbit,
        ];
    }
    vec![
        &mut merit.plain.score,
        &mut merit.plain.classes,
        &mut merit.plain.drawn,
        &mut merit.counted.score,
        &mut merit.counted.classes,
        &mut merit.counted.drawn,
        &mut merit.rival,
        &mut merit.first_counted,
        &mut merit.further_counted,
        &mut merit.only_class,
        &mut merit.only_orbit,
    ]
}

fn moved(mut merit: Merit, change: &[f32], factor: f32) -> Merit {
    for (coefficient, step) in coefficients(&mut merit).into_iter().zip(change) {
        *coefficient += factor * step;
    }
    merit
}

/// The estimated tree, in seconds of effort. It is infinite if the search cannot refute.
fn seconds(rules: &Rules, merit: &Merit, seed: u64) -> f64 {
    let mut spent = Effort::ZERO;
    let control = Control::unlimited();
    let guess = estimate(rules, merit, seed, SAMPLE, &mut spent, &control);
    guess.map_or(f64::INFINITY, Effort::seconds)
}

/// The search for n that counts as many primes as looks cheapest.
fn cheapest_search(n: u64) -> Rules {
    let instance = instance_of(n);
    let searches = (1..=MAX_COUNTED).filter_map(|counted| Rules::new(&instance, counted));
    let has_grants = has_grants();
    let searches = searches.map(|rules| Rules {
        has_grants,
        ..rules
    });
    let priced = searches.map(|rules| (seconds(&rules, &MERIT, 0), rules));
    let (price, rules) = priced.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
    assert!(price.is_finite(), "no tree refutes {n}");
    println!("{n}: {} counted, about {price:.2} s", rules.counted.len());
    rules
}

fn cost(searches: &[Rules], merit: &Merit, seeds: std::ops::Range<u64>) -> f64 {
    let mut logs = Vec::new();
    for seed in seeds {
        for rules in searches {
            logs.push(seconds(rules, merit, seed).ln());
        }
    }
    (logs.iter().sum::<f64>() / logs.len() as f64).exp()
}

fn next_generation(searches: &[Rules], parent: Merit, seed: u64) -> Merit {
    let mut random = Rng::with_seed(seed);
    let mut changes = Vec::new();
    for _ in 0..PAIRS {
        let draw = |_| SPREAD * (2.0 * random.f32() - 1.0);
        let change: Vec<f32> = coefficients(&mut { parent })
            .into_iter()
            .map(draw)
            .collect();
        let opposite = change.iter().map(|step| -step).collect();
        changes.extend([change, opposite]);
    }
    let price = |change: &Vec<f32>| cost(searches, &moved(parent, change, 1.0), seed..seed + 1);
    let costs: Vec<f64> = changes.par_iter().map(price).collect();
    let mut order: Vec<usize> = (0..changes.len()).collect();
    order.sort_by(|&left, &right| costs[left].total_cmp(&costs[right]));
    let best = &order[..order.len() / 4];
    let mut child = parent;
    for &place in best {
        child = moved(child, &changes[place], 1.0 / best.len() as f32);
    }
    child
}

#[test]
#[ignore = "a tool, which takes minutes"]
fn tune_the_branching() {
    let generations = std::env::var("GENERATIONS").map_or(20, |text| text.parse().unwrap());
    let searches = if has_grants() { HARDER } else { HARD }.map(cheapest_search);
    let trial = |merit: &Merit| cost(&searches, merit, 0..TRIALS);
    println!("present coefficients: {:.2} s", trial(&MERIT));
    let mut merit = MERIT;
    if std::env::var_os("AFRESH").is_some() {
        coefficients(&mut merit)
            .into_iter()
            .for_each(|value| *value = 0.0);
        merit.plain.score = 1.0;
        merit.counted.score = 1.0;
        merit.granted.score = 1.0;
        println!("the best score alone: {:.2} s", trial(&merit));
    }
    for generation in 1..=generations {
        merit = next_generation(&searches, merit, TRIALS + generation);
        if generation % 10 == 0 || generation == generations {
            println!("generation {generation}: {:.2} s", trial(&merit));
        }
    }
    println!("{merit:#.2?}");
}

/// NUMBERS is a list such as "2382380 15120/8", with any least modulus after a stroke.
#[test]
#[ignore = "a tool, which takes minutes"]
fn estimate_the_trees() {
    for text in std::env::var("NUMBERS").unwrap().split_whitespace() {
        let instance = match text.split_once('/') {
            None => instance_of(text.parse().unwrap()),
            Some((n, least)) => Instance {
                least: least.parse().unwrap(),
                ..Instance::plain(1, Factors::of(n.parse().unwrap()))
            },
        };
        for mut rules in (1..=MAX_COUNTED).filter_map(|counted| Rules::new(&instance, counted)) {
            rules.has_grants = has_grants();
            let guesses = (0..TRIALS).map(|seed| seconds(&rules, &MERIT, seed));
            let guesses: Vec<f64> = guesses.collect();
            let mean = guesses.iter().sum::<f64>() / guesses.len() as f64;
            let counted = rules.counted.len();
            println!("{text}, {counted} counted: {mean:.0} s, the mean of {guesses:.0?}");
        }
    }
}
