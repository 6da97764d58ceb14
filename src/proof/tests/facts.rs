//! Dominance against its definition, and facts against what is known.

use proptest::prelude::*;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use super::{assert_rejected, refutation, tree_for, with_steps};
use crate::arith::Factors;
use crate::arith::primes::primes_up_to;
use crate::brute::{self, instance_of};
use crate::control::Control;
use crate::effort::Effort;
use crate::facts::Facts;
use crate::format::certificate::{Bound, Certificate, Claim, Natural};
use crate::format::proof::{Cover, Proof, Tree};
use crate::instance::Instance;
use crate::proof::coverage::Missed;
use crate::proof::dominance::dominates;
use crate::proof::fact::{self, Fact};
use crate::proof::{Checked, Flaw, Result, claim};
use crate::search::tests::{find_cover, find_profile, find_tree};

/// Tries every way to give each prime power of `weaker` a stand-in.
fn has_stand_ins(stronger: &[(u64, u32)], weaker: &[(u64, u32)]) -> bool {
    let Some((&(prime, exponent), rest)) = weaker.split_first() else {
        return true;
    };
    let serves = |place: usize| stronger[place].0 <= prime && stronger[place].1 >= exponent;
    (0..stronger.len()).any(|place| {
        serves(place) && has_stand_ins(&[&stronger[..place], &stronger[place + 1..]].concat(), rest)
    })
}

prop_compose! {
    fn any_plain()(copies in 1..3u64, exponents in prop::collection::vec(0..4u32, 5)) -> Instance {
        Instance::plain(copies, [3, 5, 7, 11, 13].into_iter().zip(exponents).collect())
    }
}

proptest! {
    #![proptest_config(brute::seeded(5000))]

    #[test]
    fn dominance_is_a_matching_of_primes(stronger in any_plain(), weaker in any_plain()) {
        let matched = stronger.copies >= weaker.copies && has_stand_ins(stronger.b.pairs(), weaker.b.pairs());
        prop_assert_eq!(dominates(&stronger, &weaker), matched);
    }
}

#[test]
fn what_dominates_a_solvable_instance_is_solvable() {
    let mut instances = Vec::new();
    for (b, copies, least) in [6, 12, 15, 18, 20, 24, 36]
        .into_iter()
        .flat_map(|b| [(b, 1, 2), (b, 1, 3), (b, 2, 3), (b, 2, 4)])
    {
        let fewest = brute::fewest_missed(b, copies, least);
        instances.extend((0..5).map(|spare| {
            (
                Instance {
                    b: Factors::of(b),
                    copies,
                    least,
                    spare,
                    list: None,
                },
                spare >= fewest,
            )
        }));
    }
    let mut carried = 0;
    for (weaker, _) in instances.iter().filter(|(_, is_solvable)| *is_solvable) {
        for (stronger, is_solvable) in instances
            .iter()
            .filter(|(stronger, _)| dominates(stronger, weaker))
        {
            assert!(is_solvable, "{stronger:?} over {weaker:?}");
            carried += 1;
        }
    }
    assert!(carried > 300, "{carried}");
    assert!(
        instances
            .iter()
            .all(|(instance, _)| dominates(instance, instance))
    );
    let many = Instance::plain(
        1,
        primes_up_to(1000)
            .into_iter()
            .map(|prime| (prime, 1))
            .collect(),
    );
    assert!(dominates(&many, &many));
}

fn settle(n: u64) -> Proof {
    let instance = instance_of(n);
    find_profile(&instance)
        .or_else(|| find_cover(&instance, Effort::millis(20)))
        .or_else(|| find_tree(&instance))
        .unwrap()
}

fn checked(proof: &Proof) -> Fact {
    fact::check(proof, &Control::unlimited()).unwrap()
}

fn store(proofs: &[Proof]) -> Result<Facts> {
    let mut facts = Facts::default();
    fact::check_all(proofs, &Control::unlimited(), &mut |fact, _| {
        facts.add(&fact)
    })?;
    Ok(facts)
}

