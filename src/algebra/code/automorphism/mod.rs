//! Monomial automorphisms of codes.

mod colours;
mod frame;
mod generated;
mod group;
mod hyperplanes;
mod monomial;
mod patterns;
mod qr;
mod search;
mod twins;

pub use self::generated::projective_order;
pub use self::group::AutomorphismGroup;
pub use self::monomial::Monomial;
