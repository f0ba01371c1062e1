//! The ring Z/p^a.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};

use super::arithmetic::{Arithmetic, Backend, with_arithmetic};
use super::integers;
use crate::algebra::runtime::{Error, Result, invalid, limits};

/// The ring Z/q, q = p^a. A residue is a [`BigUint`] in 0..q; clones are cheap.
///
/// ```
/// use hensel::algebra::Zq;
///
/// let z9 = Zq::new(3, 2)?;
/// assert_eq!(z9.inverse(&z9.int(-5)), Some(z9.int(7)));
/// assert_eq!(z9.valuation(&z9.int(6)), 1);
/// # Ok::<(), hensel::algebra::Error>(())
/// ```
#[derive(Clone)]
pub struct Zq(Arc<Modulus>);

struct Modulus {
    p: u64,
    a: u32,
    q: BigUint,
    backend: Backend,
}

impl Zq {
    /// Z/p^a, for a prime p and a ≥ 1.
    ///
    /// # Errors
    ///
    /// [`Invalid`](crate::algebra::Error::Invalid) if p is not prime or a is 0, and
    /// [`TooLarge`](crate::algebra::Error::TooLarge) past the [`limits`](crate::algebra::limits).
    pub fn new(p: u64, a: u32) -> Result<Self> {
        if !integers::is_prime(p) {
            let advice = match integers::as_prime_power(&p.into()) {
                Some((prime, power)) => format!(": for Z{p} use p = {prime}, a = {power}"),
                None => ": choose a prime such as 2, 3 or 5".to_owned(),
            };
            return Err(Error::NotPrime { p, advice });
        }
        if a == 0 {
            invalid!("a must be at least 1: a = 1 is the field GF({p})");
        }
        limits::check_modulus(p, a)?;
        Ok(Self::unchecked(p, a))
    }

    /// Z/q, for a prime power q.
    ///
    /// # Errors
    ///
    /// Unless q is a power of a prime below 2^64, and within the [`limits`].
    pub fn from_modulus(q: &BigUint) -> Result<Self> {
        if q.bits() > limits::MAX_MODULUS_BITS {
            invalid!("q has {} bits: the limit is {}", q.bits(), limits::MAX_MODULUS_BITS);
        }
        match integers::as_prime_power(q) {
            Some((p, a)) => Self::new(p, a),
            None if q.bits() > 64 => invalid!("q is not a power of a prime below 2^64"),
            None => invalid!("{q} is not a prime power: choose q = p^a, such as 4, 8 or 9"),
        }
    }

    fn unchecked(p: u64, a: u32) -> Self {
        let q = power(p, a);
        Self(Arc::new(Modulus { p, a, backend: Backend::new(&q), q }))
    }

    /// The ring with the same prime and a ≥ 1 digits. Callers keep `a` near the limits.
    pub(crate) fn with_exponent(&self, a: u32) -> Self {
        if a == self.a() { self.clone() } else { Self::unchecked(self.p(), a) }
    }

    pub(super) fn backend(&self) -> &Backend {
        &self.0.backend
    }

    /// The prime p.
    pub fn p(&self) -> u64 {
        self.0.p
    }

    /// The exponent a.
    pub fn a(&self) -> u32 {
        self.0.a
    }

    /// q = p^a.
    pub fn modulus(&self) -> &BigUint {
        &self.0.q
    }

    /// The integer p^v, not reduced.
    pub fn p_power(&self, v: u32) -> BigUint {
        power(self.p(), v)
    }

    /// x mod q.
    pub fn reduce(&self, x: &BigUint) -> BigUint {
        with_arithmetic!(self, ar => ar.lift(&ar.reduce(x)))
    }

    /// The residue of an integer of either sign.
    pub fn int(&self, x: impl Into<BigInt>) -> BigUint {
        let (sign, magnitude) = x.into().into_parts();
        if sign == Sign::Minus { self.neg(&magnitude) } else { self.reduce(&magnitude) }
    }

    /// The integer nearest to zero with residue x; q/2 counts as positive.
    pub fn signed(&self, x: &BigUint) -> BigInt {
        let complement = self.modulus() - x;
        if complement < *x { -BigInt::from(complement) } else { x.clone().into() }
    }

    /// x + y.
    pub fn add(&self, x: &BigUint, y: &BigUint) -> BigUint {
        with_arithmetic!(self, ar => ar.lift(&ar.add(&ar.reduce(x), &ar.reduce(y))))
    }

    /// x - y.
    pub fn sub(&self, x: &BigUint, y: &BigUint) -> BigUint {
        self.add(x, &self.neg(y))
    }

    /// -x.
    pub fn neg(&self, x: &BigUint) -> BigUint {
        with_arithmetic!(self, ar => ar.lift(&ar.neg(&ar.reduce(x))))
    }

    /// x · y.
    pub fn mul(&self, x: &BigUint, y: &BigUint) -> BigUint {
        with_arithmetic!(self, ar => ar.lift(&ar.mul(&ar.reduce(x), &ar.reduce(y))))
    }

