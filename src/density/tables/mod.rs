//! The density of h(n) ≥ x by two-sided tail tables.
//!
//! For a random integer the exponents of the primes are independent, so ln h is a sum of independent terms. Let G_q(s)
//! be the chance that the primes from q on add at least s. The tables bound G_q from both sides on even grids in s,
//! where taking in a prime is a short filter over the whole table. A tree over the small primes looks its leaves up.

mod block;
mod build;
mod filter;
mod plan;
mod station;
mod sweep;
mod tail;
#[cfg(test)]
mod tests;
mod walk;

pub(crate) use tail::TailBound;
