//! Each step of the rule against plain sums over all residues, and the whole against brute force and known covers.

use fastrand::Rng;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use super::*;
use crate::arith::Factors;
use crate::brute::{self, COVERED_BY_SEARCH, instance_of};
use crate::format::proof::Plan;
use crate::proof::profile::Profile;
use crate::search::stem::{Plain, find};

fn bare(copies: u64, b: u64, grid: u64) -> Stem {
    Stem {
        copies,
        b: Factors::of(b),
        grid: Factors::of(grid),
        tails: Vec::new(),
        steps: Vec::new(),
    }
}

fn audit(stem: &Stem) -> Result<Checked<Stem>> {
    check(stem, &Control::unlimited(), &|_| {})
}

/// The search's proof for a stem and a tail, once it has passed the checker.
fn prove(mut stem: Stem, tail: &Factors) -> Option<Checked<Stem>> {
    let unplanned = || Tail {
        b: tail.clone(),
        allowances: vec![1; tail.pairs().len()],
    };
    let plain = Plain::new(stem.copies, &stem.b);
    stem.tails = vec![plain.map_or_else(unplanned, |plain| plain.plan(tail).0)];
    stem.steps = find(&stem, &Control::unlimited(), &|| {})?;
    Some(audit(&stem).unwrap())
}

/// A random case, with about half of the classes placed.
fn random_case(stem: &Stem, random: &mut Rng) -> Vec<Class> {
    let mut moduli = stem.grid.divisors::<u64>().repeat(stem.copies as usize);
    moduli.retain(|_| random.bool());
    moduli.into_iter().fold(Vec::new(), |placed, modulus| {
        let cases = children(stem, &placed, modulus).unwrap_or_default();
        let pick = random.u32(..cases.len().max(1) as u32) as usize;
        cases.get(pick).cloned().unwrap_or(placed)
    })
}

/// The weight of each residue of the grid, as the manual defines it.
fn spread(stem: &Stem, placed: &[Class], grid: &Grid, weights: &[u16]) -> Vec<u64> {
    let size = stem.grid.to_u64().unwrap();
    let corner = |residue: u64, prime: u64, exponent: u32| {
        for depth in 0..exponent {
            let (coarse, fine) = (prime.pow(depth), prime.pow(depth + 1));
            let digits = placed.iter().filter(|class| {
                class.modulus.is_multiple_of(fine) && class.residue % coarse == residue % coarse
            });
            let named = digits.map(|it| it.residue % fine / coarse + 1).max();
            if residue % fine / coarse >= named.unwrap_or(0) {
                return residue % coarse + named.unwrap_or(0) * coarse;
            }
        }
        residue % prime.pow(exponent)
    };
    let weight = |residue: u64| {
        let cell = grid.corners().iter().position(|open| {
            let mut pairs = stem.grid.pairs().iter();
            pairs.all(|&(p, e)| open.residue % p.pow(e) == corner(residue, p, e))
        });
        let is_left = placed.iter().all(|it| residue % it.modulus != it.residue);
        assert_eq!(cell.is_some(), is_left);
        cell.map_or(0, |cell| weights[cell].into())
    };
    (0..size).map(weight).collect()
}

/// The largest excess at each mark, over every choice of test classes, open or not.
fn true_excesses(measure: &[u64], moduli: &[u64], loads: &mut [usize]) -> [u64; MARKS.len()] {
    let Some((&modulus, rest)) = moduli.split_first() else {
        let pairs = || measure.iter().zip(&*loads);
        let over = |mark| pairs().map(move |(mass, load)| mass * load.saturating_sub(mark) as u64);
        return MARKS.map(|mark| over(mark).sum());
    };
    let mut most = [0; MARKS.len()];
    for residue in 0..modulus as usize {
        let class = || (residue..measure.len()).step_by(modulus as usize);
        if class().any(|point| measure[point] > 0) {
            class().for_each(|point| loads[point] += 1);
            let found = true_excesses(measure, rest, loads);
            most = std::array::from_fn(|at| most[at].max(found[at]));
            class().for_each(|point| loads[point] -= 1);
        }
    }
    most
}

#[test]
fn the_test_of_an_excess_is_exact() {
    let mut random = Rng::with_seed(1);
    for (copies, size, cases) in [(1, 45, 12), (2, 35, 12), (1, 27, 8), (1, 24, 6), (1, 30, 6)] {
        let stem = bare(copies, size, size);
        for _ in 0..cases {
            let placed = random_case(&stem, &mut random);
            let grid = Grid::new(&stem.grid, &placed);
            let weights: Vec<u16> = grid.corners().iter().map(|_| random.u16(..9)).collect();
            let measure = spread(&stem, &placed, &grid, &weights);
            let truth = true_excesses(&measure, &stem.grid.divisors(), &mut vec![0; measure.len()]);
            let masses = grid.masses(&weights);
            let mut loads = Loads::new(&grid, &masses, MAX_WORK);
            assert_eq!(loads.heaviest[0], measure.iter().sum::<u64>());
            for (mark, excess) in MARKS.into_iter().zip(truth) {
                assert!(matches!(loads.test(mark, excess), Finding::Holds));
                let is_sharp =
                    excess == 0 || matches!(loads.test(mark, excess - 1), Finding::Passed(_));
                assert!(is_sharp, "{size} {placed:?} {mark}");
            }
        }
    }
}

