//! Files with a record on each line, too long to hold in memory. Nothing here depends on what a record says.

mod cells;
mod csv_line;
mod csv_reader;
mod line_reader;
mod resumable;
mod shards;

pub(super) use self::cells::{fault, optional_number};
pub(super) use self::csv_line::CsvLines;
pub(super) use self::csv_reader::{CsvHeader, CsvReader, CsvRow};
pub(super) use self::line_reader::{LineReader, is_blank, is_comment};
pub(crate) use self::resumable::ResumableFile;
pub(super) use self::resumable::{NulBytes, Start};
pub(crate) use self::shards::{Faults, Origin, Shards};
