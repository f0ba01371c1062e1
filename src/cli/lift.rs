//! `hensel lift`: one code at each level of the tower, and over the p-adic integers.

use std::io::Write;
use std::ops::ControlFlow;
use std::time::Duration;

use itertools::Itertools;
use serde_json::{Value, json};

use super::input::{CodeArgs, RingArgs, metric_parser};
use super::output::Output;
use super::progress::{SearchBar, parse_seconds, threads_parser};
use super::set_up::{Clock, LEAST_TIME};
use super::stop::interruptible;
use super::{Result, Status, json};
use crate::algebra::{Base, Code, Error, Exponent, Ideal, Metric, limits};
use crate::notation::{Entries, Style};
use crate::report::tower::{Distance, Level, P_ADIC_TIME_LIMIT, Tower};
use crate::store::{CodeSpec, Config, extension_name};

/// A longer generator is cut in text. JSON has it whole.
const GENERATOR_WIDTH: usize = 100;

const EXAMPLES: &str = "\
Examples:
  hensel lift -p 2 -n 7 --family hamming --extend self-dual --to 64
  hensel lift -p 3 -n 11 --family golay --to 10 --metric euclidean --json
  hensel lift -q 4 -n 7 --ideal 1,2,0 --to 5

With only -p and -n, the code is read over the p-adic integers and reduced to each level.
With -a, -q or --session it is read at that level: an exponent equal to a rises with a, and the others stay.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, override_usage = "hensel lift -p P -n N CODE [--to A] [OPTIONS]")]
pub(super) struct Args {
    /// The last level, Z/p^A
    #[arg(long, value_name = "A", default_value_t = 8, allow_negative_numbers = true)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=i64::from(limits::MAX_EXPONENT)))]
    to: u32,
    /// The weight to show beside the Hamming weight
    #[arg(long, ignore_case = true, value_parser = metric_parser(), default_value = "lee")]
    metric: Metric,
    /// For the set-up, and for each level [default: none, but 5 for the p-adic one]
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds, allow_negative_numbers = true)]
    time_limit: Option<Duration>,
    /// Threads to use; 0 means one for each core
    #[arg(long, value_name = "N", value_parser = threads_parser())]
    threads: Option<usize>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    ring: RingArgs,
    #[command(flatten)]
    code: CodeArgs,
}

