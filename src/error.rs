//! The one error type: what was wrong with a request, and where.

use serde::Serialize;

/// Why a request was refused.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, thiserror::Error)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[error("{message}")]
#[non_exhaustive]
pub struct Error {
    /// The sort of fault.
    pub kind: ErrorKind,
    /// The cause, as one or two sentences for a person.
    pub message: String,
    /// The request field at fault, if one is.
    pub field: Option<String>,
    /// The place in that field's text, if there is one.
    pub place: Option<Place>,
    /// If the text holds several systems, a few words on each. The request's `pick` counts them from 1.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub choices: Vec<String>,
}

/// The sorts of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is malformed or meaningless.
    Input,
    /// The input can be read in two ways, and the request must say which.
    Ambiguous,
    /// The input is past a stated limit.
    Limit,
    /// A self-check failed. This is a fault in Coverlab, and no answer is given.
    Internal,
    /// The job was stopped before its input was read, so there is no answer, not even a partial one.
    Stopped,
}

/// A stretch of text. Lines and columns count characters from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Place {
    /// The line where the stretch starts.
    pub line: usize,
    /// The column where it starts.
    pub column: usize,
    /// Its length in characters; 0 points at the end of the text.
    pub length: usize,
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self {
            kind,
            message: message.into(),
            field: None,
            place: None,
            choices: Vec::new(),
        }
    }

    pub(crate) fn input(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Input, message)
    }

    pub(crate) fn ambiguous(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Ambiguous, message)
    }

    pub(crate) fn limit(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Limit, message)
    }

    pub(crate) fn internal(message: impl std::fmt::Display) -> Self {
        Self::new(
            ErrorKind::Internal,
            format!("A self-check failed: {message}. Please report this."),
        )
    }

    /// Ends a path that the page's starters leave out to stay small. The page then asks the whole core.
    pub(crate) fn beyond_starter() -> Self {
        Self::internal("this needs the whole core")
    }

    pub(crate) fn in_field(self, field: &str) -> Self {
        Self {
            field: Some(field.to_owned()),
            ..self
        }
    }

    /// Points the error at a range of bytes in `text`.
    pub(crate) fn at(self, text: &str, bytes: std::ops::Range<usize>) -> Self {
        let before = text.get(..bytes.start).unwrap_or(text);
        let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
        let place = Place {
            line: before.matches('\n').count() + 1,
            column: before[line_start..].chars().count() + 1,
            length: text.get(bytes).map_or(0, |stretch| stretch.chars().count()),
        };
        Self {
            place: Some(place),
            ..self
        }
    }
}
