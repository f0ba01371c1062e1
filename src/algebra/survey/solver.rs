//! The distance of one ideal, from what is known of its neighbours and by search only if need be.

use std::sync::Arc;

use num_bigint::BigUint;

use super::Survey;
use super::classes::Multipliers;
use super::memory::{Found, Known, Memory};
use crate::algebra::code::{Code, Extension, Metric, Monomial};
use crate::algebra::distance::Search;
use crate::algebra::ideals::{CyclicRing, Ideal};
use crate::algebra::numbers::{Exponent, Vector};
use crate::algebra::polynomial::Poly;
use crate::algebra::runtime::{Control, Result};

/// With more factors than this, looking up all the neighbours costs more than it saves.
const MAX_FACTORS_FOR_NEIGHBOURS: usize = 64;
const MAX_TORSION_CODES: usize = 8;

pub(super) struct Solver<'a> {
    survey: &'a Survey,
    pub multipliers: Multipliers,
    field: CyclicRing,
    ideals: Memory,
    /// Hamming distances over GF(p), with witnesses times p^(a-1).
    torsion_codes: Memory,
    /// For each search.
    threads: usize,
}

impl<'a> Solver<'a> {
    pub fn new(survey: &'a Survey, threads: usize) -> Self {
        let (multipliers, field) = (Multipliers::new(&survey.ring), survey.ring.residue_ring());
        Self { survey, multipliers, field, ideals: Memory::default(), torsion_codes: Memory::default(), threads }
    }

    /// The ideal that stands for all with the same distance: the first of its class, and over the
    /// p-adic integers with its finite exponents dropped.
    fn stand_in(&self, ideal: &Ideal) -> Result<Ideal> {
        let (ring, exponents) = (&self.survey.ring, ideal.exponents());
        if self.survey.is_self_dual() {
            return Ok(self.multipliers.self_dual_class(&self.survey.code(ideal)?).swap_remove(0));
        }
        if ring.base().is_p_adic() {
            let saturated = Ideal::free(ring, |i| exponents[i] == Exponent::Infinite);
            let first = self.multipliers.first(saturated.exponents());
            return Ok(Ideal::from_fn(ring, |i| first[i]));
        }
        let first = self.multipliers.first(exponents);
        Ok(Ideal::from_fn(ring, |i| first[i]))
    }

    pub fn remember(&self, ideal: &Ideal, lower: BigUint, upper: BigUint) {
        if let Ok(first) = self.stand_in(ideal) {
            self.ideals.insert(first.exponents(), Known { lower, upper, witness: None });
        }
    }

    /// Bounds for a nonzero ideal whose extension exists.
    pub fn solve(&self, ideal: &Ideal) -> Result<Known> {
        let ideal = self.stand_in(ideal)?;
        if let Some(known) = self.ideals.get(ideal.exponents().iter().copied()) {
            return Ok(known);
        }
        // The self-dual extension differs from ideal to ideal, so neighbours say nothing about it.
        let known = if ideal.ring().base().is_p_adic() || self.survey.is_self_dual() {
            self.search(self.survey.search(&ideal)?, ideal.ring())?
        } else {
            self.infer(&ideal)?
        };
        self.ideals.insert(ideal.exponents(), known.clone());
        Ok(known)
    }

