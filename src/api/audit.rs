//! `audit`: replays a certificate.

use serde::{Deserialize, Serialize};

use super::{Job, Status, Verdict};
use crate::error::{Error, ErrorKind, Result};
use crate::format::certificate::{
    CensusCertificate, Certificate, Claim, DensityCertificate, ModuliCertificate, ModuliClaim,
};
use crate::format::file::{self, Contents, MAX_BYTES};
use crate::format::proof::Proof;
use crate::notation;
use crate::notation::number::grouped;
use crate::proof::fact::{self, Fact};
use crate::proof::{self, Flaw, census, claim, moduli};
use crate::rounding::Decimals;
use crate::tasks::density;

/// From this many bytes on, the replay of a verdict's tree shows its progress.
const LONG_TREE: u64 = 4_000_000;

/// A certificate to replay.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct AuditRequest {
    /// The bytes of the file.
    #[serde(with = "serde_bytes")]
    #[cfg_attr(target_arch = "wasm32", tsify(type = "Uint8Array"))]
    pub certificate: Vec<u8>,
}

/// Whether a certificate holds. The fields of its claim are `None` unless it does.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct AuditAnswer {
    /// Whether the whole proof was replayed and found right.
    pub valid: bool,
    /// What it proves, or why it was rejected, as a sentence.
    pub reason: String,
    /// The number that it is about.
    pub n: Option<String>,
    /// Or the moduli that it is about.
    pub moduli: Option<String>,
    /// The verdict on that number, or those moduli.
    pub verdict: Option<Verdict>,
    /// The least modulus that the claim allows.
    pub min_modulus: Option<u32>,
    /// True if it also proves that no proper divisor is covering.
    pub primitive: Option<bool>,
    /// r(n), if it proves that.
    pub r: Option<String>,
    /// A decimal that is at most the density of the covering numbers, if it bounds that.
    pub lower: Option<String>,
    /// A decimal that is at least that density.
    pub upper: Option<String>,
    /// If it proves a table of primitive covering numbers, the limit of that.
    pub up_to: Option<String>,
    /// Whether that table is of the odd numbers only.
    pub odd: Option<bool>,
    /// The numbers of that table.
    pub table: Option<Vec<String>>,
    /// An odd covering number of any size has at least this many different primes, if it proves that.
    pub least_primes: Option<u32>,
    /// Whether the audit came to an end. If not, the certificate is neither accepted nor rejected.
    pub complete: bool,
}

impl AuditRequest {
    /// The most bytes in `certificate`. One that is read [from a store](Job::read_from) has no limit.
    pub const MAX_BYTES: usize = MAX_BYTES;

    /// Answers the request.
    pub fn run(&self, job: &Job) -> Result<AuditAnswer> {
        if self.certificate.len() > MAX_BYTES {
            let message = format!(
                "The certificate is past the limit of {} MB.",
                MAX_BYTES / 1_000_000
            );
            return Err(Error::limit(message).in_field("certificate"));
        }
        job.report_now(|| ("Replaying the proof".to_owned(), None, None));
        match file::read(&job.input(&self.certificate), job.control()) {
            Err(error) if error.kind == ErrorKind::Stopped => Ok(Flaw::Stopped.into_answer()),
            Ok(Ok(Contents::Number(certificate))) if cfg!(starter) => {
                Ok(about_a_number(certificate, job).unwrap_or_else(Flaw::into_answer))
            }
            _ if cfg!(starter) => Err(Error::beyond_starter()),
            read => Ok(replay(
                read.map_err(|error| error.in_field("certificate"))?,
                job,
            )),
        }
    }
}

/// Audits what a file holds, or tells why it could not be read.
pub(super) fn replay(contents: Result<Contents, String>, job: &Job) -> AuditAnswer {
    let watch = |done| tell_progress(done, job);
    let replay = match contents {
        Err(why) => Err(Flaw::Rejected(why)),
        Ok(_) if job.control().stopped() => Err(Flaw::Stopped),
        Ok(Contents::Number(certificate)) => about_a_number(certificate, job),
        Ok(Contents::Moduli(certificate)) => about_moduli(certificate, job),
        Ok(Contents::Density(certificate)) => about_the_density(&certificate, job, &watch),
        Ok(Contents::Census(certificate)) => about_a_census(&certificate, job, &watch),
    };
    replay.unwrap_or_else(Flaw::into_answer)
}

impl Flaw {
    fn into_answer(self) -> AuditAnswer {
        match self {
            Self::Stopped => AuditAnswer {
                reason: "The audit was stopped before its end.".to_owned(),
                ..AuditAnswer::default()
            },
            Self::Rejected(why) => AuditAnswer {
                reason: format!("The certificate is rejected: {why}."),
                complete: true,
                ..AuditAnswer::default()
            },
        }
    }
}

fn tell_progress(done: f64, job: &Job) {
    job.report(|| ("Replaying the proof".to_owned(), Some(done), None));
}

