//! Vectors over Z/q. Every longer algorithm is written once over these few operations.

use std::fmt;
use std::ops::Range;

use itertools::Itertools;
use num_bigint::{BigInt, BigUint};
use num_traits::{One, Zero};

use super::arithmetic::{Arithmetic, Backend, Storage, Word, with_arithmetic};
use super::zq::Zq;
use crate::algebra::runtime::cancellation_point;

/// A vector over Z/q, held in machine words where q ≤ 2^64.
///
/// # Panics
///
/// An operation on two vectors panics if their rings differ.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Vector {
    ring: Zq,
    entries: Storage,
}

impl Vector {
    /// The vector with these entries, each reduced mod q.
    pub fn new(ring: &Zq, entries: impl IntoIterator<Item = BigUint>) -> Self {
        let entries = with_arithmetic!(ring, ar => ar.store(entries.into_iter().map(|x| ar.reduce(&x)).collect()));
        Self { ring: ring.clone(), entries }
    }

    /// The vector of the residues of these integers.
    pub fn from_ints<T: Into<BigInt>>(ring: &Zq, entries: impl IntoIterator<Item = T>) -> Self {
        Self::new(ring, entries.into_iter().map(|x| ring.int(x)))
    }

    /// The vector with these entries, each reduced mod q ≤ 2^64.
    pub(crate) fn from_words(ring: &Zq, entries: impl IntoIterator<Item = u64>) -> Self {
        let Backend::Word(arithmetic) = ring.backend() else { panic!("q must fit a word") };
        let entries = entries.into_iter().map(|x| arithmetic.reduce_wide(x.into())).collect();
        Self { ring: ring.clone(), entries: Storage::Word(entries) }
    }

    /// The zero vector.
    pub fn zero(ring: &Zq, len: usize) -> Self {
        Self { ring: ring.clone(), entries: with_arithmetic!(ring, ar => ar.store(vec![Zero::zero(); len])) }
    }

    /// With `multiplier` times the sum of the entries as one more entry, if there is a multiplier.
    pub(crate) fn with_sum_times(mut self, multiplier: Option<&BigUint>) -> Self {
        if let Some(multiplier) = multiplier {
            self.push(&(self.sum() * multiplier));
        }
        self
    }

    /// The sum of `vectors`, each of this length and times its coefficient.
    pub(crate) fn combination(
        ring: &Zq,
        length: usize,
        vectors: &[Self],
        coefficients: impl IntoIterator<Item = BigUint>,
    ) -> Self {
        let mut sum = Self::zero(ring, length);
        for (vector, c) in vectors.iter().zip(coefficients) {
            sum.add_multiple(&c, vector);
        }
        sum
    }

    /// This vector times the matrix with these `rows`, which have `length` entries.
    pub(crate) fn times_rows(&self, rows: &[Self], length: usize) -> Self {
        let mut sum = Self::zero(&self.ring, length);
        with_arithmetic!(self.ring, ar => {
            for (c, row) in ar.view(&self.entries).iter().zip(rows).filter(|(c, _)| !c.is_zero()) {
                ar.add_multiple(ar.view_mut(&mut sum.entries), c, ar.view(&row.entries));
            }
        });
        sum
    }

    /// Long division of polynomials, given the `inverse` of the last entry of `divisor`, which is no longer than this.
    /// It leaves the remainder and returns the quotient.
    pub(crate) fn long_divide(&mut self, divisor: &Self, inverse: &BigUint) -> Self {
        assert_eq!(self.ring, divisor.ring, "operands belong to different rings");
        if let (Storage::Word(bits), Some(divisor)) = (&mut self.entries, divisor.words())
            && matches!(self.ring.backend(), Backend::Word(Word::Binary { mask: 1 }))
            && divisor.len() <= u128::BITS as usize
        {
            return Self { ring: self.ring.clone(), entries: Storage::Word(divide_bits(bits, divisor)) };
        }
        let entries = with_arithmetic!(self.ring, ar => {
            let (entries, inverse) = (ar.view_mut(&mut self.entries), ar.reduce(inverse));
            let degree = ar.view(&divisor.entries).len() - 1;
            let lower_terms = &ar.view(&divisor.entries)[..degree];
            // Each coefficient of the quotient takes the place of the term that it cancels.
            for shift in (0..entries.len() - degree).rev() {
                if shift % 64 == 63 {
                    cancellation_point();
                }
                let (below, top) = entries[shift..].split_at_mut(degree);
                if !top[0].is_zero() {
                    top[0] = ar.mul(&top[0], &inverse);
                    ar.add_multiple(below, &ar.neg(&top[0]), lower_terms);
                }
            }
            ar.store(entries.split_off(degree))
        });
        Self { ring: self.ring.clone(), entries }
    }

