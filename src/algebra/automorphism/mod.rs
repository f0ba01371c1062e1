//! Monomial automorphisms of codes.

mod generated;
mod monomial;
mod qr;
mod search;

pub use self::generated::projective_order;
pub use self::monomial::Monomial;
pub use self::search::AutomorphismGroup;
