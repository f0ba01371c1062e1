//! Exact minimum distance.
//!
//! A [`Search`] always holds a proved lower bound and an upper bound with its witness. It cuts the
//! code down to the part that matters, takes the bounds that theorems give, and then rules out ever
//! heavier words with whichever [`Method`] is estimated to be the quickest. `docs/distance.md` has
//! the argument for each bound.

mod bounds;
mod by_weight;
mod checkpoint;
mod coset;
mod dispatch;
mod kernels;
mod methods;
mod named_sweeps;
mod p_adic;
mod problem;
mod proof;
mod quick_bounds;
mod schedule;
mod search;
mod stage;
mod state;
mod sweep;

pub use self::bounds::{Bounds, Progress};
pub(crate) use self::bounds::{Part, Plan};
pub use self::by_weight::LightestWords;
pub(crate) use self::by_weight::{ByWeight, Listed};
pub use self::checkpoint::Checkpoint;
pub(crate) use self::coset::{Cosets, Costs, Effort, Nearest, Swept, ideal_of_rows};
pub use self::dispatch::Method;
pub(crate) use self::dispatch::lightest_valuation;
pub(crate) use self::named_sweeps::{StoredShard, is_worth_repeating};
pub(crate) use self::proof::ProofStep;
pub(crate) use self::quick_bounds::{MAX_TORSION_CODES, torsion_bound};
pub use self::search::Search;
pub(crate) use self::sweep::{Argument, Nanoseconds};

#[cfg(test)]
mod tests;
