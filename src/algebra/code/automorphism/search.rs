//! The permutations of a code's automorphisms, by backtracking with partition refinement (after Leon).
//!
//! Colours, which every automorphism keeps, cut the permutations to try down to a few. Each of those
//! is settled by solving for its factors, so colours that agree by chance only cost time. The search
//! starts with cheap colours, and starts again with dearer ones when it meets too many dead ends.

use itertools::Itertools;
use num_bigint::BigUint;

use super::Monomial;
use super::colours::{Colours, Patterns, Refinement, fixed_points, singling_out};
use super::frame::{Frame, unit_factors};
use super::patterns::add_patterns;
use super::twins::Twins;
use crate::algebra::linear::{Matrix, StandardForm};
use crate::algebra::runtime::{Result, check_cancelled, is_abandoned, too_large};

/// One try at the search.
#[derive(Clone, Copy)]
pub(super) struct Attempt {
    /// The steps that a family of patterns may take to find.
    pub(super) effort: f64,
    /// Whether coordinates are also coloured by their place against the fixed ones.
    pub(super) uses_frames: bool,
    /// The dead ends after which it gives up.
    pub(super) patience: u64,
}

pub(super) const ATTEMPTS: [Attempt; 5] = [
    Attempt { effort: 2e4, uses_frames: false, patience: 32 },
    Attempt { effort: 1e6, uses_frames: true, patience: 64 },
    Attempt { effort: 3e7, uses_frames: true, patience: 128 },
    Attempt { effort: 3e8, uses_frames: true, patience: 2048 },
    Attempt { effort: 2e10, uses_frames: true, patience: u64::MAX },
];

/// A whole permutation without factors costs about as much as this many other dead ends.
const DEAD_ENDS_OF_A_LEAF: u64 = 8;

pub(super) struct Permutations {
    /// Automorphisms whose permutations generate all that occur.
    pub(super) generators: Vec<Monomial>,
    pub(super) count: BigUint,
    /// The partial maps looked at, in all attempts.
    pub(super) nodes: u64,
}

pub(super) fn permutations(code: &StandardForm, attempts: &[Attempt]) -> Result<Permutations> {
    let (twins, mut nodes) = (Twins::new(code), 0);
    for (i, &attempt) in attempts.iter().enumerate() {
        check_cancelled()?;
        let mut patterns = Patterns::new(code.basis().columns());
        patterns.add_family(twins.patterns());
        // Without patterns only the easiest codes can be done, and the first attempt does those.
        if !add_patterns(&mut patterns, code, attempt.effort)? && i > 0 {
            continue;
        }
        let mut search =
            Backtrack { code: code.basis(), patterns, attempt, generators: Vec::new(), nodes, dead_ends: 0 };
        if let Ok(count) = search.stabilizer_chain(twins.colours()) {
            let among_twins = twins.generators().map(|images| with_factors(code.basis(), images));
            search.generators.extend(among_twins.map(|map| map.expect("twins can be exchanged")));
            return Ok(Permutations {
                generators: search.generators,
                count: count * twins.order(),
                nodes: search.nodes,
            });
        }
        nodes = search.nodes;
    }
    check_cancelled()?;
    too_large!(
        "the search for all automorphisms must list the code or its dual mod p, or their hyperplanes, \
         and there are too many of each"
    )
}

/// An automorphism with this permutation, if there is one.
fn with_factors(code: &Matrix, images: Vec<usize>) -> Option<Monomial> {
    let factors = unit_factors(code, &(0..images.len()).collect_vec(), &images)?;
    Monomial::new(images, factors).ok()
}

/// A node on the path of the identity, which every other path must match.
struct Level<'a> {
    /// The colours from the patterns alone.
    coarse: Refinement,
    /// The coordinates that those fix, if they split the colours further.
    frame: Option<FrameStep<'a>>,
    colours: Colours,
    /// The coordinate to single out next, unless all are fixed.
    point: Option<usize>,
}

struct FrameStep<'a> {
    frame: Frame<'a>,
    /// What the patterns make of the frame's colours.
    refinement: Refinement,
}

struct OutOfPatience;

struct Backtrack<'a> {
    code: &'a Matrix,
    patterns: Patterns,
    attempt: Attempt,
    generators: Vec<Monomial>,
    nodes: u64,
    dead_ends: u64,
}

