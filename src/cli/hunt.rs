//! `hensel hunt`: the best quasi-twisted code of each type that a search can find.

use std::io::Write;
use std::time::{Duration, Instant};

use clap::builder::RangedU64ValueParser;
use indicatif::HumanCount;
use num_bigint::BigUint;

use super::distance::other_metric;
use super::input::{RingArgs, metric_parser, parse_flag};
use super::output::Output;
use super::progress::{SearchBar, Threads, parse_seconds};
use super::stop::interruptible;
use super::survey::Listing;
use super::{Failure, Result, Status};
use crate::algebra::{CodeType, Metric, Shard};
use crate::explore::hunt::{HuntFile, HuntLimits, HuntSpec, Hunter, Label, Lines, summary};
use crate::explore::survey::Format;
use crate::explore::{Ending, HuntProgress};
use crate::notation::{Style, counted, parse_code_type, parse_natural};
use crate::store::Config;

const EXAMPLES: &str = "\
Examples:
  hensel hunt -q 4 -n 23 --index 2 --rank 12 --target 28
  hensel hunt -q 4 -n 8 --negacyclic --index 4 --time-limit 10
  hensel hunt -q 4 --length 42 --table z4.csv --out hunt42.jsonl
  hensel hunt -q 2 -n 21 --index 3 --seed 1 --candidates 1000000 --json

With no limit it runs until the space is exhausted, or until Ctrl-C, which gives the exit status 3.
Run again with the same --out to go on.";

/// A seed that is not given has no more digits than a spreadsheet keeps.
const RANDOM_SEEDS: u64 = 1_000_000_000;
const BAR_INTERVAL: Duration = Duration::from_millis(200);

#[derive(clap::Args)]
#[command(
    after_help = EXAMPLES,
    override_usage = "hensel hunt RING --index L [OPTIONS]\n       hensel hunt -q Q --length N [OPTIONS]",
    // Each line is the best of its type.
    mut_arg("best", |flag| flag.hide(true)),
    mut_arg("out", |flag| flag.help("Keep the best finds in FILE as they come, and go on from those that it holds"))
)]
pub(super) struct Args {
    /// The number of blocks, each of length n
    #[arg(long, value_name = "L", value_parser = from_one(), allow_negative_numbers = true)]
    index: Option<usize>,
    /// In place of -n and --index: every split of N into blocks, with the twists 1 and -1
    #[arg(long, value_name = "N", conflicts_with_all = ["index", "n"], value_parser = from_one(), allow_negative_numbers = true)]
    length: Option<usize>,
    /// Only free codes of this rank
    #[arg(long, value_name = "K", value_parser = from_one(), allow_negative_numbers = true)]
    rank: Option<usize>,
    /// Only codes of this type, such as "1^4 2^3"
    #[arg(long = "type", value_name = "TYPE", conflicts_with = "rank")]
    code_type: Option<String>,
    /// The weight [default: lee]
    #[arg(long, ignore_case = true, value_parser = metric_parser())]
    metric: Option<Metric>,
    /// End once a code is proved to have distance D or more
    #[arg(long, value_name = "D", allow_negative_numbers = true)]
    target: Option<String>,
    /// End after N candidates, over all runs and shards; with --seed the finds are always the same
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    candidates: Option<u64>,
    /// End after this long
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds, allow_negative_numbers = true)]
    time_limit: Option<Duration>,
    /// Chooses the random numbers [default: a random one, which is printed]
    #[arg(long, value_name = "S", allow_negative_numbers = true)]
    seed: Option<u64>,
    /// Be part I of N, with random numbers of its own; hensel merge joins the parts
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    pub listing: Listing,
    #[command(flatten)]
    ring: RingArgs,
}

fn from_one() -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..)
}

