//! The Browse screen: one code, seen from six sides.

pub mod about;
pub mod bookmarks;
pub mod distance;
pub mod factors;
pub mod jump;
pub mod lattice;
pub mod matrix;
pub mod ring;

mod diagram;
mod grid;
mod hasse;
mod ideal;
mod listing;

use ratatui::layout::{Constraint, Layout, Rect};

use super::app::App;
use super::screen::Screen;
use super::theme::Tone;
use super::widgets::Canvas;

pub static SCREEN: Screen = Screen {
    title: "Browse",
    panes: &[&ring::PANE, &factors::PANE, &ideal::PANE, &lattice::PANE, &matrix::PANE, &distance::PANE],
    layout,
    first_focus: 3,
};

/// The most columns that one value takes where it can scroll. The command line prints any length.
const LONG_TEXT: usize = 200_000;

/// What each pane keeps between frames.
#[derive(Default)]
pub struct Browse {
    ring: ring::State,
    factors: factors::State,
    ideal: ideal::State,
    pub lattice: lattice::State,
    pub matrix: matrix::State,
    distance: distance::State,
}

fn layout(app: &App, body: Rect) -> Option<Vec<Rect>> {
    use Constraint::{Fill, Length};
    if body.width < 64 || body.height < 17 {
        return None;
    }
    let lower = (6 + body.height.saturating_sub(21) * 9 / 16).min(body.height * 2 / 5 + 1);
    let [top, bottom] = Layout::vertical([Fill(1), Length(lower)]).areas(body);
    // 47 columns hold the lattice of the paper's first ring.
    let columns = Layout::horizontal([Length((body.width * 9 / 20).min(body.width - 47).max(31)), Fill(1)]);
    let ([left, lattice], [matrix, distance]) = (columns.areas(top), columns.areas(bottom));
    let count = app.work.ideal().map_or(2, |ideal| ideal.ring().factors().len());
    let factor_rows = (count + 3).min(usize::from(left.height - 3) / 2) as u16;
    let [ring, factors, ideal] = Layout::vertical([Length(3), Length(factor_rows), Fill(1)]).areas(left);
    Some(vec![ring, factors, ideal, lattice, matrix, distance])
}

/// What the panes about ideals say of a code that is given by its rows.
pub fn explain_rows(app: &App, canvas: &mut Canvas, area: Rect) {
    let text =
        format!("This code is given by a matrix. For cyclic codes, choose a ring with {}.", app.keymap.key_for("ring"));
    canvas.notice(area, &text, Tone::Plain);
}

/// `area` without its first rows.
pub fn below(area: Rect, rows: u16) -> Rect {
    Rect { y: area.y + rows, height: area.height.saturating_sub(rows), ..area }
}

/// The member of `all` after `current`, going round.
pub fn next_of<T: Copy + PartialEq>(all: &[T], current: T) -> T {
    all[all.iter().position(|&member| member == current).map_or(0, |i| (i + 1) % all.len())]
}
