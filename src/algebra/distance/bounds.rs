//! What a search knows at any moment.

use std::fmt;
use std::time::Duration;

use num_bigint::BigUint;

use super::checkpoint::Checkpoint;
use super::proof::Proof;
use super::stage::Stage;
use super::sweep::Nanoseconds;
use crate::algebra::code::{Code, Metric};
use crate::algebra::numbers::Vector;
use crate::algebra::runtime::{Result, invalid};

/// lower ≤ d ≤ upper, both proved.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bounds {
    /// No nonzero codeword is lighter.
    pub lower: BigUint,
    /// The weight of the witness; for a p-adic one, a proved bound on its weight.
    pub upper: BigUint,
    /// The lightest nonzero codeword found. A p-adic one is cut to the precision.
    pub witness: Vector,
    /// The argument for the lower bound, as a short phrase in ASCII.
    pub reason: String,
    /// The same argument, step by step.
    proof: Proof,
}

impl Bounds {
    pub(crate) fn new(lower: BigUint, upper: BigUint, witness: Vector, proof: Proof) -> Self {
        Self { lower, upper, witness, reason: proof.to_string(), proof }
    }

    pub(crate) fn proof(&self) -> &Proof {
        &self.proof
    }

    /// Bounds read back from a file. Checks all that can be checked without searching again: that
    /// the witness is a nonzero word of `code` of weight `upper`, and that 1 ≤ lower ≤ upper.
    pub fn verified(
        code: &Code,
        metric: Metric,
        lower: BigUint,
        upper: BigUint,
        witness: Vector,
        reason: String,
    ) -> Result<Self> {
        metric.check_defined(code.base())?;
        if witness.is_zero() && !code.base().is_p_adic() || !code.contains(&witness)? {
            invalid!("the witness is not a nonzero word of this code");
        }
        // The precision can hide entries of a p-adic witness.
        let weight = metric.weight(&witness);
        if weight > upper || weight < upper && !code.base().is_p_adic() {
            invalid!("the witness has {metric} weight {weight}, not {upper}");
        }
        if lower > upper || lower < BigUint::ONE {
            invalid!("the lower bound {lower} does not lie between 1 and the upper bound {upper}");
        }
        Ok(Self::new(lower, upper, witness, Proof::read(&reason)))
    }

    /// Keeps what `other`, for the same code and metric, knows better. Tells whether its lower bound was taken.
    pub(crate) fn merge(&mut self, other: &Self) -> bool {
        if other.upper < self.upper {
            self.upper.clone_from(&other.upper);
            self.witness.clone_from(&other.witness);
        }
        // A stored lower bound is only the file's word, and a lighter codeword refutes it.
        let is_better = self.lower < other.lower && other.lower <= self.upper;
        if is_better {
            self.lower.clone_from(&other.lower);
            self.reason.clone_from(&other.reason);
            self.proof.clone_from(&other.proof);
        }
        is_better
    }

    /// The distance, once the bounds have met.
    pub fn exact(&self) -> Option<&BigUint> {
        (self.lower == self.upper).then_some(&self.upper)
    }
}

/// A report from a running search, or its last word.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The bounds so far.
    pub bounds: Bounds,
    /// What the search is doing, as a short phrase in ASCII.
    pub stage: String,
    /// Words looked at in this run.
    pub words: u64,
    /// Time spent in this run.
    pub elapsed: Duration,
    /// The share done, in 0..=1, of the work that would prove the present upper bound.
    pub fraction: f64,
    /// An estimate of the time to prove the present upper bound; a lighter word shortens it.
    pub time_left: Option<Duration>,
    /// Where to go on from; see [`Search::resume`](super::Search::resume).
    pub checkpoint: Checkpoint,
    /// What `stage` describes.
    pub(super) doing: Stage,
    /// The estimated cost of this run, which unlike its time is repeatable.
    pub(crate) work: Nanoseconds,
    /// For one shard of a search.
    pub(crate) part: Option<Part>,
}

/// How one shard of a search ended. Once all shards of one plan are complete, the least of their
/// upper bounds is the distance. Until then each shard's bounds hold by themselves.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Part {
    /// `None` until the shared sweep has begun, or if none was needed.
    pub plan: Option<Plan>,
    pub complete: bool,
}

/// The sweep that the shards of a search share out. As text, its two parts stand around a colon.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Plan {
    /// Stands for the code, the metric, the prover, the bounds and the number of units.
    pub name: String,
    /// Of the sweep itself. A file may know it only [by name](super::named_sweeps).
    pub identity: Option<String>,
}

impl fmt::Display for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.identity {
            Some(identity) => write!(f, "{}:{identity}", self.name),
            None => f.write_str(&self.name),
        }
    }
}

impl From<&str> for Plan {
    fn from(text: &str) -> Self {
        match text.split_once(':') {
            Some((name, identity)) => Self { name: name.to_owned(), identity: Some(identity.to_owned()) },
            None => Self { name: text.to_owned(), identity: None },
        }
    }
}

impl Progress {
    /// Whether the search has no hope of a proof; the stage then says why.
    pub(crate) fn is_out_of_reach(&self) -> bool {
        self.doing.is_out_of_reach()
    }

    /// The mean speed of this run.
    pub fn words_per_second(&self) -> f64 {
        self.words as f64 / self.elapsed.as_secs_f64().max(1e-6)
    }
}
