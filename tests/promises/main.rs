//! What the project promises: its public items stay, its files open, and its imports point one way.

// What these four hold is mostly there to be compiled, and not to be called.
#[allow(dead_code, clippy::type_complexity)]
mod added_api;
#[allow(dead_code)]
mod released_api;
#[allow(dead_code)]
mod signatures;
#[cfg(unix)]
#[allow(dead_code)]
#[path = "../terminal/terminal.rs"]
mod terminal;

mod imports;
mod layers;
#[cfg(unix)]
mod released_files;
