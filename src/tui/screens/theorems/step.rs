//! The Step pane: the overview of the chosen statement, or one of its steps.

use ratatui::layout::Rect;

use super::{
    Theorems, chosen_run, list, navigate, open_in_browse, position, runs, shown_step, subject, summary_tone, tone,
};
use crate::check::{STATEMENTS, Step, Verdict, spelled};
use crate::tui::canvas::{Canvas, Document, Tone};
use crate::tui::context::{Context, Pane, command};
use crate::tui::widgets::ring;

#[rustfmt::skip]
pub static PANE: Pane<Theorems> = Pane {
    title: "Step",
    refresh: |theorems, cx, _| runs::refresh(theorems, cx),
    caption,
    draw,
    navigate,
    arrows: |_, _| ["scroll", "step"],
    commands: &[
        command("browse-code", "b", "browse its code", "Open the step's code in Browse", |cx| cx.update(open_in_browse)),
    ],
};

fn caption(theorems: &Theorems, cx: &Context) -> String {
    let id = STATEMENTS[theorems.statement].id;
    match (position(theorems, cx), chosen_run(theorems, cx).filter(|run| run.outcome.is_some())) {
        (0, _) => format!("{id}, overview"),
        (step, Some(run)) => format!("{id}, {step} of {}", run.steps.len()),
        (step, None) => format!("{id}, {step} of …"),
    }
}

fn draw(theorems: &Theorems, cx: &Context, canvas: &mut Canvas, area: Rect) {
    let page = match shown_step(theorems, cx) {
        Some(step) => step_page(cx, step),
        None if position(theorems, cx) == 0 => overview(theorems, cx),
        None => Document::of("The check has not come this far yet.", Tone::Plain),
    };
    page.draw(canvas, area, &theorems.step_scroll);
    // In the list the arrows choose a statement, so the border names the key that scrolls.
    let rows = usize::from(area.height);
    if cx.has_focus(list::PANE.title) && page.height(area.width.into(), rows + 1) > rows {
        let border = Rect { y: area.bottom(), height: 1, ..area };
        canvas.put_right(border, 0, 0, &format!(" {} scrolls ", cx.key_for("page-down")), Tone::Key);
    }
}

fn overview(theorems: &Theorems, cx: &Context) -> Document {
    let (statement, run) = (&STATEMENTS[theorems.statement], chosen_run(theorems, cx));
    let mut page = Document::of(spelled(cx.style(), statement.title), Tone::Strong);
    page.paragraph(spelled(cx.style(), statement.claim), Tone::Plain);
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
    match subject(theorems, cx) {
        _ if !statement.takes_any_ring() => page.entry("on", "the paper's own objects, whatever the ring"),
        Some(_) => page.entry("on", ring::name(cx)),
        None => page.entry("on", "the paper's own rings"),
    }
    page.heading(format!("{} goes through the steps", cx.key_for("next-step")));
    for (i, step) in run.iter().flat_map(|run| &run.steps).enumerate() {
        let look = if step.verdict == Verdict::Holds { Tone::Plain } else { tone(step.verdict) };
        page.paragraph(format!("{}. {}: {}", i + 1, step.verdict.name(), step.claim), look);
    }
    page
}

/// The verdict comes before the values, which may run off the pane.
fn step_page(cx: &Context, step: &Step) -> Document {
    let mut page = Document::of(&step.claim, Tone::Strong);
    page.paragraph("", Tone::Plain);
    let meaning = if step.verdict == Verdict::Corrected { ": false as printed" } else { "" };
    page.toned_entry("verdict", format!("{}{meaning}", step.verdict.name()), tone(step.verdict));
    page.entry("scope", step.scope.to_string());
    page.entry("ring", &step.ring);
    if step.code.is_some() {
        page.entry("code", format!("{} opens it in Browse", cx.key_for("browse-code")));
    }
    page.paragraph("", Tone::Plain);
    for line in step.lines() {
        page.entry(&line.label, &line.text);
    }
    page
}
