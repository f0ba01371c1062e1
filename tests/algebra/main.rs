//! The library against reference values and naive twins.

mod automorphisms;
mod codes;
mod decoding;
mod distance;
mod factors;
mod families;
mod ideals;
mod naive;
mod p_adic;
mod polynomials;
mod support;
mod twisted_codes;
mod twisted_rings;
mod weights;
mod words;
