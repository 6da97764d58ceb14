//! Decides one number: the ladder, then the engine, then whether a covering number is primitive.
//!
//! The policy: one instance at a time, with a budget that grows until it is settled.

use num_bigint::BigUint;

use super::ladder::{self, Rung, Step};
use super::{certify, search_until_settled, system_from, unless_timed};
use crate::arith::{Factors, Rough};
use crate::effort::Effort;
use crate::engine::Engine;
use crate::error::Result;
use crate::format::certificate::{Bound, Certificate, Claim, Refutation, Witness};
use crate::instance::Instance;
use crate::proof::Checked;
use crate::proof::fact::Fact;
use crate::theory::{lift, sun};
use crate::tuning::verdict::{BARRED_PATIENCE, GLANCE, PATIENCE};

/// What is known of n.
#[derive(Clone)]
pub(crate) struct Decision {
    pub n: Rough,
    pub steps: Vec<Step>,
    /// The verdict with its proof, once there is one.
    pub certificate: Option<Checked<Certificate>>,
}

impl Decision {
    /// The instance that decides n either way, if only a search is left.
    pub(crate) fn open_instance(&self, least: u64) -> Option<Instance> {
        match ladder::climb(&self.n, least, &mut Vec::new()) {
            Rung::Open {
                core,
                only_if: true,
            } => Some(sun::reduce(&core, least).1),
            _ => None,
        }
    }

    /// Whether n is covering and no proper divisor is, if the certificate says.
    pub(crate) fn primitive(&self) -> Option<bool> {
        let certificate = self.certificate.as_ref()?;
        match &certificate.claim {
            Claim::Covering { primitive, .. } if !primitive.is_empty() => Some(true),
            Claim::Covering { witness, .. } if witness.divisor.value() == certificate.n.0 => None,
            _ => Some(false),
        }
    }
}

/// Told of the number that is being searched and the nodes so far. What is known of n is made only if asked for.
pub(crate) type Report<'a> = &'a (dyn Fn(&dyn Fn() -> Decision, &Factors, u64) + Sync);
/// Told of the steps so far, the search under way, the number that it is for, and its nodes.
type Watch<'a> = &'a (dyn Fn(&[Step], &Instance, &Factors, u64) + Sync);

enum Outcome {
    Covered(Witness),
    Refuted(Refutation),
    Unknown,
}

struct Question<'e, 'a> {
    least: u64,
    engine: &'e mut Engine<'a>,
    /// The refutations so far, which certificates may cite.
    known: Vec<Fact>,
}

/// Whether n has a cover with moduli from `least` on. `hints` may help to factor n. A search for the verdict ends at `limit`.
pub(crate) fn decide(
    n: &BigUint,
    hints: &[BigUint],
    least: u64,
    limit: Effort,
    engine: &mut Engine,
    report: Report,
) -> Result<Decision> {
    let is_enough = |rough: &Rough| {
        !matches!(
            ladder::climb(rough, least, &mut Vec::new()),
            Rung::Open { only_if: false, .. }
        )
    };
    let rough = Rough::factor(n, hints, engine.control(), is_enough);
    let watch = |steps: &[Step], instance: &Instance, core: &Factors, nodes| {
        let open = Step::Open {
            instance: instance.clone(),
            nodes,
        };
        let steps = || steps.iter().chain([&open]).cloned().collect();
        report(
            &|| Decision {
                n: rough.clone(),
                steps: steps(),
                certificate: None,
            },
            core,
            nodes,
        );
    };
    let mut question = Question {
        least,
        engine,
        known: Vec::new(),
    };
    let mut decision = Decision {
        n: rough.clone(),
        steps: Vec::new(),
        certificate: None,
    };
    match question.settle(&rough, limit, &mut decision.steps, &watch)? {
        Outcome::Unknown => {}
        Outcome::Refuted(refutation) => {
            question.claim(&mut decision, Claim::NotCovering(refutation))?
        }
        Outcome::Covered(witness) => question.examine_divisors(&mut decision, witness, report)?,
    }
    if decision.certificate.is_none() && !matches!(decision.steps.last(), Some(Step::Open { .. })) {
        decision.steps.push(Step::Unchecked);
    }
    Ok(decision)
}

