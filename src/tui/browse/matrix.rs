//! The Matrix pane: generators, standard form or parity checks, scrolled both ways.

use std::sync::Arc;

use ratatui::layout::{Rect, Size};

pub use super::grid::View;
use super::grid::{Grid, Sheet};
use super::{LONG_TEXT, next_of};
use crate::algebra::Extension;
use crate::notation::{Entries, Style};
use crate::store::extension_name;
use crate::tui::app::App;
use crate::tui::commands::Move;
use crate::tui::derived::Derived;
use crate::tui::popups::Reader;
use crate::tui::screen::Pane;
use crate::tui::theme::Tone;
use crate::tui::widgets::{Canvas, Document, width};
use crate::tui::work::Selection;

pub static PANE: Pane = Pane { title: "Matrix", refresh, caption, draw, navigate, arrows: |_| ["rows", "columns"] };

type Corner = (usize, usize);

#[derive(Default)]
pub struct State {
    pub view: View,
    /// `None` leaves the choice to the ring.
    pub entries: Option<Entries>,
    corner: Corner,
    sheet: Derived<(Selection, View), Arc<Sheet>>,
    grid: Derived<(Selection, View, Corner, Size, Style), Grid>,
}

/// How matrices and witnesses are written.
pub fn entry_style(app: &App) -> Style {
    let base = app.work.base();
    // Past a machine word, q - 1 is better read as -1.
    let is_huge = !base.is_p_adic() && base.residues().modulus().bits() > 64;
    let usual = if is_huge { Entries::Signed } else { Entries::default_for(base) };
    app.style.with_entries(app.browse.matrix.entries.unwrap_or(usual))
}

fn refresh(app: &mut App, area: Rect) {
    let (selection, view) = (app.work.selection().clone(), app.browse.matrix.view);
    app.derive(
        "matrix",
        |app| &mut app.browse.matrix.sheet,
        (selection.clone(), view),
        |(selection, view), _| Ok(Arc::new(Sheet::new(&selection.code()?, *view)?)),
    );
    let Some(sheet) = app.browse.matrix.sheet.value().cloned() else { return app.browse.matrix.grid.clear() };
    let input = (selection, view, app.browse.matrix.corner, area.as_size(), entry_style(app));
    app.derive(
        "matrix window",
        |app| &mut app.browse.matrix.grid,
        input,
        move |&(_, _, corner, size, style), _| Ok(sheet.window(corner, size, style)),
    );
}

fn caption(app: &App) -> String {
    let state = &app.browse.matrix;
    let shape = state.sheet.value().map(|sheet| format!(" {}×{}", sheet.shape.0, sheet.shape.1)).unwrap_or_default();
    let name = state.view.name().replace('-', " ");
    // The title and the air around both take 9 columns.
    if width(&name) + width(&shape) + 9 <= app.pane_area(PANE.title).width.into() { name + &shape } else { name }
}

fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let state = &app.browse.matrix;
    match state.sheet.or_explain(canvas, area) {
        Some(sheet) if sheet.shape.0 == 0 => canvas.notice(area, "This matrix has no rows.", Tone::Plain),
        Some(_) => state.grid.or_explain(canvas, area).into_iter().for_each(|grid| grid.draw(canvas, area)),
        None => {}
    }
}

/// Takes the corner that is in view for the one asked for, which may lie past the edge.
fn settle(app: &mut App) -> &mut State {
    let (area, style) = (app.pane_area(PANE.title), entry_style(app));
    let state = &mut app.browse.matrix;
    let input = (app.work.selection().clone(), state.view, state.corner, area.as_size(), style);
    state.corner = state.grid.value_for(&input).map_or(state.corner, |grid| grid.corner);
    state
}

fn navigate(app: &mut App, movement: Move) {
    let page = usize::from(app.pane_area(PANE.title).height).saturating_sub(1);
    let (top, left) = &mut settle(app).corner;
    *top = movement.along_rows(*top, page);
    *left = match movement {
        Move::Left => left.saturating_sub(1),
        Move::Right => left.saturating_add(1),
        Move::First => 0,
        Move::Last => usize::MAX,
        _ => *left,
    };
}

pub fn turn_page(app: &mut App, pages: isize) {
    let state = settle(app);
    state.corner.1 =
        state.corner.1.saturating_add_signed(pages * state.grid.value().map_or(1, |grid| grid.columns) as isize);
}

pub fn next_view(app: &mut App) {
    let state = &mut app.browse.matrix;
    (state.view, state.corner) = (next_of(&View::ALL, state.view), (0, 0));
}

pub fn next_entries(app: &mut App) {
    let entries = next_of(&Entries::ALL, entry_style(app).entries);
    app.browse.matrix.entries = Some(entries);
    app.say(format!("Entries: {}.", entries.name()));
}

pub fn next_extension(app: &mut App) {
    let Selection { plain, extension } = app.work.selection().clone();
    let extension = next_of(&[None, Some(Extension::ZeroSum), Some(Extension::SelfDual)], extension);
    app.work.set_selection(Selection { plain, extension });
    app.say(format!("Extension: {}.", extension.map_or("none", extension_name)));
}

pub fn show_row(app: &mut App) {
    let (state, style) = (&app.browse.matrix, entry_style(app).within(LONG_TEXT));
    let Some((sheet, i)) = state.sheet.value().cloned().zip(state.grid.value().and_then(|grid| grid.first_row)) else {
        return;
    };
    app.ask(
        move || Ok(sheet.row(i).map(|row| style.word(&sheet.base, &row)).unwrap_or_default()),
        move |app, row| app.open(Reader::new(format!("Row {i}"), Document::of(row, Tone::Plain))),
    );
}
