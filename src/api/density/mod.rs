//! Requests about densities.

use serde::{Deserialize, Serialize};

use super::{Job, Status};
use crate::error::{Error, Result};

/// Not built yet.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct DensityRequest {}

impl DensityRequest {
    /// Answers the request.
    pub fn run(&self, _job: &Job) -> Result<DensityAnswer> {
        Err(Error::input("This command is not built yet."))
    }
}

/// Not built yet.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct DensityAnswer {}

impl DensityAnswer {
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
pub struct MergeRequest {}

impl MergeRequest {
    /// Answers the request.
    pub fn run(&self, _job: &Job) -> Result<DensityAnswer> {
        Err(Error::input("This command is not built yet."))
    }
}

/// Not built yet.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct DistributionRequest {}

impl DistributionRequest {
    /// Answers the request.
    pub fn run(&self, _job: &Job) -> Result<DistributionAnswer> {
        Err(Error::input("This command is not built yet."))
    }
}

/// Not built yet.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct DistributionAnswer {}

impl DistributionAnswer {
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
pub struct PartitionRequest {}

impl PartitionRequest {
    /// Answers the request.
    pub fn run(&self, _job: &Job) -> Result<PartitionAnswer> {
        Err(Error::input("This command is not built yet."))
    }
}

/// Not built yet.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct PartitionAnswer {}

impl PartitionAnswer {
    pub(crate) fn status(&self) -> Status {
        Status::Partial
    }
}
