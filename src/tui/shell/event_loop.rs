//! The loop: wait for events, apply all that have come, draw once. With nothing due it sleeps.

use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use super::app::App;
use super::event::Event;
use super::frame;
use super::pace::Pace;
use super::terminal::Terminal;
use super::workspace::recovery;
use crate::tui::context::Request;
use crate::worker::{Failure, Lane, LaneKind, Outcome};

/// How many events one round takes before it draws, should they never pause.
const MAX_BATCH: usize = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Quit,
    Terminated,
}

pub fn run(app: &mut App, terminal: &mut Terminal, events: &Receiver<Event>) -> Outcome<Ending> {
    let mut pace = Pace::new(Instant::now());
    loop {
        app.cx.resize(Terminal::area());
        app.refresh();
        let autosave_due = recovery::keep_up(&mut app.workspace, &mut app.cx, Instant::now());
        if pace.is_due(Instant::now(), app.is_settled()) {
            let canvas = frame::draw(app);
            let bytes = terminal.show(canvas.frame, canvas.caret).map_err(Failure::of)?;
            pace.sent(bytes, Instant::now());
        }
        let first = match [pace.deadline(), app.input_due(), autosave_due].into_iter().flatten().min() {
            Some(deadline) => events.recv_timeout(deadline.saturating_duration_since(Instant::now())),
            None => events.recv().map_err(|_| RecvTimeoutError::Disconnected),
        };
        for event in first.into_iter().chain(events.try_iter()).take(MAX_BATCH) {
            match event {
                Event::Input(input) => app.queue(input, Instant::now()),
                Event::Job(report) => {
                    if app.receive(report) {
                        pace.changed_by_job(Instant::now());
                    }
                }
                Event::Drawn => pace.arrived(),
                // The terminal may have cut or reflowed its content, even if it is back at its old size.
                Event::Resize => terminal.forget(),
                Event::Resume => terminal.reclaim(),
                Event::Suspend => suspend(app, terminal),
                Event::Terminate => return Ok(Ending::Terminated),
            }
        }
        if app.take_input(Instant::now()) {
            pace.changed_by_user(Instant::now());
        }
        match app.cx.request.take() {
            Some(Request::Quit) => return Ok(Ending::Quit),
            Some(Request::Fail(failure)) => return Err(failure),
            Some(Request::Suspend) => suspend(app, terminal),
            Some(Request::Send(bytes)) => {
                terminal.write(bytes, || ());
                terminal.forget();
            }
            Some(Request::Repaint) => terminal.reclaim(),
            None => {}
        }
        if terminal.is_forgotten() {
            pace.changed_by_user(Instant::now());
        }
    }
}

/// A stopped process may never be brought back, so the work is kept first.
fn suspend(app: &mut App, terminal: &mut Terminal) {
    if let Err(failure) = recovery::keep_now(&mut app.workspace, &app.cx) {
        app.cx.warn(failure);
    }
    terminal.suspend();
}

/// Gives stopped jobs a moment to report where they stand, and a save to finish.
pub fn wind_down(app: &mut App, events: &Receiver<Event>) {
    let deadline = Instant::now() + Duration::from_millis(300);
    let has_more_to_say = |lane: &Lane| matches!(lane.kind, LaneKind::Saving | LaneKind::Resumable);
    let lanes: Vec<Lane> = app.cx.jobs.busy_lanes().filter(has_more_to_say).collect();
    for &lane in &lanes {
        app.cx.jobs.stop(lane);
    }
    while lanes.iter().any(|&lane| app.cx.jobs.is_busy(lane)) {
        match deadline.checked_duration_since(Instant::now()).map(|left| events.recv_timeout(left)) {
            Some(Ok(Event::Job(report))) => _ = app.receive(report),
            Some(Ok(_)) => {}
            _ => return,
        }
    }
}
