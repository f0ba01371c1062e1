//! The finds of a hunt as text, and back.

mod columns;
mod label;
mod printed;
mod read;

pub(crate) use self::label::Label;
pub(crate) use self::printed::{standing, summary};
pub(crate) use self::read::StoredHunt;
use super::{Find, HuntProgress};
use crate::explore::records::{GrayParameters, RecordTables};
use crate::explore::survey::Format;
use crate::notation::Style;

/// How the finds of one hunt are written.
pub(crate) struct Lines<'a> {
    pub label: Label,
    /// A merge of runs with several seeds has none.
    pub seed: Option<u64>,
    pub tables: &'a RecordTables,
}

impl Lines<'_> {
    /// Only a table follows `style`; the other formats are ASCII.
    pub(crate) fn text(&self, progress: &HuntProgress, format: Format, style: Style) -> String {
        match format {
            Format::Table => self.table(progress, Style::new(style.ascii)),
            Format::Csv => self.csv(progress),
            Format::Jsonl => self.json(progress),
            Format::Latex => self.latex(progress),
        }
    }

    fn gray_image(&self, find: &Find) -> Option<GrayParameters> {
        GrayParameters::new(&self.label.spec.base, self.label.spec.metric, find.length(), find.code_type())
    }
}
