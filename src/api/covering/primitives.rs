//! `primitives`: the census of primitive covering numbers.

use serde::{Deserialize, Serialize};

use super::Verdict;
use crate::api::{ArtifactKind, Job, Status};
use crate::effort::Effort;
use crate::error::{Error, Result};
use crate::format::certificate::{Certificate, Range};
use crate::notation::number::{self, grouped};
use crate::proof::Checked;
use crate::proof::census::{
    Entry, MAX_BARRED_LIMIT, MAX_LIMIT, MAX_ODD_LIMIT, Method, Standing, Table,
};
use crate::tasks::census::{self, Listener};
use crate::tuning::census::{FEW_ODD, SHORT_BUDGET};

/// The sum of reciprocals is given to this many places.
const PLACES: u32 = 12;

/// List the primitive covering numbers
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(
    feature = "cli",
    derive(clap::Args),
    command(allow_negative_numbers = true)
)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct PrimitivesRequest {
    /// The last number to consider, such as 1e6
    #[cfg_attr(feature = "cli", arg(long, value_name = "X"))]
    pub up_to: String,
    /// Consider only the odd numbers, with X up to 1e30
    #[serde(default)]
    #[cfg_attr(feature = "cli", arg(long))]
    pub odd: bool,
    /// Allow only moduli that are at least M, with X up to 1e6 [default: 2]
    #[serde(default)]
    #[cfg_attr(feature = "cli", arg(long, value_name = "M"))]
    pub min_modulus: Option<u32>,
    /// Whether to produce one certificate of the table, as far as that is whole.
    #[serde(default)]
    #[cfg_attr(feature = "cli", arg(skip))]
    pub certificate: bool,
    /// Whether to produce a certificate for each candidate that is decided.
    #[serde(default)]
    #[cfg_attr(feature = "cli", arg(skip))]
    pub certificates: bool,
    /// The last checkpoint of any earlier verdict, census or covering density.
    #[serde(default, with = "serde_bytes")]
    #[cfg_attr(target_arch = "wasm32", tsify(type = "Uint8Array | null", optional))]
    #[cfg_attr(feature = "cli", arg(skip))]
    pub checkpoint: Option<Vec<u8>>,
}

/// How a number of the census was decided.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum CensusMethod {
    /// By the construction of Corollary 4.8.
    Corollary,
    /// By a search of its own.
    Search,
    /// From the proof for another number.
    Dominance,
    /// By a load profile of its own.
    Profile,
}

/// A candidate: a number that the paper's tests do not rule out as primitive.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct CensusEntry {
    /// In decimal.
    pub n: String,
    /// Such as `2^2 · 3`.
    pub factors: String,
    /// Its verdict. A covering number is primitive unless it is listed as unknown, for want of a divisor's verdict.
    pub verdict: Verdict,
    /// How it was decided, once it is.
    pub method: Option<CensusMethod>,
}

/// The primitive covering numbers up to a limit.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct PrimitivesAnswer {
    /// The limit, in decimal.
    pub up_to: String,
    /// Whether only the odd numbers were considered.
    pub odd: bool,
    /// The least modulus allowed.
    pub min_modulus: u32,
    /// The numbers that are proved primitive covering numbers, in increasing order.
    pub primitive: Vec<String>,
    /// The numbers up to `listed_to` that may still be. An odd census gives the least ten that have consecutive primes.
    pub unknown: Vec<String>,
    /// `primitive` misses no number up to this.
    pub settled_to: String,
    /// How far the candidates have been listed.
    pub listed_to: String,
    /// How many there are.
    pub candidates: u32,
    /// Both lists in increasing order, with the refuted candidates unless the census is odd.
    pub entries: Vec<CensusEntry>,
    /// The sum of the reciprocals of `primitive`, rounded down.
    pub reciprocal_sum_lower: String,
    /// That sum, rounded up.
    pub reciprocal_sum_upper: String,
    /// `entries` as CSV, with the columns `n,factors,status,method`.
    pub csv: String,
    /// `primitive`, as far as `settled_to`, as an OEIS b-file.
    pub b_file: String,
    /// An odd covering number of any size has at least this many different primes, if the census has proved that.
    pub least_primes: Option<u32>,
    /// Whether every number is settled.
    pub complete: bool,
}

struct Reporter<'a> {
    limit: u128,
    certificates: bool,
    job: &'a Job<'a>,
}

impl Listener for Reporter<'_> {
    fn wants_certificates(&self) -> bool {
        self.certificates
    }

    fn certificate(&self, certificate: &Checked<Certificate>) {
        if self.certificates {
            super::emit_certificate(certificate, self.job);
        }
    }

    fn progress(&self, table: &Table) {
        self.job.report(|| {
            let answer = PrimitivesAnswer::new(table, self.limit);
            let (found, open) = (answer.primitive.len(), table.open().len());
            let stage = match answer.unknown.first() {
                Some(first) => format!(
                    "{found} found, {} open, the least being {}",
                    grouped(open),
                    grouped(first)
                ),
                None => "Listing candidates".to_owned(),
            };
            let is_listed = table.range().limit == self.limit;
            let fraction =
                is_listed.then(|| 1.0 - open as f64 / table.entries().len().max(1) as f64);
            (stage, fraction, Some(crate::Answer::Primitives(answer)))
        });
    }
}