/// Each order of a node's digits is tried, so this does not rest on how the cases are listed.
#[test]
fn every_system_is_in_some_case() {
    let stem = bare(1, 45, 45);
    let moduli = [3, 5, 9, 15, 45];
    let mut cases = vec![Vec::new()];
    for modulus in moduli {
        let split = |placed: &Vec<Class>| children(&stem, placed, modulus).unwrap();
        cases = cases.iter().flat_map(split).collect();
    }
    // Two systems are images of each other just when their classes agree on the same digits.
    let shape = |classes: &[Class]| -> Vec<bool> {
        let pairs = classes
            .iter()
            .flat_map(|a| classes.iter().map(move |b| (a, b)));
        let agree = |(a, b): (&Class, &Class)| {
            let both =
                |power: u64| a.modulus.is_multiple_of(power) && b.modulus.is_multiple_of(power);
            [3, 9, 5].map(|power| both(power) && a.residue % power == b.residue % power)
        };
        pairs.flat_map(agree).collect()
    };
    let shapes: Vec<_> = cases.iter().map(|placed| shape(placed)).collect();
    let mut random = Rng::with_seed(2);
    let mut is_met = vec![false; shapes.len()];
    for _ in 0..3000 {
        let class = |modulus| Class {
            residue: random.u64(..modulus),
            modulus,
        };
        let system = moduli.map(class);
        let missed = |count| brute::missed(45, &system[..count]);
        if (0..moduli.len()).all(|count| missed(count + 1) < missed(count)) {
            let own = shape(&system);
            is_met[shapes.iter().position(|it| *it == own).unwrap()] = true;
        }
    }
    assert!(is_met.iter().all(|&met| met), "a case is listed twice");
}

#[test]
fn a_profile_holds_for_the_unplaced_classes_and_the_later_digits() {
    let mut random = Rng::with_seed(3);
    let mut profiles = 0;
    for (b, size) in [(45, 15), (75, 15), (63, 21), (81, 9)].repeat(8) {
        let stem = bare(1, b, size);
        let placed = random_case(&stem, &mut random);
        let grid = Grid::new(&stem.grid, &placed);
        // Each weight can be shared evenly among the residues modulo b over it.
        let weight = |_| random.u16(3..6) * (b / size) as u16;
        let weights: Vec<u16> = grid.corners().iter().map(weight).collect();
        let coarse = spread(&stem, &placed, &grid, &weights);
        let bounds = true_excesses(&coarse, &stem.grid.divisors(), &mut vec![0; coarse.len()]);
        let heaviest = Loads::new(&grid, &grid.masses(&weights), 0).heaviest;
        let Some(profile) = profile(&stem, &placed, &grid, &heaviest, &bounds) else {
            continue;
        };
        profiles += 1;
        let fine = |point: u64| coarse[(point % size) as usize] / (b / size);
        let mut measure: Vec<u64> = (0..b).map(fine).collect();
        let moduli: Vec<u64> = stem.b.divisors();
        for &modulus in &moduli[1..] {
            if placed.iter().all(|class| class.modulus != modulus) {
                let class = |residue| (residue..b as usize).step_by(modulus as usize);
                let mass = |&residue: &usize| class(residue).map(|y| measure[y]).sum::<u64>();
                let worst = (0..modulus as usize).max_by_key(mass).unwrap();
                class(worst).for_each(|point| measure[point] = 0);
            }
        }
        let mass: u64 = measure.iter().sum();
        assert!(mass >= profile.mass);
        let truth = true_excesses(&measure, &moduli, &mut vec![0; measure.len()]);
        for (mark, excess) in MARKS.into_iter().zip(truth) {
            assert!(
                excess * profile.mass <= profile.over[mark] * mass,
                "{b} {placed:?}"
            );
        }
    }
    assert!(profiles >= 10, "{profiles}");
}

