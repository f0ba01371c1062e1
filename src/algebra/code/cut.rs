//! Shortening and puncturing.

use std::sync::Arc;

use itertools::Itertools;
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::Zero;

use super::linear_code::{Code, Making, Origin};
use crate::algebra::linear::{IntegerRows, Matrix};
use crate::algebra::numbers::Vector;
use crate::algebra::runtime::{Result, cancellation_point, invalid};

/// The coordinates that a code loses. Both kinds are numbered as in that code, so their order does not matter.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Cut {
    shortened: Vec<usize>,
    punctured: Vec<usize>,
}

static NO_CUT: Cut = Cut { shortened: Vec::new(), punctured: Vec::new() };

impl Cut {
    /// Refuses a coordinate that is named twice, which may be meant for the next one.
    pub(crate) fn new(mut shortened: Vec<usize>, mut punctured: Vec<usize>) -> Result<Self> {
        if let Some(twice) = shortened.iter().chain(&punctured).duplicates().next() {
            invalid!(
                "coordinate {twice} is named twice: to shorten and to puncture, number the coordinates of the code \
                 before any is taken out"
            );
        }
        shortened.sort_unstable();
        punctured.sort_unstable();
        Ok(Self { shortened, punctured })
    }

    /// Ascending.
    pub(crate) fn shortened(&self) -> &[usize] {
        &self.shortened
    }

    /// Ascending.
    pub(crate) fn punctured(&self) -> &[usize] {
        &self.punctured
    }

    /// How many coordinates go.
    pub(crate) fn len(&self) -> usize {
        self.shortened.len() + self.punctured.len()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Refuses a cut that a code of this length cannot have.
    pub(crate) fn check(&self, length: usize) -> Result<()> {
        if let Some(outside) = self.shortened.iter().chain(&self.punctured).find(|&&i| i >= length) {
            invalid!("there is no coordinate {outside} to take out: this code has the coordinates 0 to {}", length - 1);
        }
        if self.len() == length {
            invalid!("this takes out all {length} coordinates, and a code needs at least one");
        }
        Ok(())
    }

    /// The coordinates that stay, of a code of this length.
    pub(crate) fn kept(&self, length: usize) -> Vec<usize> {
        let goes = |i: &usize| self.shortened.binary_search(i).is_ok() || self.punctured.binary_search(i).is_ok();
        (0..length).filter(|i| !goes(i)).collect()
    }

    /// This cut and then `next`, which numbers the coordinates that are `kept`.
    fn then(&self, next: &Self, kept: &[usize]) -> Result<Self> {
        let joined =
            |first: &[usize], second: &[usize]| first.iter().copied().chain(second.iter().map(|&i| kept[i])).collect();
        Self::new(joined(&self.shortened, &next.shortened), joined(&self.punctured, &next.punctured))
    }
}

impl Code {
    /// The words that are 0 at these coordinates, without them.
    ///
    /// Each coordinate takes one step of an elimination in the [`generator_matrix`](Self::generator_matrix).
    ///
    /// ```
    /// use hensel::algebra::{Base, Code, CyclicRing, Family};
    ///
    /// let ring = CyclicRing::new(Base::finite(2, 2)?, 7)?;
    /// let code = Code::cyclic(Family::Hamming.ideal(&ring)?).shortened(&[0, 3])?;
    /// assert_eq!((code.length(), code.code_type()?.rank()), (5, 2));
    /// # Ok::<(), hensel::algebra::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Invalid`](crate::algebra::Error::Invalid) if a coordinate is named twice or is none of the code's, if none
    /// would stay, and for a p-adic ideal, whose rows are not integers.
    /// [`TooLarge`](crate::algebra::Error::TooLarge) if the matrix is past the [`limits`](crate::algebra::limits).
    pub fn shortened(&self, coordinates: &[usize]) -> Result<Self> {
        self.cut(&Cut::new(coordinates.to_vec(), Vec::new())?)
    }

    /// All the words, without these coordinates.
    ///
    /// # Errors
    ///
    /// Those of [`shortened`](Self::shortened).
    pub fn punctured(&self, coordinates: &[usize]) -> Result<Self> {
        self.cut(&Cut::new(Vec::new(), coordinates.to_vec())?)
    }

