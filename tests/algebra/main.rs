//! The library against reference values and naive twins.

mod codes;
mod distance;
mod factors;
mod ideals;
mod naive;
mod support;