#[test]
fn facts_that_follow_from_others_are_dropped() {
    let facts = store(&[7700, 38500, 7700, 36608 * 13, 36608].map(settle)).unwrap();
    assert!(facts.covers().len() == 1 && facts.refutations().len() == 1);
    let kept: usize = facts.all().map(|fact| fact.bytes()).sum();
    assert_eq!(facts.room() + kept, Facts::default().room());
    assert!(facts.is_refuted(&instance_of(7700)) && !facts.is_refuted(&instance_of(36608)));
    assert!(
        facts
            .settling(&instance_of(36608 * 17))
            .unwrap()
            .covers(&instance_of(36608 * 17))
    );
    assert!(facts.settling(&instance_of(53900)).is_none());
}

#[test]
fn a_false_proof_is_rejected_with_its_place() {
    let Proof::Cover(mut cover) = settle(36608) else {
        panic!("36608 is covering")
    };
    cover.instance.copies -= 1;
    assert_rejected(
        store(&[settle(7700), Proof::Cover(cover.clone())]),
        "too often, in proof 2, for the instance (8, 11 · 13)",
    );
    cover.instance.copies = 0;
    assert_rejected(store(&[Proof::Cover(cover)]), "malformed");
    let Proof::Profile(mut plans) = settle(7700) else {
        panic!("7700 has a profile")
    };
    plans.instance.least = 1;
    assert_rejected(store(&[Proof::Profile(plans)]), "malformed");
}

#[test]
fn a_refutation_with_a_least_modulus_says_nothing_of_the_plain_instance() {
    let barred = Instance {
        least: 12,
        ..instance_of(36608)
    };
    let fact = checked(&find_tree(&barred).unwrap());
    assert!(fact.refutes(&barred) && !fact.settles(&instance_of(36608)));
}

#[test]
fn checking_many_proofs_tells_progress_and_heeds_a_stop() {
    let proofs = vec![settle(7700); 20];
    let mut shares = Vec::new();
    let mut listen = |_, done| {
        shares.push(done);
        Ok(())
    };
    assert_eq!(
        fact::check_all(&proofs[..4], &Control::unlimited(), &mut listen),
        Ok(())
    );
    assert_eq!(shares, [0.25, 0.5, 0.75, 1.0]);
    assert_eq!(
        fact::check_all(&proofs, &Control::unlimited().within(0.0), &mut |_, _| Ok(
            ()
        )),
        Err(Flaw::Stopped)
    );
}

#[test]
fn a_known_fact_excuses_only_the_same_proof() {
    let tree = tree_for(38_500);
    let known = [checked(&Proof::Tree(tree.clone()))];
    let audit = |tree| {
        let claim = Claim::NotCovering(refutation(38_500, Bound::Tree(tree)));
        claim::check(
            Certificate {
                n: Natural(38_500u32.into()),
                least: 2,
                claim,
            },
            &known,
            &Control::unlimited(),
        )
    };
    assert_rejected(audit(with_steps(&tree, &[])), "ends early");
    assert!(audit(tree).is_ok());
}

/// The file's checksum is out of the way here, so each change reaches the reader and the checker.
#[test]
fn no_change_of_a_byte_proves_a_falsehood() {
    let bytes = postcard::to_allocvec(&[7700, 38_500, 36_608].map(settle)).unwrap();
    let (mut random, mut rejected) = (fastrand::Rng::with_seed(2), 0);
    for place in (0..bytes.len()).cycle().take(3000) {
        let mut changed = bytes.clone();
        changed[place] ^= if random.bool() {
            1 << random.u8(..8)
        } else {
            random.u8(1..)
        };
        let Some(facts) = postcard::from_bytes::<[Proof; 3]>(&changed)
            .ok()
            .and_then(|proofs| store(&proofs).ok())
        else {
            rejected += 1;
            continue;
        };
        assert!(
            brute::COVERED_BY_SEARCH
                .iter()
                .all(|&n| !facts.is_refuted(&instance_of(n))),
            "{changed:?}"
        );
        for instance in [7700, 38500, 18304].map(instance_of) {
            assert!(
                facts.covers().iter().all(|cover| !cover.covers(&instance)),
                "{changed:?}"
            );
        }
    }
    assert!(rejected > 1000, "{rejected}");
}

