//! The Theorems screen: the paper's statements, checked on a ring and read step by step.

mod list;
mod runs;
mod step;

use std::collections::HashMap;

use ratatui::layout::{Constraint, Layout, Rect};

use self::runs::{Run, RunKey};
use super::Screen;
use crate::algebra::{CodeId, CyclicRing};
use crate::check::{STATEMENTS, Step, Summary, Verdict};
use crate::store::{TheoremsView, View};
use crate::tui::canvas::{Scroll, Tone};
use crate::tui::context::{Context, Outline, Weighing, Work, command};
use crate::tui::keys::Move;
use crate::tui::widgets::ring;

#[rustfmt::skip]
static OUTLINE: Outline = Outline {
    title: "Theorems",
    panes: &[&ring::PANE, &list::PANE, &step::PANE],
    first_focus: 1,
    absent: |_| Vec::new(),
    layout,
    weighing: Weighing::of_selection,
    commands: &[
        command("next-step", "Space n", "next", "Go to the next step, and on to the next statement", |cx| cx.update(next_step)),
        command("previous-step", "p Backspace", "back", "Go to the step before", |cx| cx.update(previous_step)),
        command("check-ring", "r", "ring", "Edit the ring, and check on it", |cx| cx.update(edit_ring)),
        command("paper-rings", "t", "paper's rings", "Check on the paper's own rings, or on this one", |cx| cx.update(switch_rings)),
    ],
};

#[derive(Default)]
pub struct Theorems {
    statement: usize,
    /// Steps count from 1, after the overview. A saved one may lie past those that have arrived.
    step: usize,
    on_paper_rings: bool,
    runs: HashMap<RunKey, Run>,
    list_scroll: Scroll,
    step_scroll: Scroll,
}

impl Screen for Theorems {
    fn outline(&self) -> &'static Outline {
        &OUTLINE
    }

    fn restore(&mut self, _: &mut Context, View { theorems: saved, .. }: &View) {
        if let Some(statement) = STATEMENTS.iter().position(|known| Some(known.id) == saved.statement.as_deref()) {
            self.go(statement, saved.step);
        }
        self.on_paper_rings = saved.paper_rings;
    }

    fn save(&self, view: &mut View) {
        let statement = (self.statement + self.step > 0).then(|| STATEMENTS[self.statement].id.to_owned());
        view.theorems = TheoremsView { statement, step: self.step, paper_rings: self.on_paper_rings };
    }

    /// Checks run only while their screen is shown.
    fn stop_unwanted_jobs(&mut self, cx: &mut Context) {
        if cx.screen().title != OUTLINE.title && cx.jobs.is_busy(runs::LANE) {
            runs::stop(self, cx);
        }
    }
}

impl Theorems {
    fn go(&mut self, statement: usize, step: usize) {
        self.statement = statement;
        self.step = step;
        self.step_scroll = Scroll::default();
    }
}

fn layout(_: &Work, body: Rect) -> Option<Vec<Rect>> {
    use Constraint::{Fill, Length};
    // From 80 columns on, the list is wide enough for titles.
    let list_columns = if body.width < 80 { 33 } else { (body.width / 2 - 2).min(58) };
    let [left, step] = Layout::horizontal([Length(list_columns), Fill(1)]).areas(body);
    let [ring, list] = Layout::vertical([Length(3), Fill(1)]).areas(left);
    (body.width >= 64 && body.height >= 10).then(|| vec![ring, list, step])
}

/// The ring to check on; `None` for the paper's own.
fn subject<'a>(theorems: &Theorems, cx: &'a Context) -> Option<&'a CyclicRing> {
    cx.work.ideal().filter(|_| !theorems.on_paper_rings).map(|ideal| ideal.ring())
}

fn chosen_run<'a>(theorems: &'a Theorems, cx: &Context) -> Option<&'a Run> {
    runs::of(theorems, cx, theorems.statement)
}

/// The number of the step on show. Past the end of a finished check it is the last.
fn position(theorems: &Theorems, cx: &Context) -> usize {
    let last = chosen_run(theorems, cx).filter(|run| run.outcome.is_some()).map_or(usize::MAX, |run| run.steps.len());
    theorems.step.min(last)
}

fn shown_step<'a>(theorems: &'a Theorems, cx: &Context) -> Option<&'a Step> {
    chosen_run(theorems, cx)?.steps.get(position(theorems, cx).checked_sub(1)?)
}

fn tone(verdict: Verdict) -> Tone {
    match verdict {
        Verdict::Holds => Tone::Good,
        Verdict::Corrected => Tone::Open,
        Verdict::Skipped => Tone::Key,
        Verdict::Fails => Tone::Bad,
    }
}

/// A claim that was checked only in part must not look settled.
fn summary_tone(summary: &Summary) -> Tone {
    if summary.is_partial() { Tone::Open } else { tone(summary.verdict()) }
}

/// Goes through the steps, and scrolls the one on show.
fn navigate(theorems: &mut Theorems, cx: &mut Context, movement: Move) {
    match movement {
        Move::Left => previous_step(theorems, cx),
        Move::Right => next_step(theorems, cx),
        _ => theorems.step_scroll.go(movement),
    }
}

fn next_step(theorems: &mut Theorems, cx: &mut Context) {
    let (statement, step) = (theorems.statement, position(theorems, cx));
    match chosen_run(theorems, cx).filter(|run| run.outcome.is_some()).map(|run| run.steps.len()) {
        Some(last) if step == last && statement + 1 == STATEMENTS.len() => cx.say("That was the last step."),
        Some(last) if step == last => theorems.go(statement + 1, 0),
        _ => theorems.go(statement, step.saturating_add(1)),
    }
}

fn previous_step(theorems: &mut Theorems, cx: &mut Context) {
    match (theorems.statement, position(theorems, cx)) {
        (0, 0) => {}
        (statement, 0) => {
            let last = runs::of(theorems, cx, statement - 1).map_or(0, |run| run.steps.len());
            theorems.go(statement - 1, last);
        }
        (statement, step) => theorems.go(statement, step - 1),
    }
}

fn switch_rings(theorems: &mut Theorems, cx: &mut Context) {
    if cx.work.ideal().is_none() {
        let key = cx.key_for("check-ring");
        return cx.warn(format!("A code given by a matrix has no ring to check on: choose one with {key}."));
    }
    theorems.on_paper_rings ^= true;
}

/// Whoever edits the ring here means to check on it.
fn edit_ring(theorems: &mut Theorems, cx: &mut Context) {
    theorems.on_paper_rings = false;
    cx.update(ring::edit);
}

fn open_in_browse(theorems: &mut Theorems, cx: &mut Context) {
    let Some(code) = shown_step(theorems, cx).and_then(|step| step.code.clone()) else {
        return cx.warn("This step names no code.");
    };
    cx.open_in_browse(CodeId::of(&code));
    let [undo, back] = ["undo", "theorems"].map(|action| cx.key_for(action));
    cx.say(format!("The step's code. {back} returns to the step; {undo} to the earlier code and ring."));
}

#[cfg(test)]
pub fn has_verdict(theorems: &Theorems, cx: &Context) -> bool {
    chosen_run(theorems, cx).is_some_and(|run| run.outcome.is_some())
}
