//! The Lift screen: the selected code over Z/p, Z/p², ... and the p-adic integers.

mod growth;
mod levels;
mod search;

use ratatui::layout::{Constraint, Layout, Rect};

use self::search::TowerSearch;
use super::Screen;
use crate::algebra::{Exponent, Metric};
use crate::store::View;
use crate::tui::canvas::Scroll;
use crate::tui::context::{Context, Outline, Weighing, Work, command};
use crate::tui::keys::Move;
use crate::tui::widgets::choices::next_of;
use crate::tui::widgets::{choices, ring, text};

#[rustfmt::skip]
static OUTLINE: Outline = Outline {
    title: "Lift",
    panes: &[&ring::PANE, &levels::PANE, &growth::PANE],
    first_focus: 1,
    absent: |_| Vec::new(),
    layout,
    weighing: Weighing::of_selection,
    commands: &[
        command("lift-run", "d Space", "stop/go", "Stop the searches, or go on with them", |cx| cx.update(search::toggle)),
        command("lift-ring", "r", "ring", "Edit p, a, n and the twist", |cx| cx.update(ring::edit)),
        command("lift-metric", "m", "metric", "Choose the next metric", next_metric),
        command("lift-extension", "x", "extend", "Extend the code: zero-sum, self-dual, or not at all", choices::next_extension),
    ],
};

const MAX_HEIGHT: u32 = 256;

#[derive(Default)]
pub struct Lift {
    /// `None` leaves the choice to the ring.
    height: Option<u32>,
    search: Option<TowerSearch>,
    scroll: Scroll,
}

impl Screen for Lift {
    fn outline(&self) -> &'static Outline {
        &OUTLINE
    }

    fn restore(&mut self, _: &mut Context, view: &View) {
        self.height = view.lift_to.map(|height| height.clamp(1, MAX_HEIGHT));
    }

    fn save(&self, view: &mut View) {
        view.lift_to = self.height;
    }

    /// The searches run only while their screen is shown.
    fn stop_unwanted_jobs(&mut self, cx: &mut Context) {
        if cx.screen().title != OUTLINE.title {
            cx.jobs.abandon(search::LANE);
        }
    }

    fn interrupt(&mut self, cx: &mut Context) -> bool {
        let is_searching = cx.jobs.is_busy(search::LANE);
        if is_searching {
            search::toggle(self, cx);
        }
        is_searching
    }
}

fn layout(_: &Work, body: Rect) -> Option<Vec<Rect>> {
    use Constraint::{Fill, Length};
    let [left, growth] = Layout::horizontal([Fill(3), Fill(2)]).areas(body);
    let [ring, levels] = Layout::vertical([Length(3), Fill(1)]).areas(left);
    (body.width >= 72 && body.height >= 12).then(|| vec![ring, levels, growth])
}

/// The finite levels have every metric, even when the selection is p-adic.
fn metric(cx: &Context) -> Metric {
    cx.work.chosen_metric().unwrap_or(Metric::Lee)
}

fn next_metric(cx: &mut Context) {
    let next = next_of(&Metric::ALL, metric(cx));
    cx.work.set_metric(next);
}

/// The highest finite level.
fn height(lift: &Lift, cx: &Context) -> u32 {
    let base = search::of(lift, cx).map_or(cx.work.base(), |search| search.selection.plain.base());
    let usual = if base.p() == 2 { 8 } else { 4 };
    lift.height.unwrap_or_else(|| base.a().finite().unwrap_or(0).clamp(usual, MAX_HEIGHT))
}

/// The a of each row.
fn exponents(lift: &Lift, cx: &Context) -> Vec<Exponent> {
    (1..=height(lift, cx)).map(Exponent::Finite).chain([Exponent::Infinite]).collect()
}

/// The a of the row under the cursor.
fn chosen(lift: &Lift, cx: &Context) -> Exponent {
    let a = search::of(lift, cx).map_or(cx.work.base().a(), |search| search.cursor);
    a.finite().map_or(a, |a| a.min(height(lift, cx)).into())
}

fn chosen_row(lift: &Lift, cx: &Context) -> usize {
    chosen(lift, cx).finite().map_or(height(lift, cx), |a| a - 1) as usize
}

fn navigate(lift: &mut Lift, cx: &mut Context, movement: Move) {
    let rows = exponents(lift, cx);
    let a = rows[lift.scroll.moved(chosen_row(lift, cx), movement).min(rows.len() - 1)];
    search::current(lift, cx).cursor = a;
}

fn grow(lift: &mut Lift, cx: &mut Context, by: i32) {
    match height(lift, cx).saturating_add_signed(by) {
        0 => cx.warn("The tower begins at a = 1."),
        height if height > MAX_HEIGHT => cx.warn(format!("The screen ends at a = {MAX_HEIGHT}; hensel lift goes on.")),
        height => {
            lift.height = Some(height);
            let search = search::current(lift, cx);
            search.cursor = if by > 0 { height.into() } else { search.cursor };
            search::start_over(lift, cx);
        }
    }
}

/// The bounds go along, since each comes with its witness.
fn open_in_browse(lift: &mut Lift, cx: &mut Context) {
    let a = chosen(lift, cx);
    let Some(row) = search::current(lift, cx).rows.get(&a).cloned() else {
        return cx.warn("This level is not made yet.");
    };
    let code = match (&row.level.code, row.code.clone()) {
        (Err(refusal), _) => return cx.warn(refusal),
        (Ok(_), code) => code.expect("a level with a code has a lift"),
    };
    search::current(lift, cx).opened = Some(code.clone());
    for finding in row.findings() {
        cx.work.record(finding);
    }
    cx.open_in_browse(code);
    let [undo, back] = ["undo", "lift"].map(|action| cx.key_for(action));
    let a = cx.style().exponent(a);
    cx.say(format!("The level a = {a}. {back} returns to the tower; {undo} to the earlier code and ring."));
}

fn metric_name(cx: &Context) -> String {
    text::metric_name(metric(cx))
}
