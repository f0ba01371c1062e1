//! The lines of a survey: what each says, which are the best, and how they are written.

mod best;
mod longtable;
mod writer;

use num_bigint::BigUint;

pub(crate) use self::best::{Records, Standing};
pub(crate) use self::writer::{Format, Writer};
use crate::algebra::survey::Row;
use crate::algebra::{CodeType, Exponent, Result};

/// One ideal of a survey, as plain data.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Entry {
    pub exponents: Vec<Exponent>,
    pub code_type: CodeType,
    /// Of the code with its extension.
    pub is_self_dual: bool,
    /// How many of the listed codes the multipliers make of it.
    pub class_size: usize,
    /// Proved lower and upper bounds; `None` for the zero code.
    pub bounds: Option<(BigUint, BigUint)>,
}

impl Entry {
    pub(crate) fn of(row: Row) -> Result<Self> {
        let ideal = row.code.ideal().expect("a survey is of ideals");
        Ok(Self {
            exponents: ideal.exponents().to_vec(),
            code_type: ideal.code_type(),
            is_self_dual: row.code.is_self_dual()?,
            class_size: row.class_size,
            bounds: row.bounds,
        })
    }

    /// Takes bounds from a file, unless they cannot be this ideal's.
    pub(crate) fn with_bounds(self, bounds: Option<(BigUint, BigUint)>) -> Option<Self> {
        let is_zero = self.code_type.rank() == 0;
        let fits =
            bounds.as_ref().map_or(is_zero, |(lower, upper)| !is_zero && (&BigUint::ONE..=upper).contains(&lower));
        fits.then_some(Self { bounds, ..self })
    }

    /// Whether the bounds have not met.
    pub(crate) fn is_interval(&self) -> bool {
        self.bounds.as_ref().is_some_and(|(lower, upper)| lower != upper)
    }
}
