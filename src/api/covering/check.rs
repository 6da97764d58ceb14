//! `check`: is n a covering number, and why?

use serde::{Deserialize, Serialize};

use super::explain::{self, CheckStep, ProfileStep, Rule};
use super::inspect::PrimePower;
use super::shard::Sharding;
use crate::api::covering_set::covered_sequence;
use crate::api::{Congruence, Job, Status};
use crate::arith::Factors;
use crate::effort::Effort;
use crate::engine::Engine;
use crate::error::{Error, Result};
use crate::format::certificate::{Bound, Certificate, Claim, Natural, Refutation};
use crate::notation::number::{Reading, grouped};
use crate::tasks::ladder::Step;
use crate::tasks::shard::{Ending, Part};
use crate::tasks::verdict::{self, Decision, Report};

/// Decide whether N is a covering number, and say why
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(
    feature = "cli",
    derive(clap::Args),
    command(allow_negative_numbers = true)
)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct CheckRequest {
    /// The number, such as 773500, 2^60*61 or 20!
    pub n: String,
    /// Allow only moduli that are at least M [default: 2]
    #[serde(default)]
    #[cfg_attr(feature = "cli", arg(long, value_name = "M"))]
    pub min_modulus: Option<u32>,
    /// Whether to produce a certificate of the verdict.
    #[serde(default)]
    #[cfg_attr(feature = "cli", arg(skip))]
    pub certificate: bool,
    /// The last checkpoint of any earlier verdict, census or covering density. Checkpoints are written only if this is
    /// given, and it may be empty.
    #[serde(default, with = "serde_bytes")]
    #[cfg_attr(target_arch = "wasm32", tsify(type = "Uint8Array | null", optional))]
    #[cfg_attr(feature = "cli", arg(skip))]
    pub checkpoint: Option<Vec<u8>>,
    /// Do only part I of N of the search, and write a file for `merge`
    #[serde(default)]
    #[cfg_attr(feature = "cli", arg(long, value_name = "I/N"))]
    pub shard: Option<String>,
    /// In the tree of a shard, count K primes instead of placing them [default: by an estimate]
    #[serde(default)]
    #[cfg_attr(feature = "cli", arg(long, value_name = "K"))]
    pub counted: Option<u32>,
}

/// Whether a number is covering.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Verdict {
    /// A verified system covers the integers.
    Covering,
    /// It is proved that no system does.
    NotCovering,
    /// Neither is proved so far.
    Unknown,
}

/// A verdict, with its reasons.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct CheckAnswer {
    /// The number, in decimal.
    pub n: String,
    /// How its text was read.
    pub read_as: String,
    /// Its primes, as far as the verdict needed them.
    pub factors: Vec<PrimePower>,
    /// The part of it that was not factored, if any.
    pub unfactored: Option<String>,
    /// The least modulus allowed.
    pub min_modulus: u32,
    /// The verdict.
    pub verdict: Verdict,
    /// The rule that gave it.
    pub rule: Rule,
    /// The last step, with its numbers filled in.
    pub reason: String,
    /// Every step, in order.
    pub steps: Vec<CheckStep>,
    /// If a load profile of its own gave the verdict, what that proves after each prime of b.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub profile: Option<Vec<ProfileStep>>,
    /// Whether n is covering and no proper divisor is; `None` while that is unknown.
    pub primitive: Option<bool>,
    /// A proper divisor of n that is covering, if one was found. The system is on its divisors.
    pub covering_divisor: Option<String>,
    /// For a covering number, a verified system, in increasing order of modulus.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub system: Option<Vec<Congruence>>,
    /// A sequence n·2^m ± 1 that has a covering set, if n is known for one. `covering-set` explains it.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub sequence: Option<String>,
    /// For a shard, its `I/N`. It is then `complete` once its file is made, with or without a verdict.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub shard: Option<String>,
    /// Whether the work ended by itself.
    pub complete: bool,
}

