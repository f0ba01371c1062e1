//! Elements of R as people write them, kept exact so that they can be read to any precision.

use itertools::Itertools;
use num_bigint::{BigInt, BigUint};
use num_traits::{ToPrimitive, Zero};

use super::ring::CyclicRing;
use crate::algebra::numbers::{Base, Exponent, Vector};
use crate::algebra::polynomial::Poly;
use crate::algebra::runtime::{Result, invalid, limits, too_large};

/// A formula in X, integers, the factors f_i and the ring's λ.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Expression {
    /// An integer.
    Integer(BigInt),
    /// The variable.
    X,
    /// The factor of X^n - 1 with this index.
    Factor(usize),
    /// The ring's [`lambda`](CyclicRing::lambda).
    Lambda,
    /// A sum; the empty one is 0.
    Sum(Vec<Expression>),
    /// A product; the empty one is 1.
    Product(Vec<Expression>),
    /// A power.
    Power(Box<Expression>, BigUint),
}

impl Expression {
    /// The polynomial with these integer coefficients, lowest power first.
    pub fn from_coefficients(coefficients: impl IntoIterator<Item = BigInt>) -> Self {
        let term = |(power, c): (usize, BigInt)| {
            Self::Product(vec![Self::Integer(c), Self::Power(Self::X.into(), power.into())])
        };
        Self::Sum(coefficients.into_iter().enumerate().map(term).collect())
    }

    /// The value in `ring`, reduced mod X^n - 1.
    ///
    /// # Errors
    ///
    /// [`Invalid`](crate::algebra::Error::Invalid) if it names a factor or a λ that the ring lacks.
    pub fn evaluate(&self, ring: &CyclicRing) -> Result<Poly> {
        self.evaluate_with_period(ring, ring.n())
    }

    /// The value mod X^period - 1. A period above the degree gives the polynomial as written.
    pub(super) fn evaluate_with_period(&self, ring: &CyclicRing, period: usize) -> Result<Poly> {
        let residues = ring.residues();
        if let Some((c, power)) = self.as_monomial(ring, period) {
            return Ok(Poly::monomial(residues, &c, power));
        }
        Ok(match self {
            Self::Integer(_) | Self::X => unreachable!("these are monomials"),
            Self::Factor(i) => match ring.factors().get(*i) {
                Some(factor) => factor.polynomial().cyclic(period),
                None => invalid!("there is no factor f{i}: this ring has f0 to f{}", ring.factors().len() - 1),
            },
            Self::Lambda => match ring.lambda().and_then(|lambda| lambda.value(residues)) {
                Some(value) => Poly::monomial(residues, &value, 0),
                None => invalid!("this ring has no lambda: none of its factors has quadratic coefficients"),
            },
            Self::Sum(terms) => {
                let mut sum = Vector::zero(residues, period);
                for term in terms {
                    match term.as_monomial(ring, period) {
                        Some((c, power)) => sum.set(power, &(sum.get(power) + c)),
                        None => {
                            sum.add_multiple(&BigUint::ONE, term.evaluate_with_period(ring, period)?.coefficients())
                        }
                    }
                }
                Poly::new(sum)
            }
            Self::Product(factors) => factors.iter().try_fold(Poly::one(residues), |product, factor| {
                Result::Ok((&product * &factor.evaluate_with_period(ring, period)?).cyclic(period))
            })?,
            Self::Power(base, exponent) => {
                base.evaluate_with_period(ring, period)?.pow_with(exponent, |f| f.cyclic(period))
            }
        })
    }

    /// (c, e) if this is plainly c·X^e, so that a long polynomial is read in linear time.
    fn as_monomial(&self, ring: &CyclicRing, period: usize) -> Option<(BigUint, usize)> {
        match self {
            Self::Integer(c) => Some((ring.residues().int(c.clone()), 0)),
            Self::X => Some((BigUint::ONE, 1 % period)),
            Self::Power(base, exponent) if **base == Self::X => Some((BigUint::ONE, (exponent % period).to_usize()?)),
            Self::Product(factors) => factors.iter().try_fold((BigUint::ONE, 0), |(c, power), factor| {
                let (d, step) = factor.as_monomial(ring, period)?;
                Some((ring.residues().mul(&c, &d), (power + step) % period))
            }),
            _ => None,
        }
    }

    /// An upper bound on the degree as written.
    pub(super) fn degree_bound(&self, ring: &CyclicRing) -> usize {
        let parts = |parts: &[Self]| parts.iter().map(|part| part.degree_bound(ring)).collect_vec();
        match self {
            Self::Integer(_) | Self::Lambda => 0,
            Self::X => 1,
            Self::Factor(i) => ring.factors().get(*i).map_or(0, |f| f.degree()),
            Self::Sum(terms) => parts(terms).into_iter().max().unwrap_or(0),
            Self::Product(factors) => parts(factors).into_iter().fold(0, usize::saturating_add),
            Self::Power(base, exponent) => {
                base.degree_bound(ring).saturating_mul(exponent.to_usize().unwrap_or(usize::MAX))
            }
        }
    }

