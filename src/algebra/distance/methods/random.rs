//! A seeded search of random information sets, which finds light words and proves nothing.

use itertools::Itertools;

use super::packed::{Offer, Packing};
use crate::algebra::code::Metric;
use crate::algebra::distance::kernels::Systematic;
use crate::algebra::distance::problem::Problem;
use crate::algebra::distance::sweep::{Lightest, Nanoseconds};
use crate::algebra::linear::StandardForm;

pub(crate) struct RandomSearch {
    problem: Problem,
    packing: Option<Packing>,
}

impl RandomSearch {
    /// `None` where the rows of a standard form are no lighter than random words.
    pub fn new(problem: &Problem) -> Option<Self> {
        let packing = Packing::new(problem).filter(|packing| problem.code_type.is_free() && packing.alphabet.q <= 64);
        let useful = problem.metric == Metric::Hamming || *problem.ring.modulus() <= 64u32.into();
        (useful && problem.matrix_fits(problem.rank())).then(|| Self { problem: problem.clone(), packing })
    }

    /// The cost of one trial: an elimination, and a few times as much in light messages.
    pub fn trial_cost(&self) -> Nanoseconds {
        4.0 * self.elimination_cost()
    }

    fn elimination_cost(&self) -> Nanoseconds {
        2e4 + (self.problem.rank().pow(2) * (self.problem.length + 60)) as f64 / 2.0
    }

    /// Trial number `seed`. `upper` is the weight to beat, and only tunes the work.
    pub fn trial(&self, seed: u64, upper: u64, best: &mut Lightest) {
        let mut order = (0..self.problem.length).collect_vec();
        fastrand::Rng::with_seed(seed).shuffle(&mut order);
        let form = StandardForm::preferring(self.problem.form().basis(), &order);
        best.visited += form.pivots().len() as u64;
        form.basis().rows().iter().for_each(|row| best.offer(row.clone()));
        let Some(packing) = &self.packing else { return };
        let (rank, alphabet) = (self.problem.rank(), &packing.alphabet);
        let budget = upper / alphabet.unit;
        let affordable = |&cap: &u64| packing.cost(&vec![cap; rank], budget) <= 3.0 * self.elimination_cost();
        if let Some(cap) = (2..=budget.min(alphabet.heaviest() * rank as u64)).take_while(affordable).last() {
            let code = Systematic::from_form(&form);
            let enumeration = packing.enumeration(&code, vec![cap; rank], budget, 0.0);
            let mut offer = Offer { problem: &self.problem, unit: alphabet.unit, heaviest: u64::MAX, best };
            let visited: u64 = (0..enumeration.units()).map(|unit| enumeration.run(unit, &mut offer)).sum();
            best.visited += visited;
        }
    }
}
