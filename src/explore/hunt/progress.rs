//! How far a hunt is.

use std::time::Duration;

use super::find::Find;
use super::finds::Finds;

/// Why a hunt has ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// No code in its space is better than the find of its type.
    Exhausted,
    /// A find is proved to have the target distance, or a greater one.
    TargetReached,
    /// It has tried the candidates, or used the time, that it was given.
    LimitReached,
    /// There is no candidate left to try, but not all of them could be settled.
    Unsettled,
    /// Its [`Control`](crate::algebra::Control) has stopped it.
    Stopped,
}

/// A report from a running hunt, or its last word. Clones share the finds.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct HuntProgress {
    pub(crate) finds: Finds,
    /// With those of the runs that this one goes on from.
    pub(crate) candidates: u64,
    pub(super) earlier_candidates: u64,
    pub(super) elapsed: Duration,
    /// It grows with each change to the finds.
    pub(crate) revision: u64,
    /// Whether there were more types than it has room for.
    pub(super) has_passed_over_types: bool,
    pub(super) ending: Option<Ending>,
}

impl HuntProgress {
    /// What earlier runs have left.
    pub(crate) fn resumed(finds: Finds, candidates: u64) -> Self {
        Self { finds, candidates, earlier_candidates: candidates, ..Self::default() }
    }

    /// With only the finds that no other is proved to beat in both size and distance.
    pub(crate) fn short_list(&self) -> Self {
        Self { finds: self.finds.short_list(), ..self.clone() }
    }

    /// The best code of each type, from the smallest codes on.
    ///
    /// It has the greatest lower bound. Where another code's interval reaches higher, that one comes just before it.
    pub fn finds(&self) -> impl Iterator<Item = &Find> {
        self.finds.in_order().map(AsRef::as_ref)
    }

    /// How many codes have been tried. One that comes up again counts again.
    pub fn candidates(&self) -> u64 {
        self.candidates
    }

    /// Time spent in this run.
    pub fn elapsed(&self) -> Duration {
        self.elapsed
    }

    /// The mean speed of this run.
    pub fn candidates_per_second(&self) -> f64 {
        (self.candidates - self.earlier_candidates) as f64 / self.elapsed.as_secs_f64().max(1e-6)
    }

    /// `None` while it runs.
    pub fn ending(&self) -> Option<Ending> {
        self.ending
    }
}
