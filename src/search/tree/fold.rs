//! Finds the symmetries of a node: sibling ranges of a digit that hold the same boxes become one range.
//!
//! Method: "Fold" in `docs/trees.md`, whose words group, sibling and twin are used here. Going from the last digit to
//! the first is the canonical form of a rooted tree, as in Aho, Hopcroft and Ullman's test for isomorphism.
//!
//! Invariant: the boxes that are kept stay in the checker's order. Their ranges may be laid out in another order than
//! the checker's, as no step names a value. Contents are compared by hash; the checker compares them exactly, so a
//! collision could only spoil a proof.

use super::rules::Rules;
use super::state::Region;
use super::supply::at_most;
use crate::search::digits::Digit;

/// 2^64 over the golden ratio: the multiplier of Fibonacci hashing.
pub(super) const GOLDEN: u64 = 0x9E37_79B9_7F4A_7C15;

/// Where a fold puts one group.
#[derive(Clone, Copy)]
pub(super) struct Move {
    pub digit: Digit,
    /// The ranges of a box within it, as they were before.
    pub start: u64,
    pub extra: u64,
    /// The digit's new first value.
    pub to: u64,
}

/// The boxes that have the same ranges on a digit and on the earlier ones of its prime.
#[derive(Clone, Copy)]
struct Group {
    /// The starts of those ranges.
    path: u64,
    /// A hash of all else about the boxes.
    hash: u64,
    share: f32,
    /// Its earliest box.
    sample: usize,
    /// `None` if it joins a twin.
    fate: Option<Fate>,
}

/// What a group that is kept becomes.
#[derive(Clone, Copy)]
struct Fate {
    /// The digit's new bits.
    start: u64,
    extra: u64,
    /// The factor on its shares.
    growth: f32,
}

/// Scratch space.
#[derive(Default)]
pub(super) struct Folder {
    groups: Vec<Group>,
    /// For each box, the place of its group.
    group_of: Vec<usize>,
    /// The places of the groups, with siblings together, and twins together among them.
    order: Vec<usize>,
}

/// A hash of two words.
pub(super) fn mix(left: u64, right: u64) -> u64 {
    const ODD: u64 = 0xD6E8_FEB8_6659_FD93;
    let mut word = left ^ right.wrapping_mul(GOLDEN).rotate_left(29);
    word = word.wrapping_mul(ODD);
    word ^= word >> 32;
    word = word.wrapping_mul(ODD);
    word ^ word >> 29
}

impl Folder {
    /// Folds every digit, last first, and gives the set of digits that the checker must fold to keep in step.
    pub fn fold(
        &mut self,
        rules: &Rules,
        boxes: &mut Vec<Region>,
        record: &mut impl FnMut(Move),
    ) -> u64 {
        if !rules.symmetry {
            return 0;
        }
        let mut folds = 0;
        // This digit and the later ones of its prime.
        let mut later = 0;
        for (index, &digit) in rules.digits.iter().enumerate().rev() {
            later |= 1 << index;
            self.find_groups(digit, boxes);
            // Only an earlier digit needs the ranges in a canonical order.
            if digit.unit > 1 || self.has_twins() {
                if self.lay_out(digit, boxes, record) {
                    folds |= later;
                }
                self.move_boxes(digit, boxes);
            }
            if digit.unit == 1 {
                later = 0;
            }
        }
        folds
    }

    fn find_groups(&mut self, digit: Digit, boxes: &[Region]) {
        let bits = digit.path();
        self.groups.clear();
        self.group_of.clear();
        for (sample, region) in boxes.iter().enumerate() {
            let path = region.start & bits;
            let known = self.groups.iter().position(|group| group.path == path);
            let place = known.unwrap_or(self.groups.len());
            if known.is_none() {
                self.groups.push(Group {
                    path,
                    hash: 0,
                    share: 0.0,
                    sample,
                    fate: None,
                });
            }
            let hash = mix(region.mark ^ region.start & !bits, region.extra & !bits);
            let group = &mut self.groups[place];
            group.hash = group.hash.wrapping_add(hash);
            group.share += region.share;
            self.group_of.push(place);
        }
    }

    fn has_twins(&self) -> bool {
        self.groups.iter().enumerate().any(|(place, group)| {
            let earlier = &self.groups[..place];
            earlier.iter().any(|other| other.hash == group.hash)
        })
    }

    /// Gives each group its fate, and says whether any twins were joined.
    fn lay_out(&mut self, digit: Digit, boxes: &[Region], record: &mut impl FnMut(Move)) -> bool {
        let Self { groups, order, .. } = self;
        let key = |group: &Group| (group.path & digit.earlier, group.hash);
        order.clear();
        order.extend(0..groups.len());
        order.sort_unstable_by_key(|&place| (key(&groups[place]), place));

        let mut rest = order.as_slice();
        let mut parent = 0;
        let mut next = 0;
        let mut joined = false;
        while let Some(&place) = rest.first() {
            let kept = groups[place];
            let is_twin = |other: &&usize| key(&groups[**other]) == key(&kept);
            let count = rest.iter().take_while(is_twin).count();
            if kept.path & digit.earlier != parent {
                parent = kept.path & digit.earlier;
                next = 0;
            }
            let first = next;
            let mut share = 0.0;
            for &twin in &rest[..count] {
                let sample = &boxes[groups[twin].sample];
                record(Move {
                    digit,
                    start: sample.start,
                    extra: sample.extra,
                    to: next,
                });
                next += digit.get(sample.extra) + 1;
                share += groups[twin].share;
            }
            groups[place].fate = Some(Fate {
                start: first << digit.shift,
                extra: (next - first - 1) << digit.shift,
                // The cap keeps this finite when the kept share is 0.
                growth: at_most(share / kept.share, 1e6),
            });
            joined |= count > 1;
            rest = &rest[count..];
        }
        joined
    }

    fn move_boxes(&self, digit: Digit, boxes: &mut Vec<Region>) {
        let mut fates = self.group_of.iter().map(|&place| self.groups[place].fate);
        boxes.retain_mut(|region| {
            let Some(fate) = fates.next().flatten() else {
                return false;
            };
            region.start = region.start & !digit.own | fate.start;
            region.extra = region.extra & !digit.own | fate.extra;
            region.share *= fate.growth;
            true
        });
    }
}
