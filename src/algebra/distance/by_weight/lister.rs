//! The cheaper of two ways to list a band of weights, and how wide a band to take.

use std::cell::OnceCell;

use num_bigint::BigUint;
use num_traits::{ToPrimitive, Zero};

use crate::algebra::code::{Code, Metric, Walk, WordSink};
use crate::algebra::distance::methods::meet::{LightWords, MAX_COST};
use crate::algebra::distance::problem::{Alphabet, Problem};
use crate::algebra::distance::sweep::Nanoseconds;
use crate::algebra::runtime::{Result, check_cancelled, too_large};

/// A walk's choice of one symbol, and its work on each coordinate of a word.
const CHOICE: Nanoseconds = 60.0;
const COORDINATE: Nanoseconds = 2.0;
/// A band may cost this many times as much as its lightest weight alone.
const WIDENING: f64 = 3.0;
/// A pass this short is not worth planning or splitting.
const SHORT_PASS: Nanoseconds = 1e6;

pub(super) struct Lister {
    code: Code,
    problem: Problem,
    meet: Option<LightWords>,
    walk: OnceCell<Result<Walk>>,
    threads: usize,
}

impl Lister {
    pub fn new(code: &Code, metric: Metric, threads: usize) -> Result<Self> {
        let problem = Problem::new(code, metric)?;
        let problem = problem.with_shift_of_rows(code.given_shift())?.unwrap_or(problem);
        Ok(Self { code: code.clone(), meet: LightWords::new(&problem), problem, walk: OnceCell::new(), threads })
    }

    /// The heaviest weight, up to `last`, that is worth taking in one pass with `lightest`.
    pub fn end_of_band(&self, lightest: &BigUint, last: &BigUint) -> Result<BigUint> {
        let least = self.cost(lightest);
        if least > MAX_COST {
            too_large!("the words of weight {lightest} and more are out of reach: listing them would take years");
        }
        let affordable = (WIDENING * least).max(SHORT_PASS);
        if self.walk_cost(last) <= affordable {
            return Ok(last.clone());
        }
        let (mut end, mut step) = (lightest.clone(), BigUint::ONE);
        while end < *last {
            check_cancelled()?;
            let further = (&end + &step).min(last.clone());
            if self.cost(&further) > affordable {
                break;
            }
            end = further;
            step *= 2u32;
        }
        Ok(end)
    }

    pub fn list(&self, sink: &mut impl WordSink) -> Result<()> {
        if let Some(meet) = self.cheaper_meet(sink.heaviest()) {
            return meet.list(self.threads, sink);
        }
        let walk = self.walk.get_or_init(|| Ok(Walk::new(self.code.standard_form()?, self.problem.metric)));
        walk.as_ref().map_err(Clone::clone)?.list(sink)
    }

    fn cheaper_meet(&self, heaviest: &BigUint) -> Option<&LightWords> {
        let walk = self.walk_cost(heaviest);
        self.meet.as_ref().filter(|meet| walk > SHORT_PASS && meet.cost(heaviest) < walk)
    }

    fn cost(&self, heaviest: &BigUint) -> Nanoseconds {
        self.cheaper_meet(heaviest).map_or_else(|| self.walk_cost(heaviest), |meet| meet.cost(heaviest))
    }

    fn walk_cost(&self, heaviest: &BigUint) -> Nanoseconds {
        let nodes = self.walk_nodes(heaviest);
        let widest = nodes.iter().copied().fold(0.0, f64::max);
        CHOICE * nodes.iter().sum::<f64>() + COORDINATE * widest * self.problem.length as f64
    }

    /// About how many choices a walk makes at each pivot.
    fn walk_nodes(&self, heaviest: &BigUint) -> Vec<f64> {
        let Problem { ring, metric, code_type, .. } = &self.problem;
        let valuations = code_type.valuations();
        let symbols_in_reach = match metric {
            Metric::Lee => heaviest * 2u32,
            Metric::Euclidean => heaviest.sqrt() * 2u32,
            _ if (heaviest / self.problem.weight_at_level(0)).is_zero() => BigUint::ZERO,
            _ => ring.modulus().clone(),
        };
        let symbols_in_reach = symbols_in_reach.min(ring.modulus() - 1u32);
        // As if each pivot had the whole weight to itself.
        let (mut nodes, mut count) = (Vec::new(), 1.0);
        for &(v, k) in code_type.blocks() {
            let choices = (&symbols_in_reach / ring.p_power(v) + 1u32).to_f64().unwrap_or(f64::INFINITY);
            for _ in 0..k {
                count *= choices;
                nodes.push(count);
            }
        }
        if let Some(alphabet) = Alphabet::new(ring, *metric)
            && let Some(cap) = (heaviest / alphabet.unit).to_u64().filter(|&cap| cap < 1 << 62)
        {
            let messages = alphabet.count_messages(&vec![cap; nodes.len()], valuations);
            for (nodes, messages) in nodes.iter_mut().zip(messages) {
                *nodes = nodes.min(messages * alphabet.scalars() as f64);
            }
        }
        nodes
    }
}
