//! `hensel survey`: a line for each ideal, streamed to standard output or to a file that can be resumed.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::distance::other_metric;
use super::ideals::Selection;
use super::input::{RingArgs, metric_parser, one_of};
use super::output::Output;
use super::progress::{SearchBar, Threads, parse_seconds};
use super::stop::interruptible;
use super::tables::TableArgs;
use super::{Failure, Result, Status, hold_up, set_up};
use crate::algebra::{Extension, Metric, Shard};
use crate::explore::survey::{Format, Layout, OutdatedFile, OutputOptions, SurveyRun, SurveySpec, Surveyor};
use crate::notation::counted;
use crate::store::{Config, EXTENSIONS, extension_name};

const EXAMPLES: &str = "\
Examples:
  hensel survey -q 4 -n 15 --best
  hensel survey -q 4 -n 21 --short-list --table z4.csv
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
    #[command(flatten)]
    threads: Threads,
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
    /// Print only the codes that no other beats in both size and distance; a file named by --out still gets all
    #[arg(long)]
    pub short_list: bool,
    /// How to write the lines [default: as the name of --out suggests]
    #[arg(long, ignore_case = true, value_parser = one_of(&Format::ALL, Format::name))]
    format: Option<Format>,
    /// The same as --format jsonl
    #[arg(long, conflicts_with = "format")]
    json: bool,
    /// Write to FILE, which is never overwritten with anything else
    #[arg(long, value_name = "FILE")]
    pub out: Option<PathBuf>,
    #[command(flatten)]
    pub tables: TableArgs,
}

impl Listing {
    /// The format that the flags ask for or suggest.
    pub(super) fn format(&self) -> Option<Format> {
        self.named_format().or_else(|| Format::of_file(self.out.as_ref()?))
    }

    pub(super) fn named_format(&self) -> Option<Format> {
        self.format.or(self.json.then_some(Format::Jsonl))
    }

    pub(super) fn needs_all_shards(&self) -> bool {
        self.best || self.short_list
    }

    pub(super) fn options(&self, spec: &SurveySpec, config: &Config, out: &Output) -> Result<OutputOptions> {
        spec.metric.check_defined(spec.ring.base())?;
        Ok(OutputOptions {
            format: self.format(),
            style: out.style,
            marks_best: self.best,
            short_list: self.short_list.then(|| self.named_format().unwrap_or(Format::Table)),
            tables: self.tables.load(config, spec.ring.base(), spec.metric, out)?,
            path: self.out.clone(),
        })
    }
}

/// How a survey ends that has this many intervals, and codes whose place on the short list they leave open.
pub(super) fn status_with(intervals: u64, undecided: u64, out: &Output) -> Status {
    if intervals == 0 {
        return Status::Done;
    }
    out.note(&format!("the distance is known only as an interval on {}", counted(intervals, "line")));
    if undecided > 0 {
        out.note(&format!(
            "the short list has only what is proved: {} may belong on it too",
            counted(undecided, "other code")
        ));
    }
    Status::StoppedEarly
}

pub(super) fn run(args: &Args, config: &Config, out: &mut Output) -> Result<Status> {
    let spec = set_up::shown(out.style, || args.spec())?;
    if matches!(args.format(), Format::Table | Format::Latex)
        && let Some(hint) = other_metric(args.metric, spec.ring.base())
    {
        out.note(&hint);
    }
    let options = args.listing.options(&spec, config, out)?;
    let layout = options.layout(&spec, args.format());
    let surveyor = Surveyor::new(&spec, args.threads.or_configured(config))?;
    args.selection.note_depth(surveyor.list(), out);
    if let Some(path) = &options.path {
        correct_if_outdated(path, &surveyor, &layout, out)?;
    }
    let mut run = SurveyRun::open(&surveyor, &layout, &options)?;
    if run.tally().records > 0 {
        out.note(&format!("keeping the {} of an earlier run", counted(run.tally().records, "line")));
    }
    if !run.is_whole() {
        search(&mut run, &surveyor, options.path.is_some(), out)?;
    }
    let (tally, is_whole) = (run.tally(), run.is_whole());
    let undecided = run.finish(out)?;
    out.flush()?;
    let status = status_with(tally.intervals, undecided, out);
    if !is_whole {
        let marks = match options.marks_best {
            _ if options.short_list.is_some() => ", with no short list yet",
            true => ", with the best not yet marked",
            false => "",
        };
        let advice = if options.path.is_some() { "the same command goes on" } else { "with --out a survey can go on" };
        out.note(&format!("stopped after {}{marks}: {advice}", counted(tally.records, "line")));
        return Ok(Status::StoppedEarly);
    }
    Ok(status)
}

fn correct_if_outdated(path: &Path, surveyor: &Surveyor, layout: &Layout, out: &Output) -> Result<()> {
    let Some(file) = OutdatedFile::open(path, surveyor, layout) else { return Ok(()) };
    out.note(&format!("{} has classes that join inequivalent codes, and is being corrected", path.display()));
    let control = interruptible()?;
    match set_up::shown(out.style, || file.correct(surveyor, &control)) {
        Err(error) if error.is_cancelled() => {
            Err(Failure::Stopped("stopped before the file was corrected, so it is as it was"))
        }
        outcome => Ok(outcome?),
    }
}

/// Goes on to the end or to Ctrl-C, and shows how far it is.
fn search(run: &mut SurveyRun, surveyor: &Surveyor, has_file: bool, out: &mut Output) -> Result<()> {
    let control = interruptible()?;
    let bar = SearchBar::new(out.style);
    let count = surveyor.list().count();
    if surveyor.spec().is_endless(count) {
        let count = out.style.count(count);
        out.note(&format!(
            "this survey cannot finish, with {count} ideals: narrow it with --filter, or stop it with Ctrl-C"
        ));
    }
    let (is_terminal, style) = (io::stdout().is_terminal(), out.style);
    let print = |text: &[u8]| {
        let mut outcome = Ok(());
        let mut write = || outcome = out.write_all(text).and_then(|()| out.flush());
        if is_terminal {
            bar.suspend(write)
        } else {
            write()
        }
        outcome
    };
    let (start, end) = (run.tally().next, surveyor.end());
    let survey = || run.search(&control, print, |next| bar.show_count("ideals", start, next, end));
    match hold_up::watched(surveyor, has_file, style, bar.notes(), survey) {
        Err(error) if error.is_cancelled() => Ok(()),
        outcome => Ok(outcome?),
    }
}

impl Args {
    fn format(&self) -> Format {
        let is_for_programs = self.shard.is_some() || self.listing.out.is_some();
        self.listing.format().unwrap_or(if is_for_programs { Format::Jsonl } else { Format::Table })
    }

    fn spec(&self) -> Result<SurveySpec> {
        if self.listing.needs_all_shards() && self.shard.is_some_and(|shard| shard.count() > 1) {
            let flag = if self.listing.best { "--best" } else { "--short-list" };
            return Err(Failure::input(format!(
                "one shard cannot tell which codes are best: give {flag} to hensel merge"
            )));
        }
        let ring = self.ring.spec()?;
        let base = ring.base()?;
        Ok(SurveySpec {
            filter: self.selection.filter(&base)?,
            depth: self.selection.depth,
            metric: self.metric.unwrap_or(Metric::default_for(&base)),
            extension: self.extend,
            up_to_equivalence: self.up_to_equivalence,
            shard: self.shard,
            time_limit: self.time_limit,
            ring: ring.ring()?,
        })
    }
}
