//! The head table and its hot loop, against plain sums.

#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use super::{SMALL, density, finite_world, reach, real_world, up_to_13};
use crate::arith::Factors;
use crate::arith::primes::primes_up_to;
use crate::control::Control;
use crate::density::tables::build::{empty_sweeps, sweep_down};
use crate::density::tables::mix::mix;
use crate::density::tables::plan::Plan;
use crate::density::tables::stage::stages;
use crate::density::tables::station::Grain;
use crate::density::threshold::{Abundancy, Threshold};
use crate::rounding::Log;
use crate::rounding::tests::{exact, fraction};

#[test]
fn the_hot_loop_gives_the_bits_of_a_plain_one() {
    let mut random = fastrand::Rng::with_seed(4);
    let old: Vec<_> = (0..200).map(|_| random.f64()).collect();
    for (count, length) in (0..20).flat_map(|count| [0, 5, 16, 43].map(|length| (count, length))) {
        let taps: Vec<_> = (0..count)
            .map(|_| (random.usize(..=150), random.f64()))
            .collect();
        let mut chunk: Vec<_> = (0..length).map(|_| random.f64()).collect();
        let plain = |(&value, index): (&f64, usize)| {
            let add = |sum: f64, &(delay, weight): &(usize, f64)| sum + weight * old[index - delay];
            taps.iter().fold(0.7 * value + 0.1, add)
        };
        let expected: Vec<_> = chunk.iter().zip(150..).map(plain).collect();
        mix(&mut chunk, (0.7, 0.1), &taps, &old, 150);
        assert_eq!(chunk, expected);
    }
}

/// F has a jump at each h(a). Just either side of one, a delay, a cell or a code rounded the wrong way misses it.
#[test]
fn the_head_encloses_exact_values_on_both_sides_of_each_jump() {
    let trees = [4, 7, 10].map(|cells| finite_world(&up_to_13(cells)));
    for a in [3, 5, 7, 11, 13, 9, 25, 49, 169, 35, 65, 77, 143, 1001, 1573] {
        let sigma = u64::try_from(Factors::of(a).sigma()).unwrap() * 1_000_000;
        for numerator in [sigma - 1, sigma, sigma + 1] {
            let x = fraction(numerator, a * 1_000_000);
            let [high, low] = reach(&primes_up_to(16), &x, 1.0).map(|tail| fraction(1, 1) - tail);
            let s = Log::of_ratio(numerator, a * 1_000_000);
            for (tree, grain) in trees
                .iter()
                .flat_map(|tree| [(tree, Grain::Fine), (tree, Grain::Coarse)])
            {
                let found = tree.short_of(0, s, grain);
                assert!(
                    exact(found.low.get()) <= high && low <= exact(found.high.get()),
                    "a {a}: {found:?}"
                );
            }
            let gap = trees[2].short_of(0, s, Grain::Fine).gap();
            assert!(gap < 0.4 / a as f64 + 1e-3, "a {a}: {gap}");
        }
    }
}

/// A sweep takes in one prime after another, with no use of the recurrence. Here its step is the finer one.
#[test]
fn the_head_agrees_with_a_plain_sweep() {
    let control = &Control::unlimited();
    let plain = Plan {
        step: 20,
        anchor: 5,
        near_cells: 15,
        sieve: 12,
        counted: 12,
        ..SMALL
    };
    let (stages, sweeps) = (
        stages(&plain, control).unwrap(),
        empty_sweeps(&plain).unwrap(),
    );
    // The primes below 32 add more than any s here.
    let wanted = |place: usize| (stages[place].from == 32).then_some(0..i64::MAX);
    let station = &sweep_down(&plain, &stages, sweeps, &wanted, control, &|_| {}).unwrap()[0];
    let mut random = fastrand::Rng::with_seed(5);
    for (step, head_step) in [(8, 9), (13, 13), (14, 17), (16, 22)] {
        let tree = finite_world(&Plan {
            step,
            head_step,
            head_cells: 14,
            ..plain
        });
        for _ in 0..5000 {
            let s = Log::exact(random.i64(1 << 47..1 << 51) >> random.u32(..8));
            let (head, swept) = (
                tree.short_of(0, s, Grain::Fine),
                station.short_of(s, Grain::Fine),
            );
            assert!(
                head.meet(swept).gap() >= 0.0,
                "{step} {s:?} {head:?} {swept:?}"
            );
            assert!(step < 16 || head.gap() < 2e-3, "{s:?} {head:?}");
        }
    }
}

#[test]
fn a_range_of_s_is_read_at_its_safe_ends() {
    let tree = real_world(&Plan {
        head_step: 9,
        ..SMALL
    });
    let at = |low, high| tree.short_of(0, Log { low, high }, Grain::Fine);
    let (near, far) = (1 << 49, 1 << 53);
    assert_eq!(
        (at(near, far).low, at(near, far).high),
        (at(near, near).low, at(far, far).high)
    );
    // Before the first cell, nothing is known from below.
    assert!(at(1 << 46, far).low.get() > 0.0);
    assert_eq!([at(-5, far).low.get(), at(1, far).low.get()], [0.0; 2]);
}

/// The root is past the anchor, so only such a split narrows it.
#[test]
fn a_split_past_the_anchor_narrows_the_head_and_agrees_with_a_finer_one() {
    let plan = |head_step, depth| Plan {
        step: 18,
        sieve: 11,
        counted: 20,
        head_step,
        head_cells: 14,
        split: 11,
        depth,
        ..SMALL
    };
    let trees = [plan(18, 0), plan(18, 34), plan(22, 0)].map(|plan| real_world(&plan));
    for denominator in (20..400).step_by(7) {
        let question = Abundancy {
            threshold: Threshold::new(2 * denominator + 3, 2 * denominator),
            odd: false,
        };
        let [read, split, fine] = trees.each_ref().map(|tree| density(tree, question));
        assert!(
            split.meet(fine).gap() >= 0.0 && split.gap() < read.gap(),
            "{question:?}"
        );
    }
}
