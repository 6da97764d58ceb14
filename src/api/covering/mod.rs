//! Requests about covering numbers.

mod almost;
mod check;
mod conjecture;
mod coverage;
mod explain;
mod export;
mod hint;
mod inspect;
mod merge;
mod primitives;
mod shard;
mod solve;

pub use almost::{AlmostAnswer, AlmostNumbersAnswer, AlmostNumbersRequest, AlmostRequest};
pub use check::{CheckAnswer, CheckRequest, Verdict};
pub use conjecture::{ConjectureAnswer, ConjectureRequest};
pub use coverage::{CoverageAnswer, CoverageRequest};
pub use explain::{CheckStep, ProfileStep, Rule};
pub use export::{ExportAnswer, ExportRequest, ModelFormat};
pub use hint::{HintAnswer, HintRequest};
pub use inspect::{InspectAnswer, InspectRequest, PrimePower};
pub use merge::MergeProofsRequest;
pub use primitives::{CensusEntry, CensusMethod, PrimitivesAnswer, PrimitivesRequest};
pub use solve::{IdlePower, SolveAnswer, SolveRequest};

use super::{ArtifactKind, Congruence, Job};
use crate::arith::{Factors, Rough};
use crate::error::{Error, Result};
use crate::format::certificate::{Certificate, Natural, Witness};
use crate::instance::{Class, Moduli};
use crate::notation::moduli;
use crate::notation::number::{self, Reading};
use crate::proof::Checked;
use crate::proof::claim::MAX_LEAST;

fn read_n(text: &str) -> Result<Reading> {
    number::read(text).map_err(|mut error| {
        if ["^n", "^{n", "**n", "ⁿ"]
            .iter()
            .any(|power| text.contains(power))
        {
            error.message += " For a sequence such as 78557*2^n + 1, use \"covering-set\".";
        }
        error.in_field("n")
    })
}

fn read_moduli(text: &str) -> Result<Moduli> {
    moduli::read(text).map_err(|error| error.in_field("moduli"))
}

fn read_limit(text: &str, limit: u64) -> Result<u64> {
    number::read_at_most(text, limit).map_err(|error| error.in_field("up_to"))
}

fn read_least(least: Option<u32>) -> Result<u64> {
    match least.map_or(2, u64::from) {
        least @ 2..=MAX_LEAST => Ok(least),
        0 | 1 => Err(Error::input("The least modulus must be at least 2.").in_field("min_modulus")),
        _ => Err(
            Error::limit("The least modulus is past the limit of 10,000.").in_field("min_modulus"),
        ),
    }
}

/// Factors n as far as trial division and Pollard's rho go.
fn factor(n: &Reading, job: &Job) -> Rough {
    Rough::factor(&n.value, &n.parts, job.control(), |_| false)
}

/// For a command that needs every prime of n.
fn factor_wholly(n: &Reading, job: &Job) -> Result<Factors> {
    let rough = factor(n, job);
    if rough.is_whole() {
        return Ok(rough.known);
    }
    let cause = if job.control().stopped() {
        "it was stopped before it had found them"
    } else {
        "n has a part that could not be factored into primes below 2^64"
    };
    Err(Error::limit(format!(
        "This command needs all the primes of n, and {cause}."
    ))
    .in_field("n"))
}

fn system(witness: &Witness) -> Vec<Congruence> {
    let write = |class: &Class<Natural>| Congruence {
        residue: class.residue.0.to_string(),
        modulus: class.modulus.0.to_string(),
    };
    witness.classes.iter().map(write).collect()
}

fn emit_certificate(certificate: &Checked<Certificate>, job: &Job) {
    let digits = certificate.n.0.to_string();
    let name = if digits.len() <= 60 {
        digits
    } else {
        format!("{}-{}-digits", &digits[..12], digits.len())
    };
    job.emit_sealed(
        ArtifactKind::Certificate,
        format!("{name}.cert"),
        certificate.seal(),
    );
}