    fn infer(&self, ideal: &Ideal) -> Result<Known> {
        let (ring, exponents) = (ideal.ring(), ideal.exponents());
        let mut lower = BigUint::ONE;
        let mut best: Option<(BigUint, Arc<Found>, usize)> = None;
        // Takes a witness of the class of `other`, if it lies in this ideal when mapped back by `back`.
        let consider = |best: &mut Option<(BigUint, Arc<Found>, usize)>, known: Known, back: usize| {
            let Some((found, u)) = known.witness.filter(|_| best.as_ref().is_none_or(|best| known.upper < best.0))
            else {
                return;
            };
            let u = (u as u64 * back as u64 % ring.n() as u64) as usize;
            if exponents.iter().enumerate().all(|(i, &m)| m <= found.exponents[ring.multiplied(i, u)]) {
                *best = Some((known.upper, found, u));
            }
        };
        let (a, blocks) = (ring.residues().a(), ideal.code_type().blocks().to_vec());
        let by_torsion = a > 1 && blocks.len() <= MAX_TORSION_CODES;
        if by_torsion {
            // A word of valuation v has as many symbols of that valuation as some word of that torsion code.
            let mut least: Option<BigUint> = None;
            for &(v, _) in &blocks {
                let (known, back) = self.torsion_code(ideal, v)?;
                let bound =
                    &known.lower * self.survey.metric.symbol_weight(ring.residues(), &ring.residues().p_power(v));
                least = least.into_iter().chain([bound]).min();
                consider(&mut best, known, back);
            }
            lower = least.unwrap_or(lower);
        }
        let mut other = exponents.to_vec();
        for i in (0..exponents.len()).filter(|_| exponents.len() <= MAX_FACTORS_FOR_NEIGHBOURS) {
            let m = exponents[i].finite().unwrap_or(a);
            let neighbours = [m.checked_sub(1), (m > 1).then_some(0), (m < a).then_some(m + 1)];
            for changed in neighbours.into_iter().flatten() {
                if let Some((upper, found, u)) = best.take_if(|best| best.0 == lower) {
                    return Ok(Known { lower, upper, witness: Some((found, u)) });
                }
                other[i] = changed.into();
                let multiplier = self.multipliers.to_first(&other);
                if let Some(known) = self.ideals.get(multiplier.image(&other)) {
                    if changed < m {
                        lower = lower.max(known.lower.clone());
                    }
                    consider(&mut best, known, multiplier.inverse);
                }
            }
            other[i] = exponents[i];
        }
        let witness = best.map(|(_, found, u)| {
            Monomial::affine(ring.residues(), ring.n(), found.word.len(), u as u64, 0).apply(&found.word)
        });
        self.search(self.survey.search(ideal)?.knowing(lower, witness, by_torsion), ring)
    }

    /// What is known of the class of a torsion code, and the multiplier that leads back from there.
    /// `lower` bounds its Hamming distance; `upper` weighs its witness in the survey's metric.
    fn torsion_code(&self, ideal: &Ideal, level: u32) -> Result<(Known, usize)> {
        let code = Ideal::free(&self.field, |i| ideal.exponents()[i] > level.into());
        let multiplier = self.multipliers.to_first(code.exponents());
        if let Some(known) = self.torsion_codes.get(multiplier.image(code.exponents())) {
            return Ok((known, multiplier.inverse));
        }
        let first: Vec<Exponent> = multiplier.image(code.exponents()).collect();
        let code = self.survey.code(&Ideal::from_fn(&self.field, |i| first[i]))?;
        let known = self.search(Search::new(&code, Metric::Hamming), &self.field)?;
        let (ring, found) = (ideal.ring(), known.witness.expect("a search gives a witness").0);
        let word = found.word.to_ring(ring.residues()).scaled(&ring.residues().p_power(ring.residues().a() - 1));
        let known =
            Known { lower: known.lower, upper: self.survey.metric.weight(&word), witness: Some(found_in(ring, word)) };
        self.torsion_codes.insert(&first, known.clone());
        Ok((known, multiplier.inverse))
    }

    fn search(&self, search: Search, ring: &CyclicRing) -> Result<Known> {
        let control = Control::current();
        let bounds =
            search.threads(self.threads).run_for(&control, self.survey.time_limit)?.expect("the code is not zero");
        Ok(Known { lower: bounds.lower, upper: bounds.upper, witness: Some(found_in(ring, bounds.witness)) })
    }
}

fn found_in(ring: &CyclicRing, word: Vector) -> (Arc<Found>, usize) {
    let exponents = Ideal::principal(ring, &Poly::new(word.select(0..ring.n()))).exponents().to_vec();
    (Arc::new(Found { word, exponents }), 1)
}

impl Survey {
    /// Whether the codes have the self-dual extension.
    pub(super) fn is_self_dual(&self) -> bool {
        self.extension == Some(Extension::SelfDual)
    }

    pub(super) fn code(&self, ideal: &Ideal) -> Result<Code> {
        Code::cyclic(ideal.clone()).extended_by(self.extension)
    }

    fn search(&self, ideal: &Ideal) -> Result<Search> {
        Ok(Search::new(&self.code(ideal)?, self.metric))
    }
}
