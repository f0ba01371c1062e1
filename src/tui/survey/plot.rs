//! The Plot pane: distance against rate.

use num_traits::ToPrimitive;
use ratatui::layout::Rect;

use super::sheet::{dimension, height, rate};
use super::{chosen, navigate, runs, sheet};
use crate::tui::app::App;
use crate::tui::browse::distance::metric_name;
use crate::tui::screen::Pane;
use crate::tui::theme::Tone;
use crate::tui::widgets::{Axis, Canvas, Chart};

pub static PANE: Pane = Pane {
    title: "Plot",
    refresh: |app, _| runs::refresh(app),
    caption: |app| {
        if sheet(app).is_some_and(|sheet| sheet.tally.intervals > 0) { "proved only" } else { "" }.to_owned()
    },
    draw,
    navigate,
    arrows: |_| ["row", "sort"],
};

const OTHER: &str = "·";
const BEST: &str = "*";
const CHOSEN: &str = "@";
const INTERVAL: &str = ":";

/// Round values from 0 to `highest`, at most about `count` of them.
fn ticks(highest: f64, count: u16) -> Vec<(f64, String)> {
    let least = (highest / f64::from(count.max(1))).max(1.0);
    let unit = 10f64.powf(least.log10().floor());
    let step = [1.0, 2.0, 5.0].map(|digit| digit * unit).into_iter().find(|&step| step >= least).unwrap_or(10.0 * unit);
    let values = (0..=count).map(|i| f64::from(i) * step).filter(|&value| value <= highest);
    values.map(|value| (value, if value < 1e5 { format!("{value}") } else { format!("{value:.1e}") })).collect()
}

fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let (Some(run), Some(sheet)) = (runs::of(app), sheet(app)) else { return };
    let entry = chosen(app).map(|line| &line.row.entry);
    let mark = match entry.is_some_and(|entry| entry.is_interval()) {
        true => (INTERVAL, Tone::Selected, "row's interval"),
        false => (CHOSEN, Tone::Selected, "row"),
    };
    let area = canvas.legend(area, &[(BEST, Tone::Good, "best"), (OTHER, Tone::Plain, "other"), mark]);
    let bounds = entry.and_then(|entry| entry.bounds.as_ref());
    let bounds = bounds.and_then(|(lower, upper)| lower.to_f64().zip(upper.to_f64().filter(|d| d.is_finite())));
    let highest = sheet.points.iter().map(|point| point.at.1).fold(bounds.map_or(1.0, |bounds| bounds.1), f64::max);
    let name = format!("{} distance", metric_name(run.subject.metric));
    let y = Axis { name, ends: (0.0, highest), ticks: ticks(highest, area.height.saturating_sub(3) / 2) };
    let rates = if area.width < 40 { &[0.0, 0.5, 1.0][..] } else { &[0.0, 0.25, 0.5, 0.75, 1.0] };
    let x =
        Axis { name: "rate".to_owned(), ends: (0.0, 1.0), ticks: rates.iter().map(|&r| (r, r.to_string())).collect() };
    let Some(chart) = Chart::new(canvas, area, x, y) else { return };
    for (is_best, symbol, tone) in [(false, OTHER, Tone::Plain), (true, BEST, Tone::Good)] {
        let points = sheet.points.iter().filter(|point| point.is_best == is_best);
        points.for_each(|point| chart.mark(canvas, point.at, symbol, tone));
    }
    if let Some((entry, bounds)) = entry.zip(bounds) {
        let rate = rate(&run.subject, dimension(app.work.base(), entry));
        match height(entry) {
            Some(d) => chart.mark(canvas, (rate, d), CHOSEN, Tone::Selected),
            None => chart.bar(canvas, rate, bounds, INTERVAL, Tone::Selected),
        }
    }
}
