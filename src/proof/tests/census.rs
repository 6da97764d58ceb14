//! The candidates against a sieve, and tables against what is wrong with them.

#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use super::assert_rejected;
use crate::arith::Factors;
use crate::arith::primes::primes_up_to;
use crate::brute::instance_of;
use crate::control::Control;
use crate::effort::Effort;
use crate::format::certificate::{CensusCertificate, Range};
use crate::format::proof::{Cover, Proof};
use crate::proof::census::{
    self, MAX_BARRED_LIMIT, MAX_LIMIT, MAX_ODD_LIMIT, Method, Standing, Table,
};
use crate::proof::{Checked, Flaw, Result, fact};
use crate::search::tests::{find_cover, find_profile, find_tree};
use crate::theory::{shearer, strike, sun};

fn table(limits: &[u128], odd: bool) -> Table {
    let mut table = Table::new(Range {
        limit: 0,
        odd,
        least: 2,
    });
    for &limit in limits {
        table.grow(limit, &Control::unlimited(), &|_| {}).unwrap();
    }
    table
}

fn numbers(table: &Table) -> Vec<u128> {
    table.entries().iter().map(|entry| entry.n).collect()
}

/// By the solver's own copy of each theorem.
fn is_candidate(n: &Factors) -> bool {
    if let Some(divisor) = sun::corollary_divisor(n) {
        return divisor == *n;
    }
    let (ell, b) = sun::split(n);
    strike::strike(n).1.is_empty() && shearer::uncovered_share(ell.tau(), &b.into()).is_none()
}

fn settle(n: u128) -> Proof {
    let instance = instance_of(n as u64);
    find_profile(&instance)
        .or_else(|| find_cover(&instance, Effort::millis(50)))
        .or_else(|| find_tree(&instance))
        .unwrap()
}

fn learn(table: &mut Table, n: u128) -> Vec<u128> {
    let decided = table.learn(&fact::check(&settle(n), &Control::unlimited()).unwrap());
    decided
        .into_iter()
        .map(|place| table.entries()[place].n)
        .collect()
}

fn audit(certificate: &CensusCertificate) -> Result<Table> {
    census::check(certificate, &Control::unlimited(), &|_| {})
}

#[test]
fn the_candidates_are_those_that_a_sieve_finds() {
    let sieved: Vec<u128> = (1..=150_000)
        .filter(|&n| is_candidate(&Factors::of(n)))
        .map(u128::from)
        .collect();
    assert_eq!(numbers(&table(&[150_000], false)), sieved);
    assert_eq!(
        numbers(&table(&[11, 12, 7699, 7700, 150_000], false)),
        sieved
    );
    for &n in &sieved {
        assert_eq!(numbers(&table(&[n], false)).last(), Some(&n));
    }
}

#[test]
fn the_odd_candidates_are_those_on_consecutive_primes() {
    const LIMIT: u64 = 20_000_000_000;
    let (mut shapes, mut expected) = (vec![1], Vec::new());
    for &prime in &primes_up_to(40)[1..] {
        let powers = |&shape: &u64| {
            (1..)
                .map(move |exponent| shape * prime.pow(exponent))
                .take_while(|&n| n <= LIMIT)
        };
        shapes = shapes.iter().flat_map(powers).collect();
        expected.extend(
            shapes
                .iter()
                .filter(|&&n| is_candidate(&Factors::of(n)))
                .map(|&n| u128::from(n)),
        );
    }
    expected.sort_unstable();
    assert!(expected.len() > 100);
    assert_eq!(numbers(&table(&[LIMIT.into()], true)), expected);
}

#[test]
fn a_table_is_whole_up_to_its_first_open_entry() {
    let mut table = table(&[80_000], false);
    let standing = |table: &Table, n| {
        table
            .entries()
            .iter()
            .find(|entry| entry.n == n)
            .unwrap()
            .standing
    };
    let is_primitive = |table: &Table, n| {
        table.is_primitive(table.entries().iter().find(|entry| entry.n == n).unwrap())
    };
    assert_eq!(
        (table.settled_to(), standing(&table, 12)),
        (7699, Standing::Covering(Method::Corollary))
    );
    assert!(is_primitive(&table, 12) && !is_primitive(&table, 7700));

    assert_eq!(learn(&mut table, 53_900), [53_900]);
    assert_eq!(standing(&table, 53_900), Standing::Covering(Method::Search));
    assert!(!is_primitive(&table, 53_900), "its divisor 7700 is open");
    assert_eq!(learn(&mut table, 7700)[..2], [7700, 9100]);
    assert_eq!(
        standing(&table, 7700),
        Standing::NotCovering(Method::Profile)
    );
    assert_eq!(
        standing(&table, 9100),
        Standing::NotCovering(Method::Dominance)
    );
    assert!(is_primitive(&table, 53_900) && table.settled_to() > 9100);

    assert_eq!(learn(&mut table, 36_608)[0], 36_608);
    table.grow(500_000, &Control::unlimited(), &|_| {}).unwrap();
    assert_eq!(standing(&table, 36_608 * 11), Standing::Multiple);
    assert_eq!(standing(&table, 53_900 * 5), Standing::Multiple);
    assert!(table.open().all(|entry| entry.standing == Standing::Open));
}

