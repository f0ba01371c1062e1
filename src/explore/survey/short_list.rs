//! The short list: the codes that no other beats in both size and distance.
//!
//! One code beats another if it is at least as good in both, and better in one.

use std::collections::BTreeMap;

use super::best::{BestDistances, Standing};
use super::record::{Interval, Record};
use crate::algebra::{Base, CodeType};

/// What a code of each size has to measure up to.
pub(crate) struct ShortList {
    base: Base,
    rivals: BTreeMap<u64, Rivals>,
}

/// Bounds on the greatest distance among the codes of one size, and among all larger ones.
struct Rivals {
    same: Interval,
    larger: Option<Interval>,
}

impl ShortList {
    pub(crate) fn new(base: &Base, best: &BestDistances) -> Self {
        let mut by_size = BTreeMap::<u64, Interval>::new();
        for (code_type, bounds) in &best.0 {
            by_size.entry(dimension(base, code_type)).or_insert_with(|| bounds.clone()).raise(bounds);
        }
        let (mut rivals, mut larger) = (BTreeMap::new(), None::<Interval>);
        for (size, same) in by_size.into_iter().rev() {
            rivals.insert(size, Rivals { same: same.clone(), larger: larger.clone() });
            larger.get_or_insert_with(|| same.clone()).raise(&same);
        }
        Self { base: base.clone(), rivals }
    }

    /// [`Standing::Best`] if the code is on the list, whatever the distances inside the intervals are.
    pub(crate) fn standing(&self, record: &Record) -> Standing {
        record.bounds.as_ref().map_or(Standing::Beaten, |bounds| self.standing_of(&record.code_type, bounds))
    }

    /// The same for any nonzero code.
    pub(crate) fn standing_of(&self, code_type: &CodeType, Interval { lower, upper }: &Interval) -> Standing {
        let Some(Rivals { same, larger }) = self.rivals.get(&dimension(&self.base, code_type)) else {
            return Standing::Open;
        };
        if *upper < same.lower || larger.as_ref().is_some_and(|larger| *upper <= larger.lower) {
            Standing::Beaten
        } else if *lower >= same.upper && larger.as_ref().is_none_or(|larger| *lower > larger.upper) {
            Standing::Best
        } else {
            Standing::Open
        }
    }
}

/// The e of p^e words, or over the p-adic integers the rank.
pub(crate) fn dimension(base: &Base, code_type: &CodeType) -> u64 {
    code_type.log_size(base).unwrap_or(code_type.rank() as u64)
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;

    #[test]
    fn a_place_is_claimed_or_denied_only_if_no_distances_inside_the_intervals_could_change_it() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let codes = [(); 4].map(|()| {
                let lower = random.u32(1..5);
                (random.usize(1..4), lower..=lower + random.u32(..4).saturating_sub(1))
            });
            let records = codes.clone().map(|(rank, bounds)| Record::sample(0, rank, bounds));
            let mut best = BestDistances::default();
            records.iter().for_each(|record| best.add(record));
            let list = ShortList::new(&Base::finite(2, 2).unwrap(), &best);
            for (i, record) in records.iter().enumerate() {
                let is_listed = |distances: Vec<u32>| {
                    let (size, d) = (codes[i].0, distances[i]);
                    !codes
                        .iter()
                        .zip(distances)
                        .any(|((other, _), e)| *other >= size && e >= d && (*other, e) != (size, d))
                };
                let outcomes = codes.iter().map(|(_, bounds)| bounds.clone()).multi_cartesian_product().map(is_listed);
                let expected = match outcomes.unique().exactly_one() {
                    Ok(false) => Standing::Beaten,
                    Ok(true) if !record.is_interval() => Standing::Best,
                    _ => Standing::Open,
                };
                assert_eq!(list.standing(record), expected, "{codes:?} {i}");
            }
        }
    }
}
