//! What every method of proof looks like to the scheduler.

mod argument;
mod identity;
mod split;

use std::ops::{ControlFlow, Range};
use std::sync::{Mutex, PoisonError};

use num_bigint::BigUint;
use num_traits::{ToPrimitive, Zero};

pub(crate) use self::argument::{Argument, Searched};
pub(crate) use self::identity::Identity;
pub(crate) use self::split::{Hand, Split};
use crate::algebra::code::Metric;
use crate::algebra::numbers::Vector;
use crate::algebra::runtime::{Control, Error, run_in_order};

/// An estimate of running time on one core. It steers the search and never enters a bound.
pub(crate) type Nanoseconds = f64;

/// A way to show that a code has no word up to a given weight, or to find its lightest.
pub(super) trait Prover: Send + Sync {
    /// A search that goes on from a checkpoint finds the prover by this.
    fn argument(&self) -> Argument;

    /// Whether it is taken over cheaper provers, wherever its cost is finite.
    fn has_priority(&self) -> bool {
        false
    }

    /// What the first call of [`cost`](Self::cost) costs.
    fn setup_cost(&self) -> Nanoseconds {
        0.0
    }

    /// It is not even priced for work that another can do for less than this.
    fn least_cost(&self) -> Nanoseconds {
        0.0
    }

    /// Offers the light words that setting up brings for free.
    fn suggest(&self, _best: &mut Lightest) {}

    /// The cost of a sweep up to `limit`; infinite where there can be none.
    fn cost(&self, limit: &BigUint) -> Nanoseconds;

    /// Work that offers a lightest word of the code if that weighs at most `limit`.
    ///
    /// `upper` is the weight to beat, and only tunes the work. Equal arguments give equal units.
    fn sweep(&self, limit: &BigUint, upper: &BigUint) -> Box<dyn Sweep + '_>;
}

/// Work cut into short units that can run in any order, on any thread or machine.
pub(super) trait Sweep: Sync {
    fn units(&self) -> u64;

    /// Equal only for sweeps whose units of each number go through the same words.
    fn identity(&self) -> Identity;

    /// Offers the unit's words in a fixed order, leaving out only ones that `best` would refuse.
    fn run(&self, unit: u64, best: &mut Lightest);
}

/// Keeps the first of the lightest words offered, if it is lighter than the best known before.
#[derive(Clone, Debug)]
pub(super) struct Lightest {
    pub metric: Metric,
    /// Only words lighter than this are of interest.
    pub below: BigUint,
    pub word: Option<Vector>,
    /// Words looked at.
    pub visited: u64,
    pub doubt: Option<Doubt>,
}

/// Why a sweep that worked modulo an auxiliary prime proves nothing after all.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Doubt {
    /// The prime divides a minor that is not zero.
    UnluckyPrime,
    /// A candidate could not be settled.
    Refused(Error),
}

impl Lightest {
    pub fn new(metric: Metric, below: BigUint) -> Self {
        Self { metric, below, word: None, visited: 0, doubt: None }
    }

    /// The heaviest weight of interest, or the most that a word can hold.
    pub fn budget(&self) -> u64 {
        self.below.to_u64().map_or(u64::MAX, |below| below.saturating_sub(1))
    }

    /// Weighs `word` in exact arithmetic, so a method's own quick weights can only prune.
    pub fn offer(&mut self, word: Vector) {
        let weight = self.metric.weight(&word);
        self.offer_weighed(weight, word);
    }

    pub fn offer_weighed(&mut self, weight: BigUint, word: Vector) {
        if !weight.is_zero() && weight < self.below {
            (self.below, self.word) = (weight, Some(word));
        }
    }
}

/// Runs `work` for each of `units` on `threads` threads, and hands the results to `take` as
/// [`run_in_order`] does.
///
/// A unit's result is its first lightest word, whatever earlier units had found when it began. Taken
/// in order, results therefore give the same witness on any number of threads, and a count of
/// finished units is a whole checkpoint.
pub(super) fn run_units(
    units: Range<u64>,
    threads: usize,
    control: &Control,
    start: Lightest,
    work: impl Fn(u64, &mut Lightest) + Sync,
    mut take: impl FnMut(Option<Lightest>) -> ControlFlow<()>,
) {
    let start = Mutex::new(start);
    let known = || start.lock().unwrap_or_else(PoisonError::into_inner);
    let unit = |unit| {
        let mut found = known().clone();
        work(unit, &mut found);
        found
    };
    run_in_order(units, threads, control, unit, |found: Option<Lightest>| {
        if let Some(found) = found.as_ref().filter(|found| found.below < known().below) {
            known().below.clone_from(&found.below);
        }
        take(found)
    });
}

/// Several sweeps, one after another.
pub(super) struct Sequence<'a>(pub Vec<Box<dyn Sweep + 'a>>);

impl Sweep for Sequence<'_> {
    fn units(&self) -> u64 {
        self.0.iter().map(|sweep| sweep.units()).fold(0, u64::saturating_add)
    }

    fn identity(&self) -> Identity {
        Identity::of("sequence").with(self.0.iter().map(|sweep| sweep.identity()))
    }

    fn run(&self, mut unit: u64, best: &mut Lightest) {
        for sweep in &self.0 {
            if unit < sweep.units() {
                return sweep.run(unit, best);
            }
            unit -= sweep.units();
        }
    }
}

/// A sweep given by its number of units and a function.
pub(super) struct Units<F> {
    /// Of all that `run` depends on.
    pub identity: Identity,
    pub count: u64,
    pub run: F,
}

impl<F: Fn(u64, &mut Lightest) + Sync> Sweep for Units<F> {
    fn units(&self) -> u64 {
        self.count
    }

    fn identity(&self) -> Identity {
        self.identity.with([self.count])
    }

    fn run(&self, unit: u64, best: &mut Lightest) {
        (self.run)(unit, best);
    }
}

/// How many units work of this cost should have: enough to share out, and each short to redo.
pub(super) fn unit_count(cost: Nanoseconds) -> f64 {
    (cost / 2e7).max((cost / 1e5).min(256.0)).max(1.0)
}
