//! Exact minimum distance.
//!
//! A [`Search`] always holds a proved lower bound and an upper bound with its witness. It cuts the
//! code down to the part that matters, takes the bounds that theorems give, and then rules out ever
//! heavier words with whichever [`Method`] is estimated to be the quickest. `docs/distance.md` has
//! the argument for each bound.

mod bounds;
mod checkpoint;
mod columns;
mod dispatch;
pub(super) mod geometry;
mod homogeneous;
mod identity;
mod listing;
mod named_sweeps;
mod opening;
mod p_adic;
mod packed;
mod plain;
mod portfolio;
mod problem;
mod random;
mod residue_lift;
mod schedule;
mod search;
mod split;
mod state;
mod sweep;
mod uncut;
mod weight_classes;
mod windows;

pub use self::bounds::{Bounds, Progress};
pub(crate) use self::bounds::{Part, Plan};
pub use self::checkpoint::Checkpoint;
pub(crate) use self::checkpoint::stable_hash;
pub use self::dispatch::Method;
pub(crate) use self::named_sweeps::{StoredShard, is_worth_repeating};
pub use self::search::Search;

#[cfg(test)]
mod tests;
