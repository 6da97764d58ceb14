//! The tables against exact fractions.

use num_rational::BigRational;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use super::TailBound;
use super::build::{empty_sweeps, sweep_down};
use super::plan::Plan;
use super::station::Station;
use crate::arith::primes::primes_up_to;
use crate::control::Control;
use crate::rounding::tests::{exact, fraction};
use crate::rounding::{Down, Log};

/// The chance that these primes alone bring h to x, as two fractions. They differ only by the paths that are cut off
/// once their chance is below 10^-9.
fn reach(primes: &[u64], x: &BigRational, chance: f64) -> [BigRational; 2] {
    let whole = |value: u64| fraction(value, 1);
    if *x <= whole(1) {
        return [whole(1), whole(1)];
    }
    if primes.iter().map(|&p| fraction(p, p - 1)).product::<BigRational>() <= *x {
        return [whole(0), whole(0)];
    }
    let (prime, mut power, mut h, mut sum) = (primes[0], 1, whole(1), [whole(0), whole(0)]);
    while h < *x && chance / power as f64 > 1e-9 {
        let rest = reach(&primes[1..], &(x / &h), chance / power as f64);
        power *= prime;
        sum = [0, 1].map(|side| &sum[side] + &rest[side] * fraction(prime - 1, power));
        h += fraction(1, power);
    }
    [&sum[0] + fraction(u8::from(h >= *x), power), &sum[1] + fraction(1, power)]
}

/// Stations for a world whose only primes are those below 2^`sieve`.
fn finite_world(plan: &Plan) -> Vec<Station> {
    sweep_down(plan, empty_sweeps(plan).unwrap(), &Control::unlimited(), &|_| {}).unwrap()
}

/// G has a jump at each h(a). Just either side of one, a look-up or a delay rounded the wrong way misses the jump.
#[test]
fn look_ups_enclose_exact_values_on_both_sides_of_each_jump() {
    for cells in [4, 7, 10] {
        let plan = Plan { step: 0, anchor: 3, near_cells: cells, far_cells: cells, sieve: 4, depth: 0 };
        for station in &finite_world(&plan)[1..5] {
            let primes: Vec<_> = primes_up_to(16).into_iter().filter(|&p| p >= station.from).collect();
            for a in [3, 5, 7, 11, 13, 25, 49, 35, 77, 143, 105, 1001, 5005] {
                let sigma = u64::try_from(crate::arith::Factors::of(a).sigma()).unwrap();
                for numerator in [sigma * 1_000_000 - 1, sigma * 1_000_000, sigma * 1_000_000 + 1] {
                    let [low, high] = reach(&primes, &fraction(numerator, a * 1_000_000), 1.0);
                    let found = station.tail(Log::of_ratio(numerator, a * 1_000_000));
                    let holds = exact(found.low.get()) <= high && low <= exact(found.high.get());
                    assert!(holds && high - low < exact(1e-7), "q {} a {a} cells {cells}: {found:?}", station.from);
                    assert!(cells < 10 || found.gap() <= 1.2 / a as f64 + 1e-3, "a {a}: {found:?}");
                }
            }
        }
    }
}

#[test]
fn the_coarse_bound_is_above_what_a_few_primes_reach() {
    let bound = TailBound::new();
    for q in [2, 5, 6, 101, 4093, 5000, 1 << 30] {
        let primes: Vec<_> = (q..).filter(|&n| crate::arith::primes::is_prime(n)).take(3).collect();
        for t in [0.0, 0.5, 0.99, 1.5, 2.2].map(|t| t / q as f64) {
            let [low, _] = reach(&primes, &(exact(t) + fraction(1, 1)), 1.0);
            assert!(low <= exact(bound.upper(q, Down::exact(t)).get()), "{q} {t}");
        }
    }
    assert!(bound.upper(2, Down::ONE).get() > 0.2476 && bound.upper(2, Down::ONE).get() < 0.3);
    assert!(bound.upper(101, Down::exact(0.1)).get() < 1e-12);
}
