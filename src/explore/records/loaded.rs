//! All the tables that the user has given, whatever their rings and metrics.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use itertools::Itertools;

use super::marks::RecordTables;
use super::reader::{self, TableFile};
use super::scope::Scope;
use super::table::RecordTable;
use crate::algebra::{Base, Metric};
use crate::explore::files::LineReader;
use crate::notation::counted;
use crate::store;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct LoadedTables(BTreeMap<Scope, RecordTable>);

impl LoadedTables {
    /// A file that is given for codes over `base` in `metric`. It is refused if it says nothing of them.
    pub(crate) fn read(path: &Path, base: &Base, metric: Metric) -> store::Result<Self> {
        let scope = Scope::of(base, metric);
        let file = reader::read(LineReader::open(path)?, scope)?;
        let loaded = Self(file.tables.clone());
        if loaded.select(base, metric).is_empty() { Err(file.refusal(scope)) } else { Ok(loaded) }
    }

    /// The files of the setting. They serve every run, so what they leave unsaid must not follow the ring at hand: p is
    /// then 2, and the weight is Lee's.
    pub(crate) fn of_setting(paths: &[PathBuf]) -> store::Result<Self> {
        let mut loaded = Self::default();
        for path in paths {
            let TableFile { tables, .. } = reader::read(LineReader::open(path)?, Scope::Z4_LEE)?;
            loaded.join(&Self(tables));
        }
        Ok(loaded)
    }

    /// Of two entries for the same codes, the larger counts.
    pub(crate) fn join(&mut self, other: &Self) {
        for (&scope, table) in &other.0 {
            self.0.entry(scope).and_modify(|own| own.join(table)).or_insert_with(|| table.clone());
        }
    }

    /// The tables that speak of codes over `base` in `metric`. This copies no entry.
    pub(crate) fn select(&self, base: &Base, metric: Metric) -> RecordTables {
        let scope = Scope::of(base, metric);
        let binary = self.0.get(&Scope::BINARY).filter(|_| scope == Scope::Z4_LEE);
        RecordTables { own: self.0.get(&scope).cloned(), binary: binary.cloned() }
    }

    pub(crate) fn notes(&self) -> impl Iterator<Item = &String> {
        self.0.values().flat_map(RecordTable::notes).unique()
    }

    /// For each table, such as `Lee distances over Z/4 for 120 types`.
    pub(crate) fn summaries(&self) -> impl Iterator<Item = String> {
        self.0.iter().map(|(scope, table)| format!("{scope} for {}", counted(table.count(), "type")))
    }
}
