//! The information-set search, one symbol at a time.
//!
//! It takes any q below 2^63 and any type, so it serves the codes that no kernel fits. Without its
//! prefix caps it is the textbook search, against which the faster ones are tested and timed.

use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::ToPrimitive;

use crate::algebra::distance::problem::{Alphabet, Caps, Problem, Windows};
use crate::algebra::distance::sweep::{
    Argument, Hand, Identity, Lightest, Nanoseconds, Prover, Sequence, Split, Sweep, Units,
};
use crate::algebra::linear::StandardForm;
use crate::algebra::numbers::Vector;
use crate::algebra::runtime::{cancellation_point, is_abandoned};

pub(crate) struct Plain {
    problem: Problem,
    alphabet: Alphabet,
    windows: Windows,
    prefix_caps: bool,
}

/// The work on one window.
struct Part {
    window: usize,
    caps: Caps,
    /// About how many nodes each depth has.
    nodes: Vec<f64>,
    cost: Nanoseconds,
}

impl Plain {
    pub fn new(problem: &Problem, prefix_caps: bool) -> Option<Self> {
        let alphabet = Alphabet::new(&problem.ring, problem.metric)?;
        let fits = problem.roots.is_none() || problem.matrix_fits(problem.rank());
        fits.then(|| Self { problem: problem.clone(), alphabet, windows: Windows::new(problem), prefix_caps })
    }

    fn plan(&self, limit: &BigUint) -> Option<Vec<Part>> {
        let limit = (limit / self.alphabet.unit).to_u64().filter(|&limit| limit < 1 << 62)?;
        let with_cost = |(window, mut caps): (usize, Caps)| {
            if let (false, Some(&last)) = (self.prefix_caps, caps.last()) {
                caps.fill(last);
            }
            let valuations = self.problem.code_type.valuations();
            let nodes = self.alphabet.count_messages(&caps, valuations);
            let widest = nodes.iter().copied().fold(0.0, f64::max);
            let cost = 8.0 * nodes.iter().sum::<f64>() + 1.5 * widest * self.problem.length as f64;
            Part { window, caps, nodes, cost }
        };
        Some(self.windows.plan(limit, self.alphabet.heaviest()).into_iter().map(with_cost).collect())
    }
}

impl Prover for Plain {
    fn argument(&self) -> Argument {
        Argument::Plain { is_cyclic: self.windows.is_cyclic() }
    }

    fn cost(&self, limit: &BigUint) -> Nanoseconds {
        let elimination = (self.problem.rank().pow(2) * self.problem.length) as f64 / 2.0;
        self.plan(limit).map_or(f64::INFINITY, |plan| elimination + plan.iter().map(|part| part.cost).sum::<f64>())
    }

    fn sweep(&self, limit: &BigUint, _: &BigUint) -> Box<dyn Sweep + '_> {
        let parts =
            self.plan(limit).expect("the cost was finite").into_iter().map(|Part { window, caps, nodes, cost }| {
                let form = match &self.windows {
                    Windows::Cyclic { .. } => self.problem.form(),
                    Windows::Blocks { form, .. } => form,
                    Windows::Disjoint(forms) => &forms[window].0,
                };
                let split = Split::new(&nodes, cost);
                let walk = self.alphabet.identify(Identity::of("plain")).with_matrix(form.basis());
                let walk = walk.with_sizes(form.pivots().iter().copied()).with(caps.iter().copied());
                let (identity, count) = (split.identify(walk), split.units());
                let run = move |unit, best: &mut Lightest| {
                    let rows = form.basis().rows().iter().filter_map(Vector::words).collect_vec();
                    let steps = form.valuations().iter().map(|&v| self.alphabet.p.pow(v)).collect();
                    let mut words = vec![vec![0; self.problem.length]; rows.len() + 1];
                    let (alphabet, hand) = (&self.alphabet, split.hand(unit));
                    let mut walk = Walk { form, rows, steps, caps: &caps, alphabet, hand, nodes: 0, best };
                    let (zero, scratch) = words.split_at_mut(1);
                    walk.choose(0, &zero[0], scratch, 0);
                };
                Box::new(Units { identity, count, run }) as Box<dyn Sweep>
            });
        Box::new(Sequence(parts.collect()))
    }
}

struct Walk<'a> {
    form: &'a StandardForm,
    rows: Vec<&'a [u64]>,
    /// p^v for each row: adding the row moves its pivot coordinate in steps of this.
    steps: Vec<u64>,
    caps: &'a [u64],
    alphabet: &'a Alphabet,
    hand: Hand,
    nodes: u64,
    best: &'a mut Lightest,
}

impl Walk<'_> {
    /// Tries each value that the pivot of row i can still take; the earlier pivots weigh `spent`.
    fn choose(&mut self, i: usize, word: &[u64], scratch: &mut [Vec<u64>], spent: u64) {
        if i == self.rows.len() {
            return self.weigh(word);
        }
        self.nodes += 1;
        if self.nodes.is_multiple_of(1024) {
            cancellation_point();
        }
        if is_abandoned() {
            return;
        }
        let (q, step, present) = (self.alphabet.q, self.steps[i], word[self.form.pivots()[i]]);
        let budget = self.caps[i] - spent;
        let reach = self.alphabet.reach(budget);
        // As integers the values run from -reach to reach; -q/2 is the same symbol as q/2.
        let lowest = if spent == 0 { 0 } else { -(reach.min((q - 1) / 2) as i64) };
        let mut value = lowest + (present as i64 - q as i64 - lowest).rem_euclid(step as i64);
        while value <= reach as i64 {
            let symbol = if value < 0 { value + q as i64 } else { value } as u64;
            let cost = self.alphabet.weight(symbol);
            if cost <= budget && self.hand.takes(i) {
                if symbol == present {
                    self.choose(i + 1, word, scratch, spent + cost);
                } else if let Some((sum, deeper)) = scratch.split_first_mut() {
                    add_multiple(sum, word, (symbol + q - present) % q / step, self.rows[i], q);
                    self.choose(i + 1, sum, deeper, spent + cost);
                }
            }
            // Where any unit keeps weights, the first nonzero symbol may as well be a power of p.
            let leading_power = spent == 0 && value > 0 && self.alphabet.is_unit_invariant();
            value = if leading_power {
                value.saturating_mul(self.alphabet.p as i64)
            } else {
                value.saturating_add(step as i64)
            };
        }
    }

    fn weigh(&mut self, word: &[u64]) {
        self.best.visited += 1;
        let weight = word.iter().map(|&x| self.alphabet.weight(x)).fold(0, u64::saturating_add);
        if weight <= self.best.budget() / self.alphabet.unit {
            self.best.offer(Vector::from_ints(self.form.basis().ring(), word.iter().copied()));
        }
    }
}

/// sum = word + factor·row mod q.
fn add_multiple(sum: &mut [u64], word: &[u64], factor: u64, row: &[u64], q: u64) {
    let entries = sum.iter_mut().zip(word).zip(row);
    if q.is_power_of_two() {
        entries.for_each(|((s, w), r)| *s = w.wrapping_add(factor.wrapping_mul(*r)) & (q - 1));
    } else if q < 1 << 16 {
        entries.for_each(|((s, w), r)| *s = u64::from((w + factor * r) as u32 % q as u32));
    } else {
        entries.for_each(|((s, &w), &r)| {
            *s = ((u128::from(w) + u128::from(factor) * u128::from(r)) % u128::from(q)) as u64
        });
    }
}
