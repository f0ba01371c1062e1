//! The Matrix pane: generators, standard form or parity checks, scrolled both ways.

use std::sync::Arc;

use ratatui::layout::{Rect, Size};

use super::grid::{Corner, Grid, MatrixKind, ScrollableMatrix};
use super::{Browse, blocks, cut, export};
use crate::algebra::CodeId;
use crate::notation::{Entries, Style};
use crate::store::View;
use crate::tui::canvas::{Canvas, Document, Tone, width};
use crate::tui::context::{Context, Derived, Pane, command};
use crate::tui::keys::Move;
use crate::tui::widgets::choices::next_of;
use crate::tui::widgets::text::LONG_TEXT;
use crate::tui::widgets::{Reader, choices};

#[rustfmt::skip]
pub static PANE: Pane<Browse> = Pane {
    title: "Matrix",
    refresh,
    caption,
    draw,
    navigate,
    arrows: |_, _| ["rows", "columns"],
    commands: &[
        command("matrix-view", "v", "view", "Show generators, standard form or parity checks", |cx| cx.update(next_view)).when_focused(),
        command("matrix-row", "Enter", "row", "Show the top row with every digit", |cx| cx.update(show_row)).when_focused(),
        command("page-left", "<", "", "Scroll a page to the left", |cx| cx.update(|browse, cx| turn_page(browse, cx, -1))).when_focused(),
        command("page-right", ">", "", "Scroll a page to the right", |cx| cx.update(|browse, cx| turn_page(browse, cx, 1))).when_focused(),
        command("extension", "x", "extend", "Extend the code: zero-sum, self-dual, or not at all", choices::next_extension),
        command("entries", "w", "entries", "Write entries unsigned, signed or as base-p digits", |cx| cx.update(next_entries)),
        command("export", "E", "export", "Export the code to a file or the clipboard", export::pick_system),
        command("shorten", "X", "shorten", "Shorten the code at some coordinates", cut::shorten).giving_way(),
        command("puncture", "P", "puncture", "Puncture the code at some coordinates", cut::puncture).giving_way(),
        command("read-matrix", "M", "", "Paste a matrix, or open a file with one", export::import::ask_for_matrix),
        command("blocks", "Q", "blocks", "Type a quasi-twisted code by its blocks", blocks::ask_for_blocks).giving_way(),
        command("open-in-ring", "L", "", "Open a matrix in its lattice, or as its blocks", blocks::open_in_its_ring).giving_way(),
    ],
};

/// What the part in view depends on.
#[derive(Clone, PartialEq)]
struct Window {
    selection: CodeId,
    kind: MatrixKind,
    corner: Corner,
    size: Size,
    style: Style,
}

#[derive(Default)]
pub struct State {
    kind: MatrixKind,
    /// `None` leaves the choice to the ring.
    entries: Option<Entries>,
    corner: Corner,
    whole: Derived<(CodeId, MatrixKind), Arc<ScrollableMatrix>>,
    grid: Derived<Window, Grid>,
}

impl State {
    pub fn restore(&mut self, view: &View) {
        self.kind =
            MatrixKind::ALL.into_iter().find(|kind| view.matrix.as_deref() == Some(kind.name())).unwrap_or_default();
        self.entries = view.entries;
    }

    pub fn save(&self, view: &mut View) {
        view.matrix = Some(self.kind.name().to_owned());
        view.entries = self.entries;
    }
}

/// How matrices and witnesses are written.
pub fn entry_style(browse: &Browse, cx: &Context) -> Style {
    let base = cx.work.base();
    // Past a machine word, q - 1 is better read as -1.
    let is_huge = !base.is_p_adic() && base.residues().modulus().bits() > 64;
    let usual = if is_huge { Entries::Signed } else { Entries::default_for(base) };
    cx.style().with_entries(browse.matrix.entries.unwrap_or(usual))
}

