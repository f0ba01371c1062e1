//! What wakes the event loop.

use crate::tui::context::Update;
use crate::worker::Report;

pub enum Event {
    Input(crossterm::event::Event),
    Job(Report<Update>),
    Resize,
    /// The last frame has left, so the next may follow.
    Drawn,
    Suspend,
    Resume,
    /// A signal to end, or the terminal is gone.
    Terminate,
}
