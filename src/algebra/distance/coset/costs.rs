//! What each method costs on the cosets of a code, from its size alone. Estimates steer and never enter a bound.

use std::f64::consts::{E, TAU};

use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::ToPrimitive;

use crate::algebra::code::{MAX_DIMENSION, Metric};
use crate::algebra::distance::kernels::{Layout, MAX_MODULUS};
use crate::algebra::distance::problem::{Alphabet, plainest};
use crate::algebra::distance::sweep::Nanoseconds;
use crate::algebra::linear::CodeType;
use crate::algebra::numbers::Zq;
use crate::algebra::numbers::integers::binomial;

/// Levels stay below this many units, and messages over a larger ring are counted as over Z/this.
pub(super) const MAX_LEVEL: u64 = 1 << 62;
/// Over smaller rings information sets are always the quickest.
const FEWEST_SYMBOLS_FOR_OTHER_METHODS: u32 = 8;
/// The limits of the packed search: the weight of a message, and the limbs of all multiples of all rows.
const MAX_PACKED_LEVEL: u64 = 1024;
const MAX_MULTIPLE_LIMBS: f64 = (1 << 22) as f64;
/// Tables are kept for the next coset if a sweep of them costs less than this, and their multiples have fewer limbs.
const MAX_KEPT_COST: Nanoseconds = 2e6;
const MAX_KEPT_LIMBS: f64 = (1 << 15) as f64;

/// How much a search may do, by estimates for one core.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Effort {
    /// A proof that costs more is not pursued.
    pub on_proof: Nanoseconds,
    /// This much goes to steps that may find a lighter word, whether or not a proof is in sight.
    pub on_chance: Nanoseconds,
    pub threads: usize,
}

/// How the messages of a window are gone through.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Way {
    Walk,
    Packed,
    /// Packed, with tables that all cosets share.
    Kept,
}

/// The sweep of one window up to one weight.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rung {
    /// The weight in units; `None` for all messages.
    pub level: Option<u64>,
    pub messages: f64,
    pub cost: Nanoseconds,
    pub way: Way,
}

pub(crate) struct Costs {
    pub(super) ring: Zq,
    pub(super) metric: Metric,
    length: usize,
    valuations: Vec<u32>,
    /// The number of codewords, and its natural logarithm.
    size: f64,
    log_size: f64,
    /// The weights of the symbols of Z/q, where q < 2^63.
    pub(super) alphabet: Option<Alphabet>,
    /// For a free code over a small ring.
    pub(super) layout: Option<Layout>,
    /// Every weight is a multiple of this.
    pub(super) unit: BigUint,
    /// The weights of nonzero symbols in units. A weight past a machine word counts as `u64::MAX`.
    pub(super) lightest: u64,
    pub(super) heaviest: u64,
}

impl Costs {
    pub fn new(ring: &Zq, metric: Metric, code_type: &CodeType, length: usize) -> Self {
        let metric = plainest(metric, ring);
        let valuations = code_type.valuations().collect_vec();
        let log_size = valuations.iter().map(|v| f64::from(ring.a() - v)).sum::<f64>() * (ring.p() as f64).ln();
        let alphabet = Alphabet::new(ring, metric);
        let layout = alphabet.as_ref().filter(|small| small.q <= MAX_MODULUS && code_type.is_free()).map(Layout::new);
        let unit = if metric == Metric::Homogeneous { ring.p_power(ring.a() - 2) } else { BigUint::ONE };
        let units = |weight: BigUint| (weight / &unit).to_u64().unwrap_or(u64::MAX);
        let (lightest, heaviest) =
            (units(metric.symbol_weight(ring, &BigUint::ONE)), units(metric.heaviest_symbol(ring)));
        let (ring, size) = (ring.clone(), log_size.exp().round());
        Self { ring, metric, length, valuations, size, log_size, alphabet, layout, unit, lightest, heaviest }
    }

    pub(super) fn rank(&self) -> usize {
        self.valuations.len()
    }

    fn is_by_support(&self) -> bool {
        matches!(self.metric, Metric::Hamming | Metric::Homogeneous)
    }

    fn has_other_methods(&self) -> bool {
        *self.ring.modulus() >= FEWEST_SYMBOLS_FOR_OTHER_METHODS.into()
    }

    pub(super) fn has_supports(&self) -> bool {
        self.is_by_support() && self.has_other_methods()
    }

    pub(super) fn has_lattice(&self) -> bool {
        !self.is_by_support() && self.has_other_methods() && self.length <= MAX_DIMENSION
    }

