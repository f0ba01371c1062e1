//! One entry of a matrix.

use num_bigint::BigInt;
use num_traits::Zero;

use crate::notation::parse::Result;
use crate::notation::parse::cursor::Cursor;
use crate::notation::parse::residue::Coefficients;

/// The names that an entry may start with, in lower case.
const WRAPPERS: [&str; 5] = ["z(", "o(", "mod(", "zmodnzobj(", "zmodpzobj("];

/// Whether an entry such as `Z(3)^0` or `Mod(1, 4)` comes next. `Mod([1, 0], 4)` is a call.
pub(super) fn sees_wrapped(mut cursor: Cursor) -> bool {
    cursor.eat_any(&WRAPPERS) && cursor.peek().is_some_and(|c| c.is_ascii_digit() || c == '-')
}

/// Whether any entry comes next.
pub(super) fn sees_entry(cursor: Cursor) -> bool {
    cursor.peek().is_some_and(|c| c.is_ascii_digit() || "-.".contains(c)) || sees_wrapped(cursor)
}

/// One entry. A lone dot is zero, and GAP writes zero as `0*Z(2)`.
pub(super) fn read(cursor: &mut Cursor, coefficients: Coefficients) -> Result<BigInt> {
    if cursor.rest().starts_with("...") || cursor.rest().starts_with(['…', '⋯', '⋮', '⋱']) {
        return cursor.fail("entries are left out here: give the whole matrix");
    }
    let value = if cursor.rest().starts_with(['.', '·', '⋅']) {
        cursor.advance();
        BigInt::ZERO
    } else {
        let sign = cursor.sign();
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
        // 1'000 is a thousand in Switzerland.
        Some('\'') if cursor.rest().chars().nth(1).is_some_and(|c| c.is_ascii_digit()) => {
            cursor.unexpected("a space or a comma")
        }
        Some(c) if !" \n,;&])}@>|│\\\"'".contains(c) => cursor.unexpected("a whole number, then a space or a comma"),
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
pub(in crate::notation::parse) fn whole_float(cursor: &mut Cursor) -> Option<u32> {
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
