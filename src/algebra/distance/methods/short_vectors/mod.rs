//! Lee and Euclidean distance for large q, as short vectors of the Construction A lattice.
//!
//! The integer vectors that reduce to codewords form a lattice, and the two distances are its least
//! l1 and squared l2 norms outside qZ^N. Enumeration costs about the same for every q.
//!
//! An l1 ball is far smaller than the l2 ball around it, so it is covered by ellipsoids. Let v have
//! l1 norm at most D, and let its j largest entries, the peaks, sum to T in absolute value. The
//! others then have squared norm at most (T/j)(D - T), and the peaks at most T². With M = N + j,
//!
//!   Q(v) = M·j·|others|² + j·|peaks|² + N·T² ≤ M·T·D.
//!
//! Once the places and signs s of the peaks are chosen, T is linear in v, and this is the ellipsoid
//! Q(v - t·s) ≤ (M·D)² / 4(N + 1) with t = M·D / 2j(N + 1). Automorphisms leave few choices.

mod peaks;

use std::sync::OnceLock;

use itertools::Itertools;
use num_bigint::{BigInt, BigUint};

use self::peaks::{MAX_PEAKS, SignedPlace};
use crate::algebra::code::{MAX_DIMENSION, Metric, lattice_basis};
use crate::algebra::distance::problem::Problem;
use crate::algebra::distance::sweep::{Argument, Identity, Lightest, Nanoseconds, Prover, Split, Sweep, Units};
use crate::algebra::linear::{Ellipsoid, Point, Ratio, Shape, dot};
use crate::algebra::numbers::Vector;
use crate::algebra::numbers::integers::binomial;

/// The most sets of signed places to sort into orbits.
const MAX_SIGNED_SETS: f64 = 2e6;
/// The most basis entries kept for all the ellipsoids of one cover.
const MAX_COVER_ENTRIES: usize = 1 << 19;
const NODE_COST: Nanoseconds = 20.0;

pub(crate) struct ShortVectors {
    problem: Problem,
    round: OnceLock<Shape>,
    automorphisms: OnceLock<Vec<Vec<SignedPlace>>>,
    /// The covers with 1, 2, ... peaks.
    covers: [OnceLock<Option<Cover>>; MAX_PEAKS],
}

/// The choices of peaks, each with its shape once that is needed.
type Cover = Vec<(Vec<SignedPlace>, OnceLock<Shape>)>;

/// A cover of the ball by ellipsoids.
struct Plan {
    peaks: usize,
    /// Of the peaks, each with its own ellipsoid.
    choices: usize,
    cost: Nanoseconds,
}

impl ShortVectors {
    pub fn new(problem: &Problem) -> Option<Self> {
        let applies =
            matches!(problem.metric, Metric::Lee | Metric::Euclidean) || *problem.ring.modulus() <= 3u32.into();
        (applies && problem.length <= MAX_DIMENSION && problem.matrix_fits(problem.length)).then(|| Self {
            problem: problem.clone(),
            round: OnceLock::new(),
            automorphisms: OnceLock::new(),
            covers: Default::default(),
        })
    }

    fn round(&self) -> &Shape {
        self.round.get_or_init(|| Shape::new(lattice_basis(self.problem.form()), dot, None))
    }

    fn cover(&self, peaks: usize) -> Option<&Cover> {
        let length = self.problem.length;
        let cover = self.covers[peaks - 1].get_or_init(|| {
            let automorphisms = self.automorphisms.get_or_init(|| peaks::signed_automorphisms(&self.problem));
            let orbits = peaks::orbits(automorphisms, peaks, MAX_COVER_ENTRIES / (length * length))?;
            Some(orbits.into_iter().map(|places| (places, OnceLock::new())).collect())
        });
        cover.as_ref()
    }

