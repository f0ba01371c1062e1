//! Patterns from the minors of a free code, for alphabets of any size.
//!
//! The words that vanish on k - 2 independent coordinates make the other columns points of a
//! projective line. Each of those points completes a hyperplane, whose pattern gives every coordinate
//! its distance from that point and the cross-ratios that the two take part in. Monomial maps keep
//! both. Cross-ratios tell coordinates apart where zeros cannot, as in an MDS code.

use std::collections::HashMap;
use std::ops::Range;

use itertools::Itertools;
use num_traits::Zero;

use super::colours::{ENOUGH_PATTERNS, mix};
use crate::algebra::linear::Matrix;
use crate::algebra::numbers::Vector;
use crate::algebra::numbers::integers::{binomial, mul_mod, pow_mod};
use crate::algebra::runtime::cancellation_point;

/// The most labels to hold, over all hyperplanes.
const MAX_LABELS: f64 = (1 << 24) as f64;
/// The cross-ratios of four points take about as long as this many words of a list.
const STEPS_OF_A_QUADRUPLE: f64 = 8.0;

fn pairs(range: Range<usize>) -> impl Iterator<Item = (usize, usize)> {
    range.clone().flat_map(move |a| (a + 1..range.end).map(move |b| (a, b)))
}

/// The patterns of the code with this `basis`, which is independent mod p; `None` if they take more
/// than `effort` steps. Cross-ratios are left out if only they do.
pub(super) fn patterns(basis: &Matrix, effort: f64) -> Option<Vec<Vec<u64>>> {
    let (ring, length, rank) = (basis.ring(), basis.columns(), basis.rows().len());
    // Products of half words are the quickest, and more digits seldom tell more.
    let digits = u64::from(u32::MAX).ilog(ring.p()).clamp(1, ring.a());
    let basis = basis.to_ring(&ring.with_exponent(digits));
    if let [row] = basis.rows() {
        return Some(vec![row.iter().map(|x| basis.ring().valuation(&x).into()).collect()]);
    }
    let (lines, points) = (binomial(length, rank - 2), length - rank + 2);
    if lines * (points * length) as f64 > effort || binomial(length, rank - 1) * length as f64 > MAX_LABELS {
        return None;
    }
    let powers = (0..=digits).map(|v| ring.p().pow(v)).collect_vec();
    let q = powers[digits as usize];
    // A line over GF(2) or GF(3) has too few points for cross-ratios to differ.
    let with_cross_ratios = q > 3 && lines * binomial(points, 4) * STEPS_OF_A_QUADRUPLE <= effort;
    let mut hyperplanes =
        Hyperplanes { q, reciprocal: u64::MAX / q, powers, with_cross_ratios, patterns: HashMap::new() };
    hyperplanes.shorten(basis.rows(), 0, 0);

    let kind = |pattern: &Vec<u64>| pattern.iter().map(|&label| mix(label, 0)).fold(0, u64::wrapping_add);
    let kinds = hyperplanes.patterns.into_values().into_group_map_by(kind);
    let mut kept = Vec::new();
    for (_, patterns) in kinds.into_iter().sorted_by_key(|(kind, patterns)| (patterns.len(), *kind)) {
        if kept.len() < ENOUGH_PATTERNS {
            kept.extend(patterns);
        }
    }
    Some(kept)
}

/// p^valuation·unit, where the unit is known to `digits` digits: a minor, or a product of two.
#[derive(Clone, Copy, Default)]
struct Minor {
    valuation: u32,
    digits: u32,
    unit: u64,
    inverse: u64,
}

struct Hyperplanes {
    q: u64,
    /// 2^64/q, rounded down.
    reciprocal: u64,
    /// 1, p, ..., q.
    powers: Vec<u64>,
    with_cross_ratios: bool,
    /// By the set of k - 1 coordinates that spans the hyperplane.
    patterns: HashMap<u128, Vec<u64>>,
}

impl Hyperplanes {
    #[inline]
    fn mul(&self, x: u64, y: u64) -> u64 {
        let Some(product) = x.checked_mul(y) else { return mul_mod(x, y, self.q) };
        // Barrett: this quotient is short by at most one.
        let quotient = ((u128::from(product) * u128::from(self.reciprocal)) >> 64) as u64;
        let rest = product - quotient * self.q;
        rest.min(rest.wrapping_sub(self.q))
    }

    /// Goes through the lines of `rows`, which span the words that vanish on `set`, by adding coordinates from `start` on.
    fn shorten(&mut self, rows: &[Vector], set: u128, start: usize) {
        cancellation_point();
        if let [x, y] = rows {
            return self.add_line(x.words().expect("q fits a word"), y.words().expect("q fits a word"), set);
        }
        let ring = rows[0].ring();
        for column in start..rows[0].len() {
            let Some(top) = rows.iter().position(|row| !(row.get(column) % ring.p()).is_zero()) else { continue };
            let eliminated = |i: usize| {
                let mut row = rows[i].scaled(&rows[top].get(column));
                row.add_multiple(&ring.neg(&rows[i].get(column)), &rows[top]);
                row
            };
            let shortened = (0..rows.len()).filter(|&i| i != top).map(eliminated).collect_vec();
            self.shorten(&shortened, set | 1 << column, column + 1);
        }
    }

