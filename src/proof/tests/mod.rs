use std::sync::LazyLock;

use num_bigint::BigUint;
use proptest::prelude::*;
use proptest::sample::Index;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use super::{Flaw, Result, claim, replay, witness};
use crate::arith::Factors;
use crate::brute::{self, instance_of};
use crate::control::Control;
use crate::effort::Effort;
use crate::format::certificate::{Bound, Certificate, Claim, Natural, Refutation, Witness};
use crate::format::proof::Tree;
use crate::instance::{Class, Instance};
use crate::search::tree::{Dpll, End};
use crate::theory::{shearer, strike};

mod census;
mod facts;
mod grants;
mod limits;
mod measure;
mod profiles;
mod states;

const TWELVE: [(u64, u64); 5] = [(0, 2), (0, 3), (1, 4), (1, 6), (11, 12)];

#[track_caller]
fn assert_rejected<T>(result: Result<T>, reason: &str) {
    let result = result.map(drop);
    assert!(
        matches!(&result, Err(Flaw::Rejected(why)) if why.contains(reason)),
        "{result:?} lacks {reason:?}"
    );
}

fn system(n: u64, classes: &[(u64, u64)]) -> Witness {
    let class = |&(residue, modulus): &(u64, u64)| Class {
        residue: Natural(residue.into()),
        modulus: Natural(modulus.into()),
    };
    Witness {
        divisor: Factors::of(n),
        classes: classes.iter().map(class).collect(),
    }
}

fn audit(n: impl Into<BigUint>, least: u64, claim: Claim) -> Result {
    claim::check(
        Certificate {
            n: Natural(n.into()),
            least,
            claim,
        },
        &[],
        &Control::unlimited(),
    )
    .map(drop)
}

fn refutation(n: u64, bound: Bound) -> Refutation {
    Refutation {
        known: Factors::of(n),
        trial: 1,
        bound,
    }
}

fn refute(n: u64, least: u64, bound: Bound) -> Result {
    audit(n, least, Claim::NotCovering(refutation(n, bound)))
}

fn search(instance: &Instance, counted: usize) -> Option<Tree> {
    match Dpll::new(instance, counted)?
        .advance(Effort::UNLIMITED, &Control::unlimited())
        .1
    {
        Some(End::Refuted(tree)) => Some(tree),
        _ => None,
    }
}

fn tree_for(n: u64) -> Tree {
    search(&instance_of(n), 1).unwrap()
}

fn replay(tree: &Tree) -> Result {
    replay::check(tree, &Control::unlimited())
}

fn by_hand(b: u64, copies: u64, spare: u64, steps: &[u8]) -> Tree {
    let instance = Instance {
        spare,
        ..Instance::plain(copies, Factors::of(b))
    };
    Tree {
        instance,
        counting: Default::default(),
        steps: steps.to_vec().into(),
    }
}

fn with_steps(tree: &Tree, steps: &[u8]) -> Tree {
    Tree {
        steps: steps.to_vec().into(),
        ..tree.clone()
    }
}

/// A number, and up to two classes of each of its divisors.
fn any_system() -> impl Strategy<Value = (u64, Vec<(u64, u64)>)> {
    prop::sample::select(&[12, 90, 128, 243, 360, 1925][..]).prop_flat_map(|n| {
        let moduli = Factors::of(n).divisors::<u64>()[1..].repeat(2);
        let class = |modulus| prop::option::weighted(0.75, (0..modulus, Just(modulus)));
        let classes: Vec<_> = moduli.into_iter().map(class).collect();
        classes.prop_map(move |classes| (n, classes.into_iter().flatten().collect()))
    })
}

proptest! {
    #![proptest_config(brute::seeded(300))]

    #[test]
    fn a_witness_is_counted_as_a_sieve_counts_it((n, classes) in any_system()) {
        let missed = brute::missed(n, &brute::classes(&classes));
        let check = |claimed| witness::check(&system(n, &classes), 2, 2, claimed, &Control::unlimited());
        prop_assert_eq!(check(missed), Ok(()));
        assert_rejected(check(missed + 1), "fewer residues");
        if missed > 0 {
            assert_rejected(check(missed - 1), "more residues");
        }
    }
}

