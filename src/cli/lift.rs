//! `hensel lift`: one code at each level of the tower, and over the p-adic integers.

use std::io::{self, Write};
use std::sync::Once;
use std::time::Duration;

use itertools::Itertools;
use serde_json::{Value, json};

use super::input::{Query, metric_parser};
use super::output::Output;
use super::progress::{SearchBar, Threads, parse_seconds};
use super::set_up::{Clock, LEAST_TIME};
use super::stop::interruptible;
use super::{Result, Status, json};
use crate::algebra::{Code, CodeId, Error, Exponent, Ideal, Metric, Twist, limits};
use crate::explore::tower::{Distance, Level, Tower, TypedCode};
use crate::notation::{Entries, Style};
use crate::store::{Config, extension_name};

/// A longer generator is cut in text. JSON has it whole.
const GENERATOR_WIDTH: usize = 100;

const EXAMPLES: &str = "\
Examples:
  hensel lift -p 2 -n 7 --family hamming --extend self-dual --to 64
  hensel lift -p 3 -n 11 --family golay --to 10 --metric euclidean --json
  hensel lift -q 4 -n 7 --ideal 1,2,0 --to 5

With only -p and -n, the code is read over the p-adic integers and reduced to each level.
With -a, -q or --session it is read at that level: an exponent equal to a rises with a, and the others stay.
The twist stays as it is typed. Where p divides n there is no p-adic code, so give -a or -q.";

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
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    query: Query,
}

pub(super) fn run(args: &Args, config: &Config, out: &mut Output) -> Result<Status> {
    // Blocks have no p-adic code, so they are read at the last level and reduced from there.
    let level = if args.query.code.has_blocks() { args.to.into() } else { Exponent::Infinite };
    let spec = args.query.code.spec(&args.query.ring.with_default_level(level))?;
    let clock = Clock::start(args.time_limit, out.style)?;
    let code = clock.set_up(|| spec.plain().code())?;
    let id = CodeId { plain: code.clone(), extension: spec.extension, cut: spec.cut.clone() };
    let tower = Tower {
        twist: if spec.dual { spec.ring.twist.inverse() } else { spec.ring.twist.clone() },
        precision: spec.ring.precision,
        time_limit: args.time_limit,
        set_up_limit: args.time_limit.map(|limit| limit.max(LEAST_TIME)),
        threads: args.threads.or_configured(config),
        ..Tower::through(id, args.to, args.metric)
    };
    clock.set_up(|| tower.check())?;
    if let Some(ideal) = code.ideal().filter(|ideal| !ideal.is_free() && !ideal.ring().has_repeated_roots()) {
        out.note(&not_free(ideal, &tower.twist));
    }
    let table = Table::new(&tower, out.style)?;
    if args.query.json {
        let mut levels = Vec::new();
        let mut p_adic = Value::Null;
        let status = search(&tower, &table, out, |level, _| {
            if level.base.is_p_adic() {
                p_adic = describe(level)
            } else {
                levels.push(describe(level))
            }
            Ok(())
        })?;
        let mut object = json::Object::new(out);
        object.field("p", code.base().p())?;
        object.field("length", spec.length()?)?;
        object.field("extension", spec.extension.map(extension_name))?;
        object.cut(&spec.cut)?;
        object.field("metric", args.metric.name())?;
        object.field("precision", tower.precision)?;
        object.array("levels", levels)?;
        object.field("p_adic", p_adic)?;
        object.end()?;
        return Ok(status);
    }
    table.heading(&tower, out)?;
    search(&tower, &table, out, |level, out| table.row(level, out))
}

/// Shows how far the searches are, and hands each finished level to `write`.
fn search(
    tower: &Tower,
    table: &Table,
    out: &mut Output,
    mut write: impl FnMut(&Level, &mut Output) -> io::Result<()>,
) -> Result<Status> {
    let control = interruptible()?;
    let bar = SearchBar::new(out.style);
    let outlook = Once::new();
    let mut status = Status::Done;
    let mut written = Ok(());
    let outcome = tower.run_with_progress(&control, |level| {
        if level.is_out_of_reach {
            let advice = if tower.time_limit.is_none() { "; --time-limit bounds each level" } else { "" };
            outlook.call_once(|| bar.note(&format!("a proof is out of reach at a = {}{advice}", level.base.a())));
        }
        let levels_done = level.base.a().finite().map_or(tower.top, |a| a - 1);
        bar.show_step(&table.status(level), f64::from(levels_done) / f64::from(tower.top + 1));
        if !level.is_final {
            return;
        }
        if level.is_open() && !level.base.is_p_adic() {
            status = Status::StoppedEarly;
        }
        bar.suspend(|| written = write(level, out));
        if written.is_err() {
            control.cancel();
        }
    });
    written?;
    match outcome {
        Ok(()) => Ok(status),
        Err(Error::Cancelled) => Ok(Status::StoppedEarly),
        Err(error) => Err(error.into()),
    }
}

