//! A file of best known distances: CSV as a spreadsheet saves it, or JSON lines.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::fmt::Display;
use std::path::PathBuf;

use itertools::Itertools;
use num_bigint::BigUint;
use serde_json::{Map, Value};

use super::columns::{Columns, NoHeader, metric_named};
use super::row::{Entry, Row};
use super::scope::Scope;
use super::table::RecordTable;
use crate::algebra::{Base, CodeType, Exponent, Metric, check_cancelled, upper_bound};
use crate::explore::files::{CsvHeader, CsvReader, LineReader, is_blank, is_comment};
use crate::notation::{Style, counted, plain_text};
use crate::store::{Error, Result};

/// Of one file, for one ring and metric. The others are only counted.
const MAX_NOTES: usize = 8;
/// A header has no more lines than this above it.
const MAX_TITLE_LINES: usize = 1000;
/// Entries over a ring with more digits are not held against the bounds, which would be as long.
const MAX_CHECKED_EXPONENT: Exponent = Exponent::Finite(1000);

pub(super) struct TableFile {
    path: PathBuf,
    pub tables: BTreeMap<Scope, RecordTable>,
}

impl TableFile {
    /// For a file that has nothing for `wanted`.
    pub fn refusal(&self, wanted: Scope) -> Error {
        let others = self.tables.keys().take(MAX_NOTES).join(" and ");
        let others = if others.is_empty() { "codes over other rings" } else { &others };
        Error::unusable(&self.path, format!("has no {wanted}, only {others}"))
    }
}

/// What the file leaves unsaid is taken from `assumed`.
pub(super) fn read(mut lines: LineReader, assumed: Scope) -> Result<TableFile> {
    let mut reader = Reader {
        path: lines.path().to_owned(),
        assumed,
        sections: BTreeMap::new(),
        passed_over: Vec::new(),
        title_metrics: BTreeSet::new(),
        has_rows: false,
    };
    let (mut stated_separator, mut first_fault) = (None, None);
    for _ in 0..MAX_TITLE_LINES {
        let Some(line) = next_text(&mut lines, |_| false)? else { break };
        if line.starts_with('{') {
            reader.read_json(line, lines)?;
            return Ok(reader.finish());
        }
        stated_separator = stated_separator.or(CsvHeader::stated_separator(&line));
        // A header may be a comment too, as numpy writes it.
        for (header, names) in CsvHeader::readings(&line, stated_separator) {
            match Columns::read(&names) {
                Ok(columns) => {
                    reader.read_csv(columns, CsvReader::new(header, lines))?;
                    return Ok(reader.finish());
                }
                Err(NoHeader::Faulty(cause)) if !is_comment(&line) => {
                    first_fault = first_fault.or(Some(lines.damaged(cause)));
                }
                Err(_) => {}
            }
        }
        let words = line.split(|c: char| !c.is_alphabetic()).filter(|word| word.len() > 2);
        reader.title_metrics.extend(words.filter_map(metric_named));
    }
    let cause = "is no table of distances: expected CSV with a header such as n,k1,k2,d or n,k,d, or JSON lines";
    Err(first_fault.unwrap_or(Error::unusable(&reader.path, cause)))
}

/// The next line that is neither blank nor `unwanted`.
fn next_text(lines: &mut LineReader, unwanted: fn(&str) -> bool) -> Result<Option<String>> {
    while let Some(bytes) = lines.next()? {
        let line = String::from_utf8_lossy(&bytes);
        let line = line.trim_start_matches('\u{feff}').trim();
        if !is_blank(line) && !unwanted(line) {
            return Ok(Some(line.to_owned()));
        }
    }
    Ok(None)
}

struct Reader {
    path: PathBuf,
    assumed: Scope,
    sections: BTreeMap<Scope, Section>,
    /// Notes on lines that were not read.
    passed_over: Vec<String>,
    /// Those that the lines above the header mention.
    title_metrics: BTreeSet<Metric>,
    has_rows: bool,
}

