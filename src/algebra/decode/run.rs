//! Errors and erasures over GF(p), from the values of a word at a run of roots (Berlekamp, Massey and Forney).
//!
//! The roots are α, αβ, αβ², ..., where β has order n. An error with the symbols e_j has at root number i the value
//! S_i = Σ (e_j·α^j)·(β^j)^i. That sequence satisfies the recurrence whose polynomial is the locator Π (1 - β^j·Z).

use std::hint::select_unpredictable;
use std::sync::Arc;

use itertools::Itertools;
use num_bigint::BigUint;

use super::field::{Binary, Field, Remainders, Tabled};
use crate::algebra::ideals::{CyclicRing, RootRun};
use crate::algebra::polynomial::Poly;
use crate::algebra::runtime::cancellation_point;

/// The most coefficients in the n powers of one root, for a field of polynomials.
const MAX_POWER_COEFFICIENTS: usize = 1 << 20;

/// A nonzero symbol of an error over GF(p).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Fault {
    pub position: usize,
    pub value: u64,
}

pub(super) trait Corrector: Send + Sync {
    /// The error that has the values of `word` at the roots, if there is one with t symbols besides the f `erasures`,
    /// where 2t + f is at most the number of roots. The positions in `likely` are looked at first.
    fn correct(&self, word: &[u64], erasures: &[usize], likely: &[usize]) -> Option<Vec<Fault>>;
}

/// A corrector for each of `runs`, in a ring over GF(p) with simple roots; `None` if the field of its roots is too large.
pub(super) fn correctors(ring: &CyclicRing, runs: &[RootRun]) -> Option<Vec<Box<dyn Corrector>>> {
    fn over<F: Field>(field: F, ring: &CyclicRing, runs: &[RootRun]) -> Vec<Box<dyn Corrector>> {
        let field = Arc::new(field);
        runs.iter().map(|run| Box::new(Run::new(Arc::clone(&field), ring, run)) as _).collect()
    }
    let modulus = ring.factors()[ring.factor_of_root(1)].polynomial();
    if let Some(field) = Tabled::<true>::new(modulus) {
        return Some(over(field, ring, runs));
    }
    if let Some(field) = Tabled::<false>::new(modulus) {
        return Some(over(field, ring, runs));
    }
    if let Some(field) = Binary::new(modulus) {
        return Some(over(field, ring, runs));
    }
    let coefficients = ring.n() * modulus.coefficients().len() * runs.len();
    (coefficients <= MAX_POWER_COEFFICIENTS).then(|| over(Remainders(modulus.clone()), ring, runs))
}

struct Run<F: Field> {
    field: Arc<F>,
    roots: usize,
    /// α^j and β^j for j < n.
    alpha: Vec<F::Element>,
    beta: Vec<F::Factor>,
    zero: F::Element,
}

impl<F: Field> Run<F> {
    /// Root number j is ξ^(1 + r(j - 1)), where ξ has order rn.
    fn new(field: Arc<F>, ring: &CyclicRing, run: &RootRun) -> Self {
        let (n, factor) = (ring.n(), &ring.factors()[ring.factor_of_root(1)]);
        let r = BigUint::from(factor.wide_order() / n as u128);
        let powers = |exponent: BigUint| {
            let root = field.element(&Poly::x(ring.residues()).pow_mod(&exponent, factor.polynomial()));
            std::iter::successors(Some(field.scalar(1)), |power| Some(field.mul(power, &root))).take(n).collect_vec()
        };
        let (alpha, beta) = (powers(&r * ((run.first + n - 1) % n) + 1u32), powers(r * run.step));
        let beta = beta.iter().map(|power| field.factor(power)).collect();
        Self { roots: run.count, alpha, beta, zero: field.scalar(0), field }
    }

    /// The exponents 0, step, 2·step, ... mod n, for a step up to n.
    fn multiples(&self, step: usize) -> impl Iterator<Item = usize> + use<F> {
        let n = self.beta.len();
        std::iter::successors(Some(0), move |&i| {
            Some(select_unpredictable(i + step < n, i + step, (i + step).wrapping_sub(n)))
        })
    }

    fn power_sums(&self, word: &[u64]) -> Vec<F::Element> {
        let (field, mut sums) = (&*self.field, vec![self.zero.clone(); self.roots]);
        for (j, &symbol) in word.iter().enumerate().filter(|&(_, &symbol)| symbol != 0) {
            look_up(j);
            let weight = field.factor(&field.mul(&field.scalar(symbol), &self.alpha[j]));
            for (sum, exponent) in sums.iter_mut().zip(self.multiples(j)) {
                *sum = field.add(sum, &field.product(&weight, &self.beta[exponent]));
            }
        }
        sums
    }

    fn factors(&self, polynomial: &[F::Element]) -> Vec<F::Factor> {
        polynomial.iter().map(|c| self.field.factor(c)).collect()
    }

    /// The value of `polynomial` at β^-j.
    #[inline]
    fn value_at(&self, polynomial: &[F::Factor], j: usize) -> F::Element {
        let terms = polynomial.iter().zip(self.multiples(self.beta.len() - j));
        terms.fold(self.zero.clone(), |sum, (c, exponent)| {
            self.field.add(&sum, &self.field.product(c, &self.beta[exponent]))
        })
    }

