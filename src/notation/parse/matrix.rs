//! Matrices as people save them and other systems print them.

use itertools::Itertools;
use num_bigint::BigInt;
use num_traits::Zero;

use super::cursor::Cursor;
use super::residue::{Coefficients, could_be_digit_string, stated_order};
use super::script::{self, Content};
use super::{MAX_NESTING, Result};
use crate::algebra::Base;
use crate::algebra::limits::MAX_MATRIX_BYTES;

/// With this many entries the rows still fit in a few hundred MiB.
const MAX_ENTRIES: usize = 1 << 22;

/// What stands before the modulus in a title, as in Magma's `Linear Code over IntegerRing(4)`.
const MODULUS_MARKS: [&str; 9] = ["integerring(", "integers(", "zmod(", "modulo", "mod", "z/", "z_{", "z_", "over z"];
const FIELD_MARKS: [&str; 2] = ["gf(", "field of size"];

/// Cells that must not turn their row into a comment.
const SPREADSHEET_ERRORS: [&str; 7] = ["#div/0!", "#n/a", "#name?", "#null!", "#num!", "#ref!", "#value!"];

/// The rows of a matrix over `base`, all of one length: `[1 0 3]` lines, `[[1,0],[0,1]]`, `[1,0;0,1]`,
/// or lines of entries between spaces, tabs, commas or semicolons. Titles may stand above it, and
/// `#` starts a comment. A modulus in the text must be that of `base`.
pub fn parse_matrix(text: &str, base: &Base) -> Result<Vec<Vec<BigInt>>> {
    let coefficients = Coefficients { base, mod_p: false };
    let mut cursor = match script::content(text, coefficients)? {
        Content::Rows(cursor) => cursor,
        Content::Empty(columns) => return Ok(vec![vec![BigInt::ZERO; columns]]),
    };
    let titles = read_titles(&mut cursor, coefficients)?;
    let rows = match stated_order(&mut cursor) {
        Some(descends) => digit_rows(cursor, coefficients, descends)?,
        None => entry_rows(cursor, coefficients)?,
    };
    let Some(length) = rows.first().map(|row| row.entries.len()) else { return cursor.fail("there is no matrix here") };
    if let Some((i, row)) = rows.iter().find_position(|row| row.entries.len() != length) {
        return row.start.fail(format!("row {} has {} entries, but row 1 has {length}", i + 1, row.entries.len()));
    }
    let is_digit_string = |row: &&Row| could_be_digit_string({ row.start }.skip_while(|c| c.is_ascii_digit()), base);
    if let Some(row) = rows.iter().filter(|_| length == 1).find(is_digit_string) {
        return row.start.fail(
            "a string of digits is read both ways: put spaces between the entries, or a line ascending: \
             (position 0 first) or descending: above the rows",
        );
    }
    if let Some(title) = titles.iter().find(|title| could_be_row(line_at(**title), length)) {
        return title.fail("is this line a title or a row? Start it with # if it is a title, or remove its words");
    }
    Ok(rows.into_iter().map(|row| row.entries).collect())
}

struct Row<'a> {
    start: Cursor<'a>,
    entries: Vec<BigInt>,
}

fn line_at(mut cursor: Cursor<'_>) -> &str {
    cursor.skip_while(|c| c != '\n')
}

/// Whether a title is rather a row of this length with a label before it or a spoilt entry.
fn could_be_row(title: &str, length: usize) -> bool {
    let cells = title.split([' ', '\t', ',', ';', '[', ']', ':']).filter(|cell| !cell.is_empty());
    let numeric = cells.map(|cell| cell.trim_matches('"').parse::<f64>().is_ok()).collect_vec();
    let has_label = length > 1 && numeric.iter().rev().take_while(|&&is_number| is_number).count() >= length;
    has_label || numeric.len() == length && 2 * numeric.iter().filter(|&&is_number| is_number).count() > length
}

/// Skips white space, comments and a spreadsheet's empty rows, and tells whether a line ended.
fn skip_blank(cursor: &mut Cursor) -> bool {
    let mut line_ended = cursor.skip_space();
    loop {
        let mut empty_row = *cursor;
        let is_empty_row = line_ended && {
            let separators = empty_row.skip_while(|c| ",; ".contains(c));
            separators.trim().len() > 1 && matches!(empty_row.touching(), None | Some('\n'))
        };
        let is_comment = !{ *cursor }.eat_any(&SPREADSHEET_ERRORS) && cursor.eat_any(&["#", "//", "```"]);
        if !(is_empty_row || is_comment) {
            return line_ended;
        }
        cursor.skip_while(|c| c != '\n');
        line_ended |= cursor.skip_space();
    }
}

/// A row with a slip of the pen must not pass for a title, so a title needs real words.
fn is_title(line: &str) -> bool {
    let is_word = |word: &&str| word.chars().count() > 2 && !["Mod", "Mat", "ZmodnZObj", "ZmodpZObj"].contains(word);
    let words = line.split(|c: char| !c.is_alphabetic()).filter(is_word).count();
    let starts_with_letter = line.starts_with(char::is_alphabetic);
    let has_digits = line.contains(|c: char| c.is_ascii_digit());
    words > 1
        || words == 1 && !line.starts_with(|c: char| c.is_ascii_digit() || "[(-".contains(c))
        || starts_with_letter && !has_digits && !line.starts_with("Mat(")
        || line.trim_end().ends_with(':')
}

