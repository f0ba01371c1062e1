//! Polynomials over Z/q: products, factors, Hensel lifts and Galois rings.

mod convolution;
mod euclid;
pub(crate) mod factor;
mod galois;
mod logarithm;
mod ntt;
mod poly;

pub use self::factor::Factor;
pub use self::galois::GaloisRing;
pub(crate) use self::logarithm::Logarithms;
pub use self::poly::Poly;
