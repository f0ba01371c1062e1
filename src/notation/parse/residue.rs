//! One coefficient or matrix entry, with whatever it says about its modulus.

use num_bigint::{BigInt, BigUint};
use num_traits::ToPrimitive;

use super::Result;
use super::cursor::{Cursor, MAX_DIGITS};
use crate::algebra::Base;
use crate::algebra::integers::prime_divisors;
use crate::notation::Style;

/// The coefficients that a text is read for.
#[derive(Clone, Copy)]
pub(super) struct Coefficients<'a> {
    pub(super) base: &'a Base,
    /// Only the residues mod p matter, so p will do as the text's modulus too.
    pub(super) mod_p: bool,
}

/// Whether `text` is a number that a reader could as well take for a string of coefficients.
pub(in crate::notation) fn could_be_digit_string(text: &str, base: &Base) -> bool {
    let is_residue = || text.parse::<BigUint>().is_ok_and(|value| value < *base.residues().modulus());
    (2..=MAX_DIGITS).contains(&text.len())
        && text.bytes().all(|c| c.is_ascii_digit())
        && (text.starts_with('0') || text.len() > 2 && text.bytes().all(|c| c <= b'1') || !is_residue())
}

/// Takes `ascending:` or `descending:`, and tells whether it was the second.
pub(super) fn stated_order(cursor: &mut Cursor) -> Option<bool> {
    let orders = [(["ascending:", "asc:"], false), (["descending:", "desc:"], true)];
    orders.into_iter().find(|(spellings, _)| cursor.eat_any(spellings)).map(|(_, descends)| descends)
}

