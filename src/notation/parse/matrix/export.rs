//! The matrix G within one of our own exports.

use num_traits::ToPrimitive;

use super::block::{self, Context};
use super::{IntegerRows, Reader, zeros};
use crate::algebra::limits::MAX_LENGTH;
use crate::notation::export::{SIGNATURE, System};
use crate::notation::parse::Result;
use crate::notation::parse::cursor::Cursor;
use crate::notation::parse::note::Notes;

/// The rest of the first line, if `text` is an export.
pub(super) fn heading(text: &str) -> Option<Cursor<'_>> {
    let mut cursor = Cursor::new(text);
    (cursor.eat_any(&System::ALL.map(System::comment_mark)) && cursor.eat(&SIGNATURE.to_lowercase())).then_some(cursor)
}

pub(super) fn read(text: &str, mut heading: Cursor, reader: &mut Reader) -> Result<IntegerRows> {
    let (place, columns) = (heading, heading.natural()?.to_usize());
    let Some(columns) = columns.filter(|count| (1..=MAX_LENGTH + 1).contains(count)) else {
        return place.fail(format!("a matrix has from 1 to {MAX_LENGTH} columns"));
    };
    heading.expect(", entries mod")?;
    reader.coefficients.modulus(&mut heading)?;
    let rows = match find_rows(text, heading)? {
        Some(mut cursor) => block::read(&mut cursor, Context::Program, reader, &|_| false)?.rows,
        None => zeros(0, columns, place)?,
    };
    if rows[0].len() != columns {
        return place.fail(format!("this export has length {columns}, but its G has {} columns", rows[0].len()));
    }
    // The rest of an export describes the same code, so nothing is lost with it.
    reader.notes = Notes::default();
    Ok(rows)
}

/// The rows of G, unless it has none.
fn find_rows<'a>(text: &'a str, heading: Cursor) -> Result<Option<Cursor<'a>>> {
    let Some(start) = ["\nG := ", "\nG = "].iter().find_map(|binding| text.find(binding)) else {
        let is_empty = text.contains("$G$ is the empty");
        return if is_empty { Ok(None) } else { heading.fail("this export has lost its matrix G") };
    };
    let (statement, rest) = text[start + 1..].split_once('\n').unwrap_or((&text[start + 1..], ""));
    let rows_start = text.len() - rest.len();
    let end = |mark: &str| {
        let end = rest.find(mark).map(|end| rows_start + end);
        end.ok_or_else(|| Cursor::over(text, text.len()..text.len()).error("the matrix G is cut short"))
    };
    let rows = match statement.trim_end() {
        head if head.ends_with("Mat([") => start + 1 + head.len() - "Mat([".len()..end("\n])")? + 3,
        head if head.ends_with('[') => start + head.len()..end("\n]")? + 2,
        head if head.contains("{array}") => rows_start..end(r"\end{array}")?,
        head if head.contains("(0, ") || head.contains("R, 0, ") => return Ok(None),
        _ => {
            return Cursor::over(text, start..text.len())
                .fail("G is no longer as it was exported: give its rows alone");
        }
    };
    Ok(Some(Cursor::over(text, rows)))
}
