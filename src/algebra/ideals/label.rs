//! The name of an ideal within its ring.

use std::fmt;

use itertools::Itertools;

use super::ideal::Ideal;
use super::ring::CyclicRing;
use crate::algebra::numbers::Exponent;
use crate::algebra::runtime::Result;

/// Names an ideal without its ring, so that it can be stored, compared and printed before anything is factored.
///
/// Labels sort as their ideals are listed. Only the code that reads or writes one looks inside.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct IdealLabel(pub(super) Vec<Exponent>);

impl IdealLabel {
    /// The ideal of `ring` with this label, if there is one.
    pub(crate) fn ideal(&self, ring: &CyclicRing) -> Result<Ideal> {
        Ideal::new(ring, self.0.iter().copied())
    }

    /// The ideal's part in each component of the ring.
    pub(crate) fn parts(&self) -> &[Exponent] {
        &self.0
    }
}

impl FromIterator<Exponent> for IdealLabel {
    fn from_iter<I: IntoIterator<Item = Exponent>>(parts: I) -> Self {
        Self(parts.into_iter().collect())
    }
}

/// `1,2,0`, as in files and fingerprints.
impl fmt::Display for IdealLabel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().format(",").fmt(f)
    }
}
