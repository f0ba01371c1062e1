//! The Theorems screen: the paper's statements, checked on a ring and read step by step.

mod list;
mod runs;
mod step;

use ratatui::layout::{Constraint, Layout, Rect};

pub use self::runs::{LANE, rest};
use self::runs::{Run, Runs};
use super::app::App;
use super::browse::{self, ring};
use super::screen::Screen;
use super::theme::Tone;
use super::widgets::Scroll;
use super::work::Selection;
use crate::algebra::CyclicRing;
use crate::check::{STATEMENTS, Step, Summary, Verdict};
use crate::store::Reading;

pub static SCREEN: Screen =
    Screen { title: "Theorems", panes: &[&ring::PANE, &list::PANE, &step::PANE], layout, first_focus: 1 };

#[derive(Default)]
pub struct Theorems {
    statement: usize,
    /// Steps count from 1, after the overview. A saved one may lie past those that have arrived.
    step: usize,
    on_paper_rings: bool,
    runs: Runs,
    list_scroll: Scroll,
    step_scroll: Scroll,
}

impl Theorems {
    pub fn at(reading: &Reading) -> Self {
        let statement = STATEMENTS.iter().position(|known| Some(known.id) == reading.statement.as_deref());
        let step = statement.map_or(0, |_| reading.step);
        Self { statement: statement.unwrap_or(0), step, on_paper_rings: reading.paper_rings, ..Self::default() }
    }

    pub fn reading(&self) -> Reading {
        let statement = (self.statement + self.step > 0).then(|| STATEMENTS[self.statement].id.to_owned());
        Reading { statement, step: self.step, paper_rings: self.on_paper_rings }
    }

    fn go(&mut self, statement: usize, step: usize) {
        (self.statement, self.step, self.step_scroll) = (statement, step, Scroll::default());
    }
}

fn layout(_: &App, body: Rect) -> Option<Vec<Rect>> {
    use Constraint::{Fill, Length};
    let [left, step] = Layout::horizontal([Length(if body.width < 130 { 33 } else { 58 }), Fill(1)]).areas(body);
    let [ring, list] = Layout::vertical([Length(3), Fill(1)]).areas(left);
    (body.width >= 64 && body.height >= 10).then(|| vec![ring, list, step])
}

/// The ring to check on; `None` for the paper's own.
fn subject(app: &App) -> Option<&CyclicRing> {
    app.work.ideal().filter(|_| !app.theorems.on_paper_rings).map(|ideal| ideal.ring())
}

fn chosen_run(app: &App) -> Option<&Run> {
    runs::of(app, app.theorems.statement)
}

/// The number of the step on show. Past the end of a finished check it is the last.
fn position(app: &App) -> usize {
    let last = chosen_run(app).filter(|run| run.outcome.is_some()).map_or(usize::MAX, |run| run.steps.len());
    app.theorems.step.min(last)
}

fn shown_step(app: &App) -> Option<&Step> {
    chosen_run(app)?.steps.get(position(app).checked_sub(1)?)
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

pub fn next_step(app: &mut App) {
    let (statement, step) = (app.theorems.statement, position(app));
    match chosen_run(app).filter(|run| run.outcome.is_some()).map(|run| run.steps.len()) {
        Some(last) if step == last && statement + 1 == STATEMENTS.len() => app.say("That was the last step."),
        Some(last) if step == last => app.theorems.go(statement + 1, 0),
        _ => app.theorems.go(statement, step.saturating_add(1)),
    }
}

pub fn previous_step(app: &mut App) {
    match (app.theorems.statement, position(app)) {
        (0, 0) => {}
        (statement, 0) => {
            let last = runs::of(app, statement - 1).map_or(0, |run| run.steps.len());
            app.theorems.go(statement - 1, last);
        }
        (statement, step) => app.theorems.go(statement, step - 1),
    }
}

pub fn switch_rings(app: &mut App) {
    if app.work.ideal().is_none() {
        let key = app.keymap.key_for("check-ring");
        return app.warn(format!("A code given by a matrix has no ring to check on: choose one with {key}."));
    }
    app.theorems.on_paper_rings ^= true;
}

/// Whoever edits the ring here means to check on it.
pub fn edit_ring(app: &mut App) {
    app.theorems.on_paper_rings = false;
    ring::edit(app);
}

pub fn open_in_browse(app: &mut App) {
    let Some(code) = shown_step(app).and_then(|step| step.code.clone()) else {
        return app.warn("This step names no code.");
    };
    let plain = code.ideal().map_or_else(|| code.clone(), |ideal| crate::algebra::Code::cyclic(ideal.clone()));
    app.work.set_selection(Selection { plain, extension: code.extension() });
    app.show_screen(browse::SCREEN.title);
    let [undo, back] = ["undo", "theorems"].map(|action| app.keymap.key_for(action));
    app.say(format!("The step's code. {back} returns to the step; {undo} to the earlier code and ring."));
}

#[cfg(test)]
pub fn has_verdict(app: &App) -> bool {
    chosen_run(app).is_some_and(|run| run.outcome.is_some())
}
