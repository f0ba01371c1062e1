//! Runs jobs off the calling thread, in lanes.
//!
//! A lane is one thread with room for one waiting job. A new job cancels the running one and takes
//! the place of the waiting one, so requests never pile up, and reports of older jobs are dropped.

use std::any::Any;
use std::collections::HashMap;
use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};

use crate::algebra::{self, Control};

/// Why a job has no result, in words for the user.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Failure(pub String);

impl From<algebra::Error> for Failure {
    fn from(error: algebra::Error) -> Self {
        Self::of(error)
    }
}

impl Failure {
    pub fn of(error: impl ToString) -> Self {
        Self(error.to_string())
    }

    pub fn from_panic(payload: &(dyn Any + Send)) -> Self {
        let text = payload.downcast_ref::<&str>().copied().or(payload.downcast_ref::<String>().map(String::as_str));
        Self(format!("internal error, please report it: {}", text.unwrap_or("unknown cause")))
    }
}

pub type Outcome<T> = Result<T, Failure>;

/// What the jobs of a lane are like.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LaneKind {
    /// They end soon, and nothing waits for them.
    Brief,
    /// The user waits for them, and may give them up.
    Awaited,
    /// They write the user's work, so they are waited for and never given up.
    Saving,
    /// They may take for ever.
    Endless,
    /// They may take for ever, and when stopped they report where to go on from.
    Resumable,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Lane {
    name: &'static str,
    pub kind: LaneKind,
}

impl Lane {
    pub const fn new(name: &'static str, kind: LaneKind) -> Self {
        Self { name, kind }
    }

    /// Whether its jobs may keep every core busy for long. Such a lane lets the others run first.
    pub fn is_endless(self) -> bool {
        matches!(self.kind, LaneKind::Endless | LaneKind::Resumable)
    }
}

/// A message from a job, to be opened by [`Worker::accept`].
pub struct Report<M> {
    lane: Lane,
    generation: u64,
    last: bool,
    message: M,
}

type Sink<M> = Arc<dyn Fn(Report<M>) + Send + Sync>;

/// What a running job holds.
pub struct Job<M> {
    lane: Lane,
    generation: u64,
    control: Control,
    sink: Sink<M>,
}

impl<M> Job<M> {
    pub fn control(&self) -> &Control {
        &self.control
    }

    /// Sends an update ahead of the result.
    pub fn stream(&self, message: M) {
        self.send(message, false);
    }

    fn send(&self, message: M, last: bool) {
        (self.sink)(Report { lane: self.lane, generation: self.generation, last, message });
    }
}

type Task = Box<dyn FnOnce() + Send>;

#[derive(Default)]
struct LaneState {
    /// `None` until the lane has its thread.
    tasks: Option<Sender<Task>>,
    generation: u64,
    /// The switch of the job whose last report is still to come.
    running: Option<Control>,
}

impl LaneState {
    /// The way to the lane's thread. A cap on memory or processes may refuse to start one.
    fn thread(&mut self, lane: Lane, stack: usize) -> io::Result<&Sender<Task>> {
        if let Some(tasks) = self.tasks.take() {
            return Ok(self.tasks.insert(tasks));
        }
        let (tasks, inbox) = mpsc::channel();
        std::thread::Builder::new().name(lane.name.to_owned()).stack_size(stack).spawn(move || {
            if lane.is_endless() {
                give_way();
            }
            serve(&inbox);
        })?;
        Ok(self.tasks.insert(tasks))
    }

    fn abandon(&mut self) {
        self.generation += 1;
        if let Some(control) = self.running.take() {
            control.cancel();
        }
    }
}

/// On Linux each thread has a priority of its own, which the threads that it starts inherit.
#[allow(unsafe_code)]
fn give_way() {
    // SAFETY: the call takes a plain number. If it fails, the thread keeps its priority.
    #[cfg(target_os = "linux")]
    let _ = unsafe { libc::nice(5) };
}

fn serve(inbox: &Receiver<Task>) {
    while let Ok(task) = inbox.recv() {
        inbox.try_iter().last().unwrap_or(task)();
    }
}

/// Named lanes, started on first use, whose jobs send messages of type `M`.
pub struct Worker<M: 'static> {
    lanes: HashMap<Lane, LaneState>,
    sink: Sink<M>,
    /// The bytes of stack for each lane.
    stack: usize,
}