impl Question<'_, '_> {
    /// Makes a claim the verdict, unless its check is stopped.
    fn claim(&self, decision: &mut Decision, claim: Claim) -> Result<()> {
        if let Some(checked) = certify(
            decision.n.value(),
            self.least,
            claim,
            &self.known,
            self.engine.control(),
        )? {
            decision.certificate = Some(checked);
        }
        Ok(())
    }

    fn settle(
        &mut self,
        n: &Rough,
        limit: Effort,
        steps: &mut Vec<Step>,
        watch: Watch,
    ) -> Result<Outcome> {
        let control = self.engine.control();
        let refuted = |bound| {
            Outcome::Refuted(Refutation {
                known: n.known.clone(),
                trial: n.limit,
                bound,
            })
        };
        let covered = |witness: Option<Witness>| witness.map_or(Outcome::Unknown, Outcome::Covered);
        let (core, only_if) = match ladder::climb(n, self.least, steps) {
            Rung::NotCovering(bound) => return Ok(refuted(bound)),
            Rung::Corollary(divisor) => return lift::by_corollary(&divisor, control).map(covered),
            Rung::Open { core, only_if } => (core, only_if),
        };
        // The reduced instance is far smaller, and refuting it refutes every least modulus.
        let own = sun::reduce(&core, self.least).1;
        let reduced_first = self.least > 2
            && sun::corollary_prime(&core).is_none()
            && !self
                .engine
                .facts()
                .covers()
                .iter()
                .any(|fact| fact.covers(&own));
        let mut least = if reduced_first { 2 } else { self.least };
        loop {
            let (_, instance) = sun::reduce(&core, least);
            let (fact, nodes) = search_until_settled(&instance, limit, self.engine, &|nodes| {
                watch(steps, &instance, &core, nodes)
            })?;
            let Some(fact) = fact.filter(|fact| only_if || fact.cover().is_some()) else {
                steps.push(Step::Open { instance, nodes });
                return Ok(Outcome::Unknown);
            };
            if let Some(bound) = Bound::of(&fact) {
                self.known.push(fact.clone());
                steps.push(Step::Refuted {
                    instance,
                    fact,
                    nodes,
                });
                return Ok(refuted(bound));
            }
            if let Some(cover) = fact.cover().filter(|_| least == self.least) {
                steps.push(Step::Found { instance });
                return system_from(cover, &core, least, control).map(covered);
            }
            least = self.least;
        }
    }

    /// Moves the witness down to a covering divisor while that is easy. If it stays on n, tries to refute each n/p.
    fn examine_divisors(
        &mut self,
        decision: &mut Decision,
        mut witness: Witness,
        report: Report,
    ) -> Result<()> {
        let patience = if self.least == 2 {
            PATIENCE
        } else {
            BARRED_PATIENCE
        };
        let patience = unless_timed(patience, self.engine);
        'descent: loop {
            let claim = |primitive| Claim::Covering {
                witness: witness.clone(),
                primitive,
            };
            self.claim(decision, claim(Vec::new()))?;
            let divisor = &witness.divisor;
            let is_whole = divisor.value() == decision.n.value();
            let mut refutations = vec![None; divisor.pairs().len()];
            for limit in [GLANCE].into_iter().chain(is_whole.then_some(patience)) {
                for (&(prime, exponent), refutation) in
                    divisor.pairs().iter().zip(&mut refutations).rev()
                {
                    if !is_whole && self.engine.control().stopped() {
                        return Ok(());
                    }
                    if refutation.is_some() {
                        continue;
                    }
                    let part = divisor.with_exponent(prime, exponent - 1).into();
                    let watch = |_: &[Step], _: &Instance, core: &Factors, nodes| {
                        report(&|| decision.clone(), core, nodes)
                    };
                    match self.settle(&part, limit, &mut Vec::new(), &watch)? {
                        Outcome::Covered(smaller) => {
                            witness = smaller;
                            continue 'descent;
                        }
                        Outcome::Refuted(proof) => *refutation = Some(proof),
                        // One open divisor already leaves the question open.
                        Outcome::Unknown if limit == BARRED_PATIENCE => return Ok(()),
                        Outcome::Unknown => {}
                    }
                }
            }
            if let Some(refutations) = refutations
                .into_iter()
                .collect::<Option<_>>()
                .filter(|_| is_whole)
            {
                self.claim(decision, claim(refutations))?;
            }
            return Ok(());
        }
    }
}
