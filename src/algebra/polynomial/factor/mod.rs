//! The irreducible factors of X^n - 1 over Z/p^a.

mod cyclotomic;
mod lift;
mod periods;
mod power_sums;
mod splitting;

use std::cell::LazyCell;

use num_integer::Integer;

pub(crate) use self::cyclotomic::cyclotomic;
pub(crate) use self::lift::hensel_lift;
use self::power_sums::Traces;
pub(crate) use self::power_sums::power_sums;
use self::splitting::Cosets;
use super::poly::Poly;
use crate::algebra::numbers::Zq;
use crate::algebra::numbers::integers::{cyclotomic_cosets, inverse_mod, mul_mod, totient};
use crate::algebra::runtime::cancellation_point;

/// Traces cost n·m products at full precision; that pays for many factors of small degree m.
const TRACES_FROM_FACTORS: usize = 8;
const TRACES_UP_TO_DEGREE: usize = 128;

/// A monic irreducible factor of X^n - 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Factor {
    polynomial: Poly,
    coset: Vec<usize>,
    order: usize,
    reciprocal: usize,
}

impl Factor {
    /// The factor itself.
    pub fn polynomial(&self) -> &Poly {
        &self.polynomial
    }

    /// Its degree.
    pub fn degree(&self) -> usize {
        self.coset.len()
    }

    /// Its cyclotomic coset s, ps, p²s, ... from the least member: the roots are those powers of ξ.
    ///
    /// ξ is a root of the first factor whose roots have order n.
    pub fn coset(&self) -> &[usize] {
        &self.coset
    }

    /// The multiplicative order of its roots.
    pub fn order(&self) -> usize {
        self.order
    }

    /// The index of the factor whose roots are the inverses of these; it may be this one.
    pub fn reciprocal(&self) -> usize {
        self.reciprocal
    }

    /// Whether this is a whole cyclotomic polynomial, and so has integer coefficients.
    pub(crate) fn is_cyclotomic(&self) -> bool {
        self.degree() == totient(self.order)
    }
}

/// For each s < n, the index of the coset that holds it.
pub(crate) fn coset_index<'a>(cosets: impl IntoIterator<Item = &'a [usize]>, n: usize) -> Vec<usize> {
    let mut index = vec![0; n];
    for (i, coset) in cosets.into_iter().enumerate() {
        coset.iter().for_each(|&s| index[s] = i);
    }
    index
}

/// The first of all the `factors` of X^n - 1 whose roots have order n.
pub(super) fn first_primitive(factors: &[Factor], n: usize) -> &Factor {
    factors.iter().find(|f| f.order == n).expect("Φ_n has a factor")
}

/// The factors over `field` = GF(p): X - 1, then by degree, then by coefficients from the top.
pub(crate) fn factor_mod_p(field: &Zq, n: usize) -> Vec<Factor> {
    let cosets = cyclotomic_cosets(field.p(), n);
    let index = coset_index(cosets.iter().map(Vec::as_slice), n);
    let unsorted: Vec<Factor> = (cosets.iter())
        .map(|coset| Factor {
            polynomial: Poly::zero(field),
            coset: coset.clone(),
            order: n / n.gcd(&coset[0]),
            reciprocal: index[(n - coset[0]) % n],
        })
        .collect();
    let primitive = index[1 % n];
    let minimal = LazyCell::new(|| {
        cyclotomic::primitive_factor(field, cosets[primitive].len(), &Cosets { n, all: &cosets, index: &index })
    });
    let traces = LazyCell::new(|| Traces::new(&minimal, n, field));
    let mut factors = with_polynomials(&unsorted, field, |i| {
        if i == primitive { Poly::clone(&minimal) } else { traces.factor(&cosets[i]) }
    });
    factors[1..].sort_by_cached_key(|f| (f.degree(), f.polynomial.coefficients().iter().rev().collect::<Vec<_>>()));
    cancellation_point();

    // Rename the roots, so that ξ belongs to the first factor of order n.
    let rename = inverse_mod(first_primitive(&factors, n).coset[0], n) as u64;
    for factor in &mut factors {
        factor.coset.clone_from(&cosets[index[mul_mod(factor.coset[0] as u64, rename, n as u64) as usize]]);
    }
    let index = coset_index(factors.iter().map(Factor::coset), n);
    factors.iter_mut().for_each(|f| f.reciprocal = index[(n - f.coset[0]) % n]);
    factors
}

/// The same factors over `ring`, which may have more digits than theirs or fewer.
pub(crate) fn lift_all(factors: &[Factor], n: usize, ring: &Zq) -> Vec<Factor> {
    let primitive = first_primitive(factors, n);
    let many_and_small = factors.len() >= TRACES_FROM_FACTORS && primitive.degree() <= TRACES_UP_TO_DEGREE;
    if many_and_small && ring.a() > primitive.polynomial.ring().a() {
        let traces = LazyCell::new(|| Traces::new(&primitive.polynomial, n, ring));
        with_polynomials(factors, ring, |i| traces.factor(&factors[i].coset))
    } else {
        with_polynomials(factors, ring, |i| hensel_lift(&factors[i].polynomial, n, ring))
    }
}

/// Gives each factor its polynomial over `ring`. Calls `compute` only where that is neither a
/// cyclotomic polynomial nor the reciprocal of an earlier factor.
fn with_polynomials(factors: &[Factor], ring: &Zq, compute: impl Fn(usize) -> Poly) -> Vec<Factor> {
    let mut done: Vec<Factor> = Vec::with_capacity(factors.len());
    for (i, factor) in factors.iter().enumerate() {
        cancellation_point();
        let polynomial = match done.get(factor.reciprocal) {
            Some(partner) => partner.polynomial.reversed().monic().expect("a divisor's constant term is a unit"),
            None if factor.is_cyclotomic() => cyclotomic(ring, factor.order),
            None => compute(i),
        };
        done.push(Factor { polynomial, coset: factor.coset.clone(), ..*factor });
    }
    done
}
