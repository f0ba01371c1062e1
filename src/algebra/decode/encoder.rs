//! From messages to codewords and back, and syndromes.

use std::sync::OnceLock;

use itertools::Itertools;
use num_bigint::BigUint;

use super::chain::Chain;
use super::received::difference;
use super::solver::Solver;
use crate::algebra::code::Code;
use crate::algebra::linear::Matrix;
use crate::algebra::numbers::Vector;
use crate::algebra::polynomial::Poly;
use crate::algebra::runtime::{Error, Result};

/// A free cyclic code whose generator matrix has more entries finds syndromes by products of polynomials.
const MAX_ENTRIES_FOR_CHECKS: usize = 1 << 15;

pub(super) enum Encoder {
    Ideal(Chain),
    Rows(Matrix, OnceLock<Messages>),
}

/// Finds the message of a word among rows that may be dependent.
pub(super) struct Messages {
    /// Rows that span the code, each with its index and its additive order.
    spanning: Vec<(usize, BigUint)>,
    /// Those rows, each followed by its own message.
    solver: Solver,
}

impl Messages {
    fn new(matrix: &Matrix) -> Self {
        let (ring, rows, length) = (matrix.ring(), matrix.rows(), matrix.columns());
        let sources = Solver::new(rows.iter().cloned(), length).sources().sorted().collect_vec();
        let tagged = sources.iter().enumerate().map(|(place, &i)| {
            let mut row = rows[i].clone();
            row.resize(length + sources.len());
            row.set(length + place, &BigUint::ONE);
            row
        });
        let solver = Solver::new(tagged, length);
        let spanning = sources.into_iter().map(|i| (i, ring.p_power(ring.a() - rows[i].valuation()))).collect();
        Self { spanning, solver }
    }
}

impl Encoder {
    pub fn new(code: &Code) -> Result<Self> {
        Ok(match code.ideal() {
            Some(ideal) => Self::Ideal(Chain::new(ideal, code.extension_multiplier())),
            None => Self::Rows(code.generator_matrix()?, OnceLock::new()),
        })
    }

    pub fn message_length(&self) -> usize {
        match self {
            Self::Ideal(chain) => chain.rank(),
            Self::Rows(matrix, _) => matrix.rows().len(),
        }
    }

    pub fn encode(&self, message: &Vector) -> Vector {
        match self {
            Self::Ideal(chain) => chain.encode(message),
            Self::Rows(matrix, _) => matrix.combination(message.iter()),
        }
    }

    /// Does the elimination that [`divide`](Self::divide) needs.
    pub fn prepare(&self) {
        if let Self::Rows(matrix, messages) = self {
            messages.get_or_init(|| Messages::new(matrix));
        }
    }

    /// A message and its codeword, which is `word` if that is one.
    pub fn divide(&self, word: &Vector) -> (Vector, Vector) {
        let (matrix, Messages { spanning, solver }) = match self {
            Self::Ideal(chain) => return chain.divide(word),
            Self::Rows(matrix, messages) => (matrix, messages.get_or_init(|| Messages::new(matrix))),
        };
        let mut tagged = solver.complete(word, word.len() + spanning.len());
        let mut message = Vector::zero(matrix.ring(), matrix.rows().len());
        for (place, (row, order)) in spanning.iter().enumerate() {
            message.set(*row, &(tagged.get(word.len() + place) % order));
        }
        tagged.resize(word.len());
        (message, tagged)
    }
}

/// The product with the parity-check matrix.
pub(super) enum Checks {
    /// Its columns, as rows.
    Columns(Matrix),
    /// For a free cyclic code the matrix is (-Aᵀ I), where (I A) generates. So the syndrome is what is left of a word
    /// by the codeword that has its first k symbols. This holds the first k terms of the series 1/g.
    Series(Chain, Poly),
    Refused(Error),
}

impl Checks {
    pub fn new(code: &Code, encoder: &Encoder) -> Result<Self> {
        if let Encoder::Ideal(chain) = encoder
            && let Some(generator) = chain.free_generator()
            && chain.rank() * chain.n() > MAX_ENTRIES_FOR_CHECKS
        {
            return Ok(Self::Series(chain.clone(), generator.series_inverse(chain.rank())));
        }
        let checks = match code.parity_check_matrix() {
            Err(refusal @ Error::TooLarge(_)) => return Ok(Self::Refused(refusal)),
            checks => checks?,
        };
        let column = |j: usize| Vector::new(checks.ring(), checks.rows().iter().map(|row| row.get(j)));
        Ok(Self::Columns(Matrix::new(checks.ring(), checks.rows().len(), (0..code.length()).map(column))))
    }

    pub fn syndrome(&self, word: &Vector) -> Result<Vector> {
        match self {
            Self::Columns(columns) => Ok(columns.combination(word.iter())),
            Self::Series(chain, inverse) => {
                let rank = chain.rank();
                let message = (&Poly::new(word.select(0..rank)) * inverse).to_word(rank);
                Ok(difference(word, &chain.encode(&message)).select(rank..word.len()))
            }
            Self::Refused(refusal) => Err(refusal.clone()),
        }
    }
}
