//! Everything that a search has established and that it needs in order to go on.

use num_bigint::BigUint;

use super::proof::{Proof, ProofStep};
use super::sweep::{Argument, Identity, Lightest, Nanoseconds};
use crate::algebra::numbers::Vector;

#[derive(Clone, Debug)]
pub(super) struct State {
    pub lower: BigUint,
    pub proof: Proof,
    pub upper: BigUint,
    pub witness: Vector,
    /// Whether the bounds from the torsion codes have been tried.
    pub has_torsion_bounds: bool,
    /// The estimated cost of the last finished sweep.
    pub last_cost: Nanoseconds,
    /// How many random trials are done.
    pub trials: u64,
    pub round: Option<Round>,
}

/// A sweep under way.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Round {
    pub argument: Argument,
    /// `None` until the sweep is set up, and in a checkpoint that has only [its name](super::named_sweeps).
    pub identity: Option<Identity>,
    pub limit: BigUint,
    /// The upper bound when it began.
    pub upper: BigUint,
    pub units: u64,
    /// The units before this one are finished.
    pub done: u64,
    /// For a sweep that shards share out, its units over all of them. It stays when this shard is done.
    pub shared: Option<u64>,
}

impl Round {
    /// One that is yet to begin.
    pub fn new(argument: Argument, limit: BigUint, upper: BigUint) -> Self {
        Self { argument, identity: None, limit, upper, units: 0, done: 0, shared: None }
    }
}

impl State {
    pub fn new(upper: BigUint, witness: Vector) -> Self {
        let proof = ProofStep::LeastSymbolWeight.into();
        Self {
            lower: BigUint::ONE,
            proof,
            upper,
            witness,
            has_torsion_bounds: false,
            last_cost: 0.0,
            trials: 0,
            round: None,
        }
    }

    pub fn is_exact(&self) -> bool {
        self.lower >= self.upper
    }

    /// Takes the word that was found, if it is lighter, and tells whether it was.
    pub fn absorb(&mut self, found: Lightest) -> bool {
        let Some(word) = found.word.filter(|_| found.below < self.upper) else { return false };
        self.upper = found.below;
        self.witness = word;
        true
    }

    /// Records that no word is lighter than `bound`, or than the witness.
    pub fn raise(&mut self, bound: BigUint, proof: impl Into<Proof>) {
        let bound = bound.min(self.upper.clone());
        if bound > self.lower {
            self.lower = bound;
            self.proof = proof.into();
        }
    }
}
