//! Certificates, from the command that writes them to `audit`.

use serde_json::json;

use crate::support::{run, run_with_input, try_ask};

fn certificate(request: serde_json::Value) -> Vec<u8> {
    try_ask(request).unwrap().1.pop().unwrap().bytes
}

#[test]
fn every_rule_gives_a_certificate_that_passes() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("proof").display().to_string();
    let numbers = [
        "1",
        "10",
        "20",
        "700",
        "12",
        "20!",
        "7700",
        "38500",
        "53900",
        "2*(10^100+267)",
        "7700*(10^100+267)",
    ];
    for (n, least) in
        numbers
            .map(|n| (n, "2"))
            .into_iter()
            .chain([("120", "3"), ("60", "3"), ("7700", "3")])
    {
        let answer = run(&[
            "check",
            n,
            "--min-modulus",
            least,
            "--certificate",
            &path,
            "--json",
        ])
        .json();
        let audit = run(&["audit", &path, "--json"]);
        assert_eq!(
            (audit.status, &audit.json()["valid"]),
            (0, &json!(true)),
            "{n}"
        );
        for field in ["n", "verdict", "min_modulus"] {
            assert_eq!(audit.json()[field], answer[field], "{n}");
        }
        assert_eq!(
            audit.json()["primitive"] == true,
            answer["primitive"] == true,
            "{n}"
        );
    }
}

#[test]
fn a_damaged_or_relabelled_certificate_is_rejected_with_the_reason() {
    let bytes = certificate(json!({ "command": "check", "n": "38500", "certificate": true }));
    let rejected = |bytes: &[u8], reason: &str| {
        let audit = run_with_input(&["audit", "-", "--json"], bytes);
        assert_eq!(
            (audit.status, &audit.json()["valid"], &audit.json()["n"]),
            (1, &json!(false), &json!(null))
        );
        assert!(
            audit.json()["reason"].as_str().unwrap().contains(reason),
            "{}",
            audit.stdout
        );
    };
    let resealed = |place: usize, patch: &[u8]| {
        let mut body = bytes[..bytes.len() - 4].to_vec();
        body[place..place + patch.len()].copy_from_slice(patch);
        [&body[..], &crc32fast::hash(&body).to_le_bytes()].concat()
    };
    let header = "coverlab certificate\n".len();
    rejected(b"", "not a Coverlab certificate");
    rejected(&bytes[..bytes.len() - 1], "cut short");
    rejected(&resealed(header, &[4]), "format version 4");
    rejected(&resealed(header + 1, &[9]), "subject");
    rejected(
        &resealed(header + 3, &53_900u16.to_le_bytes()),
        "not that of n",
    );
    rejected(&resealed(bytes.len() - 6, &[0xff, 0xff]), "ends early");

    let mut older = include_bytes!("../fixtures/certificate-3/grants.cert").to_vec();
    older.truncate(older.len() - 4);
    older[header] = 2;
    older.extend(crc32fast::hash(&older).to_le_bytes());
    rejected(&older, "version 2 does not have");
}

#[test]
fn released_certificates_still_pass() {
    let claims = [
        ("1/primitive", "53900 is a primitive covering number."),
        ("1/tree", "130900 is not a covering number."),
        ("1/c-prime", "700 is not a covering number."),
        ("1/unfactored", "is not a covering number."),
        (
            "1/least-modulus",
            "60 is not a covering number with moduli from 3 on.",
        ),
        ("1/coverage", "r(315) = 241."),
        ("2/profile", "218243025 is not a covering number."),
        ("2/moduli", "the moduli 4..59 cannot cover the integers."),
        ("2/moduli-cover", "the moduli 3..36 can cover the integers."),
        (
            "2/census",
            "all 61 primitive covering numbers up to 300,000.",
        ),
        (
            "2/odd",
            "no odd number up to 100,000,000,000 is a covering number.",
        ),
        (
            "2/density",
            "0.1032385 ≤ density of the covering numbers ≤ 0.1032494.",
        ),
        ("3/grants", "340340 is not a covering number."),
        ("3/stems", "has at least 9 different primes."),
    ];
    for (name, claim) in claims {
        let audit = run(&[
            "audit",
            &format!(
                "{}/tests/fixtures/certificate-{name}.cert",
                env!("CARGO_MANIFEST_DIR")
            ),
        ]);
        assert!(
            audit.status == 0 && audit.stdout.trim_end().ends_with(claim),
            "{name}: {}{}",
            audit.stdout,
            audit.stderr
        );
    }
}
