//! The public face of a search.

use std::time::{Duration, Instant};

use super::bounds::{Bounds, Progress};
use super::checkpoint::{Checkpoint, fingerprint};
use super::dispatch::{Method, reduce};
use super::problem::{Embedding, Problem};
use super::schedule::{Activity, Scheduler};
use super::state::State;
use super::sweep::Doubt;
use super::{opening, p_adic};
use crate::algebra::control::thread_count;
use crate::algebra::error::{Error, Result, invalid};
use crate::algebra::{Code, Control, Metric};

const REPORT_INTERVAL: Duration = Duration::from_millis(100);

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
        let start = Instant::now();
        // A generator is always worth a moment, so that even a search stopped at once has bounds.
        let grace =
            if control.is_cancelled() { Control::new().with_time_limit(REPORT_INTERVAL / 2) } else { control.clone() };
        let Some((quotient, mut state)) = grace.run(|| self.prepare())? else { return Ok(None) };
        let embedding = quotient.as_ref().map(|(_, embedding)| embedding.clone());
        let reporter = Reporter { embedding, fingerprint: fingerprint(&self.code, self.metric), start };
        if let Some(checkpoint) = &self.checkpoint {
            state = checkpoint.open(&reporter.fingerprint, state.witness.ring())?;
            let Bounds { lower, upper, witness, reason } = reporter.bounds(&state);
            Bounds::verified(&self.code, self.metric, lower, upper, witness, reason)?;
        }

        let mut activity = Activity { ahead: f64::INFINITY, ..Activity::default() };
        let mut due = start;
        let observe = &mut |state: &State, activity: &Activity| {
            if Instant::now() >= due {
                report(&reporter.progress(state, activity));
                due = Instant::now() + REPORT_INTERVAL;
            }
        };
        let threads = thread_count(self.threads);
        let outcome = control.run(|| {
            for attempt in 0.. {
                if state.is_exact() {
                    break;
                }
                let methods = match &quotient {
                    Some((problem, embedding)) => opening::methods(problem, self.method, embedding.scale.clone()),
                    None => p_adic::methods(&self.code, attempt)?,
                };
                if methods.provers.is_empty() && self.method != Method::Auto {
                    invalid!("the {} method does not apply to this code and weight", self.method.name());
                }
                let mut scheduler = Scheduler {
                    methods: &methods,
                    state: &mut state,
                    activity: &mut activity,
                    threads,
                    control,
                    observe,
                };
                if let (Method::Auto, Some((problem, _))) = (self.method, &quotient) {
                    opening::torsion_bounds(problem, &mut scheduler);
                }
                scheduler.run(f64::INFINITY);
                match activity.doubt.take() {
                    Some(Doubt::UnluckyPrime) => {}
                    Some(Doubt::Refused(error)) => return Err(error),
                    None => break,
                }
            }
            Ok(())
        });
        match outcome {
            Ok(()) | Err(Error::Cancelled) => {}
            Err(Error::TooLarge(cause)) => activity.stage = format!("a proof is out of reach: {cause}"),
            Err(error) => return Err(error),
        }
        Ok(Some(reporter.progress(&state, &activity)))
    }

    /// For finite a the quotient to search, and in any case the first bounds; `None` for the zero code.
    fn prepare(&self) -> Result<Option<(Option<Quotient>, State)>> {
        if self.code.base().is_p_adic() {
            return Ok(p_adic::first_bounds(&self.code, self.method)?.map(|state| (None, state)));
        }
        let whole = Problem::new(&self.code, self.metric)?;
        if whole.rank() == 0 {
            return Ok(None);
        }
        let problem = reduce(&whole);
        let (embedding, state) = (Embedding::new(&problem, &whole), opening::first_bounds(&problem, self.method));
        Ok(Some((Some((problem, embedding)), state)))
    }
}

type Quotient = (Problem, Embedding);

/// Turns the state of the search, which may be on a quotient, into a report on the user's code.
struct Reporter {
    embedding: Option<Embedding>,
    fingerprint: String,
    start: Instant,
}

impl Reporter {
    fn bounds(&self, state: &State) -> Bounds {
        let State { lower, upper, witness, reason, .. } = state.clone();
        match &self.embedding {
            Some(into) => {
                Bounds { lower: lower * &into.scale, upper: upper * &into.scale, witness: into.apply(&witness), reason }
            }
            None => Bounds { lower, upper, witness, reason },
        }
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
