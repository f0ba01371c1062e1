//! `hensel distance`: the minimum distance, or the bounds reached when it is stopped.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Once;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::input::{Query, metric_parser, one_of};
use super::output::Output;
use super::progress::{SearchBar, Threads};
use super::set_up::TimeLimit;
use super::tables::TableArgs;
use super::{Failure, Result, Status, json};
use crate::algebra::distance::{
    Argument, Bounds, Method, Progress, ProofStep, Search, is_worth_repeating, lightest_valuation,
};
use crate::algebra::{self, Base, Code, CodeType, Control, Metric, Shard};
use crate::explore::records::{GrayParameters, Marks, RecordTables, gray_keeps_distance};
use crate::notation::{Entries, Style};
use crate::report::singleton::Singleton;
use crate::store::{self, CodeSpec, Config, Session, SessionFile, Share, StoredResult, Verified};

const SAVE_EVERY: Duration = Duration::from_secs(1);

/// The time for a first word, once the search itself has been stopped without one.
const LAST_EFFORT: Duration = Duration::from_millis(100);

const EXAMPLES: &str = "\
Examples:
  hensel distance -q 4 -n 7 --gen f1 --extend self-dual
  hensel distance -q 9 -n 11 --gen f1 --metric homogeneous --json
  hensel distance -p 2 -a inf -n 7 --family qr --extend self-dual --method columns
  hensel distance -q 4 -n 71 --gen f1 --time-limit 600 --checkpoint qr71.toml
  hensel distance -q 4 -n 71 --gen f1 --shard 3/8 --json > part3.json

Ctrl-C or the time limit prints the bounds so far, with exit status 3.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, override_usage = "hensel distance RING CODE [OPTIONS]")]
pub(super) struct Args {
    /// The weight [default: lee; hamming for a = inf]
    #[arg(long, ignore_case = true, value_parser = metric_parser())]
    metric: Option<Metric>,
    /// How to prove the lower bound; every method gives the same distance [default: auto]
    #[arg(long, ignore_case = true, value_parser = one_of(Method::ALL, Method::name))]
    method: Option<Method>,
    #[command(flatten)]
    limit: TimeLimit,
    #[command(flatten)]
    threads: Threads,
    /// Save the search to FILE as it runs, and go on from FILE if it exists
    #[arg(long, value_name = "FILE")]
    checkpoint: Option<PathBuf>,
    /// Do only part I of N; hensel merge joins the parts
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    #[command(flatten)]
    tables: TableArgs,
    #[command(flatten)]
    query: Query,
}

pub(super) fn run(args: &Args, config: &Config, out: &mut Output) -> Result<Status> {
    let spec = args.query.spec()?;
    let base = spec.ring.base()?;
    let metric = args.metric.unwrap_or(Metric::default_for(&base));
    metric.check_defined(&base)?;
    let tables = args.tables.load(config, &base, metric, out)?;
    let clock = args.limit.start(out.style)?;
    let set_up = clock.set_up(|| {
        let code = spec.code()?;
        let open = |path| CheckpointFile::open(path, &code, metric, args.shard);
        Ok::<_, Failure>((args.checkpoint.as_deref().map(open).transpose()?, code))
    });
    if args.query.json && matches!(set_up, Err(Failure::Stopped(_))) {
        write_unknown(&spec, metric, out)?;
    }
    let (mut file, code) = set_up?;
    for note in file.iter().flat_map(|file| &file.notes) {
        out.note(note);
    }
    let mut search =
        Search::new(&code, metric).method(args.method.unwrap_or_default()).threads(args.threads.or_configured(config));
    if let Some(shard) = args.shard {
        search = search.shard(shard);
    }
    let answer = |bounds: Option<&Bounds>, share: Option<Share>, out: &mut Output| {
        if let Some(share) = share.as_ref().filter(|_| !args.query.json && args.checkpoint.is_none()) {
            out.note(&format!("to merge shard {}, run it with --json or --checkpoint", share.shard));
        }
        let status = Answer { code: &code, metric, bounds, share, tables: &tables }.write(args.query.json, out)?;
        if let Some(hint) = other_metric(args.metric, &base).filter(|_| !args.query.json) {
            writeln!(out, "\n{hint}")?;
        }
        Ok(status)
    };
    let mut stored = file.as_mut().and_then(|file| file.earlier.take());
    let is_doubtful = |bounds: &Bounds| bounds.exact().is_some() && is_worth_repeating(&code, metric, bounds);
    if stored.take_if(|(earlier, _)| is_doubtful(&earlier.bounds)).is_some() {
        out.note("the checkpoint holds a finished plain search, which is short enough to be checked by a new one");
    }
    let (earlier, share) = stored.unzip();
    let is_trusted = |share: &Share| earlier.as_ref().is_some_and(|earlier| !share.is_in_doubt(earlier));
    let share = share.flatten().filter(is_trusted).or(args.shard.map(Share::not_begun));
    let is_complete = share.as_ref().is_some_and(|share| share.complete);
    if let Some(finished) = earlier.as_ref().filter(|earlier| is_complete || earlier.bounds.exact().is_some()) {
        out.note("the checkpoint holds a finished search: its witness was checked again, its lower bound was not");
        return answer(Some(&finished.bounds), share, out);
    }
    if let Some(checkpoint) = earlier.as_ref().and_then(|earlier| earlier.checkpoint.clone()) {
        search = search.resume(checkpoint);
    }
    let last = match watch(&search, &clock.control, file.as_mut(), out.style) {
        Ok(Some(last)) => last,
        Ok(None) => return answer(None, share.map(|share| Share { complete: true, ..share }), out),
        Err(algebra::Error::Cancelled) => {
            let Some(bounds) = earlier.map(|earlier| earlier.bounds).or_else(|| first_bounds(&code, metric)) else {
                if args.query.json {
                    write_unknown(&spec, metric, out)?;
                }
                return Err(Failure::Stopped("the search was stopped before it had any bounds"));
            };
            return answer(Some(&bounds), share, out);
        }
        Err(error) => return Err(error.into()),
    };
    // The answer is printed even if it cannot be saved.
    let saved = file.as_mut().map(|file| file.save(&last)).transpose();
    let status = answer(Some(&last.bounds), share_of(args.shard, &last), out)?;
    saved?;
    Ok(status)
}

