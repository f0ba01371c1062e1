//! The stored lines of a survey, or of a shard of one, in JSONL or CSV.

use std::fmt::Display;
use std::path::Path;

use itertools::Itertools;
use num_bigint::BigUint;
use serde_json::Value;

use super::search_part::natural;
use super::{Error, Job, Lines, Result, SearchPart};
use crate::algebra::Exponent;

/// What a file given to `merge` turned out to be.
pub(crate) enum Opened {
    /// It has no line, and so names no job.
    Empty,
    Survey(SurveyPart),
    Search(SearchPart),
}

/// What cannot be worked out again from the job.
pub(crate) struct StoredLine {
    pub exponents: Vec<Exponent>,
    pub bounds: Option<(BigUint, BigUint)>,
    job: String,
}

#[derive(Clone, Copy)]
enum Layout {
    Jsonl,
    /// With the separator, and the columns of the exponents, the two bounds and the job.
    Csv(char, [usize; 4]),
}

pub(crate) struct SurveyPart {
    pub job: Job,
    lines: Lines,
    layout: Layout,
    label: String,
    first: Option<StoredLine>,
}

impl Opened {
    pub(crate) fn from_lines(mut lines: Lines) -> Result<Self> {
        let Some(mut text) = lines.next()? else { return Ok(Self::Empty) };
        let layout = match Layout::of_header(&text) {
            Some(layout) => {
                let Some(first) = lines.next()? else { return Ok(Self::Empty) };
                text = first;
                layout
            }
            None if text.starts_with("{\"exponents\"") || text.starts_with('{') && Job::label_in(&text).is_some() => {
                Layout::Jsonl
            }
            None => return SearchPart::read(&lines.path.clone(), &lines.with_rest(&text)?).map(Self::Search),
        };
        let refuse = |cause: String| Error::unusable(&lines.path, cause);
        let first = layout.parse(&text);
        if first.is_none() && !lines.is_ended {
            return Err(refuse("is unfinished: it stops inside its first line".to_owned()));
        }
        // The version is looked at first, since a newer line may be laid out otherwise.
        let job = Job::label_in(&text).map(Job::parse).transpose().map_err(refuse)?;
        let (first, job) = first.zip(job).ok_or_else(|| refuse("does not begin with a line of a survey".to_owned()))?;
        Ok(Self::Survey(SurveyPart { job, lines, layout, label: first.job.clone(), first: Some(first) }))
    }
}

impl SurveyPart {
    pub(crate) fn path(&self) -> &Path {
        &self.lines.path
    }

    pub(crate) fn is_csv(&self) -> bool {
        matches!(self.layout, Layout::Csv(..))
    }

    /// A refusal of the line last read.
    pub(crate) fn damaged(&self, cause: impl Display) -> Error {
        Error::unusable(self.path(), format!("is damaged at line {}: {cause}", self.lines.number))
    }

    /// The next line. One that a kill has cut short counts as the end.
    pub(crate) fn next_line(&mut self) -> Result<Option<StoredLine>> {
        if let Some(first) = self.first.take() {
            return Ok(Some(first));
        }
        let Some(text) = self.lines.next()? else { return Ok(None) };
        match self.layout.parse(&text) {
            Some(line) if line.job == self.label => Ok(Some(line)),
            _ if !self.lines.is_ended => Ok(None),
            Some(line) => Err(self.damaged(format!("this line is from another job or shard, {}", line.job))),
            None => Err(self.damaged("this is not a line of a survey")),
        }
    }
}

/// No cell that is read holds a separator or a quote, so splitting is enough.
fn cells(text: &str, separator: char) -> impl Iterator<Item = &str> {
    text.split(separator).map(|cell| cell.trim().trim_matches('"').trim())
}

fn exponent(text: &str) -> Option<Exponent> {
    if text == "inf" { Some(Exponent::Infinite) } else { text.parse().ok().map(Exponent::Finite) }
}

pub(super) fn json_exponent(value: &Value) -> Option<Exponent> {
    exponent(value.as_str().or_else(|| Some(value.as_number()?.as_str()))?)
}

impl Layout {
    fn of_header(text: &str) -> Option<Self> {
        [',', ';', '\t'].into_iter().find_map(|separator| {
            let column = |name| cells(text, separator).position(|cell| cell.eq_ignore_ascii_case(name));
            Some(Self::Csv(separator, [column("exponents")?, column("lower")?, column("upper")?, column("job")?]))
        })
    }

    fn parse(self, text: &str) -> Option<StoredLine> {
        #[derive(serde::Deserialize)]
        struct Keys {
            exponents: Vec<Value>,
            lower: Value,
            upper: Value,
            job: String,
        }
        match self {
            Self::Jsonl => {
                let Keys { exponents, lower, upper, job } = serde_json::from_str(text).ok()?;
                let bounds =
                    if lower.is_null() && upper.is_null() { None } else { Some((natural(&lower)?, natural(&upper)?)) };
                Some(StoredLine { exponents: exponents.iter().map(json_exponent).collect::<Option<_>>()?, bounds, job })
            }
            Self::Csv(separator, columns) => {
                let cells = cells(text, separator).collect_vec();
                let [exponents, lower, upper, job] = columns.map(|column| cells.get(column).copied());
                let bounds = match (lower?, upper?) {
                    ("", "") => None,
                    (lower, upper) => Some((lower.parse().ok()?, upper.parse().ok()?)),
                };
                let exponents = exponents?.trim_matches(['[', ']']).split_whitespace().map(exponent);
                Some(StoredLine { exponents: exponents.collect::<Option<_>>()?, bounds, job: job?.to_owned() })
            }
        }
    }
}
