//! `--table`, which the commands that find distances share.

use std::path::PathBuf;

use super::output::Output;
use super::{Failure, Result};
use crate::algebra::{Base, Metric};
use crate::explore::records::{LoadedTables, RecordTables};
use crate::store::Config;

#[derive(clap::Args)]
pub(super) struct TableArgs {
    /// Compare with the best known distances in FILE, CSV or JSON lines; may be repeated [default: the setting `tables`]
    #[arg(long = "table", value_name = "FILE")]
    pub tables: Vec<PathBuf>,
    /// Leave out the tables of the setting
    #[arg(long, conflicts_with = "tables")]
    no_table: bool,
}

impl TableArgs {
    /// The tables for codes over `base` in `metric`, after a line on standard error for each of their notes.
    pub(super) fn load(&self, config: &Config, base: &Base, metric: Metric, out: &Output) -> Result<RecordTables> {
        let mut loaded = LoadedTables::default();
        for path in &self.tables {
            loaded.join(&LoadedTables::read(path, base, metric)?);
        }
        if self.tables.is_empty() && !self.no_table {
            loaded = LoadedTables::of_setting(&config.tables).map_err(|error| {
                Failure::input(format!("{error}; the setting `tables` names this file, and --no-table leaves it out"))
            })?;
        }
        let tables = loaded.select(base, metric);
        tables.notes().for_each(|note| out.note(note));
        Ok(tables)
    }
}
