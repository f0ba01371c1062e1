//! Starts, stops and resumes surveys, and keeps their sheets up to date.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use num_bigint::BigUint;

use super::keeping;
use super::ledger::{Row, Shared, Tally};
use super::sheet::{Order, Sheet};
use crate::algebra::survey::{Survey, Surveyor};
use crate::algebra::{CyclicRing, Extension, Filter, Metric};
use crate::report::survey::Entry;
use crate::store::KeptSurvey;
use crate::tui::app::{App, Update};
use crate::worker::{Failure, Job, Outcome};

pub const LANE: &str = "survey";
const SHEET_LANE: &str = "survey sheet";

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
    pub fn of(app: &App) -> Option<Self> {
        Some(Self {
            ring: app.work.ideal()?.ring().clone(),
            filter: app.browse.lattice.filter.clone(),
            metric: app.work.metric(),
            extension: app.work.selection().extension,
            up_to_equivalence: app.surveys.up_to_equivalence,
            time_limit: app.surveys.limit(),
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
    pub sheet: Option<Arc<Sheet>>,
    /// The place of the ideal under the cursor.
    pub cursor: Option<u64>,
    /// The time that had gone into it when its rows were last written to a file.
    pub written: Duration,
    ledger: Shared,
    /// The order and the progress for which the last sheet was asked.
    sorted: Option<(Order, u64)>,
}

impl Run {
    pub fn is_complete(&self) -> bool {
        self.count <= self.tally.next.into()
    }
}

fn position(app: &App) -> Option<usize> {
    let subject = Subject::of(app)?;
    app.surveys.runs.iter().position(|run| run.subject == subject)
}

/// The only way to rows. Those of another subject are not given, so they cannot be drawn.
pub fn of(app: &App) -> Option<&Run> {
    position(app).map(|i| &app.surveys.runs[i])
}

pub fn of_mut(app: &mut App) -> Option<&mut Run> {
    position(app).map(|i| &mut app.surveys.runs[i])
}

pub fn update(subject: &Subject, change: impl FnOnce(&mut Run) + Send + 'static) -> Update {
    let subject = subject.clone();
    Box::new(move |app| {
        if let Some(run) = app.surveys.runs.iter_mut().find(|run| run.subject == subject) {
            change(run);
        }
    })
}

pub fn is_running(app: &App) -> bool {
    app.jobs.is_busy(LANE) && position(app) == Some(0)
}

/// The longest time that a survey has run since its rows were written, if that is much.
pub fn unwritten_effort(app: &App) -> Option<Duration> {
    let efforts = app.surveys.runs.iter().map(|run| run.tally.elapsed.saturating_sub(run.written));
    efforts.max().filter(|&time| time > WORTH_KEEPING)
}

/// The number of ideals that pass the filter, once it is known.
pub fn count(app: &App) -> Option<&BigUint> {
    of(app).map(|run| &run.count).or_else(|| app.surveys.count.value_for(&Subject::of(app)?))
}

/// A survey goes on behind other screens, but only while its ring and settings are the present ones.
pub fn rest(app: &mut App) {
    if app.jobs.is_busy(LANE) && !is_running(app) {
        app.jobs.stop(LANE);
    }
}

pub fn toggle(app: &mut App) {
    match of(app) {
        Some(_) if is_running(app) => app.jobs.stop(LANE),
        Some(run) if run.is_complete() && run.tally.intervals > 0 => {
            app.say(format!("The survey is done; {} allows the searches more time.", app.keymap.key_for("time-limit")))
        }
        Some(run) if run.is_complete() => app.say("The survey is done."),
        _ => match Subject::of(app) {
            Some(subject) => {
                let asked = subject.clone();
                app.ask(move || count_ideals(&asked), |app, count| start(app, subject, count));
            }
            None => app.warn(format!("A survey needs a ring: choose one with {}.", app.keymap.key_for("survey-ring"))),
        },
    }
}

fn count_ideals(subject: &Subject) -> Outcome<BigUint> {
    Ok(subject.survey(1).start()?.list().count().clone())
}

pub fn refresh(app: &mut App) {
    let Some(subject) = Subject::of(app) else { return };
    app.derive("survey count", |app| &mut app.surveys.count, subject.clone(), |subject, _| count_ideals(subject));
    let file = keeping::file(app, &subject);
    let look = move |_: &Subject, _: &dyn Fn(Option<u64>)| Ok(file.and_then(|file| file.read()).map(|rows| rows.next));
    app.derive("kept survey", |app| &mut app.surveys.left_behind, subject.clone(), look);
    if let Some(count) = count(app).filter(|count| of(app).is_none() && subject.is_quick(count)).cloned() {
        start(app, subject.clone(), count);
    }
    let (order, is_sorting) = (app.surveys.order, app.jobs.is_busy(SHEET_LANE));
    let Some(run) = of_mut(app).filter(|run| !is_sorting && run.sorted != Some((order, run.tally.next))) else {
        return;
    };
    run.sorted = Some((order, run.tally.next));
    let (asked, ledger) = (subject.clone(), run.ledger.clone());
    let store = move |sheet: Outcome<Sheet>| {
        update(&subject, |run| match sheet {
            Ok(sheet) => run.sheet = Some(Arc::new(sheet)),
            Err(failure) => run.failure = Some(failure),
        })
    };
    app.jobs.submit(SHEET_LANE, move |_| Ok(Sheet::new(&asked, &ledger, order)), store);
}

fn start(app: &mut App, subject: Subject, count: BigUint) {
    let (file, runs) = (keeping::file(app, &subject), &mut app.surveys.runs);
    let run = match runs.iter().position(|run| run.subject == subject) {
        Some(i) => Run { failure: None, ..runs.remove(i) },
        None => {
            let (subject, ledger, tally) = (subject.clone(), Shared::new(&subject.ring), Tally::default());
            let written = Duration::ZERO;
            Run { subject, count, tally, failure: None, sheet: None, cursor: None, written, ledger, sorted: None }
        }
    };
    let (ledger, threads, asked) = (run.ledger.clone(), app.threads, subject.clone());
    runs.insert(0, run);
    runs.truncate(KEPT_RUNS);
    let finish = move |outcome: Outcome<()>| update(&subject, |run| run.failure = outcome.err());
    let work = move |job: &Job<Update>| {
        let outcome = job.control().run(|| survey_and_report(job, &asked, &ledger, file.as_ref(), threads));
        if job.control().is_cancelled() { Ok(()) } else { outcome }
    };
    app.jobs.submit(LANE, work, finish);
}

/// Reports come by the clock, since one search may hold up the rows for long.
fn survey_and_report(
    job: &Job<Update>,
    subject: &Subject,
    ledger: &Shared,
    file: Option<&KeptSurvey>,
    threads: usize,
) -> Outcome<()> {
    let survey = subject.survey(threads);
    let surveyor = survey.start()?;
    if let Some(file) = file.filter(|_| ledger.lock().tally.next == 0) {
        keeping::take_back(file, &surveyor, ledger);
    }
    let keep = || {
        if let Some(Err(failure)) = file.map(|file| keeping::put_by(file, ledger)) {
            job.stream(update(subject, |run| run.failure = Some(failure)));
        }
    };
    let (began, earlier) = (Instant::now(), ledger.lock().tally.elapsed);
    let report = || {
        let mut ledger = ledger.lock();
        ledger.tally.elapsed = earlier + began.elapsed();
        let tally = ledger.tally;
        job.stream(update(subject, move |run| run.tally = tally));
    };
    let outcome = std::thread::scope(|scope| {
        let (_alive, ended) = mpsc::channel::<()>();
        scope.spawn(move || {
            let mut last_kept = Instant::now();
            while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                report();
                if last_kept.elapsed() >= keeping::INTERVAL {
                    keep();
                    last_kept = Instant::now();
                }
            }
        });
        job.control().run(|| fill(job, &surveyor, ledger))
    });
    report();
    if ledger.lock().tally.elapsed >= keeping::INTERVAL {
        keep();
    }
    outcome
}

fn fill(job: &Job<Update>, surveyor: &Surveyor, ledger: &Shared) -> Outcome<()> {
    let mut outcome = Ok(());
    let (from, known) = {
        let ledger = ledger.lock();
        (ledger.tally.next, ledger.kept.clone())
    };
    keeping::remember(&known, surveyor);
    drop(known);
    surveyor.run(from, job.control(), |rows, next| {
        let rows = rows.into_iter().map(|row| Ok(Row { place: row.index, entry: Entry::of(row)? }));
        outcome = rows.collect::<Outcome<_>>().and_then(|rows| match ledger.lock().add(rows, next) {
            true => Ok(()),
            false => Err(Failure::of("The screen cannot hold so many types; hensel survey --out FILE can.")),
        });
        if outcome.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })?;
    outcome
}
