//! `hensel survey`: a line for each ideal, streamed to standard output or to a file that can be resumed.

mod resume;
mod upgrade;

use std::io::{IsTerminal, Write};
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::time::Duration;

use num_traits::ToPrimitive;

use super::distance::other_metric;
use super::ideals::Selection;
use super::input::{RingArgs, metric_parser, one_of};
use super::ledger::Ledger;
use super::output::{Output, counted};
use super::progress::{SearchBar, parse_seconds, threads_parser};
use super::stop::interruptible;
use super::{Failure, Result, Status, set_up};
use crate::algebra::survey::{Row, Survey, Surveyor};
use crate::algebra::{Extension, Metric, Shard};
use crate::notation::Style;
use crate::report::survey::{Entry, Format, Writer};
use crate::store::{Config, Draft, EXTENSIONS, Journal, extension_name};

/// At a million ideals a second, this many take a month.
const ENDLESS: u64 = 2_500_000_000_000;

const EXAMPLES: &str = "\
Examples:
  hensel survey -q 4 -n 15 --best
  hensel survey -q 4 -n 31 --self-dual --up-to-equivalence --format latex
  hensel survey -q 4 -n 47 --extend zero-sum --time-limit 10 --out n47.csv
  hensel survey -q 4 -n 63 --shard 3/8 --out part3.jsonl

Run again with the same --out to go on after a stop. The exit status is 3 after Ctrl-C, or if a line is an interval.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, override_usage = "hensel survey RING [OPTIONS]")]
pub(super) struct Args {
    /// The weight [default: lee; hamming for a = inf]
    #[arg(long, ignore_case = true, value_parser = metric_parser())]
    metric: Option<Metric>,
    /// Append a symbol to each code; self-dual keeps only the ideals that have that extension
    #[arg(long, value_name = "HOW", value_parser = one_of(&EXTENSIONS, extension_name))]
    extend: Option<Extension>,
    #[command(flatten)]
    selection: Selection,
    /// Only the first ideal of each class under the multipliers
    #[arg(long)]
    up_to_equivalence: bool,
    /// Do only part I of N; hensel merge joins the parts
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// For each code; one that takes longer gets an interval
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds, allow_negative_numbers = true)]
    time_limit: Option<Duration>,
    /// Threads to use; 0 means one for each core
    #[arg(long, value_name = "N", value_parser = threads_parser())]
    threads: Option<usize>,
    #[command(flatten)]
    pub listing: Listing,
    #[command(flatten)]
    ring: RingArgs,
}

/// The flags that say how and where the lines of a survey are written.
#[derive(clap::Args)]
pub(super) struct Listing {
    /// Mark the codes with the greatest proved distance for their type
    #[arg(long)]
    pub best: bool,
    /// How to write the lines [default: as the name of --out suggests]
    #[arg(long, ignore_case = true, value_parser = one_of(&Format::ALL, Format::name))]
    format: Option<Format>,
    /// The same as --format jsonl
    #[arg(long, conflicts_with = "format")]
    json: bool,
    /// Write to FILE, which is never overwritten with anything else
    #[arg(long, value_name = "FILE")]
    pub out: Option<PathBuf>,
}

impl Listing {
    /// The format that the flags ask for or suggest.
    pub(super) fn format(&self) -> Option<Format> {
        self.format.or(self.json.then_some(Format::Jsonl)).or_else(|| Format::of_file(self.out.as_ref()?))
    }

    /// A file is ASCII, so that it does not depend on the locale of each run.
    pub(super) fn writer(&self, survey: &Survey, default: Format, style: Style) -> Writer {
        Writer::new(survey, self.format().unwrap_or(default), Style::new(style.ascii || self.out.is_some()))
    }
}

/// How a survey with this many intervals ends.
pub(super) fn status_with(intervals: u64, out: &Output) -> Status {
    if intervals == 0 {
        return Status::Done;
    }
    out.note(&format!("the distance is known only as an interval on {}", counted(intervals, "line")));
    Status::StoppedEarly
}

pub(super) fn run(args: &Args, config: &Config, out: &mut Output) -> Result<Status> {
    let survey = set_up::shown(out.style, || args.survey(config))?;
    if let Some(hint) =
        other_metric(args.metric, survey.ring.base()).filter(|_| matches!(args.format(), Format::Table | Format::Latex))
    {
        out.note(&hint);
    }
    let writer = args.listing.writer(&survey, args.format(), out.style);
    let surveyor = survey.start()?;
    args.selection.note_depth(surveyor.list(), out);
    if let Some(path) = &args.listing.out {
        upgrade::correct_classes(path, &surveyor, &writer, out)?;
    }
    let journal = args.listing.out.as_deref().map(Journal::open).transpose()?;
    let ledger = (args.listing.best || journal.is_some()).then(|| Ledger::new(args.listing.best)).transpose()?;
    let shards = args.shard.map_or(1, |shard| shard.count().into());
    let mut run = Run { shards, journal, ledger, ..Run::new(&surveyor, &writer) };
    let rest = run.resume()?;
    if run.lines > 0 {
        out.note(&format!("keeping the {} of an earlier run", counted(run.lines, "line")));
    }
    let is_whole = match rest {
        Some(rest) => run.search(rest, out)?,
        None => true,
    };
    let (lines, intervals) = (run.lines, run.intervals);
    run.finish(args.listing.best, is_whole, out)?;
    out.flush()?;
    let status = status_with(intervals, out);
    if !is_whole {
        let marks = if args.listing.best { ", with the best not yet marked" } else { "" };
        let advice =
            if args.listing.out.is_some() { "the same command goes on" } else { "with --out a survey can go on" };
        out.note(&format!("stopped after {}{marks}: {advice}", counted(lines, "line")));
        return Ok(Status::StoppedEarly);
    }
    Ok(status)
}

