//! Text in and out: polynomials, ideals, matrices and numbers, as people and other systems write them.
//!
//! ```
//! use hensel::algebra::{Base, CyclicRing, Ideal};
//! use hensel::notation::{parse_ideal, parse_polynomial};
//!
//! let ring = CyclicRing::new(Base::finite(2, 2)?, 7)?;
//! let generator = parse_polynomial("X³ + 2X² + X − 1", ring.base())?;
//! assert_eq!(Ideal::generated_by(&ring, &[generator])?, parse_ideal("P1^2", &ring)?);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod export;
mod parse;
mod print;
#[cfg(test)]
mod tests;
mod text;

pub(crate) use self::export::{Export, System};
pub use self::parse::{
    Advice, MAX_NESTING, Note, ParseError, Reading, parse_divisor, parse_exponent, parse_filter, parse_generators,
    parse_ideal, parse_length, parse_matrix, parse_modulus, parse_polynomial, parse_precision, parse_prime,
    read_divisor, read_generators, read_matrix, read_polynomial,
};
pub(crate) use self::parse::{names_exponents, parse_integer, parse_monomial, parse_natural, transpose};
pub(crate) use self::print::{Entries, Style, log10};
pub(crate) use self::text::{locale_is_utf8, plain_text};
