//! The parsers. What is ambiguous is refused, with its place.

mod code_type;
mod coordinates;
mod cursor;
mod error;
mod filter;
mod ideal;
mod matrix;
mod mention;
mod monomial;
mod note;
mod page;
mod polynomial;
mod quotient;
mod reader;
mod residue;
mod ring_name;
mod value;
mod word;

pub(crate) use self::code_type::parse_code_type;
pub(crate) use self::coordinates::parse_coordinates;
pub(super) use self::cursor::{SUBSCRIPTS, SUPERSCRIPTS};
pub use self::error::ParseError;
pub use self::filter::parse_filter;
pub(crate) use self::ideal::names_exponents;
pub use self::ideal::parse_ideal;
pub(crate) use self::matrix::transpose;
pub use self::matrix::{parse_matrix, read_matrix};
pub(crate) use self::monomial::{parse_integer, parse_monomial};
pub use self::note::{Advice, Note, Reading};
pub(crate) use self::polynomial::read_blocks;
pub use self::polynomial::{
    parse_blocks, parse_divisor, parse_generators, parse_polynomial, read_divisor, read_generators, read_polynomial,
};
pub(crate) use self::quotient::other_twist;
pub(super) use self::residue::could_be_digit_string;
pub(crate) use self::value::parse_natural;
pub use self::value::{parse_exponent, parse_length, parse_modulus, parse_precision, parse_prime, parse_twist};
pub(crate) use self::word::word_lines;
pub use self::word::{parse_message, parse_word};

/// The deepest that brackets may nest.
pub const MAX_NESTING: usize = 64;

type Result<T> = std::result::Result<T, ParseError>;
