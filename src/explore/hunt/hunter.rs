//! Runs a hunt: rounds of tasks on all threads, and between them the proofs that were too long for a task.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::{Duration, Instant};

use itertools::Itertools;
use num_bigint::BigUint;

use super::find::{Find, Proving};
use super::ledger::Ledger;
use super::progress::{Ending, HuntProgress};
use super::shape::Shape;
use super::spec::HuntSpec;
use super::task::{Report, Round, Task};
use super::visit::FIRST_CEILING;
use crate::algebra::distance::Nanoseconds;
use crate::algebra::{Control, Error, Result, Shard, run_in_order, stable_hash, thread_count};

/// While there are candidates, long proofs get this share of the effort that those have had.
const PROOF_SHARE: f64 = 0.5;
/// They get this much more when the last candidate has been tried.
const CLOSING_PROOFS: Nanoseconds = 2e9;
/// Each try at a proof may take this many times as long as the last.
const CEILING_GROWTH: f64 = 4.0;
/// The engine begins no dearer round.
const HOPELESS: Nanoseconds = 1e17;
/// A hunt that is limited only by its candidates must end, so its proofs are limited too.
const LAST_CEILING: Nanoseconds = 1e10;

/// How one run of a hunt goes, and when it ends.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct HuntLimits {
    pub seed: u64,
    /// For all runs and all shards together.
    pub candidates: Option<u64>,
    pub target: Option<BigUint>,
    pub time: Option<Duration>,
    pub threads: usize,
    /// Each shard has the whole space, and its own random numbers.
    pub shard: Option<Shard>,
}

impl HuntLimits {
    /// This shard's share of the candidates.
    pub(crate) fn own_candidates(&self) -> Option<u64> {
        let (all, (number, count)) =
            (self.candidates?, self.shard.map_or((1, 1), |shard| (shard.number(), shard.count())));
        Some(all / u64::from(count) + u64::from(u64::from(number) <= all % u64::from(count)))
    }
}

pub(crate) struct Hunter<'a, E> {
    spec: &'a HuntSpec,
    limits: &'a HuntLimits,
    /// The caller's, with the time limit.
    control: Control,
    start: Instant,
    progress: HuntProgress,
    report: &'a mut dyn FnMut(&HuntProgress) -> std::result::Result<(), E>,
    /// The effort of the proofs between rounds.
    proving: Nanoseconds,
}

impl<'a, E: From<Error>> Hunter<'a, E> {
    /// Goes on from `earlier` until it ends, and calls `report` on this thread after each task and while it waits.
    /// A stop by `control` is no error.
    pub(crate) fn run(
        spec: &'a HuntSpec,
        limits: &'a HuntLimits,
        earlier: HuntProgress,
        control: &Control,
        report: &'a mut dyn FnMut(&HuntProgress) -> std::result::Result<(), E>,
    ) -> std::result::Result<HuntProgress, E> {
        spec.validate()?;
        let timed = control.with_time_limit(limits.time.unwrap_or(Duration::MAX));
        let progress = HuntProgress::resumed(earlier.finds, earlier.candidates);
        let mut hunter = Self { spec, limits, control: timed, start: Instant::now(), progress, report, proving: 0.0 };
        let ending = match hunter.hunt()? {
            Ending::Stopped if !control.is_cancelled() => Ending::LimitReached,
            ending => ending,
        };
        Ok(HuntProgress { elapsed: hunter.start.elapsed(), ending: Some(ending), ..hunter.progress })
    }

    fn hunt(&mut self) -> std::result::Result<Ending, E> {
        // A run that goes on must not try the same candidates again.
        let stream = stable_hash(&format!(
            "{} {:?} {}",
            self.limits.seed,
            self.limits.shard.map(Shard::number),
            self.progress.candidates
        ));
        let mut rng = fastrand::Rng::with_seed(u64::from_str_radix(&stream, 16).expect("a hash is 64 bits in hex"));
        let shapes = match self.control.run(|| self.shapes(&mut rng)) {
            Err(Error::Cancelled) => return Ok(Ending::Stopped),
            shapes => shapes?,
        };
        let mut ledger = Ledger::new(&shapes, self.spec.metric, rng);
        loop {
            ledger.settle(&mut self.progress);
            if let Some(ending) = self.ending(&ledger) {
                return Ok(ending);
            }
            let tasks = ledger.deal(&self.progress.finds);
            self.run_round(&shapes, &tasks, &mut ledger)?;
            let has_proved = self.prove(&mut ledger, tasks.is_empty())?;
            if tasks.is_empty() && !has_proved && !self.control.is_cancelled() {
                return Ok(Ending::Unsettled);
            }
        }
    }

    fn shapes(&self, rng: &mut fastrand::Rng) -> Result<Vec<Shape>> {
        let HuntSpec { length, code_type, .. } = self.spec;
        let rings = self.spec.rings()?.into_iter();
        rings.map(|ring| Shape::new(ring.clone(), length / ring.n(), code_type.as_ref(), rng)).try_collect()
    }

    fn candidates_left(&self) -> u64 {
        self.limits.own_candidates().map_or(u64::MAX, |all| all.saturating_sub(self.progress.candidates))
    }

    fn has_reached_target(&self) -> bool {
        let mut leaders = self.progress.finds.leaders();
        self.limits.target.as_ref().is_some_and(|target| leaders.any(|leaders| leaders.best.bounds().lower >= *target))
    }

