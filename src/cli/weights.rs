//! `hensel weights`: how many words have each weight.

use std::io::Write;

use serde_json::json;

use super::distance::other_metric;
use super::input::{Query, metric_parser};
use super::output::Output;
use super::progress::{SearchBar, Threads};
use super::set_up::TimeLimit;
use super::{Result, Status, json};
use crate::algebra::{Error, Metric};
use crate::report::weights;
use crate::store::Config;

const COLUMNS: usize = 80;

const EXAMPLES: &str = "\
Examples:
  hensel weights -q 4 -n 7 --family hamming --extend self-dual
  hensel weights -q 4 -n 31 --family preparata --extend zero-sum --json
  hensel weights -q 9 -n 11 --family golay --metric hamming

Ctrl-C or the time limit gives exit status 3 and no counts.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, override_usage = "hensel weights RING CODE [OPTIONS]")]
pub(super) struct Args {
    /// The weight [default: lee]
    #[arg(long, ignore_case = true, value_parser = metric_parser())]
    metric: Option<Metric>,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    limit: TimeLimit,
    #[command(flatten)]
    query: Query,
}

pub(super) fn run(args: &Args, config: &Config, out: &mut Output) -> Result<Status> {
    let spec = args.query.spec()?;
    let clock = args.limit.start(out.style)?;
    let code = clock.set_up(|| spec.code())?;
    let metric = args.metric.unwrap_or(Metric::default_for(code.base()));
    let bar = SearchBar::new(out.style);
    let outcome = code.weight_distribution(metric, args.threads.or_configured(config), &clock.control, |share| {
        bar.show_share("counting words", share);
    });
    drop(bar);
    if outcome == Err(Error::Cancelled) {
        out.note("stopped before all words were counted, so there is no distribution");
        return Ok(Status::StoppedEarly);
    }
    let distribution = outcome?;
    if args.query.json {
        let mut object = json::Object::over(out, code.base())?;
        object.field("length", code.length())?;
        object.field("metric", metric.name())?;
        let pairs =
            distribution.counts.iter().map(|(weight, count)| json!([json::integer(weight), json::integer(count)]));
        object.array("distribution", pairs)?;
        object.field("through_dual", distribution.through_dual)?;
        object.end()?;
    } else {
        out.code_heading(&code)?;
        out.page(&weights::page(&distribution, metric, COLUMNS, out.style))?;
        if let Some(hint) = other_metric(args.metric, code.base()) {
            writeln!(out, "\n{hint}")?;
        }
    }
    Ok(Status::Done)
}
