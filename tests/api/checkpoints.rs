//! The checkpoint that `check`, `primitives` and `density covering` share.

use std::sync::Mutex;

use coverlab::{ArtifactKind, ErrorKind, Event, Job};
use serde_json::{Value, json};

use crate::published::TABLE_2;
use crate::sieve::numbers;
use crate::support::{run, try_ask};

/// What a request did from a checkpoint.
struct Resumed {
    answer: Value,
    checkpoint: Vec<u8>,
    statistics: Vec<coverlab::Statistic>,
}

impl Resumed {
    fn new(mut request: Value, checkpoint: &[u8]) -> Self {
        request["checkpoint"] = json!(checkpoint);
        let last = Mutex::new(Vec::new());
        let job = Job::new().listen(|event| {
            if let Event::File(file) = event
                && file.kind == ArtifactKind::Checkpoint
            {
                *last.lock().unwrap() = file.bytes;
            }
        });
        let answer = coverlab::run(&serde_json::from_value(request).unwrap(), &job).unwrap();
        let checkpoint = last.lock().unwrap().clone();
        Self {
            answer: json!(answer),
            checkpoint,
            statistics: job.statistics(),
        }
    }

    /// How many instances a technique worked on.
    fn searched(&self, technique: &str) -> u64 {
        self.statistics
            .iter()
            .find(|row| row.technique == technique)
            .unwrap()
            .instances
    }

    fn is_without_search(&self) -> bool {
        self.statistics.iter().all(|row| row.instances == 0)
    }
}

fn check(n: &str) -> Value {
    json!({ "command": "check", "n": n })
}

fn census(limit: &str) -> Value {
    json!({ "command": "primitives", "up_to": limit })
}

fn density() -> Value {
    json!({ "command": "density", "set": "covering", "width": 1e-4 })
}

#[test]
fn work_done_by_one_command_serves_the_others() {
    let table = Resumed::new(census("2e5"), &[]);
    assert!(!table.is_without_search());
    for (n, verdict) in [
        ("38500", "not-covering"),
        ("53900", "covering"),
        ("9100", "not-covering"),
    ] {
        let checked = Resumed::new(check(n), &table.checkpoint);
        assert!(
            checked.is_without_search() && checked.answer["verdict"] == verdict,
            "{n}"
        );
    }
    let width = |run: &Resumed| {
        run.answer["width"]
            .as_str()
            .unwrap()
            .parse::<f64>()
            .unwrap()
    };
    let (unaided, aided) = (
        Resumed::new(density(), &[]),
        Resumed::new(density(), &table.checkpoint),
    );
    assert!(aided.is_without_search() && width(&aided) < width(&unaided) / 2.0);

    let again = Resumed::new(census("2e5"), &aided.checkpoint);
    assert!(again.is_without_search() && again.answer["primitive"] == table.answer["primitive"]);
}

#[test]
fn check_writes_checkpoints_only_when_asked() {
    assert!(try_ask(check("38500")).unwrap().1.is_empty());
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("work").display().to_string();
    let reason =
        || run(&["check", "38500", "--checkpoint", &path, "--json"]).json()["reason"].to_string();
    assert!(reason().contains("nodes ruled out"));
    assert!(reason().contains("a saved search"));
}

#[test]
fn a_census_checkpoint_of_version_1_gives_its_covers_and_has_its_refutations_proved_again() {
    let resumed = Resumed::new(
        census("7e5"),
        include_bytes!("../fixtures/census-1.checkpoint"),
    );
    assert_eq!(
        numbers(&resumed.answer["primitive"]),
        TABLE_2
            .into_iter()
            .filter(|&n| n <= 700_000)
            .collect::<Vec<_>>()
    );
    assert!(resumed.searched("tree") > 0);
    assert!(resumed.searched("local") < Resumed::new(census("7e5"), &[]).searched("local"));
}

#[test]
fn a_density_checkpoint_of_version_1_serves_check() {
    let resumed = Resumed::new(
        check("38500"),
        include_bytes!("../fixtures/covering-density-1.checkpoint"),
    );
    assert!(resumed.is_without_search() && resumed.answer["verdict"] == "not-covering");
}

#[test]
fn a_checkpoint_of_version_2_keeps_its_proofs_and_its_search() {
    let frozen = include_bytes!("../fixtures/covering-2.checkpoint");
    let table = Resumed::new(census("3e5"), frozen);
    assert!(table.is_without_search() && table.answer["complete"] == true);

    // Its search of 773500 had come this far, and a new one reports its first few nodes.
    let mut request = coverlab::CheckRequest::default();
    (request.n, request.checkpoint) = ("773500".to_owned(), Some(frozen.to_vec()));
    let (stop, least) = (
        std::sync::OnceLock::<coverlab::StopHandle>::new(),
        Mutex::new(u64::MAX),
    );
    let job = Job::new().listen(|event| {
        let Event::Progress(progress) = event else {
            return;
        };
        let nodes = progress
            .stage
            .strip_suffix(" nodes")
            .and_then(|stage| stage.rsplit(' ').next());
        if let Some(nodes @ 1..) = nodes.map(|nodes| nodes.replace(',', "").parse().unwrap()) {
            let mut least = least.lock().unwrap();
            *least = nodes.min(*least);
            stop.get().unwrap().stop();
        }
    });
    stop.set(job.stop_handle()).unwrap();
    request.run(&job).unwrap();
    assert!((729..u64::MAX).contains(&least.lock().unwrap()));
    let profile = job
        .statistics()
        .into_iter()
        .find(|row| row.technique == "profile")
        .unwrap();
    assert_eq!(
        profile.instances, 0,
        "the file says that there is no profile"
    );
}

#[test]
fn a_search_that_outgrows_its_memory_keeps_its_answer_and_its_checkpoint() {
    let (partial, checkpoint) = (Mutex::new(Value::Null), Mutex::new(Vec::new()));
    let job = Job::new().memory_limit(40_000).listen(|event| match event {
        Event::Progress(progress) => *partial.lock().unwrap() = json!(progress.partial),
        Event::File(file) => *checkpoint.lock().unwrap() = file.bytes,
        _ => {}
    });
    let request = json!({ "command": "check", "n": "864500", "checkpoint": [] });
    let request = serde_json::from_value(request).unwrap();
    let error = coverlab::run(&request, &job).unwrap_err();
    assert!(error.kind == ErrorKind::Limit && error.message.contains("outgrow the 1 MB"));
    assert_eq!(partial.lock().unwrap()["verdict"], "unknown");
    let saved = checkpoint.lock().unwrap().clone();
    let resumed = Resumed::new(check("864500"), &saved);
    assert_eq!(resumed.answer["verdict"], "not-covering");
    // A search that goes on is not counted again.
    assert_eq!(resumed.searched("profile"), 0);
}
