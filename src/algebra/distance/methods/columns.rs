//! Hamming distance from dependent columns, at a cost that does not grow with the field.
//!
//! The support of a lightest word is a least dependent set of columns of the parity-check matrix.
//! Its zeros are also a hyperplane among the columns of the generator matrix, which is quicker to
//! find when the code has few rows. Both are walks that eliminate one column after another.

use std::sync::OnceLock;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use crate::algebra::distance::problem::Problem;
use crate::algebra::distance::sweep::{Argument, Hand, Identity, Lightest, Nanoseconds, Prover, Split, Sweep, Units};
use crate::algebra::linear::{Matrix, StandardForm};
use crate::algebra::numbers::integers::{binomial, mul_mod};
use crate::algebra::numbers::{Montgomery, Vector};
use crate::algebra::runtime::cancellation_point;

/// Offers the lightest words that have the given support.
pub(super) type Resolve = Box<dyn Fn(&[usize], &mut Lightest) + Send + Sync>;

pub(crate) struct Columns {
    attempt: usize,
    /// The code over a prime field whose supports are listed.
    field_code: Problem,
    /// The least that one nonzero symbol weighs in the code that is being searched.
    symbol_weight: BigUint,
    /// The largest support for which listing the supports is a proof.
    max_support: usize,
    resolve: Resolve,
    checks: OnceLock<Matrix>,
}

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Checks,
    Generators,
}

/// A walk through the supports of up to `size` coordinates.
struct Plan {
    size: usize,
    side: Side,
    /// About how many nodes each depth has.
    nodes: Vec<f64>,
    cost: Nanoseconds,
}

/// Generators of the words that `checks` allows on `support`.
pub(crate) fn words_on(checks: &Matrix, support: &[usize]) -> Vec<Vector> {
    let spread = |short: &Vector| {
        let mut word = Vector::zero(checks.ring(), checks.columns());
        support.iter().zip(short.iter()).for_each(|(&j, x)| word.set(j, &x));
        word
    };
    StandardForm::new(&checks.select_columns(support)).kernel().rows().iter().map(spread).collect()
}

impl Columns {
    pub fn new(field_code: Problem, symbol_weight: BigUint, max_support: usize, resolve: Resolve) -> Option<Self> {
        let fits = field_code.matrix_fits(field_code.length);
        fits.then_some(Self { attempt: 0, field_code, symbol_weight, max_support, resolve, checks: OnceLock::new() })
    }

    /// For the auxiliary prime number `attempt`, from 0.
    pub fn at_attempt(self, attempt: usize) -> Self {
        Self { attempt, ..self }
    }

    /// For the Hamming weight over a field, and for the homogeneous weight up to p - 1 symbols: that
    /// few weigh less than any word with one more, and a least support carries only one word and its multiples.
    pub fn of(problem: &Problem) -> Option<Self> {
        let (ring, own, checks) = (&problem.ring, problem.clone(), OnceLock::new());
        let max_support = if ring.a() == 1 { usize::MAX } else { usize::try_from(ring.p() - 1).unwrap_or(usize::MAX) };
        let resolve = move |support: &[usize], best: &mut Lightest| {
            words_on(checks.get_or_init(|| own.form().kernel()), support).into_iter().for_each(|word| best.offer(word));
        };
        Self::new(problem.torsion(ring.a() - 1), problem.weight_at_level(0), max_support, Box::new(resolve))
    }

    /// The cheaper side.
    fn plan(&self, limit: &BigUint) -> Option<Plan> {
        let (length, rank) = (self.field_code.length, self.field_code.rank());
        let size = (limit / &self.symbol_weight).to_usize().map_or(length, |size| size.min(length));
        let fixed = usize::from(self.field_code.shift.is_some());
        let checks = (1..size.min(length - rank + 1)).map(|depth| binomial(length - fixed, depth - fixed));
        let generators = (1..rank).map(|depth| binomial(length.min(depth + size), depth));
        let costed = |side, nodes: Vec<f64>, rows: usize| {
            let work = nodes.iter().enumerate().map(|(depth, count)| count * ((rows - depth) * length) as f64);
            let cost = 2.0 * work.sum::<f64>() + (length * length * rank) as f64;
            Plan { size, side, nodes, cost }
        };
        let plans = [
            costed(Side::Checks, checks.collect(), length - rank),
            costed(Side::Generators, generators.collect(), rank),
        ];
        plans.into_iter().min_by(|x, y| x.cost.total_cmp(&y.cost)).filter(|_| size <= self.max_support)
    }
}

impl Prover for Columns {
    fn argument(&self) -> Argument {
        Argument::Columns { attempt: self.attempt }
    }

    fn cost(&self, limit: &BigUint) -> Nanoseconds {
        self.plan(limit).map_or(f64::INFINITY, |plan| plan.cost)
    }

