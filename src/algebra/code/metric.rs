//! The weights of symbols and words.

use std::fmt;
use std::str::FromStr;

use num_bigint::BigUint;
use num_traits::Zero;

use crate::algebra::numbers::{Base, Vector, Zq};
use crate::algebra::runtime::{Error, Result, invalid};

/// A weight on the symbols of Z/q; a word weighs the sum of its symbols.
///
/// ```
/// use hensel::algebra::{Metric, Vector, Zq};
///
/// let word = Vector::from_ints(&Zq::new(2, 3)?, [0, 1, 4, 6]);
/// assert_eq!(Metric::ALL.map(|metric| metric.weight(&word)), [3u32, 7, 21, 8].map(Into::into));
/// # Ok::<(), hensel::algebra::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Metric {
    /// 1 for x ≠ 0.
    Hamming,
    /// min(x, q - x).
    Lee,
    /// The square of the Lee weight.
    Euclidean,
    /// p^(a-1) on the nonzero multiples of p^(a-1), and (p - 1)p^(a-2) on other nonzero x.
    Homogeneous,
}

impl Metric {
    /// Every metric.
    pub const ALL: [Self; 4] = [Self::Hamming, Self::Lee, Self::Euclidean, Self::Homogeneous];

    /// Lee, or Hamming over the p-adic integers, where the others are not defined.
    pub fn default_for(base: &Base) -> Self {
        if base.is_p_adic() { Self::Hamming } else { Self::Lee }
    }

    /// Refuses a metric that `base` does not have.
    pub fn check_defined(self, base: &Base) -> Result<()> {
        if base.is_p_adic() && self != Self::Hamming {
            invalid!("the {self} weight is not defined over the p-adic integers: use the Hamming weight or a finite a");
        }
        Ok(())
    }

    /// The lower-case name used in flags and files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Hamming => "hamming",
            Self::Lee => "lee",
            Self::Euclidean => "euclidean",
            Self::Homogeneous => "homogeneous",
        }
    }

    /// The weight of the symbol x in 0..q.
    pub fn symbol_weight(self, ring: &Zq, x: &BigUint) -> BigUint {
        match self {
            _ if x.is_zero() => BigUint::ZERO,
            Self::Hamming => BigUint::ONE,
            Self::Lee => ring.signed(x).into_parts().1,
            Self::Euclidean => Self::Lee.symbol_weight(ring, x).pow(2),
            Self::Homogeneous if ring.valuation(x) == ring.a() - 1 => ring.p_power(ring.a() - 1),
            Self::Homogeneous => ring.p_power(ring.a() - 2) * (ring.p() - 1),
        }
    }

    /// The greatest weight of a symbol.
    pub(crate) fn heaviest_symbol(self, ring: &Zq) -> BigUint {
        let furthest = if self == Self::Homogeneous { ring.p_power(ring.a() - 1) } else { ring.modulus() / 2u32 };
        self.symbol_weight(ring, &furthest)
    }

    /// The weight of `word`.
    pub fn weight(self, word: &Vector) -> BigUint {
        word.iter().map(|x| self.symbol_weight(word.ring(), &x)).sum()
    }
}

/// The name as it stands in a sentence.
impl fmt::Display for Metric {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Hamming => "Hamming",
            Self::Lee => "Lee",
            Self::Euclidean => "Euclidean",
            Self::Homogeneous => "homogeneous",
        })
    }
}

impl FromStr for Metric {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        match Self::ALL.into_iter().find(|metric| metric.name().eq_ignore_ascii_case(name.trim())) {
            Some(metric) => Ok(metric),
            None => invalid!("there is no metric {name:?}: choose hamming, lee, euclidean or homogeneous"),
        }
    }
}