impl<M: 'static> Worker<M> {
    /// `sink` is called on the lanes' threads.
    pub fn new(sink: impl Fn(Report<M>) + Send + Sync + 'static) -> Self {
        Self { lanes: HashMap::new(), sink: Arc::new(sink), stack: 8 << 20 }
    }

    /// Replaces the lane's job by `work`. `finish` makes the last message, also after a panic.
    pub fn submit<T>(
        &mut self,
        lane: Lane,
        work: impl FnOnce(&Job<M>) -> Outcome<T> + Send + 'static,
        finish: impl FnOnce(Outcome<T>) -> M + Send + 'static,
    ) {
        let state = self.lanes.entry(lane).or_default();
        state.abandon();
        let control = state.running.insert(Control::new()).clone();
        let job = Job { lane, generation: state.generation, control, sink: Arc::clone(&self.sink) };
        let tasks = match state.thread(lane, self.stack) {
            Ok(tasks) => tasks,
            Err(error) => {
                let cause = format!("the system's limit on memory or processes allows no more threads: {error}");
                return job.send(finish(Err(Failure(cause))), true);
            }
        };
        let task = move || {
            let outcome = catch_unwind(AssertUnwindSafe(|| job.control.run(|| work(&job))));
            job.send(finish(outcome.unwrap_or_else(|payload| Err(Failure::from_panic(&*payload)))), true);
        };
        tasks.send(Box::new(task)).expect("a lane lives as long as its worker");
    }

    /// Asks the lane's job to stop. Its last report still counts.
    pub fn stop(&self, lane: Lane) {
        if let Some(control) = self.lanes.get(&lane).and_then(|state| state.running.as_ref()) {
            control.cancel();
        }
    }

    /// Stops the lane's job and drops all that it still reports.
    pub fn abandon(&mut self, lane: Lane) {
        if let Some(state) = self.lanes.get_mut(&lane) {
            state.abandon();
        }
    }

    pub fn abandon_all(&mut self) {
        self.lanes.values_mut().for_each(LaneState::abandon);
    }

    /// The message of `report`, unless a newer request has outdated it.
    pub fn accept(&mut self, report: Report<M>) -> Option<M> {
        let state = self.lanes.get_mut(&report.lane).filter(|state| state.generation == report.generation)?;
        if report.last {
            state.running = None;
        }
        Some(report.message)
    }

    /// The lanes whose last report has not been accepted yet.
    pub fn busy_lanes(&self) -> impl Iterator<Item = Lane> + '_ {
        self.lanes.iter().filter(|(_, state)| state.running.is_some()).map(|(lane, _)| *lane)
    }

    pub fn is_busy(&self, lane: Lane) -> bool {
        self.busy_lanes().any(|busy| busy == lane)
    }
}

impl<M: 'static> Drop for Worker<M> {
    fn drop(&mut self) {
        self.abandon_all();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    type Message = Outcome<u32>;

    const LANE: Lane = Lane::new("lane", LaneKind::Brief);
    const SLOW: Lane = Lane::new("slow", LaneKind::Endless);

    fn worker() -> (Worker<Message>, Receiver<Report<Message>>) {
        let (sender, reports) = mpsc::channel();
        (Worker::new(move |report| drop(sender.send(report))), reports)
    }

    fn until_cancelled(job: &Job<Message>) -> Outcome<u32> {
        job.stream(Ok(0));
        while !job.control().is_cancelled() {
            std::thread::yield_now();
        }
        Ok(1)
    }

    #[test]
    fn a_burst_of_requests_runs_only_the_last_and_drops_the_stale_result() {
        let (mut worker, reports) = worker();
        let (release, gate) = mpsc::channel::<()>();
        let blocked = move |job: &Job<Message>| {
            job.stream(Ok(0));
            gate.recv().map(|()| 1).map_err(Failure::of)
        };
        worker.submit(LANE, blocked, |outcome| outcome);
        reports.recv().unwrap();
        for i in 2..100 {
            worker.submit(LANE, move |_| Ok(i), |outcome| outcome);
        }
        release.send(()).unwrap();
        assert_eq!(worker.accept(reports.recv().unwrap()), None);
        assert_eq!(worker.accept(reports.recv().unwrap()), Some(Ok(99)));
        assert!(!worker.is_busy(LANE));
    }

    #[test]
    fn other_lanes_go_on_and_a_stopped_job_has_the_last_word() {
        let (mut worker, reports) = worker();
        worker.submit(SLOW, until_cancelled, |outcome| outcome);
        assert_eq!(worker.accept(reports.recv().unwrap()), Some(Ok(0)));
        worker.submit(LANE, |_| Ok(7), |outcome| outcome);
        assert_eq!(worker.accept(reports.recv().unwrap()), Some(Ok(7)));
        assert!(worker.is_busy(SLOW));
        worker.stop(SLOW);
        assert_eq!(worker.accept(reports.recv().unwrap()), Some(Ok(1)));
    }

    #[test]
    fn a_refused_thread_is_a_failure_and_the_next_job_tries_again() {
        let (mut worker, reports) = worker();
        let usual = std::mem::replace(&mut worker.stack, usize::MAX / 4 + 1);
        worker.submit(LANE, |_| Ok(1), |outcome| outcome);
        assert!(worker.accept(reports.recv().unwrap()).unwrap().unwrap_err().0.contains("no more threads"));
        worker.stack = usual;
        worker.submit(LANE, |_| Ok(7), |outcome| outcome);
        assert_eq!(worker.accept(reports.recv().unwrap()), Some(Ok(7)));
    }

    #[test]
    fn a_panic_is_a_failure_and_the_lane_lives_on() {
        let (mut worker, reports) = worker();
        worker.submit(LANE, |_| panic!("broken"), |outcome| outcome);
        assert!(worker.accept(reports.recv().unwrap()).unwrap().unwrap_err().0.contains("broken"));
        worker.submit(LANE, |_| Ok(7), |outcome| outcome);
        assert_eq!(worker.accept(reports.recv().unwrap()), Some(Ok(7)));
    }
}
