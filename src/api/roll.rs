//! The roll call of a merge: each shard of one run must be there once.

use crate::density::ledger::Shard;
use crate::envelope::printable;
use crate::error::{Error, Result};

/// One file of a merge.
pub(super) struct Entry<'a> {
    /// What to call it after the word "file".
    pub name: String,
    pub run: &'a str,
    /// Its I is from 1 to its N, which is within the limit.
    pub shard: Shard,
}

/// Gives the places of the entries, in the order of their shards.
pub(super) fn call(entries: &[Entry]) -> Result<Vec<usize>> {
    let first = entries
        .first()
        .ok_or_else(|| Error::input("There are no shards to merge."))?;
    let count = first.shard.count;
    let mut holders = vec![None; count as usize];
    for (place, Entry { name, run, shard }) in entries.iter().enumerate() {
        let fault = if *run != first.run {
            let (its_run, run) = (printable(run), printable(first.run));
            format!(
                "File {name} belongs to another run than file {}: `{its_run}`, not `{run}`.",
                first.name
            )
        } else if shard.count != count {
            format!(
                "File {name} is shard {shard}, but file {} is shard {}.",
                first.name, first.shard
            )
        } else if let Some(earlier) = holders[shard.index as usize - 1].replace(place) {
            let earlier = &entries[earlier].name;
            format!("Shard {shard} is repeated, in files {earlier} and {name}.")
        } else {
            continue;
        };
        return Err(Error::input(fault));
    }
    let holder = |(holder, index): (Option<usize>, u32)| {
        holder.ok_or_else(|| {
            let (shard, given) = (Shard { index, count }, entries.len());
            Error::input(format!(
                "Shard {shard} is missing: {given} of the {count} were given."
            ))
        })
    };
    holders.into_iter().zip(1..).map(holder).collect()
}