/// Passes the lines above the matrix, checks any modulus in them, and returns where each starts.
fn read_titles<'a>(cursor: &mut Cursor<'a>, coefficients: Coefficients) -> Result<Vec<Cursor<'a>>> {
    let mut titles = Vec::new();
    loop {
        skip_blank(cursor);
        let mut after_name = *cursor;
        if !{ after_name }.eat("sep=") && after_name.eat_assignment() && !is_title(line_at(after_name).trim_start()) {
            *cursor = after_name.ahead();
        }
        let line = line_at(*cursor).split('#').next().unwrap_or("");
        if stated_order(&mut { *cursor }).is_some() || !is_title(line) {
            return Ok(titles);
        }
        titles.push(*cursor);
        while cursor.touching().is_some_and(|c| c != '\n') {
            let mut mark = *cursor;
            let is_field = mark.eat_any(&FIELD_MARKS);
            // GAP moves a long modulus to the next line, and ends it with a colon.
            let is_in_title = |mut at: Cursor| !at.skip_space() || at.natural().is_ok() && at.touching() == Some(':');
            if (is_field || mark.eat_any(&MODULUS_MARKS)) && mark.sees_digit() && is_in_title(mark) {
                if is_field { coefficients.field_size(&mut mark) } else { coefficients.modulus(&mut mark) }?;
                *cursor = mark;
            } else if cursor.skip_while(char::is_alphanumeric).is_empty() {
                cursor.advance();
            }
            cursor.skip_while(|c| c == ' ');
        }
    }
}

fn digit_rows<'a>(mut cursor: Cursor<'a>, coefficients: Coefficients, descends: bool) -> Result<Vec<Row<'a>>> {
    let (mut rows, mut count) = (Vec::new(), 0);
    skip_blank(&mut cursor);
    while cursor.peek().is_some() {
        let (start, mut entries) = (cursor, coefficients.digit_string(&mut cursor)?);
        count = counted(count, entries.len(), start)?;
        if descends {
            entries.reverse();
        }
        rows.push(Row { start, entries });
        if !skip_blank(&mut cursor) {
            cursor.expect_end("one string of digits on each line")?;
        }
    }
    Ok(rows)
}

fn counted(count: usize, more: usize, place: Cursor) -> Result<usize> {
    let total = Some(count + more).filter(|&total| total <= MAX_ENTRIES);
    total.ok_or_else(|| place.error(format!("this matrix is too large: the limit is {MAX_ENTRIES} entries")))
}

/// The strongest mark between an entry and the one before.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Gap {
    Space,
    /// A line break inside brackets, where long rows are wrapped.
    Wrap,
    Semicolon,
    Row,
}

