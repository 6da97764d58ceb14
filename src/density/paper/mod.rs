//! The density bounds of McNew and Setty's paper: the box of Sections 5.1 and 5.2, and the partition of Sections 5.3
//! and 6, both with the moments of Appendix A.

mod boxed;
mod index;
mod moments;
mod partition;
#[cfg(test)]
mod tests;
mod tree;

pub(crate) use boxed::SmoothBox;
pub(crate) use index::{CoveringIndex, Index};
pub(crate) use partition::{Kind, Part, Partition};
pub(crate) use tree::{Primes, sum};
