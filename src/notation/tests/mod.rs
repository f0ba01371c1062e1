//! What others write is read rightly, and what we write is read back.

mod display;
mod formats;
mod peers;
mod polynomials;
mod printing;
mod random;
mod random_matrices;
mod reading;

use crate::algebra::{Base, CyclicRing, Exponent, Zq};

fn base(q: u32) -> Base {
    Zq::from_modulus(&q.into()).unwrap().into()
}

/// a = 0 stands for the p-adic integers.
fn ring(p: u64, a: u32, n: usize) -> CyclicRing {
    let a = if a == 0 { Exponent::Infinite } else { a.into() };
    CyclicRing::new(Base::new(p, a, 12).unwrap(), n).unwrap()
}