/// Over a field most people mean the Hamming weight, and past GF(3) the default is another.
pub(super) fn other_metric(chosen: Option<Metric>, base: &Base) -> Option<String> {
    let is_ambiguous = chosen.is_none() && base.a() == 1.into() && base.p() > 3;
    is_ambiguous.then(|| format!("The default weight is Lee; the other one over GF({}) is --metric hamming.", base.p()))
}

/// The JSON of a search that has no bounds yet. Unlike that of the zero code, it is not exact.
fn write_unknown(spec: &CodeSpec, metric: Metric, out: &mut Output) -> Result<()> {
    let mut object = json::Object::over(out, &spec.ring.base()?)?;
    object.field("length", spec.length()?)?;
    object.field("metric", metric.name())?;
    object.field("exact", false)?;
    for key in ["lower", "upper", "witness", "reason", "proof", "mds", "gray_image"].into_iter().chain(Marks::KEYS) {
        object.field(key, None::<bool>)?;
    }
    object.end()?;
    Ok(out.flush()?)
}

fn share_of(shard: Option<Shard>, progress: &Progress) -> Option<Share> {
    Some(Share::new(shard?, progress.part.as_ref()?))
}

/// Runs the search with a progress bar, saving on the way. It is cancelled only if it has no bounds yet.
fn watch(
    search: &Search,
    control: &Control,
    mut file: Option<&mut CheckpointFile>,
    style: Style,
) -> algebra::Result<Option<Progress>> {
    let (bar, mut last_save) = (SearchBar::new(style), Instant::now());
    let (outlook, warning) = (Once::new(), Once::new());
    let tell_outlook = |progress: &Progress| {
        if progress.is_out_of_reach() {
            outlook.call_once(|| bar.note(&progress.stage));
        }
    };
    let outcome = search.run(control, |progress| {
        bar.show(progress);
        tell_outlook(progress);
        if let Some(file) = file.as_mut().filter(|_| last_save.elapsed() >= SAVE_EVERY) {
            if let Err(error) = file.save(progress) {
                warning.call_once(|| bar.note(&format!("{error}; the search goes on")));
            }
            last_save = Instant::now();
        }
    })?;
    Ok(outcome.inspect(tell_outlook))
}

/// What is known without a search. The precision can hide entries of a p-adic word, so that gives nothing.
fn first_bounds(code: &Code, metric: Metric) -> Option<Bounds> {
    let first_row = || code.generator_rows().iter().find(|row| !row.is_zero()).filter(|_| !code.base().is_p_adic());
    let witness = Control::new().with_time_limit(LAST_EFFORT).attempt(first_row).ok()??;
    Some(Bounds::new(1u32.into(), metric.weight(&witness), witness, ProofStep::NonzeroWord.into()))
}

/// Rows take an elimination, for which a search that was stopped may have had no time.
fn type_in_time(code: &Code, is_finished: bool) -> Option<CodeType> {
    let control = if is_finished { Control::new() } else { Control::new().with_time_limit(LAST_EFFORT) };
    control.attempt(|| code.code_type()).ok()?.ok()
}

