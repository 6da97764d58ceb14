//! The walk of the tree: where to split a node, and where to take the tables' word for it.

use std::collections::BinaryHeap;

use super::round::Obstacle;
use super::station::Grain;
use super::tree::{Node, Tree};
use crate::arith::Factors;
use crate::control::Control;
use crate::density::threshold::Threshold;
use crate::rounding::{Enclosure, Log};

/// Past the anchor, a split must gain this many times the tolerance for each prime.
const FAR_PENALTY: f64 = 3.0;
/// The higher powers of a prime stay together if that leaves at most this many times the tolerance.
const POWER_PENALTY: f64 = 4.0;
/// A node is split on up to this many primes at a time, whose look-ups overlap.
const LONGEST_RUN: usize = 16;
/// Look-ups between two polls of the control.
const POLL: u64 = 1 << 16;

/// One thread's way through the tree.
pub(super) struct Walk<'a> {
    tree: &'a Tree,
    threshold: Threshold,
    control: &'a Control,
    pub look_ups: u64,
    next_poll: u64,
}

impl<'a> Walk<'a> {
    pub(super) fn new(tree: &'a Tree, threshold: Threshold, control: &'a Control) -> Self {
        Self {
            tree,
            threshold,
            control,
            look_ups: 0,
            next_poll: 0,
        }
    }

    /// The node's share, from the tables alone.
    #[inline(always)]
    pub(super) fn look_up(&mut self, node: &Node) -> Enclosure {
        self.read(node, Grain::Fine)
    }

    #[inline(always)]
    fn read(&mut self, node: &Node, grain: Grain) -> Enclosure {
        if node.s.high <= 0 || (node.s.low <= 0 && self.reaches(node)) {
            return Enclosure::ZERO;
        }
        self.look_ups += 1;
        node.weight * self.tree.short_of(node.station, node.s, grain)
    }

    /// Whether a is known to reach the threshold by itself.
    #[inline(never)]
    fn reaches(&self, node: &Node) -> bool {
        let exactly = |a| self.threshold.reached_by(&Factors::of(a));
        node.number().is_some_and(exactly)
    }

    /// The node's share, split as deep as the plan says. `None` if the job was stopped.
    pub(super) fn refine(&mut self, node: Node) -> Option<Enclosure> {
        let rough = self.look_up(&node);
        self.narrow(node, rough)
    }

    /// The same, where the tables alone give `rough`.
    #[inline(always)]
    fn narrow(&mut self, node: Node, rough: Enclosure) -> Option<Enclosure> {
        if self.may_split(&node, rough) {
            Some(rough.meet(self.split(node, rough)?))
        } else {
            Some(rough)
        }
    }

    #[inline(never)]
    fn split(&mut self, mut node: Node, mut rough: Enclosure) -> Option<Enclosure> {
        node.station = self.tree.skip(node.station, node.s.high);
        let mut sum = Enclosure::ZERO;
        while self.splits_near(&node, rough) {
            self.poll()?;
            let run = (1 + node.station / 4)
                .min(LONGEST_RUN)
                .min(self.tree.near.len() - node.station);
            self.tree.fetch(&node, run);
            for _ in 0..run {
                self.split_near(&mut node, |walk, child, rough| {
                    sum = sum + walk.narrow(child, rough)?;
                    Some(())
                })?;
            }
            rough = self.look_up(&node);
        }
        if node.station == self.tree.near.len() && self.may_split(&node, rough) {
            rough = self.split_far(&node, rough)?;
        }
        Some(sum + rough)
    }

    /// Splits the widest nodes until there are `count`, widest first, each with its share from the tables alone.
    pub(super) fn frontier(&mut self, root: Node, count: usize) -> Vec<(Node, Enclosure)> {
        let rough = self.look_up(&root);
        let (mut nodes, mut open) = (vec![(root, rough)], BinaryHeap::from([(0, 0)]));
        while let Some((_, index)) = open.pop().filter(|_| nodes.len() < count) {
            let ((mut node, rough), known) = (nodes[index], nodes.len());
            node.station = self.tree.skip(node.station, node.s.high);
            if self.splits_near(&node, rough) {
                self.split_near(&mut node, |_, child, rough| {
                    nodes.extend((rough != Enclosure::ZERO).then_some((child, rough)));
                    Some(())
                });
                let rough = self.look_up(&node);
                nodes[index] = (node, rough);
                open.extend(
                    (known..nodes.len())
                        .chain([index])
                        .map(|index| (nodes[index].1.gap().to_bits(), index)),
                );
            }
        }
        nodes.retain(|(_, rough)| *rough != Enclosure::ZERO);
        nodes.sort_by(|left, right| right.1.gap().total_cmp(&left.1.gap()));
        nodes
    }

