//! Hamming and homogeneous weight for large q: choose where the error is 0, and solve for the rest.
//!
//! The words of the coset that vanish at chosen positions are a coset of a subcode. Position by position, the search
//! either asks for one more 0 or pays for a nonzero symbol, until one word is left. The cost does not depend on q.

use num_bigint::BigUint;
use num_traits::Zero;

use super::costs::Costs;
use super::nearest::Nearest;
use super::walk::Walk;
use super::{Approach, Swept};
use crate::algebra::distance::sweep::Nanoseconds;
use crate::algebra::linear::{Matrix, StandardForm};
use crate::algebra::numbers::Vector;
use crate::algebra::runtime::{Result, check_cancelled};

/// Where many words have one support, so many random ones are tried before all are.
const RANDOM_WORDS: usize = 32;

pub(super) struct Supports<'a> {
    form: &'a StandardForm,
    costs: &'a Costs,
    /// The most nonzero symbols of the words of the next step.
    symbols: usize,
    /// The weight of a unit, which no nonzero symbol is below.
    lightest: BigUint,
}

/// `word` plus the span of `rows`.
#[derive(Clone)]
struct Subcoset {
    word: Vector,
    rows: Vec<Vector>,
    /// The positions at which the rows differ and a nonzero symbol is paid for.
    open: Vec<usize>,
}

impl Subcoset {
    /// The row with the least valuation at position j, and that valuation, unless all are 0 there.
    fn pivot(&self, j: usize) -> Option<(usize, u32)> {
        let entries = self.rows.iter().map(|row| row.get(j)).enumerate().filter(|(_, x)| !x.is_zero());
        entries.map(|(i, x)| (i, self.word.ring().valuation(&x))).min_by_key(|&(_, v)| v)
    }

    /// Keeps the words that are 0 at position j, and tells whether there are any.
    fn vanish_at(&mut self, j: usize, (row, v): (usize, u32)) -> bool {
        let ring = self.word.ring().clone();
        if ring.valuation(&self.word.get(j)) < v {
            return false;
        }
        let (pivot, power) = (self.rows.swap_remove(row), ring.p_power(v));
        let inverse = ring.inverse(&(pivot.get(j) / &power)).expect("the valuation is exactly v");
        for other in self.rows.iter_mut().chain([&mut self.word]) {
            other.add_multiple(&ring.neg(&ring.mul(&(other.get(j) / &power), &inverse)), &pivot);
        }
        if v > 0 {
            self.rows.push(pivot.scaled(&ring.p_power(ring.a() - v)));
            self.rows.retain(|row| !row.is_zero());
        }
        true
    }
}

impl<'a> Supports<'a> {
    pub fn new(form: &'a StandardForm, costs: &'a Costs) -> Self {
        Self { form, costs, symbols: 0, lightest: &costs.unit * costs.lightest }
    }

    /// Goes through the positions from number `first` on, where `paid` symbols before it are nonzero.
    fn branch(&self, mut words: Subcoset, first: usize, mut paid: usize, nearest: &mut Nearest) -> Result<()> {
        check_cancelled()?;
        let is_affordable =
            |count: usize, nearest: &Nearest| count <= self.symbols && &self.lightest * count < *nearest.below();
        for (number, &j) in self.form.permutation().iter().enumerate().skip(first) {
            if words.rows.is_empty() {
                break;
            }
            let Some(pivot) = words.pivot(j) else {
                paid += usize::from(!words.word.get(j).is_zero());
                if is_affordable(paid, nearest) {
                    continue;
                }
                return Ok(());
            };
            if is_affordable(paid + 1, nearest) {
                let mut nonzero_here = words.clone();
                nonzero_here.open.push(j);
                self.branch(nonzero_here, number + 1, paid + 1, nearest)?;
            }
            if !words.vanish_at(j, pivot) {
                return Ok(());
            }
        }
        nearest.offer(&words.word);
        if words.rows.is_empty() { Ok(()) } else { self.offer_with_one_support(&words, nearest) }
    }

    /// Offers the two lightest words that are nonzero at every open position. The rows are 0 at all others.
    fn offer_with_one_support(&self, words: &Subcoset, nearest: &mut Nearest) -> Result<()> {
        let (word, metric) = (&words.word, self.costs.metric);
        let ring = word.ring();
        // Among nonzero symbols, a lower valuation never weighs more.
        let least_at = |j: usize| {
            if !words.open.contains(&j) {
                return metric.symbol_weight(ring, &word.get(j));
            }
            let of_rows = words.pivot(j).map_or(ring.a(), |(_, v)| v);
            metric.symbol_weight(ring, &ring.p_power(ring.valuation(&word.get(j)).min(of_rows).min(ring.a() - 1)))
        };
        let floor: BigUint = (0..word.len()).map(least_at).sum();
        let (span, mut rng) = (Matrix::new(ring, word.len(), words.rows.clone()), fastrand::Rng::with_seed(1));
        for _ in 0..RANDOM_WORDS {
            if floor >= *nearest.below() {
                return Ok(());
            }
            let mut other = span.combination(Vector::random(ring, words.rows.len(), &mut rng).iter());
            other.add_multiple(&BigUint::ONE, word);
            nearest.offer(&other);
        }
        Walk { form: &StandardForm::new(&span), metric, cap: None, floor, nearest }.descend(word, 0, BigUint::ZERO)
    }
}

impl Approach for Supports<'_> {
    fn next_cost(&self, _: &Nearest) -> Nanoseconds {
        self.costs.supports(self.symbols)
    }

    fn cost_to_finish(&self, nearest: &Nearest) -> Nanoseconds {
        self.costs.by_supports(nearest.below())
    }

    fn step(&mut self, nearest: &mut Nearest) -> Result<Swept> {
        let (symbols, rows) = (self.symbols, self.form.basis().rows().to_vec());
        self.branch(Subcoset { word: nearest.error().clone(), rows, open: Vec::new() }, 0, 0, nearest)?;
        self.symbols += 1;
        nearest.raise(&self.lightest * self.symbols);
        Ok(Swept::Supports { symbols })
    }
}