/// What a search, a shard of one, or a merge of shards has found.
pub(super) struct Answer<'a> {
    pub code: &'a Code,
    pub metric: Metric,
    /// The zero code has none.
    pub bounds: Option<&'a Bounds>,
    pub share: Option<Share>,
    pub tables: &'a RecordTables,
}

impl Answer<'_> {
    pub(super) fn write(&self, as_json: bool, out: &mut Output) -> Result<Status> {
        let Self { code, metric, bounds, .. } = *self;
        let is_exact = bounds.is_none_or(|bounds| bounds.exact().is_some());
        let hamming = bounds.and_then(Bounds::exact).filter(|_| metric == Metric::Hamming);
        let singleton = hamming.map(|_| Singleton::of(code)).transpose()?.zip(hamming);
        let needs_type = !self.tables.is_empty() || gray_keeps_distance(code.base(), metric);
        let typed = bounds.filter(|_| needs_type).and_then(|bounds| Some((bounds, type_in_time(code, is_exact)?)));
        let image = typed.as_ref().and_then(|(_, of)| GrayParameters::new(code.base(), metric, code.length(), of));
        let marks = typed.map(|(bounds, of)| self.tables.compare(code.length(), &of, &bounds.lower, &bounds.upper));
        let marks = marks.unwrap_or_default();
        if as_json {
            let mut object = json::Object::over(out, code.base())?;
            object.field("length", code.length())?;
            object.field("metric", metric.name())?;
            object.field("lower", bounds.map(|bounds| json::integer(&bounds.lower)))?;
            object.field("upper", bounds.map(|bounds| json::integer(&bounds.upper)))?;
            object.field("exact", is_exact)?;
            object.field("witness", bounds.map(|bounds| json::word(&bounds.witness)))?;
            object.field("reason", bounds.map(|bounds| bounds.reason.as_str()))?;
            object.field(
                "proof",
                bounds.map(|bounds| {
                    Value::from_iter(bounds.proof().steps().iter().map(|step| step_json(step, code, metric)))
                }),
            )?;
            object.field("mds", singleton.map(|(singleton, d)| singleton.is_mds(d)))?;
            let sizes = image.map(|image| json!({"length": image.length, "log_size": image.log_size}));
            object.field("gray_image", sizes)?;
            marks.fields().try_for_each(|(key, value)| object.field(key, value))?;
            if let Some(share) = &self.share {
                object.field("part", share.to_json(code))?;
            }
            object.end()?;
        } else {
            out.code_heading(code)?;
            out.fact("metric", metric)?;
            self.write_bounds(singleton.map(|(singleton, d)| singleton.verdict(d)), out)?;
            if let Some(comparison) = &marks.own {
                out.fact("record", comparison.phrase("the table"))?;
            }
            if let Some((image, bounds)) = image.zip(bounds) {
                out.fact("Gray image", image.with_distance(&bounds.lower, &bounds.upper, out.style))?;
            }
            if let Some(comparison) = &marks.gray {
                out.fact("Gray record", comparison.phrase("the binary table"))?;
            }
            if bounds.is_some() {
                out.digits_legend(code.base())?;
            }
        }
        Ok(if is_exact || self.is_complete_shard() { Status::Done } else { Status::StoppedEarly })
    }

    fn is_complete_shard(&self) -> bool {
        self.share.as_ref().is_some_and(|share| share.complete)
    }

    fn write_bounds(&self, mds: Option<String>, out: &mut Output) -> std::io::Result<()> {
        if let Some(share) = &self.share {
            out.fact("shard", format!("{}, {}", share.shard, if share.complete { "complete" } else { "unfinished" }))?;
        }
        let Some(bounds) = self.bounds else { return out.fact("distance", "none: the zero code has no nonzero word") };
        let base = self.code.base();
        let style = out.style.with_entries(Entries::default_for(base));
        let interval = style.bounds(&bounds.lower, &bounds.upper);
        match bounds.exact() {
            Some(_) => out.fact("distance", interval)?,
            None if self.is_complete_shard() => {
                out.fact("bounds", format!("{interval}; hensel merge gives the distance from all the shards"))?;
            }
            None => out.fact("bounds", format!("{interval}, stopped before the distance was proved"))?,
        }
        mds.map_or(Ok(()), |verdict| out.fact("MDS", verdict))?;
        out.fact("witness", style.witness(base, &bounds.witness))?;
        out.fact("lower bound", style.text(&bounds.reason))
    }
}

