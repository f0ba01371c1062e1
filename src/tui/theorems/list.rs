//! The Statements pane: each statement with its verdict.

use ratatui::layout::Rect;

use super::{next_step, previous_step, runs, subject, tone};
use crate::check::{STATEMENTS, spelled};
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

const VERDICT_COLUMNS: usize = "corrected".len();
/// With less room than this, statements go by their ids.
const TITLE_COLUMNS: usize = 36;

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
    let room = usize::from(area.width).saturating_sub(VERDICT_COLUMNS + 3).min(60);
    for (i, statement) in STATEMENTS.iter().enumerate().skip(top).take(page) {
        let name = if room < TITLE_COLUMNS { statement.id.to_owned() } else { spelled(app.style, statement.title) };
        let (marker, look) = if i == chosen { ("> ", Tone::Selected) } else { ("  ", Tone::Plain) };
        canvas.spans(area, 0, i - top, &[(marker, Tone::Key), (&ellipsis(&name, room), look)]);
        let (verdict, look) = match runs::of(app, i).map(|run| &run.outcome) {
            Some(Some(Ok(summary))) => (summary.verdict().name(), tone(summary.verdict())),
            Some(Some(Err(_))) => ("error", Tone::Bad),
            Some(None) => ("checking", Tone::Plain),
            None => ("·", Tone::Plain),
        };
        canvas.put(area, room + 3, i - top, verdict, look);
    }
    canvas.more(area, top > 0, top + page < STATEMENTS.len());
}
