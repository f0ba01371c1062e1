//! Which ideals get a record, and the threads that solve them.

use std::collections::BTreeMap;
use std::ops::{ControlFlow, Range};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use num_traits::ToPrimitive;

use super::record::Record;
use super::solver::Solver;
use super::spec::SurveySpec;
use crate::algebra::{Control, Error, Ideal, IdealList, Result, check_cancelled, run_in_order, thread_count};

/// From this many ideals on, each thread takes its own ideals; below, all threads share each search.
const MANY_IDEALS: u64 = 1000;
const IDEALS_PER_UNIT: u64 = 27;

/// What the multipliers are taken to act on. The two differ only under the self-dual extension.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Classes {
    /// The codes that are listed, with their extension.
    OfCodes,
    /// Their ideals, which can join inequivalent codes. It serves only to read the files that have it.
    OfIdeals,
}

/// A survey under way, with what it has learnt.
pub(crate) struct Surveyor {
    list: IdealList,
    solver: Solver,
    threads: usize,
    ideals_per_unit: u64,
    /// The index that each unit under way has reached, by its first one.
    under_way: Mutex<BTreeMap<u64, Arc<AtomicU64>>>,
}

impl Surveyor {
    /// `threads` may be 0, for one on each core.
    pub(crate) fn new(spec: &SurveySpec, threads: usize) -> Result<Self> {
        let list = spec.ideals()?;
        let threads = thread_count(threads);
        let under_way = Mutex::default();
        Ok(if *list.count() >= MANY_IDEALS.into() {
            Self { list, solver: Solver::new(spec, 1)?, threads, ideals_per_unit: IDEALS_PER_UNIT, under_way }
        } else {
            Self { list, solver: Solver::new(spec, threads)?, threads: 1, ideals_per_unit: 1, under_way }
        })
    }

    pub(crate) fn spec(&self) -> &SurveySpec {
        &self.solver.spec
    }

    /// The ideals that pass the filter, over all shards.
    pub(crate) fn list(&self) -> &IdealList {
        &self.list
    }

    /// The index at which the survey ends: the count of the list, if that fits.
    pub(crate) fn end(&self) -> u64 {
        self.list.count().to_u64().unwrap_or(u64::MAX)
    }

    /// Quicker than reading the record's label.
    fn ideal(&self, record: &Record) -> Ideal {
        self.list.get(&record.index.into()).expect("the record is of this survey")
    }

    /// The shard, from 1, that has `record` when there are `count`.
    pub(super) fn shard_of(&self, record: &Record, count: u32) -> u32 {
        self.solver.multipliers.shard_of(&self.ideal(record), count)
    }

    /// Takes in a record of an earlier run of this survey, to spare searches.
    pub(crate) fn remember(&self, record: &Record) -> Result<()> {
        let Some(bounds) = record.bounds.clone() else { return Ok(()) };
        self.solver.remember(&self.ideal(record), bounds)
    }

    /// The records that [`run`](Self::run) gives at `indices`, with no search and so with no bounds.
    pub(super) fn outline(&self, indices: Range<u64>, classes: Classes) -> impl Iterator<Item = Result<Record>> {
        indices.filter_map(move |index| self.outline_at(index, classes).transpose())
    }

    /// The record at `index`, without its bounds, if that ideal gets one.
    pub(super) fn outline_at(&self, index: u64, classes: Classes) -> Result<Option<Record>> {
        check_cancelled()?;
        match self.list.get(&index.into()) {
            Some(ideal) => self.describe(index, &ideal, classes),
            None => Ok(None),
        }
    }

