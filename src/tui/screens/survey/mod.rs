//! The Survey screen: the distance of every ideal of the ring.
//!
//! A job gathers the records, and another puts them in order, as [`sorted`] rows. The panes read only those.

mod codes;
mod file;
mod job;
mod plot;
mod progress;
mod runs;
mod sorted;

use std::time::Duration;

use num_bigint::BigUint;
use ratatui::layout::{Constraint, Layout, Rect};

use self::runs::Run;
use self::sorted::{Column, Order, SortedRows};
use super::Screen;
use crate::algebra::{CyclicRing, IdealLabel};
use crate::explore::survey::{Interval, Record, SurveySpec};
use crate::notation::Style;
use crate::store::{SurveyView, View};
use crate::tui::canvas::Scroll;
use crate::tui::context::{Context, Derived, Outline, Weighing, Work, command};
use crate::tui::keys::Move;
use crate::tui::widgets::choices::next_of;
use crate::tui::widgets::text::duration;
use crate::tui::widgets::{Field, Prompt, choices, filter, ring};

#[rustfmt::skip]
static OUTLINE: Outline = Outline {
    title: "Survey",
    panes: &[&ring::PANE, &progress::PANE, &codes::PANE, &plot::PANE],
    first_focus: 2,
    absent: |_| Vec::new(),
    layout,
    weighing: Weighing::of_selection,
    commands: &[
        command("survey-run", "d Space", "run", "Start, stop or resume the survey", |cx| cx.update(runs::toggle)),
        command("survey-ring", "r", "ring", "Edit p, a, n and the twist", |cx| cx.update(ring::edit)),
        command("survey-metric", "m", "metric", "Choose the next metric", choices::next_metric),
        command("survey-extension", "x", "extend", "Extend the codes: zero-sum, self-dual, or not at all", choices::next_extension),
        command("survey-filter", "/", "filter", "Filter by free, self-dual, prime or size", |cx| filter::ask(cx, |_| ())),
    ],
};

const USUAL_LIMIT: Option<Duration> = Some(Duration::from_secs(10));

#[derive(Default)]
pub struct Surveys {
    order: Order,
    up_to_equivalence: bool,
    /// As it was typed; `None` for the usual one.
    time_limit: Option<String>,
    /// How many ideals pass the filter.
    count: Derived<SurveySpec, BigUint>,
    /// How far a workbench that did not quit had got.
    left_behind: Derived<SurveySpec, Option<u64>>,
    /// Those of the ideal under the cursor, in a ring without exponents.
    generators: Derived<(CyclicRing, IdealLabel, Style), String>,
    /// The latest surveys, the newest first. Only that one can be running.
    runs: Vec<Run>,
    scroll: Scroll,
}

impl Screen for Surveys {
    fn outline(&self) -> &'static Outline {
        &OUTLINE
    }

    fn restore(&mut self, _: &mut Context, View { survey: view, .. }: &View) {
        let sort = view.sort.as_deref().unwrap_or_default();
        let column = Column::ALL.into_iter().find(|column| column.name() == sort.trim_start_matches('-'));
        self.order = Order {
            column: column.unwrap_or_default(),
            descending: sort.starts_with('-'),
            only_best: view.best,
            only_short_list: view.short_list,
        };
        self.up_to_equivalence = view.up_to_equivalence;
        self.time_limit = view.time_limit.clone();
    }

    fn save(&self, view: &mut View) {
        let Order { column, descending, only_best: best, only_short_list: short_list } = self.order;
        let sort = format!("{}{}", if descending { "-" } else { "" }, column.name());
        let sort = (descending || column != Column::default()).then_some(sort);
        view.survey = SurveyView {
            sort,
            best,
            short_list,
            up_to_equivalence: self.up_to_equivalence,
            time_limit: self.time_limit.clone(),
        };
    }

    /// A survey goes on behind other screens, but only while its ring and settings are the present ones.
    fn stop_unwanted_jobs(&mut self, cx: &mut Context) {
        if cx.jobs.is_busy(runs::LANE) && !runs::is_running(self, cx) {
            cx.jobs.stop(runs::LANE);
        }
    }

    fn interrupt(&mut self, cx: &mut Context) -> bool {
        cx.jobs.stop(runs::LANE);
        cx.jobs.is_busy(runs::LANE)
    }

    fn badge(&self, cx: &Context) -> Option<String> {
        progress::badge(self, cx)
    }

    fn at_risk(&self, cx: &Context) -> Option<String> {
        let (time, key) = (duration(runs::unwritten_effort(self)?), cx.key_for("write-rows"));
        Some(format!(
            "A survey of {time} would be lost, since a session keeps no rows. \
             On the Survey screen, {key} writes them to a file."
        ))
    }

    fn discard_recovery_files(&self, cx: &Context) {
        for file in self.runs.iter().filter_map(|run| runs::checkpoint(cx, &run.spec)) {
            file.remove();
        }
    }
}

