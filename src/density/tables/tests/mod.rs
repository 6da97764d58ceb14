//! The tables against exact fractions.

use num_rational::BigRational;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use super::block::{Block, unsieved};
use super::build::{self, empty_sweeps};
use super::filter::Side;
use super::plan::Plan;
use super::station::Grain;
use super::tree::Tree;
use super::walk::Walk;
use super::{Round, TailBound};
use crate::arith::primes::primes_up_to;
use crate::control::Control;
use crate::density::threshold::{Abundancy, Threshold};
use crate::rounding::tests::{exact, fraction};
use crate::rounding::{Down, Enclosure, Log};

mod counts;
mod grids;
mod head;

const SMALL: Plan = Plan {
    step: 12,
    anchor: 4,
    near_cells: 6,
    stages: 3,
    fine_range: 11,
    focus: 0,
    focus_cells: 0,
    sieve: 6,
    counted: 6,
    head_step: 14,
    head_cells: 8,
    split: 6,
    depth: 0,
};

/// The chance that these primes alone bring h to x, as two fractions. They differ only by the paths that are cut off
/// once their chance is below 10^-9.
fn reach(primes: &[u64], x: &BigRational, chance: f64) -> [BigRational; 2] {
    let whole = |value: u64| fraction(value, 1);
    if *x <= whole(1) {
        return [whole(1), whole(1)];
    }
    if primes
        .iter()
        .map(|&p| fraction(p, p - 1))
        .product::<BigRational>()
        <= *x
    {
        return [whole(0), whole(0)];
    }
    let (prime, mut power, mut h, mut sum) = (primes[0], 1, whole(1), [whole(0), whole(0)]);
    while h < *x && chance / power as f64 > 1e-9 {
        let rest = reach(&primes[1..], &(x / &h), chance / power as f64);
        power *= prime;
        sum = [0, 1].map(|side| &sum[side] + &rest[side] * fraction(prime - 1, power));
        h += fraction(1, power);
    }
    [
        &sum[0] + fraction(u8::from(h >= *x), power),
        &sum[1] + fraction(1, power),
    ]
}

/// The tables for a world whose only primes are those below 2^`counted`.
fn finite_world(plan: &Plan) -> Tree {
    let sweeps = empty_sweeps(plan).unwrap();
    build::tree_from(plan, sweeps, &Control::unlimited(), &|_| {}).unwrap()
}

fn real_world(plan: &Plan) -> Tree {
    build::tree(plan, &Control::unlimited(), &|_| {}).unwrap()
}

/// For the primes up to 13, with at least 2^`cells` cells to 1/p.
fn up_to_13(cells: u32) -> Plan {
    Plan {
        step: cells + 3,
        anchor: 3,
        near_cells: cells,
        sieve: 4,
        counted: 4,
        head_step: cells + 4,
        head_cells: cells + 3,
        split: 4,
        ..SMALL
    }
}

/// G has a jump at each h(a). Just either side of one, a look-up or a delay rounded the wrong way misses the jump.
#[test]
fn look_ups_enclose_exact_values_on_both_sides_of_each_jump() {
    for cells in [4, 7, 10] {
        let tree = finite_world(&up_to_13(cells));
        for station in &tree.stations[1..5] {
            let primes: Vec<_> = primes_up_to(16)
                .into_iter()
                .filter(|&p| p >= station.from)
                .collect();
            for a in [3, 5, 7, 11, 13, 25, 49, 35, 77, 143, 105, 1001, 5005] {
                let sigma = u64::try_from(crate::arith::Factors::of(a).sigma()).unwrap();
                for numerator in [
                    sigma * 1_000_000 - 1,
                    sigma * 1_000_000,
                    sigma * 1_000_000 + 1,
                ] {
                    let [low, high] = reach(&primes, &fraction(numerator, a * 1_000_000), 1.0);
                    let s = Log::of_ratio(numerator, a * 1_000_000);
                    let found = station.tail(s, Grain::Fine);
                    let holds = exact(found.low.get()) <= high && low <= exact(found.high.get());
                    assert!(
                        holds && high - low < exact(1e-7),
                        "q {} a {a} cells {cells}: {found:?}",
                        station.from
                    );
                    // Up to `least` there are only coarse cells, as the head table serves.
                    assert!(
                        cells < 10
                            || s.low <= station.least
                            || found.gap() <= 1.2 / a as f64 + 1e-3,
                        "a {a}: {found:?}"
                    );
                }
            }
        }
    }
}

