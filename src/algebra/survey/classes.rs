//! Classes of ideals under the multipliers X → X^u, which only permute coordinates.

use itertools::Itertools;

use crate::algebra::integers::inverse_mod;
use crate::algebra::{CyclicRing, Exponent};

pub(super) struct Multipliers(Vec<Multiplier>);

pub(super) struct Multiplier {
    pub inverse: usize,
    /// c(X^u) has at factor i the exponent that c has at factor `sources[i]`.
    sources: Vec<u32>,
}

impl Multiplier {
    pub fn image<'a>(&'a self, exponents: &'a [Exponent]) -> impl Iterator<Item = Exponent> + 'a {
        self.sources.iter().map(|&source| exponents[source as usize])
    }
}

impl Multipliers {
    pub fn new(ring: &CyclicRing) -> Self {
        let sources = |u| (0..ring.factors().len()).map(|i| ring.multiplied(i, u) as u32).collect();
        // Where there are too many to tabulate, ±1 still form a group.
        let fits = ring.multipliers().count() * ring.factors().len() <= 1 << 23;
        let units = if fits { ring.multipliers().collect() } else { vec![1, ring.n() - 1] };
        Self(units.into_iter().map(|u| Multiplier { inverse: inverse_mod(u, ring.n()), sources: sources(u) }).collect())
    }

    /// A multiplier that gives the first member of the class, in lexicographic order.
    pub fn to_first(&self, exponents: &[Exponent]) -> &Multiplier {
        self.0.iter().min_by(|u, v| u.image(exponents).cmp(v.image(exponents))).expect("1 is a multiplier")
    }

    pub fn first(&self, exponents: &[Exponent]) -> Vec<Exponent> {
        self.to_first(exponents).image(exponents).collect_vec()
    }

    pub fn class_size(&self, exponents: &[Exponent]) -> usize {
        self.0.len() / self.0.iter().filter(|u| u.image(exponents).eq(exponents.iter().copied())).count()
    }
}