    fn add_line(&mut self, x: &[u64], y: &[u64], set: u128) {
        let points = (0..x.len()).filter(|&j| x[j] != 0 || y[j] != 0).collect_vec();
        let count = points.len();
        // In these tables, the entry for the points a < b is at a·count + b.
        let mut minors = vec![Minor::default(); count * count];
        for (a, b) in pairs(0..count) {
            let (i, j) = (points[a], points[b]);
            minors[a * count + b] = self.difference(self.mul(x[i], y[j]), self.mul(x[j], y[i]));
        }
        let mut labels = minors.iter().map(|minor| u64::from(minor.valuation)).collect_vec();
        if self.with_cross_ratios {
            self.invert(&mut minors);
            self.add_cross_ratios(&minors, count, &mut labels);
        }
        for (a, &i) in points.iter().enumerate() {
            let pattern = self.patterns.entry(set | 1 << i).or_insert_with(|| vec![0; x.len()]);
            for (b, &j) in points.iter().enumerate().filter(|&(b, _)| b != a) {
                pattern[j] = pattern[j].wrapping_add(mix(labels[a.min(b) * count + a.max(b)], 0));
            }
        }
    }

    /// x - y, without its inverse.
    fn difference(&self, x: u64, y: u64) -> Minor {
        let (p, a) = (self.powers[1], self.powers.len() as u32 - 1);
        let (mut unit, mut valuation) = (if x >= y { x - y } else { self.q - (y - x) }, 0);
        while valuation < a && unit.is_multiple_of(p) {
            unit /= p;
            valuation += 1;
        }
        Minor { valuation, digits: a - valuation, unit, inverse: 0 }
    }

    /// Fills in all inverses from the inverse of one product.
    fn invert(&self, minors: &mut [Minor]) {
        let mut product = 1;
        for minor in minors.iter_mut().filter(|minor| minor.digits > 0) {
            minor.inverse = product;
            product = self.mul(product, minor.unit);
        }
        let mut inverse = pow_mod(product, self.q - self.q / self.powers[1] - 1, self.q);
        for minor in minors.iter_mut().rev().filter(|minor| minor.digits > 0) {
            minor.inverse = self.mul(minor.inverse, inverse);
            inverse = self.mul(inverse, minor.unit);
        }
    }

    #[inline]
    fn product(&self, x: Minor, y: Minor) -> Minor {
        Minor {
            valuation: x.valuation + y.valuation,
            digits: x.digits.min(y.digits),
            unit: self.mul(x.unit, y.unit),
            inverse: self.mul(x.inverse, y.inverse),
        }
    }

    /// A hash of x/y that y/x shares.
    #[inline]
    fn ratio(&self, x: Minor, y: Minor) -> u64 {
        let modulus = self.powers[x.digits.min(y.digits) as usize];
        let one_way = |above: Minor, below: Minor| {
            let unit = self.mul(above.unit, below.inverse);
            mix(if unit < modulus { unit } else { unit % modulus }, above.valuation.into())
        };
        one_way(x, y).wrapping_add(one_way(y, x))
    }

    /// Each way to split four points into two pairs has a cross-ratio, which goes into the labels of both pairs.
    fn add_cross_ratios(&self, minors: &[Minor], count: usize, labels: &mut [u64]) {
        let negated = |x: Minor| Minor { unit: self.q - x.unit, inverse: self.q - x.inverse, ..x };
        for (a, b) in pairs(0..count) {
            if b == a + 1 {
                cancellation_point();
            }
            for (c, d) in pairs(b + 1..count) {
                let at = |i: usize, j: usize| i * count + j;
                let [ab, cd, ac, bd, ad, bc] = [at(a, b), at(c, d), at(a, c), at(b, d), at(a, d), at(b, c)];
                let ab_cd = self.product(minors[ab], minors[cd]);
                let ac_bd = self.product(minors[ac], minors[bd]);
                let ad_bc = self.product(minors[ad], minors[bc]);
                let mut add = |one: usize, other: usize, ratio: u64| {
                    labels[one] = labels[one].wrapping_add(ratio);
                    labels[other] = labels[other].wrapping_add(ratio);
                };
                add(ab, cd, self.ratio(ac_bd, ad_bc));
                add(ac, bd, self.ratio(negated(ab_cd), ad_bc));
                add(ad, bc, self.ratio(ab_cd, ac_bd));
            }
        }
    }
}
