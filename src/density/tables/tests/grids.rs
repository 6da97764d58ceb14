//! Each step that moves a bound onto a grid, against exact fractions.

use num_rational::BigRational;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use super::{SMALL, finite_world, real_world};
use crate::control::Control;
use crate::density::tables::block::{Block, Outcome};
use crate::density::tables::filter::{Filter, Side};
use crate::density::tables::plan::Grid;
use crate::density::tables::station::Grain;
use crate::density::tables::sweep::Sweep;
use crate::density::tables::walk::Walk;
use crate::density::threshold::{Abundancy, Threshold};
use crate::rounding::tests::{exact, fraction};
use crate::rounding::{Enclosure, Log};

/// The amounts are whole cells, so only the rounding of doubles and the merging of light taps can err.
#[test]
fn joined_filters_bound_the_plain_sum() {
    let (mut random, grid) = (
        fastrand::Rng::with_seed(10),
        Grid {
            shift: 0,
            points: 40,
        },
    );
    for (side, rare) in [Side::Lower, Side::Upper]
        .into_iter()
        .flat_map(|side| [0.25, 0.5f64.powi(9)].map(|r| (side, r)))
    {
        let mut table: Vec<_> = (1..=40)
            .map(|index| 1.0 / f64::from(index * index))
            .collect();
        let mut truth: Vec<_> = table.iter().map(|&value| exact(value)).collect();
        let filters = [(); 3].map(|()| {
            let taps = [
                (0, 1.0 - rare - rare * rare),
                (random.i64(3..9), rare),
                (random.i64(9..50), rare * rare),
            ];
            let at = |index: i64| {
                if index > 0 {
                    truth[index as usize].clone()
                } else {
                    fraction(1, 1)
                }
            };
            truth = (0..40)
                .map(|index| {
                    taps.iter()
                        .map(|&(by, chance)| exact(chance) * at(index - by))
                        .sum()
                })
                .collect();
            let outcome = |(by, chance)| Outcome {
                chance: Enclosure::exact(chance),
                adds: Log { low: by, high: by },
            };
            Filter::new(&taps.map(outcome), side, grid)
        });
        filters[0]
            .then(&filters[1])
            .apply(&mut table, &Control::unlimited())
            .unwrap();
        filters[2].apply(&mut table, &Control::unlimited()).unwrap();
        for (&bound, truth) in table.iter().zip(&truth) {
            let spare: BigRational = if side == Side::Lower {
                truth - exact(bound)
            } else {
                exact(bound) - truth
            };
            assert!(
                fraction(0, 1) <= spare && spare < exact(rare / 8.0),
                "{side:?} {rare}"
            );
        }
    }
}

#[test]
fn a_fine_table_grows_by_the_safe_end_of_each_coarse_cell() {
    let grids = |points| {
        [
            Grid { shift: 0, points },
            Grid {
                shift: 2,
                points: 3,
            },
        ]
    };
    for (side, grown) in [
        (Side::Lower, [0.5, 0.25, 0.25, 0.0]),
        (Side::Upper, [0.5, 0.5, 0.25, 0.25]),
    ] {
        let mut sweep = Sweep::empty(side, grids(2), 0).unwrap();
        sweep.coarse.values = vec![1.0, 0.5, 0.25];
        sweep
            .take_in(&[], grids(10), &Control::unlimited())
            .unwrap();
        assert_eq!([4, 5, 8, 9].map(|index| sweep.fine.values[index]), grown);
    }
}

#[test]
fn a_range_of_s_is_looked_up_at_its_safe_ends() {
    let tree = finite_world(&SMALL);
    let tail = |s| tree.stations[2].tail(s, Grain::Fine);
    let (near, far) = (Log::of_ratio(11, 10), Log::of_ratio(13, 10));
    let across = tail(Log {
        low: near.low,
        high: far.high,
    });
    assert_eq!((across.low, across.high), (tail(far).low, tail(near).high));
    assert!(across.gap() > 0.2);
}

#[test]
fn the_last_outcome_of_a_prime_holds_all_higher_powers() {
    for (prime, shift) in [(2, 50), (3, 30), (101, 52)] {
        let outcomes = Block::gather([prime].into_iter(), shift)[0].outcomes(shift, Side::Lower);
        assert!(outcomes.last().unwrap().adds.high >= Log::of_ratio(prime, prime - 1).low);
        let total = outcomes
            .iter()
            .fold(Enclosure::ZERO, |sum, outcome| sum + outcome.chance);
        assert!(total.low.get() <= 1.0 && 1.0 <= total.high.get() && total.gap() < 1e-13);
    }
}

#[test]
fn the_tree_skips_and_lumps_only_what_it_may() {
    let tree = real_world(&SMALL);
    for (station, prime) in [2, 3, 5, 7, 11, 13].into_iter().enumerate() {
        let adds = Log::of_ratio(prime + 1, prime);
        assert_eq!(
            [adds.high, adds.low - 100].map(|s| tree.skip(0, s)),
            [station, station + 1]
        );
        assert!(
            tree.near[station]
                .iter()
                .all(|[_, higher]| higher.adds.high >= Log::of_ratio(prime, prime - 1).low)
        );
    }
    // The logarithms cannot tell either x from 1, and only the second is reached by a = 1.
    for (numerator, reached) in [(10u64.pow(18) + 1, false), (10u64.pow(18), true)] {
        let question = Abundancy {
            threshold: Threshold::new(numerator, 10u64.pow(18)),
            odd: false,
        };
        let short = Walk::new(&tree, question.threshold, &Control::unlimited())
            .look_up(&tree.root(question));
        assert_eq!(short == Enclosure::ZERO, reached);
    }
}

#[test]
fn a_stop_is_heeded_within_one_pass_over_a_long_table() {
    let grid = Grid {
        shift: 38,
        points: 1 << 18,
    };
    let outcomes = Block::gather([3].into_iter(), grid.shift)[0].outcomes(grid.shift, Side::Upper);
    let filter = Filter::new(&outcomes, Side::Upper, grid);
    let mut table = vec![0.0; grid.points];
    assert_eq!(filter.apply(&mut table, &Control::unlimited()), Some(()));
    assert_eq!(
        filter.apply(&mut table, &Control::unlimited().within(0.0)),
        None
    );
}
