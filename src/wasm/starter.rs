//! The part of the dispatcher that a visitor's first answer needs. The linker drops the rest, so this build is small.
//!
//! `STARTER_COMMANDS` in www/src/engine/engine.ts lists the same commands.

use serde::Deserialize;

use crate::api::{Answer, CheckRequest, Job, PictureRequest};
use crate::error::Result;

#[derive(Deserialize)]
#[serde(tag = "command", rename_all = "kebab-case")]
pub(super) enum Request {
    Check(CheckRequest),
    Picture(PictureRequest),
}

pub(super) fn answer(request: &Request, job: &Job) -> Result<Answer> {
    match request {
        Request::Check(request) => request.run(job).map(Answer::Check),
        Request::Picture(request) => request.run(job).map(Answer::Picture),
    }
}
