//! A free code over a small ring, as the check symbols that each message symbol brings.

use itertools::Itertools;
use num_bigint::BigUint;

use crate::algebra::distance::problem::{Problem, Roots};
use crate::algebra::distance::sweep::{Identity, Nanoseconds};
use crate::algebra::linear::StandardForm;
use crate::algebra::numbers::integers::inverse_mod;
use crate::algebra::numbers::{Vector, Zq};
use crate::algebra::runtime::cancellation_point;

#[derive(Clone)]
pub(crate) struct Systematic {
    ring: Zq,
    q: u32,
    rank: usize,
    /// The message coordinates, then the check coordinates.
    coordinates: Vec<usize>,
    /// The check symbols of each row, one row after another.
    checks: Vec<u16>,
    pub identity: Identity,
}

fn narrow(row: &Vector) -> impl Iterator<Item = u16> + '_ {
    row.words().expect("q is small").iter().map(|&x| x as u16)
}

/// Adds `factor` times `row` to `sums`, mod q.
#[inline]
fn add_multiple(q: u32, sums: &mut [u16], factor: u16, row: &[u16]) {
    let pairs = sums.iter_mut().zip(row);
    if q.is_power_of_two() {
        pairs.for_each(|(sum, x)| *sum = sum.wrapping_add(x.wrapping_mul(factor)) & (q - 1) as u16);
    } else {
        pairs.for_each(|(sum, &x)| *sum = ((u32::from(*sum) + u32::from(x) * u32::from(factor)) % q) as u16);
    }
}

impl Systematic {
    /// For a free code, on whichever information set is at hand.
    pub fn of(problem: &Problem) -> Self {
        match (problem.shift, &problem.roots) {
            (Some(_), Some(roots)) => Self::from_roots(roots),
            _ => Self::from_form(problem.form()),
        }
    }

    pub fn from_form(form: &StandardForm) -> Self {
        let (rank, coordinates) = (form.pivots().len(), form.permutation().to_vec());
        let checks = form
            .basis()
            .rows()
            .iter()
            .flat_map(|row| narrow(&row.select(coordinates[rank..].iter().copied())).collect_vec());
        Self::new(form.basis().ring(), rank, checks.collect(), coordinates)
    }

    /// Row i is X^(r+i) minus its remainder mod the generator, of degree r: no elimination, and no
    /// full matrix.
    pub fn from_roots(roots: &Roots) -> Self {
        let (generator, n) = (roots.ideal.generator(), roots.n());
        let (ring, degree) = (generator.ring(), generator.degree().unwrap_or(n));
        let lower_terms = generator.to_word(degree);
        let (mut row, mut checks) = (lower_terms.clone(), Vec::new());
        for _ in degree..n {
            cancellation_point();
            checks.extend(narrow(&row));
            if let Some(multiplier) = &roots.multiplier {
                checks.extend(narrow(&Vector::new(ring, [(row.sum() + 1u32) * multiplier])));
            }
            if degree > 0 {
                let carry = ring.neg(&row.get(degree - 1));
                row = row.select((0..degree).map(|j| j.saturating_sub(1)));
                row.set(0, &BigUint::ZERO);
                row.add_multiple(&carry, &lower_terms);
            }
        }
        let coordinates = (degree..n).chain(0..degree).chain(roots.multiplier.as_ref().map(|_| n)).collect();
        Self::new(ring, n - degree, checks, coordinates)
    }

    fn new(ring: &Zq, rank: usize, checks: Vec<u16>, coordinates: Vec<usize>) -> Self {
        let q = u32::try_from(ring.modulus()).expect("q is small");
        let identity = Identity::of("packed").with_sizes(coordinates.iter().copied()).with(checks.iter().copied());
        Self { ring: ring.clone(), q, rank, coordinates, checks, identity }
    }

    /// With one more coordinate, the marker. It comes last in a word and first in a message, and brings no checks.
    pub fn with_marker(&self) -> Self {
        let checks = std::iter::repeat_n(0, self.redundancy()).chain(self.checks.iter().copied()).collect();
        let coordinates = [self.coordinates.len()].into_iter().chain(self.coordinates.iter().copied()).collect();
        Self::new(&self.ring, self.rank + 1, checks, coordinates)
    }

