//! The ring R = Z_q[X]/(X^n - 1).

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use itertools::Itertools;
use num_bigint::BigUint;

use super::closed_form::{self, ClosedForm, QuadraticInteger};
use super::family::QrIdempotents;
use crate::algebra::numbers::integers::is_residue;
use crate::algebra::numbers::{Base, Vector, Zq};
use crate::algebra::polynomial::{Factor, GaloisRing, Poly, factor};
use crate::algebra::runtime::{Error, Result, check_cancelled, invalid, limits};

/// R = Z_q\[X\]/(X^n - 1), with X^n - 1 factored. Clones are cheap.
///
/// ```
/// use hensel::algebra::{Base, CyclicRing, Poly};
///
/// let ring = CyclicRing::new(Base::finite(2, 2)?, 7)?;
/// let f1 = &ring.factors()[1];
/// assert_eq!(*f1.polynomial(), Poly::from_ints(ring.residues(), [-1, 1, 2, 1]));
/// assert_eq!((f1.coset(), f1.reciprocal()), (&[1, 2, 4][..], 2));
/// # Ok::<(), hensel::algebra::Error>(())
/// ```
///
/// # Panics
///
/// A method panics if it is given the index of no factor, or a polynomial that is not over the
/// [residues](Self::residues).
#[derive(Clone)]
pub struct CyclicRing(Arc<Factored>);

struct Factored {
    base: Base,
    n: usize,
    factors: Vec<Factor>,
    /// For each s < n, the factor with root ξ^s.
    factor_of_root: Vec<usize>,
}

impl CyclicRing {
    /// Factors X^n - 1 over `base`.
    ///
    /// Factoring is the costly step of most work, so keep the ring. `docs/benchmarks.md` has times.
    ///
    /// # Errors
    ///
    /// Those of [`validate`](Self::validate).
    pub fn new(base: Base, n: usize) -> Result<Self> {
        Self::validate(&base, n)?;
        check_cancelled()?;
        let factors = factor::factor_mod_p(&base.residues().with_exponent(1), n);
        check_cancelled()?;
        Ok(Self::lifting(base, n, &factors))
    }

    /// Checks, without factoring, that n ≥ 1 is coprime to p and within the [`limits`].
    pub fn validate(base: &Base, n: usize) -> Result<()> {
        if n == 0 {
            invalid!("n must be at least 1");
        }
        limits::check_element(base.p(), base.residues().a(), n)?;
        if (n as u64).is_multiple_of(base.p()) {
            return Err(Error::PrimeDividesLength { p: base.p(), n });
        }
        Ok(())
    }

    fn lifting(base: Base, n: usize, factors: &[Factor]) -> Self {
        let factors = factor::lift_all(factors, n, base.residues());
        let factor_of_root = factor::coset_index(factors.iter().map(Factor::coset), n);
        Self(Arc::new(Factored { base, n, factors, factor_of_root }))
    }

    /// The ring of the same length over another base. With the same p, factors keep their indices.
    ///
    /// With the same p the factors are only lifted or reduced.
    ///
    /// # Errors
    ///
    /// Those of [`validate`](Self::validate).
    pub fn with_base(&self, base: Base) -> Result<Self> {
        if base == *self.base() {
            return Ok(self.clone());
        }
        if base.p() != self.p() {
            return Self::new(base, self.n());
        }
        Self::validate(&base, self.n())?;
        Ok(Self::lifting(base, self.n(), self.factors()))
    }

    /// The ring over GF(p).
    pub fn residue_ring(&self) -> Self {
        Self::lifting(self.residues().with_exponent(1).into(), self.n(), self.factors())
    }

    /// The coefficients.
    pub fn base(&self) -> &Base {
        &self.0.base
    }

    /// Where coefficients are written; see [`Base::residues`].
    pub fn residues(&self) -> &Zq {
        self.base().residues()
    }

    /// The prime p.
    pub fn p(&self) -> u64 {
        self.base().p()
    }

    /// The length n.
    pub fn n(&self) -> usize {
        self.0.n
    }

    /// f0 = X - 1, then the other factors by degree and by their coefficients mod p from the top.
    pub fn factors(&self) -> &[Factor] {
        &self.0.factors
    }

    /// The index of the factor with root ξ^s.
    pub fn factor_of_root(&self, s: usize) -> usize {
        self.0.factor_of_root[s % self.n()]
    }

    /// Factor i mod p^digits, whether that is fewer digits than the ring has or more.
    pub fn factor_mod(&self, i: usize, digits: u32) -> Result<Poly> {
        limits::check_element(self.p(), digits, self.n())?;
        Ok(factor::hensel_lift(self.factors()[i].polynomial(), self.n(), &Zq::new(self.p(), digits)?))
    }

    /// The product of the factors with these indices.
    pub fn divisor(&self, indices: &[usize]) -> Poly {
        Poly::product(self.residues(), indices.iter().map(|&i| self.factors()[i].polynomial()))
    }

    /// f·g in R.
    pub fn mul(&self, f: &Poly, g: &Poly) -> Poly {
        (f * g).cyclic(self.n())
    }

    /// The primitive idempotent that is 1 mod factor i and 0 mod the others.
    ///
    /// Its coefficient of X^j is the sum of the (-j)-th powers of the factor's roots, over n.
    pub fn primitive_idempotent(&self, i: usize) -> Poly {
        let inverse_roots = self.factors()[self.factors()[i].reciprocal()].polynomial();
        let n_inverse = self.residues().inverse(&self.n().into()).expect("p does not divide n");
        Poly::new(factor::power_sums(inverse_roots, self.n())).scaled(&n_inverse)
    }

