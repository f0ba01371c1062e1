//! Tells the pieces of a listing apart: words, statements and numbers.

use super::block::Context;
use super::{entry, source, title};
use crate::notation::parse::cursor::Cursor;
use crate::notation::parse::page::Page;
use crate::notation::parse::residue::stated_order;
use crate::notation::parse::ring_name::NamedRing;

/// What starts at a place.
pub(super) enum Piece<'a> {
    /// Words, up to this end.
    Text(Cursor<'a>),
    /// `mod 4` or `over GF(2)`, and no more.
    Ring(NamedRing<'a>),
    Statement,
    /// Numbers from `start` on, perhaps under a name.
    Numbers {
        name: Option<&'a str>,
        start: Cursor<'a>,
    },
}

/// A name before square brackets, or a semicolon after them, shows that the numbers at `start` are a program's.
pub(super) fn context(name: Option<&str>, start: Cursor) -> Context {
    let is_statement = name.is_some() || after_bracket(start).is_some_and(|end| end.peek_in_line() == Some(';'));
    if is_statement && start.peek() == Some('[') { Context::Program } else { Context::Print }
}

fn after_bracket(mut cursor: Cursor<'_>) -> Option<Cursor<'_>> {
    (source::sees_list(cursor) && cursor.skip_bracket()).then_some(cursor)
}

/// Whether the numbers that led up to `place` end there.
pub(super) fn ends_block(place: Cursor, page: &Page) -> bool {
    match page.text()[..place.offset()].trim_end_matches([' ', '\t']).chars().last() {
        Some('\n' | '\r') => {
            stated_order(&mut { place }).is_some()
                || !matches!(recognise(place, page), Piece::Numbers { name: None, .. })
        }
        Some(';') => place.touching().is_some_and(char::is_alphabetic) && !entry::sees_wrapped(place),
        _ => ring_alone(place).is_some(),
    }
}

fn ring_alone(mut cursor: Cursor<'_>) -> Option<NamedRing<'_>> {
    cursor.peek_in_line()?;
    let has_bracket = cursor.eat("(");
    if !{ cursor }.eat("mod") && !cursor.eat_word("over") {
        return None;
    }
    let ring = NamedRing::read(&mut cursor).filter(|_| !has_bracket || cursor.eat(")"))?;
    cursor.skip_while(|c| ".; ".contains(c));
    cursor.peek_in_line().is_none().then_some(ring)
}

pub(super) fn recognise<'a>(start: Cursor<'a>, page: &Page) -> Piece<'a> {
    if stated_order(&mut { start }).is_some() {
        return Piece::Numbers { name: None, start };
    }
    if let Some(ring) = ring_alone(start) {
        return Piece::Ring(ring);
    }
    let mut value = start;
    let target = if { start }.eat("sep=") { None } else { source::eat_target(&mut value) };
    let (name, value) = (target.map(|target| target.name), value.ahead());
    if target.is_some_and(|target| target.is_part) || is_expression(value, name, page) {
        return Piece::Statement;
    }
    let is_labelled = match after_bracket(value) {
        Some(end) => end.peek_in_line().is_some_and(|c| c != ';') && ring_alone(end).is_none(),
        None => true,
    };
    if is_labelled && title::is_title(value.line().rest()) && stated_order(&mut { value }).is_none() {
        return Piece::Text(title_end(start));
    }
    Piece::Numbers { name, start: value }
}

/// Whether a program's expression starts here, as against a title or plain numbers.
fn is_expression(start: Cursor, name: Option<&str>, page: &Page) -> bool {
    if source::sees_list(start) {
        let Some(end) = after_bracket(start) else { return false };
        let is_operand = end.peek_in_line().is_some_and(|c| "*'%~".contains(c))
            || end.ahead().rest().starts_with('*')
            || sees_method(end);
        let has_words_after = end.peek_in_line().is_some_and(char::is_alphabetic);
        let is_typed = name.is_some() && page.is_prompted(start);
        let has_names =
            !source::is_plain_list(start) && (name.is_some() || start.until(end).rest().contains(['!', '(']));
        return is_operand || !has_words_after && (is_typed || has_names && start.touching() == Some('['));
    }
    if entry::sees_entry(start) {
        return is_scalar(start, name);
    }
    let mut after = start;
    if after.name().is_none() || { start }.eat("mat(") && source::is_plain_list(after) && is_last(after) {
        return false;
    }
    let is_called = after.touching().is_some_and(|c| "(<![".contains(c)) || after.peek_in_line() == Some('!');
    let is_shown = after.touching() == Some(';') && after.line().rest().trim_end().ends_with([';', ')']);
    let is_value =
        name.is_some() && stated_order(&mut { start }).is_none() && !title::is_title(after.line().rest().trim_start());
    is_called || is_shown || sees_method(after) || is_value || page.is_prompted(start)
}

/// `.T`, or MATLAB's `.'`.
fn sees_method(cursor: Cursor) -> bool {
    cursor.rest().strip_prefix('.').is_some_and(|rest| rest.starts_with(|c: char| c.is_alphabetic() || c == '\''))
}

/// Whether no operator follows the bracket that comes next.
fn is_last(mut cursor: Cursor) -> bool {
    !cursor.skip_bracket() || cursor.peek_in_line().is_none_or(|c| c == ';')
}

/// Whether a number is a factor, as in `Z(2)^0 * [[1, 0]]`, or a value, as in `n = 7`, and not the start of a row.
fn is_scalar(start: Cursor, name: Option<&str>) -> bool {
    let mut after = start;
    after.eat("-");
    if after.name().is_some() {
        after.skip_bracket();
    }
    after.skip_while(|c| c.is_ascii_digit() || c == '^');
    let mut factor = after.ahead();
    if factor.rest().starts_with('*') && factor.eat("*") && !entry::sees_entry(factor) {
        return true;
    }
    let Some(name) = name else { return false };
    if after.peek_in_line().is_none() {
        // A capital names a matrix, whose rows may be single numbers.
        return !name.starts_with(char::is_uppercase) || !after.sees_digit();
    }
    // `n = 5, k = 2` and `q = 2**3;`.
    after.ahead().rest().starts_with('*')
        || after.line().rest().contains('=')
        || after.eat(";") && after.peek_in_line().is_none_or(|c| c == ';' || c.is_alphabetic())
}

/// The end of the title that starts here. It is the end of the line, unless a list of lists follows a label.
fn title_end(start: Cursor<'_>) -> Cursor<'_> {
    let mut end = start;
    end.skip_while(|c| !"\n[".contains(c));
    let mut inside = end;
    if start.until(end).rest().trim_end().ends_with([':', '='])
        && end.touching() == Some('[')
        && inside.eat("[")
        && inside.eat("[")
    {
        return end;
    }
    end.skip_while(|c| c != '\n');
    // GAP moves a long modulus to the next line, and ends it with a colon.
    let mut modulus = end;
    let is_wrapped = start.until(end).rest().trim_end().ends_with("mod") && modulus.sees_digit();
    if is_wrapped && modulus.natural().is_ok() && modulus.eat(":") { modulus } else { end }
}
