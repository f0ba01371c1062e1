//! The public face of a search.

use std::num::NonZero;
use std::time::{Duration, Instant};

use super::bounds::{Bounds, Progress};
use super::checkpoint::{Checkpoint, fingerprint};
use super::dispatch::{Method, reduce};
use super::opening;
use super::problem::{Embedding, Problem};
use super::schedule::{Activity, Scheduler};
use super::state::State;
use crate::algebra::error::{Error, Result, invalid};
use crate::algebra::{Code, Control, Metric};

const REPORT_INTERVAL: Duration = Duration::from_millis(100);
/// More threads than this only cost memory.
const MAX_THREADS: usize = 1024;
/// A search that costs less than this is over before the torsion codes could help.
const TORSION_FROM_NANOSECONDS: f64 = 1e5;

/// A search for the minimum distance of a code.
///
/// ```
/// use hensel::algebra::distance::Search;
/// use hensel::algebra::{Base, Code, Control, CyclicRing, Extension, Ideal, Metric};
///
/// let ring = CyclicRing::new(Base::finite(2, 2)?, 23)?;
/// let golay = Code::cyclic(Ideal::new(&ring, [0, 2, 0])?).extended(Extension::SelfDual)?;
/// let bounds = Search::new(&golay, Metric::Lee).run(&Control::new(), |_| {})?.unwrap().bounds;
/// assert_eq!(bounds.exact(), Some(&12u32.into()));
/// assert!(golay.contains(&bounds.witness)?);
/// # Ok::<(), hensel::algebra::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Search {
    code: Code,
    metric: Metric,
    threads: usize,
    method: Method,
    checkpoint: Option<Checkpoint>,
}

impl Search {
    /// A search on all cores.
    pub fn new(code: &Code, metric: Metric) -> Self {
        Self { code: code.clone(), metric, threads: 0, method: Method::Auto, checkpoint: None }
    }

    /// The number of threads; 0 means one for each core. Neither distance nor witness depends on it.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Allows only one method; [`run`](Self::run) refuses one that does not apply.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Goes on from `checkpoint`; [`run`](Self::run) refuses one made for another code or metric.
    pub fn resume(self, checkpoint: Checkpoint) -> Self {
        Self { checkpoint: Some(checkpoint), ..self }
    }

    /// Searches until the bounds meet, `control` stops it, or no method can go on, and returns the
    /// last report; `None` for the zero code, which has no distance. Calls `report` on this thread
    /// about ten times a second.
    ///
    /// Gives [`Error::Cancelled`] only if it is stopped before it has a first word.
    pub fn run(&self, control: &Control, mut report: impl FnMut(&Progress)) -> Result<Option<Progress>> {
        self.metric.check_defined(self.code.base())?;
        if self.code.base().is_p_adic() {
            invalid!("the distance search needs a finite a");
        }
        let start = Instant::now();
        // A generator is always worth a moment, so that even a search stopped at once has bounds.
        let grace =
            if control.is_cancelled() { Control::new().with_time_limit(REPORT_INTERVAL / 2) } else { control.clone() };
        let Some((problem, embedding, mut state)) = grace.run(|| self.prepare())? else { return Ok(None) };
        let reporter = Reporter { embedding, fingerprint: fingerprint(&self.code, self.metric), start };
        if let Some(checkpoint) = &self.checkpoint {
            state = checkpoint.open(&reporter.fingerprint, &problem.ring)?;
            let Bounds { lower, upper, witness, reason } = reporter.bounds(&state);
            Bounds::verified(&self.code, self.metric, lower, upper, witness, reason)?;
        }

        let mut activity = Activity { ahead: f64::INFINITY, ..Activity::default() };
        let mut due = start;
        let mut observe = |state: &State, activity: &Activity| {
            if Instant::now() >= due {
                report(&reporter.progress(state, activity));
                due = Instant::now() + REPORT_INTERVAL;
            }
        };
        let threads = match self.threads {
            0 => std::thread::available_parallelism().map_or(1, NonZero::get),
            chosen => chosen.min(MAX_THREADS),
        };
        let outcome = control.run(|| {
            if state.is_exact() {
                return Ok(());
            }
            let methods = opening::methods(&problem, self.method, reporter.embedding.scale.clone());
            if methods.provers.is_empty() && self.method != Method::Auto {
                invalid!("the {} method does not apply to this code and weight", self.method.name());
            }
            let mut scheduler = Scheduler {
                methods: &methods,
                state: &mut state,
                activity: &mut activity,
                threads,
                control,
                observe: &mut observe,
            };
            if self.method == Method::Auto && !scheduler.state.opened {
                let cost = scheduler.cost_to_finish();
                if cost > TORSION_FROM_NANOSECONDS {
                    opening::torsion_bounds(&problem, scheduler.state, cost, threads, control);
                }
                scheduler.state.opened = !control.is_cancelled();
            }
            scheduler.run(f64::INFINITY);
            Ok(())
        });
        match outcome {
            Ok(()) | Err(Error::Cancelled) => Ok(Some(reporter.progress(&state, &activity))),
            Err(error) => Err(error),
        }
    }

    fn prepare(&self) -> Result<Option<(Problem, Embedding, State)>> {
        let whole = Problem::new(&self.code, self.metric)?;
        if whole.rank() == 0 {
            return Ok(None);
        }
        let problem = reduce(&whole);
        let (embedding, state) = (Embedding::new(&problem, &whole), opening::first_bounds(&problem, self.method));
        Ok(Some((problem, embedding, state)))
    }
}

/// Turns the state of the search on a quotient into a report on the user's code.
struct Reporter {
    embedding: Embedding,
    fingerprint: String,
    start: Instant,
}

impl Reporter {
    fn bounds(&self, state: &State) -> Bounds {
        let scale = &self.embedding.scale;
        let witness = self.embedding.apply(&state.witness);
        Bounds { lower: &state.lower * scale, upper: &state.upper * scale, witness, reason: state.reason.clone() }
    }

    fn progress(&self, state: &State, activity: &Activity) -> Progress {
        let Activity { words, done: (estimated, seconds), behind, ahead, .. } = *activity;
        let (stage, fraction, time_left) = if state.is_exact() {
            ("done".to_owned(), 1.0, Some(Duration::ZERO))
        } else {
            let seconds_left = (estimated > 0.0 && ahead.is_finite()).then(|| ahead * seconds / estimated);
            let time_left = seconds_left.map(|left| Duration::try_from_secs_f64(left).unwrap_or(Duration::MAX));
            (activity.stage.clone(), behind / (behind + ahead).max(1.0), time_left)
        };
        let checkpoint = Checkpoint::new(&self.fingerprint, state);
        Progress {
            bounds: self.bounds(state),
            stage,
            words,
            elapsed: self.start.elapsed(),
            fraction,
            time_left,
            checkpoint,
        }
    }
}