    /// The code that this one was cut from, and how; or itself, and an empty cut.
    pub(crate) fn uncut(&self) -> (&Self, &Cut) {
        match &*self.0 {
            Origin::Rows(_, _, Making::Cut(whole, cut)) => (whole, cut),
            _ => (self, &NO_CUT),
        }
    }

    pub(crate) fn cut(&self, cut: &Cut) -> Result<Self> {
        if cut.is_empty() {
            return Ok(self.clone());
        }
        cut.check(self.length())?;
        let (whole, earlier) = self.uncut();
        let cut = earlier.then(cut, &earlier.kept(whole.length()))?;
        let (base, kept) = (whole.base(), cut.kept(whole.length()));
        let rows = match whole.integer_rows() {
            Some(rows) if base.is_p_adic() => {
                let rows = cut.shortened.iter().fold(rows.to_vec(), |rows, &i| p_adic_zero_at(rows, i, base.p()));
                let rows = rows.iter().map(|row| kept.iter().map(|&i| row[i].clone()).collect());
                IntegerRows { length: kept.len(), rows: rows.collect() }
            }
            None if base.is_p_adic() => {
                invalid!("an ideal over the p-adic integers cannot be shortened or punctured: choose a finite a")
            }
            _ => {
                whole.check_generator_matrix()?;
                let mut rows = whole.generator_rows().iter().collect_vec();
                cut.shortened.iter().for_each(|&i| make_zero_at(&mut rows, i));
                let rows = rows.into_iter().map(|row| row.select(kept.iter().copied())).filter(|row| !row.is_zero());
                IntegerRows::from_matrix(&Matrix::new(base.residues(), kept.len(), rows))
            }
        };
        Ok(Self(Arc::new(Origin::Rows(base.clone(), rows, Making::Cut(whole.clone(), cut)))))
    }
}

/// Makes `rows` span just those of their words that are 0 in `column`.
///
/// A row with an entry p^v of least valuation there clears the column in the others. Of its own multiples, those by
/// p^(a-v) stay.
fn make_zero_at(rows: &mut [Vector], column: usize) {
    let valuation = |row: &Vector| row.ring().valuation(&row.get(column));
    let Some(pivot) = rows.iter().map(valuation).position_min() else { return };
    let (ring, v) = (rows[pivot].ring().clone(), valuation(&rows[pivot]));
    let power = ring.p_power(v);
    let Some(inverse) = ring.inverse(&(rows[pivot].get(column) / &power)) else { return };
    let pivot_row = rows[pivot].scaled(&inverse);
    for row in rows.iter_mut() {
        cancellation_point();
        row.add_multiple(&ring.neg(&(row.get(column) / &power)), &pivot_row);
    }
    rows[pivot] = pivot_row.scaled(&ring.p_power(ring.a() - v));
}

/// The same over the p-adic integers. No multiple of the pivot row stays, and the rows are kept integers by scaling
/// them only with numbers prime to p.
fn p_adic_zero_at(mut rows: Vec<Vec<BigInt>>, column: usize, p: u64) -> Vec<Vec<BigInt>> {
    let p_part = |x: &BigInt| {
        let mut power = BigUint::ONE;
        while x.magnitude().is_multiple_of(&(&power * p)) {
            power *= p;
        }
        BigInt::from(power)
    };
    let nonzero = (0..rows.len()).filter(|&i| !rows[i][column].is_zero());
    let Some(pivot) = nonzero.min_by_key(|&i| p_part(&rows[i][column])) else { return rows };
    let pivot_row = rows.remove(pivot);
    let power = p_part(&pivot_row[column]);
    let unit = &pivot_row[column] / &power;
    for row in rows.iter_mut().filter(|row| !row[column].is_zero()) {
        cancellation_point();
        let factor = &row[column] / &power;
        row.iter_mut().zip(&pivot_row).for_each(|(x, y)| *x = &*x * &unit - y * &factor);
        let content = row.iter().fold(BigInt::ZERO, |gcd, x| gcd.gcd(x));
        if !content.is_zero() {
            let common_unit = &content / p_part(&content);
            row.iter_mut().for_each(|x| *x /= &common_unit);
        }
    }
    rows
}
