//! What linear algebra says of a permutation, or of a part of one: its factors, and where the other
//! coordinates can go.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use itertools::Itertools;

use super::colours::{Colours, mix};
use crate::algebra::linear::{Matrix, StandardForm};
use crate::algebra::numbers::Vector;

/// The parity checks of the code's projection on `points`.
fn checks_on(code: &Matrix, points: &[usize]) -> Matrix {
    StandardForm::new(&code.select_columns(points)).kernel()
}

fn entrywise(x: &Vector, y: &Vector) -> Vector {
    Vector::new(x.ring(), x.iter().zip(y.iter()).map(|(x, y)| x * y))
}

/// The factors, units or not, that take the code's projection on `points` into that on `images`.
pub(super) fn factor_solutions(code: &Matrix, points: &[usize], images: &[usize]) -> StandardForm {
    let (rows, checks) = (code.select_columns(points), checks_on(code, images));
    let equations = rows.rows().iter().cartesian_product(checks.rows()).map(|(row, check)| entrywise(row, check));
    let equations = Matrix::new(code.ring(), points.len(), equations.filter(|equation| !equation.is_zero()));
    StandardForm::new(&StandardForm::new(&equations).kernel())
}

/// One of the [`factor_solutions`] that has only units. It is found whenever the projections are equivalent.
pub(super) fn unit_factors(code: &Matrix, points: &[usize], images: &[usize]) -> Option<Vector> {
    // The solutions mod p then have a basis with disjoint supports.
    let solutions = factor_solutions(code, points, images);
    let factors = solutions.basis().combination(solutions.valuations().iter().map(|&v| (v == 0).into()));
    let are_units = factors.iter().all(|x| code.ring().valuation(&x) == 0);
    are_units.then_some(factors)
}

/// Some coordinates in order, against which the others are measured.
///
/// The least multiple p^e·c of a column that lies in the span of the frame's columns is Σ h_s·c_s.
/// Rescaling multiplies h by a unit of the ring A of diagonal maps that preserve the projection on
/// the frame, so e and the module of all Σ a_s·h_s·c_s, for a in A, do not depend on the factors.
/// Over a field, these are the projective coordinates of c.
pub(super) struct Frame<'a> {
    code: &'a Matrix,
    points: Vec<usize>,
    /// The code's rows on the points.
    projection: Matrix,
    /// Generators of A.
    diagonals: Matrix,
}

impl<'a> Frame<'a> {
    pub(super) fn new(code: &'a Matrix, points: Vec<usize>) -> Self {
        let diagonals = factor_solutions(code, &points, &points).basis().clone();
        Self { code, projection: code.select_columns(&points), diagonals, points }
    }

    /// `colours` split by where each coordinate lies against `images`, the image of the frame.
    /// `None` if no automorphism takes the frame there.
    pub(super) fn split(&self, colours: &Colours, images: &[usize]) -> Option<Colours> {
        let factors = unit_factors(self.code, &self.points, images)?;
        let place = |j: usize| if images.contains(&j) { 0 } else { self.place(j, images, &factors) };
        Some(colours.iter().enumerate().map(|(j, &colour)| mix(colour, place(j))).collect())
    }

    /// A hash of e and the module for column j, carried back to the frame by `factors`.
    fn place(&self, j: usize, images: &[usize], factors: &Vector) -> u64 {
        let (ring, last) = (self.code.ring(), images.len());
        let checks = checks_on(self.code, &[images, &[j]].concat());
        let depth = |check: &Vector| ring.valuation(&check.get(last));
        let Some(check) = checks.rows().iter().min_by_key(|check| depth(check)).filter(|check| depth(check) < ring.a())
        else {
            return 0;
        };
        let relation = entrywise(factors, check);
        let combination = |diagonal: &Vector| {
            let coefficients = entrywise(diagonal, &relation);
            Vector::new(ring, self.projection.rows().iter().map(|row| row.dot(&coefficients)))
        };
        let module = Matrix::new(ring, self.code.rows().len(), self.diagonals.rows().iter().map(combination));
        BuildHasherDefault::<DefaultHasher>::new().hash_one((depth(check), StandardForm::new(&module).basis()))
    }
}