    fn describe(&self, index: u64, ideal: &Ideal, classes: Classes) -> Result<Option<Record>> {
        let Solver { spec, multipliers, .. } = &self.solver;
        if spec.shard.is_some_and(|shard| multipliers.shard_of(ideal, shard.count()) != shard.number()) {
            return Ok(None);
        }
        let Some(code) = spec.code_if_any(ideal)? else { return Ok(None) };
        let class_size = if classes == Classes::OfCodes && spec.has_self_dual_extension() {
            let class = multipliers.self_dual_class(spec, &code)?;
            if spec.up_to_equivalence && class[0] != *ideal {
                return Ok(None);
            }
            class.len()
        } else {
            let class = multipliers.class(ideal);
            if spec.up_to_equivalence && !class.is_first {
                return Ok(None);
            }
            class.size
        };
        let (label, is_self_dual) = (ideal.label(), code.is_self_dual()?);
        Ok(Some(Record { index, label, code_type: ideal.code_type(), is_self_dual, class_size, bounds: None }))
    }

    /// While the survey runs, the index of the first ideal that is being solved. All later lines wait for it.
    pub(crate) fn awaited(&self) -> Option<u64> {
        self.under_way().values().next().map(|index| index.load(Ordering::Relaxed))
    }

    /// The record at `index` without its bounds, if there is one.
    pub(crate) fn unsolved(&self, index: u64) -> Option<Record> {
        self.outline_at(index, Classes::OfCodes).ok()?
    }

    fn under_way(&self) -> MutexGuard<'_, BTreeMap<u64, Arc<AtomicU64>>> {
        self.under_way.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn solve_unit(&self, indices: Range<u64>) -> Result<Vec<Record>> {
        let (first, reached) = (indices.start, Arc::new(AtomicU64::new(indices.start)));
        self.under_way().insert(first, Arc::clone(&reached));
        let records = self.solve(indices, &reached);
        self.under_way().remove(&first);
        records
    }

    fn solve(&self, indices: Range<u64>, reached: &AtomicU64) -> Result<Vec<Record>> {
        let mut records = Vec::new();
        for index in indices {
            check_cancelled()?;
            reached.store(index, Ordering::Relaxed);
            let ideal = self.list.get(&index.into()).expect("the index is in the list");
            let Some(mut record) = self.describe(index, &ideal, Classes::OfCodes)? else { continue };
            if !ideal.is_zero() {
                record.bounds = Some(self.solver.solve(&ideal)?);
            }
            records.push(record);
        }
        Ok(records)
    }

    /// Solves the ideals at `indices`. Hands `take`, on this thread and in order, each batch of records (often
    /// empty) with the index that comes next.
    ///
    /// Ends at the first error of `take`, or with [`Error::Cancelled`] if `control` stops it before the last batch.
    pub(crate) fn run<E: From<Error>>(
        &self,
        indices: Range<u64>,
        control: &Control,
        mut take: impl FnMut(Vec<Record>, u64) -> std::result::Result<(), E>,
    ) -> std::result::Result<(), E> {
        let mut taken = Ok(());
        let outcome = self.run_while(indices, control, &mut |records, next| {
            taken = take(records, next);
            taken.is_ok()
        });
        taken?;
        Ok(outcome?)
    }

    fn run_while(
        &self,
        indices: Range<u64>,
        control: &Control,
        take: &mut dyn FnMut(Vec<Record>, u64) -> bool,
    ) -> Result<()> {
        let Range { start, end } = indices;
        let units = end.saturating_sub(start).div_ceil(self.ideals_per_unit);
        let start_of = |unit: u64| start.saturating_add(unit.saturating_mul(self.ideals_per_unit)).min(end);
        let solve_unit = |unit| self.solve_unit(start_of(unit)..start_of(unit + 1));
        // A unit that was unwound by a stop has left its index behind.
        self.under_way().clear();
        let mut done = 0;
        let mut error = Error::Cancelled;
        run_in_order(0..units, self.threads, control, solve_unit, |batch| {
            let records = match batch {
                None => Vec::new(),
                Some(Ok(records)) => {
                    done += 1;
                    records
                }
                Some(Err(cause)) => {
                    error = cause;
                    return ControlFlow::Break(());
                }
            };
            if take(records, start_of(done)) { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        if done == units { Ok(()) } else { Err(error) }
    }
}
