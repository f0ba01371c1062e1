//! A generator matrix, row by row.

use num_bigint::BigUint;

use super::linear_code::{Code, Origin};
use crate::algebra::linear::Matrix;
use crate::algebra::numbers::{Vector, Zq};
use crate::algebra::polynomial::Poly;
use crate::algebra::runtime::{Result, limits};

/// The rows of a generator matrix, made one at a time.
#[derive(Clone, Debug)]
pub struct GeneratorRows(RowSource);

#[derive(Clone, Debug)]
enum RowSource {
    /// Each generator with its number of shifts, and what the sum of a word is multiplied by to extend it.
    Shifts {
        generators: Vec<(Poly, usize)>,
        n: usize,
        multiplier: Option<BigUint>,
    },
    Given(Code, Zq),
}

impl GeneratorRows {
    /// The number of rows.
    pub fn len(&self) -> usize {
        match &self.0 {
            RowSource::Shifts { generators, .. } => generators.iter().map(|(_, shifts)| shifts).sum(),
            RowSource::Given(code, _) => code.integer_rows().map_or(0, <[_]>::len),
        }
    }

    /// Whether there are no rows.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Row i, in time linear in the length.
    pub fn get(&self, mut i: usize) -> Option<Vector> {
        match &self.0 {
            RowSource::Given(code, ring) => Some(Vector::from_ints(ring, code.integer_rows()?.get(i)?.iter().cloned())),
            RowSource::Shifts { generators, n, multiplier } => {
                for (generator, shifts) in generators {
                    if i < *shifts {
                        return Some(generator.shifted(i).to_word(*n).with_sum_times(multiplier.as_ref()));
                    }
                    i -= shifts;
                }
                None
            }
        }
    }

    /// The rows in order.
    pub fn iter(&self) -> impl Iterator<Item = Vector> + '_ {
        (0..).map_while(|i| self.get(i))
    }
}

impl Code {
    /// The shifts of the chain generators, or the rows as given, without building a matrix.
    pub fn generator_rows(&self) -> GeneratorRows {
        GeneratorRows(match &*self.0 {
            Origin::Rows(base, ..) => RowSource::Given(self.clone(), base.residues().clone()),
            Origin::Cyclic(ideal, _) => {
                let shifts = ideal.code_type().blocks().iter().map(|&(_, k)| k).collect::<Vec<_>>();
                let generators = ideal.chain_polynomials().into_iter().zip(shifts).collect();
                RowSource::Shifts { generators, n: ideal.ring().n(), multiplier: self.extension_multiplier() }
            }
        })
    }

    /// All the [`generator_rows`](Self::generator_rows); refused if that is too large.
    pub fn generator_matrix(&self) -> Result<Matrix> {
        self.check_generator_matrix()?;
        Ok(Matrix::new(self.base().residues(), self.length(), self.generator_rows().iter()))
    }

    pub(super) fn check_generator_matrix(&self) -> Result<()> {
        let count = self.ideal().map_or_else(|| self.generator_rows().len(), |ideal| ideal.code_type().rank());
        limits::check_matrix(self.base().p(), self.base().residues().a(), count, self.length())
    }
}
