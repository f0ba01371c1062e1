//! The windows of a search against a listing of all words.

use std::collections::HashSet;

use fastrand::Rng;
use itertools::{Itertools, iproduct};

use super::joins::{Cover, Effort};
use super::*;
use crate::algebra::code::{Code, Extension, Metric, Monomial, WordSink};
use crate::algebra::distance::kernels::{Collector, Found};
use crate::algebra::distance::problem::{Alphabet, Rotation};
use crate::algebra::ideals::{CyclicRing, Family, Ideal, Twist};
use crate::algebra::{Base, Matrix, Poly, Vector};

pub(crate) type Word = Vec<u64>;

/// Takes the words up to a weight.
pub(crate) struct Gather<F>(pub u64, pub F);

impl<F: FnMut(&Found)> Collector for Gather<F> {
    fn budget(&self) -> u64 {
        self.0
    }

    fn collect(&mut self, found: &Found) {
        self.1(found);
    }
}

/// All nonzero words.
pub(crate) fn listing(problem: &Problem) -> Vec<Word> {
    let q = u64::try_from(problem.ring.modulus()).unwrap();
    let mut words = vec![vec![0; problem.length]];
    for (row, &v) in problem.form().basis().rows().iter().zip(problem.form().valuations()) {
        let row = row.words().unwrap();
        let plus = |(word, factor): (&Word, u64)| word.iter().zip(row).map(|(x, y)| (x + factor * y) % q).collect();
        words = iproduct!(&words, 0..q / problem.ring.p().pow(v)).map(plus).collect();
    }
    words.split_off(1)
}

/// The words with all their images under the group that `maps` generate, mod q.
pub(crate) fn closure(words: Vec<Word>, maps: &[Monomial], q: u64) -> HashSet<Word> {
    let (mut seen, mut open) = (HashSet::new(), words);
    while let Some(word) = open.pop() {
        if seen.insert(word.clone()) {
            for map in maps {
                let mut image = vec![0; word.len()];
                for ((&x, &to), factor) in word.iter().zip(map.images()).zip(map.factors().words().unwrap()) {
                    image[to] = x * factor % q;
                }
                open.push(image);
            }
        }
    }
    seen
}

/// The scalars that keep weights, and the shift that the problem has.
pub(crate) fn symmetries(problem: &Problem) -> Vec<Monomial> {
    let (ring, length) = (&problem.ring, problem.length);
    let alphabet = Alphabet::new(ring, problem.metric).unwrap();
    let scalars = (2..alphabet.q).filter(|&x| x % alphabet.p != 0 && alphabet.weight(x) == alphabet.lightest());
    let scalar = |x| Monomial::new((0..length).collect(), Vector::from_words(ring, vec![x; length])).unwrap();
    let (mut images, mut factors) = ((0..length).collect_vec(), Vector::from_words(ring, vec![1; length]));
    if let Some(roots) = problem.roots.as_ref().filter(|_| problem.shift.is_some()) {
        images[..roots.n()].rotate_left(1);
        factors.set(roots.n() - 1, roots.ideal.ring().twist_residue());
    } else if let Some(shift) = &problem.blocks {
        for (block, place) in iproduct!(0..shift.index, 0..shift.n) {
            images[shift.coordinate(block, place)] = shift.coordinate(block, (place + 1) % shift.n);
            factors.set(shift.coordinate(block, shift.n - 1), &shift.twist.residue(ring));
        }
    }
    scalars.map(scalar).chain([Monomial::new(images, factors).unwrap()]).collect()
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    Rows,
    /// With any twist, and with repeated roots or without.
    Ideal,
    Extended,
    QuasiTwisted,
}

