//! Shards of `check` and `solve`, and their merge into one certificate.

use coverlab::{ArtifactKind, ErrorKind};
use serde_json::{Value, json};

use crate::support::{ask, run, run_with_input, try_ask};

/// Of `check 864500 --counted 2`.
const SHARDS: [&[u8]; 2] = [
    include_bytes!("../fixtures/covering-shard-1/shard-1-of-2.coverlab"),
    include_bytes!("../fixtures/covering-shard-1/shard-2-of-2.coverlab"),
];
const UNFINISHED: &[u8] =
    include_bytes!("../fixtures/covering-shard-1/unfinished-1-of-2.checkpoint");

fn check(n: &str, counted: u32) -> Value {
    json!({ "command": "check", "n": n, "counted": counted })
}

fn solve(moduli: &str, counted: u32) -> Value {
    json!({ "command": "solve", "moduli": moduli, "counted": counted })
}

/// The verdict of one shard, and its file.
fn shard(request: &Value, index: u32, count: u32) -> (Value, Vec<u8>) {
    let mut request = request.clone();
    request["shard"] = json!(format!("{index}/{count}"));
    let (answer, mut files) = try_ask(request.clone()).unwrap();
    assert!(answer["complete"] == true && answer["shard"] == request["shard"]);
    let file = files.pop().unwrap();
    assert_eq!(file.kind, ArtifactKind::Shard);
    (answer["verdict"].clone(), file.bytes)
}

fn merging(shards: &[impl AsRef<[u8]>]) -> Value {
    let shards: Vec<_> = shards.iter().map(AsRef::as_ref).collect();
    json!({ "command": "merge-proofs", "shards": shards, "certificate": true })
}

/// The certificate that some shards make. Its audit must say what their merge does.
fn merge(shards: &[impl AsRef<[u8]>], verdict: &str) -> Vec<u8> {
    let (answer, mut files) = try_ask(merging(shards)).unwrap();
    let certificate = files.pop().unwrap().bytes;
    let audit = ask(json!({ "command": "audit", "certificate": certificate }));
    assert!(
        audit["verdict"] == verdict && audit["reason"] == answer["reason"],
        "{answer}"
    );
    certificate
}

fn refusal(request: Value) -> String {
    let error = try_ask(request).unwrap_err();
    assert_ne!(error.kind, ErrorKind::Internal);
    error.message
}

#[test]
fn any_number_of_shards_make_the_same_certificate() {
    let mut barred = check("1260", 1);
    barred["min_modulus"] = json!(5);
    for request in [check("864500", 2), barred, solve("4..59", 1)] {
        let [one, three] = [1, 3].map(|count| {
            let shards = (1..=count).rev().map(|index| shard(&request, index, count));
            let (verdicts, files): (Vec<_>, Vec<_>) = shards.unzip();
            assert!(verdicts.iter().all(|verdict| verdict == "unknown"));
            merge(&files, "not-covering")
        });
        assert!(one == three, "{request}");
    }
}

#[test]
fn a_shard_that_settles_the_question_hands_on_its_proof() {
    let mut barred = check("120", 0);
    barred["min_modulus"] = json!(3);
    let cases = [
        // A count, the first look, and then covers that only the tree comes upon, after false solutions in the last.
        (json!({ "command": "check", "n": "105" }), "not-covering"),
        (json!({ "command": "check", "n": "7700" }), "not-covering"),
        (barred, "covering"),
        (solve("3..36", 4), "covering"),
    ];
    for (request, verdict) in cases {
        let (told, file) = shard(&request, 1, 1);
        assert_eq!(told, verdict, "{request}");
        merge(&[file], verdict);
    }
}

#[test]
fn shards_of_version_1_still_merge_and_resume() {
    merge(&SHARDS, "not-covering");
    let mut request = check("864500", 2);
    let (_, second) = shard(&request, 2, 2);
    request["checkpoint"] = json!(UNFINISHED);
    let (_, first) = shard(&request, 1, 2);
    merge(&[first, second], "not-covering");
}

