//! Going on from the file of an earlier run.
//!
//! A line is kept only if it is, byte for byte, what this survey would write there for some bounds.
//! So every format can be resumed, and no other file passes for ours.

use itertools::Itertools;
use num_bigint::BigUint;

use super::{Rest, Run};
use crate::algebra::survey::Classes;
use crate::cli::Result;
use crate::report::survey::{BREAK, Entry, Standing, Writer};
use crate::store::{self, Gap, Job, Journal};

const MARKS: [Option<Standing>; 4] = [None, Some(Standing::Best), Some(Standing::Beaten), Some(Standing::Open)];

impl Run<'_> {
    /// Takes in what the journal holds. `None` if nothing is left to write.
    pub(super) fn resume(&mut self) -> Result<Option<Rest>> {
        let Some(mut journal) = self.journal.take() else {
            return Ok(Some(Rest { header: self.writer.header(), from: 0 }));
        };
        let rest = self.read(&mut journal, Classes::OfCodes)?;
        // What follows a hole is given up, so a whole line before it must have shown that the file is ours.
        if journal.gap() == Some(Gap::Hole) && self.lines == 0 {
            return Err(self.refusal(&mut journal, String::new()).into());
        }
        if rest.is_some() || journal.gap().is_some() {
            journal.go_on()?;
        }
        self.journal = Some(journal);
        Ok(rest)
    }

    pub(super) fn read(&mut self, journal: &mut Journal, classes: Classes) -> Result<Option<Rest>> {
        if let Some(unwrapped) = self.writer.unwrapped()
            && journal.starts_with(&unwrapped.header())?
        {
            self.writer = unwrapped;
        }
        let (surveyor, writer, header) = (self.surveyor, self.writer, self.writer.header());
        let mut missing = header.as_str();
        while !missing.is_empty() {
            let line = journal.read_line()?;
            match missing.strip_prefix(&line) {
                Some(rest) if line.ends_with('\n') => missing = rest,
                Some(_) => return Ok(Some(Rest { header: missing.to_owned(), from: 0 })),
                None => return Err(self.refusal(journal, line).into()),
            }
        }
        let (mut outline, mut from) = (surveyor.outline_with(classes), 0);
        let last = loop {
            let line = journal.read_line()?;
            // An empty rest needs no look at the outline, whose next row may be far off.
            let Some(row) = (!line.is_empty()).then(|| outline.next()).flatten() else { break line };
            let (index, code) = (row.index, row.code.clone());
            let blank = Entry::of(row)?;
            if !line.ends_with('\n') && could_begin(writer, &blank, &line) {
                break String::new();
            }
            let Some((entry, mark)) = reading(writer, &blank, &line, |ours| ours == line) else {
                return Err(self.refusal(journal, line).into());
            };
            if let Some((ideal, (lower, upper))) = code.ideal().zip(entry.bounds.clone()) {
                surveyor.remember(ideal.exponents(), lower, upper);
            }
            self.count(&entry)?;
            self.has_marks |= mark.is_some();
            from = index + 1;
        };
        match writer.footer().strip_prefix(&last) {
            Some(_) if !last.ends_with('\n') => Ok(Some(Rest { header: String::new(), from })),
            Some(_) if journal.read_line()?.is_empty() => Ok(None),
            _ => Err(self.refusal(journal, last).into()),
        }
    }

    fn refusal(&self, journal: &mut Journal, line: String) -> store::Error {
        // After a header, the next line names the job.
        let text = line + &journal.read_line().unwrap_or_default();
        let cause = match Job::label_in(&text).map(|label| (label, Job::parse(label))) {
            Some((_, Err(cause))) => cause,
            Some((label, Ok(_))) if label != self.writer.job() => {
                format!("holds another job ({label}): name another file")
            }
            _ if self.lines > 0 => {
                format!("is not as this survey left it, after {} good lines: name another file", self.lines)
            }
            _ => "exists, and is not this survey in this format: name another file".to_owned(),
        };
        store::Error::unusable(journal.path(), cause)
    }
}

/// The entry and the mark with which the line of `blank` `fits`, taking the bounds from the first numbers in `line`.
fn reading(
    writer: &Writer,
    blank: &Entry,
    line: &str,
    fits: impl Fn(&str) -> bool,
) -> Option<(Entry, Option<Standing>)> {
    let mut ours = String::new();
    writer.before_bounds(blank, &mut ours);
    let rest = line.strip_prefix(&ours)?.replace(BREAK, "");
    let numerals = rest.split(|c: char| !c.is_ascii_digit()).filter(|digits| !digits.is_empty());
    let numbers: Vec<BigUint> = numerals.take(2).filter_map(|digits| digits.parse().ok()).collect();
    let pairs = numbers.iter().rev().map(|upper| Some((numbers[0].clone(), upper.clone())));
    let entries = pairs.chain([None]).filter_map(|bounds| blank.clone().with_bounds(bounds));
    entries.cartesian_product(MARKS).find(|(entry, mark)| {
        ours.clear();
        writer.line(entry, *mark, &mut ours);
        fits(&ours)
    })
}

/// Whether a kill could have left `fragment` of the line of `blank`.
fn could_begin(writer: &Writer, blank: &Entry, fragment: &str) -> bool {
    let mut start = String::new();
    writer.before_bounds(blank, &mut start);
    match Job::label_in(fragment) {
        Some(_) => reading(writer, blank, fragment, |ours| ours.starts_with(fragment)).is_some(),
        None => start.starts_with(fragment) || fragment.starts_with(&start),
    }
}
