//! CSV as we write it, or as a spreadsheet saves it again.

use std::io::Read;

use csv::{ByteRecord, Reader, ReaderBuilder, Trim};
use itertools::Itertools;

use super::cells::{SPREADSHEET_DIGITS, abridged, fault};
use super::line_reader::{LineReader, is_comment};
use crate::store::{self, Error};

const SEPARATORS: [u8; 4] = *b",;\t|";
/// A line with fewer of the wanted names is no header.
const MIN_NAMES: usize = 2;

fn reader<R: Read>(text: R, separator: u8) -> Reader<R> {
    ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).trim(Trim::All).from_reader(text)
}

/// A space before an opening quote makes the quotes part of the cell.
fn cells(record: &ByteRecord) -> Vec<String> {
    record.iter().map(|cell| String::from_utf8_lossy(cell).trim().trim_matches('"').trim().to_owned()).collect()
}

/// What a header line says about the columns that are wanted.
pub(crate) struct CsvHeader {
    separator: u8,
    columns: Vec<Column>,
}

struct Column {
    name: &'static str,
    position: usize,
}

impl CsvHeader {
    /// The separator that a line such as `sep=;` tells a spreadsheet to use.
    pub(crate) fn stated_separator(line: &str) -> Option<u8> {
        line.trim_matches('"').to_ascii_lowercase().strip_prefix("sep=")?.bytes().next()
    }

    /// The names in `line` under each separator that it has, with a header that wants no column.
    pub(crate) fn readings(line: &str, stated_separator: Option<u8>) -> impl Iterator<Item = (Self, Vec<String>)> {
        let separators = stated_separator.into_iter().chain(SEPARATORS);
        separators.filter(|separator| line.as_bytes().contains(separator)).filter_map(|separator| {
            let names = cells(&reader(line.as_bytes(), separator).byte_records().next()?.ok()?);
            Some((Self { separator, columns: Vec::new() }, names))
        })
    }

    /// `None` if this is no header at all, and the cause if it does not have each of the `wanted` names once.
    pub(crate) fn read(
        line: &str,
        wanted: &[&'static str],
        stated_separator: Option<u8>,
    ) -> Option<Result<Self, String>> {
        // Setting up a reader is slow, and most lines lack the names.
        let letters = line.to_ascii_lowercase().replace('"', "");
        if wanted.iter().filter(|name| letters.contains(**name)).count() < MIN_NAMES {
            return None;
        }
        Self::readings(line, stated_separator).find_map(|(Self { separator, .. }, names)| {
            let positions = |name: &str| names.iter().positions(|cell| cell.eq_ignore_ascii_case(name)).collect_vec();
            if wanted.iter().filter(|name| !positions(name).is_empty()).count() < MIN_NAMES {
                return None;
            }
            let columns = wanted.iter().map(|&name| match positions(name)[..] {
                [position] => Ok(Column { name, position }),
                [] => Err(format!("the column `{name}` is missing")),
                ref several => Err(format!("{} columns are named `{name}`", several.len())),
            });
            Some(columns.try_collect().map(|columns| Self { separator, columns }))
        })
    }
}

/// The rows below a header.
pub(crate) struct CsvReader {
    reader: Reader<LineReader>,
    columns: Vec<Column>,
}

pub(crate) struct CsvRow<'a> {
    cells: Vec<String>,
    columns: &'a [Column],
    /// Whether it had its line end.
    pub is_ended: bool,
}

impl CsvReader {
    pub(crate) fn new(header: CsvHeader, lines: LineReader) -> Self {
        Self { reader: reader(lines, header.separator), columns: header.columns }
    }

    /// They stand at the last line of the row last read, since they are handed over one by one.
    pub(crate) fn lines(&self) -> &LineReader {
        self.reader.get_ref()
    }

    /// Passes over empty rows and comments.
    pub(crate) fn next_row(&mut self) -> store::Result<Option<CsvRow<'_>>> {
        let mut record = ByteRecord::new();
        loop {
            let read = self.reader.read_byte_record(&mut record);
            if !read.map_err(|error| Error::Read { path: self.lines().path().to_owned(), source: error.into() })? {
                return Ok(None);
            }
            let cells = cells(&record);
            let is_alone = cells[1..].iter().all(String::is_empty);
            if !(is_alone && (cells[0].is_empty() || is_comment(&cells[0]))) {
                return Ok(Some(CsvRow { cells, columns: &self.columns, is_ended: self.lines().is_ended() }));
            }
        }
    }
}

impl CsvRow<'_> {
    pub(crate) fn into_cells(self) -> Vec<String> {
        self.cells
    }

    /// Whether this is one of the wanted columns.
    pub(crate) fn has_column(&self, name: &str) -> bool {
        self.columns.iter().any(|column| column.name == name)
    }

    /// The cell in one of the wanted columns.
    pub(crate) fn cell(&self, name: &str) -> Result<&str, String> {
        let column = self.columns.iter().find(|column| column.name == name).expect("the column was wanted");
        match self.cells.get(column.position) {
            Some(cell) => Ok(cell),
            None => Err(format!("the row \"{}\" ends before the column `{name}`", abridged(&self.cells.join(",")))),
        }
    }

    /// Refuses a long number whose last digits a spreadsheet may have turned to zeros. A spreadsheet shows
    /// itself by writing truth values in capitals and in its own language.
    pub(crate) fn check_not_rounded(&self, name: &str) -> Result<(), String> {
        let cell = self.cell(name)?;
        let looks_rounded = cell.len() > SPREADSHEET_DIGITS && cell.trim_end_matches('0').len() <= SPREADSHEET_DIGITS;
        let is_truth_value = |cell: &String| matches!(cell.as_str(), "true" | "false" | "True" | "False");
        if looks_rounded && !self.cells.iter().any(is_truth_value) {
            return Err(fault(name, cell, "a spreadsheet may have rounded this, so merge the part as it was written"));
        }
        Ok(())
    }
}
