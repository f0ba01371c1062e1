//! The user's tables of best known distances, which every screen can read. They are no part of a session.

use std::path::PathBuf;

use super::Context;
use crate::algebra::{Base, Metric};
use crate::explore::records::{LoadedTables, RecordTables};

#[derive(Clone, Default)]
pub struct Tables {
    files: Vec<TableFile>,
    joined: LoadedTables,
}

#[derive(Clone)]
struct TableFile {
    path: PathBuf,
    tables: LoadedTables,
}

impl Tables {
    /// A file that is read again replaces its earlier entries. This copies entries, so it is work for a job.
    pub fn with(mut self, path: PathBuf, tables: LoadedTables) -> Self {
        let path = path.canonicalize().unwrap_or(path);
        self.files.retain(|file| file.path != path);
        self.files.push(TableFile { path, tables });
        self.joined = LoadedTables::default();
        for file in &self.files {
            self.joined.join(&file.tables);
        }
        self
    }

    pub fn loaded(&self) -> &LoadedTables {
        &self.joined
    }

    /// Those for codes over `base` in `metric`. It is quick enough for drawing.
    pub fn select(&self, base: &Base, metric: Metric) -> RecordTables {
        self.joined.select(base, metric)
    }
}

impl Context {
    /// The tables for the present ring and metric.
    pub fn record_tables(&self) -> RecordTables {
        self.tables.select(self.work.base(), self.work.metric())
    }
}
