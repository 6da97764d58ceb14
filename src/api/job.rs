//! A job: the time a request may take, and where its progress and files go.

use std::io::{self, Write};
use std::sync::{Arc, Mutex};

use serde::Serialize;

use super::{Answer, Status};
use crate::blob::{Blob, Store};
use crate::control::{Control, StopHandle};
use crate::engine::{Engine, Statistics};
use crate::envelope::Sealed;
use crate::error::{Error, Result};

/// Seconds between two reports of progress.
const REPORT_INTERVAL: f64 = 0.05;
/// A large partial answer is slow to make, so the work also gets this many times as long as the last report took.
const WORK_PER_REPORT: f64 = 9.0;

/// What a job tells its listener while it runs.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(tag = "event", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Event {
    /// How far the work has come.
    Progress(Box<Progress>),
    /// A file to keep.
    File(Artifact),
}

/// How far the work has come.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Progress {
    /// What is being done, in a few words.
    pub stage: String,
    /// An estimate of the share done, from 0 to 1, where there is one.
    pub fraction: Option<f64>,
    /// Seconds since the job began.
    pub seconds: f64,
    /// The best valid answer so far. It stands even if the job is killed.
    pub partial: Option<Answer>,
}

/// A file that a job produces.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Artifact {
    /// What the file is for.
    pub kind: ArtifactKind,
    /// A suggested file name.
    pub name: String,
    /// The contents. They may be left out if the job was lent a [`Store`]; [`Self::write_to`] always has them.
    #[serde(with = "serde_bytes")]
    #[cfg_attr(target_arch = "wasm32", tsify(type = "Uint8Array"))]
    pub bytes: Vec<u8>,
    #[serde(skip)]
    streamed: Option<Sealed>,
}

impl Artifact {
    /// Writes the contents, a megabyte at a time.
    pub fn write_to(&self, output: &mut dyn Write) -> io::Result<()> {
        match &self.streamed {
            Some(file) => file.write_to(output),
            None => output.write_all(&self.bytes),
        }
    }
}

/// The sorts of [`Artifact`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ArtifactKind {
    /// A proof that `audit` replays.
    Certificate,
    /// State from which the same request resumes. Each replaces the last.
    Checkpoint,
    /// One part of a sharded run, for `merge`.
    Shard,
}

type Listener<'a> = Box<dyn Fn(Event) + Send + Sync + 'a>;

/// The circumstances of one request. Its clock starts when it is made.
///
/// Work runs on the current rayon thread pool, and the listener may be called from any of its threads.
pub struct Job<'a> {
    control: Control,
    listener: Option<Listener<'a>>,
    /// When the next report is due, in seconds since the job began.
    next_report: Mutex<f64>,
    pub(super) statistics: Statistics,
    input: Option<Blob>,
}

impl Default for Job<'_> {
    fn default() -> Self {
        Self {
            control: Control::unlimited(),
            listener: None,
            next_report: Mutex::new(0.0),
            statistics: Statistics::default(),
            input: None,
        }
    }
}

impl<'a> Job<'a> {
    /// A job with no time limit and no listener.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops the job after `seconds`, with its best valid partial answer.
    pub fn time_limit(self, seconds: f64) -> Self {
        Self {
            control: self.control.within(seconds),
            ..self
        }
    }

    /// Tells the job how many bytes it may use. Tables shrink to fit, and a search that outgrows them ends with its best answer.
    pub fn memory_limit(mut self, bytes: u64) -> Self {
        self.control.memory = Some(bytes);
        self
    }

    /// Lends the job a file in which to keep large trees, so that their size is limited by the disk alone.
    pub fn spill_to(mut self, store: Arc<dyn Store>) -> Self {
        self.control.store = Some(store);
        self
    }

    /// Lends the job the certificate of an audit, or a covering checkpoint, to read in place of the request's bytes.
    pub fn read_from(mut self, store: Arc<dyn Store>) -> Self {
        self.input = Some(store.into());
        self
    }

    /// Sends progress and files to `listener`.
    pub fn listen(self, listener: impl Fn(Event) + Send + Sync + 'a) -> Self {
        Self {
            listener: Some(Box::new(listener)),
            ..self
        }
    }

