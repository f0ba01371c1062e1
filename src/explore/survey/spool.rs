//! The bounds of a survey, set aside in a temporary file until all are known.

use std::fs::File;
use std::io::{BufRead, BufReader, BufWriter, Seek, Write};

use super::best::BestDistances;
use super::format::Layout;
use super::record::{Interval, Record};
use super::surveyor::{Classes, Surveyor};
use crate::explore::error::{Error, Result};

/// Text is handed on in pieces of about this size.
const PIECE_BYTES: usize = 1 << 16;

pub(super) struct Spool {
    /// A line for each record. All else about it follows from the survey's outline.
    bounds: BufWriter<File>,
    /// Kept only if the best are to be marked.
    best: Option<BestDistances>,
}

impl Spool {
    pub fn new(marks_best: bool) -> Result<Self> {
        let file = tempfile::tempfile().map_err(Error::TemporaryFile)?;
        Ok(Self { bounds: BufWriter::new(file), best: marks_best.then(BestDistances::default) })
    }

    /// Records come in the order of the outline, and none is left out.
    pub fn add(&mut self, record: &Record) -> Result<()> {
        if let Some(best) = &mut self.best {
            best.add(record);
        }
        let written = match &record.bounds {
            Some(Interval { lower, upper }) => writeln!(self.bounds, "{lower} {upper}"),
            None => writeln!(self.bounds),
        };
        written.map_err(Error::TemporaryFile)
    }

    /// Hands the text to `put`. Unless the survey `is_whole`, nothing is marked and there is no footer.
    pub fn write(
        self,
        surveyor: &Surveyor,
        layout: &Layout,
        is_whole: bool,
        put: &mut dyn FnMut(&[u8]) -> Result<()>,
    ) -> Result<()> {
        let mut file = self.bounds.into_inner().map_err(|error| Error::TemporaryFile(error.into()))?;
        file.rewind().map_err(Error::TemporaryFile)?;
        let best = self.best.filter(|_| is_whole);
        let mut text = layout.header().into_bytes();
        for (line, outlined) in BufReader::new(file).lines().zip(surveyor.outline(0..surveyor.end(), Classes::OfCodes))
        {
            let line = line.map_err(Error::TemporaryFile)?;
            let bounds = line.split_once(' ').and_then(|(lower, upper)| Interval::parse(lower, upper));
            let record = Record { bounds, ..outlined? };
            layout.write(&record, best.as_ref().map(|best| best.standing(&record)), &mut text);
            if text.len() >= PIECE_BYTES {
                put(&text)?;
                text.clear();
            }
        }
        if is_whole {
            text.extend(layout.footer().bytes());
        }
        put(&text)
    }
}
