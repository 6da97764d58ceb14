//! What stays fixed during one search: the digits of the points, and the moduli.
//!
//! With b = B·q^v and q counted, the moduli d·q^j for one d | B group the points alike. They form one family, and
//! are scored together, in lane j of a vector. For a capacity, lane 1 holds the supply that is never placed.

use crate::covering::problem::Problem;
use crate::proof::certificate::Mode;
use crate::proof::tree::{MAX_DIVISORS, MAX_NEED};
use crate::search::digits::{self, Digit};

pub(super) const LANES: usize = 4;

#[derive(Clone)]
pub(super) struct Modulus {
    pub value: u64,
    pub mask: u64,
    pub lane: usize,
    pub copies: u64,
    /// Whether the search branches on it. Single points need no branching, as the bound is exact for them.
    pub branches: bool,
}

#[derive(Clone)]
pub(super) struct Family {
    pub mask: u64,
    /// The moduli of lanes 0, 1, and so on.
    pub moduli: Vec<usize>,
    /// The families that fix one more digit, each with that digit.
    pub finer: Vec<(usize, Digit)>,
}

#[derive(Clone)]
pub(super) struct Rules {
    pub problem: Problem,
    pub mode: Mode,
    pub digits: Vec<Digit>,
    /// The divisors of b in increasing order, then the supplies of a capacity.
    pub moduli: Vec<Modulus>,
    /// The divisors of B in decreasing order.
    pub families: Vec<Family>,
    /// What a class of each lane takes off the need of a point.
    pub masses: [u64; LANES],
    pub need: u64,
    pub symmetry: bool,
}

impl Rules {
    pub fn new(problem: &Problem, mode: Mode) -> Option<Self> {
        let (b, mut powers) = (problem.b.to_u64()?, problem.b.pairs());
        let (mut counted, mut need, mut masses) = (vec![1], 1, [1, 0, 0, 0]);
        match mode {
            Mode::Exact => {}
            Mode::Counted => {
                let (&(prime, exponent), others) = powers.split_last().filter(|last| (last.0.1 as usize) < LANES)?;
                powers = others;
                counted = (0..=exponent).map(|j| prime.pow(j)).collect();
                masses.iter_mut().zip(counted.iter().rev()).for_each(|(mass, &power)| *mass = power);
                need = (prime - problem.fixed_on(prime)) * prime.pow(exponent - 1);
            }
            Mode::Capacity { above, .. } => (need, masses) = (above.into(), [above.into(), 1, 0, 0]),
        }
        let total = if mode == Mode::Counted { b } else { b.checked_mul(need)? };
        if total >= MAX_NEED || problem.b.tau() > MAX_DIVISORS || problem.copies >= 1 << 20 {
            return None;
        }

        let (digits, divisors) = (digits::lay_out(powers), problem.b.divisors::<u64>());
        if digits.last().is_some_and(|last| last.own.leading_zeros() == 0) {
            return None;
        }
        let describe = |&value: &u64| Modulus {
            value,
            mask: digits::mask(&digits, value),
            lane: counted.iter().rposition(|&power| value.is_multiple_of(power)).unwrap_or(0),
            copies: problem.free_copies(value) + if value == b { problem.spare } else { 0 },
            branches: value != b || matches!(mode, Mode::Capacity { .. }),
        };
        let mut moduli: Vec<_> = divisors.iter().map(describe).collect();
        if let Mode::Capacity { below, .. } = mode {
            let copies = problem.copies * u64::from(below);
            moduli.extend(moduli.clone().into_iter().map(|plain| Modulus {
                lane: 1,
                copies,
                branches: false,
                ..plain
            }));
        }

        let masks: Vec<u64> =
            moduli.iter().rev().filter(|modulus| modulus.lane == 0).map(|modulus| modulus.mask).collect();
        let family = |&mask: &u64| {
            let next = digits.iter().filter(|digit| mask & digit.path() == digit.earlier);
            let finer =
                next.filter_map(|&digit| Some((masks.iter().position(|&other| other == mask | digit.own)?, digit)));
            Family {
                mask,
                moduli: (0..moduli.len()).filter(|&m| moduli[m].mask == mask).collect(),
                finer: finer.collect(),
            }
        };
        let families = masks.iter().map(family).collect();
        Some(Self { problem: problem.clone(), mode, digits, moduli, families, masses, need, symmetry: true })
    }

    /// Whether a lane holds real moduli, which can be banned and used up.
    pub fn is_real(&self, lane: usize) -> bool {
        lane == 0 || self.mode == Mode::Counted
    }
}
