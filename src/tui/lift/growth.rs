//! The Growth pane: distance against a on a log scale, where the square root of q is a straight line.

use ratatui::layout::Rect;

use super::{chosen, climb, height, metric, metric_name, navigate};
use crate::algebra::distance::Bounds;
use crate::algebra::{Exponent, Metric};
use crate::notation::log10;
use crate::report::tower::Level;
use crate::tui::app::App;
use crate::tui::screen::Pane;
use crate::tui::theme::Tone;
use crate::tui::widgets::{Axis, Canvas, Chart};

pub static PANE: Pane = Pane {
    title: "Growth",
    refresh: |app, _| climb::refresh(app),
    caption: |_| String::new(),
    draw,
    navigate,
    arrows: |_| ["level", ""],
};

const ROOT: &str = "·";
const HAMMING: &str = "h";
const INTERVAL: &str = ":";

/// The binary logarithms of the two bounds.
fn heights(bounds: &Bounds) -> (f64, f64) {
    [&bounds.lower, &bounds.upper].map(|bound| log10(bound) / std::f64::consts::LOG10_2).into()
}

fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let Some(climb) = climb::of(app) else { return };
    let levels: Vec<(u32, &Level)> =
        (1..=height(app)).filter_map(|a| Some((a, &climb.rows.get(&Exponent::Finite(a))?.level))).collect();
    let intervals = || levels.iter().filter_map(|(_, level)| level.chosen.bounds()).filter(|d| d.exact().is_none());
    let (dot, name) = (app.style.glyph("●", "o"), metric_name(app));
    let legend = [
        Some((dot, Tone::Good, &*name)),
        (metric(app) != Metric::Hamming).then_some((HAMMING, Tone::Label, "Hamming")),
        Some((ROOT, Tone::Plain, app.style.glyph("√q", "sqrt(q)"))),
        intervals().next().map(|_| (INTERVAL, Tone::Open, "interval")),
    ];
    let area = canvas.legend(area, &legend.into_iter().flatten().collect::<Vec<_>>());

    let (top, root) = (f64::from(height(app)), |a: f64| a * (app.work.base().p() as f64).log2() / 2.0);
    let known = levels.iter().flat_map(|(_, level)| [&level.hamming, &level.chosen]).filter_map(|d| d.bounds());
    let highest = known.map(|bounds| heights(bounds).1).fold(root(top), f64::max).ceil().max(1.0);
    let step = (2.0 * highest / f64::from(area.height.max(5) - 4)).ceil() as usize;
    let powers = (0..=highest as u64).step_by(step).map(|e| (e as f64, app.style.count_as_power(2, e)));
    // The margin keeps a power of 2 on the chart whichever way its logarithm is rounded.
    let y = Axis { name: "distance, log scale".to_owned(), ends: (0.0, highest + 1e-9), ticks: powers.collect() };
    let ticks = (1..=height(app)).map(|a| (a.into(), a.to_string())).collect();
    let Some(chart) = Chart::new(canvas, area, Axis { name: "a".to_owned(), ends: (1.0, top), ticks }, y) else {
        return;
    };

    chart.curve(canvas, root, ROOT, Tone::Plain);
    for &(a, level) in &levels {
        if let Some(bounds) = level.chosen.bounds().filter(|bounds| bounds.exact().is_none()) {
            chart.bar(canvas, a.into(), heights(bounds), INTERVAL, Tone::Open);
        }
        let tone = if chosen(app) == a.into() { Tone::Selected } else { Tone::Good };
        for (distance, symbol, tone) in [(&level.hamming, HAMMING, Tone::Label), (&level.chosen, dot, tone)] {
            if let Some(bounds) = distance.bounds().filter(|bounds| bounds.exact().is_some()) {
                chart.mark(canvas, (a.into(), heights(bounds).0), symbol, tone);
            }
        }
    }
}
