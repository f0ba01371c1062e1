//! The standard form of a generator matrix, and the parity checks that follow from it.

use std::borrow::Cow;

use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::Zero;

use super::code_type::CodeType;
use super::matrix::Matrix;
use crate::algebra::numbers::{Vector, Zq};
use crate::algebra::runtime::cancellation_point;

/// A generator matrix in the paper's form (1) or (5), with the column permutation that gives it.
///
/// Row i is p^v_i times a vector with 1 in its pivot column and 0 in the earlier pivot columns;
/// the v_i ascend, and entries above a pivot p^v lie in 0..p^v.
///
/// ```
/// use hensel::algebra::{Matrix, StandardForm, Vector, Zq};
///
/// let z4 = Zq::new(2, 2)?;
/// let rows = [[2, 1, 1], [0, 2, 2], [2, 0, 2]].map(|row| Vector::from_ints(&z4, row));
/// let form = StandardForm::new(&Matrix::new(&z4, 3, rows));
/// assert_eq!(form.code_type().blocks(), [(0, 1), (1, 1)]);
/// assert_eq!(form.permutation(), [1, 0, 2]);
/// # Ok::<(), hensel::algebra::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StandardForm {
    basis: Matrix,
    valuations: Vec<u32>,
    permutation: Vec<usize>,
}

impl StandardForm {
    /// Reduces `matrix`, whose rows may be dependent or zero, taking the leftmost pivots possible.
    ///
    /// It takes about rows × rank × columns products mod q.
    pub fn new(matrix: &Matrix) -> Self {
        Self::preferring(matrix, &(0..matrix.columns()).collect_vec())
    }

    /// Takes each pivot from the earliest column of `order`, a permutation, that offers one.
    pub(crate) fn preferring(matrix: &Matrix, order: &[usize]) -> Self {
        let ring = matrix.ring();
        let mut rows = matrix.rows().to_vec();
        let (mut pivots, mut valuations) = (Vec::new(), Vec::new());
        while let Some(v) = rows[pivots.len()..].iter().map(Vector::valuation).min().filter(|&v| v < ring.a()) {
            let (power, next_power) = (ring.p_power(v), ring.p_power(v + 1));
            for &column in order {
                let top = pivots.len();
                let Some(found) = (top..rows.len()).find(|&r| !(rows[r].get(column) % &next_power).is_zero()) else {
                    continue;
                };
                rows.swap(top, found);
                let unit = ring.inverse(&(rows[top].get(column) / &power)).expect("the valuation is exactly v");
                let pivot_row = rows[top].scaled(&unit);
                for row in &mut rows {
                    cancellation_point();
                    row.add_multiple(&ring.neg(&(row.get(column) / &power)), &pivot_row);
                }
                rows[top] = pivot_row;
                pivots.push(column);
                valuations.push(v);
            }
        }
        rows.truncate(pivots.len());
        let permutation = pivots.into_iter().chain(order.iter().copied()).unique().collect();
        Self { basis: Matrix::new(ring, matrix.columns(), rows), valuations, permutation }
    }

    /// The form with these rows, which are reduced already and have their pivots in the first columns.
    pub(crate) fn with_leading_pivots(basis: Matrix, valuations: Vec<u32>) -> Self {
        Self { permutation: (0..basis.columns()).collect(), basis, valuations }
    }

    /// The same form with entries cut to fewer digits. A row may then show as zero.
    pub(crate) fn into_ring(self, ring: &Zq) -> Self {
        if ring == self.basis.ring() { self } else { Self { basis: self.basis.to_ring(ring), ..self } }
    }

    /// The block triangular matrix, with its columns permuted.
    pub fn matrix(&self) -> Matrix {
        Matrix::new(self.basis.ring(), self.basis.columns(), self.permuted_rows())
    }

    /// The rows of [`matrix`](Self::matrix), one at a time.
    pub(crate) fn permuted_rows(&self) -> impl Iterator<Item = Vector> {
        self.basis.rows().iter().map(|row| row.select(self.permutation.iter().copied()))
    }

