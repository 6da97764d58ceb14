//! `refutation`: the proof that a number is not covering, laid out for drawing.

use num_bigint::BigUint;
use num_rational::Ratio;
use num_traits::One;
use serde::{Deserialize, Serialize};

use super::shares::{ShareSum, at_least, to_draw};
use super::{AuditRequest, Job, Status};
use crate::arith::Factors;
use crate::arith::Rough;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::format::certificate::{Bound, Certificate, Claim, ModuliClaim};
use crate::format::file::{self, Contents};
use crate::format::proof::Proof;
use crate::theory::strike::strike;
use crate::theory::{shearer, sun};

mod search;

pub use search::{CaseOutcome, SearchCase, SearchCases};

/// A certificate that a number is not covering, to audit and then lay out.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct RefutationRequest {
    /// The bytes of the file.
    #[serde(with = "serde_bytes")]
    #[cfg_attr(target_arch = "wasm32", tsify(type = "Uint8Array"))]
    pub certificate: Vec<u8>,
}

/// The deciding step of a proof. Only the fields of that step are filled, and none for a profile or if time ran out.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct RefutationAnswer {
    /// The primes that the prime lemma strikes before `shortfall`, in order.
    pub struck: Vec<StruckPrime>,
    /// The shares of the divisors, which add up to less than 1.
    pub shortfall: Option<ShareSum>,
    /// The overlaps that Shearer's bound counts.
    pub overlap: Option<Overlap>,
    /// The cases of a search.
    pub search: Option<SearchCases>,
    /// Whether the audit came to an end.
    pub complete: bool,
}

/// A prime that cannot help.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct StruckPrime {
    /// In decimal.
    pub prime: String,
    /// The number that is left without it.
    pub rest: String,
    /// How much of a hole mod `rest` the moduli with this prime can fill.
    pub filling: ShareSum,
}

/// Why the divisors of `b` cannot fill a hole mod `ell`. Every share is a share of that hole.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Overlap {
    /// The part of the number that leaves the hole.
    pub ell: String,
    /// The rest of it, less any struck primes.
    pub b: String,
    /// The shares of the divisors of `b`.
    pub sum: ShareSum,
    /// The same for the powers of each of its two least primes, whose classes must cross.
    pub crossing: Vec<ShareSum>,
    /// The most that is covered once the overlaps are counted, to draw with.
    pub covered: f64,
    /// A lower bound on the rest, written as [`ShareSum::left`] is.
    pub left: String,
}

impl RefutationRequest {
    /// Answers the request.
    pub fn run(&self, job: &Job) -> Result<RefutationAnswer> {
        let refuse = |message: String| Error::input(message).in_field("certificate");
        let certificate = self.certificate.clone();
        let audit = AuditRequest { certificate }.run(job)?;
        if !audit.complete {
            return Ok(RefutationAnswer::default());
        }
        if !audit.valid {
            return Err(refuse(audit.reason));
        }
        lay_out(&self.certificate).ok_or_else(|| {
            refuse("This is not the certificate of a number that `check` refuted.".to_owned())
        })
    }
}

fn lay_out(bytes: &[u8]) -> Option<RefutationAnswer> {
    let Certificate { n, least, claim } =
        match file::read(&bytes.to_vec().into(), &Control::unlimited())
            .ok()?
            .ok()?
        {
            Contents::Number(certificate) => certificate,
            Contents::Moduli(certificate) => return lay_out_moduli(&certificate.claim),
            _ => return None,
        };
    let Claim::NotCovering(refutation) = claim else {
        return None;
    };
    let n = Rough {
        cofactor: n.0 / refutation.known.value(),
        known: refutation.known,
        limit: refutation.trial.max(1),
    };
    let core = match n.cofactor_is_idle() {
        true => strike(&n.known).0.into(),
        false => n.clone(),
    };

    let mut answer = RefutationAnswer {
        complete: true,
        ..RefutationAnswer::default()
    };
    match refutation.bound {
        Bound::Reciprocals => {
            let mut sum = share_sum(&n, &BigUint::one(), least);
            if sum.left.is_none() {
                answer.struck = struck(&n.known);
                sum = share_sum(&core, &BigUint::one(), least);
            }
            answer.shortfall = Some(sum);
        }
        Bound::Shearer => answer.overlap = overlap(core),
        Bound::Tree(tree) => answer.search = Some(SearchCases::of(&tree).ok()?),
        // The answer of `check` has all that its picture needs.
        Bound::Profile(_) => {}
    }
    Some(answer)
}

/// The answer of `solve` has the shares, so only a search is left to lay out.
fn lay_out_moduli(claim: &ModuliClaim) -> Option<RefutationAnswer> {
    let search = match claim {
        ModuliClaim::Covering(_) => return None,
        ModuliClaim::NotCovering(Some(Proof::Tree(tree))) => Some(SearchCases::of(tree).ok()?),
        ModuliClaim::NotCovering(_) => None,
    };
    Some(RefutationAnswer {
        search,
        complete: true,
        ..RefutationAnswer::default()
    })
}

fn share_sum(n: &Rough, copies: &BigUint, least: u64) -> ShareSum {
    ShareSum::new(&n.known, &n.abundancy(), copies, least)
}

/// The shares of the powers of one prime of `n`.
fn powers_of(prime: u64, n: &Factors, copies: &BigUint) -> ShareSum {
    let power: Factors = [(prime, n.exponent(prime))].into_iter().collect();
    share_sum(&power.into(), copies, 2)
}

fn struck(n: &Factors) -> Vec<StruckPrime> {
    let mut rest = n.clone();
    let mut struck = Vec::new();
    for step in strike(n).1 {
        rest = rest.with_exponent(step.prime, 0);
        struck.push(StruckPrime {
            prime: step.prime.to_string(),
            rest: rest.value().to_string(),
            filling: powers_of(step.prime, n, &rest.exact_tau()),
        });
    }
    struck
}

fn overlap(core: Rough) -> Option<Overlap> {
    let (ell, known) = sun::split(&core.known);
    let b = Rough { known, ..core };
    let copies = ell.exact_tau();
    let uncovered = shearer::uncovered_share(ell.tau(), &b)?;
    let least_primes = b.known.pairs().iter().take(2);
    Some(Overlap {
        ell: ell.value().to_string(),
        b: b.value().to_string(),
        sum: share_sum(&b, &copies, 2),
        crossing: least_primes
            .map(|&(prime, _)| powers_of(prime, &b.known, &copies))
            .collect(),
        left: at_least(&uncovered)?,
        covered: to_draw(&(Ratio::one() - uncovered)),
    })
}

impl RefutationAnswer {
    pub(crate) fn status(&self) -> Status {
        Status::of(self.complete)
    }
}
