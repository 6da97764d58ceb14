//! The search for proofs by cases on a stem (`docs/stems.md`). Nothing here is trusted.
//!
//! One such proof serves many odd numbers at once, so it is not a technique of the engine: the odd census calls it.

mod cases;
mod gather;
mod leaf;
mod measure;
mod price;

pub(crate) use cases::find;
pub(crate) use gather::{for_any_exponents, gather};
#[cfg(test)]
pub(crate) use price::Plain;
