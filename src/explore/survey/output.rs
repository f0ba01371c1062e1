//! A survey on its way to a stream, or to a file from which it can go on.

use std::io::{self, Write};
use std::path::PathBuf;

use super::format::{Format, Layout};
use super::record::Tally;
use super::resume::Written;
use super::spec::SurveySpec;
use super::spool::Spool;
use super::surveyor::Surveyor;
use crate::algebra::Control;
use crate::explore::error::{Error, Result};
use crate::explore::files::ResumableFile;
use crate::explore::records::RecordTables;
use crate::notation::Style;
use crate::store::AtomicFile;

/// How and where the lines of a survey are written.
pub(crate) struct OutputOptions {
    pub format: Option<Format>,
    pub style: Style,
    pub marks_best: bool,
    /// The stream gets the short list in this format, and no other lines.
    pub short_list: Option<Format>,
    pub tables: RecordTables,
    /// Without one, the lines go to a stream.
    pub path: Option<PathBuf>,
}

impl OutputOptions {
    /// A file is ASCII, so that it does not depend on the locale of each run.
    pub(crate) fn layout(&self, spec: &SurveySpec, default: Format) -> Layout {
        let style = Style::new(self.style.ascii || self.path.is_some());
        Layout::new(spec, self.format.unwrap_or(default), style).comparing_with(&self.tables)
    }

    pub(super) fn short_list_layout(&self, spec: &SurveySpec) -> Option<Layout> {
        Some(Layout::new(spec, self.short_list?, self.style).comparing_with(&self.tables).subtitled("short list"))
    }

    /// Whether something is asked that only the whole survey can tell.
    pub(super) fn needs_all_records(&self) -> bool {
        self.marks_best || self.short_list.is_some()
    }
}

/// Lines go to the file if there is one. Otherwise they go to the stream: at once, or at the end if they are spooled.
pub(crate) struct SurveyRun<'a> {
    surveyor: &'a Surveyor,
    options: &'a OutputOptions,
    written: Written,
    file: Option<ResumableFile>,
    /// For a second pass, which marks or lists the best, or takes away marks that are no longer asked for.
    spool: Option<Spool>,
}

impl<'a> SurveyRun<'a> {
    /// Takes in what the file holds, if there is one. Lines that were marked by other tables are marked anew.
    pub(crate) fn open(surveyor: &'a Surveyor, layout: &Layout, options: &'a OutputOptions) -> Result<Self> {
        let Some(path) = &options.path else {
            let spool = options.needs_all_records().then(|| Spool::new(options)).transpose()?;
            return Ok(Self { surveyor, options, written: Written::nothing(layout), file: None, spool });
        };
        let mut file = ResumableFile::open(path)?;
        let mut spool = Spool::new(options)?;
        let written = Written::resume(&mut file, surveyor, layout, &mut |record| spool.add(record))?;
        if written.is_stale {
            let mut replacement = AtomicFile::new(path)?;
            spool.write(surveyor, layout, false, &mut |text| Ok(replacement.append(text)?))?;
            file.replace(replacement)?;
            return Self::open(surveyor, layout, options);
        }
        let spool = (options.needs_all_records() || written.has_marks).then_some(spool);
        Ok(Self { surveyor, options, written, file: Some(file), spool })
    }

    pub(crate) fn tally(&self) -> Tally {
        self.written.tally
    }

    /// Whether the survey has reached its end.
    pub(crate) fn is_whole(&self) -> bool {
        self.written.is_whole
    }

    /// Goes on to the end, unless `control` stops it; [`finish`](Self::finish) is due either way. `print` is the
    /// stream, and `report` is told the index that comes next.
    pub(crate) fn search(
        &mut self,
        control: &Control,
        mut print: impl FnMut(&[u8]) -> io::Result<()>,
        mut report: impl FnMut(u64),
    ) -> Result<()> {
        let Self { surveyor, written, file, spool, .. } = self;
        let prints_at_once = spool.is_none();
        let mut put = |text: &[u8]| match file {
            Some(file) => file.append(text).map_err(Error::File),
            None if prints_at_once && !text.is_empty() => print(text).map_err(Error::Stream),
            None => Ok(()),
        };
        put(std::mem::take(&mut written.missing_header).as_bytes())?;
        let mut text = Vec::new();
        surveyor.run(written.tally.next..surveyor.end(), control, |records, next| -> Result<()> {
            text.clear();
            for record in &records {
                written.tally.count(record);
                written.layout.write(record, None, &mut text);
                if let Some(spool) = spool {
                    spool.add(record)?;
                }
            }
            put(&text)?;
            report(next);
            Ok(())
        })?;
        written.is_whole = true;
        put(written.layout.footer().as_bytes())
    }

    /// Makes the second pass, if there is one. Tells how many codes may belong on the short list, but are not proved to.
    pub(crate) fn finish(self, stream: &mut impl Write) -> Result<u64> {
        let Self { surveyor, options, written: Written { layout, is_whole, has_marks, .. }, file, mut spool } = self;
        match (file, &mut spool) {
            (Some(file), Some(spool)) if is_whole && (options.marks_best || has_marks) => {
                let mut replacement = AtomicFile::new(file.path())?;
                spool.write(surveyor, &layout, true, &mut |text| Ok(replacement.append(text)?))?;
                file.replace(replacement)?;
            }
            (Some(file), _) => file.sync()?,
            (None, Some(spool)) if options.short_list.is_none() => {
                spool.write(surveyor, &layout, is_whole, &mut |text| stream.write_all(text).map_err(Error::Stream))?;
            }
            (None, _) => {}
        }
        spool.filter(|_| is_whole).map_or(Ok(0), |mut spool| spool.write_short_list(surveyor, options, stream))
    }
}
