//! The screens. Each owns its state, panes, commands and jobs, and knows neither the others nor the shell.

pub mod browse;
pub mod hunt;
pub mod lift;
pub mod survey;
pub mod theorems;
pub mod words;

use std::any::Any;

use super::context::{Context, Outline};
use crate::store::View;

/// The state of a screen, and what the shell asks of it.
pub trait Screen: Any {
    fn outline(&self) -> &'static Outline;

    /// Takes its choices from a session's view. The state is new, and the session's work is in place.
    fn restore(&mut self, cx: &mut Context, view: &View);

    /// Writes its choices into a session's view.
    fn save(&self, view: &mut View);

    /// Called after any change, whether or not the screen is on show.
    fn stop_unwanted_jobs(&mut self, _cx: &mut Context) {}

    /// Stops its long job for Ctrl-C, and tells whether it had one.
    fn interrupt(&mut self, _cx: &mut Context) -> bool {
        false
    }

    /// Takes text that is pasted while it is on show and no popup is open, and tells whether it did.
    fn paste(&mut self, _cx: &mut Context, _text: &str) -> bool {
        false
    }

    /// Answers [`Context::want_distance`].
    fn find_distance(&mut self, _cx: &mut Context) {}

    /// What the header says beside the title while the screen works behind another.
    fn badge(&self, _cx: &Context) -> Option<String> {
        None
    }

    /// A warning about what quitting or opening another session would lose, and saving does not keep.
    fn at_risk(&self, _cx: &Context) -> Option<String> {
        None
    }

    /// Removes what it kept on disk against a hangup, since the user has quit.
    fn discard_recovery_files(&self, _cx: &Context) {}
}
