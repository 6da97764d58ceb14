//! The live points of a tree as a list of boxes, by "States", "Place" and "Fold" in `docs/trees.md`.
//!
//! A point is its p-adic digits, and a box gives each digit a range. The invariant: two boxes whose ranges agree on
//! the earlier digits of a prime have equal or disjoint ranges on the next. So permuting the values within a range,
//! under one choice of the earlier digits, maps the state to itself and classes to classes.

use std::ops::Range;

use super::fibre::Fibre;

/// One p-adic digit, as a field of bits.
#[derive(Clone, Copy)]
pub(super) struct Digit {
    pub shift: u32,
    /// The bits of this digit.
    pub own: u64,
    /// The bits of the earlier digits of its prime.
    pub earlier: u64,
}

impl Digit {
    fn read(self, fields: u64) -> u64 {
        (fields & self.own) >> self.shift
    }

    fn write(self, fields: &mut u64, value: u64) {
        *fields = *fields & !self.own | value << self.shift;
    }

    /// The bits of this digit and the earlier ones of its prime.
    fn path(self) -> u64 {
        self.earlier | self.own
    }
}

/// The points whose every digit lies from its value in `start` to that plus its value in `extra`.
#[derive(Clone, Copy)]
pub(super) struct Region {
    pub start: u64,
    pub extra: u64,
    pub fibre: Fibre,
    /// A bit for each modulus that may no longer be placed on these points.
    pub banned: [u64; 4],
}

impl Region {
    pub fn bans(&self, modulus: usize) -> bool {
        self.banned[modulus / 64] >> (modulus % 64) & 1 == 1
    }

    pub fn ban(&mut self, modulus: usize) {
        self.banned[modulus / 64] |= 1 << (modulus % 64);
    }

    /// How many values the digits within `mask` take together.
    pub fn count(&self, digits: &[Digit], mask: u64) -> u64 {
        let width = |digit: &Digit| digit.read(self.extra & mask) + 1;
        digits.iter().map(width).product()
    }
}

/// Cuts ranges until the first class through box `chosen`, which fixes the digits in `mask`, is a union of boxes.
/// Each box that is cut keeps the first value, and the rest of it goes to the end of the list.
pub(super) fn isolate(boxes: &mut Vec<Region>, digits: &[Digit], mask: u64, chosen: usize) {
    let start = boxes[chosen].start;
    for digit in digits.iter().filter(|digit| digit.own & mask != 0) {
        for index in 0..boxes.len() {
            let region = boxes[index];
            if (region.start ^ start) & digit.path() == 0 && region.extra & digit.own != 0 {
                let one = 1 << digit.shift;
                boxes[index].extra &= !digit.own;
                boxes.push(Region {
                    start: region.start + one,
                    extra: region.extra - one,
                    ..region
                });
            }
        }
    }
}

/// All about a box but its ranges on a digit and the earlier ones of its prime.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rest<'a> {
    start: u64,
    extra: u64,
    fibre: &'a Fibre,
    banned: &'a [u64; 4],
}

impl<'a> Rest<'a> {
    fn of(region: &'a Region, digit: Digit) -> Self {
        Self {
            start: region.start & !digit.path(),
            extra: region.extra & !digit.path(),
            fibre: &region.fibre,
            banned: &region.banned,
        }
    }
}

/// Scratch space for folds.
#[derive(Default)]
pub(super) struct Folder {
    /// The places of the boxes, with each group together, and in a canonical order within it.
    places: Vec<usize>,
    /// The boxes that have the same ranges on the digit and the earlier ones, as stretches of `places`.
    groups: Vec<Range<usize>>,
    /// The new range of each box that is kept.
    ranges: Vec<Option<Range<u64>>>,
}

impl Folder {
    /// Joins twins, and lays the ranges of siblings out in the order of what they hold, so that equal contents look
    /// equal from the digit before. This only permutes the values of the digit.
    pub fn fold(&mut self, boxes: &mut Vec<Region>, digit: Digit) {
        self.find_groups(boxes, digit);
        self.lay_out(boxes, digit);
        let mut ranges = self.ranges.drain(..);
        boxes.retain_mut(|region| {
            let Some(range) = ranges.next().flatten() else {
                return false;
            };
            digit.write(&mut region.start, range.start);
            digit.write(&mut region.extra, range.end - range.start - 1);
            true
        });
    }

    fn find_groups(&mut self, boxes: &[Region], digit: Digit) {
        let path = |place: usize| boxes[place].start & digit.path();
        self.places.clear();
        self.places.extend(0..boxes.len());
        self.places
            .sort_unstable_by_key(|&place| (path(place), boxes[place].start));
        self.groups.clear();
        let mut first = 0;
        for group in self.places.chunk_by(|&a, &b| path(a) == path(b)) {
            self.groups.push(first..first + group.len());
            first += group.len();
        }
    }

    fn lay_out(&mut self, boxes: &[Region], digit: Digit) {
        let places = |group: &Range<usize>| &self.places[group.clone()];
        let sample = |group: &Range<usize>| &boxes[places(group)[0]];
        let parent_of = |group: &Range<usize>| sample(group).start & digit.earlier;
        let rest = |&place: &usize| Rest::of(&boxes[place], digit);
        let compare = |left: &Range<usize>, right: &Range<usize>| {
            let [ours, theirs] = [left, right].map(|group| places(group).iter().map(rest));
            let parents = parent_of(left).cmp(&parent_of(right));
            parents.then_with(|| ours.cmp(theirs))
        };
        self.groups.sort_unstable_by(compare);

        self.ranges.resize(boxes.len(), None);
        let mut parent = 0;
        let mut next = 0;
        for twins in self.groups.chunk_by(|a, b| compare(a, b).is_eq()) {
            if parent_of(&twins[0]) != parent {
                parent = parent_of(&twins[0]);
                next = 0;
            }
            let first = next;
            for group in twins {
                next += digit.read(sample(group).extra) + 1;
            }
            // The twin that holds the earliest box stands for all of them.
            let kept = twins.iter().min_by_key(|group| places(group).iter().min());
            for &place in places(kept.expect("a chunk is not empty")) {
                self.ranges[place] = Some(first..next);
            }
        }
    }
}
