//! The tree over the small primes. It sums the density of the numbers that fall short of the threshold.
//!
//! A node is the set of a·v, where v has no prime below its station's q. With s = ln(x/h(a)), the density of its members
//! that fall short is C_q(s)/a, where C_q is [`Station::short_of`]. For consecutive primes p and q,
//!
//! ```text
//! C_p(s) = C_q(s) + Σ p^-i · C_q(s − ln h(p^i)),  for i ≥ 1.
//! ```

use std::collections::BinaryHeap;
use std::sync::OnceLock;

use super::block::log_h;
use super::plan::Plan;
use super::round::Obstacle;
use super::station::Station;
use crate::arith::Factors;
use crate::arith::primes::primes_up_to;
use crate::control::Control;
use crate::density::threshold::{Abundancy, Threshold};
use crate::rounding::{Enclosure, Log};

/// No node is split on primes past this.
const LAST_SPLIT: u64 = 1 << 22;
/// Past the anchor a split gains only a part of the node's width, so it must pay this many times over.
const FAR_PENALTY: f64 = 512.0;
/// A node is split on up to this many primes before it is looked up again.
const LONGEST_RUN: usize = 16;
/// Look-ups between two polls of the control.
const POLL: u64 = 1 << 16;

#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    pub station: usize,
    pub s: Log,
    /// 1/a, or the sum of 1/a where the node stands for all the high powers of a prime.
    weight: Enclosure,
    /// 0 if a is past 64 bits or is not one number. Such a node is too light to need an exact test.
    a: u64,
}

/// Multiplying a by one power of a prime, or by all its powers from some exponent on.
#[derive(Clone, Copy)]
struct Factor {
    value: u64,
    weight: Enclosure,
    adds: Log,
}

impl Node {
    #[inline]
    fn times(&self, factor: &Factor) -> Self {
        let a = self.a.checked_mul(factor.value).unwrap_or(0);
        Self { station: self.station, s: self.s - factor.adds, weight: self.weight * factor.weight, a }
    }
}

/// For i = 1, 2, …: the factor p^i, and the factor for all higher powers.
fn powers(prime: u64) -> impl Iterator<Item = [Factor; 2]> {
    let (inverse, limit) = (Enclosure::ratio(1, prime), log_h(prime, Enclosure::ZERO).high);
    std::iter::successors(Some(prime), move |value| value.checked_mul(prime)).map(move |value| {
        let weight = Enclosure::ratio(1, value);
        let higher = Log { high: limit, ..log_h(prime, weight * inverse) };
        let one = Factor { value, weight, adds: log_h(prime, weight) };
        [one, Factor { value: 0, weight: weight / Enclosure::integer(prime - 1), adds: higher }]
    })
}

/// The stations, with what the tree needs to move among them.
pub(super) struct Tree {
    pub stations: Vec<Station>,
    /// For each station below the anchor, the powers of its prime.
    near: Vec<Vec<[Factor; 2]>>,
    /// For each later station, the first power of each prime up to the next one.
    far: Vec<OnceLock<Vec<[Factor; 2]>>>,
    /// For each [`bucket`] of s, the last station such that any prime below it adds at least s.
    skip: Vec<u16>,
    tolerance: f64,
}

/// The exponent and the first six bits of a positive s.
#[inline]
fn bucket(s: i64) -> usize {
    ((s as f64).to_bits() >> 46) as usize - (1023 << 6)
}

impl Tree {
    pub(super) fn new(stations: Vec<Station>, plan: &Plan) -> Self {
        let near = stations.iter().take_while(|station| station.from < 1 << plan.anchor);
        let near: Vec<Vec<_>> = near.map(|station| powers(station.from).collect()).collect();
        let mut skip = vec![0; bucket(i64::MAX) + 1];
        for (index, station) in stations.iter().enumerate().skip(1) {
            let below = if index <= near.len() { stations[index - 1].from } else { station.from };
            skip[..bucket(Log::of_one_plus(Enclosure::ratio(1, below)).low)].fill(index as u16);
        }
        let far = stations[near.len()..].iter().map(|_| OnceLock::new()).collect();
        Self { stations, near, far, skip, tolerance: 1.0 / (1u128 << plan.depth) as f64 }
    }

    /// Reads the cells that the node's next `run` splits will need. Each read is likely to miss the cache, and in this
    /// short loop the misses overlap.
    fn fetch(&self, node: &Node, run: usize) {
        let mut seen = 0;
        for station in node.station..node.station + run {
            let [one, higher] = &self.near[station][0];
            let s = (node.s.high - one.adds.low).max(1);
            let next = &self.stations[(station + 1).max(self.skip[bucket(s)].into())];
            seen ^= next.touch(s) ^ next.touch(node.s.high - higher.adds.low);
        }
        std::hint::black_box(seen);
    }

    /// The density of the node's members.
    pub(super) fn mass(&self, node: &Node) -> Enclosure {
        node.weight * self.stations[node.station].rough
    }

    /// What the nodes past the anchor make of a frontier's width.
    pub(super) fn obstacle(&self, frontier: &[(Node, Enclosure)]) -> Obstacle {
        let far = || frontier.iter().filter(|(node, _)| node.station > self.near.len() + 1);
        let octave = |(node, _): &(Node, _)| Log::FRACTION_BITS - 1 - node.s.high.max(1).ilog2();
        let heavy = far().take(16).map(|(_, rough)| rough.gap());
        Obstacle { gap: heavy.sum(), octave: far().next().map_or(0, octave) }
    }

