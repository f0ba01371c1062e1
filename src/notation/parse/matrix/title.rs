//! Lines of words beside a matrix: what is one, and what it says about the rows.

use itertools::Itertools;

use super::block::Block;
use super::{Reader, declared};
use crate::notation::parse::cursor::Cursor;
use crate::notation::parse::{Advice, Result, ring_name};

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
    let cells = || line.split([' ', '\t', ',', ';', '"']).filter(|cell| !cell.is_empty());
    cells().count() > 1 && cells().all(is_name) && cells().all_unique()
}

/// Refuses a line that was passed over if it could be a row of `block`, or contradicts it.
pub(super) fn check(title: Cursor, block: &Block, reader: &mut Reader) -> Result<()> {
    let length = block.rows[0].len();
    let size = declared::size(title);
    let has_parameters = size.as_ref().is_some_and(|size| [length, block.rows.len()].contains(&size.columns))
        && title.rest().to_lowercase().contains("code");
    let after_name = title.rest().rsplit_once('=').map(|(_, value)| value).filter(|_| length > 1);
    let mut readings = [title.rest()].into_iter().chain(after_name);
    if !has_parameters && readings.any(|text| could_be_row(text, length, block.is_digits)) {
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
    ring_name::check_title(title, reader.coefficients, reader.page, &mut reader.notes)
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
fn could_be_row(title: &str, length: usize, is_digits: bool) -> bool {
    let cells = title.split(|c: char| c.is_whitespace() || ",;[]{}()&|│=\"'\\".contains(c));
    let cells = cells.map(without_label).filter(|cell| !cell.is_empty());
    // The entries that a cell would give, where 0 stands for a word.
    let entries = cells.map(|cell| match cell.replace('−', "-").parse::<f64>() {
        Ok(_) if is_digits => cell.len(),
        Ok(_) => 1,
        Err(_) => usize::from([".", "·", "⋅"].contains(&cell)),
    });
    let entries = entries.collect_vec();
    let has_run = entries.split(|&count| count == 0).any(|run| run.iter().sum::<usize>() >= length);
    let numbers = entries.iter().filter(|&&count| count > 0).count();
    let wrapped = ["Z(", "Mod(", "Obj("].iter().map(|wrapper| title.matches(wrapper).count()).sum::<usize>();
    length > 1 && has_run || entries.len() == length && 2 * numbers > length || wrapped >= length
}

/// `row:1` and `1:` give their number. The time `06:15` stays whole.
fn without_label(cell: &str) -> &str {
    match cell.trim_matches(':').split_once(':') {
        Some((label, number)) if label.contains(char::is_alphabetic) => number,
        _ => cell.trim_matches(':'),
    }
}
