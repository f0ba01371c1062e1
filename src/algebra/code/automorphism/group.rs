//! The full monomial automorphism group.

use itertools::Itertools;
use num_bigint::BigUint;

use super::Monomial;
use super::frame::factor_solutions;
use super::search::{ATTEMPTS, permutations};
use crate::algebra::code::linear_code::Code;
use crate::algebra::linear::{Matrix, StandardForm};
use crate::algebra::numbers::{DEFAULT_PRECISION, Vector};
use crate::algebra::runtime::{Result, invalid, too_large};

/// Sets of coordinates are held in 128 bits.
const MAX_LENGTH: usize = 128;

/// The group of all monomial maps that preserve a code.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AutomorphismGroup {
    /// Maps whose permutations generate all that occur.
    pub generators: Vec<Monomial>,
    /// How many permutations of the coordinates occur.
    pub permutations: BigUint,
    /// How many diagonal maps there are up to scalars; `None` for infinitely many.
    pub diagonals: Option<BigUint>,
    /// How many partial maps the search looked at.
    pub nodes: u64,
    /// For a p-adic code, the digits to which the maps preserve it. That no others do is exact.
    pub digits: Option<u32>,
}

impl AutomorphismGroup {
    /// The order of the group with the scalar matrices divided out; `None` if that is infinite.
    pub fn projective_order(&self) -> Option<BigUint> {
        Some(self.diagonals.as_ref()? * &self.permutations)
    }
}

impl Code {
    /// The full group, by search. The length may be up to 128, and a p-adic code must be free. A code
    /// may be refused if, mod p, it and its dual both have over about 2^24 words and 2^24/n hyperplanes.
    ///
    /// ```
    /// use hensel::algebra::{Base, Code, CyclicRing, Extension, Family};
    ///
    /// let ring = CyclicRing::new(Base::p_adic(2, 32)?, 7)?;
    /// let hamming = Code::cyclic(Family::Hamming.ideal(&ring)?).extended(Extension::SelfDual)?;
    /// assert_eq!(hamming.automorphism_group()?.projective_order(), Some(168u32.into()));
    /// # Ok::<(), hensel::algebra::Error>(())
    /// ```
    pub fn automorphism_group(&self) -> Result<AutomorphismGroup> {
        if self.length() > MAX_LENGTH {
            too_large!("the search for all automorphisms is limited to length {MAX_LENGTH}");
        }
        let shown = self.base().residues();
        let digits = self.base().is_p_adic().then(|| shown.a().max(DEFAULT_PRECISION));
        if digits.is_some() && !self.code_type()?.is_free() {
            invalid!("over the p-adic integers the search for all automorphisms needs a free code");
        }
        let code = digits.map_or(Ok(self.clone()), |digits| self.with_precision(digits))?;
        let small = SmallerSide::new(&code)?;
        let found = permutations(&small.form, &ATTEMPTS)?;
        let in_the_code = |map: &Monomial| {
            let ring = map.factors().ring();
            let factor = |x: BigUint| if small.is_dual { ring.inverse(&x).expect("factors are units") } else { x };
            let factors = map.factors().iter().map(|x| ring.signed(&factor(x)));
            Monomial::new(map.images().to_vec(), Vector::from_ints(shown, factors))
        };

        // The diagonal matrices that map the code into itself form a ring, which mod p is a product
        // of `blocks` copies of GF(p); its units are the diagonal automorphisms.
        let (basis, all) = (small.form.basis(), (0..self.length()).collect_vec());
        let algebra = factor_solutions(basis, &all, &all).code_type();
        let blocks = algebra.blocks()[0].1 as u32;
        let diagonals = match algebra.log_size(code.base()) {
            Some(log_size) => {
                // The digits that the smaller side does without are free in every factor.
                let free_digits = (shown.a() - basis.ring().a()) * (self.length() - algebra.rank()) as u32;
                let power = shown.p_power(log_size as u32 + free_digits + 1 - blocks - shown.a());
                Some(power * BigUint::from(shown.p() - 1).pow(blocks - 1))
            }
            None => (blocks == 1).then_some(BigUint::ONE),
        };
        Ok(AutomorphismGroup {
            generators: found.generators.iter().map(in_the_code).try_collect()?,
            permutations: found.count,
            diagonals,
            nodes: found.nodes,
            digits,
        })
    }
}

/// The code or its dual, whichever has fewer words, with the power of p that divides them all taken
/// out. The dual has the same automorphisms with inverse factors.
struct SmallerSide {
    form: StandardForm,
    is_dual: bool,
}

impl SmallerSide {
    fn new(code: &Code) -> Result<Self> {
        let (ring, length, form) = (code.base().residues(), code.length(), code.standard_form()?);
        let log_size: u64 = form.valuations().iter().map(|v| u64::from(ring.a() - v)).sum();
        let is_dual = 2 * log_size > u64::from(ring.a()) * length as u64;
        let rows = if is_dual { code.parity_check_matrix()? } else { form.basis().clone() };
        let common = rows.rows().iter().map(Vector::valuation).min().unwrap_or(ring.a() - 1);
        let ring = ring.with_exponent(ring.a() - common);
        let rows = rows.rows().iter().map(|row| row.divided_by_p_power(common).to_ring(&ring));
        Ok(Self { form: StandardForm::new(&Matrix::new(&ring, length, rows)), is_dual })
    }
}