    pub(super) fn root(&self, question: Abundancy) -> Node {
        Node { station: question.odd.into(), s: question.threshold.log(), weight: Enclosure::ONE, a: 1 }
    }
}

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
        Self { tree, threshold, control, look_ups: 0, next_poll: 0 }
    }

    /// The node's share, from the tables alone. It first moves the node past the primes that reach x by themselves.
    #[inline]
    pub(super) fn look_up(&mut self, node: &mut Node) -> Enclosure {
        if node.s.high <= 0 || (node.s.low <= 0 && node.a > 0 && self.threshold.reached_by(&Factors::of(node.a))) {
            return Enclosure::ZERO;
        }
        self.look_ups += 1;
        node.station = node.station.max(self.tree.skip[bucket(node.s.high)].into());
        node.weight * self.tree.stations[node.station].short_of(node.s)
    }

    /// The node's share, split as deep as the plan says. `None` if the job was stopped.
    pub(super) fn refine(&mut self, mut node: Node) -> Option<Enclosure> {
        let mut rough = self.look_up(&mut node);
        let mut sum = Enclosure::ZERO;
        while self.splits_near(&node, rough) {
            self.poll()?;
            let run = (1 + node.station / 4).min(LONGEST_RUN).min(self.tree.near.len() - node.station);
            self.tree.fetch(&node, run);
            for _ in 0..run {
                self.split_near(&mut node, |walk, child, rough| {
                    sum = sum + if walk.may_split(&child, rough) { walk.refine(child)? } else { rough };
                    Some(())
                })?;
            }
            rough = self.look_up(&mut node);
        }
        if let Some(primes) = self.far_primes(&node, rough) {
            rough = rough.meet(self.split_far(Node { station: node.station + 1, ..node }, primes)?);
        }
        Some(sum + rough)
    }

    /// Splits the widest nodes until there are `count`, widest first, each with its share from the tables alone.
    pub(super) fn frontier(&mut self, mut root: Node, count: usize) -> Vec<(Node, Enclosure)> {
        let rough = self.look_up(&mut root);
        let (mut nodes, mut open) = (vec![(root, rough)], BinaryHeap::from([(0, 0)]));
        while let Some((_, index)) = open.pop().filter(|_| nodes.len() < count) {
            let ((mut node, rough), known) = (nodes[index], nodes.len());
            if self.splits_near(&node, rough) {
                self.split_near(&mut node, |_, child, rough| {
                    nodes.extend((rough != Enclosure::ZERO).then_some((child, rough)));
                    Some(())
                });
                let rough = self.look_up(&mut node);
                nodes[index] = (node, rough);
                open.extend((known..nodes.len()).chain([index]).map(|index| (nodes[index].1.gap().to_bits(), index)));
            }
        }
        nodes.sort_by(|left, right| right.1.gap().total_cmp(&left.1.gap()));
        nodes
    }

    fn poll(&mut self) -> Option<()> {
        if self.look_ups >= self.next_poll {
            self.next_poll = self.look_ups + POLL;
            return (!self.control.stopped()).then_some(());
        }
        Some(())
    }

    /// A gain takes a run of splits, whose length grows with the station. Splitting cannot mend rounding errors.
    #[inline]
    fn may_split(&self, node: &Node, rough: Enclosure) -> bool {
        rough.gap() > self.tree.tolerance * (node.station + 1) as f64 + 1e-13 * rough.high.get()
    }

    #[inline]
    fn splits_near(&self, node: &Node, rough: Enclosure) -> bool {
        node.station < self.tree.near.len() && self.may_split(node, rough)
    }

    /// Moves the node to the next station, and visits the multiples of its old station's prime.
    #[inline]
    fn split_near(
        &mut self,
        node: &mut Node,
        mut visit: impl FnMut(&mut Self, Node, Enclosure) -> Option<()>,
    ) -> Option<()> {
        let mut powers = self.tree.near[node.station].iter().peekable();
        node.station += 1;
        while let Some([one, higher]) = powers.next() {
            let (mut one, mut higher) = (node.times(one), node.times(higher));
            let (rough_one, rough_higher) = (self.look_up(&mut one), self.look_up(&mut higher));
            visit(self, one, rough_one)?;
            if rough_higher.gap() <= self.tree.tolerance * 4.0 || powers.peek().is_none() {
                return visit(self, higher, rough_higher);
            }
        }
        Some(())
    }

    /// The primes up to the next station, if the node is wide enough to pay for all their products that fall short.
    fn far_primes(&self, node: &Node, rough: Enclosure) -> Option<&'a [[Factor; 2]]> {
        let tree = self.tree;
        let (octave, from) = (node.station.checked_sub(tree.near.len())?, tree.stations[node.station].from);
        let primes = (from / u64::from(from.ilog2())) as f64;
        let most_factors = node.s.high / ((1 << Log::FRACTION_BITS) / (2 * from as i64));
        let cost = (1..=most_factors.min(20)).fold(1.0, |cost, factors| cost * (primes / factors as f64 + 1.0));
        let pays = rough.gap() > tree.tolerance * FAR_PENALTY * cost + 1e-11 * rough.high.get();
        let list = || primes_up_to(2 * from).into_iter().filter(|&p| p > from).flat_map(|p| powers(p).next()).collect();
        (pays && from < LAST_SPLIT && octave + 1 < tree.far.len()).then(|| &tree.far[octave].get_or_init(list)[..])
    }

    /// The sum of the shares of the node's multiples by products of `primes`, itself among them.
    fn split_far(&mut self, node: Node, primes: &[[Factor; 2]]) -> Option<Enclosure> {
        let mut sum = self.refine(node)?;
        self.poll()?;
        for index in primes.partition_point(|[one, _]| one.adds.low >= node.s.high)..primes.len() {
            for factor in &primes[index] {
                sum = sum + self.split_far(node.times(factor), &primes[index + 1..])?;
            }
        }
        Some(sum)
    }
}
