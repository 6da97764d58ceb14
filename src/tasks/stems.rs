//! Refutes the odd candidates that have no plain profile, by cases on their stems.

use super::census::Listener;
use super::unless_stopped;
use crate::control::Control;
use crate::error::Result;
use crate::format::stem::Stem;
use crate::proof;
use crate::proof::census::Table;
use crate::search::stem::{find, for_any_exponents, gather};
use crate::tuning::stem::{MOST_STRAIN, QUICK_STRAIN, REACH};

/// The hard stems take minutes. A census that cannot finish, and has no time limit, does without them.
pub(super) fn most_strain(limit: u128, is_untimed: bool) -> f64 {
    if limit > REACH && is_untimed {
        QUICK_STRAIN
    } else {
        MOST_STRAIN
    }
}

/// Settles the open candidates of an odd table, up to the first that has too much strain.
pub(super) fn settle(
    table: &mut Table,
    most_strain: f64,
    control: &Control,
    listener: &dyn Listener,
) -> Result<()> {
    if table.open().len() > 0 && table.stems().is_empty() {
        prove(for_any_exponents(), table, control, listener)?;
    }
    let numbers: Vec<_> = table.open().map(|entry| &entry.factors).collect();
    for stem in gather(&numbers, most_strain, control) {
        prove(stem, table, control, listener)?;
    }
    Ok(())
}

/// Looks for the steps of a stem, and teaches it to the table if the checker accepts them.
fn prove(stem: Stem, table: &mut Table, control: &Control, listener: &dyn Listener) -> Result<()> {
    let tick = || listener.progress(table);
    let Some(steps) = find(&stem, control, &tick) else {
        return Ok(());
    };
    let checked = proof::stem::check(&Stem { steps, ..stem }, control, &|_| tick());
    unless_stopped(checked.and_then(|stem| table.learn_stem(stem, control))).map(drop)
}
