//! The distance of one ideal, from what is known of its neighbours and by search only if need be.
//!
//! One ideal of each class under the multipliers is solved. A code's lower bound holds for every
//! code inside it, and a witness bounds every code that contains it, so most ideals are settled by
//! their neighbours in the lattice and their torsion codes, with no search of their own.

use std::sync::Arc;

use num_bigint::BigUint;

use super::cache::{Cache, FoundWord, Known, Witness};
use super::classes::{Multiplier, Multipliers};
use super::record::Interval;
use super::spec::SurveySpec;
use crate::algebra::distance::{MAX_TORSION_CODES, Search, torsion_bound};
use crate::algebra::{Control, CyclicRing, Exponent, Ideal, Metric, Monomial, Poly, Result, Vector};

/// With more factors than this, looking up all the neighbours costs more than it saves.
const MAX_FACTORS_FOR_NEIGHBOURS: usize = 64;

pub(super) struct Solver {
    pub spec: SurveySpec,
    pub multipliers: Multipliers,
    field: CyclicRing,
    ideals: Cache,
    /// The lower bounds are on Hamming distances over GF(p). The witnesses are times p^(a-1), and the upper
    /// bounds weigh them in the survey's metric.
    torsion_codes: Cache,
    /// For each search.
    threads: usize,
}

/// What related codes have shown about one ideal.
struct Inference<'a> {
    ideal: &'a Ideal,
    lower: BigUint,
    lightest: Option<WeighedWord>,
}

struct WeighedWord {
    weight: BigUint,
    witness: Witness,
}

impl Inference<'_> {
    /// Takes the word of a related code if it lies in this ideal and is the lightest so far.
    /// `known` is about the image of that code under `to_first`.
    fn offer(&mut self, known: Known, to_first: &Multiplier) {
        let Some(Witness { found, multiplier }) = known.witness else { return };
        let weight = known.bounds.upper;
        if self.lightest.as_ref().is_some_and(|lightest| lightest.weight <= weight) {
            return;
        }
        let ring = self.ideal.ring();
        let multiplier = (multiplier as u64 * to_first.inverse as u64 % ring.n() as u64) as usize;
        let mut exponents = self.ideal.exponents().iter().enumerate();
        if exponents.all(|(i, &m)| m <= found.exponents[ring.multiplied(i, multiplier)]) {
            self.lightest = Some(WeighedWord { weight, witness: Witness { found, multiplier } });
        }
    }

    fn is_settled(&self) -> bool {
        self.lightest.as_ref().is_some_and(|lightest| lightest.weight == self.lower)
    }
}

impl Solver {
    pub fn new(spec: &SurveySpec, threads: usize) -> Self {
        Self {
            spec: spec.clone(),
            multipliers: Multipliers::new(&spec.ring),
            field: spec.ring.residue_ring(),
            ideals: Cache::default(),
            torsion_codes: Cache::default(),
            threads,
        }
    }

    /// The ideal that stands for all with the same distance: the first of its class, and over the
    /// p-adic integers with its finite exponents dropped.
    fn representative(&self, ideal: &Ideal) -> Result<Ideal> {
        if self.spec.has_self_dual_extension() {
            return Ok(self.multipliers.self_dual_class(&self.spec, &self.spec.code(ideal)?)?.swap_remove(0));
        }
        if ideal.ring().base().is_p_adic() {
            let saturated = Ideal::free(ideal.ring(), |i| ideal.exponents()[i] == Exponent::Infinite);
            return Ok(self.multipliers.first(&saturated));
        }
        Ok(self.multipliers.first(ideal))
    }

    pub fn remember(&self, ideal: &Ideal, bounds: Interval) -> Result<()> {
        self.ideals.insert(self.representative(ideal)?.exponents(), Known { bounds, witness: None });
        Ok(())
    }

    /// Bounds for a nonzero ideal whose extension exists.
    pub fn solve(&self, ideal: &Ideal) -> Result<Interval> {
        let ideal = self.representative(ideal)?;
        if let Some(known) = self.ideals.get(ideal.exponents().iter().copied()) {
            return Ok(known.bounds);
        }
        // The self-dual extension differs from ideal to ideal, so neighbours say nothing about it.
        let known = if ideal.ring().base().is_p_adic() || self.spec.has_self_dual_extension() {
            self.search(Search::new(&self.spec.code(&ideal)?, self.spec.metric), ideal.ring())?
        } else {
            self.infer(&ideal)?
        };
        self.ideals.insert(ideal.exponents(), known.clone());
        Ok(known.bounds)
    }

