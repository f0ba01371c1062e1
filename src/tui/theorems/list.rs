//! The Statements pane: each statement with its verdict.

use ratatui::layout::Rect;

use super::{next_step, previous_step, runs, subject, summary_tone};
use crate::check::{STATEMENTS, Summary, spelled};
use crate::tui::app::App;
use crate::tui::commands::Move;
use crate::tui::screen::Pane;
use crate::tui::theme::Tone;
use crate::tui::widgets::{Canvas, ellipsis};

pub static PANE: Pane = Pane {
    title: "Statements",
    refresh: |app, _| runs::refresh(app),
    caption: |app| if subject(app).is_some() { "on this ring" } else { "paper's rings" }.to_owned(),
    draw,
    navigate,
    arrows: |_| ["statement", "step"],
};

/// With less room than this, statements go by their ids.
const TITLE_COLUMNS: usize = 34;
const ID_COLUMNS: usize = 15;

fn navigate(app: &mut App, movement: Move) {
    let state = &mut app.theorems;
    match movement {
        Move::Left => previous_step(app),
        Move::Right => next_step(app),
        Move::PageUp | Move::PageDown => state.step_scroll.go(movement),
        _ => state.go(movement.along_rows(state.statement, 1).min(STATEMENTS.len() - 1), 0),
    }
}

fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let (chosen, page) = (app.theorems.statement, usize::from(area.height));
    let top = app.theorems.list_scroll.follow(chosen, STATEMENTS.len(), page);
    let width = usize::from(area.width);
    let room = width.saturating_sub(Summary::LONGEST_LABEL.len() + 3).clamp(ID_COLUMNS, 60);
    for (i, statement) in STATEMENTS.iter().enumerate().skip(top).take(page) {
        let (verdict, verdict_look) = match runs::of(app, i).map(|run| &run.outcome) {
            Some(Some(Ok(summary))) => (summary.label(), summary_tone(summary)),
            Some(Some(Err(_))) => ("error", Tone::Bad),
            Some(None) => ("checking", Tone::Plain),
            None => ("·", Tone::Plain),
        };
        let name = if room < TITLE_COLUMNS { statement.id.to_owned() } else { spelled(app.style, statement.title) };
        // A verdict is never cut: without its "in part" it would claim too much.
        let room = room.min(width.saturating_sub(verdict.len() + 3));
        let (marker, look) = if i == chosen { ("> ", Tone::Selected) } else { ("  ", Tone::Plain) };
        canvas.spans(area, 0, i - top, &[(marker, Tone::Key), (&ellipsis(&name, room), look)]);
        canvas.put(area, room + 3, i - top, verdict, verdict_look);
    }
    canvas.more(area, top > 0, top + page < STATEMENTS.len());
}
