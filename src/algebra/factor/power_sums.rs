//! Every factor of X^n - 1 from the traces of the powers of one root of unity ξ.
//!
//! The factor with root ξ^s has the power sums Tr(ξ^s), Tr(ξ^2s), ..., and Newton's identities turn
//! them into coefficients. The identities divide by 1, ..., m, yet lose only log_p(m) digits in
//! all: errors e_j in the sums multiply the reversed polynomial by exp(Σ e_j X^j / j).

use num_bigint::BigUint;

use super::lift::hensel_lift;
use crate::algebra::control::cancellation_point;
use crate::algebra::{Poly, Vector, Zq};

pub(super) struct Traces {
    /// Tr(ξ^j) for j < n, with the spare digits.
    traces: Vector,
    /// For j = 1, ..., m: the power of p in j, and the inverse of the rest.
    divisors: Vec<(BigUint, BigUint)>,
    target: Zq,
}

impl Traces {
    /// `minimal` is the minimal polynomial of ξ, to any precision; factors will be over `target`.
    pub(super) fn new(minimal: &Poly, n: usize, target: &Zq) -> Self {
        let degree = minimal.coefficients().len() - 1;
        let ring = target.with_exponent(target.a() + (degree as u64).ilog(target.p()));
        let divisors = (1..=degree).map(|j| {
            let power = ring.p_power(ring.valuation(&j.into()));
            let inverse = ring.inverse(&(j / &power)).expect("the power of p was divided out");
            (power, inverse)
        });
        Self {
            traces: power_sums(&hensel_lift(minimal, n, &ring), n),
            divisors: divisors.collect(),
            target: target.clone(),
        }
    }

    fn divide(&self, x: &BigUint, j: usize) -> BigUint {
        let (power, inverse) = &self.divisors[j - 1];
        self.traces.ring().mul(&(x / power), inverse)
    }

    /// The monic polynomial whose roots are ξ^s for s in `coset`.
    pub(super) fn factor(&self, coset: &[usize]) -> Poly {
        let (ring, n, degree) = (self.traces.ring(), self.traces.len(), coset.len());
        // The trace runs through a shorter coset several times.
        let repeats = self.divisors.len() / degree;
        let mut sums = self.traces.select((1..=degree).map(|j| (j as u64 * coset[0] as u64 % n as u64) as usize));
        if repeats > 1 {
            sums = Vector::new(ring, sums.iter().map(|t| self.divide(&t, repeats)));
        }
        let mut coefficients = Vector::zero(ring, degree + 1);
        coefficients.set(degree, &BigUint::ONE);
        for j in 1..=degree {
            cancellation_point();
            let known = sums.dot_part(0..j, &coefficients, degree - j + 1);
            coefficients.set(degree - j, &self.divide(&ring.neg(&known), j));
        }
        Poly::new(coefficients).to_ring(&self.target)
    }
}

/// The sums of the j-th powers of the roots of the monic `f`, for j < count.
pub(crate) fn power_sums(f: &Poly, count: usize) -> Vector {
    let (ring, coefficients) = (f.ring(), f.coefficients());
    let degree = coefficients.len() - 1;
    let mut sums = Vector::zero(ring, count);
    sums.set(0, &degree.into());
    for j in 1..count {
        cancellation_point();
        let known = if j < degree {
            sums.dot_part(1..j, coefficients, degree - j + 1) + coefficients.get(degree - j) * j
        } else {
            sums.dot_part(j - degree..j, coefficients, 0)
        };
        sums.set(j, &ring.neg(&known));
    }
    sums
}
