//! Rows of cells under their titles, with a cursor.

use ratatui::layout::Rect;

use crate::tui::canvas::{Canvas, Tone, ellipsis, width};

pub type Cell = (String, Tone);

/// The rows in view. The columns take what they need, and the widest give way.
pub struct Table {
    pub titles: Vec<Cell>,
    pub rows: Vec<Vec<Cell>>,
    /// The least width of each column where there is room, which keeps them still while rows come and go.
    pub least: Vec<usize>,
    pub cursor: Option<usize>,
}

const MARKER_COLUMNS: usize = 2;

impl Table {
    /// The width of each column, and the gap between them.
    fn widths(&self, columns: usize) -> (Vec<usize>, usize) {
        let needed = |i: usize| self.rows.iter().chain([&self.titles]).map(|row| width(&row[i].0)).max().unwrap_or(0);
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

    pub fn draw(&self, canvas: &mut Canvas, area: Rect) {
        let (widths, gap) = self.widths(area.width.into());
        for (y, row) in [&self.titles].into_iter().chain(&self.rows).enumerate() {
            let is_chosen = self.cursor.is_some_and(|cursor| cursor + 1 == y);
            let mut x = canvas.put(area, 0, y, if is_chosen { "> " } else { "  " }, Tone::Key);
            for (i, ((text, tone), &columns)) in row.iter().zip(&widths).enumerate() {
                let text = ellipsis(text, columns);
                let air = columns.saturating_sub(width(&text)) + if i + 1 < row.len() { gap } else { 0 };
                x = canvas.put(area, x, y, &(text + &" ".repeat(air)), if is_chosen { Tone::Selected } else { *tone });
            }
        }
    }
}
