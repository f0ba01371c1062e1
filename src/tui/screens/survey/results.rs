//! The rows of one survey, within a fixed amount of memory. Only jobs touch it.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use crate::algebra::{CyclicRing, Exponent};
use crate::report::survey::{Entry, Records};

const MAX_ROWS: usize = 40_000;
const MAX_EXPONENT_BYTES: usize = 32 << 20;

pub struct SurveyedCode {
    /// In the list of the ideals that pass the filter.
    pub place: u64,
    pub entry: Entry,
}

/// How far a survey is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    /// The place at which it goes on.
    pub next: u64,
    pub rows: u64,
    pub intervals: u64,
    pub elapsed: Duration,
}

pub struct Results {
    pub tally: Tally,
    pub kept: Vec<Arc<SurveyedCode>>,
    /// Of all rows, kept or not.
    pub records: Records,
    capacity: usize,
}

#[derive(Clone)]
pub struct SharedResults(Arc<Mutex<Results>>);

impl SharedResults {
    pub fn new(ring: &CyclicRing) -> Self {
        Self::with_capacity(capacity(ring))
    }

    fn with_capacity(capacity: usize) -> Self {
        let results = Results { tally: Tally::default(), kept: Vec::new(), records: Records::default(), capacity };
        Self(Arc::new(Mutex::new(results)))
    }

    pub fn lock(&self) -> MutexGuard<'_, Results> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The most rows that are kept.
pub fn capacity(ring: &CyclicRing) -> usize {
    (MAX_EXPONENT_BYTES / (ring.factors().len() * size_of::<Exponent>())).clamp(2, MAX_ROWS)
}

impl Results {
    /// Takes the rows up to the place `next`. Tells whether there is still room for the leader of every type.
    pub fn add(&mut self, rows: Vec<SurveyedCode>, next: u64) -> bool {
        self.tally.next = next;
        for row in rows {
            self.tally.rows += 1;
            self.tally.intervals += u64::from(row.entry.is_interval());
            self.records.add(&row.entry);
            self.kept.push(Arc::new(row));
        }
        self.kept.len() <= self.capacity || self.prune()
    }

    /// Halves the rows. It keeps the leader of each type, then each runner-up, and so on.
    fn prune(&mut self) -> bool {
        self.kept.sort_by(|x, y| (Reverse(&x.entry.bounds), x.place).cmp(&(Reverse(&y.entry.bounds), y.place)));
        let (rows, mut seen) = (std::mem::take(&mut self.kept), HashMap::new());
        let mut ranked = Vec::with_capacity(rows.len());
        for row in &rows {
            let rank = seen.entry(&row.entry.code_type).or_insert(0usize);
            *rank += 1;
            ranked.push((*rank, row));
        }
        ranked.sort_by_key(|&(rank, _)| rank);
        self.kept = ranked.iter().take(seen.len().max(self.capacity / 2)).map(|(_, row)| Arc::clone(row)).collect();
        seen.len() <= self.capacity * 3 / 4
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::CodeType;

    fn row(place: u64, rank: usize, d: u32) -> SurveyedCode {
        let (code_type, bounds) = (CodeType::new([(0, rank)]), Some((d.into(), d.into())));
        SurveyedCode {
            place,
            entry: Entry { exponents: Vec::new(), code_type, is_self_dual: false, class_size: 1, bounds },
        }
    }

    #[test]
    fn full_results_keep_the_leader_of_every_type() {
        let (results, mut random, mut best) = (SharedResults::with_capacity(40), fastrand::Rng::with_seed(1), [0; 12]);
        for place in 0..2000 {
            let (rank, d) = (random.usize(..12), random.u32(..));
            best[rank] = best[rank].max(d);
            assert!(results.lock().add(vec![row(place, rank, d)], place + 1));
            assert!(results.lock().kept.len() <= 40);
        }
        for (rank, d) in best.into_iter().enumerate() {
            assert!(results.lock().kept.iter().any(|kept| kept.entry == row(0, rank, d).entry));
        }
    }

    #[test]
    fn too_many_types_end_the_survey() {
        let results = SharedResults::with_capacity(40);
        assert_eq!((0..100).position(|i| !results.lock().add(vec![row(i, i as usize, 1)], i + 1)), Some(40));
    }
}
