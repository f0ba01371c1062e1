//! The families of one type, and which of them is visited next.

use std::collections::BTreeMap;

use num_bigint::BigUint;

use super::family::Family;
use super::visit::{FIRST_CEILING, UNIT_COST};
use crate::algebra::distance::Nanoseconds;

/// A type whose walks stay further from the bar than this gets no less time than one that is this far.
const FAR: u32 = 15;

pub(super) struct Quarry {
    /// Those that may still hold a better code, each under a number of its own.
    pub families: BTreeMap<u64, Family>,
    /// Whether one was dropped for lack of room.
    pub has_lost_families: bool,
    /// The effort since the last improvement, weighted by [`hopelessness`](Self::hopelessness).
    pub staleness: f64,
    /// What its last visit took.
    pub visit_cost: Nanoseconds,
    /// The highest under which the engine has searched one of its codes.
    pub ceiling: Nanoseconds,
    visits: u64,
}

impl Default for Quarry {
    fn default() -> Self {
        Self {
            families: BTreeMap::new(),
            has_lost_families: false,
            staleness: 0.0,
            visit_cost: UNIT_COST,
            ceiling: FIRST_CEILING,
            visits: 0,
        }
    }
}

impl Quarry {
    /// From 1, for a type whose walks miss the bar by one word, to [`FAR`].
    pub(super) fn hopelessness(&self) -> f64 {
        let nearest = self.families.values().filter_map(|family| family.shortfall).min();
        nearest.unwrap_or(1).clamp(1, FAR).into()
    }

    /// What was near the old bar says nothing of the new one.
    pub(super) fn note_improvement(&mut self) {
        self.staleness = 0.0;
        self.families.values_mut().for_each(|family| family.shortfall = None);
    }

    /// The number of a family that has work. By turns it is the one that has had the least time, and the one that has
    /// had the least for how near it has come.
    pub(super) fn next_family(&mut self, bar: &BigUint) -> Option<u64> {
        self.visits += 1;
        let claim = |family: &Family| {
            let distance = if self.visits.is_multiple_of(2) { 1 } else { family.shortfall.unwrap_or(1).max(1) };
            family.effort * f64::from(distance).powi(2)
        };
        let open = self.families.iter().filter(|(_, family)| family.has_work(bar));
        open.min_by(|x, y| claim(x.1).total_cmp(&claim(y.1))).map(|(&number, _)| number)
    }

    /// Drops the family whose walks have stayed furthest from the bar, or else the newest.
    pub(super) fn drop_a_family(&mut self) {
        let furthest = self.families.iter().max_by_key(|(_, family)| family.shortfall).map(|(&number, _)| number);
        self.families.retain(|&number, _| Some(number) != furthest);
        self.has_lost_families = true;
    }
}