    /// For each factor f_i, the largest m such that this lies in P_i^m.
    pub(super) fn exponents(&self, ring: &CyclicRing) -> Result<Vec<Exponent>> {
        if !ring.base().is_p_adic() {
            return Ok(self.valuations(ring)?.into_iter().map(Exponent::Finite).collect());
        }
        let exponents = match self {
            // Each R/(f_i) is a domain, so valuations add.
            Self::Product(factors) => {
                factors.iter().try_fold(vec![Exponent::ZERO; ring.factors().len()], |sum, factor| {
                    Result::Ok(sum.into_iter().zip(factor.exponents(ring)?).map(|(m, n)| m.plus(n)).collect())
                })?
            }
            Self::Power(base, power) if !power.is_zero() && **base != Self::X => {
                let times = |m: u32| Exponent::Finite(m.saturating_mul(power.to_u32().unwrap_or(u32::MAX)));
                base.exponents(ring)?.into_iter().map(|m| m.finite().map_or(m, times)).collect()
            }
            _ => self.p_adic_exponents(ring.clone())?,
        };
        Ok(exponents)
    }

    /// The valuation mod each factor, capped at the ring's digits.
    fn valuations(&self, ring: &CyclicRing) -> Result<Vec<u32>> {
        Ok(ring.components(&self.evaluate(ring)?).iter().map(|c| c.coefficients().valuation()).collect())
    }

    /// Vanishing mod p^D proves nothing by itself, so this doubles D until each component is seen
    /// to be nonzero or is proved to be zero.
    fn p_adic_exponents(&self, mut ring: CyclicRing) -> Result<Vec<Exponent>> {
        loop {
            let (digits, seen) = (ring.residues().a(), self.valuations(&ring)?);
            let (height, integral) = (self.log_height(&ring), self.is_integral());
            let by_order = ring.factors().iter().zip(&seen).into_group_map_by(|(f, _)| f.order());
            // The value at a root is a cyclotomic integer whose conjugates are at most 2^height. Unless it is
            // zero, its norm bounds its mean valuation over the primes above p by height / log2(p). For an
            // integer polynomial those valuations are the ones at the factors of the same order.
            let proved_zero = |i: usize| {
                let siblings = &by_order[&ring.factors()[i].order()];
                let (vanishing, primes) = if integral {
                    (siblings.iter().filter(|s| *s.1 == digits).count(), siblings.len())
                } else {
                    (1, by_order[&ring.n()].len())
                };
                let bits = f64::from(digits) * (ring.p() as f64).log2();
                self.has_factor(i) || bits * vanishing as f64 > (height + 1.0) * primes as f64
            };
            let decided: Option<Vec<Exponent>> = (seen.iter().enumerate())
                .map(|(i, &v)| if v < digits { Some(v.into()) } else { proved_zero(i).then_some(Exponent::Infinite) })
                .collect();
            if let Some(exponents) = decided {
                return Ok(exponents);
            }
            if limits::check_element(ring.p(), 2 * digits, ring.n()).is_err() {
                too_large!("{digits} p-adic digits do not decide which factors divide this generator");
            }
            ring = ring.with_base(Base::p_adic(ring.p(), 2 * digits)?)?;
        }
    }

    fn parts(&self) -> &[Self] {
        match self {
            Self::Sum(parts) | Self::Product(parts) => parts,
            Self::Power(base, _) => std::slice::from_ref(base),
            _ => &[],
        }
    }

    /// Whether the coefficients are plainly integers.
    fn is_integral(&self) -> bool {
        !matches!(self, Self::Factor(1..) | Self::Lambda) && self.parts().iter().all(Self::is_integral)
    }

    /// Whether f_i plainly divides this.
    fn has_factor(&self, i: usize) -> bool {
        match self {
            Self::Integer(c) => c.is_zero(),
            Self::Factor(j) => i == *j,
            Self::Sum(terms) => terms.iter().all(|term| term.has_factor(i)),
            Self::Product(factors) => factors.iter().any(|factor| factor.has_factor(i)),
            Self::Power(base, power) => !power.is_zero() && base.has_factor(i),
            Self::X | Self::Lambda => false,
        }
    }

    /// log2 of a bound on every complex conjugate of the value at any n-th root of unity.
    fn log_height(&self, ring: &CyclicRing) -> f64 {
        let heights = self.parts().iter().map(|part| part.log_height(ring));
        match self {
            Self::Integer(c) => c.bits() as f64,
            Self::X => 0.0,
            Self::Factor(_) => self.degree_bound(ring) as f64,
            Self::Lambda => (ring.n() as f64).log2(),
            Self::Sum(terms) => heights.fold(0.0, f64::max) + (terms.len().max(1) as f64).log2(),
            Self::Product(_) => heights.sum(),
            Self::Power(_, power) => heights.sum::<f64>() * power.to_f64().unwrap_or(f64::MAX).min(f64::MAX),
        }
    }
}