fn window(browse: &Browse, cx: &Context, area: Rect) -> Window {
    let State { kind, corner, .. } = browse.matrix;
    Window {
        selection: cx.work.selection().clone(),
        kind,
        corner,
        size: area.as_size(),
        style: entry_style(browse, cx),
    }
}

fn refresh(browse: &mut Browse, cx: &mut Context, area: Rect) {
    let window = window(browse, cx, area);
    let state = &mut browse.matrix;
    state.whole.refresh(cx, "matrix", (window.selection.clone(), window.kind), |(selection, kind)| {
        Ok(Arc::new(ScrollableMatrix::new(&selection.code()?, kind)?))
    });
    let Some(whole) = state.whole.value().cloned() else { return state.grid.clear() };
    state.grid.refresh(cx, "matrix window", window, move |view| Ok(whole.window(view.corner, view.size, view.style)));
}

fn caption(browse: &Browse, cx: &Context) -> String {
    let state = &browse.matrix;
    let shape =
        state.whole.value().map(|whole| format!(" {}×{}", whole.row_count, whole.column_count)).unwrap_or_default();
    let name = state.kind.name().replace('-', " ");
    // The title and the air around both take 9 columns.
    if width(&name) + width(&shape) + 9 <= cx.pane_area(PANE.title).width.into() { name + &shape } else { name }
}

fn draw(browse: &Browse, _: &Context, canvas: &mut Canvas, area: Rect) {
    let state = &browse.matrix;
    let Some(whole) = state.whole.or_explain(canvas, area) else { return };
    if whole.row_count == 0 {
        canvas.notice(area, "This matrix has no rows.", Tone::Plain);
    } else if let Some(grid) = state.grid.or_explain(canvas, area) {
        grid.draw(canvas, area);
    }
}

/// Takes the corner that is in view for the one asked for, which may lie past the edge.
fn clamp_corner<'a>(browse: &'a mut Browse, cx: &mut Context) -> &'a mut State {
    let input = window(browse, cx, cx.pane_area(PANE.title));
    let state = &mut browse.matrix;
    state.corner = state.grid.value_for(&input).map_or(state.corner, |grid| grid.corner);
    state
}

fn navigate(browse: &mut Browse, cx: &mut Context, movement: Move) {
    let page = usize::from(cx.pane_area(PANE.title).height).saturating_sub(1);
    let Corner { top, left } = &mut clamp_corner(browse, cx).corner;
    *top = movement.along_rows(*top, page);
    *left = match movement {
        Move::Left => left.saturating_sub(1),
        Move::Right => left.saturating_add(1),
        Move::First => 0,
        Move::Last => usize::MAX,
        _ => *left,
    };
}

fn turn_page(browse: &mut Browse, cx: &mut Context, pages: isize) {
    let state = clamp_corner(browse, cx);
    let columns = state.grid.value().map_or(1, |grid| grid.columns) as isize;
    state.corner.left = state.corner.left.saturating_add_signed(pages * columns);
}

fn next_view(browse: &mut Browse, _: &mut Context) {
    let state = &mut browse.matrix;
    state.kind = next_of(&MatrixKind::ALL, state.kind);
    state.corner = Corner::default();
}

fn next_entries(browse: &mut Browse, cx: &mut Context) {
    let entries = next_of(&Entries::ALL, entry_style(browse, cx).entries);
    browse.matrix.entries = Some(entries);
    cx.say(format!("Entries: {}.", entries.name()));
}

fn show_row(browse: &mut Browse, cx: &mut Context) {
    let (state, style) = (&browse.matrix, entry_style(browse, cx).within(LONG_TEXT));
    let Some((whole, i)) = state.whole.value().cloned().zip(state.grid.value().and_then(|grid| grid.first_row)) else {
        return;
    };
    cx.ask(
        move || Ok(whole.row(i).map(|row| style.word(&whole.base, &row)).unwrap_or_default()),
        move |cx, row| cx.open(Reader::new(format!("Row {i}"), Document::of(row, Tone::Plain))),
    );
}
