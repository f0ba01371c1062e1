//! Words as strings of digits, such as `10011010`, `100 11010` or `{000, 111}`.

use itertools::Itertools;
use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::block::PlacedRow;
use super::table::{Cell, Table, total_width};
use super::{Reader, check_entries};
use crate::notation::parse::Result;
use crate::notation::parse::cursor::Cursor;
use crate::notation::parse::residue::{Coefficients, could_be_digit_string};

/// Long numbers are digits if integers would have none but digits below q less often than this.
const COINCIDENCE: f64 = 1e-5;

/// What the numbers of a block are.
enum Verdict {
    Integers,
    /// Integers, though they would make words too.
    IntegersOrDigits,
    Digits,
    Unclear,
}

/// The words in `rows`, unless they hold integers. `descends` is the order that the text states, and `is_sized`
/// tells whether a size line counts their digits.
pub(super) fn read<'a>(
    table: &Table<'a>,
    rows: &[&[Cell<'a>]],
    descends: Option<bool>,
    is_sized: bool,
    reader: &mut Reader,
) -> Result<Option<Vec<PlacedRow<'a>>>> {
    let cells = || rows.iter().copied().flatten();
    if descends.is_none() {
        let longest = cells().rev().max_by_key(|cell| (cell.is_padded(), cell.width)).unwrap_or(&rows[0][0]);
        match judge(table, rows, reader.coefficients) {
            Verdict::Integers => return Ok(None),
            Verdict::IntegersOrDigits if !is_sized => {
                reader.notes.say(format!(
                    "the numbers on line {} are read as integers, though they could be strings of digits: \
                     for digits, put a line `ascending:` above the rows",
                    reader.page.line_of(longest.start)
                ));
                return Ok(None);
            }
            Verdict::Unclear => {
                return longest.start.fail(
                    "a string of digits is read both ways: put spaces between the entries, or a line ascending: \
                     (position 0 first) or descending: above the rows",
                );
            }
            Verdict::Digits | Verdict::IntegersOrDigits => {
                reader.notes.say("each digit is an entry, and position 0 is on the left")
            }
        }
    }
    let (mut words, mut count) = (Vec::new(), 0);
    for blocks in split_into_words(table, rows)? {
        let mut entries = Vec::new();
        for cell in blocks {
            if cell.width == 0 {
                return cell.start.fail("expected a string of digits");
            }
            count += cell.width as usize;
            check_entries(count, cell.start)?;
            entries.extend(reader.coefficients.digit_string(&mut { cell.start })?);
        }
        if descends == Some(true) {
            entries.reverse();
        }
        words.push(PlacedRow { start: blocks[0].start, entries });
    }
    if words.len() > rows.len() {
        reader.notes.say("each word of the list is a row, so the code is their span");
    }
    Ok(Some(words))
}

fn is_set(table: &Table, rows: &[&[Cell]]) -> bool {
    rows.len() == 1 && matches!(&table.brackets[..], [bracket] if bracket.is_set)
}

fn judge(table: &Table, rows: &[&[Cell]], coefficients: Coefficients) -> Verdict {
    let cells = || rows.iter().copied().flatten();
    let modulus = coefficients.q();
    // With more symbols than digits, digits are read only when the text asks for it.
    let alphabet = modulus.to_u32().filter(|&q| q <= 10 && !coefficients.base.is_p_adic());
    let is_all_digits = cells().all(|cell| cell.width > 0);
    if rows.iter().all(|row| row.len() == 1) {
        let is_string =
            |mut at: Cursor| could_be_digit_string(at.skip_while(|c| c.is_ascii_digit()), coefficients.base);
        let is_signed_string = |mut at: Cursor| at.eat("-") && is_string(at);
        return match cells().any(|cell| is_string(cell.start)) {
            true if alphabet.is_some() && is_all_digits => Verdict::Digits,
            true => Verdict::Unclear,
            false if cells().any(|cell| is_signed_string(cell.start)) => Verdict::IntegersOrDigits,
            false => Verdict::Integers,
        };
    }
    let (narrowest, widest) = cells().map(|cell| cell.width).minmax().into_option().unwrap_or_default();
    if widest <= 1 {
        return Verdict::Integers;
    }
    if !is_all_digits {
        let is_doubtful = cells().any(Cell::is_padded) || is_set(table, rows);
        return if is_doubtful { Verdict::IntegersOrDigits } else { Verdict::Integers };
    }
    let has_small_digits = cells().all(|cell| coefficients.has_small_digits(cell.start));
    let modulus = BigInt::from(modulus.clone());
    let are_residues = cells().all(|cell| cell.value < modulus);
    if is_set(table, rows) {
        return if alphabet.is_some() { Verdict::Digits } else { Verdict::Unclear };
    }
    // Integers have leading zeros only to fill columns of one width.
    if cells().any(Cell::is_padded) {
        return match alphabet {
            Some(_) if are_residues && (narrowest == widest || widest == 2) => Verdict::IntegersOrDigits,
            Some(_) if has_small_digits => Verdict::Digits,
            Some(_) if widest == 2 => Verdict::Integers,
            Some(_) if narrowest == widest => Verdict::IntegersOrDigits,
            // These are blocks with a wrong digit, which reading them points out.
            Some(_) => Verdict::Digits,
            None if are_residues || narrowest == widest => Verdict::IntegersOrDigits,
            None => Verdict::Unclear,
        };
    }
    let Some(q) = alphabet.filter(|_| has_small_digits) else { return Verdict::Integers };
    let chance = (f64::from(q) / 10.0).powf(rows.iter().map(|row| total_width(row)).sum::<usize>() as f64);
    let is_nested = table.brackets.iter().any(|bracket| bracket.parent.is_some());
    match split_into_words(table, rows) {
        Ok(words) if !words.iter().map(|word| total_width(word)).all_equal() && rows.len() > 1 => Verdict::Integers,
        Ok(words) if narrowest > 2 && widest > 3 && chance < COINCIDENCE && !is_nested && words.len() > 1 => {
            Verdict::Digits
        }
        _ => Verdict::IntegersOrDigits,
    }
}

/// The blocks of each word. Commas part the words of a list, and spaces or bars the blocks of a word.
fn split_into_words<'t, 'a>(table: &Table, rows: &[&'t [Cell<'a>]]) -> Result<Vec<&'t [Cell<'a>]>> {
    let is_listed = |cell: &Cell| cell.before.comma || cell.before.semicolon;
    let inner = || rows.iter().flat_map(|row| &row[1..]);
    let has_one_width = rows.iter().copied().flatten().map(|cell| cell.width).all_equal() && rows[0][0].width > 1;
    let has_commas = inner().any(is_listed);
    if is_set(table, rows) && !has_commas {
        return Ok(rows[0].chunks(1).collect());
    }
    let is_bare = table.brackets.is_empty();
    let is_list = rows.len() == 1 || is_bare && rows[1..].iter().all(|row| row[0].before.comma);
    let is_doubtful = match is_list {
        true => rows.len() == 1 && !has_commas && !inner().any(|cell| cell.before.bar || cell.before.line_break),
        false => is_bare && has_commas,
    };
    if let Some(second) = inner().next().filter(|_| is_doubtful && has_one_width) {
        return second.start.fail(
            "is this string of digits a new word, or a block of the same one? Give one word on each line, in one piece",
        );
    }
    let starts_word = |cell: &Cell| is_list && (is_listed(cell) || cell.before.line_break);
    Ok(rows.iter().flat_map(|row| row.chunk_by(|_, next| !starts_word(next))).collect())
}
