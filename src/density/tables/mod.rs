//! The density of h(n) ≥ x by two-sided tail tables.
//!
//! For a random integer the exponents of the primes are independent, so ln h is a sum of independent terms. Let G_q(s)
//! be the chance that the primes from q on add at least s. The tables bound G_q from both sides on even grids in s,
//! where taking in a prime is a short filter over the whole table. The head table refines them where they are read most.
//! A tree over the small primes looks its leaves up.

mod band;
mod block;
mod build;
mod counts;
mod doubling;
mod filter;
mod head;
mod mix;
mod narrow;
mod plan;
mod round;
mod stage;
mod station;
mod sweep;
mod tail;
#[cfg(test)]
mod tests;
mod tree;
mod walk;

pub(crate) use band::narrow_band;
pub(crate) use narrow::{Goal, narrow, start};
pub(crate) use round::Round;
pub(crate) use tail::TailBound;