#[test]
fn a_list_of_excesses_follows_the_list_of_weights() {
    let steps = [
        (3, 4, 1),
        (5, 9, 1),
        (7, 2, 2),
        (11, 6, 4),
        (13, 1, 5),
        (17, 3, 8),
    ];
    let mut plain = Profile::of_a_point(1, 1);
    let mut listed = Excesses::from_marks(plain.mass(), &[0; MARKS.len()], 0).unwrap();
    for (prime, exponent, threshold) in steps {
        let plan = Plan {
            threshold,
            singly: 0,
        };
        plain = plain.extend(prime, exponent, plan).unwrap();
        listed = listed.extend(1, prime, exponent, threshold).unwrap();
        let tolerance = plain.mass() / 100;
        assert!((plain.mass() - tolerance..=plain.mass()).contains(&listed.mass));
        // At the small loads, trimming to a smaller mass may leave less.
        for load in 12..=32 {
            let excess = plain.excess(load) as u64;
            assert!((excess..excess + tolerance).contains(&listed.over[load as usize]));
        }
    }
}

#[test]
fn no_instance_with_a_cover_is_refuted() {
    let mut covered: Vec<Instance> = COVERED_BY_SEARCH.map(instance_of).into();
    let mut refuted = 0;
    for (copies, b) in [
        (1, 12),
        (1, 30),
        (1, 90),
        (1, 105),
        (2, 15),
        (2, 45),
        (2, 75),
        (3, 35),
    ] {
        let instance = Instance::plain(copies, Factors::of(b));
        let (stem, tail) = instance.b.pairs().split_at(1);
        let power = stem[0].0.pow(stem[0].1);
        if brute::fewest_missed(b, copies, 2) == 0 {
            covered.push(instance);
        } else {
            let tail = tail.iter().copied().collect();
            refuted += u32::from(prove(bare(copies, power, power), &tail).is_some());
        }
    }
    assert!(refuted >= 4, "{refuted}");
    for Instance { copies, b, .. } in covered {
        for primes in 1..=2 {
            let (stem, tail) = b.pairs().split_at(primes);
            let stem: u64 = stem.iter().map(|&(p, e)| p.pow(e)).product();
            let tail = tail.iter().copied().collect();
            assert!(prove(bare(copies, stem, stem), &tail).is_none(), "{b}");
        }
    }
}

#[test]
fn a_changed_stem_is_rejected_with_the_place() {
    let tail: Factors = [7, 11, 13, 17, 19, 23, 29, 31]
        .map(|p| (p, 1 + u32::from(p < 13)))
        .into_iter()
        .collect();
    let right = prove(bare(1, 81 * 125, 2025), &tail).unwrap();
    assert_eq!(right.odd_primes_refuted(), 0);
    let last = right.steps.len();
    fn leaf(stem: &mut Stem) -> &mut Leaf {
        match stem.steps.last_mut() {
            Some(Step::Leaf(leaf)) => leaf,
            _ => panic!("a tree ends with a leaf"),
        }
    }
    type Change = fn(&mut Stem);
    let changes: [(Change, String); 13] = [
        (
            |it| leaf(it).excesses[1] /= 2,
            format!("over 2 is too large, at step {last}"),
        ),
        (
            |it| leaf(it).excesses = [u64::MAX; 8],
            "keeps no mass".into(),
        ),
        (|it| leaf(it).weights.fill(0), "keeps no mass".into()),
        (
            |it| leaf(it).weights.push(1),
            "one weight for each cell".into(),
        ),
        (
            |it| it.steps.truncate(it.steps.len() - 1),
            "the steps end before".into(),
        ),
        (|it| it.steps.push(Step::Place(3)), "no case is left".into()),
        (
            |it| it.steps[1] = Step::Place(3),
            "cannot be placed, at step 2".into(),
        ),
        (
            |it| it.steps[0] = Step::Place(7),
            "cannot be placed, at step 1".into(),
        ),
        (|it| it.tails[0].b.multiply(7, 9), "no mass outlasts".into()),
        (
            |it| it.tails[0].allowances[0] = u64::MAX,
            "no mass outlasts".into(),
        ),
        (
            |it| it.tails[0].b.multiply(5, 1),
            "a prime of its stem".into(),
        ),
        (|it| it.b.multiply(2, 1), "a grid must divide".into()),
        (|it| it.copies = 0, "past the limits".into()),
    ];
    for (change, reason) in changes {
        let mut stem = Stem::clone(&right);
        change(&mut stem);
        let result = audit(&stem).map(drop);
        let is_named = matches!(&result, Err(Flaw::Rejected(why)) if why.contains(&reason));
        assert!(is_named, "{result:?} lacks {reason:?}");
    }
}

#[test]
fn only_exponents_with_no_end_count_as_any() {
    let primes = |stem: u64, tail: &[(u64, u32)]| {
        let tail = tail.iter().copied().collect();
        prove(bare(1, stem, 15), &tail)
            .unwrap()
            .odd_primes_refuted()
    };
    let endless = 15u64.pow(6);
    assert_eq!(primes(endless, &[(7, 5), (11, 5)]), 4);
    assert_eq!(primes(endless, &[(7, 5), (11, 4), (13, 5)]), 3);
    assert_eq!(primes(endless, &[(7, 5), (13, 5)]), 3);
    assert_eq!(primes(endless / 5, &[(7, 5)]), 1);
}