impl CheckRequest {
    /// Answers the request.
    pub fn run(&self, job: &Job) -> Result<CheckAnswer> {
        let (n, least) = (
            super::read_n(&self.n)?,
            super::read_least(self.min_modulus)?,
        );
        let report = |so_far: &dyn Fn() -> Decision, core: &Factors, nodes: u64| {
            job.report(|| {
                let so_far = &so_far();
                let aim = if so_far.certificate.is_some() {
                    "Covering. Testing its divisor"
                } else {
                    "Searching"
                };
                let stage = format!("{aim} {core}: {} nodes", grouped(nodes));
                (
                    stage,
                    None,
                    Some(crate::Answer::Check(CheckAnswer::new(
                        so_far, &n.echo, least, false,
                    ))),
                )
            });
        };
        if let Some(part) = Part::asked(self.shard.as_deref(), self.counted)? {
            if cfg!(starter) {
                return Err(Error::beyond_starter());
            }
            return self.run_shard(&n, least, part, &report, job);
        }
        let mut engine = match &self.checkpoint {
            Some(_) if cfg!(starter) => return Err(Error::beyond_starter()),
            Some(saved) => job.resume_engine(saved, "check.checkpoint")?,
            None => job.engine(),
        };
        let decision = verdict::decide(
            &n.value,
            &n.parts,
            least,
            Effort::UNLIMITED,
            &mut engine,
            &report,
        )?;
        engine.save();
        if let Some(certificate) = decision.certificate.as_ref().filter(|_| self.certificate) {
            super::emit_certificate(certificate, job);
        }
        let complete = decision.primitive().is_some()
            || (decision.certificate.is_some() && !job.control().stopped());
        Ok(CheckAnswer::new(&decision, &n.echo, least, complete))
    }

    fn run_shard(
        &self,
        n: &Reading,
        least: u64,
        part: Part,
        report: Report,
        job: &Job,
    ) -> Result<CheckAnswer> {
        let run = match least {
            2 => format!("check {}", n.value),
            _ => format!("check {} --min-modulus {least}", n.value),
        };
        let sharding = Sharding::open(part, run, self.checkpoint.as_deref(), job)?;
        let mut engine = job.engine();
        let decide = |engine: &mut Engine| {
            verdict::decide(
                &n.value,
                &n.parts,
                least,
                sharding.first_look(),
                engine,
                report,
            )
        };
        let answer = |decision: &Decision, complete| CheckAnswer {
            shard: Some(part.shard.to_string()),
            ..CheckAnswer::new(decision, &n.echo, least, complete)
        };
        let mut decision = decide(&mut engine)?;
        if decision.certificate.is_none() && !job.control().stopped() {
            let instance = decision.open_instance(least).ok_or_else(|| {
                Error::limit("Shards need all the primes of n.").in_field("shard")
            })?;
            let draft = |tree| {
                let refutation = Refutation {
                    known: decision.n.known.clone(),
                    trial: decision.n.limit,
                    bound: Bound::Tree(tree),
                };
                Certificate {
                    n: Natural(n.value.clone()),
                    least,
                    claim: Claim::NotCovering(refutation),
                }
                .seal()
            };
            let open = |nodes, complete| {
                let mut decision = decision.clone();
                decision.steps.pop();
                let instance = instance.clone();
                decision.steps.push(Step::Open { instance, nodes });
                answer(&decision, complete)
            };
            let partial = |nodes| crate::Answer::Check(open(nodes, false));
            match sharding.search(&instance, &draft, &partial)? {
                Ending::Covered(cover) => engine.learn(&cover)?,
                Ending::Open { nodes, is_done } => return Ok(open(nodes, is_done)),
            }
            decision = decide(&mut engine)?;
        }
        if let Some(certificate) = &decision.certificate {
            sharding.settle(certificate.seal());
            if self.certificate {
                super::emit_certificate(certificate, job);
            }
        }
        Ok(answer(&decision, decision.certificate.is_some()))
    }
}

impl CheckAnswer {
    fn new(decision: &Decision, read_as: &str, least: u64, complete: bool) -> Self {
        let (verdict, witness) = match decision
            .certificate
            .as_ref()
            .map(|certificate| &certificate.claim)
        {
            Some(Claim::Covering { witness, .. }) => (Verdict::Covering, Some(witness)),
            Some(_) => (Verdict::NotCovering, None),
            None => (Verdict::Unknown, None),
        };
        let (n, steps) = (decision.n.value(), explain::steps(decision));
        let (rule, reason) = explain::reason(&steps);
        Self {
            n: n.to_string(),
            read_as: read_as.to_owned(),
            factors: PrimePower::list(&decision.n.known),
            unfactored: (!decision.n.is_whole()).then(|| decision.n.cofactor.to_string()),
            min_modulus: least as u32,
            verdict,
            rule,
            reason,
            steps,
            profile: explain::profile(decision),
            primitive: decision.primitive(),
            covering_divisor: witness
                .map(|witness| witness.divisor.value())
                .filter(|m| *m != n)
                .map(|m| m.to_string()),
            system: witness.map(super::system),
            sequence: complete.then(|| covered_sequence(&n)).flatten(),
            shard: None,
            complete,
        }
    }

    pub(crate) fn status(&self) -> Status {
        Status::of(self.complete)
    }
}
