//! The matrix G within one of our own exports.

use num_traits::ToPrimitive;

use super::Result;
use super::cursor::Cursor;
use super::residue::Coefficients;
use crate::algebra::limits::MAX_LENGTH;
use crate::notation::export::{SIGNATURE, System};

/// What a text holds, once any script around it is set aside.
pub(super) enum Content<'a> {
    Rows(Cursor<'a>),
    /// A matrix of no rows and this many columns.
    Empty(usize),
}

pub(super) fn content<'a>(text: &'a str, coefficients: Coefficients) -> Result<Content<'a>> {
    let mut cursor = Cursor::new(text);
    let mut empty = cursor;
    empty.eat_assignment();
    // PARI/GP prints a matrix of no rows as the call that makes it.
    if empty.eat("matrix(0,") {
        let columns = columns(&mut empty)?;
        empty.expect(")")?;
        return empty.expect_end("the end of the matrix").map(|()| Content::Empty(columns));
    }
    if !(cursor.eat_any(&System::ALL.map(System::comment_mark)) && cursor.eat(&SIGNATURE.to_lowercase())) {
        return Ok(Content::Rows(Cursor::new(text)));
    }
    let columns = columns(&mut cursor)?;
    cursor.expect(", entries mod")?;
    coefficients.modulus(&mut cursor)?;
    let Some(start) = ["\nG := ", "\nG = "].iter().find_map(|binding| text.find(binding)) else {
        let is_empty = text.contains("$G$ is the empty");
        return if is_empty { Ok(Content::Empty(columns)) } else { cursor.fail("this export has lost its matrix G") };
    };
    let (statement, rest) = text[start + 1..].split_once('\n').unwrap_or((&text[start + 1..], ""));
    let rows_start = text.len() - rest.len();
    let end = |mark: &str| {
        let end = rest.find(mark).map(|end| rows_start + end);
        end.ok_or_else(|| Cursor::over(text, text.len()..text.len()).error("the matrix G is cut short"))
    };
    Ok(match statement.trim_end() {
        head if head.ends_with("Mat([") => {
            Content::Rows(Cursor::over(text, start + 1 + head.len() - "Mat([".len()..end("\n])")? + 3))
        }
        head if head.ends_with('[') => Content::Rows(Cursor::over(text, start + head.len()..end("\n]")? + 2)),
        head if head.contains("{array}") => Content::Rows(Cursor::over(text, rows_start..end(r"\end{array}")?)),
        head if head.contains("(0, ") || head.contains("R, 0, ") => Content::Empty(columns),
        _ => {
            return Cursor::over(text, start..text.len())
                .fail("G is no longer as it was exported: give its rows alone");
        }
    })
}

fn columns(cursor: &mut Cursor) -> Result<usize> {
    let (start, count) = (*cursor, cursor.natural()?.to_usize());
    let count = count.filter(|count| (1..=MAX_LENGTH + 1).contains(count));
    count.ok_or_else(|| start.error(format!("a matrix has from 1 to {MAX_LENGTH} columns")))
}
