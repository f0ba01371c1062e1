//! The Plot pane: distance against rate.

use num_traits::ToPrimitive;
use ratatui::layout::Rect;

use super::sorted::{dimension, height, rate};
use super::{Surveys, chosen, navigate, open_in_browse, runs, sorted};
use crate::tui::canvas::{Canvas, Tone};
use crate::tui::context::{Context, Pane, command};
use crate::tui::widgets::text::metric_name;
use crate::tui::widgets::{Axis, Chart};

#[rustfmt::skip]
pub static PANE: Pane<Surveys> = Pane {
    title: "Plot",
    refresh: |surveys, cx, _| runs::refresh(surveys, cx),
    caption,
    draw,
    navigate,
    arrows: |_, _| ["row", "sort"],
    commands: &[
        command("browse-point", "Enter", "browse", "Open the marked code in Browse", |cx| cx.update(open_in_browse)).when_focused(),
    ],
};

const OTHER: &str = "·";
const BEST: &str = "*";
const CHOSEN: &str = "@";
const INTERVAL: &str = ":";

fn caption(surveys: &Surveys, cx: &Context) -> String {
    if sorted(surveys, cx).is_some_and(|sorted| sorted.tally.intervals > 0) { "proved only" } else { "" }.to_owned()
}

fn draw(surveys: &Surveys, cx: &Context, canvas: &mut Canvas, area: Rect) {
    let (Some(run), Some(sorted)) = (runs::of(surveys, cx), sorted(surveys, cx)) else { return };
    let record = chosen(surveys, cx);
    let mark = match record.is_some_and(|record| record.is_interval()) {
        true => (INTERVAL, Tone::Selected, "row's interval"),
        false => (CHOSEN, Tone::Selected, "row"),
    };
    let area = canvas.legend(area, &[(BEST, Tone::Good, "best"), (OTHER, Tone::Plain, "other"), mark]);
    let bounds = record.and_then(|record| record.bounds.as_ref());
    let bounds =
        bounds.and_then(|bounds| bounds.lower().to_f64().zip(bounds.upper().to_f64().filter(|d| d.is_finite())));
    let highest = sorted.points.iter().map(|point| point.at.1).fold(bounds.map_or(1.0, |bounds| bounds.1), f64::max);
    let name = format!("{} distance", metric_name(run.spec.metric));
    let y = Axis::from_zero(name, highest, area.height.saturating_sub(3) / 2);
    let rates = if area.width < 40 { &[0.0, 0.5, 1.0][..] } else { &[0.0, 0.25, 0.5, 0.75, 1.0] };
    let x =
        Axis { name: "rate".to_owned(), ends: (0.0, 1.0), ticks: rates.iter().map(|&r| (r, r.to_string())).collect() };
    let Some(chart) = Chart::new(canvas, area, x, y) else { return };
    for (is_best, symbol, tone) in [(false, OTHER, Tone::Plain), (true, BEST, Tone::Good)] {
        for point in sorted.points.iter().filter(|point| point.is_best == is_best) {
            chart.mark(canvas, point.at, symbol, tone);
        }
    }
    if let Some((record, bounds)) = record.zip(bounds) {
        let rate = rate(&run.spec, dimension(cx.work.base(), record));
        match height(record) {
            Some(d) => chart.mark(canvas, (rate, d), CHOSEN, Tone::Selected),
            None => chart.bar(canvas, rate, bounds, INTERVAL, Tone::Selected),
        }
    }
}
