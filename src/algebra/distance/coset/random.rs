//! Light words of a coset from random information sets (Lee and Brickell). It proves nothing.

use std::sync::OnceLock;

use itertools::Itertools;

use super::costs::{Costs, Rung};
use super::nearest::Nearest;
use super::walk::reduced;
use super::windows::{InformationSets, Sweep, Window};
use super::{Approach, Swept};
use crate::algebra::distance::sweep::Nanoseconds;
use crate::algebra::linear::StandardForm;
use crate::algebra::runtime::Result;

/// A trial is never counted as cheaper, so that a search of microseconds makes none.
const LEAST_COST: Nanoseconds = 1e5;

pub(super) struct Trials<'a> {
    sets: &'a InformationSets,
    costs: &'a Costs,
    cost: Nanoseconds,
    rng: fastrand::Rng,
}

impl<'a> Trials<'a> {
    pub fn new(sets: &'a InformationSets, costs: &'a Costs) -> Self {
        Self { sets, costs, cost: (2.0 * costs.elimination()).max(LEAST_COST), rng: fastrand::Rng::with_seed(1) }
    }

    /// The highest rung that costs no more than a new information set does.
    fn rung(&self) -> &'a Rung {
        let is_cheap = |rung: &&Rung| rung.level.is_some() && rung.cost <= self.costs.elimination();
        let rungs = (1..).map(|height| self.sets.rung(height, self.costs));
        rungs.take_while(is_cheap).last().unwrap_or(self.sets.rung(0, self.costs))
    }
}

impl Approach for Trials<'_> {
    fn next_cost(&self, _: &Nearest) -> Nanoseconds {
        self.cost
    }

    fn cost_to_finish(&self, _: &Nearest) -> Nanoseconds {
        f64::INFINITY
    }

    fn handicap(&self) -> f64 {
        8.0
    }

    fn step(&mut self, nearest: &mut Nearest) -> Result<Swept> {
        let mut order = (0..nearest.error().len()).collect_vec();
        self.rng.shuffle(&mut order);
        let window = Window::new(StandardForm::preferring(self.sets.form().basis(), &order));
        let start = reduced(window.form(), nearest.error());
        let (rung, kept) = (self.rung(), &OnceLock::new());
        Sweep { window: &window, start: &start, rung, kept, costs: self.costs, threads: 1 }.run(nearest)?;
        Ok(Swept::RandomWindow)
    }
}
