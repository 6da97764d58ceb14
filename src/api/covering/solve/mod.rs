//! `solve`: can these moduli cover, and why?

mod explain;

use serde::{Deserialize, Serialize};

use super::Verdict;
use super::explain::{CheckStep, Rule};
use super::inspect::as_fraction;
use super::shard::Sharding;
use crate::api::{Answer, ArtifactKind, Congruence, Job, ShareSum, Status};
use crate::effort::Effort;
use crate::error::{Error, Result};
use crate::format::certificate::{ModuliCertificate, ModuliClaim};
use crate::format::proof::Proof;
use crate::instance::{Class, Instance, Moduli};
use crate::notation::moduli;
use crate::notation::number::grouped;
use crate::proof::moduli::covers_alone;
use crate::tasks::best::Best;
use crate::tasks::shard::{Ending, Part};
use crate::tasks::solve::{Solution, falls_short};
use crate::tuning::verdict::GLANCE;

/// The most moduli for `best`, repeats included.
const MAX_FOR_BEST: u64 = 1000;

/// Decide whether classes with these moduli can cover the integers
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(
    feature = "cli",
    derive(clap::Args),
    command(allow_negative_numbers = true)
)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct SolveRequest {
    /// The moduli, such as 2,3,4,6,12 or 3,3,3 or 5..108
    pub moduli: String,
    /// Also bound the greatest share of the integers that they can cover
    #[serde(default)]
    #[cfg_attr(feature = "cli", arg(long))]
    pub best: bool,
    /// Whether to produce a certificate of the verdict.
    #[serde(default)]
    #[cfg_attr(feature = "cli", arg(skip))]
    pub certificate: bool,
    /// A checkpoint, as for [`CheckRequest`](super::CheckRequest).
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

/// A prime power whose multiples cannot help.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct IdlePower {
    /// In decimal.
    pub power: String,
    /// How much they can fill of a hole that the other moduli leave.
    pub filling: ShareSum,
}

/// A verdict on some moduli, with its reasons.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct SolveAnswer {
    /// The moduli as they were read, in increasing order.
    pub moduli: String,
    /// How many they are, repeats included.
    pub count: u32,
    /// The verdict.
    pub verdict: Verdict,
    /// The rule that gave it.
    pub rule: Rule,
    /// The last step, with its numbers filled in.
    pub reason: String,
    /// Every step, in order.
    pub steps: Vec<CheckStep>,
    /// The shares of the moduli. Unless those fall short of 1 as they are, idle ones are dropped and merged first.
    pub shares: ShareSum,
    /// The last six prime powers whose multiples were dropped, the last first.
    pub idle: Vec<IdlePower>,
    /// A verified system that covers, in increasing order of modulus. It need not use every modulus. With `best`,
    /// where there is none, the system that covers `covered_lower`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub system: Option<Vec<Congruence>>,
    /// With `best`, the share of the integers that `system` covers, as `p/q`.
    pub covered_lower: Option<String>,
    /// With `best`, a share that no system beats.
    pub covered_upper: Option<String>,
    /// For a shard, its `I/N`. It is then `complete` once its file is made, with or without a verdict.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub shard: Option<String>,
    /// Whether there is a verdict, and with `best`, whether the two shares are equal.
    pub complete: bool,
}

impl SolveRequest {
    /// The most bytes in `moduli`.
    pub const MAX_BYTES: usize = moduli::MAX_BYTES;

    /// Answers the request.
    pub fn run(&self, job: &Job) -> Result<SolveAnswer> {
        let moduli = super::read_moduli(&self.moduli)?;
        if self.best && moduli.values().sum::<u64>() > MAX_FOR_BEST {
            return Err(
                Error::limit("The best share takes at most 1,000 moduli.").in_field("moduli")
            );
        }
        if let Some(part) = Part::asked(self.shard.as_deref(), self.counted)? {
            if cfg!(starter) {
                return Err(Error::beyond_starter());
            }
            return self.run_shard(moduli, part, job);
        }
        let mut engine = match &self.checkpoint {
            Some(checkpoint) => job.resume_engine(checkpoint, "solve.checkpoint")?,
            None => job.engine(),
        };
        let mut best = (self.best && covers_alone(&moduli).is_none()).then(|| Best::new(&moduli));
        let mut solution = Solution::at_once(moduli, &engine)?;
        // Each question gets a glance first, so that neither starves the other of time.
        for limit in [GLANCE, Effort::UNLIMITED] {
            solution.search(limit, &mut engine, &|so_far, nodes| {
                job.report(|| {
                    let partial = self.answer(
                        &Solution {
                            nodes,
                            ..so_far.clone()
                        },
                        best.as_ref(),
                    );
                    (
                        format!("Searching: {} nodes", grouped(nodes)),
                        None,
                        Some(Answer::Solve(partial)),
                    )
                });
            })?;
            if let Some(best) = best.as_mut().filter(|_| solution.cover().is_none()) {
                best.narrow(limit, &mut engine, &|so_far| {
                    job.report(|| {
                        let partial = self.answer(&solution, Some(&so_far()));
                        (
                            "Narrowing the best share".to_owned(),
                            None,
                            Some(Answer::Solve(partial)),
                        )
                    });
                })?;
            }
        }
        engine.save();
        self.emit_certificate(&solution, job);
        Ok(self.answer(&solution, best.as_ref()))
    }

