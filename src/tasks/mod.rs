//! The questions that the engine answers. Each is a policy for the engine, and reads its answer from the checker.

pub(crate) mod best;
pub(crate) mod census;
pub(crate) mod conjecture;
pub(crate) mod coverage;
pub(crate) mod density;
pub(crate) mod ladder;
pub(crate) mod shard;
pub(crate) mod solve;
mod stems;
pub(crate) mod verdict;

use num_bigint::BigUint;

use crate::arith::Factors;
use crate::control::Control;
use crate::effort::Effort;
use crate::engine::{Budget, Engine, Order};
use crate::error::{Error, Result};
use crate::format::certificate::{Certificate, Claim, Natural, Witness};
use crate::format::proof::Cover;
use crate::instance::Instance;
use crate::proof::fact::Fact;
use crate::proof::{Checked, Flaw, claim};
use crate::theory::{lift, sun};
use crate::tuning::verdict::{FIRST_BUDGET, GROWTH, PATIENCE};

/// The policy of a verdict: one instance, with a budget that grows up to `limit`. Gives a fact that settles it, and the
/// nodes searched. `watch` hears those as they grow.
fn search_until_settled(
    instance: &Instance,
    limit: Effort,
    engine: &mut Engine,
    watch: &(dyn Fn(u64) + Sync),
) -> Result<(Option<Fact>, u64)> {
    let mut total = FIRST_BUDGET.min(limit);
    loop {
        let order = Order::new(instance.clone(), Budget::balanced(total));
        let (fact, record) = engine.pursue(order, &|record| watch(record.nodes))?;
        let limit = if record.can_refute {
            limit
        } else {
            limit.min(unless_timed(PATIENCE, engine))
        };
        let is_spent = record.spent.total() >= limit || total == Effort::UNLIMITED;
        if fact.is_some() || is_spent || engine.control().stopped() {
            return Ok((fact, record.nodes));
        }
        total = total.scaled(GROWTH);
    }
}

/// A time limit takes the place of any patience.
fn unless_timed(patience: Effort, engine: &Engine) -> Effort {
    if engine.control().remaining().is_some() {
        Effort::UNLIMITED
    } else {
        patience
    }
}

/// Passes a claim through the checker, which need not replay the `known` facts. `None` if stopped.
fn certify(
    n: BigUint,
    least: u64,
    claim: Claim,
    known: &[Fact],
    control: &Control,
) -> Result<Option<Checked<Certificate>>> {
    unless_stopped(claim::check(
        Certificate {
            n: Natural(n),
            least,
            claim,
        },
        known,
        control,
    ))
}

/// A task's own proofs are never rejected, unless Coverlab has a fault.
fn unless_stopped<T>(checked: Result<T, Flaw>) -> Result<Option<T>> {
    match checked {
        Ok(value) => Ok(Some(value)),
        Err(Flaw::Stopped) => Ok(None),
        Err(flaw) => Err(Error::internal(flaw)),
    }
}

/// The system on the divisors of n, from a cover that its instance dominates. `None` if stopped.
fn system_from(
    cover: &Cover,
    n: &Factors,
    least: u64,
    control: &Control,
) -> Result<Option<Witness>> {
    let (ell, instance) = sun::reduce(n, least);
    lift::covering_system(n, &ell, lift::inherit(&instance, cover), control)
}