    /// The same rows in the code's own coordinates.
    pub fn basis(&self) -> &Matrix {
        &self.basis
    }

    /// For each column of [`matrix`](Self::matrix), the coordinate of the code that it is.
    pub fn permutation(&self) -> &[usize] {
        &self.permutation
    }

    /// The coordinate of each row's pivot: an information set.
    pub fn pivots(&self) -> &[usize] {
        &self.permutation[..self.valuations.len()]
    }

    /// v_i for each row.
    pub fn valuations(&self) -> &[u32] {
        &self.valuations
    }

    /// The type, which also gives the sizes of the blocks.
    pub fn code_type(&self) -> CodeType {
        CodeType::new(self.valuations.iter().map(|&v| (v, 1)))
    }

    /// Whether `word` is a combination of the rows.
    pub fn contains(&self, word: &Vector) -> bool {
        word.len() == self.basis.columns() && word.ring() == self.basis.ring() && self.remainder(word, drop).is_zero()
    }

    /// The word of the coset of `word` that is below p^v at each pivot p^v. Tells `take` the multiple of each row that
    /// is subtracted.
    pub(crate) fn remainder(&self, word: &Vector, mut take: impl FnMut(BigUint)) -> Vector {
        let (ring, mut rest) = (self.basis.ring(), word.clone());
        for ((row, &column), &v) in self.basis.rows().iter().zip(self.pivots()).zip(&self.valuations) {
            let multiple = rest.get(column) / ring.p_power(v.min(ring.a()));
            rest.add_multiple(&ring.neg(&multiple), row);
            take(multiple);
        }
        rest
    }

    /// Generators of the dual over Z/q in the code's own coordinates: the paper's form (3).
    ///
    /// The first come from the columns without a pivot, and have a 1 there. Then each row with
    /// v > 0 gives one of valuation a - v.
    pub(crate) fn kernel(&self) -> Matrix {
        Matrix::new(self.basis.ring(), self.basis.columns(), self.checks_of_rows_from(0))
    }

    /// The rows of [`kernel`](Self::kernel) one at a time, left 0 on the pivots of the rows before `first`.
    pub(crate) fn checks_of_rows_from(&self, first: usize) -> impl Iterator<Item = Vector> + '_ {
        let (ring, length, rank) = (self.basis.ring(), self.basis.columns(), self.valuations.len());
        let primitive = |(row, &v)| match v {
            0 => Cow::Borrowed(row),
            _ => Cow::Owned(Vector::divided_by_p_power(row, v)),
        };
        let primitive = self.basis.rows().iter().zip(&self.valuations).skip(first).map(primitive).collect_vec();
        // A row is 0 on the other pivots of its own block, so it ties its pivot only to those of later blocks.
        let on_later_blocks = |(row, &v): (&Cow<Vector>, &u32)| {
            row.select(self.pivots()[self.valuations.partition_point(|&own| own <= v)..].iter().copied())
        };
        let tails = primitive.iter().zip(&self.valuations[first..]).map(on_later_blocks).collect_vec();
        let solve = move |place: usize| {
            let column = self.permutation[place];
            let value = self.valuations.get(place).map_or(BigUint::ONE, |v| ring.p_power(ring.a() - v));
            let (mut check, mut on_pivots) = (Vector::zero(ring, length), Vector::zero(ring, rank));
            check.set(column, &value);
            for i in (first..place.min(rank)).rev() {
                let (row, tail) = (&primitive[i - first], &tails[i - first]);
                let later = tail.dot_part(0..tail.len(), &on_pivots, rank - tail.len());
                let entry = ring.neg(&(row.get(column) * &value + later));
                on_pivots.set(i, &entry);
                check.set(self.permutation[i], &entry);
            }
            check
        };
        (rank..length).chain((0..rank).rev().filter(|&i| self.valuations[i] > 0)).map(solve)
    }
}
