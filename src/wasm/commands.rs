//! The commands that this module holds.
//!
//! Nothing here names them all. Each has an export of its own, such as `offer_Check`, which the worker calls first. So
//! a link that leaves an export out drops that command's code, which is how www/build/link.sh makes the starters.

use std::cell::RefCell;

use js_sys::Object;
use serde::{Deserialize, Serialize};
use wasm_bindgen::JsValue;

use super::{request, to_js};
use crate::api::{self, Answer, Job, with_commands};
use crate::error::{Error, Result};

/// A request that has been read.
pub(super) type Work = Box<dyn FnOnce(&Job) -> Result<Answer> + Send>;

#[derive(Clone, Copy)]
struct Command {
    /// As its variant of [`Answer`] has it.
    name: &'static str,
    read: fn(&Object) -> Result<Work, String>,
    /// `None` for the answer of another command.
    write: fn(&Answer) -> Option<JsValue>,
}

thread_local! {
    static OFFERED: RefCell<Vec<Command>> = const { RefCell::new(Vec::new()) };
}

macro_rules! offers {
    ($($(#[$doc:meta])* $name:ident($request:ident) -> $answer:ident;)*) => {$(
        const _: () = {
            #[derive(Deserialize)]
            #[serde(tag = "command", rename_all = "kebab-case")]
            enum Asked {
                $name(api::$request),
            }

            #[derive(Serialize)]
            #[serde(tag = "command", rename_all = "kebab-case")]
            enum Answered<'a> {
                $name(&'a api::$answer),
            }

            #[allow(unsafe_code, reason = "the linker must be told the export's name")]
            #[cfg_attr(not(test), unsafe(export_name = concat!("offer_", stringify!($name))))]
            #[cfg_attr(test, allow(dead_code, reason = "the tests compile sooner without the commands"))]
            extern "C" fn offer() {
                let command = Command {
                    name: stringify!($name),
                    read: |request| {
                        let Asked::$name(request) = request::parse(request)?;
                        Ok(Box::new(move |job| job.conclude(Answer::$name(request.run(job)?))))
                    },
                    write: |answer| match answer {
                        Answer::$name(answer) => Some(to_js(&Answered::$name(answer))),
                        _ => None,
                    },
                };
                OFFERED.with_borrow_mut(|offered| offered.push(command));
            }
        };
    )*};
}

with_commands!(offers);

/// `CoveringSet` is asked for as `covering-set`.
fn spelling(name: &str) -> String {
    let mut spelt = String::new();
    for letter in name.chars() {
        if letter.is_ascii_uppercase() && !spelt.is_empty() {
            spelt.push('-');
        }
        spelt.push(letter.to_ascii_lowercase());
    }
    spelt
}

pub(super) fn read(request: &Object) -> Result<Work> {
    let (asked, offered) = (request::command(request), OFFERED.with_borrow(Vec::clone));
    match offered
        .iter()
        .find(|command| spelling(command.name) == asked)
    {
        Some(command) => request::read(request, command.read),
        None => {
            let names: Vec<_> = offered
                .iter()
                .map(|command| spelling(command.name))
                .collect();
            Err(Error::input(format!(
                "The request is malformed: unknown variant `{asked}`, expected one of `{}`.",
                names.join("`, `")
            )))
        }
    }
}

pub(super) fn write(answer: &Answer) -> JsValue {
    OFFERED
        .with_borrow(|offered| offered.iter().find_map(|command| (command.write)(answer)))
        .unwrap_or(JsValue::NULL)
}
