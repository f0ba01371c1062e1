//! The lightest words of a coset: the errors that take a received word to its nearest codewords.
//!
//! A coset has neither the shifts nor the scalars of its code, and a second word of the least weight matters. So the
//! methods of a distance search appear here without their symmetries, and with a set-up that all cosets share.
//! `docs/decoding.md` has the argument for each bound.

mod costs;
mod lattice;
mod nearest;
mod random;
mod supports;
#[cfg(test)]
mod tests;
mod walk;
mod windows;

use std::sync::{Arc, OnceLock};

use num_bigint::BigUint;

pub(crate) use self::costs::{Costs, Effort};
use self::lattice::Balls;
pub(crate) use self::nearest::Nearest;
use self::random::Trials;
use self::supports::Supports;
use self::windows::{Climb, InformationSets};
use super::problem::Problem;
use super::sweep::Nanoseconds;
use crate::algebra::code::{BlockShift, Metric};
use crate::algebra::ideals::Ideal;
use crate::algebra::linear::{Reduced, StandardForm};
use crate::algebra::runtime::{Result, check_cancelled};

/// The errors that one step of a search went through.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Swept {
    /// Those that weigh at most `weight` on an information set.
    Window { positions: Arc<[usize]>, weight: BigUint },
    /// Some that are light on an information set chosen at random.
    RandomWindow,
    /// One for each codeword.
    Everything,
    /// Those with at most so many nonzero symbols.
    Supports { symbols: usize },
    /// The one that rounding to the lattice gives.
    Rounding,
    /// Those whose Euclidean weight is at most this.
    Ball { squared_radius: BigUint },
}

/// One method at work on one coset.
trait Approach {
    /// What the next step costs; infinite where there is none.
    fn next_cost(&self, nearest: &Nearest) -> Nanoseconds;

    /// About what it takes to settle the search, if no lighter word turns up.
    fn cost_to_finish(&self, nearest: &Nearest) -> Nanoseconds;

    /// It gets one part in this many of the time that another gets.
    fn handicap(&self) -> f64 {
        1.0
    }

    /// Offers the words of the next step, and then raises the bound on all others.
    fn step(&mut self, nearest: &mut Nearest) -> Result<Swept>;
}

/// A code over Z/q, set up for searches of its cosets.
pub(crate) struct Cosets {
    costs: Costs,
    windows: InformationSets,
    lattice: OnceLock<Reduced>,
}

impl Cosets {
    /// It takes an elimination for each of a few information sets.
    pub fn new(form: StandardForm, metric: Metric) -> Self {
        let costs = Costs::new(form.basis().ring(), metric, &form.code_type(), form.basis().columns());
        Self { windows: InformationSets::new(form, &costs), costs, lattice: OnceLock::new() }
    }

    /// Searches the coset of `nearest` until that is settled, and tells `observe` of each step. If a proof is beyond
    /// the `effort`, it ends sooner and returns the estimated cost of one.
    ///
    /// The methods take turns so that each has had about the same time. Only estimates decide that, so the outcome
    /// is the same in every run. `nearest` stays true if the search is cancelled.
    pub fn search(
        &self,
        nearest: &mut Nearest,
        effort: Effort,
        observe: &mut dyn FnMut(Swept, &Nearest),
    ) -> Result<Option<Nanoseconds>> {
        let (costs, form) = (&self.costs, self.windows.form());
        let mut climb = Climb::new(&self.windows, costs, effort.threads);
        let mut trials = Trials::new(&self.windows, costs);
        let mut supports = costs.has_supports().then(|| Supports::new(form, costs));
        let mut balls = costs.has_lattice().then(|| Balls::new(form, &self.lattice, costs));
        let mut approaches: Vec<&mut dyn Approach> = vec![&mut climb, &mut trials];
        approaches.extend(supports.as_mut().map(|supports| supports as &mut dyn Approach));
        approaches.extend(balls.as_mut().map(|balls| balls as &mut dyn Approach));
        take_turns(&mut approaches, nearest, effort, observe)
    }
}

fn take_turns(
    approaches: &mut [&mut dyn Approach],
    nearest: &mut Nearest,
    effort: Effort,
    observe: &mut dyn FnMut(Swept, &Nearest),
) -> Result<Option<Nanoseconds>> {
    let (mut spent, mut allowance) = (vec![0.0; approaches.len()], effort.on_chance);
    while !nearest.is_settled() {
        check_cancelled()?;
        let is_worthwhile = |&(i, cost): &(usize, Nanoseconds)| {
            cost.is_finite() && (cost <= allowance || approaches[i].cost_to_finish(nearest) <= effort.on_proof)
        };
        let turn = |&(i, cost): &(usize, Nanoseconds)| (spent[i] + cost) * approaches[i].handicap();
        let costs = approaches.iter().map(|approach| approach.next_cost(nearest)).enumerate();
        let Some((i, cost)) = costs.filter(is_worthwhile).min_by(|x, y| turn(x).total_cmp(&turn(y))) else {
            let costs = approaches.iter().map(|approach| approach.cost_to_finish(nearest));
            return Ok(Some(costs.fold(f64::INFINITY, f64::min)));
        };
        let swept = approaches[i].step(nearest)?;
        spent[i] += cost;
        allowance -= cost;
        observe(swept, nearest);
    }
    Ok(None)
}

/// The ideal that the rows of `form` span, if they are `known` or found to be one.
pub(crate) fn ideal_of_rows(form: &StandardForm, known: Option<&BlockShift>) -> Result<Option<Ideal>> {
    if form.pivots().is_empty() {
        return Ok(None);
    }
    let shifted = Problem::from_form(form.clone(), Metric::Hamming).with_shift_of_rows(known)?;
    Ok(shifted.and_then(|problem| problem.roots).map(|roots| roots.ideal))
}
