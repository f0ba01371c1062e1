//! The loop: wait for events, apply all that have come, draw once. With nothing due it sleeps.

use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use super::app::{App, Request, Update};
use super::files::recovery;
use super::frame;
use super::terminal::Terminal;
use crate::worker::{Failure, Outcome, Report};

/// How long a frame waits for the jobs that a key started, so that quick results come without flicker.
const GRACE: Duration = Duration::from_millis(5);
/// The least time between frames that no key asked for, which bounds the output during a search.
const QUIET_FRAME: Duration = Duration::from_millis(50);
/// How many events one round takes before it draws, should they never pause.
const MAX_BATCH: usize = 4096;

pub enum Event {
    Input(crossterm::event::Event),
    Job(Report<Update>),
    Resize,
    /// The last frame has left, so the next may follow.
    Drawn,
    Suspend,
    Resume,
    /// A signal to end, or the terminal is gone.
    Terminate,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Quit,
    Terminated,
}

/// When to draw.
struct Pace {
    /// The latest time for the next frame, if anything has changed.
    due: Option<Instant>,
    /// Whether the frame may go out as soon as the jobs are done.
    eager: bool,
    last: Instant,
    /// A slow link is still taking the last frame. Nothing queues behind it.
    in_flight: bool,
}

impl Pace {
    fn changed(&mut self, by_user: bool) {
        let soon = Instant::now() + GRACE;
        let due = if by_user { soon } else { soon.max(self.last + QUIET_FRAME) };
        self.due = Some(self.due.map_or(due, |earlier| earlier.min(due)));
        self.eager |= by_user;
    }

    fn deadline(&self) -> Option<Instant> {
        self.due.filter(|_| !self.in_flight)
    }
}

pub fn run(app: &mut App, terminal: &mut Terminal, events: &Receiver<Event>) -> Outcome<Ending> {
    let mut pace = Pace { due: None, eager: false, last: Instant::now(), in_flight: false };
    pace.changed(true);
    loop {
        app.area = Terminal::area();
        app.refresh();
        recovery::keep_up(app, Instant::now());
        if pace.deadline().is_some_and(|due| due <= Instant::now() || pace.eager && app.is_settled()) {
            let canvas = frame::draw(app);
            let in_flight = terminal.show(canvas.frame, canvas.caret).map_err(Failure::of)?;
            pace = Pace { due: None, eager: false, last: Instant::now(), in_flight };
        }
        let first = match [pace.deadline(), app.input_due(), app.files.keeper.due()].into_iter().flatten().min() {
            Some(deadline) => events.recv_timeout(deadline.saturating_duration_since(Instant::now())),
            None => events.recv().map_err(|_| RecvTimeoutError::Disconnected),
        };
        for event in first.into_iter().chain(events.try_iter()).take(MAX_BATCH) {
            match event {
                Event::Input(input) => app.queue(input, Instant::now()),
                Event::Job(report) => {
                    if app.receive(report) {
                        pace.changed(false);
                    }
                }
                Event::Drawn => pace.in_flight = false,
                // The terminal may have cut or reflowed its content, even if it is back at its old size.
                Event::Resize => terminal.forget(),
                Event::Resume => terminal.reclaim(),
                Event::Suspend => suspend(app, terminal),
                Event::Terminate => return Ok(Ending::Terminated),
            }
        }
        if app.take_input(Instant::now()) {
            pace.changed(true);
        }
        match app.request.take() {
            Some(Request::Quit) => return Ok(Ending::Quit),
            Some(Request::Fail(failure)) => return Err(failure),
            Some(Request::Suspend) => suspend(app, terminal),
            Some(Request::Send(bytes)) => terminal.write(bytes, || ()),
            Some(Request::Repaint) => terminal.reclaim(),
            None => {}
        }
        if terminal.is_forgotten() {
            pace.changed(true);
        }
    }
}

/// A stopped process may never be brought back, so the work is put by first.
fn suspend(app: &mut App, terminal: &mut Terminal) {
    recovery::keep_now(app).unwrap_or_else(|failure| app.warn(failure));
    terminal.suspend();
}

/// Gives stopped jobs a moment to report where they stand, and a save to finish.
pub fn wind_down(app: &mut App, events: &Receiver<Event>, lanes: &[&str]) {
    let deadline = Instant::now() + Duration::from_millis(300);
    lanes.iter().for_each(|lane| app.jobs.stop(lane));
    while lanes.iter().any(|lane| app.jobs.is_busy(lane)) {
        match deadline.checked_duration_since(Instant::now()).map(|left| events.recv_timeout(left)) {
            Some(Ok(Event::Job(report))) => _ = app.receive(report),
            Some(Ok(_)) => {}
            _ => return,
        }
    }
}
