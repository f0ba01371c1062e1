//! Galois rings.

use itertools::Itertools;
use num_bigint::BigUint;

use super::factor::{self, Factor};
use super::logarithm::Logarithms;
use super::poly::Poly;
use crate::algebra::numbers::integers::{mul_mod, pow_mod};
use crate::algebra::numbers::{Base, Vector, Zq};
use crate::algebra::runtime::{Result, invalid, limits, too_large};

/// GR(q^m) = Z_q\[ξ\], where ξ is a root of unity with a minimal polynomial of degree m.
///
/// An element is a [`Poly`] in ξ of degree below m: the paper's second representation.
/// [`digits`](Self::digits) gives the first.
///
/// ```
/// use hensel::algebra::{Base, GaloisRing, Poly};
///
/// let gr = GaloisRing::new(Base::finite(2, 5)?, 3)?;
/// let u = Poly::from_ints(gr.residues(), [1, 2]);
/// assert!(gr.teichmuller(&u).is_one());
/// // 1 + 2ξ has the digits 1, ξ, 0, 0, 0.
/// assert_eq!(gr.digits(&u).nth(1), Some(gr.xi()));
/// # Ok::<(), hensel::algebra::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GaloisRing {
    base: Base,
    modulus: Poly,
    order: usize,
}

impl GaloisRing {
    /// GR(q^m) with ξ of order p^m - 1, a root of the first such factor of X^(p^m - 1) - 1.
    ///
    /// This factors X^(p^m - 1) - 1 mod p.
    ///
    /// # Errors
    ///
    /// [`Invalid`](crate::algebra::Error::Invalid) for degree 0, and [`TooLarge`](crate::algebra::Error::TooLarge)
    /// if p^m - 1 is past [`limits::MAX_LENGTH`] or the modulus past its limit.
    pub fn new(base: Base, degree: usize) -> Result<Self> {
        if degree == 0 {
            invalid!("the degree of a Galois ring must be at least 1");
        }
        let size = u32::try_from(degree).ok().and_then(|m| base.p().checked_pow(m));
        let Some(size) = size.filter(|&size| size - 1 <= limits::MAX_LENGTH as u64) else {
            too_large!("{}^{degree} - 1 is past the limit of {} on the order of a root", base.p(), limits::MAX_LENGTH);
        };
        let order = size as usize - 1;
        limits::check_element(base.p(), base.residues().a(), order)?;
        let factors = factor::factor_mod_p(&base.residues().with_exponent(1), order);
        let first = factor::first_primitive(&factors, order);
        let modulus = factor::hensel_lift(first.polynomial(), order, base.residues());
        Ok(Self { base, modulus, order })
    }

    /// Z_q\[X\]/(factor), for a factor over the residues of `base`.
    pub(crate) fn of_factor(base: &Base, factor: &Factor) -> Self {
        Self { base: base.clone(), modulus: factor.polynomial().clone(), order: factor.order() }
    }

    /// The coefficients.
    pub fn base(&self) -> &Base {
        &self.base
    }

    /// Where coefficients are written.
    pub fn residues(&self) -> &Zq {
        self.base.residues()
    }

    /// The minimal polynomial of ξ.
    pub fn modulus(&self) -> &Poly {
        &self.modulus
    }

    /// m.
    pub fn degree(&self) -> usize {
        self.modulus.coefficients().len() - 1
    }

    /// The multiplicative order of ξ. It is p^m - 1 just when every unit of the Teichmüller set is a power of ξ.
    pub fn order_of_xi(&self) -> usize {
        self.order
    }

    /// p^m, the size of the residue field and of the Teichmüller set.
    pub fn field_size(&self) -> BigUint {
        self.residues().p_power(self.degree() as u32)
    }

    /// The element f(ξ).
    pub fn element(&self, f: &Poly) -> Poly {
        f.rem(&self.modulus)
    }

    /// ξ.
    pub fn xi(&self) -> Poly {
        self.element(&Poly::x(self.residues()))
    }

    /// u·v.
    pub fn mul(&self, u: &Poly, v: &Poly) -> Poly {
        self.element(&(u * v))
    }

    /// u^exponent.
    pub fn pow(&self, u: &Poly, exponent: &BigUint) -> Poly {
        u.pow_mod(exponent, &self.modulus)
    }

    /// Whether u is not a multiple of p.
    pub fn is_unit(&self, u: &Poly) -> bool {
        self.element(u).coefficients().valuation() == 0
    }

    /// Runs Newton's `step(ring, modulus, x)` from `start` mod p up to the full precision.
    fn newton(&self, start: &Poly, step: impl Fn(&Zq, &Poly, &Poly) -> Poly) -> Poly {
        let rings = self.residues().doubling_from(1);
        rings
            .fold(start.clone(), |x, ring| step(&ring, &self.modulus.to_ring(&ring), &x.to_ring(&ring)))
            .to_ring(self.residues())
    }

