//! The files given to a merge, and the lines of those that hold a shard of a survey.

use std::fmt::Display;
use std::io::Read;
use std::path::Path;

use super::format::{Cells, Format, READ_COLUMNS, READ_COLUMNS_WITH_LABEL, StoredLine};
use super::job_label::JobLabel;
use crate::algebra::Shard;
use crate::explore::files::{CsvHeader, CsvReader, CsvRow, LineReader, Origin, fault, is_blank, is_comment};
use crate::store::{Contents, Error, Result};

/// How many lines of titles and comments may stand above a survey. None can hide a row, since a merge knows them all.
const MAX_PREAMBLE: usize = 20;

/// What a file given to a merge turned out to be.
pub(crate) enum PartFile {
    /// It has no line, and so names no job.
    Empty,
    Survey(Box<SurveyPart>),
    /// It is no survey, and was read whole.
    Other {
        text: String,
        /// What is wrong with it, if it was meant for a survey after all.
        suspicion: Option<Error>,
    },
}

/// The stored lines of a survey or of a shard of one, in JSONL or CSV.
pub(crate) struct SurveyPart {
    job: JobLabel,
    /// As the first line spells it.
    job_text: String,
    reader: Reader,
    /// It was read to learn the job.
    first: Option<StoredLine>,
}

enum Reader {
    Jsonl(LineReader),
    Csv(Box<CsvReader>),
}

/// A line, whether or not it makes sense.
enum ParsedLine {
    Good(StoredLine),
    /// With as much of the job's label as it has.
    Faulty {
        cause: String,
        job: Option<String>,
    },
    /// A kill may have cut it short.
    Fragment,
}

impl PartFile {
    /// `-` is standard input.
    pub(crate) fn open(path: &Path) -> Result<Self> {
        let mut lines = LineReader::open(path)?;
        let mut head = Vec::new();
        let mut preamble = 0;
        let mut separator = None;
        // A title or a comment can look like a faulty header or a row, so this counts only if nothing else is found.
        let mut suspicion = None;
        while preamble <= MAX_PREAMBLE
            && let Some(bytes) = lines.next()?
        {
            let text = String::from_utf8_lossy(&bytes);
            let is_json = text.trim_start().starts_with('{');
            if is_json && (text.starts_with("{\"exponents\"") || names_job(&text)) {
                let first = ParsedLine::of_json(&text, lines.is_ended());
                return SurveyPart::new(Reader::Jsonl(lines), first).map(|part| Self::Survey(part.into()));
            }
            let with_label =
                || CsvHeader::read(&text, &READ_COLUMNS_WITH_LABEL, separator).filter(|header| header.is_ok());
            let header =
                if is_json { None } else { with_label().or_else(|| CsvHeader::read(&text, &READ_COLUMNS, separator)) };
            match header {
                Some(Ok(header)) => {
                    let mut reader = Reader::Csv(CsvReader::new(header, lines).into());
                    let Some(first) = reader.next()? else { return Ok(Self::Empty) };
                    return SurveyPart::new(reader, first).map(|part| Self::Survey(part.into()));
                }
                Some(Err(cause)) => suspicion = Some(lines.damaged(cause)),
                None if text.trim_start_matches(',').starts_with('[') && JobLabel::find(&text).is_some() => {
                    suspicion.get_or_insert(lines.damaged("this row has no header above it, to name its columns"));
                }
                None => {}
            }
            separator = CsvHeader::stated_separator(&text).or(separator);
            preamble += usize::from(!is_blank(&text));
            head.extend(bytes);
            head.extend(lines.is_ended().then_some(b'\n'));
        }
        if preamble == 0 {
            return Ok(Self::Empty);
        }
        match Contents::of_stream(head.chain(lines), path) {
            Ok(all) => Ok(Self::Other { text: all.text, suspicion }),
            Err(error) => Err(suspicion.unwrap_or(error)),
        }
    }
}

