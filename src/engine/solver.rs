//! Every technique at work on one instance, a turn at a time. It can pause between any two turns.
//!
//! The next turn goes to the aim that has used the least part of its budget. Within that aim it goes to the technique
//! that is furthest behind its weight. What a technique finds is checked before anyone else hears of it.
//!
//! A search for covers keeps few threads busy, and a tree any number. So with threads to spare, two turns of different
//! aims that would follow each other run side by side.

use super::{Budget, Order, Statistics};
use crate::blob::Blob;
use crate::control::Control;
use crate::effort::Effort;
use crate::error::{Error, Result};
use crate::format::checkpoint::{SavedSearch, SavedSolver};
use crate::format::proof::Proof;
use crate::instance::Instance;
use crate::proof::Flaw;
use crate::proof::fact::{self, Fact};
use crate::search::{Aim, Outcome, Search, TECHNIQUES, Turn};
use crate::tuning::engine::{LONGEST_TURN, PAIRED_TURN, SHORTEST_TURN};

pub(super) struct Solver {
    instance: Instance,
    /// One for each technique.
    slots: [Slot; TECHNIQUES.len()],
    /// A proof that waits for the checker.
    unchecked: Option<Proof>,
    believed_refuted: bool,
    /// Whether it came from a file, so that a wrong proof is the file's fault.
    restored: bool,
    nodes: u64,
    forecast: Option<Effort>,
}

struct Slot {
    spent: Effort,
    state: State,
    /// It has nothing to do within the present order.
    declined: bool,
}

enum State {
    Saved(Blob),
    Ready(Box<dyn Search>),
    Exhausted,
}

/// What has been done for an instance.
#[derive(Clone, Copy)]
pub(crate) struct Record {
    pub spent: Budget,
    pub nodes: u64,
    /// Whether more effort could bring a refutation.
    pub can_refute: bool,
    /// A guess at the effort that one still needs.
    pub forecast: Option<Effort>,
}

impl Record {
    pub(super) const UNTRIED: Self = Self {
        spent: Budget {
            cover: Effort::ZERO,
            refute: Effort::ZERO,
        },
        nodes: 0,
        can_refute: true,
        forecast: None,
    };
}

/// What one turn needs besides the solver.
pub(super) struct Setting<'a> {
    pub order: &'a Order,
    pub covers: &'a [Fact],
    pub threads: usize,
    pub statistics: &'a Statistics,
    pub control: &'a Control,
}

/// A turn that is due.
#[derive(Clone, Copy)]
struct Due {
    technique: usize,
    length: Effort,
    /// The part of its aim's budget that is used before it, and after it.
    before: f64,
    after: f64,
}

/// What a turn has brought.
#[derive(Default)]
struct News {
    proof: Option<Proof>,
    nodes: u64,
    forecast: Option<Effort>,
}

pub(super) enum Step {
    Settled(Fact),
    Going,
    /// The budget is spent, or no technique has a use for it.
    Done,
}

impl Solver {
    pub fn new(instance: Instance) -> Self {
        let slot = |_| Slot {
            spent: Effort::ZERO,
            state: State::Saved(Blob::default()),
            declined: false,
        };
        Self {
            instance,
            slots: std::array::from_fn(slot),
            unchecked: None,
            believed_refuted: false,
            restored: false,
            nodes: 0,
            forecast: None,
        }
    }

    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    pub fn record(&self) -> Record {
        let slots = |aim: Aim| {
            (0..TECHNIQUES.len())
                .filter(move |&index| TECHNIQUES[index].aim == aim)
                .map(|index| &self.slots[index])
        };
        let spent = |aim: Aim| slots(aim).map(|slot| slot.spent).sum();
        Record {
            spent: Budget {
                cover: spent(Aim::Cover),
                refute: spent(Aim::Refute),
            },
            nodes: self.nodes,
            can_refute: self.unchecked.is_some()
                || slots(Aim::Refute).any(|slot| !matches!(slot.state, State::Exhausted)),
            forecast: self.forecast,
        }
    }

    pub fn begin_order(&mut self) {
        for slot in &mut self.slots {
            slot.declined = false;
        }
    }

    pub fn step(&mut self, setting: &Setting) -> Result<Step> {
        if let Some(proof) = self.unchecked.take() {
            return self.check(proof, setting);
        }
        match self.next_turns(setting) {
            [Some(first), Some(second)] => {
                let slots = self
                    .slots
                    .get_disjoint_mut([first.technique, second.technique]);
                let [one, other] = slots.expect("they have different aims");
                let (early, late) = rayon::join(
                    || one.take_turn(&self.instance, first, setting),
                    || other.take_turn(&self.instance, second, setting),
                );
                self.hear(early);
                self.hear(late);
            }
            [Some(due), None] | [None, Some(due)] => {
                let news = self.slots[due.technique].take_turn(&self.instance, due, setting);
                self.hear(news);
            }
            [None, None] => return Ok(Step::Done),
        }
        Ok(Step::Going)
    }

    /// The turn of a search for covers and that of a refutation, where each is to be taken now.
    fn next_turns(&self, setting: &Setting) -> [Option<Due>; 2] {
        let turns = [Aim::Cover, Aim::Refute].map(|aim| self.next_turn(aim, setting));
        let [Some(cover), Some(refute)] = turns else {
            return turns;
        };
        let is_long = cover.length.min(refute.length) >= PAIRED_TURN;
        if setting.threads > 1 && is_long && cover.before < refute.after {
            return turns;
        }
        let rank = |due: Due| (due.before, self.weighted(due.technique), due.technique);
        if rank(cover) < rank(refute) {
            [Some(cover), None]
        } else {
            [None, Some(refute)]
        }
    }