    fn sweep(&self, limit: &BigUint, _: &BigUint) -> Box<dyn Sweep + '_> {
        let Plan { size, side, nodes, cost } = self.plan(limit).expect("the cost was finite");
        let matrix = match side {
            Side::Checks => self.checks.get_or_init(|| self.field_code.form().kernel()),
            Side::Generators => self.field_code.form().basis(),
        };
        let split = Split::new(&nodes, cost);
        let walk = match (side, self.field_code.shift) {
            (Side::Checks, Some(_)) => "dependent columns from the first",
            (Side::Checks, None) => "dependent columns",
            (Side::Generators, _) => "hyperplanes",
        };
        let identity = split.identify(Identity::of(walk).with_matrix(matrix).with_sizes([size]));
        let count = split.units();
        let run = move |unit, best: &mut Lightest| {
            let entries: Vec<u64> = matrix.rows().iter().filter_map(Vector::words).flatten().copied().collect();
            let montgomery = Some(self.field_code.ring.p()).filter(|p| (3..1 << 62).contains(p)).map(Montgomery::new);
            let mut walk = Walk {
                montgomery,
                of: self,
                size,
                depth: nodes.len(),
                hand: split.hand(unit),
                chosen: Vec::new(),
                best,
            };
            match side {
                Side::Checks => walk.dependent_sets(&entries, 0),
                Side::Generators => walk.hyperplanes(&entries, 0, 0),
            }
        };
        Box::new(Units { identity, count, run })
    }
}

struct Walk<'a> {
    /// Where it applies. The unit factor that it brings changes no dependence.
    montgomery: Option<Montgomery>,
    of: &'a Columns,
    /// The largest support of interest.
    size: usize,
    /// The most columns to eliminate.
    depth: usize,
    hand: Hand,
    chosen: Vec<usize>,
    best: &'a mut Lightest,
}

impl Walk<'_> {
    fn resolve(&mut self, support: &[usize]) {
        if (1..=self.size).contains(&support.len()) && &self.of.symbol_weight * support.len() < self.best.below {
            (self.of.resolve)(support, self.best);
        }
    }

    /// The combinations of the rows that vanish in `column`, from column `from` on: one row fewer.
    fn eliminate(&mut self, rows: &[u64], pivot: usize, column: usize, from: usize) -> Vec<u64> {
        let (length, p) = (self.of.field_code.length, self.of.field_code.ring.p());
        if rows.len() > 4 * length {
            cancellation_point();
        }
        let pivot_row = &rows[pivot * length..][..length];
        let mut rest = Vec::with_capacity(rows.len() - length);
        for (_, row) in rows.chunks(length).enumerate().filter(|&(r, _)| r != pivot) {
            rest.resize(rest.len() + from, 0);
            let (keep, remove) = (pivot_row[column], p - row[column]);
            rest.extend(row.iter().zip(pivot_row).skip(from).map(|(&x, &y)| match self.montgomery {
                Some(field) => field.combine(x, keep, y, remove),
                None => ((u128::from(mul_mod(x, keep, p)) + u128::from(mul_mod(y, remove, p))) % u128::from(p)) as u64,
            }));
        }
        rest
    }

    fn pivot(&self, rows: &[u64], column: usize) -> Option<usize> {
        rows.chunks(self.of.field_code.length).position(|row| row[column] != 0)
    }

    /// `rows` are the checks that vanish on the chosen columns, so a zero column depends on those.
    fn dependent_sets(&mut self, rows: &[u64], from: usize) {
        // Some shift of a word of a cyclic code is nonzero at 0.
        let end = if from == 0 && self.of.field_code.shift.is_some() { 1 } else { self.of.field_code.length };
        self.best.visited += (end - from) as u64;
        for column in from..end {
            let depth = self.chosen.len();
            self.chosen.push(column);
            match self.pivot(rows, column) {
                None => self.resolve(&self.chosen.clone()),
                Some(pivot) if depth < self.depth && self.hand.takes(depth) => {
                    let rest = self.eliminate(rows, pivot, column, column + 1);
                    self.dependent_sets(&rest, column + 1);
                }
                Some(_) => {}
            }
            self.chosen.pop();
        }
    }

    /// `rows` span the words that vanish on the chosen columns. These are the first independent
    /// zeros of the word sought, so it is nonzero in each of the `passed` columns left out.
    fn hyperplanes(&mut self, rows: &[u64], from: usize, mut passed: usize) {
        let length = self.of.field_code.length;
        if rows.len() == length {
            self.best.visited += 1;
            if self.best.visited.is_multiple_of(64) {
                cancellation_point();
            }
            return self.resolve(&Vec::from_iter((0..length).filter(|&j| rows[j] != 0)));
        }
        let depth = self.depth + 1 - rows.len() / length;
        for column in from..length {
            let Some(pivot) = self.pivot(rows, column) else { continue };
            if self.hand.takes(depth) {
                let rest = self.eliminate(rows, pivot, column, 0);
                self.hyperplanes(&rest, column + 1, passed);
            }
            passed += 1;
            if passed > self.size {
                return;
            }
        }
    }
}
