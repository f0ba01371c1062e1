//! The type of a code.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::Result;
use super::cursor::Cursor;
use super::filter::logarithm;
use crate::algebra::{CodeType, Exponent};

/// A type over Z/p^a: `1^4 2^3`, `1^4 p^3 (p^2)^1`, `[[0,4],[1,3]]`, or `0` for the zero code. For a = 2 it may also
/// name the orders of the generators, as `4^4 2^3` does, since p is then its own order.
pub(crate) fn parse_code_type(text: &str, p: u64, a: Exponent) -> Result<CodeType> {
    let mut cursor = Cursor::new(text);
    let mut blocks = Vec::new();
    if cursor.eat("[") {
        while cursor.eat("[") {
            let start = cursor;
            let valuation = cursor.natural()?.to_u64().unwrap_or(u64::MAX);
            cursor.eat(",");
            blocks.push((below(a, valuation, start)?, count(&mut cursor, |cursor| cursor.natural().map(Some))?));
            cursor.expect("]")?;
            cursor.eat(",");
        }
        cursor.expect("]")?;
        cursor.expect_end("nothing after the type")?;
    } else if text.trim() != "0" {
        while blocks.is_empty() || cursor.peek().is_some() {
            let start = cursor;
            let valuation = match valuation(&mut cursor, p)? {
                2 if a == Exponent::Finite(2) => 0,
                valuation => valuation,
            };
            blocks.push((below(a, valuation, start)?, count(&mut cursor, Cursor::exponent)?));
            cursor.eat("*");
        }
    }
    Ok(CodeType::new(blocks))
}

/// The v of p^v, which is written as a number, as `p`, or as a power in brackets.
fn valuation(cursor: &mut Cursor, p: u64) -> Result<u64> {
    let (start, is_bracketed) = (*cursor, cursor.eat("("));
    let valuation = if cursor.eat("p") {
        1
    } else if !cursor.sees_digit() {
        return cursor.unexpected("a type such as 1^4 p^3");
    } else {
        match logarithm(&cursor.natural()?, p) {
            Some((floor, ceiling)) if floor == ceiling => floor,
            _ => return start.fail(format!("this is no power of p = {p}")),
        }
    };
    if !is_bracketed {
        return Ok(valuation);
    }
    let power = cursor.exponent()?.map_or(1, |power| power.to_u64().unwrap_or(u64::MAX));
    cursor.expect(")")?;
    Ok(valuation.saturating_mul(power))
}

fn below(a: Exponent, valuation: u64, place: Cursor) -> Result<u32> {
    let fitting = u32::try_from(valuation).ok().filter(|&v| Exponent::Finite(v) < a);
    fitting.ok_or_else(|| place.error("this power of p is 0 in the ring"))
}

fn count<'a>(cursor: &mut Cursor<'a>, read: impl FnOnce(&mut Cursor<'a>) -> Result<Option<BigUint>>) -> Result<usize> {
    let start = *cursor;
    let Some(count) = read(cursor)? else { return cursor.unexpected("a number of generators, as in 1^4") };
    count.to_u32().map(|count| count as usize).ok_or_else(|| start.error("no code has so many generators"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_type_is_read_as_we_and_the_papers_write_it() {
        let read = |text, a| parse_code_type(text, 2, Exponent::Finite(a)).map_err(|error| error.to_string());
        for text in
            ["1^4 2^3", "1⁴ 2³", "2^3 1^4", "1^4 p^3", "4^4 2^3", "4^{4}2^{3}", "[[0,4],[1,3]]", "[[0 4] [1 3]]"]
        {
            assert_eq!(read(text, 2), Ok(CodeType::new([(0, 4), (1, 3)])), "{text}");
        }
        for text in ["4^3", "(p^2)^3", "(2^2)^3"] {
            assert_eq!(read(text, 3), Ok(CodeType::new([(2, 3)])), "{text}");
        }
        assert_eq!([read("0", 2), read("[]", 2)], [Ok(CodeType::default()), Ok(CodeType::default())]);
        for text in ["", "4", "3^2", "8^1", "0^1", "[[3,1]]", "[0,4]", "1^4 cyclic", "1^99999999999"] {
            assert!(read(text, 3).is_err(), "{text}");
        }
    }
}
