//! The checker's boxes, held against the points that they stand for.

use std::collections::BTreeMap;

use fastrand::Rng;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::arith::Factors;
use crate::format::proof::{Counting, Tree};
use crate::instance::Instance;
use crate::proof::boxes::{Folder, Region};
use crate::proof::fibre::Fibre;
use crate::proof::leaf::{Balance, Scales};
use crate::proof::rules::{self, Rules};
use crate::proof::tree::{self, State};

/// All that is known of a point: its fibre and its bans.
type Point = (Fibre, [u64; 4]);

/// Each point, with the place of its box. No two boxes may share one.
pub(super) fn points(rules: &Rules, state: &State) -> BTreeMap<u64, usize> {
    let mut points = BTreeMap::new();
    for (place, region) in state.boxes.iter().enumerate() {
        let mut own = vec![region.start];
        for digit in &rules.digits {
            let steps = 0..=(region.extra & digit.own) >> digit.shift;
            own = steps
                .flat_map(|step| own.iter().map(move |point| point + (step << digit.shift)))
                .collect();
        }
        assert!(
            own.into_iter()
                .all(|point| points.insert(point, place).is_none())
        );
    }
    points
}

/// For each class that fixes the digits in `mask`, the boxes of its points.
pub(super) fn classes(points: &BTreeMap<u64, usize>, mask: u64) -> Vec<Vec<usize>> {
    let mut classes = BTreeMap::<u64, Vec<usize>>::new();
    points
        .iter()
        .for_each(|(point, &place)| classes.entry(point & mask).or_default().push(place));
    classes.into_values().collect()
}

fn sorted<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut items: Vec<_> = items.collect();
    items.sort();
    items
}

/// What each class of each modulus holds. Permuting the values of digits leaves this alone.
fn contents(rules: &Rules, state: &State) -> Vec<Vec<Vec<Point>>> {
    let points = points(rules, state);
    let held = |class: Vec<usize>| {
        sorted(
            class
                .iter()
                .map(|&place| (state.boxes[place].fibre, state.boxes[place].banned)),
        )
    };
    rules
        .moduli
        .iter()
        .map(|modulus| sorted(classes(&points, modulus.mask).into_iter().map(held)))
        .collect()
}

/// The supply and the demand as docs/trees.md defines them.
fn balance(rules: &Rules, state: &State, weights: &[u8]) -> Balance {
    let points = points(rules, state);
    let weighed = |place: &usize| (u128::from(weights[*place]), &state.boxes[*place]);
    let mut supply = 0;
    for (index, modulus) in rules.moduli.iter().enumerate() {
        let mut scores = Vec::new();
        for class in classes(&points, modulus.mask)
            .iter()
            .filter(|class| !state.boxes[class[0]].bans(index))
        {
            let parts = |(weight, region): (u128, &Region)| {
                (
                    weight,
                    region.fibre.need(),
                    region.fibre.reach(modulus.part),
                )
            };
            let parts = || {
                class
                    .iter()
                    .map(weighed)
                    .map(parts)
                    .filter(|part| part.0 > 0)
            };
            let score: u128 = parts()
                .map(|(weight, need, reach)| weight * u128::from(need.min(reach)))
                .sum();
            scores.extend(
                (0..parts()
                    .map(|(_, need, reach)| need.div_ceil(reach))
                    .max()
                    .unwrap_or(0))
                    .map(|_| score),
            );
        }
        supply += sorted(scores.into_iter())
            .iter()
            .rev()
            .take(state.copies[index] as usize)
            .sum::<u128>();
    }
    let demand = points
        .values()
        .map(weighed)
        .map(|(weight, region)| weight * u128::from(region.fibre.need()))
        .sum();
    Balance { supply, demand }
}

/// Shows `look` the states on random paths of a few problems. It may change them.
pub(super) fn on_random_paths(
    has_grants: bool,
    mut look: impl FnMut(&Rules, &mut State, &mut Rng),
) {
    let mut random = Rng::with_seed(3);
    for (b, copies, primes) in [
        (180, 1, 0),
        (675, 2, 0),
        (1925, 3, 0),
        (1925, 3, 1),
        (9625, 2, 2),
    ]
    .repeat(4)
    {
        let instance = Instance {
            b: Factors::of(b),
            copies,
            least: 2,
            spare: 1,
            list: None,
        };
        let heading = Tree {
            instance,
            counting: Counting { primes, has_grants },
            steps: Default::default(),
        };
        let (rules, root, copies) = rules::set_up(&heading).unwrap();
        let mut state = State {
            boxes: vec![root],
            copies,
        };
        for _ in 0..25 {
            let Some(chosen) = random.choice(0..state.boxes.len()) else {
                break;
            };
            look(&rules, &mut state, &mut random);
            let (modulus, chosen) = (
                random.usize(..rules.moduli.len()),
                chosen % state.boxes.len(),
            );
            if let Ok([banned, placed]) =
                tree::branch(&rules, state.clone(), State::default(), modulus, chosen)
            {
                state = if random.u8(..4) == 0 { banned } else { placed };
            }
        }
    }
}

#[test]
fn a_fold_only_permutes_the_values_of_a_digit() {
    let mut joined = 0;
    let mut folder = Folder::default();
    on_random_paths(false, |rules, state, random| {
        let (before, count) = (contents(rules, state), state.boxes.len());
        folder.fold(&mut state.boxes, *random.choice(&rules.digits).unwrap());
        assert!(contents(rules, state) == before);
        joined += count - state.boxes.len();
    });
    assert!(joined > 20, "{joined}");
}

#[test]
fn a_leaf_weighs_what_its_points_weigh() {
    let mut scales = Scales::default();
    on_random_paths(false, |rules, state, random| {
        let weights: Vec<u8> = state.boxes.iter().map(|_| random.u8(..4)).collect();
        assert_eq!(
            scales.weigh(rules, state, &mut &weights[..]),
            Ok(balance(rules, state, &weights))
        );
    });
}
