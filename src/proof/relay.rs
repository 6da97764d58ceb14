//! Shares a check among the threads, where the work can only be found in order.
//!
//! The threads take turns at one dealer. Each is dealt a hand, and checks it while the others are dealt theirs.
//!
//! Invariant: every hand that is dealt is checked to its end, or to its first flaw. So the flaw that is reported is
//! the earliest, on any number of threads.

use std::sync::Mutex;

use rayon::prelude::*;

use super::Result;

/// Cuts a proof into hands, in order.
pub(super) trait Dealer: Send {
    /// What one thread holds: its work, and its scratch space.
    type Hand;

    /// Replaces the work in `hand`, and says whether more is left. The work is checked even if this fails, and it
    /// counts as coming before that flaw.
    fn deal(&mut self, hand: &mut Self::Hand) -> Result<bool>;
}

struct Table<'a, D> {
    dealer: &'a mut D,
    dealt: u64,
    is_open: bool,
}

/// Passes only if the dealer comes to its end, and each hand passes `check`.
pub(super) fn check_all<D: Dealer>(
    dealer: &mut D,
    threads: usize,
    empty_hand: impl Fn() -> D::Hand + Sync,
    check: impl Fn(&mut D::Hand) -> Result + Sync,
) -> Result {
    let table = Mutex::new(Table {
        dealer,
        dealt: 0,
        is_open: true,
    });
    let sit = || table.lock().expect("no dealer panics");
    // Gives this thread's first flaw, with the number of its hand.
    let play = |_| {
        let mut hand = empty_hand();
        loop {
            let mut table = sit();
            if !table.is_open {
                return None;
            }
            let dealing = table.dealer.deal(&mut hand);
            table.is_open = dealing == Ok(true);
            table.dealt += 1;
            let number = table.dealt;
            drop(table);
            if let Err(flaw) = check(&mut hand).and(dealing) {
                sit().is_open = false;
                return Some((number, flaw));
            }
        }
    };
    let players = (0..threads.max(1)).into_par_iter().with_max_len(1);
    let flaws: Vec<_> = players.map(play).collect();
    let first = flaws
        .into_iter()
        .flatten()
        .min_by_key(|(number, _)| *number);
    first.map_or(Ok(()), |(_, flaw)| Err(flaw))
}
