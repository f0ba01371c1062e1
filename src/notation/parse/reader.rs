//! What the readers of polynomials and of matrices share.

use super::Result;
use super::cursor::Cursor;
use super::note::{Notes, Reading, Skipped};
use super::page::Page;
use super::residue::Coefficients;

/// A reading that is under way.
pub(super) struct Reader<'a> {
    pub(super) coefficients: Coefficients<'a>,
    pub(super) page: &'a Page<'a>,
    pub(super) notes: Notes,
}

/// Has `read` read the page of `text`. A refusal shows its line as the author wrote it.
pub(super) fn with_notes<T>(
    text: &str,
    coefficients: Coefficients,
    read: impl FnOnce(&mut Reader) -> Result<T>,
) -> Result<Reading<T>> {
    let mut notes = Notes::default();
    let page = Page::new(text, &mut notes);
    let mut reader = Reader { coefficients, page: &page, notes };
    let value = read(&mut reader).map_err(|error| page.restore(error))?;
    Ok(reader.notes.attach(value))
}

impl Reader<'_> {
    /// Notes that the line of `place` holds no data.
    pub(super) fn skip(&mut self, why: Skipped, place: Cursor) {
        self.notes.skip(why, self.page.line_of(place));
    }
}
