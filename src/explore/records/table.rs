//! The best known distances over one ring, in one metric.

use std::collections::BTreeMap;
use std::fmt;
use std::path::Path;
use std::sync::Arc;

use num_bigint::BigUint;

use super::reader;
use super::scope::Scope;
use crate::algebra::{Base, CodeType, Error, Metric, Result};
use crate::explore::files::LineReader;
use crate::store;

/// How a code compares with a table's entry for its length and type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RecordMark {
    /// Its distance is proved to be greater.
    Beats,
    /// Its distance is proved to be the same.
    Ties,
    /// Its distance is proved to be less.
    Below,
    /// The table has no entry.
    New,
}

impl RecordMark {
    /// The lower-case name used in files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Beats => "beats",
            Self::Ties => "ties",
            Self::Below => "below",
            Self::New => "new",
        }
    }
}

impl fmt::Display for RecordMark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// What a [`RecordTable`] says of one code.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Comparison {
    /// `None` where the bounds on the code's distance leave it open.
    pub mark: Option<RecordMark>,
    /// The table's entry, if it has one.
    pub table_distance: Option<BigUint>,
}

impl Comparison {
    /// For a distance from `lower` to `upper`.
    pub(crate) fn new(table_distance: Option<BigUint>, lower: &BigUint, upper: &BigUint) -> Self {
        let mark = match &table_distance {
            None => Some(RecordMark::New),
            Some(entry) if lower > entry => Some(RecordMark::Beats),
            Some(entry) if upper < entry => Some(RecordMark::Below),
            Some(_) => (lower == upper).then_some(RecordMark::Ties),
        };
        Self { mark, table_distance }
    }
}

/// A table of best known distances over one ring and in one metric, by length and type. A clone shares the entries.
///
/// It is read from CSV, as any spreadsheet saves it, or from JSON lines. The columns are `n,k1,k2,d` over Z4, with
/// as many k as a is; `n,k,d` over a field; or those of `hensel survey` or `hensel hunt`. Rows that name another ring
/// or metric are left out. Of several entries for one length and type the largest counts, and of an interval its lower
/// end.
///
/// ```
/// use hensel::algebra::{Base, BigUint, CodeType, Metric};
/// use hensel::explore::{RecordMark, RecordTable};
///
/// let table = RecordTable::parse("n,k1,k2,d\n8,4,0,4\n", &Base::finite(2, 2)?, Metric::Lee)?;
/// let (octacode, six) = (CodeType::new([(0, 4)]), BigUint::from(6u32));
/// assert_eq!(table.compare(8, &octacode, &six, &six).mark, Some(RecordMark::Beats));
/// # Ok::<(), hensel::algebra::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RecordTable(Arc<Entries>);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Entries {
    by_length: BTreeMap<usize, BTreeMap<CodeType, BigUint>>,
    notes: Vec<String>,
}

impl RecordTable {
    /// Reads `text` as a table over `base` in `metric`, wherever it does not name its own.
    ///
    /// # Errors
    ///
    /// [`Invalid`](Error::Invalid), with the line, for what cannot be read or has two readings; and for a table whose
    /// rows are all for other rings or metrics.
    pub fn parse(text: &str, base: &Base, metric: Metric) -> Result<Self> {
        Self::of_lines(LineReader::of_text(text, Path::new("the table")), Scope::of(base, metric))
    }

    /// The same as [`parse`](Self::parse), for a file in UTF-8 or UTF-16.
    ///
    /// # Errors
    ///
    /// Those of `parse`, and [`Invalid`](Error::Invalid) if the file cannot be read.
    pub fn read(path: &Path, base: &Base, metric: Metric) -> Result<Self> {
        Self::of_lines(LineReader::open(path), Scope::of(base, metric))
    }

    fn of_lines(lines: store::Result<LineReader>, scope: Scope) -> Result<Self> {
        let read = || {
            let file = reader::read(lines?, scope)?;
            file.tables.get(&scope).cloned().ok_or_else(|| file.refusal(scope))
        };
        read().map_err(|error| Error::Invalid(error.to_string()))
    }

    /// For the user: entries that break a proved bound, rows that were passed over, and what was assumed. Each is one
    /// line that is safe to print.
    pub fn notes(&self) -> &[String] {
        &self.0.notes
    }

    /// The entry for this length and type.
    pub fn distance(&self, length: usize, code_type: &CodeType) -> Option<&BigUint> {
        self.0.by_length.get(&length)?.get(code_type)
    }

    /// The types and distances at one length, in the order of the types.
    pub fn entries(&self, length: usize) -> impl Iterator<Item = (&CodeType, &BigUint)> {
        self.0.by_length.get(&length).into_iter().flatten()
    }

    /// For a code whose distance is proved to lie from `lower` to `upper`.
    pub fn compare(&self, length: usize, code_type: &CodeType, lower: &BigUint, upper: &BigUint) -> Comparison {
        Comparison::new(self.distance(length, code_type).cloned(), lower, upper)
    }

    pub(super) fn empty() -> Self {
        Self(Arc::default())
    }

    /// How many entries there are.
    pub(super) fn count(&self) -> usize {
        self.0.by_length.values().map(BTreeMap::len).sum()
    }

    /// Keeps the larger of this distance and an earlier one.
    pub(super) fn insert(&mut self, length: usize, code_type: CodeType, distance: BigUint) {
        let entry = Arc::make_mut(&mut self.0).by_length.entry(length).or_default().entry(code_type).or_default();
        if *entry < distance {
            *entry = distance;
        }
    }

    pub(super) fn add_note(&mut self, note: String) {
        if !self.0.notes.contains(&note) {
            Arc::make_mut(&mut self.0).notes.push(note);
        }
    }

    pub(super) fn join(&mut self, other: &Self) {
        for (&length, entries) in &other.0.by_length {
            for (code_type, distance) in entries {
                self.insert(length, code_type.clone(), distance.clone());
            }
        }
        other.notes().iter().for_each(|note| self.add_note(note.clone()));
    }
}
