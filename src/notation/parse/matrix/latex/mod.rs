//! One matrix environment of LaTeX, with whatever text stands round it.

mod body;
mod surroundings;

use self::surroundings::Orientation;
use super::block::{self, Context};
use super::{IntegerRows, Reader, transpose};
use crate::notation::parse::Result;
use crate::notation::parse::cursor::Cursor;

/// The start of a matrix.
struct Opening<'a> {
    start: Cursor<'a>,
    body: Cursor<'a>,
    /// The name of the environment. Plain TeX's `\pmatrix{` has none.
    environment: Option<&'a str>,
}

fn openings(text: &str) -> impl Iterator<Item = Opening<'_>> {
    text.match_indices('\\').filter_map(|(at, _)| {
        let start = Cursor::over(text, at..text.len());
        let mut body = Some(start).filter(|_| text[at + 1..].starts_with(char::is_alphabetic))?;
        if body.eat_any(&[r"\pmatrix{", r"\matrix{"]) {
            return Some(Opening { start, body, environment: None });
        }
        (body.eat(r"\begin") && body.eat("{")).then_some(())?;
        let name = body.skip_while(|c| c.is_alphabetic() || c == '*');
        let kind = name.trim_end_matches('*').to_lowercase();
        let is_matrix = kind.ends_with("matrix") || ["array", "tabular", "nicearray"].contains(&kind.as_str());
        (is_matrix && body.eat("}")).then_some(Opening { start, body, environment: Some(name) })
    })
}

pub(super) fn has_matrix(text: &str) -> bool {
    openings(text).next().is_some()
}

pub(super) fn read(reader: &mut Reader) -> Result<IntegerRows> {
    let text = reader.page.text();
    let mut openings = openings(text);
    let Some(opening) = openings.next() else { return Cursor::new(text).fail("there is no matrix here") };
    if let Some(second) = openings.next() {
        return Err(reader.two_matrices(opening.start, second.start));
    }
    let mut body = opening.body;
    let columns = opening.environment.and_then(|name| column_count(&mut body, name));
    let (end, after) = closing(text, &opening, body).unzip();
    if end.is_none() {
        reader.notes.say("the matrix is not closed, so it is read to the end of the text");
    }
    let end = end.unwrap_or(text.len());
    let plain = body::plain_rows(text, body.offset()..end, columns)?;
    let mut cursor = Cursor::over(&plain, body.offset()..end);
    let block = block::read(&mut cursor, Context::Latex, reader, &|_| false)?;
    cursor.expect_end("the end of the matrix")?;

    let after = after.map(|after| Cursor::over(text, after..text.len()));
    if surroundings::read(opening.start, after, &block, reader)? == Orientation::Transposed {
        reader.notes.say("the matrix is transposed, as the text says");
        return Ok(transpose(block.rows));
    }
    Ok(block.rows)
}

/// Takes `[t]` and `{cc|c}` after the name of an environment, and counts the columns if that is plain.
fn column_count(body: &mut Cursor, environment: &str) -> Option<usize> {
    let has_columns = !environment.to_lowercase().contains("matrix");
    let mut option = *body;
    if body.touching() == Some('[') && option.skip_bracket() && !body.until(option).rest().contains(char::is_numeric) {
        *body = option;
    }
    let start = Some(body.ahead()).filter(|start| has_columns && start.touching() == Some('{'))?;
    body.skip_bracket();
    let (mut columns, mut count) = (start.until(*body), 0usize);
    while columns.peek().is_some() {
        if columns.eat("*{") {
            let repeats = usize::try_from(columns.natural().ok()?).ok()?;
            (columns.eat("}") && columns.eat_any(&["{c}", "{l}", "{r}", "c", "l", "r"])).then_some(())?;
            count = count.checked_add(repeats)?;
        } else if columns.eat_any(&["c", "l", "r"]) {
            count = count.checked_add(1)?;
        } else if !columns.eat_any(&["{", "}", "|", ":"]) {
            return None;
        }
    }
    Some(count)
}

/// Where the body ends, and where the text after the matrix starts.
fn closing(text: &str, opening: &Opening, body: Cursor) -> Option<(usize, usize)> {
    let Some(name) = opening.environment else {
        let mut after = opening.start;
        after.skip_while(|c| c != '{');
        after.skip_bracket().then_some(())?;
        let (end, _) = text[..after.offset()].char_indices().next_back()?;
        return Some((end, after.offset()));
    };
    let end = body.offset() + body.rest().find(r"\end")?;
    let mut after = Cursor::over(text, end + r"\end".len()..text.len());
    (after.eat("{") && after.eat(&name.to_lowercase()) && after.eat("}")).then_some((end, after.offset()))
}
