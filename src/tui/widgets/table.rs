//! Rows of cells under their titles, with a cursor.

use ratatui::layout::Rect;

use crate::tui::canvas::{Canvas, Scroll, Tone, ellipsis, width};

pub type Cell = (String, Tone);

/// The columns take what the rows in view need, and the widest give way.
pub struct Table<'a> {
    pub titles: Vec<Cell>,
    /// The least width of each column where there is room, which keeps them still while rows come and go.
    pub least: &'a [usize],
    pub count: usize,
    pub cursor: usize,
    pub scroll: &'a Scroll,
}

const MARKER_COLUMNS: usize = 2;

impl Table<'_> {
    /// The width of each column, and the gap between them.
    fn widths(&self, rows: &[Vec<Cell>], columns: usize) -> (Vec<usize>, usize) {
        let needed = |i: usize| rows.iter().chain([&self.titles]).map(|row| width(&row[i].0)).max().unwrap_or(0);
        let least = |i: usize| self.least.get(i).copied().unwrap_or(0);
        let total = |widths: &[usize], gap: usize| MARKER_COLUMNS + widths.iter().map(|w| w + gap).sum::<usize>() - gap;
        let mut widths: Vec<usize> = (0..self.titles.len()).map(|i| needed(i).max(least(i))).collect();
        if total(&widths, 2) <= columns {
            return (widths, 2);
        }
        if total(&widths, 1) > columns {
            widths = (0..self.titles.len()).map(needed).collect();
        }
        for _ in columns..total(&widths, 1) {
            if let Some(widest) = widths.iter_mut().rev().max() {
                *widest = widest.saturating_sub(1);
            }
        }
        (widths, 1)
    }

    /// `row` gives the cells of the row with an index.
    pub fn draw(&self, canvas: &mut Canvas, area: Rect, row: &dyn Fn(usize) -> Vec<Cell>) {
        let shown = self.scroll.follow(self.cursor, self.count, usize::from(area.height).saturating_sub(1));
        canvas.more_rows(area, &shown, self.count);
        let rows: Vec<Vec<Cell>> = shown.clone().map(row).collect();
        let (widths, gap) = self.widths(&rows, area.width.into());
        for (y, row) in [&self.titles].into_iter().chain(&rows).enumerate() {
            let is_chosen = y > 0 && shown.start + y - 1 == self.cursor;
            let mut x = canvas.put(area, 0, y, if is_chosen { "> " } else { "  " }, Tone::Key);
            for (i, ((text, tone), &columns)) in row.iter().zip(&widths).enumerate() {
                let text = ellipsis(text, columns);
                let air = columns.saturating_sub(width(&text)) + if i + 1 < row.len() { gap } else { 0 };
                x = canvas.put(area, x, y, &(text + &" ".repeat(air)), if is_chosen { Tone::Selected } else { *tone });
            }
        }
    }
}