pub(super) fn run(args: &Args, config: &Config, out: &mut Output) -> Result<Status> {
    let (spec, limits) = (args.spec()?, args.limits(config)?);
    let tables = args.listing.tables.load(config, &spec.base, spec.metric, out)?;
    let lines = Lines { label: Label::new(&spec, args.shard), seed: Some(limits.seed), tables: &tables };
    let printed = args.printed_format();
    if matches!(printed, Format::Table | Format::Latex)
        && let Some(hint) = other_metric(args.metric, &spec.base)
    {
        out.note(&hint);
    }
    let format = args.listing.format().unwrap_or(Format::Jsonl);
    let opened = args.listing.out.as_ref().map(|path| HuntFile::open(path, &lines.label, format, out.style));
    let (mut file, earlier) = opened.transpose()?.unzip();
    let earlier: HuntProgress = earlier.unwrap_or_default();
    if earlier.candidates() > 0 {
        let codes = counted(earlier.finds().count(), "code");
        out.note(&format!("going on from the {codes} of {}", counted(earlier.candidates(), "candidate")));
    }

    let mut bar = HuntBar { bar: SearchBar::new(out.style), style: out.style, due: Instant::now() };
    let mut failure = None;
    let control = interruptible()?;
    let outcome = Hunter::run(&spec, &limits, earlier, &control, &mut |progress| {
        bar.show(progress, &lines, &limits);
        // The finds are still printed if the disk fails.
        if let Some(Err(error)) = file.as_mut().map(|file| file.keep_up(&lines, progress)) {
            failure = Some(error);
            control.cancel();
        }
        Ok::<_, Failure>(())
    })?;
    drop(bar);
    if outcome.ending() == Some(Ending::Exhausted) && outcome.finds().next().is_none() {
        return Err(no_such_type(&spec, out.style));
    }
    let saved = file.map_or(Ok(()), |mut file| file.write(&lines, &outcome));
    let outcome = if args.listing.short_list { outcome.short_list() } else { outcome };
    out.write_all(lines.text(&outcome, printed, out.style).as_bytes())?;
    out.flush()?;
    failure.map_or(saved, Err)?;
    if printed != Format::Table {
        out.note(&summary(&outcome));
    }
    Ok(if outcome.ending() == Some(Ending::Stopped) { Status::StoppedEarly } else { Status::Done })
}

fn no_such_type(spec: &HuntSpec, style: Style) -> Failure {
    let code_type = spec.code_type.as_ref().expect("every ring has an ideal that is not zero");
    Failure::input(format!(
        "no code with one generator has the type {} here: a hunt without --rank and --type shows those that occur",
        style.code_type(spec.base.p(), code_type)
    ))
}

struct HuntBar {
    bar: SearchBar,
    style: Style,
    due: Instant,
}

impl HuntBar {
    fn show(&mut self, progress: &HuntProgress, lines: &Lines, limits: &HuntLimits) {
        if Instant::now() < self.due || self.bar.is_hidden() {
            return;
        }
        self.due = Instant::now() + BAR_INTERVAL;
        let found = match progress.finds().last() {
            Some(find) if progress.finds.type_count() == 1 => {
                self.style.bounds(&find.bounds().lower, &find.bounds().upper)
            }
            _ => counted(progress.finds.type_count(), "type"),
        };
        let records = match progress.finds().filter(|find| find.marks(lines.tables).beats_a_table()).count() {
            0 => String::new(),
            count => format!(", {count} past the table"),
        };
        let shares = [
            limits.time.map(|limit| progress.elapsed().as_secs_f64() / limit.as_secs_f64()),
            limits.own_candidates().map(|limit| progress.candidates() as f64 / limit as f64),
        ];
        let (candidates, rate) =
            (HumanCount(progress.candidates()), HumanCount(progress.candidates_per_second() as u64));
        let share = shares.into_iter().flatten().fold(0.0, f64::max);
        self.bar.show_step(&format!("{found}{records}, {candidates} candidates, {rate}/s"), share);
    }
}

impl Args {
    /// What `--out` suggests is for the file alone.
    fn printed_format(&self) -> Format {
        let is_for_programs = self.shard.is_some() && self.listing.out.is_none();
        self.listing.named_format().unwrap_or(if is_for_programs { Format::Jsonl } else { Format::Table })
    }

    fn spec(&self) -> Result<HuntSpec> {
        let metric = self.metric.unwrap_or(Metric::Lee);
        let mut spec = match (self.length, self.index) {
            (Some(length), _) => HuntSpec {
                twist: self.ring.twist()?,
                ..HuntSpec::of_length(&self.ring.coefficients()?, length, metric)
            },
            (None, Some(index)) => {
                let ring = self.ring.spec()?;
                HuntSpec::of_blocks(&ring.base()?, ring.n, &ring.twist, index, metric)
            }
            (None, None) => {
                return Err(Failure::input("the length is missing: give -n with --index L blocks, or else --length N"));
            }
        };
        let (p, a) = (spec.base.p(), spec.base.a());
        let typed = parse_flag("--type", self.code_type.as_deref(), |text| parse_code_type(text, p, a))?;
        spec.code_type = typed.or(self.rank.map(|rank| CodeType::new([(0, rank)])));
        spec.validate()?;
        Ok(spec)
    }

    fn limits(&self, config: &Config) -> Result<HuntLimits> {
        let target: Option<BigUint> = parse_flag("--target", self.target.as_deref(), parse_natural)?;
        Ok(HuntLimits {
            seed: self.seed.unwrap_or_else(|| fastrand::u64(..RANDOM_SEEDS)),
            candidates: self.candidates,
            target,
            time: self.time_limit,
            threads: self.threads.or_configured(config),
            shard: self.shard,
        })
    }
}
