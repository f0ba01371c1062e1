//! A box that takes the keys until it closes.

use std::any::Any;

use crossterm::event::Event;
use ratatui::layout::Rect;

use super::keymap::Keymap;
use super::{Context, Update};
use crate::tui::canvas::{Canvas, Hint};
use crate::worker::{Lane, LaneKind};

/// The lane for a job that ends when the popup closes.
pub const POPUP_LANE: Lane = Lane::new("popup", LaneKind::Endless);

/// Esc closes any popup, so none sees that key.
pub trait Popup: Any {
    /// Takes a key or a paste, and may ask for a change to the workbench.
    fn input(&mut self, event: &Event, keymap: &Keymap) -> Option<Update>;

    fn draw(&self, cx: &Context, canvas: &mut Canvas, body: Rect);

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

impl Context {
    /// Opens `popup` in place of any other.
    pub fn open(&mut self, popup: impl Popup) {
        self.close_popup();
        self.popup = Some(Box::new(popup));
    }

    pub fn close_popup(&mut self) {
        self.popup = None;
        self.jobs.abandon(POPUP_LANE);
    }

    pub fn popup(&self) -> Option<&dyn Popup> {
        self.popup.as_deref()
    }

    /// The open popup, if it is of this type.
    pub fn popup_mut<P: Popup>(&mut self) -> Option<&mut P> {
        (self.popup.as_deref_mut()? as &mut dyn Any).downcast_mut()
    }

    /// Gives a key or a paste to the open popup.
    pub fn pass_to_popup(&mut self, event: &Event) {
        if let Some(update) = self.popup.as_mut().and_then(|popup| popup.input(event, &self.settings.keymap)) {
            update(self);
        }
    }
}
