//! Why a command gave no answer, and how that is told.

use std::io::Write;
use std::process::ExitCode;

use coverlab::{Error, ErrorKind, Place};

/// Characters of a faulty line shown on each side of the fault.
const CONTEXT: usize = 30;

/// Why a command gave no answer.
pub enum Failure {
    /// The library refused the request. The text is that of the field at fault, where it is known.
    Refused(Error, Option<String>),
    /// The command line, or a file that it names, is at fault.
    Input(String),
    /// The machine is at fault: a full disk, a closed pipe.
    System(String),
}

impl Failure {
    pub fn usage(error: &clap::Error) -> Self {
        let text = error.to_string();
        let cause = text.split("\n\n").next().unwrap_or_default().trim_start_matches("error: ");
        Self::Input(cause.split_whitespace().collect::<Vec<_>>().join(" "))
    }

    /// Gives the text of `field`, so that an error in it is shown under the line at fault.
    pub fn quoting(self, field: &str, text: &str) -> Self {
        match self {
            Self::Refused(error, None) if error.field.as_deref() == Some(field) => {
                Self::Refused(error, Some(text.to_owned()))
            }
            other => other,
        }
    }

    /// Tells standard error, and with `json` standard output too.
    pub fn report(&self, json: bool) -> ExitCode {
        let plain = |kind: &str, message: &str| serde_json::json!({ "kind": kind, "message": message });
        let (text, object, status) = match self {
            Self::Refused(error, source) => {
                let status = if error.kind == ErrorKind::Internal { 4 } else { 2 };
                (explain(error, source.as_deref()), serde_json::json!(error), status)
            }
            Self::Input(message) => (message.clone(), plain("input", message), 2),
            Self::System(message) => (message.clone(), plain("system", message), 4),
        };
        // If these streams are closed too, the exit status is all that is left to say.
        let _ = writeln!(std::io::stderr(), "error: {text}");
        if json {
            let _ = writeln!(std::io::stdout(), "{}", serde_json::json!({ "error": object }));
        }
        ExitCode::from(status)
    }
}

fn explain(error: &Error, source: Option<&str>) -> String {
    let field = error.field.as_ref().map(|field| field.replace('_', "-"));
    let place = error.place.map(|place| match source {
        Some(text) if !text.contains('\n') => format!("character {}", place.column),
        _ => format!("line {}, column {}", place.line, place.column),
    });
    let location: Vec<_> = field.into_iter().chain(place).collect();
    let prefix = if location.is_empty() { String::new() } else { format!("{}: ", location.join(", ")) };
    let quote = error.place.zip(source).map(|(place, text)| underline(text, place)).unwrap_or_default();
    format!("{prefix}{error}{quote}")
}

fn underline(text: &str, place: Place) -> String {
    let line = text.lines().nth(place.line - 1).unwrap_or_default();
    let skipped = (place.column - 1).saturating_sub(CONTEXT);
    let marks = place.length.clamp(1, CONTEXT);
    let shown = line.chars().skip(skipped).take(2 * CONTEXT + marks).map(|c| if c.is_control() { ' ' } else { c });
    let indent = " ".repeat(place.column - 1 - skipped);
    format!("\n  {}\n  {indent}{}", shown.collect::<String>(), "^".repeat(marks))
}
