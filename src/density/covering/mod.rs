//! The density of the covering numbers. docs/covering-density.md proves each step.
//!
//! The bounds come from a walk over prefixes, which rests on load profiles and on checked facts. The searches only
//! supply facts, so nothing that they do or estimate can make a bound wrong.

mod facts;
mod graft;
mod hunt;
mod narrow;
mod profile;
mod proved;
mod refute;
mod roots;
mod seek;
mod shift;
#[cfg(test)]
mod tests;
mod walk;

pub(crate) use narrow::Narrowing;
pub(crate) use proved::{Proved, audit};
pub(crate) use roots::least_number;
