//! Boxes that take the keys until they close.

mod picker;
mod prompt;
mod question;
mod reader;
mod report;

use std::any::Any;

use crossterm::event::Event;
use ratatui::layout::Rect;

pub use self::picker::Picker;
pub use self::prompt::Prompt;
pub use self::question::Question;
pub use self::reader::Reader;
pub use self::report::ReportView;
use super::app::{App, Update};
use super::keymap::Keymap;
use super::widgets::{Canvas, Hint};

/// Esc closes any popup, so none sees that key.
pub trait Popup: Any {
    /// Takes a key or a paste, and may ask for a change to the workbench.
    fn input(&mut self, event: &Event, keymap: &Keymap) -> Option<Update>;

    fn draw(&self, app: &App, canvas: &mut Canvas, body: Rect);

    /// The keys for the footer.
    fn hints(&self) -> Vec<Hint>;

    /// The pane that the popup draws in, if it has no box of its own.
    fn pane(&self) -> Option<&'static str> {
        None
    }

    /// Whether the popup shows the workbench's message itself, in place of the footer.
    fn shows_message(&self) -> bool {
        false
    }
}

/// Closes the popup, then does `action`.
fn close_and(action: impl FnOnce(&mut App) + Send + 'static) -> Option<Update> {
    Some(Box::new(|app| {
        app.close_popup();
        action(app);
    }))
}
