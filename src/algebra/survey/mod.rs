//! The distance of every ideal of a ring.
//!
//! One ideal of each class under the multipliers is solved. A code's lower bound holds for every
//! code inside it, and a witness bounds every code that contains it, so most ideals are settled by
//! their neighbours in the lattice and their torsion codes, with no search of their own.

mod classes;
mod memory;
mod solver;

use std::ops::ControlFlow;
use std::time::Duration;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use self::solver::Solver;
use crate::algebra::code::{Code, Extension, Metric};
use crate::algebra::ideals::{CyclicRing, Filter, Ideal, IdealList};
use crate::algebra::numbers::Exponent;
use crate::algebra::runtime::{Control, Error, Result, Shard, cancellation_point, run_in_order, thread_count};

/// From this many ideals on, each thread takes its own ideals; below, all threads share each search.
const MANY_IDEALS: u64 = 1000;
const IDEALS_PER_UNIT: u64 = 27;

/// What to survey. Without a time limit, the rows do not depend on the threads, the shards or any restart.
#[derive(Clone, Debug)]
pub(crate) struct Survey {
    pub ring: CyclicRing,
    pub filter: Filter,
    /// For the p-adic integers, the largest finite exponent; see [`IdealList::new`].
    pub depth: u32,
    pub metric: Metric,
    /// With [`Extension::SelfDual`], only the ideals that have that extension get a row.
    pub extension: Option<Extension>,
    /// Only the first ideal of each class gets a row.
    pub up_to_equivalence: bool,
    /// All that the multipliers make of an ideal belong to one shard, chosen by a hash.
    pub shard: Option<Shard>,
    /// For each search. One that runs out leaves an interval.
    pub time_limit: Option<Duration>,
    /// 0 means one for each core.
    pub threads: usize,
}

/// One ideal with its distance.
#[derive(Clone, Debug)]
pub(crate) struct Row {
    /// Its place in the list of the ideals that pass the filter.
    pub index: u64,
    /// With the survey's extension.
    pub code: Code,
    /// Proved lower and upper bounds, which are equal for a distance; `None` for the zero code.
    pub bounds: Option<(BigUint, BigUint)>,
    /// How many of the listed codes the multipliers make of it.
    pub class_size: usize,
}

/// What the multipliers are taken to act on. The two differ only under the self-dual extension.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Classes {
    /// The codes that are listed, with their extension.
    OfCodes,
    /// Their ideals, which can join inequivalent codes. It serves only to read the files that have it.
    OfIdeals,
}

/// A survey under way, with what it has learnt.
pub(crate) struct Surveyor<'a> {
    survey: &'a Survey,
    list: IdealList,
    solver: Solver<'a>,
    threads: usize,
    ideals_per_unit: u64,
}

impl Survey {
    /// Every ideal, not extended, on all cores and with no time limit.
    pub(crate) fn new(ring: &CyclicRing, metric: Metric) -> Self {
        let (ring, filter) = (ring.clone(), Filter::default());
        Self {
            ring,
            filter,
            depth: 0,
            metric,
            extension: None,
            up_to_equivalence: false,
            shard: None,
            time_limit: None,
            threads: 0,
        }
    }

    pub(crate) fn start(&self) -> Result<Surveyor<'_>> {
        self.metric.check_defined(self.ring.base())?;
        let (list, cores) = (IdealList::new(&self.ring, &self.filter, self.depth)?, thread_count(self.threads));
        let (threads, ideals_per_unit) =
            if *list.count() >= MANY_IDEALS.into() { (cores, IDEALS_PER_UNIT) } else { (1, 1) };
        Ok(Surveyor { survey: self, list, solver: Solver::new(self, cores / threads), threads, ideals_per_unit })
    }
}

