//! Bounds that cost little: the generators, the BCH bound, and the torsion codes.

use itertools::Itertools;
use num_bigint::BigUint;

use super::dispatch::{Method, provers};
use super::methods::random::RandomSearch;
use super::problem::{Embedding, Problem, WeightClasses};
use super::proof::ProofStep;
use super::schedule::{Activity, Methods, Scheduler};
use super::state::State;
use super::sweep::{Lightest, Nanoseconds};
use crate::algebra::code::Metric;
use crate::algebra::ideals::Layer;
use crate::algebra::linear::CodeType;
use crate::algebra::numbers::Zq;

/// What one step on a torsion code may cost; below the least, the main search is over before it could help.
const MIN_TORSION_COST: Nanoseconds = 2.5e4;
const MAX_TORSION_COST: Nanoseconds = 3e7;
/// Codes with more distinct torsion codes than this are not worth the detour.
pub(crate) const MAX_TORSION_CODES: usize = 8;

pub(super) fn methods(problem: &Problem, method: Method, scale: BigUint) -> Methods {
    let shortcuts = method != Method::Plain;
    Methods {
        metric: problem.metric,
        provers: provers(problem, method),
        random: RandomSearch::new(problem).filter(|_| method == Method::Auto),
        classes: if shortcuts { WeightClasses::of(problem) } else { WeightClasses::multiples_of(BigUint::ONE) },
        scale,
        is_for_a_shard: false,
        floor: BigUint::ZERO,
        next_cost: Default::default(),
    }
}

/// The lightest generator of a nonzero code, and with `Method::Auto` the BCH bound.
pub(super) fn first_bounds(problem: &Problem, method: Method) -> State {
    let weighed = problem.generators().into_iter().map(|word| (problem.metric.weight(&word), word));
    let (upper, witness) = weighed.min_by(|x, y| x.0.cmp(&y.0)).expect("the code is not zero");
    let mut state = State::new(upper, witness);
    let (Method::Auto, Some(roots)) = (method, &problem.roots) else { return state };
    let ideal = &roots.ideal;
    if !ideal.ring().has_repeated_roots() {
        let bound =
            by_level(problem, |level| (ideal.longest_run(|i| ideal.torsion_exponent(i, level) > 0).count + 1).into());
        state.raise(bound, ProofStep::Bch);
        return state;
    }
    // A generator of a simple-root code can be far lighter than the code's own.
    let (last_level, mut best) = (problem.ring.a() - 1, Lightest::new(problem.metric, state.upper.clone()));
    let generators =
        ideal.layers(last_level).into_iter().map(|layer| (layer.code.generator().coefficients().clone(), layer));
    if let Some((generator, layer)) =
        generators.min_by_key(|(generator, layer)| layer.weight * generator.support().len())
    {
        best.offer(roots.word(&layer.embed(&generator).to_ring(&problem.ring).times_p_power(last_level)));
    }
    state.absorb(best);
    let bound = by_level(problem, |level| ideal.layers(level).iter().map(Layer::bch_bound).min().unwrap_or(0).into());
    state.raise(bound, ProofStep::RepeatedRoots);
    state
}

/// The lower bound that follows from `distances`, which bound the Hamming distances of the torsion
/// codes at the levels of the blocks of `code_type`.
///
/// A word of valuation v is p^v times one that reduces to a word of the torsion code at level v, so
/// it has at least that code's distance of symbols of valuation exactly v. Within a block of the
/// type the torsion code stays the same while symbols get no lighter.
pub(crate) fn torsion_bound(
    ring: &Zq,
    metric: Metric,
    code_type: &CodeType,
    distances: impl IntoIterator<Item = BigUint>,
) -> BigUint {
    let symbol_weights = code_type.blocks().iter().map(|&(v, _)| metric.symbol_weight(ring, &ring.p_power(v)));
    symbol_weights.zip_eq(distances).map(|(weight, distance)| weight * distance).min().unwrap_or_default()
}

fn by_level(problem: &Problem, mut distance: impl FnMut(u32) -> BigUint) -> BigUint {
    let distances = problem.code_type.blocks().iter().map(|&(level, _)| distance(level));
    torsion_bound(&problem.ring, problem.metric, &problem.code_type, distances)
}

/// Searches the torsion codes once, for a small share of what the main search would cost.
pub(super) fn search_torsion_codes(problem: &Problem, main: &mut Scheduler) {
    if main.state.has_torsion_bounds
        || problem.metric == Metric::Hamming
        || problem.code_type.blocks().len() > MAX_TORSION_CODES
    {
        return;
    }
    main.take_suggestions();
    let (ceiling, threads, control) = (MAX_TORSION_COST.min(main.cost_to_finish() / 4.0), main.threads, main.control);
    if ceiling < MIN_TORSION_COST {
        return;
    }
    let mut best = Lightest::new(problem.metric, main.state.upper.clone());
    let bound = by_level(problem, |level| {
        let torsion = problem.torsion(level);
        let (methods, mut inner) =
            (methods(&torsion, Method::Auto, BigUint::ONE), first_bounds(&torsion, Method::Auto));
        let (activity, observe) = (&mut Activity::default(), &mut |_: &State, _: &Activity| {});
        Scheduler { methods: &methods, state: &mut inner, activity, threads, control, observe }.run(ceiling);
        best.offer(Embedding::new(&torsion, problem).apply(&inner.witness));
        inner.lower
    });
    if !control.is_cancelled() {
        main.state.absorb(best);
        main.state.raise(bound, ProofStep::TorsionCodes);
        main.state.has_torsion_bounds = true;
    }
}
