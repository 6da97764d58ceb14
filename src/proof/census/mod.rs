//! The table of a census: every candidate in a range, and what facts say of it.
//!
//! A number that is not a candidate is not a primitive covering number. So a covering candidate is primitive once every
//! candidate that divides it is refuted. The table lists the candidates itself, and changes only by learning facts.

mod candidates;

use super::claim::MAX_LEAST;
use super::dominance::dominates;
use super::fact::{self, Fact};
use super::{Checked, Flaw, Result, lemmas, poll, require, stem};
use crate::arith::Factors;
use crate::control::{Control, Done};
use crate::format::certificate::{CensusCertificate, Range};
use crate::format::proof::Proof;
use crate::format::stem::Stem;
use crate::instance::Instance;

pub(crate) const MAX_LIMIT: u128 = 10u128.pow(9);
/// With a least modulus above 2, far fewer numbers are ruled out at once.
pub(crate) const MAX_BARRED_LIMIT: u128 = 10u128.pow(6);
pub(crate) const MAX_ODD_LIMIT: u128 = 10u128.pow(30);
/// The most candidates that one step of growth may add.
const MAX_CANDIDATES: usize = 1_000_000;

/// How a candidate was decided.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    Corollary,
    Search,
    Profile,
    Dominance,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Standing {
    Open,
    Covering(Method),
    NotCovering(Method),
    /// It has a covering proper divisor.
    Multiple,
}

pub(crate) struct Entry {
    pub n: u128,
    pub factors: Factors,
    pub instance: Instance,
    pub standing: Standing,
}

pub(crate) struct Table {
    range: Range,
    /// In increasing order.
    entries: Vec<Entry>,
    /// The places of the entries that are open.
    open: Vec<usize>,
    /// Those that it has learnt. They belong to no one instance, so no store of facts keeps them.
    stems: Vec<Checked<Stem>>,
}

impl Table {
    /// A table for numbers of this sort, which reaches none of them yet.
    pub(crate) fn new(range: Range) -> Self {
        Self {
            range: Range { limit: 0, ..range },
            entries: Vec::new(),
            open: Vec::new(),
            stems: Vec::new(),
        }
    }

    /// Lists the candidates up to a larger limit. They know no fact yet. `tick` is called often.
    pub(crate) fn grow(&mut self, limit: u128, control: &Control, tick: &dyn Fn(&Self)) -> Result {
        let most = match (self.range.odd, self.range.least) {
            (true, 2) => MAX_ODD_LIMIT,
            (false, 2) => MAX_LIMIT,
            (false, 3..=MAX_LEAST) => MAX_BARRED_LIMIT,
            _ => return Err(Flaw::Rejected("the least modulus is out of range".into())),
        };
        require(
            (self.range.limit..=most).contains(&limit),
            "the range is past the limit",
        )?;
        let range = Range {
            limit,
            ..self.range
        };
        let watch = |count| {
            tick(self);
            require(
                count <= MAX_CANDIDATES,
                "the range has more than 1,000,000 candidates",
            )
        };
        let old = self.entries.len();
        for candidates::Candidate { n, factors } in
            candidates::list(range, self.range.limit, control, &watch)?
        {
            let instance = match range.least {
                2 => lemmas::reduce(&factors)
                    .expect("a number of 100 bits has fewer than 2^64 divisors"),
                least => Instance {
                    least,
                    ..Instance::plain(1, factors.clone())
                },
            };
            let is_covering = lemmas::one_prime_covers(&instance);
            let standing = if is_covering {
                Standing::Covering(Method::Corollary)
            } else {
                Standing::Open
            };
            self.entries.push(Entry {
                n,
                factors,
                instance,
                standing,
            });
        }
        self.range = range;
        self.open.extend(old..self.entries.len());
        for place in 0..self.entries.len() {
            if matches!(self.entries[place].standing, Standing::Covering(_)) {
                self.strike_multiples(place, old.max(place + 1));
            }
        }
        self.drop_settled();
        Ok(())
    }

    /// Settles each open entry that a fact reaches, and gives the places of those that it decided directly.
    pub(crate) fn learn(&mut self, fact: &Fact) -> Vec<usize> {
        let mut decided = Vec::new();
        for index in 0..self.open.len() {
            let place = self.open[index];
            let entry = &mut self.entries[place];
            if entry.standing != Standing::Open || !fact.settles(&entry.instance) {
                continue;
            }
            let method = match &fact.0 {
                proof if *proof.instance() != entry.instance => Method::Dominance,
                Proof::Profile(_) => Method::Profile,
                _ => Method::Search,
            };
            decided.push(place);
            if fact.cover().is_some() {
                entry.standing = Standing::Covering(method);
                self.strike_multiples(place, place + 1);
            } else {
                entry.standing = Standing::NotCovering(method);
            }
        }
        if !decided.is_empty() {
            self.drop_settled();
        }
        decided
    }

