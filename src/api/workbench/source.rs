//! The system that a request carries, as text or as a file.

use std::borrow::Cow;

use serde::Serialize;

use super::{Order, Skipped};
use crate::api::Job;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::notation::system::{self, Choices, Reading};
use crate::system::{Class, Pace};

/// A text of up to this many bytes takes a moment to read. It is read even with no time left, for a partial answer.
const SHORT: usize = 50_000;

/// How a system was read.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct SystemReading {
    /// Sentences that name the notations met and each choice made.
    pub notes: Vec<String>,
    /// The order taken, if the text has pairs that do not say their own.
    pub order: Option<Order>,
    /// The first 20 pieces of text that hold no class. A note counts any others.
    pub skipped: Vec<Skipped>,
    /// If the text has several systems, a few words on each and last on their union. `pick` counts them from 1.
    pub choices: Vec<String>,
}

pub(super) struct Source<'a> {
    pub text: Cow<'a, str>,
    encoding: Option<&'static str>,
}

impl<'a> Source<'a> {
    pub(super) fn new(text: Option<&'a str>, file: Option<&[u8]>) -> Result<Self> {
        let source = match (text, file) {
            (Some(text), None) => system::normalise(text).map(|text| Self {
                text,
                encoding: None,
            }),
            (None, Some(file)) => system::decode(file).map(|(text, encoding)| Self {
                text: text.into(),
                encoding,
            }),
            _ => Err(Error::input("Give a system, either as text or as a file.")),
        };
        source.map_err(|error| error.in_field("system"))
    }

    pub(super) fn read(
        &self,
        order: Option<Order>,
        pick: Option<usize>,
        job: &Job,
    ) -> Result<(Vec<Class>, SystemReading)> {
        let unlimited = Control::unlimited();
        let tick = || job.report(|| ("Reading the system".to_owned(), None, None));
        let pace = if self.text.len() > SHORT {
            Pace::ticking(job.control(), &tick)
        } else {
            Pace::ticking(&unlimited, &|| ())
        };
        let reading = system::read(&self.text, Choices { order, pick }, &pace).map_err(
            |error| match error.field {
                Some(_) => error,
                None => error.in_field("system"),
            },
        )?;
        Ok(self.describe(reading))
    }

    /// Reads only a text just as Coverlab writes it, with none of the full reader's code.
    pub(super) fn read_plain(
        &self,
        order: Option<Order>,
        pick: Option<usize>,
    ) -> Option<(Vec<Class>, SystemReading)> {
        system::read_plain(&self.text, Choices { order, pick })
            .map(|reading| self.describe(reading))
    }

    fn describe(&self, reading: Reading) -> (Vec<Class>, SystemReading) {
        let encoding = self
            .encoding
            .map(|encoding| format!("The file was decoded as {encoding}."));
        let notes = encoding.into_iter().chain(reading.notes).collect();
        (
            reading.classes,
            SystemReading {
                notes,
                order: reading.order,
                skipped: reading.skipped,
                choices: reading.choices,
            },
        )
    }

    /// Reads for a request that can neither pick among systems nor say what was set aside.
    pub(super) fn read_one(&self, order: Option<Order>, job: &Job) -> Result<Vec<Class>> {
        let message = match self.read(order, None, job) {
            Ok((classes, reading)) => match reading.skipped.iter().find(|piece| piece.is_guess()) {
                Some(piece) => format!("Give only the classes here, without \"{}\".", piece.text),
                None => return Ok(classes),
            },
            Err(error) if error.choices.is_empty() => return Err(error),
            Err(_) => "The text seems to have several systems. Give only one.".to_owned(),
        };
        Err(Error::input(message).in_field("system"))
    }
}

/// Reads the field `within`.
pub(super) fn read_within(text: &str, order: Option<Order>, job: &Job) -> Result<Class> {
    let read = || {
        let classes = Source::new(Some(text), None)?.read_one(order, job)?;
        let [class] = classes
            .try_into()
            .map_err(|_| Error::input("Give one class, such as 3 mod 8."))?;
        Ok(class)
    };
    read().map_err(|error: Error| error.in_field("within"))
}