fn step_json(step: &ProofStep, code: &Code, metric: Metric) -> Value {
    let search = |method: &str| json!({"kind": "search", "method": method});
    let mut object = match step {
        ProofStep::LeastSymbolWeight | ProofStep::NonzeroWord => json!({"kind": "trivial"}),
        ProofStep::Bch => json!({"kind": "bch"}),
        ProofStep::RepeatedRoots => json!({"kind": "repeated-roots"}),
        ProofStep::Chebotarev => json!({"kind": "chebotarev"}),
        ProofStep::TorsionCodes => json!({"kind": "torsion"}),
        ProofStep::Sweep(Argument::Packed { .. }) => search(Method::Packed.name()),
        ProofStep::Sweep(Argument::Plain { .. } | Argument::Uncut { .. }) => search(Method::Plain.name()),
        ProofStep::Sweep(Argument::ResidueLift) => search(Method::Residue.name()),
        ProofStep::Sweep(Argument::Columns { .. }) => search(Method::Columns.name()),
        ProofStep::Sweep(Argument::ShortVectors) => search(Method::Lattice.name()),
        ProofStep::Sweep(Argument::Listing) => search(Method::Listing.name()),
        ProofStep::Sweep(Argument::Meet { has_group: false, .. }) => search(Method::Meet.name()),
        ProofStep::Sweep(Argument::Meet { has_group: true, .. }) => search(Method::Group.name()),
        ProofStep::Sweep(Argument::LastDigits) => search("last-digits"),
        ProofStep::Sweep(Argument::SimpleRoots) => search("simple-roots"),
        // Only a survey has related codes, so here that reason too comes from a file.
        ProofStep::Sweep(Argument::Unknown(_)) | ProofStep::RelatedCodes => json!({"kind": "stored"}),
        ProofStep::Shards(count) => json!({"kind": "shards", "count": count}),
        ProofStep::Divisibility(fact) => json!({
            "kind": "divisibility",
            "modulus": fact.as_ref().map(|fact| fact.modulus),
            "residues": fact.as_ref().map(|fact| &fact.residues),
            "valuation": lightest_valuation(code.base().residues(), code.length(), metric),
        }),
    };
    object["text"] = step.to_string().into();
    object
}

/// A checkpoint is a session with the search among its results, so the workbench opens it too.
struct CheckpointFile {
    file: SessionFile,
    session: Session,
    code: Code,
    metric: Metric,
    shard: Option<Shard>,
    /// Where the search stands among the session's results.
    index: usize,
    earlier: Option<(Verified, Option<Share>)>,
    /// On how the file was read.
    notes: Vec<String>,
}

impl CheckpointFile {
    /// Refuses a file about anything else, and one that cannot be written, before any time is spent.
    fn open(path: &Path, code: &Code, metric: Metric, shard: Option<Shard>) -> Result<Self> {
        let refuse = |cause: &str| Failure::input(format!("{} {cause}: name another file", path.display()));
        let (mut file, session) = SessionFile::open_or_new(path)?;
        let notes = file.notes().to_vec();
        let session = session.unwrap_or_else(|| Session::new(CodeSpec::of(code)));
        let resolved = session.resolve()?;
        if let Some(rejected) = resolved.rejected.first() {
            return Err(refuse(&format!("holds a result that fails its check ({})", rejected.cause)));
        }
        let is_ours = |result: &Verified| (&result.code, result.metric) == (code, metric);
        let index = resolved.results.iter().position(is_ours);
        if index.is_none() && resolved.code != *code {
            return Err(refuse("is a checkpoint for another code"));
        }
        if let Some(other) = resolved.results.iter().find(|result| index.is_none() && result.code == *code) {
            return Err(refuse(&format!("is a checkpoint for the {} metric", other.metric)));
        }
        let earlier = index.map(|i| {
            let stored = &session.results[i];
            let result = Verified { checkpoint: stored.checkpoint().cloned(), ..resolved.results[i].clone() };
            (result, stored.share().cloned())
        });
        match earlier.as_ref().map(|(_, share)| share.as_ref().map(|share| share.shard)) {
            Some(Some(other)) if Some(other) != shard => {
                return Err(refuse(&format!("is a checkpoint for shard {other}")));
            }
            Some(None) if shard.is_some() => return Err(refuse("is a checkpoint for the whole search")),
            _ => file.save(&session)?,
        }
        let index = index.unwrap_or(session.results.len());
        Ok(Self { file, session, code: code.clone(), metric, shard, index, earlier, notes })
    }

    fn save(&mut self, progress: &Progress) -> store::Result<()> {
        let result = StoredResult::new(&self.code, self.metric, &progress.bounds, Some(&progress.checkpoint))
            .shared(share_of(self.shard, progress));
        match self.session.results.get_mut(self.index) {
            Some(earlier) => *earlier = result,
            None => self.session.results.push(result),
        }
        self.file.save(&self.session)
    }
}
