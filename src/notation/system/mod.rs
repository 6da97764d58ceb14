//! Reading and writing systems of congruences.
//!
//! ```text
//! text       = table | { item | between }
//! table      = { title } header { row }           the header names a residue and a modulus column
//! item       = congruence | condition | tuple | lists | object
//! congruence = [ name equals ] residues modulus   0 mod 2     x ≡ 1, 3 (mod 8)     n \equiv 0 \pmod{2}     0(2)
//!            | "Mod(" number "," number ")"
//!            | [ name equals ] progression        4k + 1     1 + 4ℤ     n = 2k
//! condition  = remainder equals residues          n % 2 == 0     Mod[n, 2] == 0
//!            | number divides name                3 ∣ n
//!            | name "is" property                 n is odd     n is a multiple of 3
//! tuple      = open number { number } close | a row of numbers | number ":" (number | open list close)
//! lists      = name numbers name numbers …        residues = [0, 1]  moduli = [2, 2]     or a table on its side
//! object     = "{" key ":" value … "}"            {"residue": 0, "modulus": 2}, or a wrapper around systems
//! residues   = list | open list close
//! list       = ["±"] number { ("," | "or" | "and") ["±"] number }
//! modulus    = mod number | open [mod] number close
//! mod        = "mod" | "modulo" | "\pmod" | "\bmod" | "\mod" | "\text{mod}"
//! equals     = "≡" | "=" | "==" | "\equiv" | "in" | "is congruent to"
//! between    = separator | bracket | comment | list mark | markup | words | a number beside each item
//! ```
//!
//! Letter case never matters. Reading takes three steps, and each may refuse.
//!
//! 1. `table` or `sequence` finds items in the `forms`. `prose` judges the words between them, and sets them aside
//!    only if they can neither be a class nor change one. The `ledger` checks that each digit was used or set aside.
//! 2. `systems` deals the items into systems, by their variables and by what stands between them. If there are
//!    several, the request must pick one.
//! 3. `classes` settles which number of a pair or a triple is the modulus, and reduces the residues.

use super::characters::fold;
use crate::error::{Error, ErrorKind, Result};
use crate::system::{Class, Pace};

mod classes;
mod cursor;
mod decode;
mod doubts;
mod forms;
mod found;
mod item;
mod ledger;
mod names;
mod order;
mod plain;
mod prose;
mod sequence;
mod systems;
mod table;
#[cfg(test)]
mod tests;
mod write;

pub(crate) use decode::{MAX_BYTES, decode, normalise};
pub use ledger::Skipped;
pub use order::Order;
pub use write::Notation;
pub(crate) use write::write;

/// What a request says about how to read its text.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Choices {
    /// The order of pairs that do not say their own.
    pub order: Option<Order>,
    /// Which of several systems, counting from 1.
    pub pick: Option<usize>,
}

/// A system, and how it was read.
#[derive(Clone, Debug)]
pub(crate) struct Reading {
    /// In the order of the text.
    pub classes: Vec<Class>,
    /// Sentences that name the notations met and each choice made.
    pub notes: Vec<String>,
    /// The order taken, if the text has pairs that do not say their own.
    pub order: Option<Order>,
    /// The first pieces of text that hold no class.
    pub skipped: Vec<Skipped>,
    /// What could be picked, if the text holds several systems.
    pub choices: Vec<String>,
}

/// Reads text from [`decode`] or [`normalise`].
pub(crate) fn read(text: &str, choices: Choices, pace: &Pace) -> Result<Reading> {
    if let Some(reading) = read_plain(text, choices) {
        return Ok(reading);
    }
    let reading = read_folded(&fold(text), choices, pace);
    // After a stop every form fails to fit, so neither a reading nor a refusal can be trusted.
    if pace.stopped() {
        return Err(stopped());
    }
    reading
}

/// As [`read`], for a text just as Coverlab writes it. `None` for any other.
pub(crate) fn read_plain(text: &str, choices: Choices) -> Option<Reading> {
    let nothing_chosen = choices.order.is_none() && choices.pick.is_none();
    nothing_chosen.then(|| plain::read(text))?
}

fn read_folded(text: &str, choices: Choices, pace: &Pace) -> Result<Reading> {
    let cursor = cursor::Cursor::new(text, pace);
    let mut found = found::Found::new(text, pace);
    if !table::read(cursor, &mut found)? {
        sequence::read(cursor, &mut found, 0)?;
    }
    doubts::settle(&found)?;
    found.ledger.check()?;
    let system = systems::pick(&found.items, choices.pick, cursor)?;
    let mut reading = classes::of(&system.items, choices.order, found.ledger, pace)?;
    reading.notes.extend(system.notes);
    reading.choices = system.choices;
    Ok(reading)
}

fn stopped() -> Error {
    Error::new(
        ErrorKind::Stopped,
        "Stopped before the whole system was read.",
    )
}
