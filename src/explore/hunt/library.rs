//! The public face of a hunt.

use std::time::Duration;

use num_bigint::BigUint;

use super::hunter::{HuntLimits, Hunter};
use super::progress::HuntProgress;
use super::spec::HuntSpec;
use crate::algebra::{Base, CodeType, Control, CyclicRing, Metric, Result};

/// A search for the one-generator quasi-twisted code of each type that has the greatest distance.
///
/// ```
/// use hensel::algebra::{Base, Control, CyclicRing, Metric, Twist};
/// use hensel::explore::{Ending, Hunt};
///
/// // The octacode is the best free code of two negacyclic blocks of length 4, and no linear code is better.
/// let ring = CyclicRing::twisted(Base::finite(2, 2)?, 4, &Twist::new(-1))?;
/// let outcome = Hunt::new(&ring, 2, Metric::Lee).rank(4).run(&Control::new(), |_| {})?;
/// let best = outcome.finds().next().unwrap();
/// assert_eq!(best.bounds().exact(), Some(&6u32.into()));
/// assert_eq!(outcome.ending(), Some(Ending::Exhausted));
/// # Ok::<(), hensel::algebra::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Hunt {
    spec: HuntSpec,
    limits: HuntLimits,
}

impl Hunt {
    /// Among the codes of `index` blocks in `ring`. It has the seed 0, all cores and no limit.
    pub fn new(ring: &CyclicRing, index: usize, metric: Metric) -> Self {
        let spec = HuntSpec::of_blocks(ring.base(), ring.n(), ring.twist(), index, metric);
        Self { spec, limits: HuntLimits::default() }
    }

    /// The same for every way to split `length` into equal blocks, with the twists 1 and -1.
    pub fn of_length(base: &Base, length: usize, metric: Metric) -> Self {
        Self { spec: HuntSpec::of_length(base, length, metric), limits: HuntLimits::default() }
    }

    /// Keeps to the codes of one type.
    pub fn code_type(mut self, code_type: CodeType) -> Self {
        self.spec.code_type = Some(code_type);
        self
    }

    /// Keeps to the free codes of one rank.
    pub fn rank(self, rank: usize) -> Self {
        self.code_type(CodeType::new([(0, rank)]))
    }

    /// Chooses the random numbers.
    pub fn seed(mut self, seed: u64) -> Self {
        self.limits.seed = seed;
        self
    }

    /// Ends after this many candidates.
    pub fn candidates(mut self, candidates: u64) -> Self {
        self.limits.candidates = Some(candidates);
        self
    }

    /// Ends once a code of any type is proved to have this distance or more.
    pub fn target(mut self, distance: BigUint) -> Self {
        self.limits.target = Some(distance);
        self
    }

    /// Ends after this time.
    pub fn time_limit(mut self, limit: Duration) -> Self {
        self.limits.time = Some(limit);
        self
    }

    /// The number of threads; 0 means one for each core. Unless time or a stop ends the hunt, no find depends on it.
    pub fn threads(mut self, threads: usize) -> Self {
        self.limits.threads = threads;
        self
    }

    /// Hunts until the space is exhausted, a limit is reached or `control` stops it, and returns the last report.
    /// Calls `report` on this thread every few milliseconds.
    ///
    /// Memory is bounded. Where there are more than about ten thousand types, only those that are met first are kept.
    ///
    /// # Errors
    /// [`Error::Invalid`](crate::algebra::Error::Invalid) over the p-adic integers, for no blocks, and for a type
    /// that no code of this length has. [`Error::TooLarge`](crate::algebra::Error::TooLarge) past the
    /// [limits](crate::algebra::limits).
    pub fn run(&self, control: &Control, mut report: impl FnMut(&HuntProgress)) -> Result<HuntProgress> {
        Hunter::run(&self.spec, &self.limits, HuntProgress::default(), control, &mut |progress| {
            report(progress);
            Ok(())
        })
    }
}
