//! The workbench.
//!
//! Data makes one loop: a key names a command, the command changes the state, the visible panes start
//! jobs for what they lack, results change the state again, and a frame draws it. The thread of that
//! loop does no heavy algebra.
//!
//! Each module imports only from those after it: [`shell`], [`screens`], [`widgets`], [`context`],
//! [`canvas`], [`keys`].

mod canvas;
mod context;
mod keys;
mod screens;
mod shell;
#[cfg(test)]
mod tests;
mod widgets;

pub use self::shell::{Launch, release_at_once, run, wait_for_hangup};