#[test]
fn a_merge_names_the_shard_at_fault() {
    let [first, second] = SHARDS;
    let file = |request: Value, index, count| shard(&request, index, count).1;
    let foreign = file(solve("4..59", 1), 2, 2);
    let [placing, counting] = [0, 1].map(|counted| file(check("38500", counted), counted + 1, 2));
    let of_three = file(check("38500", 1), 2, 3);
    let density = include_bytes!("../fixtures/density-v1-2-of-2.shard");
    let cases: [(&[&[u8]], &str); 9] = [
        (&[], "There are no shards"),
        (&[second], "Shard 1/2 is missing"),
        (
            &[first, second, first],
            "Shard 1/2 is repeated, in files 1 and 3",
        ),
        (
            &[first, &foreign],
            "File 2 belongs to another run than file 1: `solve 4..59`, not `check 864500`",
        ),
        (
            &[&placing, &of_three],
            "File 2 is shard 2/3, but file 1 is shard 1/2",
        ),
        (&[second, UNFINISHED], "Shard 1/2 (file 2) is not finished"),
        (
            &[first, &second[..999]],
            "File 2: The covering shard is damaged",
        ),
        (&[first, density], "File 2: The file is a density shard"),
        (
            &[&placing, &counting],
            "Run these again with `--counted 0`: 2/2.",
        ),
    ];
    for (shards, cause) in cases {
        let message = refusal(merging(shards));
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn a_shard_refuses_what_is_not_its_own() {
    let cases = [
        (check("864500", 2), "2/2", "belongs to shard 1/2, not 2/2"),
        (check("773500", 2), "1/2", "belongs to another run"),
        (check("864500", 5), "1/2", "counts at most 4 primes"),
        (check("864500", 2), "3/2", "Write the shard as I/N"),
        (
            json!({ "command": "solve", "moduli": "4..59", "best": true }),
            "1/2",
            "cannot be split",
        ),
    ];
    for (mut request, shard, cause) in cases {
        (request["shard"], request["checkpoint"]) = (json!(shard), json!(UNFINISHED));
        let message = refusal(request);
        assert!(message.contains(cause), "{message}");
    }
    assert!(refusal(check("7700", 1)).contains("only to a shard"));
}

/// Each change gets a right checksum, so that it reaches the code behind.
#[test]
fn no_change_to_a_shard_makes_a_false_certificate() {
    let mut request = check("60", 2);
    request["min_modulus"] = json!(3);
    let (_, file) = shard(&request, 1, 1);
    request["shard"] = json!("1/1");
    let mut rejected = 0;
    for (place, change) in (0..file.len() - 4).flat_map(|place| [(place, 1), (place, 0x82)]) {
        let mut altered = file[..file.len() - 4].to_vec();
        altered[place] ^= change;
        altered.extend(crc32fast::hash(&altered).to_le_bytes());
        if let Ok((answer, files)) = try_ask(merging(&[&altered])) {
            assert_eq!(answer["valid"], !files.is_empty());
            assert_ne!(answer["verdict"], "covering");
            rejected += usize::from(files.is_empty());
        }
        request["checkpoint"] = json!(altered);
        match try_ask(request.clone()) {
            Ok((answer, _)) => assert_eq!(answer["verdict"], "unknown"),
            Err(error) => assert_eq!(error.kind, ErrorKind::Input),
        }
    }
    assert!(rejected > 20, "{rejected}");
}

#[test]
fn the_command_resumes_a_shard_and_merges_files_by_name() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name).to_str().unwrap().to_owned();
    let [first, second, saved, proof] = ["first", "second", "saved", "proof"].map(path);
    std::fs::write(&saved, UNFINISHED).unwrap();
    let shard =
        |more: &[&str]| run(&[&["check", "864500", "--counted", "2", "--shard"], more].concat());

    let stopped = shard(&["1/2", "-o", &first, "--checkpoint", &saved, "--time", "0"]);
    assert!(stopped.status == 3 && stopped.stdout.contains("Shard 1/2 is not finished"));
    assert_eq!(std::fs::read(&saved).unwrap(), UNFINISHED);
    assert_eq!(
        shard(&["1/2", "-o", &first, "--checkpoint", &saved]).status,
        0
    );
    assert!(
        shard(&["2/2", "-o", &second])
            .stdout
            .contains("Shard 2/2 is written")
    );

    let repeated = run(&["merge", &first, &second, &saved]);
    assert!(
        repeated.status == 2
            && repeated
                .stderr
                .contains(&format!("files {first} and {saved}"))
    );
    let merged = run(&["merge", &second, &first, "--certificate", &proof]);
    assert!(merged.status == 0 && merged.stdout.contains("864500 is not a covering number"));
    let piped = run_with_input(&["audit", "-"], &std::fs::read(&proof).unwrap());
    assert_eq!(piped.stdout, merged.stdout);
}
