//! Work on many codes: the distance of every ideal of a ring, and of one code at every level of its tower.
//!
//! A [`Survey`] goes through the ideals of a ring. A [`Tower`] follows a code through Z/p, Z/p², ... to the
//! p-adic integers. Both hand out their results as they come, and stop when their
//! [`Control`](crate::algebra::Control) is cancelled.

pub(crate) mod enumerators;
pub(crate) mod error;
pub(crate) mod files;
pub(crate) mod hunt;
pub(crate) mod light_words;
mod lower_level;
pub(crate) mod records;
pub(crate) mod survey;
pub(crate) mod tower;

pub use self::hunt::{Ending, Find, Hunt, HuntProgress};
pub use self::records::{Comparison, RecordMark, RecordTable};
pub use self::survey::{Interval, Survey, SurveyedCode};
pub use self::tower::{Level, Tower};