fn replay_if_long(proof: Option<Proof>, job: &Job) -> proof::Result<Option<Fact>> {
    let watch = |done| tell_progress(done, job);
    let long = proof.filter(|proof| proof.size() >= LONG_TREE);
    long.map(|proof| fact::check_watched(&proof, job.control(), &watch))
        .transpose()
}

fn about_a_number(certificate: Certificate, job: &Job) -> proof::Result<AuditAnswer> {
    let known = match &certificate.claim {
        Claim::NotCovering(refutation) => replay_if_long(refutation.bound.proof(), job)?,
        _ => None,
    };
    let certificate = claim::check(certificate, known.as_slice(), job.control())?;
    let (n, least) = (&certificate.n.0, certificate.least);
    let (verdict, primitive, r) = match &certificate.claim {
        Claim::Covering { primitive, .. } => (
            Verdict::Covering,
            (!primitive.is_empty()).then_some(true),
            None,
        ),
        Claim::NotCovering(_) => (Verdict::NotCovering, None, None),
        Claim::Coverage { missed, .. } => {
            (Verdict::NotCovering, None, Some((n - missed).to_string()))
        }
    };
    let is = match verdict {
        Verdict::Covering if primitive.is_some() => "is a primitive",
        Verdict::Covering => "is a",
        _ => "is not a",
    };
    let rider = match &r {
        Some(r) => format!(", and r({n}) = {r}"),
        None if least > 2 => format!(" with moduli from {least} on"),
        None => String::new(),
    };
    let reason = format!("The certificate is valid: {n} {is} covering number{rider}.");
    let (n, verdict, min_modulus) = (Some(n.to_string()), Some(verdict), Some(least as u32));
    Ok(AuditAnswer {
        valid: true,
        reason,
        n,
        verdict,
        min_modulus,
        primitive,
        r,
        complete: true,
        ..AuditAnswer::default()
    })
}

fn about_moduli(certificate: ModuliCertificate, job: &Job) -> proof::Result<AuditAnswer> {
    let known = match &certificate.claim {
        ModuliClaim::NotCovering(proof) => replay_if_long(proof.clone(), job)?,
        ModuliClaim::Covering(_) => None,
    };
    let certificate = moduli::check(certificate, known.as_slice(), job.control())?;
    let moduli = notation::moduli::write(&certificate.moduli);
    let (verdict, can) = match certificate.claim {
        ModuliClaim::Covering(_) => (Verdict::Covering, "can"),
        ModuliClaim::NotCovering(_) => (Verdict::NotCovering, "cannot"),
    };
    Ok(AuditAnswer {
        valid: true,
        reason: format!("The certificate is valid: the moduli {moduli} {can} cover the integers."),
        moduli: Some(moduli),
        verdict: Some(verdict),
        complete: true,
        ..AuditAnswer::default()
    })
}

fn about_a_census(
    certificate: &CensusCertificate,
    job: &Job,
    watch: &dyn Fn(f64),
) -> proof::Result<AuditAnswer> {
    let table = census::check(certificate, job.control(), watch)?;
    let numbers: Vec<String> = table.covering().map(|entry| entry.n.to_string()).collect();
    let (range, count) = (table.range(), numbers.len());
    let (limit, odd) = (grouped(range.limit), if range.odd { "odd " } else { "" });
    let claim = match count {
        0 => format!("no {odd}number up to {limit} is a covering number"),
        1 => format!("its table lists the only {odd}primitive covering number up to {limit}"),
        _ => format!("its table lists all {count} {odd}primitive covering numbers up to {limit}"),
    };
    let rider = if range.least > 2 {
        format!(", with moduli from {} on", range.least)
    } else {
        String::new()
    };
    let least_primes = table.least_odd_primes();
    let primes = least_primes.map_or(String::new(), |least| {
        format!(" Any odd covering number has at least {least} different primes.")
    });
    Ok(AuditAnswer {
        valid: true,
        reason: format!("The certificate is valid: {claim}{rider}.{primes}"),
        least_primes,
        min_modulus: Some(range.least as u32),
        up_to: Some(range.limit.to_string()),
        odd: Some(range.odd),
        table: Some(numbers),
        complete: true,
        ..AuditAnswer::default()
    })
}

fn about_the_density(
    certificate: &DensityCertificate,
    job: &Job,
    watch: &dyn Fn(f64),
) -> proof::Result<AuditAnswer> {
    let bounds = density::audit(certificate, job.control(), watch)?;
    let Decimals { lower, upper, .. } =
        Decimals::checked(bounds).map_err(|error| Flaw::Rejected(error.message))?;
    let reason =
        format!("The certificate is valid: {lower} ≤ density of the covering numbers ≤ {upper}.");
    let (lower, upper) = (Some(lower), Some(upper));
    Ok(AuditAnswer {
        valid: true,
        reason,
        lower,
        upper,
        complete: true,
        ..AuditAnswer::default()
    })
}

impl AuditAnswer {
    pub(crate) fn status(&self) -> Status {
        if self.complete && !self.valid {
            Status::Rejected
        } else {
            Status::of(self.complete)
        }
    }
}
