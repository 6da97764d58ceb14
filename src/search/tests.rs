use fastrand::Rng;
use proptest::prelude::*;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use super::local::Walk;
use super::tree::{Dpll, End};
use super::{Advice, Outcome, Search, Start, TECHNIQUES, Turn, greedy, local, profile, tree};
use crate::arith::Factors;
use crate::blob::Blob;
use crate::brute::{self, instance_of, is_allowed, missed, tight_instances};
use crate::control::Control;
use crate::effort::Effort;
use crate::format::proof::Proof;
use crate::instance::{Class, Instance};
use crate::proof::fact;
use crate::proof::replay::check;

fn finish(search: Option<Dpll>) -> Option<End> {
    search?.advance(Effort::millis(25), &Control::unlimited()).1
}

/// One turn of `effort`, after `spent`.
fn take_turn(
    search: &mut dyn Search,
    spent: &mut Effort,
    effort: Effort,
    control: &Control,
) -> Outcome {
    let (until, advice) = (*spent + effort, &Advice::default());
    let mut turn = Turn {
        spent: *spent,
        until,
        budget: until,
        threads: 1,
        advice,
        covers: &[],
        control,
    };
    let outcome = search.advance(&mut turn);
    *spent = turn.spent;
    outcome
}

/// What a technique finds in one turn.
pub(crate) fn find(start: Start, instance: &Instance, effort: Effort) -> Option<Proof> {
    match take_turn(
        &mut *start(instance, &Blob::default())?,
        &mut Effort::default(),
        effort,
        &Control::unlimited(),
    ) {
        Outcome::Found(proof) => Some(proof),
        _ => None,
    }
}

pub(crate) fn find_profile(instance: &Instance) -> Option<Proof> {
    find(profile::start, instance, Effort::UNLIMITED)
}

pub(crate) fn find_tree(instance: &Instance) -> Option<Proof> {
    find(tree::start, instance, Effort::millis(2000))
}

pub(crate) fn find_cover(instance: &Instance, effort: Effort) -> Option<Proof> {
    find(greedy::start, instance, effort.scaled(0.25))
        .or_else(|| find(local::start, instance, effort))
}

/// The classes after a short walk, and how many residues they miss.
fn walk(instance: &Instance, given: Option<&[Class]>, random: &mut Rng) -> (u64, Vec<Class>) {
    let control = &Control::unlimited();
    let mut walk = Walk::new(instance, given, control).unwrap();
    assert!(walk.start(random, control));
    walk.run(0, Effort::micros(200), random, control);
    (walk.fewest_holes(), walk.best_classes())
}

/// A random instance, with as many residues to spare as a good placement misses.
pub(super) fn planted(random: &mut Rng, most_points: u64) -> Instance {
    loop {
        let copies = random.u64(1..4);
        let primes = [2, 3, 5, 7, 11, 13]
            .into_iter()
            .filter(|&prime| prime > copies);
        let b: Factors = primes
            .map(|prime| (prime, random.u32(0..5).saturating_sub(1)))
            .collect();
        let least = if copies == 1 { random.u64(2..6) } else { 2 };
        let instance = Instance {
            b,
            copies,
            least,
            spare: 0,
            list: None,
        };
        if instance.b.pairs().len() > 1 && instance.points() <= most_points {
            let (spare, classes) = walk(&instance, None, random);
            assert!(is_allowed(&instance, &classes));
            assert_eq!(missed(instance.b.to_u64().unwrap(), &classes), spare);
            return Instance { spare, ..instance };
        }
    }
}

#[test]
fn the_tree_search_agrees_with_brute_force() {
    for instance in tight_instances() {
        let Some(End::Solved(classes)) = finish(Dpll::new(instance, 0)) else {
            panic!("{instance:?}")
        };
        assert!(
            is_allowed(instance, &classes)
                && missed(instance.b.to_u64().unwrap(), &classes) == instance.spare
        );
        if let Some(spare) = instance.spare.checked_sub(1) {
            let Some(End::Refuted(tree)) = finish(Dpll::new(
                &Instance {
                    spare,
                    ..instance.clone()
                },
                0,
            )) else {
                panic!("{instance:?}")
            };
            assert_eq!(check(&tree, &Control::unlimited()), Ok(()));
        }
    }
}

prop_compose! {
    fn any_planted(most_points: u64)(seed: u64) -> Instance {
        planted(&mut Rng::with_seed(seed), most_points)
    }
}

