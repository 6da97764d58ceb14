//! Whole runs: the same bits however the work is done, and agreement between the methods.

use std::sync::Mutex;

#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use super::ledger::Shard;
use super::paper::{self, CoveringIndex, Partition, Primes, SmoothBox};
use super::run::{Run, State, Watch};
use super::tables::{self, Goal};
use super::threshold::{Abundancy, Threshold};
use crate::control::Control;
use crate::rounding::Bounds;

type Work<'a> = &'a dyn Fn(Run, &mut State);

const ABUNDANT: Abundancy = Abundancy {
    threshold: Threshold::TWO,
    odd: false,
};
const QUIET: Watch = &|_, _, _| {};

fn go(mut state: State, shard: Shard, watch: Watch, work: Work) -> State {
    work(
        Run {
            control: &Control::unlimited(),
            shard,
            watch,
        },
        &mut state,
    );
    state
}

fn by_tables(question: Abundancy, width: f64) -> impl Fn(Run, &mut State) {
    move |run, state| {
        tables::narrow(
            question,
            Goal {
                width: Some(width),
                megabytes: 64,
                may_shrink: false,
            },
            run,
            &|_| {},
            state,
        )
        .unwrap()
    }
}

fn by_partition(primes: &Primes, zpow: u32) -> impl Fn(Run, &mut State) {
    move |run, state| {
        paper::sum(
            &ABUNDANT,
            primes,
            &Partition {
                index: &ABUNDANT,
                primes,
                zpow,
            },
            run,
            state,
        )
    }
}

fn fresh() -> State {
    State::knowing(Bounds::UNKNOWN, [0; 3])
}

fn primes(count: usize) -> Primes {
    Primes::first(count, 80, &Control::unlimited()).unwrap()
}

/// This runs natively and on wasm. The checksums change when a method is tuned, but must not differ between platforms.
#[test]
fn every_platform_gives_the_same_bits() {
    let (primes, index) = (primes(100), &CoveringIndex);
    let covering = |run: Run, state: &mut State| {
        paper::sum(
            index,
            &primes,
            &SmoothBox::new(index, &primes, 99_999),
            run,
            state,
        )
    };
    let states = [
        go(
            tables::start(),
            Shard::WHOLE,
            QUIET,
            &by_tables(ABUNDANT, 3e-7),
        ),
        go(fresh(), Shard::WHOLE, QUIET, &by_partition(&primes, 24)),
        go(fresh(), Shard::WHOLE, QUIET, &covering),
    ];
    assert_eq!(
        states.map(|state| crc32fast::hash(&postcard::to_allocvec(&state.bounds).unwrap())),
        [3910451886, 1442416871, 553056742]
    );
}

#[test]
fn shards_and_resumed_runs_give_the_same_bits() {
    let primes = primes(1000);
    let methods: [(State, Work); 3] = [
        (tables::start(), &by_tables(ABUNDANT, 1e-6)),
        (tables::start(), &by_tables(ABUNDANT, 1e-2)),
        (fresh(), &by_partition(&primes, 34)),
    ];
    for (start, work) in methods {
        let (seen, calls) = (Mutex::new(Vec::new()), Mutex::new(0));
        let keep_some = |_: &str, _, state: &dyn Fn() -> State| {
            let mut calls = calls.lock().unwrap();
            *calls += 1;
            seen.lock().unwrap().extend((*calls % 100 == 1).then(state));
        };
        let whole = go(start.clone(), Shard::WHOLE, &keep_some, work);
        let seen = seen.into_inner().unwrap();
        assert!(
            whole.finished
                && seen.iter().all(|state| !state.finished && state.bounds.meet(whole.bounds).is_consistent())
        );
        for midway in seen.iter().rev().step_by(seen.len().div_ceil(4)) {
            assert_eq!(go(midway.clone(), Shard::WHOLE, QUIET, work), whole);
        }
        let shards =
            [1, 2, 3].map(|index| go(start.clone(), Shard { index, count: 3 }, QUIET, work));
        assert_eq!(
            State::merge(&shards.each_ref()).unwrap().bounds,
            whole.bounds
        );
    }
}

#[test]
fn a_ledger_for_another_pass_is_dropped() {
    let primes = primes(1000);
    let other = go(
        fresh(),
        Shard { index: 1, count: 2 },
        QUIET,
        &by_partition(&primes, 33),
    );
    let whole = go(fresh(), Shard::WHOLE, QUIET, &by_partition(&primes, 34));
    assert!(other.ledger.sum != Bounds::ZERO && State::merge(&[&whole, &other]).is_none());
    assert_eq!(
        go(other, Shard::WHOLE, QUIET, &by_partition(&primes, 34)).ledger,
        whole.ledger
    );
}

#[test]
fn the_three_methods_agree_at_many_thresholds() {
    let (many, few) = (primes(2000), primes(20));
    let exact_hits = [(2, 1), (3, 1), (3, 2), (7, 3), (4, 3), (12, 7), (4, 1)];
    let others = [
        (1, 2),
        (1, 1),
        (1001, 1000),
        (10_001, 10_000),
        (1999, 1000),
        (2001, 1000),
        (11, 2),
        (10u64.pow(18), 1),
    ];
    for (numerator, denominator) in exact_hits.into_iter().chain(others) {
        for odd in [false, true] {
            let index = &Abundancy {
                threshold: Threshold::new(numerator, denominator),
                odd,
            };
            let partition = Partition {
                index,
                primes: &many,
                zpow: 26,
            };
            let by_box = SmoothBox::new(index, &few, 100_000);
            let [narrow, middle, wide] = [
                go(
                    tables::start(),
                    Shard::WHOLE,
                    QUIET,
                    &by_tables(*index, 1e-5),
                ),
                go(fresh(), Shard::WHOLE, QUIET, &|run, state| {
                    paper::sum(index, &many, &partition, run, state)
                }),
                go(fresh(), Shard::WHOLE, QUIET, &|run, state| {
                    paper::sum(index, &few, &by_box, run, state)
                }),
            ]
            .map(|state| state.bounds);
            assert!(
                narrow.width() < 1e-5 && narrow.meet(middle).meet(wide).is_consistent(),
                "{index:?}"
            );
        }
    }
}
