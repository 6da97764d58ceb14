//! Requests about systems of congruences, and the smaller results of the paper.

use serde::{Deserialize, Serialize};

use super::{Job, Status};
use crate::error::{Error, Result};

/// Not built yet.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct VerifyRequest {}

impl VerifyRequest {
    /// Answers the request.
    pub fn run(&self, _job: &Job) -> Result<VerifyAnswer> {
        Err(Error::input("This command is not built yet."))
    }
}

/// Not built yet.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct VerifyAnswer {}

impl VerifyAnswer {
    pub(crate) fn status(&self) -> Status {
        Status::Partial
    }
}

/// Not built yet.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct ConvertRequest {}

impl ConvertRequest {
    /// Answers the request.
    pub fn run(&self, _job: &Job) -> Result<ConvertAnswer> {
        Err(Error::input("This command is not built yet."))
    }
}

/// Not built yet.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct ConvertAnswer {}

impl ConvertAnswer {
    pub(crate) fn status(&self) -> Status {
        Status::Partial
    }
}

/// Not built yet.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct PictureRequest {}

impl PictureRequest {
    /// Answers the request.
    pub fn run(&self, _job: &Job) -> Result<PictureAnswer> {
        Err(Error::input("This command is not built yet."))
    }
}

/// Not built yet.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct PictureAnswer {}

impl PictureAnswer {
    pub(crate) fn status(&self) -> Status {
        Status::Partial
    }
}

/// Not built yet.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct FamiliesRequest {}

impl FamiliesRequest {
    /// Answers the request.
    pub fn run(&self, _job: &Job) -> Result<FamiliesAnswer> {
        Err(Error::input("This command is not built yet."))
    }
}

/// Not built yet.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct FamiliesAnswer {}

impl FamiliesAnswer {
    pub(crate) fn status(&self) -> Status {
        Status::Partial
    }
}

/// Not built yet.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct BellRequest {}

impl BellRequest {
    /// Answers the request.
    pub fn run(&self, _job: &Job) -> Result<BellAnswer> {
        Err(Error::input("This command is not built yet."))
    }
}

/// Not built yet.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct BellAnswer {}

impl BellAnswer {
    pub(crate) fn status(&self) -> Status {
        Status::Partial
    }
}
