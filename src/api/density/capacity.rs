//! `--method capacity`.

use super::{
    DensityAnswer, DensityGap, DensityMethod, DensityRequest, DensitySet, UndecidedNumber,
};
use crate::api::{Answer, ArtifactKind, Job};
use crate::density::covering::Proved;
use crate::error::Result;
use crate::instance::Instance;
use crate::tasks::density::Narrowing;
use crate::theory::sun::least_number;

/// With no width and no time limit, a run goes on to this width, and until it has proved this many digits.
const DEFAULT_WIDTH: f64 = 7e-6;
const DEFAULT_DIGITS: usize = 5;
/// How many undecided numbers an answer names.
const HEAVIEST: usize = 20;

pub(super) fn run(request: &DensityRequest, job: &Job) -> Result<DensityAnswer> {
    let control = job.control();
    let goal = request
        .width
        .or(control.remaining().is_none().then_some(DEFAULT_WIDTH));
    let checkpoint = request.checkpoint.as_deref().unwrap_or_default();
    let mut engine = job.resume_engine(checkpoint, "covering-density.checkpoint")?;
    let mut run = Narrowing::new(&mut engine)?;
    let describe = |proved: &Proved| -> Result<DensityAnswer> {
        let mut answer = describe(proved, goal)?;
        answer.complete &=
            request.width.is_some() || answer.settled.len() >= "0.".len() + DEFAULT_DIGITS;
        Ok(answer)
    };
    let mut answer = describe(&run.proved)?;
    let mut goes_on = true;
    while goes_on && !answer.complete && !control.stopped() {
        let state = |stage: &str| {
            (
                format!("{stage}, width {}", answer.width),
                None,
                Some(Answer::Density(answer.clone())),
            )
        };
        job.report_now(|| state("Walking the tree"));
        let watch = |task: &str, instance: &Instance| {
            job.report(|| state(&format!("{task} {}", least_number(instance).value())))
        };
        goes_on = run.advance(&mut engine, &watch)?;
        answer = describe(&run.proved)?;
    }
    engine.save();
    if request.certificate {
        let file = run.proved.certificate().seal();
        job.emit_sealed(
            ArtifactKind::Certificate,
            "covering-density.certificate".to_owned(),
            file,
        );
    }
    Ok(answer)
}

fn describe(proved: &Proved, goal: Option<f64>) -> Result<DensityAnswer> {
    let tally = proved.tally();
    let (covers, refutations) = (
        proved.facts().covers().len(),
        proved.facts().refutations().len(),
    );
    let firsts = || tally.undecided.iter().filter(|node| node.first);
    let heaviest: Vec<_> = firsts()
        .take(HEAVIEST)
        .map(|node| {
            let n = least_number(&node.instance);
            UndecidedNumber {
                n: n.value().to_string(),
                factors: n.to_string(),
                mass: node.gap,
            }
        })
        .collect();
    let lighter =
        (tally.bounds.width() - tally.tails - heaviest.iter().map(|it| it.mass).sum::<f64>())
            .max(0.0);
    let (covers, refutations, tails) = (covers as u32, refutations as u32, tally.tails);
    let mut answer = DensityAnswer::new(
        DensitySet::Covering,
        DensityMethod::Capacity,
        tally.bounds,
        false,
    )?;
    answer.complete =
        goal.is_some_and(|goal| answer.width.parse().is_ok_and(|width: f64| width <= goal));
    answer.gap = Some(DensityGap {
        covers,
        refutations,
        heaviest,
        lighter,
        tails,
    });
    Ok(answer
        .with("lightest branch", format!("2^-{}", proved.depth()))
        .with("nodes", tally.nodes))
}
