//! Files whose sweep has a name and no [identity](super::sweep::Identity), as format 1 allows.
//!
//! A name, a limit and a number of units fix the sweep, with one exception. The plain search of a
//! cyclic code has prefix caps when it is chosen automatically and none when it is asked for, so one
//! name stands for two trees. Its finished units are in doubt wherever both trees could have been used.

use num_bigint::BigUint;

use super::bounds::{Bounds, Plan};
use super::checkpoint::{Checkpoint, UNIT_SCHEME};
use super::dispatch::reduce;
use super::methods::plain::Plain;
use super::problem::{Embedding, Problem};
use super::proof::{Proof, ProofStep};
use super::schedule::dearest_shared_sweep;
use super::state::Round;
use super::sweep::{Argument, Nanoseconds, Prover};
use crate::algebra::code::{Code, Metric};
use crate::algebra::runtime::{Shard, stable_hash};

/// The one that stands for two trees.
const AMBIGUOUS: Argument = Argument::Plain { is_cyclic: true };
/// A plan that this many tries leave open stays in doubt.
const MAX_TRIES: u32 = 4096;
const SHORT_SWEEP: Nanoseconds = 2e10;

/// Whether `argument` could stand for two sweeps of the reduced `problem`.
pub(super) fn is_ambiguous(argument: &Argument, problem: &Problem) -> bool {
    let never_automatic = match (problem.ring.p(), problem.ring.a()) {
        (2 | 3, 1) => true,
        (2, 2) => problem.length <= 512,
        (_, a) => problem.metric == Metric::Homogeneous && a > 2,
    };
    *argument == AMBIGUOUS && problem.shift.is_some() && !never_automatic
}

/// Whether the distance in `bounds` could come from units of both trees, and takes only seconds to find again.
///
/// Nothing in a finished result tells how it was reached. But units were mixed only where the two
/// trees had equally many, and that is the rule only for sweeps as short as these.
pub(crate) fn is_worth_repeating(code: &Code, metric: Metric, bounds: &Bounds) -> bool {
    matches!(
        &bounds.proof().steps()[0],
        ProofStep::Sweep(Argument::Plain { is_cyclic: true } | Argument::Uncut { is_cyclic: true, .. })
    ) && SecondTree::of(code, metric)
        .is_some_and(|tree| tree.plain.cost(&((&bounds.upper - 1u32) / &tree.scale)) <= SHORT_SWEEP)
}

/// The plain search without prefix caps, for a code whose automatic search can go by the same name.
struct SecondTree {
    plain: Plain,
    /// What the code's weights are, as a multiple of those that are searched.
    scale: BigUint,
}

impl SecondTree {
    fn of(code: &Code, metric: Metric) -> Option<Self> {
        code.ideal().filter(|_| !code.base().is_p_adic())?;
        let whole = Problem::new(code, metric).ok()?;
        let problem = Some(reduce(&whole)).filter(|problem| is_ambiguous(&AMBIGUOUS, problem))?;
        Some(Self { plain: Plain::new(&problem, false)?, scale: Embedding::new(&problem, &whole).scale })
    }
}

/// What a plan calls the sweep of `round`, when its shards have `all` units among them.
pub(super) fn plan_name(round: &Round, all: u64) -> String {
    stable_hash(&format!("{UNIT_SCHEME} {} {} {} {all}", round.argument, round.limit, round.upper))
}

/// One shard of a search, as its file has it.
pub(crate) struct StoredShard<'a> {
    pub code: &'a Code,
    pub metric: Metric,
    pub bounds: &'a Bounds,
    /// The JSON has none.
    pub checkpoint: Option<&'a Checkpoint>,
    pub shard: Shard,
    pub plan: Plan,
}

impl StoredShard<'_> {
    /// Whether it may have searched another tree than the other shards of its plan.
    pub(crate) fn is_in_doubt(&self) -> bool {
        if self.plan.identity.is_some() || self.bounds.exact().is_some() {
            return false;
        }
        let may_be_plain = match self.checkpoint {
            Some(checkpoint) => checkpoint.round().is_some_and(|round| round.argument == AMBIGUOUS),
            // The JSON names only the round before, but a search held to the plain method has no other proof.
            None => [ProofStep::Sweep(AMBIGUOUS), ProofStep::LeastSymbolWeight]
                .map(Proof::from)
                .contains(self.bounds.proof()),
        };
        may_be_plain
            && SecondTree::of(self.code, self.metric)
                .is_some_and(|tree| self.checkpoint.is_some() || self.has_plan_of(&tree))
    }

    /// Tries each upper bound that the plain method could have begun its shared sweep with.
    fn has_plan_of(&self, SecondTree { plain, scale }: &SecondTree) -> bool {
        let dearest = dearest_shared_sweep(plain.cost(&(&self.bounds.lower / scale)), self.shard);
        for heavier_by in 0..MAX_TRIES {
            let upper = &self.bounds.upper / scale + heavier_by;
            let round = Round::new(AMBIGUOUS, &upper - 1u32, upper);
            let cost = plain.cost(&round.limit);
            if !cost.is_finite() || cost > dearest {
                return false;
            }
            if self.plan.name.ends_with(&plan_name(&round, plain.sweep(&round.limit, &round.upper).units())) {
                return true;
            }
        }
        true
    }
}
