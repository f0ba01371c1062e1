//! Cancellation of long work.

use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::error::{Error, Result};

const GRACE: Duration = Duration::from_millis(50);

/// Stops work from another thread, or after a time. Clones share one switch.
///
/// ```
/// use hensel::algebra::{Base, Control, CyclicRing, Error};
///
/// let control = Control::new();
/// control.cancel();
/// let ring = control.run(|| CyclicRing::new(Base::finite(2, 64)?, 4095));
/// assert_eq!(ring, Err(Error::Cancelled));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Control {
    cancelled: Arc<AtomicBool>,
    deadline: Option<Instant>,
}

/// The payload that unwinds from [`cancellation_point`] to [`Control::run`].
struct Unwinding;

thread_local! {
    static CURRENT: RefCell<Option<Control>> = const { RefCell::new(None) };
    /// Whether a [`cancellation_point`] of the innermost run has found it cancelled, and could not unwind.
    static IS_ABANDONED: Cell<bool> = const { Cell::new(false) };
}

impl Control {
    /// A control that lets work run until [`cancel`](Self::cancel).
    pub fn new() -> Self {
        Self::default()
    }

    /// A control that is cancelled once `flag` is set, as a signal handler would.
    pub fn from_flag(flag: Arc<AtomicBool>) -> Self {
        Self { cancelled: flag, deadline: None }
    }

    /// A control with the same switch that also stops `limit` from now.
    pub fn with_time_limit(&self, limit: Duration) -> Self {
        let deadlines = [self.deadline, Instant::now().checked_add(limit)];
        Self { cancelled: Arc::clone(&self.cancelled), deadline: deadlines.into_iter().flatten().min() }
    }

    /// Asks the work to stop.
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    /// Whether the work should stop.
    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed) || self.deadline.is_some_and(|end| Instant::now() >= end)
    }

    /// Runs `work` on this thread, and gives [`Error::Cancelled`] if it is stopped on the way.
    ///
    /// Algebra looks at the innermost control, so `&f * &g` needs no extra argument. Arithmetic that
    /// cannot return an error leaves by unwinding. No panic hook runs; hold no lock across algebra in `work`.
    ///
    /// In a program built with `panic = "abort"` nothing unwinds. A product, factorization or elimination
    /// that has begun then runs to its end, as may one unit of a search. And any function that returns a
    /// `Result` may give [`Error::Cancelled`] inside `work`, so pass errors on and do not unwrap them.
    pub fn run<T, E: From<Error>>(
        &self,
        work: impl FnOnce() -> std::result::Result<T, E>,
    ) -> std::result::Result<T, E> {
        let outer = CURRENT.replace(Some(self.clone()));
        let outer_is_abandoned = IS_ABANDONED.replace(false);
        let outcome = catch_unwind(AssertUnwindSafe(work));
        CURRENT.set(outer);
        let is_abandoned = IS_ABANDONED.replace(outer_is_abandoned);
        match outcome {
            // The work may have passed over the error, or cut a loop short, so its result counts for nothing.
            Ok(_) if is_abandoned => Err(Error::Cancelled.into()),
            Ok(result) => result,
            Err(payload) if payload.is::<Unwinding>() => Err(Error::Cancelled.into()),
            Err(payload) => resume_unwind(payload),
        }
    }

    /// [`run`](Self::run) for work that cannot otherwise fail.
    pub(crate) fn attempt<T>(&self, work: impl FnOnce() -> T) -> Result<T> {
        self.run(|| Ok(work()))
    }

    /// This control, or if it is cancelled already, one that allows a moment for a first result.
    pub(crate) fn with_grace(&self) -> Self {
        if self.is_cancelled() { Self::new().with_time_limit(GRACE) } else { self.clone() }
    }

    /// The control of the innermost [`run`](Self::run) on this thread, or one that never stops.
    pub(crate) fn current() -> Self {
        CURRENT.with_borrow(Clone::clone).unwrap_or_default()
    }
}

/// The threads to use when `wanted` are asked for: 0 means one for each core.
pub(crate) fn thread_count(wanted: usize) -> usize {
    /// More threads than cores only cost memory, but a few are allowed, so that one machine can check another.
    const ALWAYS_ALLOWED: usize = 16;
    let cores = || std::thread::available_parallelism().map_or(1, Into::into);
    match wanted {
        0 => cores(),
        1..=ALWAYS_ALLOWED => wanted,
        _ => wanted.min(cores().max(ALWAYS_ALLOWED)),
    }
}

/// Leaves the innermost [`Control::run`] if it was cancelled. Where panics abort it can only mark that
/// run as abandoned, so it serves loops that end by themselves in polynomial time.
pub(crate) fn cancellation_point() {
    if CURRENT.with_borrow(|control| control.as_ref().is_some_and(Control::is_cancelled)) {
        if cfg!(panic = "unwind") {
            resume_unwind(Box::new(Unwinding));
        }
        IS_ABANDONED.set(true);
    }
}

/// A [`cancellation_point`] that stops the work in every build. Each loop that can run for ages has one.
pub(crate) fn check_cancelled() -> Result<()> {
    cancellation_point();
    if is_abandoned() { Err(Error::Cancelled) } else { Ok(()) }
}

/// Whether the innermost [`Control::run`] will throw its result away. Where panics unwind, it costs nothing.
pub(crate) fn is_abandoned() -> bool {
    !cfg!(panic = "unwind") && IS_ABANDONED.get()
}
