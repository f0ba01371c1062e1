//! Closes the gap between the bounds in rounds of growing cost.
//!
//! Each round is a sweep up to some weight. Rounds grow geometrically, so the lower bound rises
//! steadily while all but the last cost little. Every decision rests on estimates and on results
//! taken in order, never on the clock, so a search is repeatable.

use std::cell::RefCell;
use std::ops::ControlFlow;
use std::time::Instant;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::methods::combined::cheapest;
use super::methods::random::RandomSearch;
use super::problem::WeightClasses;
use super::proof::ProofStep;
use super::stage::Stage;
use super::state::{Round, State};
use super::sweep::{Argument, Doubt, Lightest, Nanoseconds, Prover, run_units};
use crate::algebra::code::Metric;
use crate::algebra::runtime::{Control, Shard, is_abandoned};

/// The first round may cost this much, and each later one `GROWTH` times the one before.
const FIRST_BUDGET: Nanoseconds = 5e4;
const GROWTH: f64 = 10.0;
/// The random search gets this share of the cost of the coming sweep.
const RANDOM_SHARE: f64 = 1.0 / 24.0;
/// Less work than this is not worth starting threads for.
const THREADS_FROM: Nanoseconds = 4e5;
/// Shards meet in the middle only where another sweep would cost more than this.
const SHORT_SHARED_SWEEP: Nanoseconds = 2e9;
/// A sweep of three years on one core is not begun; the time goes to finding lighter words.
const HOPELESS: Nanoseconds = 1e17;

/// The most that the shared sweep can cost, once the rounds before it have reached a lower bound at
/// which a sweep costs `reached`. They end with the first that would cost more than a tenth of a share.
pub(super) fn dearest_shared_sweep(reached: Nanoseconds, shard: Shard) -> Nanoseconds {
    let next_round = GROWTH * FIRST_BUDGET.max(GROWTH * reached);
    let dearest = next_round * GROWTH * f64::from(shard.count());
    if dearest < HOPELESS { dearest } else { f64::INFINITY }
}

/// The ways to work on one code.
pub(super) struct Methods {
    pub metric: Metric,
    pub provers: Vec<Box<dyn Prover>>,
    pub random: Option<RandomSearch>,
    pub classes: WeightClasses,
    /// What the user's weights are, as a multiple of these.
    pub scale: BigUint,
    pub is_for_a_shard: bool,
    /// A word lighter than this, in the user's weights, ends the search.
    pub floor: BigUint,
    /// A lower bound, and the cost of raising it with the provers that need no setting up.
    pub next_cost: RefCell<Option<(BigUint, Nanoseconds)>>,
}

/// What a search is doing.
#[derive(Clone, Debug, Default)]
pub(super) struct Activity {
    pub stage: Stage,
    pub words: u64,
    /// Estimated work done in this run.
    pub work: Nanoseconds,
    /// The time that it really took.
    pub seconds: f64,
    /// Estimated work behind and ahead, on the way to proving the present upper bound.
    pub behind: Nanoseconds,
    pub ahead: Nanoseconds,
    /// Set when a sweep mod an auxiliary prime proves nothing over the p-adic integers. The scheduler then stops.
    pub doubt: Option<Doubt>,
}

pub(super) struct Scheduler<'a> {
    pub methods: &'a Methods,
    pub state: &'a mut State,
    pub activity: &'a mut Activity,
    pub threads: usize,
    pub control: &'a Control,
    pub observe: &'a mut dyn FnMut(&State, &Activity),
}

