//! What `check` and `solve` share as a shard: its options, its checkpoint and its file.

use crate::api::density::reading;
use crate::api::{Answer, ArtifactKind, Job};
use crate::blob::Blob;
use crate::control;
use crate::density::ledger::Shard;
use crate::effort::Effort;
use crate::envelope::Sealed;
use crate::error::{Error, Result};
use crate::format::proof::Tree;
use crate::format::shard::{FORMAT, Segments, ShardFile};
use crate::instance::Instance;
use crate::notation::number::grouped;
use crate::proof::fibre::MAX_COUNTED;
use crate::search::tree::share::Share;
use crate::tasks::shard::{self, Ending, Listener, Part};
use crate::tuning::shard::FIRST_LOOK;

impl Part {
    pub(super) fn asked(shard: Option<&str>, counted: Option<u32>) -> Result<Option<Self>> {
        let counted = counted.map(|counted| counted as usize);
        let refusal = match reading::shard(shard)? {
            None if counted.is_some() => Error::input("It applies only to a shard."),
            Some(_) if counted > Some(MAX_COUNTED) => {
                Error::limit(format!("A tree counts at most {MAX_COUNTED} primes."))
            }
            shard => return Ok(shard.map(|shard| Self { shard, counted })),
        };
        Err(refusal.in_field("counted"))
    }
}

pub(super) struct Sharding<'a> {
    part: Part,
    /// The question, as a command line.
    run: String,
    keeps_checkpoints: bool,
    saved: Option<Segments>,
    job: &'a Job<'a>,
}

impl<'a> Sharding<'a> {
    pub fn open(part: Part, run: String, checkpoint: Option<&[u8]>, job: &'a Job) -> Result<Self> {
        let file = checkpoint.map(|bytes| job.input(bytes));
        let saved = match file.filter(|file| !file.is_empty()) {
            Some(file) => read_checkpoint(&file, part.shard, &run, job)?,
            None => None,
        };
        Ok(Self {
            part,
            run,
            keeps_checkpoints: checkpoint.is_some(),
            saved,
            job,
        })
    }

    /// The effort for a try at the whole question.
    pub fn first_look(&self) -> Effort {
        if self.saved.is_some() || self.part.counted.is_some() {
            Effort::ZERO
        } else {
            FIRST_LOOK
        }
    }

    /// `draft` makes the certificate of a tree, and `partial` the answer after so many nodes.
    pub fn search(
        &self,
        instance: &Instance,
        draft: &dyn Fn(Tree) -> Sealed,
        partial: &dyn Fn(u64) -> Answer,
    ) -> Result<Ending> {
        let stage = "Cutting the tree into shards".to_owned();
        self.job.report_now(|| (stage, None, Some(partial(0))));
        let reporter = Reporter {
            sharding: self,
            draft,
            partial,
        };
        shard::search(
            instance,
            self.part,
            self.saved.as_ref(),
            &reporter,
            self.job.control(),
        )
    }

    /// Hands out the file of a shard that has settled the question by itself.
    pub fn settle(&self, certificate: Sealed) {
        self.emit(ArtifactKind::Shard, self.file(certificate, None));
    }

    fn file(&self, certificate: Sealed, segments: Option<Segments>) -> Sealed {
        let Shard { index, count } = self.part.shard;
        let certificate = certificate.0;
        FORMAT.wrap(
            &self.run,
            &ShardFile {
                index,
                count,
                certificate,
                segments,
            },
        )
    }

    fn emit(&self, kind: ArtifactKind, file: Sealed) {
        let Shard { index, count } = self.part.shard;
        let ending = match kind {
            ArtifactKind::Shard => "coverlab",
            _ => "checkpoint",
        };
        let name = format!("shard-{index}-of-{count}.{ending}");
        self.job.emit_sealed(kind, name, file);
    }
}

fn read_checkpoint(file: &Blob, shard: Shard, run: &str, job: &Job) -> Result<Option<Segments>> {
    let saved: ShardFile = FORMAT.take_up(run, file, job.control())?;
    let (index, count) = (saved.index, saved.count);
    let counted = saved.segments.as_ref().map(|segments| segments.cut.counted);
    let refusal = if saved.left().is_none() || counted > Some(MAX_COUNTED) {
        FORMAT.damaged()
    } else if shard != (Shard { index, count }) {
        Error::input(format!(
            "The checkpoint belongs to shard {index}/{count}, not {shard}."
        ))
    } else {
        return Ok(saved.segments);
    };
    Err(refusal.in_field("checkpoint"))
}

struct Reporter<'a> {
    sharding: &'a Sharding<'a>,
    draft: &'a dyn Fn(Tree) -> Sealed,
    partial: &'a dyn Fn(u64) -> Answer,
}

impl Listener for Reporter<'_> {
    fn progress(&self, share: &Share) {
        self.sharding.job.report(|| {
            let ((done, all), nodes) = (share.progress(), share.nodes());
            let stage = format!(
                "Shard {}: {} nodes",
                self.sharding.part.shard,
                grouped(nodes)
            );
            (
                stage,
                Some(control::done(done, all)),
                Some((self.partial)(nodes)),
            )
        });
    }

    fn keep(&self, share: &Share, segments: Segments) {
        let sharding = self.sharding;
        let file = sharding.file((self.draft)(share.heading()), Some(segments));
        if sharding.keeps_checkpoints {
            sharding.emit(ArtifactKind::Checkpoint, file.clone());
        }
        if share.is_done() {
            sharding.emit(ArtifactKind::Shard, file);
        }
    }
}
