//! How MATLAB and Octave display a wide matrix, and how Octave saves one.

use std::ops::RangeInclusive;

use num_traits::ToPrimitive;

use super::block::{self, Block, Context};
use super::{Reader, check_entries, piece};
use crate::notation::parse::Result;
use crate::notation::parse::cursor::Cursor;

/// Takes a line such as `Columns 1 through 13`, `Columns 14 and 15:` or `Column 14`.
fn eat_heading(cursor: &mut Cursor) -> Option<RangeInclusive<usize>> {
    let mut line = cursor.ahead().line();
    line.eat_any(&["columns", "column"]).then_some(())?;
    let first = line.natural().ok()?.to_usize()?;
    let last = if line.eat_any(&["through", "and"]) { line.natural().ok()?.to_usize()? } else { first };
    line.eat(":");
    line.peek().is_none().then_some(())?;
    cursor.skip_to(line);
    Some(first..=last)
}

/// Takes a matrix that is displayed some columns at a time, if one comes next.
pub(super) fn read_wide<'a>(cursor: &mut Cursor<'a>, reader: &mut Reader<'a>) -> Result<Option<Block<'a>>> {
    let (page, mut whole) = (reader.page, None::<Block>);
    loop {
        let (place, length) = (*cursor, whole.as_ref().map_or(0, |whole| whole.rows[0].len()));
        let mut after = *cursor;
        // A second matrix starts again from column 1.
        let Some(columns) = eat_heading(&mut after).filter(|columns| length == 0 || *columns.start() != 1) else {
            return Ok(whole);
        };
        let part = block::read(&mut after, Context::Program, reader, &|place| piece::ends_block(place, page));
        // Any other first line of this kind is a title.
        if length == 0 && !part.as_ref().is_ok_and(|part| columns == (1..=part.rows[0].len())) {
            return Ok(None);
        }
        let part = part?;
        let expected = length + 1..=length + part.rows[0].len();
        if columns != expected {
            return place.fail(format!(
                "the columns below this are those from {} to {}",
                expected.start(),
                expected.end()
            ));
        }
        check_entries(part.rows.len() * expected.end(), place)?;
        match &mut whole {
            None => whole = Some(part),
            Some(whole) if whole.rows.len() == part.rows.len() => {
                for (row, more) in whole.rows.iter_mut().zip(part.rows) {
                    row.extend(more);
                }
                reader.notes.say("its blocks of columns are set side by side");
            }
            Some(whole) => return place.fail(format!("these columns do not have {} rows", whole.rows.len())),
        }
        *cursor = after;
    }
}

/// Octave's `save` tells in comments what the numbers are. Refuses a second variable, and triples.
pub(super) fn check_saved(reader: &Reader) -> Result<()> {
    let types: Vec<_> = reader.page.comments().filter_map(|mut line| line.eat("# type:").then_some(line)).collect();
    let is_saved = reader.page.comments().any(|mut line| line.eat("# columns:"));
    match types[..] {
        [first, second, ..] if is_saved => Err(reader.two_matrices(first, second)),
        [kind] if is_saved && kind.rest().contains("sparse") => {
            kind.fail("the lines of a sparse matrix are not its rows: save full(G) instead")
        }
        _ => Ok(()),
    }
}
