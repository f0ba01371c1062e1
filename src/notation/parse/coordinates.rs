//! A list of coordinates.

use num_traits::ToPrimitive;

use super::Result;
use super::cursor::Cursor;
use crate::algebra::limits::MAX_LENGTH;

/// `0,3`, `[0 3]` or `0..3, 7`, where a range has both its ends. It may be empty.
pub(crate) fn parse_coordinates(text: &str) -> Result<Vec<usize>> {
    let mut cursor = Cursor::new(text);
    let closing = cursor.eat_opening(&[("[", "]"), ("(", ")"), ("{", "}")]);
    let mut coordinates = Vec::new();
    let mut is_after_comma = false;
    while is_after_comma || cursor.sees_digit() {
        let start = cursor.ahead();
        let first = coordinate(&mut cursor)?;
        let last = if cursor.eat("..") { coordinate(&mut cursor)? } else { first };
        if last < first {
            return start.fail("this range runs backwards");
        }
        coordinates.extend(first..=last);
        if coordinates.len() > MAX_LENGTH {
            return start.fail("no code has so many coordinates to lose");
        }
        is_after_comma = cursor.eat(",");
    }
    closing.map(|closing| cursor.expect(closing)).transpose()?;
    cursor.expect_end("coordinates from 0, as in 0,3 or 0..3")?;
    Ok(coordinates)
}

fn coordinate(cursor: &mut Cursor) -> Result<usize> {
    if !cursor.sees_digit() {
        return cursor.unexpected("a coordinate, counted from 0");
    }
    let start = cursor.ahead();
    match cursor.natural()?.to_usize() {
        Some(coordinate) if coordinate <= MAX_LENGTH => Ok(coordinate),
        _ => start.fail(format!("no code has this coordinate: the limit is {MAX_LENGTH}")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_and_ranges_are_read_and_anything_else_is_refused() {
        for text in ["0,1,2,7", " 0, 1 2\t7 ", "[0..2, 7]", "{0 .. 1,2,7..7}"] {
            assert_eq!(parse_coordinates(text), Ok(vec![0, 1, 2, 7]), "{text}");
        }
        assert_eq!(parse_coordinates("[]"), Ok(vec![]));
        for text in ["-1", "0-3", "1.5", "3..1", "0,", "0,,1", "[0", "inf", "0..", "99999999999999999999999", "1;2"] {
            assert!(parse_coordinates(text).is_err(), "{text}");
        }
    }
}