#[test]
fn the_coarse_bound_is_above_what_a_few_primes_reach() {
    let bound = TailBound::new();
    for q in [2, 5, 6, 101, 4093, 5000, 1 << 30] {
        let primes: Vec<_> = (q..)
            .filter(|&n| crate::arith::primes::is_prime(n))
            .take(3)
            .collect();
        for t in [0.0, 0.5, 0.99, 1.5, 2.2].map(|t| t / q as f64) {
            let [low, _] = reach(&primes, &(exact(t) + fraction(1, 1)), 1.0);
            assert!(
                low <= exact(bound.upper(q, Down::exact(t)).get()),
                "{q} {t}"
            );
        }
    }
    assert!(bound.upper(2, Down::ONE).get() > 0.2476 && bound.upper(2, Down::ONE).get() < 0.3);
    assert!(bound.upper(101, Down::exact(0.1)).get() < 1e-12);
}

fn holds(enclosure: Enclosure, truth: &BigRational) -> bool {
    exact(enclosure.low.get()) <= *truth && *truth <= exact(enclosure.high.get())
}

#[test]
fn a_block_encloses_the_chance_of_each_number_of_primes() {
    let primes: Vec<_> = primes_up_to(1200)
        .into_iter()
        .filter(|&p| p > 1030)
        .collect();
    let first: Vec<_> = primes
        .iter()
        .copied()
        .take_while(|&p| p <= 1031 + 1031 / 8)
        .collect();
    let mut chances = vec![fraction(1, 1)];
    for &p in &first {
        let (none, some) = (
            chances.iter().map(|c| c * fraction(p - 1, p)),
            chances.iter().map(|c| c / fraction(p, 1)),
        );
        let zero = || [fraction(0, 1)];
        chances = none
            .chain(zero())
            .zip(zero().into_iter().chain(some))
            .map(|(a, b)| a + b)
            .collect();
    }
    let outcomes =
        Block::join(&Block::gather(first.iter().copied(), 40), 45)[0].outcomes(45, Side::Lower);
    let (rest, counted) = outcomes.split_last().unwrap();
    assert!(counted.len() > 5);
    for (count, outcome) in counted.iter().enumerate() {
        assert!(holds(outcome.chance, &chances[count]), "{count}");
        let (least, most) = (
            Log::of_ratio(1154, 1153).times(count as i64),
            Log::of_ratio(1031, 1030).times(count as i64),
        );
        assert!(outcome.adds.low <= least.high && most.low <= outcome.adds.high);
    }
    assert!(holds(rest.chance, &chances[counted.len()..].iter().sum()));
}

#[test]
fn an_unsieved_octave_overstates_its_primes() {
    for octave in 5..18 {
        let odds: f64 = primes_up_to(2 << octave)
            .iter()
            .filter(|&&p| p >> octave > 0)
            .map(|&p| 1.0 / (p - 1) as f64)
            .sum();
        let outcomes = unsieved(octave);
        assert!(outcomes[0].chance.high.get() < (-odds).exp());
        assert!(outcomes[1].adds.high >= Log::of_ratio((1 << octave) + 1, 1 << octave).low);
    }
}

fn density(tree: &Tree, question: Abundancy) -> Enclosure {
    let short = Walk::new(tree, question.threshold, &Control::unlimited())
        .refine(tree.root(question))
        .unwrap();
    tree.mass(&tree.root(question)) - short
}

