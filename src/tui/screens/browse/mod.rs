//! The Browse screen: one code, seen from six sides.

mod about;
mod blocks;
mod bookmarks;
mod covers;
mod cut;
mod diagram;
mod distance;
mod export;
mod factors;
mod grid;
mod hasse;
mod ideal;
mod lattice;
mod listing;
mod matrix;
mod operations;
mod walk;
mod wiring;

use ratatui::layout::{Constraint, Layout, Rect};

use super::Screen;
use crate::algebra::Ideal;
use crate::store::View;
use crate::tui::context::{Context, Outline, Weighing, Work, command};
use crate::tui::widgets::ring;

#[rustfmt::skip]
static OUTLINE: Outline = Outline {
    title: "Browse",
    panes: &[&ring::PANE, &factors::PANE, &ideal::PANE, &lattice::PANE, &matrix::PANE, &distance::PANE],
    first_focus: 3,
    absent,
    layout,
    weighing: Weighing::of_selection,
    commands: &[
        command("ring", "r", "ring", "Edit p, a, n and the twist", |cx| cx.update(ring::edit)),
        command("distance", "d", "search", "Start, stop or resume the distance search", |cx| cx.update(distance::toggle)),
        command("about", "a", "about", "Weights, automorphisms, Gray image, Construction A, factoring, Galois rings", about::menu),
    ],
};

/// What each pane keeps between frames.
#[derive(Default)]
pub struct Browse {
    factors: factors::State,
    ideal: ideal::State,
    lattice: lattice::State,
    matrix: matrix::State,
    distance: distance::State,
    trail: walk::Trail,
}

impl Screen for Browse {
    fn outline(&self) -> &'static Outline {
        &OUTLINE
    }

    fn restore(&mut self, cx: &mut Context, view: &View) {
        self.matrix.restore(view);
        match cx.work.ideal() {
            Some(ideal) => self.factors.mark_first_involved(ideal),
            None if view.pane.is_none() => cx.focus_pane(matrix::PANE.title),
            None => {}
        }
    }

    fn save(&self, view: &mut View) {
        self.matrix.save(view);
    }

    fn interrupt(&mut self, cx: &mut Context) -> bool {
        cx.jobs.stop(distance::LANE);
        cx.jobs.is_busy(distance::LANE)
    }

    fn find_distance(&mut self, cx: &mut Context) {
        distance::search_briefly(self, cx);
    }
}

/// A matrix or blocks have no factors and no lattice.
fn absent(work: &Work) -> Vec<&'static str> {
    if work.ideal().is_some() { Vec::new() } else { vec![factors::PANE.title, lattice::PANE.title] }
}

fn layout(work: &Work, body: Rect) -> Option<Vec<Rect>> {
    use Constraint::{Fill, Length};
    if body.width < 64 || body.height < 17 {
        return None;
    }
    let Some(ring) = work.ideal().map(Ideal::ring) else { return Some(layout_without_lattice(work, body)) };
    // A diagram with all its edges needs a larger share of the rows.
    let sixteenths = if ring.has_repeated_roots() { 7 } else { 9 };
    let lower = (6 + body.height.saturating_sub(21) * sixteenths / 16).min(body.height * 2 / 5 + 1);
    let [top, bottom] = Layout::vertical([Fill(1), Length(lower)]).areas(body);
    // 47 columns hold the lattice of the paper's first ring.
    let columns = Layout::horizontal([Length((body.width * 9 / 20).min(body.width - 47).max(31)), Fill(1)]);
    let ([left, lattice], [matrix, distance]) = (columns.areas(top), columns.areas(bottom));
    let factor_rows =
        (ring.factors().len() + 2 + factors::other_rows(ring)).min(usize::from(left.height - 3) / 2) as u16;
    let [ring, factors, ideal] = Layout::vertical([Length(3), Length(factor_rows), Fill(1)]).areas(left);
    Some(vec![ring, factors, ideal, lattice, matrix, distance])
}

/// The matrix takes the whole width, and as many rows as it can fill, up to three fifths.
fn layout_without_lattice(work: &Work, body: Rect) -> Vec<Rect> {
    use Constraint::{Fill, Length};
    let (length, generators) = (work.plain().length(), work.plain().generator_rows().len());
    // The parity checks, or the rules between the blocks of the standard form, may need more than the generators.
    let filled = u16::try_from(generators.max(length.saturating_sub(generators)) + 5).unwrap_or(u16::MAX);
    let matrix_rows = filled.min(body.height / 5 * 3).min(body.height - 9);
    let [top, matrix] = Layout::vertical([Fill(1), Length(matrix_rows)]).areas(body);
    let [left, facts] =
        Layout::horizontal([Length((body.width * 2 / 5).max(42).min(body.width - 26)), Fill(1)]).areas(top);
    let [ring, distance] = Layout::vertical([Length(3), Fill(1)]).areas(left);
    vec![ring, facts, matrix, distance]
}
