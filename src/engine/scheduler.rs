//! Runs a policy's orders on the threads.
//!
//! Each thread takes an order, takes its solver out of the engine, and gives it turns with no lock held. A thread that
//! finds no order left returns to the pool, where it helps with the searches that are still under way.

use std::sync::{Mutex, MutexGuard, PoisonError};

use rayon::prelude::*;

use super::solver::{Record, Setting, Solver, Step};
use super::{Engine, Order};
use crate::control::Control;
use crate::effort::Effort;
use crate::error::Result;
use crate::format::checkpoint::SavedSolver;
use crate::instance::Instance;
use crate::proof::fact::Fact;

/// What a task wants of the engine. Its methods are called one at a time.
pub(crate) trait Policy: Send {
    /// The next order, or `None` when there is none for now.
    fn next(&mut self, engine: &Engine) -> Option<Order>;

    /// Hears how an order ended: with a fact that settles its instance, or without.
    fn ended(&mut self, instance: &Instance, record: Record, fact: Option<&Fact>) -> Result<()>;

    /// Called after each turn, to show progress.
    fn watch(&self, instance: &Instance, record: Record);
}

/// What the threads share.
struct Desk<'e, 'a> {
    engine: &'e mut Engine<'a>,
    policy: &'e mut dyn Policy,
    running: Vec<Running>,
    failed: bool,
}

/// An instance whose solver is with a thread.
struct Running {
    instance: Instance,
    /// What checkpoints hold of it, and how many had been written when that was taken.
    saved: Option<SavedSolver>,
    saved_at: u64,
    /// The memory that its solver held after its last turn.
    bytes: usize,
}

impl Engine<'_> {
    /// Works on all threads until the policy has no order left, or `control` stops.
    pub(crate) fn run(&mut self, policy: &mut dyn Policy, control: &Control) -> Result<()> {
        let desk = Desk::new(self, policy);
        let threads = (0..rayon::current_num_threads())
            .into_par_iter()
            .with_max_len(1);
        threads.try_for_each(|_| work(&desk, control).inspect_err(|_| lock(&desk).failed = true))
    }

    /// Carries out one order. Gives a fact that settles its instance, whether new or known, and what has been done.
    pub(crate) fn pursue(
        &mut self,
        order: Order,
        watch: &(dyn Fn(Record) + Sync),
    ) -> Result<(Option<Fact>, Record)> {
        let record = self.record(&order.instance);
        if let Some(known) = self.facts.settling(&order.instance) {
            return Ok((Some(known.clone()), record));
        }
        let control = self.control;
        let mut single = Single {
            order: Some(order),
            fact: None,
            record,
            watch,
        };
        work(&Desk::new(self, &mut single), control)?;
        Ok((single.fact, single.record))
    }
}

fn lock<'g, 'e, 'a>(desk: &'g Mutex<Desk<'e, 'a>>) -> MutexGuard<'g, Desk<'e, 'a>> {
    desk.lock().unwrap_or_else(PoisonError::into_inner)
}

fn work(desk: &Mutex<Desk>, control: &Control) -> Result<()> {
    let statistics = lock(desk).engine.statistics;
    while !control.stopped() {
        let Some((order, mut solver, covers)) = lock(desk).hand_out() else {
            break;
        };
        let before = solver.record().spent.total();
        let mut setting = Setting {
            order: &order,
            covers: &covers,
            threads: 1,
            statistics,
            control,
        };
        let fact = loop {
            match solver.step(&setting)? {
                Step::Settled(fact) => break Some(fact),
                Step::Done => break None,
                Step::Going => {}
            }
            let mut desk = lock(desk);
            desk.after_turn(&solver);
            if desk.failed || control.stopped() {
                break None;
            }
            setting.threads = (rayon::current_num_threads() / desk.running.len()).max(1);
        };
        lock(desk).take_back(solver, fact, before)?;
    }
    Ok(())
}

impl<'e, 'a> Desk<'e, 'a> {
    fn new(engine: &'e mut Engine<'a>, policy: &'e mut dyn Policy) -> Mutex<Self> {
        Mutex::new(Self {
            engine,
            policy,
            running: Vec::new(),
            failed: false,
        })
    }

    /// The next order that no thread is at already, its solver, and the covers that may serve it as models.
    fn hand_out(&mut self) -> Option<(Order, Solver, Vec<Fact>)> {
        let order = loop {
            let order = self.policy.next(self.engine).filter(|_| !self.failed)?;
            if self
                .running
                .iter()
                .all(|running| running.instance != order.instance)
            {
                break order;
            }
        };
        let instance = order.instance.clone();
        let mut solver = self.engine.waiting.take(&instance);
        solver.begin_order();
        let is_model = |cover: &&Fact| {
            order.budget.cover > Effort::ZERO && cover.instance().copies == instance.copies
        };
        let covers = self
            .engine
            .facts
            .covers()
            .iter()
            .filter(is_model)
            .cloned()
            .collect();
        let saved = self.engine.saver.as_ref().map(|_| solver.save());
        self.running.push(Running {
            instance,
            saved,
            saved_at: self.engine.checkpoints_written(),
            bytes: 0,
        });
        Some((order, solver, covers))
    }

    fn after_turn(&mut self, solver: &Solver) {
        self.policy.watch(solver.instance(), solver.record());
        self.mind_memory(solver);
        // A solver is saved when its own thread writes a checkpoint, and soon after another's has.
        let is_due = self.engine.checkpoint_is_due();
        let written = self.engine.checkpoints_written();
        for running in &mut self.running {
            if running.instance == *solver.instance() && (is_due || running.saved_at < written) {
                running.saved = Some(solver.save());
                running.saved_at = written + u64::from(is_due);
            }
        }
        if is_due {
            let running = self
                .running
                .iter()
                .filter_map(|running| running.saved.clone());
            self.engine.write_checkpoint(running.collect());
        }
    }

    /// Stops the job if it has outgrown its memory. It then ends as after any stop, with its answer and its checkpoint.
    fn mind_memory(&mut self, solver: &Solver) {
        let mut bytes = self.engine.facts.bytes() + self.engine.waiting.bytes();
        for running in &mut self.running {
            if running.instance == *solver.instance() {
                running.bytes = solver.bytes();
            }
            bytes += running.bytes;
        }
        self.engine.control.hold(bytes);
    }

    fn take_back(
        &mut self,
        solver: Solver,
        fact: Option<Fact>,
        spent_before: Effort,
    ) -> Result<()> {
        let (instance, record) = (solver.instance().clone(), solver.record());
        self.running.retain(|running| running.instance != instance);
        self.engine.spent += record.spent.total() - spent_before;
        match &fact {
            Some(fact) => self.engine.learn(fact)?,
            None => self.engine.waiting.put(solver),
        }
        self.policy.ended(&instance, record, fact.as_ref())
    }
}

/// The policy of one order.
struct Single<'a> {
    order: Option<Order>,
    fact: Option<Fact>,
    record: Record,
    watch: &'a (dyn Fn(Record) + Sync),
}

impl Policy for Single<'_> {
    fn next(&mut self, _: &Engine) -> Option<Order> {
        self.order.take()
    }

    fn ended(&mut self, _: &Instance, record: Record, fact: Option<&Fact>) -> Result<()> {
        self.record = record;
        self.fact = fact.cloned();
        Ok(())
    }

    fn watch(&self, _: &Instance, record: Record) {
        (self.watch)(record);
    }
}
