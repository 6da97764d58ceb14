//! A proof that would take too much time or memory is rejected.

#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use super::{TWELVE, assert_rejected, by_hand, replay, system, tree_for};
use crate::control::Control;
use crate::proof::replay::check_within;
use crate::proof::rules::{MAX_B, MAX_COPIES};
use crate::proof::tree::{MAX_BOXES, MAX_DEPTH};
use crate::proof::witness::{self, Budget};

#[test]
fn a_tree_keeps_within_its_depth_boxes_and_work() {
    let path = |length| replay(&by_hand(1009 * 1009, 1008, 0, &[0, 2, 0].repeat(length)));
    assert_rejected(path(MAX_DEPTH), "ends early");
    assert_rejected(path(MAX_DEPTH + 1), "past a limit");

    // Each class mod b, the 32nd modulus, is placed on the box that was cut last.
    let cut = |boxes: u32| [vec![0, 31], postcard::to_allocvec(&(boxes - 1)).unwrap()].concat();
    let cuts = |count| {
        (1..=count)
            .flat_map(|side: u32| cut(side.pow(5) - side + 1))
            .collect::<Vec<_>>()
    };
    let spread = |count| replay(&by_hand(11 * 13 * 17 * 19 * 23, 1, 9, &cuts(count)));
    assert_rejected(spread(3), "ends early");
    assert_rejected(spread(4), "past a limit");

    let within = |work: usize| {
        check_within(
            &tree_for(7700),
            (MAX_BOXES + work) as u64,
            &Control::unlimited(),
            &|_| {},
        )
    };
    assert_eq!(within(1000), Ok(()));
    assert_rejected(within(10), "past a limit");
}

#[test]
fn a_heading_keeps_within_its_limits() {
    let heading = |copies, spare| replay(&by_hand(1_048_583, copies, spare, &[]));
    assert_rejected(heading(MAX_COPIES - 1, MAX_B - 1), "ends early");
    assert_rejected(heading(MAX_COPIES, 0), "past the limits");
    assert_rejected(heading(1, MAX_B), "past the limits");
}

#[test]
fn a_witness_keeps_within_its_budget() {
    let within = |witness, missed, held, work| {
        witness::check_within(
            witness,
            2,
            6,
            missed,
            Budget { held, work },
            &Control::unlimited(),
        )
    };
    // These classes fix nine digits, and twelve entries are handled before the last split.
    let twelve = system(12, &TWELVE);
    assert_eq!(within(&twelve, 0, 9, 12), Ok(()));
    assert_rejected(within(&twelve, 0, 8, 12), "limit on size");
    assert_rejected(within(&twelve, 0, 9, 11), "limit on work");
    // With a divisor of ten words, each of the five classes counts for ten.
    let mut long = twelve.clone();
    long.divisor.multiply(2, 630);
    assert_eq!(within(&long, 0, 50, 12), Ok(()));
    assert_rejected(within(&long, 0, 49, 12), "limit on size");
    // The first split handles all eleven classes, and copies the six mod 7 into five parts.
    let classes: Vec<_> = (0..5)
        .map(|residue| (residue, 35))
        .chain((0..6).map(|residue| (residue, 7)))
        .collect();
    let spread = system(35, &classes);
    assert_eq!(within(&spread, 5, 41, 100), Ok(()));
    assert_rejected(within(&spread, 5, 40, 100), "limit on work");
}