impl<'a> Scheduler<'a> {
    /// A prover that is costly to set up waits until the others are slow.
    fn eligible(&self) -> Vec<&'a dyn Prover> {
        let provers = self.methods.provers.iter().map(AsRef::as_ref);
        let ready = provers.clone().filter(|prover| prover.setup_cost() == 0.0);
        let next_cost = || {
            let mut known = self.methods.next_cost.borrow_mut();
            known.take_if(|(lower, _)| *lower != self.state.lower);
            let price = || cheapest(ready.clone(), &self.state.lower).map_or(f64::INFINITY, |next| next.1);
            known.get_or_insert_with(|| (self.state.lower.clone(), price())).1
        };
        provers.filter(|prover| prover.setup_cost() == 0.0 || prover.setup_cost() <= GROWTH * next_cost()).collect()
    }

    fn choose(&self, limit: &BigUint) -> Option<(&'a dyn Prover, Nanoseconds)> {
        let provers = self.eligible();
        // Stored shards of a short search have the plan of the other provers, and new ones must merge with them.
        let others = provers.iter().copied().filter(|prover| !matches!(prover.argument(), Argument::Meet { .. }));
        let short = self.methods.is_for_a_shard.then(|| cheapest(others, limit)).flatten();
        short.filter(|&(_, cost)| cost < SHORT_SHARED_SWEEP).or_else(|| cheapest(provers, limit))
    }

    /// Tells whether some prover knew a lighter word.
    pub fn take_suggestions(&mut self) -> bool {
        let mut best = Lightest::new(self.methods.metric, self.state.upper.clone());
        self.eligible().iter().for_each(|prover| prover.suggest(&mut best));
        self.state.absorb(best)
    }

    fn cost(&self, limit: &BigUint) -> Nanoseconds {
        self.choose(limit).map_or(f64::INFINITY, |chosen| chosen.1)
    }

    /// The heaviest weight that must be ruled out.
    fn target(&self) -> BigUint {
        self.methods.classes.at_most(&(&self.state.upper - 1u32))
    }

    /// The estimated cost of proving the present upper bound.
    pub fn cost_to_finish(&self) -> Nanoseconds {
        if self.state.is_exact() { 0.0 } else { self.cost(&self.target()) }
    }

    /// The limit of the next sweep: the target if that is near enough, else what the budget buys.
    fn next_limit(&self) -> BigUint {
        let budget = FIRST_BUDGET.max(GROWTH * self.state.last_cost);
        let (mut low, mut high) = (self.state.lower.clone(), self.target());
        if self.cost(&high) <= GROWTH * budget.max(self.cost(&low)).min(HOPELESS / GROWTH) {
            return high;
        }
        while &high - &low > (&low >> 8u8).max(BigUint::ONE) {
            let middle = if high.bits() > low.bits() + 2 {
                BigUint::ONE << low.bits().midpoint(high.bits())
            } else {
                (&low + &high) >> 1
            };
            if self.cost(&middle) <= budget { low = middle } else { high = middle }
        }
        self.methods.classes.at_most(&low)
    }

    fn round_up_lower(&mut self) {
        let Methods { classes, scale, .. } = self.methods;
        let rounded = classes.at_least(&self.state.lower);
        if rounded > self.state.lower {
            let proof = self.state.proof.and(ProofStep::Divisibility(classes.congruence(scale)));
            self.state.raise(rounded, proof);
        }
    }

    /// Works until the bounds meet, the control stops it, or the next step costs more than `ceiling`.
    pub fn run(&mut self, ceiling: Nanoseconds) {
        self.run_below(|_| ceiling);
    }

    /// Every shard first does the same cheap rounds, and so comes to the same last sweep. Of that
    /// it runs its own share of the units.
    pub fn run_shard(&mut self, shard: Shard) {
        let (limit, upper) = match self.state.round.clone().filter(|round| round.shared.is_some()) {
            Some(round) if self.prover_of(&round).is_some() => return self.sweep(round, Some(shard)),
            // Another method starts again from the bounds that all the shards had, to stay in step with them.
            Some(round) => (round.limit, round.upper),
            None => {
                self.run_below(|to_finish| to_finish.min(HOPELESS) / (GROWTH * f64::from(shard.count())));
                if self.is_over() {
                    return;
                }
                (self.target(), self.state.upper.clone())
            }
        };
        match self.choose(&limit) {
            Some((prover, _)) => self.sweep(Round::new(prover.argument(), limit, upper), Some(shard)),
            None => self.give_up(),
        }
    }

    fn is_over(&self) -> bool {
        self.is_answered() || self.control.is_cancelled() || self.activity.doubt.is_some()
    }

    fn is_answered(&self) -> bool {
        self.state.is_exact() || &self.state.upper * &self.methods.scale < self.methods.floor
    }

    /// The prover that began `round`, with the cost of the round, if this search has it.
    fn prover_of(&self, round: &Round) -> Option<(&'a dyn Prover, Nanoseconds)> {
        let named = self.methods.provers.iter().find(|prover| prover.argument() == round.argument);
        cheapest(named.map(AsRef::as_ref), &round.limit)
    }

    fn give_up(&mut self) {
        // Estimates that a stop has cut short say nothing.
        if !is_abandoned() {
            self.activity.stage = Stage::NoMethod;
        }
    }

    /// `ceiling` takes the cost of finishing.
    fn run_below(&mut self, ceiling: impl Fn(Nanoseconds) -> Nanoseconds) {
        loop {
            self.round_up_lower();
            if self.is_over() {
                return;
            }
            if let Some(round) = self.state.round.clone() {
                self.sweep(round, None);
                continue;
            }
            self.activity.stage = Stage::Planning;
            (self.observe)(self.state, self.activity);
            if self.take_suggestions() {
                continue;
            }
            let limit = self.next_limit();
            if is_abandoned() {
                return;
            }
            let chosen = self.choose(&limit).filter(|chosen| chosen.1 <= HOPELESS);
            let cost = chosen.map_or(f64::INFINITY, |chosen| chosen.1);
            self.activity.behind = self.state.last_cost;
            self.activity.ahead = self.cost_to_finish();
            let ceiling = ceiling(self.activity.ahead);
            if self.try_random(cost.min(ceiling) * RANDOM_SHARE) {
                continue;
            }
            match chosen {
                _ if cost > ceiling => return,
                Some((prover, _)) => self.sweep(Round::new(prover.argument(), limit, self.state.upper.clone()), None),
                None => return self.give_up(),
            }
        }
    }

    fn threads_for(&self, cost: Nanoseconds, units: u64) -> usize {
        if cost < THREADS_FROM { 1 } else { self.threads.min(units.try_into().unwrap_or(usize::MAX)) }
    }

    /// Runs more random trials if those so far have cost less than `allowance`, and tells whether it did.
    fn try_random(&mut self, allowance: Nanoseconds) -> bool {
        let Some(random) = &self.methods.random else { return false };
        let (first, each) = (self.state.trials, random.trial_cost());
        // In doubling batches, so that the plan is made again as the upper bound falls.
        let end = ((allowance / each) as u64).min((first + 8).next_power_of_two());
        if end <= first {
            return false;
        }
        self.activity.stage = Stage::RandomSearch { is_all_that_is_left: !allowance.is_finite() };
        let start = Lightest::new(self.methods.metric, self.state.upper.clone());
        let upper = self.state.upper.to_u64().unwrap_or(u64::MAX);
        let (threads, mut clock) = (self.threads_for((end - first) as f64 * each, end - first), Instant::now());
        run_units(
            first..end,
            threads,
            self.control,
            start,
            |seed, best| random.trial(seed, upper, best),
            |found| {
                let lighter = found.is_some_and(|found| {
                    self.state.trials += 1;
                    self.account(found, each, &mut clock)
                });
                (self.observe)(self.state, self.activity);
                if lighter { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            },
        );
        true
    }

    /// Books one finished unit, and tells whether it found a lighter word.
    fn account(&mut self, found: Lightest, cost: Nanoseconds, clock: &mut Instant) -> bool {
        self.activity.words += found.visited;
        self.activity.work += cost;
        self.activity.seconds += std::mem::replace(clock, Instant::now()).elapsed().as_secs_f64();
        self.state.absorb(found)
    }

    /// Goes on with `round`. A shard runs only its own share of the units, and to the end.
    fn sweep(&mut self, mut round: Round, part: Option<Shard>) {
        let Some((prover, cost)) = self.prover_of(&round) else {
            self.state.round.take_if(|_| !is_abandoned());
            return;
        };
        self.activity.stage = Stage::Sweep { argument: prover.argument(), limit: &round.limit * &self.methods.scale };
        let sweep = prover.sweep(&round.limit, &round.upper);
        // One whose set-up was cut short must not take the place of the stored one.
        if is_abandoned() {
            return;
        }
        let (offset, stride) = part.map_or((0, 1), |shard| (u64::from(shard.number()) - 1, shard.count().into()));
        round.shared = part.map(|_| sweep.units());
        let units = sweep.units().saturating_sub(offset).div_ceil(stride);
        let identity = sweep.identity().with_integer(&round.limit);
        if round.units != units || round.identity.is_some_and(|earlier| earlier != identity) {
            (round.units, round.done) = (units, 0);
        }
        round.identity = Some(identity);
        self.state.round = Some(round.clone());
        let each = cost / sweep.units().max(1) as f64;
        let final_cost = |this: &Self| if round.limit >= this.target() { 0.0 } else { this.cost_to_finish() };
        let mut afterwards = final_cost(self);
        let mut abandoned = false;
        let mut done = round.done;
        let start = Lightest::new(self.methods.metric, self.state.upper.clone());
        let (threads, mut clock) = (self.threads_for(cost, units - done), Instant::now());
        run_units(
            done..units,
            threads,
            self.control,
            start,
            |unit, best| sweep.run(offset + unit * stride, best),
            |found| {
                if let Some(doubt) = found.as_ref().and_then(|found| found.doubt.clone()) {
                    self.activity.doubt = Some(doubt);
                    abandoned = true;
                } else if let Some(found) = found {
                    done += 1;
                    if let Some(stored) = &mut self.state.round {
                        stored.done = done;
                    }
                    if self.account(found, each, &mut clock) {
                        afterwards = final_cost(self);
                        // A lighter word may leave less to prove than is left of this sweep.
                        abandoned = self.is_answered()
                            || part.is_none() && 1.5 * self.cost_to_finish() < (units - done) as f64 * each;
                    }
                }
                self.activity.behind = self.state.last_cost + done as f64 * each;
                self.activity.ahead = (units - done) as f64 * each + afterwards;
                (self.observe)(self.state, self.activity);
                if abandoned { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            },
        );
        if done == units && part.is_none() {
            self.state.raise(&round.limit + 1u32, ProofStep::Sweep(round.argument));
            self.state.last_cost = cost;
            self.state.round = None;
        } else if abandoned {
            self.state.round = None;
        }
    }
}
