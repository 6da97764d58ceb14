//! The proofs about one instance. The order of fields and variants is the stored format.

use serde::{Deserialize, Serialize};

use super::capped_list;
use crate::blob::Blob;
use crate::instance::{Class, Instance};

/// That an instance has a cover, or that it has none.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Proof {
    Cover(Cover),
    Tree(Tree),
    Profile(Plans),
}

/// Classes that miss exactly the spare residues of an instance.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Cover {
    pub instance: Instance,
    #[serde(deserialize_with = "capped_list")]
    pub classes: Vec<Class>,
}

/// An exhausted search for a cover.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Tree {
    pub instance: Instance,
    pub counting: Counting,
    pub steps: Blob,
}

/// How a tree treats the largest primes of b. It is stored as one number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "usize", into = "usize")]
pub(crate) struct Counting {
    /// How many are counted instead of placed.
    pub primes: usize,
    /// Whether each leaf ends in a list of grants, which needs version 3 of a certificate.
    pub has_grants: bool,
}

/// The bit of that number which stands for grants.
const GRANTS: usize = 8;

impl From<usize> for Counting {
    fn from(stored: usize) -> Self {
        Self {
            primes: stored & !GRANTS,
            has_grants: stored & GRANTS != 0,
        }
    }
}

impl From<Counting> for usize {
    fn from(counting: Counting) -> Self {
        counting.primes | if counting.has_grants { GRANTS } else { 0 }
    }
}

/// The way to a load profile: a plan for each prime of b, in increasing order.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Plans {
    pub instance: Instance,
    #[serde(deserialize_with = "capped_list")]
    pub plans: Vec<Plan>,
}

/// How to extend a profile's measure over the digits of a new prime.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Plan {
    /// The manual's u. A point whose load is at most this loses no mass.
    pub threshold: u64,
    /// This many digits are taken one at a time, and then the rest, at least one, together.
    pub singly: u32,
}

impl Plan {
    /// The lengths of the runs of digits. `singly` must be less than `exponent`.
    pub(crate) fn runs(self, exponent: u32) -> impl Iterator<Item = u32> {
        (0..self.singly).map(|_| 1).chain([exponent - self.singly])
    }
}

impl Proof {
    pub(crate) fn instance(&self) -> &Instance {
        match self {
            Self::Cover(cover) => &cover.instance,
            Self::Tree(tree) => &tree.instance,
            Self::Profile(plans) => &plans.instance,
        }
    }

    /// The first version of a certificate that can hold it.
    pub(crate) fn version(&self) -> u8 {
        match self {
            Self::Tree(tree) if tree.counting.has_grants => 3,
            Self::Profile(_) => 2,
            Self::Cover(_) | Self::Tree(_) => 1,
        }
    }

    pub(crate) fn cover(&self) -> Option<&Cover> {
        match self {
            Self::Cover(cover) => Some(cover),
            _ => None,
        }
    }

    /// About how large it is, in memory or in a store.
    pub(crate) fn size(&self) -> u64 {
        match self {
            Self::Tree(tree) => size_of::<Self>() as u64 + tree.steps.len(),
            _ => self.bytes() as u64,
        }
    }

    /// About how much memory it takes.
    pub(crate) fn bytes(&self) -> usize {
        let own = match self {
            Self::Cover(cover) => size_of_val(&cover.classes[..]),
            Self::Tree(tree) => tree.steps.held(),
            Self::Profile(plans) => size_of_val(&plans.plans[..]),
        };
        size_of::<Self>() + own
    }
}
