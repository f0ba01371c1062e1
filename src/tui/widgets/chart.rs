//! Points between two labelled axes, one to a cell, so that a chart needs neither colour nor Unicode.

use ratatui::layout::Rect;

use crate::tui::canvas::{Canvas, Tone, width};

pub struct Axis {
    pub name: String,
    /// The values at its two ends.
    pub ends: (f64, f64),
    /// Values to label. One that would touch an earlier label is left out.
    pub ticks: Vec<(f64, String)>,
}

impl Axis {
    /// From 0 to `highest`, with at most about `count` labels, at round values.
    pub fn from_zero(name: String, highest: f64, count: u16) -> Self {
        let least = (highest / f64::from(count.max(1))).max(1.0);
        let unit = 10f64.powf(least.log10().floor());
        let step =
            [1.0, 2.0, 5.0].map(|digit| digit * unit).into_iter().find(|&step| step >= least).unwrap_or(10.0 * unit);
        let values = (0..=count).map(|i| f64::from(i) * step).filter(|&value| value <= highest);
        let ticks = values.map(|value| (value, if value < 1e5 { format!("{value}") } else { format!("{value:.1e}") }));
        Self { name, ends: (0.0, highest), ticks: ticks.collect() }
    }

    /// The nearest of `cells` cells, unless the value lies beyond the ends.
    fn cell(&self, value: f64, cells: u16) -> Option<usize> {
        let (low, high) = self.ends;
        let share = if high > low { (value - low) / (high - low) } else { 0.0 };
        (low..=high).contains(&value).then(|| (share * f64::from(cells - 1)).round() as usize)
    }
}

/// Axes that are drawn, and take points.
pub struct Chart {
    x: Axis,
    y: Axis,
    field: Rect,
}

impl Chart {
    /// Draws the axes, with the name of `y` above and that of `x` below; `None` if there is no room.
    pub fn new(canvas: &mut Canvas, area: Rect, x: Axis, y: Axis) -> Option<Self> {
        let gutter = y.ticks.iter().map(|tick| width(&tick.1)).fold(width(&x.name).saturating_sub(1), usize::max);
        let columns = usize::from(area.width).checked_sub(gutter + 3).filter(|&columns| columns >= 4)?;
        let rows = usize::from(area.height).checked_sub(3).filter(|&rows| rows >= 2)?;
        let field = Rect::new(area.x + gutter as u16 + 2, area.y + 1, columns as u16, rows as u16);
        canvas.put(area, 0, 0, &y.name, Tone::Label);
        for row in 0..rows {
            let tick = y.ticks.iter().find(|tick| y.cell(tick.0, field.height) == Some(rows - 1 - row));
            let label = tick.map_or("", |tick| &tick.1);
            let line = if tick.is_some() { "┤" } else { "│" };
            canvas.spans(area, gutter - width(label), row + 1, &[(label, Tone::Plain), (line, Tone::Plain)]);
        }
        let rule = usize::from(area.width).saturating_sub(gutter + 1);
        canvas.put(area, gutter, rows + 1, &format!("└{}", "─".repeat(rule)), Tone::Plain);
        let mut free = canvas.put(area, 0, rows + 2, &x.name, Tone::Label) + 1;
        for (value, label) in &x.ticks {
            let Some(column) = x.cell(*value, field.width).map(|cell| gutter + 2 + cell) else { continue };
            let start =
                column.saturating_sub(width(label) / 2).min(usize::from(area.width).saturating_sub(width(label)));
            if start >= free {
                canvas.put(area, column, rows + 1, "┬", Tone::Plain);
                free = canvas.put(area, start, rows + 2, label, Tone::Plain) + 1;
            }
        }
        Some(Self { x, y, field })
    }

    /// The column and the row of a point.
    fn place(&self, (x, y): (f64, f64)) -> Option<(usize, usize)> {
        let row = usize::from(self.field.height) - 1 - self.y.cell(y, self.field.height)?;
        Some((self.x.cell(x, self.field.width)?, row))
    }

    pub fn mark(&self, canvas: &mut Canvas, point: (f64, f64), symbol: &str, tone: Tone) {
        if let Some((column, row)) = self.place(point) {
            canvas.put(self.field, column, row, symbol, tone);
        }
    }

    /// A vertical bar for a value that lies between `low` and `high`.
    pub fn bar(&self, canvas: &mut Canvas, x: f64, (low, high): (f64, f64), symbol: &str, tone: Tone) {
        let (bottom, top) = self.y.ends;
        if let Some(((column, first), (_, last))) = self.place((x, high.min(top))).zip(self.place((x, low.max(bottom))))
        {
            for row in first..=last {
                canvas.put(self.field, column, row, symbol, tone);
            }
        }
    }

    /// The graph of `f`, with a point in each column.
    pub fn curve(&self, canvas: &mut Canvas, f: impl Fn(f64) -> f64, symbol: &str, tone: Tone) {
        let (low, high) = self.x.ends;
        for column in 0..self.field.width {
            let x = low + (high - low) * f64::from(column) / f64::from(self.field.width - 1);
            self.mark(canvas, (x, f(x)), symbol, tone);
        }
    }
}

impl Canvas {
    /// Writes symbols with their meanings at the foot of `area`, on as many rows as they need, and gives the rest.
    pub fn legend(&mut self, area: Rect, entries: &[(&str, Tone, &str)]) -> Rect {
        let (mut places, mut x, mut y) = (Vec::new(), 0, 0);
        for (symbol, _, meaning) in entries {
            let columns = width(symbol) + 1 + width(meaning);
            if x > 0 && x + columns > area.width.into() {
                x = 0;
                y += 1;
            }
            places.push((x, y));
            x += columns + 2;
        }
        let top = usize::from(area.height).saturating_sub(y + 1);
        for ((symbol, tone, meaning), (x, y)) in entries.iter().zip(places) {
            self.spans(area, x, top + y, &[(symbol, *tone), (" ", Tone::Plain), (meaning, Tone::Plain)]);
        }
        Rect { height: top as u16, ..area }
    }
}
