//! What every command shares.

use crate::support::run;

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
