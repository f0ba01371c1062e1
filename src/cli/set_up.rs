//! Making a command's ring and code, which for a long code is work in itself.

use std::time::Duration;

use super::progress::{SearchBar, parse_seconds};
use super::stop::interruptible;
use super::{Failure, Result};
use crate::algebra::Control;
use crate::notation::Style;

/// Set-up always gets this long, so that even a limit of 0 gives the bounds that need no search.
pub(super) const LEAST_TIME: Duration = Duration::from_millis(500);

#[derive(clap::Args)]
pub(super) struct TimeLimit {
    /// Stop after this long, set-up included
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds, allow_negative_numbers = true)]
    time_limit: Option<Duration>,
}

impl TimeLimit {
    /// Starts the clock.
    pub(super) fn start(&self, style: Style) -> Result<Clock> {
        Clock::start(self.time_limit, style)
    }
}

/// [Interruptible](interruptible) controls whose time runs from the same moment.
pub(super) struct Clock {
    /// For the work after the set-up.
    pub control: Control,
    for_set_up: Control,
    style: Style,
}

impl Clock {
    pub(super) fn start(limit: Option<Duration>, style: Style) -> Result<Self> {
        let (switch, limit) = (interruptible()?, limit.unwrap_or(Duration::MAX));
        let for_set_up = switch.with_time_limit(limit.max(LEAST_TIME));
        Ok(Self { control: switch.with_time_limit(limit), for_set_up, style })
    }

    /// Gives [`Failure::Stopped`] if the time runs out first, or a signal comes.
    pub(super) fn set_up<T, E: Into<Failure>>(&self, work: impl FnOnce() -> std::result::Result<T, E>) -> Result<T> {
        match shown(self.style, || self.for_set_up.attempt(work)) {
            Ok(outcome) => outcome.map_err(Into::into),
            Err(_) => Err(Failure::Stopped("stopped while the ring and the code were being set up")),
        }
    }
}

/// Does `work`, and says so on a terminal if that takes long.
pub(super) fn shown<T>(style: Style, work: impl FnOnce() -> T) -> T {
    let _bar = SearchBar::new(style);
    work()
}
