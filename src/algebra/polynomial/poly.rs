//! Polynomials over Z/q.

use std::cell::LazyCell;
use std::ops::{Add, Mul, Neg, Sub};

use num_bigint::{BigInt, BigUint};
use num_traits::One;

use super::convolution::convolve;
use crate::algebra::numbers::{Vector, Zq};
use crate::algebra::runtime::cancellation_point;

/// Long division wins until both the divisor and the quotient have this many coefficients.
const NEWTON_DIVISION_FROM_WORDS: usize = 1024;
/// The same for big coefficients.
const NEWTON_DIVISION_FROM_BIG: usize = 32;

/// A polynomial over Z/q. Operators take references.
///
/// Long products take about n log n steps while q fits a machine word, and fewer than n² in any case. A
/// division costs a few products.
///
/// ```
/// use hensel::algebra::{Poly, Zq};
///
/// let z4 = Zq::new(2, 2)?;
/// let f = Poly::from_ints(&z4, [-1, 1, 2, 1]);
/// let (cofactor, remainder) = Poly::x_n_minus_one(&z4, 7).div_rem(&f);
/// assert!(remainder.is_zero());
/// assert_eq!((&f * &cofactor).degree(), Some(7));
/// # Ok::<(), hensel::algebra::Error>(())
/// ```
///
/// # Panics
///
/// An operation on two polynomials panics if their rings differ.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Poly(Vector);

impl Poly {
    /// The polynomial with these coefficients, lowest power first.
    pub fn new(mut coefficients: Vector) -> Self {
        coefficients.resize(coefficients.significant_len());
        Self(coefficients)
    }

    /// The polynomial with these integer coefficients, lowest power first.
    pub fn from_ints<T: Into<BigInt>>(ring: &Zq, coefficients: impl IntoIterator<Item = T>) -> Self {
        Self::new(Vector::from_ints(ring, coefficients))
    }

    /// 0.
    pub fn zero(ring: &Zq) -> Self {
        Self(Vector::zero(ring, 0))
    }

    /// 1.
    pub fn one(ring: &Zq) -> Self {
        Self::monomial(ring, &BigUint::ONE, 0)
    }

    /// c·X^power.
    pub fn monomial(ring: &Zq, c: &BigUint, power: usize) -> Self {
        let mut coefficients = Vector::zero(ring, power + 1);
        coefficients.set(power, c);
        Self::new(coefficients)
    }

    /// X.
    pub fn x(ring: &Zq) -> Self {
        Self::monomial(ring, &BigUint::ONE, 1)
    }

    /// X^n - 1.
    pub fn x_n_minus_one(ring: &Zq, n: usize) -> Self {
        Self::binomial(ring, n, &BigUint::ONE)
    }

    /// X^n - twist.
    pub(crate) fn binomial(ring: &Zq, n: usize, twist: &BigUint) -> Self {
        &Self::monomial(ring, &BigUint::ONE, n) - &Self::monomial(ring, twist, 0)
    }

