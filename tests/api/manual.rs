//! The commands in the README and the manual, and the links between their pages.

#![cfg(unix)]

use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use crate::support::run_with_input;

fn pages() -> Vec<(PathBuf, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let paths = root
        .join("docs")
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .chain([root.join("README.md")]);
    let pages = paths.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    pages
        .map(|path| (path.clone(), std::fs::read_to_string(path).unwrap()))
        .collect()
}

fn blocks<'a>(page: &'a str, language: &'a str) -> impl Iterator<Item = &'a str> {
    page.split("```")
        .skip(1)
        .step_by(2)
        .filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

/// Runs a line in a shell where `coverlab` is the program, with `options` before its other arguments.
fn shell(folder: &Path, options: &str, line: &str) -> Output {
    let script = format!("coverlab() {{ \"$PROGRAM\" {options} \"$@\"; }}; {line}");
    let mut shell = Command::new("sh");
    shell
        .args(["-c", &script])
        .env("PROGRAM", env!("CARGO_BIN_EXE_coverlab"))
        .current_dir(folder)
        .output()
        .unwrap()
}

#[test]
fn each_transcript_is_what_the_command_prints() {
    let (folder, mut count) = (tempfile::tempdir().unwrap(), 0);
    for (path, page) in pages() {
        for (line, shown) in blocks(&page, "console")
            .flat_map(|block| block.split("$ ").filter_map(|part| part.split_once('\n')))
        {
            let printed = String::from_utf8(shell(folder.path(), "", line).stdout).unwrap();
            assert_eq!(printed.trim_end(), shown.trim_end(), "{line} in {path:?}");
            count += 1;
        }
    }
    assert!(count >= 4);
}

/// Long runs are cut short. Blocks that start with another program are tested where that program is.
#[test]
fn each_example_is_accepted() {
    let mut count = 0;
    for (path, page) in pages() {
        let folder = tempfile::tempdir().unwrap();
        for line in blocks(&page, "sh")
            .filter(|block| block.starts_with("coverlab "))
            .flat_map(str::lines)
        {
            let words: Vec<&str> = line.split(' ').collect();
            let untimed = (0..words.len())
                .filter(|&place| !words[place.saturating_sub(1)..=place].contains(&"--time"));
            let line = untimed
                .map(|place| words[place])
                .collect::<Vec<_>>()
                .join(" ");
            // The next line may audit what a check has written. The long runs name their files `.certificate`.
            let whole = line.ends_with(".cert");
            let output = shell(folder.path(), if whole { "" } else { "--time 0" }, &line);
            assert!(
                matches!(output.status.code(), Some(0 | 3)),
                "{line} in {path:?}: {output:?}"
            );
            count += 1;
        }
    }
    assert!(count >= 10);
}

#[test]
fn the_certificate_that_is_decoded_byte_by_byte_is_valid() {
    let page = include_str!("../../docs/certificates.md");
    let section = page.split("\n## ").nth(1).unwrap();
    let bytes: Vec<u8> = section
        .lines()
        .filter_map(|row| row.strip_prefix("| `")?.split('`').next())
        .flat_map(|cell| cell.split(' '))
        .map(|byte| u8::from_str_radix(byte, 16).unwrap())
        .collect();
    assert!(section.contains(&format!("These {} bytes", bytes.len())));
    let audit = run_with_input(&["audit", "-", "--json"], &bytes).json();
    assert_eq!(audit["valid"], true);
    assert_eq!(audit["n"], "60");
    assert_eq!(audit["verdict"], "not-covering");
}

/// A small run, in which each task is out of time at its first turn. `scontrol` stands in for Slurm, and gives another.
#[test]
fn the_slurm_recipe_outlasts_its_time_limit() {
    let page = include_str!("../../docs/density-runs.md");
    let recipe = blocks(page, "bash")
        .next()
        .unwrap()
        .replace("--zpow 70 --primes 100000", "--zpow 20 --primes 100")
        .replace("/64", "/2")
        .replace("--time 14100", "--time $limit");
    let script = format!(
        r#"task() ( {recipe} )
        scontrol() {{ echo "$@" >>queue; limit=100000; task; }}
        SLURM_ARRAY_JOB_ID=7 SLURM_CPUS_PER_TASK=1 limit=0
        for SLURM_ARRAY_TASK_ID in 1 2; do task || exit; done
        coverlab merge shard-*-of-2.coverlab"#
    );
    let folder = tempfile::tempdir().unwrap();
    let output = shell(folder.path(), "", &script);
    assert!(output.status.success(), "{output:?}");
    let queue = std::fs::read_to_string(folder.path().join("queue")).unwrap();
    assert_eq!(queue, "requeue 7_1\nrequeue 7_2\n");
}

#[test]
fn each_link_leads_to_a_file() {
    for (path, page) in pages() {
        let prose = page.split('`').step_by(2).collect::<String>();
        for target in prose
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split([')', '#']).next())
        {
            assert!(
                target.contains("://") || path.with_file_name(target).exists(),
                "{target} in {path:?}"
            );
        }
    }
}