/// The entries for one ring and metric.
#[derive(Default)]
struct Section {
    /// The largest for each length and type.
    entries: HashMap<(usize, CodeType), Placed>,
    is_assumed: bool,
    /// The rows that give no distance for a nonzero code.
    empty_rows: u64,
}

struct Placed {
    distance: BigUint,
    line: u64,
}

impl Reader {
    fn read_json(&mut self, first: String, mut lines: LineReader) -> Result<()> {
        let (mut next, mut columns) = (Some(first), Columns::default());
        while let Some(line) = next {
            let object: Map<String, Value> = match serde_json::from_str(&line) {
                Ok(object) => object,
                Err(error) if error.is_eof() && !lines.is_ended() && self.has_rows => {
                    self.pass_over(lines.number(), "this line is cut short");
                    break;
                }
                Err(error) => {
                    let cause = error.to_string().replace("at line 1 column", "at column");
                    return Err(lines.damaged(format!("expected one JSON object on each line ({cause})")));
                }
            };
            if !object.keys().eq(&columns.names) || columns.names.is_empty() {
                columns = Columns::read(&object.keys().cloned().collect_vec()).map_err(|error| match error {
                    NoHeader::Faulty(cause) => lines.damaged(cause),
                    NoHeader::Unrelated => lines.damaged("expected keys such as n, k1, k2 and d"),
                })?;
            }
            let text = |value| match value {
                Value::String(text) => text.trim().to_owned(),
                value => value.to_string(),
            };
            let cells = object.into_values().map(text).collect_vec();
            self.add_row(&columns, &cells, lines.number()).map_err(|cause| lines.damaged(cause))?;
            next = next_text(&mut lines, is_comment)?;
        }
        Ok(())
    }

    fn read_csv(&mut self, mut columns: Columns, mut rows: CsvReader) -> Result<()> {
        let mut last_job = String::new();
        while let Some(row) = rows.next_row()? {
            let (is_ended, cells) = (row.is_ended, row.into_cells());
            let lines = rows.lines();
            let job = columns.job.map(|position| cells.get(position).cloned().unwrap_or_default());
            let filled = cells.iter().filter(|cell| !cell.trim_matches(['-', ':', '=']).is_empty()).collect_vec();
            match filled[..] {
                // The rule of a table in Markdown, or a comment with separators in it.
                [] => {}
                _ if is_comment(&cells[0]) && !is_spreadsheet_error(&cells[0]) => {}
                _ if cells.iter().any(|cell| holds_rows(cell)) => {
                    return Err(lines.damaged("a quote is not closed, so one cell has taken in the rows up to here"));
                }
                // The job ends each of our own lines, and names the length.
                _ if !is_ended && job.as_ref().is_some_and(|job| *job != last_job && last_job.starts_with(job)) => {
                    self.pass_over(lines.number(), "this line is cut short");
                }
                [text] if !text.starts_with(|c: char| c.is_ascii_digit()) => {
                    self.pass_over(lines.number(), "this is no entry");
                }
                _ => match self.add_csv_row(&columns, &cells, lines.number()) {
                    Ok(()) => last_job = job.unwrap_or_default(),
                    // Files that were joined have a header each.
                    Err(cause) => columns = Columns::read(&cells).map_err(|_| lines.damaged(cause))?,
                },
            }
        }
        Ok(())
    }

    fn add_csv_row(&mut self, columns: &Columns, cells: &[String], line: u64) -> std::result::Result<(), String> {
        // A last column of remarks may have separators in it. Anywhere else they would move the cells that are read.
        if columns.reads_last() && cells.iter().skip(columns.names.len()).any(|cell| !cell.is_empty()) {
            return Err("this row has more cells than the header has names".to_owned());
        }
        self.add_row(columns, cells, line)
    }