    /// The product of all `factors`, taken pairwise so that operands stay balanced.
    pub fn product<'a>(ring: &Zq, factors: impl IntoIterator<Item = &'a Self>) -> Self {
        use itertools::Itertools;
        factors.into_iter().cloned().tree_reduce(|f, g| &f * &g).unwrap_or_else(|| Self::one(ring))
    }

    /// The ring of the coefficients.
    pub fn ring(&self) -> &Zq {
        self.0.ring()
    }

    /// The coefficients, lowest power first, up to the leading one.
    pub fn coefficients(&self) -> &Vector {
        &self.0
    }

    /// The coefficient of X^power.
    pub fn coefficient(&self, power: usize) -> BigUint {
        if power < self.0.len() { self.0.get(power) } else { BigUint::ZERO }
    }

    /// The first n coefficients, padded with zeros.
    pub fn to_word(&self, n: usize) -> Vector {
        self.0.resized(n)
    }

    /// The degree; zero has none.
    pub fn degree(&self) -> Option<usize> {
        self.0.len().checked_sub(1)
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether this is 1.
    pub fn is_one(&self) -> bool {
        self.0.len() == 1 && self.0.get(0).is_one()
    }

    /// The same integer coefficients, read in another ring: a reduction, or the plainest lift.
    pub fn to_ring(&self, ring: &Zq) -> Self {
        Self::new(self.0.to_ring(ring))
    }

    /// c times the polynomial.
    pub fn scaled(&self, c: &BigUint) -> Self {
        Self::new(self.0.scaled(c))
    }

    /// X^places times the polynomial.
    pub fn shifted(&self, places: usize) -> Self {
        let mut shifted = Vector::zero(self.ring(), self.0.len() + places);
        shifted.add_multiple_at(places, &BigUint::ONE, &self.0);
        Self::new(shifted)
    }

    /// The monic multiple, if the leading coefficient is a unit.
    pub fn monic(&self) -> Option<Self> {
        Some(self.scaled(&self.ring().inverse(&self.0.get(self.degree()?))?))
    }

    /// X^degree · f(1/X).
    pub fn reversed(&self) -> Self {
        Self::new(self.0.select((0..self.0.len()).rev()))
    }

    /// X times the derivative.
    pub(crate) fn x_derivative(&self) -> Self {
        Self::new(Vector::new(self.ring(), self.0.iter().enumerate().map(|(i, c)| c * i)))
    }

    /// The remainder mod X^n - 1, for n ≥ 1.
    pub fn cyclic(&self, n: usize) -> Self {
        self.constacyclic(n, &BigUint::ONE)
    }

    /// The remainder mod X^n - twist, for n ≥ 1.
    pub(crate) fn constacyclic(&self, n: usize, twist: &BigUint) -> Self {
        if self.0.len() <= n {
            return self.clone();
        }
        let mut folded = Vector::zero(self.ring(), n);
        let mut scalar = BigUint::ONE;
        for start in (0..self.0.len()).step_by(n) {
            folded.add_multiple(&scalar, &self.0.select(start..self.0.len().min(start + n)));
            scalar = self.ring().mul(&scalar, twist);
        }
        Self::new(folded)
    }

    /// f(X^step), for step ≥ 1.
    pub(crate) fn inflated(&self, step: usize) -> Self {
        let mut spread = Vector::zero(self.ring(), self.0.len() * step);
        for (power, c) in self.0.iter().enumerate() {
            spread.set(power * step, &c);
        }
        Self::new(spread)
    }

    /// The power.
    pub(crate) fn pow(&self, exponent: usize) -> Self {
        self.pow_with(&exponent.into(), |f| f)
    }

    /// The least valuation of a coefficient; a for zero.
    pub(crate) fn valuation(&self) -> u32 {
        self.0.valuation()
    }

    /// p^v times the polynomial.
    pub(crate) fn times_p_power(&self, v: u32) -> Self {
        if v == 0 { self.clone() } else { self.scaled(&self.ring().p_power(v)) }
    }

    /// Each coefficient, as an integer in 0..q, divided by p^v and rounded down.
    pub(crate) fn divided_by_p_power(&self, v: u32) -> Self {
        Self::new(self.0.divided_by_p_power(v))
    }

    /// The remainder mod X^len.
    pub(crate) fn truncated(&self, len: usize) -> Self {
        Self::new(self.0.select(0..len.min(self.0.len())))
    }

    /// The quotient by X^places.
    pub(crate) fn without_lowest(&self, places: usize) -> Self {
        Self(self.0.select(places..self.0.len()))
    }

    /// Quotient and remainder.
    ///
    /// # Panics
    ///
    /// Unless the leading coefficient of `divisor` is a unit.
    pub fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        let degree = divisor.degree().expect("division by the zero polynomial");
        if self.0.len() <= degree {
            return (Self::zero(self.ring()), self.clone());
        }
        let len = self.0.len() - degree;
        if degree.min(len) < self.newton_division_from() {
            self.long_division(divisor)
        } else {
            self.newton_division(divisor, &divisor.reversed().series_inverse(len))
        }
    }

    fn newton_division_from(&self) -> usize {
        if self.0.words().is_some() { NEWTON_DIVISION_FROM_WORDS } else { NEWTON_DIVISION_FROM_BIG }
    }

    /// The remainder of [`div_rem`](Self::div_rem).
    pub fn rem(&self, divisor: &Self) -> Self {
        self.div_rem(divisor).1
    }

    pub(super) fn leading_inverse(&self) -> BigUint {
        let leading = self.0.get(self.0.len() - 1);
        if leading.is_one() {
            return leading;
        }
        self.ring().inverse(&leading).expect("the divisor's leading coefficient is a unit")
    }

    fn long_division(&self, divisor: &Self) -> (Self, Self) {
        cancellation_point();
        let mut remainder = self.0.clone();
        let quotient = remainder.long_divide(&divisor.0, &divisor.leading_inverse());
        (Self::new(quotient), Self::new(remainder))
    }

    /// The first `len` ≥ 1 terms of the power series 1/f, by Newton's iteration. The constant term must be a unit.
    pub(crate) fn series_inverse(&self, len: usize) -> Self {
        let constant = self.ring().inverse(&self.coefficient(0)).expect("the constant term is a unit");
        let mut inverse = Self::monomial(self.ring(), &constant, 0);
        let mut known = 1;
        for halvings in (0..=len.ilog2()).rev() {
            let target = len.div_ceil(1 << halvings);
            let error = (&self.truncated(target) * &inverse).truncated(target).without_lowest(known);
            let correction = (&error * &inverse.truncated(target - known)).truncated(target - known);
            inverse = &inverse - &correction.shifted(known);
            known = target;
        }
        inverse
    }

    /// Reversed, the quotient is a quotient of power series. `inverse` is the series of the reversed
    /// divisor, with as many terms as the quotient or more.
    fn newton_division(&self, divisor: &Self, inverse: &Self) -> (Self, Self) {
        let len = self.0.len() - divisor.0.len() + 1;
        let series = (&self.reversed().truncated(len) * &inverse.truncated(len)).to_word(len);
        let quotient = Self::new(series.select((0..len).rev()));
        let degree = divisor.0.len() - 1;
        let remainder =
            &self.truncated(degree) - &(&quotient.truncated(degree) * &divisor.truncated(degree)).truncated(degree);
        (quotient, remainder)
    }

    /// The coefficients of 1/X, ..., 1/X^count in the expansion at infinity of this over `denominator`.
    pub(super) fn expansion_over(&self, denominator: &Self, count: usize) -> Vector {
        self.shifted(count).div_rem(denominator).0.to_word(count).select((0..count).rev())
    }

    /// The map to the remainder mod this polynomial, which keeps what divisions of products have in common.
    pub(super) fn reduction(&self) -> impl Fn(Self) -> Self + '_ {
        let degree = self.degree().expect("division by the zero polynomial");
        let inverse = LazyCell::new(move || self.reversed().series_inverse(degree));
        move |f| {
            let is_long_product = (degree + self.newton_division_from()..=2 * degree).contains(&f.0.len());
            if is_long_product { f.newton_division(self, &inverse).1 } else { f.rem(self) }
        }
    }

    /// The power, with `reduce` applied after every product.
    pub(crate) fn pow_with(&self, exponent: &BigUint, reduce: impl Fn(Self) -> Self) -> Self {
        (0..exponent.bits()).rev().fold(reduce(Self::one(self.ring())), |power, bit| {
            let square = reduce(&power * &power);
            if exponent.bit(bit) { reduce(&square * self) } else { square }
        })
    }

    /// The power mod `modulus`.
    ///
    /// It takes up to two products and remainders for each bit of the exponent.
    ///
    /// # Panics
    ///
    /// Unless the leading coefficient of `modulus` is a unit.
    pub fn pow_mod(&self, exponent: &BigUint, modulus: &Self) -> Self {
        self.pow_with(exponent, modulus.reduction())
    }

    fn plus(&self, other: &Vector) -> Self {
        let mut sum = self.to_word(self.0.len().max(other.len()));
        sum.add_multiple(&BigUint::ONE, other);
        Self::new(sum)
    }
}

