//! What a survey says about one ideal.

use std::cmp::Ordering;

use num_bigint::BigUint;

use crate::algebra::{CodeType, IdealLabel};
use crate::explore::records::{Marks, RecordTables};

/// Proved bounds on a distance d: lower ≤ d ≤ upper. Only [`exact`](Self::exact) gives the distance itself.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Interval {
    pub(crate) lower: BigUint,
    pub(crate) upper: BigUint,
}

impl Interval {
    pub(super) fn parse(lower: &str, upper: &str) -> Option<Self> {
        Some(Self { lower: lower.parse().ok()?, upper: upper.parse().ok()? })
    }

    /// Makes these the bounds on the greater of two distances.
    pub(super) fn raise(&mut self, other: &Self) {
        if self.lower < other.lower {
            self.lower.clone_from(&other.lower);
        }
        if self.upper < other.upper {
            self.upper.clone_from(&other.upper);
        }
    }

    /// No nonzero codeword is lighter.
    pub fn lower(&self) -> &BigUint {
        &self.lower
    }

    /// Some nonzero codeword is no heavier.
    pub fn upper(&self) -> &BigUint {
        &self.upper
    }

    /// The distance, if the bounds have met.
    pub fn exact(&self) -> Option<&BigUint> {
        (self.lower == self.upper).then_some(&self.upper)
    }
}

/// One ideal of a survey, as plain data.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Record {
    /// In the list of the ideals that pass the filter.
    pub index: u64,
    pub label: IdealLabel,
    pub code_type: CodeType,
    /// Of the code with its extension.
    pub is_self_dual: bool,
    /// How many of the listed codes the multipliers make of it.
    pub class_size: usize,
    /// `None` for the zero code, and in an outline.
    pub bounds: Option<Interval>,
}

impl Record {
    /// Takes bounds from a file, unless they cannot be this ideal's.
    pub(super) fn with_bounds(self, bounds: Option<Interval>) -> Option<Self> {
        let is_zero = self.code_type.rank() == 0;
        let can_hold = match &bounds {
            Some(Interval { lower, upper }) => !is_zero && BigUint::ONE <= *lower && lower <= upper,
            None => is_zero,
        };
        can_hold.then_some(Self { bounds, ..self })
    }

    /// By the lower bound, and then by the upper. The zero code comes first.
    pub(crate) fn compare_bounds(&self, other: &Self) -> Ordering {
        let [own, other] = [self, other].map(|record| record.bounds.as_ref().map(|d| [&d.lower, &d.upper]));
        own.cmp(&other)
    }

    /// How the code compares with `tables`, if it has this length.
    pub(crate) fn marks(&self, length: usize, tables: &RecordTables) -> Marks {
        let compare = |Interval { lower, upper }: &Interval| tables.compare(length, &self.code_type, lower, upper);
        self.bounds.as_ref().map(compare).unwrap_or_default()
    }

    /// Whether the bounds have not met.
    pub(crate) fn is_interval(&self) -> bool {
        self.bounds.as_ref().is_some_and(|bounds| bounds.exact().is_none())
    }
}

/// How far a survey is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Tally {
    /// The index at which it goes on.
    pub next: u64,
    pub records: u64,
    /// How many of those records are intervals.
    pub intervals: u64,
}

impl Tally {
    pub(super) fn count(&mut self, record: &Record) {
        self.next = record.index + 1;
        self.records += 1;
        self.intervals += u64::from(record.is_interval());
    }
}

#[cfg(test)]
impl Record {
    /// That of a free code, with only its place, rank and bounds filled in.
    pub(super) fn sample(index: u64, rank: usize, bounds: std::ops::RangeInclusive<u32>) -> Self {
        Self {
            index,
            label: IdealLabel::default(),
            code_type: CodeType::new([(0, rank)]),
            is_self_dual: false,
            class_size: 1,
            bounds: Some(Interval { lower: (*bounds.start()).into(), upper: (*bounds.end()).into() }),
        }
    }
}
