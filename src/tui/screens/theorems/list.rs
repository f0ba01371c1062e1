//! The Statements pane: each statement with its verdict.

use ratatui::layout::Rect;

use super::{Theorems, next_step, runs, subject, summary_tone};
use crate::check::{STATEMENTS, Summary, spelled};
use crate::tui::canvas::{Canvas, Tone, ellipsis};
use crate::tui::context::{Context, Pane, command};
use crate::tui::keys::Move;

#[rustfmt::skip]
pub static PANE: Pane<Theorems> = Pane {
    title: "Statements",
    refresh: |theorems, cx, _| runs::refresh(theorems, cx),
    caption: |theorems, cx| if subject(theorems, cx).is_some() { "on this ring" } else { "paper's rings" }.to_owned(),
    draw,
    navigate,
    arrows: |_, _| ["statement", "step"],
    commands: &[
        command("enter-step", "Enter", "", "Go to the next step", |cx| cx.update(next_step)).when_focused(),
    ],
};

/// In a narrower list, statements go by their ids.
const TITLED_COLUMNS: usize = 34;
/// In a wider one, each title has this much room, and the verdicts start in one column.
const TITLE_COLUMNS: usize = 34;

fn navigate(theorems: &mut Theorems, cx: &mut Context, movement: Move) {
    match movement {
        Move::Left | Move::Right | Move::PageUp | Move::PageDown => super::navigate(theorems, cx, movement),
        _ => theorems.go(movement.along_rows(theorems.statement, 1).min(STATEMENTS.len() - 1), 0),
    }
}

fn draw(theorems: &Theorems, cx: &Context, canvas: &mut Canvas, area: Rect) {
    let shown = theorems.list_scroll.follow(theorems.statement, STATEMENTS.len(), area.height.into());
    canvas.more_rows(area, &shown, STATEMENTS.len());
    let width = usize::from(area.width);
    let is_wide = width >= TITLE_COLUMNS + Summary::LONGEST_LABEL.len() + 3;
    for (y, i) in shown.enumerate() {
        let statement = &STATEMENTS[i];
        let (verdict, verdict_look) = match runs::of(theorems, cx, i).map(|run| &run.outcome) {
            Some(Some(Ok(summary))) => (summary.label(), summary_tone(summary)),
            Some(Some(Err(_))) => ("error", Tone::Bad),
            Some(None) => ("checking", Tone::Plain),
            None => ("·", Tone::Plain),
        };
        let name = if width < TITLED_COLUMNS { statement.id.to_owned() } else { spelled(cx.style(), statement.title) };
        let name = if is_wide { name } else { without_article(name) };
        // A verdict is never cut: without its "in part" it would claim too much.
        let room = if is_wide { TITLE_COLUMNS } else { width.saturating_sub(verdict.chars().count() + 3) };
        canvas.item(area, y, i == theorems.statement, &ellipsis(&name, room), Tone::Plain);
        canvas.put(area, room + 3, y, verdict, verdict_look);
    }
}

fn without_article(title: String) -> String {
    let mut rest = title.strip_prefix("The ").unwrap_or_default().chars();
    rest.next().map_or_else(|| title.clone(), |first| first.to_uppercase().chain(rest).collect())
}
