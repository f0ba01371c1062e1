//! Runs numbered units of work on several threads, and takes their results in order.

use std::collections::BTreeMap;
use std::ops::{ControlFlow, Range};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use super::control::{Control, check_cancelled};

/// How long the caller waits for a result before it looks up, and so the longest that a stop goes unseen.
const PATIENCE: Duration = Duration::from_millis(10);
/// How many units each thread may run ahead of the one that is due, which bounds the memory.
const LEAD: u64 = 256;

/// Hands the result of `work` for each of `units` to `take`, in order and on this thread, and `None`
/// while it waits. Ends early when `take` breaks or `control` is cancelled.
pub(crate) fn run_in_order<T: Send>(
    units: Range<u64>,
    threads: usize,
    control: &Control,
    work: impl Fn(u64) -> T + Sync,
    mut take: impl FnMut(Option<T>) -> ControlFlow<()>,
) {
    let attempt = |control: &Control, unit: u64| control.run(|| check_cancelled().map(|()| work(unit)));
    let alone = |take: &mut dyn FnMut(Option<T>) -> ControlFlow<()>| {
        let _ = units.clone().map_while(|unit| attempt(control, unit).ok()).try_for_each(|result| take(Some(result)));
    };
    if threads <= 1 {
        return alone(&mut take);
    }

    let (next, due, crew) = (AtomicU64::new(units.start), AtomicU64::new(units.start), Control::new());
    let serve = |results: mpsc::Sender<(u64, T)>| {
        // After a panic this thread's unit will never arrive, so the others stop too.
        let mut dismiss = Dismiss(Some(&crew));
        while let unit = next.fetch_add(1, Ordering::Relaxed)
            && units.contains(&unit)
        {
            while unit - due.load(Ordering::Relaxed) > LEAD * threads as u64 && !crew.is_cancelled() {
                std::thread::sleep(PATIENCE / 10);
            }
            if !attempt(&crew, unit).is_ok_and(|result| results.send((unit, result)).is_ok()) {
                break;
            }
        }
        dismiss.0 = None;
    };
    std::thread::scope(|scope| {
        let _dismiss = Dismiss(Some(&crew));
        let (sender, results) = mpsc::channel();
        // The system may allow fewer threads than were asked for.
        let start = |sender| std::thread::Builder::new().spawn_scoped(scope, || serve(sender)).ok();
        if std::iter::repeat_n(sender, threads).map_while(start).count() == 0 {
            return alone(&mut take);
        }
        let mut early = BTreeMap::new();
        while due.load(Ordering::Relaxed) < units.end && !control.is_cancelled() {
            let result = early.remove(&due.load(Ordering::Relaxed));
            if result.is_some() {
                due.fetch_add(1, Ordering::Relaxed);
            } else {
                match results.recv_timeout(PATIENCE) {
                    Ok(arrival) => early.extend([arrival]),
                    Err(RecvTimeoutError::Timeout) => {}
                    Err(RecvTimeoutError::Disconnected) => return,
                }
            }
            if take(result).is_break() {
                return;
            }
        }
    });
}

/// Stops the threads when dropped.
struct Dismiss<'a>(Option<&'a Control>);

impl Drop for Dismiss<'_> {
    fn drop(&mut self) {
        self.0.inspect(|crew| crew.cancel());
    }
}
