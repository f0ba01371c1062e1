//! Text in and out: polynomials, ideals, matrices and numbers, as people and other systems write them.
//!
//! Polynomials, vectors, matrices and ideals display in ASCII, in a form that the parsers read back. Types display
//! too. An [`Export`] writes a whole code for another system.
//!
//! ```
//! use hensel::algebra::{Base, CyclicRing, Ideal};
//! use hensel::notation::{parse_ideal, parse_polynomial};
//!
//! let ring = CyclicRing::new(Base::finite(2, 2)?, 7)?;
//! let generator = parse_polynomial("X³ + 2X² + X − 1", ring.base())?;
//! let ideal = Ideal::generated_by(&ring, &[generator])?;
//! assert_eq!(ideal, parse_ideal("0,2,0", &ring)?);
//! assert_eq!(format!("{ideal} = ({})", ideal.generator()), "P1^2 = (X^3 + 2X^2 + X - 1)");
//! assert_eq!(ideal.radical().code_type().to_string(), "1^4 p^3");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Errors
//!
//! Every parser gives a [`ParseError`], with the place, for text that it does not know, that has two readings, that
//! names another ring, or that is past a limit. None panics, whatever the text.
//!
//! # Cost
//!
//! Reading does no algebra: a polynomial comes as an [`Expression`](crate::algebra::Expression), which is multiplied
//! out only when it is evaluated. One number takes time quadratic in its digits, and may have 500,000.

mod export;
pub(crate) mod json;
mod parse;
mod print;
#[cfg(test)]
mod tests;
mod text;

pub use self::export::{Export, System};
pub use self::parse::{
    Advice, MAX_NESTING, Note, ParseError, Reading, parse_blocks, parse_divisor, parse_exponent, parse_filter,
    parse_generators, parse_ideal, parse_length, parse_matrix, parse_message, parse_modulus, parse_polynomial,
    parse_precision, parse_prime, parse_twist, parse_word, read_divisor, read_generators, read_matrix, read_polynomial,
};
pub(crate) use self::parse::{
    names_exponents, other_twist, parse_code_type, parse_coordinates, parse_integer, parse_monomial, parse_natural,
    read_blocks, transpose, word_lines,
};
pub(crate) use self::print::{Entries, Style, log10};
pub(crate) use self::text::{counted, locale_is_utf8, plain_text};
