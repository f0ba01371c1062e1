//! The one letter that stands for X.

use super::{frame, packed};
use crate::notation::parse::cursor::{Cursor, SUPERSCRIPTS};

/// Where these stand alone, they rather mean the prime, the modulus, the length, or a polynomial.
const CONSTANTS: [char; 6] = ['p', 'q', 'n', 'f', 'g', 'h'];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Variable(char);

impl Variable {
    pub(super) const X: Self = Self('x');

    /// In lower case.
    pub(super) fn letter(self) -> char {
        self.0
    }

    /// The letter that comes next, if it is a word of its own, as in `g(D)`.
    pub(super) fn named(cursor: &mut Cursor) -> Option<Self> {
        let letter = cursor.peek().filter(|&c| c.is_alphabetic() && !"λμ".contains(c))?;
        cursor.eat_word(letter.encode_utf8(&mut [0; 4])).then_some(Self(letter))
    }

    /// The variable of the polynomials in `text`. It is X wherever X, a factor or λ occurs, so that the p of
    /// `(f1, p)` is not taken for it. Otherwise it is the first letter, unless that is all but alone.
    pub(super) fn of(mut text: Cursor) -> Self {
        let (mut first, mut has_sum, mut has_power) = (None, false, false);
        while let Some(c) = text.peek() {
            if packed::eat(&mut text).is_some() {
                continue;
            }
            // The name of the ring may follow.
            if frame::sees_ring(text) {
                break;
            }
            if { text }.eat_any(&["x", "$.1", "λ", "lambda"]) || is_factor(text) {
                return Self::X;
            }
            has_sum |= "+-".contains(c);
            text.skip_space();
            if is_wrapper(text) || !c.is_alphabetic() {
                text.advance();
                text.skip_while(|next| next.is_ascii_digit() && c.is_ascii_digit());
                continue;
            }
            let word = text.skip_while(char::is_alphabetic);
            let is_letter = word.strip_suffix("bar").unwrap_or(word).chars().count() == 1;
            let is_name = { text }.eat_any(&["!", "|", ".ideal", "([", ",["]);
            if is_letter && !is_name && c != 'μ' && *first.get_or_insert(c) == c {
                has_power |= text.exponent().is_ok_and(|exponent| exponent.is_some());
            }
        }
        first.filter(|letter| has_sum || has_power && !CONSTANTS.contains(letter)).map_or(Self::X, Self)
    }

    /// Takes the variable, if it comes next.
    pub(super) fn eat(self, cursor: &mut Cursor) -> bool {
        if self == Self::X {
            return cursor.eat_any(&["xbar", "x_1", "x", "$.1"]);
        }
        if is_factor(*cursor) || is_wrapper(*cursor) {
            return false;
        }
        cursor.eat_word(&format!("{}bar", self.0)) || cursor.eat_word(self.0.encode_utf8(&mut [0; 4]))
    }
}

pub(super) fn is_factor(mut cursor: Cursor) -> bool {
    cursor.eat("f") && cursor.touching().is_some_and(|c| c == '_' || c.is_numeric() && !SUPERSCRIPTS.contains(&c))
}

/// GAP's `Z(2)` and the `O(2^5)` of a p-adic number, as against `z(z + 1)` and `z(1 + z)`.
fn is_wrapper(mut cursor: Cursor) -> bool {
    cursor.eat_any(&["z(", "o("])
        && cursor.sees_digit()
        && cursor.natural().is_ok()
        && cursor.exponent().is_ok()
        && cursor.eat(")")
}
