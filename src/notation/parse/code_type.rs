//! The type of a code.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::Result;
use super::cursor::Cursor;
use super::filter::logarithm;
use crate::algebra::{Base, CodeType, Exponent};

/// A type as `1^4 p^3 (p^2)^1`, or with the numbers, as `1^4 2^3 4^1`. The zero code has type `0`.
///
/// # Errors
///
/// If a number is no power of p, or a power is 0 in `base`.
pub fn parse_code_type(text: &str, base: &Base) -> Result<CodeType> {
    if text.trim() == "0" {
        return Ok(CodeType::default());
    }
    let (mut cursor, mut blocks) = (Cursor::new(text), Vec::new());
    while blocks.is_empty() || cursor.peek().is_some() {
        let (start, is_bracketed) = (cursor, cursor.eat("("));
        let mut valuation = valuation(&mut cursor, base.p())?;
        if is_bracketed {
            valuation *= cursor.exponent()?.unwrap_or(BigUint::ONE);
            cursor.expect(")")?;
        }
        let Some(valuation) = valuation.to_u32().filter(|&v| Exponent::Finite(v) < base.a()) else {
            return start.fail("this power of p is too high for the ring");
        };
        // Without a count, 2^3 could as well be one generator that is 8 times a unit.
        let Some(count) = cursor.exponent()? else { return cursor.unexpected("a number of generators, as in 1^4") };
        blocks.push((valuation, count.to_u32().ok_or_else(|| start.error("no code has so many generators"))? as usize));
    }
    Ok(CodeType::new(blocks))
}

/// v, where the letter p or the number p^v comes next.
fn valuation(cursor: &mut Cursor, p: u64) -> Result<BigUint> {
    let start = *cursor;
    if cursor.eat("p") {
        return Ok(BigUint::ONE);
    }
    match logarithm(&cursor.natural()?, p) {
        Some((below, above)) if below == above => Ok(below.into()),
        _ => start.fail(format!("this is no power of p = {p}")),
    }
}
