//! Proved answers about covering systems and abundant numbers.

// Imports point up this list only.
mod error;

mod control;

mod envelope;

mod arith;

mod rounding;

mod system;

mod covering;

mod families;

mod proof;

#[cfg(test)]
mod brute;

mod search;

mod decide;

mod density;

mod notation;

mod api;

#[cfg(target_arch = "wasm32")]
mod wasm;

pub use api::*;
pub use control::StopHandle;
pub use error::{Error, ErrorKind, Place};
