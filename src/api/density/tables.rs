//! `--method tables`.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use super::session::{self, Session};
use super::{DensityAnswer, DensityMethod, DensityRequest, reading};
use crate::api::Job;
use crate::density::run::State;
use crate::density::tables::{self, Goal, Round};
use crate::error::Result;

const DEFAULT_WIDTH: f64 = 1e-8;

pub(super) fn run(request: &DensityRequest, job: &Job) -> Result<DensityAnswer> {
    let (question, megabytes) = (request.abundancy()?, megabytes(request, job)?);
    // Shards must agree on their rounds, so a clock cannot choose them.
    let by_time = job.control().remaining().is_some() && request.shard.is_none();
    let goal = Goal {
        width: request.width.or((!by_time).then_some(DEFAULT_WIDTH)),
        megabytes,
        may_shrink: request.memory.is_none() && request.shard.is_none(),
    };
    let in_use = AtomicU32::new(megabytes);
    let (mut subject, command) = request.subject(DensityMethod::Tables)?;
    subject.width = goal.width;
    let width = reading::flag("width", goal.width.map(|width| format!("{width:e}")));
    let subject = |state: &State| {
        let megabytes = in_use.load(Relaxed);
        let plan = Round::restore(state.round)?.0.plan(megabytes);
        let subject = subject
            .clone()
            .with("grid step", format!("2^-{}", plan.head_step));
        Some(
            subject
                .with("primes sieved to", format!("2^{}", plan.sieve))
                .with("primes counted to", format!("2^{}", plan.counted))
                .with("memory limit", format!("{megabytes} MB")),
        )
    };
    let command = format!("{command}{width} --memory {megabytes}");
    let session = Session {
        request,
        command,
        subject: &subject,
        start: tables::start(),
    };
    session.run(job, &|run, state| {
        tables::narrow(
            question,
            goal,
            run,
            &|less| in_use.store(less, Relaxed),
            state,
        )
    })
}

/// The megabytes for tables. Unless they are asked for, a resumed run keeps its own.
fn megabytes(request: &DensityRequest, job: &Job) -> Result<u32> {
    let resumed = || {
        let command = session::command_of(request.checkpoint.as_ref()?)?;
        let (_, rest) = command.split_once(" --memory ")?;
        rest.split(' ').next()?.parse().ok()
    };
    let shared = request.shard.as_ref().map(|_| reading::SHARD_MEGABYTES);
    reading::megabytes(request.memory.or_else(resumed).or(shared), job)
}
