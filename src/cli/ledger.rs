//! The bounds of a survey, set aside in a temporary file until all are known.

use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Seek, Write};

use super::{Failure, Result};
use crate::algebra::survey::Surveyor;
use crate::report::survey::{Entry, Records, Writer};

/// Text is handed on in pieces of about this size.
const PIECE_BYTES: usize = 1 << 16;

pub(super) struct Ledger {
    /// A line for each entry. All else about it follows from the survey's outline.
    bounds: BufWriter<File>,
    /// Kept only if the best are to be marked.
    records: Option<Records>,
}

fn no_room(error: io::Error) -> Failure {
    Failure::input(format!("cannot use a temporary file in {}: {error}", std::env::temp_dir().display()))
}

impl Ledger {
    pub(super) fn new(marks_best: bool) -> Result<Self> {
        Ok(Self {
            bounds: BufWriter::new(tempfile::tempfile().map_err(no_room)?),
            records: marks_best.then(Records::default),
        })
    }

    /// Entries come in the order of the outline, and none is left out.
    pub(super) fn add(&mut self, entry: &Entry) -> Result<()> {
        self.records.iter_mut().for_each(|records| records.add(entry));
        match &entry.bounds {
            Some((lower, upper)) => writeln!(self.bounds, "{lower} {upper}"),
            None => writeln!(self.bounds),
        }
        .map_err(no_room)
    }

    /// Hands the text to `put`. Unless the survey `is_whole`, nothing is marked and there is no footer.
    pub(super) fn write(
        self,
        surveyor: &Surveyor,
        writer: &Writer,
        is_whole: bool,
        mut put: impl FnMut(&str) -> Result<()>,
    ) -> Result<()> {
        let mut file = self.bounds.into_inner().map_err(|error| no_room(error.into()))?;
        file.rewind().map_err(no_room)?;
        let (records, mut text) = (self.records.filter(|_| is_whole), writer.header());
        for (line, row) in BufReader::new(file).lines().zip(surveyor.outline()) {
            let line = line.map_err(no_room)?;
            let bounds = line.split_once(' ').and_then(|(lower, upper)| lower.parse().ok().zip(upper.parse().ok()));
            let entry = Entry { bounds, ..Entry::of(row)? };
            writer.line(&entry, records.as_ref().map(|records| records.standing(&entry)), &mut text);
            if text.len() >= PIECE_BYTES {
                put(&text)?;
                text.clear();
            }
        }
        put(&(text + if is_whole { writer.footer() } else { "" }))
    }
}