pub(super) fn run(args: &Args, config: &Config, out: &mut Output) -> Result<Status> {
    let spec = args.code.spec(&args.ring.p_adic_by_default())?;
    let clock = Clock::start(args.time_limit, out.style)?;
    let code = clock.set_up(|| CodeSpec { extension: None, ..spec.clone() }.code())?;
    let tower = Tower {
        extension: spec.extension,
        precision: spec.ring.precision,
        time_limit: args.time_limit,
        p_adic_time_limit: args.time_limit.or(Some(P_ADIC_TIME_LIMIT)),
        set_up_limit: args.time_limit.map(|limit| limit.max(LEAST_TIME)),
        threads: args.threads.unwrap_or(config.threads),
        ..Tower::new(&code, args.to, args.metric)
    };
    clock.set_up(|| check(&tower))?;
    if let Some(ideal) = code.ideal().filter(|ideal| !ideal.is_free()) {
        out.note(&not_free(ideal));
    }
    let table = Table::new(&tower, out.style)?;
    if !args.json {
        table.heading(&tower, out)?;
    }
    let (control, bar) = (interruptible()?, SearchBar::new(out.style));
    let (mut levels, mut p_adic, mut is_open, mut written) = (Vec::new(), Value::Null, false, Ok(()));
    let mut has_told_outlook = false;
    let outcome = tower.run(&control, |level| {
        if level.is_out_of_reach && !std::mem::replace(&mut has_told_outlook, true) {
            let advice = if args.time_limit.is_none() { "; --time-limit bounds each level" } else { "" };
            bar.suspend(|| out.note(&format!("a proof is out of reach at a = {}{advice}", level.base.a())));
        }
        bar.show_step(&table.status(level), levels.len() as f64 / f64::from(tower.top + 1));
        if !level.is_final {
            return ControlFlow::Continue(());
        }
        let value = if args.json { describe(level) } else { Value::Null };
        if !args.json {
            bar.suspend(|| written = table.row(level, out));
        }
        if level.base.is_p_adic() {
            p_adic = value;
        } else {
            is_open |= level.is_open();
            levels.push(value);
        }
        if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    drop(bar);
    written?;
    let is_stopped = outcome == Err(Error::Cancelled);
    outcome.or_else(|error| if is_stopped { Ok(()) } else { Err(error) })?;
    if args.json {
        let mut object = json::Object::new(out);
        object.field("p", code.base().p())?;
        object.field("length", code.length() + usize::from(tower.extension.is_some()))?;
        object.field("extension", tower.extension.map(extension_name))?;
        object.field("metric", args.metric.name())?;
        object.field("precision", tower.precision)?;
        object.array("levels", levels)?;
        object.field("p_adic", p_adic)?;
        object.end()?;
    }
    Ok(if is_open || is_stopped { Status::StoppedEarly } else { Status::Done })
}

/// Refuses, before any time is spent, a top level that is too large and an extension that exists nowhere.
fn check(tower: &Tower) -> Result<()> {
    let (code, p) = (&tower.code, tower.code.base().p());
    limits::check_element(p, tower.top, code.length())?;
    let Some(extension) = tower.extension else { return Ok(()) };
    let exists_at = |a| Base::finite(p, a).and_then(|base| code.over(&base)?.extended(extension)).is_ok();
    match code.extended(extension) {
        Err(error) if !(1..=tower.top).any(exists_at) => Err(error.into()),
        _ => Ok(()),
    }
}

fn not_free(ideal: &Ideal) -> String {
    let (p, n, least) = (ideal.ring().p(), ideal.ring().n(), ideal.exponents().iter().min());
    let free = ideal.exponents().iter().map(|m| if Some(m) == least { "0" } else { "inf" }).join(",");
    let code = if least == Some(&Exponent::ZERO) { "residue code" } else { "first nonzero torsion code" };
    format!(
        "this code is not free, and each of its generators {p}^m f keeps its m at every level; \
         for the free lift of its {code}, use -p {p} -n {n} --ideal {free}"
    )
}

fn describe(level: &Level) -> Value {
    let distance = |distance: &Distance| {
        let bounds = distance.bounds();
        json!({
            "lower": bounds.map(|bounds| json::integer(&bounds.lower)),
            "upper": bounds.map(|bounds| json::integer(&bounds.upper)),
            "exact": !distance.is_open(),
            "witness": bounds.map(|bounds| json::word(&bounds.witness)),
        })
    };
    let code = level.code.as_ref().ok();
    let ideal = code.and_then(|(code, _)| code.ideal());
    let mut row = json!({
        "a": json::exponent(level.base.a()),
        "exponents": ideal.map(|ideal| json::exponents(ideal.exponents())),
        "generator_polynomial": ideal.map(|ideal| json::word(ideal.generator().coefficients())),
        "type": code.map(|(_, code_type)| json::code_type(code_type)),
    });
    // Only the Hamming weight is defined over the p-adic integers.
    let main = distance(if level.base.is_p_adic() { &level.hamming } else { &level.chosen });
    main.as_object().into_iter().flatten().for_each(|(key, value)| row[key] = value.clone());
    row["hamming"] = distance(&level.hamming);
    row["refused"] = level.code.as_ref().err().map(Error::to_string).into();
    row
}

/// The text, whose columns are fixed before the first row is known.
struct Table {
    style: Style,
    metrics: Vec<Metric>,
    widths: Vec<usize>,
}

impl Table {
    fn new(tower: &Tower, style: Style) -> Result<Self> {
        let (p, metrics) = (tower.code.base().p(), [Metric::Hamming, tower.metric].into_iter().dedup().collect_vec());
        let type_width = style.code_type(p, &tower.code.code_type()?).chars().count().max(4);
        // A weight seldom has more digits than q.
        let digits = (limits::modulus_bits(p, tower.top) * 3 / 10 + 1).clamp(9, 24) as usize;
        let widths = [tower.top.to_string().len().max(3), type_width, 7, digits.max(tower.metric.name().len())];
        Ok(Self { style, widths: widths[..2 + metrics.len()].iter().copied().chain([0]).collect(), metrics })
    }

    fn heading(&self, tower: &Tower, out: &mut Output) -> std::io::Result<()> {
        out.code_heading(&tower.code)?;
        tower
            .extension
            .map_or(Ok(()), |how| out.fact("extension", format!("{}, at each level", extension_name(how))))?;
        writeln!(out)?;
        let names = ["a", "type"].map(String::from).into_iter().chain(self.metrics.iter().map(Metric::to_string));
        out.table_row(&names.chain(tower.code.ideal().map(|_| "generator".to_owned())).collect_vec(), &self.widths)?;
        out.flush()
    }

    fn distances<'a>(&'a self, level: &'a Level) -> impl Iterator<Item = String> + 'a {
        [&level.hamming, &level.chosen].into_iter().take(self.metrics.len()).map(|distance| distance.cell(self.style))
    }

    fn status(&self, level: &Level) -> String {
        let distances = self.metrics.iter().zip(self.distances(level)).map(|(metric, d)| format!("{metric} {d}"));
        format!("a = {}: {}", self.style.exponent(level.base.a()), distances.format(", "))
    }

    fn row(&self, level: &Level, out: &mut Output) -> std::io::Result<()> {
        let (base, a) = (&level.base, self.style.exponent(level.base.a()));
        match &level.code {
            Ok((code, code_type)) => {
                let cells = [a, self.style.code_type(base.p(), code_type)].into_iter().chain(self.distances(level));
                out.table_row(&cells.chain(self.generator(code)).collect_vec(), &self.widths)?;
            }
            Err(Error::Cancelled) => {
                out.table_row(&[a, "not set up within the time limit".to_owned()], &self.widths)?
            }
            Err(cause) => out.table_row(&[a, format!("refused: {cause}")], &self.widths)?,
        }
        if base.is_p_adic() && level.code.as_ref().is_ok_and(|(code, _)| code.ideal().is_some()) {
            out.digits_legend(base)?;
        }
        out.flush()?;
        if base.is_p_adic() && level.is_open() {
            out.note("the p-adic distance is not proved: --time-limit gives it longer");
        }
        Ok(())
    }

    fn generator(&self, code: &Code) -> Option<String> {
        let entries = if code.base().is_p_adic() { Entries::Digits } else { Entries::Signed };
        Some(
            self.style
                .with_entries(entries)
                .within(GENERATOR_WIDTH)
                .polynomial(code.base(), &code.ideal()?.generator()),
        )
    }
}
