//! Takes up a checkpoint, and writes new ones.

use super::Engine;
use super::solver::Solver;
use crate::blob::Blob;
use crate::envelope::Sealed;
use crate::error::{Error, ErrorKind, Result};
use crate::format::MAX_LIST;
use crate::format::checkpoint::{Checkpoint, SavedSolver};
use crate::format::file::MAX_BYTES;
use crate::proof::{Flaw, fact};
use crate::tuning::engine::{CHECKPOINT_BYTES_PER_SECOND, CHECKPOINT_SECONDS};

pub(super) struct Saver<'a> {
    write: Box<dyn Fn(Sealed) + Send + 'a>,
    written: u64,
    /// When the next is due, in seconds since the job began.
    due: f64,
}

impl<'a> Engine<'a> {
    /// Starts from a checkpoint, and checks each proof in it again. `watch` hears the share of them that is done.
    ///
    /// From then on `write` gets a new checkpoint from time to time. But if the reading is stopped it never does, since
    /// a part of the old checkpoint must not replace the whole.
    pub(crate) fn resume(
        &mut self,
        file: &Blob,
        watch: &dyn Fn(f64),
        write: impl Fn(Sealed) + Send + 'a,
    ) -> Result<()> {
        let Checkpoint {
            depth,
            proofs,
            solvers,
        } = match Checkpoint::read(file, self.control) {
            Err(error) if error.kind == ErrorKind::Stopped => return Ok(()),
            read => read?,
        };
        self.depth = depth;
        let read = fact::check_all(&proofs, self.control, &mut |fact, done| {
            watch(done);
            self.facts.add(&fact)
        });
        match read {
            Ok(()) => {}
            Err(Flaw::Stopped) => return Ok(()),
            Err(Flaw::Rejected(why)) => {
                return Err(Error::input(format!("The checkpoint is refused: {why}."))
                    .in_field("checkpoint"));
            }
        }
        for saved in solvers {
            self.waiting.put(Solver::restore(saved));
        }
        let due = self.control.elapsed() + CHECKPOINT_SECONDS;
        self.saver = Some(Saver {
            write: Box::new(write),
            written: 0,
            due,
        });
        Ok(())
    }

    /// Writes a checkpoint now, if any are wanted.
    pub(crate) fn save(&mut self) {
        self.write_checkpoint(Vec::new());
    }

    pub(super) fn checkpoint_is_due(&self) -> bool {
        self.saver
            .as_ref()
            .is_some_and(|saver| self.control.elapsed() >= saver.due)
    }

    pub(super) fn checkpoints_written(&self) -> u64 {
        self.saver.as_ref().map_or(0, |saver| saver.written)
    }

    /// `solvers` are those that are with the threads.
    pub(super) fn write_checkpoint(&mut self, mut solvers: Vec<SavedSolver>) {
        let Some(saver) = &mut self.saver else { return };
        let mut waiting: Vec<&Solver> = self.waiting.iter().collect();
        waiting.sort_by_key(|solver| {
            (
                std::cmp::Reverse(solver.record().spent.total()),
                solver.instance(),
            )
        });
        solvers.extend(waiting.into_iter().map(Solver::save));
        solvers.truncate(MAX_LIST);
        let file = Checkpoint {
            depth: self.depth,
            proofs: self.facts.proofs(),
            solvers,
        }
        .seal();
        let pause = CHECKPOINT_SECONDS + file.0.len() as f64 / CHECKPOINT_BYTES_PER_SECOND;
        // One that could not be read again must not replace the last that can.
        if file.0.len() + 4 <= MAX_BYTES as u64 || self.control.store.is_some() {
            (saver.write)(file);
        }
        saver.written += 1;
        saver.due = self.control.elapsed() + pause;
    }
}
