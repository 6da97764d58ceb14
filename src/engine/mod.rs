//! The one engine: a store of facts, a solver for each open instance, and a scheduler that a task steers.
//!
//! A task gives the engine a [`Policy`], which says what instance to work on next and with what budget. The engine does
//! the rest in the same way for every task: threads, turns of each technique, the checker, memory and checkpoints.

mod checkpoint;
mod scheduler;
mod solver;
mod statistics;
#[cfg(test)]
mod tests;
mod waiting;

use self::checkpoint::Saver;
pub(crate) use self::scheduler::Policy;
pub(crate) use self::solver::Record;
pub(crate) use self::statistics::Statistics;
use self::waiting::Waiting;
use crate::control::Control;
use crate::effort::Effort;
use crate::error::{Error, Result};
use crate::facts::Facts;
use crate::instance::Instance;
use crate::proof::fact::Fact;
use crate::search::{Advice, Aim};
use crate::tuning::engine::EVEN_UNTIL;

pub(crate) struct Engine<'a> {
    facts: Facts,
    waiting: Waiting,
    /// The effort of all the orders that have ended.
    spent: Effort,
    /// The depth of the density walk, which every task hands on in its checkpoints.
    pub depth: u32,
    saver: Option<Saver<'a>>,
    statistics: &'a Statistics,
    control: &'a Control,
}

/// An instruction to work on an instance.
#[derive(Clone)]
pub(crate) struct Order {
    pub instance: Instance,
    pub budget: Budget,
    pub advice: Advice,
}

/// The effort that each aim may have on an instance in all, with what earlier orders spent.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Budget {
    pub cover: Effort,
    pub refute: Effort,
}

impl<'a> Engine<'a> {
    pub(crate) fn new(control: &'a Control, statistics: &'a Statistics) -> Self {
        Self {
            facts: Facts::default(),
            waiting: Waiting::new(control.memory),
            spent: Effort::ZERO,
            depth: 0,
            saver: None,
            statistics,
            control,
        }
    }

    pub(crate) fn control(&self) -> &'a Control {
        self.control
    }

    pub(crate) fn facts(&self) -> &Facts {
        &self.facts
    }

    /// Takes in a fact that was found elsewhere.
    pub(crate) fn learn(&mut self, fact: &Fact) -> Result<()> {
        self.facts.add(fact).map_err(Error::internal)?;
        self.waiting.drop_settled(fact);
        Ok(())
    }

    pub(crate) fn spent(&self) -> Effort {
        self.spent
    }

    /// What has been done for an open instance.
    pub(crate) fn record(&self, instance: &Instance) -> Record {
        self.waiting
            .get(instance)
            .map_or(Record::UNTRIED, |solver| solver.record())
    }
}

impl Order {
    pub(crate) fn new(instance: Instance, budget: Budget) -> Self {
        Self {
            instance,
            budget,
            advice: Advice::default(),
        }
    }
}

impl Budget {
    /// For an instance that may go either way.
    pub(crate) fn balanced(total: Effort) -> Self {
        let cover = total.min(EVEN_UNTIL).scaled(0.5) + (total - EVEN_UNTIL).scaled(0.25);
        Self {
            cover,
            refute: total - cover,
        }
    }

    pub(crate) fn total(self) -> Effort {
        self.cover + self.refute
    }

    fn of(self, aim: Aim) -> Effort {
        match aim {
            Aim::Cover => self.cover,
            Aim::Refute => self.refute,
        }
    }
}