impl Add for &Poly {
    type Output = Poly;

    fn add(self, other: &Poly) -> Poly {
        self.plus(&other.0)
    }
}

impl Sub for &Poly {
    type Output = Poly;

    fn sub(self, other: &Poly) -> Poly {
        self.plus(&other.0.negated())
    }
}

impl Neg for &Poly {
    type Output = Poly;

    fn neg(self) -> Poly {
        Poly(self.0.negated())
    }
}

impl Mul for &Poly {
    type Output = Poly;

    fn mul(self, other: &Poly) -> Poly {
        Poly::new(convolve(&self.0, &other.0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn newton_division_matches_long_division() {
        let mut rng = fastrand::Rng::with_seed(2);
        for (p, a) in [(2, 1), (2, 64), (3, 40), (3, 41), (7, 2)] {
            let ring = Zq::new(p, a).unwrap();
            for (m, n) in [
                (0, 0),
                (0, 5),
                (1, 1),
                (3, 4),
                (8, 16),
                (9, 40),
                (33, 70),
                (64, 200),
                (127, 127),
                (127, 300),
                (128, 300),
            ] {
                let mut of_degree =
                    |degree| &Poly::new(Vector::random(&ring, degree, &mut rng)) - &Poly::one(&ring).shifted(degree);
                let (divisor, f) = (of_degree(m), of_degree(n));
                let (quotient, remainder) = f.long_division(&divisor);
                assert_eq!(&(&quotient * &divisor) + &remainder, f);
                assert!(remainder.degree() < divisor.degree());
                assert_eq!(
                    f.newton_division(&divisor, &divisor.reversed().series_inverse(n + 1)),
                    (quotient, remainder)
                );
            }
        }
    }
}
