//! Cyclic codes over Z/p^a and the p-adic integers, after Calderbank and Sloane.
//!
//! [`algebra`] is the library behind the `hensel` workbench and command line.

pub mod algebra;
pub mod check;
mod cli;
pub mod explore;
pub mod notation;
mod report;
mod store;
mod tui;
mod worker;

#[doc(hidden)]
pub use cli::{Allocator, run};
