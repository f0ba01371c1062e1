//! The Step pane: the overview of the chosen statement, or one of its steps.

use ratatui::layout::Rect;

use super::{chosen_run, list, next_step, position, previous_step, runs, shown_step, subject, summary_tone, tone};
use crate::check::{STATEMENTS, Step, Verdict, spelled};
use crate::tui::app::App;
use crate::tui::browse::ring;
use crate::tui::commands::Move;
use crate::tui::screen::Pane;
use crate::tui::theme::Tone;
use crate::tui::widgets::{Canvas, Document};

pub static PANE: Pane = Pane {
    title: "Step",
    refresh: |app, _| runs::refresh(app),
    caption,
    draw,
    navigate: |app, movement| match movement {
        Move::Left => previous_step(app),
        Move::Right => next_step(app),
        _ => app.theorems.step_scroll.go(movement),
    },
    arrows: |_| ["scroll", "step"],
};

fn caption(app: &App) -> String {
    let id = STATEMENTS[app.theorems.statement].id;
    match (position(app), chosen_run(app).filter(|run| run.outcome.is_some())) {
        (0, _) => format!("{id}, overview"),
        (step, Some(run)) => format!("{id}, {step} of {}", run.steps.len()),
        (step, None) => format!("{id}, {step} of …"),
    }
}

fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let page = match shown_step(app) {
        Some(step) => step_page(app, step),
        None if position(app) == 0 => overview(app),
        None => Document::of("The check has not come this far yet.", Tone::Plain),
    };
    page.draw(canvas, area, &app.theorems.step_scroll);
    // In the list the arrows choose a statement, so the border names the key that scrolls.
    let rows = usize::from(area.height);
    if app.pane().title == list::PANE.title && page.height(area.width.into(), rows + 1) > rows {
        let border = Rect { y: area.bottom(), height: 1, ..area };
        canvas.put_right(border, 0, 0, &format!(" {} scrolls ", app.keymap.key_for("page-down")), Tone::Key);
    }
}

fn overview(app: &App) -> Document {
    let (statement, run) = (&STATEMENTS[app.theorems.statement], chosen_run(app));
    let mut page = Document::of(spelled(app.style, statement.title), Tone::Strong);
    page.paragraph(spelled(app.style, statement.claim), Tone::Plain);
    page.paragraph("", Tone::Plain);
    match run.and_then(|run| run.outcome.as_ref()) {
        Some(Ok(summary)) => {
            let meaning = match summary.verdict() {
                Verdict::Corrected if summary.is_partial() => {
                    ": false as printed; a step that the mended claim needs was skipped"
                }
                Verdict::Corrected => ": false as printed, true as mended",
                _ if summary.is_partial() => ": a step that the claim needs was skipped",
                _ => "",
            };
            page.toned_entry("verdict", format!("{}{meaning}", summary.label()), summary_tone(summary));
            page.entry("scope", summary.to_string());
        }
        Some(Err(failure)) => page.toned_entry("error", failure.to_string(), Tone::Bad),
        None => page.entry("verdict", "none yet: checking"),
    }
    match subject(app) {
        _ if statement.fixed => page.entry("on", "the paper's own objects, whatever the ring"),
        Some(_) => page.entry("on", ring::name(app)),
        None => page.entry("on", "the paper's own rings"),
    }
    page.heading(format!("{} goes through the steps", app.keymap.key_for("next-step")));
    for (i, step) in run.iter().flat_map(|run| &run.steps).enumerate() {
        let look = if step.verdict == Verdict::Holds { Tone::Plain } else { tone(step.verdict) };
        page.paragraph(format!("{}. {}: {}", i + 1, step.verdict.name(), step.claim), look);
    }
    page
}

/// The verdict comes before the values, which may run off the pane.
fn step_page(app: &App, step: &Step) -> Document {
    let mut page = Document::of(&step.claim, Tone::Strong);
    page.paragraph("", Tone::Plain);
    let meaning = if step.verdict == Verdict::Corrected { ": false as printed" } else { "" };
    page.toned_entry("verdict", format!("{}{meaning}", step.verdict.name()), tone(step.verdict));
    page.entry("scope", step.scope.to_string());
    page.entry("ring", &step.ring);
    if step.code.is_some() {
        page.entry("code", format!("{} opens it in Browse", app.keymap.key_for("browse-code")));
    }
    page.paragraph("", Tone::Plain);
    step.lines().for_each(|line| page.entry(&line.label, &line.text));
    page
}
