//! Classes of codes under the multipliers X → X^u, which only permute coordinates.

use itertools::Itertools;

use crate::algebra::code::{Code, Extension};
use crate::algebra::ideals::{CyclicRing, Ideal};
use crate::algebra::numbers::Exponent;
use crate::algebra::numbers::integers::inverse_mod;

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

    /// The ideals whose self-dual extensions the multipliers make of `code`, in lexicographic order.
    ///
    /// That extension appends γ·c(1), with a γ that depends on the ideal. A multiplier keeps c(1), so it
    /// gives the other ideal's extension only if that exists and has the same γ. A change of sign in the
    /// last coordinate keeps every weight too, and joins γ to -γ.
    pub fn self_dual_class(&self, code: &Code) -> Vec<Ideal> {
        let ideal = code.ideal().expect("a survey is of ideals");
        let up_to_sign = |code: &Code| {
            let gamma = code.extension_multiplier()?;
            Some(ideal.ring().residues().neg(&gamma).min(gamma))
        };
        let own = up_to_sign(code);
        let images = self.0.iter().map(|u| u.image(ideal.exponents()).collect_vec()).sorted().dedup();
        let images = images.map(|exponents| Ideal::from_fn(ideal.ring(), |i| exponents[i]));
        let extends_alike = |image: &Ideal| {
            Code::cyclic(image.clone()).extended(Extension::SelfDual).is_ok_and(|other| up_to_sign(&other) == own)
        };
        images.filter(extends_alike).collect()
    }

    /// How many ideals the multipliers make of one.
    pub fn class_size(&self, exponents: &[Exponent]) -> usize {
        self.0.len() / self.0.iter().filter(|u| u.image(exponents).eq(exponents.iter().copied())).count()
    }
}
