//! Answers about covering numbers, as text for people.

use coverlab::{
    Answer, CensusMethod, CheckAnswer, CheckStep, Congruence, ConjectureAnswer, CoverageAnswer,
    InspectAnswer, PrimePower, PrimitivesAnswer, SolveAnswer, Verdict,
};

const WIDTH: usize = 100;

/// The answer as text for people, if it is one of this module's.
pub fn describe(answer: &Answer) -> Option<String> {
    let paragraphs = match answer {
        Answer::Check(answer) => check(answer),
        Answer::Solve(answer) => solve(answer),
        Answer::Audit(answer) | Answer::MergeProofs(answer) => vec![answer.reason.clone()],
        Answer::Inspect(answer) => inspect(answer),
        Answer::Coverage(answer) => coverage(answer),
        Answer::Primitives(answer) => primitives(answer),
        Answer::Conjecture(answer) => conjecture(answer),
        Answer::Almost(answer) => {
            vec![
                almost(&answer.n, answer.almost_covering),
                wrap(&answer.reason, ""),
                system(&answer.system),
            ]
        }
        Answer::AlmostNumbers(answer) => vec![
            list(
                &format!("Almost-covering numbers up to {}", answer.reached),
                &answer.almost_covering,
            ),
            list("Unknown", &answer.unknown),
        ],
        Answer::Hint(answer) => {
            let next = answer
                .next
                .as_ref()
                .map_or("No modulus is left.".to_owned(), |class| {
                    format!("Try {}.", congruence(class))
                });
            let best = if answer.best_possible {
                ", which no system beats"
            } else {
                ""
            };
            vec![
                format!(
                    "{next} This completion covers {} of {} residues{best}:",
                    answer.covered, answer.n
                ),
                system(&answer.system),
            ]
        }
        Answer::Export(answer) if answer.model.is_empty() => {
            vec![format!("Wrote {}.", answer.name)]
        }
        Answer::Export(answer) => vec![answer.model.clone()],
        _ => return None,
    };
    Some(
        paragraphs
            .into_iter()
            .filter(|paragraph| !paragraph.is_empty())
            .collect::<Vec<_>>()
            .join("\n\n"),
    )
}

/// The verdict in a partial answer, which is worth telling while its primitivity is tested.
pub fn early_verdict(partial: &Answer) -> Option<String> {
    let Answer::Check(
        answer @ CheckAnswer {
            verdict: Verdict::Covering,
            primitive: None,
            ..
        },
    ) = partial
    else {
        return None;
    };
    let (n, rider) = (&answer.n, rider(answer.min_modulus));
    Some(format!(
        "{n} is a covering number{rider}. Testing whether it is primitive; Ctrl-C prints the system now."
    ))
}

/// How a shard stands, if the answer is that of one.
pub fn shard(shard: Option<&str>, is_complete: bool) -> String {
    match shard {
        Some(shard) if is_complete => {
            format!("Shard {shard} is written. `coverlab merge` joins the shards.")
        }
        Some(shard) => format!("Shard {shard} is not finished, and was not written."),
        None => String::new(),
    }
}

fn rider(least: u32) -> String {
    if least > 2 {
        format!(" with moduli from {least} on")
    } else {
        String::new()
    }
}

fn steps(steps: &[CheckStep]) -> String {
    let step = |(step, number): (&CheckStep, u32)| {
        format!("{number}. {}\n{}", step.title, wrap(&step.text, "   "))
    };
    steps
        .iter()
        .zip(1..)
        .map(step)
        .collect::<Vec<_>>()
        .join("\n")
}

