//! The best records of a survey, within a fixed amount of memory.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use super::best::BestDistances;
use super::record::{Record, Tally};
use super::spec::SurveySpec;

const MAX_RECORDS: usize = 40_000;
/// The labels may take 32 MiB, at 8 bytes for each factor.
const MAX_LABEL_PARTS: usize = 4 << 20;

/// All the records so far while they fit, and after that the best of each type.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct KeptRecords {
    pub tally: Tally,
    /// The time that has gone into the survey.
    pub elapsed: Duration,
    pub records: Vec<Arc<Record>>,
    /// Of all records, kept or not.
    pub best: BestDistances,
    capacity: usize,
}

impl KeptRecords {
    pub(crate) fn new(spec: &SurveySpec) -> Self {
        Self::with_capacity(Self::capacity(spec))
    }

    /// The most records that are kept.
    pub(crate) fn capacity(spec: &SurveySpec) -> usize {
        (MAX_LABEL_PARTS / spec.ring.factors().len()).clamp(2, MAX_RECORDS)
    }

    fn with_capacity(capacity: usize) -> Self {
        let best = BestDistances::default();
        Self { tally: Tally::default(), elapsed: Duration::ZERO, records: Vec::new(), best, capacity }
    }

    /// Takes the records up to the index `next`. Tells whether there is still room for the leader of every type.
    pub(crate) fn add(&mut self, records: Vec<Record>, next: u64) -> bool {
        for record in records {
            self.tally.count(&record);
            self.best.add(&record);
            self.records.push(Arc::new(record));
        }
        self.tally.next = next;
        self.records.len() <= self.capacity || self.prune()
    }

    /// Halves the records. It keeps the leader of each type, then each runner-up, and so on.
    fn prune(&mut self) -> bool {
        let mut records = std::mem::take(&mut self.records);
        records.sort_unstable_by(|x, y| y.compare_bounds(x).then(x.index.cmp(&y.index)));
        let mut counts = HashMap::new();
        let mut ranked = Vec::with_capacity(records.len());
        for record in &records {
            let rank = counts.entry(&record.code_type).or_insert(0usize);
            *rank += 1;
            ranked.push((*rank, record));
        }
        ranked.sort_by_key(|&(rank, _)| rank);
        let types = counts.len();
        self.records = ranked.iter().take(types.max(self.capacity / 2)).map(|(_, record)| Arc::clone(record)).collect();
        types <= self.capacity * 3 / 4
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_full_store_keeps_the_leader_of_every_type() {
        let mut kept = KeptRecords::with_capacity(40);
        let mut random = fastrand::Rng::with_seed(1);
        let mut best = [0; 12];
        for index in 0..2000 {
            let (rank, d) = (random.usize(..12), random.u32(..));
            best[rank] = best[rank].max(d);
            assert!(kept.add(vec![Record::sample(index, rank, d..=d)], index + 1));
            assert!(kept.records.len() <= 40);
        }
        for (rank, d) in best.into_iter().enumerate() {
            assert!(kept.records.iter().any(|kept| **kept == Record::sample(kept.index, rank, d..=d)));
        }
    }

    #[test]
    fn too_many_types_end_the_survey() {
        let mut kept = KeptRecords::with_capacity(40);
        assert_eq!((0..100).position(|i| !kept.add(vec![Record::sample(i, i as usize, 1..=1)], i + 1)), Some(40));
    }
}
