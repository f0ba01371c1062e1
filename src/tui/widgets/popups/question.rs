//! A question that is answered by one key.

use crossterm::event::{Event, KeyCode};
use ratatui::layout::Rect;

use super::close_and;
use crate::tui::canvas::{Canvas, Document, Hint, Scroll, Tone};
use crate::tui::context::{Context, Keymap, Popup, Update};
use crate::tui::keys::Key;

pub struct Question {
    title: &'static str,
    text: Document,
    answers: Vec<Answer>,
}

struct Answer {
    key: char,
    label: &'static str,
    act: Update,
}

impl Question {
    pub fn new(title: &'static str, text: impl Into<String>) -> Self {
        Self { title, text: Document::of(text, Tone::Plain), answers: Vec::new() }
    }

    pub fn answer(mut self, key: char, label: &'static str, act: impl FnOnce(&mut Context) + Send + 'static) -> Self {
        self.answers.push(Answer { key, label, act: Box::new(act) });
        self
    }
}

impl Popup for Question {
    fn input(&mut self, event: &Event, _: &Keymap) -> Option<Update> {
        let key = Key::of(event)?;
        let index = self.answers.iter().position(|answer| key == Key::plain(KeyCode::Char(answer.key)))?;
        close_and(self.answers.swap_remove(index).act)
    }

    fn draw(&self, _: &Context, canvas: &mut Canvas, body: Rect) {
        let columns = usize::from(body.width).min(70);
        let rows = self.text.height(columns.saturating_sub(4), 12);
        let area = canvas.popup(body, columns, rows + 4, self.title, "");
        self.text.draw(canvas, area, &Scroll::default());
        canvas.hints(area, rows + 1, [self.hints(), vec![("Esc".to_owned(), "back")]].concat(), 0);
    }

    fn hints(&self) -> Vec<Hint> {
        self.answers.iter().map(|answer| (answer.key.to_string(), answer.label)).collect()
    }
}
