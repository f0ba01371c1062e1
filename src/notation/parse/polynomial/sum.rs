//! Sums, products and powers, and lists of coefficients.

use num_bigint::BigInt;

use super::variable::Variable;
use super::{frame, packed};
use crate::algebra::Expression;
use crate::notation::parse::cursor::Cursor;
use crate::notation::parse::residue::{Coefficients, could_be_digit_string};
use crate::notation::parse::{MAX_NESTING, Result};

/// Several for each term of the longest polynomial. Without a limit a file could grow a hundredfold in memory.
const MAX_ATOMS: usize = 1 << 20;

fn negated(expression: Expression) -> Expression {
    match expression {
        Expression::Integer(c) => Expression::Integer(-c),
        other => Expression::Product(vec![Expression::Integer((-1).into()), other]),
    }
}

fn combined(mut parts: Vec<Expression>, combine: fn(Vec<Expression>) -> Expression) -> Expression {
    if parts.len() == 1 { parts.remove(0) } else { combine(parts) }
}

#[derive(Clone, Copy)]
pub(super) struct Parser<'a> {
    pub(super) cursor: Cursor<'a>,
    pub(super) coefficients: Coefficients<'a>,
    pub(super) variable: Variable,
    /// Whether a number in hex, octal or binary was read as a polynomial.
    pub(super) has_packed: bool,
    /// Whether a list of coefficients was read from the highest power, though the text does not say so.
    pub(super) has_descended: bool,
    /// A constant, or a coefficient in a list, that could be a string of coefficients.
    pub(super) digit_string: Option<Cursor<'a>>,
    depth: usize,
    atoms: usize,
}

impl<'a> Parser<'a> {
    pub(super) fn new(cursor: Cursor<'a>, coefficients: Coefficients<'a>, variable: Variable) -> Self {
        Self {
            cursor,
            coefficients,
            variable,
            has_packed: false,
            has_descended: false,
            digit_string: None,
            depth: 0,
            atoms: 0,
        }
    }

    /// Whether a refusal came from a limit, so that no other reading need be tried.
    pub(super) fn is_at_limit(&self) -> bool {
        self.atoms > MAX_ATOMS || self.depth == MAX_NESTING
    }

    fn count(&mut self, atoms: usize, place: Cursor) -> Result<()> {
        self.atoms += atoms;
        if self.atoms > MAX_ATOMS {
            return place.fail(format!("this polynomial is too long: the limit is {MAX_ATOMS} numbers and symbols"));
        }
        Ok(())
    }

    fn note_digit_string(&mut self, place: Cursor<'a>) {
        let (base, mut after) = (self.coefficients.base, place.ahead());
        let digits = after.skip_while(|c| c.is_ascii_digit());
        // `011₂` is how a residue mod 8 is printed.
        let is_residue = after.subscript().is_ok_and(|radix| radix.is_some())
            && base.a().finite().is_none_or(|a| digits.len() <= a as usize);
        if !is_residue && could_be_digit_string(digits, base) && self.coefficients.has_small_digits(place) {
            self.digit_string.get_or_insert(place.ahead());
        }
    }

    /// `[3, 1, 2, 1]`, or after a stated order also `3 1 2 1` and `3121`.
    pub(super) fn coefficient_list(&mut self, descends: bool) -> Result<Expression> {
        let (bracketed, start) = (self.cursor.eat("["), self.cursor);
        let mut list: Vec<BigInt> = Vec::new();
        loop {
            self.count(1, self.cursor)?;
            let sign = self.cursor.sign();
            self.note_digit_string(self.cursor);
            match self.coefficients.read(&mut self.cursor)? {
                Some(c) => list.push(c * sign),
                None => return self.cursor.unexpected("a coefficient"),
            }
            if !(self.cursor.eat(",") || self.cursor.sees_digit() || self.cursor.peek() == Some('-')) {
                break;
            }
        }
        if bracketed {
            self.cursor.expect("]")?;
        } else if list.len() == 1 {
            self.cursor = start;
            self.digit_string = None;
            list = self.coefficients.digit_string(&mut self.cursor)?;
        }
        if descends {
            list.reverse();
        }
        Ok(Expression::from_coefficients(list))
    }

    pub(super) fn sum(&mut self) -> Result<Expression> {
        let (start, mut terms) = (self.cursor, Vec::new());
        loop {
            let has_plus = self.cursor.eat("+");
            if self.cursor.eat("-") {
                terms.push(negated(self.product()?));
            } else if has_plus || terms.is_empty() {
                terms.push(self.product()?);
            } else {
                if let [Expression::Integer(_)] = terms[..] {
                    self.note_digit_string(start);
                }
                return Ok(combined(terms, Expression::Sum));
            }
        }
    }

    fn product(&mut self) -> Result<Expression> {
        let mut factors = Vec::new();
        let mut needs_factor = true;
        loop {
            let start = self.cursor;
            if !needs_factor && frame::sees_ring(start) {
                break;
            }
            match self.power()? {
                None if needs_factor => return start.unexpected("a number, X, a factor such as f1, or a bracket"),
                None => break,
                Some(_) if !needs_factor && start.sees_digit() => {
                    return start.fail("is this number a power, a factor or a new term? Put ^, * or + before it");
                }
                Some(_) if !needs_factor && { start }.skip_space() => {
                    return start.fail("does this line go on from the last? Put + or * before it");
                }
                Some(factor) => factors.push(factor),
            }
            needs_factor = self.cursor.eat_any(&["*", "\\cdot", "\\times"]);
        }
        Ok(combined(factors, Expression::Product))
    }

    fn power(&mut self) -> Result<Option<Expression>> {
        let start = self.cursor;
        let Some(base) = self.atom()? else { return Ok(None) };
        self.count(1, start)?;
        let Some(exponent) = self.cursor.exponent()? else { return Ok(Some(base)) };
        if { self.cursor }.exponent()?.is_some() {
            return self.cursor.fail("a power of a power needs brackets");
        }
        Ok(Some(Expression::Power(base.into(), exponent)))
    }

    fn atom(&mut self) -> Result<Option<Expression>> {
        let start = self.cursor;
        if let Some(polynomial) = packed::read(&mut self.cursor, self.coefficients)? {
            self.count(polynomial.bits() as usize, start)?;
            self.has_packed = true;
            return Ok(Some(packed::expression(&polynomial)));
        }
        if self.variable.eat(&mut self.cursor) {
            return Ok(Some(Expression::X));
        }
        if let Some(c) = self.coefficients.read(&mut self.cursor)? {
            return Ok(Some(Expression::Integer(c)));
        }
        if self.cursor.eat_any(&["λ", "lambda", "\\lambda"]) {
            return Ok(Some(Expression::Lambda));
        }
        if self.cursor.eat("f") {
            let index = self.cursor.index("f1")?;
            // f1(X) names the factor; it is not f1 times X.
            self.cursor.eat(&format!("({})", self.variable.letter()));
            return Ok(Some(Expression::Factor(index)));
        }
        let brackets = [("(", ")"), ("{", "}"), ("\\left(", "\\right)")];
        let Some(close) = self.cursor.eat_opening(&brackets) else { return Ok(None) };
        start.check_nesting(self.depth)?;
        self.depth += 1;
        let inside = self.sum()?;
        self.depth -= 1;
        self.cursor.expect(close)?;
        Ok(Some(inside))
    }
}
