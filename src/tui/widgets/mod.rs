//! What panes and popups are made of.

mod canvas;
mod chart;
mod document;
mod field;
mod table;

pub use self::canvas::{Canvas, Hint, centered, ellipsis, width};
pub use self::chart::{Axis, Chart};
pub use self::document::{Document, Scroll, wrap};
pub use self::field::Field;
pub use self::table::Table;
