//! Encoding, and decoding to a nearest codeword.
//!
//! A [`Decoder`] first tries the roots of a cyclic code, one p-adic digit at a time. What that leaves unproved goes to
//! a search of the coset. `docs/decoding.md` has the argument for each claim.

mod chain;
mod decoder;
mod digits;
mod encoder;
mod field;
mod outcome;
mod punctured;
mod received;
mod run;
mod solver;

pub use self::decoder::Decoder;
pub use self::outcome::Decoding;
pub(crate) use self::outcome::{Ending, Step};
pub use self::received::Received;
pub(crate) use super::distance::Swept;
