//! The best codes of each type.

use std::collections::HashMap;

use num_bigint::BigUint;

use super::Entry;
use crate::algebra::CodeType;

/// How a code compares with the others of its type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Standing {
    /// Its distance is proved, and no code of the type can have a greater one.
    Best,
    /// Another code of the type is proved to be better. The zero code, with no distance, is never best.
    Beaten,
    /// Intervals leave it undecided.
    Open,
}

/// For each type, the greatest lower bound and the greatest upper bound.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Records(HashMap<CodeType, (BigUint, BigUint)>);

impl Records {
    pub(crate) fn add(&mut self, entry: &Entry) {
        entry.bounds.iter().for_each(|bounds| self.raise(&entry.code_type, bounds));
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (&CodeType, &(BigUint, BigUint))> {
        self.0.iter()
    }

    pub(crate) fn raise(&mut self, code_type: &CodeType, (lower, upper): &(BigUint, BigUint)) {
        let record = self.0.entry(code_type.clone()).or_default();
        for (record, bound) in [(&mut record.0, lower), (&mut record.1, upper)] {
            if *record < *bound {
                record.clone_from(bound);
            }
        }
    }

    /// Among the entries added so far. [`Standing::Best`] holds for the survey only once all are in.
    pub(crate) fn standing(&self, entry: &Entry) -> Standing {
        match (&entry.bounds, self.0.get(&entry.code_type)) {
            (None, _) => Standing::Beaten,
            (Some((_, upper)), Some((proved, _))) if upper < proved => Standing::Beaten,
            (Some((lower, _)), Some((_, possible))) if lower >= possible => Standing::Best,
            _ => Standing::Open,
        }
    }
}
