//! A session: a code, how it is looked at, and what is known about it and others.

mod file;
mod hunt;
mod read;
mod write;

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use num_bigint::BigUint;

pub(crate) use self::file::SessionFile;
pub(crate) use self::hunt::{HuntParameters, SessionHunt, StoredFind};
use super::{CodeSpec, RingSpec, Share, Source, SpecError};
use crate::algebra::distance::{Bounds, Checkpoint};
use crate::algebra::{self, Code, CyclicRing, Metric, Vector};
use crate::notation::Entries;

/// The newest version of the file format. A file is written in the [least](CodeSpec::least_format) that its codes allow.
const FORMAT: i64 = 3;

/// A session as its file has it. Nothing in it is checked until it is [resolved](Self::resolve).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Session {
    pub(crate) title: String,
    pub(crate) description: String,
    pub(crate) spec: CodeSpec,
    pub(crate) view: View,
    pub(crate) bookmarks: Vec<Bookmark>,
    pub(crate) results: Vec<StoredResult>,
    /// The parameters on the Hunt screen, once the user has chosen some.
    pub(crate) hunt: Option<HuntParameters>,
    pub(crate) hunts: Vec<SessionHunt>,
}

/// How the workbench looks. It gives the names their meaning, and passes over those it does not know.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct View {
    pub(crate) screen: Option<String>,
    pub(crate) pane: Option<String>,
    pub(crate) zoom: bool,
    pub(crate) metric: Option<Metric>,
    pub(crate) matrix: Option<String>,
    pub(crate) entries: Option<Entries>,
    /// A text for [`parse_filter`](crate::notation::parse_filter).
    pub(crate) filter: String,
    pub(crate) theorems: TheoremsView,
    /// The highest finite level of the Lift screen.
    pub(crate) lift_to: Option<u32>,
    pub(crate) survey: SurveyView,
    pub(crate) words: WordsView,
}

/// The words of the Words screen, for the session's code, and how they are written.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct WordsView {
    /// A text for [`parse_message`](crate::notation::parse_message).
    pub(crate) message: Option<String>,
    /// A text for [`parse_word`](crate::notation::parse_word), with a `?` for each erasure.
    pub(crate) error: Option<String>,
    /// That of a random error.
    pub(crate) error_weight: Option<BigUint>,
    pub(crate) gray: bool,
    pub(crate) signed: bool,
}

/// The choices of the Survey screen.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct SurveyView {
    /// A column's name, after a `-` for descending order.
    pub(crate) sort: Option<String>,
    pub(crate) best: bool,
    pub(crate) short_list: bool,
    pub(crate) up_to_equivalence: bool,
    /// Seconds, or `none`.
    pub(crate) time_limit: Option<String>,
}

/// The place in the paper's statements that the Theorems screen shows.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct TheoremsView {
    /// A check's id.
    pub(crate) statement: Option<String>,
    /// From 1; 0 is the statement's overview.
    pub(crate) step: usize,
    pub(crate) paper_rings: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Bookmark {
    pub(crate) spec: CodeSpec,
    pub(crate) note: String,
}

/// Bounds on a distance as a file claims them. Only a [`Verified`] result may be shown.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct StoredResult {
    spec: CodeSpec,
    metric: Metric,
    lower: BigUint,
    upper: BigUint,
    witness: Vec<BigUint>,
    reason: String,
    checkpoint: Option<Checkpoint>,
    share: Option<Share>,
}

/// A stored result whose witness is a word of its code, with the weight claimed.
#[derive(Clone, Debug)]
pub(crate) struct Verified {
    pub(crate) code: Code,
    pub(crate) metric: Metric,
    pub(crate) bounds: Bounds,
    pub(crate) checkpoint: Option<Checkpoint>,
}

/// A stored result that failed. Put `stored` back among the results when saving, so that it is not lost.
#[derive(Clone, Debug)]
pub(crate) struct Rejected {
    pub(crate) stored: StoredResult,
    pub(crate) cause: SpecError,
}

