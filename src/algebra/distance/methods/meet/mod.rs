//! The search by meeting in the middle, in the free hull of a code.

mod count;
mod joins;
mod list;
mod sifter;
#[cfg(test)]
pub(super) mod tests;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

pub(crate) use self::count::MAX_COST;
pub(crate) use self::joins::{Joins, Wanted};
pub(crate) use self::list::LightWords;
use super::packed::Offer;
use crate::algebra::distance::problem::{Problem, Transitive};
use crate::algebra::distance::sweep::{Argument, Identity, Nanoseconds, Prover, Searched, Sweep};

pub(crate) struct Meet {
    problem: Problem,
    joins: Joins,
}

impl Meet {
    pub fn new(problem: &Problem, group: Option<Transitive>) -> Option<Self> {
        Some(Self { joins: Joins::new(problem, group)?, problem: problem.clone() })
    }

    /// Each light word of the hull is tested against the code.
    fn wanted(&self, limit: &BigUint) -> Wanted {
        let (alphabet, Problem { length, code_type, .. }) = (self.joins.alphabet(), &self.problem);
        let limit = (limit / alphabet.unit).to_u64().unwrap_or(u64::MAX).min(alphabet.heaviest() * *length as u64);
        let tests = if code_type.is_free() {
            0.0
        } else {
            let ball = alphabet.count_messages(&vec![limit; *length], std::iter::repeat(0))[length - 1];
            ball / (alphabet.q as f64).powi((length - code_type.rank()) as i32) * (code_type.rank() * 100) as f64
        };
        Wanted { limit, collection: None, visits: tests }
    }
}

impl Prover for Meet {
    fn argument(&self) -> Argument {
        Argument::Meet { searched: Searched::Code, has_group: self.joins.is_anchored() }
    }

    fn cost(&self, limit: &BigUint) -> Nanoseconds {
        let wanted = self.wanted(limit);
        if wanted.visits.is_finite() { self.joins.cost(wanted) + wanted.visits } else { f64::INFINITY }
    }

    fn sweep(&self, limit: &BigUint, _upper: &BigUint) -> Box<dyn Sweep + '_> {
        let (problem, wanted, weight_unit) = (&self.problem, self.wanted(limit), self.joins.alphabet().unit);
        self.joins.sweep(wanted, Identity::of("meet"), move |join, unit, affordable, best| {
            // The hull has many more light words than the code, and each costs a test.
            let heaviest = if problem.code_type.is_free() { affordable } else { wanted.limit };
            let compared = join.run(unit, &mut Offer { problem, unit: weight_unit, heaviest, best });
            best.visited += compared;
        })
    }
}
