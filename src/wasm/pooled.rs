//! Runs a job in the threaded build. The job runs in the pool, and the calling thread carries its events to
//! JavaScript, since a JavaScript value belongs to the thread that made it.

use std::sync::mpsc::channel;

// Linking the crate is what exports `initThreadPool`.
use wasm_bindgen_rayon as _;

use crate::api::{Event, Job};

pub(super) fn dispatch<T: Send>(work: impl FnOnce(&Job) -> T + Send, job: Job, tell: impl Fn(Event)) -> T {
    let (sender, events) = channel();
    let job = job.listen(move |event| sender.send(event).expect("the caller listens until the job is dropped"));
    let mut result = None;
    let slot = &mut result;
    rayon::in_place_scope(|scope| {
        scope.spawn(move |_| *slot = Some(work(&job)));
        events.into_iter().for_each(tell);
    });
    result.expect("the scope waits for the job")
}
