//! Starts, stops and resumes surveys, and keeps their rows in order.

use std::sync::Arc;
use std::time::Duration;

use num_bigint::BigUint;

use super::Surveys;
use super::job::{Report, SharedRecords, SurveyJob};
use super::sorted::{Order, SortedRows};
use crate::explore::survey::{SurveyCheckpoint, SurveySpec, Tally};
use crate::tui::context::{Context, Update, update};
use crate::worker::{Failure, Job, Lane, LaneKind, Outcome};

pub const LANE: Lane = Lane::new("survey", LaneKind::Resumable);
const SORTING: Lane = Lane::new("survey order", LaneKind::Brief);

/// A glance at another metric or ring costs no survey.
const KEPT_RUNS: usize = 3;
/// A survey starts unasked if it has no more ideals than this, and its words no more bits. It then takes about a second.
const FEW_IDEALS: u32 = 3000;
const FEW_BITS: f64 = 72.0;
/// Rows that took longer than this are not dropped without a question.
const WORTH_KEEPING: Duration = Duration::from_secs(60);
/// What a p-adic symbol counts as, in digits.
const P_ADIC_COST: u32 = 3;

/// The survey of the present ring and settings; `None` for a code given by its rows.
pub fn spec(surveys: &Surveys, cx: &Context) -> Option<SurveySpec> {
    Some(SurveySpec {
        filter: cx.filter.clone(),
        extension: cx.work.selection().extension,
        up_to_equivalence: surveys.up_to_equivalence,
        time_limit: surveys.limit(),
        ..SurveySpec::new(cx.work.ideal()?.ring(), cx.work.metric())
    })
}

fn is_quick(SurveySpec { ring, .. }: &SurveySpec, count: &BigUint) -> bool {
    let digits = f64::from(ring.base().a().finite().unwrap_or(P_ADIC_COST)) * ring.n() as f64;
    *count <= FEW_IDEALS.into() && digits * (ring.p() as f64).log2() <= FEW_BITS
}

pub fn checkpoint(cx: &Context, spec: &SurveySpec) -> Option<SurveyCheckpoint> {
    if cx.settings().keeps_recovery_files { SurveyCheckpoint::of(spec) } else { None }
}

pub struct Run {
    pub spec: SurveySpec,
    pub count: BigUint,
    pub tally: Tally,
    pub elapsed: Duration,
    pub failure: Option<Failure>,
    pub sorted: Option<Arc<SortedRows>>,
    /// The index of the ideal under the cursor.
    pub cursor: Option<u64>,
    /// The time that had gone into it when its rows were last written to a file.
    pub written: Duration,
    kept: SharedRecords,
    /// The order and the progress for which the rows were last sorted.
    sorted_for: Option<(Order, u64)>,
}

impl Run {
    fn new(spec: &SurveySpec, count: BigUint) -> Self {
        Self {
            spec: spec.clone(),
            count,
            tally: Tally::default(),
            elapsed: Duration::ZERO,
            failure: None,
            sorted: None,
            cursor: None,
            written: Duration::ZERO,
            kept: SharedRecords::new(spec),
            sorted_for: None,
        }
    }

    fn take(&mut self, report: Report) {
        match report {
            Report::Progress { tally, elapsed } => {
                self.tally = tally;
                self.elapsed = elapsed;
            }
            Report::NotSaved(failure) => self.failure = Some(failure),
        }
    }

    pub fn is_complete(&self) -> bool {
        self.count <= self.tally.next.into()
    }
}

fn position(surveys: &Surveys, cx: &Context) -> Option<usize> {
    let spec = spec(surveys, cx)?;
    surveys.runs.iter().position(|run| run.spec == spec)
}

/// The only way to rows. Those of another survey are not given, so they cannot be drawn.
pub fn of<'a>(surveys: &'a Surveys, cx: &Context) -> Option<&'a Run> {
    position(surveys, cx).map(|i| &surveys.runs[i])
}

pub fn of_mut<'a>(surveys: &'a mut Surveys, cx: &mut Context) -> Option<&'a mut Run> {
    position(surveys, cx).map(|i| &mut surveys.runs[i])
}

/// Changes the run of `spec`, if it is still kept.
pub fn update_run(spec: &SurveySpec, change: impl FnOnce(&mut Run) + Send + 'static) -> Update {
    let spec = spec.clone();
    update(move |surveys: &mut Surveys, _| {
        if let Some(run) = surveys.runs.iter_mut().find(|run| run.spec == spec) {
            change(run);
        }
    })
}

