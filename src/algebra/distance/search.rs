//! The public face of a search.

use std::time::{Duration, Instant};

use num_bigint::BigUint;
use num_integer::Integer;

use super::bounds::{Bounds, Part, Plan, Progress};
use super::checkpoint::Checkpoint;
use super::dispatch::{Method, boxed, reduce};
use super::methods::uncut::Uncut;
use super::problem::{Embedding, Problem};
use super::proof::ProofStep;
use super::schedule::{Activity, Methods, Scheduler};
use super::stage::Stage;
use super::state::{Round, State};
use super::sweep::{Doubt, Lightest, Nanoseconds};
use super::{named_sweeps, p_adic, quick_bounds};
use crate::algebra::code::{Code, CodeId, Metric};
use crate::algebra::numbers::{Vector, Zq};
use crate::algebra::runtime::{Control, Error, Result, Shard, invalid, thread_count};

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
    shard: Option<Shard>,
    prior: Option<Prior>,
    floor: BigUint,
    ceiling: Nanoseconds,
    pub(super) report_interval: Duration,
}

/// What the caller has proved already.
#[derive(Clone, Debug)]
struct Prior {
    lower: BigUint,
    witness: Option<Vector>,
    has_torsion_bounds: bool,
}

impl Search {
    /// A search on all cores.
    pub fn new(code: &Code, metric: Metric) -> Self {
        Self {
            code: code.clone(),
            metric,
            threads: 0,
            method: Method::Auto,
            checkpoint: None,
            shard: None,
            prior: None,
            floor: BigUint::ZERO,
            ceiling: f64::INFINITY,
            report_interval: REPORT_INTERVAL,
        }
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

    /// Does only one part of the work; the outcome has a [`Part`].
    pub(crate) fn shard(self, shard: Shard) -> Self {
        Self { shard: Some(shard), ..self }
    }

    /// For finite a: starts from a proved lower bound, and perhaps the witness of a search in a subcode.
    pub(crate) fn knowing(self, lower: BigUint, witness: Option<Vector>, has_torsion_bounds: bool) -> Self {
        Self { prior: Some(Prior { lower, witness, has_torsion_bounds }), ..self }
    }

    /// For finite a: ends at the first word that is lighter than `floor`.
    pub(crate) fn giving_up_below(self, floor: BigUint) -> Self {
        Self { floor, ..self }
    }

    /// Ends before the first round that is estimated to cost more. Unlike a time limit, that is repeatable.
    pub(crate) fn rounds_up_to(self, ceiling: Nanoseconds) -> Self {
        Self { ceiling, ..self }
    }

    /// The bounds after at most `limit`, not counting the time to the first word. Here a stop by
    /// `control` gives [`Error::Cancelled`].
    pub(crate) fn run_for(&self, control: &Control, limit: Option<Duration>) -> Result<Option<Bounds>> {
        let prepared = control.run(|| self.prepare())?;
        let outcome = self.go_on(prepared, &control.with_time_limit(limit.unwrap_or(Duration::MAX)), |_| {})?;
        if control.is_cancelled() { Err(Error::Cancelled) } else { Ok(outcome.map(|outcome| outcome.bounds)) }
    }

    /// Searches until the bounds meet, `control` stops it, or no method can go on, and returns the
    /// last report; `None` for the zero code, which has no distance. Calls `report` on this thread
    /// about ten times a second.
    ///
    /// The time is exponential in the distance; [`Progress::time_left`] estimates it.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] for a metric, method or checkpoint that does not fit the code.
    /// [`Error::Cancelled`] only if it is stopped before it has a first word.
    pub fn run(&self, control: &Control, report: impl FnMut(&Progress)) -> Result<Option<Progress>> {
        self.go_on(control.with_grace().run(|| self.prepare())?, control, report)
    }

    /// [`run`](Self::run) from `checkpoint`, or from the start if there is none or it is refused.
    pub(crate) fn resume_or_restart(
        &self,
        checkpoint: Option<Checkpoint>,
        control: &Control,
        mut report: impl FnMut(&Progress),
    ) -> Result<Option<Progress>> {
        match checkpoint.map(|checkpoint| self.clone().resume(checkpoint).run(control, &mut report)) {
            Some(outcome @ (Ok(_) | Err(Error::Cancelled))) => outcome,
            // A checkpoint that is refused costs only time. Any other refusal comes again.
            _ => self.run(control, report),
        }
    }

    /// The state in `checkpoint`, with its witness over `ring` and checked.
    fn open(&self, checkpoint: &Checkpoint, reporter: &Reporter, ring: &Zq) -> Result<State> {
        let mut state = checkpoint.open(&reporter.fingerprint(), ring)?;
        let Bounds { lower, upper, witness, reason, .. } = reporter.bounds(&state);
        Bounds::verified(&self.code, self.metric, lower, upper, witness, reason)?;
        if let Some(round) = &mut state.round
            && round.identity.is_none()
            && reporter.has_ambiguous_name(round)
        {
            round.done = 0;
        }
        Ok(state)
    }

    fn go_on(
        &self,
        prepared: Option<Prepared>,
        control: &Control,
        mut report: impl FnMut(&Progress),
    ) -> Result<Option<Progress>> {
        let start = Instant::now();
        let Some(Prepared { reduction, mut state }) = prepared else { return Ok(None) };
        let reduction = reduction.as_ref();
        let reporter =
            Reporter { reduction, job: CodeId::of(&self.code).fingerprint(self.metric), shard: self.shard, start };
        if let Some(checkpoint) = &self.checkpoint {
            state = control.with_grace().run(|| self.open(checkpoint, &reporter, state.witness.ring()))?;
        }

        let mut activity = Activity { ahead: f64::INFINITY, ..Activity::default() };
        let mut due = start;
        let observe = &mut |state: &State, activity: &Activity| {
            if Instant::now() >= due {
                report(&reporter.progress(state, activity));
                due = Instant::now() + self.report_interval;
            }
        };
        let threads = thread_count(self.threads);
        let outcome = control.run(|| {
            for attempt in 0.. {
                if state.is_exact() {
                    break;
                }
                let methods = match reduction {
                    Some(reduction) => Methods {
                        is_for_a_shard: self.shard.is_some(),
                        floor: self.floor.clone(),
                        ..reduction.methods(self.method)
                    },
                    None => p_adic::methods(&self.code, attempt)?,
                };
                if methods.provers.is_empty() && self.method == Method::Listing {
                    invalid!("the listing method does not apply to this code: it has too many words");
                }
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
                if let (Method::Auto, Some(reduction)) = (self.method, reduction) {
                    quick_bounds::search_torsion_codes(&reduction.quotient, &mut scheduler);
                }
                match self.shard {
                    Some(shard) => scheduler.run_shard(shard),
                    None => scheduler.run(self.ceiling),
                }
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
            Err(Error::TooLarge(cause)) => activity.stage = Stage::TooLarge(cause),
            Err(error) => return Err(error),
        }
        Ok(Some(reporter.progress(&state, &activity)))
    }

    /// For finite a the quotient to search, and in any case the first bounds; `None` for the zero code.
    fn prepare(&self) -> Result<Option<Prepared>> {
        self.metric.check_defined(self.code.base())?;
        if self.code.base().is_p_adic() {
            return Ok(p_adic::first_bounds(&self.code, self.method)?.map(|state| Prepared { reduction: None, state }));
        }
        let whole = Problem::new(&self.code, self.metric)?;
        if whole.rank() == 0 {
            return Ok(None);
        }
        // The plain search finds out nothing about a matrix, so that it can check the others.
        let shifted =
            if self.method == Method::Plain { None } else { whole.with_shift_of_rows(self.code.given_shift())? };
        let reduction = match shifted {
            Some(shifted) if !self.was_begun_without_shift(&whole, &shifted) => Reduction::new(shifted),
            _ => Reduction::new(whole),
        };
        let Reduction { quotient: problem, embedding, .. } = &reduction;
        let mut state = quick_bounds::first_bounds(problem, self.method);
        if let Some(prior) = &self.prior {
            let mut best = Lightest::new(problem.metric, state.upper.clone());
            if let Some(word) = prior.witness.as_ref().and_then(|word| embedding.preimage(word, &problem.ring)) {
                best.offer(word);
            }
            state.absorb(best);
            state.raise(prior.lower.div_ceil(&embedding.scale), ProofStep::RelatedCodes);
            state.has_torsion_bounds = prior.has_torsion_bounds;
        }
        Ok(Some(Prepared { reduction: Some(reduction), state }))
    }

    /// Whether the checkpoint stands in a sweep that only the `plain` problem has. That one ends without the shift.
    fn was_begun_without_shift(&self, plain: &Problem, shifted: &Problem) -> bool {
        let Some(round) = self.checkpoint.as_ref().and_then(Checkpoint::round) else { return false };
        // A sweep that is known only by its name is never of a shifted matrix.
        let Some(stored) = round.identity else { return true };
        let has_sweep = |problem: &Problem| {
            let methods = Reduction::new(problem.clone()).methods(self.method);
            let mut named = methods.provers.iter().filter(|prover| prover.argument() == round.argument);
            named.any(|prover| {
                let identity = || prover.sweep(&round.limit, &round.upper).identity().with_integer(&round.limit);
                prover.cost(&round.limit).is_finite() && stored == identity()
            })
        };
        has_sweep(plain) && !has_sweep(shifted)
    }
}

struct Prepared {
    /// The p-adic integers have none.
    reduction: Option<Reduction>,
    state: State,
}

/// A code, and the quotient of it that holds a lightest word. The state of a search is about the quotient.
struct Reduction {
    whole: Problem,
    quotient: Problem,
    embedding: Embedding,
}

impl Reduction {
    fn new(whole: Problem) -> Self {
        let quotient = reduce(&whole);
        Self { embedding: Embedding::new(&quotient, &whole), whole, quotient }
    }

    fn methods(&self, method: Method) -> Methods {
        let mut methods = quick_bounds::methods(&self.quotient, method, self.embedding.scale.clone());
        if method == Method::Plain {
            methods.provers.extend(boxed(Uncut::new(&self.whole, &self.quotient)));
        }
        methods
    }
}

/// Turns the state of the search, which may be on a quotient, into a report on the user's code.
struct Reporter<'a> {
    reduction: Option<&'a Reduction>,
    job: String,
    shard: Option<Shard>,
    start: Instant,
}

impl Reporter<'_> {
    fn fingerprint(&self) -> String {
        self.shard.map_or_else(|| self.job.clone(), |shard| format!("{} {shard}", self.job))
    }

    fn has_ambiguous_name(&self, round: &Round) -> bool {
        self.reduction.is_some_and(|reduction| named_sweeps::is_ambiguous(&round.argument, &reduction.quotient))
    }

    /// The plan of a sweep whose shards have `all` units among them.
    fn plan(&self, round: &Round, all: u64) -> Plan {
        let identity = round.identity.map(|identity| identity.to_string());
        // An ambiguous name must match no plan that has only its name.
        let mark = if self.has_ambiguous_name(round) { "-plain" } else { "" };
        Plan { name: format!("{}-{}{mark}", self.job, named_sweeps::plan_name(round, all)), identity }
    }

    fn part(&self, state: &State) -> Part {
        let round = state.round.as_ref().and_then(|round| Some((round, round.shared?)));
        Part {
            plan: round.map(|(round, all)| self.plan(round, all)),
            complete: state.is_exact() || round.is_some_and(|(round, _)| round.done == round.units),
        }
    }

    fn bounds(&self, state: &State) -> Bounds {
        let State { lower, upper, witness, proof, .. } = state.clone();
        match self.reduction.map(|reduction| &reduction.embedding) {
            Some(into) => Bounds::new(lower * &into.scale, upper * &into.scale, into.apply(&witness), proof),
            None => Bounds::new(lower, upper, witness, proof),
        }
    }

    fn progress(&self, state: &State, activity: &Activity) -> Progress {
        let Activity { words, work, seconds, behind, ahead, .. } = *activity;
        let (stage, fraction, time_left) = if state.is_exact() {
            (Stage::Done, 1.0, Some(Duration::ZERO))
        } else {
            let seconds_left = (work > 0.0 && ahead.is_finite()).then(|| ahead * seconds / work);
            let time_left = seconds_left.map(|left| Duration::try_from_secs_f64(left).unwrap_or(Duration::MAX));
            (activity.stage.clone(), behind / (behind + ahead).max(1.0), time_left)
        };
        let checkpoint = Checkpoint::new(&self.fingerprint(), state);
        let part = self.shard.map(|_| self.part(state));
        Progress {
            bounds: self.bounds(state),
            stage: stage.to_string(),
            doing: stage,
            work,
            words,
            elapsed: self.start.elapsed(),
            fraction,
            time_left,
            checkpoint,
            part,
        }
    }
}
