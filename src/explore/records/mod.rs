//! The user's tables of best known distances, and how a code compares with them.
//!
//! Files are read into [`LoadedTables`], in which each entry stands under its own ring and metric. From those a front
//! end selects the [`RecordTables`] for its codes, and asks them for each code's [`Marks`].

mod columns;
mod gray;
mod loaded;
mod marks;
mod reader;
mod row;
mod scope;
mod table;
#[cfg(test)]
mod tests;

pub(crate) use self::gray::{GrayParameters, gray_keeps_distance};
pub(crate) use self::loaded::LoadedTables;
pub(crate) use self::marks::{Marks, RecordTables};
pub use self::table::{Comparison, RecordMark, RecordTable};
