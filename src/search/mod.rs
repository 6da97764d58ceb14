//! The searches: two that find covers, and one that exhausts a problem. Nothing here is trusted; `proof` checks it all.

mod digits;
pub(crate) mod greedy;
pub(crate) mod local;
pub(crate) mod tree;

#[cfg(test)]
mod tests;
