//! The ideal J from which the blocks of a family come, and the messages that multiply them.
//!
//! The words of (c1, ..., cL) are the m·(c1, ..., cL). If the blocks generate J, a message m counts only mod the
//! annihilator of J, and the polynomials of degree below the rank of J give all of them.

use std::ops::Range;

use itertools::Itertools;
use num_traits::ToPrimitive;

use super::echelon::Echelon;
use super::packing::{Packing, symbol_weight};
use crate::algebra::{CodeType, CyclicRing, Metric, Poly, Vector};
use crate::explore::hunt::visit::Visit;

pub(super) struct Space<P: Packing> {
    pub packing: P,
    pub ring: CyclicRing,
    pub metric: Metric,
    pub p: u32,
    pub q: u32,
    pub code_type: CodeType,
    /// A least generating set of J.
    pub generators: Vec<P::Block>,
    /// By symbol.
    pub symbol_weights: Vec<u32>,
    /// How many of the shifts X^i keep the weight of every word.
    pub period: usize,
}

impl<P: Packing> Space<P> {
    pub(super) fn new(visit: &Visit) -> Self {
        let (ring, metric) = (visit.ideal.ring(), visit.metric);
        let q = ring.residues().modulus().to_u32().expect("q is small");
        let mut space = Self {
            packing: P::new(ring, metric),
            ring: ring.clone(),
            metric,
            p: ring.p() as u32,
            q,
            code_type: visit.ideal.code_type(),
            generators: Vec::new(),
            symbol_weights: (0..q).map(|symbol| symbol_weight(ring, metric, symbol)).collect(),
            period: visit.period(),
        };
        space.generators = visit.ideal.generators().iter().map(|g| space.packed(g)).collect();
        space
    }

    pub(super) fn rank(&self) -> usize {
        self.code_type.rank()
    }

    pub(super) fn packed(&self, f: &Poly) -> P::Block {
        self.packing.pack(self.ring.reduce(f).coefficients().words().expect("q is small"))
    }

    pub(super) fn unpacked(&self, blocks: &[P::Block]) -> Vec<Poly> {
        let symbols = |block| (0..self.ring.n()).map(move |power| self.packing.symbol(block, power).into());
        blocks.iter().map(|block| Poly::new(Vector::from_words(self.ring.residues(), symbols(block)))).collect()
    }

    pub(super) fn product(&self, x: P::Block, y: P::Block) -> P::Block {
        let packing = &self.packing;
        let term = |power| packing.scaled(y, packing.symbol(&x, power));
        (0..self.ring.n()).rev().fold(P::ZERO, |sum, power| packing.add(packing.shifted(sum), term(power)))
    }

    /// Whether the word of `message` is zero in every code of the family.
    pub(super) fn is_void(&self, message: P::Block) -> bool {
        self.generators.iter().all(|&g| self.product(message, g) == P::ZERO)
    }

    /// Whether no ±X^i·x that has the weight of x comes before it. Each orbit has such an element.
    #[inline(always)]
    pub(super) fn is_first_of_orbit(&self, x: P::Block) -> bool {
        let mut image = x;
        for _ in 0..self.period {
            if image < x || self.packing.negated(image) < x {
                return false;
            }
            image = self.packing.shifted(image);
        }
        true
    }

    #[inline(always)]
    pub(super) fn first_of_orbit(&self, x: P::Block) -> P::Block {
        let (mut first, mut image) = (x, x);
        for _ in 0..self.period {
            first = first.min(image).min(self.packing.negated(image));
            image = self.packing.shifted(image);
        }
        first
    }

    /// The messages X^i with their words on `blocks`, in echelon form.
    pub(super) fn echelon(&self, blocks: &[P::Block], rng: &mut fastrand::Rng) -> Echelon<P> {
        let mut rows = [self.packing.pack(&[1])].into_iter().chain(blocks.iter().copied()).collect_vec();
        let width = rows.len();
        for above in 0..(self.rank() - 1) * width {
            rows.push(self.packing.shifted(rows[above]));
        }
        Echelon::new(self, rows, width, rng)
    }

    /// The elements of factor·J. They come in one order for each seed.
    pub(super) fn multiples_of(&self, factor: P::Block, rng: &mut fastrand::Rng) -> Numerals<'_, P> {
        let mut rows = Vec::new();
        for &generator in &self.generators {
            let mut element = self.product(factor, generator);
            for _ in 0..self.rank() {
                rows.extend([P::ZERO, element]);
                element = self.packing.shifted(element);
            }
        }
        Numerals::new(self, Echelon::new(self, rows, 2, rng).digits(self, 1))
    }

    /// All of J, always in the same order.
    pub(super) fn elements(&self) -> Numerals<'_, P> {
        self.multiples_of(self.packing.pack(&[1]), &mut fastrand::Rng::with_seed(0))
    }
}

/// The sums Σ d_i·b_i with 0 ≤ d_i < p, each numbered by its digits.
pub(super) struct Numerals<'a, P: Packing> {
    space: &'a Space<P>,
    basis: Vec<P::Block>,
    /// What going on to the next number adds, by the place at which the carry ends.
    pub steps: Vec<P::Block>,
}

impl<'a, P: Packing> Numerals<'a, P> {
    pub(super) fn new(space: &'a Space<P>, basis: Vec<P::Block>) -> Self {
        let packing = &space.packing;
        let mut lower_digits = P::ZERO;
        let step = |&b: &P::Block| {
            let step = packing.add(b, packing.negated(lower_digits));
            lower_digits = packing.add(lower_digits, packing.scaled(b, space.p - 1));
            step
        };
        Self { space, steps: basis.iter().map(step).collect(), basis }
    }

    /// It saturates.
    pub(super) fn count(&self) -> u64 {
        u64::from(self.space.p).saturating_pow(self.basis.len() as u32)
    }

    fn with_digits(&self, mut digit: impl FnMut() -> u32) -> P::Block {
        let packing = &self.space.packing;
        self.basis.iter().fold(P::ZERO, |sum, &b| packing.add(sum, packing.scaled(b, digit())))
    }

    pub(super) fn random(&self, rng: &mut fastrand::Rng) -> P::Block {
        self.with_digits(|| rng.u32(..self.space.p))
    }

    /// The index of the step that leads to `number`, which is not 0.
    #[inline(always)]
    pub(super) fn step_to(&self, mut number: u64) -> usize {
        let p = u64::from(self.space.p);
        if p == 2 {
            return number.trailing_zeros() as usize;
        }
        let mut place = 0;
        while number.is_multiple_of(p) {
            number /= p;
            place += 1;
        }
        place
    }

    #[inline(always)]
    pub(super) fn range(&self, numbers: Range<u64>) -> impl Iterator<Item = P::Block> {
        let (p, start, mut rest) = (u64::from(self.space.p), numbers.start, numbers.start);
        let mut element = self.with_digits(|| {
            let digit = rest % p;
            rest /= p;
            digit as u32
        });
        numbers.map(move |number| {
            if number > start {
                element = self.space.packing.add(element, self.steps[self.step_to(number)]);
            }
            element
        })
    }
}
