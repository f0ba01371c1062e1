//! Files whose sweep has a name and no [identity](super::identity::Identity), as format 1 allows.
//!
//! A name, a limit and a number of units fix the sweep, with one exception. The plain search of a
//! cyclic code has prefix caps when it is chosen automatically and none when it is asked for, so one
//! name stands for two trees. Its finished units are in doubt wherever both trees could have been used.

use super::dispatch::reduce;
use super::problem::Problem;
use super::state::FIRST_REASON;
use super::{Bounds, Checkpoint};
use crate::algebra::{Code, Metric};

const SHARED_NAME: &str = "plain cyclic window search";

/// Whether `name` could stand for two sweeps of the reduced `problem`.
pub(super) fn is_ambiguous(name: &str, problem: &Problem) -> bool {
    let never_automatic = match (problem.ring.p(), problem.ring.a()) {
        (2 | 3, 1) => true,
        (2, 2) => problem.length <= 512,
        (_, a) => problem.metric == Metric::Homogeneous && a > 2,
    };
    name == SHARED_NAME && problem.cyclic.is_some() && !never_automatic
}

/// Whether a shard whose plan has no identity may have searched another tree than its fellows.
///
/// A checkpoint names its sweep. The JSON names only the round before, which tells as much: a
/// search that is held to the plain method has no other reason for a bound.
pub(crate) fn shard_is_in_doubt(code: &Code, metric: Metric, bounds: &Bounds, checkpoint: Option<&Checkpoint>) -> bool {
    let is_plain = match checkpoint {
        Some(checkpoint) => checkpoint.sweep_name() == Some(SHARED_NAME),
        None => bounds.reason.starts_with(SHARED_NAME) || bounds.reason == FIRST_REASON,
    };
    let could_be_either = || Problem::new(code, metric).is_ok_and(|whole| is_ambiguous(SHARED_NAME, &reduce(&whole)));
    is_plain && bounds.exact().is_none() && !code.base().is_p_adic() && could_be_either()
}
