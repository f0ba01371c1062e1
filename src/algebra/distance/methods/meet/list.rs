//! Listing the light words of a code, each once, in bounded memory.

use std::ops::ControlFlow;

use itertools::iproduct;
use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::count::COLLECTION;
use super::joins::{Effort, Joins, Wanted, Window};
use super::sifter::{Kept, Sifter, scalars_by_lead};
use crate::algebra::code::{BlockShift, WordSink};
use crate::algebra::distance::kernels::{Collector, Found};
use crate::algebra::distance::problem::Problem;
use crate::algebra::distance::sweep::Nanoseconds;
use crate::algebra::numbers::Vector;
use crate::algebra::runtime::{Control, Result, check_cancelled, run_in_order};

/// To make one shift or multiple of a word.
const IMAGE: Nanoseconds = 100.0;
/// The most symbols that one unit keeps while it waits for its turn.
const MAX_WAITING_SYMBOLS: usize = 1 << 13;

/// The product with 1/X.
struct StepBack {
    shift: BlockShift,
    inverse_twist: u64,
}

impl StepBack {
    fn of(problem: &Problem) -> Option<Self> {
        let shift = match (problem.shift, &problem.roots) {
            (Some(_), Some(roots)) => {
                BlockShift { n: roots.n(), index: 1, is_interleaved: false, twist: roots.ideal.ring().twist().clone() }
            }
            _ => problem.blocks.clone()?,
        };
        let inverse_twist = shift.twist.inverse().residue(&problem.ring).to_u64().expect("q is small");
        Some(Self { shift, inverse_twist })
    }

    fn apply(&self, word: &mut [u64], q: u64) {
        let shift = &self.shift;
        for (block, power) in iproduct!(0..shift.index, 1..shift.n) {
            word.swap(shift.coordinate(block, power - 1), shift.coordinate(block, power));
        }
        for last in (0..shift.index).map(|block| shift.coordinate(block, shift.n - 1)) {
            word[last] = word[last] * self.inverse_twist % q;
        }
    }
}

/// A kept word, with its weight in the alphabet's units.
struct Representative {
    word: Vec<u64>,
    weight: u64,
    kept: Kept,
}

/// Hands each kept word to `take`, which answers with the heaviest weight that is still wanted.
struct Passing<'a, F> {
    sifter: Sifter<'a>,
    lightest: u64,
    budget: u64,
    take: F,
}

impl<F: FnMut(Representative) -> u64> Collector for Passing<'_, F> {
    fn budget(&self) -> u64 {
        self.budget
    }

    fn collect(&mut self, found: &Found) {
        if found.weight >= self.lightest
            && let Some(kept) = self.sifter.sift(found)
        {
            let word = self.sifter.word().to_vec();
            self.budget = self.budget.min((self.take)(Representative { word, weight: found.weight, kept }));
        }
    }
}

/// Lists light words by meeting in the middle.
pub(crate) struct LightWords {
    problem: Problem,
    joins: Joins,
    scalars: Vec<Vec<u64>>,
    step_back: Option<StepBack>,
}

impl LightWords {
    /// `None` where the joins do not apply.
    pub fn new(problem: &Problem) -> Option<Self> {
        let joins = Joins::new(problem, None)?;
        let scalars = scalars_by_lead(joins.alphabet());
        Some(Self { problem: problem.clone(), joins, scalars, step_back: StepBack::of(problem) })
    }

    /// A weight in the alphabet's units, rounded down.
    fn in_units(&self, weight: &BigUint) -> u64 {
        let alphabet = self.joins.alphabet();
        (weight / alphabet.unit).to_u64().unwrap_or(u64::MAX).min(alphabet.heaviest() * self.problem.length as u64)
    }

    fn wanted(&self, heaviest: &BigUint) -> Wanted {
        let images = self.joins.turns() * self.scalars[1].len();
        Wanted { limit: self.in_units(heaviest), collection: Some(COLLECTION + IMAGE * images as f64), visits: 0.0 }
    }

    /// Infinite where no join fits.
    pub fn cost(&self, heaviest: &BigUint) -> Nanoseconds {
        self.joins.cost(self.wanted(heaviest))
    }

    /// Gives `sink` each nonzero word that it wants, for a weight of finite [`cost`](Self::cost).
    pub fn list(&self, threads: usize, sink: &mut impl WordSink) -> Result<()> {
        let cover = self.joins.plan(self.wanted(sink.heaviest()), Effort::Thorough).expect("the cost was finite");
        self.list_on(&cover.windows, threads, sink)
    }

    pub(super) fn list_on(&self, windows: &[Window], threads: usize, sink: &mut impl WordSink) -> Result<()> {
        let (lightest, mut done) = (self.in_units(sink.lightest()), 0.0);
        let total: f64 = windows.iter().map(|window| window.shape.cost).sum();
        for (index, window) in windows.iter().enumerate() {
            let (join, units) = (self.joins.join(window), window.shape.units());
            let run = |unit, budget, take: &mut dyn FnMut(Representative) -> u64| {
                let sifter = Sifter::new(&self.problem, &self.joins, &windows[..=index]);
                join.run(unit, &mut Passing { sifter, lightest, budget, take });
            };
            // A unit with too many words to keep gives none, and is run again in its turn, straight into the sink.
            let (budget, room) = (self.in_units(sink.heaviest()), MAX_WAITING_SYMBOLS / self.problem.length);
            let ahead = |unit| {
                let mut waiting = Vec::new();
                run(unit, budget, &mut |representative| {
                    waiting.push(representative);
                    if waiting.len() > room { 0 } else { budget }
                });
                (unit, (waiting.len() <= room).then_some(waiting))
            };
            run_in_order(0..units, threads.min(units as usize), &Control::current(), ahead, |result| {
                match result {
                    None => return ControlFlow::Continue(()),
                    Some((_, Some(waiting))) => waiting.into_iter().for_each(|word| _ = self.spread(word, sink)),
                    Some((unit, None)) => {
                        run(unit, self.in_units(sink.heaviest()), &mut |word| self.spread(word, sink))
                    }
                }
                done += window.shape.cost / units as f64;
                sink.report((done / total).min(1.0));
                if sink.wants_more() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            });
            if !sink.wants_more() {
                break;
            }
            check_cancelled()?;
        }
        Ok(())
    }

    /// Gives `sink` the multiples of a kept word and of its shifts before the next kept one. Every word is reached
    /// so from just one kept word: the first among its own shifts in the other direction. Returns the budget after that.
    fn spread(&self, Representative { mut word, weight, kept }: Representative, sink: &mut impl WordSink) -> u64 {
        let alphabet = self.joins.alphabet();
        let weight = BigUint::from(weight) * alphabet.unit;
        for _ in 0..kept.next_kept_shift {
            for scalar in &self.scalars[kept.lead as usize] {
                if sink.wants(&weight) {
                    sink.take(Vector::from_words(&self.problem.ring, word.iter().map(|x| x * scalar)), &weight);
                }
            }
            if let Some(step_back) = &self.step_back {
                step_back.apply(&mut word, alphabet.q);
            }
        }
        self.in_units(sink.heaviest())
    }
}
