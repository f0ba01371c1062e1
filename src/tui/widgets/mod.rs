//! What screens share: the Ring pane, popups, tables and charts, and the commands that choose a code.

pub mod carry;
mod chart;
pub mod choices;
mod field;
pub mod filter;
pub mod go_to;
pub mod ideal_count;
pub mod listing_file;
pub mod paths;
mod popups;
pub mod records;
pub mod ring;
mod table;
pub mod text;

pub use self::chart::{Axis, Chart};
pub use self::field::Field;
pub use self::popups::{Item, ItemKey, Picker, Prompt, Question, Reader, report};
pub use self::table::Table;
