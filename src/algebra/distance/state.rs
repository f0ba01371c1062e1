//! Everything that a search has established and that it needs in order to go on.

use num_bigint::BigUint;

use super::sweep::{Lightest, Nanoseconds};
use crate::algebra::Vector;

#[derive(Clone, Debug)]
pub(super) struct State {
    pub lower: BigUint,
    pub reason: String,
    pub upper: BigUint,
    pub witness: Vector,
    /// Whether the bounds from the torsion codes have been tried.
    pub opened: bool,
    /// The estimated cost of the last finished sweep.
    pub last_cost: Nanoseconds,
    /// How many random trials are done.
    pub trials: u64,
    pub round: Option<Round>,
}

/// A sweep under way.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Round {
    pub prover: String,
    pub limit: BigUint,
    /// The upper bound when it began.
    pub upper: BigUint,
    pub units: u64,
    /// The units before this one are finished.
    pub done: u64,
    /// For a sweep that shards share out, its units over all of them. It stays when this shard is done.
    pub shared: Option<u64>,
}

impl State {
    pub fn new(upper: BigUint, witness: Vector) -> Self {
        let reason = "the least weight of a symbol".to_owned();
        Self { lower: BigUint::ONE, reason, upper, witness, opened: false, last_cost: 0.0, trials: 0, round: None }
    }

    pub fn is_exact(&self) -> bool {
        self.lower >= self.upper
    }

    /// Takes the word that was found, if it is lighter, and tells whether it was.
    pub fn absorb(&mut self, found: Lightest) -> bool {
        let Some(word) = found.word.filter(|_| found.below < self.upper) else { return false };
        (self.upper, self.witness) = (found.below, word);
        true
    }

    /// Records that no word is lighter than `bound`, or than the witness.
    pub fn raise(&mut self, bound: BigUint, reason: impl FnOnce() -> String) {
        let bound = bound.min(self.upper.clone());
        if bound > self.lower {
            (self.lower, self.reason) = (bound, reason());
        }
    }
}
