//! The Chart pane: distance against size, for the finds and for the tables.

use num_bigint::BigUint;
use num_traits::ToPrimitive;
use ratatui::layout::Rect;

use super::{Hunting, chosen, navigate, open_in_browse, plan, refresh, rows, tables};
use crate::explore::hunt::HuntSpec;
use crate::explore::records::RecordTables;
use crate::tui::canvas::{Canvas, Tone};
use crate::tui::context::{Context, Pane, command};
use crate::tui::widgets::text::metric_name;
use crate::tui::widgets::{Axis, Chart};

#[rustfmt::skip]
pub static PANE: Pane<Hunting> = Pane {
    title: "Chart",
    refresh,
    caption,
    draw,
    navigate,
    arrows: |_, _| ["row", "size"],
    commands: &[
        command("browse-marked-find", "Enter", "browse", "Open the marked code in Browse", |cx| cx.update(open_in_browse)).when_focused().giving_way(),
    ],
};

/// Points with one meaning.
struct Series {
    symbol: &'static str,
    tone: Tone,
    name: &'static str,
    /// Each is the logarithm of a size, and a distance.
    points: Vec<(f64, f64)>,
}

fn caption(_: &Hunting, cx: &Context) -> String {
    if rows(cx).iter().any(|find| find.bounds().exact().is_none()) { "proved only" } else { "" }.to_owned()
}

fn point(log_size: u64, distance: &BigUint) -> Option<(f64, f64)> {
    Some((log_size as f64, distance.to_f64().filter(|d| d.is_finite())?))
}

/// The entries for the hunt's length, up to the size of its largest possible code.
fn table_series(spec: &HuntSpec, tables: &RecordTables) -> [Series; 2] {
    let largest = spec.n.unwrap_or(spec.length) as u64 * u64::from(spec.base.residues().a());
    let within_reach = |size: Option<u64>, distance| point(size.filter(|&size| size <= largest)?, distance);
    let own = tables.own.iter().flat_map(|table| table.entries(spec.length));
    let own = own.filter_map(|(code_type, distance)| within_reach(code_type.log_size(&spec.base), distance));
    let binary = tables.binary.iter().flat_map(|table| table.entries(2 * spec.length));
    let binary = binary.filter_map(|(code_type, distance)| within_reach(Some(code_type.rank() as u64), distance));
    [
        Series { symbol: "=", tone: Tone::Label, name: "binary", points: binary.collect() },
        Series { symbol: "-", tone: Tone::Label, name: "table", points: own.collect() },
    ]
}

fn draw(hunting: &Hunting, cx: &Context, canvas: &mut Canvas, area: Rect) {
    let (spec, tables) = (plan(cx).spec, tables(cx));
    let Some(chosen) = chosen(hunting, cx) else { return };
    let mut found = Series { symbol: "*", tone: Tone::Plain, name: "find", points: Vec::new() };
    let mut records = Series { symbol: "+", tone: Tone::Good, name: "beats", points: Vec::new() };
    for find in rows(cx) {
        let series = if find.marks(&tables).beats_a_table() { &mut records } else { &mut found };
        series.points.extend(find.bounds().exact().and_then(|distance| point(find.log_size(), distance)));
    }
    // A later series covers an earlier one.
    let mut all = Vec::from(table_series(&spec, &tables));
    all.extend([found, records]);
    all.retain(|series| !series.points.is_empty());

    let (size, bounds) = (chosen.log_size(), chosen.bounds());
    let symbol = if bounds.exact().is_some() { "@" } else { ":" };
    let legend = all.iter().rev().map(|series| (series.symbol, series.tone, series.name));
    let area = canvas.legend(area, &Vec::from_iter([(symbol, Tone::Selected, "row")].into_iter().chain(legend)));

    let ends = point(size, &bounds.lower).zip(point(size, &bounds.upper));
    let points = all.iter().flat_map(|series| series.points.iter().copied()).chain(ends.map(|(_, top)| top));
    let (widest, highest) = points.fold((1.0, 1.0), |(x, y), point| (point.0.max(x), point.1.max(y)));
    let y =
        Axis::from_zero(format!("{} distance", metric_name(spec.metric)), highest, area.height.saturating_sub(3) / 2);
    let mut x = Axis::from_zero("size".to_owned(), widest, area.width / 5);
    x.ticks = x.ticks.iter().skip(1).map(|&(power, _)| (power, cx.style().power(spec.base.p(), power))).collect();
    let Some(chart) = Chart::new(canvas, area, x, y) else { return };
    for series in &all {
        for &point in &series.points {
            chart.mark(canvas, point, series.symbol, series.tone);
        }
    }
    if let Some(((size, lower), (_, upper))) = ends {
        chart.bar(canvas, size, (lower, upper), symbol, Tone::Selected);
    }
}
