//! The best codes of each type.

use std::collections::HashMap;

use super::record::{Interval, Record};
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

/// For each type, bounds on the greatest distance that a code of that type has.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct BestDistances(pub(in crate::explore) HashMap<CodeType, Interval>);

impl BestDistances {
    pub(super) fn add(&mut self, record: &Record) {
        let Some(bounds) = &record.bounds else { return };
        match self.0.get_mut(&record.code_type) {
            Some(best) => best.raise(bounds),
            None => _ = self.0.insert(record.code_type.clone(), bounds.clone()),
        }
    }

    /// Among the records added so far. [`Standing::Best`] holds for the survey only once all are in.
    pub(crate) fn standing(&self, record: &Record) -> Standing {
        match (&record.bounds, self.0.get(&record.code_type)) {
            (None, _) => Standing::Beaten,
            (Some(bounds), Some(best)) if bounds.upper < best.lower => Standing::Beaten,
            (Some(bounds), Some(best)) if bounds.lower >= best.upper => Standing::Best,
            _ => Standing::Open,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Standing::{Beaten, Best, Open};
    use super::*;

    fn standings<const N: usize>(codes: [(usize, u32, u32); N]) -> [Standing; N] {
        let records = codes.map(|(rank, lower, upper)| Record::sample(0, rank, lower..=upper));
        let mut best = BestDistances::default();
        records.iter().for_each(|record| best.add(record));
        records.map(|record| best.standing(&record))
    }

    #[test]
    fn best_is_claimed_only_where_it_is_proved() {
        assert_eq!(standings([(3, 6, 6), (3, 4, 4), (3, 6, 6), (4, 2, 2)]), [Best, Beaten, Best, Best]);
        assert_eq!(standings([(3, 6, 6), (3, 4, 8), (3, 2, 5)]), [Open, Open, Beaten]);
        assert_eq!(standings([(3, 6, 6), (3, 4, 6)]), [Best, Open]);
    }
}
