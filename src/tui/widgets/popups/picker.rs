//! A list to choose from.

use std::sync::Arc;

use crossterm::event::{Event, KeyCode};
use ratatui::layout::Rect;

use super::close_and;
use crate::tui::canvas::{Canvas, Hint, Scroll, Tone, centered, ellipsis, width, wrap};
use crate::tui::context::{Context, Keymap, Popup, Update};
use crate::tui::keys::Key;

type Choose = Arc<dyn Fn(&mut Context, usize) + Send + Sync>;

pub struct Picker {
    title: String,
    /// A name and a description.
    items: Vec<(String, String)>,
    actions: Vec<(Key, &'static str, Choose)>,
    cursor: usize,
    scroll: Scroll,
}

impl Picker {
    /// Enter closes the list and calls `choose` with the index of the item.
    pub fn new(
        title: impl Into<String>,
        items: impl IntoIterator<Item = (String, String)>,
        choose: impl Fn(&mut Context, usize) + Send + Sync + 'static,
    ) -> Self {
        let actions = vec![(Key::plain(KeyCode::Enter), "choose", Arc::new(choose) as Choose)];
        Self { title: title.into(), items: items.into_iter().collect(), actions, cursor: 0, scroll: Scroll::default() }
    }

    /// Another key that closes the list and acts on the item.
    pub fn with_key(mut self, key: char, label: &'static str, act: fn(&mut Context, usize)) -> Self {
        self.actions.push((Key::plain(KeyCode::Char(key)), label, Arc::new(act)));
        self
    }
}

impl Popup for Picker {
    fn input(&mut self, event: &Event, keymap: &Keymap) -> Option<Update> {
        let (key, last) = (Key::of(event)?, self.items.len().checked_sub(1)?);
        if let Some((_, _, act)) = self.actions.iter().find(|action| action.0 == key) {
            let (act, index) = (Arc::clone(act), self.cursor);
            return close_and(move |cx| act(cx, index));
        }
        self.cursor = self.scroll.moved(self.cursor, keymap.movement(key)?).min(last);
        None
    }

    fn draw(&self, _: &Context, canvas: &mut Canvas, body: Rect) {
        let names = self.items.iter().map(|item| width(&item.0)).max().unwrap_or(0).min(44);
        let descriptions = self.items.iter().map(|item| width(&item.1)).max().unwrap_or(0);
        let columns = (names + descriptions + 8).clamp(40, 110).min(body.width.into());
        // Where descriptions are cut short, the chosen one is repeated in full below the list.
        let extra = if names + descriptions + 8 > columns { 4 } else { 0 };
        let caption = format!("{} of {}", self.cursor + 1, self.items.len());
        let area = canvas.panel(centered(body, columns, self.items.len() + extra + 2), &self.title, &caption, true);
        let page = usize::from(area.height).saturating_sub(extra).max(1);
        let top = self.scroll.follow(self.cursor, self.items.len(), page);
        for (i, (name, description)) in self.items.iter().enumerate().skip(top).take(page) {
            let (marker, tone) = if i == self.cursor { ("> ", Tone::Selected) } else { ("  ", Tone::Strong) };
            canvas.spans(area, 0, i - top, &[(marker, Tone::Key), (&ellipsis(name, names), tone)]);
            canvas.put(area, names + 4, i - top, description, Tone::Plain);
        }
        let chosen = self.items.get(self.cursor).map_or("", |item| &item.1);
        for (y, line) in (page + 1..page + extra).zip(wrap(chosen, area.width.into())) {
            canvas.put(area, 0, y, line, Tone::Label);
        }
        canvas.more(area, top > 0, top + page < self.items.len());
    }

    fn hints(&self) -> Vec<Hint> {
        let actions = self.actions.iter().map(|(key, label, _)| (key.to_string(), *label));
        [("↑↓".to_owned(), "move")].into_iter().chain(actions).collect()
    }
}
