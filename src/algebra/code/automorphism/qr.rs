//! The generators of PSL2(n) on an extended quadratic residue code.

use super::Monomial;
use crate::algebra::code::linear_code::Code;
use crate::algebra::ideals::{Family, Ideal};
use crate::algebra::numbers::integers::{is_residue, pow_mod, prime_divisors};
use crate::algebra::runtime::{Result, invalid};

impl Code {
    /// For either quadratic residue code of dimension (n + 1)/2 with either extension: x → x + 1,
    /// x → gx for the least generator g of the squares, and x → -1/x with its signs.
    ///
    /// ```
    /// use hensel::algebra::{Base, Code, CyclicRing, Extension, Family, projective_order};
    ///
    /// let ring = CyclicRing::new(Base::p_adic(3, 20)?, 11)?;
    /// let golay = Code::cyclic(Family::Golay.ideal(&ring)?).extended(Extension::SelfDual)?;
    /// assert_eq!(projective_order(&golay.qr_automorphisms()?)?, 660u32.into());
    /// # Ok::<(), hensel::algebra::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Invalid`](crate::algebra::Error::Invalid) for any other code.
    pub fn qr_automorphisms(&self) -> Result<[Monomial; 3]> {
        let (Some(ideal), Some(gamma)) = (self.ideal(), self.extension_multiplier()) else {
            invalid!("these automorphisms belong to an extended quadratic residue code: extend the code first");
        };
        let (ring, residues, n) = (ideal.ring(), self.base().residues(), ideal.ring().n());
        let qr = Family::QuadraticResidue.ideal(ring)?;
        let complement = || Ideal::free(ring, |i| i > 0 && qr.exponents()[i] == 0.into());
        if *ideal != qr && *ideal != complement() {
            invalid!("this is not a quadratic residue code of dimension {}", n.div_ceil(2));
        }
        let (prime, half) = (n as u64, n / 2);
        let generates = |&g: &u64| {
            is_residue(g, prime) && prime_divisors(half).iter().all(|r| pow_mod(g, (half / r) as u64, prime) != 1)
        };
        let generator = (1..prime).find(generates).expect("the squares form a cyclic group");
        // With γ = 1/√(±n) the factors at 0 and ∞ are signs; another γ rescales the last coordinate.
        let ratio = residues.mul(&gamma, &ring.qr_idempotents()?.root);
        for signed in Monomial::signed_inversions(residues, n) {
            let mut factors = signed.factors().clone();
            factors.set(0, &(factors.get(0) * &ratio));
            factors.set(n, &(factors.get(n) * residues.inverse(&ratio).expect("both are units")));
            let inversion = Monomial::new(signed.images().to_vec(), factors)?;
            if inversion.preserves(self)? {
                let affine = |multiplier, shift| Monomial::affine(residues, n, n + 1, multiplier, shift);
                return Ok([affine(1, 1), affine(generator, 0), inversion]);
            }
        }
        invalid!("no signs make x -> -1/x preserve this code")
    }
}
