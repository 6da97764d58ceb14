//! Shares the open nodes of one search among the threads.
//!
//! Each thread takes the first open node, explores it for a slice of effort, and puts back what that made of it. No
//! thread waits for another. One that finds no node returns to the pool, and the next to find a node to spare calls it.
//!
//! Invariant: the search's `written`, then `out`, then its `pieces` make up the proof so far, in preorder.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard};

use rayon::Scope;

use super::dpll::{Dpll, End, Piece, Worker};
use super::rules::Rules;
use super::state::State;
use crate::blob::{Store, Tape};
use crate::control::Control;
use crate::effort::Effort;
use crate::format::file::MAX_BYTES;
use crate::tuning::tree::{EFFORT_PER_THREAD, MERIT, SHORTEST_SLICE, SLICE};

struct Crew<'a> {
    rules: &'a Rules,
    control: &'a Control,
    threads: usize,
    board: Mutex<Board<'a>>,
}

/// What the threads share.
struct Board<'a> {
    written: &'a mut Tape,
    store: Option<&'a Arc<dyn Store>>,
    /// The pieces from the first that a thread has taken to the last, in order.
    out: VecDeque<Slot>,
    pieces: &'a mut Vec<Piece>,
    nodes: &'a mut u64,
    /// The effort that is allowed, that which is spent, and that of the slices under way.
    allowed: Effort,
    spent: Effort,
    promised: Effort,
    end: Option<End>,
    /// The threads that are at work, or have been called.
    active: usize,
    tickets: u64,
}

enum Slot {
    Piece(Piece),
    /// A thread has this node, under this ticket.
    Taken(u64),
}

/// An open node that one thread has taken, and then what became of it.
struct Stint {
    ticket: u64,
    slice: Effort,
    /// The open nodes, the first one last.
    stack: Vec<State>,
    bytes: Vec<u8>,
    nodes: u64,
    spent: Effort,
    end: Option<End>,
}

/// Searches for about `effort`, or until no node is open. Gives the effort spent, and any end but a refutation.
pub(super) fn explore(
    search: &mut Dpll,
    effort: Effort,
    control: &Control,
) -> (Effort, Option<End>) {
    let threads = rayon::current_num_threads() as u64;
    let crew = Crew {
        rules: &search.rules,
        control,
        threads: effort.count(EFFORT_PER_THREAD).clamp(1, threads) as usize,
        board: Mutex::new(Board {
            written: &mut search.written,
            store: control.store.as_ref(),
            out: VecDeque::new(),
            pieces: &mut search.pieces,
            nodes: &mut search.nodes,
            allowed: effort,
            spent: Effort::ZERO,
            promised: Effort::ZERO,
            end: None,
            active: 1,
            tickets: 0,
        }),
    };
    rayon::in_place_scope(|scope| crew.work(scope));
    let mut board = crew.board();
    board.tidy();
    while let Some(Slot::Piece(piece)) = board.out.pop_back() {
        board.pieces.push(piece);
    }
    (board.spent, board.end.take())
}

impl<'a> Crew<'a> {
    fn board(&self) -> MutexGuard<'_, Board<'a>> {
        self.board.lock().expect("no thread panics at the board")
    }

    fn work<'s>(&'s self, scope: &Scope<'s>) {
        let mut worker = Worker::new(self.rules, &MERIT);
        let mut last = None;
        loop {
            let is_stopped = self.control.stopped();
            let mut board = self.board();
            if let Some(stint) = last.take() {
                board.put_back(stint);
            }
            let Some(mut stint) = board.take(self.threads, is_stopped) else {
                board.active -= 1;
                return;
            };
            if board.active < self.threads && board.has_work() {
                board.active += 1;
                scope.spawn(|scope| self.work(scope));
            }
            drop(board);
            stint.run(&mut worker);
            last = Some(stint);
        }
    }
}

impl Board<'_> {
    fn left(&self) -> Effort {
        self.allowed - self.spent - self.promised
    }

    /// The place in `out` of the first open node, if there is one.
    fn first_open(&mut self) -> Option<usize> {
        let is_open = |slot: &Slot| matches!(slot, Slot::Piece(Piece::Open(_)));
        if let Some(place) = self.out.iter().position(is_open) {
            return Some(place);
        }
        while !self.out.back().is_some_and(is_open) {
            self.out.push_back(Slot::Piece(self.pieces.pop()?));
        }
        Some(self.out.len() - 1)
    }

    fn has_work(&mut self) -> bool {
        self.end.is_none() && self.left() > Effort::ZERO && self.first_open().is_some()
    }

    fn take(&mut self, threads: usize, is_stopped: bool) -> Option<Stint> {
        if is_stopped || !self.has_work() {
            return None;
        }
        self.tickets += 1;
        let place = self.first_open()?;
        let slot = std::mem::replace(&mut self.out[place], Slot::Taken(self.tickets));
        let Slot::Piece(Piece::Open(state)) = slot else {
            unreachable!("the node is open");
        };
        // Slices shrink towards the end, so that the threads end together. The last open node is soon shared out.
        let is_last = threads > 1 && self.first_open().is_none();
        let longest = if is_last { SHORTEST_SLICE } else { SLICE };
        let share = self.left().scaled(1.0 / threads as f64);
        let slice = share.clamp(SHORTEST_SLICE, longest).min(self.left());
        self.promised += slice;
        Some(Stint {
            ticket: self.tickets,
            slice,
            stack: vec![state],
            bytes: Vec::new(),
            nodes: 0,
            spent: Effort::ZERO,
            end: None,
        })
    }

    fn put_back(&mut self, stint: Stint) {
        *self.nodes += stint.nodes;
        self.spent += stint.spent;
        self.promised = self.promised - stint.slice;
        self.end = self.end.take().or(stint.end);
        let is_own = |slot: &Slot| matches!(slot, Slot::Taken(ticket) if *ticket == stint.ticket);
        let place = self.out.iter().position(is_own).expect("its slot is kept");
        self.out[place] = Slot::Piece(Piece::Written(stint.bytes));
        for state in stint.stack {
            self.out.insert(place + 1, Slot::Piece(Piece::Open(state)));
        }
        self.tidy();
        if self.store.is_none() && self.written.len() > MAX_BYTES as u64 / 10 * 9 {
            self.end.get_or_insert(End::TooLarge);
        }
    }

    /// Moves the finished stretches at the front to `written`.
    fn tidy(&mut self) {
        self.first_open();
        while let Some(Slot::Piece(Piece::Written(bytes))) = self.out.front() {
            self.written.write(bytes, self.store);
            self.out.pop_front();
        }
    }
}

impl Stint {
    /// Expands at least one node.
    fn run(&mut self, worker: &mut Worker) {
        while let Some(state) = self.stack.pop() {
            self.nodes += 1;
            self.spent += state.cost(worker.rules);
            self.end = worker.expand(state, &mut self.bytes, &mut self.stack).err();
            if self.end.is_some() || self.spent >= self.slice {
                break;
            }
        }
    }
}