    /// A handle that stops the job from another thread.
    pub fn stop_handle(&self) -> StopHandle {
        self.control.handle()
    }

    /// A job that stops with this one, and has no listener: for a request made on the way to another answer.
    pub(crate) fn unheard(&self) -> Self {
        Self {
            control: self.control.clone(),
            ..Self::default()
        }
    }

    pub(crate) fn control(&self) -> &Control {
        &self.control
    }

    /// The file that a request gives as `bytes`.
    pub(crate) fn input(&self, bytes: &[u8]) -> Blob {
        self.input.clone().unwrap_or_else(|| bytes.to_vec().into())
    }

    /// A job that has outgrown its memory tells its answer as progress, and ends with the reason.
    pub(crate) fn conclude(&self, answer: Answer) -> Result<Answer> {
        if !self.control.is_outgrown() || answer.status() != Status::Partial {
            return Ok(answer);
        }
        self.report_now(|| ("Out of memory".to_owned(), None, Some(answer)));
        let megabytes = self.control.memory.unwrap_or(0).div_ceil(1_000_000);
        let remedy = match self.control.store {
            Some(_) => "more memory, or with free space on the disk that is to hold its trees",
            None => "more memory, or on the command line, which keeps trees on disk",
        };
        Err(Error::limit(format!(
            "The search was stopped, since it would outgrow the {megabytes} MB of memory that can be spared. \
             Its best answer stands. From a checkpoint, it can go on with {remedy}."
        )))
    }

    /// An engine that knows nothing, and keeps no checkpoints.
    pub(crate) fn engine(&self) -> Engine<'_> {
        Engine::new(&self.control, &self.statistics)
    }

    /// An engine that starts from a checkpoint, which may be empty, and hands out new ones as files of this name.
    pub(crate) fn resume_engine(
        &self,
        checkpoint: &[u8],
        name: &'static str,
    ) -> Result<Engine<'_>> {
        let watch =
            |done| self.report(|| ("Checking the saved proofs".to_owned(), Some(done), None));
        let write = move |file| self.emit_sealed(ArtifactKind::Checkpoint, name.to_owned(), file);
        let mut engine = self.engine();
        engine.resume(&self.input(checkpoint), &watch, write)?;
        Ok(engine)
    }

    /// Reports a stage, a share done and a partial answer, unless the last report was a moment ago.
    pub(crate) fn report(&self, state: impl FnOnce() -> (String, Option<f64>, Option<Answer>)) {
        self.tell(false, state);
    }

    /// As [`Self::report`], for news that must not be dropped.
    pub(crate) fn report_now(&self, state: impl FnOnce() -> (String, Option<f64>, Option<Answer>)) {
        self.tell(true, state);
    }

    fn tell(&self, urgent: bool, state: impl FnOnce() -> (String, Option<f64>, Option<Answer>)) {
        let Some(listener) = &self.listener else {
            return;
        };
        // The lock is held throughout, so that reports arrive in the order of their states.
        let Ok(mut due) = self.next_report.lock() else {
            return;
        };
        let seconds = self.control.elapsed();
        if urgent || seconds >= *due {
            let (stage, fraction, partial) = state();
            listener(Event::Progress(Box::new(Progress {
                stage,
                fraction,
                seconds,
                partial,
            })));
            let now = self.control.elapsed();
            *due = now + REPORT_INTERVAL.max(WORK_PER_REPORT * (now - seconds));
        }
    }

    pub(crate) fn emit(&self, kind: ArtifactKind, name: String, bytes: Vec<u8>) {
        self.hand_over(Artifact {
            kind,
            name,
            bytes,
            streamed: None,
        });
    }

    /// As [`Self::emit`], for a file that may hold trees.
    pub(crate) fn emit_sealed(&self, kind: ArtifactKind, name: String, file: Sealed) {
        if self.control.store.is_none() && file.0.held() as u64 == file.0.len() {
            return self.emit(kind, name, file.to_vec());
        }
        self.hand_over(Artifact {
            kind,
            name,
            bytes: Vec::new(),
            streamed: Some(file),
        });
    }

    fn hand_over(&self, file: Artifact) {
        if let Some(listener) = &self.listener {
            listener(Event::File(file));
        }
    }
}
