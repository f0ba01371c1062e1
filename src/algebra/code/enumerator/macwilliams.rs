//! The MacWilliams transform of a symmetrized or complete enumerator.
//!
//! With ω a root of unity of order q, the dual's enumerator is that of the code with Σ_y ω^(xy)·X_y put for each X_x,
//! divided by the size of the code. That is an identity over Z\[ω\], so it holds modulo each prime that is 1 mod q, with
//! ω a residue. The counts are whole numbers up to the size of the dual, and enough such primes determine them.

use std::ops::ControlFlow;

use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::{ToPrimitive, Zero};

use super::substitution::{Form, Monomials};
use super::{Shape, Term};
use crate::algebra::numbers::integers::inverse_mod_prime;
use crate::algebra::numbers::integers::{binomial, is_prime, mul_mod, pow_mod};
use crate::algebra::runtime::{Control, Result, check_cancelled, run_in_order, too_large};

/// Every prime lies between 2^61 and 2^62.
const PRIME_BITS: u32 = 61;
const MAX_MONOMIALS: f64 = (1 << 23) as f64;
/// The most residues of all monomials modulo all primes.
const MAX_RESIDUES: f64 = (1 << 26) as f64;
const MAX_SECONDS: f64 = 3600.0;
/// Roughly what a shear takes for each addition, and for each monomial and line apart from that.
const ADDITION_SECONDS: f64 = 7e-10;
const MONOMIAL_SECONDS: f64 = 1e-8;

/// How many monomials have the degree and the variables of an enumerator.
pub(super) fn monomials(shape: &Shape) -> f64 {
    let bars = shape.variables() - 1;
    binomial(shape.length + bars, bars.min(shape.length))
}

pub(super) struct Transform<'a> {
    /// That of the enumerator to be transformed.
    shape: &'a Shape,
    primes: usize,
}

impl<'a> Transform<'a> {
    /// Refuses one that is too large.
    pub fn new(shape: &'a Shape) -> Result<Self> {
        let primes = (shape.dual().bits() / f64::from(PRIME_BITS)) as usize + 1;
        let (transform, monomials) = (Self { shape, primes }, monomials(shape));
        let what = format!("the MacWilliams transform of degree {} in {} variables", shape.length, shape.variables());
        if monomials > MAX_MONOMIALS {
            too_large!("{what} has too many monomials: the limit is {MAX_MONOMIALS}");
        }
        if monomials * primes as f64 > MAX_RESIDUES {
            too_large!("the counts in {what} are too large to hold: the limit is {} MiB", MAX_RESIDUES as u64 >> 17);
        }
        if transform.seconds() > MAX_SECONDS {
            too_large!("{what} would take hours");
        }
        Ok(transform)
    }

    /// On one core.
    pub fn seconds(&self) -> f64 {
        let (n, m) = (self.shape.length as f64, self.shape.variables() as f64);
        let per_monomial = ADDITION_SECONDS * n / m + MONOMIAL_SECONDS * (n + m) / n;
        self.primes as f64 * m * m * (monomials(self.shape) * per_monomial + m * MONOMIAL_SECONDS)
    }

    pub fn apply(&self, terms: &[Term], threads: usize, mut report: impl FnMut(f64)) -> Result<Vec<Term>> {
        let (shape, q) = (self.shape, self.shape.q as u64);
        let monomials = Monomials::new(shape.variables(), shape.length);
        let candidates = (0..(1 << (PRIME_BITS + 1)) / q).rev().map(|k| k * q + 1);
        let primes = candidates.filter(|&prime| is_prime(prime)).take(self.primes).collect_vec();
        let (mut counts, mut modulus, mut done) = (vec![BigUint::ZERO; monomials.len()], BigUint::ONE, 0);
        let modulo = |i: u64| self.modulo(primes[i as usize], &monomials, terms);
        run_in_order(0..primes.len() as u64, threads.min(primes.len()), &Control::current(), modulo, |residues| {
            if let Some(residues) = residues {
                refine(&mut counts, &modulus, &residues, primes[done]);
                modulus *= primes[done];
                done += 1;
                report(done as f64 / primes.len() as f64);
            }
            ControlFlow::Continue(())
        });
        check_cancelled()?;
        shape.check_terms(counts.iter().filter(|count| !count.is_zero()).count())?;
        let occurring = counts.into_iter().enumerate().filter(|(_, count)| !count.is_zero());
        Ok(occurring.map(|(number, count)| Term { exponents: monomials.exponents(number), count }).collect())
    }

    /// The dual's count for each monomial.
    fn modulo(&self, prime: u64, monomials: &Monomials, terms: &[Term]) -> Vec<u64> {
        let (shape, p) = (self.shape, self.shape.ring.p());
        let share = inverse_mod_prime(pow_mod(p, shape.log_size, prime), prime);
        let mut coefficients = vec![0; monomials.len()];
        for Term { exponents, count } in terms {
            coefficients[monomials.number(exponents)] = mul_mod(residue(count, prime), share, prime);
        }
        let mut form = Form::new(monomials, prime, coefficients);
        form.substitute(self.character_sums(prime));
        form.into_coefficients()
    }

    /// In row x and column Y, the sum of ω^(xy) over the symbols y of the variable Y.
    fn character_sums(&self, prime: u64) -> Vec<Vec<u64>> {
        let (shape, p, q) = (self.shape, self.shape.ring.p(), self.shape.q as u64);
        let mut roots = (2..).map(|x| pow_mod(x, (prime - 1) / q, prime));
        let omega =
            roots.find(|&root| pow_mod(root, q / p, prime) != 1).expect("q divides the order of a cyclic group");
        let powers = Vec::from_iter((0..q).map(|k| pow_mod(omega, k, prime)));
        let row = |x: usize| {
            let mut sums = vec![0; shape.variables()];
            for y in 0..shape.q {
                let sum = &mut sums[shape.variable_of(y)];
                *sum = (*sum + powers[x * y % shape.q]) % prime;
            }
            sums
        };
        (0..shape.variables()).map(row).collect()
    }
}

fn residue(x: &BigUint, prime: u64) -> u64 {
    (x % prime).to_u64().expect("it is less than the prime")
}

/// Adds to each count the multiple of `modulus` that gives it its residue mod `prime` (Garner).
fn refine(counts: &mut [BigUint], modulus: &BigUint, residues: &[u64], prime: u64) {
    let factor = inverse_mod_prime(residue(modulus, prime), prime);
    for (count, &wanted) in counts.iter_mut().zip(residues) {
        let missing = wanted + prime - residue(count, prime);
        *count += modulus * mul_mod(missing, factor, prime);
    }
}