    /// The same code on the first information set that `order`, a permutation of the coordinates,
    /// offers. Rows and checks both follow that order.
    ///
    /// Each coordinate that enters the information set costs rank × redundancy products.
    pub fn preferring(&self, order: &[usize]) -> Self {
        let (mut code, p) = (self.clone(), self.ring.p());
        let mut rank_of = vec![0; order.len()];
        order.iter().enumerate().for_each(|(place, &coordinate)| rank_of[coordinate] = place);
        let mut places = vec![0; order.len()];
        self.coordinates.iter().enumerate().for_each(|(place, &coordinate)| places[coordinate] = place);
        for &coordinate in order {
            let Some(check) = places[coordinate].checked_sub(code.rank) else { continue };
            let can_leave = |&row: &usize| !u64::from(code.row(row)[check]).is_multiple_of(p);
            let latest = (0..code.rank).filter(can_leave).max_by_key(|&row| rank_of[code.coordinates[row]]);
            if let Some(row) = latest.filter(|&row| rank_of[code.coordinates[row]] > rank_of[coordinate]) {
                places.swap(coordinate, code.coordinates[row]);
                code.exchange(row, check);
            }
        }
        let in_order = |set: &[usize]| (0..set.len()).sorted_by_key(|&i| rank_of[set[i]]).collect_vec();
        let (rows, columns) = (in_order(code.information_set()), in_order(code.check_set()));
        let checks = rows.iter().flat_map(|&row| columns.iter().map(move |&column| (row, column)));
        let checks = checks.map(|(row, column)| code.row(row)[column]).collect();
        let coordinates = rows.into_iter().chain(columns.into_iter().map(|column| code.rank + column));
        Self::new(&self.ring, self.rank, checks, coordinates.map(|i| code.coordinates[i]).collect())
    }

    /// About what [`preferring`](Self::preferring) a random order costs, with a pass over the result.
    pub fn elimination_cost(q: u64, rank: usize, length: usize) -> Nanoseconds {
        let (rank, redundancy) = (rank as f64, (length - rank) as f64);
        let per_symbol = if q.is_power_of_two() { 0.05 } else { 1.2 };
        let exchanges = rank * redundancy / (rank + redundancy);
        rank * (exchanges * (8.0 + redundancy * per_symbol) + 6.0 * redundancy)
    }

    /// Lets a check coordinate, where `row` has a unit, take the place of that row's message coordinate.
    fn exchange(&mut self, row: usize, check: usize) {
        cancellation_point();
        let (q, redundancy) = (self.q, self.redundancy());
        let inverse = inverse_mod(self.row(row)[check].into(), q as usize) as u16;
        let (mut unscaled, mut pivot_row) = (self.row(row).to_vec(), vec![0; redundancy]);
        unscaled[check] = 1;
        add_multiple(q, &mut pivot_row, inverse, &unscaled);
        for other in self.checks.chunks_exact_mut(redundancy) {
            let factor = std::mem::take(&mut other[check]);
            if factor != 0 {
                add_multiple(q, other, (q - u32::from(factor)) as u16, &pivot_row);
            }
        }
        self.checks[row * redundancy..][..redundancy].copy_from_slice(&pivot_row);
        self.coordinates.swap(row, self.rank + check);
    }

    pub fn information_set(&self) -> &[usize] {
        &self.coordinates[..self.rank]
    }

    pub fn check_set(&self) -> &[usize] {
        &self.coordinates[self.rank..]
    }

    /// For a code that prefers `order`: how many of its first coordinates hold an information set.
    pub fn span(&self, order: &[usize]) -> usize {
        order.iter().position(|coordinate| Some(coordinate) == self.information_set().last()).map_or(0, |last| last + 1)
    }

    pub fn redundancy(&self) -> usize {
        self.coordinates.len() - self.rank
    }

    pub fn row(&self, position: usize) -> &[u16] {
        &self.checks[position * self.redundancy()..][..self.redundancy()]
    }

    /// Adds the check symbols of the message, given as its nonzero (position, symbol) pairs.
    pub fn add_checks(&self, message: &[(u32, u16)], checks: &mut [u16]) {
        for &(position, symbol) in message {
            add_multiple(self.q, checks, symbol, self.row(position as usize));
        }
    }

    /// The (coordinate, symbol) pairs of the word, leaving out the zeros of the message.
    pub fn symbols<'a>(
        &'a self,
        message: &'a [(u32, u16)],
        checks: &'a [u16],
    ) -> impl Iterator<Item = (usize, u16)> + 'a {
        let message = message.iter().map(|&(position, symbol)| (self.coordinates[position as usize], symbol));
        message.chain(self.coordinates[self.rank..].iter().copied().zip(checks.iter().copied()))
    }

    pub fn word(&self, message: &[(u32, u16)], checks: &[u16]) -> Vector {
        let mut word = Vector::zero(&self.ring, self.coordinates.len());
        self.symbols(message, checks).for_each(|(coordinate, symbol)| word.set(coordinate, &symbol.into()));
        word
    }
}
