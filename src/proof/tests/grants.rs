//! Leaves with grants, held against the rule and the lemma in `docs/trees.md`.

use fastrand::Rng;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use super::states::{classes, on_random_paths, points};
use super::{assert_rejected, by_hand, replay};
use crate::format::proof::{Counting, Tree};
use crate::proof::fibre::{Fibre, Part};
use crate::proof::leaf::{Balance, Scales, take_weights};
use crate::proof::rules::Rules;
use crate::proof::tree::State;

/// A box, or a grant to one.
struct Row {
    place: usize,
    weight: u8,
    moduli: Vec<usize>,
    fibre: Fibre,
}

/// A row for each box, and then some grants, whose hits come one at a time.
fn random_rows(rules: &Rules, state: &State, random: &mut Rng) -> Vec<Row> {
    let boxes = state.boxes.len();
    let mut rows = Vec::new();
    for number in 0..boxes + random.usize(..8) {
        let is_grant = number >= boxes;
        let place = if is_grant {
            random.usize(..boxes)
        } else {
            number
        };
        let mut row = Row {
            place,
            weight: random.u8(..4),
            moduli: Vec::new(),
            fibre: state.boxes[place].fibre,
        };
        for (index, modulus) in rules.moduli.iter().enumerate() {
            let copies = state.copies[index];
            if is_grant && copies > 0 && row.moduli.len() < 8 && random.u8(..3) == 0 {
                let after = (0..copies).try_fold(row.fibre, |fibre, _| fibre.hit(modulus.part));
                row.fibre = after.unwrap_or(row.fibre);
                row.moduli.extend(after.map(|_| index));
            }
        }
        rows.push(row);
    }
    rows
}

fn encode(rows: &[Row], boxes: usize) -> Vec<u8> {
    let mut numbers: Vec<usize> = rows[..boxes].iter().map(|row| row.weight.into()).collect();
    numbers.push(rows.len() - boxes);
    for row in &rows[boxes..] {
        numbers.extend([row.place, row.weight.into(), row.moduli.len()]);
        numbers.extend(&row.moduli);
    }
    let bytes = |number| postcard::to_allocvec(number).unwrap();
    numbers.iter().flat_map(bytes).collect()
}

/// The supply and the demand, class by class and point by point.
fn balance(rules: &Rules, state: &State, rows: &[Row]) -> Balance {
    let points = points(rules, state);
    let on = |&place: &usize| rows.iter().filter(move |row| row.place == place);
    let mut supply = 0;
    for (index, modulus) in rules.moduli.iter().enumerate() {
        let mut scores = Vec::new();
        for class in classes(&points, modulus.mask) {
            let (mut score, mut uses) = (0, 0);
            for row in class.iter().flat_map(on) {
                if row.weight > 0 && !row.moduli.contains(&index) {
                    let (need, reach) = (row.fibre.need(), row.fibre.reach(modulus.part));
                    score += u128::from(row.weight) * u128::from(need.min(reach));
                    uses = uses.max(need.div_ceil(reach));
                }
            }
            if !state.boxes[class[0]].bans(index) {
                scores.extend((0..uses).map(|_| score));
            }
        }
        scores.sort_unstable();
        let best = scores.iter().rev().take(state.copies[index] as usize);
        supply += best.sum::<u128>();
    }
    let need = |row: &Row| u128::from(row.weight) * u128::from(row.fibre.need());
    let demand = points.values().flat_map(on).map(need).sum();
    Balance { supply, demand }
}

#[test]
fn a_leaf_with_grants_weighs_what_its_points_weigh() {
    let mut scales = Scales::default();
    let mut granted = 0;
    on_random_paths(true, |rules, state, random| {
        let rows = random_rows(rules, state, random);
        granted += rows.iter().map(|row| row.moduli.len()).sum::<usize>();
        let leaf = encode(&rows, state.boxes.len());
        let weighed = scales.weigh(rules, state, &mut &leaf[..]);
        assert_eq!(weighed, Ok(balance(rules, state, &rows)));
        let longer = [&leaf[..], &[1, 2, 3]].concat();
        assert_eq!(take_weights(rules, state, &mut &longer[..]), leaf);
    });
    assert!(granted > 500, "{granted}");
}

/// Every choice of hits and of granted moduli, for five moduli with two copies each over a fibre of 3·5·7 residues.
#[test]
fn hits_that_kill_a_point_meet_the_need_of_each_grant() {
    let parts = [1, 1, 2, 4, 6].map(|support| Part { support, weight: 1 });
    let start = Fibre::empty(&[3, 5, 7]).hit(parts[2]).unwrap();
    let after = |counts: [u32; 5]| {
        let mut hits = parts.iter().zip(counts);
        hits.try_fold(start, |fibre, (&part, count)| fibre.hits(part, count))
    };
    let digits = |code: u32, base: u32| [0, 1, 2, 3, 4].map(|place| code / base.pow(place) % base);
    let mut tight = 0;
    for hits in (0..243).map(|code| digits(code, 3)) {
        for granted in (0..32).map(|code| digits(code, 2)) {
            let (None, Some(grant)) = (after(hits), after(granted.map(|bit| 2 * bit))) else {
                continue;
            };
            let others = (0..5).filter(|&index| granted[index] == 0);
            let met = |index: usize| hits[index] * grant.need().min(grant.reach(parts[index]));
            let met: u32 = others.map(met).sum();
            assert!(met >= grant.need(), "{hits:?} with {granted:?}");
            tight += usize::from(met == grant.need());
        }
    }
    assert!(tight > 0);
}

#[test]
fn a_grant_must_be_well_formed() {
    // The moduli of (3, 35) are 1, 5, 7 and 35. With 7 counted, the one box has two points, which each need 4.
    let leaf = |weights: &[u8]| {
        let counting = Counting {
            primes: 1,
            has_grants: true,
        };
        let tree = by_hand(35, 3, 0, &[&[0, 0], weights].concat());
        replay(&Tree { counting, ..tree })
    };
    assert_eq!(leaf(&[1, 0]), Ok(()));
    assert_eq!(leaf(&[0, 1, 0, 1, 1, 3]), Ok(()));
    assert_rejected(leaf(&[1]), "ends early");
    assert_rejected(leaf(&[0, 1, 0, 0, 1, 3]), "do not rule out");
    assert_rejected(leaf(&[0, 1, 1, 1, 1, 3]), "out of range");
    assert_rejected(leaf(&[0, 1, 0, 1, 1, 4]), "out of range");
    assert_rejected(leaf(&[0, 1, 0, 1, 9]), "out of range");
    assert_rejected(leaf(&[0, 0x81, 8]), "out of range");
    assert_rejected(leaf(&[0xff, 0xff, 0xff, 7, 1, 0, 1, 0]), "out of range");
    assert_rejected(leaf(&[0, 1, 0, 1, 2, 3, 3]), "do not increase");
    assert_rejected(leaf(&[0, 1, 0, 1, 1, 2]), "no copy left");
    let spare = Tree {
        counting: 9.into(),
        ..by_hand(35, 3, 1, &[0, 0, 0, 1, 0, 1, 1, 3])
    };
    assert_rejected(replay(&spare), "kills its box");
}