    fn ending(&self, ledger: &Ledger) -> Option<Ending> {
        let finds = &self.progress.finds;
        let has_every_type = match self.spec.code_type {
            Some(_) if finds.type_count() == 1 => true,
            _ => ledger.has_scouted(1) && !self.progress.has_passed_over_types,
        };
        if self.has_reached_target() {
            Some(Ending::TargetReached)
        } else if has_every_type && finds.leaders().all(|leaders| leaders.best.is_exhaustive()) {
            Some(Ending::Exhausted)
        } else if self.candidates_left() == 0 {
            Some(Ending::LimitReached)
        } else {
            self.control.is_cancelled().then_some(Ending::Stopped)
        }
    }

    fn tell(&mut self) -> std::result::Result<(), E> {
        self.progress.elapsed = self.start.elapsed();
        (self.report)(&self.progress)
    }

    fn run_round(&mut self, shapes: &[Shape], tasks: &[Task], ledger: &mut Ledger) -> std::result::Result<(), E> {
        let finds = self.progress.finds.clone();
        let round =
            Round { shapes, metric: self.spec.metric, is_full: finds.type_count() >= self.spec.max_types(), finds };
        let (quota, control) = (self.candidates_left(), self.control.clone());
        let threads = thread_count(self.limits.threads).min(tasks.len()).min(self.spec.max_threads());
        let (mut due, mut outcome) = (tasks.iter(), Ok(()));
        let mut take = |result: Option<Result<Report>>| -> std::result::Result<ControlFlow<()>, E> {
            let revision = self.progress.revision;
            if let Some(mut result) = result {
                let (task, left) = (due.next().expect("each result has a task"), self.candidates_left());
                // The task that passes the limit is run again, up to the limit.
                if result.as_ref().is_ok_and(|report| report.candidates > left) {
                    result = control.run(|| round.run(task, left));
                }
                match result {
                    Err(Error::Cancelled) => return Ok(ControlFlow::Break(())),
                    report => ledger.book(task, report?, &mut self.progress),
                }
            }
            self.tell()?;
            let is_over = self.candidates_left() == 0 || self.progress.revision > revision && self.has_reached_target();
            Ok(if is_over { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
        };
        let work = |number: u64| round.run(&tasks[number as usize], quota);
        run_in_order(0..tasks.len() as u64, threads, &control, work, |result| {
            take(result).unwrap_or_else(|error| {
                outcome = Err(error);
                ControlFlow::Break(())
            })
        });
        outcome
    }

    /// The interval that is the cheapest to go on with, and the ceiling for that.
    fn next_proof(&self, ledger: &Ledger) -> Option<(Arc<Find>, Nanoseconds)> {
        let highest = self.progress.finds.leaders().map(|leaders| leaders.highest());
        let ceiling = |find: &Find| {
            let of_type = ledger.quarries.get(find.code_type()).map_or(FIRST_CEILING, |quarry| quarry.ceiling);
            of_type.max(CEILING_GROWTH * find.ceiling)
        };
        let open = highest.filter(|find| find.bounds().exact().is_none()).map(|find| (find.clone(), ceiling(find)));
        open.min_by(|x, y| x.1.total_cmp(&y.1))
    }

    /// Narrows intervals as far as their share of the effort goes, or just one if there `is_nothing_else` to do.
    /// Tells whether it took one up.
    fn prove(&mut self, ledger: &mut Ledger, is_nothing_else: bool) -> std::result::Result<bool, E> {
        let mut has_proved = false;
        while let Some((find, ceiling)) = self.next_proof(ledger) {
            let allowed = match (is_nothing_else, self.limits.candidates) {
                (false, _) if self.candidates_left() == 0 => {
                    CLOSING_PROOFS + PROOF_SHARE * ledger.effort() - self.proving
                }
                (false, _) => PROOF_SHARE * ledger.effort() - self.proving,
                (true, Some(_)) => LAST_CEILING,
                (true, None) => CEILING_GROWTH * HOPELESS,
            };
            if ceiling > allowed
                || is_nothing_else && has_proved
                || self.control.is_cancelled()
                || self.has_reached_target()
            {
                break;
            }
            let best = &self.progress.finds.of(find.code_type()).expect("it is a leader").best;
            let floor = if Arc::ptr_eq(best, &find) { BigUint::ZERO } else { &best.bounds().lower + 1u32 };
            let proving = Proving { metric: self.spec.metric, floor: &floor, ceiling, threads: self.limits.threads };
            let (control, mut told) = (self.control.clone(), Ok(()));
            let proved = Find::prove(find.ring(), find.blocks().to_vec(), &proving, &control, &mut || {
                if told.is_ok() {
                    told = self.tell();
                }
            });
            told?;
            let proved = match proved {
                Err(Error::Cancelled) => break,
                proved => proved?,
            };
            self.proving += proved.effort;
            self.progress.finds.revise(&find, find.refined(&proved.find).judged(self.spec.metric));
            self.progress.revision += 1;
            ledger.quarries.entry(find.code_type().clone()).or_default().ceiling = ceiling;
            ledger.drop_beaten_families(find.code_type(), &self.progress.finds);
            has_proved = true;
        }
        Ok(has_proved)
    }
}
