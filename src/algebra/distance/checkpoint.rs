//! The stored form of a search's state.

use itertools::Itertools;
use num_bigint::BigUint;

use super::proof::Proof;
use super::state::{Round, State};
use super::sweep::{Argument, Identity};
use crate::algebra::numbers::{Vector, Zq};
use crate::algebra::runtime::{Result, invalid, stable_hash};

/// Changes whenever the same data would be cut into other units. An older checkpoint then keeps its
/// bounds, and repeats only the sweep that was under way.
pub(super) const UNIT_SCHEME: u32 = 1;

/// Where a search stands. It names its code and metric by a fingerprint, and is refused for others.
///
/// Serialized, it is a flat table of strings. Big numbers are hexadecimal, and refer to the quotient
/// of the code that is searched. A checksum guards against damage, since a lower bound cannot be
/// checked without searching again.
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Checkpoint {
    fingerprint: String,
    lower: String,
    reason: String,
    upper: String,
    witness: String,
    /// The unit scheme, whether the torsion codes were tried, the last cost and the random trials.
    history: String,
    /// The limit, starting upper bound, units, finished units, shared units and argument of the sweep under way.
    sweep: String,
    /// Of that sweep. Without it, the sweep is known [by name](super::named_sweeps).
    #[serde(default, skip_serializing_if = "String::is_empty")]
    identity: String,
    checksum: String,
}

fn hex(text: &str) -> Option<BigUint> {
    BigUint::parse_bytes(text.as_bytes(), 16)
}

impl Checkpoint {
    pub(super) fn new(fingerprint: &str, state: &State) -> Self {
        let State { lower, proof, upper, witness, has_torsion_bounds, last_cost, trials, round } = state;
        let mut this = Self {
            fingerprint: fingerprint.to_owned(),
            lower: format!("{lower:x}"),
            reason: proof.to_string(),
            upper: format!("{upper:x}"),
            witness: witness.iter().map(|x| format!("{x:x}")).join(" "),
            history: format!("{UNIT_SCHEME} {has_torsion_bounds} {last_cost:e} {trials}"),
            sweep: round.as_ref().map(round_text).unwrap_or_default(),
            identity: round.as_ref().and_then(|round| Some(round.identity?.to_string())).unwrap_or_default(),
            checksum: String::new(),
        };
        this.checksum = this.expected_checksum();
        this
    }

    fn expected_checksum(&self) -> String {
        let Self { fingerprint, lower, reason, upper, witness, history, sweep, identity, checksum: _ } = self;
        let fields = [fingerprint, lower, reason, upper, witness, history, sweep].into_iter();
        stable_hash(&fields.chain(Some(identity).filter(|identity| !identity.is_empty())).join("\n"))
    }

    /// The sweep under way, whatever its unit scheme.
    pub(super) fn round(&self) -> Option<Round> {
        let (limit, upper, units, done, shared, argument) = self.sweep.splitn(6, ' ').collect_tuple()?;
        Some(Round {
            argument: Argument::read(argument),
            identity: Identity::parse(&self.identity),
            limit: hex(limit)?,
            upper: hex(upper)?,
            units: units.parse().ok()?,
            done: done.parse().ok()?,
            shared: shared.parse().ok(),
        })
    }

    /// The state, with its witness over `ring`.
    pub(super) fn open(&self, fingerprint: &str, ring: &Zq) -> Result<State> {
        if self.fingerprint != fingerprint {
            invalid!("this checkpoint was made for another code, metric or shard");
        }
        match self.parse(ring).filter(|_| self.checksum == self.expected_checksum()) {
            Some(state) => Ok(state),
            None => invalid!("this checkpoint is damaged: its checksum does not match"),
        }
    }

    fn parse(&self, ring: &Zq) -> Option<State> {
        let (scheme, has_torsion_bounds, last_cost, trials) = self.history.split(' ').collect_tuple()?;
        Some(State {
            lower: hex(&self.lower)?,
            proof: Proof::read(&self.reason),
            upper: hex(&self.upper)?,
            witness: Vector::new(ring, self.witness.split(' ').map(hex).collect::<Option<Vec<_>>>()?),
            has_torsion_bounds: has_torsion_bounds.parse().ok()?,
            last_cost: last_cost.parse().ok()?,
            trials: trials.parse().ok()?,
            round: self.round().filter(|_| scheme.parse() == Ok(UNIT_SCHEME)),
        })
    }
}

fn round_text(Round { argument, limit, upper, units, done, shared, identity: _ }: &Round) -> String {
    let shared = shared.map_or("-".to_owned(), |all| all.to_string());
    format!("{limit:x} {upper:x} {units} {done} {shared} {argument}")
}
