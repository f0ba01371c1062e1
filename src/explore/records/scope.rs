//! What a table is a table of.

use std::fmt;

use crate::algebra::{Base, Exponent, Metric};
use crate::notation::Style;

/// A ring and a weight on it. Two names for one weight give one scope.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Scope {
    pub p: u64,
    pub a: Exponent,
    pub metric: Metric,
}

impl Scope {
    pub const BINARY: Self = Self { p: 2, a: Exponent::Finite(1), metric: Metric::Hamming };
    /// The codes whose Gray images are binary codes of the same distance.
    pub const Z4_LEE: Self = Self { p: 2, a: Exponent::Finite(2), metric: Metric::Lee };

    pub fn new(p: u64, a: Exponent, metric: Metric) -> Self {
        let metric = match (p, a.finite(), metric) {
            (2 | 3, Some(1), _) | (_, Some(1), Metric::Homogeneous) => Metric::Hamming,
            (2, Some(2), Metric::Homogeneous) => Metric::Lee,
            _ => metric,
        };
        Self { p, a, metric }
    }

    pub fn of(base: &Base, metric: Metric) -> Self {
        Self::new(base.p(), base.a(), metric)
    }
}

/// `Lee distances over Z/4`.
impl fmt::Display for Scope {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { p, a, metric } = *self;
        match a {
            Exponent::Finite(1) => write!(f, "{metric} distances over GF({p})"),
            Exponent::Finite(a) => {
                write!(f, "{metric} distances over Z/{}", Style::new(true).count_as_power(p, a.into()))
            }
            Exponent::Infinite => write!(f, "{metric} distances over the {p}-adic integers"),
        }
    }
}