    /// What the widest of a frontier's nodes past the anchor still add to the width, once refined.
    pub(super) fn obstacle(&mut self, frontier: &[(Node, Enclosure)]) -> Obstacle {
        let (tree, mut obstacle, mut widest) = (self.tree, Obstacle::default(), 0.0);
        for &(node, rough) in frontier
            .iter()
            .filter(|(node, _)| tree.skip(node.station, node.s.high) == tree.near.len())
            .take(8)
        {
            let gap = self
                .refine(node)
                .map_or(rough, |refined| refined.meet(rough))
                .gap();
            obstacle.gap += gap;
            if gap > widest {
                let octave = (Log::FRACTION_BITS - 1).saturating_sub(node.s.high.ilog2());
                (widest, obstacle.octave) = (gap, octave);
            }
        }
        obstacle
    }

    fn poll(&mut self) -> Option<()> {
        if self.look_ups >= self.next_poll {
            self.next_poll = self.look_ups + POLL;
            return (!self.control.stopped()).then_some(());
        }
        Some(())
    }

    /// A gain takes a run of splits, whose length grows with the station. Splitting cannot mend rounding errors.
    #[inline(always)]
    fn may_split(&self, node: &Node, rough: Enclosure) -> bool {
        rough.gap() > self.tree.tolerance * (node.station + 1) as f64 + 1e-13 * rough.high.get()
    }

    #[inline(always)]
    fn splits_near(&self, node: &Node, rough: Enclosure) -> bool {
        node.station < self.tree.near.len() && self.may_split(node, rough)
    }

    /// Moves the node to the next station, and visits the multiples of its old station's prime.
    #[inline(always)]
    fn split_near(
        &mut self,
        node: &mut Node,
        mut visit: impl FnMut(&mut Self, Node, Enclosure) -> Option<()>,
    ) -> Option<()> {
        let mut powers = self.tree.near[node.station].iter().peekable();
        node.station += 1;
        while let Some([one, higher]) = powers.next() {
            let (one, higher) = (node.times(one), node.times(higher));
            let (rough_one, rough_higher) = (self.look_up(&one), self.read(&higher, Grain::Coarse));
            visit(self, one, rough_one)?;
            if rough_higher.gap() <= self.tree.tolerance * POWER_PENALTY || powers.peek().is_none()
            {
                return visit(self, higher, rough_higher);
            }
        }
        Some(())
    }

    /// Splits a node at the anchor on all the primes up to its halfway station, if it is wide enough to pay for them.
    ///
    /// No number that falls short has two of those primes, so each multiple stays at the anchor.
    fn split_far(&mut self, node: &Node, rough: Enclosure) -> Option<Enclosure> {
        let Some((station, primes)) = self.tree.far_split(node.s.high) else {
            return Some(rough);
        };
        let rest = node.weight * station.short_of(node.s, Grain::Fine);
        let cost = self.tree.tolerance * FAR_PENALTY * (primes.len() + 1) as f64;
        if rough.gap() - rest.gap() <= cost + 1e-11 * rough.high.get() {
            return Some(rough);
        }
        let mut sum = Enclosure::ZERO;
        for run in primes.chunks(2 * LONGEST_RUN) {
            self.poll()?;
            self.tree.fetch_far(node, run);
            for [one, higher] in run {
                let (one, higher) = (node.times(one), node.times(higher));
                let rough_one = self.look_up(&one);
                let mut rough_higher = self.read(&higher, Grain::Coarse);
                if rough_higher.gap() > self.tree.tolerance * POWER_PENALTY {
                    rough_higher = self.refine(higher)?;
                }
                sum = sum + (self.narrow(one, rough_one)? + rough_higher);
            }
        }
        Some(rough.meet(rest + sum))
    }
}
