//! What panes and popups are made of.

mod canvas;
mod document;
mod field;

pub use self::canvas::{Canvas, Hint, centered, ellipsis, width};
pub use self::document::{Document, Scroll, wrap};
pub use self::field::Field;
