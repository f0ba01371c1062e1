//! The Lift screen: the selected code over Z/p, Z/p², ... and the p-adic integers.

mod climb;
mod growth;
mod levels;

use ratatui::layout::{Constraint, Layout, Rect};

use self::climb::Climb;
pub use self::climb::{LANE, rest, toggle};
use super::app::App;
use super::browse::{self, distance, next_of, ring};
use super::commands::Move;
use super::screen::Screen;
use super::widgets::Scroll;
use super::work::Selection;
use crate::algebra::{Exponent, Metric};

pub static SCREEN: Screen =
    Screen { title: "Lift", panes: &[&ring::PANE, &levels::PANE, &growth::PANE], layout, first_focus: 1 };

const MAX_HEIGHT: u32 = 256;

#[derive(Default)]
pub struct Lift {
    /// `None` leaves the choice to the ring.
    height: Option<u32>,
    climb: Option<Climb>,
    scroll: Scroll,
}

impl Lift {
    pub fn up_to(height: Option<u32>) -> Self {
        Self { height: height.map(|height| height.clamp(1, MAX_HEIGHT)), ..Self::default() }
    }

    pub fn chosen_height(&self) -> Option<u32> {
        self.height
    }
}

fn layout(_: &App, body: Rect) -> Option<Vec<Rect>> {
    use Constraint::{Fill, Length};
    let [left, growth] = Layout::horizontal([Fill(3), Fill(2)]).areas(body);
    let [ring, levels] = Layout::vertical([Length(3), Fill(1)]).areas(left);
    (body.width >= 72 && body.height >= 12).then(|| vec![ring, levels, growth])
}

/// The finite levels have every metric, even when the selection is p-adic.
fn metric(app: &App) -> Metric {
    app.work.chosen_metric().unwrap_or(Metric::Lee)
}

pub fn next_metric(app: &mut App) {
    app.work.set_metric(next_of(&Metric::ALL, metric(app)));
}

/// The highest finite level.
fn height(app: &App) -> u32 {
    let base = climb::of(app).map_or(app.work.base(), |climb| climb.selection.plain.base());
    let usual = if base.p() == 2 { 8 } else { 4 };
    app.lift.height.unwrap_or_else(|| base.a().finite().unwrap_or(0).clamp(usual, MAX_HEIGHT))
}

/// The a of each row.
fn exponents(app: &App) -> Vec<Exponent> {
    (1..=height(app)).map(Exponent::Finite).chain([Exponent::Infinite]).collect()
}

/// The a of the row under the cursor.
fn chosen(app: &App) -> Exponent {
    let a = climb::of(app).map_or(app.work.base().a(), |climb| climb.cursor);
    a.finite().map_or(a, |a| a.min(height(app)).into())
}

fn chosen_row(app: &App) -> usize {
    chosen(app).finite().map_or(height(app), |a| a - 1) as usize
}

fn navigate(app: &mut App, movement: Move) {
    let rows = exponents(app);
    let a = rows[app.lift.scroll.moved(chosen_row(app), movement).min(rows.len() - 1)];
    climb::current(app).cursor = a;
}

pub fn grow(app: &mut App, by: i32) {
    match height(app).saturating_add_signed(by) {
        0 => app.warn("The tower begins at a = 1."),
        height if height > MAX_HEIGHT => app.warn(format!("The screen ends at a = {MAX_HEIGHT}; hensel lift goes on.")),
        height => {
            app.lift.height = Some(height);
            let climb = climb::current(app);
            climb.cursor = if by > 0 { height.into() } else { climb.cursor };
            climb::start_over(app);
        }
    }
}

/// The bounds go along, since each comes with its witness.
pub fn open_in_browse(app: &mut App) {
    let (a, metric) = (chosen(app), metric(app));
    let Some(row) = climb::current(app).rows.get(&a).cloned() else { return app.warn("This level is not made yet.") };
    if let Err(refusal) = &row.level.code {
        return app.warn(refusal);
    }
    let selection = Selection { plain: row.plain.clone(), extension: app.work.selection().extension };
    climb::current(app).opened = Some(selection.clone());
    row.findings(selection.extension, metric).into_iter().for_each(|found| app.work.record(found));
    app.work.set_selection(selection);
    app.show_screen(browse::SCREEN.title);
    let [undo, back] = ["undo", "lift"].map(|action| app.keymap.key_for(action));
    let a = app.style.exponent(a);
    app.say(format!("The level a = {a}. {back} returns to the tower; {undo} to the earlier code and ring."));
}

fn metric_name(app: &App) -> String {
    distance::metric_name(metric(app))
}