    /// To add a multiple of one word to another.
    fn row_operation(&self) -> Nanoseconds {
        let limbs = self.ring.modulus().bits() as f64 / 64.0;
        let per_symbol = if *self.ring.modulus() <= BigUint::ONE << 64u8 { 1.0 } else { 60.0 + 2.0 * limbs * limbs };
        40.0 + self.length as f64 * per_symbol
    }

    fn weighing(&self) -> Nanoseconds {
        self.length as f64 * if self.ring.modulus().bits() <= 20 { 1.5 } else { 30.0 }
    }

    /// To move from one information set to another.
    pub(super) fn elimination(&self) -> Nanoseconds {
        let (rank, exchanges) = (self.rank() as f64, self.rank().min(self.length - self.rank()) as f64);
        rank * (exchanges * self.row_operation() + 60.0 * rank + 20.0 * self.length as f64) + 1e3
    }

    /// To set the cosets up.
    pub fn set_up(&self) -> Nanoseconds {
        self.elimination() * self.usual_overlaps().len() as f64
    }

    /// The sweep of the messages that have no weight.
    pub(super) fn first_rung(&self) -> Rung {
        let cost = self.rank() as f64 * self.row_operation() + self.weighing();
        Rung { level: Some((self.lightest - 1).min(MAX_LEVEL)), messages: 1.0, cost, way: Way::Walk }
    }

    /// The sweep of all words.
    pub(super) fn last_rung(&self) -> Rung {
        let every_message = self.heaviest.saturating_mul(self.rank() as u64);
        let by_walk = self.walk(&[self.size]);
        let packed = self.packed(every_message, self.size).filter(|packed| packed.cost < by_walk);
        Rung {
            level: None,
            ..packed.unwrap_or(Rung { level: None, messages: self.size, cost: by_walk, way: Way::Walk })
        }
    }

    /// The sweep up to `level`, which is at least the lightest symbol.
    pub(super) fn rung(&self, level: u64) -> Rung {
        if level >= MAX_LEVEL.min(self.heaviest.saturating_mul(self.rank() as u64)) {
            return self.last_rung();
        }
        let caps = vec![level; self.rank()];
        let (alphabet, valuations) = match &self.alphabet {
            Some(alphabet) => (alphabet.clone(), self.valuations.clone()),
            None if self.is_by_support() => return self.last_rung(),
            None => (Alphabet { metric: self.metric, p: 2, q: MAX_LEVEL, unit: 1 }, vec![0; self.rank()]),
        };
        // The counts are of messages up to scalars, and a coset has no such symmetry.
        let in_a_coset = |count: f64| ((count - 1.0) * alphabet.scalars() as f64).round().max(1.0);
        let nodes = alphabet.count_messages(&caps, valuations).into_iter().map(in_a_coset).collect_vec();
        let messages = nodes.iter().copied().fold(1.0, f64::max);
        let by_walk = Rung { level: Some(level), messages, cost: self.walk(&nodes), way: Way::Walk };
        self.packed(level, messages).filter(|packed| packed.cost < by_walk.cost).unwrap_or(by_walk)
    }

    /// For a tree with so many nodes at each depth.
    fn walk(&self, nodes: &[f64]) -> Nanoseconds {
        let widest = nodes.iter().copied().fold(1.0, f64::max);
        60.0 * nodes.iter().sum::<f64>() + widest * (100.0 + self.row_operation() + self.weighing())
    }

    fn packed(&self, level: u64, messages: f64) -> Option<Rung> {
        let (layout, alphabet) = self.layout.as_ref().zip(self.alphabet.as_ref())?;
        if level > MAX_PACKED_LEVEL || self.rank() == 0 {
            return None;
        }
        let (rank, redundancy) = (self.rank() as f64, self.length - self.rank());
        let limbs = layout.limbs_for(redundancy) as f64;
        let symbols = (2 * alphabet.reach(level + self.lightest)).min(alphabet.q) as f64;
        let scans = 300.0 + messages * limbs * if layout.scale().is_some() { 0.3 } else { 0.6 };
        let multiples = rank * symbols * limbs;
        if scans <= MAX_KEPT_COST && multiples <= MAX_KEPT_LIMBS {
            return Some(Rung { level: Some(level), messages, cost: scans, way: Way::Kept });
        }
        let tables = rank * symbols * (4.0 * redundancy as f64 + 2.0 * level as f64) + 200.0 * messages.sqrt() * limbs;
        let rung = Rung { level: Some(level), messages, cost: tables + scans, way: Way::Packed };
        (multiples <= MAX_MULTIPLE_LIMBS).then_some(rung)
    }