impl Args {
    fn format(&self) -> Format {
        let is_for_programs = self.shard.is_some() || self.listing.out.is_some();
        self.listing.format().unwrap_or(if is_for_programs { Format::Jsonl } else { Format::Table })
    }

    fn survey(&self, config: &Config) -> Result<Survey> {
        if self.listing.best && self.shard.is_some_and(|shard| shard.count() > 1) {
            return Err(Failure::input("one shard cannot tell which codes are best: give --best to hensel merge"));
        }
        let spec = self.ring.spec()?;
        let base = spec.base()?;
        Ok(Survey {
            filter: self.selection.filter(&base)?,
            depth: self.selection.depth,
            metric: self.metric.unwrap_or(Metric::default_for(&base)),
            extension: self.extend,
            up_to_equivalence: self.up_to_equivalence,
            shard: self.shard,
            time_limit: self.time_limit,
            threads: self.threads.unwrap_or(config.threads),
            ring: spec.ring()?,
        })
    }
}

/// What is still to be written.
struct Rest {
    /// As much of the header as is missing.
    header: String,
    /// The place in the list of ideals.
    from: u64,
}

/// A survey on its way out. Lines go to the journal if there is one. Otherwise they go to standard
/// output: at once, or at the end if there is a ledger.
struct Run<'a> {
    surveyor: &'a Surveyor<'a>,
    shards: u64,
    writer: &'a Writer,
    journal: Option<Journal>,
    ledger: Option<Ledger>,
    lines: u64,
    intervals: u64,
    /// Whether the journal has lines that an earlier run marked.
    has_marks: bool,
}

impl<'a> Run<'a> {
    /// The whole survey, on standard output.
    fn new(surveyor: &'a Surveyor<'a>, writer: &'a Writer) -> Self {
        Self { surveyor, shards: 1, writer, journal: None, ledger: None, lines: 0, intervals: 0, has_marks: false }
    }

    fn count(&mut self, entry: &Entry) -> Result<()> {
        self.lines += 1;
        self.intervals += u64::from(entry.is_interval());
        self.ledger.as_mut().map_or(Ok(()), |ledger| ledger.add(entry))
    }

    fn put(&mut self, text: &str, bar: &SearchBar, out: &mut Output) -> Result<()> {
        if let Some(journal) = &mut self.journal {
            return Ok(journal.append(text)?);
        }
        let mut outcome = Ok(());
        let mut print = || outcome = out.write_all(text.as_bytes()).and_then(|()| out.flush());
        match () {
            () if self.ledger.is_some() || text.is_empty() => {}
            () if std::io::stdout().is_terminal() => bar.suspend(print),
            () => print(),
        }
        Ok(outcome?)
    }

    fn take(&mut self, rows: Vec<Row>, bar: &SearchBar, out: &mut Output) -> Result<()> {
        let mut text = String::new();
        for row in rows {
            let entry = Entry::of(row)?;
            self.count(&entry)?;
            self.writer.line(&entry, None, &mut text);
        }
        self.put(&text, bar, out)
    }

    /// Tells whether it reached the end.
    fn search(&mut self, rest: Rest, out: &mut Output) -> Result<bool> {
        let (surveyor, control, bar) = (self.surveyor, interruptible()?, SearchBar::new(out.style));
        let count = surveyor.list().count().to_u64().unwrap_or(u64::MAX);
        if count / self.shards > ENDLESS {
            let count = out.style.count(surveyor.list().count());
            out.note(&format!(
                "this survey cannot finish, with {count} ideals: narrow it with --filter, or stop it with Ctrl-C"
            ));
        }
        self.put(&rest.header, &bar, out)?;
        let mut outcome = Ok(());
        let reached = surveyor.run(rest.from, &control, |rows, next| {
            outcome = self.take(rows, &bar, out);
            bar.show_count("ideals", rest.from, next, count);
            if outcome.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        })?;
        outcome?;
        if reached == count {
            self.put(self.writer.footer(), &bar, out)?;
        }
        Ok(reached == count)
    }

    /// The second pass, which marks the best, or takes away marks that are no longer asked for.
    fn finish(self, marks_best: bool, is_whole: bool, out: &mut Output) -> Result<()> {
        let Some(ledger) = self.ledger else { return Ok(()) };
        let Some(journal) = self.journal else {
            return ledger.write(self.surveyor, self.writer, is_whole, |text| Ok(out.write_all(text.as_bytes())?));
        };
        if !is_whole || !marks_best && !self.has_marks {
            return Ok(journal.sync()?);
        }
        let mut draft = Draft::new(journal.path())?;
        ledger.write(self.surveyor, self.writer, true, |text| Ok(draft.append(text)?))?;
        Ok(draft.replace()?)
    }
}
