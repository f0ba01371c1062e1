//! From messages to codewords and back, and syndromes.

use super::chain::Chain;
use crate::algebra::code::Code;
use crate::algebra::linear::{Matrix, StandardForm};
use crate::algebra::numbers::Vector;
use crate::algebra::polynomial::Poly;
use crate::algebra::runtime::{Error, Result};

/// A free cyclic code whose generator matrix has more entries finds syndromes by products of polynomials.
const MAX_ENTRIES_FOR_CHECKS: usize = 1 << 15;

/// A least set of generators.
pub(super) enum Encoder {
    Ideal(Chain),
    /// Given rows may be dependent or zero, so their basis stands for them.
    Rows(StandardForm),
}

impl Encoder {
    pub fn new(code: &Code) -> Result<Self> {
        Ok(match code.ideal() {
            Some(ideal) => Self::Ideal(Chain::new(ideal, code.extension_multiplier())),
            None => Self::Rows(code.standard_form()?),
        })
    }

    pub fn message_length(&self) -> usize {
        match self {
            Self::Ideal(chain) => chain.rank(),
            Self::Rows(form) => form.pivots().len(),
        }
    }

    pub fn encode(&self, message: &Vector) -> Vector {
        match self {
            Self::Ideal(chain) => chain.encode(message),
            Self::Rows(form) => message.times_rows(form.basis().rows(), form.basis().columns()),
        }
    }

    /// A message and its codeword, which is `word` if that is one.
    pub fn divide(&self, word: &Vector) -> (Vector, Vector) {
        let form = match self {
            Self::Ideal(chain) => return chain.divide(word),
            Self::Rows(form) => form,
        };
        let mut message = Vector::zero(word.ring(), 0);
        let rest = form.remainder(word, |multiple| message.push(&multiple));
        (message, word.minus(&rest))
    }
}

/// The product with the parity-check matrix.
pub(super) enum Checks {
    /// Its columns, as rows.
    Columns(Matrix),
    /// Its rows, where q divides 2^16. Products may then wrap in 16 bits, and a processor takes many at once.
    Narrow(Vec<Vec<u16>>),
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
        if checks.ring().p() == 2 && checks.ring().a() <= u16::BITS {
            return Ok(Self::Narrow(checks.rows().iter().map(narrow).collect()));
        }
        let column = |j: usize| Vector::new(checks.ring(), checks.rows().iter().map(|row| row.get(j)));
        Ok(Self::Columns(Matrix::new(checks.ring(), checks.rows().len(), (0..code.length()).map(column))))
    }

    pub fn syndrome(&self, word: &Vector) -> Result<Vector> {
        match self {
            Self::Columns(columns) => Ok(word.times_rows(columns.rows(), columns.columns())),
            Self::Narrow(rows) => {
                let symbols = narrow(word);
                let product = |row: &Vec<u16>| {
                    row.iter().zip(&symbols).fold(0u16, |sum, (x, y)| sum.wrapping_add(x.wrapping_mul(*y)))
                };
                Ok(Vector::from_words(word.ring(), rows.iter().map(product).map(u64::from)))
            }
            Self::Series(chain, inverse) => {
                let rank = chain.rank();
                let message = (&Poly::new(word.select(0..rank)) * inverse).to_word(rank);
                Ok(word.minus(&chain.encode(&message)).select(rank..word.len()))
            }
            Self::Refused(refusal) => Err(refusal.clone()),
        }
    }
}

fn narrow(word: &Vector) -> Vec<u16> {
    word.words().expect("q fits a word").iter().map(|&x| x as u16).collect()
}
