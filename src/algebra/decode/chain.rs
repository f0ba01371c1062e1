//! Products with the generators of an ideal, and division by them. No matrix is made.

use num_bigint::BigUint;

use crate::algebra::ideals::Ideal;
use crate::algebra::numbers::{Vector, Zq};
use crate::algebra::polynomial::Poly;

/// The generators p^v·F of the chain form. Their shifts are the rows of the generator matrix, and have each degree
/// from that of the last F up to n - 1 once.
#[derive(Clone)]
pub(super) struct Chain {
    ring: Zq,
    n: usize,
    links: Vec<Link>,
    /// γ such that the extension symbol of a word c is γ·c(1).
    multiplier: Option<BigUint>,
}

#[derive(Clone)]
struct Link {
    valuation: u32,
    shifts: usize,
    generator: Poly,
    monic: Poly,
}

impl Link {
    /// Subtracts the multiple of the generator that leaves each coefficient in its degrees below p^v, and returns
    /// the factor. The degrees above are those of the earlier links.
    fn divide(&self, rest: &mut Poly) -> Poly {
        if self.valuation == 0 {
            let (quotient, remainder) = rest.div_rem(&self.monic);
            *rest = remainder;
            return quotient;
        }
        let end = self.monic.coefficients().len() - 1 + self.shifts;
        let quotient = rest.truncated(end).divided_by_p_power(self.valuation).div_rem(&self.monic).0;
        *rest = &*rest - &(&quotient * &self.generator);
        let ring = rest.ring();
        quotient.to_ring(&ring.with_exponent(ring.a() - self.valuation)).to_ring(ring)
    }
}

impl Chain {
    pub fn new(ideal: &Ideal, multiplier: Option<BigUint>) -> Self {
        let link = |(&(valuation, shifts), generator): (&(u32, usize), Poly)| Link {
            valuation,
            shifts,
            monic: generator.divided_by_p_power(valuation),
            generator,
        };
        let links = ideal.code_type().blocks().iter().zip(ideal.chain_polynomials()).map(link).collect();
        Self { ring: ideal.ring().residues().clone(), n: ideal.ring().n(), links, multiplier }
    }

    /// The length without the extension symbol.
    pub fn n(&self) -> usize {
        self.n
    }

    pub fn multiplier(&self) -> Option<&BigUint> {
        self.multiplier.as_ref()
    }

    pub fn rank(&self) -> usize {
        self.links.iter().map(|link| link.shifts).sum()
    }

    /// The monic generator of a free code that is not zero.
    pub fn free_generator(&self) -> Option<&Poly> {
        match &self.links[..] {
            [only] if only.valuation == 0 => Some(&only.generator),
            _ => None,
        }
    }

    /// The word of a polynomial, with its extension symbol.
    pub fn word(&self, element: &Poly) -> Vector {
        element.to_word(self.n).with_sum_times(self.multiplier.as_ref())
    }

    /// The polynomial of a word, without its extension symbol.
    pub fn element(&self, word: &Vector) -> Poly {
        Poly::new(word.resized(self.n))
    }

    pub fn encode(&self, message: &Vector) -> Vector {
        let (mut sum, mut start) = (Poly::zero(&self.ring), 0);
        for link in &self.links {
            sum = &sum + &(&Poly::new(message.select(start..start + link.shifts)) * &link.generator);
            start += link.shifts;
        }
        self.word(&sum)
    }

    /// The same polynomial for all of a coset, and 0 for the ideal. If the coset holds a multiple of p^v, it is one.
    pub fn remainder(&self, mut element: Poly) -> Poly {
        for link in &self.links {
            link.divide(&mut element);
        }
        element
    }

    /// The message of the codeword that differs from `word` by its remainder, and that codeword.
    pub fn divide(&self, word: &Vector) -> (Vector, Vector) {
        let element = self.element(word);
        if let Some(generator) = self.free_generator() {
            let (quotient, remainder) = element.div_rem(generator);
            let multiple = if remainder.is_zero() { element } else { &element - &remainder };
            return (quotient.to_word(self.rank()), self.word(&multiple));
        }
        let (mut rest, mut message, mut start) = (element.clone(), Vector::zero(&self.ring, self.rank()), 0);
        for link in &self.links {
            message.add_multiple_at(start, &BigUint::ONE, link.divide(&mut rest).coefficients());
            start += link.shifts;
        }
        (message, self.word(&(&element - &rest)))
    }
}