#[test]
fn bounds_on_what_is_missed_hold_brute_force_between_them() {
    for n in 1..=60 {
        let truth = brute::fewest_missed(n, 1, 2);
        let mut missed = Missed::at_once(&Factors::of(n)).unwrap();
        assert!(
            missed.fewest() <= truth && truth <= missed.most_by_pigeonholes(),
            "{n}"
        );
        assert!(
            missed.most_by_pigeonholes() == truth || Factors::of(n).tau() > 2,
            "{n} is prime, and so has no overlaps"
        );
        for spare in (truth.saturating_sub(1)..=truth).filter(|_| truth > 0) {
            let fact = checked(
                &find_tree(&Instance {
                    spare,
                    ..missed.instance().clone()
                })
                .unwrap(),
            );
            missed.learn(&fact);
            assert!(!missed.learn(&fact));
        }
        assert_eq!([missed.fewest(), missed.most()], [truth; 2], "{n}");
    }
}

#[test]
fn bounds_on_what_is_missed_learn_only_from_facts_that_apply() {
    let mut missed = Missed::at_once(&Factors::of(7700)).unwrap();
    let other = Instance {
        spare: 200,
        ..instance_of(9100)
    };
    assert!(!missed.learn(&checked(&settle(36608))));
    assert!(!missed.learn(&checked(&find_cover(&other, Effort::millis(1)).unwrap())));
    assert_eq!([missed.fewest(), missed.most()], [0, 1925]);
    assert!(missed.learn(&checked(&settle(38_500))));
    assert_eq!([missed.fewest(), missed.most()], [1, 1925]);
    let vast = Missed::at_once(&[(3, 50)].into_iter().collect()).unwrap();
    assert_eq!([vast.fewest(), vast.most()], [u64::MAX - 1, u64::MAX]);
}

#[test]
fn bounds_on_what_any_instance_misses_start_from_shearers() {
    let missed = Missed::of_instance(instance_of(700));
    assert_eq!([missed.fewest(), missed.most()], [10, 175]);
}

/// A refutation of n that no checker has seen, and that takes this many bytes.
fn feigned(n: u64, bytes: usize) -> Fact {
    let steps = vec![0; bytes - size_of::<Proof>()];
    let tree = Tree {
        instance: instance_of(n),
        counting: Default::default(),
        steps: steps.into(),
    };
    Checked(Proof::Tree(tree)).into()
}

#[test]
fn the_store_gives_back_its_proofs_and_keeps_none_with_spare_residues() {
    let sparing = Instance {
        spare: 1,
        ..Instance::plain(5, Factors::of(49))
    };
    let proofs = [
        settle(36_608),
        settle(7700),
        find_profile(&sparing).unwrap(),
    ];
    assert_eq!(store(&proofs).unwrap().proofs(), proofs[..2]);
}

#[test]
fn the_store_refuses_a_contradiction() {
    let mut facts = store(&[settle(36_608)]).unwrap();
    assert_rejected(facts.add(&feigned(36_608, 1000)), "contradicts");
}

/// The zeros are never touched, so natively they take no memory.
#[cfg(not(target_arch = "wasm32"))]
#[test]
fn a_fact_that_finds_no_room_is_dropped() {
    let mut facts = Facts::default();
    let room = facts.room();
    facts.add(&feigned(7700, room)).unwrap();
    assert!(facts.room() == 0 && !facts.has_dropped());
    facts.add(&checked(&settle(36_608))).unwrap();
    assert!(facts.covers().is_empty() && facts.has_dropped());
}

/// An instance of just these moduli, each with its number of classes.
fn listed(moduli: &[(u64, u64)]) -> Instance {
    Instance::listed(moduli.iter().copied().collect())
}

#[test]
fn a_list_dominates_only_the_lists_within_it() {
    let wide = listed(&[(3, 2), (5, 1), (15, 2)]);
    assert!(dominates(&wide, &wide) && dominates(&wide, &listed(&[(3, 1), (15, 2)])));
    assert!(dominates(&Instance::plain(2, Factors::of(15)), &wide));
    for other in [
        listed(&[(3, 1), (5, 2)]),
        listed(&[(7, 1)]),
        Instance::plain(1, Factors::of(3)),
    ] {
        assert!(!dominates(&wide, &other), "{other:?}");
    }
}

#[test]
fn a_cover_keeps_to_its_list() {
    let classes = brute::classes(&[(0, 2), (1, 4), (3, 4)]);
    let on = |instance| {
        store(&[Proof::Cover(Cover {
            instance,
            classes: classes.clone(),
        })])
    };
    assert!(on(listed(&[(2, 1), (4, 2)])).is_ok());
    assert_rejected(on(listed(&[(2, 2), (4, 1)])), "too often");
}
