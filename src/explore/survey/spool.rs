//! The bounds of a survey, set aside in a temporary file until all are known.

use std::cmp::Reverse;
use std::fs::File;
use std::io::{BufRead, BufReader, BufWriter, Seek, Write};

use super::best::{BestDistances, Standing};
use super::format::Layout;
use super::output::OutputOptions;
use super::record::{Interval, Record};
use super::short_list::{ShortList, dimension};
use super::surveyor::{Classes, Surveyor};
use crate::explore::error::{Error, Result};

/// Text is handed on in pieces of about this size.
const PIECE_BYTES: usize = 1 << 16;

pub(super) struct Spool {
    /// A line for each record. All else about it follows from the survey's outline.
    bounds: BufWriter<File>,
    /// Kept only if the best are to be marked or listed.
    best: Option<BestDistances>,
    marks_best: bool,
}

impl Spool {
    pub fn new(options: &OutputOptions) -> Result<Self> {
        let file = tempfile::tempfile().map_err(Error::TemporaryFile)?;
        let best = options.needs_all_records().then(BestDistances::default);
        Ok(Self { bounds: BufWriter::new(file), best, marks_best: options.marks_best })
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

    /// Once all have been added.
    fn records<'a>(&mut self, surveyor: &'a Surveyor) -> Result<impl Iterator<Item = Result<Record>> + use<'a>> {
        self.bounds.rewind().map_err(Error::TemporaryFile)?;
        let lines = BufReader::new(self.bounds.get_ref().try_clone().map_err(Error::TemporaryFile)?).lines();
        Ok(lines.zip(surveyor.outline(0..surveyor.end(), Classes::OfCodes)).map(|(line, outlined)| {
            let line = line.map_err(Error::TemporaryFile)?;
            let bounds = line.split_once(' ').and_then(|(lower, upper)| Interval::parse(lower, upper));
            Ok(Record { bounds, ..outlined? })
        }))
    }

    fn standing(&self, record: &Record) -> Option<Standing> {
        self.best.as_ref().filter(|_| self.marks_best).map(|best| best.standing(record))
    }

    /// Hands the text to `put`. Unless the survey `is_whole`, the best are not marked and there is no footer.
    pub fn write(
        &mut self,
        surveyor: &Surveyor,
        layout: &Layout,
        is_whole: bool,
        put: &mut dyn FnMut(&[u8]) -> Result<()>,
    ) -> Result<()> {
        let mut text = layout.header().into_bytes();
        for record in self.records(surveyor)? {
            let record = record?;
            layout.write(&record, self.standing(&record).filter(|_| is_whole), &mut text);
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

    /// Writes the short list of a whole survey, from the largest code down, if `options` ask for it. Tells how many
    /// codes it left out because intervals leave their place open.
    pub fn write_short_list(
        &mut self,
        surveyor: &Surveyor,
        options: &OutputOptions,
        stream: &mut impl Write,
    ) -> Result<u64> {
        let (Some(layout), Some(best)) = (options.short_list_layout(surveyor.spec()), &self.best) else { return Ok(0) };
        let base = surveyor.spec().ring.base();
        let list = ShortList::new(base, best);
        let (mut listed, mut undecided) = (Vec::new(), 0);
        for record in self.records(surveyor)? {
            let record = record?;
            match list.standing(&record) {
                Standing::Best => listed.push(record),
                Standing::Open => undecided += 1,
                Standing::Beaten => {}
            }
        }
        listed.sort_by_key(|record| Reverse(dimension(base, &record.code_type)));
        let mut text = layout.header().into_bytes();
        for record in &listed {
            layout.write(record, self.standing(record), &mut text);
        }
        text.extend(layout.footer().bytes());
        stream.write_all(&text).map_err(Error::Stream)?;
        Ok(undecided)
    }
}
