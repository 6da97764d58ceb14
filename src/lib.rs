//! Proved answers about covering systems and abundant numbers.
//!
//! Each command of the `coverlab` program is a request type here, with the same fields as its flags, and an answer type
//! with the fields of its JSON. Start from a request's default, set what you need, and run it within a [`Job`].
//!
//! ```
//! use coverlab::{CheckRequest, Job, Verdict};
//!
//! let mut request = CheckRequest::default();
//! request.n = "2^4 * 5".into();
//! let answer = request.run(&Job::new())?;
//! assert_eq!((answer.verdict, answer.primitive), (Verdict::Covering, Some(true)));
//! # Ok::<(), coverlab::Error>(())
//! ```
//!
//! A job sets a time limit, and hears of progress and files. Here it keeps a certificate, which is then replayed.
//!
//! ```
//! use coverlab::{AuditRequest, CheckRequest, Event, Job};
//!
//! let (sender, files) = std::sync::mpsc::channel();
//! let job = Job::new().time_limit(60.0).listen(|event| {
//!     if let Event::File(file) = event {
//!         sender.send(file.bytes).unwrap();
//!     }
//! });
//! let mut check = CheckRequest::default();
//! (check.n, check.certificate) = ("7700".into(), true);
//! check.run(&job)?;
//!
//! let mut audit = AuditRequest::default();
//! audit.certificate = files.recv().unwrap();
//! assert!(audit.run(&Job::new())?.valid);
//! # Ok::<(), coverlab::Error>(())
//! ```
//!
//! [`run`] answers any [`Request`], which serde reads from the JSON that the JavaScript API takes.
//!
//! ```
//! let json = r#"{"command": "density", "set": "abundant", "width": 1e-5}"#;
//! let answer = coverlab::run(&serde_json::from_str(json)?, &coverlab::Job::new())?;
//! let coverlab::Answer::Density(density) = answer else { unreachable!() };
//! assert!(density.settled.starts_with("0.2476"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Work runs on the current rayon pool. Turn off the default feature `cli` to leave out the program's dependencies.

// Imports point up this list only, as tests/api/layers.rs checks.
mod error;

mod blob;

mod control;

mod effort;

mod envelope;

mod arith;

mod rounding;

mod instance;

mod format;

mod proof;

mod facts;

mod system;

mod sequence;

mod sets;

mod theory;

mod families;

#[cfg(test)]
mod brute;

mod tuning;

mod search;

mod engine;

mod density;

mod tasks;

mod notation;

mod api;

#[cfg(target_arch = "wasm32")]
mod wasm;

pub use api::*;
pub use blob::Store;
pub use control::StopHandle;
pub use error::{Error, ErrorKind, Place};
