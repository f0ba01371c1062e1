//! What a survey is of.

use std::time::Duration;

use num_bigint::BigUint;

use super::record::Record;
use crate::algebra::{Code, CodeId, CyclicRing, Error, Extension, Filter, Ideal, IdealList, Metric, Result, Shard};

/// At a million ideals a second, this many take a month.
const ENDLESS: u64 = 2_500_000_000_000;

/// All that the records depend on. Without a time limit, they do not depend on the threads or on any restart.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct SurveySpec {
    pub ring: CyclicRing,
    pub filter: Filter,
    /// For the p-adic integers, the largest finite exponent; see [`IdealList::new`].
    pub depth: u32,
    pub metric: Metric,
    /// With [`Extension::SelfDual`], only the ideals that have that extension get a record.
    pub extension: Option<Extension>,
    /// Only the first ideal of each class gets a record.
    pub up_to_equivalence: bool,
    /// All that the multipliers make of an ideal belong to one shard, chosen by a hash.
    pub shard: Option<Shard>,
    /// For each search. One that runs out leaves an interval.
    pub time_limit: Option<Duration>,
}

impl SurveySpec {
    /// Every ideal, not extended, with no time limit.
    pub(crate) fn new(ring: &CyclicRing, metric: Metric) -> Self {
        Self {
            ring: ring.clone(),
            filter: Filter::default(),
            depth: 0,
            metric,
            extension: None,
            up_to_equivalence: false,
            shard: None,
            time_limit: None,
        }
    }

    /// The ideals that pass the filter, over all shards. Refuses a metric or an extension that the ring lacks.
    pub(crate) fn ideals(&self) -> Result<IdealList> {
        self.metric.check_defined(self.ring.base())?;
        if self.extension.is_some() {
            // The whole ring has this extension, unless no ideal has any.
            Code::cyclic(Ideal::whole(&self.ring)).extended(Extension::ZeroSum)?;
        }
        IdealList::new(&self.ring, &self.filter, self.depth)
    }

    /// Of each code, with its extension.
    pub(crate) fn length(&self) -> usize {
        self.ring.n() + usize::from(self.extension.is_some())
    }

    /// Whether the survey cannot finish, when `count` ideals pass its filter.
    pub(crate) fn is_endless(&self, count: &BigUint) -> bool {
        count / self.shard.map_or(1, Shard::count) > ENDLESS.into()
    }

    /// The ideal of one of this survey's records.
    pub(crate) fn ideal(&self, record: &Record) -> Ideal {
        record.label.ideal(&self.ring).expect("the record is of this ring")
    }

    pub(crate) fn code_id(&self, record: &Record) -> CodeId {
        CodeId { extension: self.extension, ..CodeId::new(Code::cyclic(self.ideal(record))) }
    }

    pub(super) fn has_self_dual_extension(&self) -> bool {
        self.extension == Some(Extension::SelfDual)
    }

    /// The code of `ideal`, with the survey's extension.
    pub(super) fn code(&self, ideal: &Ideal) -> Result<Code> {
        Code::cyclic(ideal.clone()).extended_by(self.extension)
    }

    /// The same, or `None` if the ideal does not have that extension.
    pub(super) fn code_if_any(&self, ideal: &Ideal) -> Result<Option<Code>> {
        match self.code(ideal) {
            Err(Error::Cancelled) => Err(Error::Cancelled),
            code => Ok(code.ok()),
        }
    }
}