    fn next_turn(&self, aim: Aim, setting: &Setting) -> Option<Due> {
        let record = self.record();
        let (spent, budget) = (record.spent.of(aim), setting.order.budget.of(aim));
        let is_futile = aim == Aim::Cover && self.believed_refuted && record.can_refute;
        if spent >= budget || is_futile {
            return None;
        }
        let is_willing = |&index: &usize| {
            let slot = &self.slots[index];
            TECHNIQUES[index].aim == aim
                && !slot.declined
                && !matches!(slot.state, State::Exhausted)
        };
        let willing = (0..TECHNIQUES.len()).filter(is_willing);
        let technique = willing.min_by_key(|&index| self.weighted(index))?;
        let longest = LONGEST_TURN.times(setting.threads as u64);
        let length = self.slots[technique].spent.scaled(0.5);
        let length = length.clamp(SHORTEST_TURN, longest).min(budget - spent);
        Some(Due {
            technique,
            length,
            before: spent.seconds() / budget.seconds(),
            after: (spent + length).seconds() / budget.seconds(),
        })
    }

    /// A technique's effort, over its weight.
    fn weighted(&self, technique: usize) -> Effort {
        let spent = self.slots[technique].spent;
        spent.scaled(1.0 / TECHNIQUES[technique].weight)
    }

    fn hear(&mut self, news: News) {
        if news.nodes > 0 {
            self.nodes = news.nodes;
            self.forecast = news.forecast;
        }
        self.unchecked = self.unchecked.take().or(news.proof);
    }

    fn check(&mut self, proof: Proof, setting: &Setting) -> Result<Step> {
        let began = setting.control.elapsed();
        let checked = fact::check(&proof, setting.control);
        setting.statistics.add(Statistics::CHECKER, |row| {
            row.instances += 1;
            row.proofs += u64::from(checked.is_ok());
            row.seconds += setting.control.elapsed() - began;
        });
        match checked {
            Ok(fact) if fact.settles(&self.instance) => Ok(Step::Settled(fact)),
            Err(Flaw::Stopped) => {
                self.unchecked = Some(proof);
                Ok(Step::Done)
            }
            _ if self.restored => {
                *self = Self::new(self.instance.clone());
                Ok(Step::Going)
            }
            Ok(_) => Err(Error::internal(
                "a search proved something else than it was asked",
            )),
            Err(flaw) => Err(Error::internal(flaw)),
        }
    }

    pub fn bytes(&self) -> usize {
        let bytes = |slot: &Slot| match &slot.state {
            State::Saved(bytes) => bytes.held(),
            State::Ready(search) => search.bytes(),
            State::Exhausted => 0,
        };
        size_of::<Self>() + self.slots.iter().map(bytes).sum::<usize>()
    }

    /// Frees all that its searches can make again from their saved form.
    pub fn sleep(&mut self) {
        for slot in &mut self.slots {
            if let State::Ready(search) = &slot.state {
                slot.state = State::Saved(search.save());
            }
        }
    }

    pub fn save(&self) -> SavedSolver {
        let mut searches = Vec::new();
        for (slot, technique) in self.slots.iter().zip(&TECHNIQUES) {
            let state = match &slot.state {
                State::Saved(bytes) => Some(bytes.clone()),
                State::Ready(search) => Some(search.save()),
                State::Exhausted => None,
            };
            searches.push(SavedSearch {
                technique: technique.name.to_owned(),
                spent: slot.spent,
                state,
            });
        }
        SavedSolver {
            instance: self.instance.clone(),
            believed_refuted: self.believed_refuted,
            unchecked: self.unchecked.clone(),
            searches,
        }
    }

    pub fn restore(saved: SavedSolver) -> Self {
        let mut solver = Self::new(saved.instance);
        solver.unchecked = saved.unchecked;
        solver.believed_refuted = saved.believed_refuted;
        solver.restored = true;
        for search in saved.searches {
            if let Some(index) = TECHNIQUES
                .iter()
                .position(|technique| technique.name == search.technique)
            {
                solver.slots[index].spent = search.spent;
                solver.slots[index].state = search.state.map_or(State::Exhausted, State::Saved);
            }
        }
        solver
    }
}

impl Slot {
    fn take_turn(&mut self, instance: &Instance, due: Due, setting: &Setting) -> News {
        let Setting {
            order,
            covers,
            threads,
            statistics,
            control,
        } = *setting;
        let technique = &TECHNIQUES[due.technique];
        let began = control.elapsed();
        if let State::Saved(bytes) = &self.state {
            self.state = (technique.start)(instance, bytes).map_or(State::Exhausted, State::Ready);
        }
        let State::Ready(search) = &mut self.state else {
            return News::default();
        };
        let mut turn = Turn {
            spent: self.spent,
            until: self.spent + due.length,
            budget: order.budget.of(technique.aim),
            threads,
            advice: &order.advice,
            covers,
            control,
        };
        let outcome = search.advance(&mut turn);

        statistics.add(due.technique, |row| {
            row.instances += u64::from(self.spent == Effort::ZERO && turn.spent > Effort::ZERO);
            row.proofs += u64::from(matches!(outcome, Outcome::Found(_)));
            row.effort += turn.spent - self.spent;
            row.seconds += control.elapsed() - began;
        });
        let (nodes, forecast) = (search.nodes(), search.forecast());
        self.declined = turn.spent == self.spent;
        self.spent = turn.spent;
        if !matches!(outcome, Outcome::Paused) {
            self.state = State::Exhausted;
        }
        let proof = match outcome {
            Outcome::Found(proof) => Some(proof),
            _ => None,
        };
        News {
            proof,
            nodes,
            forecast,
        }
    }
}
