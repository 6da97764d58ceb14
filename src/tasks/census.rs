//! The primitive covering numbers in a range. The checker keeps the table; this task finds the facts that settle it.
//!
//! The policy: rounds of growing budget over the open candidates, smallest first, so that a hard one holds up no other.
//! The table starts short and grows with each round, so that its beginning is whole soon.

use super::{certify, stems, system_from, unless_stopped};
use crate::arith::Factors;
use crate::control::Control;
use crate::effort::Effort;
use crate::engine::{Budget, Engine, Order, Policy, Record};
use crate::error::{Error, Result};
use crate::format::certificate::{
    Bound, CensusCertificate, Certificate, Claim, Range, Refutation, Stems, Witness,
};
use crate::instance::Instance;
use crate::proof::Checked;
use crate::proof::census::{Entry, Method, Standing, Table};
use crate::proof::dominance::dominates;
use crate::proof::fact::Fact;
use crate::theory::lift;
use crate::tuning::census::*;

/// Hears of a census as it grows.
pub(crate) trait Listener: Sync {
    fn wants_certificates(&self) -> bool {
        false
    }
    /// The certificate of one number.
    fn certificate(&self, _: &Checked<Certificate>) {}
    /// Called often.
    fn progress(&self, _: &Table) {}
}

impl Listener for () {}

#[derive(Clone, Copy)]
enum Round {
    /// Tries for a profile with each exponent rounded up to a power of 2. One such profile settles many candidates.
    WideProfiles,
    Profiles,
    Search(Effort),
}

/// Pays for an instance's first turn alone, which tries for a profile.
const FIRST_TURN: Budget = Budget {
    cover: Effort::ZERO,
    refute: Effort::nanos(1),
};

struct Census<'a> {
    table: Table,
    /// The places of the entries that this round has still to visit, the next one last.
    queue: Vec<usize>,
    round: Round,
    listener: &'a dyn Listener,
    control: &'a Control,
}

/// The covering numbers up to `limit` that a short census finds, none a multiple of another.
pub(crate) fn primitives_up_to(limit: u64, engine: &mut Engine) -> Result<Vec<Factors>> {
    let table = run(
        Range {
            limit: limit.into(),
            odd: false,
            least: 2,
        },
        SHORT_BUDGET,
        engine,
        &(),
    )?;
    Ok(table
        .covering()
        .map(|entry| entry.factors.clone())
        .collect())
}

/// Runs until every candidate is settled or has had `last_budget`, or the job stops.
pub(crate) fn run(
    range: Range,
    last_budget: Effort,
    engine: &mut Engine,
    listener: &dyn Listener,
) -> Result<Table> {
    let control = engine.control();
    let mut census = Census {
        table: Table::new(range),
        queue: Vec::new(),
        round: Round::Profiles,
        listener,
        control,
    };
    let mut reach = match range {
        Range { odd: true, .. } => FIRST_ODD_REACH,
        Range { least: 2, .. } => FIRST_REACH,
        _ => FIRST_BARRED_REACH,
    };
    let mut budget = FIRST_BUDGET;
    while !control.stopped() {
        let is_crowded = range.odd && census.table.open().len() >= FEW_ODD;
        let grows = census.table.range().limit < range.limit && !is_crowded;
        if grows {
            census.grow(reach.min(range.limit), engine)?;
            if range.odd && !cfg!(starter) {
                let is_endless = last_budget < Effort::UNLIMITED;
                let most_strain = stems::most_strain(range.limit, is_endless);
                stems::settle(&mut census.table, most_strain, control, listener)?;
            }
            reach = reach.saturating_mul(REACH_GROWTH);
        }
        if census.table.open().len() > 0 && budget < last_budget {
            census.visit(Round::Search(budget), engine)?;
            budget = budget.times(GROWTH);
        } else if !grows {
            break;
        }
    }
    Ok(census.table)
}

/// The certificate of a table, as far as that is whole. It holds the engine's facts that bear on it.
pub(crate) fn certificate(table: &Table, engine: &Engine) -> Result<CensusCertificate> {
    if engine.facts().has_dropped() {
        return Err(Error::limit(
            "The proofs of this table are too large to keep, so it has no certificate.",
        )
        .in_field("certificate"));
    }
    let range = Range {
        limit: table.settled_to(),
        ..table.range()
    };
    let within = |entry: &&Entry| entry.n <= range.limit;
    let by_fact = |entry: &&Entry| {
        !matches!(
            entry.standing,
            Standing::Multiple | Standing::Covering(Method::Corollary)
        )
    };
    // The largest come first, since a fact is most often about a large entry.
    let entries: Vec<&Entry> = table
        .entries()
        .iter()
        .rev()
        .filter(within)
        .filter(by_fact)
        .collect();
    let needed = engine
        .facts()
        .all()
        .filter(|fact| entries.iter().any(|entry| fact.settles(&entry.instance)));
    Ok(CensusCertificate {
        range,
        primitive: table
            .covering()
            .filter(within)
            .map(|entry| entry.n)
            .collect(),
        proofs: needed.map(|fact| (***fact).clone()).collect(),
        stems: Stems(table.stems().iter().map(|stem| (**stem).clone()).collect()),
    })
}