    /// A vector of independent entries, as good as uniform.
    pub(crate) fn random(ring: &Zq, len: usize, rng: &mut fastrand::Rng) -> Self {
        let digits = ring.modulus().bits().div_ceil(32) + 1;
        Self::new(ring, (0..len).map(|_| BigUint::new((0..digits).map(|_| rng.u32(..)).collect())))
    }

    /// The ring of the entries.
    pub fn ring(&self) -> &Zq {
        &self.ring
    }

    /// The number of entries.
    pub fn len(&self) -> usize {
        with_arithmetic!(self.ring, ar => ar.view(&self.entries).len())
    }

    /// Whether there are no entries.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether every entry is zero.
    pub fn is_zero(&self) -> bool {
        self.significant_len() == 0
    }

    /// The length without the trailing zeros.
    pub(crate) fn significant_len(&self) -> usize {
        let last = with_arithmetic!(self.ring, ar => ar.view(&self.entries).iter().rposition(|x| !x.is_zero()));
        last.map_or(0, |i| i + 1)
    }

    /// Entry i, in 0..q. Panics past the end.
    pub fn get(&self, i: usize) -> BigUint {
        with_arithmetic!(self.ring, ar => ar.lift(&ar.view(&self.entries)[i]))
    }

    /// Sets entry i to x mod q. Panics past the end.
    pub fn set(&mut self, i: usize, x: &BigUint) {
        with_arithmetic!(self.ring, ar => ar.view_mut(&mut self.entries)[i] = ar.reduce(x));
    }

    /// Appends x mod q.
    pub fn push(&mut self, x: &BigUint) {
        with_arithmetic!(self.ring, ar => ar.view_mut(&mut self.entries).push(ar.reduce(x)));
    }

