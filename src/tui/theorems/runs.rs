//! Runs the checks one after another, the chosen one first, and keeps their steps.

use std::collections::HashMap;

use super::{SCREEN, subject};
use crate::algebra::CyclicRing;
use crate::check::{STATEMENTS, Step, Summary};
use crate::tui::app::App;
use crate::worker::Outcome;

pub const LANE: &str = "checks";

#[derive(Default)]
pub struct Run {
    /// What it was checked on; see [`ring_for`].
    ring: Option<CyclicRing>,
    pub steps: Vec<Step>,
    /// `None` while it runs.
    pub outcome: Option<Outcome<Summary>>,
}

/// By statement, and by whether the ring is the user's.
#[derive(Default)]
pub struct Runs(HashMap<(usize, bool), Run>);

fn ring_for(app: &App, statement: usize) -> Option<&CyclicRing> {
    subject(app).filter(|_| !STATEMENTS[statement].fixed)
}

/// The only way to a run. One on another ring is not given, so a stale verdict cannot be drawn.
pub fn of(app: &App, statement: usize) -> Option<&Run> {
    let ring = ring_for(app, statement);
    app.theorems.runs.0.get(&(statement, ring.is_some())).filter(|run| run.ring.as_ref() == ring)
}

fn stop(app: &mut App) {
    app.jobs.abandon(LANE);
    app.theorems.runs.0.retain(|_, run| run.outcome.is_some());
}

/// Checks run only while their screen is shown.
pub fn rest(app: &mut App) {
    if app.screen().title != SCREEN.title && app.jobs.is_busy(LANE) {
        stop(app);
    }
}

pub fn refresh(app: &mut App) {
    let is_open = |&statement: &usize| of(app, statement).is_none_or(|run| run.outcome.is_none());
    let is_running = |&statement: &usize| is_open(&statement) && of(app, statement).is_some();
    let all = 0..STATEMENTS.len();
    let wanted = [app.theorems.statement].into_iter().chain(all.clone().filter(is_running)).chain(all).find(is_open);
    match wanted {
        Some(statement) if is_running(&statement) && app.jobs.is_busy(LANE) => {}
        Some(statement) => start(app, statement),
        None => stop(app),
    }
}

fn start(app: &mut App, statement: usize) {
    stop(app);
    let (ring, style) = (ring_for(app, statement).cloned(), app.style);
    let key = (statement, ring.is_some());
    app.theorems.runs.0.insert(key, Run { ring: ring.clone(), ..Run::default() });
    app.run(
        LANE,
        move |job| {
            let report =
                |step| job.stream(Box::new(move |app| app.theorems.runs.0.entry(key).or_default().steps.push(step)));
            Ok(STATEMENTS[statement].run(ring.as_ref(), style, job.control(), report)?)
        },
        move |app, outcome| app.theorems.runs.0.entry(key).or_default().outcome = Some(outcome),
    );
}
