//! The Survey screen: the distance of every ideal of the ring.
//!
//! A job fills a [`ledger`], and another sorts it into a [`sheet`]. The panes read only the sheet.

mod codes;
mod file;
mod keeping;
mod ledger;
mod plot;
mod progress;
mod runs;
mod sheet;

use std::time::Duration;

use num_bigint::BigUint;
use ratatui::layout::{Constraint, Layout, Rect};

pub use self::file::ask_for_file;
pub use self::keeping::forget;
pub use self::progress::badge;
pub use self::runs::{LANE, rest, toggle, unwritten_effort};
use self::runs::{Run, Subject};
use self::sheet::{Column, Line, Order, Sheet};
use super::app::App;
use super::browse::{self, distance, next_of, ring};
use super::commands::Move;
use super::derived::Derived;
use super::popups::Prompt;
use super::screen::Screen;
use super::widgets::{Field, Scroll};
use crate::algebra::Ideal;
use crate::store::SurveyView;

pub static SCREEN: Screen = Screen {
    title: "Survey",
    panes: &[&ring::PANE, &progress::PANE, &codes::PANE, &plot::PANE],
    layout,
    first_focus: 2,
};

const USUAL_LIMIT: Option<Duration> = Some(Duration::from_secs(10));

#[derive(Default)]
pub struct Surveys {
    pub order: Order,
    up_to_equivalence: bool,
    /// As it was typed; `None` for the usual one.
    time_limit: Option<String>,
    /// How many ideals pass the filter.
    count: Derived<Subject, BigUint>,
    /// How far a workbench that did not quit had got.
    left_behind: Derived<Subject, Option<u64>>,
    /// The latest surveys, the newest first. Only that one can be running.
    runs: Vec<Run>,
    scroll: Scroll,
}

impl Surveys {
    pub fn with(view: &SurveyView) -> Self {
        let sort = view.sort.as_deref().unwrap_or_default();
        let column = Column::ALL.into_iter().find(|column| column.name() == sort.trim_start_matches('-'));
        let order =
            Order { column: column.unwrap_or_default(), descending: sort.starts_with('-'), only_best: view.best };
        Self {
            order,
            up_to_equivalence: view.up_to_equivalence,
            time_limit: view.time_limit.clone(),
            ..Self::default()
        }
    }

    pub fn view(&self) -> SurveyView {
        let Order { column, descending, only_best: best } = self.order;
        let sort = format!("{}{}", if descending { "-" } else { "" }, column.name());
        let sort = (descending || column != Column::default()).then_some(sort);
        SurveyView { sort, best, up_to_equivalence: self.up_to_equivalence, time_limit: self.time_limit.clone() }
    }

    fn limit(&self) -> Option<Duration> {
        self.time_limit.as_deref().and_then(|text| parse_limit(text).ok()).unwrap_or(USUAL_LIMIT)
    }
}

fn layout(_: &App, body: Rect) -> Option<Vec<Rect>> {
    use Constraint::{Fill, Length};
    let [top, bottom] = Layout::vertical([Length(3), Fill(1)]).areas(body);
    let [ring, progress] = Layout::horizontal([Length((body.width * 3 / 10).max(25)), Fill(1)]).areas(top);
    let [codes, plot] = Layout::horizontal([Length((body.width / 2).clamp(51, 100)), Fill(1)]).areas(bottom);
    (body.width >= 72 && body.height >= 12).then(|| vec![ring, progress, codes, plot])
}

fn sheet(app: &App) -> Option<&Sheet> {
    runs::of(app)?.sheet.as_deref()
}

/// The cursor stays on its ideal while rows come and move; until it has one, it is on the first row.
fn cursor(app: &App) -> usize {
    let place = runs::of(app).and_then(|run| run.cursor);
    sheet(app).zip(place).and_then(|(sheet, place)| sheet.rows.get(&place).copied()).unwrap_or(0)
}

fn chosen(app: &App) -> Option<&Line> {
    sheet(app)?.lines.get(cursor(app))
}

fn navigate(app: &mut App, movement: Move) {
    let column = app.surveys.order.column;
    let (column, row) = match movement {
        Move::Right => (next_of(&Column::ALL, column), None),
        Move::Left => (next_of(&Column::ALL.into_iter().rev().collect::<Vec<_>>(), column), None),
        _ => (column, Some(app.surveys.scroll.moved(cursor(app), movement))),
    };
    if row.is_none() {
        app.surveys.order = Order { column, descending: column.begins_descending(), ..app.surveys.order };
    }
    let line = sheet(app).zip(row).and_then(|(sheet, row)| sheet.lines.get(row).or(sheet.lines.last()));
    let place = line.map(|line| line.row.place).filter(|_| movement != Move::First);
    runs::of_mut(app).into_iter().for_each(|run| run.cursor = place);
}

pub fn reverse(app: &mut App) {
    app.surveys.order.descending ^= true;
    runs::of_mut(app).into_iter().for_each(|run| run.cursor = None);
}

pub fn switch_classes(app: &mut App) {
    app.surveys.up_to_equivalence ^= true;
    app.say(match app.surveys.up_to_equivalence {
        true => "Up to equivalence: one ideal of each class under the multipliers.",
        false => "Every ideal has its own row.",
    });
}

fn parse_limit(text: &str) -> Result<Option<Duration>, &'static str> {
    match text.trim().trim_end_matches([' ', 's']) {
        "" | "none" | "inf" => Ok(None),
        seconds => match seconds.parse().map(Duration::try_from_secs_f64) {
            Ok(Ok(limit)) => Ok(Some(limit)),
            _ => Err("Type seconds, such as 90 or 0.5, or none."),
        },
    }
}

pub fn ask_for_limit(app: &mut App) {
    let spelled = |limit: Option<Duration>| limit.map_or("none".to_owned(), |limit| limit.as_secs_f64().to_string());
    let submit = move |app: &mut App, text: String| match parse_limit(&text) {
        Ok(limit) => {
            app.surveys.time_limit = (limit != USUAL_LIMIT).then(|| spelled(limit));
            app.close_popup();
        }
        Err(refusal) => app.warn(refusal),
    };
    let advice = "Seconds for each search, or none. A search that runs out leaves an interval. \
        A new limit begins a new survey.";
    Prompt::new("Time limit", advice, submit).with_field(Field::selected(&spelled(app.surveys.limit()))).open(app);
}

/// A survey keeps no witnesses, and Browse shows no distance without one, so it searches again.
pub fn open_in_browse(app: &mut App) {
    let (Some(row), Some(ideal)) = (chosen(app).map(|line| line.row.clone()), app.work.ideal()) else {
        return app.warn("There is no row to open yet.");
    };
    app.work.select_ideal(Ideal::from_fn(ideal.ring(), |i| row.entry.exponents[i]));
    runs::of_mut(app).into_iter().for_each(|run| run.cursor = Some(row.place));
    app.show_screen(browse::SCREEN.title);
    let back = format!("{} returns to the survey.", app.keymap.key_for("survey"));
    let Some((lower, upper)) = &row.entry.bounds else { return app.say(back) };
    distance::search_briefly(app);
    app.say(format!("The survey found {}. {back}", app.style.within(40).bounds(lower, upper)));
}

/// Lets the present survey seem to have run for this long.
#[cfg(test)]
pub fn backdate(app: &mut App, elapsed: Duration) {
    runs::of_mut(app).expect("a survey").tally.elapsed = elapsed;
}
