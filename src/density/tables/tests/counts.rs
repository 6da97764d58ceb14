//! Primes that are counted and not listed, against the sieve.

#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use super::{SMALL, finite_world, holds};
use crate::arith::primes::primes_up_to;
use crate::control::Control;
use crate::density::tables::block::Block;
use crate::density::tables::build::Halt;
use crate::density::tables::counts::prime_counts;
use crate::density::tables::plan::Plan;
use crate::density::tables::stage::stages;
use crate::density::tables::station::Grain;
use crate::rounding::tests::fraction;
use crate::rounding::{Enclosure, Log};

#[test]
fn the_counts_are_those_of_the_sieve() {
    let (primes, mut random) = (primes_up_to(1 << 22), fastrand::Rng::with_seed(3));
    let large = [(); 8].map(|()| random.u64(1 << 10..1 << 22));
    for limit in (1..400).chain(large).chain([1 << 21, 1 << 22]) {
        let counts = prime_counts(limit, &Control::unlimited()).unwrap();
        for k in 1..=limit.isqrt() {
            let count = primes.partition_point(|&prime| prime <= limit / k);
            assert_eq!(counts[k as usize], count as u64, "{limit}/{k}");
        }
    }
}

/// The published values of π(10^10) and π(10^9).
#[test]
fn the_counts_are_right_past_32_bits_and_heed_a_stop() {
    let counts = prime_counts(10u64.pow(10), &Control::unlimited()).unwrap();
    assert_eq!([counts[1], counts[10]], [455_052_511, 50_847_534]);
    let stopped = Control::unlimited().within(0.0);
    assert_eq!(prime_counts(10u64.pow(10), &stopped), Err(Halt::Stopped));
}

/// Wherever two primes lie in a block, it holds their chances.
#[test]
fn a_counted_block_encloses_any_primes_within_it() {
    let block = Block::counted(101, 113, 2).unwrap();
    let [term] = block.powers(0)[..] else {
        panic!("a block has one term");
    };
    for [p, q] in [[101, 103], [101, 113], [109, 113]] {
        let none = fraction(p - 1, p) * fraction(q - 1, q);
        assert!(holds(block.chance_of_none(), &none));
        assert!(holds(
            term.chance,
            &(fraction(1, p - 1) + fraction(1, q - 1))
        ));
        assert!(term.adds.low <= Log::of_ratio(q + 1, q).high);
        assert!(term.adds.high >= Log::of_ratio(p, p - 1).low);
    }
}

/// The listed primes have far finer tables, so a counted block on the wrong side misses them.
#[test]
fn counted_primes_give_what_listed_ones_do() {
    let counted = Plan {
        step: 16,
        counted: 10,
        ..SMALL
    };
    let listed = Plan {
        step: 21,
        near_cells: 10,
        head_step: 23,
        head_cells: 13,
        sieve: 10,
        ..counted
    };
    let overlap = |a: Enclosure, b: Enclosure| a.meet(b).gap() >= 0.0;
    let primes = primes_up_to(1 << 10);
    for stage in stages(&counted, &Control::unlimited()).unwrap() {
        let below = &primes[..primes.partition_point(|&prime| prime < stage.from)];
        let times = |rough, &prime| rough * Enclosure::ratio(prime - 1, prime);
        assert!(overlap(
            stage.rough,
            below.iter().fold(Enclosure::ONE, times)
        ));
        let largest = below.last().map(|&prime| Log::of_ratio(prime + 1, prime));
        assert!(largest.is_none_or(|adds| stage.least <= adds.high));
    }
    let [counted, listed] = [counted, listed].map(|plan| finite_world(&plan));
    for station in [0, 3, 6] {
        for s in (1..3000).map(|index| Log::exact(index << 42)) {
            let [wide, narrow] =
                [&counted, &listed].map(|tree| tree.short_of(station, s, Grain::Fine));
            assert!(
                overlap(wide, narrow) && wide.gap() < 0.05,
                "{s:?} {wide:?} {narrow:?}"
            );
        }
    }
}
