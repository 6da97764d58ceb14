//! What is stored in files about covering numbers. `docs/formats.md` lists the formats and their versions.
//!
//! postcard stores the order of fields and variants, and no names. So a released type may gain a variant at its end, and
//! may not change in any other way. Nothing here is checked: only `proof` can say that a stored value is right.

pub(crate) mod certificate;
pub(crate) mod checkpoint;
pub(crate) mod file;
mod instance;
pub(crate) mod proof;
pub(crate) mod shard;
pub(crate) mod stem;
#[cfg(test)]
mod tests;
mod v1;

use serde::de::{Error, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};

use crate::instance::Moduli;

/// The most classes in a system, and the most items in any other stored list.
pub(crate) const MAX_LIST: usize = 100_000;

/// Refuses a long list before it is built, since an item takes far more memory than it does bytes.
pub(crate) fn list_up_to<'a, const MOST: usize, D, T>(reader: D) -> Result<Vec<T>, D::Error>
where
    D: Deserializer<'a>,
    T: Deserialize<'a>,
{
    struct Items<const MOST: usize, T>(std::marker::PhantomData<T>);
    impl<'a, const MOST: usize, T: Deserialize<'a>> Visitor<'a> for Items<MOST, T> {
        type Value = Vec<T>;

        fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
            formatter.write_str("a list")
        }

        fn visit_seq<A: SeqAccess<'a>>(self, mut list: A) -> Result<Self::Value, A::Error> {
            if list.size_hint().is_none_or(|length| length > MOST) {
                return Err(A::Error::custom("the list is too long"));
            }
            std::iter::from_fn(|| list.next_element().transpose()).collect()
        }
    }
    reader.deserialize_seq(Items::<MOST, T>(std::marker::PhantomData))
}

fn capped_list<'a, D: Deserializer<'a>, T: Deserialize<'a>>(reader: D) -> Result<Vec<T>, D::Error> {
    list_up_to::<MAX_LIST, D, T>(reader)
}

/// A map by itself would take its keys in any order, and keep only the last count of one that comes twice.
fn increasing_moduli<'a, D: Deserializer<'a>>(reader: D) -> Result<Moduli, D::Error> {
    let pairs: Vec<(u64, u64)> = capped_list(reader)?;
    if !pairs.is_sorted_by(|left, right| left.0 < right.0) {
        return Err(D::Error::custom("the moduli do not increase"));
    }
    let mut moduli = Moduli::new();
    moduli.extend(pairs);
    Ok(moduli)
}
