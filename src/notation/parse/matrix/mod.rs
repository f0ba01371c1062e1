//! Matrices as people save them and other systems print them.
//!
//! The format is recognised first, and then read strictly: whatever is not read is named in a note.
//! A [`listing`] is the format without a mark of its own. It holds [`source`] code, [`title`]s, and [`block`]s of
//! numbers, which are an [`alist`], [`digits`], or entries.

mod alist;
mod block;
mod declared;
mod digits;
mod entry;
mod export;
mod latex;
mod layout;
mod listing;
mod market;
mod matlab;
mod piece;
mod size_line;
mod source;
mod table;
mod title;

use num_bigint::BigInt;

pub(super) use self::entry::whole_float;
use super::cursor::Cursor;
use super::note::{Advice, Reading};
use super::reader::{self, Reader};
use super::residue::Coefficients;
use super::{ParseError, Result, mention};
use crate::algebra::Base;
use crate::notation::counted;

/// With this many entries the rows still fit in a few hundred MiB.
const MAX_ENTRIES: usize = 1 << 22;

type IntegerRows = Vec<Vec<BigInt>>;

/// The rows that [`read_matrix`] finds, without its notes.
pub fn parse_matrix(text: &str, base: &Base) -> Result<Vec<Vec<BigInt>>> {
    read_matrix(text, base).map(|reading| reading.value)
}

/// The one matrix in `text`, as at least one row, all of one length, with notes on whatever was skipped or inferred.
///
/// It may be rows of numbers or of digits, LaTeX, MatrixMarket, an alist, or what Magma, GAP, Sage, NumPy, Oscar,
/// MATLAB or PARI/GP read or print.
///
/// ```
/// use hensel::algebra::Base;
/// use hensel::notation::read_matrix;
///
/// let reading = read_matrix("My code\n1 0 3\n0 1 2", &Base::finite(2, 2)?)?;
/// assert_eq!(reading.summary(), "2 rows of 3; line 1 is a title");
/// assert_eq!(reading.transposed().value[2], [3.into(), 2.into()]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If the text is ambiguous, holds a second matrix, names a ring other than `base`, declares another size, or
/// has more than 2^22 entries.
pub fn read_matrix(text: &str, base: &Base) -> Result<Reading<Vec<Vec<BigInt>>>> {
    reader::with_notes(text, Coefficients { base, mod_p: false }, |reader| {
        if let Some(heading) = export::heading(text) {
            return export::read(text, heading, reader);
        }
        if let Some(banner) = reader.page.comments().find_map(market::banner) {
            return market::read(banner, reader);
        }
        let rows = if latex::has_matrix(reader.page.text()) { latex::read(reader)? } else { listing::read(reader)? };
        mention::check_comments(reader)?;
        for comment in reader.page.comments() {
            title::note_checks(comment, reader);
        }
        Ok(rows)
    })
}

impl Reading<Vec<Vec<BigInt>>> {
    /// The reading whose rows are the columns of this one.
    #[must_use]
    pub fn transposed(mut self) -> Self {
        self.notes.retain(|note| note.advice() != Some(Advice::Transpose));
        Self { value: transpose(self.value), notes: self.notes }
    }

    /// The size, and the notes that give no [`Advice`]: `3 rows of 8; line 1 is a title`.
    pub fn summary(&self) -> String {
        let size = size_name(self.value.len(), self.value.first().map_or(0, Vec::len));
        let facts = self.notes.iter().filter(|note| note.advice().is_none());
        facts.fold(size, |summary, note| format!("{summary}; {note}"))
    }
}

impl Reader<'_> {
    fn two_matrices(&self, first: Cursor, second: Cursor) -> ParseError {
        let line = self.page.line_of(first);
        second.error(format!("there are two matrices: one starts on line {line}, and another here. Give one of them"))
    }
}

/// `3 rows of 8`.
fn size_name(rows: usize, columns: usize) -> String {
    format!("{} of {columns}", counted(rows, "row"))
}

fn check_entries(count: usize, place: Cursor) -> Result<()> {
    match count {
        ..=MAX_ENTRIES => Ok(()),
        _ => place.fail(format!("this matrix is too large: the limit is {MAX_ENTRIES} entries")),
    }
}

/// The zero matrix of a size that the text declares at `place`.
fn zeros(rows: usize, columns: usize, place: Cursor) -> Result<IntegerRows> {
    if columns == 0 {
        return place.fail("this matrix has no columns");
    }
    // A zero row keeps the length of a matrix that has no rows.
    let rows = rows.max(1);
    check_entries(rows.saturating_mul(columns), place)?;
    Ok(vec![vec![BigInt::ZERO; columns]; rows])
}

/// The columns of `rows`, which all have one length.
pub(crate) fn transpose(rows: IntegerRows) -> IntegerRows {
    let mut columns = vec![Vec::new(); rows.first().map_or(0, Vec::len)];
    for row in rows {
        for (column, entry) in columns.iter_mut().zip(row) {
            column.push(entry);
        }
    }
    columns
}