/// A code of at most 2^9 words that the joins apply to.
pub(crate) fn small_problem(kind: Kind, (p, a, metric): (u64, u32, Metric), rng: &mut Rng) -> Problem {
    let base = Base::finite(p, a).unwrap();
    let residues = base.residues();
    loop {
        let n = rng.usize(2..=if kind == Kind::QuasiTwisted { 5 } else { 14 });
        let unit = rng.u64(..p.pow(a - 1)) * p + rng.u64(1..p);
        let twist = if kind == Kind::Extended { 1 } else { [1, -1, unit as i64][rng.usize(..3)] };
        let ring = CyclicRing::twisted(base.clone(), n, &Twist::new(twist)).unwrap();
        let multiple = |rng: &mut Rng| {
            let factors = ring.factors().iter().flat_map(|factor| vec![factor.irreducible(); factor.multiplicity()]);
            let start = Poly::from_ints(residues, [p.pow(rng.u32(..a) * rng.u32(..2))]);
            factors.filter(|_| rng.bool()).fold(start, |product, factor| ring.mul(&product, factor))
        };
        let code = match kind {
            Kind::Rows => {
                let row = |_| {
                    Vector::random(residues, n + 4, rng).scaled(&residues.p_power(u32::from(a > 1 && rng.u8(..6) == 0)))
                };
                Code::from_matrix(&Matrix::new(residues, n + 4, (0..n.div_ceil(2)).map(row)))
            }
            Kind::Ideal => Code::cyclic(Ideal::spanned_by(&ring, &[multiple(rng)])),
            Kind::Extended => {
                Code::cyclic(Ideal::spanned_by(&ring, &[multiple(rng)])).extended(Extension::ZeroSum).unwrap()
            }
            Kind::QuasiTwisted => {
                let (common, index) = (multiple(rng), rng.usize(2..=3));
                let blocks = (0..index).map(|_| ring.mul(&common, &Poly::new(Vector::random(residues, n, rng))));
                Code::quasi_twisted(&ring, &[blocks.collect()]).unwrap()
            }
        };
        let problem = Problem::new(&code, metric).unwrap();
        let problem = match code.given_shift() {
            Some(shift) => problem.with_shift_of_rows(Some(shift)).unwrap().unwrap_or(problem),
            None => problem,
        };
        if Joins::applies_to(&problem) && p.pow(a).checked_pow(problem.rank() as u32).is_some_and(|words| words <= 512)
        {
            return problem;
        }
    }
}

/// Extended quadratic residue and primitive BCH codes over these rings.
pub(crate) fn transitive_problems(rings: &[(u64, u32, usize)]) -> Vec<Problem> {
    let mut problems = Vec::new();
    for &(p, a, n) in rings {
        let ring = CyclicRing::new(Base::finite(p, a).unwrap(), n).unwrap();
        let exponents = (1..ring.factors().len()).map(|_| 0..=a).multi_cartesian_product();
        let ideals = exponents.map(|others| Ideal::new(&ring, [0].into_iter().chain(others)).unwrap());
        let is_small = |ideal: &Ideal| ideal.size().is_some_and(|size| size <= 5000u32.into());
        let ideals = ideals.chain(Family::QuadraticResidue.ideal(&ring)).filter(is_small).collect_vec();
        for (ideal, extension, metric) in iproduct!(ideals, [Extension::ZeroSum, Extension::SelfDual], Metric::ALL) {
            let Ok(code) = Code::cyclic(ideal).extended(extension) else { continue };
            let problem = Problem::new(&code, metric).unwrap();
            if problem.metric == metric
                && (metric != Metric::Hamming || a == 1)
                && Transitive::verified(&problem).is_some()
            {
                problems.push(problem);
            }
        }
    }
    problems
}

/// Whether each word up to `limit` is an image of one that the joins of `cover` meet.
fn meets_all(problem: &Problem, joins: &Joins, cover: &Cover, limit: u64, maps: &[Monomial]) -> bool {
    let (alphabet, mut met) = (joins.alphabet(), Vec::new());
    for window in &cover.windows {
        let join = joins.join(window);
        let mut gather = Gather(limit, |found: &Found| met.push(found.word(&problem.ring)));
        (0..window.shape.units()).for_each(|unit| _ = join.run(unit, &mut gather));
    }
    let met = met.iter().filter(|word| problem.contains(word)).map(|word| word.words().unwrap().to_vec());
    let light = listing(problem).into_iter().filter(|word| weight(alphabet, word) <= limit);
    closure(met.collect(), maps, alphabet.q) == light.collect()
}

fn weight(alphabet: &Alphabet, word: &Word) -> u64 {
    word.iter().map(|&x| alphabet.weight(x)).sum()
}

fn wanted(limit: u64, rng: &mut Rng) -> Wanted {
    Wanted { limit, collection: rng.bool().then_some(100.0), visits: 1e6 * f64::from(rng.u8(..2)) }
}

const ALPHABETS: [(u64, u32, Metric); 10] = {
    use Metric::{Euclidean, Hamming, Homogeneous, Lee};
    let binary = (2, 1, Hamming);
    [
        binary,
        binary,
        binary,
        (3, 1, Hamming),
        (2, 2, Lee),
        (2, 2, Euclidean),
        (5, 1, Lee),
        (7, 1, Hamming),
        (2, 3, Lee),
        (3, 2, Homogeneous),
    ]
};

