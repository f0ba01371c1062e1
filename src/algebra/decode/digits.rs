//! Decoding an ideal one p-adic digit at a time, and the bound that its roots put on all other codewords.

use std::collections::HashMap;

use itertools::Itertools;
use num_bigint::BigUint;

use super::chain::Chain;
use super::outcome::{Observer, Step};
use super::received::Received;
use super::run::{Corrector, Fault, correctors};
use crate::algebra::code::Metric;
use crate::algebra::ideals::{Ideal, RootRun};
use crate::algebra::numbers::{Exponent, Vector, Zq};
use crate::algebra::polynomial::Poly;
use crate::algebra::runtime::cancellation_point;

/// The most coefficients in the remainders of single positions that are saved for one word.
const MAX_SAVED_COEFFICIENTS: usize = 1 << 20;

pub(super) struct Digits {
    chain: Chain,
    field: Zq,
    /// Where p divides n, every so many symbols form a word of a code with simple roots.
    strands: usize,
    /// One for each block of the type.
    levels: Vec<Level>,
    even: Option<Box<EvenSubcode>>,
}

/// The words of an extended code whose extension symbol is 0. They have the root 1, which makes their run longer.
struct EvenSubcode {
    digits: Digits,
    /// The constant word with the extension symbol 1. It need not be a codeword.
    constant: Vector,
    /// Its multiples by p^this are.
    valuation: u32,
}

impl EvenSubcode {
    fn new(ideal: &Ideal, multiplier: &BigUint) -> Option<Self> {
        let (ring, n, one) = (ideal.ring().residues(), ideal.ring().n(), ideal.ring().factor_of_root(0));
        let symbol = ring.inverse(&(multiplier * n))?;
        let constant = Vector::new(ring, std::iter::repeat_n(symbol, n).chain([BigUint::ONE]));
        let subcode = ideal.with_exponent(one, Exponent::Infinite);
        let digits = Digits::new(&subcode, Chain::new(&subcode, Some(multiplier.clone())))?;
        Some(Self { digits, constant, valuation: ideal.exponents()[one].finite()? })
    }

    /// Takes the extension symbol to be right.
    fn decode(&self, received: &Received, observe: Observer) -> Option<Vector> {
        let (word, last) = (received.word(), self.constant.len() - 1);
        if received.is_erased(last) || word.ring().valuation(&word.get(last)) < self.valuation {
            return None;
        }
        let constant = self.constant.scaled(&word.get(last));
        let rest = Received::with_erasures(word.minus(&constant), received.erasures().iter().copied()).ok()?;
        let mut codeword = self.digits.decode_cyclic_part(&rest, observe)?;
        codeword.add_multiple(&BigUint::ONE, &constant);
        Some(codeword)
    }
}

/// The torsion codes from one valuation up to that of the next block, which are all the same.
struct Level {
    valuation: u32,
    /// The degree of their generator.
    redundancy: usize,
    /// The length of their run of roots.
    roots: usize,
    /// A bound on their Hamming distance that counts the extension symbol too.
    extended_distance: usize,
    corrector: Box<dyn Corrector>,
}

impl Digits {
    /// `None` for the zero code, and where the field of the roots is too large.
    pub fn new(ideal: &Ideal, chain: Chain) -> Option<Self> {
        let (ring, code_type) = (ideal.ring(), ideal.code_type());
        let is_root = |i: usize, level: u32| ideal.torsion_exponent(i, level) == ring.multiplicity();
        let runs = code_type.blocks().iter().map(|&(level, _)| ideal.longest_run(|i| is_root(i, level))).collect_vec();
        if runs.is_empty() {
            return None;
        }
        let correctors = correctors(ring.residue_ring().simple_root_ring(), &runs)?;
        let mut redundancy = ring.n();
        let level = |(&(valuation, rows), run, corrector): (&(u32, usize), RootRun, _)| {
            redundancy -= rows;
            // A word has a nonzero extension symbol, or else the root 1.
            let has_one_more = chain.multiplier().is_some()
                && ring.is_classical()
                && ideal.longest_run(|i| i == ring.factor_of_root(0) || is_root(i, valuation)).count > run.count;
            let extended_distance = run.count + 1 + usize::from(has_one_more);
            Level { valuation, redundancy, roots: run.count, extended_distance, corrector }
        };
        let levels = itertools::izip!(code_type.blocks(), runs, correctors).map(level).collect_vec();
        let gains_a_root = levels.last().is_some_and(|last| last.extended_distance > last.roots + 1);
        let even =
            chain.multiplier().filter(|_| gains_a_root).and_then(|gamma| EvenSubcode::new(ideal, gamma)).map(Box::new);
        Some(Self { chain, field: ring.residues().with_exponent(1), strands: ring.multiplicity(), levels, even })
    }