    fn run_shard(&self, moduli: Moduli, part: Part, job: &Job) -> Result<SolveAnswer> {
        if self.best {
            return Err(
                Error::input("The best share cannot be split into shards.").in_field("shard")
            );
        }
        let run = format!("solve {}", moduli::write(&moduli));
        let sharding = Sharding::open(part, run, self.checkpoint.as_deref(), job)?;
        let answer = |solution: &Solution, complete| SolveAnswer {
            shard: Some(part.shard.to_string()),
            complete,
            ..self.answer(solution, None)
        };
        let mut engine = job.engine();
        let mut solution = Solution::at_once(moduli, &engine)?;
        solution.search(sharding.first_look(), &mut engine, &|_, _| {})?;
        let is_open = solution.certificate.is_none() && !job.control().stopped();
        if let Some(simplified) = solution.simplified.as_ref().filter(|_| is_open) {
            let draft = |tree| {
                let claim = ModuliClaim::NotCovering(Some(Proof::Tree(tree)));
                let moduli = solution.moduli.clone();
                ModuliCertificate { moduli, claim }.seal()
            };
            let open = |nodes, complete| {
                answer(
                    &Solution {
                        nodes,
                        ..solution.clone()
                    },
                    complete,
                )
            };
            let partial = |nodes| Answer::Solve(open(nodes, false));
            let instance = Instance::listed(simplified.left.clone());
            match sharding.search(&instance, &draft, &partial)? {
                Ending::Covered(cover) => engine.learn(&cover)?,
                Ending::Open { nodes, is_done } => return Ok(open(nodes, is_done)),
            }
            solution.search(sharding.first_look(), &mut engine, &|_, _| {})?;
        }
        if let Some(certificate) = &solution.certificate {
            sharding.settle(certificate.seal());
        }
        self.emit_certificate(&solution, job);
        Ok(answer(&solution, solution.certificate.is_some()))
    }

    fn emit_certificate(&self, solution: &Solution, job: &Job) {
        if let Some(certificate) = solution.certificate.as_ref().filter(|_| self.certificate) {
            job.emit_sealed(
                ArtifactKind::Certificate,
                "moduli.cert".to_owned(),
                certificate.seal(),
            );
        }
    }

    fn answer(&self, solution: &Solution, best: Option<&Best>) -> SolveAnswer {
        let (verdict, system, covered) = match (solution.cover(), &solution.certificate) {
            (Some(classes), _) => (
                Verdict::Covering,
                Some(classes.to_vec()),
                self.best.then(|| ["1/1", "1/1"].map(str::to_owned)),
            ),
            (None, certificate) => (
                if certificate.is_some() {
                    Verdict::NotCovering
                } else {
                    Verdict::Unknown
                },
                best.map(Best::system),
                best.map(|best| best.covered().each_ref().map(as_fraction)),
            ),
        };
        let steps = explain::steps(solution);
        let last = &steps[steps.len() - 1];
        let simplified = solution
            .simplified
            .as_ref()
            .filter(|_| !falls_short(&solution.moduli));
        let write = |class: &Class| Congruence {
            residue: class.residue.to_string(),
            modulus: class.modulus.to_string(),
        };
        SolveAnswer {
            moduli: moduli::write(&solution.moduli),
            count: solution.moduli.values().sum::<u64>() as u32,
            verdict,
            rule: last.rule,
            reason: last.text.clone(),
            shares: ShareSum::of_moduli(
                simplified.map_or(&solution.moduli, |simplified| &simplified.left),
            ),
            idle: simplified.map_or_else(Vec::new, |simplified| {
                explain::idle_powers(&simplified.steps)
            }),
            system: system.map(|classes| classes.iter().map(write).collect()),
            complete: verdict != Verdict::Unknown
                && covered.as_ref().is_none_or(|[lower, upper]| lower == upper),
            covered_lower: covered.as_ref().map(|[lower, _]| lower.clone()),
            covered_upper: covered.map(|[_, upper]| upper),
            steps,
            shard: None,
        }
    }
}

impl SolveAnswer {
    pub(crate) fn status(&self) -> Status {
        Status::of(self.complete)
    }
}
