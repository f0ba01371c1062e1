//! Matrices over Z/q.

use num_bigint::BigUint;
use num_traits::Zero;

use crate::algebra::numbers::{Vector, Zq};
use crate::algebra::runtime::cancellation_point;

/// A matrix over Z/q, held by rows. It may have none.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Matrix {
    ring: Zq,
    columns: usize,
    rows: Vec<Vector>,
}

impl Matrix {
    /// The matrix with these rows.
    ///
    /// # Panics
    ///
    /// Unless every row is over `ring` and has `columns` entries.
    pub fn new(ring: &Zq, columns: usize, rows: impl IntoIterator<Item = Vector>) -> Self {
        let rows: Vec<Vector> = rows.into_iter().inspect(|_| cancellation_point()).collect();
        assert!(rows.iter().all(|row| row.len() == columns && row.ring() == ring), "a row does not fit the matrix");
        Self { ring: ring.clone(), columns, rows }
    }

    /// The ring of the entries.
    pub fn ring(&self) -> &Zq {
        &self.ring
    }

    /// The rows.
    pub fn rows(&self) -> &[Vector] {
        &self.rows
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The matrix of these columns, in this order.
    pub fn select_columns(&self, columns: &[usize]) -> Self {
        Self::new(&self.ring, columns.len(), self.rows.iter().map(|row| row.select(columns.iter().copied())))
    }

    /// The same integers in 0..q, read in another ring.
    pub fn to_ring(&self, ring: &Zq) -> Self {
        Self::new(ring, self.columns, self.rows.iter().map(|row| row.to_ring(ring)))
    }

    /// The sum of the rows, each times its coefficient.
    pub fn combination(&self, coefficients: impl IntoIterator<Item = BigUint>) -> Vector {
        Vector::combination(&self.ring, self.columns, &self.rows, coefficients)
    }

    /// Whether every row is orthogonal to every row of `other`.
    pub fn is_orthogonal_to(&self, other: &Self) -> bool {
        self.rows.iter().all(|row| {
            cancellation_point();
            other.rows.iter().all(|second| row.dot(second).is_zero())
        })
    }
}