pub fn is_running(surveys: &Surveys, cx: &Context) -> bool {
    cx.jobs.is_busy(LANE) && position(surveys, cx) == Some(0)
}

/// The longest time that a survey has run since its rows were written, if that is much.
pub fn unwritten_effort(surveys: &Surveys) -> Option<Duration> {
    let efforts = surveys.runs.iter().map(|run| run.elapsed.saturating_sub(run.written));
    efforts.max().filter(|&time| time > WORTH_KEEPING)
}

/// The number of ideals that pass the filter, once it is known.
pub fn count<'a>(surveys: &'a Surveys, cx: &Context) -> Option<&'a BigUint> {
    of(surveys, cx).map(|run| &run.count).or_else(|| surveys.count.value_for(&spec(surveys, cx)?))
}

pub fn toggle(surveys: &mut Surveys, cx: &mut Context) {
    match of(surveys, cx) {
        Some(_) if is_running(surveys, cx) => cx.jobs.stop(LANE),
        Some(run) if run.is_complete() && run.tally.intervals > 0 => {
            cx.say(format!("The survey is done; {} allows the searches more time.", cx.key_for("time-limit")))
        }
        Some(run) if run.is_complete() => cx.say("The survey is done."),
        _ => match spec(surveys, cx) {
            Some(spec) => {
                let asked = spec.clone();
                cx.ask_for(move || count_ideals(&asked), |surveys, cx, count| start(surveys, cx, spec, count));
            }
            None => cx.warn(format!("A survey needs a ring: choose one with {}.", cx.key_for("survey-ring"))),
        },
    }
}

fn count_ideals(spec: &SurveySpec) -> Outcome<BigUint> {
    Ok(spec.ideals()?.count().clone())
}

pub fn refresh(surveys: &mut Surveys, cx: &mut Context) {
    let Some(spec) = spec(surveys, cx) else { return };
    surveys.count.refresh(cx, "survey count", spec.clone(), |spec| count_ideals(&spec));
    let file = checkpoint(cx, &spec);
    surveys.left_behind.refresh(cx, "survey checkpoint", spec.clone(), |_| Ok(file.and_then(|file| file.next())));
    if of(surveys, cx).is_none()
        && let Some(count) = count(surveys, cx).filter(|count| is_quick(&spec, count)).cloned()
    {
        start(surveys, cx, spec, count);
    }
    if !cx.jobs.is_busy(SORTING) {
        sort_if_stale(surveys, cx);
    }
}

fn sort_if_stale(surveys: &mut Surveys, cx: &mut Context) {
    let order = surveys.order;
    let Some(run) = of_mut(surveys, cx).filter(|run| run.sorted_for != Some((order, run.tally.next))) else { return };
    run.sorted_for = Some((order, run.tally.next));
    let (spec, kept) = (run.spec.clone(), run.kept.clone());
    let owner = spec.clone();
    let store = move |cx: &mut Context, sorted: Outcome<SortedRows>| {
        update_run(&owner, |run| match sorted {
            Ok(sorted) => run.sorted = Some(Arc::new(sorted)),
            Err(failure) => run.failure = Some(failure),
        })(cx);
    };
    cx.run(SORTING, move |_| Ok(SortedRows::new(&spec, kept.copy(), order)), store);
}

fn start(surveys: &mut Surveys, cx: &mut Context, spec: SurveySpec, count: BigUint) {
    let run = match surveys.runs.iter().position(|run| run.spec == spec) {
        Some(i) => Run { failure: None, ..surveys.runs.remove(i) },
        None => Run::new(&spec, count),
    };
    let survey = SurveyJob {
        spec: spec.clone(),
        threads: cx.settings().threads,
        kept: run.kept.clone(),
        checkpoint: checkpoint(cx, &spec),
    };
    surveys.runs.insert(0, run);
    surveys.runs.truncate(KEPT_RUNS);
    let work = move |job: &Job<Update>| {
        let report = |report| job.stream(update_run(&survey.spec, |run| run.take(report)));
        let outcome = job.control().run(|| survey.run(job.control(), report));
        if job.control().is_cancelled() { Ok(()) } else { outcome }
    };
    let finish = move |cx: &mut Context, outcome: Outcome<()>| update_run(&spec, |run| run.failure = outcome.err())(cx);
    cx.run(LANE, work, finish);
}
