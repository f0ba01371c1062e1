//! The generators of a quasi-twisted code, block by block.

use std::ops::Range;

use itertools::Itertools;

use super::{frame, read_polynomial};
use crate::algebra::{Base, Expression};
use crate::notation::counted;
use crate::notation::parse::cursor::Cursor;
use crate::notation::parse::note::Reading;
use crate::notation::parse::reader::{self, Reader};
use crate::notation::parse::residue::Coefficients;
use crate::notation::parse::{ParseError, Result, mention};

/// Generators of a quasi-twisted code, one on each line, as [polynomials](super::parse_polynomial) with `;` between:
/// `1; X^2 + 2X + 3`. Brackets may stand round a generator, a list of coefficient lists is one too, and comments are passed over.
///
/// ```
/// use hensel::algebra::Base;
///
/// let generators = hensel::notation::parse_blocks("1; x^2 + 3\n(0; [2, 2])", &Base::finite(2, 2)?)?;
/// assert_eq!((generators.len(), generators[0].len()), (2, 2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If a block is empty, or the lines differ in their number of blocks.
pub fn parse_blocks(text: &str, base: &Base) -> Result<Vec<Vec<Expression>>> {
    read_blocks(text, base).map(|reading| reading.value)
}

/// [`parse_blocks`], with notes on whatever was skipped or inferred.
pub(crate) fn read_blocks(text: &str, base: &Base) -> Result<Reading<Vec<Vec<Expression>>>> {
    reader::with_notes(text, Coefficients { base, mod_p: false }, |reader| {
        frame::check_divisions(reader.page)?;
        mention::check_comments(reader)?;
        generators(reader)
    })
}

fn generators(reader: &mut Reader) -> Result<Vec<Vec<Expression>>> {
    let text = reader.page.text();
    let lines = pieces(text, 0..text.len(), &['\n', '\r']).into_iter();
    let lines = lines.filter(|line| Cursor::over(text, line.clone()).peek().is_some()).collect_vec();
    let mut generators: Vec<Vec<_>> = Vec::new();
    for line in &lines {
        let start = Cursor::over(text, line.clone());
        let blocks = coefficient_lists(text, line.clone());
        let blocks = blocks.unwrap_or_else(|| pieces(text, without_brackets(text, line.clone()), &[';']));
        if lines.len() > 1 && (blocks.len() == 1 || start.peek() == Some('+')) {
            return start.fail("write each generator on one line, with ; between its blocks");
        }
        if let Some(first) = generators.first().filter(|first| first.len() != blocks.len()) {
            let (count, expected) = (counted(blocks.len(), "block"), first.len());
            return start.fail(format!("this generator has {count}, but the first has {expected}"));
        }
        generators.push(blocks.into_iter().map(|place| block(place, reader)).try_collect()?);
    }
    if generators.is_empty() { Cursor::new(text).unexpected("blocks, as in 1; x^2 + 3") } else { Ok(generators) }
}

fn block(place: Range<usize>, reader: &mut Reader) -> Result<Expression> {
    let text = reader.page.text();
    let start = Cursor::over(text, place.clone());
    if start.peek().is_none() {
        return Err(ParseError::new(text, place.start, "this block is empty: write 0 for a block of zeros"));
    }
    let reading = read_polynomial(start.rest(), reader.coefficients.base)
        .map_err(|error| ParseError::new(text, place.start + error.offset(), error.to_string()))?;
    reading.notes.iter().for_each(|note| reader.notes.say(note.to_string()));
    Ok(reading.value)
}

/// The parts of `text[whole]` between `separators`, which are ASCII.
fn pieces(text: &str, whole: Range<usize>, separators: &[char]) -> Vec<Range<usize>> {
    let mut start = whole.start;
    let place = |piece: &str| {
        let place = start..start + piece.len();
        start = place.end + 1;
        place
    };
    text[whole].split(separators).map(place).collect()
}

/// The inner lists of `[[1, 0], [3, 1]]`, which is how JSON holds the blocks of one generator.
fn coefficient_lists(text: &str, line: Range<usize>) -> Option<Vec<Range<usize>>> {
    let written = &text[line.clone()];
    serde_json::from_str::<Vec<Vec<serde_json::Number>>>(written).ok().filter(|lists| !lists.is_empty())?;
    let ends = written.match_indices('[').skip(1).zip(written.match_indices(']'));
    Some(ends.map(|((open, _), (close, _))| line.start + open..line.start + close + 1).collect())
}

/// The inside of `(1; g)` or `[1; g]`, and any other line as it is.
fn without_brackets(text: &str, line: Range<usize>) -> Range<usize> {
    let start = Cursor::over(text, line.clone()).ahead();
    let (mut end, written) = (start, start.rest().trim_end());
    let has_pair =
        matches!((written.bytes().next(), written.bytes().last()), (Some(b'('), Some(b')')) | (Some(b'['), Some(b']')));
    let is_enclosed = has_pair && written.contains(';') && end.skip_bracket() && end.rest().trim().is_empty();
    if is_enclosed { start.offset() + 1..end.offset() - 1 } else { line }
}
