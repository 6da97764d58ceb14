//! Joining the shards of a density run.

use serde::Deserialize;
use serde_bytes::ByteBuf;

use super::DensityAnswer;
use super::reading::MOST_SHARDS;
use super::session::{SHARD, ShardFile};
use crate::api::Job;
use crate::api::roll::{self, Entry};
use crate::density::ledger::Shard;
use crate::density::run::State;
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
        Self {
            shards: shards.into_iter().map(ByteBuf::from).collect(),
        }
    }

    /// Answers the request.
    pub fn run(&self, _job: &Job) -> Result<DensityAnswer> {
        self.join().map_err(|error| error.in_field("shards"))
    }

    fn join(&self) -> Result<DensityAnswer> {
        let files = self.shards.iter().zip(1..).map(|(bytes, number)| {
            open(bytes).map_err(|error| Error {
                message: format!("File {number}: {error}"),
                ..error
            })
        });
        let files: Vec<_> = files.collect::<Result<_>>()?;
        let entries = files.iter().zip(1..).map(|((run, file), number)| Entry {
            name: u32::to_string(&number),
            run,
            shard: file.shard,
        });
        roll::call(&entries.collect::<Vec<_>>())?;
        let first = &files[0].1;
        let states: Vec<_> = files.iter().map(|(_, file)| &file.state).collect();
        let mismatched = || {
            Error::input(
                "The shards do not fit together. Make them all with one version of Coverlab.",
            )
        };
        first.subject.answer(
            &State::merge(&states)
                .filter(State::is_consistent)
                .ok_or_else(mismatched)?,
            None,
        )
    }
}

fn open(bytes: &[u8]) -> Result<(String, ShardFile)> {
    let (command, file): (String, ShardFile) = SHARD.open(bytes)?;
    let Shard { index, count } = file.shard;
    let valid = (1..=count).contains(&index)
        && count <= MOST_SHARDS
        && file.state.finished
        && file.state.is_consistent();
    if valid {
        Ok((command, file))
    } else {
        Err(SHARD.damaged())
    }
}
