//! The search in one family for any q and n: each candidate goes to the engine, which stops at a word below the bar.

use itertools::Itertools;
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::census::{Census, Slice};
use super::visit::{Searcher, Visit};
use crate::algebra::distance::Nanoseconds;
use crate::algebra::{Code, Ideal, Poly, Result, Vector, check_cancelled};

const CANDIDATE_COST: Nanoseconds = 2e5;

pub(super) struct Plain;

impl Searcher for Plain {
    fn sample(&self, visit: &mut Visit) -> Result<()> {
        let (ring, generators) = (visit.ideal.ring(), visit.ideal.generators());
        while !visit.is_spent(0.0) {
            check_cancelled()?;
            let mut blocks = generators.clone();
            while blocks.len() < visit.index {
                let multiple = |g| ring.mul(g, &Poly::new(Vector::random(ring.residues(), ring.n(), &mut visit.rng)));
                blocks.push(generators.iter().map(multiple).reduce(|x, y| &x + &y).expect("the ideal is not zero"));
            }
            visit.outcome.candidates += 1;
            visit.prove(blocks)?;
        }
        Ok(())
    }

    fn walk(&self, visit: &mut Visit, _: Option<&[Poly]>) -> Result<()> {
        self.sample(visit)
    }

    fn exhaust(&self, visit: &mut Visit, census: &Census, slice: Slice) -> Result<bool> {
        let (ideal, firsts) = (visit.ideal, &census.first_blocks);
        let rows = Code::cyclic(ideal.clone()).generator_rows();
        let residues = ideal.ring().residues();
        // Each element is one sum of these rows, with coefficients below their orders.
        let element = |number: &mut BigUint| {
            let mut sum = Vector::zero(residues, ideal.ring().n());
            for row in rows.iter() {
                let (quotient, coefficient) = number.div_rem(&residues.p_power(residues.a() - row.valuation()));
                sum.add_multiple(&coefficient, &row);
                *number = quotient;
            }
            Poly::new(sum)
        };
        let each = ideal.size().expect("a is finite").pow(visit.index as u32 - 1);
        for number in slice.of((each * firsts.len()).to_u64().expect("the census found the family small")) {
            check_cancelled()?;
            if visit.candidates_left() == 0 {
                return Ok(false);
            }
            let mut rest = BigUint::from(number / firsts.len() as u64);
            let first = firsts[(number % firsts.len() as u64) as usize].clone();
            let blocks = [first].into_iter().chain((1..visit.index).map(|_| element(&mut rest))).collect_vec();
            visit.outcome.candidates += 1;
            if Ideal::spanned_by(ideal.ring(), &blocks) == *ideal {
                visit.prove(blocks)?;
            }
        }
        Ok(true)
    }

    fn least_cost(&self, visit: &Visit) -> Nanoseconds {
        CANDIDATE_COST * visit.size().powi(visit.index as i32 - 1)
    }

    fn cost(&self, visit: &Visit) -> Nanoseconds {
        self.least_cost(visit)
    }
}
