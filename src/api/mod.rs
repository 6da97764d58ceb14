//! Requests, answers, and the one dispatcher that every shell calls.

use serde::{Deserialize, Serialize};

use crate::error::Result;

mod audit;
mod congruence;
mod covering;
mod covering_set;
mod density;
mod hand;
mod job;
mod refutation;
mod roll;
mod shares;
mod statistics;
mod tally;
mod workbench;

pub use audit::{AuditAnswer, AuditRequest};
pub use congruence::Congruence;
pub use covering::*;
pub use covering_set::*;
pub use density::*;
pub use job::{Artifact, ArtifactKind, Event, Job, Progress};
pub use refutation::*;
pub use shares::{Share, ShareSum};
pub use statistics::Statistic;
pub use tally::{TallyAnswer, TallyRequest, TallyRow};
pub use workbench::*;

/// How an answer stands. The command line turns it into an exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// The question was answered, either way.
    Answered,
    /// A certificate was rejected.
    Rejected,
    /// The job ran out of time or was stopped. What the answer says still holds.
    Partial,
}

impl Status {
    fn of(complete: bool) -> Self {
        if complete {
            Self::Answered
        } else {
            Self::Partial
        }
    }
}

/// Builds [`Request`], [`Answer`] and [`run`] from one table. A request has `run(&self, &Job)`, an answer `status()`.
macro_rules! dispatcher {
    ($($(#[$doc:meta])* $name:ident($request:ident) -> $answer:ident;)*) => {
        /// A question. In JSON, the field `command` names the variant.
        #[derive(Clone, Debug, Deserialize)]
        #[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
        #[serde(tag = "command", rename_all = "kebab-case")]
        #[non_exhaustive]
        pub enum Request {
            $($(#[$doc])* $name($request),)*
        }

        /// The answer to the [`Request`] of the same name.
        #[derive(Clone, Debug, Serialize)]
        #[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
        #[serde(tag = "command", rename_all = "kebab-case")]
        #[non_exhaustive]
        #[allow(clippy::large_enum_variant, reason = "a job makes few answers")]
        pub enum Answer {
            $($(#[$doc])* $name($answer),)*
        }

        impl Answer {
            /// Whether the answer is whole.
            pub fn status(&self) -> Status {
                match self {
                    $(Self::$name(answer) => answer.status(),)*
                }
            }
        }

        /// Answers a request.
        pub fn run(request: &Request, job: &Job) -> Result<Answer> {
            match request {
                $(Request::$name(request) => job.conclude(Answer::$name(request.run(job)?)),)*
            }
        }
    };
}

/// Hands the table of commands to a macro.
macro_rules! with_commands {
    ($make:ident) => {
        $make! {
            /// Decides whether a number is covering.
            Check(CheckRequest) -> CheckAnswer;
            /// Decides whether some moduli can cover.
            Solve(SolveRequest) -> SolveAnswer;
            /// Replays a certificate.
            Audit(AuditRequest) -> AuditAnswer;
            /// Joins the shards of a verdict into one certificate, and replays it.
            MergeProofs(MergeProofsRequest) -> AuditAnswer;
            /// Lays out for drawing the proof that a number is not covering.
            Refutation(RefutationRequest) -> RefutationAnswer;
            /// Gives the quantities of the paper for one number.
            Inspect(InspectRequest) -> InspectAnswer;
            /// Finds r(n) and c(n).
            Coverage(CoverageRequest) -> CoverageAnswer;
            /// Lists the primitive covering numbers.
            Primitives(PrimitivesRequest) -> PrimitivesAnswer;
            /// Builds a system that misses exactly one residue.
            Almost(AlmostRequest) -> AlmostAnswer;
            /// Lists the almost-covering numbers.
            AlmostNumbers(AlmostNumbersRequest) -> AlmostNumbersAnswer;
            /// Tests the conjecture that c is submultiplicative.
            Conjecture(ConjectureRequest) -> ConjectureAnswer;
            /// Suggests the next class of a system that is being built by hand.
            Hint(HintRequest) -> HintAnswer;
            /// Writes the reduced problem for an outside solver.
            Export(ExportRequest) -> ExportAnswer;
            /// Finds a covering set of a·bⁿ + c, or the least k that has one.
            CoveringSet(CoveringSetRequest) -> CoveringSetAnswer;
            /// Bounds the density of the abundant or the covering numbers.
            Density(DensityRequest) -> DensityAnswer;
            /// Joins the shards of a density run.
            Merge(MergeRequest) -> DensityAnswer;
            /// Bounds the distribution of σ(n)/n over a range.
            Distribution(DistributionRequest) -> DistributionAnswer;
            /// Lists a small smooth-rough-divisor partition.
            Partition(PartitionRequest) -> PartitionAnswer;
            /// Counts the abundant and the covering numbers up to a limit.
            Tally(TallyRequest) -> TallyAnswer;
            /// Finds what a system of congruences covers.
            Verify(VerifyRequest) -> VerifyAnswer;
            /// Writes a system of congruences in another notation.
            Convert(ConvertRequest) -> ConvertAnswer;
            /// Lays out a system of congruences for drawing.
            Picture(PictureRequest) -> PictureAnswer;
            /// Scores a system that is being built by hand on the divisors of a number.
            Score(ScoreRequest) -> ScoreAnswer;
            /// Counts the primitive covering numbers from Theorems 1.1 and 2.5.
            Families(FamiliesRequest) -> FamiliesAnswer;
            /// Computes the numbers B(r, n).
            Bell(BellRequest) -> BellAnswer;
        }
    };
}

with_commands!(dispatcher);
#[cfg(target_arch = "wasm32")]
pub(crate) use with_commands;