/// Some programs escape the slash of the label.
fn names_job(json: &str) -> bool {
    JobLabel::find(json).is_some() || json.contains(r#""survey\/"#)
}

impl ParsedLine {
    fn of_json(text: &str, is_ended: bool) -> Self {
        if !is_ended && !text.trim_end().ends_with('}') {
            return Self::Fragment;
        }
        match Cells::of_json(text).and_then(Cells::stored_line) {
            Ok(line) => Self::Good(line),
            Err(cause) => Self::Faulty { cause, job: JobLabel::find(text).map(str::to_owned) },
        }
    }

    fn of_csv(row: &CsvRow) -> Self {
        // We write the job last, so a row that has begun its label has all its numbers.
        let job = row.cell("job").ok().filter(|job| !job.is_empty());
        if !row.is_ended && job.is_none() {
            return Self::Fragment;
        }
        match Cells::of_csv(row).and_then(Cells::stored_line) {
            Ok(line) => Self::Good(line),
            Err(cause) => Self::Faulty { cause, job: job.map(str::to_owned) },
        }
    }
}

impl Reader {
    fn lines(&self) -> &LineReader {
        match self {
            Self::Jsonl(lines) => lines,
            Self::Csv(rows) => rows.lines(),
        }
    }

    fn next(&mut self) -> Result<Option<ParsedLine>> {
        match self {
            Self::Jsonl(lines) => {
                while let Some(bytes) = lines.next()? {
                    let text = String::from_utf8_lossy(&bytes);
                    if !is_blank(&text) && !is_comment(&text) {
                        return Ok(Some(ParsedLine::of_json(&text, lines.is_ended())));
                    }
                }
                Ok(None)
            }
            Self::Csv(rows) => Ok(rows.next_row()?.as_ref().map(ParsedLine::of_csv)),
        }
    }
}

impl SurveyPart {
    fn new(reader: Reader, first: ParsedLine) -> Result<Self> {
        let lines = reader.lines();
        let refuse = |cause: String| Error::unusable(lines.path(), cause);
        let read_job = |text: &str| JobLabel::find(text).map(JobLabel::parse).transpose().map_err(refuse);
        let first = match first {
            ParsedLine::Good(line) => line,
            ParsedLine::Faulty { cause, job } => {
                // The version is looked at first, since a newer line may be laid out otherwise.
                read_job(&job.unwrap_or_default())?;
                return Err(lines.damaged(cause));
            }
            ParsedLine::Fragment => return Err(refuse("is unfinished: it stops inside its first line".to_owned())),
        };
        let Some(job) = read_job(&first.job)? else {
            let expected = "expected a label such as survey/1 p=2 a=2 n=7 metric=lee";
            return Err(lines.damaged(fault("job", &first.job, expected)));
        };
        Ok(Self { job, job_text: first.job.clone(), reader, first: Some(first) })
    }

    pub(crate) fn path(&self) -> &Path {
        self.reader.lines().path()
    }

    pub(super) fn job(&self) -> &JobLabel {
        &self.job
    }

    /// A whole survey is its own only shard.
    pub(super) fn origin(&self) -> Origin<'_> {
        let shard = self.job.shard.unwrap_or_else(|| Shard::new(1, 1).expect("1/1 is a shard"));
        Origin { path: self.path(), shard, job: self.job.whole.clone() }
    }

    pub(super) fn format(&self) -> Format {
        match self.reader {
            Reader::Jsonl(_) => Format::Jsonl,
            Reader::Csv(_) => Format::Csv,
        }
    }

    /// A refusal of the line last read.
    pub(super) fn damaged(&self, cause: impl Display) -> Error {
        self.reader.lines().damaged(cause)
    }

    /// The next line. One that a kill has cut short counts as the end.
    pub(super) fn next_line(&mut self) -> Result<Option<StoredLine>> {
        if let Some(first) = self.first.take() {
            return Ok(Some(first));
        }
        let line = match self.reader.next()? {
            Some(ParsedLine::Good(line)) => line,
            Some(ParsedLine::Faulty { cause, .. }) => return Err(self.damaged(cause)),
            Some(ParsedLine::Fragment) | None => return Ok(None),
        };
        if line.job == self.job_text {
            Ok(Some(line))
        } else if !self.reader.lines().is_ended() && self.job_text.starts_with(&line.job) {
            Ok(None)
        } else {
            Err(self.damaged(format!("this line is from another job or shard, {}", line.job)))
        }
    }
}
