//! The full monomial automorphism group, by backtracking with partition refinement (after Leon).
//!
//! An automorphism permutes the words of each kind, and keeps which symbols are zero and which are
//! units. That colours the coordinates, and cuts the permutations to try down to a few. Each of those
//! is settled by solving for its factors, so the colours can only save time.

use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::Zero;

use super::Monomial;
use crate::algebra::control::cancellation_point;
use crate::algebra::error::{Result, invalid, too_large};
use crate::algebra::weights::listing::{KeyedListing, Numbering};
use crate::algebra::{Code, Control, DEFAULT_PRECISION, Matrix, StandardForm, Vector};

const MAX_LENGTH: usize = 128;
/// log2 of the most words to list for the colours.
const MAX_LISTED_BITS: f64 = 24.5;
/// The rarest kinds of word are kept, up to this many words but at least the first that tells something.
const MAX_KEPT_WORDS: u64 = 40_000;

/// The group of all monomial maps that preserve a code.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AutomorphismGroup {
    /// Maps whose permutations generate all that occur.
    pub generators: Vec<Monomial>,
    /// How many permutations of the coordinates occur.
    pub permutations: BigUint,
    /// How many diagonal maps there are up to scalars; `None` for infinitely many.
    pub diagonals: Option<BigUint>,
    /// How many partial maps the search looked at.
    pub nodes: u64,
    /// For a p-adic code, the digits to which the maps preserve it. That no others do is exact.
    pub digits: Option<u32>,
}

impl AutomorphismGroup {
    /// The order of the group with the scalar matrices divided out; `None` if that is infinite.
    pub fn projective_order(&self) -> Option<BigUint> {
        Some(self.diagonals.as_ref()? * &self.permutations)
    }
}

impl Code {
    /// The full group, by search. The length may be up to 128, the code or its dual mod p must have
    /// at most about 2^24 words, and a p-adic code must be free.
    ///
    /// ```
    /// use hensel::algebra::{Base, Code, CyclicRing, Extension, Family};
    ///
    /// let ring = CyclicRing::new(Base::p_adic(2, 32)?, 7)?;
    /// let hamming = Code::cyclic(Family::Hamming.ideal(&ring)?).extended(Extension::SelfDual)?;
    /// assert_eq!(hamming.automorphism_group()?.projective_order(), Some(168u32.into()));
    /// # Ok::<(), hensel::algebra::Error>(())
    /// ```
    pub fn automorphism_group(&self) -> Result<AutomorphismGroup> {
        if self.length() > MAX_LENGTH {
            too_large!("the search for all automorphisms is limited to length {MAX_LENGTH}");
        }
        let shown = self.base().residues();
        let digits = self.base().is_p_adic().then(|| shown.a().max(DEFAULT_PRECISION));
        if digits.is_some() && !self.code_type()?.is_free() {
            invalid!("over the p-adic integers the search for all automorphisms needs a free code");
        }
        let code = digits.map_or(Ok(self.clone()), |digits| self.with_precision(digits))?;
        let (rows, checks) = (code.standard_form()?.basis().clone(), code.parity_check_matrix()?);
        let mut search = Backtrack { patterns: patterns(&rows, &checks)?, rows, checks, nodes: 0 };

        let (generators, permutations) = search.stabilizer_chain();
        let generators = generators.into_iter().map(|g| Monomial::new(g.images().to_vec(), g.factors().to_ring(shown)));
        // The diagonal matrices that map the code into itself form a ring, which mod p is a product
        // of `blocks` copies of GF(p); its units are the diagonal automorphisms.
        let algebra = search.factor_solutions(&(0..self.length()).collect_vec()).code_type();
        let blocks = algebra.blocks()[0].1 as u32;
        let diagonals = match algebra.log_size(code.base()) {
            Some(log_size) => Some(
                shown.p_power(log_size as u32 + 1 - blocks - shown.a()) * BigUint::from(shown.p() - 1).pow(blocks - 1),
            ),
            None => (blocks == 1).then_some(BigUint::ONE),
        };
        Ok(AutomorphismGroup {
            generators: generators.try_collect()?,
            permutations,
            diagonals,
            nodes: search.nodes,
            digits,
        })
    }
}

/// The rarest kinds of word of the code or its dual, mod the highest power of p that can be listed,
/// with each symbol reduced to 0, 1 (another multiple of p) or 2 (a unit).
fn patterns(rows: &Matrix, checks: &Matrix) -> Result<Vec<Vec<u8>>> {
    let (ring, length) = (rows.ring(), rows.columns());
    let class = |x: &BigUint| u8::from(!x.is_zero()) + u8::from(!(x % ring.p()).is_zero());
    for (digits, matrix) in (1..=ring.a().min(3)).rev().cartesian_product([rows, checks]) {
        let form = StandardForm::new(&matrix.to_ring(&ring.with_exponent(digits)));
        let log_size: u32 = form.valuations().iter().map(|v| digits - v).sum();
        let is_trivial = log_size == 0 && !matrix.rows().is_empty();
        if is_trivial || f64::from(log_size) * (ring.p() as f64).log2() > MAX_LISTED_BITS {
            continue;
        }
        let words = Numbering::new(&form);
        let Some(listing) = KeyedListing::new(&words, |x| [0, 1, length + 1][usize::from(class(x))].into()) else {
            continue;
        };
        let counts = listing.histogram(1, &Control::current(), |_| {})?;
        let (mut kept, mut total) = (vec![false; counts.len()], 0);
        for key in (1..counts.len()).filter(|&key| counts[key] > 0).sorted_by_key(|&key| counts[key]) {
            if total + counts[key] <= MAX_KEPT_WORDS || total < length as u64 && counts[key] <= 8 * MAX_KEPT_WORDS {
                (kept[key], total) = (true, total + counts[key]);
            }
        }
        let words = listing.select(|key| kept[key]);
        return Ok(words.iter().map(|word| word.iter().map(|x| class(&x)).collect_vec()).sorted().dedup().collect());
    }
    too_large!("the search for all automorphisms must list the code or its dual mod p, and both have too many words")
}

