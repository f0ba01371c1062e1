//! Runs the units of a sweep on several threads, and takes their results in order.
//!
//! A unit's result is its first lightest word, whatever was known when it began. Taken in order,
//! results therefore give the same witness on any number of threads, and a count of finished units
//! is a whole checkpoint.

use std::collections::BTreeMap;
use std::ops::{ControlFlow, Range};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, PoisonError, mpsc};
use std::time::Duration;

use super::sweep::Lightest;
use crate::algebra::Control;
use crate::algebra::control::cancellation_point;

/// How long the caller waits for a result before it looks up to report.
const PATIENCE: Duration = Duration::from_millis(25);

/// Runs `work` for each of `units`, starting from `best`. Hands each result to `take` in order and
/// on this thread, and `None` while it waits. Ends when `take` breaks or `control` is cancelled.
pub(super) fn run_in_order(
    units: Range<u64>,
    threads: usize,
    control: &Control,
    mut best: Lightest,
    work: impl Fn(u64, &mut Lightest) + Sync,
    mut take: impl FnMut(Option<Lightest>) -> ControlFlow<()>,
) {
    let attempt = |control: &Control, unit: u64, mut found: Lightest| {
        control.attempt(|| {
            cancellation_point();
            work(unit, &mut found);
            found
        })
    };
    if threads <= 1 {
        for unit in units {
            let Ok(found) = attempt(control, unit, best.clone()) else { return };
            best.below.clone_from(&found.below);
            if take(Some(found)).is_break() {
                return;
            }
        }
        return;
    }

    let (next, best, crew) = (AtomicU64::new(units.start), Mutex::new(best), Control::new());
    let lock = || best.lock().unwrap_or_else(PoisonError::into_inner);
    std::thread::scope(|scope| {
        let _dismiss = Dismiss(&crew);
        let (sender, results) = mpsc::channel();
        for sender in std::iter::repeat_n(sender, threads) {
            let (next, crew, units, attempt, lock) = (&next, &crew, &units, &attempt, &lock);
            scope.spawn(move || {
                let _dismiss = DismissOnPanic(crew);
                loop {
                    // Read before claiming, so that the bound comes from earlier units only.
                    let known = lock().clone();
                    let unit = next.fetch_add(1, Ordering::SeqCst);
                    let found = units.contains(&unit).then(|| attempt(crew, unit, known));
                    if !matches!(found.map(|found| found.map(|found| sender.send((unit, found)))), Some(Ok(Ok(())))) {
                        return;
                    }
                }
            });
        }
        let (mut early, mut due) = (BTreeMap::new(), units.start);
        while due < units.end && !control.is_cancelled() {
            let flow = match early.remove(&due) {
                Some(found @ Lightest { .. }) => {
                    due += 1;
                    let mut best = lock();
                    best.below = found.below.clone().min(best.below.clone());
                    drop(best);
                    take(Some(found))
                }
                None => match results.recv_timeout(PATIENCE) {
                    Ok((unit, found)) => {
                        early.insert(unit, found);
                        take(None)
                    }
                    Err(mpsc::RecvTimeoutError::Timeout) => take(None),
                    Err(mpsc::RecvTimeoutError::Disconnected) => ControlFlow::Break(()),
                },
            };
            if flow.is_break() {
                return;
            }
        }
    });
}

/// Stops the threads however the caller leaves.
struct Dismiss<'a>(&'a Control);

impl Drop for Dismiss<'_> {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

/// Stops the other threads when one panics, since its unit will never arrive.
struct DismissOnPanic<'a>(&'a Control);

impl Drop for DismissOnPanic<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.cancel();
        }
    }
}
