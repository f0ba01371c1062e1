//! A page to read.

use crossterm::event::{Event, KeyCode};
use ratatui::layout::Rect;

use super::close_and;
use crate::tui::canvas::{Canvas, Document, Hint, Scroll};
use crate::tui::context::{Context, Keymap, Popup, Update};
use crate::tui::keys::Key;

pub struct Reader {
    title: String,
    pub(super) page: Document,
    scroll: Scroll,
}

impl Reader {
    pub fn new(title: impl Into<String>, page: Document) -> Self {
        Self { title: title.into(), page, scroll: Scroll::default() }
    }

    /// The width of the box, of which the text gets all but 4 columns.
    pub fn columns(body: Rect) -> usize {
        usize::from(body.width).min(110)
    }
}

impl Popup for Reader {
    fn input(&mut self, event: &Event, keymap: &Keymap) -> Option<Update> {
        let key = Key::of(event)?;
        if matches!(key.code, KeyCode::Enter | KeyCode::Char('q' | '?')) {
            return close_and(|_| ());
        }
        self.scroll.go(keymap.movement(key)?);
        None
    }

    fn draw(&self, _: &Context, canvas: &mut Canvas, body: Rect) {
        let columns = Self::columns(body);
        let rows = self.page.height(columns.saturating_sub(4), body.height.into());
        let area = canvas.popup(body, columns, rows + 2, &self.title, "");
        self.page.draw(canvas, area, &self.scroll);
    }

    fn hints(&self) -> Vec<Hint> {
        vec![("↑↓".to_owned(), "scroll"), ("PageUp PageDown".to_owned(), "turn the page")]
    }
}
