//! Codes spanned by rows of integers, which stay exact over the p-adic integers.

use itertools::Itertools;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

use super::matrix::Matrix;
use crate::algebra::runtime::cancellation_point;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct IntegerRows {
    pub length: usize,
    pub rows: Vec<Vec<BigInt>>,
}

impl IntegerRows {
    pub(crate) fn from_matrix(matrix: &Matrix) -> Self {
        let rows = matrix.rows().iter().map(|row| row.iter().map(BigInt::from).collect());
        Self { length: matrix.columns(), rows: rows.collect() }
    }

    /// Bits enough for any minor, by Hadamard's bound.
    pub(crate) fn minor_bits(&self) -> u64 {
        let row_bits = |row: &Vec<BigInt>| row.iter().map(|x| x * x).sum::<BigInt>().bits().div_ceil(2);
        self.rows.iter().map(row_bits).sorted().rev().take(self.length).sum()
    }

    pub(crate) fn is_self_orthogonal(&self) -> bool {
        self.rows.iter().all(|row| {
            cancellation_point();
            self.rows.iter().all(|other| row.iter().zip(other).map(|(x, y)| x * y).sum::<BigInt>().is_zero())
        })
    }

    /// A basis of the p-adic dual, given the pivots of the p-adic standard form.
    ///
    /// Those columns hold a maximal minor of least valuation, so solving for them over the
    /// rationals needs only denominators prime to p, and clearing these changes nothing.
    pub(crate) fn kernel(&self, pivots: &[usize]) -> Self {
        let mut rows = self.rows.clone();
        for (top, &column) in pivots.iter().enumerate() {
            let found = (top..rows.len()).find(|&r| !rows[r][column].is_zero()).expect("pivot columns are independent");
            rows.swap(top, found);
            let pivot_row = rows[top].clone();
            for row in rows.iter_mut().enumerate().filter(|(r, _)| *r != top).map(|(_, row)| row) {
                cancellation_point();
                let entry = row[column].clone();
                *row =
                    primitive(row.iter().zip(&pivot_row).map(|(x, y)| x * &pivot_row[column] - y * &entry).collect());
            }
        }
        let denominator = rows.iter().zip(pivots).fold(BigInt::one(), |lcm, (row, &column)| lcm.lcm(&row[column]));
        let check = |free: usize| {
            let mut check = vec![BigInt::ZERO; self.length];
            check[free] = denominator.clone();
            for (row, &column) in rows.iter().zip(pivots) {
                check[column] = -&row[free] * (&denominator / &row[column]);
            }
            primitive(check)
        };
        Self { length: self.length, rows: (0..self.length).filter(|j| !pivots.contains(j)).map(check).collect() }
    }
}

/// The row divided by the gcd of its entries.
fn primitive(row: Vec<BigInt>) -> Vec<BigInt> {
    let content = row.iter().fold(BigInt::ZERO, |gcd, x| gcd.gcd(x));
    if content.is_zero() { row } else { row.into_iter().map(|x| x / &content).collect() }
}
