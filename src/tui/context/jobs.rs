//! Starting and stopping jobs, whose results come back as [`Update`]s.

use std::any::Any;

use super::{Context, Update, update};
use crate::worker::{Job, Lane, LaneKind, Outcome, Report};

/// The lane for what a key asked for and the user waits on.
pub const REQUEST: Lane = Lane::new("request", LaneKind::Awaited);

impl Context {
    /// Runs `work` in `lane`, in place of the job there, and then `done` unless a newer job came.
    pub fn run<T: Send + 'static>(
        &mut self,
        lane: Lane,
        work: impl FnOnce(&Job<Update>) -> Outcome<T> + Send + 'static,
        done: impl FnOnce(&mut Self, Outcome<T>) + Send + 'static,
    ) {
        self.jobs.submit(lane, work, |outcome| Box::new(|cx| done(cx, outcome)));
    }

    /// As [`run`](Self::run), for a result that goes into the state of type `S`.
    pub fn run_for<S: Any, T: Send + 'static>(
        &mut self,
        lane: Lane,
        work: impl FnOnce(&Job<Update>) -> Outcome<T> + Send + 'static,
        done: impl FnOnce(&mut S, &mut Self, Outcome<T>) + Send + 'static,
    ) {
        self.jobs.submit(lane, work, |outcome| update(|state, cx| done(state, cx, outcome)));
    }

    /// Runs what the user asked for. Success closes the prompt that asked; a refusal leaves it open.
    pub fn ask<T: Send + 'static>(
        &mut self,
        work: impl FnOnce() -> Outcome<T> + Send + 'static,
        done: impl FnOnce(&mut Self, T) + Send + 'static,
    ) {
        let from_popup = self.popup.is_some();
        let finish = move |cx: &mut Self, outcome| match outcome {
            Ok(value) => {
                if from_popup {
                    cx.close_popup();
                }
                done(cx, value);
            }
            Err(failure) => cx.warn(failure),
        };
        self.run(REQUEST, |_| work(), finish);
    }

    /// As [`ask`](Self::ask), for an answer that goes into the state of type `S`.
    pub fn ask_for<S: Any, T: Send + 'static>(
        &mut self,
        work: impl FnOnce() -> Outcome<T> + Send + 'static,
        done: impl FnOnce(&mut S, &mut Self, T) + Send + 'static,
    ) {
        self.ask(work, |cx, value| cx.update(|state, cx| done(state, cx, value)));
    }

    /// Asks the lane's job to stop. Its last report still counts.
    pub fn stop(&self, lane: Lane) {
        self.jobs.stop(lane);
    }

    /// Stops the lane's job and drops all that it still reports.
    pub fn abandon(&mut self, lane: Lane) {
        self.jobs.abandon(lane);
    }

    pub fn is_busy(&self, lane: Lane) -> bool {
        self.jobs.is_busy(lane)
    }

    pub fn busy_lanes(&self) -> Vec<Lane> {
        self.jobs.busy_lanes().collect()
    }

    /// Whether the user waits for a job, and may give it up.
    pub fn is_waiting(&self) -> bool {
        self.jobs.busy_lanes().any(|lane| lane.kind == LaneKind::Awaited)
    }

    /// Applies a job's report, and tells whether it still counted.
    pub fn receive(&mut self, report: Report<Update>) -> bool {
        let Some(update) = self.jobs.accept(report) else { return false };
        update(self);
        true
    }
}