/// A session with its algebra done.
#[derive(Clone, Debug)]
pub(crate) struct Resolved {
    pub(crate) ring: CyclicRing,
    /// With the spec's dual and extension applied.
    pub(crate) code: Code,
    pub(crate) results: Vec<Verified>,
    pub(crate) rejected: Vec<Rejected>,
}

impl StoredResult {
    /// The checkpoint is kept only while the bounds are apart.
    pub(crate) fn new(code: &Code, metric: Metric, bounds: &Bounds, checkpoint: Option<&Checkpoint>) -> Self {
        Self {
            spec: CodeSpec::of(code),
            metric,
            lower: bounds.lower.clone(),
            upper: bounds.upper.clone(),
            witness: bounds.witness.iter().collect(),
            reason: bounds.reason.clone(),
            checkpoint: checkpoint.filter(|_| bounds.exact().is_none()).cloned(),
            share: None,
        }
    }

    /// The same bounds as the outcome of one shard, if there is a `share`.
    pub(crate) fn shared(self, share: Option<Share>) -> Self {
        Self { share, ..self }
    }

    pub(crate) fn share(&self) -> Option<&Share> {
        self.share.as_ref()
    }

    /// Also that of a shard, which a [`Verified`] result leaves out, since no whole search can go on from it.
    pub(crate) fn checkpoint(&self) -> Option<&Checkpoint> {
        self.checkpoint.as_ref()
    }

    /// `code` is that of this result's spec.
    fn verify(&self, code: Code) -> Result<Verified, SpecError> {
        let witness = Vector::new(code.base().residues(), self.witness.iter().cloned());
        let (lower, upper, reason) = (self.lower.clone(), self.upper.clone(), self.reason.clone());
        let bounds = Bounds::verified(&code, self.metric, lower, upper, witness, reason)?;
        Ok(Verified {
            code,
            metric: self.metric,
            bounds,
            checkpoint: self.checkpoint.clone().filter(|_| self.share.is_none()),
        })
    }
}

/// The code of `spec`. Its ring is factored only if it is needed, and is not among `rings` yet.
pub(crate) fn code_among(spec: &CodeSpec, rings: &mut HashMap<RingSpec, CyclicRing>) -> Result<Code, SpecError> {
    match (&spec.source, rings.entry(spec.ring.clone())) {
        (Source::Rows(_), _) => spec.code(),
        (_, Entry::Occupied(known)) => spec.code_in(known.get()),
        (_, Entry::Vacant(place)) => spec.code_in(place.insert(spec.ring.ring()?)),
    }
}

impl Session {
    pub(crate) fn new(spec: CodeSpec) -> Self {
        Self { spec, ..Self::default() }
    }

    /// Factors the ring, builds the code and checks every stored result. This can take long, so
    /// the workbench calls it on its worker, inside [`Control::run`](algebra::Control::run).
    pub(crate) fn resolve(&self) -> Result<Resolved, SpecError> {
        let ring = self.spec.ring.ring()?;
        let code = self.spec.code_in(&ring)?;
        let mut rings = HashMap::from([(self.spec.ring.clone(), ring.clone())]);
        // Equal specs share one code, since a matrix may be large.
        let mut codes = HashMap::from([(&self.spec, code.clone())]);
        let mut resolved = Resolved { ring, code, results: Vec::new(), rejected: Vec::new() };
        for stored in &self.results {
            let code = match codes.entry(&stored.spec) {
                Entry::Occupied(known) => Ok(known.get().clone()),
                Entry::Vacant(place) => code_among(&stored.spec, &mut rings).map(|code| place.insert(code).clone()),
            };
            match code.and_then(|code| stored.verify(code)) {
                Ok(verified) => resolved.results.push(verified),
                Err(cause @ SpecError::Algebra(algebra::Error::Cancelled)) => return Err(cause),
                Err(cause) => resolved.rejected.push(Rejected { stored: stored.clone(), cause }),
            }
        }
        Ok(resolved)
    }
}
