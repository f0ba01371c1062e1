//! The text round a matrix environment, which must not make it a part of a formula.

use super::body::FONTS;
use crate::notation::parse::cursor::Cursor;
use crate::notation::parse::matrix::block::Block;
use crate::notation::parse::matrix::{Reader, title};
use crate::notation::parse::note::Skipped;
use crate::notation::parse::{Advice, Result};

const SIZES: [&str; 10] =
    [r"\left", r"\right", r"\bigl", r"\bigr", r"\Bigl", r"\Bigr", r"\biggl", r"\biggr", r"\big", r"\Big"];
const TRANSPOSES: [&str; 8] = [r"\top", r"\intercal", r"\mathsf{t}", r"\mathrm{t}", r"\text{t}", r"\rm t", "tr", "t"];
/// What shows nothing, or only space.
const UNSEEN: [&str; 9] = [r"\,", r"\;", r"\:", r"\!", r"\ ", "~", " ", "\t", "{}"];

const OPERATORS: [&str; 9] = ["+", "-", "*", "|", r"\cdot", r"\times", r"\otimes", r"\oplus", r"\mid"];

const PART_OF_FORMULA: &str = "this matrix is only a part of a formula: give the whole matrix, multiplied out";

#[derive(PartialEq, Eq)]
pub(super) enum Orientation {
    AsWritten,
    Transposed,
}

/// Checks the text before `matrix`, and the text `after` it if it is closed.
pub(super) fn read(matrix: Cursor, after: Option<Cursor>, block: &Block, reader: &mut Reader) -> Result<Orientation> {
    let (before, is_opened) = without_bracket(&reader.page.text()[..matrix.offset()]);
    check_left_side(before, matrix, reader)?;
    check_prose(Cursor::new(before), block, reader)?;
    let Some(mut after) = after else { return Ok(Orientation::AsWritten) };
    if eat_bracket(&mut after) != is_opened {
        return matrix.fail(PART_OF_FORMULA);
    }
    skip_unseen(&mut after);
    // A subscript gives the size or the ring.
    let subscript = after;
    if after.touching() == Some('_') && after.eat("_") {
        after.skip_bracket();
        title::read(subscript.until(after), reader)?;
        skip_unseen(&mut after);
    }
    let orientation = if eat_transpose(&mut after) { Orientation::Transposed } else { Orientation::AsWritten };
    skip_unseen(&mut after);
    check_right_side(after)?;
    check_prose(after, block, reader).map(|()| orientation)
}

/// `text` without any spacing at its end.
fn unspaced(mut text: &str) -> &str {
    while let Some(rest) = UNSEEN.iter().chain(&["{"]).find_map(|space| text.strip_suffix(space)) {
        text = rest;
    }
    text
}

fn skip_unseen(cursor: &mut Cursor) {
    while let Some(space) = UNSEEN.iter().chain(&["}"]).find(|space| cursor.rest().starts_with(**space)) {
        for _ in space.chars() {
            cursor.advance();
        }
    }
}

/// The text before a matrix without the bracket that opens it, and whether there is one.
fn without_bracket(text: &str) -> (&str, bool) {
    match unspaced(text.trim_end()).strip_suffix(['(', '[']).filter(|rest| !rest.ends_with('\\')) {
        Some(rest) => (SIZES.iter().find_map(|size| rest.trim_end().strip_suffix(size)).unwrap_or(rest), true),
        None => (text, false),
    }
}

fn eat_bracket(cursor: &mut Cursor) -> bool {
    cursor.eat_if(|after| {
        after.skip_space();
        skip_unseen(after);
        SIZES.iter().any(|size| after.eat_word(&size.to_lowercase()));
        after.eat_any(&[")", "]"])
    })
}

fn eat_transpose(cursor: &mut Cursor) -> bool {
    let is_mark = |mark: &mut Cursor| Ok(TRANSPOSES.iter().any(|spelling| mark.eat_word(spelling)));
    cursor.eat_if(|after| after.eat("^") && after.enclosed(is_mark) == Ok(true))
}

/// Notes what the name in `text` suggests, or refuses an operator or a factor at its end.
fn check_left_side(text: &str, matrix: Cursor, reader: &mut Reader) -> Result<()> {
    if let Some(left_side) = unspaced(text.trim_end()).trim_end_matches(['&', ' ']).strip_suffix('=') {
        let name = left_side.trim_end_matches([':', '&', ' ']).rsplit([' ', '$', '\n', '[', '(']).next().unwrap_or("");
        let name = FONTS.iter().find_map(|font| name.strip_prefix(&format!("\\{font}{{"))).unwrap_or(name);
        let (name, power) = name.split_at(name.find('^').unwrap_or(name.len()));
        title::note_name(name.trim_matches(['{', '}']), reader);
        if eat_transpose(&mut Cursor::new(power)) {
            reader.notes.advise(Advice::Transpose, "the text calls this matrix a transpose");
        }
        return Ok(());
    }
    let has_operator = OPERATORS.iter().any(|operator| unspaced(text.trim_end()).ends_with(operator));
    let last_word = unspaced(text).rsplit(|c: char| c.is_whitespace() || "$=([".contains(c)).next().unwrap_or("");
    // Some write the mark of a transpose on the left.
    if has_operator || last_word.trim_start_matches(['{', '}']).starts_with('^') || is_factor(last_word) {
        matrix.fail(PART_OF_FORMULA)
    } else {
        Ok(())
    }
}

fn check_right_side(text: Cursor) -> Result<()> {
    let next_word = text.line().ahead().skip_while(|c| !" $\\".contains(c));
    let has_operator = { text }.eat_any(&["^", "'"]) || OPERATORS.iter().any(|operator| { text }.eat(operator));
    if has_operator || is_factor(next_word) { text.fail(PART_OF_FORMULA) } else { Ok(()) }
}

/// Whether a word that touches a matrix is a number or a symbol, such as `2`, `A` or `I_4`.
fn is_factor(word: &str) -> bool {
    let symbol = word.split(['_', '^']).next().unwrap_or("");
    symbol.parse::<f64>().is_ok() || symbol.len() == 1 && symbol.starts_with(char::is_alphabetic)
}

/// Treats each line outside the matrix as a title, and notes those that hold more than markup and a name.
fn check_prose(mut prose: Cursor, block: &Block, reader: &mut Reader) -> Result<()> {
    while prose.peek().is_some() {
        prose.skip_space();
        let line = prose.line();
        prose.skip_while(|c| c != '\n');
        title::read(line, reader)?;
        title::check(line, block, reader)?;
        let is_markup = { line }.eat_any(&[r"\begin", r"\end"]) && !line.rest().trim_end().contains(' ');
        if !is_markup && line.rest().chars().filter(|c| c.is_alphanumeric()).count() > 1 {
            reader.skip(Skipped::Prose, line);
        }
    }
    Ok(())
}