impl Surveyor<'_> {
    /// The ideals that pass the filter, over all shards.
    pub(crate) fn list(&self) -> &IdealList {
        &self.list
    }

    /// Takes bounds from an earlier run of the same survey, to spare searches after a restart.
    pub(crate) fn remember(&self, exponents: &[Exponent], lower: BigUint, upper: BigUint) {
        self.solver.remember(&Ideal::from_fn(&self.survey.ring, |i| exponents[i]), lower, upper);
    }

    /// The rows that [`run`](Self::run) gives, with no search and so with no bounds.
    pub(crate) fn outline(&self) -> impl Iterator<Item = Row> + '_ {
        self.outline_with(Classes::OfCodes)
    }

    pub(crate) fn outline_with(&self, classes: Classes) -> impl Iterator<Item = Row> + '_ {
        (0..self.list.count().to_u64().unwrap_or(u64::MAX)).filter_map(move |index| self.admit(index, classes))
    }

    /// Whether the two kinds of [`Classes`] can differ here.
    pub(crate) fn has_finer_classes(&self) -> bool {
        self.survey.is_self_dual()
    }

    /// Whether a run that had `rows` rows before the place `next` left some out, by taking [`Classes::OfIdeals`].
    pub(crate) fn has_more_rows(&self, rows: u64, next: u64) -> bool {
        let due = || (0..next).filter_map(|index| self.outline_at(index)).count() as u64;
        self.has_finer_classes() && self.survey.up_to_equivalence && due() > rows
    }

    /// The row at one place of the list, without its bounds, if that ideal gets one.
    pub(crate) fn outline_at(&self, index: u64) -> Option<Row> {
        self.admit(index, Classes::OfCodes)
    }

    /// The shard, from 1, that has the ideal with these exponents when there are `count`.
    pub(crate) fn owner(&self, exponents: &[Exponent], count: u32) -> u32 {
        shard_of(&self.solver.multipliers.first(exponents), count)
    }

    /// The row at `index`, without its bounds, if that ideal gets one in this shard.
    pub(crate) fn admit(&self, index: u64, classes: Classes) -> Option<Row> {
        cancellation_point();
        let (ideal, multipliers) = (self.list.get(&index.into())?, &self.solver.multipliers);
        let Survey { up_to_equivalence, shard, .. } = *self.survey;
        if shard.is_some_and(|shard| self.owner(ideal.exponents(), shard.count()) != shard.number()) {
            return None;
        }
        let code = self.survey.code(&ideal).ok()?;
        let class_size = if classes == Classes::OfCodes && self.has_finer_classes() {
            let class = multipliers.self_dual_class(&code);
            (!up_to_equivalence || class[0] == ideal).then_some(class.len())?
        } else {
            let is_listed = !up_to_equivalence || multipliers.first(ideal.exponents()) == ideal.exponents();
            is_listed.then(|| multipliers.class_size(ideal.exponents()))?
        };
        Some(Row { index, code, bounds: None, class_size })
    }

    fn row(&self, index: u64) -> Result<Option<Row>> {
        let Some(row) = self.outline_at(index) else { return Ok(None) };
        let ideal = row.code.ideal().filter(|ideal| !ideal.is_zero());
        let known = ideal.map(|ideal| self.solver.solve(ideal)).transpose()?;
        Ok(Some(Row { bounds: known.map(|known| (known.lower, known.upper)), ..row }))
    }

    /// Goes through the list from index `from`. Hands `emit`, on this thread and in order, each batch
    /// of rows (often empty) with the index that comes next. Returns that index for the last batch;
    /// it is below the list's count if `emit` broke off or `control` was cancelled.
    pub(crate) fn run(
        &self,
        from: u64,
        control: &Control,
        mut emit: impl FnMut(Vec<Row>, u64) -> ControlFlow<()>,
    ) -> Result<u64> {
        let count = self.list.count().to_u64().unwrap_or(u64::MAX);
        let start_of = |unit: u64| from.saturating_add(unit.saturating_mul(self.ideals_per_unit)).min(count);
        let rows = |unit| {
            (start_of(unit)..start_of(unit + 1))
                .filter_map(|index| self.row(index).transpose())
                .collect::<Result<Vec<Row>>>()
        };
        let (mut done, mut failure) = (0, None);
        run_in_order(
            0..count.saturating_sub(from).div_ceil(self.ideals_per_unit),
            self.threads,
            control,
            rows,
            |batch| match batch {
                None => emit(Vec::new(), start_of(done)),
                Some(Ok(rows)) => {
                    done += 1;
                    emit(rows, start_of(done))
                }
                Some(Err(error)) => {
                    failure = Some(error).filter(|error| *error != Error::Cancelled);
                    ControlFlow::Break(())
                }
            },
        );
        failure.map_or(Ok(start_of(done)), Err)
    }
}

/// The shard, from 1, of the class that begins with these exponents. Files rely on it, so it never changes.
fn shard_of(exponents: &[Exponent], count: u32) -> u32 {
    let hash = exponents.iter().fold(0u64, |hash, m| {
        let mixed = (hash ^ (u64::from(m.finite().unwrap_or(u32::MAX)) + 1)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        mixed ^ mixed >> 32
    });
    (hash % u64::from(count)) as u32 + 1
}
