//! LLL reduction in exact integer arithmetic, for any positive definite integral form.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Zero;

use crate::algebra::runtime::{cancellation_point, is_abandoned};

pub(crate) type Point = Vec<BigInt>;

/// Lovász's constant, in hundredths.
const DELTA_PERCENT: u32 = 99;

/// A reduced basis with its Gram-Schmidt data as integers (de Weger).
pub(crate) struct Reduced {
    pub basis: Vec<Point>,
    /// `minors[i]` is the Gram determinant of the first i vectors, so |b*_i|² = minors[i + 1] / minors[i].
    pub minors: Vec<BigInt>,
    /// μ_ij = scaled[i][j] / minors[j + 1], for j < i.
    pub scaled: Vec<Vec<BigInt>>,
}

pub(crate) fn dot(x: &[BigInt], y: &[BigInt]) -> BigInt {
    x.iter().zip(y).map(|(x, y)| x * y).sum()
}

impl Reduced {
    /// Reduces the independent vectors `points` under the bilinear `form`.
    pub fn new(points: Vec<Point>, form: impl Fn(&[BigInt], &[BigInt]) -> BigInt) -> Self {
        let mut this = Self { basis: Vec::new(), minors: vec![BigInt::ONE], scaled: Vec::new() };
        for point in points {
            let row = this.scaled_coordinates(&point, &form);
            this.minors.push(this.project(form(&point, &point), &row, &row));
            this.scaled.push(row);
            this.basis.push(point);
            let mut k = this.basis.len() - 1;
            // Cut short, this leaves a basis that is not reduced, with its exact data.
            while k < this.basis.len() && !is_abandoned() {
                cancellation_point();
                k = this.step(k);
            }
        }
        this
    }

    /// For each j, minors[j + 1] times the coordinate of `point` along b*_j.
    pub fn scaled_coordinates(&self, point: &[BigInt], form: impl Fn(&[BigInt], &[BigInt]) -> BigInt) -> Vec<BigInt> {
        let mut row = Vec::with_capacity(self.basis.len());
        for (vector, its_row) in self.basis.iter().zip(&self.scaled) {
            row.push(self.project(form(point, vector), &row, its_row));
        }
        row
    }

    /// `point` less the lattice vector that Babai's nearest planes give, under the usual inner product.
    pub fn residue(&self, mut point: Point) -> Point {
        let mut coordinates = self.scaled_coordinates(&point, dot);
        for j in (0..self.basis.len()).rev() {
            let minor = &self.minors[j + 1];
            let quotient = ((&coordinates[j] << 1u8) + minor).div_floor(&(minor << 1u8));
            point.iter_mut().zip(&self.basis[j]).for_each(|(x, y)| *x -= &quotient * y);
            coordinates.iter_mut().zip(&self.scaled[j]).for_each(|(x, y)| *x -= &quotient * y);
        }
        point
    }

    /// Turns the product of two vectors into the scaled product of their parts orthogonal to the
    /// first few basis vectors, along which they have the scaled coordinates `x` and `y`.
    fn project(&self, product: BigInt, x: &[BigInt], y: &[BigInt]) -> BigInt {
        x.iter().zip(y).zip(self.minors.windows(2)).fold(product, |u, ((x, y), d)| (u * &d[1] - x * y) / &d[0])
    }

    /// Puts vector k in order with the one before it, and returns the next k to look at.
    fn step(&mut self, k: usize) -> usize {
        if k == 0 {
            return 1;
        }
        self.size_reduce(k, k - 1);
        let (d, link) = (&self.minors, self.scaled[k][k - 1].clone());
        let product = &d[k + 1] * &d[k - 1] + &link * &link;
        if &product * 100u32 >= &d[k] * &d[k] * DELTA_PERCENT {
            (0..k - 1).rev().for_each(|j| self.size_reduce(k, j));
            return k + 1;
        }
        let minor = product / &d[k];
        for row in &mut self.scaled[k + 1..] {
            let later = (&d[k + 1] * &row[k - 1] - &link * &row[k]) / &d[k];
            row[k - 1] = (&minor * &row[k] + &link * &later) / &d[k + 1];
            row[k] = later;
        }
        self.minors[k] = minor;
        self.basis.swap(k - 1, k);
        self.scaled.swap(k - 1, k);
        self.scaled[k - 1].pop();
        self.scaled[k].push(link);
        k - 1
    }

    fn size_reduce(&mut self, k: usize, j: usize) {
        let minor = &self.minors[j + 1];
        if self.scaled[k][j].bits() + 1 < minor.bits() {
            return;
        }
        let quotient = ((&self.scaled[k][j] << 1u8) + minor).div_floor(&(minor << 1u8));
        if quotient.is_zero() {
            return;
        }
        for rows in [&mut self.basis, &mut self.scaled] {
            let (earlier, later) = rows.split_at_mut(k);
            later[0].iter_mut().zip(&earlier[j]).for_each(|(x, y)| *x -= &quotient * y);
        }
        self.scaled[k][j] -= quotient * minor;
    }
}

#[cfg(test)]
mod tests {
    use num_traits::Signed;

    use super::*;

    #[test]
    fn the_result_is_a_reduced_basis_of_the_same_volume() {
        let mut rng = fastrand::Rng::with_seed(5);
        let q = BigInt::ONE << 70u8;
        for size in 2..9 {
            // Triangular, with the diagonal q, 1, ..., 1.
            let mut row = |i: usize| {
                let first = if i == 0 { q.clone() } else { rng.u64(..).into() };
                [first].into_iter().chain((1..size).map(|j| u8::from(i == j).into())).collect()
            };
            let reduced = Reduced::new((0..size).map(&mut row).collect(), dot);
            let d = &reduced.minors;
            assert_eq!(d[size], &q * &q);
            for (i, point) in reduced.basis.iter().enumerate().skip(1) {
                let fresh = reduced.scaled_coordinates(point, dot);
                assert_eq!((&fresh[..i], &fresh[i]), (&reduced.scaled[i][..], &d[i + 1]));
                assert!((0..i).all(|j| fresh[j].abs() * 2u8 <= d[j + 1]));
                assert!((&d[i + 1] * &d[i - 1] + fresh[i - 1].pow(2)) * 100u8 >= d[i].pow(2) * DELTA_PERCENT);
            }
        }
    }
}
