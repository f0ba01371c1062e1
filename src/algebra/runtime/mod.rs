//! What all long work needs: errors, limits, cancelling, ordered threads and shards.

mod control;
mod error;
mod hash;
mod in_order;
pub mod limits;
mod shard;

pub use self::control::Control;
pub(crate) use self::control::{cancellation_point, check_cancelled, is_abandoned, thread_count};
pub use self::error::{Error, Result};
pub(crate) use self::error::{invalid, too_large};
pub(crate) use self::hash::stable_hash;
pub(crate) use self::in_order::run_in_order;
pub(crate) use self::shard::Shard;
