//! Reading and writing numbers and systems.

pub(crate) mod number;
pub(crate) mod system;
