//! The best code of each type.

use std::collections::BTreeMap;
use std::sync::Arc;

use itertools::Itertools;
use num_bigint::BigUint;

use super::find::Find;
use crate::algebra::CodeType;
use crate::explore::survey::{BestDistances, Interval, ShortList, Standing};

/// Clones share the finds.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Finds(BTreeMap<CodeType, Leaders>);

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Leaders {
    /// It has the greatest lower bound.
    pub best: Arc<Find>,
    /// One whose interval reaches higher, and which may therefore be better.
    pub rival: Option<Arc<Find>>,
}

impl Leaders {
    /// The one whose upper bound is the greater.
    pub(super) fn highest(&self) -> &Arc<Find> {
        self.rival.as_ref().unwrap_or(&self.best)
    }

    pub(super) fn bar(&self) -> BigUint {
        &self.highest().bounds().upper + 1u32
    }

    /// Bounds on the greater of their distances.
    fn interval(&self) -> Interval {
        Interval { lower: self.best.bounds().lower.clone(), upper: self.highest().bounds().upper.clone() }
    }

    /// Of equals, the first stays.
    fn among(finds: &[Arc<Find>]) -> Option<Self> {
        let best =
            finds.iter().rev().max_by_key(|find| (&find.bounds().lower, find.is_exhaustive(), &find.bounds().upper))?;
        let highest = finds.iter().rev().max_by_key(|find| (&find.bounds().upper, &find.bounds().lower))?;
        let is_rival = highest.bounds().upper > best.bounds().upper && !best.is_exhaustive();
        Some(Self { best: best.clone(), rival: is_rival.then(|| highest.clone()) })
    }

    fn iter(&self) -> impl Iterator<Item = &Arc<Find>> {
        self.rival.iter().chain([&self.best])
    }
}

impl Finds {
    /// Keeps `find` if it is or may be the best of its type, and tells whether it did.
    pub(crate) fn offer(&mut self, find: Find) -> bool {
        let (code_type, find) = (find.code_type().clone(), Arc::new(find));
        let earlier = self.0.get(&code_type).into_iter().flat_map(Leaders::iter);
        let leaders = Leaders::among(&earlier.cloned().chain([find.clone()]).collect_vec()).expect("there is one");
        let is_kept = leaders.iter().any(|kept| Arc::ptr_eq(kept, &find));
        self.0.insert(code_type, leaders);
        is_kept
    }

    /// Puts `later` in the place of the `earlier` account of the same code.
    pub(super) fn revise(&mut self, earlier: &Arc<Find>, later: Find) {
        let (code_type, later) = (later.code_type().clone(), Arc::new(later));
        let current = |find| if Arc::ptr_eq(find, earlier) { later.clone() } else { Arc::clone(find) };
        let all = self.0[&code_type].iter().map(current).collect_vec();
        self.0.insert(code_type, Leaders::among(&all).expect("there is one"));
    }

    pub(super) fn of(&self, code_type: &CodeType) -> Option<&Leaders> {
        self.0.get(code_type)
    }

    /// Whether one of these is proved to be better than `other`.
    pub(super) fn beats(&self, other: &Find) -> bool {
        self.of(other.code_type()).is_some_and(|leaders| leaders.best.bounds().lower > other.bounds().upper)
    }

    pub(super) fn leaders(&self) -> impl Iterator<Item = &Leaders> {
        self.0.values()
    }

    /// The distance that a code of this type needs to be of interest.
    pub(super) fn bar(&self, code_type: &CodeType) -> BigUint {
        self.of(code_type).map_or(BigUint::ONE, Leaders::bar)
    }

    /// By size and then by type. A rival stands just before the best code of its type.
    pub(crate) fn in_order(&self) -> impl Iterator<Item = &Arc<Find>> {
        self.0.values().sorted_by_key(|leaders| leaders.best.log_size()).flat_map(Leaders::iter)
    }

    /// Without the types that another is proved to beat: to be as good in size and in distance, and better in one.
    pub(super) fn short_list(&self) -> Self {
        let Some(base) = self.leaders().next().map(|leaders| leaders.best.ring().base()) else {
            return Self::default();
        };
        let best = self.0.iter().map(|(code_type, leaders)| (code_type.clone(), leaders.interval())).collect();
        let list = ShortList::new(base, &BestDistances(best));
        let mut unbeaten = self.clone();
        unbeaten.0.retain(|code_type, leaders| list.standing_of(code_type, &leaders.interval()) != Standing::Beaten);
        unbeaten
    }

    pub(crate) fn type_count(&self) -> usize {
        self.0.len()
    }
}
