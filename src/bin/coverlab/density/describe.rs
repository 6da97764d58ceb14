//! Answers about densities, as text for people.

use coverlab::{
    Answer, DensityAnswer, DensitySet, DistributionAnswer, DistributionPoint, PartitionAnswer,
    PartitionPartKind, TallyAnswer,
};

/// The answer as text for people, if it is one of this module's.
pub fn describe(answer: &Answer) -> Option<String> {
    let lines = match answer {
        Answer::Density(answer) | Answer::Merge(answer) => density(answer),
        Answer::Distribution(answer) => distribution(answer),
        Answer::Partition(answer) => partition(answer),
        Answer::Tally(answer) => tally(answer),
        _ => return None,
    };
    Some(lines.join("\n"))
}

fn density(answer: &DensityAnswer) -> Vec<String> {
    let odd = if answer.odd { "odd " } else { "" };
    let set = match (answer.set, answer.threshold.as_deref()) {
        (DensitySet::Covering, _) => "covering numbers".to_owned(),
        (_, None | Some("2")) => format!("{odd}abundant numbers"),
        (_, Some(threshold)) => format!("{odd}n with σ(n)/n ≥ {threshold}"),
    };
    let bounded = answer.complete || !is_trivial(&answer.lower, &answer.upper);
    let mut lines = if bounded {
        bounds(answer, &set)
    } else {
        vec![no_bound_yet(&set)]
    };
    match (&answer.shard, answer.complete) {
        (Some(number), complete) => {
            lines.push(crate::covering::text::shard(Some(number), complete))
        }
        (None, false) if bounded => {
            lines.push("The bounds are proved. More time or memory may narrow them.".to_owned())
        }
        (None, _) => {}
    }
    lines
}

/// Whether the bounds are 0 and 1, which hold for any density.
fn is_trivial(lower: &str, upper: &str) -> bool {
    lower.parse() == Ok(0.0) && upper.parse() == Ok(1.0)
}

fn no_bound_yet(set: &str) -> String {
    format!("Stopped before the first bound on the density of the {set}. It needs more time.")
}

fn bounds(answer: &DensityAnswer, set: &str) -> Vec<String> {
    let small = answer
        .width
        .parse()
        .ok()
        .filter(|width: &f64| (f64::MIN_POSITIVE..1e-4).contains(width));
    let width = small.map_or_else(|| answer.width.clone(), |width| format!("{width:e}"));
    let mut lines = vec![format!(
        "{} ≤ density of the {set} ≤ {}",
        answer.lower, answer.upper
    )];
    let mut fact = |name: &str, value: &str| lines.push(format!("  {name:<18}{value}"));
    fact("width", &width);
    if answer.settled.contains('.') {
        fact("proved digits", &answer.settled);
    }
    fact("method", &format!("{:?}", answer.method).to_lowercase());
    answer
        .parameters
        .iter()
        .for_each(|parameter| fact(&parameter.name, &parameter.value));
    if let Some(gap) = &answer.gap {
        fact(
            "rests on",
            &format!(
                "{} covers and {} refutations, all checked",
                gap.covers, gap.refutations
            ),
        );
        for (place, number) in gap.heaviest.iter().take(5).enumerate() {
            let name = if place == 0 { "open in this run" } else { "" };
            fact(
                name,
                &format!(
                    "{} = {}, about {:.1e} of the width",
                    number.n, number.factors, number.mass
                ),
            );
        }
    }
    lines
}

fn distribution(answer: &DistributionAnswer) -> Vec<String> {
    let odd = if answer.odd { "odd " } else { "" };
    let unknown = |point: &DistributionPoint| is_trivial(&point.lower, &point.upper);
    if answer.points.iter().all(unknown) {
        return vec![no_bound_yet(&format!("{odd}n with σ(n)/n ≥ x"))];
    }
    let column = answer
        .points
        .iter()
        .map(|point| point.threshold.len())
        .max()
        .unwrap_or(0);
    let mut lines = vec![format!("The density of the {odd}n with σ(n)/n ≥ x:")];
    lines.extend(answer.points.iter().map(|point| {
        let bounds = if unknown(point) {
            "no bound yet".to_owned()
        } else {
            format!("{} to {}", point.lower, point.upper)
        };
        format!(
            "  x = {:<column$}  ({:.6})  {bounds}",
            point.threshold, point.x
        )
    }));
    lines.extend(
        (!answer.complete).then(|| "The band is proved, but wider than was asked.".to_owned()),
    );
    lines
}

fn partition(answer: &PartitionAnswer) -> Vec<String> {
    let mut lines = vec![format!(
        "{:>12} {:>5}  {:<5} {:>12} {:>10}  density",
        "a", "q", "part", "≈ density", "share ≤"
    )];
    lines.extend(answer.parts.iter().map(|part| {
        let kind = match part.kind {
            PartitionPartKind::Full => "W1",
            PartitionPartKind::Rough => "W2",
            _ => "W3",
        };
        format!(
            "{:>12} {:>5}  {kind:<5} {:>12.9} {:>10.6}  {}",
            part.a, part.q, part.area, part.share, part.mass
        )
    }));
    lines.push(format!(
        "These {} sets M(a, q) partition the positive integers, and give",
        answer.parts.len()
    ));
    lines.extend(density(&answer.density));
    lines
}

/// The rows at the powers of ten, and the last.
fn tally(answer: &TallyAnswer) -> Vec<String> {
    let line = |up_to: &str, abundant: &str, covering: &str| {
        format!("{up_to:>10}  {abundant:>10}  {covering:>11}")
    };
    let mut lines = vec![line("Up to", "Abundant", "Covering")];
    for (place, row) in answer.rows.iter().enumerate() {
        let is_power = row.up_to > 1 && 10u64.pow(row.up_to.ilog10()) == row.up_to;
        if is_power || place + 1 == answer.rows.len() {
            let covering = row.covering.map(|count| count.to_string());
            lines.push(line(
                &row.up_to.to_string(),
                &row.abundant.to_string(),
                covering.as_deref().unwrap_or("not counted"),
            ));
        }
    }
    if !answer.complete {
        lines.push("The count was stopped there.".to_owned());
    }
    lines
}