impl PrimitivesRequest {
    /// Answers the request.
    pub fn run(&self, job: &Job) -> Result<PrimitivesAnswer> {
        let range = self.range()?;
        let checkpoint = self.checkpoint.as_deref().unwrap_or_default();
        let mut engine = job.resume_engine(checkpoint, "census.checkpoint")?;
        // The odd numbers that no profile or stem settles are too large for a tree, so their search would never end.
        let is_endless = self.odd && job.control().remaining().is_none();
        let last_budget = if is_endless {
            SHORT_BUDGET
        } else {
            Effort::UNLIMITED
        };
        let reporter = Reporter {
            limit: range.limit,
            certificates: self.certificates,
            job,
        };
        let table = census::run(range, last_budget, &mut engine, &reporter)?;
        engine.save();
        if self.certificate {
            reporter.progress(&table);
            let file = census::certificate(&table, &engine)?.seal();
            job.emit_sealed(
                ArtifactKind::Certificate,
                Self::CERTIFICATE_NAME.to_owned(),
                file,
            );
        }
        Ok(PrimitivesAnswer::new(&table, range.limit))
    }

    /// The name of the file that proves the whole table. Every other certificate is named after its number.
    pub const CERTIFICATE_NAME: &str = "census.certificate";

    fn range(&self) -> Result<Range> {
        let least = super::read_least(self.min_modulus)?;
        if !self.odd {
            let most = if least == 2 {
                MAX_LIMIT
            } else {
                MAX_BARRED_LIMIT
            };
            let limit = super::read_limit(&self.up_to, most as u64)?;
            return Ok(Range {
                limit: limit.into(),
                odd: false,
                least,
            });
        }
        if least > 2 {
            let message =
                "An odd census takes no least modulus. What it refutes is refuted for every one.";
            return Err(Error::input(message).in_field("min_modulus"));
        }
        let value = number::read(&self.up_to)
            .map_err(|error| error.in_field("up_to"))?
            .value;
        match u128::try_from(value) {
            Ok(limit @ ..=MAX_ODD_LIMIT) => Ok(Range {
                limit,
                odd: true,
                least,
            }),
            _ => {
                let error = Error::limit("The number is past the limit of 10^30.");
                Err(error.in_field("up_to").at(&self.up_to, 0..self.up_to.len()))
            }
        }
    }
}

impl CensusEntry {
    /// `None` for a multiple of a covering number.
    fn new(entry: &Entry) -> Option<Self> {
        let (verdict, method) = match entry.standing {
            Standing::Multiple => return None,
            Standing::Open => (Verdict::Unknown, None),
            Standing::Covering(method) => (Verdict::Covering, Some(method)),
            Standing::NotCovering(method) => (Verdict::NotCovering, Some(method)),
        };
        let method = method.map(|method| match method {
            Method::Corollary => CensusMethod::Corollary,
            Method::Search => CensusMethod::Search,
            Method::Profile => CensusMethod::Profile,
            Method::Dominance => CensusMethod::Dominance,
        });
        Some(Self {
            n: entry.n.to_string(),
            factors: entry.factors.to_string(),
            verdict,
            method,
        })
    }

    fn csv_row(&self, status: &str) -> String {
        let method = self
            .method
            .map(|method| format!("{method:?}").to_lowercase())
            .unwrap_or_default();
        format!(
            "{},{},{status},{method}\n",
            self.n,
            self.factors.replace(" · ", "*")
        )
    }
}

impl PrimitivesAnswer {
    fn new(table: &Table, limit: u128) -> Self {
        let odd = table.range().odd;
        let (mut primitive, mut unknown, mut entries) = (Vec::new(), Vec::new(), Vec::new());
        let mut csv = "n,factors,status,method\n".to_owned();
        for entry in table.entries() {
            let status = match entry.standing {
                Standing::Multiple => continue,
                Standing::NotCovering(_) if odd => continue,
                Standing::Open if odd && unknown.len() >= FEW_ODD => continue,
                Standing::NotCovering(_) => "not-covering",
                _ if table.is_primitive(entry) => {
                    primitive.push(entry.n);
                    "primitive"
                }
                _ => {
                    unknown.push(entry.n);
                    "unknown"
                }
            };
            if let Some(entry) = CensusEntry::new(entry) {
                csv += &entry.csv_row(status);
                entries.push(entry);
            }
        }
        let settled_to = table.settled_to();
        let terms = primitive.iter().take_while(|&&n| n <= settled_to).zip(1..);
        let [reciprocal_sum_lower, reciprocal_sum_upper] = reciprocal_sum(&primitive);
        let decimals = |list: &[u128]| list.iter().map(u128::to_string).collect();
        Self {
            up_to: limit.to_string(),
            odd,
            min_modulus: table.range().least as u32,
            b_file: terms.map(|(n, index)| format!("{index} {n}\n")).collect(),
            primitive: decimals(&primitive),
            unknown: decimals(&unknown),
            settled_to: settled_to.to_string(),
            listed_to: table.range().limit.to_string(),
            candidates: table.entries().len() as u32,
            entries,
            reciprocal_sum_lower,
            reciprocal_sum_upper,
            csv,
            least_primes: table.least_odd_primes(),
            complete: settled_to == limit,
        }
    }

    pub(crate) fn status(&self) -> Status {
        Status::of(self.complete)
    }
}

/// A lower and an upper bound. Each reciprocal is rounded at 10^-24, and then the sum at the last place shown.
fn reciprocal_sum(numbers: &[u128]) -> [String; 2] {
    let (fine, coarse) = (10u128.pow(2 * PLACES), 10u128.pow(PLACES));
    let lower = numbers.iter().map(|&n| fine / n).sum::<u128>() / coarse;
    let upper = numbers
        .iter()
        .map(|&n| fine.div_ceil(n))
        .sum::<u128>()
        .div_ceil(coarse);
    [lower, upper].map(|sum| {
        format!(
            "{}.{:0places$}",
            sum / coarse,
            sum % coarse,
            places = PLACES as usize
        )
    })
}
