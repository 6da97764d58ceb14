//! Ties a run of the tables, partition or box method to its job: progress, checkpoints, and the shard file.

use std::sync::Mutex;

use serde::{Deserialize, Serialize};

use super::{DensityAnswer, DensityMethod, DensityRequest, DensitySet, reading};
use crate::api::{Answer, ArtifactKind, Job};
use crate::density::ledger::Shard;
use crate::density::run::{Run, State};
use crate::density::tables::Goal;
use crate::envelope::{Format, printable};
use crate::error::{Error, Result};

const CHECKPOINT: Format = Format {
    name: "density checkpoint",
    version: 1,
};
pub(super) const SHARD: Format = Format {
    name: "density shard",
    version: 1,
};
const SECONDS_BETWEEN_CHECKPOINTS: f64 = 1.0;

/// All of an answer that is not in the run's state.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Subject {
    pub set: DensitySet,
    pub method: DensityMethod,
    pub threshold: Option<String>,
    pub odd: bool,
    /// The width that makes the answer complete, if finishing is not enough.
    pub width: Option<f64>,
    pub parameters: Vec<(String, String)>,
}

/// The body of a shard file.
#[derive(Serialize, Deserialize)]
pub(super) struct ShardFile {
    pub shard: Shard,
    pub subject: Subject,
    pub state: State,
}

impl Subject {
    pub(super) fn with(mut self, name: &str, value: impl ToString) -> Self {
        self.parameters.push((name.to_owned(), value.to_string()));
        self
    }

    pub(super) fn answer(&self, state: &State, shard: Option<Shard>) -> Result<DensityAnswer> {
        let narrow = shard.is_some()
            || self
                .width
                .is_none_or(|width| Goal::is_met(width, state.bounds));
        let mut answer = DensityAnswer::new(
            self.set,
            self.method,
            state.bounds,
            state.finished && narrow,
        )?;
        (answer.threshold, answer.odd) = (self.threshold.as_deref().map(printable), self.odd);
        answer.shard = shard.map(|shard| shard.to_string());
        for (name, value) in &self.parameters {
            answer = answer.with(&printable(name), printable(value));
        }
        Ok(if state.ledger.nodes > 0 {
            answer.with("nodes", state.ledger.nodes)
        } else {
            answer
        })
    }
}

/// The command that a checkpoint belongs to, if it can be read.
pub(super) fn command_of(checkpoint: &[u8]) -> Option<String> {
    let (command, _) = CHECKPOINT.open::<State>(checkpoint).ok()?;
    Some(command)
}

/// One run.
pub(super) struct Session<'a> {
    pub request: &'a DensityRequest,
    /// The parameters as a command line. Checkpoints and shards belong to it.
    pub command: String,
    /// Describes the run as it stands; `None` if the state is not one of this method's.
    pub subject: &'a (dyn Fn(&State) -> Option<Subject> + Sync),
    /// The state before any work.
    pub start: State,
}

impl Session<'_> {
    /// Resumes from the request's checkpoint, if it has one, and lets `work` go on from there.
    pub(super) fn run(
        self,
        job: &Job,
        work: &dyn Fn(Run, &mut State) -> Result<()>,
    ) -> Result<DensityAnswer> {
        let shard = reading::shard(self.request.shard.as_deref())?;
        let own_command = format!("{}{}", self.command, reading::flag("shard", shard));
        let subject = |state: &State| {
            (self.subject)(state).ok_or_else(|| CHECKPOINT.damaged().in_field("checkpoint"))
        };
        let mut state = match &self.request.checkpoint {
            Some(bytes) => CHECKPOINT.resume(&own_command, bytes)?,
            None => self.start,
        };
        if !state.is_consistent() {
            return Err(CHECKPOINT.damaged().in_field("checkpoint"));
        }
        subject(&state)?;

        let save = |state: &State| {
            job.emit(
                ArtifactKind::Checkpoint,
                "density.checkpoint".into(),
                CHECKPOINT.seal(&own_command, state),
            );
        };
        let next_save = Mutex::new(0.0);
        let watch = |stage: &str, fraction, state: &dyn Fn() -> State| {
            job.report(|| {
                let state = state();
                let partial = subject(&state)
                    .and_then(|subject| subject.answer(&state, shard))
                    .ok();
                let width = partial
                    .as_ref()
                    .map(|partial| format!(", width {}", partial.width))
                    .unwrap_or_default();
                (
                    format!("{stage}{width}"),
                    fraction,
                    partial.map(Answer::Density),
                )
            });
            if let Some(mut next) = next_save
                .lock()
                .ok()
                .filter(|next| job.control().elapsed() >= **next)
            {
                save(&state());
                *next = job.control().elapsed() + SECONDS_BETWEEN_CHECKPOINTS;
            }
        };
        if !state.finished {
            work(
                Run {
                    control: job.control(),
                    shard: shard.unwrap_or(Shard::WHOLE),
                    watch: &watch,
                },
                &mut state,
            )?;
        }

        if self.request.checkpoint.is_some() && !state.bounds.is_consistent() {
            let message = "The bounds in the checkpoint contradict those found since. Start again without it.";
            return Err(Error::input(message).in_field("checkpoint"));
        }
        let subject = subject(&state)?;
        let answer = subject.answer(&state, shard)?;
        save(&state);
        if let Some(shard) = shard.filter(|_| state.finished) {
            let name = format!("shard-{}-of-{}.coverlab", shard.index, shard.count);
            job.emit(
                ArtifactKind::Shard,
                name,
                SHARD.seal(
                    &self.command,
                    &ShardFile {
                        shard,
                        subject,
                        state,
                    },
                ),
            );
        }
        Ok(answer)
    }
}
