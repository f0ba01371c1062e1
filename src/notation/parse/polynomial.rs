//! Polynomials as typed, typeset, or printed by Magma, GAP, Sage and PARI/GP.

use num_bigint::BigInt;

use super::cursor::Cursor;
use super::residue::{Coefficients, could_be_digit_string, stated_order};
use super::{MAX_NESTING, Result};
use crate::algebra::{Base, Expression};

/// Several for each term of the longest polynomial. Without a limit a file could grow a hundredfold in memory.
const MAX_ATOMS: usize = 1 << 20;

/// One element of R over `base`: `X^3 + 2X^2 + X - 1`, `(x-1)*f1`, `Mod(1, 4)*x^3`, `[3, 1, 2, 1]`.
///
/// A modulus in the text must be that of `base`. A string of digits needs its order: `ascending:3121`.
pub fn parse_polynomial(text: &str, base: &Base) -> Result<Expression> {
    Parser::new(text, Coefficients { base, mod_p: false }).only_polynomial()
}

/// A polynomial of which only the residue mod p matters, so p may be its modulus too.
pub fn parse_divisor(text: &str, base: &Base) -> Result<Expression> {
    Parser::new(text, Coefficients { base, mod_p: true }).only_polynomial()
}

/// One [polynomial](parse_polynomial), or several between commas, such as the chain `(f0 f1, 2 f1)`.
pub fn parse_generators(text: &str, base: &Base) -> Result<Vec<Expression>> {
    let start = Parser::new(text, Coefficients { base, mod_p: false });
    let mut single = start;
    let as_single = match single.only_polynomial() {
        Err(error) if single.atoms <= MAX_ATOMS => error,
        outcome => return outcome.map(|polynomial| vec![polynomial]),
    };
    let (mut bracketed, mut errors) = (start, vec![as_single]);
    let close = [("(", ")"), ("<", ">")].into_iter().find(|(open, _)| bracketed.cursor.eat(open));
    for (mut parser, close) in [(start, None), (bracketed, close.map(|pair| pair.1))] {
        match parser.list(close) {
            Ok(list) if list.len() > 1 && list.iter().all(is_integer) => {
                return start.cursor.fail("write coefficients in square brackets, lowest power first: [3, 1, 2, 1]");
            }
            Ok(list) if list.len() > 1 || close.is_some() => return Ok(list),
            Ok(_) => {}
            Err(error) => errors.push(error),
        }
    }
    // The reading that got furthest is the one that was meant.
    errors.sort_by_key(|error| std::cmp::Reverse(error.offset()));
    Err(errors.swap_remove(0))
}

fn is_integer(expression: &Expression) -> bool {
    matches!(expression, Expression::Integer(_))
}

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
struct Parser<'a> {
    cursor: Cursor<'a>,
    coefficients: Coefficients<'a>,
    depth: usize,
    atoms: usize,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, coefficients: Coefficients<'a>) -> Self {
        Self { cursor: Cursor::new(text), coefficients, depth: 0, atoms: 0 }
    }

    fn count(&mut self, atoms: usize, place: Cursor) -> Result<()> {
        self.atoms += atoms;
        match self.atoms {
            ..=MAX_ATOMS => Ok(()),
            _ => place.fail(format!("this polynomial is too long: the limit is {MAX_ATOMS} numbers and symbols")),
        }
    }

    fn only_polynomial(&mut self) -> Result<Expression> {
        let in_dollars = !{ self.cursor }.eat("$.") && self.cursor.eat("$");
        self.cursor.eat_assignment();
        let mut after_number = self.cursor.ahead();
        let number = after_number.skip_while(|c| c.is_ascii_digit());
        let is_bare =
            matches!(after_number.peek(), None | Some(';' | '$')) || { after_number }.eat_any(&["mod", "(mod"]);
        if is_bare && could_be_digit_string(number, self.coefficients.base) {
            return self.cursor.fail(
                "a string of digits is read both ways: put ascending: (constant term first) or descending: before it, \
                 or brackets round it for a constant",
            );
        }
        let polynomial = match stated_order(&mut self.cursor) {
            None if self.cursor.peek() != Some('[') => self.sum()?,
            order => self.coefficient_list(order == Some(true))?,
        };
        if self.cursor.eat_any(&["(mod", "\\pmod{"]) {
            self.coefficients.modulus(&mut self.cursor)?;
            if !self.cursor.eat("}") {
                self.cursor.expect(")")?;
            }
        } else if self.cursor.eat("mod") {
            self.coefficients.modulus(&mut self.cursor)?;
        }
        if in_dollars {
            self.cursor.expect("$")?;
        }
        while self.cursor.eat(";") {}
        self.cursor.expect_end("+, - or the end of the polynomial")?;
        Ok(polynomial)
    }

    fn list(&mut self, close: Option<&str>) -> Result<Vec<Expression>> {
        let mut list = vec![self.sum()?];
        while self.cursor.eat(",") {
            list.push(self.sum()?);
        }
        close.map_or(Ok(()), |close| self.cursor.expect(close))?;
        self.cursor.expect_end("+, - or a comma")?;
        Ok(list)
    }

    /// `[3, 1, 2, 1]`, or after a stated order also `3 1 2 1` and `3121`.
    fn coefficient_list(&mut self, descends: bool) -> Result<Expression> {
        let (bracketed, start) = (self.cursor.eat("["), self.cursor);
        let mut list: Vec<BigInt> = Vec::new();
        loop {
            self.count(1, self.cursor)?;
            let sign = if self.cursor.eat("-") { -1 } else { 1 };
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
            list = self.coefficients.digit_string(&mut self.cursor)?;
        }
        if descends {
            list.reverse();
        }
        Ok(Expression::from_coefficients(list))
    }

    fn sum(&mut self) -> Result<Expression> {
        let mut terms = Vec::new();
        loop {
            let has_plus = self.cursor.eat("+");
            if self.cursor.eat("-") {
                terms.push(negated(self.product()?));
            } else if has_plus || terms.is_empty() {
                terms.push(self.product()?);
            } else {
                return Ok(combined(terms, Expression::Sum));
            }
        }
    }

    fn product(&mut self) -> Result<Expression> {
        let mut factors = Vec::new();
        let mut needs_factor = true;
        loop {
            let start = self.cursor;
            if !needs_factor && { start }.eat_any(&["(mod ", "mod "]) {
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
        if let Some(c) = self.coefficients.read(&mut self.cursor)? {
            return Ok(Some(Expression::Integer(c)));
        }
        if self.cursor.eat_any(&["xbar", "x_1", "x", "$.1"]) {
            return Ok(Some(Expression::X));
        }
        if self.cursor.eat_any(&["λ", "lambda", "\\lambda"]) {
            return Ok(Some(Expression::Lambda));
        }
        if self.cursor.eat("f") {
            let index = self.cursor.index("f1")?;
            // f1(X) names the factor; it is not f1 times X.
            self.cursor.eat("(x)");
            return Ok(Some(Expression::Factor(index)));
        }
        let brackets = [("(", ")"), ("{", "}"), ("\\left(", "\\right)")];
        let Some((_, close)) = brackets.into_iter().find(|(open, _)| self.cursor.eat(open)) else { return Ok(None) };
        if self.depth == MAX_NESTING {
            return start.fail(format!("brackets nest too deeply: the limit is {MAX_NESTING}"));
        }
        self.depth += 1;
        let inside = self.sum()?;
        self.depth -= 1;
        self.cursor.expect(close)?;
        Ok(Some(inside))
    }
}