#[test]
fn a_witness_may_have_more_digits_than_a_word_holds() {
    let ell: Factors = [(2, 1), (3, 90)].into_iter().collect();
    let class = |class: Class<BigUint>| Class {
        residue: Natural(class.residue),
        modulus: Natural(class.modulus),
    };
    let classes = crate::theory::sun::almost_covering(&ell)
        .map(class)
        .collect();
    assert_eq!(
        witness::check(
            &Witness {
                divisor: ell,
                classes
            },
            2,
            1,
            1,
            &Control::unlimited()
        ),
        Ok(())
    );
}

#[test]
fn a_false_witness_is_rejected_with_the_reason() {
    let covering = |n: u64, least, extra: &[(u64, u64)]| {
        audit(
            n,
            least,
            Claim::Covering {
                witness: system(12, &[extra, &TWELVE].concat()),
                primitive: Vec::new(),
            },
        )
    };
    assert_eq!(
        [covering(12, 2, &[]), covering(36, 2, &[])],
        [Ok(()), Ok(())]
    );
    assert_rejected(covering(18, 2, &[]), "not on the divisors");
    assert_rejected(covering(0, 2, &[]), "n is 0");
    assert_rejected(covering(12, 3, &[]), "too small");
    assert_rejected(covering(12, 1, &[]), "least modulus");
    assert_rejected(covering(12, 2, &[(0, 1)]), "too small");
    assert_rejected(covering(12, 2, &[(0, 0)]), "too small");
    assert_rejected(covering(12, 2, &[(0, 5)]), "does not divide");
    assert_rejected(covering(12, 2, &[(1, 2)]), "too often");
    assert_rejected(covering(12, 2, &[(4, 4)]), "not reduced");
    let huge = |bits: u32| {
        audit(
            BigUint::from(3u32) << bits,
            2,
            Claim::Covering {
                witness: system(12, &TWELVE),
                primitive: Vec::new(),
            },
        )
    };
    assert_eq!(huge(3398), Ok(()));
    assert_rejected(huge(3399), "past the limit");
}

#[test]
fn primitivity_needs_a_refutation_of_each_largest_divisor() {
    let primitive = |n: u64, parts: &[u64]| {
        let primitive = parts
            .iter()
            .map(|&part| refutation(part, Bound::Reciprocals))
            .collect();
        audit(
            n,
            2,
            Claim::Covering {
                witness: system(12, &TWELVE),
                primitive,
            },
        )
    };
    assert_eq!(primitive(12, &[6, 4]), Ok(()));
    assert_rejected(primitive(12, &[6]), "no refutation");
    assert_rejected(primitive(12, &[4, 6]), "not that of n, for n/2");
    assert_rejected(primitive(24, &[12, 8]), "not that of n");
}

#[test]
fn the_bounds_without_search_agree_with_the_solvers() {
    for n in (1..3000).chain([7700, 9100, 3_397_872_921_656_250]) {
        let core = strike::strike(&Factors::of(n)).0;
        let below_two = shearer::c_prime(&core.clone().into()) < BigUint::from(2u32).into();
        assert_eq!(refute(n, 2, Bound::Shearer).is_ok(), below_two, "{n}");
        let core = core.to_u64().unwrap();
        for least in [2, 3, 5].into_iter().filter(|_| n < 3000) {
            let sum: u64 = (least..=core)
                .filter(|&d| core.is_multiple_of(d))
                .map(|d| core / d)
                .sum();
            assert_eq!(
                refute(n, least, Bound::Reciprocals).is_ok(),
                sum < core,
                "{n} from {least}"
            );
        }
    }
}

