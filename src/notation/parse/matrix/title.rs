//! Lines of words beside a matrix: what is one, and what it says about the rows.

use itertools::Itertools;
use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::block::Block;
use super::{IntegerRows, Reader, declared};
use crate::notation::parse::cursor::{Cursor, narrow};
use crate::notation::parse::{Advice, Result, mention};

/// A row with a slip of the pen must not pass for a title, so a title needs real words.
pub(super) fn is_title(line: &str) -> bool {
    let is_word = |word: &&str| word.chars().count() > 2 && !["Mod", "Mat", "ZmodnZObj", "ZmodpZObj"].contains(word);
    let words = line.split(|c: char| !c.is_alphabetic()).filter(is_word).count();
    let starts_with_letter = line.starts_with(char::is_alphabetic);
    let has_digits = line.contains(|c: char| c.is_ascii_digit());
    words > 1
        || words == 1 && !line.starts_with(|c: char| c.is_ascii_digit() || "[({-#".contains(c))
        || starts_with_letter && !has_digits && !line.starts_with("Mat(")
        || line.trim_end().ends_with(':')
        || names_columns(line)
}

/// `c1,c2,c3`, or `"V1" "V2"`.
fn names_columns(line: &str) -> bool {
    let is_name =
        |cell: &str| cell.starts_with(char::is_alphabetic) && cell.chars().all(|c| c.is_alphanumeric() || c == '_');
    headings(line).count() > 1 && headings(line).all(is_name) && headings(line).all_unique()
}

fn headings(line: &str) -> impl Iterator<Item = &str> {
    line.split([' ', '\t', '\r', ',', ';', '"']).filter(|cell| !cell.is_empty())
}

/// Whether `line` heads a table whose first column numbers the rows, as R and pandas write one.
fn heads_numbered_rows(line: &str, rows: &IntegerRows) -> bool {
    let counts_from = |first: usize| rows.iter().zip(first..).all(|(row, i)| row[0] == BigInt::from(i));
    let names = headings(line).collect_vec();
    let has_label = match rows[0].len().checked_sub(names.len()) {
        Some(0) => names.first().is_some_and(|name| ["row", "index", "id", "no"].contains(&&*name.to_lowercase())),
        Some(1) => {
            line.trim_start_matches('"').starts_with([',', ';'])
                || names.iter().all(|name| name.ends_with(|c: char| c.is_ascii_digit()))
        }
        _ => false,
    };
    has_label && names_columns(line) && (counts_from(0) || counts_from(1))
}

/// Refuses a line that was passed over if it could be a row of `block`, or contradicts it.
pub(super) fn check(title: Cursor, block: &Block, reader: &mut Reader) -> Result<()> {
    let length = block.rows[0].len();
    let size = declared::size(title);
    let has_parameters = size.as_ref().is_some_and(|size| [length, block.rows.len()].contains(&size.columns))
        && title.rest().to_lowercase().contains("code");
    let after_name = title.rest().rsplit_once('=').map(|(_, value)| value).filter(|_| length > 1);
    let mut readings = [title.rest()].into_iter().chain(after_name);
    let modulus = reader.coefficients.q().to_f64().unwrap_or(f64::INFINITY);
    if heads_numbered_rows(title.rest(), &block.rows) {
        return block.start.fail("the first column of this table numbers its rows: save it without that column");
    }
    if !has_parameters && readings.any(|text| could_be_row(text, length, modulus, block.is_digits)) {
        return title.fail("is this line a title or a row? Start it with # if it is a title, or remove its words");
    }
    size.map_or(Ok(()), |size| size.check(block, reader))
}

/// Checks the rings that a line names, and notes if it speaks of parity checks.
pub(super) fn read(title: Cursor, reader: &mut Reader) -> Result<()> {
    note_checks(title, reader);
    if names_columns(title.rest()) && title.rest().contains([',', ';', '\t']) && !title.rest().contains(' ') {
        return Ok(());
    }
    mention::check_title(title, reader)
}

/// Notes a line that speaks of parity checks, or is a name for them.
pub(super) fn note_checks(line: Cursor, reader: &mut Reader) {
    let phrases = ["parity check", "parity-check", "paritycheck", "parity_check", "check matrix", "checkmat", "ldpc"];
    let lower_case = line.rest().to_lowercase();
    if phrases.iter().any(|phrase| lower_case.contains(phrase)) {
        reader.notes.advise(Advice::Dual, format!("line {} speaks of parity checks", reader.page.line_of(line)));
    }
    note_name(line.rest().trim_matches(|c: char| c.is_whitespace() || ":;=#%/".contains(c)), reader);
}

/// Notes a name such as `H`, `Hx`, `H_1` or `pcm`.
pub(super) fn note_name(name: &str, reader: &mut Reader) {
    let lower_case = name.to_lowercase();
    let is_index = |suffix: &str| {
        ["", "x", "z", "mat", "matrix"]
            .contains(&suffix.trim_matches(|c: char| c.is_ascii_digit() || "_{}".contains(c)))
    };
    let is_h = name.starts_with('H') && is_index(&lower_case[1..]);
    let is_word = name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    if is_h || is_word && ["parity", "check", "pcm"].iter().any(|word| lower_case.contains(word)) {
        reader.notes.advise(Advice::Dual, format!("a matrix named {name} usually holds parity checks"));
    }
}

/// Whether a title is rather a row of this length with a label beside it or a spoilt entry.
fn could_be_row(title: &str, length: usize, modulus: f64, is_digits: bool) -> bool {
    // The pieces of a long modulus that GAP has wrapped are one number.
    let title = title.replace("\\\r\n", "").replace("\\\n", "");
    // A number counts in every spelling that a row may have.
    let title: String = title.chars().map(narrow).collect();
    let cells = title.split(|c: char| c.is_whitespace() || ",;[]{}()&|│=\"'\\".contains(c));
    let cells = cells.map(without_label).filter(|cell| !cell.is_empty()).collect_vec();
    let value = |cell: &str| cell.parse::<f64>().ok().or([".", "·", "⋅"].contains(&cell).then_some(0.0));
    let is_number = |cell: &&&str| value(cell).is_some();
    let is_long = |run: &[&str]| run.iter().map(|cell| if is_digits { cell.len() } else { 1 }).sum::<usize>() >= length;
    // Between words, numbers that are no residues are rather a date or a count.
    let is_entry = |cell: &&str| value(cell).is_some_and(|value| is_digits || value.abs() < modulus);
    let has_run = is_long(&cells[..cells.iter().take_while(is_number).count()])
        || is_long(&cells[cells.len() - cells.iter().rev().take_while(is_number).count()..])
        || cells.split(|cell| !is_entry(cell)).any(is_long);
    let numbers = cells.iter().filter(is_number).count();
    let wrapped = ["Z(", "Mod(", "Obj("].iter().map(|wrapper| title.matches(wrapper).count()).sum::<usize>();
    length > 1 && has_run || cells.len() == length && 2 * numbers > length || wrapped >= length
}

/// `row:1` and `1:` give their number. The time `06:15` stays whole.
fn without_label(cell: &str) -> &str {
    match cell.trim_matches(':').split_once(':') {
        Some((label, number)) if label.contains(char::is_alphabetic) => number,
        _ => cell.trim_matches(':'),
    }
}
