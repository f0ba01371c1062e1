//! Going on from the file of an earlier run, in any format.

use std::path::Path;

use super::format::{Layout, ReadBack};
use super::job_label::JobLabel;
use super::record::{Record, Tally};
use super::surveyor::{Classes, Surveyor};
use crate::algebra::Control;
use crate::explore::error::{Error, Result};
use crate::explore::files::{NulBytes, ResumableFile, Start};
use crate::store::{self, AtomicFile};

/// How much of a survey has been written.
pub(super) struct Written {
    pub layout: Layout,
    pub tally: Tally,
    /// Whether some line says how its code compares with the best.
    pub has_marks: bool,
    /// Whether it was written with other tables, or none.
    pub is_stale: bool,
    pub missing_header: String,
    /// Whether it is all there, down to the footer.
    pub is_whole: bool,
}

impl Written {
    pub fn nothing(layout: &Layout) -> Self {
        let missing_header = layout.header();
        Self {
            layout: layout.clone(),
            tally: Tally::default(),
            has_marks: false,
            is_stale: false,
            missing_header,
            is_whole: false,
        }
    }

    /// Hands each record of `file` to the surveyor and to `take`, and leaves the file ready for the next line.
    /// Any file but one of this survey is refused, and left as it is.
    pub fn resume(
        file: &mut ResumableFile,
        surveyor: &Surveyor,
        layout: &Layout,
        take: &mut dyn FnMut(&Record) -> Result<()>,
    ) -> Result<Self> {
        let written = Self::read(file, surveyor, layout, Classes::OfCodes, take)?;
        // What follows NUL bytes is given up, so a whole line before them must have shown that the file is ours.
        if file.nul_bytes() == Some(NulBytes::Inside) && written.tally.records == 0 {
            return Err(written.refusal(file, String::new()));
        }
        if !written.is_whole || file.nul_bytes().is_some() {
            file.truncate()?;
        }
        Ok(written)
    }

    fn read(
        file: &mut ResumableFile,
        surveyor: &Surveyor,
        layout: &Layout,
        classes: Classes,
        take: &mut dyn FnMut(&Record) -> Result<()>,
    ) -> Result<Self> {
        let mut written = match layout.alternative() {
            Some(other) if file.starts_with(&other.header())? => {
                Self { is_stale: other.has_tables() != layout.has_tables(), ..Self::nothing(&other) }
            }
            _ => Self::nothing(layout),
        };
        match file.read_header(&written.missing_header)? {
            Start::Whole => written.missing_header.clear(),
            Start::Cut { missing } => return Ok(Self { missing_header: missing, ..written }),
            Start::Foreign { line } => return Err(written.refusal(file, line)),
        }
        let mut outline = surveyor.outline(0..surveyor.end(), classes);
        loop {
            let line = file.read_line()?;
            // The end of the file needs no look at the outline, whose next record may be far off.
            if line.is_empty() {
                return Ok(written);
            }
            let Some(outlined) = outline.next().transpose()? else { return written.with_footer(file, line) };
            if !line.ends_with('\n') && written.layout.could_begin(&line, &outlined) {
                return Ok(written);
            }
            let Some(ReadBack { record, is_marked, is_stale }) = written.layout.read(&line, outlined) else {
                return Err(written.refusal(file, line));
            };
            surveyor.remember(&record)?;
            take(&record)?;
            written.tally.count(&record);
            written.has_marks |= is_marked;
            written.is_stale |= is_stale;
        }
    }

    /// Takes the `line` after the last record, which can only be the footer or its start.
    fn with_footer(self, file: &mut ResumableFile, line: String) -> Result<Self> {
        let is_whole = line.ends_with('\n');
        if !self.layout.footer().starts_with(&line) || is_whole && !file.read_line()?.is_empty() {
            return Err(self.refusal(file, line));
        }
        Ok(Self { is_whole, ..self })
    }

    fn refusal(&self, file: &mut ResumableFile, line: String) -> Error {
        // After a header, the next line names the job.
        let text = line + &file.read_line().unwrap_or_default();
        let other_job = JobLabel::find(&text).filter(|&label| label != self.layout.job());
        let cause = match (other_job, self.tally.records) {
            (Some(label), _) => match JobLabel::parse(label) {
                Ok(_) => format!("holds another job ({label}): name another file"),
                Err(cause) => cause,
            },
            (None, 0) => "exists, and is not this survey in this format: name another file".to_owned(),
            (None, lines) => format!("is not as this survey left it, after {lines} good lines: name another file"),
        };
        store::Error::unusable(file.path(), cause).into()
    }
}

/// A file of this survey whose classes are [those of the ideals](Classes::OfIdeals), not of the extended codes.
pub(crate) struct OutdatedFile {
    file: ResumableFile,
    written: Written,
}

impl OutdatedFile {
    /// `None` for any other file. The surveyor remembers the bounds that were read.
    pub(crate) fn open(path: &Path, surveyor: &Surveyor, layout: &Layout) -> Option<Self> {
        let read = |classes| {
            let mut file = ResumableFile::open(path).ok()?;
            let written = Written::read(&mut file, surveyor, layout, classes, &mut |_| Ok(())).ok()?;
            Some(Self { file, written })
        };
        if !surveyor.spec().has_self_dual_extension() || read(Classes::OfCodes).is_some() {
            return None;
        }
        read(Classes::OfIdeals)
    }

    /// Replaces it, in one step, by a file that the survey can go on from. Its bounds are kept, and the
    /// classes that it left out are searched.
    pub(crate) fn correct(self, surveyor: &Surveyor, control: &Control) -> Result<()> {
        let Written { layout, tally, is_whole, .. } = self.written;
        let mut replacement = AtomicFile::new(self.file.path())?;
        replacement.append(layout.header().as_bytes())?;
        let end = if is_whole { surveyor.end() } else { tally.next };
        surveyor.run(0..end, control, |records, _| -> Result<()> {
            let mut text = Vec::new();
            for record in &records {
                layout.write(record, None, &mut text);
            }
            Ok(replacement.append(&text)?)
        })?;
        Ok(self.file.replace(replacement)?)
    }
}
