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

/// A message from a job, to be opened by [`Worker::accept`].
pub struct Report<M> {
    lane: &'static str,
    generation: u64,
    last: bool,
    message: M,
}

type Sink<M> = Arc<dyn Fn(Report<M>) + Send + Sync>;

/// What a running job holds.
pub struct Job<M> {
    lane: &'static str,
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
struct Lane {
    /// `None` until the lane has its thread.
    tasks: Option<Sender<Task>>,
    generation: u64,
    /// The switch of the job whose last report is still to come.
    running: Option<Control>,
}

impl Lane {
    /// The way to the lane's thread. A cap on memory or processes may refuse to start one.
    fn thread(&mut self, name: &str, stack: usize, is_background: bool) -> io::Result<&Sender<Task>> {
        if let Some(tasks) = self.tasks.take() {
            return Ok(self.tasks.insert(tasks));
        }
        let (tasks, inbox) = mpsc::channel();
        std::thread::Builder::new().name(name.to_owned()).stack_size(stack).spawn(move || {
            if is_background {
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
pub struct Worker<M> {
    lanes: HashMap<&'static str, Lane>,
    sink: Sink<M>,
    /// The bytes of stack for each lane.
    stack: usize,
    /// The lanes that let the others, and the caller, run first.
    background: &'static [&'static str],
}

impl<M: 'static> Worker<M> {
    /// `sink` is called on the lanes' threads.
    pub fn new(sink: impl Fn(Report<M>) + Send + Sync + 'static) -> Self {
        Self { lanes: HashMap::new(), sink: Arc::new(sink), stack: 8 << 20, background: &[] }
    }

    /// Lowers the priority of these lanes, whose jobs may keep every core busy.
    pub fn put_in_background(&mut self, lanes: &'static [&'static str]) {
        self.background = lanes;
    }

    /// Replaces the lane's job by `work`. `finish` makes the last message, also after a panic.
    pub fn submit<T>(
        &mut self,
        name: &'static str,
        work: impl FnOnce(&Job<M>) -> Outcome<T> + Send + 'static,
        finish: impl FnOnce(Outcome<T>) -> M + Send + 'static,
    ) {
        let lane = self.lanes.entry(name).or_default();
        lane.abandon();
        let control = lane.running.insert(Control::new()).clone();
        let job = Job { lane: name, generation: lane.generation, control, sink: Arc::clone(&self.sink) };
        let tasks = match lane.thread(name, self.stack, self.background.contains(&name)) {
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
    pub fn stop(&self, name: &str) {
        if let Some(control) = self.lanes.get(name).and_then(|lane| lane.running.as_ref()) {
            control.cancel();
        }
    }

    /// Stops the lane's job and drops all that it still reports.
    pub fn abandon(&mut self, name: &str) {
        if let Some(lane) = self.lanes.get_mut(name) {
            lane.abandon();
        }
    }

    pub fn abandon_all(&mut self) {
        self.lanes.values_mut().for_each(Lane::abandon);
    }

    /// The message of `report`, unless a newer request has outdated it.
    pub fn accept(&mut self, report: Report<M>) -> Option<M> {
        let lane = self.lanes.get_mut(report.lane).filter(|lane| lane.generation == report.generation)?;
        if report.last {
            lane.running = None;
        }
        Some(report.message)
    }

    /// The lanes whose last report has not been accepted yet.
    pub fn busy_lanes(&self) -> impl Iterator<Item = &'static str> + '_ {
        self.lanes.iter().filter(|(_, lane)| lane.running.is_some()).map(|(name, _)| *name)
    }

    pub fn is_busy(&self, name: &str) -> bool {
        self.busy_lanes().any(|busy| busy == name)
    }
}

impl<M> Drop for Worker<M> {
    fn drop(&mut self) {
        self.lanes.values_mut().for_each(Lane::abandon);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    type Message = Outcome<u32>;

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
        worker.submit("lane", blocked, |outcome| outcome);
        reports.recv().unwrap();
        for i in 2..100 {
            worker.submit("lane", move |_| Ok(i), |outcome| outcome);
        }
        release.send(()).unwrap();
        assert_eq!(worker.accept(reports.recv().unwrap()), None);
        assert_eq!(worker.accept(reports.recv().unwrap()), Some(Ok(99)));
        assert!(!worker.is_busy("lane"));
    }

    #[test]
    fn other_lanes_go_on_and_a_stopped_job_has_the_last_word() {
        let (mut worker, reports) = worker();
        worker.submit("slow", until_cancelled, |outcome| outcome);
        assert_eq!(worker.accept(reports.recv().unwrap()), Some(Ok(0)));
        worker.submit("quick", |_| Ok(7), |outcome| outcome);
        assert_eq!(worker.accept(reports.recv().unwrap()), Some(Ok(7)));
        assert!(worker.is_busy("slow"));
        worker.stop("slow");
        assert_eq!(worker.accept(reports.recv().unwrap()), Some(Ok(1)));
    }

    #[test]
    fn a_refused_thread_is_a_failure_and_the_next_job_tries_again() {
        let (mut worker, reports) = worker();
        let usual = std::mem::replace(&mut worker.stack, usize::MAX / 4 + 1);
        worker.submit("lane", |_| Ok(1), |outcome| outcome);
        assert!(worker.accept(reports.recv().unwrap()).unwrap().unwrap_err().0.contains("no more threads"));
        worker.stack = usual;
        worker.submit("lane", |_| Ok(7), |outcome| outcome);
        assert_eq!(worker.accept(reports.recv().unwrap()), Some(Ok(7)));
    }

    #[test]
    fn a_panic_is_a_failure_and_the_lane_lives_on() {
        let (mut worker, reports) = worker();
        worker.submit("lane", |_| panic!("broken"), |outcome| outcome);
        assert!(worker.accept(reports.recv().unwrap()).unwrap().unwrap_err().0.contains("broken"));
        worker.submit("lane", |_| Ok(7), |outcome| outcome);
        assert_eq!(worker.accept(reports.recv().unwrap()), Some(Ok(7)));
    }
}
