//! How an instance is stored: b, copies, least and spare.
//!
//! No instance has a least modulus of 0. So since version 2 a 0 there says that the least modulus and a list follow.

use serde::de::{Error, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::increasing_moduli;
use crate::instance::{Instance, Moduli};

impl Serialize for Instance {
    fn serialize<S: Serializer>(&self, writer: S) -> Result<S::Ok, S::Error> {
        let Self {
            b,
            copies,
            least,
            spare,
            list,
        } = self;
        match list {
            None => (b, copies, least, spare).serialize(writer),
            Some(list) => (b, copies, 0u64, spare, least, list).serialize(writer),
        }
    }
}

impl<'a> Deserialize<'a> for Instance {
    fn deserialize<D: Deserializer<'a>>(reader: D) -> Result<Self, D::Error> {
        reader.deserialize_tuple(2, Fields)
    }
}

#[derive(Deserialize)]
struct List(#[serde(deserialize_with = "increasing_moduli")] Moduli);

struct Fields;

impl<'a> Visitor<'a> for Fields {
    type Value = Instance;

    fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str("an instance")
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut parts: A) -> Result<Instance, A::Error> {
        let cut_short = || A::Error::custom("the instance is cut short");
        let (b, copies, least, spare) = parts.next_element()?.ok_or_else(cut_short)?;
        let mut instance = Instance {
            b,
            copies,
            least,
            spare,
            list: None,
        };
        if least == 0 {
            let (least, List(list)) = parts.next_element()?.ok_or_else(cut_short)?;
            instance.least = least;
            instance.list = Some(list.into());
        }
        Ok(instance)
    }
}
