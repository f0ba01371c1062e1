//! Integers, the rings Z/q and their vectors.

mod arithmetic;
mod base;
pub(crate) mod integers;
mod vector;
mod zq;

pub use self::base::{Base, DEFAULT_PRECISION, Exponent};
pub(crate) use self::integers::Montgomery;
pub use self::vector::Vector;
pub use self::zq::Zq;
