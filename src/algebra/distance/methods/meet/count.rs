//! Counting the light words of a code, each once.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use num_bigint::BigUint;

use super::joins::{Effort, Joins, Wanted, Window};
use super::sifter::{Kept, Sifter, scalars_by_lead};
use crate::algebra::code::{Code, Distribution, Metric};
use crate::algebra::distance::kernels::{Collector, Found};
use crate::algebra::distance::problem::Problem;
use crate::algebra::distance::sweep::Nanoseconds;
use crate::algebra::runtime::{
    Control, Error, Result, check_cancelled, invalid, run_in_order, thread_count, too_large,
};

/// To spell out a word and find how many it stands for.
pub(super) const COLLECTION: Nanoseconds = 400.0;
/// A count of more than about a year on one core is not begun.
pub(crate) const MAX_COST: Nanoseconds = 3e16;

/// Words of one weight, of which `kept_shifts` shifts are counted.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Kind {
    weight: u64,
    kept_shifts: u64,
}

type Tally = BTreeMap<Kind, u128>;

struct Counter<'a> {
    sifter: Sifter<'a>,
    limit: u64,
    scalars: &'a [Vec<u64>],
    tally: Tally,
}

impl Collector for Counter<'_> {
    fn budget(&self) -> u64 {
        self.limit
    }

    fn collect(&mut self, found: &Found) {
        if let Some(Kept { kept_shifts, lead, .. }) = self.sifter.sift(found) {
            let multiples = self.scalars[lead as usize].len() as u128;
            *self.tally.entry(Kind { weight: found.weight, kept_shifts }).or_default() += multiples;
        }
    }
}

/// The number of nonzero words of each weight up to `limit`, in the alphabet's units.
pub(super) fn count(
    problem: &Problem,
    joins: &Joins,
    windows: &[Window],
    limit: u64,
    threads: usize,
    mut report: impl FnMut(f64),
) -> Result<BTreeMap<u64, u128>> {
    let scalars = &scalars_by_lead(joins.alphabet());
    let (mut tally, mut done) = (Tally::new(), 0.0);
    let total: f64 = windows.iter().map(|window| window.shape.cost).sum();
    for (index, window) in windows.iter().enumerate() {
        let (join, units, windows) = (joins.join(window), window.shape.units(), &windows[..=index]);
        let work = |unit| {
            let sifter = Sifter::new(problem, joins, windows);
            let mut counter = Counter { sifter, limit, scalars, tally: Tally::new() };
            join.run(unit, &mut counter);
            counter.tally
        };
        run_in_order(0..units, threads.min(units as usize), &Control::current(), work, |found: Option<Tally>| {
            if let Some(found) = found {
                found.into_iter().for_each(|(kind, count)| *tally.entry(kind).or_default() += count);
                done += window.shape.cost / units as f64;
                report((done / total).min(1.0));
            }
            ControlFlow::Continue(())
        });
        check_cancelled()?;
    }
    let mut counts = BTreeMap::new();
    for (Kind { weight, kept_shifts }, count) in tally {
        *counts.entry(weight).or_default() += count * joins.turns() as u128 / u128::from(kept_shifts);
    }
    Ok(counts)
}

impl Code {
    /// The start of the weight distribution, up to `max_weight`, for a code that may be far too large to list.
    ///
    /// It takes about as long as a proof that no word is that light, and some time for each word, or
    /// for each class of shifts. Uses `threads` threads (0 for all cores), and reports the share done now and then.
    ///
    /// ```
    /// use hensel::algebra::{Base, Code, Control, CyclicRing, Extension, Family, Metric};
    ///
    /// let ring = CyclicRing::new(Base::finite(2, 1)?, 103)?;
    /// let code = Code::cyclic(Family::QuadraticResidue.ideal(&ring)?).extended(Extension::ZeroSum)?;
    /// let weights = code.light_weight_distribution(Metric::Hamming, 20, 0, &Control::new(), |_| {})?;
    /// assert_eq!(weights.counts[1..], [(20u32.into(), 1_138_150u32.into())]);
    /// # Ok::<(), hensel::algebra::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Invalid`](crate::algebra::Error::Invalid) for a p-adic code.
    /// [`TooLarge`](crate::algebra::Error::TooLarge) if the count would take years. Beyond q = 256 or a length
    /// of 4096, and for a code with as many generators as coordinates, it has the limits of
    /// [`weight_distribution`](Self::weight_distribution).
    /// [`Cancelled`](crate::algebra::Error::Cancelled) if `control` stops it.
    pub fn light_weight_distribution(
        &self,
        metric: Metric,
        max_weight: u64,
        threads: usize,
        control: &Control,
        report: impl FnMut(f64),
    ) -> Result<Distribution> {
        if self.base().is_p_adic() {
            invalid!("a p-adic code has infinitely many words, and so no weight distribution: choose a finite a");
        }
        control.run(|| {
            let problem = Problem::new(self, metric)?;
            let problem = problem.with_shift_of_rows(self.given_shift())?.unwrap_or(problem);
            let planned = Joins::new(&problem, None).and_then(|joins| {
                let heaviest = joins.alphabet().heaviest() * problem.length as u64;
                let limit = heaviest.min(max_weight / joins.alphabet().unit);
                let cover =
                    joins.plan(Wanted { limit, collection: Some(COLLECTION), visits: 0.0 }, Effort::Thorough)?;
                Some((joins, cover, limit))
            });
            // A word of a listing costs about a nanosecond.
            let listing = (problem.ring.p() as f64).powf(problem.code_type.log_size(self.base()).unwrap_or(0) as f64);
            let Some((joins, cover, limit)) =
                planned.filter(|(_, cover, _)| cover.cost <= MAX_COST.min(1e6 + 1e3 * listing))
            else {
                let mut all = match self.weight_distribution(metric, threads, control, report) {
                    Err(Error::TooLarge(cause)) if !Joins::applies_to(&problem) => too_large!(
                        "counting light words needs q up to 256, a length up to 4096 or for large q less, and fewer \
                         generators than coordinates; and {cause}"
                    ),
                    Err(Error::TooLarge(cause)) => {
                        too_large!("the words up to weight {max_weight} are out of reach, and {cause}")
                    }
                    all => all?,
                };
                all.counts.retain(|(weight, _)| *weight <= max_weight.into());
                return Ok(all);
            };
            let counts = count(&problem, &joins, &cover.windows, limit, thread_count(threads), report)?;
            let counts =
                counts.into_iter().map(|(weight, count)| ((weight * joins.alphabet().unit).into(), count.into()));
            Ok(Distribution {
                counts: [(BigUint::ZERO, BigUint::ONE)].into_iter().chain(counts).collect(),
                through_dual: false,
            })
        })
    }
}