#[test]
fn a_wrong_table_is_rejected_with_the_number() {
    let range = Range {
        limit: 60_000,
        odd: false,
        least: 2,
    };
    let mut whole = table(&[range.limit], false);
    let mut proofs = Vec::new();
    while let Some(n) = { whole.open().next().map(|entry| entry.n) } {
        proofs.push(settle(n));
        learn(&mut whole, n);
    }
    let primitive: Vec<u128> = whole.covering().map(|entry| entry.n).collect();
    let right = CensusCertificate {
        range,
        primitive,
        proofs,
        stems: Default::default(),
    };
    assert_eq!(audit(&right).unwrap().settled_to(), 60_000);

    let changed = |change: &dyn Fn(&mut CensusCertificate)| {
        let mut certificate = right.clone();
        change(&mut certificate);
        audit(&certificate)
    };
    let drop_proof = |certificate: &mut CensusCertificate| {
        certificate
            .proofs
            .retain(|proof| *proof.instance() != instance_of(36_608))
    };
    assert_rejected(changed(&drop_proof), "from 36608 on");
    assert_rejected(
        changed(&|certificate| certificate.range.limit = 72_930),
        "settles the table from",
    );
    assert_rejected(
        changed(&|certificate| certificate.primitive.retain(|&n| n != 80)),
        "leaves out 80",
    );
    assert_rejected(
        changed(&|certificate| certificate.primitive.push(7700)),
        "lists 7700",
    );
    assert_rejected(
        changed(&|certificate| certificate.primitive.swap(0, 1)),
        "out of order",
    );
    assert_rejected(
        changed(&|certificate| certificate.range.odd = true),
        "lists 12",
    );
    assert_rejected(
        changed(&|certificate| certificate.range.limit = MAX_LIMIT + 1),
        "past the limit",
    );
    let too_far = Range {
        limit: MAX_ODD_LIMIT + 1,
        odd: true,
        least: 2,
    };
    assert_rejected(
        changed(&|certificate| certificate.range = too_far),
        "past the limit",
    );
    let change_plan = |certificate: &mut CensusCertificate| {
        let Proof::Profile(plans) = &mut certificate.proofs[0] else {
            panic!("7700 has a profile")
        };
        plans.plans[2].threshold = 4;
    };
    assert_rejected(
        changed(&change_plan),
        "at the prime 11, in proof 1, for the instance (3, 5^2 · 7 · 11)",
    );
}

#[test]
fn listing_heeds_a_stop() {
    let mut table = table(&[], true);
    assert_eq!(
        table.grow(MAX_ODD_LIMIT, &Control::unlimited().within(0.0), &|_| {}),
        Err(Flaw::Stopped)
    );
    assert_eq!(table.settled_to(), 0);
}

/// No odd cover is known, so this one is feigned.
#[test]
fn an_odd_cover_is_primitive_only_if_all_before_it_is_refuted() {
    let mut table = table(&[20_000_000_000], true);
    // No entry divides this one.
    let least = table.entries()[0].n;
    let place = numbers(&table).iter().position(|n| n % least > 0).unwrap();
    let n = table.entries()[place].n;
    let feigned = Cover {
        instance: table.entries()[place].instance.clone(),
        classes: Vec::new(),
    };
    table.learn(&Checked(Proof::Cover(feigned)).into());
    assert_eq!(table.settled_to(), least - 1);
    assert!(!table.is_primitive(&table.entries()[place]));

    for earlier in &numbers(&table)[..place] {
        learn(&mut table, *earlier);
    }
    assert_eq!(table.settled_to(), n);
    let primitive = table.covering().filter(|entry| table.is_primitive(entry));
    assert!(primitive.map(|entry| entry.n).eq([n]));
}

#[test]
fn with_a_least_modulus_a_candidate_has_enough_divisors_from_it_on() {
    const LIMIT: u64 = 3000;
    for least in [3, 4] {
        let is_candidate = |&n: &u64| {
            let factors = Factors::of(n);
            let allowed = factors
                .divisors::<u64>()
                .into_iter()
                .filter(|&d| d >= least);
            let below_two = shearer::c_prime(&factors.clone().into()).to_integer() < 2u32.into();
            allowed.map(|d| n / d).sum::<u64>() >= n
                && strike::strike(&factors).1.is_empty()
                && !below_two
        };
        let sieved: Vec<u128> = (1..=LIMIT).filter(is_candidate).map(u128::from).collect();
        let mut table = Table::new(Range {
            limit: 0,
            odd: false,
            least,
        });
        table
            .grow(LIMIT.into(), &Control::unlimited(), &|_| {})
            .unwrap();
        assert_eq!(numbers(&table), sieved);
        assert_eq!(table.open().len(), sieved.len());
        assert!(table.open().all(|entry| entry.instance.least == least));
    }
}

#[test]
fn each_sort_of_range_has_its_own_limit() {
    let stopped = Control::unlimited().within(0.0);
    let grow =
        |odd, least, limit| Table::new(Range { limit, odd, least }).grow(limit, &stopped, &|_| {});
    assert_rejected(grow(false, 3, MAX_BARRED_LIMIT + 1), "past the limit");
    assert_eq!(grow(false, 3, MAX_BARRED_LIMIT), Err(Flaw::Stopped));
    for (odd, least) in [(true, 3), (false, 1), (false, 10_001)] {
        assert_rejected(grow(odd, least, 100), "out of range");
    }
}
