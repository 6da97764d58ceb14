//! `primitives`.

use serde_json::json;

use crate::published::TABLE_2;
use crate::sieve::{number, numbers};
use crate::support::{ask, run, try_ask};

#[test]
fn the_census_to_a_million_is_table_2_and_every_certificate_passes() {
    let (answer, files) =
        try_ask(json!({ "command": "primitives", "up_to": "1e6", "certificates": true })).unwrap();
    assert_eq!(
        (numbers(&answer["primitive"]), &answer["unknown"]),
        (TABLE_2.to_vec(), &json!([]))
    );
    let sum: f64 = TABLE_2.iter().map(|&n| 1.0 / n as f64).sum();
    let [lower, upper] = ["lower", "upper"].map(|side| {
        answer[format!("reciprocal_sum_{side}")]
            .as_str()
            .unwrap()
            .parse::<f64>()
            .unwrap()
    });
    assert!(lower < sum && sum < upper && upper - lower < 2e-12);
    assert!(
        answer["b_file"]
            .as_str()
            .unwrap()
            .ends_with("\n94 980200\n")
    );
    assert!(
        answer["csv"]
            .as_str()
            .unwrap()
            .contains("\n773500,2^2*5^3*7*13*17,not-covering,search\n")
    );

    for entry in answer["entries"].as_array().unwrap() {
        let name = format!("{}.cert", entry["n"].as_str().unwrap());
        let mut request = coverlab::AuditRequest::default();
        request
            .certificate
            .clone_from(&files.iter().find(|file| file.name == name).unwrap().bytes);
        let audit = json!(request.run(&coverlab::Job::new()).unwrap());
        assert_eq!(
            (&audit["n"], &audit["verdict"]),
            (&entry["n"], &entry["verdict"])
        );
        assert!(request.certificate.len() < 8_000_000);
    }
}

#[test]
fn the_limit_is_inclusive() {
    for (limit, count) in [("1", 0), ("11", 0), ("12", 1), ("53899", 34), ("53900", 35)] {
        assert_eq!(
            numbers(&ask(json!({ "command": "primitives", "up_to": limit }))["primitive"]),
            TABLE_2[..count]
        );
    }
    assert_eq!(run(&["primitives", "--up-to", "1e10"]).status, 2);
}

#[test]
fn a_stopped_census_says_only_what_it_proved_and_resumes() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("census").display().to_string();
    let stopped = run(&[
        "primitives",
        "--up-to",
        "1e7",
        "--time",
        "0.5",
        "--checkpoint",
        &path,
        "--json",
    ]);
    let (primitive, unknown) = (
        numbers(&stopped.json()["primitive"]),
        numbers(&stopped.json()["unknown"]),
    );
    assert_eq!(stopped.status, 3);
    assert!(
        primitive
            .iter()
            .all(|n| *n > 1_000_000 || TABLE_2.contains(n))
    );
    assert!(
        unknown.is_empty()
            || TABLE_2
                .iter()
                .all(|n| primitive.contains(n) || unknown.contains(n))
    );

    let resumed = run(&[
        "primitives",
        "--up-to",
        "2e5",
        "--checkpoint",
        &path,
        "--json",
    ]);
    assert_eq!(
        (resumed.status, numbers(&resumed.json()["primitive"])),
        (0, TABLE_2[..55].to_vec())
    );
    let bytes = std::fs::read(&path).unwrap();
    std::fs::write(&path, &bytes[..bytes.len() - 1]).unwrap();
    let refused = run(&["primitives", "--up-to", "2e5", "--checkpoint", &path]);
    assert!(
        refused.status == 2 && refused.stderr.contains("cut short"),
        "{}",
        refused.stderr
    );
}

#[test]
fn one_certificate_proves_a_table_as_far_as_it_is_whole() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("table").display().to_string();
    for options in [
        &["--up-to", "2e5"][..],
        &["--up-to", "1e8", "--time", "0.3"],
        &["--up-to", "1e8", "--time", "0"],
    ] {
        let answer =
            run(&[&["primitives", "--certificate", &path, "--json"], options].concat()).json();
        let audit = run(&["audit", &path, "--json"]).json();
        assert_eq!(
            (&audit["valid"], &audit["up_to"]),
            (&json!(true), &answer["settled_to"]),
            "{audit}"
        );
        let whole = TABLE_2
            .into_iter()
            .filter(|&n| n <= number(&answer["settled_to"]));
        assert_eq!(numbers(&audit["table"]), whole.collect::<Vec<_>>());
    }
}

#[test]
fn no_odd_number_to_1e15_is_covering() {
    let request =
        json!({ "command": "primitives", "up_to": "1e15", "odd": true, "certificate": true });
    let (answer, files) = try_ask(request).unwrap();
    assert_eq!(
        (
            &answer["complete"],
            &answer["primitive"],
            &answer["entries"]
        ),
        (&json!(true), &json!([]), &json!([]))
    );
    let audit = ask(json!({ "command": "audit", "certificate": files.last().unwrap().bytes }));
    assert!(
        audit["reason"]
            .as_str()
            .unwrap()
            .contains("valid: no odd number up to 1,000,000,000,000,000 "),
        "{audit}"
    );
    assert_eq!([&answer["least_primes"], &audit["least_primes"]], [9, 9]);
}

#[test]
fn an_odd_census_past_its_reach_shows_the_least_unknown() {
    let answer = ask(json!({ "command": "primitives", "up_to": "1e30", "odd": true }));
    let unknown = numbers(&answer["unknown"]);
    assert_eq!((unknown.len(), unknown[0]), (10, 15_636_197_211_760_125));
    assert_eq!(
        (number(&answer["settled_to"]), &answer["complete"]),
        (unknown[0] - 1, &json!(false))
    );
    let refused = run(&["primitives", "--odd", "--up-to", "10^30+1"]);
    assert!(
        refused.status == 2 && refused.stderr.contains("limit of 10^30"),
        "{}",
        refused.stderr
    );
}

#[test]
fn a_large_census_shows_the_start_of_its_table_first() {
    let mut request = coverlab::PrimitivesRequest::default();
    request.up_to = "1e9".to_owned();
    let stop = std::sync::OnceLock::<coverlab::StopHandle>::new();
    let job = coverlab::Job::new().listen(|event| {
        if let coverlab::Event::Progress(progress) = event
            && let Some(coverlab::Answer::Primitives(partial)) = progress.partial
            && partial.primitive.len() > 20
        {
            stop.get().unwrap().stop();
        }
    });
    stop.set(job.stop_handle()).unwrap();
    let answer = json!(request.run(&job).unwrap());
    assert_eq!(numbers(&answer["primitive"])[..20], TABLE_2[..20]);
    assert!(number(&answer["settled_to"]) >= 7699 && answer["complete"] == false);
}