proptest! {
    #![proptest_config(brute::seeded(150))]

    #[test]
    fn no_tree_refutes_a_planted_cover(instance in any_planted(1500)) {
        for counted in 0..instance.b.pairs().len() {
            match finish(Dpll::new(&instance, counted)) {
                Some(End::Refuted(_)) => prop_assert!(false, "refuted with {} counted", counted),
                Some(End::Solved(classes)) if counted == 0 => {
                    prop_assert!(is_allowed(&instance, &classes));
                    prop_assert!(missed(instance.b.to_u64().unwrap(), &classes) <= instance.spare);
                }
                _ => {}
            }
        }
    }

    #[test]
    fn whatever_a_technique_finds_for_a_planted_cover_is_a_cover(instance in any_planted(1500)) {
        for technique in &TECHNIQUES {
            if let Some(proof) = find(technique.start, &instance, Effort::millis(1)) {
                let fact = fact::check(&proof, &Control::unlimited());
                prop_assert!(fact.is_ok_and(|fact| fact.covers(&instance)), "{}", technique.name);
            }
        }
    }

    #[test]
    fn a_search_can_start_from_any_change_of_its_saved_form(place: usize, change in 1u8..) {
        let instance = instance_of(340_340);
        let control = &Control::unlimited();
        for technique in &TECHNIQUES {
            let mut search = (technique.start)(&instance, &Blob::default()).unwrap();
            take_turn(&mut *search, &mut Effort::default(), Effort::micros(200), control);
            let mut saved = search.save().to_vec();
            let place = place % saved.len().max(1);
            saved.iter_mut().skip(place).take(1).for_each(|byte| *byte ^= change);
            let Some(mut search) = (technique.start)(&instance, &saved.into()) else { continue };
            if let Outcome::Found(proof) = take_turn(&mut *search, &mut Effort::default(), Effort::millis(1), control) {
                prop_assert!(!fact::check(&proof, control).is_ok_and(|fact| fact.covers(&instance)));
            }
        }
    }
}

#[test]
fn symmetry_changes_no_verdict() {
    let (mut random, mut compared) = (Rng::with_seed(2), [0; 2]);
    for _ in 0..150 {
        let mut instance = planted(&mut random, 120);
        instance.spare = instance.spare.saturating_sub(random.u64(0..3));
        let counted = random.usize(..instance.b.pairs().len());
        let plain = finish(Dpll::new(&instance, counted).map(Dpll::without_symmetry));
        if let (Some(folded), Some(plain)) = (finish(Dpll::new(&instance, counted)), plain) {
            assert_eq!(
                matches!(folded, End::Refuted(_)),
                matches!(plain, End::Refuted(_)),
                "{instance:?} with {counted} counted"
            );
            compared[usize::from(matches!(plain, End::Refuted(_)))] += 1;
            if let End::Refuted(tree) = folded {
                assert_eq!(
                    check(&tree, &Control::unlimited()),
                    Ok(()),
                    "{instance:?} with {counted} counted"
                );
            }
        }
    }
    assert!(compared.iter().all(|&count| count > 30), "{compared:?}");
}

#[test]
fn the_proof_is_the_same_however_the_work_is_sliced() {
    let instance = instance_of(340_340);
    let proof = |slice| {
        let mut search = Dpll::new(&instance, 1).unwrap();
        match std::iter::repeat_with(|| search.advance(slice, &Control::unlimited()).1)
            .flatten()
            .next()
        {
            Some(End::Refuted(tree)) => tree.steps,
            _ => panic!("340340 is not covering"),
        }
    };
    assert!(proof(Effort::micros(10)) == proof(Effort::UNLIMITED));
}

#[test]
fn a_tree_search_goes_on_from_its_saved_form() {
    let (instance, control) = (instance_of(340_340), &Control::unlimited());
    let prove = |is_saved: bool| {
        let mut search = tree::start(&instance, &Blob::default()).unwrap();
        let mut spent = Effort::ZERO;
        for turns in 0.. {
            if let Outcome::Found(proof) =
                take_turn(&mut *search, &mut spent, Effort::micros(300), control)
            {
                return (proof, turns);
            }
            if is_saved {
                search = tree::start(&instance, &search.save()).unwrap();
            }
        }
        unreachable!()
    };
    let (proof, turns) = prove(true);
    assert!(turns > 3 && fact::check(&proof, control).is_ok());
    assert!((proof, turns) == prove(false));
}

#[test]
fn the_greedy_search_gives_true_covers() {
    let mut found = 0;
    for instance in [36_608, 72_930, 97_240, 112_112, 7700].map(instance_of) {
        if let Some(Proof::Cover(cover)) = find(greedy::start, &instance, Effort::millis(5)) {
            assert!(is_allowed(&instance, &cover.classes));
            assert_eq!(missed(instance.b.to_u64().unwrap(), &cover.classes), 0);
            found += 1;
        }
    }
    assert!(found > 0);
}

#[test]
fn local_search_keeps_the_given_classes() {
    let instance = Instance::plain(1, Factors::of(12));
    let given = brute::classes(&[(0, 2), (0, 4)]);
    let (count, classes) = walk(&instance, Some(&given), &mut Rng::with_seed(4));
    assert!(classes.starts_with(&given) && is_allowed(&instance, &classes));
    assert_eq!([count, missed(12, &classes)], [1, 1]);
}

/// These steps take seconds on the largest boards.
#[test]
fn a_large_board_heeds_a_stop_while_it_is_made_and_started() {
    let instance = instance_of(27 * 25 * 7 * 11 * 13);
    let stopped = Control::unlimited().within(0.0);
    assert!(Walk::new(&instance, None, &stopped).is_none());
    let mut walk = Walk::new(&instance, None, &Control::unlimited()).unwrap();
    assert!(!walk.start(&mut Rng::with_seed(5), &stopped));
}

#[test]
fn no_technique_works_on_after_a_stop() {
    let stopped = Control::unlimited().within(0.0);
    for technique in &TECHNIQUES {
        let mut search = (technique.start)(&instance_of(773_500), &Blob::default()).unwrap();
        let mut spent = Effort::ZERO;
        let outcome = take_turn(&mut *search, &mut spent, Effort::millis(100), &stopped);
        assert!(
            matches!(outcome, Outcome::Paused) && spent == Effort::ZERO,
            "{}",
            technique.name
        );
    }
}