    /// The shape for choice number `choice` of `peaks` peaks; with none, the ball.
    fn shape(&self, peaks: usize, choice: usize) -> &Shape {
        let Some(cover) = (peaks > 0).then(|| self.cover(peaks)).flatten() else { return self.round() };
        let ((places, shape), length) = (&cover[choice], self.problem.length);
        shape.get_or_init(|| {
            let mut signs = vec![BigInt::ZERO; length];
            places.iter().for_each(|&place| signs[usize::from(place / 2)] = (1 - 2 * i32::from(place % 2)).into());
            let form = |x: &[BigInt], y: &[BigInt]| {
                let on_peaks: BigInt = places.iter().map(|&place| usize::from(place / 2)).map(|i| &x[i] * &y[i]).sum();
                ((dot(x, y) - &on_peaks) * (length + peaks) + on_peaks) * peaks
                    + dot(x, &signs) * dot(y, &signs) * length
            };
            Shape::new(self.round().basis.clone(), form, Some(&signs))
        })
    }

    fn ellipsoid(&self, peaks: usize, choice: usize, limit: &BigUint) -> Ellipsoid<'_> {
        let (shape, size, length) = (self.shape(peaks, choice), Ratio::whole(limit), self.problem.length as f64);
        if peaks == 0 {
            return shape.ellipsoid(if self.problem.metric == Metric::Lee { size.times(size) } else { size }, size);
        }
        let size = size.scaled(length + peaks as f64);
        shape.ellipsoid(
            size.times(size).scaled(0.25 / (length + 1.0)),
            size.scaled(0.5 / (peaks as f64 * (length + 1.0))),
        )
    }

    /// The cheapest cover.
    fn plan(&self, limit: &BigUint) -> Plan {
        let length = self.problem.length;
        let search_cost = |peaks| {
            let nodes = self.ellipsoid(peaks, 0, limit).nodes();
            NODE_COST * nodes.iter().sum::<f64>() + nodes[length - 1] * (length * length) as f64 / 4.0
        };
        let mut best = Plan { peaks: 0, choices: 1, cost: search_cost(0) + (length * length * 100) as f64 };
        for peaks in (1..=MAX_PEAKS.min(length)).filter(|_| self.problem.metric == Metric::Lee) {
            let (sets, reduction) = (binomial(length, peaks) * f64::from(1 << peaks), (length as f64).powi(3) * 400.0);
            if sets > MAX_SIGNED_SETS || 400.0 * sets + 4.0 * reduction > best.cost {
                break;
            }
            let Some(cover) = self.cover(peaks) else { break };
            let cost = cover.len() as f64 * (search_cost(peaks) + reduction);
            if cost < best.cost {
                best = Plan { peaks, choices: cover.len(), cost };
            }
        }
        best
    }

    /// Offers the light points of `hand`. A rough l1 norm, lowered by its error, spares the rest.
    fn search(&self, shape: &Shape, ellipsoid: &Ellipsoid, split: &Split, part: u64, best: &mut Lightest) {
        let unit = BigInt::from(best.below.clone());
        let rough = |vector: &Point| vector.iter().map(|x| Ratio::new(x, &unit).value()).collect_vec();
        let rows =
            shape.basis.iter().map(rough).map(|row| (row.iter().map(|x| x.abs()).sum::<f64>(), row)).collect_vec();
        let (mut sum, mut radius) = (vec![0.0; self.problem.length], 1.0);
        let mut hand = split.hand(part);
        let visit = |coordinates: &[f64]| {
            sum.fill(0.0);
            let mut size = 0.0;
            for ((norm, row), x) in rows.iter().zip(coordinates) {
                sum.iter_mut().zip(row).for_each(|(sum, entry)| *sum += x * entry);
                size += x.abs() * norm;
            }
            if self.problem.metric != Metric::Lee || sum.iter().map(|x| x.abs()).sum::<f64>() <= radius + 1e-10 * size {
                best.offer(Vector::from_ints(&self.problem.ring, shape.point(coordinates)));
                radius = Ratio::new(&(BigInt::from(best.below.clone()) - 1), &unit).value();
            }
        };
        let nodes = ellipsoid.enumerate(|depth| hand.takes(depth), visit);
        best.visited += nodes;
    }
}

