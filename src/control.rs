//! The one way to stop long work: a flag, and a deadline. It carries the memory budget too.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use web_time::Instant;

use crate::blob::Store;

/// Stops a running job from another thread. The job then returns its best valid partial answer.
#[derive(Clone, Debug, Default)]
pub struct StopHandle(Arc<AtomicBool>);

impl StopHandle {
    /// Asks the job to stop.
    pub fn stop(&self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

/// What long work polls. A poll reads the clock, so it belongs every millisecond or so, not in a hot loop.
#[derive(Clone, Debug)]
pub(crate) struct Control {
    handle: StopHandle,
    start: Instant,
    /// Seconds from `start`.
    limit: f64,
    /// The bytes that the job may use, if the shell knows.
    pub(crate) memory: Option<u64>,
    /// Whether a search has stopped the job for want of them.
    is_outgrown: Arc<AtomicBool>,
    /// Where large trees go, if the shell has a disk.
    pub(crate) store: Option<Arc<dyn Store>>,
}

impl Control {
    pub(crate) fn unlimited() -> Self {
        Self {
            handle: StopHandle::default(),
            start: Instant::now(),
            limit: f64::INFINITY,
            memory: None,
            is_outgrown: Arc::default(),
            store: None,
        }
    }

    /// A control that stops when this one does, or after `seconds` from now if that is sooner.
    pub(crate) fn within(&self, seconds: f64) -> Self {
        Self {
            limit: self.limit.min(self.elapsed() + seconds),
            ..self.clone()
        }
    }

    pub(crate) fn handle(&self) -> StopHandle {
        self.handle.clone()
    }

    pub(crate) fn stopped(&self) -> bool {
        self.handle.0.load(Ordering::Relaxed)
            || (self.limit.is_finite() && self.elapsed() >= self.limit)
    }

    /// Stops the job if its searches and proofs hold over half of its memory. The rest is for a checkpoint of them.
    pub(crate) fn hold(&self, bytes: usize) {
        if self.memory.is_some_and(|memory| bytes as u64 > memory / 2) && !self.stopped() {
            self.is_outgrown.store(true, Ordering::Relaxed);
            self.handle.stop();
        }
    }

    pub(crate) fn is_outgrown(&self) -> bool {
        self.is_outgrown.load(Ordering::Relaxed)
    }

    /// Seconds since the job began.
    pub(crate) fn elapsed(&self) -> f64 {
        self.start.elapsed().as_secs_f64()
    }

    /// Seconds until the deadline, if there is one.
    pub(crate) fn remaining(&self) -> Option<f64> {
        self.limit
            .is_finite()
            .then(|| (self.limit - self.elapsed()).max(0.0))
    }
}

/// The share of some work that is done, from 0 to 1. It is only ever shown.
pub(crate) type Done = f64;

pub(crate) fn done(part: usize, whole: usize) -> Done {
    share(part as u64, whole as u64)
}

pub(crate) fn share(part: u64, whole: u64) -> Done {
    part as f64 / whole as f64
}
