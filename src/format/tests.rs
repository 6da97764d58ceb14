//! The stored types, held against the files that each release wrote.

use serde::Serialize;
use serde::de::DeserializeOwned;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use super::certificate::{
    CensusCertificate, Certificate, Claim, DensityCertificate, ModuliCertificate, Natural, Witness,
};
use super::checkpoint::{Checkpoint, MAX_SEARCHES, SavedSearch, SavedSolver};
use super::{MAX_LIST, file, v1};
use crate::arith::Factors;
use crate::control::Control;
use crate::effort::Effort;
use crate::envelope::Sealed;
use crate::instance::{Class, Instance};

macro_rules! fixture {
    ($name:literal) => {
        include_bytes!(concat!("../../tests/fixtures/", $name))
    };
}

/// What lies between the first line with `skipped` more bytes, and the checksum.
fn body(file: &[u8], skipped: usize) -> &[u8] {
    let line = file.iter().position(|&byte| byte == b'\n').unwrap();
    &file[line + 1 + skipped..file.len() - 4]
}

/// Reads values to the end of `bytes`, and checks that they are written back the same.
fn round_trip<T: Serialize + DeserializeOwned>(bytes: &[u8]) -> Vec<T> {
    let (mut rest, mut values, mut written) = (bytes, Vec::new(), Vec::new());
    while !rest.is_empty() {
        let value: T;
        (value, rest) = postcard::take_from_bytes(rest).unwrap();
        written = postcard::to_extend(&value, written).unwrap();
        values.push(value);
    }
    assert!(written == bytes);
    values
}

#[test]
fn certificates_of_version_1_keep_their_layout() {
    let files: [&[u8]; 6] = [
        fixture!("certificate-1/c-prime.cert"),
        fixture!("certificate-1/coverage.cert"),
        fixture!("certificate-1/least-modulus.cert"),
        fixture!("certificate-1/primitive.cert"),
        fixture!("certificate-1/tree.cert"),
        fixture!("certificate-1/unfactored.cert"),
    ];
    for file in files {
        assert_eq!(round_trip::<Certificate>(body(file, 2)).len(), 1);
    }
}

#[test]
fn checkpoints_of_version_1_keep_their_layout() {
    let census = body(fixture!("census-1.checkpoint"), 0);
    let census = round_trip::<(String, v1::CensusCheckpoint)>(census);
    assert!(census[0].1.findings.len() > 10);
    let density = body(fixture!("covering-density-1.checkpoint"), 0);
    let density = round_trip::<(String, v1::DensityCheckpoint)>(density);
    assert!(round_trip::<v1::Proof>(&density[0].1.proofs).len() > 10);
}

fn read(bytes: &[u8]) -> Result<file::Contents, String> {
    file::read(&bytes.to_vec().into(), &Control::unlimited()).unwrap()
}

fn number(claim: Claim) -> Vec<u8> {
    Certificate {
        n: Natural(2u32.into()),
        least: 2,
        claim,
    }
    .seal()
    .to_vec()
}

fn covering(classes: usize) -> Claim {
    let class = Class {
        residue: Natural(0u32.into()),
        modulus: Natural(2u32.into()),
    };
    let witness = Witness {
        divisor: Factors::of(2),
        classes: vec![class; classes],
    };
    Claim::Covering {
        witness,
        primitive: Vec::new(),
    }
}

#[test]
fn files_of_version_2_keep_their_layout() {
    assert_eq!(
        round_trip::<Certificate>(body(fixture!("certificate-2/profile.cert"), 2)).len(),
        1
    );
    let census = round_trip::<CensusCertificate>(body(fixture!("certificate-2/census.cert"), 2));
    assert!(census[0].proofs.len() > 10);
    let density = round_trip::<DensityCertificate>(body(fixture!("certificate-2/density.cert"), 2));
    assert!(density[0].proofs.len() > 10);
    let checkpoint = round_trip::<(String, Checkpoint)>(body(fixture!("covering-2.checkpoint"), 0));
    assert!(checkpoint[0].1.proofs.len() > 10 && !checkpoint[0].1.solvers.is_empty());
}

#[test]
fn a_certificate_notices_any_damage() {
    let bytes = fixture!("certificate-1/tree.cert");
    assert!(read(bytes).is_ok());
    for place in 0..bytes.len() {
        let mut altered = bytes.to_vec();
        altered[place] ^= 4;
        assert!(read(&altered).is_err() && read(&bytes[..place]).is_err());
    }
    let longer = Sealed::new(bytes[..bytes.len() - 4].to_vec(), &7u8).to_vec();
    assert!(read(&longer).is_err_and(|why| why.contains("bytes after")));
}

#[test]
fn a_list_past_its_limit_is_refused() {
    assert!(read(&number(covering(MAX_LIST))).is_ok());
    assert!(read(&number(covering(MAX_LIST + 1))).is_err_and(|why| why.contains("past its limit")));
}

#[test]
fn a_checkpoint_with_a_list_past_its_limit_is_refused() {
    let with_findings = |count| {
        let refuted = |_| v1::Finding::Refuted {
            copies: 1,
            b: Factors::default(),
        };
        let findings: Vec<_> = (0..count).map(refuted).collect();
        Checkpoint::from_bytes(&v1::CENSUS.seal("primitives", &(0u64, findings)))
    };
    assert!(with_findings(MAX_LIST).is_ok() && with_findings(MAX_LIST + 1).is_err());

    let with_searches = |count| {
        let search = SavedSearch {
            technique: String::new(),
            spent: Effort::ZERO,
            state: None,
        };
        let solver = SavedSolver {
            instance: Instance::plain(1, Factors::default()),
            believed_refuted: false,
            unchecked: None,
            searches: vec![search; count],
        };
        let checkpoint = Checkpoint {
            solvers: vec![solver],
            ..Checkpoint::default()
        };
        Checkpoint::from_bytes(&checkpoint.seal().to_vec())
    };
    assert!(with_searches(MAX_SEARCHES).is_ok() && with_searches(MAX_SEARCHES + 1).is_err());
}

#[test]
fn stored_moduli_must_increase() {
    for (second, is_read) in [(4, true), (3, false), (2, false)] {
        let list = [2, 3, 1, second, 1];
        let certificate = [&list[..], &[1, 0]].concat();
        let certificate = postcard::from_bytes::<ModuliCertificate>(&certificate);
        assert_eq!(certificate.is_ok(), is_read);
        let instance = [&[0, 1, 0, 0, 2], &list[..]].concat();
        assert_eq!(postcard::from_bytes::<Instance>(&instance).is_ok(), is_read);
    }
}
