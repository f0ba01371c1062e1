//! The ring of coefficients: Z/p^a or the p-adic integers.

use std::fmt;

use super::zq::Zq;
use crate::algebra::runtime::{Result, invalid};

/// The p-adic digits shown unless the user asks for others.
pub const DEFAULT_PRECISION: u32 = 32;

/// A power of p that may be infinite: the a of a ring, or an exponent of an ideal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Exponent {
    /// p^m.
    Finite(u32),
    /// p^∞ = 0 in the p-adic integers.
    Infinite,
}

impl Exponent {
    /// The exponent of a unit.
    pub const ZERO: Self = Self::Finite(0);

    /// The number, unless it is infinite.
    pub fn finite(self) -> Option<u32> {
        match self {
            Self::Finite(m) => Some(m),
            Self::Infinite => None,
        }
    }

    /// The exponent of the product of two powers.
    pub(crate) fn plus(self, other: Self) -> Self {
        self.finite().zip(other.finite()).map_or(Self::Infinite, |(m, n)| Self::Finite(m.saturating_add(n)))
    }
}

impl From<u32> for Exponent {
    fn from(m: u32) -> Self {
        Self::Finite(m)
    }
}

impl fmt::Display for Exponent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Finite(m) => m.fmt(f),
            Self::Infinite => f.pad("inf"),
        }
    }
}

/// The coefficients of a code: Z/p^a, or for a = ∞ the p-adic integers.
///
/// Structure over the p-adic integers (exponents, types, ranks, distances) is exact. Only the
/// coefficients handed out are cut to the precision, as residues in [`residues`](Self::residues).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Base {
    a: Exponent,
    residues: Zq,
}

impl Base {
    /// Z/p^a, or for a = ∞ the p-adic integers shown to `precision` digits.
    ///
    /// # Errors
    ///
    /// Those of [`Zq::new`], for a or the precision.
    pub fn new(p: u64, a: Exponent, precision: u32) -> Result<Self> {
        if a == Exponent::Infinite && precision == 0 {
            invalid!("the precision must be at least 1 digit");
        }
        Ok(Self { a, residues: Zq::new(p, a.finite().unwrap_or(precision))? })
    }

    /// Z/p^a.
    pub fn finite(p: u64, a: u32) -> Result<Self> {
        Self::new(p, Exponent::Finite(a), a)
    }

    /// The p-adic integers, shown to `precision` digits.
    pub fn p_adic(p: u64, precision: u32) -> Result<Self> {
        Self::new(p, Exponent::Infinite, precision)
    }

    /// The prime p.
    pub fn p(&self) -> u64 {
        self.residues.p()
    }

    /// The exponent a.
    pub fn a(&self) -> Exponent {
        self.a
    }

    /// Whether a = ∞.
    pub fn is_p_adic(&self) -> bool {
        self.a == Exponent::Infinite
    }

    /// Where coefficients are written: Z/p^a itself, or Z/p^D for p-adic precision D.
    pub fn residues(&self) -> &Zq {
        &self.residues
    }
}

impl From<Zq> for Base {
    fn from(residues: Zq) -> Self {
        Self { a: Exponent::Finite(residues.a()), residues }
    }
}