#[test]
fn the_tree_encloses_exact_values_at_every_depth() {
    for (numerator, denominator) in [
        (2, 1),
        (3, 2),
        (7, 3),
        (3, 1),
        (8, 7),
        (101, 100),
        (9, 5),
        (17, 7),
        (5, 1),
    ] {
        let [low, high] = reach(
            &[2, 3, 5, 7, 11, 13],
            &fraction(numerator, denominator),
            1.0,
        );
        let question = Abundancy {
            threshold: Threshold::new(numerator, denominator),
            odd: false,
        };
        for depth in [0, 12, 24, 60] {
            let found = density(
                &finite_world(&Plan {
                    depth,
                    ..up_to_13(5)
                }),
                question,
            );
            assert!(
                exact(found.low.get()) <= high && low <= exact(found.high.get()),
                "{question:?} {depth}"
            );
            assert!(depth < 60 || found.gap() < 1e-2, "{question:?} {found:?}");
        }
    }
}

/// Plans that share next to nothing: blocks or none, joined filters or none, few primes sieved or many.
#[test]
fn every_plan_agrees_with_every_other() {
    let plan = |step, anchor, near_cells, [sieve, counted]: [u32; 2], depth| Plan {
        step,
        anchor,
        near_cells,
        sieve,
        counted,
        head_step: step + 1,
        head_cells: near_cells + 1,
        split: sieve.min(12),
        depth,
        ..SMALL
    };
    let focused = Plan {
        focus: 12,
        focus_cells: 11,
        ..plan(10, 5, 6, [16, 26], 30)
    };
    let plans = [
        plan(8, 3, 4, [5, 5], 20),
        plan(22, 3, 14, [18, 18], 0),
        plan(21, 6, 12, [6, 12], 36),
        plan(13, 9, 4, [16, 18], 40),
        focused,
        Round::restore([44, 0, 0]).unwrap().0.plan(100),
    ];
    let trees = plans.map(|plan| real_world(&plan));
    let mut random = fastrand::Rng::with_seed(6);
    let special = [
        (2, 1),
        (3, 1),
        (3, 2),
        (7, 3),
        (1001, 1000),
        (100_001, 100_000),
        (20_001, 10_000),
        (6, 1),
        (900, 1),
    ];
    for (numerator, denominator) in special
        .into_iter()
        .chain((0..25).map(|_| (random.u64(720..2900), 720)))
    {
        for odd in [false, true] {
            let question = Abundancy {
                threshold: Threshold::new(numerator, denominator),
                odd,
            };
            let common = trees
                .iter()
                .map(|tree| density(tree, question))
                .reduce(Enclosure::meet)
                .unwrap();
            let widest = if denominator > 720 { 1e-3 } else { 2e-5 };
            assert!(
                (0.0..widest).contains(&common.gap()),
                "{question:?} {common:?}"
            );
        }
    }
}

#[test]
fn every_round_that_a_checkpoint_can_name_fits_its_memory() {
    let focuses = [
        (0, 0),
        (0, 40),
        (3, 40),
        (12, 30),
        (20, 40),
        (33, 40),
        (40, 40),
    ];
    for (level, (focus, step)) in (0..100).flat_map(|level| focuses.map(|focus| (level, focus))) {
        let Some((round, _)) = Round::restore([level, focus, step]) else {
            continue;
        };
        for megabytes in [32, 200, 2000, 1_000_000] {
            let plan = round.plan(megabytes);
            let shifts: Vec<_> = (1..=plan.counted)
                .map(|octave| plan.grids(1 << octave).map(|grid| grid.shift))
                .collect();
            assert!(
                shifts
                    .windows(2)
                    .all(|pair| pair[0][0] >= pair[1][0] && pair[0][1] >= pair[1][1]),
                "{plan:?}"
            );
            assert!(
                plan.head_grids().is_sorted_by_key(|grid| grid.shift),
                "{plan:?}"
            );
            assert!(plan.bytes() < u64::from(megabytes) * 1_000_000);
            assert!(
                [
                    plan.anchor,
                    plan.split,
                    plan.sieve,
                    plan.counted,
                    2 * plan.sieve
                ]
                .is_sorted()
            );
        }
    }
}
