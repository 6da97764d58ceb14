//! The one store of facts. No fact in it follows from another by dominance.

use crate::format::MAX_LIST;
use crate::format::proof::Proof;
use crate::instance::Instance;
use crate::proof::fact::Fact;
use crate::proof::{Result, require};

/// The most bytes that the facts may take.
const MAX_BYTES: usize = if cfg!(target_arch = "wasm32") {
    100_000_000
} else {
    1_000_000_000
};

#[derive(Clone, Default)]
pub(crate) struct Facts {
    covers: Vec<Fact>,
    refutations: Vec<Fact>,
    bytes: usize,
    has_dropped: bool,
}

impl Facts {
    pub(crate) fn covers(&self) -> &[Fact] {
        &self.covers
    }

    pub(crate) fn refutations(&self) -> &[Fact] {
        &self.refutations
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = &Fact> {
        self.covers.iter().chain(&self.refutations)
    }

    /// The proofs, for a file.
    pub(crate) fn proofs(&self) -> Vec<Proof> {
        self.all().map(|fact| Proof::clone(fact)).collect()
    }

    pub(crate) fn is_refuted(&self, instance: &Instance) -> bool {
        self.refutations.iter().any(|fact| fact.refutes(instance))
    }

    /// A fact that covers or refutes the instance.
    pub(crate) fn settling(&self, instance: &Instance) -> Option<&Fact> {
        self.all().find(|fact| fact.settles(instance))
    }

    /// The memory that the facts take.
    pub(crate) fn bytes(&self) -> usize {
        self.bytes
    }

    /// The bytes that more facts may take.
    pub(crate) fn room(&self) -> usize {
        let has_place = self.covers.len() + self.refutations.len() < MAX_LIST;
        if has_place {
            MAX_BYTES.saturating_sub(self.bytes)
        } else {
            0
        }
    }

    /// Whether some fact found no room.
    pub(crate) fn has_dropped(&self) -> bool {
        self.has_dropped
    }

    /// Takes in a fact, unless it follows from another or there is no room for it.
    ///
    /// A fact with spare residues serves one number only, so whoever asked for it keeps it.
    pub(crate) fn add(&mut self, fact: &Fact) -> Result {
        if let Some(known) = self.settling(fact.instance()) {
            return require(
                known.cover().is_some() == fact.cover().is_some(),
                "a cover contradicts a refutation",
            );
        }
        if fact.instance().spare > 0 {
            return Ok(());
        }
        if fact.bytes() > self.room() {
            self.has_dropped = true;
            return Ok(());
        }
        let list = if fact.cover().is_some() {
            &mut self.covers
        } else {
            &mut self.refutations
        };
        for outdone in list.extract_if(.., |old| fact.settles(old.instance())) {
            self.bytes -= outdone.bytes();
        }
        self.bytes += fact.bytes();
        list.push(fact.clone());
        Ok(())
    }
}
