//! The tree over the small primes. It sums the density of the numbers that fall short of the threshold.
//!
//! A node is the set of a·v, where v has no prime below its station's q. With s = ln(x/h(a)), the density of its members
//! that fall short is C_q(s)/a, where C_q is [`Station::short_of`]. For consecutive primes p and q,
//!
//! ```text
//! C_p(s) = C_q(s) + Σ p^-i · C_q(s − ln h(p^i)),  for i ≥ 1.
//! ```

use rayon::prelude::*;

use super::block::log_h;
use super::build::{Halt, room_for};
use super::head::Head;
use super::plan::Plan;
use super::station::{Grain, Station};
use crate::arith::primes::primes_up_to;
use crate::control::Control;
use crate::density::threshold::Abundancy;
use crate::rounding::{Enclosure, Log};

const PRIMES_PER_POLL: usize = 1 << 15;

#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    pub station: usize,
    pub s: Log,
    /// 1/a, or the sum of 1/a where the node stands for all the high powers of a prime.
    pub weight: Enclosure,
    /// See [`Node::number`]. A double, since wasm has no quick test for the overflow of a product of integers.
    a: f64,
}

/// Multiplying a by one power of a prime, or by all its powers from some exponent on.
#[derive(Clone, Copy)]
pub(super) struct Factor {
    value: f64,
    weight: Enclosure,
    pub adds: Log,
}

impl Node {
    #[inline(always)]
    pub(super) fn times(&self, factor: &Factor) -> Self {
        Self {
            station: self.station,
            s: self.s - factor.adds,
            weight: self.weight * factor.weight,
            a: self.a * factor.value,
        }
    }

    /// `None` if a is past 53 bits or is not one number. Such a node is too light to need an exact test.
    pub(super) fn number(&self) -> Option<u64> {
        (1.0..(1u64 << 53) as f64)
            .contains(&self.a)
            .then_some(self.a as u64)
    }
}

/// For i = 1, 2, …: the factor p^i, and the factor for all higher powers.
fn powers(prime: u64) -> impl Iterator<Item = [Factor; 2]> {
    let (inverse, limit) = (
        Enclosure::ratio(1, prime),
        log_h(prime, Enclosure::ZERO).high,
    );
    std::iter::successors(Some(prime), move |value| value.checked_mul(prime)).map(move |value| {
        let weight = Enclosure::ratio(1, value);
        let higher = Log {
            high: limit,
            ..log_h(prime, weight * inverse)
        };
        let one = Factor {
            value: value as f64,
            weight,
            adds: log_h(prime, weight),
        };
        [
            one,
            Factor {
                value: 0.0,
                weight: weight / Enclosure::integer(prime - 1),
                adds: higher,
            },
        ]
    })
}

/// The tables, with what the tree needs to move among them.
pub(super) struct Tree {
    pub stations: Vec<Station>,
    head: Head,
    /// For each station below the anchor, the powers of its prime.
    pub near: Vec<Vec<[Factor; 2]>>,
    /// The first power of each prime that a node may be split on, from 2 on.
    primes: Vec<[Factor; 2]>,
    /// For each station up to the end of those primes, how many lie below it.
    below: Vec<usize>,
    pub tolerance: f64,
}

impl Tree {
    pub(super) fn new(
        stations: Vec<Station>,
        head: Head,
        plan: &Plan,
        control: &Control,
    ) -> Result<Self, Halt> {
        let near = stations.partition_point(|station| station.from < 1 << plan.anchor);
        let near = stations[..near]
            .par_iter()
            .map(|station| powers(station.from).collect());
        let end = 1 << plan.split;
        let primes = primes_up_to(end);
        let listed = stations.iter().take_while(|station| station.from <= end);
        let below = listed.map(|station| primes.partition_point(|&prime| prime < station.from));
        let mut first_powers = room_for(primes.len())?;
        for primes in primes.chunks(PRIMES_PER_POLL) {
            if control.stopped() {
                return Err(Halt::Stopped);
            }
            let first = |&prime: &u64| powers(prime).next().expect("a prime is a power");
            first_powers.par_extend(primes.par_iter().map(first));
        }
        Ok(Self {
            near: near.collect(),
            below: below.collect(),
            primes: first_powers,
            stations,
            head,
            tolerance: 1.0 / (1u128 << plan.depth) as f64,
        })
    }

    /// Encloses the C_q(s) of a station, for every s in the range.
    #[inline(always)]
    pub(super) fn short_of(&self, station: usize, s: Log, grain: Grain) -> Enclosure {
        let station = &self.stations[station];
        if s.high <= station.least {
            self.head.at(s, grain)
        } else {
            station.short_of(s, grain)
        }
    }

    /// Reads the cell for s, to bring it into the cache.
    #[inline(always)]
    fn touch(&self, station: usize, s: i64, grain: Grain) -> u32 {
        let station = &self.stations[station];
        if s <= station.least {
            self.head.touch(s, grain)
        } else {
            station.touch(s, grain)
        }
    }

    /// Reads the cells that the node's next `run` splits will need. Each read is likely to miss the cache, and in this
    /// short loop the misses overlap.
    pub(super) fn fetch(&self, node: &Node, run: usize) {
        let mut seen = self.touch(node.station + run, node.s.high, Grain::Fine);
        let light = 256.0 * self.tolerance / node.weight.high.get();
        for station in node.station..node.station + run {
            for [one, higher] in &self.near[station] {
                seen ^= self.touch(station + 1, node.s.high - one.adds.low, Grain::Fine);
                seen ^= self.touch(station + 1, node.s.high - higher.adds.low, Grain::Coarse);
                // A guess at whether the walk will leave the higher powers together.
                if higher.weight.high.get() * higher.weight.high.get() < light {
                    break;
                }
            }
        }
        std::hint::black_box(seen);
    }

    /// The same for a split on these primes, into nodes that the head table serves.
    pub(super) fn fetch_far(&self, node: &Node, primes: &[[Factor; 2]]) {
        let mut seen = 0;
        for [one, _] in primes {
            seen ^= self.head.touch(node.s.high - one.adds.low, Grain::Fine);
        }
        std::hint::black_box(seen);
    }

    /// The density of the node's members.
    pub(super) fn mass(&self, node: &Node) -> Enclosure {
        node.weight * self.stations[node.station].rough
    }

    /// The node's own station, or a later one up to the anchor if each prime between would reach x by itself.
    #[inline]
    pub(super) fn skip(&self, station: usize, s: i64) -> usize {
        station + Station::last_beyond(&self.stations[station..=self.near.len()], s)
    }

    /// For a node at the anchor: its halfway station, and the primes before that which do not reach x by themselves.
    /// `None` if that station is not ahead, or the primes are too large to list.
    pub(super) fn far_split(&self, s: i64) -> Option<(&Station, &[[Factor; 2]])> {
        let (anchor, halfway) = (self.near.len(), Station::halfway(&self.stations, s));
        let end = *self.below.get(halfway).filter(|_| halfway > anchor)?;
        let primes = &self.primes[anchor..end];
        let start = primes.partition_point(|[one, _]| one.adds.low >= s);
        Some((&self.stations[halfway], &primes[start..]))
    }

    pub(super) fn root(&self, question: Abundancy) -> Node {
        Node {
            station: question.odd.into(),
            s: question.threshold.log(),
            weight: Enclosure::ONE,
            a: 1.0,
        }
    }
}
