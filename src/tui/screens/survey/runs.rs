//! Starts, stops and resumes surveys, and keeps their rows in order.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use num_bigint::BigUint;

use super::Surveys;
use super::recovery;
use super::results::{SharedResults, SurveyedCode, Tally};
use super::sorted::{Order, SortedRows};
use crate::algebra::survey::{Survey, Surveyor};
use crate::algebra::{CyclicRing, Extension, Filter, Metric};
use crate::report::survey::Entry;
use crate::store::KeptSurvey;
use crate::tui::context::{Context, Update, update};
use crate::worker::{Failure, Job, Lane, LaneKind, Outcome};

pub const LANE: Lane = Lane::new("survey", LaneKind::Resumable);
const SORTING: Lane = Lane::new("survey order", LaneKind::Brief);

/// The time between two reports. Each may change the whole table, so this bounds the output.
const TICK: Duration = Duration::from_millis(600);
/// A glance at another metric or ring costs no survey.
const KEPT_RUNS: usize = 3;
/// A survey starts unasked if it has no more ideals than this, and its words no more bits. It then takes about a second.
const FEW_IDEALS: u32 = 3000;
const FEW_BITS: f64 = 72.0;
/// Rows that took longer than this are not dropped without a question.
const WORTH_KEEPING: Duration = Duration::from_secs(60);
/// What a p-adic symbol counts as, in digits.
const P_ADIC_COST: u32 = 3;

/// All that the rows depend on.
#[derive(Clone, PartialEq, Eq)]
pub struct Subject {
    pub ring: CyclicRing,
    pub filter: Filter,
    pub metric: Metric,
    pub extension: Option<Extension>,
    pub up_to_equivalence: bool,
    pub time_limit: Option<Duration>,
}

impl Subject {
    /// `None` for a code given by its rows.
    pub fn of(surveys: &Surveys, cx: &Context) -> Option<Self> {
        Some(Self {
            ring: cx.work().ideal()?.ring().clone(),
            filter: cx.filter().clone(),
            metric: cx.work().metric(),
            extension: cx.work().selection().extension,
            up_to_equivalence: surveys.up_to_equivalence,
            time_limit: surveys.limit(),
        })
    }

    pub fn survey(&self, threads: usize) -> Survey {
        let Self { extension, up_to_equivalence, time_limit, .. } = *self;
        let filter = self.filter.clone();
        Survey { filter, extension, up_to_equivalence, time_limit, threads, ..Survey::new(&self.ring, self.metric) }
    }

    fn is_quick(&self, count: &BigUint) -> bool {
        let digits = f64::from(self.ring.base().a().finite().unwrap_or(P_ADIC_COST)) * self.ring.n() as f64;
        *count <= FEW_IDEALS.into() && digits * (self.ring.p() as f64).log2() <= FEW_BITS
    }
}

pub struct Run {
    pub subject: Subject,
    pub count: BigUint,
    pub tally: Tally,
    pub failure: Option<Failure>,
    pub sorted: Option<Arc<SortedRows>>,
    /// The place of the ideal under the cursor.
    pub cursor: Option<u64>,
    /// The time that had gone into it when its rows were last written to a file.
    pub written: Duration,
    results: SharedResults,
    /// The order and the progress for which the rows were last sorted.
    sorted_for: Option<(Order, u64)>,
}

impl Run {
    pub fn is_complete(&self) -> bool {
        self.count <= self.tally.next.into()
    }
}

fn position(surveys: &Surveys, cx: &Context) -> Option<usize> {
    let subject = Subject::of(surveys, cx)?;
    surveys.runs.iter().position(|run| run.subject == subject)
}

/// The only way to rows. Those of another subject are not given, so they cannot be drawn.
pub fn of<'a>(surveys: &'a Surveys, cx: &Context) -> Option<&'a Run> {
    position(surveys, cx).map(|i| &surveys.runs[i])
}

pub fn of_mut<'a>(surveys: &'a mut Surveys, cx: &mut Context) -> Option<&'a mut Run> {
    position(surveys, cx).map(|i| &mut surveys.runs[i])
}

/// Changes the run of `subject`, if it is still kept.
pub fn update_run(subject: &Subject, change: impl FnOnce(&mut Run) + Send + 'static) -> Update {
    let subject = subject.clone();
    update(move |surveys: &mut Surveys, _| {
        if let Some(run) = surveys.runs.iter_mut().find(|run| run.subject == subject) {
            change(run);
        }
    })
}

pub fn is_running(surveys: &Surveys, cx: &Context) -> bool {
    cx.is_busy(LANE) && position(surveys, cx) == Some(0)
}

/// The longest time that a survey has run since its rows were written, if that is much.
pub fn unwritten_effort(surveys: &Surveys) -> Option<Duration> {
    let efforts = surveys.runs.iter().map(|run| run.tally.elapsed.saturating_sub(run.written));
    efforts.max().filter(|&time| time > WORTH_KEEPING)
}

/// The number of ideals that pass the filter, once it is known.
pub fn count<'a>(surveys: &'a Surveys, cx: &Context) -> Option<&'a BigUint> {
    of(surveys, cx).map(|run| &run.count).or_else(|| surveys.count.value_for(&Subject::of(surveys, cx)?))
}

