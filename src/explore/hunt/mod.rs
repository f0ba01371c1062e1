//! The search for good one-generator quasi-twisted codes. `docs/hunts.md` has the arguments.
//!
//! A [`HuntSpec`] gives shapes, which are a ring and a number of blocks. The blocks of a code generate an ideal of
//! the ring, and the codes with one ideal are a family; they all have the ideal's type. The [`Hunter`] deals out
//! visits to the families, in rounds, and keeps the best [`Find`] of each type.

mod census;
mod family;
mod file;
mod find;
mod finds;
mod hunter;
mod ledger;
mod library;
mod lines;
mod merge;
mod packed;
mod plain;
mod progress;
mod quarry;
mod shape;
mod spec;
mod task;
#[cfg(test)]
mod tests;
mod visit;

pub(crate) use self::file::HuntFile;
pub use self::find::Find;
pub(crate) use self::finds::Finds;
pub(crate) use self::hunter::{HuntLimits, Hunter};
pub use self::library::Hunt;
pub(crate) use self::lines::{Label, Lines, StoredHunt, standing, summary};
pub(crate) use self::merge::{Merged, merge};
pub use self::progress::{Ending, HuntProgress};
pub(crate) use self::spec::HuntSpec;
