//! A binary polynomial as one number, whose top bit is the highest power: `0xAE3`, `0o5343`, `octal:5343`.

use num_bigint::{BigInt, BigUint};

use crate::algebra::Expression;
use crate::notation::parse::Result;
use crate::notation::parse::cursor::{Cursor, MAX_DIGITS};
use crate::notation::parse::residue::Coefficients;

/// Words that say how the digits after them are written.
const LABELS: [(&str, u32); 6] =
    [("hexadecimal:", 16), ("hex:", 16), ("octal:", 8), ("oct:", 8), ("binary:", 2), ("bin:", 2)];
const PREFIXES: [(&str, u32); 3] = [("0x", 16), ("0o", 8), ("0b", 2)];
const SUFFIXES: [&str; 5] = ["_8", "_{8}", "₈", "(octal)", "octal"];

/// The digits of a packed polynomial, and their radix.
pub(super) struct Digits<'a> {
    text: &'a str,
    radix: u32,
}

/// Takes a packed polynomial, if one comes next. Its digits are not checked yet.
pub(super) fn eat<'a>(cursor: &mut Cursor<'a>) -> Option<Digits<'a>> {
    let mut after = cursor.ahead();
    let label = LABELS.into_iter().find(|(label, _)| after.eat(label)).map(|(_, radix)| radix);
    let has_bracket = label.is_none() && after.eat("(");
    let prefix =
        PREFIXES.into_iter().find(|&(prefix, radix)| label.is_none_or(|label| label == radix) && after.eat(prefix));
    if prefix.is_none() {
        after.skip_space();
    }
    let text = after.skip_while(|c| c.is_ascii_alphanumeric());
    let is_decimal = !text.is_empty() && text.bytes().all(|c| c.is_ascii_digit());
    if has_bracket && !(prefix.is_none() && after.eat(")")) {
        return None;
    }
    let radix = match (label, prefix) {
        (Some(radix), _) => radix,
        // `0x` and `0xbar` are the variable times zero.
        (None, Some((_, radix))) if !text.is_empty() && text != "bar" => radix,
        (None, None) if is_decimal && after.eat_any(&SUFFIXES) && !after.sees_digit() => 8,
        _ => return None,
    };
    *cursor = after;
    Some(Digits { text, radix })
}

/// The bits of a packed polynomial, if one comes next. It is written mod 2.
pub(super) fn read(cursor: &mut Cursor, coefficients: Coefficients) -> Result<Option<BigUint>> {
    let start = *cursor;
    let Some(Digits { text, radix }) = eat(cursor) else { return Ok(None) };
    if text.len() > MAX_DIGITS {
        return start.fail(format!("this number is too long: the limit is {MAX_DIGITS} digits"));
    }
    let Some(bits) = BigUint::parse_bytes(text.as_bytes(), radix) else {
        return start.fail(format!("expected the digits of a number in base {radix}"));
    };
    if coefficients.check_modulus(&2u8.into(), start).is_err() {
        let advice = if coefficients.base.p() == 2 { "lift it, or write its terms" } else { "write the terms" };
        return start.fail(format!(
            "a number in base {radix} stands for a polynomial mod 2, but the coefficients are {}: {advice}",
            coefficients.name()
        ));
    }
    Ok(Some(bits))
}

pub(super) fn expression(bits: &BigUint) -> Expression {
    Expression::from_coefficients((0..bits.bits()).map(|power| BigInt::from(u8::from(bits.bit(power)))))
}
