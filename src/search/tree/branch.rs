//! Picks the modulus and the box to branch on. No choice can make a proof wrong, but a poor one makes it many times
//! larger.
//!
//! Method: each modulus puts up its three best orbits under the weights that failed to make a leaf. The one of most
//! merit wins. Merit is a sum of logarithms, whose coefficients `tuner` fits.
//!
//! Invariant: the modulus has a copy left, and is not banned in the box.

use super::bound::Finding;
use super::lattice::Lattice;
use super::rules::Rules;
use super::supply::{Ranked, Supply};
use crate::tuning::tree::{LEAST_DRAWN, Merit};

/// log₂ to within 0.09, from the bits.
pub(super) fn log(value: f32) -> f32 {
    value.to_bits() as i32 as f32 / (1 << 23) as f32 - 127.0
}

/// The branch, by the scores that `supply` last gathered and its usage over `rounds`. `None` if there is none.
pub(super) fn choose(
    rules: &Rules,
    merit: &Merit,
    lattice: &Lattice,
    supply: &Supply,
    rounds: f32,
) -> Option<Finding<'static>> {
    let mut best = None;
    let mut most = f32::MIN;
    for group in &lattice.groups {
        let ranking = supply.rank(lattice, group, None);
        let crowd = log(group.orbits.len() as f32);
        for offer in &lattice.offers[group.offers.clone()] {
            let modulus = &rules.moduli[offer.modulus];
            if !modulus.branches {
                continue;
            }
            let (terms, cost) = match rules.lanes[modulus.lane].support.count_ones() {
                0 => (&merit.plain, 0.0),
                primes => {
                    let further = merit.further_counted * (primes - 1) as f32;
                    (&merit.counted, merit.first_counted + further)
                }
            };
            let ranked = || ranking.best(group, offer.slot());
            let mut scores = ranked().map(|entry| entry.score);
            let first = scores.next().unwrap_or(0.0);
            let second = scores.next().unwrap_or(0.0);
            for (rank, Ranked { score, place }) in ranked().enumerate() {
                let orbit = lattice.orbit_at(group, place);
                let rival = if rank == 0 { second } else { first };
                let contest = if rival > 0.0 {
                    -merit.rival * log(1.0 + rival / score)
                } else if orbit.classes == 1 {
                    merit.only_class
                } else {
                    merit.only_orbit
                };
                let used = supply.usage[place].as_array()[offer.slot()] * orbit.size();
                let drawn = used / (rounds * offer.copies);
                let own = terms.score * log(score)
                    + terms.classes * log(orbit.size())
                    + terms.drawn * log(drawn + LEAST_DRAWN);
                let total = own + contest - cost - crowd;
                if total > most {
                    most = total;
                    best = Some(Finding::Branch {
                        modulus: offer.modulus,
                        chosen: orbit.sample as usize,
                    });
                }
            }
        }
    }
    best
}
