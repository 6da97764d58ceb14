//! Beam search for the plans of a load profile (`docs/profiles.md`).
//!
//! No plan is best for every later prime. So after each prime the search keeps a few profiles: those of least capacity
//! K, but none that a kept one beats at every allowance u. For the next prime it tries each one's least loads as u.
//!
//! The profiles themselves come from the checker, so a poor choice here can only fail to find a proof.

use super::{Outcome, Search, Turn};
use crate::blob::Blob;
use crate::format::proof::{Plan, Plans, Proof};
use crate::instance::Instance;
use crate::proof::profile::{self, Bench, Planner, Profile};
use crate::tuning::profile::{BEAMS, Beam, MOST_SINGLY, PER_WEIGHT};

impl Planner for Beam {
    fn plans(&self, profile: &Profile, exponent: u32) -> impl Iterator<Item = Plan> {
        let cuts =
            (0..exponent).filter(move |&singly| singly < MOST_SINGLY || singly + 1 == exponent);
        let least_loads = profile.weights().iter().rev().take(self.thresholds);
        least_loads.flat_map(move |atom| {
            cuts.clone().map(|singly| Plan {
                threshold: atom.load,
                singly,
            })
        })
    }

    fn keep(&self, profiles: &[Profile]) -> impl Iterator<Item = usize> {
        let means = profiles.iter().map(mean_load);
        let mut order: Vec<(usize, f64)> = means.enumerate().collect();
        order.sort_by(|left, right| left.1.total_cmp(&right.1));
        // Those that are kept move to the front.
        let mut kept = 0;
        for next in 0..order.len() {
            let other = &profiles[order[next].0];
            let is_better = |&(better, _): &(usize, f64)| beats(&profiles[better], other);
            if kept < self.width && !order[..kept].iter().any(is_better) {
                order.swap(kept, next);
                kept += 1;
            }
        }
        order.into_iter().take(kept).map(|(place, _)| place)
    }
}

fn mean_load(profile: &Profile) -> f64 {
    let sum: f64 = profile
        .weights()
        .iter()
        .map(|atom| atom.weight as f64 * atom.load as f64)
        .sum();
    sum / profile.mass() as f64
}

/// Whether E(u)/Γ is no larger for `better` at any load u of `other`, near enough to steer by.
fn beats(better: &Profile, other: &Profile) -> bool {
    // With the loads in decreasing order, E(u) is the sum of w·k less u times the sum of w, both over the loads so far.
    let (mut lead, mut lead_weight) = (0.0, 0.0);
    let mut rivals = better.weights().iter().peekable();
    for atom in other.weights() {
        while let Some(rival) = rivals.next_if(|rival| rival.load > atom.load) {
            let weight = rival.weight as f64 / better.mass() as f64;
            lead -= weight * rival.load as f64;
            lead_weight -= weight;
        }
        if lead - lead_weight * (atom.load as f64) < -1e-12 {
            return false;
        }
        let weight = atom.weight as f64 / other.mass() as f64;
        lead += weight * atom.load as f64;
        lead_weight += weight;
    }
    true
}

struct BeamSearch(Instance);

pub(super) fn start(instance: &Instance, _saved: &Blob) -> Option<Box<dyn Search>> {
    Some(Box::new(BeamSearch(instance.clone())))
}

impl Search for BeamSearch {
    /// All the beams together take about a millisecond, so one turn does them all.
    fn advance(&mut self, turn: &mut Turn) -> Outcome {
        for beam in BEAMS {
            if let Some(plans) = find(&self.0, beam, turn) {
                return Outcome::Found(Proof::Profile(plans));
            }
        }
        if turn.control.stopped() {
            Outcome::Paused
        } else {
            Outcome::Exhausted
        }
    }
}

fn find(instance: &Instance, beam: Beam, turn: &mut Turn) -> Option<Plans> {
    // `paths[i]` leads to `profiles[i]`.
    let mut profiles = vec![Profile::of_a_point(instance.copies, 1)];
    let mut paths: Vec<Vec<Plan>> = vec![Vec::new()];
    let mut bench = Bench::default();
    for &(prime, exponent) in instance.b.pairs() {
        let mut origins = Vec::new();
        bench.clear();
        for (profile, path) in profiles.iter().zip(&paths) {
            if turn.control.stopped() {
                return None;
            }
            for plan in beam.plans(profile, exponent) {
                turn.spent +=
                    PER_WEIGHT.times(profile.weights().len() as u64 * u64::from(exponent + 1));
                if bench.extend(profile, prime, exponent, plan) {
                    origins.push((path, plan));
                }
            }
        }
        let children = bench.made();
        let kept: Vec<usize> = beam.keep(children).collect();
        profiles = kept.iter().map(|&place| children[place].clone()).collect();
        let whole_path = |(path, plan): (&Vec<Plan>, Plan)| [path, &[plan][..]].concat();
        paths = kept
            .iter()
            .map(|&place| whole_path(origins[place]))
            .collect();
    }
    let mut found = paths.into_iter().map(|plans| Plans {
        instance: instance.clone(),
        plans,
    });
    // Any profile shows that some residue is missed. To rule out spare ones, it must show enough.
    found.find(|plans| instance.spare == 0 || profile::check(plans, turn.control).is_ok())
}
