//! The Statements pane: each statement with its verdict.

use ratatui::layout::Rect;

use super::{Theorems, next_step, previous_step, runs, subject, summary_tone};
use crate::check::{STATEMENTS, Summary, spelled};
use crate::tui::canvas::{Canvas, Tone, ellipsis};
use crate::tui::context::{Command, Context, Pane, command};
use crate::tui::keys::Move;

pub static PANE: Pane<Theorems> = Pane {
    title: "Statements",
    refresh: |theorems, cx, _| runs::refresh(theorems, cx),
    caption: |theorems, cx| if subject(theorems, cx).is_some() { "on this ring" } else { "paper's rings" }.to_owned(),
    draw,
    navigate,
    arrows: |_, _| ["statement", "step"],
    commands: COMMANDS,
};

#[rustfmt::skip]
static COMMANDS: &[Command] = &[
    command("enter-step", "Enter", "", "Go to the next step", |cx| cx.update(next_step)).when_focused(),
];

/// With less room than this, statements go by their ids.
const TITLE_COLUMNS: usize = 34;
const ID_COLUMNS: usize = 15;

fn navigate(theorems: &mut Theorems, cx: &mut Context, movement: Move) {
    match movement {
        Move::Left => previous_step(theorems, cx),
        Move::Right => next_step(theorems, cx),
        Move::PageUp | Move::PageDown => theorems.step_scroll.go(movement),
        _ => theorems.go(movement.along_rows(theorems.statement, 1).min(STATEMENTS.len() - 1), 0),
    }
}

fn draw(theorems: &Theorems, cx: &Context, canvas: &mut Canvas, area: Rect) {
    let (chosen, page) = (theorems.statement, usize::from(area.height));
    let top = theorems.list_scroll.follow(chosen, STATEMENTS.len(), page);
    let width = usize::from(area.width);
    let room = width.saturating_sub(Summary::LONGEST_LABEL.len() + 3).clamp(ID_COLUMNS, 60);
    for (i, statement) in STATEMENTS.iter().enumerate().skip(top).take(page) {
        let (verdict, verdict_look) = match runs::of(theorems, cx, i).map(|run| &run.outcome) {
            Some(Some(Ok(summary))) => (summary.label(), summary_tone(summary)),
            Some(Some(Err(_))) => ("error", Tone::Bad),
            Some(None) => ("checking", Tone::Plain),
            None => ("·", Tone::Plain),
        };
        let name = if room < TITLE_COLUMNS { statement.id.to_owned() } else { spelled(cx.style(), statement.title) };
        // A verdict is never cut: without its "in part" it would claim too much.
        let room = room.min(width.saturating_sub(verdict.len() + 3));
        let (marker, look) = if i == chosen { ("> ", Tone::Selected) } else { ("  ", Tone::Plain) };
        canvas.spans(area, 0, i - top, &[(marker, Tone::Key), (&ellipsis(&name, room), look)]);
        canvas.put(area, room + 3, i - top, verdict, verdict_look);
    }
    canvas.more(area, top > 0, top + page < STATEMENTS.len());
}
