//! What is known of the fibre over one point, by "Points and needs" in `docs/trees.md`, whose letters these are.
//!
//! Only the number of hits is kept, not where the classes lie. For each subset R of the set C of counted primes, the
//! tally F(R) is b_R times Shearer's sum Z(R) for those classes.
//!
//! Invariant: every F(R) is positive. By the tally lemma, at least F(C) residues of the fibre are then uncovered.

/// The most primes that a tree may count.
pub(crate) const MAX_COUNTED: usize = 4;

/// What the counted primes make of a modulus m.
#[derive(Clone, Copy)]
pub(super) struct Part {
    /// S: the counted primes that divide m, one bit each.
    pub support: usize,
    /// k = b_S/gcd(m, b_C).
    pub weight: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Fibre {
    /// F(R), where R has a bit for each of its primes.
    tally: [u32; 1 << MAX_COUNTED],
    /// The set C.
    all: u8,
}

impl Fibre {
    /// With no hit yet. The product of the counted prime powers must fit 32 bits.
    pub fn empty(powers: &[u32]) -> Self {
        let mut tally = [1; 1 << MAX_COUNTED];
        for (set, value) in tally.iter_mut().enumerate() {
            for (bit, power) in powers.iter().enumerate() {
                if set >> bit & 1 == 1 {
                    *value *= power;
                }
            }
        }
        let all = (1 << powers.len()) - 1;
        Self { tally, all }
    }

    /// F(C).
    pub fn need(&self) -> u32 {
        self.tally[usize::from(self.all)]
    }

    /// k·F(C∖S): the most that one hit can take off the need, now or later.
    pub fn reach(&self, part: Part) -> u32 {
        part.weight * self.tally[usize::from(self.all) & !part.support]
    }

    /// After one more hit; `None` if the point is then dead.
    pub fn hit(self, part: Part) -> Option<Self> {
        self.hits(part, 1)
    }

    /// After this many hits by one modulus. Each takes off as much as the first, since none changes F(R∖S).
    pub fn hits(mut self, part: Part, count: u32) -> Option<Self> {
        for set in 0..=usize::from(self.all) {
            if set & part.support == part.support {
                let each = part.weight * self.tally[set & !part.support];
                let loss = u64::from(each) * u64::from(count);
                if loss >= self.tally[set].into() {
                    return None;
                }
                self.tally[set] -= loss as u32;
            }
        }
        Some(self)
    }
}
