//! Ideals by their exponents.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::Result;
use super::cursor::Cursor;
use crate::algebra::limits::MAX_EXPONENT;
use crate::algebra::{CyclicRing, Exponent, Ideal};

/// An ideal as `1,2,0`, as the label `120`, as the product `P0 P1^2`, or `R`. An exponent may be `inf`.
///
/// # Errors
///
/// If the exponents are not one for each factor of the ring, or one is above a.
pub fn parse_ideal(text: &str, ring: &CyclicRing) -> Result<Ideal> {
    let mut cursor = Cursor::new(text);
    let exponents = if cursor.eat("r") {
        vec![Exponent::ZERO; ring.factors().len()]
    } else if cursor.peek() == Some('p') {
        product(&mut cursor, ring)?
    } else if let Some(exponents) = label(text, ring) {
        cursor.skip_while(|_| true);
        exponents
    } else {
        list(&mut cursor, ring)?
    };
    cursor.expect_end("exponents such as 1,2,0, or a product such as P0 P1^2")?;
    Ideal::new(ring, exponents).or_else(|error| Cursor::new(text).fail(error.to_string()))
}

/// Whether `text`, typed where an ideal or its generators may stand, is meant for [`parse_ideal`].
pub(crate) fn names_exponents(text: &str, ring: &CyclicRing) -> bool {
    let mut cursor = Cursor::new(text);
    if starts_as_product(text) || label(text, ring).is_some() {
        return true;
    }
    let mut count = 0;
    while cursor.peek().is_some() {
        if cursor.eat_infinity() || cursor.sees_digit() && cursor.natural().is_ok() {
            count += 1;
        } else if !cursor.eat_any(&[",", "(", ")", "[", "]"]) {
            return false;
        }
    }
    count > 1 || ring.factors().len() == 1 && !text.contains('(')
}

/// `R` and `P1^2` do. `r^3 + r + 1`, `p1 = x + 1` and `Poly(x)` are polynomials.
fn starts_as_product(text: &str) -> bool {
    let mut cursor = Cursor::new(text);
    if cursor.eat("r") {
        return cursor.peek().is_none();
    }
    cursor.eat("p") && !text.contains('=') && (cursor.peek().is_none() || cursor.index("P1").is_ok())
}

/// One character for each factor.
fn label(text: &str, ring: &CyclicRing) -> Option<Vec<Exponent>> {
    let exponent = |c: char| if c == '∞' { Some(Exponent::Infinite) } else { c.to_digit(10).map(Exponent::Finite) };
    text.trim().chars().map(exponent).collect::<Option<Vec<_>>>().filter(|list| list.len() == ring.factors().len())
}

fn finite(m: BigUint, place: Cursor) -> Result<Exponent> {
    let m = m.to_u32().filter(|&m| m <= MAX_EXPONENT).map(Exponent::Finite);
    m.ok_or_else(|| place.error(format!("this exponent is too large: the limit is {MAX_EXPONENT}")))
}

fn check(m: Exponent, ring: &CyclicRing, place: Cursor) -> Result<Exponent> {
    let a = ring.base().a();
    if m <= a { Ok(m) } else { place.fail(format!("the exponent {m} is too large: exponents run from 0 to a = {a}")) }
}

fn exponent(cursor: &mut Cursor) -> Result<Exponent> {
    let start = *cursor;
    if cursor.eat_infinity() || cursor.eat("\"inf\"") {
        Ok(Exponent::Infinite)
    } else if cursor.sees_digit() {
        finite(cursor.natural()?, start)
    } else {
        cursor.unexpected("an exponent, as in 1,2,0 or P0 P1^2")
    }
}

fn list(cursor: &mut Cursor, ring: &CyclicRing) -> Result<Vec<Exponent>> {
    let start = *cursor;
    let close = cursor.eat_opening(&[("(", ")"), ("[", "]")]);
    let mut exponents = Vec::new();
    while exponents.is_empty() || cursor.eat(",") || !matches!(cursor.peek(), None | Some(')' | ']')) {
        let place = *cursor;
        exponents.push(check(exponent(cursor)?, ring, place)?);
    }
    if close == Some(")") && exponents.len() == 1 {
        return start.fail("this looks like a generator: write exponents without the brackets");
    }
    close.map_or(Ok(()), |close| cursor.expect(close))?;
    Ok(exponents)
}

fn product(cursor: &mut Cursor, ring: &CyclicRing) -> Result<Vec<Exponent>> {
    let mut exponents = vec![Exponent::ZERO; ring.factors().len()];
    loop {
        let start = *cursor;
        cursor.expect("p")?;
        let (i, last) = (cursor.index("P1")?, exponents.len() - 1);
        let Some(sum) = exponents.get_mut(i) else {
            return start.fail(format!("there is no P{i}: this ring has P0 to P{last}"));
        };
        let m = match cursor.eat_any(&["^", "**"]) {
            true => cursor.enclosed(exponent)?,
            false => cursor.exponent()?.map_or(Ok(Exponent::Finite(1)), |m| finite(m, start))?,
        };
        *sum = check(sum.plus(m), ring, start)?;
        if !cursor.eat("*") && cursor.peek() != Some('p') {
            return Ok(exponents);
        }
    }
}
