//! The Growth pane: distance against a on a log scale, where the square root of q is a straight line.

use ratatui::layout::Rect;

use super::{Lift, chosen, height, metric, metric_name, navigate, open_in_browse, search};
use crate::algebra::distance::Bounds;
use crate::algebra::{Exponent, Metric};
use crate::explore::tower::Level;
use crate::notation::log10;
use crate::tui::canvas::{Canvas, Tone};
use crate::tui::context::{Context, Pane, command};
use crate::tui::widgets::{Axis, Chart};

#[rustfmt::skip]
pub static PANE: Pane<Lift> = Pane {
    title: "Growth",
    refresh: |lift, cx, _| search::refresh(lift, cx),
    caption: |_, _| String::new(),
    draw,
    navigate,
    arrows: |_, _| ["level", ""],
    commands: &[
        command("browse-marked-level", "Enter", "browse", "Open the marked level in Browse", |cx| cx.update(open_in_browse)).when_focused(),
    ],
};

const ROOT: &str = "·";
const HAMMING: &str = "h";
const INTERVAL: &str = ":";

/// The binary logarithms of the two bounds.
fn heights(bounds: &Bounds) -> (f64, f64) {
    [&bounds.lower, &bounds.upper].map(|bound| log10(bound) / std::f64::consts::LOG10_2).into()
}

fn draw(lift: &Lift, cx: &Context, canvas: &mut Canvas, area: Rect) {
    let Some(search) = search::of(lift, cx) else { return };
    let levels: Vec<(u32, &Level)> =
        (1..=height(lift, cx)).filter_map(|a| Some((a, &search.rows.get(&Exponent::Finite(a))?.level))).collect();
    let intervals = || levels.iter().filter_map(|(_, level)| level.chosen.bounds()).filter(|d| d.exact().is_none());
    let (dot, name) = (cx.style().glyph("●", "o"), metric_name(cx));
    let legend = [
        Some((dot, Tone::Good, &*name)),
        (metric(cx) != Metric::Hamming).then_some((HAMMING, Tone::Label, "Hamming")),
        Some((ROOT, Tone::Plain, cx.style().glyph("√q", "sqrt(q)"))),
        intervals().next().map(|_| (INTERVAL, Tone::Open, "interval")),
    ];
    let area = canvas.legend(area, &legend.into_iter().flatten().collect::<Vec<_>>());

    let (top, root) = (f64::from(height(lift, cx)), |a: f64| a * (cx.work.base().p() as f64).log2() / 2.0);
    let known = levels.iter().flat_map(|(_, level)| [&level.hamming, &level.chosen]).filter_map(|d| d.bounds());
    let highest = known.map(|bounds| heights(bounds).1).fold(root(top), f64::max).ceil().max(1.0);
    let step = (2.0 * highest / f64::from(area.height.max(5) - 4)).ceil() as usize;
    let powers = (0..=highest as u64).step_by(step).map(|e| (e as f64, cx.style().count_as_power(2, e)));
    // The margin keeps a power of 2 on the chart whichever way its logarithm is rounded.
    let y = Axis { name: "distance, log scale".to_owned(), ends: (0.0, highest + 1e-9), ticks: powers.collect() };
    let ticks = (1..=height(lift, cx)).map(|a| (a.into(), a.to_string())).collect();
    let Some(chart) = Chart::new(canvas, area, Axis { name: "a".to_owned(), ends: (1.0, top), ticks }, y) else {
        return;
    };

    chart.curve(canvas, root, ROOT, Tone::Plain);
    for &(a, level) in &levels {
        if let Some(bounds) = level.chosen.bounds().filter(|bounds| bounds.exact().is_none()) {
            chart.bar(canvas, a.into(), heights(bounds), INTERVAL, Tone::Open);
        }
        let tone = if chosen(lift, cx) == a.into() { Tone::Selected } else { Tone::Good };
        for (distance, symbol, tone) in [(&level.hamming, HAMMING, Tone::Label), (&level.chosen, dot, tone)] {
            if let Some(bounds) = distance.bounds().filter(|bounds| bounds.exact().is_some()) {
                chart.mark(canvas, (a.into(), heights(bounds).0), symbol, tone);
            }
        }
    }
}
