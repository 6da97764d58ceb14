//! Reading and writing systems of congruences.
//!
//! ```text
//! system     = table | { title } { item | separator | comment | label | open system close }
//! table      = { title } header { row }           the header names a residue and a modulus column
//! item       = [ name equals ] residues modulus   0 mod 2     x ≡ 1, 3 (mod 8)     n \equiv 0 \pmod{2}     0(2)
//!            | name ("%" | mod) number equals residues                             n % 2 == 0
//!            | "Mod(" number "," number ")"
//!            | [ name equals ] progression        4k + 1     1 + 4ℤ     n = 2k
//!            | object                             {"residue": 0, "modulus": 2}, or a wrapper around a list
//!            | pair                               in either order
//! pair       = open number ["," | ";"] number close | number ":" number | a row of two numbers
//! residues   = list | open list close
//! list       = ["±"] number { ("," | "or" | "and") ["±"] number }
//! modulus    = mod number | open [mod] number close
//! mod        = "mod" | "modulo" | "\pmod" | "\bmod" | "\mod" | "\text{mod}"
//! equals     = "≡" | "=" | "==" | "\equiv" | "in"
//! separator  = "," | ";" | "." | "and" | "or" | line end | TeX layout
//! comment    = ("#" | "%" | "//") to the line's end | "/*" … "*/"
//! ```
//!
//! Letter case never matters. Text that holds no class is either refused or listed in [`Reading::skipped`].

use crate::error::Result;
use crate::system::Class;

mod aside;
mod congruence;
mod cursor;
mod decode;
mod found;
mod names;
mod object;
mod order;
mod progression;
mod sequence;
mod table;
#[cfg(test)]
mod tests;
mod write;

pub(crate) use decode::{MAX_BYTES, decode, normalise};
pub use found::Skipped;
pub use order::Order;
pub use write::Notation;
pub(crate) use write::write;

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
}

/// Reads text from [`decode`] or [`normalise`]. `order` settles pairs that do not say their own.
pub(crate) fn read(text: &str, order: Option<Order>) -> Result<Reading> {
    let mut found = found::Found::new(text);
    if !table::read(text, &mut found)? {
        sequence::read(cursor::Cursor::new(text), &mut found, 0)?;
    }
    found.finish(order)
}
