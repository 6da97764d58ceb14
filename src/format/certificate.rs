//! What certificates hold. The order of fields and variants is the stored format.

use num_bigint::BigUint;
use serde::{Deserialize, Serialize};

use super::proof::{Plans, Proof, Tree};
use super::stem::Stem;
use super::{capped_list, increasing_moduli};
use crate::arith::Factors;
use crate::instance::{Class, Moduli};

/// A natural number of any size, stored as bytes, least significant first.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "serde_bytes::ByteBuf", into = "serde_bytes::ByteBuf")]
pub(crate) struct Natural(pub BigUint);

impl From<serde_bytes::ByteBuf> for Natural {
    fn from(bytes: serde_bytes::ByteBuf) -> Self {
        Self(BigUint::from_bytes_le(&bytes))
    }
}

impl From<Natural> for serde_bytes::ByteBuf {
    fn from(natural: Natural) -> Self {
        natural.0.to_bytes_le().into()
    }
}

/// A claim about systems whose moduli are distinct divisors of `n`, each at least `least`, with its proof.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Certificate {
    pub n: Natural,
    pub least: u64,
    pub claim: Claim,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Claim {
    /// Some system covers. If `primitive` is not empty, it refutes n/p for each prime p of n, in order.
    Covering {
        witness: Witness,
        #[serde(deserialize_with = "capped_list")]
        primitive: Vec<Refutation>,
    },
    /// No system covers.
    NotCovering(Refutation),
    /// The best system misses exactly `missed` residues mod n, and `missed` is not 0.
    Coverage {
        missed: u64,
        witness: Witness,
        bound: Bound,
    },
}

/// A system whose moduli divide `divisor`, itself a divisor of n.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Witness {
    pub divisor: Factors,
    #[serde(deserialize_with = "capped_list")]
    pub classes: Vec<Class<Natural>>,
}

/// Why n is not covering. n is `known` times a cofactor that has no prime up to `trial`, and none of `known`.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Refutation {
    pub known: Factors,
    pub trial: u64,
    pub bound: Bound,
}

/// Why every system misses some residues.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Bound {
    /// The reciprocals of the moduli sum to less than 1.
    Reciprocals,
    /// Theorem 4.11, with its guard.
    Shearer,
    /// An exhausted search.
    Tree(Tree),
    /// A load profile. Since version 2.
    Profile(Plans),
}

impl Certificate {
    /// The bounds that the claim rests on.
    pub(crate) fn bounds(&self) -> Vec<&Bound> {
        match &self.claim {
            Claim::Covering { primitive, .. } => primitive.iter().map(|part| &part.bound).collect(),
            Claim::NotCovering(refutation) => vec![&refutation.bound],
            Claim::Coverage { bound, .. } => vec![bound],
        }
    }
}

impl Bound {
    /// The bound that a proof gives, unless it is a cover.
    pub(crate) fn of(proof: &Proof) -> Option<Self> {
        match proof {
            Proof::Cover(_) => None,
            Proof::Tree(tree) => Some(Self::Tree(tree.clone())),
            Proof::Profile(plans) => Some(Self::Profile(plans.clone())),
        }
    }

    /// The proof about an instance that the bound holds, if it holds one.
    pub(crate) fn proof(&self) -> Option<Proof> {
        match self {
            Self::Reciprocals | Self::Shearer => None,
            Self::Tree(tree) => Some(Proof::Tree(tree.clone())),
            Self::Profile(plans) => Some(Proof::Profile(plans.clone())),
        }
    }
}

/// A claim about any moduli, with its proof. Since version 2.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct ModuliCertificate {
    #[serde(deserialize_with = "increasing_moduli")]
    pub moduli: Moduli,
    pub claim: ModuliClaim,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum ModuliClaim {
    Covering(#[serde(deserialize_with = "capped_list")] Vec<Class>),
    /// Once they are simplified, a proof refutes the moduli. With no proof, their reciprocals sum to less than 1.
    NotCovering(Option<Proof>),
}

/// The numbers up to `limit`, or only the odd ones, with the least modulus that their systems may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Range {
    pub limit: u128,
    pub odd: bool,
    pub least: u64,
}

/// The claim that `primitive` lists all the primitive covering numbers in a range. Since version 2.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct CensusCertificate {
    pub range: Range,
    #[serde(deserialize_with = "capped_list")]
    pub primitive: Vec<u128>,
    #[serde(deserialize_with = "capped_list")]
    pub proofs: Vec<Proof>,
    /// Stored after the rest, and under a subject of its own, if there are any. Since version 3.
    #[serde(skip)]
    pub stems: Stems,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Stems(#[serde(deserialize_with = "capped_list")] pub Vec<Stem>);

/// What bounds on the density of the covering numbers rest on: proofs, and the depth of the walk that uses them.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct DensityCertificate {
    pub depth: u32,
    #[serde(deserialize_with = "capped_list")]
    pub proofs: Vec<Proof>,
}
