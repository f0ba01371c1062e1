//! The ring R = Z_q[X]/(X^n - 1).

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::base::Base;
use super::error::{Error, Result, invalid};
use super::factor::{self, Factor};
use super::{Poly, Zq, limits};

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
    /// Factors X^n - 1 over `base`. Refuses what [`validate`](Self::validate) refuses.
    pub fn new(base: Base, n: usize) -> Result<Self> {
        Self::validate(&base, n)?;
        let factors = factor::factor_mod_p(&base.residues().with_exponent(1), n);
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
