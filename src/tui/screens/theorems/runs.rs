//! Runs the checks one after another, the chosen one first, and keeps their steps.

use super::{Theorems, subject};
use crate::algebra::CyclicRing;
use crate::check::{STATEMENTS, Step, Summary};
use crate::tui::context::{Context, update};
use crate::worker::{Lane, LaneKind, Outcome};

pub const LANE: Lane = Lane::new("checks", LaneKind::Endless);

#[derive(Default)]
pub struct Run {
    /// What it was checked on; see [`ring_for`].
    ring: Option<CyclicRing>,
    pub steps: Vec<Step>,
    /// `None` while it runs.
    pub outcome: Option<Outcome<Summary>>,
}

/// A statement keeps one run on the user's ring, and one on the paper's.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct RunKey {
    statement: usize,
    is_on_own_ring: bool,
}

fn ring_for<'a>(theorems: &Theorems, cx: &'a Context, statement: usize) -> Option<&'a CyclicRing> {
    subject(theorems, cx).filter(|_| STATEMENTS[statement].takes_any_ring())
}

/// The only way to a run. One on another ring is not given, so a stale verdict cannot be drawn.
pub fn of<'a>(theorems: &'a Theorems, cx: &Context, statement: usize) -> Option<&'a Run> {
    let ring = ring_for(theorems, cx, statement);
    theorems.runs.get(&RunKey { statement, is_on_own_ring: ring.is_some() }).filter(|run| run.ring.as_ref() == ring)
}

pub fn stop(theorems: &mut Theorems, cx: &mut Context) {
    cx.jobs.abandon(LANE);
    theorems.runs.retain(|_, run| run.outcome.is_some());
}

pub fn refresh(theorems: &mut Theorems, cx: &mut Context) {
    let is_open = |&statement: &usize| of(theorems, cx, statement).is_none_or(|run| run.outcome.is_none());
    let is_running = |&statement: &usize| is_open(&statement) && of(theorems, cx, statement).is_some();
    let all = 0..STATEMENTS.len();
    let wanted = [theorems.statement].into_iter().chain(all.clone().filter(is_running)).chain(all).find(is_open);
    match wanted {
        Some(statement) if is_running(&statement) && cx.jobs.is_busy(LANE) => {}
        Some(statement) => start(theorems, cx, statement),
        None => stop(theorems, cx),
    }
}

fn start(theorems: &mut Theorems, cx: &mut Context, statement: usize) {
    stop(theorems, cx);
    let (ring, style) = (ring_for(theorems, cx, statement).cloned(), cx.style());
    let key = RunKey { statement, is_on_own_ring: ring.is_some() };
    theorems.runs.insert(key, Run { ring: ring.clone(), ..Run::default() });
    let record =
        move |step| update(move |theorems: &mut Theorems, _| theorems.runs.entry(key).or_default().steps.push(step));
    cx.run_for(
        LANE,
        move |job| Ok(STATEMENTS[statement].run(ring.as_ref(), style, job.control(), |step| job.stream(record(step)))?),
        move |theorems: &mut Theorems, _, outcome| theorems.runs.entry(key).or_default().outcome = Some(outcome),
    );
}