    /// The coefficient of Z^i in the product of two polynomials, where the second has more than i terms.
    fn product_term(&self, first: &[F::Element], second: &[F::Element], i: usize) -> F::Element {
        let terms = first.iter().zip(second[..=i].iter().rev());
        terms.fold(self.zero.clone(), |sum, (x, y)| self.field.add(&sum, &self.field.mul(x, y)))
    }

    /// Subtracts factor·Z^shift·source.
    fn subtract(&self, target: &mut Vec<F::Element>, factor: &F::Element, shift: usize, source: &[F::Element]) {
        target.resize(target.len().max(shift + source.len()), self.zero.clone());
        let factor = self.field.neg(factor);
        for (x, y) in target[shift..].iter_mut().zip(source) {
            *x = self.field.add(x, &self.field.mul(&factor, y));
        }
    }

    /// The shortest recurrence of `sums` that is a multiple of the locator of the erasures, with a term more than its
    /// length. Berlekamp and Massey's iteration starts from that locator.
    fn locator(&self, sums: &[F::Element], erasures: &[usize]) -> Vec<F::Element> {
        let (field, erased) = (&*self.field, erasures.len());
        let mut locator = vec![field.scalar(1)];
        for &j in erasures {
            let so_far = locator.clone();
            let root = field.product(&self.beta[j], &self.beta[0]);
            self.subtract(&mut locator, &root, 1, &so_far);
        }
        // The locator before the length last grew, 1 over its discrepancy, and the steps since.
        let (mut earlier, mut scale, mut shift) = (locator.clone(), field.scalar(1), 1);
        let mut length = erased;
        for i in erased..sums.len() {
            look_up(i);
            let discrepancy = self.product_term(&locator, sums, i);
            if discrepancy == self.zero {
                shift += 1;
                continue;
            }
            let outgrown = (2 * length <= i + erased).then(|| locator.clone());
            self.subtract(&mut locator, &field.mul(&discrepancy, &scale), shift, &earlier);
            shift += 1;
            if let Some(outgrown) = outgrown {
                length = i + 1 + erased - length;
                earlier = outgrown;
                scale = field.inverse(&discrepancy);
                shift = 1;
            }
        }
        locator.resize(length + 1, self.zero.clone());
        locator
    }

    /// The positions of the locator's roots, if it has as many as its length (Chien).
    fn positions(&self, locator: &[F::Element], first_tried: impl Iterator<Item = usize>) -> Option<Vec<usize>> {
        let (mut rest, mut positions) = (self.factors(locator), Vec::with_capacity(locator.len()));
        for j in first_tried.chain(0..self.beta.len()) {
            if rest.len() == 1 {
                break;
            }
            look_up(j);
            if self.value_at(&rest, j) == self.zero && !positions.contains(&j) {
                positions.push(j);
                self.divide_out(&mut rest, j);
            }
        }
        (rest.len() == 1).then_some(positions)
    }

    /// Divides by the factor 1 - β^j·Z, so that the later positions cost less.
    fn divide_out(&self, polynomial: &mut Vec<F::Factor>, j: usize) {
        let (field, one) = (&*self.field, &self.beta[0]);
        polynomial.pop();
        for i in 1..polynomial.len() {
            let carried = field.product(&polynomial[i - 1], &self.beta[j]);
            polynomial[i] = field.factor(&field.add(&field.product(&polynomial[i], one), &carried));
        }
    }
}

fn look_up(count: usize) {
    if count % 256 == 255 {
        cancellation_point();
    }
}

impl<F: Field> Corrector for Run<F> {
    fn correct(&self, word: &[u64], erasures: &[usize], likely: &[usize]) -> Option<Vec<Fault>> {
        if erasures.len() > self.roots {
            return None;
        }
        let (field, sums) = (&*self.field, self.power_sums(word));
        let locator = self.locator(&sums, erasures);
        let length = locator.len() - 1;
        if 2 * length > self.roots + erasures.len() {
            return None;
        }
        let positions = self.positions(&locator, erasures.iter().chain(likely).copied())?;
        // Forney: with Ω = S·Λ mod Z^length, e_j·α^j = -Ω(Z) / Z·Λ'(Z) at Z = β^-j.
        let evaluator = (0..length).map(|i| field.factor(&self.product_term(&locator, &sums, i))).collect_vec();
        let (mut multiple, one) = (self.zero.clone(), field.scalar(1));
        let mut slope = Vec::with_capacity(locator.len());
        for coefficient in &locator {
            slope.push(field.factor(&field.mul(coefficient, &multiple)));
            multiple = field.add(&multiple, &one);
        }
        let mut faults = Vec::with_capacity(length);
        for position in positions {
            let denominator = field.neg(&field.mul(&self.value_at(&slope, position), &self.alpha[position]));
            let value =
                field.as_scalar(&field.mul(&self.value_at(&evaluator, position), &field.inverse(&denominator)))?;
            faults.extend((value != 0).then_some(Fault { position, value }));
        }
        Some(faults)
    }
}
