//! Tells which code a survey with no time limit is waiting for.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use crate::explore::survey::{Record, Surveyor};
use crate::notation::Style;

/// A code is named once the lines have waited this long for it.
const PATIENCE: Duration = Duration::from_secs(5);
const TICK: Duration = Duration::from_millis(250);
const NAME_COLUMNS: usize = 200;

/// Runs `survey`, and meanwhile hands `note` a line for each code that holds it up. The first has the way past it.
pub(super) fn watched<T>(
    surveyor: &Surveyor,
    has_file: bool,
    style: Style,
    note: impl Fn(&str) + Send,
    survey: impl FnOnce() -> T,
) -> T {
    if surveyor.spec().time_limit.is_some() {
        return survey();
    }
    let (alive, ended) = mpsc::channel::<()>();
    let watch = move || {
        let (mut awaited, mut since, mut named) = (None, Instant::now(), None);
        while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
            let index = surveyor.awaited();
            if index != awaited {
                (awaited, since) = (index, Instant::now());
            } else if index != named
                && since.elapsed() >= PATIENCE
                && let Some(record) = index.and_then(|index| surveyor.unsolved(index))
            {
                let advice = if named.is_none() { advice(has_file) } else { String::new() };
                note(&format!("{} is holding up the survey{advice}", name(surveyor, &record, style)));
                named = index;
            }
        }
    };
    thread::scope(|scope| {
        let _alive = alive;
        // Where the system allows no more threads, the survey goes unwatched.
        let _ = thread::Builder::new().spawn_scoped(scope, watch);
        survey()
    })
}

fn name(surveyor: &Surveyor, record: &Record, style: Style) -> String {
    let (p, style) = (surveyor.spec().ring.p(), style.within(NAME_COLUMNS));
    format!("the ideal {}, of type {},", style.exponents(&record.label), style.code_type(p, &record.code_type))
}

fn advice(has_file: bool) -> String {
    let lines = if has_file { "the same --out, which keeps its lines, and " } else { "" };
    format!(
        ": to go past it, stop with Ctrl-C and run again with {lines}--time-limit {}; a code that takes longer then gets \
         an interval",
        PATIENCE.as_secs()
    )
}