    fn add_row(&mut self, columns: &Columns, cells: &[String], line: u64) -> std::result::Result<(), String> {
        check_cancelled().map_err(|error| error.to_string())?;
        let entries = Row { columns, cells, assumed: self.assumed }.entries()?;
        self.has_rows = true;
        for Entry { scope, is_assumed, length, code_type, distance } in entries {
            let section = self.sections.entry(scope).or_default();
            section.is_assumed |= is_assumed;
            match distance {
                _ if code_type.rank() == 0 => {}
                None => section.empty_rows += 1,
                Some(distance) => {
                    let key = (length, code_type);
                    if section.entries.get(&key).is_none_or(|earlier| earlier.distance < distance) {
                        section.entries.insert(key, Placed { distance, line });
                    }
                }
            }
        }
        Ok(())
    }

    fn pass_over(&mut self, line: u64, cause: &str) {
        if self.passed_over.len() < MAX_NOTES {
            self.passed_over.push(self.note(format!(", line {line}: {cause}, and is passed over")));
        }
    }

    fn note(&self, text: impl Display) -> String {
        plain_text(&format!("{}{text}", self.path.display()))
    }

    fn finish(mut self) -> TableFile {
        if !self.has_rows {
            self.sections.entry(self.assumed).or_default();
        }
        let sections = std::mem::take(&mut self.sections);
        let tables = sections.into_iter().map(|(scope, section)| (scope, self.table(scope, section))).collect();
        TableFile { path: self.path, tables }
    }

    fn table(&self, scope: Scope, section: Section) -> RecordTable {
        let mut table = RecordTable::empty();
        if section.is_assumed && ![Scope::Z4_LEE, Scope::BINARY].contains(&scope) {
            table.add_note(self.note(format!(" does not name both its ring and its metric, and is read as {scope}")));
        }
        let is_in_title = self.title_metrics.iter().any(|&metric| Scope::new(scope.p, scope.a, metric) == scope);
        if let Some(other) = self.title_metrics.first().filter(|_| section.is_assumed && !is_in_title) {
            table.add_note(self.note(format!(" has \"{other}\" in its title, but is read as {scope}")));
        }
        if !self.has_rows {
            table.add_note(self.note(" has no entries"));
        }
        self.passed_over.iter().for_each(|note| table.add_note(note.clone()));
        if section.empty_rows > 0 {
            let rows = counted(section.empty_rows, "row");
            table.add_note(self.note(format!(" gives no {} distance in {rows}", scope.metric)));
        }
        let is_checked = scope.a <= MAX_CHECKED_EXPONENT || scope.a == Exponent::Infinite;
        let base = is_checked.then(|| Base::new(scope.p, scope.a, 1).ok()).flatten();
        let mut impossible = 0;
        for ((length, code_type), placed) in section.entries.into_iter().sorted_by_key(|(_, placed)| placed.line) {
            let Placed { distance, line } = placed;
            let cause = match base.as_ref().and_then(|base| upper_bound(base, scope.metric, length, &code_type)) {
                _ if code_type.rank() > length => Some("that is more generators than coordinates".to_owned()),
                Some(bound) if bound.distance < distance => {
                    Some(format!("the {} bound is {}", bound.name, bound.distance))
                }
                _ => None,
            };
            impossible += usize::from(cause.is_some());
            if let Some(cause) = cause.filter(|_| impossible <= MAX_NOTES) {
                let (metric, code_type) = (scope.metric, Style::new(true).code_type(scope.p, &code_type));
                table.add_note(self.note(format!(
                    ", line {line}: no linear code of length {length} and type {code_type} has {metric} distance \
                     {distance}: {cause}"
                )));
            }
            table.insert(length, code_type, distance);
        }
        if impossible > MAX_NOTES {
            table.add_note(self.note(format!(" has {impossible} such entries in all")));
        }
        table
    }
}

/// Such as `#REF!` or `#N/A`, in any language.
fn is_spreadsheet_error(cell: &str) -> bool {
    cell.strip_prefix('#')
        .is_some_and(|name| name.starts_with(char::is_uppercase) && !name.contains(char::is_lowercase))
}

/// Whether the later lines of a cell look like rows of numbers.
fn holds_rows(cell: &str) -> bool {
    let numbers =
        |line: &str| line.split([',', ';', '\t', '|']).filter(|piece| piece.trim().parse::<f64>().is_ok()).count();
    cell.lines().skip(1).any(|line| numbers(line) > 2)
}
