//! What stays fixed during one search: the digits of the points, and the moduli.
//!
//! Let b = B·Q, with the primes of Q counted. The moduli d·e for one d | B group the points alike. They form one
//! family, and are scored together, each e | Q in a lane of its own.

use crate::arith::Factors;
use crate::instance::Instance;
use crate::proof::fibre::MAX_COUNTED;
use crate::proof::rules::{MAX_B, MAX_COPIES, MAX_DIVISORS};
use crate::search::digits::{self, Digit};

/// The lanes in a vector.
pub(super) const WIDTH: usize = 4;

/// A divisor e of Q.
#[derive(Clone, Copy)]
pub(super) struct Lane {
    /// Its primes, one bit each.
    pub support: usize,
    /// The product of their powers in Q, over e.
    pub weight: u32,
}

#[derive(Clone)]
pub(super) struct Modulus {
    pub value: u64,
    pub mask: u64,
    pub lane: usize,
    /// The copies that are left at the root, and those that lie on every point there.
    pub copies: u64,
    pub spread: u64,
    /// Whether the search branches on it. Single residues need no branching, as the bound is exact for them.
    pub branches: bool,
}

#[derive(Clone)]
pub(super) struct Family {
    pub mask: u64,
    /// The modulus of each lane.
    pub moduli: Vec<usize>,
    /// The families that fix one more digit, each with that digit.
    pub finer: Vec<(usize, Digit)>,
}

#[derive(Clone)]
pub(super) struct Rules {
    pub instance: Instance,
    pub digits: Vec<Digit>,
    /// The prime powers of Q.
    pub counted: Vec<u32>,
    pub lanes: Vec<Lane>,
    /// The lanes again, as many at a time as fill a vector. The last is filled up with lanes that no modulus uses.
    pub layers: Vec<[Lane; WIDTH]>,
    /// The divisors of b in increasing order.
    pub moduli: Vec<Modulus>,
    /// The divisors of B in decreasing order.
    pub families: Vec<Family>,
    pub symmetry: bool,
    /// Whether its leaves have grants.
    pub has_grants: bool,
}

impl Rules {
    /// `None` past the limits of the checker.
    pub fn new(instance: &Instance, counted: usize) -> Option<Self> {
        let b = instance.b.to_u64().filter(|&b| {
            b < MAX_B && instance.b.tau() <= MAX_DIVISORS && instance.copies < MAX_COPIES
        })?;
        let (placed, counted) = instance
            .b
            .pairs()
            .split_at(instance.b.pairs().len().checked_sub(counted)?);
        let (digits, q) = (
            digits::lay_out(placed),
            counted.iter().copied().collect::<Factors>(),
        );
        let fits = digits
            .last()
            .is_none_or(|last| last.own.leading_zeros() > 0)
            && q.to_u64()? <= u32::MAX.into();
        (fits && counted.len() <= MAX_COUNTED).then_some(())?;

        let parts = q.divisors::<u64>();
        let lane = |&part: &u64| {
            let inside = counted
                .iter()
                .enumerate()
                .filter(|(_, power)| part.is_multiple_of(power.0));
            let (support, whole) = inside.fold((0, 1), |sum, (bit, power)| {
                (sum.0 | 1 << bit, sum.1 * power.0.pow(power.1))
            });
            Lane {
                support,
                weight: (whole / part) as u32,
            }
        };
        let describe = |value: u64| {
            let (mask, lane) = (
                digits::mask(&digits, value),
                parts
                    .iter()
                    .rposition(|&part| value.is_multiple_of(part))
                    .unwrap_or(0),
            );
            let spread = if mask == 0 {
                instance.copies_of(value)
            } else {
                0
            };
            let copies = if mask == 0 {
                0
            } else {
                instance.free_copies(value)
            } + if value == b { instance.spare } else { 0 };
            Modulus {
                value,
                mask,
                lane,
                copies,
                spread,
                branches: value != b,
            }
        };
        let moduli: Vec<_> = instance.b.divisors().into_iter().map(describe).collect();

        let masks: Vec<u64> = moduli
            .iter()
            .rev()
            .filter(|modulus| modulus.lane == 0)
            .map(|modulus| modulus.mask)
            .collect();
        let family = |&mask: &u64| {
            let next = digits
                .iter()
                .filter(|digit| mask & digit.path() == digit.earlier);
            let finer = next.filter_map(|&digit| {
                Some((
                    masks.iter().position(|&other| other == mask | digit.own)?,
                    digit,
                ))
            });
            Family {
                mask,
                moduli: (0..moduli.len())
                    .filter(|&m| moduli[m].mask == mask)
                    .collect(),
                finer: finer.collect(),
            }
        };
        let families = masks.iter().map(family).collect();
        let lanes: Vec<_> = parts.iter().map(lane).collect();
        let fill = |own: &[Lane]| std::array::from_fn(|slot| own[slot % own.len()]);
        let layers = lanes.chunks(WIDTH).map(fill).collect();
        let counted = counted
            .iter()
            .map(|&(prime, exponent)| prime.pow(exponent) as u32)
            .collect();
        Some(Self {
            instance: instance.clone(),
            digits,
            counted,
            lanes,
            layers,
            moduli,
            families,
            symmetry: true,
            has_grants: false,
        })
    }

    /// The set of all the counted primes.
    pub fn all(&self) -> usize {
        (1 << self.counted.len()) - 1
    }
}