impl Census<'_> {
    /// Lists more candidates, and settles those that known facts or a profile can.
    fn grow(&mut self, limit: u128, engine: &mut Engine) -> Result<()> {
        let listed = self.table.entries().len();
        let listener = self.listener;
        if unless_stopped(
            self.table
                .grow(limit, self.control, &|table| listener.progress(table)),
        )?
        .is_none()
        {
            return Ok(());
        }
        for entry in &self.table.entries()[listed..] {
            if entry.standing == Standing::Covering(Method::Corollary) && !self.control.stopped() {
                self.certify_cover(entry, lift::by_corollary(&entry.factors, self.control)?)?;
            }
        }
        for fact in engine.facts().all().take_while(|_| !self.control.stopped()) {
            self.learn(fact)?;
        }
        if self.table.range().odd {
            if cfg!(starter) {
                return Err(Error::beyond_starter());
            }
            unless_stopped(self.table.refute_by_stems(0, self.control))?;
            self.visit(Round::WideProfiles, engine)?;
        }
        self.visit(Round::Profiles, engine)
    }

    fn visit(&mut self, round: Round, engine: &mut Engine) -> Result<()> {
        let is_open = |&place: &usize| self.table.entries()[place].standing == Standing::Open;
        self.queue = (0..self.table.entries().len()).filter(is_open).collect();
        match (round, self.table.range().odd) {
            // Nearly every odd candidate has a profile, and that of a large one settles many smaller ones.
            (Round::WideProfiles | Round::Profiles, true) => {}
            (Round::Search(_), true) => {
                self.queue.truncate(FEW_ODD);
                self.queue.reverse();
            }
            (_, false) => self.queue.reverse(),
        }
        self.round = round;
        engine.run(self, engine.control())
    }

    /// An entry's part of a round's budget, unless that is too little to start on.
    fn budget_for(&self, entry: &Entry, mut total: Effort) -> Option<Budget> {
        if entry.n > FULL_BUDGET_TO && !self.table.range().odd {
            total = total.scaled(FULL_BUDGET_TO as f64 / entry.n as f64);
        }
        if total >= FIRST_BUDGET && self.defers(entry) {
            total = total.scaled(1.0 / DEFERENCE);
        }
        (total >= FIRST_BUDGET).then(|| Budget::balanced(total))
    }

    /// Whether a smaller open candidate may settle this one.
    fn defers(&self, entry: &Entry) -> bool {
        let mut smaller = self.table.open().take_while(|other| other.n < entry.n);
        smaller.any(|other| {
            entry.n.is_multiple_of(other.n) || dominates(&other.instance, &entry.instance)
        })
    }

    fn learn(&mut self, fact: &Fact) -> Result<()> {
        for place in self.table.learn(fact) {
            let entry = &self.table.entries()[place];
            if let Some(cover) = fact.cover() {
                self.certify_cover(
                    entry,
                    system_from(
                        cover,
                        &entry.factors,
                        self.table.range().least,
                        self.control,
                    )?,
                )?;
            } else if let Some(bound) =
                Bound::of(fact).filter(|_| self.listener.wants_certificates())
            {
                let refutation = Refutation {
                    known: entry.factors.clone(),
                    trial: 1,
                    bound,
                };
                self.certify(
                    entry,
                    Claim::NotCovering(refutation),
                    std::slice::from_ref(fact),
                )?;
            }
        }
        self.listener.progress(&self.table);
        Ok(())
    }

    /// The table rests on the reduction. Each covering number also has its own system verified, which does not.
    fn certify_cover(&self, entry: &Entry, witness: Option<Witness>) -> Result<()> {
        let Some(witness) = witness else {
            return Ok(());
        };
        self.certify(
            entry,
            Claim::Covering {
                witness,
                primitive: Vec::new(),
            },
            &[],
        )
    }

    fn certify(&self, entry: &Entry, claim: Claim, known: &[Fact]) -> Result<()> {
        if let Some(certificate) = certify(
            entry.n.into(),
            self.table.range().least,
            claim,
            known,
            self.control,
        )? {
            self.listener.certificate(&certificate);
        }
        Ok(())
    }
}

impl Policy for Census<'_> {
    fn next(&mut self, _: &Engine) -> Option<Order> {
        loop {
            let entry = &self.table.entries()[self.queue.pop()?];
            if entry.standing != Standing::Open {
                continue;
            }
            let mut instance = entry.instance.clone();
            let budget = match self.round {
                Round::WideProfiles => {
                    let widen =
                        |&(prime, exponent): &(u64, u32)| (prime, exponent.next_power_of_two());
                    instance.b = instance.b.pairs().iter().map(widen).collect();
                    FIRST_TURN
                }
                Round::Profiles => FIRST_TURN,
                Round::Search(total) => match self.budget_for(entry, total) {
                    Some(budget) => budget,
                    None => continue,
                },
            };
            return Some(Order::new(instance, budget));
        }
    }

    fn ended(&mut self, _: &Instance, _: Record, fact: Option<&Fact>) -> Result<()> {
        fact.map_or(Ok(()), |fact| self.learn(fact))
    }

    fn watch(&self, _: &Instance, _: Record) {
        self.listener.progress(&self.table);
    }
}