    /// The remainders of f mod each factor: its image in the product of Galois rings.
    pub fn components(&self, f: &Poly) -> Vec<Poly> {
        /// Halving pays only while f is much longer than the factors are few.
        fn descend(ring: &CyclicRing, f: &Poly, indices: &[usize], remainders: &mut Vec<Poly>) {
            if indices.len() <= 16 || f.degree() < Some(256) {
                remainders.extend(indices.iter().map(|&i| f.rem(ring.factors()[i].polynomial())));
            } else {
                for part in indices.chunks(indices.len().div_ceil(8)) {
                    descend(ring, &f.rem(&ring.divisor(part)), part, remainders);
                }
            }
        }
        let mut remainders = Vec::new();
        descend(self, &f.cyclic(self.n()), &Vec::from_iter(0..self.factors().len()), &mut remainders);
        remainders
    }

    /// Z_q\[X\]/(f_i), the i-th factor of R as a product of Galois rings.
    pub fn galois_ring(&self, i: usize) -> GaloisRing {
        GaloisRing::of_factor(self.base(), &self.factors()[i])
    }

    /// The element of R with these [`components`](Self::components), one for each factor.
    pub fn from_components(&self, components: &[Poly]) -> Result<Poly> {
        if components.len() != self.factors().len() {
            invalid!("this ring has {} factors, and {} components were given", self.factors().len(), components.len());
        }
        // The idempotent of f is X·f'/n times (X^n - 1)/f, so the element over X^n - 1 is a sum of partial fractions.
        let fractions = components.iter().zip(self.factors()).map(|(c, factor)| {
            let f = factor.polynomial();
            Fraction { numerator: (&c.rem(f) * &f.x_derivative()).rem(f), denominator: f.clone() }
        });
        let sum = fractions.tree_reduce(Fraction::plus).expect("X - 1 is a factor");
        Ok(sum.numerator.scaled(&self.residues().inverse(&self.n().into()).expect("p does not divide n")))
    }

    /// Whether u is a unit of R: whether u mod p is coprime to X^n - 1.
    pub fn is_unit(&self, u: &Poly) -> bool {
        self.components(u).iter().all(|c| c.coefficients().valuation() == 0)
    }

    /// 1/u in R, if u is a unit.
    pub fn inverse(&self, u: &Poly) -> Option<Poly> {
        let inverses: Option<Vec<Poly>> =
            self.components(u).iter().enumerate().map(|(i, c)| self.galois_ring(i).inverse(c)).collect();
        self.from_components(&inverses?).ok()
    }

    /// The number of ideals, (a + 1)^factors; `None` for infinitely many.
    pub fn ideal_count(&self) -> Option<BigUint> {
        Some(BigUint::from(self.base().a().finite()? + 1).pow(self.factors().len() as u32))
    }

    /// One unit mod n from each coset; these give every permutation of the factors by ξ → ξ^u.
    pub(crate) fn multipliers(&self) -> impl Iterator<Item = usize> + '_ {
        self.factors().iter().filter(|f| f.order() == self.n()).map(|f| f.coset()[0])
    }

    /// The factor whose roots are the u-th powers of the roots of factor i.
    pub(crate) fn multiplied(&self, i: usize, u: usize) -> usize {
        self.factor_of_root((self.factors()[i].coset()[0] as u64 * u as u64 % self.n() as u64) as usize)
    }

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
        closed_form::of_product(self, indices)
    }

    /// The λ of the first factor that has a [closed form](Self::closed_form).
    pub fn lambda(&self) -> Option<QuadraticInteger> {
        (0..self.factors().len()).find_map(|i| self.closed_form(&[i])).map(|form| form.lambda)
    }

    /// The idempotents of the two quadratic residue codes, from a p-adic square root.
    ///
    /// # Errors
    ///
    /// [`Invalid`](crate::algebra::Error::Invalid) unless n is an odd prime mod which p is a square.
    pub fn qr_idempotents(&self) -> Result<QrIdempotents> {
        QrIdempotents::of(self)
    }

    /// α + β·f_Q + γ·f_N for `[α, β, γ]`; n must be an odd prime.
    pub fn qr_polynomial(&self, coefficients: &[BigUint; 3]) -> Poly {
        let class = |i: u64| if i == 0 { 0 } else { 2 - usize::from(is_residue(i, self.n() as u64)) };
        Poly::new(Vector::new(self.residues(), (0..self.n() as u64).map(|i| coefficients[class(i)].clone())))
    }
}

struct Fraction {
    numerator: Poly,
    denominator: Poly,
}

impl Fraction {
    fn plus(self, other: Self) -> Self {
        Self {
            numerator: &(&self.numerator * &other.denominator) + &(&other.numerator * &self.denominator),
            denominator: &self.denominator * &other.denominator,
        }
    }
}

impl PartialEq for CyclicRing {
    fn eq(&self, other: &Self) -> bool {
        (self.base(), self.n()) == (other.base(), other.n())
    }
}

impl Eq for CyclicRing {}

impl Hash for CyclicRing {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.base(), self.n()).hash(state);
    }
}

impl fmt::Debug for CyclicRing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "CyclicRing(p = {}, a = {}, n = {})", self.p(), self.base().a(), self.n())
    }
}
