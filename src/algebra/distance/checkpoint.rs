//! The stored form of a search's state.

use itertools::Itertools;
use num_bigint::BigUint;

use super::state::{Round, State};
use super::sweep::Identity;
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
    /// The unit scheme, the opening, the last cost and the random trials.
    history: String,
    /// The limit, starting upper bound, units, finished units, shared units and prover of the sweep under way.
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
        let describe = |r: &Round| {
            format!(
                "{:x} {:x} {} {} {} {}",
                r.limit,
                r.upper,
                r.units,
                r.done,
                r.shared.map_or("-".to_owned(), |all| all.to_string()),
                r.prover
            )
        };
        let mut this = Self {
            fingerprint: fingerprint.to_owned(),
            lower: format!("{:x}", state.lower),
            reason: state.reason.clone(),
            upper: format!("{:x}", state.upper),
            witness: state.witness.iter().map(|x| format!("{x:x}")).join(" "),
            history: format!("{UNIT_SCHEME} {} {:e} {}", state.opened, state.last_cost, state.trials),
            sweep: state.round.as_ref().map(describe).unwrap_or_default(),
            identity: state.round.as_ref().and_then(|round| Some(round.identity?.to_string())).unwrap_or_default(),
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

    /// The prover of the sweep under way.
    pub(super) fn sweep_name(&self) -> Option<&str> {
        self.sweep.splitn(6, ' ').nth(5)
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
        let (scheme, opened, last_cost, trials) = self.history.split(' ').collect_tuple()?;
        let round = match self.sweep.splitn(6, ' ').collect_tuple() {
            Some((limit, upper, units, done, shared, prover)) if scheme.parse() == Ok(UNIT_SCHEME) => {
                let (units, done) = (units.parse().ok()?, done.parse().ok()?);
                Some(Round {
                    prover: prover.to_owned(),
                    identity: Identity::parse(&self.identity),
                    limit: hex(limit)?,
                    upper: hex(upper)?,
                    units,
                    done,
                    shared: shared.parse().ok(),
                })
            }
            _ => None,
        };
        Some(State {
            lower: hex(&self.lower)?,
            reason: self.reason.clone(),
            upper: hex(&self.upper)?,
            witness: Vector::new(ring, self.witness.split(' ').map(hex).collect::<Option<Vec<_>>>()?),
            opened: opened.parse().ok()?,
            last_cost: last_cost.parse().ok()?,
            trials: trials.parse().ok()?,
            round,
        })
    }
}
