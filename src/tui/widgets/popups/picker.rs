//! A list to choose from.

use crossterm::event::{Event, KeyCode};
use ratatui::layout::Rect;

use super::close_and;
use crate::tui::canvas::{Canvas, Hint, Scroll, Tone, ellipsis, width, wrap};
use crate::tui::context::{Context, Keymap, Popup, Update};
use crate::tui::keys::Key;

pub struct Item {
    name: String,
    description: String,
    choose: Update,
}

impl Item {
    /// Enter closes the list and calls `choose`.
    pub fn new(name: String, description: String, choose: impl FnOnce(&mut Context) + Send + 'static) -> Self {
        Self { name, description, choose: Box::new(choose) }
    }
}

/// Another key that closes the list, and acts on the item with an index.
pub struct ItemKey {
    pub key: char,
    pub label: &'static str,
    pub act: fn(&mut Context, usize),
}

pub struct Picker {
    title: String,
    items: Vec<Item>,
    keys: &'static [ItemKey],
    cursor: usize,
    scroll: Scroll,
}

impl Picker {
    pub fn new(title: &str, items: Vec<Item>) -> Self {
        Self { title: title.to_owned(), items, keys: &[], cursor: 0, scroll: Scroll::default() }
    }

    pub fn with_keys(self, keys: &'static [ItemKey]) -> Self {
        Self { keys, ..self }
    }
}

impl Popup for Picker {
    fn input(&mut self, event: &Event, keymap: &Keymap) -> Option<Update> {
        let (key, index, last) = (Key::of(event)?, self.cursor, self.items.len().checked_sub(1)?);
        if key == Key::plain(KeyCode::Enter) {
            return close_and(self.items.swap_remove(index).choose);
        }
        if let Some(other) = self.keys.iter().find(|other| key == Key::plain(KeyCode::Char(other.key))) {
            return close_and(move |cx| (other.act)(cx, index));
        }
        self.cursor = self.scroll.moved(index, keymap.movement(key)?).min(last);
        None
    }

    fn draw(&self, _: &Context, canvas: &mut Canvas, body: Rect) {
        let names = self.items.iter().map(|item| width(&item.name)).max().unwrap_or(0).min(44);
        let descriptions = self.items.iter().map(|item| width(&item.description)).max().unwrap_or(0);
        let columns = (names + descriptions + 8).clamp(40, 110).min(body.width.into());
        // Where descriptions are cut short, the chosen one is repeated in full below the list.
        let extra = if names + descriptions + 8 > columns { 4 } else { 0 };
        let caption = format!("{} of {}", self.cursor + 1, self.items.len());
        let area = canvas.popup(body, columns, self.items.len() + extra + 2, &self.title, &caption);
        let page = usize::from(area.height).saturating_sub(extra).max(1);
        let shown = self.scroll.follow(self.cursor, self.items.len(), page);
        canvas.more_rows(area, &shown, self.items.len());
        for (y, i) in shown.enumerate() {
            canvas.item(area, y, i == self.cursor, &ellipsis(&self.items[i].name, names), Tone::Strong);
            canvas.put(area, names + 4, y, &self.items[i].description, Tone::Plain);
        }
        let chosen = self.items.get(self.cursor).map_or("", |item| &item.description);
        for (y, line) in (page + 1..page + extra).zip(wrap(chosen, area.width.into())) {
            canvas.put(area, 0, y, line, Tone::Label);
        }
    }

    fn hints(&self) -> Vec<Hint> {
        let others = self.keys.iter().map(|other| (other.key.to_string(), other.label));
        [("↑↓".to_owned(), "move"), ("Enter".to_owned(), "choose")].into_iter().chain(others).collect()
    }
}