impl<'a> Coefficients<'a> {
    /// q, or p^D for the p-adic precision D.
    pub(super) fn q(self) -> &'a BigUint {
        self.base.residues().modulus()
    }

    /// Refuses a modulus, found at `place`, other than the ring's.
    pub(super) fn check_modulus(self, modulus: &BigUint, place: Cursor) -> Result<()> {
        let is_q = !self.base.is_p_adic() && modulus == self.q();
        if is_q || self.mod_p && *modulus == self.base.p().into() {
            return Ok(());
        }
        let modulus = Style::new(true).count(modulus);
        place.fail(format!("this is written mod {modulus}, but the coefficients are {}", self.name()))
    }

    /// Refuses a finite field, found at `place`, other than the ring. GF(4) is not Z/4.
    pub(super) fn check_field(self, size: &BigUint, place: Cursor) -> Result<()> {
        if size.to_u64().is_some_and(primal_check::miller_rabin) {
            return self.check_modulus(size, place);
        }
        let size = Style::new(true).count(size);
        place.fail(format!(
            "GF({size}) is not {}: a finite field is a ring of integers mod q only when its size is a prime",
            self.name()
        ))
    }

    /// The ring, as messages call it.
    pub(super) fn name(self) -> String {
        match self.base.is_p_adic() {
            true => format!("the {}-adic integers", self.base.p()),
            false => Style::new(true).base_name(self.base),
        }
    }

    /// Refuses a number of which only the lowest `known` digits are given, if more are needed.
    fn check_digits(self, known: usize, place: Cursor) -> Result<()> {
        match self.base.a().finite() {
            _ if self.mod_p && known > 0 => Ok(()),
            Some(a) if known >= a as usize => Ok(()),
            Some(a) => place.fail(format!("this number is cut after {known} digits, and the ring needs {a}")),
            None => place.fail(
                "a p-adic number that is cut short is not exact: name the factor (f1), use lambda, or lift it from mod p",
            ),
        }
    }

    /// A coefficient without its sign, if one comes next.
    pub(super) fn read(self, cursor: &mut Cursor) -> Result<Option<BigInt>> {
        let start = *cursor;
        if cursor.sees_digit() {
            return self.numeral(cursor).map(|x| Some(x.into()));
        }
        let value = if cursor.eat_any(&["mod(", "zmodnzobj(", "zmodpzobj("]) {
            let value = cursor.integer()?;
            cursor.expect(",")?;
            self.modulus(cursor)?;
            value
        } else if cursor.eat("z(") {
            let root = self.primitive_root(start)?;
            let (place, field) = (*cursor, cursor.power()?);
            self.check_field(&field, place)?;
            cursor.expect(")")?;
            return Ok(Some(root.modpow(&cursor.exponent()?.unwrap_or(BigUint::ONE), &field).into()));
        } else if cursor.eat("o(") {
            if cursor.natural()? != self.base.p().into() {
                return start.fail(format!("this is not a {}-adic number", self.base.p()));
            }
            self.check_digits(cursor.exponent()?.map_or(1, |known| known.to_usize().unwrap_or(usize::MAX)), start)?;
            BigInt::ZERO
        } else {
            return Ok(None);
        };
        cursor.expect(")")?;
        Ok(Some(value))
    }

    /// Reads a modulus and checks it.
    pub(super) fn modulus(self, cursor: &mut Cursor) -> Result<()> {
        let (place, modulus) = (*cursor, cursor.power()?);
        self.check_modulus(&modulus, place)
    }

    /// GAP's Z(p), the least primitive root. GAP prints it only for p < 2^16.
    fn primitive_root(self, place: Cursor) -> Result<BigUint> {
        let Ok(p) = u16::try_from(self.base.p()) else { return place.fail("Z(p) is read only for p below 65536") };
        let (order, modulus) = (usize::from(p - 1), BigUint::from(p));
        let cofactors = Vec::from_iter(prime_divisors(order).into_iter().map(|prime| BigUint::from(order / prime)));
        let generates = |g: &BigUint| cofactors.iter().all(|cofactor| g.modpow(cofactor, &modulus) != BigUint::ONE);
        Ok((1..p).map(BigUint::from).find(generates).unwrap_or(BigUint::ONE))
    }

    /// A decimal number, or base-p digits: `011_2` from the highest, `110...` from the lowest.
    fn numeral(self, cursor: &mut Cursor) -> Result<BigUint> {
        let (start, p) = (*cursor, self.base.p());
        let decimal = cursor.natural()?;
        let mut digits = vec![decimal.clone()];
        while cursor.touching() == Some(':') && digits.len() < MAX_DIGITS {
            cursor.advance();
            digits.push(cursor.natural()?);
        }
        let is_cut = matches!(cursor.touching(), Some('.' | '…')) && cursor.eat_any(&["...", "…"]);
        match if is_cut { Some(p.into()) } else { cursor.subscript()? } {
            None if digits.len() == 1 => return Ok(decimal),
            None => return cursor.unexpected(&format!("the base, _{p}, after these digits")),
            Some(radix) if radix != p.into() => return start.fail(format!("these digits are not in base p = {p}")),
            Some(_) => {}
        }
        if p <= 10 && digits.len() == 1 {
            digits = { start }.digits()?.into_iter().map(Into::into).collect();
        }
        if digits.iter().any(|digit| *digit >= p.into()) {
            return start.fail(format!("digits in base {p} run from 0 to {}", p - 1));
        }
        if is_cut {
            self.check_digits(digits.len(), start)?;
            digits.reverse();
        }
        Ok(digits.into_iter().fold(BigUint::ZERO, |value, digit| value * p + digit))
    }

    /// Whether each digit of the number that comes next is a residue.
    pub(super) fn has_small_digits(self, mut cursor: Cursor) -> bool {
        let largest = cursor.digits().ok().and_then(|digits| digits.into_iter().max());
        largest.is_some_and(|digit| BigUint::from(digit) < *self.q())
    }

    /// A string of one-digit coefficients, in the order written.
    pub(super) fn digit_string(self, cursor: &mut Cursor) -> Result<Vec<BigInt>> {
        let (start, digits) = (*cursor, cursor.digits()?);
        if digits.iter().any(|&digit| BigUint::from(digit) >= *self.q()) {
            return start.fail("one of these digits is too large for the ring");
        }
        Ok(digits.into_iter().map(Into::into).collect())
    }
}
