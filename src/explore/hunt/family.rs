//! What a hunt remembers of one family.

use std::sync::Arc;

use num_bigint::BigUint;

use super::census::{Census, Slice};
use super::visit::{Outcome, UNIT_COST};
use crate::algebra::distance::Nanoseconds;
use crate::algebra::{Ideal, Poly};

/// Further walks start afresh.
const MAX_WALKERS: usize = 32;

pub(super) struct Family {
    /// The index of its shape.
    pub shape: usize,
    pub ideal: Ideal,
    /// With what has been dealt out and is not back yet.
    pub effort: Nanoseconds,
    /// How near its walks have come to the present bar.
    pub shortfall: Option<u32>,
    walkers: Vec<Vec<Poly>>,
    coverage: Coverage,
}

/// How far it is from being exhausted.
enum Coverage {
    /// That would cost at least this.
    Unmeasured(Nanoseconds),
    Measuring,
    Measured(Sweep),
}

/// A pass through all the slices.
struct Sweep {
    census: Arc<Census>,
    dealt: u64,
    done: u64,
    /// Each code in the slices that are done has a smaller distance.
    bar: BigUint,
}

/// What a visit is for.
#[derive(Clone)]
pub(super) enum Errand {
    Walk(Option<Vec<Poly>>),
    Measure,
    Exhaust(Arc<Census>, Slice),
}

/// What came of an errand, beside the [`Outcome`].
pub(super) enum Return {
    Sampled,
    Measured(Census),
    SliceDone,
}

impl Sweep {
    fn new(census: Arc<Census>) -> Self {
        Self { census, dealt: 0, done: 0, bar: BigUint::ZERO }
    }
}

impl Family {
    pub(super) fn new(shape: usize, ideal: Ideal, least_cost: Nanoseconds) -> Self {
        Self {
            shape,
            ideal,
            effort: 0.0,
            shortfall: None,
            walkers: Vec::new(),
            coverage: Coverage::Unmeasured(least_cost),
        }
    }

    /// One with a single block, whose code was tried against `bar`.
    pub(super) fn of_one_code(shape: usize, ideal: Ideal, census: Census, bar: BigUint) -> Self {
        let sweep = Sweep { census: census.into(), dealt: 1, done: 1, bar };
        Self { coverage: Coverage::Measured(sweep), ..Self::new(shape, ideal, 0.0) }
    }

    /// Whether each of its codes is proved to have a distance below `bar`.
    pub(super) fn is_below(&self, bar: &BigUint) -> bool {
        matches!(&self.coverage, Coverage::Measured(sweep) if sweep.done == sweep.census.slices() && sweep.bar <= *bar)
    }

    /// Whether it can take an errand while its type has this bar.
    pub(super) fn has_work(&self, bar: &BigUint) -> bool {
        match &self.coverage {
            Coverage::Unmeasured(_) => true,
            Coverage::Measuring => false,
            Coverage::Measured(sweep) if sweep.done == sweep.census.slices() => !self.is_below(bar),
            Coverage::Measured(sweep) => sweep.dealt < sweep.census.slices(),
        }
    }

    /// It is exhausted once walks have cost as much as that will, so neither way can waste more than half.
    pub(super) fn next_errand(&mut self) -> Errand {
        let affordable = self.effort + 2.0 * UNIT_COST;
        self.effort += UNIT_COST;
        match &mut self.coverage {
            Coverage::Unmeasured(cost) if *cost <= affordable => {
                self.coverage = Coverage::Measuring;
                Errand::Measure
            }
            Coverage::Measured(sweep) if sweep.census.cost <= affordable => {
                let count = sweep.census.slices();
                // The bar has fallen, since a code was worse than its interval had let hope.
                if sweep.done == count {
                    *sweep = Sweep::new(sweep.census.clone());
                }
                sweep.dealt += 1;
                Errand::Exhaust(sweep.census.clone(), Slice { number: sweep.dealt - 1, count })
            }
            _ => Errand::Walk(self.walkers.pop()),
        }
    }

    pub(super) fn take(&mut self, result: Return, outcome: &mut Outcome) {
        self.walkers.extend(outcome.walker.take().filter(|_| self.walkers.len() < MAX_WALKERS));
        self.shortfall = self.shortfall.into_iter().chain(outcome.shortfall).min();
        match (result, &mut self.coverage) {
            (Return::Measured(census), coverage) => *coverage = Coverage::Measured(Sweep::new(census.into())),
            (Return::SliceDone, Coverage::Measured(sweep)) => {
                sweep.done += 1;
                sweep.bar = (&sweep.bar).max(&outcome.bar).clone();
            }
            _ => {}
        }
    }
}
