//! The lattice points in an ellipsoid (Fincke and Pohst).
//!
//! The Gram-Schmidt data are rounded once from exact integers, and every comparison leaves room for
//! that and for later rounding. So floating point can add points to the list, and never drops one.

use num_bigint::{BigInt, BigUint};
use num_traits::{Signed, ToPrimitive, Zero};

use super::lll::{Point, Reduced};
use crate::algebra::runtime::{cancellation_point, is_abandoned};

/// The squared radius is widened by this share, far more than all relative errors together.
const MARGIN: f64 = 1e-9;
/// Larger ratios are cut to this, which can only let more through.
const HUGE: f64 = 1e100;

/// A ratio of big integers as mantissa·2^exponent, to within a few units in the last place.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ratio {
    mantissa: f64,
    exponent: i64,
}

impl Ratio {
    pub fn new(numerator: &BigInt, denominator: &BigInt) -> Self {
        let top = |x: &BigInt| {
            let shift = x.bits().saturating_sub(64);
            let magnitude = (x.magnitude() >> shift).to_f64().unwrap_or(0.0);
            (if x.is_negative() { -magnitude } else { magnitude }, shift as i64)
        };
        let ((x, x_shift), (y, y_shift)) = (top(numerator), top(denominator));
        Self { mantissa: x / y, exponent: x_shift - y_shift }
    }

    pub fn whole(x: &BigUint) -> Self {
        Self::new(&x.clone().into(), &BigInt::ONE)
    }

    pub fn times(self, other: Self) -> Self {
        Self { mantissa: self.mantissa * other.mantissa, exponent: self.exponent + other.exponent }
    }

    pub fn scaled(self, factor: f64) -> Self {
        Self { mantissa: self.mantissa * factor, ..self }
    }

    pub fn inverse(self) -> Self {
        Self { mantissa: self.mantissa.recip(), exponent: -self.exponent }
    }

    pub fn value(self) -> f64 {
        (self.mantissa * 2f64.powi(self.exponent.clamp(-1000, 700) as i32)).clamp(-HUGE, HUGE)
    }
}

/// A reduced basis, ready for enumeration in ellipsoids of one shape and any size.
pub(crate) struct Shape {
    pub basis: Vec<Point>,
    /// Of the Gram matrix.
    pub determinant: BigInt,
    /// |b*_i|².
    norms: Vec<Ratio>,
    mu: Vec<Vec<f64>>,
    /// The Gram-Schmidt coordinates of the direction in which the centre lies.
    axis: Option<Vec<Ratio>>,
}

/// One ellipsoid, scaled to radius 1.
pub(crate) struct Ellipsoid<'a> {
    shape: &'a Shape,
    norms: Vec<f64>,
    centre: Vec<f64>,
}

impl Shape {
    /// With no `axis` the ellipsoids are centred on 0.
    pub fn new(
        points: Vec<Point>,
        form: impl Fn(&[BigInt], &[BigInt]) -> BigInt + Copy,
        axis: Option<&[BigInt]>,
    ) -> Self {
        Self::of_reduced(&Reduced::new(points, form), form, axis)
    }

    /// The same for a basis that is reduced under `form`.
    pub fn of_reduced(
        reduced: &Reduced,
        form: impl Fn(&[BigInt], &[BigInt]) -> BigInt,
        axis: Option<&[BigInt]>,
    ) -> Self {
        let unscale =
            |row: &[BigInt]| row.iter().zip(&reduced.minors[1..]).map(|(x, d)| Ratio::new(x, d)).collect::<Vec<_>>();
        Self {
            norms: reduced.minors.windows(2).map(|d| Ratio::new(&d[1], &d[0])).collect(),
            mu: reduced.scaled.iter().map(|row| unscale(row).into_iter().map(Ratio::value).collect()).collect(),
            axis: axis.map(|axis| unscale(&reduced.scaled_coordinates(axis, form))),
            determinant: reduced.minors[reduced.basis.len()].clone(),
            basis: reduced.basis.clone(),
        }
    }