    /// The entries in order, each in 0..q.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = BigUint> + ExactSizeIterator + Clone + '_ {
        (0..self.len()).map(|i| self.get(i))
    }

    /// The entries as machine words, when q ≤ 2^64.
    pub(crate) fn words(&self) -> Option<&[u64]> {
        match &self.entries {
            Storage::Word(words) => Some(words),
            Storage::Big(_) => None,
        }
    }

    /// The positions of the nonzero entries.
    pub fn support(&self) -> Vec<usize> {
        with_arithmetic!(self.ring, ar => ar.view(&self.entries).iter().positions(|x| !x.is_zero()).collect())
    }

    /// Cuts the vector, or pads it with zeros.
    pub(crate) fn resize(&mut self, len: usize) {
        with_arithmetic!(self.ring, ar => ar.view_mut(&mut self.entries).resize(len, Zero::zero()));
    }

    /// A copy that is cut or padded with zeros, and has room for an extension symbol.
    pub(crate) fn resized(&self, len: usize) -> Self {
        let entries = with_arithmetic!(self.ring, ar => {
            let (source, mut entries) = (ar.view(&self.entries), Vec::with_capacity(len + 1));
            entries.extend_from_slice(&source[..len.min(source.len())]);
            entries.resize(len, Zero::zero());
            ar.store(entries)
        });
        Self { ring: self.ring.clone(), entries }
    }

    /// The vector of the entries at these positions.
    pub fn select(&self, positions: impl IntoIterator<Item = usize>) -> Self {
        fn pick<T: Clone>(entries: &[T], positions: impl IntoIterator<Item = usize>) -> Vec<T> {
            positions.into_iter().map(|i| entries[i].clone()).collect()
        }
        let entries = with_arithmetic!(self.ring, ar => ar.store(pick(ar.view(&self.entries), positions)));
        Self { ring: self.ring.clone(), entries }
    }

    /// The same integers in 0..q, read in another ring: a reduction, or the plainest lift.
    pub fn to_ring(&self, ring: &Zq) -> Self {
        match (self.words(), ring.backend()) {
            _ if *ring == self.ring => self.clone(),
            (Some(words), Backend::Word(_)) => Self::from_words(ring, words.iter().copied()),
            _ => Self::new(ring, self.iter()),
        }
    }

    /// Adds `factor` times `other`, which may be shorter.
    pub fn add_multiple(&mut self, factor: &BigUint, other: &Self) {
        self.add_multiple_at(0, factor, other);
    }

    /// Adds `factor` times `other`, moved `offset` places along.
    pub(crate) fn add_multiple_at(&mut self, offset: usize, factor: &BigUint, other: &Self) {
        assert_eq!(self.ring, other.ring, "operands belong to different rings");
        if !factor.is_zero() {
            with_arithmetic!(self.ring, ar => {
                let source = ar.view(&other.entries);
                let target = &mut ar.view_mut(&mut self.entries)[offset..offset + source.len()];
                ar.add_multiple(target, &ar.reduce(factor), source);
            });
        }
    }

    /// `factor` times the vector.
    pub fn scaled(&self, factor: &BigUint) -> Self {
        let mut product = Self::zero(&self.ring, self.len());
        product.add_multiple(factor, self);
        product
    }

    /// Minus the vector.
    pub fn negated(&self) -> Self {
        let entries =
            with_arithmetic!(self.ring, ar => ar.store(ar.view(&self.entries).iter().map(|x| ar.neg(x)).collect()));
        Self { ring: self.ring.clone(), entries }
    }

    /// This less `other`, which may be longer.
    pub(crate) fn minus(&self, other: &Self) -> Self {
        let mut difference = other.negated();
        difference.add_multiple(&BigUint::ONE, self);
        difference
    }

    /// Each entry, as an integer in 0..q, divided by p^v and rounded down.
    pub(crate) fn divided_by_p_power(&self, v: u32) -> Self {
        if v == 0 {
            return self.clone();
        }
        if let (Some(words), Some(divisor)) = (self.words(), self.ring.p().checked_pow(v)) {
            return Self::from_words(&self.ring, words.iter().map(|x| x / divisor));
        }
        if self.ring.p() == 2 {
            return Self::new(&self.ring, self.iter().map(|x| x >> v));
        }
        let divisor = self.ring.p_power(v);
        Self::new(&self.ring, self.iter().map(|x| x / &divisor))
    }

    /// The inner product, over the length of `self`.
    pub fn dot(&self, other: &Self) -> BigUint {
        self.dot_part(0..self.len(), other, 0)
    }

    /// The inner product of `self[range]` with as many entries of `other` from `start`.
    pub(crate) fn dot_part(&self, range: Range<usize>, other: &Self, start: usize) -> BigUint {
        assert_eq!(self.ring, other.ring, "operands belong to different rings");
        with_arithmetic!(self.ring, ar => {
            let ys = &ar.view(&other.entries)[start..start + range.len()];
            ar.lift(&ar.dot(&ar.view(&self.entries)[range], ys))
        })
    }

    /// The sum of the entries.
    pub fn sum(&self) -> BigUint {
        with_arithmetic!(self.ring, ar => ar.lift(&ar.view(&self.entries).iter().fold(Zero::zero(), |sum, x| ar.add(&sum, x))))
    }

    /// The largest v ≤ a such that p^v divides every entry.
    pub fn valuation(&self) -> u32 {
        if let Some(words) = self.words().filter(|_| self.ring.p() == 2) {
            return words.iter().fold(0, |all, x| all | x).trailing_zeros().min(self.ring.a());
        }
        let mut least = self.ring.a();
        let mut divisor: Option<BigUint> = None;
        for x in self.iter().filter(|x| !x.is_zero()) {
            if divisor.as_ref().is_some_and(One::is_one) {
                break;
            }
            if divisor.as_ref().is_none_or(|divisor| !(&x % divisor).is_zero()) {
                least = self.ring.valuation(&x);
                divisor = Some(self.ring.p_power(least));
            }
        }
        least
    }
}

/// [`Vector::long_divide`] over GF(2), in a shift register that holds the whole divisor.
fn divide_bits(bits: &mut Vec<u64>, divisor: &[u64]) -> Vec<u64> {
    let pack = |bits: &[u64]| bits.iter().rev().fold(0u128, |packed, &bit| packed << 1 | u128::from(bit));
    let (degree, taps) = (divisor.len() - 1, pack(divisor));
    let leading = 1 << degree;
    let mut quotient = bits[..bits.len() - degree].to_vec();
    let mut register = pack(&bits[quotient.len()..]);
    for bit in quotient.iter_mut().rev() {
        register = register << 1 | u128::from(*bit);
        let is_due = register & leading != 0;
        register ^= std::hint::select_unpredictable(is_due, taps, 0);
        *bit = is_due.into();
    }
    bits.truncate(degree);
    for bit in bits {
        *bit = register as u64 & 1;
        register >>= 1;
    }
    quotient
}

impl fmt::Debug for Vector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} over {:?}", self.iter().collect::<Vec<_>>(), self.ring)
    }
}