impl<'a> Backtrack<'a> {
    fn level(&mut self, start: Colours) -> Level<'a> {
        self.nodes += 1;
        let coarse = self.patterns.refine(&start);
        let frame = self.frame_step(coarse.colours());
        let colours = frame.as_ref().map_or(&coarse, |step| &step.refinement).colours().clone();
        let sizes = colours.iter().counts();
        let point = colours.iter().position(|colour| sizes[colour] > 1);
        Level { coarse, frame, colours, point }
    }

    fn frame_step(&self, colours: &Colours) -> Option<FrameStep<'a>> {
        let fixed = fixed_points(colours);
        if !self.attempt.uses_frames || fixed.len() == colours.len() {
            return None;
        }
        let frame = Frame::new(self.code, fixed.clone());
        let finer = frame.split(colours, &fixed).expect("the identity keeps the frame");
        // A frame that splits no colour here is seldom worth its cost on the other paths.
        let splits = finer.iter().unique().count() > colours.iter().unique().count();
        splits.then(|| FrameStep { frame, refinement: self.patterns.refine(&finer) })
    }

    /// `start` refined in the way that gave `level`, if it comes out alike.
    fn matching(&mut self, level: &Level, start: Colours) -> Option<Colours> {
        self.nodes += 1;
        let coarse = self.patterns.refine_like(start, &level.coarse)?;
        let Some(FrameStep { frame, refinement }) = &level.frame else { return Some(coarse) };
        self.patterns.refine_like(frame.split(&coarse, &fixed_points(&coarse))?, refinement)
    }

    /// Finds generators of the group that keeps `colours`, and gives its number of permutations: the
    /// product of the orbit sizes along a chain of point stabilizers.
    fn stabilizer_chain(&mut self, colours: Colours) -> std::result::Result<BigUint, OutOfPatience> {
        let mut path = vec![self.level(colours)];
        while let Some(Level { colours, point: Some(point), .. }) = path.last() {
            let next = self.level(singling_out(colours, *point));
            path.push(next);
        }
        let mut count = BigUint::ONE;
        for (depth, Level { colours, point, .. }) in path.iter().enumerate().rev() {
            let Some(point) = *point else { continue };
            let mut settled = vec![point];
            for image in colours.iter().positions(|&colour| colour == colours[point]) {
                if !self.orbit(colours, &settled)[image] {
                    let map = self.complete(&path[depth + 1..], singling_out(colours, image))?;
                    self.generators.extend(map);
                    settled.push(image);
                }
            }
            count *= self.orbit(colours, &[point]).into_iter().filter(|&is_in| is_in).count();
        }
        Ok(count)
    }

    /// An automorphism that takes the colouring of `path[0]` to the refinement of `start`.
    fn complete(&mut self, path: &[Level], start: Colours) -> std::result::Result<Option<Monomial>, OutOfPatience> {
        if self.dead_ends > self.attempt.patience || is_abandoned() {
            return Err(OutOfPatience);
        }
        let level = &path[0];
        let Some(colours) = self.matching(level, start) else {
            self.dead_ends += 1;
            return Ok(None);
        };
        let Some(point) = level.point else {
            let images = level.colours.iter().filter_map(|own| colours.iter().position(|colour| colour == own));
            let map = with_factors(self.code, images.collect());
            self.dead_ends += if map.is_none() { DEAD_ENDS_OF_A_LEAF } else { 0 };
            return Ok(map);
        };
        let mut refuted = Vec::new();
        for image in colours.iter().positions(|&colour| colour == level.colours[point]) {
            if !self.orbit(&colours, &refuted)[image] {
                if let Some(map) = self.complete(&path[1..], singling_out(&colours, image))? {
                    return Ok(Some(map));
                }
                refuted.push(image);
            }
        }
        Ok(None)
    }

    /// For each coordinate, whether the known generators that keep `colours` can take one of `points` there.
    fn orbit(&self, colours: &Colours, points: &[usize]) -> Vec<bool> {
        let keeps_colours = |images: &&[usize]| images.iter().zip(colours).all(|(&image, own)| colours[image] == *own);
        let generators = self.generators.iter().map(Monomial::images).filter(keeps_colours).collect_vec();
        let (mut reached, mut pending) = (vec![false; colours.len()], points.to_vec());
        while let Some(point) = pending.pop() {
            if !std::mem::replace(&mut reached[point], true) {
                pending.extend(generators.iter().map(|images| images[point]));
            }
        }
        reached
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::{Vector, Zq};

    /// Most small codes are done by the first attempt, so this gives the others their turn.
    #[test]
    fn every_attempt_counts_the_permutations_that_have_factors() {
        let mut rng = fastrand::Rng::with_seed(9);
        let rings = [(2, 1), (2, 2), (2, 4), (3, 2), (3, 3), (5, 1), (5, 2), (7, 1), (11, 1), (101, 1), (2, 70)];
        for ((p, a), rank) in rings.into_iter().cartesian_product([2, 2, 3, 3, 4]) {
            // Shifts within two blocks give some symmetry, and random factors hide it.
            let (ring, block) = (Zq::new(p, a).unwrap(), 2 + rng.usize(..2));
            let units = (0..6).map(|_| rng.u64(1..p) + p * rng.u64(..100)).collect_vec();
            let mut rows = Vec::new();
            while rows.len() < rank {
                let row = Vector::random(&ring, 6, &mut rng).scaled(&ring.p_power(rng.u32(..a) * rng.u32(..2)));
                for shift in 0..if rng.u8(..4) == 0 { 1 } else { block } {
                    let entry = |j: usize| row.get(j - j % block + (j + shift) % block) * units[j];
                    rows.push(Vector::new(&ring, (0..6).map(entry)));
                }
            }
            let code = StandardForm::new(&Matrix::new(&ring, 6, rows));
            let expected = (0..6).permutations(6).filter_map(|images| with_factors(code.basis(), images)).count();
            for (effort, uses_frames) in [(0.0, false), (0.0, true), (2e3, false), (1e5, true)] {
                let found = permutations(&code, &[Attempt { effort, uses_frames, patience: u64::MAX }]).unwrap();
                assert_eq!(found.count, expected.into(), "{code:?} at effort {effort}");
            }
        }
    }
}