#[test]
fn an_unfactored_part_must_be_as_rough_as_claimed() {
    let rough = |known: u64, cofactor: u64, trial, bound| {
        audit(
            known * cofactor,
            2,
            Claim::NotCovering(Refutation {
                known: Factors::of(known),
                trial,
                bound,
            }),
        )
    };
    assert_eq!(rough(20, 101 * 103, 100, Bound::Reciprocals), Ok(()));
    assert_rejected(rough(20, 101 * 103, 101, Bound::Reciprocals), "small prime");
    assert_rejected(rough(20, 101, 1, Bound::Reciprocals), "trial division");
    assert_rejected(
        rough(20, 101, (1 << 24) + 1, Bound::Reciprocals),
        "trial division",
    );
    assert_rejected(rough(5, 16, 100, Bound::Reciprocals), "small prime");
    assert_rejected(rough(101, 101, 100, Bound::Reciprocals), "not that of n");
    // 80, 448 and 53900 are covering, and hiding their last prime must not help.
    for (known, prime) in [(16, 5), (64, 7), (4900, 11)] {
        for bound in [
            Bound::Reciprocals,
            Bound::Shearer,
            Bound::Tree(tree_for(4900)),
        ] {
            assert!(rough(known, prime, prime - 1, bound).is_err());
        }
    }
    // One hidden prime is too light to help 105, but two may not be.
    assert_eq!(rough(105, 17, 16, Bound::Reciprocals), Ok(()));
    assert_rejected(rough(105, 17 * 19, 16, Bound::Reciprocals), "may sum to 1");
    // Here the hidden prime cannot be struck, and yet is too light.
    assert_eq!(
        rough(3 * 5 * 7 * 11, 17, 16, Bound::Reciprocals),
        Err(Flaw::Rejected(
            "the reciprocals of the moduli may sum to 1".into()
        ))
    );
    assert_eq!(rough(3 * 5 * 7 * 11, 17, 16, Bound::Shearer), Ok(()));
    assert_eq!(rough(5 * 7 * 11 * 13, 17, 16, Bound::Reciprocals), Ok(()));
}

#[test]
fn a_tree_serves_only_the_numbers_that_it_dominates() {
    let tree = || Bound::Tree(tree_for(7700));
    for n in [7700, 9100, 7700 * 37, 4 * 49 * 11 * 13, 2 * 25 * 7 * 11] {
        assert_eq!(
            [refute(n, 2, tree()), refute(n, 5, tree())],
            [Ok(()), Ok(())],
            "{n}"
        );
    }
    for n in [38_500, 53_900, 2 * 7700, 7700 * 13, 3 * 7700] {
        assert_rejected(refute(n, 2, tree()), "another problem");
    }
    let barred = || {
        Bound::Tree(
            search(
                &Instance {
                    list: None,
                    b: Factors::of(60),
                    copies: 1,
                    least: 3,
                    spare: 0,
                },
                0,
            )
            .unwrap(),
        )
    };
    assert_eq!(
        [refute(60, 3, barred()), refute(60, 4, barred())],
        [Ok(()), Ok(())]
    );
    assert_rejected(refute(60, 2, barred()), "another problem");
    assert_rejected(refute(120, 3, barred()), "another problem");
}

#[test]
fn a_claim_on_r_needs_both_sides() {
    let twenty = [(1, 2), (2, 4), (0, 5), (6, 10), (12, 20)];
    let coverage = |n: u64, missed, classes: &[(u64, u64)], bound| {
        audit(
            n,
            2,
            Claim::Coverage {
                missed,
                witness: system(20, classes),
                bound,
            },
        )
    };
    let tree = |b, copies, spare| Bound::Tree(by_hand(b, copies, spare, &[0, 0, 1]));
    assert_eq!(coverage(20, 2, &twenty, Bound::Shearer), Ok(()));
    assert_eq!(coverage(20, 2, &twenty, tree(5, 3, 1)), Ok(()));
    assert_rejected(coverage(20, 3, &twenty[..4], Bound::Shearer), "too weak");
    assert_rejected(
        coverage(20, 3, &twenty[..4], tree(5, 3, 2)),
        "do not rule out",
    );
    assert_rejected(coverage(40, 2, &twenty, Bound::Shearer), "not that of n");
    assert_rejected(coverage(20, 0, &twenty, Bound::Shearer), "malformed");
    for other in [tree(5, 3, 0), tree(7, 3, 1), tree(5, 2, 1)] {
        assert_rejected(coverage(20, 2, &twenty, other), "another problem");
    }
}

