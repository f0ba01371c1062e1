//! The distance of every ideal of a ring.
//!
//! A [`Surveyor`] turns a [`SurveySpec`] into [`Record`]s, in the order of the ideals. All of a record but its
//! bounds follows from the spec, so the surveyor can also give that outline with no search. Resuming and merging
//! walk the outline beside the stored lines, and take only the bounds from them.

mod best;
mod cache;
mod checkpoint;
mod classes;
mod format;
mod job_label;
mod kept;
mod library;
mod merge;
mod output;
mod part;
mod record;
mod resume;
mod short_list;
mod solver;
mod spec;
mod spool;
mod surveyor;
#[cfg(test)]
mod tests;

pub(crate) use self::best::{BestDistances, Standing};
pub(crate) use self::checkpoint::SurveyCheckpoint;
pub(super) use self::format::type_formula;
pub(crate) use self::format::{Format, Layout};
pub(crate) use self::kept::KeptRecords;
pub use self::library::{Survey, SurveyedCode};
pub(crate) use self::merge::Merge;
pub(crate) use self::output::{OutputOptions, SurveyRun};
pub(crate) use self::part::{PartFile, SurveyPart};
pub use self::record::Interval;
pub(crate) use self::record::{Record, Tally};
pub(crate) use self::resume::OutdatedFile;
pub(crate) use self::short_list::{ShortList, dimension};
pub(crate) use self::spec::SurveySpec;
pub(crate) use self::surveyor::Surveyor;