    /// A word that weighs more than `level` on a window has at least this much on the positions that are new in it,
    /// if `overlap` of them are not.
    pub(super) fn gain(&self, level: u64, overlap: usize) -> u64 {
        (level + 1).saturating_sub(self.heaviest.saturating_mul(overlap as u64))
    }

    /// How windows overlap if any k positions are an information set.
    fn usual_overlaps(&self) -> Vec<usize> {
        let rank = self.rank().max(1);
        let starts = (0..self.length.max(1)).step_by(rank).take(24);
        starts.map(|start| (start + rank).saturating_sub(self.length)).collect()
    }

    /// To go through every word lighter than `below`, on windows with these overlaps.
    pub(super) fn by_windows(&self, overlaps: &[usize], below: &BigUint) -> Nanoseconds {
        let needed = num_integer::Integer::div_ceil(below, &self.unit).to_u64().unwrap_or(u64::MAX);
        let gains = |level: u64| overlaps.iter().map(move |&overlap| self.gain(level, overlap));
        let level = least(0, MAX_LEVEL, |level| gains(level).fold(0, u64::saturating_add) >= needed);
        let rung = if level < self.lightest { self.first_rung() } else { self.rung(level) };
        (rung.cost * gains(level).filter(|&gain| gain > 0).count().max(1) as f64).min(self.last_rung().cost)
    }

    /// To go through the errors with at most so many nonzero symbols.
    pub(super) fn supports(&self, symbols: usize) -> Nanoseconds {
        let rank = self.rank();
        let leaves = binomial((rank + symbols).min(self.length), symbols.min(rank).min(self.length / 2));
        leaves * (rank + 1) as f64 * (300.0 + 20.0 * rank as f64 + 3.0 * self.row_operation())
    }

    /// To go through the supports of every word lighter than `below`.
    pub(super) fn by_supports(&self, below: &BigUint) -> Nanoseconds {
        let symbols = (below / (&self.unit * self.lightest)).to_usize().unwrap_or(usize::MAX);
        self.supports(symbols.min(self.length))
    }

    /// To reduce a basis of the lattice.
    pub(super) fn reduction(&self) -> Nanoseconds {
        let (length, bits) = (self.length as f64, self.ring.modulus().bits() as f64);
        1e4 + 3.0 * length.powi(4) * bits * (1.0 + (length * bits / 640.0).powi(2))
    }

    /// To look at one point of the lattice.
    pub(super) fn point(&self) -> Nanoseconds {
        (30 * self.length * (self.length + 10)) as f64
    }

    /// The squared radius of the ball that holds every word lighter than `below`.
    pub(super) fn squared_radius(&self, below: &BigUint) -> BigUint {
        let heaviest = below.max(&2u32.into()) - 1u32;
        if self.metric == Metric::Lee { heaviest.pow(2) } else { heaviest }
    }

    /// To reduce the lattice and go through that ball, by its volume. Rounding will find a word that is not much
    /// heavier than the usual nearest one, so the ball is never far larger than a cell of the lattice.
    pub(super) fn by_lattice(&self, below: &BigUint) -> Nanoseconds {
        let length = self.length as f64;
        let log_cell = length * f64::from(self.ring.a()) * (self.ring.p() as f64).ln() - self.log_size;
        let log_radius = self.squared_radius(below).bits() as f64 * std::f64::consts::LN_2 / 2.0;
        let in_ball = length * (log_radius + (TAU * E / length).ln() / 2.0) - log_cell;
        let usual = length * if self.metric == Metric::Lee { (0.8 * length.sqrt()).ln().max(0.3) } else { 0.3 };
        self.reduction() + self.point() * in_ball.min(usual).exp()
    }

    /// About what it takes to go through every word lighter than `below`, before anything is set up.
    pub fn proof(&self, below: &BigUint) -> Nanoseconds {
        let by_supports = self.has_supports().then(|| self.by_supports(below));
        let by_lattice = self.has_lattice().then(|| self.by_lattice(below));
        let by_windows = self.by_windows(&self.usual_overlaps(), below);
        self.set_up() + by_supports.into_iter().chain(by_lattice).fold(by_windows, f64::min)
    }
}

/// The least number in `low..high` from which on `holds` does, or else `high`.
pub(super) fn least(mut low: u64, mut high: u64, holds: impl Fn(u64) -> bool) -> u64 {
    while low < high {
        let middle = low.midpoint(high);
        if holds(middle) { high = middle } else { low = middle + 1 }
    }
    low
}
