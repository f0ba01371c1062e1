//! Text on its way into a frame: its tones, its clipping, and paragraphs that wrap and scroll.

mod document;
mod surface;
mod theme;

pub use self::document::{Document, Scroll, wrap};
pub use self::surface::{Canvas, Hint, below, ellipsis, prefix, width};
pub use self::theme::{Tone, restrict_to_ascii};