    /// 1/x, if x is a unit. Newton's step y(2 - xy) doubles the correct digits.
    pub fn inverse(&self, x: &BigUint) -> Option<BigUint> {
        let p = self.p();
        let low = (x % p).to_u64().filter(|&low| low != 0)?;
        let mut y = BigUint::from(integers::inverse_mod_prime(low, p));
        for ring in self.doubling_from(1) {
            y = ring.mul(&y, &ring.sub(&2u32.into(), &ring.mul(x, &y)));
        }
        Some(y)
    }

    /// The rings that a Newton iteration passes, from `known` digits (left out) up to this one.
    pub(crate) fn doubling_from(&self, known: u32) -> impl Iterator<Item = Self> + '_ {
        let halvings = std::iter::successors(Some(self.a()), |&a| Some(a.div_ceil(2)));
        let steps: Vec<u32> = halvings.take_while(|&a| a > known).collect();
        steps.into_iter().rev().map(|a| self.with_exponent(a))
    }

    /// The largest v ≤ a such that p^v divides x.
    pub fn valuation(&self, x: &BigUint) -> u32 {
        let Some(twos) = x.trailing_zeros() else { return self.a() };
        if self.p() == 2 {
            return twos.min(self.a().into()) as u32;
        }
        // Find the first p^(2^j) that does not divide x, then strip the smaller ones.
        let mut squares = vec![BigUint::from(self.p())];
        while let Some(last) = squares.last().filter(|last| (x % *last).is_zero()) {
            squares.push(last * last);
        }
        let (mut rest, mut v) = (x.clone(), 0);
        for (j, square) in squares.iter().enumerate().rev().skip(1) {
            let (quotient, remainder) = rest.div_rem(square);
            if remainder.is_zero() {
                (rest, v) = (quotient, v + (1 << j));
            }
        }
        self.a().min(v)
    }

    /// The lowest `count` base-p digits of x, least significant first.
    pub fn digits(&self, x: &BigUint, count: u32) -> Vec<u64> {
        if count <= 1 {
            return (x % self.p()).to_u64().into_iter().take(count as usize).collect();
        }
        let (high, low) = x.div_rem(&self.p_power(count / 2));
        [self.digits(&low, count / 2), self.digits(&high, count - count / 2)].concat()
    }

    /// The first a digits of a p-adic square root of the integer x, if it has one.
    ///
    /// Of the two roots this is the one whose unit part is 1 mod 4 (p = 2) or smaller mod p (odd p).
    ///
    /// ```
    /// use hensel::algebra::Zq;
    ///
    /// let ring = Zq::new(2, 8)?;
    /// assert_eq!(ring.p_adic_sqrt(&(-7).into()), Some(ring.int(181)));
    /// assert_eq!(ring.p_adic_sqrt(&(-28).into()), Some(ring.int(2 * 181)));
    /// assert_eq!(ring.p_adic_sqrt(&3.into()), None);
    /// # Ok::<(), hensel::algebra::Error>(())
    /// ```
    pub fn p_adic_sqrt(&self, x: &BigInt) -> Option<BigUint> {
        if x.is_zero() {
            return Some(BigUint::ZERO);
        }
        let v = self.with_exponent(x.bits() as u32).valuation(x.magnitude());
        let root = v.is_multiple_of(2).then(|| self.unit_sqrt(&(x / BigInt::from(self.p_power(v)))))??;
        Some(self.mul(&root, &self.p_power(v / 2)))
    }

    fn unit_sqrt(&self, x: &BigInt) -> Option<BigUint> {
        if self.p() > 2 {
            let low = self.with_exponent(1).int(x.clone()).to_u64()?;
            let root = integers::sqrt_mod(low, self.p())?;
            return self.quadratic_root(&BigInt::ZERO, &-x, root);
        }
        // 1 - 2y squares to x exactly when y^2 - y + (1 - x)/4 = 0, whose roots mod 2 are simple.
        let (norm, remainder) = (BigInt::one() - x).div_rem(&4.into());
        let y = self.quadratic_root(&BigInt::one(), &norm, 0).filter(|_| remainder.is_zero())?;
        Some(self.sub(&BigUint::one(), &(y << 1)))
    }

    /// The root of y² - trace·y + norm that is `low` mod p, if that is a simple root mod p.
    pub(crate) fn quadratic_root(&self, trace: &BigInt, norm: &BigInt, low: u64) -> Option<BigUint> {
        let value = |ring: &Self, y: &BigInt| ring.int((y - trace) * y + norm);
        let mut y = BigInt::from(low);
        if !value(&self.with_exponent(1), &y).is_zero() {
            return None;
        }
        for ring in self.doubling_from(1) {
            let step = ring.mul(&value(&ring, &y), &ring.inverse(&ring.int(2 * &y - trace))?);
            y = ring.int(y - BigInt::from(step)).into();
        }
        Some(self.int(y))
    }
}

fn power(p: u64, v: u32) -> BigUint {
    if p == 2 { BigUint::one() << v } else { BigUint::from(p).pow(v) }
}

impl PartialEq for Zq {
    fn eq(&self, other: &Self) -> bool {
        (self.p(), self.a()) == (other.p(), other.a())
    }
}

impl Eq for Zq {}

impl Hash for Zq {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.p(), self.a()).hash(state);
    }
}

impl fmt::Debug for Zq {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Z/{}^{}", self.p(), self.a())
    }
}
