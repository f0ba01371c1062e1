//! The words of a coset that are light on one of several information sets (Brouwer and Zimmermann).

use std::ops::ControlFlow;
use std::sync::{Arc, OnceLock};

use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::costs::{Costs, MAX_LEVEL, Rung, Way, least};
use super::nearest::Nearest;
use super::walk::{Walk, reduced};
use super::{Approach, Swept};
use crate::algebra::distance::kernels::{Enumeration, Systematic, Visitor};
use crate::algebra::distance::problem::{Alphabet, Problem, Windows};
use crate::algebra::distance::sweep::Nanoseconds;
use crate::algebra::linear::StandardForm;
use crate::algebra::numbers::Vector;
use crate::algebra::runtime::{Control, Error, Result, check_cancelled, run_in_order};

/// Each rung has twice the messages of the one before, so no search climbs more.
const MAX_RUNGS: usize = 80;
/// The most tails in a table that is kept.
const KEPT_TAILS: usize = 1 << 12;

/// One information set.
pub(super) struct Window {
    form: StandardForm,
    positions: Arc<[usize]>,
    systematic: OnceLock<Systematic>,
}

impl Window {
    pub fn new(form: StandardForm) -> Self {
        Self { positions: form.pivots().into(), form, systematic: OnceLock::new() }
    }

    pub fn form(&self) -> &StandardForm {
        &self.form
    }

    fn enumeration(&self, rung: &Rung, costs: &Costs) -> Enumeration<'static> {
        let (layout, alphabet) = costs.layout.as_ref().zip(costs.alphabet.as_ref()).expect("the rung is packed");
        let code = self.systematic.get_or_init(|| Systematic::from_form(&self.form));
        let level = rung.level.unwrap_or_else(|| costs.heaviest * costs.rank() as u64);
        let limbs = layout.limbs_for(code.redundancy());
        let tails = if rung.way == Way::Kept { KEPT_TAILS } else { Enumeration::most_tails(rung.messages, limbs) };
        Enumeration::of_cosets(code, layout, alphabet, level, tails.max(costs.rank()), rung.cost)
    }
}

/// One sweep of one window.
pub(super) struct Sweep<'a> {
    pub window: &'a Window,
    /// The word of the coset that is [`reduced`] on the window.
    pub start: &'a Vector,
    pub rung: &'a Rung,
    /// Where the tables are kept, if the rung keeps them.
    pub kept: &'a OnceLock<Enumeration<'static>>,
    pub costs: &'a Costs,
    pub threads: usize,
}

impl Sweep<'_> {
    pub fn run(&self, nearest: &mut Nearest) -> Result<()> {
        let Self { window, start, rung, costs, .. } = *self;
        match rung.way {
            Way::Kept => self.scan(self.kept.get_or_init(|| window.enumeration(rung, costs)), nearest),
            Way::Packed => self.scan(&window.enumeration(rung, costs), nearest),
            Way::Walk if rung.level < Some(costs.lightest) && rung.level.is_some() && costs.layout.is_some() => {
                nearest.offer(start);
                Ok(())
            }
            Way::Walk => {
                let cap = rung.level.map(|level| &costs.unit * level + 1u32);
                let mut walk = Walk { form: &window.form, metric: costs.metric, cap, floor: BigUint::ZERO, nearest };
                walk.descend(start, 0, BigUint::ZERO)
            }
        }
    }

    fn scan(&self, enumeration: &Enumeration, nearest: &mut Nearest) -> Result<()> {
        let (symbols, alphabet) = self.start.words().zip(self.costs.alphabet.as_ref()).expect("q is small");
        let checks = self.window.form.permutation()[self.costs.rank()..].iter().map(|&j| symbols[j] as u16);
        let checks = checks.collect_vec();
        let run = |unit: u64, nearest: &mut Nearest| {
            enumeration.run_coset(unit, &checks, &mut Offer::new(alphabet, nearest));
        };
        if self.threads <= 1 || self.rung.way == Way::Kept {
            return (0..enumeration.units()).try_for_each(|unit| {
                run(unit, nearest);
                check_cancelled()
            });
        }
        // Taken in order, the units give the same two words as on one thread.
        let (before, mut done) = (nearest.clone(), 0);
        let work = |unit| {
            let mut copy = before.clone();
            run(unit, &mut copy);
            copy
        };
        run_in_order(0..enumeration.units(), self.threads, &Control::current(), work, |found| {
            if let Some(copy) = found {
                nearest.absorb(&copy);
                done += 1;
            }
            ControlFlow::Continue(())
        });
        if done == enumeration.units() { Ok(()) } else { Err(Error::Cancelled) }
    }
}

/// Offers the words of an enumeration without their marker.
struct Offer<'a> {
    alphabet: &'a Alphabet,
    nearest: &'a mut Nearest,
    budget: u64,
}

impl<'a> Offer<'a> {
    fn new(alphabet: &'a Alphabet, nearest: &'a mut Nearest) -> Self {
        Self { budget: Self::budget_of(alphabet, nearest), alphabet, nearest }
    }

    fn budget_of(alphabet: &Alphabet, nearest: &Nearest) -> u64 {
        let below = nearest.below().to_u64().expect("q is small");
        below.div_ceil(alphabet.unit) + alphabet.lightest() - 1
    }
}