#[test]
fn every_light_word_is_met_and_with_lower_caps_some_are_not() {
    let mut rng = Rng::with_seed(16);
    for kind in [Kind::Rows, Kind::Ideal, Kind::Extended, Kind::QuasiTwisted] {
        let mut missed = 0;
        for alphabet in ALPHABETS.repeat(150) {
            let problem = small_problem(kind, alphabet, &mut rng);
            let (joins, maps, words) = (Joins::new(&problem, None).unwrap(), symmetries(&problem), listing(&problem));
            let limit = (0..3).map(|_| weight(joins.alphabet(), &words[rng.usize(..words.len())])).min().unwrap();
            // A plan for so small a code would never choose many blocks.
            let blocks =
                (problem.shift.is_none() && problem.blocks.is_none()).then(|| rng.usize(1..=limit.min(6) as usize));
            let mut cover = |limit| match blocks {
                Some(blocks) => joins.cover(
                    &Rotation::of_blocks(limit, problem.length, blocks),
                    wanted(limit, &mut rng),
                    Effort::Quick,
                ),
                None => joins.plan(wanted(limit, &mut rng), Effort::Thorough),
            };
            assert!(
                meets_all(&problem, &joins, &cover(limit).unwrap(), limit, &maps),
                "{problem:?} {limit} {blocks:?}"
            );
            missed += usize::from(!meets_all(&problem, &joins, &cover(limit - 1).unwrap(), limit, &maps));
        }
        assert!(missed > 100, "{kind:?} {missed}");
    }
}

#[test]
fn under_a_transitive_group_every_light_word_is_met_and_with_lower_caps_some_are_not() {
    let (mut rng, mut cases, mut missed) = (Rng::with_seed(17), 0, 0);
    let fields =
        [(2, 1, 7), (2, 1, 15), (2, 1, 17), (2, 1, 23), (2, 1, 31), (3, 1, 8), (3, 1, 11), (3, 1, 13), (5, 1, 4)];
    for problem in
        transitive_problems(&[&fields[..], &[(2, 2, 7), (2, 2, 15), (2, 3, 7), (2, 4, 3), (7, 1, 6)]].concat())
    {
        let Some(joins) = Joins::new(&problem, Transitive::verified(&problem)) else { continue };
        let maps = symmetries(&problem).into_iter().chain(Transitive::moving_the_last(&problem)).collect_vec();
        for limit in listing(&problem).iter().map(|word| weight(joins.alphabet(), word)).sorted().dedup().take(3) {
            let mut cover = |limit| joins.plan(wanted(limit, &mut rng), Effort::Thorough).unwrap();
            assert!(meets_all(&problem, &joins, &cover(limit), limit, &maps), "{problem:?} {limit}");
            missed += usize::from(!meets_all(&problem, &joins, &cover(limit - 1), limit, &maps));
            cases += 1;
        }
    }
    assert!(cases > 200 && missed > 10, "{cases} {missed}");
}

struct Band {
    lightest: BigUint,
    heaviest: BigUint,
    words: Vec<Word>,
}

impl WordSink for Band {
    fn lightest(&self) -> &BigUint {
        &self.lightest
    }

    fn heaviest(&self) -> &BigUint {
        &self.heaviest
    }

    fn take(&mut self, word: Vector, _: &BigUint) {
        self.words.push(word.words().unwrap().to_vec());
    }
}

#[test]
fn counts_and_light_words_match_a_listing() {
    let mut rng = Rng::with_seed(19);
    let alphabets = ALPHABETS.into_iter().chain([(2, 2, Metric::Hamming), (2, 3, Metric::Homogeneous)]);
    let kinds = [Kind::Rows, Kind::Ideal, Kind::Extended, Kind::QuasiTwisted];
    for (kind, alphabet, _) in iproduct!(kinds, alphabets, 0..50) {
        let problem = small_problem(kind, alphabet, &mut rng);
        let joins = Joins::new(&problem, None).unwrap();
        let weights = listing(&problem).iter().map(|word| weight(joins.alphabet(), word)).collect_vec();
        let limit = weights[rng.usize(..weights.len())];
        let wanted = Wanted { limit, collection: Some(100.0), visits: 0.0 };
        let cover = match joins.turn() {
            Some(_) => joins.plan(wanted, Effort::Quick),
            None => joins.cover(
                &Rotation::of_blocks(limit, problem.length, rng.usize(1..=limit as usize + 1)),
                wanted,
                Effort::Quick,
            ),
        };
        let windows = cover.unwrap().windows;
        let in_band = |word: &Word| (limit / 2..=limit).contains(&weight(joins.alphabet(), word));
        let [lightest, heaviest] = [(limit / 2).max(1), limit].map(|units| (units * joins.alphabet().unit).into());
        let mut band = Band { lightest, heaviest, words: Vec::new() };
        LightWords::new(&problem).unwrap().list_on(&windows, 1, &mut band).unwrap();
        let expected = listing(&problem).into_iter().filter(in_band).sorted();
        assert!(band.words.into_iter().sorted().eq(expected), "{problem:?} {limit}");

        let counts = count::count(&problem, &joins, &windows, limit, 1, |_| {}).unwrap();
        let expected = weights.into_iter().filter(|&weight| weight <= limit).counts();
        assert!(
            counts.into_iter().eq(expected.into_iter().map(|(weight, count)| (weight, count as u128)).sorted()),
            "{problem:?} {limit}"
        );
    }
}
