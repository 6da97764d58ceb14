//! Derives the digits, the moduli and the root of a tree from its heading.

use super::boxes::{Digit, Region};
use super::fibre::{Fibre, MAX_COUNTED, Part};
use super::{Flaw, Result, require};
use crate::format::proof::Tree;
use crate::instance::Instance;

pub(crate) const MAX_DIVISORS: u64 = 256;
/// b is below this, and so is the number of spare residues.
pub(crate) const MAX_B: u64 = 1 << 40;
pub(crate) const MAX_COPIES: u64 = 1 << 20;

/// A divisor of b. Each of its classes fixes the digits in `mask`.
#[derive(Clone, Copy)]
pub(super) struct Modulus {
    pub mask: u64,
    pub part: Part,
}

pub(super) struct Rules {
    pub digits: Vec<Digit>,
    /// In increasing order.
    pub moduli: Vec<Modulus>,
    /// Their places, with equal masks together.
    pub by_mask: Vec<usize>,
    /// Whether each leaf ends in a list of grants.
    pub has_grants: bool,
}

/// The rules, the one box of the root, and the copies of each modulus there.
pub(super) fn set_up(tree: &Tree) -> Result<(Rules, Region, Vec<u64>)> {
    let instance = &tree.instance;
    let Instance {
        b,
        copies,
        least,
        spare,
        ..
    } = instance;
    let counted = &tree.counting.primes;
    let too_large = "the problem is past the limits of a tree";
    let small = b.to_u64().is_some_and(|b| b < MAX_B) && b.tau() <= MAX_DIVISORS && *spare < MAX_B;
    require(
        small && *copies < MAX_COPIES && *counted <= MAX_COUNTED.min(b.pairs().len()),
        too_large,
    )?;
    require(*least >= 2 && *copies > 0, "the problem is malformed")?;
    require(
        b.pairs()
            .iter()
            .all(|&(prime, _)| instance.copies_of(prime) < prime),
        "a prime modulus covers by itself",
    )?;
    let placed = b.pairs().len() - counted;
    let powers: Vec<u64> = b.pairs()[placed..]
        .iter()
        .map(|&(prime, exponent)| prime.pow(exponent))
        .collect();
    require(powers.iter().product::<u64>() <= u32::MAX.into(), too_large)?;

    // The copies of each prime modulus that is not counted lie on its first residues, and leave one box.
    let (mut digits, mut shift, mut start, mut extra) = (Vec::new(), 0, 0, 0);
    let mut table = vec![(
        1,
        Modulus {
            mask: 0,
            part: Part {
                support: 0,
                weight: 1,
            },
        },
    )];
    for (index, &(prime, exponent)) in b.pairs().iter().enumerate() {
        let (bits, shorter, mut earlier) = ((prime - 1).ilog2() + 1, table.len(), 0);
        for depth in 1..=exponent {
            if index < placed {
                require(shift + bits < 64, too_large)?;
                let (own, taken) = (
                    ((1 << bits) - 1) << shift,
                    if depth == 1 {
                        instance.copies_of(prime)
                    } else {
                        0
                    },
                );
                digits.push(Digit {
                    shift,
                    own,
                    earlier,
                });
                (start, extra) = (start | taken << shift, extra | (prime - 1 - taken) << shift);
                (shift, earlier) = (shift + bits, earlier | own);
            }
            for row in 0..shorter {
                let (divisor, Modulus { mask, mut part }) = table[row];
                if index >= placed {
                    part = Part {
                        support: part.support | 1 << (index - placed),
                        weight: part.weight * prime.pow(exponent - depth) as u32,
                    };
                }
                table.push((
                    divisor * prime.pow(depth),
                    Modulus {
                        mask: mask | earlier,
                        part,
                    },
                ));
            }
        }
    }
    table.sort_unstable_by_key(|row| row.0);

    // A modulus that divides Q hits every point, wherever it lies.
    let mut fibre = Fibre::empty(&powers.iter().map(|&power| power as u32).collect::<Vec<_>>());
    let mut copies_left = Vec::new();
    for &(divisor, Modulus { mask, part }) in &table {
        let allowed = instance.copies_of(divisor);
        for _ in (0..allowed).filter(|_| mask == 0) {
            fibre = fibre.hit(part).ok_or_else(|| {
                Flaw::Rejected("the counted primes may cover by themselves".into())
            })?;
        }
        copies_left.push(if mask == 0 || b.exponent(divisor) > 0 {
            0
        } else {
            allowed
        });
    }
    copies_left[table.len() - 1] += spare;

    let moduli: Vec<Modulus> = table.into_iter().map(|row| row.1).collect();
    let mut by_mask: Vec<usize> = (0..moduli.len()).collect();
    by_mask.sort_by_key(|&place| moduli[place].mask);
    Ok((
        Rules {
            digits,
            moduli,
            by_mask,
            has_grants: tree.counting.has_grants,
        },
        Region {
            start,
            extra,
            fibre,
            banned: [0; 4],
        },
        copies_left,
    ))
}
