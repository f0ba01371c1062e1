//! The standard form of a generator matrix, and the parity checks that follow from it.

use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::Zero;

use super::control::cancellation_point;
use super::{CodeType, Matrix, Vector, Zq};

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

    /// The same form with entries cut to fewer digits. A row may then show as zero.
    pub(super) fn to_ring(&self, ring: &Zq) -> Self {
        Self { basis: self.basis.to_ring(ring), ..self.clone() }
    }

    /// The block triangular matrix, with its columns permuted.
    pub fn matrix(&self) -> Matrix {
        self.basis.select_columns(&self.permutation)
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
        let ring = self.basis.ring();
        if word.len() != self.basis.columns() || word.ring() != ring {
            return false;
        }
        let mut rest = word.clone();
        for ((row, &column), &v) in self.basis.rows().iter().zip(self.pivots()).zip(&self.valuations) {
            rest.add_multiple(&ring.neg(&(rest.get(column) / ring.p_power(v.min(ring.a())))), row);
        }
        rest.is_zero()
    }

    /// Generators of the dual over Z/q in the code's own coordinates: the paper's form (3).
    ///
    /// The first come from the columns without a pivot, and have a 1 there. Then each row with
    /// v > 0 gives one of valuation a - v.
    pub(crate) fn kernel(&self) -> Matrix {
        let (ring, length) = (self.basis.ring(), self.basis.columns());
        let primitive =
            self.basis.rows().iter().zip(&self.valuations).map(|(row, &v)| row.divided_by_p_power(v)).collect_vec();
        let solve = |column: usize, value: BigUint, rows_above: usize| {
            let mut check = Vector::zero(ring, length);
            check.set(column, &value);
            for (row, &pivot) in primitive.iter().zip(self.pivots()).take(rows_above).rev() {
                check.set(pivot, &ring.neg(&row.dot(&check)));
            }
            check
        };
        let rank = primitive.len();
        let free = self.permutation[rank..].iter().map(|&column| solve(column, BigUint::ONE, rank));
        let torsion = (0..rank).rev().filter(|&i| self.valuations[i] > 0);
        let torsion = torsion.map(|i| solve(self.permutation[i], ring.p_power(ring.a() - self.valuations[i]), i));
        Matrix::new(ring, length, free.chain(torsion))
    }
}
