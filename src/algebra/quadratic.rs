//! Closed forms for divisors of X^n - 1 whose coefficients lie in a quadratic field.

use itertools::Itertools;
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{Signed, Zero};

use super::integers::{prime_divisors, sqrt_mod};
use super::{CyclicRing, Poly, Zq, factor};

/// Past this degree a closed form is too long to read and too costly to derive while browsing.
const MAX_DEGREE: usize = 512;

/// The p-adic integer λ that generates the integers of a quadratic field: λ² - trace·λ + norm = 0.
///
/// Of the two roots, λ is the one with the smaller residue mod p.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct QuadraticInteger {
    discriminant: i64,
}

impl QuadraticInteger {
    /// The discriminant of the field.
    pub fn discriminant(self) -> i64 {
        self.discriminant
    }

    /// λ plus its conjugate: 0 or 1.
    pub fn trace(self) -> i64 {
        self.discriminant.rem_euclid(4)
    }

    /// λ times its conjugate.
    pub fn norm(self) -> i64 {
        (self.trace() - self.discriminant) / 4
    }

    /// λ in `ring`, if p splits in the field.
    pub fn value(self, ring: &Zq) -> Option<BigUint> {
        let field = ring.with_exponent(1);
        let low = match ring.p() {
            2 if self.trace() == 1 => BigUint::ZERO,
            2 => return None,
            p => {
                let root = BigInt::from(sqrt_mod(field.int(self.discriminant).try_into().ok()?, p)?);
                let half = |x: BigInt| field.int(x * (p / 2 + 1));
                half(self.trace() + &root).min(half(self.trace() - root))
            }
        };
        ring.quadratic_root(&self.trace().into(), &self.norm().into(), low.try_into().ok()?)
    }
}

/// A polynomial over Z\[λ\].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ClosedForm {
    /// The irrational λ.
    pub lambda: QuadraticInteger,
    /// (x, y) for each coefficient x + yλ, lowest power first.
    pub coefficients: Vec<(BigInt, BigInt)>,
}

impl CyclicRing {
    /// The product of these factors over Z\[λ\], if it has exactly one Galois conjugate besides
    /// itself and degree at most 512.
    ///
    /// ```
    /// use hensel::algebra::{Base, CyclicRing};
    ///
    /// let ring = CyclicRing::new(Base::p_adic(2, 32)?, 7)?;
    /// let form = ring.closed_form(&[1]).unwrap();
    /// // X³ + λX² + (λ - 1)X - 1, where λ² - λ + 2 = 0.
    /// assert_eq!((form.lambda.trace(), form.lambda.norm()), (1, 2));
    /// assert_eq!(form.coefficients[1], ((-1).into(), 1.into()));
    /// # Ok::<(), hensel::algebra::Error>(())
    /// ```
    pub fn closed_form(&self, indices: &[usize]) -> Option<ClosedForm> {
        let degree: usize = indices.iter().map(|&i| self.factors()[i].degree()).sum();
        if degree > MAX_DEGREE {
            return None;
        }
        let conjugate = self.only_conjugate(indices)?;
        // Coefficients and their conjugates are at most 2^degree, so this pins down their sums and
        // squared differences as integers.
        let field = self.residues().with_exponent(1);
        let ring = field.with_exponent((2 * degree as u32 + 4).div_ceil(self.p().ilog2()));
        let lift = |indices: &[usize]| {
            let factors = indices.iter().map(|&i| self.factors()[i].polynomial().to_ring(&field)).collect_vec();
            factor::hensel_lift(&Poly::product(&field, &factors), self.n(), &ring)
        };
        let f = lift(indices);
        let differences = (&f - &lift(&conjugate)).to_word(degree + 1);
        let sample = differences.iter().find(|d| !d.is_zero())?;
        let lambda = self.field_with_square(&ring.signed(&ring.mul(&sample, &sample)))?;
        let value = lambda.value(&ring)?;
        let inverse_gap = ring.inverse(&ring.sub(&(&value << 1), &ring.int(lambda.trace())))?;
        let coefficients = differences.iter().zip(f.coefficients().iter()).map(|(difference, c)| {
            let y = ring.mul(&difference, &inverse_gap);
            (ring.signed(&ring.sub(&c, &ring.mul(&y, &value))), ring.signed(&y))
        });
        Some(ClosedForm { lambda, coefficients: coefficients.collect() })
    }

    /// The λ of the first factor that has a [closed form](Self::closed_form).
    pub fn lambda(&self) -> Option<QuadraticInteger> {
        (0..self.factors().len()).find_map(|i| self.closed_form(&[i])).map(|form| form.lambda)
    }

    /// The image of a set of factors under ξ → ξ^u, if just one differs from the set itself.
    fn only_conjugate(&self, indices: &[usize]) -> Option<Vec<usize>> {
        let own = indices.iter().copied().sorted().collect_vec();
        let images = self.multipliers().map(|u| own.iter().map(|&i| self.multiplied(i, u)).sorted().collect_vec());
        images.filter(|image| *image != own).all_equal_value().ok()
    }

    /// One unit mod n from each coset; these give every permutation of the factors by ξ → ξ^u.
    pub(crate) fn multipliers(&self) -> impl Iterator<Item = usize> + '_ {
        self.factors().iter().filter(|f| f.order() == self.n()).map(|f| f.coset()[0])
    }

    /// The factor whose roots are the u-th powers of the roots of factor i.
    pub(crate) fn multiplied(&self, i: usize, u: usize) -> usize {
        self.factor_of_root((self.factors()[i].coset()[0] as u64 * u as u64 % self.n() as u64) as usize)
    }

    /// The field Q(√square). It lies in Q(ξ), so only primes that divide n can ramify.
    fn field_with_square(&self, square: &BigInt) -> Option<QuadraticInteger> {
        let mut core: i64 = if square.is_negative() { -1 } else { 1 };
        for prime in prime_divisors(self.n()) {
            let divisor = BigInt::from(prime);
            let quotients = std::iter::successors(Some(square.clone()), |x| Some(x / &divisor));
            if quotients.take_while(|x| !x.is_zero() && x.is_multiple_of(&divisor)).count() % 2 == 1 {
                core *= prime as i64;
            }
        }
        (core != 1).then_some(QuadraticInteger { discriminant: if core.rem_euclid(4) == 1 { core } else { 4 * core } })
    }
}
