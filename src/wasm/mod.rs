//! The wasm-bindgen shell: one function that hands a request to the dispatcher.

use js_sys::{Function, Object};
use serde::Serialize;
use serde_wasm_bindgen::Serializer;
use tsify::Tsify;
use wasm_bindgen::prelude::*;

use crate::api::{Artifact, Event, Job, Progress, Status};
use crate::error::Error;

mod allocator;
mod commands;
mod request;

#[cfg(feature = "wasm-threads")]
mod pooled;
#[cfg(feature = "wasm-threads")]
use pooled::dispatch;

#[cfg(not(feature = "wasm-threads"))]
mod solo;
#[cfg(not(feature = "wasm-threads"))]
use solo::dispatch;

/// How a request ended.
#[derive(Serialize, Tsify)]
#[serde(tag = "event", rename_all = "kebab-case")]
enum Outcome {
    /// `whole` is false if time ran out.
    Answered {
        #[serde(with = "serde_wasm_bindgen::preserve")]
        #[tsify(type = "Answer")]
        answer: JsValue,
        whole: bool,
    },
    Refused {
        fault: Error,
    },
}

#[wasm_bindgen]
extern "C" {
    /// Defined by each worker. A panic traps without its message, so the message goes ahead.
    #[wasm_bindgen(js_name = coverlabPanicked)]
    fn panicked(message: &str);
}

/// Reports panics, on any thread, to the console and to the worker.
#[wasm_bindgen(js_name = reportPanics)]
pub fn report_panics() {
    std::panic::set_hook(Box::new(|panic| {
        let message = panic.to_string();
        web_sys::console::error_1(&message.as_str().into());
        panicked(&message);
    }));
}

/// Answers `request` within `seconds` and `bytes` of memory, passing progress and files to `listener` meanwhile.
#[wasm_bindgen(unchecked_return_type = "Outcome")]
pub fn run(
    #[wasm_bindgen(unchecked_param_type = "Request")] request: Object,
    seconds: f64,
    bytes: f64,
    #[wasm_bindgen(unchecked_param_type = "(event: Event) => void")] listener: Function,
) -> JsValue {
    let tell = move |event| {
        // The listener only posts a message, and the job has no use for its failure.
        let _ = listener.call1(&JsValue::NULL, &event_to_js(event));
    };
    let job = Job::new().time_limit(seconds).memory_limit(bytes as u64);
    to_js(
        &match commands::read(&request).and_then(|work| dispatch(work, job, tell)) {
            Ok(answer) => Outcome::Answered {
                whole: answer.status() != Status::Partial,
                answer: commands::write(&answer),
            },
            Err(fault) => Outcome::Refused { fault },
        },
    )
}

/// [`Event`] as it is serialised. Its own code would hold that of every answer.
#[derive(Serialize)]
#[serde(tag = "event", rename_all = "kebab-case")]
enum Told {
    Progress {
        stage: String,
        fraction: Option<f64>,
        seconds: f64,
        #[serde(with = "serde_wasm_bindgen::preserve")]
        partial: JsValue,
    },
    File(Artifact),
}

fn event_to_js(event: Event) -> JsValue {
    to_js(&match event {
        Event::File(file) => Told::File(file),
        Event::Progress(progress) => {
            let Progress {
                stage,
                fraction,
                seconds,
                partial,
            } = *progress;
            let partial = partial.as_ref().map_or(JsValue::NULL, commands::write);
            Told::Progress {
                stage,
                fraction,
                seconds,
                partial,
            }
        }
    })
}

/// The value as the command line's JSON has it, except that bytes stay bytes.
fn to_js(value: &impl Serialize) -> JsValue {
    let serializer = Serializer::json_compatible().serialize_bytes_as_arrays(false);
    value
        .serialize(&serializer)
        .expect("answers are plain data")
}
