//! The Progress pane: what is surveyed, and how far.

use std::time::Duration;

use itertools::Itertools;
use num_traits::ToPrimitive;
use ratatui::layout::Rect;

use super::Surveys;
use super::runs::{self, Run};
use crate::store::extension_name;
use crate::tui::canvas::{Canvas, Tone, width};
use crate::tui::context::{Context, Pane};
use crate::tui::widgets::text::{duration, metric_name, rounded};

pub static PANE: Pane<Surveys> = Pane {
    title: "Progress",
    refresh: |surveys, cx, _| runs::refresh(surveys, cx),
    caption,
    draw,
    navigate: super::navigate,
    arrows: |_, _| ["row", "sort"],
    commands: &[],
};

fn fraction(run: &Run) -> f64 {
    if run.is_complete() { 1.0 } else { (run.tally.next as f64 / run.count.to_f64().unwrap_or(f64::MAX)).min(0.999) }
}

/// What the header says of a survey that runs behind another screen.
pub fn badge(surveys: &Surveys, cx: &Context) -> Option<String> {
    runs::of(surveys, cx)
        .filter(|_| runs::is_running(surveys, cx))
        .map(|run| format!("{}%", (100.0 * fraction(run)).floor()))
}

fn caption(surveys: &Surveys, cx: &Context) -> String {
    let Some(spec) = runs::spec(surveys, cx) else { return String::new() };
    let limit = |limit: Duration| format!("{} s each", limit.as_secs_f64());
    let words = [
        Some(metric_name(spec.metric)),
        spec.extension.map(|extension| format!("+ {}", extension_name(extension))),
        Some(cx.style().filter(spec.ring.base(), &spec.filter)).filter(|filter| !filter.is_empty()),
        spec.up_to_equivalence.then(|| "classes".to_owned()),
        Some(spec.time_limit.map_or("no time limit".to_owned(), limit)),
    ];
    words.into_iter().flatten().join(", ")
}

/// How far the survey is, in a line; `None` until its ideals are counted.
pub fn status(surveys: &Surveys, cx: &Context) -> Option<String> {
    let (count, key) = (runs::count(surveys, cx)?, cx.key_for("survey-run"));
    let all = cx.style().within(9).count(count);
    let Some(run) = runs::of(surveys, cx) else { return Some(format!("{all} ideals; {key} starts")) };
    let (done, elapsed) = (rounded(run.tally.next as f64), run.elapsed);
    let left = Duration::try_from_secs_f64(elapsed.as_secs_f64() * (1.0 / fraction(run) - 1.0));
    Some(match left {
        _ if run.is_complete() => format!("all {all} done"),
        _ if !runs::is_running(surveys, cx) => format!("{done} of {all}; {key} goes on"),
        _ if run.spec.is_endless(count) => format!("{done} of {all}, no end; {key} stops"),
        Ok(left) => format!("{done} of {all}, about {} left; {key} stops", duration(left)),
        Err(_) => format!("{done} of {all}, {} so far; {key} stops", duration(elapsed)),
    })
}

fn draw(surveys: &Surveys, cx: &Context, canvas: &mut Canvas, area: Rect) {
    let Some(text) = status(surveys, cx) else { return };
    let run = runs::of(surveys, cx);
    let tone = if run.is_some_and(Run::is_complete) { Tone::Good } else { Tone::Open };
    let columns = usize::from(area.width).saturating_sub(width(&text).max(42) + 1).min(60);
    let x = canvas.gauge(area, 0, columns, run.map_or(0.0, fraction), tone);
    canvas.put(area, x + 1, 0, &text, Tone::Plain);
}
