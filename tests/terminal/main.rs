//! The real binary on a pseudo-terminal. Tests wait on what the screen shows, never on the clock alone.
#![cfg(unix)]

mod hunts;
mod link;
mod picture;
mod sessions;
mod terminal;
