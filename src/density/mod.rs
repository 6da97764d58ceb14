//! Density bounds. docs/abundant-density.md has the proofs.

pub(crate) mod covering;
pub(crate) mod ledger;
pub(crate) mod multiples;
pub(crate) mod paper;
pub(crate) mod run;
pub(crate) mod tables;
#[cfg(test)]
mod tests;
pub(crate) mod threshold;
