//! The generators of an ideal: the chain of Theorem 6 and the single one of the Corollary.

use num_bigint::BigUint;

use super::ideal::Ideal;
use crate::algebra::numbers::{Exponent, Zq};
use crate::algebra::polynomial::Poly;

/// One generator p^valuation·F of the chain form, where F divides X^n - 1.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ChainLink {
    /// The power of p.
    pub valuation: u32,
    /// The indices of the factors of F.
    pub factors: Vec<usize>,
    /// How many shifts of this generator the generator matrix has.
    pub shifts: usize,
}

impl Ideal {
    /// The chain form of Theorem 6 without its redundant members: valuations ascend, and each F
    /// properly divides the one before. The zero ideal has no links. No polynomial is multiplied out.
    ///
    /// ```
    /// use hensel::algebra::{Base, CyclicRing, Ideal};
    ///
    /// let ring = CyclicRing::new(Base::finite(2, 2)?, 7)?;
    /// // P0 P1² = (f0 f1, 2 f1)
    /// let chain = Ideal::new(&ring, [1, 2, 0])?.chain();
    /// assert_eq!((chain[0].valuation, &chain[0].factors[..]), (0, &[0, 1][..]));
    /// assert_eq!((chain[1].valuation, &chain[1].factors[..]), (1, &[1][..]));
    /// # Ok::<(), hensel::algebra::Error>(())
    /// ```
    pub fn chain(&self) -> Vec<ChainLink> {
        let above = |v: u32| (0..self.exponents().len()).filter(|&i| self.exponents()[i] > v.into()).collect();
        let link = |&(valuation, shifts): &(u32, usize)| ChainLink { valuation, factors: above(valuation), shifts };
        self.code_type().blocks().iter().map(link).collect()
    }

    /// p^valuation·F for each link of the [`chain`](Self::chain).
    pub fn chain_polynomials(&self) -> Vec<Poly> {
        self.weighted_chain(|residues, from, _| shown_power(residues, from))
    }

    /// A single generator: the sum of the [`chain_polynomials`](Self::chain_polynomials). For a
    /// free code it is the monic generator polynomial.
    pub fn generator(&self) -> Poly {
        self.sum_of(&self.chain_polynomials())
    }

    /// The generator F_0 + p·F_1 + ... + p^(a-1)·F_(a-1) of the Corollary, in which an F may repeat.
    /// Over the p-adic integers it is [`generator`](Self::generator).
    pub fn corollary_generator(&self) -> Poly {
        if self.ring().base().a() == Exponent::Infinite {
            return self.generator();
        }
        self.sum_of(
            &self.weighted_chain(|residues, from, to| {
                (residues.p_power(to) - residues.p_power(from)) / (residues.p() - 1)
            }),
        )
    }

    fn sum_of(&self, polynomials: &[Poly]) -> Poly {
        polynomials.iter().fold(Poly::zero(self.ring().residues()), |sum, f| &sum + f)
    }

    /// Each link's F times `weight(residues, its valuation, the next link's valuation)`.
    fn weighted_chain(&self, weight: impl Fn(&Zq, u32, u32) -> BigUint) -> Vec<Poly> {
        let (ring, residues) = (self.ring(), self.ring().residues());
        let (mut divisor, mut next) = (Poly::one(residues), None::<ChainLink>);
        let mut polynomials = Vec::new();
        // From the last link back, each F is the one before times a few more factors.
        for link in self.chain().into_iter().rev() {
            let known = next.as_ref().map_or(&[][..], |next| &next.factors);
            let fresh: Vec<usize> = link.factors.iter().copied().filter(|i| known.binary_search(i).is_err()).collect();
            divisor = &divisor * &ring.divisor(&fresh);
            let until = next.as_ref().map_or(residues.a(), |next| next.valuation);
            polynomials.push(divisor.scaled(&weight(residues, link.valuation, until)));
            next = Some(link);
        }
        polynomials.reverse();
        polynomials
    }
}

/// p^v in `residues`, without computing a power that the precision hides.
fn shown_power(residues: &Zq, v: u32) -> BigUint {
    if v < residues.a() { residues.p_power(v) } else { BigUint::ZERO }
}