    fn infer(&self, ideal: &Ideal) -> Result<Known> {
        let ring = ideal.ring();
        let mut inference = Inference { ideal, lower: BigUint::ONE, lightest: None };
        let has_torsion_bound = self.consult_torsion_codes(&mut inference)?;
        let is_settled = self.consult_neighbours(&mut inference);
        let Inference { lower, lightest, .. } = inference;
        match lightest {
            Some(WeighedWord { weight, witness }) if is_settled => {
                Ok(Known { bounds: Interval { lower, upper: weight }, witness: Some(witness) })
            }
            _ => {
                let word = lightest.map(|lightest| word_of(&lightest.witness, ring));
                let search = Search::new(&self.spec.code(ideal)?, self.spec.metric);
                self.search(search.knowing(lower, word, has_torsion_bound), ring)
            }
        }
    }

    /// Tells whether that was worth doing.
    fn consult_torsion_codes(&self, inference: &mut Inference) -> Result<bool> {
        let ideal = inference.ideal;
        let (residues, code_type) = (ideal.ring().residues(), ideal.code_type());
        if residues.a() == 1 || code_type.blocks().len() > MAX_TORSION_CODES {
            return Ok(false);
        }
        let mut distances = Vec::with_capacity(code_type.blocks().len());
        for &(level, _) in code_type.blocks() {
            let code = Ideal::free(&self.field, |i| ideal.exponents()[i] > level.into());
            let to_first = self.multipliers.to_first(code.exponents());
            let known = match self.torsion_codes.get(to_first.image(code.exponents())) {
                Some(known) => known,
                None => self.solve_torsion_code(&to_first.apply(&code))?,
            };
            distances.push(known.bounds.lower.clone());
            inference.offer(known, to_first);
        }
        inference.lower = torsion_bound(residues, self.spec.metric, &code_type, distances);
        Ok(true)
    }

    fn solve_torsion_code(&self, code: &Ideal) -> Result<Known> {
        let over_field = self.search(Search::new(&self.spec.code(code)?, Metric::Hamming), &self.field)?;
        let found = over_field.witness.expect("a search gives a witness").found;
        let residues = self.spec.ring.residues();
        let word = found.word.to_ring(residues).scaled(&residues.p_power(residues.a() - 1));
        let bounds = Interval { lower: over_field.bounds.lower, upper: self.spec.metric.weight(&word) };
        let known = Known { bounds, witness: Some(witness_in(&self.spec.ring, word)) };
        self.torsion_codes.insert(code.exponents(), known.clone());
        Ok(known)
    }

    /// Looks up the ideals that differ at one factor, and tells whether the bounds met on the way.
    fn consult_neighbours(&self, inference: &mut Inference) -> bool {
        let exponents = inference.ideal.exponents();
        if exponents.len() > MAX_FACTORS_FOR_NEIGHBOURS {
            return false;
        }
        let a = self.spec.ring.residues().a();
        let mut neighbour = exponents.to_vec();
        for (i, &own) in exponents.iter().enumerate() {
            let m = own.finite().unwrap_or(a);
            for changed in [m.checked_sub(1), (m > 1).then_some(0), (m < a).then_some(m + 1)].into_iter().flatten() {
                if inference.is_settled() {
                    return true;
                }
                neighbour[i] = changed.into();
                let to_first = self.multipliers.to_first(&neighbour);
                let Some(known) = self.ideals.get(to_first.image(&neighbour)) else { continue };
                if changed < m && inference.lower < known.bounds.lower {
                    inference.lower.clone_from(&known.bounds.lower);
                }
                inference.offer(known, to_first);
            }
            neighbour[i] = own;
        }
        false
    }

    fn search(&self, search: Search, ring: &CyclicRing) -> Result<Known> {
        let search = search.threads(self.threads);
        let bounds = search.run_for(&Control::current(), self.spec.time_limit)?.expect("the code is not zero");
        let witness = witness_in(ring, bounds.witness);
        Ok(Known { bounds: Interval { lower: bounds.lower, upper: bounds.upper }, witness: Some(witness) })
    }
}

fn witness_in(ring: &CyclicRing, word: Vector) -> Witness {
    let exponents = Ideal::principal(ring, &Poly::new(word.select(0..ring.n()))).exponents().to_vec();
    Witness { found: Arc::new(FoundWord { word, exponents }), multiplier: 1 }
}

fn word_of(Witness { found, multiplier }: &Witness, ring: &CyclicRing) -> Vector {
    Monomial::affine(ring.residues(), ring.n(), found.word.len(), *multiplier as u64, 0).apply(&found.word)
}
