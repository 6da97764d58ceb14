//! Joining the shards of a density run.

use serde::Deserialize;
use serde_bytes::ByteBuf;

use super::DensityAnswer;
use crate::api::Job;
use crate::error::{Error, Result};

/// Joins the shards of one density run, given in any order.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct MergeRequest {
    #[cfg_attr(target_arch = "wasm32", tsify(type = "Uint8Array[]"))]
    shards: Vec<ByteBuf>,
}

impl MergeRequest {
    /// A request to join these shard files.
    pub fn new(shards: Vec<Vec<u8>>) -> Self {
        Self { shards: shards.into_iter().map(ByteBuf::from).collect() }
    }

    /// Answers the request.
    pub fn run(&self, _job: &Job) -> Result<DensityAnswer> {
        Err(Error::input("This command is not built yet."))
    }
}
