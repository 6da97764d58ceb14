//! Searches with grants, held against brute force, planted covers and known covers.

use fastrand::Rng;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use super::{Dpll, End};
use crate::brute::{instance_of, tight_instances};
use crate::control::Control;
use crate::effort::Effort;
use crate::format::proof::Tree;
use crate::instance::Instance;
use crate::proof::replay::check;
use crate::search::tests::planted;

/// Each search with grants, and how it ends within `effort`.
fn endings(instance: &Instance, effort: Effort) -> impl Iterator<Item = End> {
    let searches = (1..instance.b.pairs().len()).filter_map(|counted| Dpll::new(instance, counted));
    let end = move |search: Dpll| {
        search
            .with_grants()
            .advance(effort, &Control::unlimited())
            .1
    };
    searches.filter_map(end)
}

fn is_refuted(instance: &Instance, effort: Effort) -> bool {
    endings(instance, effort).any(|end| matches!(end, End::Refuted(_)))
}

fn tree(mut search: Dpll) -> (Tree, u64) {
    match search.advance(Effort::UNLIMITED, &Control::unlimited()).1 {
        Some(End::Refuted(tree)) => (tree, search.nodes()),
        _ => panic!("the instance has a tree"),
    }
}

#[test]
fn grants_agree_with_brute_force() {
    let control = &Control::unlimited();
    let mut refuted = 0;
    for instance in tight_instances() {
        assert!(!is_refuted(instance, Effort::millis(5)), "{instance:?}");
        let mut harder = instance.clone();
        harder.spare = instance.spare.saturating_sub(1);
        for end in endings(&harder, Effort::millis(5)) {
            if let End::Refuted(tree) = end {
                assert_eq!(check(&tree, control), Ok(()));
                let instance = instance.clone();
                assert!(check(&Tree { instance, ..tree }, control).is_err());
                refuted += 1;
            }
        }
    }
    assert!(refuted > 5, "{refuted}");
}

#[test]
fn grants_refute_no_planted_cover() {
    let mut random = Rng::with_seed(6);
    for _ in 0..60 {
        let instance = planted(&mut random, 1500);
        assert!(!is_refuted(&instance, Effort::millis(2)), "{instance:?}");
    }
}

#[test]
fn grants_refute_no_known_cover() {
    for n in [72_930, 97_240, 100_100, 112_112] {
        assert!(!is_refuted(&instance_of(n), Effort::millis(20)), "{n}");
    }
}

#[test]
fn grants_make_a_tree_smaller() {
    let plain = Dpll::new(&instance_of(864_500), 2).unwrap();
    let (granted, few) = tree(plain.with_grants());
    assert_eq!(check(&granted, &Control::unlimited()), Ok(()));
    let (_, many) = tree(plain);
    assert!(3 * few < many, "{few} beside {many}");
}

#[test]
fn a_search_with_grants_goes_on_from_its_saved_form() {
    let instance = instance_of(340_340);
    let start = || Dpll::new(&instance, 1).unwrap().with_grants();
    let mut search = start();
    let mut turns = 0;
    let end = loop {
        if let (_, Some(end)) = search.advance(Effort::millis(1), &Control::unlimited()) {
            break end;
        }
        search = Dpll::restore(&instance, search.counting(), &search.save()).unwrap();
        turns += 1;
    };
    assert!(turns > 3);
    assert!(matches!(end, End::Refuted(resumed) if resumed == tree(start()).0));
}
