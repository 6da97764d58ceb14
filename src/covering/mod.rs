//! The theorems about covering numbers. None of them searches.

pub(crate) mod instance;
pub(crate) mod model;
pub(crate) mod problem;
pub(crate) mod rough;
pub(crate) mod shearer;
pub(crate) mod strike;
pub(crate) mod sun;

#[cfg(test)]
mod tests;
