use std::sync::Mutex;

#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use super::{Budget, Engine, Order, Record, Statistics};
use crate::brute::instance_of;
use crate::control::Control;
use crate::effort::Effort;
use crate::format::checkpoint::Checkpoint;
use crate::format::proof::Proof;
use crate::proof::fact::Fact;
use crate::search::tests::find_profile;

/// Its tree takes some tens of milliseconds.
const HARD: u64 = 864_500;

fn refuting(n: u64, refute: Effort) -> Order {
    Order::new(
        instance_of(n),
        Budget {
            cover: Effort::ZERO,
            refute,
        },
    )
}

/// Carries out one order from a checkpoint, and gives the next checkpoint too.
fn resumed(checkpoint: &[u8], order: Order) -> (Option<Fact>, Record, Effort, Vec<u8>) {
    let (control, statistics, written) = (
        Control::unlimited(),
        Statistics::default(),
        Mutex::new(Vec::new()),
    );
    let mut engine = Engine::new(&control, &statistics);
    engine
        .resume(&checkpoint.to_vec().into(), &|_| {}, |file| {
            *written.lock().unwrap() = file.to_vec()
        })
        .unwrap();
    let (fact, record) = engine.pursue(order, &|_| {}).unwrap();
    engine.save();
    let spent = engine.spent();
    drop(engine);
    (fact, record, spent, written.into_inner().unwrap())
}

#[test]
fn a_search_that_is_saved_half_way_needs_only_the_other_half() {
    let (_, _, whole, _) = resumed(&[], refuting(HARD, Effort::UNLIMITED));
    let (fact, _, _, halfway) = resumed(&[], refuting(HARD, whole.scaled(0.5)));
    assert!(fact.is_none());
    let (fact, _, rest, done) = resumed(&halfway, refuting(HARD, Effort::UNLIMITED));
    assert!(fact.unwrap().refutes(&instance_of(HARD)));
    assert!(rest < whole.scaled(0.6), "{rest:?} of {whole:?}");

    let (fact, _, nothing, _) = resumed(&done, refuting(HARD, Effort::UNLIMITED));
    assert!(fact.is_some() && nothing == Effort::ZERO);
}

#[test]
fn a_saved_search_that_leads_to_a_false_proof_starts_again() {
    let (_, _, _, begun) = resumed(&[], refuting(38_500, Effort::nanos(1)));
    let mut checkpoint = Checkpoint::from_bytes(&begun).unwrap();
    let Some(Proof::Profile(mut plans)) = find_profile(&instance_of(7700)) else {
        panic!("7700 has a profile")
    };
    // The first is true of another instance, and the second is false.
    for instance in [instance_of(7700), instance_of(38_500)] {
        plans.instance = instance;
        checkpoint.solvers[0].unchecked = Some(Proof::Profile(plans.clone()));
        let (fact, ..) = resumed(
            &checkpoint.seal().to_vec(),
            refuting(38_500, Effort::UNLIMITED),
        );
        assert!(matches!(**fact.unwrap(), Proof::Tree(_)));
    }
}

#[test]
fn each_aim_keeps_to_its_budget() {
    let budget = Budget {
        cover: Effort::millis(8),
        refute: Effort::millis(4),
    };
    let (fact, record, spent, _) = resumed(&[], Order::new(instance_of(773_500), budget));
    assert!(fact.is_none() && record.can_refute && record.nodes > 0);
    assert_eq!(spent, record.spent.total());
    assert!((budget.cover..budget.cover.scaled(1.5)).contains(&record.spent.cover));
    assert!((budget.refute..budget.refute.scaled(1.5)).contains(&record.spent.refute));
}

#[test]
fn searches_that_sleep_for_want_of_memory_lose_nothing() {
    let (control, statistics) = (Control::unlimited(), Statistics::default());
    let mut engine = Engine::new(&control, &statistics);
    let (_, begun) = engine
        .pursue(refuting(HARD, Effort::millis(20)), &|_| {})
        .unwrap();
    // A board for this takes more than all the memory for waiting searches.
    let large = Budget {
        cover: Effort::millis(60),
        refute: Effort::ZERO,
    };
    engine
        .pursue(Order::new(instance_of(218_243_025), large), &|_| {})
        .unwrap();
    engine
        .pursue(refuting(7700, Effort::nanos(1)), &|_| {})
        .unwrap();
    assert!(
        engine
            .waiting
            .iter()
            .map(|solver| solver.bytes())
            .sum::<usize>()
            < 1_000_000
    );

    let (_, later) = engine
        .pursue(refuting(HARD, Effort::millis(21)), &|_| {})
        .unwrap();
    assert!(
        later.nodes > begun.nodes,
        "{} after {}",
        later.nodes,
        begun.nodes
    );
}

#[test]
fn a_checkpoint_that_was_only_partly_read_is_not_replaced() {
    let proofs = vec![find_profile(&instance_of(7700)).unwrap(); 40];
    let bytes = Checkpoint {
        proofs,
        ..Checkpoint::default()
    }
    .seal()
    .to_vec();
    let (stopped, statistics) = (Control::unlimited().within(0.0), Statistics::default());
    let mut engine = Engine::new(&stopped, &statistics);
    engine
        .resume(&bytes.into(), &|_| {}, |_| panic!("it was replaced"))
        .unwrap();
    engine.save();
    assert!(engine.facts().is_refuted(&instance_of(7700)));
}