/// Trees that refute one spare residue fewer than an instance needs, each headed by that instance, which is solvable.
static FALSE_TREES: LazyLock<Vec<Tree>> = LazyLock::new(|| {
    let mut trees = Vec::new();
    for instance in brute::tight_instances() {
        let Some(spare) = instance.spare.checked_sub(1) else {
            continue;
        };
        let harder = Instance {
            spare,
            ..instance.clone()
        };
        for tree in (0..3).filter_map(|counted| search(&harder, counted)) {
            assert_eq!(replay(&tree), Ok(()));
            trees.push(Tree {
                instance: instance.clone(),
                ..tree
            });
        }
    }
    assert!(trees.len() > 20);
    trees
});

proptest! {
    #![proptest_config(brute::seeded(40))]

    #[test]
    fn no_altered_tree_refutes_a_problem_that_has_a_solution(
        changes in prop::collection::vec((any::<Index>(), 0..6u8), 0..4),
    ) {
        for tree in FALSE_TREES.iter() {
            let mut steps = tree.steps.to_vec();
            for (place, byte) in &changes {
                *place.get_mut(&mut steps) = *byte;
            }
            prop_assert!(replay(&with_steps(tree, &steps)).is_err(), "{:?}", tree.instance);
        }
    }
}

#[cfg(not(target_arch = "wasm32"))]
fn on_threads<T: Send>(count: usize, work: impl FnOnce() -> T + Send) -> T {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(count);
    pool.build().unwrap().install(work)
}

#[cfg(not(target_arch = "wasm32"))]
#[test]
fn a_tree_and_its_first_flaw_are_the_same_on_any_number_of_threads() {
    let grow = || search(&instance_of(864_500), 2).unwrap();
    let tree = on_threads(1, grow);
    assert!(tree.steps.len() > 20_000 && tree == on_threads(5, grow));
    assert_eq!(on_threads(5, || replay(&tree)), Ok(()));
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..8 {
        let mut steps = tree.steps.to_vec();
        for _ in 0..30 {
            let place = random.usize(..steps.len());
            steps[place] = 0;
        }
        let altered = with_steps(&tree, &steps);
        let [alone, shared] = [1, 5].map(|count| on_threads(count, || replay(&altered)));
        assert!(alone.is_err());
        assert_eq!(alone, shared);
    }
}

#[test]
fn a_tree_must_be_whole_and_well_formed() {
    let tree = tree_for(38_500);
    assert_eq!(replay(&tree), Ok(()));
    let steps = tree.steps.to_vec();
    for length in 0..steps.len() {
        assert_rejected(
            replay(&with_steps(&tree, &steps[..length])),
            "ends early, at byte",
        );
    }
    assert_rejected(
        replay(&with_steps(&tree, &[&steps[..], &[0]].concat())),
        "after its last leaf",
    );
    let stopped = Control::unlimited().within(0.0);
    assert_eq!(
        replay::check(&tree_for(340_340), &stopped),
        Err(Flaw::Stopped)
    );

    let exact = |b, copies, steps: &[u8]| replay(&by_hand(b, copies, 0, steps));
    assert_eq!(exact(35, 3, &[0, 0, 1]), Ok(()));
    assert_rejected(exact(35, 3, &[0, 0, 0]), "do not rule out");
    assert_rejected(exact(35, 3, &[4, 0, 1]), "out of range");
    assert_rejected(exact(35, 3, &[0, 4, 0]), "out of range");
    assert_rejected(exact(35, 3, &[0, 3, 1]), "out of range");
    assert_rejected(exact(35, 3, &[0, 0, 0x80, 0x80, 0x80, 8]), "out of range");
    assert_rejected(exact(35, 3, &[0, 1, 0]), "not allowed");
    assert_rejected(
        exact(35, 3, &[0, 3, 0, 0, 3, 0, 0, 0, 1, 1, 0, 3, 0]),
        "not allowed",
    );
    assert_rejected(
        exact(35, 4, &[0, 3, 0, 0, 3, 0, 0, 3, 0, 0, 0]),
        "ends in a cover",
    );
    assert_rejected(exact(35, 5, &[0, 0, 1]), "covers by itself");
    assert_rejected(exact(35, 0, &[0, 0, 1]), "malformed");
    assert_rejected(exact(1 << 40, 1, &[0, 0, 1]), "past the limits");
    assert_rejected(
        exact(3 * 5 * 7 * 11 * 13 * 17 * 19 * 23 * 29, 1, &[0, 0, 1]),
        "past the limits",
    );
}