    /// `None` below the first block, where the torsion code is zero.
    fn level(&self, place: u32) -> Option<&Level> {
        self.levels.iter().rfind(|level| level.valuation <= place)
    }

    /// A codeword, if each digit of the error is within reach of the run of its torsion code.
    pub fn decode(&self, received: &Received, observe: Observer) -> Option<Vector> {
        // Two roots pay for an error, so one more helps only where one is left over.
        let has_spare_root = self.levels.last().is_some_and(|last| (last.roots + received.erasures().len()) % 2 == 1);
        if let Some(even) = self.even.as_ref().filter(|_| has_spare_root)
            && let Some(codeword) = even.decode(received, None)
            && self.is_alone_by_hamming(&received.error_from(&codeword), received.erasures())
        {
            return if observe.is_some() { even.decode(received, observe) } else { Some(codeword) };
        }
        self.decode_cyclic_part(received, observe)
    }

    /// The same with no regard to an extension symbol.
    ///
    /// Once the lower digits are right, the rest of the error is a multiple of p^place, and so is the remainder.
    /// Its next digit is the remainder of the next digit of the error by the generator of the torsion code.
    fn decode_cyclic_part(&self, received: &Received, mut observe: Observer) -> Option<Vector> {
        let (ring, n) = (received.word().ring(), self.chain.n());
        let element = self.chain.element(received.word());
        let erasures = &received.erasures()[..received.erasures().partition_point(|&j| j < n)];
        let (mut remainder, mut error) = (self.chain.remainder(element.clone()), Vector::zero(ring, n));
        let (mut suspects, mut columns) = (Vec::new(), HashMap::new());
        for place in 0..ring.a() {
            if remainder.is_zero() && observe.is_none() {
                break;
            }
            cancellation_point();
            let (level, power) = (self.level(place), ring.p_power(place));
            let syndrome = remainder.coefficients().divided_by_p_power(place).to_ring(&self.field);
            let mut faults = self.correct(level, &syndrome, erasures, &suspects);
            if let Some(found) = &faults {
                remainder = self.without(&remainder, found, place, &mut columns);
                // The run may be only some of the roots.
                faults.take_if(|_| remainder.valuation() <= place);
            }
            for Fault { position, value } in faults.iter().flatten() {
                error.set(*position, &(error.get(*position) + &power * value));
                if !suspects.contains(position) {
                    suspects.push(*position);
                }
            }
            if let Some(observe) = &mut observe {
                observe(self.step(received, place, syndrome, faults.as_deref(), &error));
            }
            faults?;
        }
        Some(self.chain.word(&(&element - &Poly::new(error))))
    }

    fn step(
        &self,
        received: &Received,
        place: u32,
        mut syndrome: Vector,
        faults: Option<&[Fault]>,
        error: &Vector,
    ) -> Step {
        let (level, n) = (self.level(place), self.chain.n());
        syndrome.resize(level.map_or(n, |level| level.redundancy));
        let error = error.resized(received.word().len());
        Step::Digit {
            place,
            syndrome,
            roots: level.map_or(n, |level| level.roots),
            correction: faults.map(|faults| spelled(faults, &self.field, n)),
            error: received.without_erased(error),
        }
    }

