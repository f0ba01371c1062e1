//! A few milliseconds of work on one family: the codes whose blocks together generate one ideal.

use num_bigint::BigUint;

use super::census::{Census, Slice};
use super::find::{Find, Proving};
use crate::algebra::distance::Nanoseconds;
use crate::algebra::{Control, Ideal, Metric, Poly, Result};

/// What one unit of a hunt aims at.
pub(super) const UNIT_COST: Nanoseconds = 4e6;
/// A survivor whose proof needs a dearer round keeps its interval for a while.
pub(super) const FIRST_CEILING: Nanoseconds = 2e7;

/// A way to go through the candidates of a family.
pub(super) trait Searcher: Sync {
    /// Tries random ones, with little to set up.
    fn sample(&self, visit: &mut Visit) -> Result<()>;
    /// Looks for good ones, perhaps near `start`.
    fn walk(&self, visit: &mut Visit, start: Option<&[Poly]>) -> Result<()>;
    /// Tries all those of one slice, and tells whether it came to the end.
    fn exhaust(&self, visit: &mut Visit, census: &Census, slice: Slice) -> Result<bool>;
    /// Of all slices, for one first block and two blocks or more.
    fn cost(&self, visit: &Visit) -> Nanoseconds;
    /// A quick estimate of that cost, which is not much above it.
    fn least_cost(&self, visit: &Visit) -> Nanoseconds;
}

pub(super) struct Visit<'a> {
    pub ideal: &'a Ideal,
    pub index: usize,
    pub metric: Metric,
    /// Of the proof of a survivor.
    pub ceiling: Nanoseconds,
    /// The most candidates to try.
    pub quota: u64,
    pub rng: fastrand::Rng,
    pub outcome: Outcome,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Outcome {
    /// The distance that a candidate needs to be of interest. Each one that was tried is proved to have less.
    pub bar: BigUint,
    pub candidates: u64,
    pub effort: Nanoseconds,
    /// Each has a greater upper bound than the one before.
    pub finds: Vec<Find>,
    /// Where a later walk can go on.
    pub walker: Option<Vec<Poly>>,
    /// How near a walk came to the bar.
    pub shortfall: Option<u32>,
}

impl Visit<'_> {
    pub(super) fn bar(&self) -> &BigUint {
        &self.outcome.bar
    }

    /// The number of elements of the ideal.
    pub(super) fn size(&self) -> f64 {
        (self.ideal.ring().p() as f64).powf(self.ideal.log_size().expect("a is finite") as f64)
    }

    /// How many of the shifts X^i keep the weight of every word.
    pub(super) fn period(&self) -> usize {
        let ring = self.ideal.ring();
        let keeps_weights = ring.twist().is_sign() || matches!(self.metric, Metric::Hamming | Metric::Homogeneous);
        if keeps_weights { ring.n() } else { 1 }
    }

    pub(super) fn candidates_left(&self) -> u64 {
        self.quota - self.outcome.candidates
    }

    /// `unbooked` is effort that the outcome does not have yet.
    pub(super) fn is_spent(&self, unbooked: Nanoseconds) -> bool {
        self.candidates_left() == 0 || self.outcome.effort + unbooked >= UNIT_COST
    }

    /// Gives a survivor to the engine. It is a find, and raises the bar, unless a lighter word turns up.
    pub(super) fn prove(&mut self, blocks: Vec<Poly>) -> Result<()> {
        let proving = Proving { metric: self.metric, floor: self.bar(), ceiling: self.ceiling, threads: 1 };
        let proved = Find::prove(self.ideal.ring(), blocks, &proving, &Control::current(), &mut || {})?;
        self.outcome.effort += proved.effort;
        if proved.find.bounds().upper >= *self.bar() {
            self.outcome.bar = &proved.find.bounds().upper + 1u32;
            self.outcome.finds.push(proved.find);
        }
        Ok(())
    }
}
