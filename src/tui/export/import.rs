//! A code from a matrix that is typed, pasted, or in a file.

use crossterm::event::Event;
use ratatui::layout::Rect;

use crate::algebra::Code;
use crate::notation::parse_matrix;
use crate::store;
use crate::tui::app::{App, Update, misread};
use crate::tui::files::paths;
use crate::tui::keymap::Keymap;
use crate::tui::popups::{Popup, Prompt};
use crate::tui::widgets::{Canvas, Hint};
use crate::tui::work::Selection;
use crate::worker::Failure;

/// A prompt that reads a paste of several lines at once. Its one-line field would join the rows.
struct MatrixPrompt(Prompt);

impl Popup for MatrixPrompt {
    fn input(&mut self, event: &Event, keymap: &Keymap) -> Option<Update> {
        match event {
            Event::Paste(text) if text.trim().contains(['\n', '\r']) => {
                let text = text.replace("\r\n", "\n").replace('\r', "\n");
                Some(Box::new(|app| read(app, text)))
            }
            _ => self.0.input(event, keymap),
        }
    }

    fn draw(&self, app: &App, canvas: &mut Canvas, body: Rect) {
        self.0.draw(app, canvas, body);
    }

    fn hints(&self) -> Vec<Hint> {
        self.0.hints()
    }

    fn shows_message(&self) -> bool {
        self.0.shows_message()
    }
}

pub fn ask_for_matrix(app: &mut App) {
    let title = format!("A matrix over {}", app.style.base_name(app.work.base()));
    let advice = "Paste its rows, type them as in [1,0,3; 0,2,1], or type the name of a file.";
    app.open(MatrixPrompt(Prompt::new(title, advice, read)));
}

fn read(app: &mut App, text: String) {
    let (base, style) = (app.work.base().clone(), app.style);
    let work = move || {
        let path = paths::expand(text.trim());
        let looks_like_name = text.contains(char::is_alphabetic) && !text.contains(['\n', '[', '(']);
        let is_file = path.is_file() || looks_like_name && parse_matrix(&text, &base).is_err();
        let text = if is_file { store::read_text(&path).map_err(Failure::of)? } else { text };
        let rows = parse_matrix(&text, &base)
            .map_err(|error| Failure(format!("Line {}: {}", error.line(), misread(&error, style))))?;
        Ok((rows.len(), Code::from_rows(&base, rows[0].len(), rows)?))
    };
    app.ask(work, |app, (rows, plain)| {
        app.say(format!("Read a {rows} x {} matrix; {} goes back.", plain.length(), app.keymap.key_for("undo")));
        app.work.set_selection(Selection { plain, extension: None });
    });
}