impl Visitor for Offer<'_> {
    fn budget(&self) -> u64 {
        self.budget
    }

    fn visit(&mut self, code: &Systematic, message: &[(u32, u16)], checks: &[u16]) {
        let mut symbols = vec![0; self.nearest.error().len() + 1];
        code.symbols(message, checks).for_each(|(coordinate, symbol)| symbols[coordinate] = symbol.into());
        symbols.pop();
        self.nearest.offer(&Vector::from_words(self.nearest.error().ring(), symbols));
        self.budget = Self::budget_of(self.alphabet, self.nearest);
    }
}

/// A rung with the tables that it keeps for each window.
struct Step {
    rung: Rung,
    kept: Vec<OnceLock<Enumeration<'static>>>,
}

/// Information sets that overlap little, and the ladder of weights up to which they are swept.
pub(super) struct InformationSets {
    windows: Vec<Window>,
    /// For each window, how many of its positions earlier ones have too.
    overlaps: Vec<usize>,
    ladder: Vec<OnceLock<Step>>,
}

impl InformationSets {
    pub fn new(form: StandardForm, costs: &Costs) -> Self {
        let Windows::Disjoint(forms) = Windows::new(&Problem::from_form(form, costs.metric)) else {
            unreachable!("a form alone has no shift")
        };
        let (windows, overlaps) = forms.into_iter().map(|(form, overlap)| (Window::new(form), overlap)).unzip();
        Self { windows, overlaps, ladder: std::iter::repeat_with(OnceLock::new).take(MAX_RUNGS).collect() }
    }

    pub fn form(&self) -> &StandardForm {
        &self.windows[0].form
    }

    pub fn rung(&self, height: usize, costs: &Costs) -> &Rung {
        &self.step(height, costs).rung
    }

    fn step(&self, height: usize, costs: &Costs) -> &Step {
        self.ladder[height].get_or_init(|| {
            let rung = match height {
                _ if costs.rank() == 0 || height + 1 == MAX_RUNGS => costs.last_rung(),
                0 => costs.first_rung(),
                _ => self.above(self.rung(height - 1, costs), costs),
            };
            Step { rung, kept: self.windows.iter().map(|_| OnceLock::new()).collect() }
        })
    }

    /// The lowest rung with twice the messages, unless all words cost little more than that does on every window.
    fn above(&self, rung: &Rung, costs: &Costs) -> Rung {
        let Some(level) = rung.level else { return *rung };
        let is_enough = |higher: u64| {
            let candidate = costs.rung(higher);
            candidate.level.is_none() || candidate.messages >= 2.0 * rung.messages
        };
        let mut stride = 1;
        while level + stride < MAX_LEVEL && !is_enough(level + stride) {
            stride *= 2;
        }
        let higher = least(level + stride / 2 + 1, level + stride, is_enough);
        let windows = self.overlaps.iter().filter(|&&overlap| costs.gain(higher, overlap) > 0).count();
        let (next, last) = (costs.rung(higher), costs.last_rung());
        if last.messages <= next.messages * windows as f64 { last } else { next }
    }
}

/// The search of one coset, a rung and a window at a time.
pub(super) struct Climb<'a> {
    sets: &'a InformationSets,
    costs: &'a Costs,
    threads: usize,
    height: usize,
    window: usize,
    /// For each window that has been swept, its reduced word.
    starts: Vec<Option<Vector>>,
    /// For each window, what a word that is not yet met weighs at least on the positions that are new in it.
    gains: Vec<u64>,
}

impl<'a> Climb<'a> {
    pub fn new(sets: &'a InformationSets, costs: &'a Costs, threads: usize) -> Self {
        let count = sets.windows.len();
        Self { sets, costs, threads, height: 0, window: 0, starts: vec![None; count], gains: vec![0; count] }
    }

    /// Goes to the next window that this rung gains on, or to the next rung. The first rung is so cheap that it is
    /// tried on every window.
    fn move_on(&mut self, level: u64) {
        let is_useful = |&i: &usize| self.height == 0 || self.costs.gain(level, self.sets.overlaps[i]) > 0;
        match (self.window + 1..self.sets.windows.len()).find(is_useful) {
            Some(next) => self.window = next,
            None => (self.height, self.window) = (self.height + 1, 0),
        }
    }
}

impl Approach for Climb<'_> {
    fn next_cost(&self, _: &Nearest) -> Nanoseconds {
        self.sets.rung(self.height, self.costs).cost
    }

    fn cost_to_finish(&self, nearest: &Nearest) -> Nanoseconds {
        self.costs.by_windows(&self.sets.overlaps, nearest.below()).max(self.next_cost(nearest))
    }

    fn step(&mut self, nearest: &mut Nearest) -> Result<Swept> {
        let (costs, window) = (self.costs, &self.sets.windows[self.window]);
        let Step { rung, kept } = self.sets.step(self.height, costs);
        let start = self.starts[self.window].get_or_insert_with(|| reduced(&window.form, nearest.error()));
        Sweep { window, start, rung, kept: &kept[self.window], costs, threads: self.threads }.run(nearest)?;
        let Some(level) = rung.level else {
            nearest.settle();
            return Ok(Swept::Everything);
        };
        self.gains[self.window] = costs.gain(level, self.sets.overlaps[self.window]);
        nearest.raise(&costs.unit * self.gains.iter().copied().fold(0, u64::saturating_add));
        self.move_on(level);
        let weight = if level < costs.lightest { BigUint::ZERO } else { &costs.unit * level };
        Ok(Swept::Window { positions: Arc::clone(&window.positions), weight })
    }
}