fn solve(answer: &SolveAnswer) -> Vec<String> {
    let headline = match answer.verdict {
        Verdict::Covering => "These moduli can cover the integers.",
        Verdict::NotCovering => "These moduli cannot cover the integers.",
        _ => "It is unknown so far whether these moduli can cover the integers.",
    };
    let best = match (&answer.covered_lower, &answer.covered_upper) {
        _ if answer.verdict == Verdict::Covering => String::new(),
        (Some(lower), Some(upper)) if lower == upper => {
            format!("The best system covers {lower} of the integers:")
        }
        (Some(lower), Some(upper)) => {
            format!("No system covers more than {upper} of the integers. This one covers {lower}:")
        }
        _ => String::new(),
    };
    vec![
        format!(
            "{headline}\n{}",
            wrap(
                &format!("Read as {} ({} in all)", answer.moduli, answer.count),
                ""
            )
        ),
        steps(&answer.steps),
        wrap(&best, ""),
        system(answer.system.as_deref().unwrap_or_default()),
        shard(answer.shard.as_deref(), answer.complete),
    ]
}

fn check(answer: &CheckAnswer) -> Vec<String> {
    let (n, rider) = (&answer.n, rider(answer.min_modulus));
    let headline = match answer.verdict {
        Verdict::Covering => format!("{n} is a covering number{rider}."),
        Verdict::NotCovering => format!("{n} is not a covering number{rider}."),
        _ => format!("It is unknown so far whether {n} is a covering number{rider}."),
    };
    let primitive = match (answer.verdict, answer.primitive, &answer.covering_divisor) {
        (_, _, Some(divisor)) => {
            format!(" It is not primitive: its divisor {divisor} is covering.")
        }
        (_, Some(true), _) => " It is primitive: no proper divisor is covering.".to_owned(),
        (Verdict::Covering, ..) => " Whether it is primitive is unknown so far.".to_owned(),
        _ => String::new(),
    };

    vec![
        format!(
            "{headline}{primitive}\nRead as {}",
            reading(&answer.read_as, &answer.factors, answer.unfactored.as_ref())
        ),
        steps(&answer.steps),
        system(answer.system.as_deref().unwrap_or_default()),
        answer
            .sequence
            .as_deref()
            .map_or_else(String::new, crate::sets::pointer),
        shard(answer.shard.as_deref(), answer.complete),
    ]
}

/// How the number was read, and its factors if that is something else.
fn reading(read_as: &str, factors: &[PrimePower], unfactored: Option<&String>) -> String {
    let power = |power: &PrimePower| {
        if power.exponent == 1 {
            power.prime.clone()
        } else {
            format!("{}^{}", power.prime, power.exponent)
        }
    };
    let rest = unfactored.map(|rest| format!("(an unfactored part of {} digits)", rest.len()));
    let product = factors
        .iter()
        .map(power)
        .chain(rest)
        .collect::<Vec<_>>()
        .join(" · ");
    if product.is_empty() || product == read_as {
        read_as.to_owned()
    } else {
        format!("{read_as} = {product}")
    }
}

fn inspect(answer: &InspectAnswer) -> Vec<String> {
    let known = |value: &Option<String>| value.clone().unwrap_or_else(|| "unknown".to_owned());
    let rows = [
        ("n", answer.n.clone()),
        (
            "read as",
            reading(&answer.read_as, &answer.factors, answer.unfactored.as_ref()),
        ),
        ("τ(n)", known(&answer.tau)),
        ("σ(n)", known(&answer.sigma)),
        ("h(n)", known(&answer.h)),
        ("kind", known(&answer.abundance)),
        ("ℓ(n)", answer.ell.clone()),
        ("τ(ℓ)", answer.copies.clone()),
        ("b", answer.b.clone()),
        ("c′(n)", answer.c_prime.clone()),
    ];
    vec![
        rows.map(|(name, value)| format!("{name:<8}{value}"))
            .join("\n"),
    ]
}

fn coverage(answer: &CoverageAnswer) -> Vec<String> {
    let CoverageAnswer {
        n,
        r_lower,
        r_upper,
        c_lower,
        c_upper,
        ..
    } = answer;
    let headline = match answer.complete {
        true => format!("r({n}) = {r_lower}, and c({n}) = {c_lower}."),
        false => {
            format!("{r_lower} ≤ r({n}) ≤ {r_upper} so far, and {c_lower} ≤ c({n}) ≤ {c_upper}.")
        }
    };
    vec![
        format!("{headline} {}", almost(n, answer.almost_covering)),
        wrap(&answer.reason, ""),
        system(&answer.system),
    ]
}

