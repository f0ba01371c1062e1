//! Labelled paragraphs that wrap and scroll.

use std::cell::Cell;
use std::ops::Range;

use ratatui::layout::Rect;

use super::surface::{Canvas, prefix, width};
use super::theme::Tone;
use crate::report::{Line, Page};
use crate::tui::keys::Move;

#[derive(Clone, Debug, Default)]
pub struct Document(Vec<Entry>);

#[derive(Clone, Debug)]
struct Entry {
    /// Without one, the text takes the whole width.
    label: Option<String>,
    text: String,
    tone: Tone,
}

/// The lines of `text` within `columns`, broken at spaces where there are any, made one at a time.
pub fn wrap(text: &str, columns: usize) -> impl Iterator<Item = &str> {
    let mut remaining = Some(text);
    std::iter::from_fn(move || {
        let rest = remaining?;
        let fitting = prefix(rest, columns.max(2));
        let (line, next) = if let Some(end) = fitting.find('\n') {
            (&rest[..end], &rest[end + 1..])
        } else if fitting.len() == rest.len() || rest[fitting.len()..].starts_with([' ', '\n']) {
            (fitting, rest.get(fitting.len() + 1..).unwrap_or(""))
        } else {
            // A word that must be cut anyway starts on this line.
            let is_short = |&space: &usize| {
                prefix(&rest[space + 1..], columns).len() == rest.len() - space - 1
                    || prefix(&rest[space + 1..], columns + 1).contains([' ', '\n'])
            };
            let space = fitting.rfind(' ').filter(|&space| space > 0).filter(is_short);
            space.map_or((fitting, &rest[fitting.len()..]), |space| (&rest[..space], &rest[space + 1..]))
        };
        remaining = Some(next).filter(|next| !next.is_empty());
        Some(line)
    })
}

impl Document {
    pub fn of(text: impl Into<String>, tone: Tone) -> Self {
        let mut document = Self::default();
        document.paragraph(text, tone);
        document
    }

    pub fn paragraph(&mut self, text: impl Into<String>, tone: Tone) {
        self.0.push(Entry { label: None, text: text.into(), tone });
    }

    pub fn heading(&mut self, text: impl Into<String>) {
        if !self.0.is_empty() {
            self.paragraph("", Tone::Plain);
        }
        self.paragraph(text, Tone::Strong);
    }

    pub fn entry(&mut self, label: impl Into<String>, text: impl Into<String>) {
        self.toned_entry(label, text, Tone::Plain);
    }

    pub fn toned_entry(&mut self, label: impl Into<String>, text: impl Into<String>, tone: Tone) {
        self.0.push(Entry { label: Some(label.into()), text: text.into(), tone });
    }

    pub fn followed_by(mut self, other: &Self) -> Self {
        self.0.extend_from_slice(&other.0);
        self
    }

    /// This, and then a report.
    pub fn with(mut self, page: &Page) -> Self {
        for line in &page.0 {
            match line {
                Line::Heading(text) => self.heading(text),
                Line::Fact(label, text) => self.entry(label, text),
                Line::Text(text) => self.paragraph(text, Tone::Plain),
            }
        }
        self
    }

    /// Each row's label, indent, text and tone.
    fn rows(&self, columns: usize) -> impl Iterator<Item = (&str, usize, &str, Tone)> {
        let labels = self.0.iter().filter_map(|entry| entry.label.as_deref());
        let gutter = (labels.map(width).max().unwrap_or(0) + 1 + usize::from(columns > 50)).min(columns / 2);
        self.0.iter().flat_map(move |Entry { label, text, tone }| {
            let indent = if label.is_some() { gutter } else { 0 };
            let mut label = label.as_deref();
            wrap(text, columns - indent).map(move |line| (label.take().unwrap_or(""), indent, line, *tone))
        })
    }

    /// The number of rows at this width, counting no further than `limit`.
    pub fn height(&self, columns: usize, limit: usize) -> usize {
        self.rows(columns).take(limit).count()
    }

    pub fn draw(&self, canvas: &mut Canvas, area: Rect, scroll: &Scroll) {
        let (columns, page) = (usize::from(area.width), usize::from(area.height));
        let known = self.height(columns, scroll.top.get().saturating_add(page + 1));
        let top = scroll.settle(known, page);
        for (y, (label, indent, text, tone)) in self.rows(columns).skip(top).take(page).enumerate() {
            canvas.put(Rect { width: indent as u16, ..area }, 0, y, label, Tone::Label);
            canvas.put(area, indent, y, text, tone);
        }
        canvas.more_rows(area, &(top..top + page), known);
    }
}

impl Canvas {
    /// Writes `notes` at the foot of `area`, in at most half of it, and gives what is left above.
    pub fn footnotes(&mut self, area: Rect, notes: &Document) -> Rect {
        let rows = notes.height(area.width.into(), usize::from(area.height) / 2) as u16;
        notes.draw(self, Rect { y: area.bottom() - rows, height: rows, ..area }, &Scroll::default());
        Rect { height: area.height - rows, ..area }
    }

    /// Wraps a short text into `area`.
    pub fn notice(&mut self, area: Rect, text: &str, tone: Tone) {
        Document::of(text, tone).draw(self, area, &Scroll::default());
    }
}

/// The first row in view. Only drawing knows how much fits, so drawing settles it.
#[derive(Debug, Default)]
pub struct Scroll {
    top: Cell<usize>,
    page: Cell<usize>,
}

impl Scroll {
    pub fn go(&self, movement: Move) {
        self.top.set(self.moved(self.top.get(), movement));
    }

    /// Where `movement` takes a cursor at `row`; the caller knows the last row.
    pub fn moved(&self, row: usize, movement: Move) -> usize {
        movement.along_rows(row, self.page.get())
    }

    /// Keeps the view within `rows`, and gives its first row.
    fn settle(&self, rows: usize, page: usize) -> usize {
        self.page.set(page);
        self.top.set(self.top.get().min(rows.saturating_sub(page)));
        self.top.get()
    }

    /// Moves the view as little as shows `cursor`, and gives the rows in it.
    pub fn follow(&self, cursor: usize, rows: usize, page: usize) -> Range<usize> {
        self.top.set(self.top.get().max((cursor + 1).saturating_sub(page)).min(cursor));
        let top = self.settle(rows, page);
        top..rows.min(top + page)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wrapping_breaks_at_spaces_and_cuts_only_long_words() {
        let lines = |text, columns| wrap(text, columns).collect::<Vec<_>>();
        assert_eq!(lines("one two three", 7), ["one two", "three"]);
        assert_eq!(lines("one three", 7), ["one", "three"]);
        assert_eq!(lines("X + 123456789", 6), ["X + 12", "345678", "9"]);
        assert_eq!(lines("a\n\n  ^", 6), ["a", "", "  ^"]);
        assert_eq!(lines("符号符", 3), ["符", "号", "符"]);
        assert_eq!(lines("", 0), [""]);
    }
}
