//! The job that gathers the records of a survey, and saves it every few seconds in case of a hangup.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crate::algebra::Control;
use crate::explore::survey::{KeptRecords, SurveyCheckpoint, SurveySpec, Surveyor, Tally};
use crate::worker::{Failure, Outcome};

/// The time between two reports. Each may change the whole table, so this bounds the output.
const TICK: Duration = Duration::from_millis(600);
/// About the most work that a hangup or `kill -9` can cost.
const SAVE_INTERVAL: Duration = Duration::from_secs(2);

/// Only jobs look inside.
#[derive(Clone)]
pub struct SharedRecords(Arc<Mutex<KeptRecords>>);

impl SharedRecords {
    pub fn new(spec: &SurveySpec) -> Self {
        Self(Arc::new(Mutex::new(KeptRecords::new(spec))))
    }

    fn lock(&self) -> MutexGuard<'_, KeptRecords> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// As it stands, so that slow work on it holds up no survey.
    pub fn copy(&self) -> KeptRecords {
        self.lock().clone()
    }
}

pub enum Report {
    Progress { tally: Tally, elapsed: Duration },
    NotSaved(Failure),
}

pub struct SurveyJob {
    pub spec: SurveySpec,
    pub threads: usize,
    pub kept: SharedRecords,
    pub checkpoint: Option<SurveyCheckpoint>,
}

impl SurveyJob {
    /// Goes on from the records kept, or from the checkpoint if there are none. Reports come by the clock, since one
    /// search may hold up the records for long.
    pub fn run(&self, control: &Control, report: impl Fn(Report) + Sync) -> Outcome<()> {
        let surveyor = Surveyor::new(&self.spec, self.threads)?;
        let is_new = self.kept.lock().tally.next == 0;
        if let Some(checkpoint) = self.checkpoint.as_ref().filter(|_| is_new)
            && let Some(saved) = checkpoint.restore(&surveyor)?
        {
            *self.kept.lock() = saved;
        }
        let (began, earlier) = (Instant::now(), self.kept.lock().elapsed);
        let report_progress = || {
            let mut kept = self.kept.lock();
            kept.elapsed = earlier + began.elapsed();
            report(Report::Progress { tally: kept.tally, elapsed: kept.elapsed });
        };
        let save = || {
            if let Err(failure) = self.save() {
                report(Report::NotSaved(failure));
            }
        };
        let outcome = std::thread::scope(|scope| {
            let (_alive, ended) = mpsc::channel::<()>();
            scope.spawn(move || {
                let mut last_saved = Instant::now();
                while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                    report_progress();
                    if last_saved.elapsed() >= SAVE_INTERVAL {
                        save();
                        last_saved = Instant::now();
                    }
                }
            });
            control.run(|| self.fill(&surveyor, control))
        });
        report_progress();
        if earlier + began.elapsed() >= SAVE_INTERVAL {
            save();
        }
        outcome
    }

    fn fill(&self, surveyor: &Surveyor, control: &Control) -> Outcome<()> {
        let KeptRecords { tally, records, .. } = self.kept.copy();
        for record in records {
            surveyor.remember(&record)?;
        }
        surveyor.run(tally.next..surveyor.end(), control, |records, next| match self.kept.lock().add(records, next) {
            true => Ok(()),
            false => Err(Failure::of("The screen cannot hold so many types; hensel survey --out FILE can.")),
        })
    }

    fn save(&self) -> Outcome<()> {
        let Some(checkpoint) = &self.checkpoint else { return Ok(()) };
        let saved = checkpoint.save(&self.kept.copy());
        saved.map_err(|cause| Failure(format!("The rows would not survive a hangup: {cause}.")))
    }
}
