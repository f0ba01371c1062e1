//! What decoding gives.

use num_bigint::BigUint;

use crate::algebra::distance::Swept;
use crate::algebra::numbers::Vector;

/// The nearest codeword that was found, and what is proved of it. Distances leave the erased positions out.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Decoding {
    /// The codeword. It is a nearest one if [`exact`](Self::exact), and otherwise only the best so far.
    pub codeword: Vector,
    /// Its [message](super::Decoder::message).
    pub message: Vector,
    /// The received word less the codeword, with 0 at each erased position.
    pub error: Vector,
    /// The weight of the error.
    pub distance: BigUint,
    /// No codeword is nearer than this.
    pub lower: BigUint,
    /// Whether no nearer codeword exists.
    pub exact: bool,
    /// Whether there is just one nearest codeword; `None` while that is not known.
    pub unique: Option<bool>,
    /// Another codeword at the same distance, where `unique` is `Some(false)`.
    pub other: Option<Vector>,
    pub(crate) ending: Ending,
    /// Whether the roots show that every other codeword differs from the received word at more positions.
    pub(crate) is_nearest_by_hamming: bool,
}

impl Decoding {
    /// Whether nothing is left open.
    pub(crate) fn is_settled(&self) -> bool {
        self.exact && self.unique.is_some()
    }
}

/// Why the decoder did no more.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Ending {
    /// The word is a codeword, or the BCH bound settled it.
    AtOnce,
    /// A search of the coset settled it.
    BySearch,
    Stopped,
    /// A search would take about so long on one core, which may be infinite.
    OutOfReach {
        seconds: f64,
    },
    /// A search needs a matrix that is past the limits.
    TooLarge,
}

/// Is told of each step, if anyone wants to know.
pub(crate) type Observer<'a> = Option<&'a mut dyn FnMut(Step)>;

/// One thing that the decoder did.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Step {
    /// The digit of p^`place` of the error was sought in the torsion code at that level.
    Digit {
        place: u32,
        /// Over GF(p): the remainder of that digit by the generator of the torsion code.
        syndrome: Vector,
        /// The number of roots in the run.
        roots: usize,
        /// The digit over GF(p), unless the run could not correct it. It has no extension symbol.
        correction: Option<Vector>,
        /// The digits so far, with 0 at the erased positions.
        error: Vector,
    },
    /// All digits were found, and by the BCH bound every other codeword is at least `others` away.
    Roots { error: Vector, distance: BigUint, others: BigUint },
    /// The digits gave no codeword, or there are no roots, so the search starts from what a division leaves.
    Division { error: Vector, distance: BigUint },
    /// A part of the coset was searched. The positions in `swept` are those of the whole word.
    Search { swept: Swept, error: Vector, distance: BigUint, lower: BigUint, has_rival: bool, is_settled: bool },
}
