//! A paused tree search as plain data. The order of fields and variants is the stored format.
//!
//! An open node is stored as the choices that lead to it, and is rebuilt by making them again. So whatever a file holds,
//! the node is one that a search could reach. Whether the pieces make up a proof is left to the checker.

use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

use super::dpll::{Dpll, Piece};
use super::fold::Folder;
use super::grant::Hint;
use super::rules::Rules;
use super::state::{Choice, State};
use crate::blob::Blob;
use crate::effort::Effort;
use crate::format::list_up_to;
use crate::format::proof::Counting;
use crate::instance::Instance;
use crate::proof::tree::{MAX_BOXES, MAX_DEPTH};
use crate::tuning::grants::HINTS;

const MAX_PIECES: usize = 1_000_000;
/// A few bytes of a file can ask for a large node. These limits are far above what a real search needs.
const ALLOWANCE: Allowance = Allowance {
    bytes: 250_000_000,
    effort: Effort::millis(100_000),
};

/// What is left for rebuilding the open nodes of one search.
#[derive(Clone, Copy)]
struct Allowance {
    bytes: usize,
    /// Each step counts as a whole expansion, which takes many times longer.
    effort: Effort,
}

#[derive(Serialize, Deserialize)]
pub(super) struct SavedDpll {
    nodes: u64,
    pub written: Blob,
    #[serde(deserialize_with = "list_up_to::<MAX_PIECES, _, _>")]
    pieces: Vec<SavedPiece>,
}

#[derive(Serialize, Deserialize)]
enum SavedPiece {
    Written(ByteBuf),
    Open {
        trail: Vec<Choice>,
        shares: Vec<f32>,
    },
    /// An open node of a search with grants.
    Hinted {
        trail: Vec<Choice>,
        shares: Vec<f32>,
        hints: Vec<[Hint; HINTS]>,
    },
}

impl Dpll {
    pub(super) fn save(&self) -> SavedDpll {
        let save = |piece: &Piece| match piece {
            Piece::Written(bytes) => SavedPiece::Written(bytes.clone().into()),
            Piece::Open(state) if self.rules.has_grants => SavedPiece::Hinted {
                trail: state.trail.clone(),
                shares: state.boxes.iter().map(|cell| cell.share).collect(),
                hints: state.boxes.iter().map(|cell| cell.hints).collect(),
            },
            Piece::Open(state) => SavedPiece::Open {
                trail: state.trail.clone(),
                shares: state.boxes.iter().map(|cell| cell.share).collect(),
            },
        };
        SavedDpll {
            nodes: self.nodes,
            written: self.written.to_blob(),
            pieces: self.pieces.iter().map(save).collect(),
        }
    }

    /// `None` if the data make no sense for this instance, or are past the allowance.
    pub(super) fn restore(
        instance: &Instance,
        counting: Counting,
        saved: &SavedDpll,
    ) -> Option<Self> {
        let mut rules = Rules::new(instance, counting.primes)?;
        rules.has_grants = counting.has_grants;
        let mut pieces = Vec::new();
        let mut left = ALLOWANCE;
        for piece in &saved.pieces {
            pieces.push(match piece {
                SavedPiece::Written(bytes) => Piece::Written(bytes.to_vec()),
                SavedPiece::Open { trail, shares } => {
                    Piece::Open(rebuild(&rules, trail, shares, &mut left)?)
                }
                SavedPiece::Hinted {
                    trail,
                    shares,
                    hints,
                } => {
                    let mut state = rebuild(&rules, trail, shares, &mut left)?;
                    for (cell, &hints) in state.boxes.iter_mut().zip(hints) {
                        cell.hints = hints;
                    }
                    Piece::Open(state)
                }
            });
        }
        Some(Self {
            rules,
            written: saved.written.clone().into(),
            pieces,
            nodes: saved.nodes.min(u64::MAX / 2),
        })
    }
}

fn rebuild(rules: &Rules, trail: &[Choice], shares: &[f32], left: &mut Allowance) -> Option<State> {
    let mut state = State::root(rules);
    let mut folder = Folder::default();
    for &choice in trail {
        if state.boxes.len() > MAX_BOXES
            || state.depth >= MAX_DEPTH
            || state.cost(rules) > left.effort
        {
            return None;
        }
        left.effort = left.effort - state.cost(rules);
        folder.fold(rules, &mut state.boxes, &mut |_| {});
        let modulus = usize::from(choice.modulus);
        let cell = state.boxes.get(usize::from(choice.chosen))?;
        if *state.copies.get(modulus)? == 0 || cell.bans(modulus) {
            return None;
        }
        state.apply(rules, choice);
    }
    if shares.len() != state.boxes.len() || !shares.iter().all(|share| (0.0..=2.0).contains(share))
    {
        return None;
    }
    for (cell, &share) in state.boxes.iter_mut().zip(shares) {
        cell.share = share;
    }
    left.bytes = left.bytes.checked_sub(state.bytes())?;
    Some(state)
}

#[cfg(test)]
mod tests {
    #[cfg(target_arch = "wasm32")]
    use wasm_bindgen_test::wasm_bindgen_test as test;

    use super::*;
    use crate::brute::instance_of;
    use crate::control::Control;

    #[test]
    fn rebuilding_keeps_within_its_allowance() {
        let mut search = Dpll::new(&instance_of(773_500), 1).unwrap();
        search.advance(Effort::micros(100), &Control::unlimited());
        let Some(SavedPiece::Open { trail, shares }) = search.save().pieces.pop() else {
            panic!("the search goes on");
        };
        let left_of = |mut left| rebuild(&search.rules, &trail, &shares, &mut left).map(|_| left);
        let left = left_of(ALLOWANCE).unwrap();
        let bytes = ALLOWANCE.bytes - left.bytes;
        let effort = ALLOWANCE.effort - left.effort;
        assert!(left_of(Allowance { bytes, effort }).is_some());
        assert!(
            left_of(Allowance {
                bytes: bytes - 1,
                effort
            })
            .is_none()
        );
        assert!(
            left_of(Allowance {
                bytes,
                effort: effort - Effort::nanos(1)
            })
            .is_none()
        );
    }
}
