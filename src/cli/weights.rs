//! `hensel weights`: how many words have each weight.

use std::io::Write;

use num_bigint::BigUint;
use serde_json::{Value, json};

use super::distance::other_metric;
use super::input::{Query, metric_parser, one_of};
use super::output::Output;
use super::progress::{SearchBar, Threads};
use super::set_up::TimeLimit;
use super::{Failure, Result, Status, json};
use crate::algebra::{Code, Control, Enumerator, EnumeratorKind, Error, Metric, Term};
use crate::explore::enumerators::Enumerators;
use crate::explore::light_words;
use crate::report::enumerator::{self, Room};
use crate::report::weights;
use crate::store::Config;

const COLUMNS: usize = 80;

const EXAMPLES: &str = "\
Examples:
  hensel weights -q 4 -n 7 --family hamming --extend self-dual
  hensel weights -q 4 -n 31 --family preparata --extend zero-sum --json
  hensel weights -q 9 -n 11 --family golay --metric hamming
  hensel weights -q 2 -n 103 --family qr --extend zero-sum --max-weight 20
  hensel weights -q 4 -n 31 --family goethals --extend zero-sum --enumerator symmetrized

Ctrl-C or the time limit gives exit status 3 and no counts.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, override_usage = "hensel weights RING CODE [OPTIONS]")]
pub(super) struct Args {
    /// The weight [default: lee]
    #[arg(long, ignore_case = true, value_parser = metric_parser())]
    metric: Option<Metric>,
    /// Count only the words up to this weight, in a code that may be too large to list
    #[arg(long, value_name = "W", value_parser = parse_weight, allow_negative_numbers = true)]
    max_weight: Option<BigUint>,
    /// Give a polynomial that counts the words by how often each symbol, or each up to sign, occurs
    #[arg(long, value_name = "KIND", ignore_case = true, conflicts_with_all = ["metric", "max_weight"])]
    #[arg(value_parser = one_of(&EnumeratorKind::ALL, EnumeratorKind::name))]
    enumerator: Option<EnumeratorKind>,
    /// Give the enumerator's MacWilliams transform even where it is large
    #[arg(long, requires = "enumerator")]
    macwilliams: bool,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    limit: TimeLimit,
    #[command(flatten)]
    query: Query,
}

pub(super) fn parse_weight(text: &str) -> std::result::Result<BigUint, &'static str> {
    text.parse().map_err(|_| "expected a whole number, such as 12")
}

pub(super) fn run(args: &Args, config: &Config, out: &mut Output) -> Result<Status> {
    let spec = args.query.spec()?;
    let clock = args.limit.start(out.style)?;
    let code = clock.set_up(|| spec.code())?;
    if let Some(kind) = args.enumerator {
        return write_enumerators(args, &code, kind, args.threads.or_configured(config), &clock.control, out);
    }
    let metric = args.metric.unwrap_or(Metric::default_for(code.base()));
    let bar = SearchBar::new(out.style);
    let (threads, progress) = (args.threads.or_configured(config), |share| bar.show_share("counting words", share));
    let outcome = match &args.max_weight {
        Some(max_weight) => light_words::count(&code, metric, max_weight, threads, &clock.control, progress),
        None => code.weight_distribution(metric, threads, &clock.control, progress),
    };
    drop(bar);
    if outcome == Err(Error::Cancelled) {
        out.note("stopped before all words were counted, so there is no distribution");
        return Ok(Status::StoppedEarly);
    }
    let distribution = outcome.map_err(|error| match error {
        Error::TooLarge(cause) if args.max_weight.is_none() => {
            Failure::input(format!("{cause}; try --max-weight W, which counts only the words up to weight W"))
        }
        error => error.into(),
    })?;
    if args.query.json {
        let mut object = json::Object::over(out, code.base())?;
        object.field("length", code.length())?;
        object.field("metric", metric.name())?;
        let pairs =
            distribution.counts.iter().map(|(weight, count)| json!([json::integer(weight), json::integer(count)]));
        object.array("distribution", pairs)?;
        object.field("through_dual", args.max_weight.is_none().then_some(distribution.through_dual))?;
        object.field("max_weight", args.max_weight.as_ref().map(json::integer))?;
        object.end()?;
    } else {
        out.code_heading(&code)?;
        out.page(&match &args.max_weight {
            Some(max_weight) => weights::page_up_to(max_weight, &distribution, metric, COLUMNS, out.style),
            None => weights::page(&distribution, metric, COLUMNS, out.style),
        })?;
        if let Some(hint) = other_metric(args.metric, code.base()) {
            writeln!(out, "\n{hint}")?;
        }
    }
    Ok(Status::Done)
}

fn write_enumerators(
    args: &Args,
    code: &Code,
    kind: EnumeratorKind,
    threads: usize,
    control: &Control,
    out: &mut Output,
) -> Result<Status> {
    let bar = SearchBar::new(out.style);
    let progress = |share| bar.show_step("counting words, or taking the transform", share);
    let outcome = Enumerators::of(code, kind, args.macwilliams, threads, control, progress);
    drop(bar);
    if matches!(outcome, Err(Error::Cancelled)) {
        out.note("stopped before all words were counted, so there is no enumerator");
        return Ok(Status::StoppedEarly);
    }
    let enumerators = outcome?;
    if !args.query.json {
        out.code_heading(code)?;
        let room = Room { columns: COLUMNS, terms: usize::MAX };
        out.page(&enumerator::page(&enumerators, room, "--macwilliams gives it", out.style))?;
        return Ok(Status::Done);
    }
    let mut object = json::Object::over(out, code.base())?;
    object.field("length", code.length())?;
    object.field("enumerator", kind.name())?;
    object.array("terms", terms_json(&enumerators.own))?;
    object.field("through_dual", enumerators.own.is_through_dual())?;
    match &enumerators.transform {
        Some(transform) => object.array("dual_terms", terms_json(transform))?,
        None => object.field("dual_terms", Value::Null)?,
    }
    object.end()?;
    Ok(Status::Done)
}

fn terms_json(enumerator: &Enumerator) -> impl Iterator<Item = Value> {
    enumerator.terms().iter().map(|Term { exponents, count, .. }| json!([exponents, json::integer(count)]))
}
