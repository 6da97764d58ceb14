//! Directed rounding. WebAssembly has no rounding modes, so each result is computed to nearest and then pushed outward.
//!
//! Only + − × ÷ are used, which IEEE 754 defines to the last bit, so every platform gives the same bounds.

mod decimal;
mod directed;
mod enclosure;
mod interval;
mod logarithm;
mod precise;
mod sum;
#[cfg(test)]
pub(crate) mod tests;

pub(crate) use decimal::Decimals;
pub(crate) use directed::{Down, Up};
pub(crate) use enclosure::Enclosure;
pub(crate) use interval::Interval;
pub(crate) use logarithm::Log;
pub(crate) use precise::Precise;
pub(crate) use sum::Bounds;
