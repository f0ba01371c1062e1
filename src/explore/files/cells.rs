//! Values as spreadsheets and data frames write them back.

use std::fmt::Display;

use itertools::Itertools;
use num_bigint::BigUint;

/// A spreadsheet holds no more digits of a number than this.
pub(super) const SPREADSHEET_DIGITS: usize = 15;
/// How much of a value a message quotes.
const MAX_QUOTED: usize = 40;

/// Says what `name` holds, and why that will not do.
pub(crate) fn fault(name: &str, value: &str, cause: impl Display) -> String {
    if value.is_empty() {
        format!("`{name}` is empty: {cause}")
    } else {
        format!("`{name}` is \"{}\": {cause}", abridged(value))
    }
}

pub(super) fn abridged(value: &str) -> String {
    value.char_indices().nth(MAX_QUOTED).map_or_else(|| value.to_owned(), |(end, _)| format!("{}...", &value[..end]))
}

/// The number in the column `name`, or none, which each program marks in its own way.
pub(crate) fn optional_number(name: &str, cell: &str) -> Result<Option<BigUint>, String> {
    if ["", "null", "none", "na", "n/a", "nan"].iter().any(|mark| cell.eq_ignore_ascii_case(mark)) {
        return Ok(None);
    }
    whole_number(cell).map(Some).map_err(|cause| fault(name, cell, cause))
}

/// A number that has only one reading, and shows all its digits.
fn whole_number(cell: &str) -> Result<BigUint, &'static str> {
    const NOT_WHOLE: &str = "expected a whole number";
    const ROUNDED: &str = "this may have been rounded, so use the file as it was written";
    const AMBIGUOUS: &str = "the mark may stand before thousands or before decimals, so write the digits alone";
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let value = |digits: &str| digits.parse().map_err(|_| NOT_WHOLE);
    // '14 and ="14" keep a cell as text.
    let text = cell.trim_start_matches(['\'', '=', '+']).trim_matches('"');
    if is_digits(text) {
        return value(text);
    }
    for mark in [',', '.', ' ', '\'', '\u{a0}', '\u{202f}'] {
        let groups = text.split(mark).collect_vec();
        let is_grouped = groups.iter().all(|group| is_digits(group))
            && groups[0].len() <= 3
            && groups[1..].iter().all(|group| group.len() == 3);
        match groups.len() {
            2 if is_grouped && matches!(mark, ',' | '.') => return Err(AMBIGUOUS),
            _ if is_grouped => return value(&groups.concat()),
            _ => {}
        }
    }
    let (mantissa, power) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (units, decimals) = mantissa.split_once(['.', ',']).unwrap_or((mantissa, ""));
    let (digits, power) = ([units, decimals].concat(), power.parse::<u16>().map_err(|_| NOT_WHOLE)?);
    if !is_digits(units) || !is_digits(&digits) {
        return Err(NOT_WHOLE);
    }
    match digits.split_at_checked(units.len() + usize::from(power)) {
        Some((_, fraction)) if fraction.bytes().any(|digit| digit != b'0') => Err(NOT_WHOLE),
        Some((whole, _)) if whole.len() <= SPREADSHEET_DIGITS => value(whole),
        _ => Err(ROUNDED),
    }
}

#[cfg(test)]
mod tests {
    use super::whole_number;

    #[test]
    fn a_number_is_read_only_if_it_has_one_reading() {
        for cell in ["14", "+14", "'14", "=\"14\"", "14.", "14.0", "14,00", "1.4E+01", "1.400000e+01"] {
            assert_eq!(whole_number(cell), Ok(14u32.into()), "{cell}");
        }
        for cell in ["1,234,567", "1.234.567", "1 234 567", "1'234'567", "1234567.000"] {
            assert_eq!(whole_number(cell), Ok(1_234_567u32.into()), "{cell}");
        }
        for (cells, cause) in [
            (&["14.000", "1,234"][..], "thousands"),
            (&["1.23457E+11", "1E+1", "9007199254740992.0"], "rounded"),
            (&["14.5", "-14", "1e-1", "14%", "1,23,4", "1 4", ".", "#VALUE!", "14-Jan", "1_4"], "whole number"),
        ] {
            cells.iter().for_each(|cell| assert!(whole_number(cell).unwrap_err().contains(cause), "{cell}"));
        }
    }
}
