//! A word as it arrives.

use itertools::Itertools;
use num_bigint::BigUint;

use crate::algebra::numbers::Vector;
use crate::algebra::runtime::{Result, invalid};

/// A word to decode, in which some symbols may be erased: known to be lost.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Received {
    word: Vector,
    erasures: Vec<usize>,
}

impl Received {
    /// `word` without its symbols at the positions `erasures`, which may come in any order.
    ///
    /// # Errors
    ///
    /// [`Invalid`](crate::algebra::Error::Invalid) for a position past the end.
    pub fn with_erasures(mut word: Vector, erasures: impl IntoIterator<Item = usize>) -> Result<Self> {
        let erasures = erasures.into_iter().sorted_unstable().dedup().collect_vec();
        if let Some(last) = erasures.last().filter(|&&last| last >= word.len()) {
            invalid!("position {last} cannot be erased: the word has length {}, and positions start at 0", word.len());
        }
        erasures.iter().for_each(|&j| word.set(j, &BigUint::ZERO));
        Ok(Self { word, erasures })
    }

    /// The symbols, with 0 for each erased one.
    pub fn word(&self) -> &Vector {
        &self.word
    }

    /// The erased positions, ascending.
    pub fn erasures(&self) -> &[usize] {
        &self.erasures
    }

    pub(crate) fn is_erased(&self, position: usize) -> bool {
        self.erasures.binary_search(&position).is_ok()
    }

    /// This word less `codeword`, with 0 at the erased positions.
    pub(crate) fn error_from(&self, codeword: &Vector) -> Vector {
        self.without_erased(self.word.minus(codeword))
    }

    /// `word` with 0 at the erased positions.
    pub(super) fn without_erased(&self, mut word: Vector) -> Vector {
        self.erasures.iter().for_each(|&j| word.set(j, &BigUint::ZERO));
        word
    }
}

/// A word with no erasure.
impl From<Vector> for Received {
    fn from(word: Vector) -> Self {
        Self { word, erasures: Vec::new() }
    }
}
