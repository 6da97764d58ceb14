//! Input past each limit of docs/limits.md, with little memory to spare.

#![cfg(target_os = "linux")]

use crate::support::run_capped;

/// Kilobytes of address space, most of which go to a thread's stack and its share of the heap.
const CAP: &str = "-v 300000";

/// The exit status and the first line of the error.
fn refusal(label: &str, arguments: &[&str], input: &str) -> String {
    let run = run_capped(CAP, arguments, input.as_bytes());
    assert!(
        run.status == 2 && run.stdout.is_empty(),
        "{label}: {}",
        run.stderr
    );
    format!("{label:.50}\n    {}", run.stderr.lines().next().unwrap())
}

#[test]
fn an_option_past_its_limit_is_refused() {
    let (nested, long) = (
        format!("check {}1", "(".repeat(4000)),
        format!("check {}1", "1+".repeat(6000)),
    );
    let lines = [
        "check 10^1000",
        "check 9^9^9^9",
        "check 1000000!",
        "check 1000000000#",
        "check 1e999999999999",
        &nested,
        &long,
        "check 12 --min-modulus 10001",
        "check 2*3^1000*2003^50*100003",
        "primitives --up-to 1000000001",
        "coverage 3^14*5",
        "almost-numbers --up-to 2000001",
        "conjecture --up-to 1000001",
        "hint 100001",
        "export 3^10*5^5*7^3",
        "score 2521",
        "families --up-to 1e101",
        "families --up-to 1e9 --list 100001",
        "bell 1000000001 2",
        "bell 2 1001",
        "picture --layout grid --system 0(5041)",
        "verify /dev/zero",
        "merge /dev/zero",
        "primitives --up-to 12 --checkpoint /dev/zero",
        "density abundant --width 1e-13",
        "density abundant --threshold 1e19",
        "density abundant --memory 1000001",
        "density abundant --zpow 81",
        "density abundant --primes 1000001",
        "density abundant --zpow 9 --precision 1001",
        "density abundant --y 100001",
        "density abundant --z 1e19",
        "density abundant --shard 1/4097",
        "partition --zpow 21",
        "partition --primes 101",
        "distribution --steps 10001",
    ];
    insta::assert_snapshot!(
        lines
            .map(|line| refusal(line, &line.split(' ').collect::<Vec<_>>(), ""))
            .join("\n")
    );
}

#[test]
fn a_system_past_its_limit_is_refused() {
    let systems = [
        ("verify", "0 mod 2\n".repeat(100_001)),
        ("verify", "0 mod 10^999\n".repeat(100_000)),
        ("verify", format!("0 mod {}", "9".repeat(9_000_000))),
        ("verify", "[".repeat(9_000_000)),
        ("verify", format!("{}1 mod 2", "1,".repeat(4_900_000))),
        ("verify", format!("2: [{}1]", "1,".repeat(4_900_000))),
        ("picture", "0 mod 2\n".repeat(10_001)),
    ];
    let refusals = systems
        .map(|(command, text)| refusal(&text[..20].replace('\n', " "), &[command, "-"], &text));
    insta::assert_snapshot!(refusals.join("\n"));
}

#[test]
fn a_vast_file_of_another_kind_is_not_read() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(2_000_000_001).unwrap();
    let path = file.path().to_str().unwrap();
    let audit = run_capped(CAP, &["audit", path], b"");
    assert!(audit.status == 1 && audit.stdout.contains("not a Coverlab certificate"));
    let arguments = ["density", "covering", "--checkpoint", path];
    assert!(refusal(path, &arguments, "").contains("not a Coverlab covering checkpoint"));
    assert!(refusal(path, &["merge", path], "").contains("is past the limit of"));
}

#[test]
fn tables_that_outgrow_the_machine_keep_their_best_bounds() {
    let run = run_capped(
        CAP,
        &[
            "density", "abundant", "--width", "1e-11", "--memory", "2000", "--json",
        ],
        b"",
    );
    let bound = |side: &str| {
        run.json()["answer"][side]
            .as_str()
            .unwrap()
            .parse::<f64>()
            .unwrap()
    };
    assert_eq!(
        (run.status, &run.json()["error"]["field"]),
        (2, &"memory".into())
    );
    assert!(0.2476 < bound("lower") && bound("lower") < 0.247619620 && bound("upper") < 0.2477);
}

#[test]
fn tables_take_only_what_the_machine_can_spare() {
    let arguments = ["density", "abundant", "--width", "1e-6"];
    let run = run_capped(CAP, &arguments, b"");
    // Three quarters of the cap, less the thread's stack.
    assert!(run.stdout.contains("180 MB"), "{}", run.stdout);
}