impl Prover for ShortVectors {
    fn argument(&self) -> Argument {
        Argument::ShortVectors
    }

    fn setup_cost(&self) -> Nanoseconds {
        (self.problem.length as f64).powi(4) * self.problem.ring.modulus().bits().min(16) as f64
    }

    fn suggest(&self, best: &mut Lightest) {
        self.round().basis.iter().for_each(|vector| best.offer(Vector::from_ints(&self.problem.ring, vector.clone())));
    }

    fn cost(&self, limit: &BigUint) -> Nanoseconds {
        self.plan(limit).cost
    }

    fn sweep(&self, limit: &BigUint, _: &BigUint) -> Box<dyn Sweep + '_> {
        let Plan { peaks, choices, cost } = self.plan(limit);
        let limit = limit.clone();
        // Each unit converts the basis anew, so cheap ellipsoids are not cut up.
        let share = cost / choices as f64;
        let first = self.ellipsoid(peaks, 0, &limit);
        let split = Split::new(&first.nodes(), if share < 5e9 { share / 20.0 } else { share });
        // The other ellipsoids follow from the first one's basis and their own peaks.
        let cover = (peaks > 0).then(|| self.cover(peaks)).flatten().into_iter().flatten();
        let identity = Identity::of("ellipsoid").with(first.rounded().map(f64::to_bits));
        let entries = self.shape(peaks, 0).basis.iter().flatten();
        let identity = entries.fold(identity, |identity, x| identity.with(x.to_signed_bytes_le()));
        let identity = cover.fold(identity, |identity, (places, _)| identity.with(places.iter().copied()));
        let (identity, count) = (split.identify(identity), split.units().saturating_mul(choices as u64));
        let run = move |unit, best: &mut Lightest| {
            let (part, choice) = (unit / choices as u64, (unit % choices as u64) as usize);
            self.search(self.shape(peaks, choice), &self.ellipsoid(peaks, choice, &limit), &split, part, best);
        };
        Box::new(Units { identity, count, run })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::{Matrix, StandardForm, Zq};

    /// Random lattices have one shortest pair and no symmetry, so a gap in a cover would show.
    #[test]
    fn every_cover_holds_the_lightest_word_on_its_very_boundary() {
        let mut rng = fastrand::Rng::with_seed(7);
        for (p, a, length) in [(2, 9, 6), (3, 30, 7), (2, 300, 5), (2, 40, 8)].repeat(3) {
            let ring = Zq::new(p, a).unwrap();
            let matrix = Matrix::new(&ring, length, (0..3).map(|_| Vector::random(&ring, length, &mut rng)));
            let method = ShortVectors::new(&Problem::from_form(StandardForm::new(&matrix), Metric::Lee)).unwrap();
            let lightest = |peaks: usize, limit: &BigUint| {
                let mut best = Lightest::new(Metric::Lee, limit + 1u32);
                for choice in 0..if peaks == 0 { 1 } else { method.cover(peaks).unwrap().len() } {
                    let ellipsoid = method.ellipsoid(peaks, choice, limit);
                    method.search(
                        method.shape(peaks, choice),
                        &ellipsoid,
                        &Split::new(&ellipsoid.nodes(), 0.0),
                        0,
                        &mut best,
                    );
                }
                best.word.map(|_| best.below)
            };
            let mut start = Lightest::new(Metric::Lee, ring.modulus() * length);
            method.suggest(&mut start);
            let distance = lightest(0, &start.below).unwrap();
            assert!((0..=3).all(|peaks| lightest(peaks, &distance).as_ref() == Some(&distance)), "{matrix:?}");
        }
    }
}