    /// 1/u, if u is a unit.
    pub fn inverse(&self, u: &Poly) -> Option<Poly> {
        let field = self.residues().with_exponent(1);
        let u = self.element(u);
        let start = u.to_ring(&field).inverse_mod(&self.modulus.to_ring(&field))?;
        Some(
            self.newton(&start, |ring, modulus, y| {
                (&(y + y) - &(&(y * y).rem(modulus) * &u.to_ring(ring))).rem(modulus)
            }),
        )
    }

    /// τ(u): the one element with t^(p^m) = t that is congruent to u mod p.
    pub fn teichmuller(&self, u: &Poly) -> Poly {
        if !self.is_unit(u) {
            return Poly::zero(self.residues());
        }
        // Each p-th power makes one more digit of u that of τ(u), and applies φ to it. Newton's way takes m such powers or more.
        let powers = self.residues().a() as usize - 1;
        if powers < self.degree() {
            let root = self.conjugate(u, (self.degree() - powers) % self.degree());
            return self.pow(&root, &self.residues().p_power(powers as u32));
        }
        // If t^N = 1 + e for N = p^m - 1, then t(1 - e/N) is an N-th root of unity mod e².
        let units = self.field_size() - 1u32;
        self.newton(&self.element(u), |ring, modulus, t| {
            let error = &t.pow_mod(&units, modulus) - &Poly::one(ring);
            t - &(t * &error).rem(modulus).scaled(&ring.inverse(&units).expect("p^m - 1 is a unit"))
        })
    }

    /// The Teichmüller set, lazily: τ of each polynomial with coefficients in 0..p, from 0 on.
    pub fn teichmuller_set(&self) -> impl Iterator<Item = Poly> + '_ {
        let size = self.field_size();
        let indices = std::iter::successors(Some(BigUint::ZERO), |i| Some(i + 1u32)).take_while(move |i| *i < size);
        indices.map(|i| {
            self.teichmuller(&Poly::from_ints(self.residues(), self.residues().digits(&i, self.degree() as u32)))
        })
    }

    /// The first representation u = u_0 + p·u_1 + ...: its digits u_r in the Teichmüller set, lazily.
    pub fn digits(&self, u: &Poly) -> impl Iterator<Item = Poly> + '_ {
        (0..self.residues().a()).scan(self.element(u), |rest, _| {
            let digit = self.teichmuller(rest);
            *rest = Poly::new((&*rest - &digit).coefficients().divided_by_p_power(1));
            Some(digit)
        })
    }

    /// The element Σ p^r·digits\[r\].
    pub fn from_digits(&self, digits: &[Poly]) -> Poly {
        let p = self.residues().p().into();
        digits.iter().rev().fold(Poly::zero(self.residues()), |sum, digit| &sum.scaled(&p) + digit)
    }

    /// The j below the order of ξ with t = ξ^j, if there is one.
    ///
    /// Each call builds a table with an entry for each power of ξ.
    pub fn log_xi(&self, t: &Poly) -> Option<usize> {
        Logarithms::new(self).of(t, self, 1)
    }

    /// The Frobenius map φ: the automorphism over Z_q that takes ξ to ξ^p.
    pub fn frobenius(&self, u: &Poly) -> Poly {
        self.conjugate(u, 1)
    }

    /// φ^times(u), which is u(ξ^step) for step = p^times.
    fn conjugate(&self, u: &Poly, times: usize) -> Poly {
        let (u, degree, order) = (self.element(u), self.degree(), self.order as u64);
        let step = pow_mod(self.residues().p(), times as u64, order);
        // Moving the terms is free, but the remainder of the result takes a product for each m of its length.
        let length = order.min(u.coefficients().len() as u64 * step + 1) as usize;
        if length / degree > 4 * degree.isqrt() + 32 {
            return self.substitute(&u, &self.pow(&self.xi(), &step.into()));
        }
        let mut image = Vector::zero(self.residues(), length);
        for (power, c) in u.coefficients().iter().enumerate() {
            image.set(mul_mod(power as u64, step, order) as usize, &c);
        }
        self.element(&Poly::new(image))
    }

    /// f(u), by Horner's rule on √deg f coefficients at a time (Brent and Kung).
    fn substitute(&self, f: &Poly, u: &Poly) -> Poly {
        let (ring, reduce) = (self.residues(), self.modulus.reduction());
        let (block, mut power, mut powers) = (f.coefficients().len().isqrt().max(1), Poly::one(ring), Vec::new());
        for _ in 0..block {
            powers.push(power.to_word(self.degree()));
            power = reduce(&power * u);
        }
        let coefficients = f.coefficients().iter().collect_vec();
        coefficients.chunks(block).rev().fold(Poly::zero(ring), |sum, part| {
            &reduce(&sum * &power) + &Poly::new(Vector::combination(ring, self.degree(), &powers, part.iter().cloned()))
        })
    }
}
