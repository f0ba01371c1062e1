//! Boxes that take the keys until they close.

mod picker;
mod prompt;
mod question;
mod reader;
pub mod report;

pub use self::picker::{Item, ItemKey, Picker};
pub use self::prompt::Prompt;
pub use self::question::Question;
pub use self::reader::Reader;
use crate::tui::context::{Context, Update};

/// Closes the popup, then does `action`.
fn close_and(action: impl FnOnce(&mut Context) + Send + 'static) -> Option<Update> {
    Some(Box::new(|cx| {
        cx.close_popup();
        action(cx);
    }))
}