fn entry_rows<'a>(mut cursor: Cursor<'a>, coefficients: Coefficients) -> Result<Vec<Row<'a>>> {
    let (mut entries, mut open, mut has_brackets) = (Vec::new(), Vec::<&str>::new(), false);
    let (mut gap, mut needs_entry, mut bits) = (Gap::Row, true, 0);
    let (mut after_ampersand, mut separators_at_line_ends) = (false, Vec::new());
    loop {
        // A row goes on after LaTeX's &, and after a comma in a list within a list.
        if skip_blank(&mut cursor) && !(needs_entry && (after_ampersand || open.len() > 1)) {
            gap = gap.max(if open.is_empty() { Gap::Row } else { Gap::Wrap });
        }
        let start = cursor;
        if open.pop_if(|close| cursor.eat(close)).is_some() {
            (gap, needs_entry) = (Gap::Row, false);
        } else if let Some(pair) = [("[", "]"), ("(", ")"), ("mat(", ")")].iter().find(|pair| cursor.eat(pair.0)) {
            if open.len() == MAX_NESTING {
                return start.fail(format!("brackets nest too deeply: the limit is {MAX_NESTING}"));
            }
            open.push(pair.1);
            (gap, has_brackets, needs_entry) = (Gap::Row, true, true);
        } else if cursor.rest().starts_with(r"\\") {
            cursor.skip_while(|c| c == '\\');
            (gap, needs_entry) = (Gap::Row, true);
        } else if open.is_empty() && has_brackets && cursor.eat_any(&["modulo", ">"]) {
            // How GAP's Display ends some matrices.
            if !{ start }.eat(">") {
                coefficients.modulus(&mut cursor)?;
            }
            cursor.expect_end("the end of the matrix")?;
        } else if cursor.eat_any(&[",", ";", "&"]) {
            let is_semicolon = { start }.eat(";");
            after_ampersand = { start }.eat("&");
            let mut after = cursor;
            after.skip_while(|c| " \"".contains(c));
            if !after_ampersand && matches!(after.touching(), None | Some('\n' | '#')) {
                separators_at_line_ends.push((start, is_semicolon));
            }
            if needs_entry && !(is_semicolon && has_brackets) {
                return start.fail("an entry is missing before this");
            }
            (gap, needs_entry) = (gap.max(if is_semicolon { Gap::Semicolon } else { Gap::Space }), true);
        } else if cursor.eat_any(&["--", "─"]) {
            cursor.skip_while(|c| "-+─┼".contains(c));
            if cursor.touching().is_some_and(|c| c.is_ascii_digit()) {
                return start.unexpected("an entry");
            }
        } else if cursor.peek().is_none() {
            open.last().map_or(Ok(()), |close| cursor.expect(close))?;
            break;
        } else if !cursor.eat_any(&["|", "│", "\""]) {
            counted(entries.len(), 1, start)?;
            let value = entry(&mut cursor, coefficients)?;
            // A power is short to write and long to hold.
            bits += value.bits();
            if bits / 8 > MAX_MATRIX_BYTES {
                return start.fail(format!("this matrix is too large: the limit is {} MiB", MAX_MATRIX_BYTES >> 20));
            }
            entries.push((gap, start, value));
            (gap, needs_entry) = (Gap::Space, false);
        }
    }
    // Where nothing else parts the entries of a row, semicolons do, as in many spreadsheets.
    let semicolons_end_rows = has_brackets || entries.iter().any(|entry| entry.0 == Gap::Space);
    let (row_gap, mut rows) = (if semicolons_end_rows { Gap::Semicolon } else { Gap::Row }, Vec::<Row>::new());
    let wrap = entries.iter().find(|entry| entry.0 == Gap::Wrap).map(|entry| entry.1);
    for (gap, start, entry) in entries {
        match rows.last_mut() {
            Some(row) if gap < row_gap => row.entries.push(entry),
            _ => rows.push(Row { start, entries: vec![entry] }),
        }
    }
    separators_at_line_ends.retain(|&(_, is_semicolon)| !(has_brackets || is_semicolon && semicolons_end_rows));
    if let Some((first, _)) = separators_at_line_ends.first().filter(|_| separators_at_line_ends.len() >= rows.len()) {
        return first.fail(
            "is the last column empty in every row? Write its zeros, or remove the separator at each line's end",
        );
    }
    match wrap.filter(|_| rows.len() == 1) {
        Some(wrap) => wrap.fail("is this a new row, or the same one? End each row with ; or put it on one line"),
        None => Ok(rows),
    }
}

/// One entry. A lone dot is zero, and GAP writes zero as `0*Z(2)`.
fn entry(cursor: &mut Cursor, coefficients: Coefficients) -> Result<BigInt> {
    let value = if cursor.rest().starts_with(['.', '·', '⋅']) {
        cursor.advance();
        BigInt::ZERO
    } else {
        let sign = if cursor.eat("-") { -1 } else { 1 };
        if cursor.touching() == Some(' ') {
            return cursor.fail("a minus sign must touch its number");
        }
        if let Some(value) = p_adic_series(cursor, coefficients, sign)? {
            return Ok(value);
        }
        let Some(value) = whole_float(cursor).map_or_else(|| coefficients.read(cursor), |x| Ok(Some(x.into())))? else {
            return cursor.unexpected("an entry");
        };
        if value.is_zero() && cursor.rest().starts_with("*Z(") {
            cursor.advance();
            coefficients.read(cursor)?;
        }
        value * sign
    };
    match cursor.touching() {
        Some(c) if !" \n,;&])|│#\\\"".contains(c) => cursor.unexpected("a whole number, then a space or a comma"),
        _ => Ok(value),
    }
}

/// `1 + 2*3 + 3^2 + O(3^5)`, whose first term has this sign. No other sum is an entry.
fn p_adic_series(cursor: &mut Cursor, coefficients: Coefficients, mut sign: i32) -> Result<Option<BigInt>> {
    let mut after = *cursor;
    after.skip_while(|c| c.is_ascii_digit() || "*^".contains(c));
    if after.peek() != Some('+') {
        return Ok(None);
    }
    let (mut after, mut sum) = (*cursor, BigInt::ZERO);
    while after.sees_digit() {
        let mut term = after.power()?;
        if after.eat("*") {
            term *= after.power()?;
        }
        sum += BigInt::from(term) * std::mem::replace(&mut sign, 1);
        if !after.eat("+") {
            return Ok(None);
        }
    }
    if !{ after }.eat("o(") {
        return Ok(None);
    }
    coefficients.read(&mut after)?;
    *cursor = after;
    Ok(Some(sum))
}

/// `3.0` or `3.000e+00`, as NumPy and spreadsheets write whole numbers. Larger ones may have been rounded.
fn whole_float(cursor: &mut Cursor) -> Option<u32> {
    let mut after = *cursor;
    let text = after.skip_while(|c| c.is_ascii_digit() || ".e+".contains(c));
    let value =
        text.parse::<f64>().ok().filter(|x| text.contains(['.', 'e', 'E']) && x.fract() == 0.0 && *x < 1000.0)?;
    // 1.000 is a thousand in much of the world.
    if text.split_once('.').is_some_and(|(_, decimals)| decimals.len() == 3) {
        return None;
    }
    *cursor = after;
    Some(value as u32)
}