    /// The ellipsoid with this squared radius, centred at `offset` times the axis.
    pub fn ellipsoid(&self, squared_radius: Ratio, offset: Ratio) -> Ellipsoid<'_> {
        let centre = match &self.axis {
            Some(axis) => axis.iter().map(|x| x.times(offset).value()).collect(),
            None => vec![0.0; self.basis.len()],
        };
        let norms = self.norms.iter().map(|norm| norm.times(squared_radius.inverse()).value());
        Ellipsoid { shape: self, norms: norms.collect(), centre }
    }

    /// The point with these coordinates in the basis.
    pub fn point(&self, coordinates: &[f64]) -> Point {
        let mut point = vec![BigInt::ZERO; self.basis[0].len()];
        for (vector, &x) in self.basis.iter().zip(coordinates).filter(|(_, x)| !x.is_zero()) {
            point.iter_mut().zip(vector).for_each(|(sum, entry)| *sum += entry * x as i64);
        }
        point
    }
}

impl Ellipsoid<'_> {
    /// About how many nodes the enumeration has at each depth, by volume.
    pub fn nodes(&self) -> Vec<f64> {
        let halved = if self.shape.axis.is_none() { 0.5 } else { 1.0 };
        // The volumes of the unit balls of the last two dimensions; levels with no room are left out.
        let (mut volumes, mut dimension, mut density) = ((1.0, 2.0), 0.0, halved);
        let level = |&norm: &f64| {
            if norm < 4.0 || dimension > 0.0 {
                dimension += 1.0;
                volumes = (volumes.1, volumes.0 * std::f64::consts::TAU / (dimension + 1.0));
                density /= norm.sqrt();
            }
            (volumes.0 * density).clamp(1.0, 1e200)
        };
        self.norms.iter().rev().map(level).collect()
    }

    /// The rounded numbers that the enumeration branches on.
    pub fn rounded(&self) -> impl Iterator<Item = f64> {
        self.norms.iter().chain(&self.centre).chain(self.shape.mu.iter().flatten()).copied()
    }

    /// Calls `visit` with the coordinates of each point, and returns the number of nodes. A centred
    /// ellipsoid gives one of each pair ±v, and 0.
    ///
    /// `enters` is asked once for each node, with its depth, and can so share the tree out.
    pub fn enumerate(&self, enters: impl FnMut(usize) -> bool, visit: impl FnMut(&[f64])) -> u64 {
        let size = self.norms.len();
        let largest = self.centre.iter().fold(1.0, |largest: f64, c| largest.max(c.abs()));
        let mut walk = Walk { of: self, enters, coordinates: vec![0.0; size], nodes: 0, visit };
        let mut centres = self.centre.clone();
        centres.resize(size * (size + 1) / 2, 0.0);
        walk.descend(size - 1, &mut centres, 1.0 + MARGIN, largest, self.shape.axis.is_none());
        walk.nodes
    }
}

struct Walk<'a, E, V> {
    of: &'a Ellipsoid<'a>,
    enters: E,
    coordinates: Vec<f64>,
    nodes: u64,
    visit: V,
}

impl<E: FnMut(usize) -> bool, V: FnMut(&[f64])> Walk<'_, E, V> {
    /// `centres` starts with the best real value of each coordinate up to `level`, given the later ones.
    /// `largest` bounds those later ones and the coordinates of the ellipsoid's centre.
    fn descend(&mut self, level: usize, centres: &mut [f64], room: f64, largest: f64, all_zero: bool) {
        let size = self.coordinates.len();
        let (own, deeper) = centres.split_at_mut(level + 1);
        let (centre, norm, mu) = (own[level], self.of.norms[level], &self.of.shape.mu[level]);
        // The centre is a sum of up to `size` rounded terms, each at most `largest`.
        let error = largest * (4 * (size + 2) * (size + 2)) as f64 * f64::EPSILON;
        let reach = (room / norm).sqrt() + error;
        let (low, high) = (if all_zero { 0.0 } else { centre - reach }, centre + reach);
        let largest = largest.max(centre.abs() + reach);
        let mut x = (low as i64) as f64;
        x += f64::from(u8::from(x < low));
        while x <= high && !is_abandoned() {
            self.nodes += 1;
            if self.nodes.is_multiple_of(1 << 12) {
                cancellation_point();
            }
            if (self.enters)(size - 1 - level) {
                self.coordinates[level] = x;
                if level == 0 {
                    (self.visit)(&self.coordinates);
                } else {
                    deeper.iter_mut().zip(&*own).zip(mu).for_each(|((next, centre), mu)| *next = centre - x * mu);
                    let gap = ((x - centre).abs() - error).max(0.0);
                    self.descend(level - 1, deeper, (room - norm * gap * gap).max(0.0), largest, all_zero && x == 0.0);
                }
            }
            x += 1.0;
        }
    }
}