fn almost(n: &str, is: Option<bool>) -> String {
    match is {
        Some(true) => format!("{n} is almost-covering."),
        Some(false) => format!("{n} is not almost-covering."),
        None => format!("It is unknown so far whether {n} is almost-covering."),
    }
}

fn primitives(answer: &PrimitivesAnswer) -> Vec<String> {
    let row = |entry: &coverlab::CensusEntry| {
        let method = match entry.method {
            Some(CensusMethod::Corollary) => "Corollary 4.8",
            Some(CensusMethod::Dominance) => "dominance",
            _ => "search",
        };
        format!("{:>10}  {:<40}{method}", entry.n, entry.factors)
    };
    let rows: Vec<_> = answer
        .entries
        .iter()
        .filter(|entry| answer.primitive.contains(&entry.n))
        .map(row)
        .collect();
    let odd = if answer.odd { "odd " } else { "" };
    let extent = if answer.complete {
        "There is no other.".to_owned()
    } else {
        format!("There is no other up to {}.", answer.settled_to)
    };
    let summary = if rows.is_empty() && answer.odd {
        format!(
            "No odd number up to {} is a covering number.",
            answer.settled_to
        )
    } else {
        format!(
            "{} {odd}primitive covering numbers up to {}{}. {extent}\nTheir reciprocals sum to between {} and {}.",
            rows.len(),
            answer.up_to,
            rider(answer.min_modulus),
            answer.reciprocal_sum_lower,
            answer.reciprocal_sum_upper
        )
    };
    let primes = answer.least_primes.map_or(String::new(), |least| {
        format!("\nAny odd covering number has at least {least} different primes.")
    });
    vec![rows.join("\n"), summary + &primes, unknown(answer)]
}

/// The least few.
fn unknown(answer: &PrimitivesAnswer) -> String {
    const SHOWN: usize = 20;
    let count = answer.unknown.len();
    let heading = if answer.odd {
        "The least unknown, among those whose primes are consecutive".to_owned()
    } else if count > SHOWN {
        format!(
            "The least {SHOWN} of the {count} unknown up to {}",
            answer.listed_to
        )
    } else if answer.listed_to != answer.up_to {
        format!("Unknown up to {}", answer.listed_to)
    } else {
        "Unknown".to_owned()
    };
    list(&heading, &answer.unknown[..count.min(SHOWN)])
}

fn conjecture(answer: &ConjectureAnswer) -> Vec<String> {
    let ConjectureAnswer {
        reached,
        pairs,
        by_theorem,
        by_bounds,
        ..
    } = answer;
    let written = |pairs: &[(u32, u32)]| {
        pairs
            .iter()
            .map(|(m, n)| format!("{m}·{n}"))
            .collect::<Vec<_>>()
    };
    let confirmed = by_theorem + by_bounds;
    vec![
        format!(
            "c(mn) ≤ c(m)·c(n) is confirmed for {confirmed} of the {pairs} coprime pairs 1 < m < n with mn ≤ {reached}:\n\
             {by_theorem} by Theorem 4.3, and {by_bounds} by bounds."
        ),
        list("Counterexamples", &written(&answer.counterexamples)),
        list("Unknown", &written(&answer.unknown)),
    ]
}

fn congruence(class: &Congruence) -> String {
    format!("{} mod {}", class.residue, class.modulus)
}

fn system(classes: &[Congruence]) -> String {
    classes
        .iter()
        .map(congruence)
        .collect::<Vec<_>>()
        .join("\n")
}

fn list(heading: &str, items: &[String]) -> String {
    if items.is_empty() {
        String::new()
    } else {
        format!("{heading}:\n{}", wrap(&items.join(", "), ""))
    }
}

pub fn wrap(text: &str, indent: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines
            .last_mut()
            .filter(|line| line.chars().count() + word.chars().count() < WIDTH)
        {
            Some(line) => line.extend([" ", word]),
            None => lines.push(format!("{indent}{word}")),
        }
    }
    lines.join("\n")
}
