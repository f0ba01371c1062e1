//! A survey in CSV, as we write it or as a spreadsheet saves it again.

use std::io::Read;

use csv::{ByteRecord, Reader, ReaderBuilder, Trim};
use itertools::Itertools;

use super::survey_line::{NAMES, SPREADSHEET_DIGITS, StoredLine, abridged, fault, is_comment};
use super::{Error, Lines, Result};

const SEPARATORS: [u8; 4] = *b",;\t|";

/// What a header line says.
#[derive(Clone, Copy)]
pub(super) struct Header {
    separator: u8,
    /// Where each of [`NAMES`] stands.
    columns: [usize; 4],
}

fn reader<R: Read>(text: R, separator: u8) -> Reader<R> {
    ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).trim(Trim::All).from_reader(text)
}

/// A space before an opening quote makes the quotes part of the cell.
fn cells(record: &ByteRecord) -> Vec<String> {
    record.iter().map(|cell| String::from_utf8_lossy(cell).trim().trim_matches('"').trim().to_owned()).collect()
}

impl Header {
    /// The separator that a line such as `sep=;` tells a spreadsheet to use.
    pub(super) fn stated_separator(line: &str) -> Option<u8> {
        match line.trim_matches('"').to_ascii_lowercase().strip_prefix("sep=")?.as_bytes() {
            [separator, ..] => Some(*separator),
            [] => None,
        }
    }

    /// `None` if this is no header at all, and the cause if it is one that cannot serve.
    pub(super) fn read(line: &str, stated_separator: Option<u8>) -> Option<std::result::Result<Self, String>> {
        stated_separator.into_iter().chain(SEPARATORS).find_map(|separator| {
            let names = cells(&reader(line.as_bytes(), separator).byte_records().next()?.ok()?);
            let places = NAMES.map(|name| names.iter().positions(|cell| cell.eq_ignore_ascii_case(name)).collect_vec());
            if places.iter().filter(|places| !places.is_empty()).count() < 2 {
                return None;
            }
            Some(match NAMES.iter().zip(&places).find(|(_, places)| places.len() != 1) {
                Some((name, places)) if places.is_empty() => Err(format!("the column `{name}` is missing")),
                Some((name, places)) => Err(format!("{} columns are named `{name}`", places.len())),
                None => Ok(Self { separator, columns: places.map(|places| places[0]) }),
            })
        })
    }
}

/// The rows below a header.
pub(super) struct Table {
    reader: Reader<Lines>,
    columns: [usize; 4],
}

/// The cells of one row.
pub(super) struct Row {
    cells: Vec<String>,
    columns: [usize; 4],
}

impl Table {
    pub(super) fn new(header: Header, rest: Lines) -> Self {
        Self { reader: reader(rest, header.separator), columns: header.columns }
    }

    /// They stand at the last line of the row last read, since they are handed over one by one.
    pub(super) fn lines(&self) -> &Lines {
        self.reader.get_ref()
    }

    /// Passes over empty rows and comments.
    pub(super) fn next_row(&mut self) -> Result<Option<Row>> {
        let mut record = ByteRecord::new();
        loop {
            let read = self.reader.read_byte_record(&mut record);
            if !read.map_err(|error| Error::Read { path: self.lines().path.clone(), source: error.into() })? {
                return Ok(None);
            }
            let cells = cells(&record);
            let is_alone = cells[1..].iter().all(String::is_empty);
            if !(is_alone && (cells[0].is_empty() || is_comment(&cells[0]))) {
                return Ok(Some(Row { cells, columns: self.columns }));
            }
        }
    }
}

impl Row {
    pub(super) fn job(&self) -> Option<&str> {
        self.cells.get(self.columns[3]).map(String::as_str)
    }

    pub(super) fn line(&self) -> std::result::Result<StoredLine, String> {
        if let Some((name, _)) = NAMES.iter().zip(self.columns).find(|&(_, column)| column >= self.cells.len()) {
            return Err(format!("the row \"{}\" ends before the column `{name}`", abridged(&self.cells.join(","))));
        }
        let cells = self.columns.map(|column| self.cells[column].as_str());
        // A spreadsheet writes truth values in capitals and in its own language, and zeros for the digits that it has lost.
        let is_resaved = !self.cells.iter().any(|cell| matches!(cell.as_str(), "true" | "false" | "True" | "False"));
        let looks_rounded =
            |cell: &str| cell.len() > SPREADSHEET_DIGITS && cell.trim_end_matches('0').len() <= SPREADSHEET_DIGITS;
        match [1, 2].into_iter().find(|&i| is_resaved && looks_rounded(cells[i])) {
            Some(i) => Err(fault(
                NAMES[i],
                cells[i],
                "a spreadsheet may have rounded this, so merge the part as it was written",
            )),
            None => StoredLine::of_cells(cells),
        }
    }
}
