//! A free code over a small ring, as the check symbols that each message symbol brings.

use itertools::Itertools;
use num_bigint::BigUint;

use crate::algebra::distance::problem::Roots;
use crate::algebra::distance::sweep::Identity;
use crate::algebra::linear::StandardForm;
use crate::algebra::numbers::{Vector, Zq};
use crate::algebra::runtime::cancellation_point;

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

impl Systematic {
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

    pub fn redundancy(&self) -> usize {
        self.coordinates.len() - self.rank
    }

    pub fn row(&self, position: usize) -> &[u16] {
        &self.checks[position * self.redundancy()..][..self.redundancy()]
    }

    /// Writes the check symbols of the message, given as its nonzero (position, symbol) pairs.
    pub fn encode(&self, message: &[(u32, u16)], checks: &mut [u16]) {
        checks.fill(0);
        for &(position, symbol) in message {
            let pairs = checks.iter_mut().zip(self.row(position as usize));
            if self.q.is_power_of_two() {
                pairs.for_each(|(sum, x)| *sum = sum.wrapping_add(x.wrapping_mul(symbol)) & (self.q - 1) as u16);
            } else {
                pairs.for_each(|(sum, &x)| {
                    *sum = ((u32::from(*sum) + u32::from(x) * u32::from(symbol)) % self.q) as u16
                });
            }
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