impl Surveys {
    fn limit(&self) -> Option<Duration> {
        self.time_limit.as_deref().and_then(|text| parse_limit(text).ok()).unwrap_or(USUAL_LIMIT)
    }
}

fn layout(_: &Work, body: Rect) -> Option<Vec<Rect>> {
    use Constraint::{Fill, Length};
    let [top, bottom] = Layout::vertical([Length(3), Fill(1)]).areas(body);
    let [ring, progress] = Layout::horizontal([Length((body.width * 3 / 10).max(25)), Fill(1)]).areas(top);
    let [codes, plot] = Layout::horizontal([Length((body.width / 2).clamp(51, 100)), Fill(1)]).areas(bottom);
    (body.width >= 72 && body.height >= 12).then(|| vec![ring, progress, codes, plot])
}

fn sorted<'a>(surveys: &'a Surveys, cx: &Context) -> Option<&'a SortedRows> {
    runs::of(surveys, cx)?.sorted.as_deref()
}

/// The cursor stays on its ideal while rows come and move; until it has one, it is on the first row.
fn cursor(surveys: &Surveys, cx: &Context) -> usize {
    let index = runs::of(surveys, cx).and_then(|run| run.cursor);
    sorted(surveys, cx).zip(index).and_then(|(sorted, index)| sorted.positions.get(&index).copied()).unwrap_or(0)
}

fn chosen<'a>(surveys: &'a Surveys, cx: &Context) -> Option<&'a Record> {
    Some(&sorted(surveys, cx)?.rows.get(cursor(surveys, cx))?.record)
}

fn navigate(surveys: &mut Surveys, cx: &mut Context, movement: Move) {
    let index = match movement {
        Move::Left | Move::Right => {
            let mut columns = Column::ALL;
            if movement == Move::Left {
                columns.reverse();
            }
            let column = next_of(&columns, surveys.order.column);
            surveys.order = Order { column, descending: column.begins_descending(), ..surveys.order };
            None
        }
        Move::First => None,
        _ => {
            let position = surveys.scroll.moved(cursor(surveys, cx), movement);
            let row = sorted(surveys, cx).and_then(|sorted| sorted.rows.get(position).or(sorted.rows.last()));
            row.map(|row| row.record.index)
        }
    };
    if let Some(run) = runs::of_mut(surveys, cx) {
        run.cursor = index;
    }
}

fn reverse(surveys: &mut Surveys, cx: &mut Context) {
    surveys.order.descending ^= true;
    if let Some(run) = runs::of_mut(surveys, cx) {
        run.cursor = None;
    }
}

fn switch_best(surveys: &mut Surveys, _: &mut Context) {
    surveys.order = Order { only_best: !surveys.order.only_best, only_short_list: false, ..surveys.order };
}

/// The list reads best from the largest code down.
fn switch_short_list(surveys: &mut Surveys, _: &mut Context) {
    surveys.order = match surveys.order.only_short_list {
        true => Order { only_short_list: false, ..surveys.order },
        false => Order { column: Column::Size, descending: true, only_best: false, only_short_list: true },
    };
}

fn switch_classes(surveys: &mut Surveys, cx: &mut Context) {
    surveys.up_to_equivalence ^= true;
    cx.say(match surveys.up_to_equivalence {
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

fn ask_for_limit(surveys: &mut Surveys, cx: &mut Context) {
    let spelled = |limit: Option<Duration>| limit.map_or("none".to_owned(), |limit| limit.as_secs_f64().to_string());
    let submit = move |cx: &mut Context, text: String| match parse_limit(&text) {
        Ok(limit) => {
            cx.update(move |surveys: &mut Surveys, _| {
                surveys.time_limit = (limit != USUAL_LIMIT).then(|| spelled(limit))
            });
            cx.close_popup();
        }
        Err(refusal) => cx.warn(refusal),
    };
    let advice = "Seconds for each search, or none. A search that runs out leaves an interval. \
        A new limit begins a new survey.";
    Prompt::new("Time limit", advice, submit).with_field(Field::selected(&spelled(surveys.limit()))).open(cx);
}

/// A survey keeps no witnesses, and Browse shows no distance without one, so it searches again.
fn open_in_browse(surveys: &mut Surveys, cx: &mut Context) {
    let (Some(record), Some(run)) = (chosen(surveys, cx).cloned(), runs::of_mut(surveys, cx)) else {
        return cx.warn("There is no row to open yet.");
    };
    run.cursor = Some(record.index);
    cx.open_in_browse(run.spec.code_id(&record));
    let back = format!("{} returns to the survey.", cx.key_for("survey"));
    let Some(Interval { lower, upper }) = &record.bounds else { return cx.say(back) };
    cx.want_distance();
    cx.say(format!("The survey found {}. {back}", cx.style().within(40).bounds(lower, upper)));
}

/// Lets the present survey seem to have run for this long.
#[cfg(test)]
pub fn backdate(surveys: &mut Surveys, cx: &mut Context, elapsed: Duration) {
    runs::of_mut(surveys, cx).expect("a survey").elapsed = elapsed;
}
