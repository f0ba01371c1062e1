//! Monomial maps: cycles, then the factors at some coordinates.

use num_bigint::{BigInt, BigUint};
use num_traits::{ToPrimitive, Zero};

use super::Result;
use super::cursor::Cursor;
use crate::algebra::{Code, Monomial, Vector};

impl Cursor<'_> {
    /// Coordinates of `code` between spaces or commas, none of which may be `used` already.
    fn coordinates(&mut self, code: &Code, used: &mut [bool]) -> Result<Vec<usize>> {
        let (mut places, last) = (Vec::new(), code.length() - 1);
        loop {
            let start = *self;
            let place = match self.sees_digit() {
                true => self.natural()?.to_usize().filter(|&place| place <= last),
                false if !self.eat_infinity() => return Ok(places),
                false if code.ideal().is_some() && code.extension().is_none() => {
                    return start.fail("inf is the coordinate of an extension, and this code has none");
                }
                false => Some(last),
            };
            match place {
                None => return start.fail(format!("the coordinates run from 0 to {last}")),
                Some(place) if std::mem::replace(&mut used[place], true) => {
                    return start.fail("this coordinate is named twice");
                }
                Some(place) => places.push(place),
            }
            self.eat(",");
        }
    }
}

/// A whole text that is an integer, perhaps negative.
pub(crate) fn parse_integer(text: &str) -> Result<BigInt> {
    let mut cursor = Cursor::new(text);
    let value = cursor.integer()?;
    cursor.expect_end("an integer and nothing more").map(|()| value)
}

/// `(0 inf)(1 6) negate 0 1 times 3 at 2 4`: symbols are multiplied where they stand, and then moved.
pub(crate) fn parse_monomial(text: &str, code: &Code) -> Result<Monomial> {
    const EXPECTED: &str = "a cycle such as (0 1 inf), then `negate 0 3` or `times 5 at 1 2`";
    let (mut cursor, length, ring) = (Cursor::new(text), code.length(), code.base().residues());
    let (mut images, mut factors) = (Vec::from_iter(0..length), Vector::new(ring, vec![BigUint::ONE; length]));
    let (mut moved, mut scaled) = (vec![false; length], vec![false; length]);
    if cursor.peek().is_none() {
        return cursor.unexpected(EXPECTED);
    }
    while cursor.eat("(") {
        let cycle = cursor.coordinates(code, &mut moved)?;
        for (&from, &to) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
            images[from] = to;
        }
        cursor.expect(")")?;
    }
    while cursor.peek().is_some() {
        let factor = if cursor.eat("negate") {
            ring.int(-1)
        } else if cursor.eat("times") {
            let (start, factor) = (cursor, ring.int(cursor.integer()?));
            if (&factor % ring.p()).is_zero() {
                return start.fail(format!("a factor must be a unit, so not a multiple of {}", ring.p()));
            }
            cursor.expect("at").map(|()| factor)?
        } else {
            return cursor.unexpected(EXPECTED);
        };
        let places = cursor.coordinates(code, &mut scaled)?;
        if places.is_empty() {
            return cursor.unexpected("a coordinate");
        }
        for place in places {
            factors.set(place, &factor);
        }
    }
    Monomial::new(images, factors).or_else(|error| Cursor::new(text).fail(error.to_string()))
}
