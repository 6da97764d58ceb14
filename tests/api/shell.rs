//! What every command shares.

use crate::support::{command, run};

#[test]
fn a_usage_error_is_json_when_json_is_asked_for() {
    let refused = run(&["no-such-command", "--json"]);
    assert_eq!(refused.status, 2);
    assert_eq!(refused.json()["error"]["kind"], "input");
}

#[test]
fn completions_name_the_commands() {
    assert!(run(&["completions", "bash"]).stdout.contains("density"));
}

#[test]
fn a_closed_pipe_is_a_plain_error() {
    let mut child = command(&["export", "7700"]).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(4));
    assert_eq!(String::from_utf8(output.stderr).unwrap(), "error: Cannot write to standard output: broken pipe.\n");
}

#[test]
#[cfg(unix)]
fn a_write_that_fails_midway_keeps_the_old_file_and_the_answer() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("proof");
    std::fs::write(&path, "old").unwrap();
    // A cap on the size of files stands in for a full disk.
    let script = r#"trap '' XFSZ; ulimit -f 1; exec "$0" check 130900 --certificate "$1""#;
    let mut shell = std::process::Command::new("sh");
    let output = shell.args(["-c", script, env!("CARGO_BIN_EXE_coverlab")]).arg(&path).output().unwrap();
    assert_eq!(output.status.code(), Some(4));
    assert!(
        output.stdout.starts_with(b"130900 is not a covering number")
            && output.stderr.starts_with(b"error: Cannot write")
    );
    assert_eq!((std::fs::read(&path).unwrap(), folder.path().read_dir().unwrap().count()), (b"old".to_vec(), 1));
}