    /// Keeps a stem, and settles each open entry that it refutes.
    pub(crate) fn learn_stem(&mut self, stem: Checked<Stem>, control: &Control) -> Result {
        self.stems.push(stem);
        self.refute_by_stems(self.stems.len() - 1, control)
    }

    /// Settles each open entry that is refuted by a stem, from the place `first` on.
    pub(crate) fn refute_by_stems(&mut self, first: usize, control: &Control) -> Result {
        let refuted: Vec<_> = self.stems[first..]
            .iter()
            .flat_map(Checked::refuted)
            .collect();
        for (index, instance) in refuted.iter().enumerate() {
            poll(index, 16, control)?;
            for &place in &self.open {
                let entry = &mut self.entries[place];
                if dominates(instance, &entry.instance) {
                    entry.standing = Standing::NotCovering(Method::Dominance);
                }
            }
            self.drop_settled();
        }
        Ok(())
    }

    pub(crate) fn stems(&self) -> &[Checked<Stem>] {
        &self.stems
    }

    /// How many primes an odd covering number must have, whatever its size, if a stem says so.
    pub(crate) fn least_odd_primes(&self) -> Option<u32> {
        let refuted = self.stems.iter().map(Checked::odd_primes_refuted).max()?;
        (refuted > 0).then_some(refuted as u32 + 1)
    }

    /// Marks the multiples of a covering entry, from the place `from` on.
    fn strike_multiples(&mut self, place: usize, from: usize) {
        let n = self.entries[place].n;
        for later in &mut self.entries[from..] {
            if later.n.is_multiple_of(n) {
                later.standing = Standing::Multiple;
            }
        }
    }

    fn drop_settled(&mut self) {
        self.open
            .retain(|&place| self.entries[place].standing == Standing::Open);
    }

    pub(crate) fn range(&self) -> Range {
        self.range
    }

    pub(crate) fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// The open entries, in increasing order.
    pub(crate) fn open(&self) -> impl DoubleEndedIterator<Item = &Entry> + ExactSizeIterator {
        self.open.iter().map(|&place| &self.entries[place])
    }

    /// Whether the entry is proved covering, and no proper divisor of it can be.
    pub(crate) fn is_primitive(&self, entry: &Entry) -> bool {
        if !matches!(entry.standing, Standing::Covering(_)) {
            return false;
        }
        // An odd table does not list every divisor, and the entry that stands for one need not divide.
        if self.range.odd {
            return entry.n <= self.settled_to();
        }
        let mut smaller = self.open().take_while(|other| other.n <= entry.n / 2);
        !smaller.any(|other| entry.n.is_multiple_of(other.n))
    }

    /// Up to this, the covering entries are exactly the primitive covering numbers.
    pub(crate) fn settled_to(&self) -> u128 {
        let before_open = self
            .open()
            .next()
            .map_or(self.range.limit, |entry| entry.n - 1);
        // An odd entry stands for larger numbers that are not listed. Only a refutation settles those.
        let first_odd_cover = self.covering().next().filter(|_| self.range.odd);
        first_odd_cover.map_or(before_open, |entry| entry.n.min(before_open))
    }

    /// The covering entries, none of which is a multiple of another.
    pub(crate) fn covering(&self) -> impl Iterator<Item = &Entry> {
        self.entries
            .iter()
            .filter(|entry| matches!(entry.standing, Standing::Covering(_)))
    }
}

/// Checks a whole table. `watch` hears the share of its proofs that is checked.
pub(crate) fn check(
    certificate: &CensusCertificate,
    control: &Control,
    watch: &dyn Fn(Done),
) -> Result<Table> {
    let mut table = Table::new(certificate.range);
    table.grow(
        certificate.range.limit,
        control,
        &|_| watch(Done::default()),
    )?;
    fact::check_all(&certificate.proofs, control, &mut |fact, done| {
        table.learn(&fact);
        watch(done);
        Ok(())
    })?;
    for (index, stem) in certificate.stems.0.iter().enumerate() {
        let place = |flaw: Flaw| flaw.placed(format!("in stem {}, for {}", index + 1, stem.b));
        table.learn_stem(stem::check(stem, control, watch).map_err(place)?, control)?;
    }
    let reject = |reason: String| Err(Flaw::Rejected(reason));
    if table.settled_to() < certificate.range.limit {
        let n = table
            .open()
            .next()
            .map_or(table.settled_to(), |entry| entry.n);
        return reject(format!("no proof in it settles the table from {n} on"));
    }
    let proved: Vec<u128> = table.covering().map(|entry| entry.n).collect();
    if let Some(n) = proved.iter().find(|n| !certificate.primitive.contains(n)) {
        return reject(format!(
            "its table leaves out {n}, which is a primitive covering number"
        ));
    }
    if let Some(n) = certificate.primitive.iter().find(|n| !proved.contains(n)) {
        return reject(format!(
            "its table lists {n}, which is not a primitive covering number in its range"
        ));
    }
    require(certificate.primitive == proved, "its table is out of order")?;
    Ok(table)
}
