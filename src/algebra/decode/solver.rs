//! Linear systems over Z/q, by an elimination that is done once.

use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::Zero;

use crate::algebra::numbers::Vector;
use crate::algebra::runtime::cancellation_point;

/// Rows in echelon form on their first columns. The other columns are carried along, and so follow a linear map.
pub(super) struct Solver {
    pivots: Vec<Pivot>,
    /// Generators of the combinations that are 0 on the first columns.
    kernel: Vec<Vector>,
}

struct Pivot {
    /// p^v at `column`, and a multiple of that on all the first columns.
    row: Vector,
    column: usize,
    power: BigUint,
}

impl Pivot {
    fn reduce(&self, word: &mut Vector) {
        word.add_multiple(&word.ring().neg(&(word.get(self.column) / &self.power)), &self.row);
    }
}

impl Solver {
    /// Takes pivots only in the first `columns`.
    pub fn new(rows: impl IntoIterator<Item = Vector>, columns: usize) -> Self {
        let valuation = |row: &Vector| row.select(0..columns).valuation();
        let mut rest = rows.into_iter().collect_vec();
        let (mut pivots, mut kernel) = (Vec::new(), Vec::new());
        while let Some(ring) = rest.first().map(|row| row.ring().clone())
            && let Some(v) = rest.iter().map(valuation).min().filter(|&v| v < ring.a())
        {
            let (power, next_power) = (ring.p_power(v), ring.p_power(v + 1));
            // A row that has no entry of valuation v gets none from a later pivot of that valuation.
            let mut next = 0;
            while let Some(row) = rest.get(next) {
                cancellation_point();
                let Some(column) = (0..columns).find(|&j| !(row.get(j) % &next_power).is_zero()) else {
                    next += 1;
                    continue;
                };
                let row = rest.remove(next);
                let row = row.scaled(&ring.inverse(&(row.get(column) / &power)).expect("the valuation is exactly v"));
                if v > 0 {
                    kernel.push(row.scaled(&ring.p_power(ring.a() - v)));
                }
                let pivot = Pivot { row, column, power: power.clone() };
                rest.iter_mut().for_each(|other| pivot.reduce(other));
                pivots.push(pivot);
            }
        }
        kernel.extend(rest);
        kernel.retain(|row| !row.is_zero());
        Self { pivots, kernel }
    }

    /// A nonzero combination that is 0 on the first columns, if there is one.
    pub fn kernel_word(&self) -> Option<&Vector> {
        self.kernel.first()
    }

    /// A combination of the rows, which have `length` entries. It begins with `start` if any does.
    pub fn complete(&self, start: &Vector, length: usize) -> Vector {
        let mut rest = start.resized(length);
        for pivot in &self.pivots {
            cancellation_point();
            pivot.reduce(&mut rest);
        }
        start.minus(&rest)
    }
}
