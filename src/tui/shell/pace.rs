//! When to draw: at once for a key, and otherwise within a budget of bytes.

use std::time::{Duration, Instant};

/// How long a frame waits for the jobs that a key started, so that quick results come without flicker.
const GRACE: Duration = Duration::from_millis(5);
/// The least time between frames that no key asked for.
const QUIET_FRAME: Duration = Duration::from_millis(50);
/// What those frames may send, whatever the size of the screen.
const BYTES_PER_SECOND: f64 = 6000.0;
/// How far they may run ahead of that rate, so that the late results of a key are not held up.
const CREDIT: Duration = Duration::from_secs(1);

pub struct Pace {
    /// The latest time for the next frame, if anything has changed.
    due: Option<Instant>,
    /// Whether the frame answers the user, and may go out as soon as the jobs are done.
    is_asked: bool,
    last: Instant,
    /// The time that the unasked frames up to the last one still need at their rate.
    debt: Duration,
    /// A slow link is still taking the last frame. Nothing queues behind it.
    in_flight: bool,
}

impl Pace {
    /// The first frame is due.
    pub fn new(now: Instant) -> Self {
        Self { due: Some(now + GRACE), is_asked: true, last: now, debt: Duration::ZERO, in_flight: false }
    }

    pub fn changed_by_user(&mut self, now: Instant) {
        self.draw_by(now + GRACE);
        self.is_asked = true;
    }

    pub fn changed_by_job(&mut self, now: Instant) {
        self.draw_by((now + GRACE).max(self.last + QUIET_FRAME.max(self.debt.saturating_sub(CREDIT))));
    }

    fn draw_by(&mut self, due: Instant) {
        self.due = Some(self.due.map_or(due, |earlier| earlier.min(due)));
    }

    pub fn deadline(&self) -> Option<Instant> {
        self.due.filter(|_| !self.in_flight)
    }

    pub fn is_due(&self, now: Instant, is_settled: bool) -> bool {
        self.deadline().is_some_and(|due| due <= now || self.is_asked && is_settled)
    }

    /// A frame of this size has been handed to the terminal.
    pub fn sent(&mut self, bytes: usize, now: Instant) {
        let debt = self.debt.saturating_sub(now - self.last) + Duration::from_secs_f64(bytes as f64 / BYTES_PER_SECOND);
        let debt = if self.is_asked { Duration::ZERO } else { debt };
        *self = Self { due: None, is_asked: false, last: now, debt, in_flight: bytes > 0 };
    }

    /// The terminal has taken the last frame.
    pub fn arrived(&mut self) {
        self.in_flight = false;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn unasked_frames_of_any_size_stay_under_10_kb_a_second_and_hold_up_no_key() {
        for bytes in [100, 2000, 30_000] {
            let start = Instant::now();
            let (mut pace, mut now, mut sent) = (Pace::new(start), start, 0);
            while now < start + Duration::from_secs(60) {
                pace.sent(bytes, now);
                pace.changed_by_job(now);
                assert_eq!(pace.deadline(), None);
                pace.arrived();
                now = pace.deadline().unwrap();
                sent += bytes;
            }
            assert!((100_000..600_000).contains(&sent), "{sent} bytes in frames of {bytes}");
            pace.sent(bytes, now);
            pace.arrived();
            pace.changed_by_job(now);
            assert!(!pace.is_due(now + GRACE, true));
            pace.changed_by_user(now);
            assert!(pace.is_due(now, true) && pace.is_due(now + GRACE, false));
        }
    }
}
