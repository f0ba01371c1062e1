//! Polynomials, highest power first.

use num_bigint::{BigInt, BigUint};
use num_traits::{One, Signed, Zero};

use super::number::small_integer;
use super::{Entries, Style};
use crate::algebra::{Base, ClosedForm, Poly, QuadraticInteger};
use crate::notation::parse::could_be_digit_string;

/// A term, or a coefficient, apart from its sign.
struct Term {
    negative: bool,
    text: String,
}

impl Term {
    fn integer(style: Style, x: &BigInt) -> Self {
        Self { negative: x.is_negative(), text: style.number(x.magnitude()) }
    }

    fn bracketed(text: String) -> Self {
        Self { negative: false, text: format!("({text})") }
    }

    /// This coefficient times a power of `symbol`.
    fn times(self, style: Style, symbol: &str, power: usize) -> Self {
        if power == 0 {
            return self;
        }
        let coefficient = if self.text == "1" { "" } else { &self.text };
        let gap = if coefficient.ends_with(|c: char| c.is_ascii_alphabetic()) { " " } else { "" };
        Self { text: format!("{coefficient}{gap}{}", style.short_power(symbol, power)), ..self }
    }
}

impl Style {
    /// f over `base`. Over the p-adic integers, coefficients other than small integers are digits.
    pub(crate) fn polynomial(self, base: &Base, f: &Poly) -> String {
        // A narrow line still has room for the shape of the polynomial.
        let inner = if self.width == usize::MAX { self } else { self.within((self.width / 3).max(10)) };
        let coefficient = |c: BigUint| match (small_integer(base, &c), self.entries) {
            (Some(small), _) => Term::integer(inner, &small),
            _ if c.is_one() => Term::integer(inner, &BigInt::ONE),
            (_, entries) if entries == Entries::Digits || base.is_p_adic() => Term::bracketed(inner.digits(base, &c)),
            (_, Entries::Unsigned) => Term::integer(inner, &c.into()),
            _ => Term::integer(inner, &base.residues().signed(&c)),
        };
        let terms = f.coefficients().iter().enumerate().rev().filter(|(_, c)| !c.is_zero());
        let text = self.sum(terms.map(|(power, c)| coefficient(c).times(self, "X", power)));
        if could_be_digit_string(&text, base) { self.fit(format!("({text})")) } else { text }
    }

    /// A polynomial over Z\[λ\], without the [equation](Self::lambda_equation) of λ.
    ///
    /// In input, λ means `ring_lambda`, the ring's own. A form over another field is written with μ.
    pub(crate) fn closed_form(self, form: &ClosedForm, ring_lambda: Option<QuadraticInteger>) -> String {
        let (symbol, whole) = (self.lambda_name(form.lambda, ring_lambda), self.within(usize::MAX));
        let coefficient = |(x, y): &(BigInt, BigInt)| {
            let irrational = |y: &BigInt| Term::integer(whole, y).times(whole, symbol, 1);
            if y.is_zero() {
                Term::integer(whole, x)
            } else if x.is_zero() {
                irrational(y)
            } else {
                let parts = [irrational(&y.abs()), Term::integer(whole, &(x * y.signum()))];
                Term { negative: y.is_negative(), ..Term::bracketed(whole.sum(parts)) }
            }
        };
        let terms = form.coefficients.iter().enumerate().rev().filter(|(_, (x, y))| !(x.is_zero() && y.is_zero()));
        self.sum(terms.map(|(power, c)| coefficient(c).times(self, "X", power)))
    }

    /// The [closed form](Self::closed_form), and then `, where` and its equation.
    pub(crate) fn closed_form_where(self, form: &ClosedForm, ring_lambda: Option<QuadraticInteger>) -> String {
        format!("{}, where {}", self.closed_form(form, ring_lambda), self.lambda_equation(form.lambda, ring_lambda))
    }

    /// `λ² - λ + 2 = 0`.
    pub(crate) fn lambda_equation(self, lambda: QuadraticInteger, ring_lambda: Option<QuadraticInteger>) -> String {
        let (symbol, whole) = (self.lambda_name(lambda, ring_lambda), self.within(usize::MAX));
        let terms = [(1, 2), (-lambda.trace(), 1), (lambda.norm(), 0)].into_iter().filter(|&(c, _)| c != 0);
        let left = whole.sum(terms.map(|(c, power)| Term::integer(whole, &c.into()).times(whole, symbol, power)));
        self.fit(left + " = 0")
    }

    /// λ for the ring's own, μ for any other.
    pub(crate) fn lambda_name(self, lambda: QuadraticInteger, ring_lambda: Option<QuadraticInteger>) -> &'static str {
        if ring_lambda == Some(lambda) { self.glyph("λ", "lambda") } else { self.glyph("μ", "mu") }
    }

    fn sum(self, terms: impl IntoIterator<Item = Term>) -> String {
        let signed = |(i, term): (usize, Term)| match (i, term.negative) {
            (0, false) => term.text,
            (0, true) => format!("-{}", term.text),
            (_, false) => format!("+ {}", term.text),
            (_, true) => format!("- {}", term.text),
        };
        let mut terms = terms.into_iter().enumerate().map(signed).peekable();
        if terms.peek().is_none() { self.fit("0".to_owned()) } else { self.join(terms, " ") }
    }
}
