//! The one way text gets into a frame: clipped to its area, and with no control character.

use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::widgets::{Block, BorderType, Clear, Widget};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::theme::Tone;
use crate::notation::plain_text;
use crate::store::Theme;

/// A key, and what it does.
pub type Hint = (String, &'static str);

pub struct Canvas {
    pub frame: Buffer,
    /// Where the terminal's cursor stands while text is edited.
    pub caret: Option<Position>,
    theme: Theme,
}

pub fn width(text: &str) -> usize {
    text.width()
}

/// The longest start of `text` within `columns`. It looks no further, however long the text is.
pub fn prefix(text: &str, columns: usize) -> &str {
    let mut used = 0;
    let end = text.char_indices().find(|(_, c)| {
        used += c.width().unwrap_or(1);
        used > columns
    });
    &text[..end.map_or(text.len(), |(at, _)| at)]
}

/// `text` made harmless and within `columns`, with a mark if it was cut.
pub fn ellipsis(text: &str, columns: usize) -> String {
    let text = &plain_text(prefix(text, columns + 2));
    match prefix(text, columns) {
        whole if whole.len() == text.len() || columns == 0 => whole.to_owned(),
        _ => format!("{}…", prefix(text, columns - 1)),
    }
}

/// `area` without its first rows.
pub fn below(area: Rect, rows: u16) -> Rect {
    Rect { y: area.y + rows, height: area.height.saturating_sub(rows), ..area }
}

impl Canvas {
    pub fn new(area: Rect, theme: Theme) -> Self {
        Self { frame: Buffer::empty(area), caret: None, theme }
    }

    /// Writes at column `x` of row `y` of `area`, and gives the next free column. Text that does
    /// not fit ends in a mark, so that part of a number is never taken for the whole.
    pub fn put(&mut self, area: Rect, x: usize, y: usize, text: &str, tone: Tone) -> usize {
        let area = area.intersection(self.frame.area);
        let room = usize::from(area.width).saturating_sub(x);
        if y >= area.height.into() || room == 0 {
            return x;
        }
        let text = ellipsis(text, room);
        let (end, _) = self.frame.set_stringn(area.x + x as u16, area.y + y as u16, text, room, tone.style(self.theme));
        (end - area.x).into()
    }

    /// Writes the pieces one after another.
    pub fn spans(&mut self, area: Rect, x: usize, y: usize, spans: &[(&str, Tone)]) -> usize {
        spans.iter().fold(x, |x, (text, tone)| self.put(area, x, y, text, *tone))
    }

    /// Writes `text` at the right end of row `y`, if it fits after column `after`.
    pub fn put_right(&mut self, area: Rect, after: usize, y: usize, text: &str, tone: Tone) {
        if let Some(x) = usize::from(area.width).checked_sub(width(text)).filter(|&x| x > after) {
            self.put(area, x, y, text, tone);
        }
    }

    pub fn put_centered(&mut self, area: Rect, y: usize, text: &str, tone: Tone) {
        self.put(area, usize::from(area.width).saturating_sub(width(text)) / 2, y, text, tone);
    }

    /// Writes the hints that fit row `y`. The last `kept` are the last to go.
    pub fn hints(&mut self, area: Rect, y: usize, mut hints: Vec<Hint>, kept: usize) {
        let needed = |hints: &[Hint]| hints.iter().map(|(key, label)| width(key) + width(label) + 3).sum::<usize>();
        while needed(&hints) > usize::from(area.width) + 2 {
            hints.remove(hints.len().saturating_sub(kept + 1));
        }
        hints.iter().fold(0, |x, (key, label)| {
            self.spans(area, x, y, &[(key, Tone::Key), (" ", Tone::Plain), (label, Tone::Plain)]) + 2
        });
    }

    pub fn clear(&mut self, area: Rect) {
        Clear.render(area.intersection(self.frame.area), &mut self.frame);
    }

    /// Draws a [panel](Self::panel) of at most this size over the middle of `body`.
    pub fn popup(&mut self, body: Rect, columns: usize, rows: usize, title: &str, caption: &str) -> Rect {
        let (width, height) = (columns.min(body.width.into()) as u16, rows.min(body.height.into()) as u16);
        let area = Rect::new(body.x + (body.width - width) / 2, body.y + (body.height - height) / 2, width, height);
        self.clear(area);
        self.panel(area, title, caption, true)
    }

    /// Draws a box with a title and a caption, and gives its [inside](Self::inside).
    pub fn panel(&mut self, area: Rect, title: &str, caption: &str, focused: bool) -> Rect {
        let (lines, tone) = if focused { (BorderType::Thick, Tone::Label) } else { (BorderType::Plain, Tone::Plain) };
        Block::bordered().border_type(lines).border_style(tone.style(self.theme)).render(area, &mut self.frame);
        let top = Rect { x: area.x + 1, width: area.width.saturating_sub(2), ..area };
        let end = self.put(top, 0, 0, &format!(" {title} "), if focused { Tone::Key } else { Tone::Strong });
        let room = usize::from(top.width).saturating_sub(end + 3);
        if !caption.is_empty() && room > 3 {
            self.put_right(top, end, 0, &format!(" {} ", ellipsis(caption, room)), Tone::Plain);
        }
        Self::inside(area)
    }

    /// What a panel leaves for its content: all but the border and a column of air on each side.
    pub fn inside(area: Rect) -> Rect {
        Rect::new(area.x + 2, area.y + 1, area.width.saturating_sub(4), area.height.saturating_sub(2))
    }

    /// Marks on the right border of the panel around `inside` that there is more above or below.
    pub fn more(&mut self, inside: Rect, above: bool, below: bool) {
        let border = Rect { x: inside.right() + 1, width: inside.width.min(1), ..inside };
        if above {
            self.put(border, 0, 0, "↑", Tone::Key);
        }
        if below {
            self.put(border, 0, usize::from(inside.height).saturating_sub(1), "↓", Tone::Key);
        }
    }

    /// [Marks](Self::more) the border if only some of `count` rows are `shown`.
    pub fn more_rows(&mut self, inside: Rect, shown: &Range<usize>, count: usize) {
        self.more(inside, shown.start > 0, shown.end < count);
    }

    /// Starts row `y` of a list with `name`, after a marker if the row is the chosen one.
    pub fn item(&mut self, area: Rect, y: usize, is_chosen: bool, name: &str, tone: Tone) {
        let (marker, tone) = if is_chosen { ("> ", Tone::Selected) } else { ("  ", tone) };
        self.spans(area, 0, y, &[(marker, Tone::Key), (name, tone)]);
    }

    /// A bar of `columns`, full only when `fraction` is 1.
    pub fn gauge(&mut self, area: Rect, y: usize, columns: usize, fraction: f64, tone: Tone) -> usize {
        let full = ((columns as f64 * fraction) as usize).min(columns);
        self.spans(area, 0, y, &[(&"█".repeat(full), tone), (&"░".repeat(columns - full), Tone::Plain)])
    }
}