/// A colour for each coordinate, computed alike for coordinates that an automorphism may exchange.
type Colours = Vec<u64>;

fn mix(x: u64, y: u64) -> u64 {
    let z = (x ^ y.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    z ^ z >> 29
}

struct Backtrack {
    patterns: Vec<Vec<u8>>,
    rows: Matrix,
    checks: Matrix,
    nodes: u64,
}

impl Backtrack {
    /// Gives `point` a colour of its own, and splits colours by the words through them until none splits.
    fn refine(&mut self, colours: &Colours, point: Option<usize>) -> Colours {
        self.nodes += 1;
        let mut colours = colours.iter().enumerate().map(|(i, &c)| mix(c, (Some(i) == point).into())).collect_vec();
        loop {
            cancellation_point();
            let marks = colours.iter().map(|&c| [0, 1, 2].map(|class| mix(c, class))).collect_vec();
            let mut sums = vec![[0u64; 3]; colours.len()];
            for pattern in &self.patterns {
                let word = pattern
                    .iter()
                    .zip(&marks)
                    .fold(0, |sum: u64, (&class, mark)| sum.wrapping_add(mark[usize::from(class)]));
                let word = mix(mix(word, 0), 1);
                sums.iter_mut()
                    .zip(pattern)
                    .for_each(|(sum, &class)| sum[usize::from(class)] = sum[usize::from(class)].wrapping_add(word));
            }
            let finer = colours.iter().zip(sums).map(|(&c, sums)| sums.into_iter().fold(c, mix)).collect_vec();
            if finer.iter().unique().count() <= colours.iter().unique().count() {
                return finer;
            }
            colours = finer;
        }
    }

    /// Generators, and the product of the orbit sizes along a chain of point stabilizers.
    fn stabilizer_chain(&mut self) -> (Vec<Monomial>, BigUint) {
        let (mut path, mut base) = (vec![self.refine(&vec![0; self.rows.columns()], None)], Vec::new());
        while let colours = &path[base.len()]
            && let Some(point) = colours.iter().position(|c| colours.iter().filter(|other| *other == c).count() > 1)
        {
            base.push(point);
            let finer = self.refine(colours, Some(point));
            path.push(finer);
        }
        let (mut generators, mut order) = (Vec::<Monomial>::new(), BigUint::ONE);
        for (level, &point) in base.iter().enumerate().rev() {
            let mut refuted = Vec::new();
            for image in path[level].iter().positions(|&c| c == path[level][point]) {
                if !orbit(&generators, [point].into_iter().chain(refuted.iter().copied())).contains(&image) {
                    match self.complete(&path[level + 1..], &base[level + 1..], &path[level], image) {
                        Some(map) => generators.push(map),
                        None => refuted.push(image),
                    }
                }
            }
            order *= orbit(&generators, [point]).len();
        }
        (generators, order)
    }

    /// An automorphism under which the colouring `path[0]` becomes `before` with `image` singled out.
    fn complete(&mut self, path: &[Colours], base: &[usize], before: &Colours, image: usize) -> Option<Monomial> {
        let colours = self.refine(before, Some(image));
        if !colours.iter().sorted().eq(path[0].iter().sorted()) {
            return None;
        }
        if let Some(&point) = base.first() {
            let mut images = colours.iter().positions(|&c| c == path[0][point]);
            return images.find_map(|image| self.complete(&path[1..], &base[1..], &colours, image));
        }
        let images: Vec<usize> =
            path[0].iter().map(|c| colours.iter().position(|other| other == c)).collect::<Option<_>>()?;
        // If some solution has only units, the solutions mod p have a basis with disjoint supports.
        let solutions = self.factor_solutions(&images);
        let factors = solutions.basis().combination(solutions.valuations().iter().map(|&v| (v == 0).into()));
        Monomial::new(images, factors).ok()
    }

    /// The factors, units or not, with which this permutation takes every row to a word that passes every check.
    fn factor_solutions(&self, images: &[usize]) -> StandardForm {
        let (ring, length) = (self.rows.ring(), self.rows.columns());
        let equations = self.rows.rows().iter().cartesian_product(self.checks.rows());
        let equations =
            equations.map(|(row, check)| Vector::new(ring, row.iter().zip(images).map(|(x, &to)| x * check.get(to))));
        StandardForm::new(&StandardForm::new(&Matrix::new(ring, length, equations)).kernel())
    }
}

fn orbit(generators: &[Monomial], points: impl IntoIterator<Item = usize>) -> Vec<usize> {
    let mut orbit = points.into_iter().collect_vec();
    let mut next = 0;
    while let Some(&point) = orbit.get(next) {
        let fresh =
            generators.iter().map(|g| g.images()[point]).unique().filter(|image| !orbit.contains(image)).collect_vec();
        orbit.extend(fresh);
        next += 1;
    }
    orbit
}
