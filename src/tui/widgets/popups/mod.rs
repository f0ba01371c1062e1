//! Boxes that take the keys until they close.

mod picker;
mod prompt;
mod question;
mod reader;
mod report;

pub use self::picker::Picker;
pub use self::prompt::Prompt;
pub use self::question::Question;
pub use self::reader::Reader;
pub use self::report::ReportView;
use crate::tui::context::{Context, Update};

/// Closes the popup, then does `action`.
fn close_and(action: impl FnOnce(&mut Context) + Send + 'static) -> Option<Update> {
    Some(Box::new(|cx| {
        cx.close_popup();
        action(cx);
    }))
}