pub fn toggle(surveys: &mut Surveys, cx: &mut Context) {
    match of(surveys, cx) {
        Some(_) if is_running(surveys, cx) => cx.stop(LANE),
        Some(run) if run.is_complete() && run.tally.intervals > 0 => {
            cx.say(format!("The survey is done; {} allows the searches more time.", cx.key_for("time-limit")))
        }
        Some(run) if run.is_complete() => cx.say("The survey is done."),
        _ => match Subject::of(surveys, cx) {
            Some(subject) => {
                let asked = subject.clone();
                cx.ask_for(move || count_ideals(&asked), |surveys, cx, count| start(surveys, cx, subject, count));
            }
            None => cx.warn(format!("A survey needs a ring: choose one with {}.", cx.key_for("survey-ring"))),
        },
    }
}

fn count_ideals(subject: &Subject) -> Outcome<BigUint> {
    Ok(subject.survey(1).start()?.list().count().clone())
}

pub fn refresh(surveys: &mut Surveys, cx: &mut Context) {
    let Some(subject) = Subject::of(surveys, cx) else { return };
    cx.derive(
        "survey count",
        surveys,
        |surveys| &mut surveys.count,
        subject.clone(),
        |subject, _| count_ideals(subject),
    );
    let file = recovery::file(cx, &subject);
    let look = move |_: &Subject, _: &dyn Fn(Option<u64>)| Ok(file.and_then(|file| file.read()).map(|rows| rows.next));
    cx.derive("kept survey", surveys, |surveys| &mut surveys.left_behind, subject.clone(), look);
    if let Some(count) =
        count(surveys, cx).filter(|count| of(surveys, cx).is_none() && subject.is_quick(count)).cloned()
    {
        start(surveys, cx, subject.clone(), count);
    }
    let (order, is_sorting) = (surveys.order, cx.is_busy(SORTING));
    let Some(run) = of_mut(surveys, cx).filter(|run| !is_sorting && run.sorted_for != Some((order, run.tally.next)))
    else {
        return;
    };
    run.sorted_for = Some((order, run.tally.next));
    let (asked, results) = (subject.clone(), run.results.clone());
    let store = move |cx: &mut Context, sorted: Outcome<SortedRows>| {
        update_run(&subject, |run| match sorted {
            Ok(sorted) => run.sorted = Some(Arc::new(sorted)),
            Err(failure) => run.failure = Some(failure),
        })(cx);
    };
    cx.run(SORTING, move |_| Ok(SortedRows::new(&asked, &results, order)), store);
}

fn start(surveys: &mut Surveys, cx: &mut Context, subject: Subject, count: BigUint) {
    let (file, runs) = (recovery::file(cx, &subject), &mut surveys.runs);
    let run = match runs.iter().position(|run| run.subject == subject) {
        Some(i) => Run { failure: None, ..runs.remove(i) },
        None => {
            let (subject, results, tally) = (subject.clone(), SharedResults::new(&subject.ring), Tally::default());
            let written = Duration::ZERO;
            Run { subject, count, tally, failure: None, sorted: None, cursor: None, written, results, sorted_for: None }
        }
    };
    let (results, threads, asked) = (run.results.clone(), cx.threads(), subject.clone());
    runs.insert(0, run);
    runs.truncate(KEPT_RUNS);
    let finish =
        move |cx: &mut Context, outcome: Outcome<()>| update_run(&subject, |run| run.failure = outcome.err())(cx);
    let work = move |job: &Job<Update>| {
        let outcome = job.control().run(|| survey_and_report(job, &asked, &results, file.as_ref(), threads));
        if job.control().is_cancelled() { Ok(()) } else { outcome }
    };
    cx.run(LANE, work, finish);
}

/// Reports come by the clock, since one search may hold up the rows for long.
fn survey_and_report(
    job: &Job<Update>,
    subject: &Subject,
    results: &SharedResults,
    file: Option<&KeptSurvey>,
    threads: usize,
) -> Outcome<()> {
    let survey = subject.survey(threads);
    let surveyor = survey.start()?;
    if let Some(file) = file.filter(|_| results.lock().tally.next == 0) {
        recovery::restore(file, &surveyor, results);
    }
    let keep = || {
        if let Some(Err(failure)) = file.map(|file| recovery::save(file, results)) {
            job.stream(update_run(subject, |run| run.failure = Some(failure)));
        }
    };
    let (began, earlier) = (Instant::now(), results.lock().tally.elapsed);
    let report = || {
        let mut results = results.lock();
        results.tally.elapsed = earlier + began.elapsed();
        let tally = results.tally;
        job.stream(update_run(subject, move |run| run.tally = tally));
    };
    let outcome = std::thread::scope(|scope| {
        let (_alive, ended) = mpsc::channel::<()>();
        scope.spawn(move || {
            let mut last_kept = Instant::now();
            while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                report();
                if last_kept.elapsed() >= recovery::INTERVAL {
                    keep();
                    last_kept = Instant::now();
                }
            }
        });
        job.control().run(|| fill(job, &surveyor, results))
    });
    report();
    if results.lock().tally.elapsed >= recovery::INTERVAL {
        keep();
    }
    outcome
}

fn fill(job: &Job<Update>, surveyor: &Surveyor, results: &SharedResults) -> Outcome<()> {
    let mut outcome = Ok(());
    let (from, known) = {
        let results = results.lock();
        (results.tally.next, results.kept.clone())
    };
    recovery::remember(&known, surveyor);
    drop(known);
    surveyor.run(from, job.control(), |rows, next| {
        let rows = rows.into_iter().map(|row| Ok(SurveyedCode { place: row.index, entry: Entry::of(row)? }));
        outcome = rows.collect::<Outcome<_>>().and_then(|rows| match results.lock().add(rows, next) {
            true => Ok(()),
            false => Err(Failure::of("The screen cannot hold so many types; hensel survey --out FILE can.")),
        });
        if outcome.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })?;
    outcome
}