    /// The error over GF(p) with this remainder.
    fn correct(
        &self,
        level: Option<&Level>,
        syndrome: &Vector,
        erasures: &[usize],
        suspects: &[usize],
    ) -> Option<Vec<Fault>> {
        let symbols = syndrome.words().expect("p fits a word");
        let Some(level) = level.filter(|_| !syndrome.is_zero()) else {
            let faults = symbols.iter().enumerate().map(|(position, &value)| Fault { position, value });
            return Some(faults.filter(|fault| fault.value != 0).collect());
        };
        if self.strands == 1 {
            return level.corrector.correct(symbols, erasures, suspects);
        }
        let mut faults = Vec::new();
        for strand in 0..self.strands {
            cancellation_point();
            let word = symbols.iter().copied().skip(strand).step_by(self.strands).collect_vec();
            let erased = erasures.iter().filter(|&j| j % self.strands == strand).map(|j| j / self.strands);
            let found = level.corrector.correct(&word, &erased.collect_vec(), &[])?;
            faults
                .extend(found.iter().map(|fault| Fault { position: fault.position * self.strands + strand, ..*fault }));
        }
        Some(faults)
    }

    /// The remainder once `faults` are taken off at this place. Where many digits follow, they are likely to be at
    /// the same positions, so the remainder of each position is saved in `columns`.
    fn without(&self, remainder: &Poly, faults: &[Fault], place: u32, columns: &mut HashMap<usize, Poly>) -> Poly {
        let (ring, n) = (remainder.ring(), self.chain.n());
        let factor = ring.neg(&ring.p_power(place));
        let fresh = faults.iter().filter(|fault| !columns.contains_key(&fault.position)).count();
        let mut sum = remainder.to_word(n);
        if fresh >= (ring.a() - place) as usize || (columns.len() + fresh) * n > MAX_SAVED_COEFFICIENTS {
            for Fault { position, value } in faults {
                sum.set(*position, &(sum.get(*position) + &factor * value));
            }
        } else {
            for &Fault { position, value } in faults {
                let column = || self.chain.remainder(Poly::monomial(ring, &BigUint::ONE, position));
                sum.add_multiple(&(&factor * value), columns.entry(position).or_insert_with(column).coefficients());
            }
        }
        self.chain.remainder(Poly::new(sum))
    }

    /// Whether a word that is `error` away from a codeword differs from every other at more positions.
    pub fn is_alone_by_hamming(&self, error: &Vector, erasures: &[usize]) -> bool {
        self.bound_on_others(error, erasures, Metric::Hamming) > error.support().len().into()
    }

    /// No other codeword is nearer than this to a word that is `error` away from one.
    ///
    /// Let the two codewords differ by a word of valuation v. By the BCH bound it has at least δ symbols of valuation
    /// exactly v. Each that is not erased, and where `error` has a higher valuation, gives the other error a symbol of
    /// valuation v. And where `error` has a lower valuation than v, the other error has the same.
    pub fn bound_on_others(&self, error: &Vector, erasures: &[usize], metric: Metric) -> BigUint {
        let (ring, n) = (error.ring(), self.chain.n());
        let valuations = error.support().into_iter().map(|j| (j, ring.valuation(&error.get(j)))).collect_vec();
        let least_weight = |v: u32| metric.symbol_weight(ring, &ring.p_power(v));
        let bound = |v: u32| {
            let level = self.level(v)?;
            let doubtful = valuations.iter().filter(|&&(_, own)| own <= v).map(|(j, _)| j).chain(erasures);
            let (all, cyclic) = (doubtful.clone().count(), doubtful.filter(|&&j| j < n).count());
            let sure = level.extended_distance.saturating_sub(all).max((level.roots + 1).saturating_sub(cyclic));
            let kept = valuations.iter().filter(|&&(_, own)| own < v).map(|&(_, own)| least_weight(own));
            Some(least_weight(v) * sure + kept.sum::<BigUint>())
        };
        // From one of these valuations to the next, the bound does not fall.
        let changes = self.levels.iter().map(|level| level.valuation).chain(valuations.iter().map(|&(_, v)| v));
        changes.sorted_unstable().dedup().filter_map(bound).min().expect("the code is not zero")
    }
}

fn spelled(faults: &[Fault], field: &Zq, length: usize) -> Vector {
    let mut word = Vector::zero(field, length);
    faults.iter().for_each(|fault| word.set(fault.position, &fault.value.into()));
    word
}
