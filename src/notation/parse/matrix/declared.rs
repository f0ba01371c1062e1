//! The size that a title gives a matrix or its code.

use num_traits::ToPrimitive;

use super::block::Block;
use super::{Reader, size_name};
use crate::notation::parse::cursor::Cursor;
use crate::notation::parse::ring_name::NamedRing;
use crate::notation::parse::{Advice, Result};

/// Parts of the headings that Julia, MATLAB and Sage print above a matrix.
const PRINTED_MATRICES: [&str; 5] =
    ["Matrix{", "BitMatrix:", "logical array", "dense matrix over", "sparse matrix over"];

pub(super) struct Declared<'a> {
    place: Cursor<'a>,
    pub(super) columns: usize,
    rows: RowCount,
    /// Whether a program printed it. A person's title may speak of a related code.
    is_printed: bool,
}

#[derive(Clone, Copy)]
enum RowCount {
    Unknown,
    Exactly(usize),
    /// The dimension of a code, which more rows may span too.
    AtLeast(usize),
}

impl Declared<'_> {
    /// Refuses or notes rows of another size.
    pub(super) fn check(&self, block: &Block, reader: &mut Reader) -> Result<()> {
        let (rows, columns) = (block.rows.len(), block.rows[0].len());
        let fits = |rows: usize, columns: usize| match self.rows {
            RowCount::Unknown => columns == self.columns,
            RowCount::Exactly(count) => columns == self.columns && rows == count,
            RowCount::AtLeast(count) => columns == self.columns && rows >= count,
        };
        let (line, found) = (reader.page.line_of(self.place), size_name(rows, columns));
        let declared = match self.rows {
            RowCount::Unknown => format!("length {}", self.columns),
            RowCount::Exactly(count) => size_name(count, self.columns),
            RowCount::AtLeast(count) => format!("length {} and dimension {count}", self.columns),
        };
        let are_checks =
            matches!(self.rows, RowCount::AtLeast(count) if columns == self.columns && rows + count == columns);
        if fits(rows, columns) || columns == self.columns && reader.notes.has_advised(Advice::Dual) && are_checks {
            return Ok(());
        }
        // One line may part a heading from its rows: `Generator matrix:`.
        let is_heading = (line + 1..=line + 2).contains(&reader.page.line_of(block.start))
            && !reader.page.is_below_prompt(block.start);
        if are_checks {
            reader.notes.advise(Advice::Dual, format!("line {line} gives {declared}, so {found} may be parity checks"));
        } else if fits(columns, rows) {
            reader.notes.advise(Advice::Transpose, format!("line {line} gives {declared}, which the columns fit"));
        } else if self.is_printed && is_heading {
            return self.place.fail(format!("this gives {declared}, but the matrix has {found}"));
        } else {
            reader.notes.say(format!("line {line} gives {declared}, which the rows do not fit"));
        }
        Ok(())
    }
}

fn number(cursor: &mut Cursor) -> Option<usize> {
    cursor.sees_digit().then(|| cursor.natural().ok()?.to_usize())?
}

/// Whether a title ends as Magma and Sage describe a code: `Linear Code over GF(2)`.
fn is_printed_code(title: Cursor) -> bool {
    let Some((code, ring)) = title.rest().rsplit_once(" over ") else { return false };
    let is_spelt_so = ["GF(", "IntegerRing(", "Finite Field"].iter().any(|name| ring.starts_with(name));
    let mut ring = Cursor::new(ring.trim_start_matches("Finite "));
    is_spelt_so
        && code.to_lowercase().contains("linear code")
        && NamedRing::read(&mut ring).is_some()
        && ring.peek().is_none()
}

/// The first size in a title: `[7, 4, 3]`, `(8, 256, 6)`, `3 x 6 matrix`, `length 7` or `n = 7`.
pub(super) fn size(title: Cursor<'_>) -> Option<Declared<'_>> {
    let lower_case = title.rest().to_lowercase();
    let is_printed_code = is_printed_code(title);
    let (is_code, is_matrix) =
        (lower_case.contains("code"), ["matrix", "array"].iter().any(|word| lower_case.contains(word)));
    let mut cursor = title.ahead();
    while cursor.peek().is_some() {
        let (place, mut after) = (cursor.ahead(), cursor);
        let is_first = place.offset() == title.ahead().offset();
        let declared = |columns, rows, is_printed| Some(Declared { place, columns, rows, is_printed });
        if let Some(open) = ["[", "("].into_iter().find(|open| is_code && after.eat(open)) {
            if let (Some(n), true, Some(k)) = (number(&mut after), after.eat(","), number(&mut after)) {
                // In round brackets the second number counts words, and `4^1 2^2` is a type.
                let rows =
                    if open == "[" && after.eat_any(&[",", "]"]) { RowCount::AtLeast(k) } else { RowCount::Unknown };
                return declared(n, rows, is_printed_code && is_first);
            }
        } else if after.eat_word("length") || after.eat_word("n") && after.eat_any(&["=", ":="]) {
            if let Some(n) = number(&mut after).filter(|_| !after.eat_any(&["^", "*", "+", "-"])) {
                after.eat(",");
                let has_dimension = after.eat_word("dimension") || after.eat_word("k") && after.eat_any(&["=", ":="]);
                let rows = number(&mut after).filter(|_| has_dimension).map_or(RowCount::Unknown, RowCount::AtLeast);
                return declared(n, rows, is_printed_code && { title }.eat("linear code of length"));
            }
        } else if let (Some(k), true, Some(n)) =
            (number(&mut after), after.eat_any(&["x", "*", "by"]), number(&mut after))
            && is_matrix
        {
            let is_printed = is_first && PRINTED_MATRICES.iter().any(|phrase| title.rest().contains(phrase));
            return declared(n, RowCount::Exactly(k), is_printed);
        }
        // A bracket that touches a name holds arguments, as in GF(2, 2).
        cursor.skip_space();
        if cursor.skip_while(|c| c.is_alphanumeric() || c == '_').is_empty() || cursor.touching() == Some('(') {
            cursor.advance();
        }
    }
    None
}
