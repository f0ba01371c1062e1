//! Filters on the lattice of ideals.

use std::ops::RangeInclusive;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::Result;
use super::cursor::Cursor;
use crate::algebra::{Base, Filter};

/// Any of `free`, `self-dual`, `prime` and a size: `size 256`, `size 2^4..2^8`, `size >= 4^3`.
/// Over the p-adic integers the size is a rank: `rank 3..4`. An empty text lets everything through.
///
/// # Errors
///
/// Also if no power of p lies in the range of sizes.
pub fn parse_filter(text: &str, base: &Base) -> Result<Filter> {
    let (mut cursor, mut filter) = (Cursor::new(text), Filter::default());
    let measure = if base.is_p_adic() { "rank" } else { "size" };
    while cursor.peek().is_some() {
        if cursor.eat("free") {
            filter.free = true;
        } else if cursor.eat_any(&["self-dual", "self dual", "self_dual", "selfdual"]) {
            filter.self_dual = true;
        } else if cursor.eat("prime") {
            filter.prime = true;
        } else if cursor.eat(measure) {
            let (start, new) = (cursor, range(&mut cursor, base)?);
            let old = filter.size.take().unwrap_or(0..=u64::MAX);
            let both = *old.start().max(new.start())..=*old.end().min(new.end());
            if both.is_empty() {
                let hint = if base.is_p_adic() { String::new() } else { format!(": sizes are powers of {}", base.p()) };
                return start.fail(format!("no code has such a {measure}{hint}"));
            }
            filter.size = Some(both);
        } else if !cursor.eat_any(&[",", "all"]) {
            return cursor.unexpected(&format!("free, self-dual, prime or {measure}"));
        }
    }
    Ok(filter)
}

fn range(cursor: &mut Cursor, base: &Base) -> Result<RangeInclusive<u64>> {
    if cursor.eat_any(&["<=", "≤", ".."]) {
        return Ok(0..=bound(cursor, base)?.0);
    }
    if cursor.eat_any(&[">=", "≥"]) {
        return Ok(bound(cursor, base)?.1..=u64::MAX);
    }
    if cursor.eat(">") {
        return Ok(bound(cursor, base)?.0 + 1..=u64::MAX);
    }
    if cursor.eat("<") {
        let (start, above) = (*cursor, bound(cursor, base)?.1);
        return above.checked_sub(1).map(|end| 0..=end).ok_or_else(|| start.error("no code is that small"));
    }
    cursor.eat("=");
    let (below, above) = bound(cursor, base)?;
    Ok(match cursor.eat_any(&["..", "-"]) {
        true if cursor.sees_digit() => above..=bound(cursor, base)?.0,
        true => above..=u64::MAX,
        false => above..=below,
    })
}

/// The floor and the ceiling of log_p of a size, or a rank twice.
fn bound(cursor: &mut Cursor, base: &Base) -> Result<(u64, u64)> {
    let (start, p) = (*cursor, base.p());
    let checked = |e: BigUint| e.to_u64().filter(|&e| e < u64::MAX).ok_or_else(|| start.error("this is too large"));
    let number = cursor.natural()?;
    if base.is_p_adic() {
        return checked(number).map(|rank| (rank, rank));
    }
    // A power of a power of p may be far too large to multiply out.
    if let (Some((below, above)), Some(exponent)) = (logarithm(&number, p), cursor.exponent()?)
        && below == above
    {
        return checked(exponent * below).map(|e| (e, e));
    }
    *cursor = start;
    logarithm(&cursor.power()?, p).ok_or_else(|| start.error("a code has at least one word"))
}

/// The floor and the ceiling of log_p of x, unless x is 0.
pub(super) fn logarithm(x: &BigUint, p: u64) -> Option<(u64, u64)> {
    let estimate = (x.bits().checked_sub(1)? as f64 / (p as f64).log2()) as u64;
    let mut below = estimate.saturating_sub(1);
    let mut power = BigUint::from(p).pow(below as u32);
    while &power * p <= *x {
        below += 1;
        power *= p;
    }
    Some((below, below + u64::from(power != *x)))
}
