//! Facts: proofs about one instance that have passed the checker.

use std::sync::Arc;

use rayon::prelude::*;

use super::dominance::dominates;
use super::replay::Watch;
use super::{Checked, Result, poll, profile, replay, require, witness};
use crate::control::{self, Control, Done};
use crate::format::certificate::{Natural, Witness};
use crate::format::proof::{Cover, Proof};
use crate::instance::{Class, Instance, Moduli};

/// Proofs are shared among the threads this many at a time, with progress told in between.
const BATCH: usize = 16;

pub(crate) type Fact = Arc<Checked<Proof>>;

impl Checked<Proof> {
    /// Whether it follows that `instance` has a cover.
    pub(crate) fn covers(&self, instance: &Instance) -> bool {
        self.cover().is_some() && dominates(instance, self.instance())
    }

    /// Whether it follows that `instance` has none.
    pub(crate) fn refutes(&self, instance: &Instance) -> bool {
        self.cover().is_none() && dominates(self.instance(), instance)
    }

    pub(crate) fn settles(&self, instance: &Instance) -> bool {
        self.covers(instance) || self.refutes(instance)
    }
}

pub(crate) fn check(proof: &Proof, control: &Control) -> Result<Fact> {
    check_watched(proof, control, &|_| {})
}

/// `watch` hears how far a tree is replayed.
pub(crate) fn check_watched(proof: &Proof, control: &Control, watch: Watch) -> Result<Fact> {
    let Instance { copies, least, .. } = *proof.instance();
    require(least >= 2 && copies > 0, "the problem is malformed")?;
    match proof {
        Proof::Cover(cover) => check_cover(cover, control)?,
        Proof::Tree(tree) => replay::check_watched(tree, control, watch)?,
        Proof::Profile(plans) => profile::check(plans, control)?,
    }
    Ok(Arc::new(Checked(proof.clone())))
}

/// Spares the replay of a proof that is already a fact.
pub(super) fn check_unless_known(proof: &Proof, known: &[Fact], control: &Control) -> Result {
    if known.iter().any(|fact| fact.0 == *proof) {
        return Ok(());
    }
    check(proof, control).map(drop)
}

fn check_cover(Cover { instance, classes }: &Cover, control: &Control) -> Result {
    if instance.list.is_some() {
        let mut uses = Moduli::new();
        for class in classes {
            let used = uses.entry(class.modulus).or_default();
            *used += 1;
            require(
                *used <= instance.copies_of(class.modulus),
                "a modulus is used too often",
            )?;
        }
    }
    let widen = |class: &Class| Class {
        residue: Natural(class.residue.into()),
        modulus: Natural(class.modulus.into()),
    };
    let witness = Witness {
        divisor: instance.b.clone(),
        classes: classes.iter().map(widen).collect(),
    };
    witness::check(
        &witness,
        instance.least,
        instance.copies,
        instance.spare,
        control,
    )
}

/// Checks stored proofs on all threads. `accept` hears each fact in order, with the share of the bytes that is done.
pub(crate) fn check_all(
    proofs: &[Proof],
    control: &Control,
    accept: &mut dyn FnMut(Fact, Done) -> Result,
) -> Result {
    let total: u64 = proofs.iter().map(Proof::size).sum();
    let (mut done, mut index) = (0, 0);
    for batch in proofs.chunks(BATCH) {
        let facts: Vec<_> = batch
            .par_iter()
            .with_max_len(1)
            .map(|proof| check(proof, control))
            .collect();
        for (proof, fact) in batch.iter().zip(facts) {
            poll(index, BATCH, control)?;
            index += 1;
            done += proof.size();
            let Instance { copies, b, .. } = proof.instance();
            fact.and_then(|fact| accept(fact, control::share(done, total)))
                .map_err(|flaw| {
                    flaw.placed(format!(
                        "in proof {index}, for the instance ({copies}, {b})"
                    ))
                })?;
        }
    }
    Ok(())
}