fn not_free(ideal: &Ideal, twist: &Twist) -> String {
    let (p, n) = (ideal.ring().p(), ideal.ring().n());
    let least_level = ideal.code_type().blocks()[0].0;
    let free = ideal.torsion_code(least_level).parts().map(|part| if part.is_whole() { "0" } else { "inf" }).join(",");
    let code = if least_level == 0 { "residue code" } else { "first nonzero torsion code" };
    let twist = if twist.is_one() { String::new() } else { format!(" --twist {twist}") };
    format!(
        "this code is not free, and each of its generators {p}^m f keeps its m at every level; \
         for the free lift of its {code}, use -p {p} -n {n}{twist} --ideal {free}"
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
    let ideal = code.and_then(|typed| typed.code.ideal());
    let mut row = json!({
        "a": json::exponent(level.base.a()),
        "exponents": ideal.map(|ideal| json::exponents(&ideal.label())),
        "generator_polynomial": ideal.map(json::generator),
        "type": code.map(|typed| json::code_type(&typed.code_type)),
    });
    // Only the Hamming weight is defined over the p-adic integers.
    let main = distance(if level.base.is_p_adic() { &level.hamming } else { &level.chosen });
    for key in ["lower", "upper", "exact", "witness"] {
        row[key] = main[key].clone();
    }
    row["hamming"] = distance(&level.hamming);
    row["label"] = ideal.map(json::label).into();
    row["generators"] = ideal.map(|ideal| json::polynomials(&ideal.generators())).into();
    let twist = code.and_then(|typed| typed.code.twist());
    row["twist"] = twist.map(|twist| json::integer(twist.to_integer(level.base.residues()))).into();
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
        let p = tower.code.plain.base().p();
        let metrics = [Metric::Hamming, tower.metric].into_iter().dedup().collect_vec();
        // A cut can add a block to the type.
        let spare = if tower.code.cut.is_empty() { 0 } else { 5 };
        let type_width = style.code_type(p, &tower.code.plain.code_type()?).chars().count().max(4) + spare;
        // A weight seldom has more digits than q.
        let digits = (limits::modulus_bits(p, tower.top) * 3 / 10 + 1).clamp(9, 24) as usize;
        let widths = [tower.top.to_string().len().max(3), type_width, 7, digits.max(tower.metric.name().len())];
        Ok(Self { style, widths: widths[..2 + metrics.len()].iter().copied().chain([0]).collect(), metrics })
    }

    fn heading(&self, tower: &Tower, out: &mut Output) -> io::Result<()> {
        out.code_heading(&tower.code.plain)?;
        if tower.code.plain.twist().is_some() && !tower.twist.is_one() {
            out.fact("twist", format!("{}, at each level", tower.twist))?;
        }
        if let Some(how) = tower.code.extension {
            out.fact("extension", format!("{}, at each level", extension_name(how)))?;
        }
        if !tower.code.cut.is_empty() {
            out.fact("then", format!("{}, at each level", self.style.cut(&tower.code.cut)))?;
        }
        writeln!(out)?;
        let mut names = vec!["a".to_owned(), "type".to_owned()];
        names.extend(self.metrics.iter().map(Metric::to_string));
        names.extend(tower.code.plain.ideal().filter(|_| tower.code.cut.is_empty()).map(|_| "generator".to_owned()));
        out.table_row(&names, &self.widths)?;
        out.flush()
    }

    fn distances<'a>(&'a self, level: &'a Level) -> impl Iterator<Item = String> + 'a {
        [&level.hamming, &level.chosen].into_iter().take(self.metrics.len()).map(|distance| distance.cell(self.style))
    }

    fn status(&self, level: &Level) -> String {
        let distances = self.metrics.iter().zip(self.distances(level)).map(|(metric, d)| format!("{metric} {d}"));
        format!("a = {}: {}", self.style.exponent(level.base.a()), distances.format(", "))
    }

    fn row(&self, level: &Level, out: &mut Output) -> io::Result<()> {
        let (base, a) = (&level.base, self.style.exponent(level.base.a()));
        match &level.code {
            Ok(TypedCode { code, code_type }) => {
                let cells = [a, self.style.code_type(base.p(), code_type)].into_iter().chain(self.distances(level));
                out.table_row(&cells.chain(self.generator(code)).collect_vec(), &self.widths)?;
            }
            Err(Error::Cancelled) => {
                out.table_row(&[a, "not set up within the time limit".to_owned()], &self.widths)?
            }
            Err(cause) => out.table_row(&[a, format!("refused: {cause}")], &self.widths)?,
        }
        if base.is_p_adic() && level.code().is_ok_and(|code| code.ideal().is_some()) {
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
        let style = self.style.with_entries(entries).within(GENERATOR_WIDTH);
        let (base, ideal) = (code.base(), code.ideal()?);
        Some(match ideal.is_principal() {
            true => style.polynomial(base, &ideal.generator()),
            false => style.polynomials(base, &ideal.generators(), ", "),
        })
    }
}
