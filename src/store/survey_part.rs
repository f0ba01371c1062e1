//! The stored lines of a survey, or of a shard of one, in JSONL or CSV.

use std::fmt::Display;
use std::io::Read;
use std::path::Path;

pub(super) use super::survey_line::json_exponent;
use super::survey_line::{StoredLine, fault, is_comment};
use super::survey_table::{Header, Table};
use super::{Contents, Error, Job, Lines, Result, SearchPart};

/// How many lines of titles and comments may stand above a survey. None can hide a row, since `merge` knows them all.
const MAX_PREAMBLE: usize = 20;

/// What a file given to `merge` turned out to be.
pub(crate) enum Opened {
    /// It has no line, and so names no job.
    Empty,
    Survey(SurveyPart),
    Search(SearchPart),
}

pub(crate) struct SurveyPart {
    pub job: Job,
    rows: Rows,
    label: String,
    first: Option<StoredLine>,
}

enum Rows {
    Jsonl(Lines),
    Csv(Box<Table>),
}

/// A line that was read, or why it could not be.
struct Attempt {
    line: std::result::Result<StoredLine, String>,
    /// As much of the label as there is.
    label: Option<String>,
    /// Whether a kill may have cut it short.
    is_fragment: bool,
}

impl Opened {
    pub(crate) fn from_lines(mut lines: Lines) -> Result<Self> {
        let (mut head, mut preamble, mut separator) = (Vec::new(), 0, None);
        // A title or a comment can look like a faulty header or a row, so this counts only if nothing else is found.
        let mut suspicion = None;
        while preamble <= MAX_PREAMBLE
            && let Some(bytes) = lines.next()?
        {
            let text = String::from_utf8_lossy(&bytes);
            let is_json = text.trim_start().starts_with('{');
            if is_json && (text.starts_with("{\"exponents\"") || names_job(&text)) {
                let first = Attempt::of_json(&text, &lines);
                return SurveyPart::open(Rows::Jsonl(lines), first);
            }
            match Header::read(&text, separator).filter(|_| !is_json) {
                Some(Ok(header)) => {
                    let mut rows = Rows::Csv(Table::new(header, lines).into());
                    return rows.next()?.map_or(Ok(Self::Empty), |first| SurveyPart::open(rows, first));
                }
                Some(Err(cause)) => suspicion = Some(damaged(&lines, cause)),
                None if text.starts_with('[') && Job::label_in(&text).is_some() => {
                    suspicion.get_or_insert(damaged(&lines, "this row has no header above it, to name its columns"));
                }
                None => {}
            }
            separator = Header::stated_separator(&text).or(separator);
            preamble += usize::from(!is_blank(&text));
            head.extend(bytes);
            head.extend(lines.is_ended.then_some(b'\n'));
        }
        if preamble == 0 {
            return Ok(Self::Empty);
        }
        let path = lines.path.clone();
        let part = Contents::of_stream(head.chain(lines), &path).and_then(|all| SearchPart::read(&path, &all.text));
        part.map(Self::Search).map_err(|error| suspicion.unwrap_or(error))
    }
}

/// Some programs escape the slash of the label.
fn names_job(json: &str) -> bool {
    Job::label_in(json).is_some() || json.contains(r#""survey\/"#)
}

/// A spreadsheet saves a blank row as its separators.
fn is_blank(line: &str) -> bool {
    line.chars().all(|c| c.is_whitespace() || matches!(c, ',' | ';'))
}

/// A refusal of the line last read.
fn damaged(lines: &Lines, cause: impl Display) -> Error {
    Error::unusable(&lines.path, format!("is damaged at line {}: {cause}", lines.number))
}

impl Attempt {
    fn of_json(text: &str, lines: &Lines) -> Self {
        let line = StoredLine::of_json(text);
        let label = line.as_ref().map_or(Job::label_in(text), |line| Some(&line.job)).map(str::to_owned);
        Self { is_fragment: !lines.is_ended && !text.trim_end().ends_with('}'), line, label }
    }
}

impl Rows {
    fn lines(&self) -> &Lines {
        match self {
            Self::Jsonl(lines) => lines,
            Self::Csv(table) => table.lines(),
        }
    }

    fn next(&mut self) -> Result<Option<Attempt>> {
        match self {
            Self::Jsonl(lines) => {
                while let Some(bytes) = lines.next()? {
                    let text = String::from_utf8_lossy(&bytes);
                    if !is_blank(&text) && !is_comment(&text) {
                        return Ok(Some(Attempt::of_json(&text, lines)));
                    }
                }
                Ok(None)
            }
            // We write the job last, so a row that has begun its label has all its numbers.
            Self::Csv(table) => Ok(table.next_row()?.map(|row| {
                let label = row.job().filter(|label| !label.is_empty()).map(str::to_owned);
                Attempt { is_fragment: !table.lines().is_ended && label.is_none(), line: row.line(), label }
            })),
        }
    }
}

impl SurveyPart {
    fn open(rows: Rows, first: Attempt) -> Result<Opened> {
        let lines = rows.lines();
        let refuse = |cause: String| Error::unusable(&lines.path, cause);
        if first.is_fragment {
            return Err(refuse("is unfinished: it stops inside its first line".to_owned()));
        }
        // The version is looked at first, since a newer line may be laid out otherwise.
        let job = first.label.as_deref().and_then(Job::label_in).map(Job::parse).transpose().map_err(refuse)?;
        let first = first.line.map_err(|cause| damaged(lines, cause))?;
        let unknown =
            || damaged(lines, fault("job", &first.job, "expected a label such as survey/1 p=2 a=2 n=7 metric=lee"));
        let job = job.ok_or_else(unknown)?;
        Ok(Opened::Survey(Self { job, rows, label: first.job.clone(), first: Some(first) }))
    }

    pub(crate) fn path(&self) -> &Path {
        &self.rows.lines().path
    }

    pub(crate) fn is_csv(&self) -> bool {
        matches!(self.rows, Rows::Csv(_))
    }

    /// A refusal of the line last read.
    pub(crate) fn damaged(&self, cause: impl Display) -> Error {
        damaged(self.rows.lines(), cause)
    }

    /// The next line. One that a kill has cut short counts as the end.
    pub(crate) fn next_line(&mut self) -> Result<Option<StoredLine>> {
        if let Some(first) = self.first.take() {
            return Ok(Some(first));
        }
        let Some(attempt) = self.rows.next()?.filter(|attempt| !attempt.is_fragment) else { return Ok(None) };
        match attempt.line.map_err(|cause| self.damaged(cause))? {
            line if line.job == self.label => Ok(Some(line)),
            line if !self.rows.lines().is_ended && self.label.starts_with(&line.job) => Ok(None),
            line => Err(self.damaged(format!("this line is from another job or shard, {}", line.job))),
        }
    }
}
