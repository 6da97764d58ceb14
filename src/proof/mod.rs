//! The checker. `docs/certificates.md` and `docs/profiles.md` prove each of its rules.
//!
//! It uses integers only and never searches. It imports neither `theory` nor `search`: each theorem that it needs is
//! written here a second time, so that one slip cannot both make a proof and pass it.
//!
//! What it accepts comes back in a type that no other module can make or change: [`Checked`], [`census::Table`] or
//! [`coverage::Missed`]. Every answer is read from one of those.

mod boxes;
pub(crate) mod cases;
pub(crate) mod census;
pub(crate) mod claim;
pub(crate) mod coverage;
pub(crate) mod dominance;
pub(crate) mod fact;
pub(crate) mod fibre;
pub(crate) mod leaf;
mod lemmas;
pub(crate) mod moduli;
pub(crate) mod profile;
mod relay;
pub(crate) mod replay;
pub(crate) mod rules;
pub(crate) mod stem;
pub(crate) mod tree;
pub(crate) mod witness;

#[cfg(test)]
mod tests;

use crate::control::Control;

/// A value that has passed the checker.
#[derive(Clone, Debug)]
pub(crate) struct Checked<T>(T);

impl<T> std::ops::Deref for Checked<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

/// Why a proof was not accepted.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Flaw {
    #[error("{0}")]
    Rejected(String),
    #[error("the audit was stopped before its end")]
    Stopped,
}

impl Flaw {
    /// Names the place of the flaw, such as "at the prime 7". An outer place goes after an inner one.
    fn placed(self, place: impl std::fmt::Display) -> Self {
        match self {
            Self::Rejected(reason) => Self::Rejected(format!("{reason}, {place}")),
            Self::Stopped => Self::Stopped,
        }
    }
}

pub(crate) type Result<T = ()> = std::result::Result<T, Flaw>;

/// Rejects the proof for `reason` unless `condition` holds.
pub(crate) fn require(condition: bool, reason: &str) -> Result {
    if condition {
        Ok(())
    } else {
        Err(Flaw::Rejected(reason.to_owned()))
    }
}

/// Heeds a stop after each `interval` of steps. So a short proof is checked to its end even when time is up.
fn poll(step: usize, interval: usize, control: &Control) -> Result {
    if step % interval == interval - 1 && control.stopped() {
        Err(Flaw::Stopped)
    } else {
        Ok(())
    }
}
