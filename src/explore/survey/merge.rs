//! Joining the shards of a survey.
//!
//! The job says which ideals there are and which shard has each. Walking through them shows whether
//! every part is whole, with no need for a mark at its end, or for a file from a shard with no ideal.

use std::collections::BTreeSet;
use std::io::Write;

use super::format::Format;
use super::output::OutputOptions;
use super::part::SurveyPart;
use super::record::{Interval, Record, Tally};
use super::spec::SurveySpec;
use super::spool::Spool;
use super::surveyor::{Classes, Surveyor};
use crate::explore::error::{Error, Result};
use crate::explore::files::{Faults, ResumableFile, Shards};
use crate::store::{self, AtomicFile};

/// The parts of one survey.
pub(crate) struct Merge {
    shards: Shards<SurveyPart>,
    faults: Faults,
    spec: SurveySpec,
    /// That of the first part.
    format: Format,
}

pub(crate) struct Merged {
    pub tally: Tally,
    /// The codes that may belong on the short list, but are not proved to.
    pub undecided: u64,
}

impl Merge {
    /// `faults` are those of the other files.
    pub(crate) fn new(parts: Vec<SurveyPart>, mut faults: Faults) -> Result<Self> {
        if parts.is_empty() {
            return Err(faults.without_parts());
        }
        let shards = faults.sort_out(parts, SurveyPart::origin, |one, other| one.job().whole == other.job().whole);
        let first = shards.parts.values().next().expect("a job has a part");
        let spec = first.job().spec().map_err(|cause| store::Error::unusable(first.path(), cause))?;
        Ok(Self { format: first.format(), shards, faults, spec })
    }

    pub(crate) fn spec(&self) -> &SurveySpec {
        &self.spec
    }

    /// Writes what one run of the job writes, by default in the format of the first part. With any fault it writes
    /// nothing.
    pub(crate) fn write(self, options: &OutputOptions, stream: &mut impl Write) -> Result<Merged> {
        let Self { shards, mut faults, spec, format } = self;
        let layout = options.layout(&spec, format);
        let surveyor = Surveyor::new(&spec, 1)?;
        let mut spool = Spool::new(options)?;
        let replacement = options.path.as_deref().map(AtomicFile::new).transpose()?;
        let tally = gather(&surveyor, shards, &mut spool, &mut faults)?;
        faults.check()?;
        match options.path.as_deref().zip(replacement) {
            Some((path, mut replacement)) => {
                spool.write(&surveyor, &layout, true, &mut |text| Ok(replacement.append(text)?))?;
                ResumableFile::open(path)?.complete(replacement)?;
            }
            None if options.short_list.is_some() => {}
            None => spool.write(&surveyor, &layout, true, &mut |text| stream.write_all(text).map_err(Error::Stream))?,
        }
        Ok(Merged { tally, undecided: spool.write_short_list(&surveyor, options, stream)? })
    }
}

/// Takes each ideal's bounds from its shard.
fn gather(surveyor: &Surveyor, shards: Shards<SurveyPart>, spool: &mut Spool, faults: &mut Faults) -> Result<Tally> {
    let Shards { mut parts, count } = shards;
    let mut tally = Tally::default();
    let (mut missing, mut broken) = (BTreeSet::new(), BTreeSet::new());
    for outlined in surveyor.outline(0..surveyor.end(), Classes::OfCodes) {
        let outlined = outlined?;
        let (index, number) = (outlined.index, surveyor.shard_of(&outlined, count));
        match parts.get_mut(&number).map(|part| next_record(part, outlined)) {
            Some(Ok(record)) => {
                tally.count(&record);
                spool.add(&record)?;
            }
            Some(Err(error)) => {
                faults.add(error);
                broken.insert(number);
                let part = parts.remove(&number).expect("the part was just read");
                if surveyor.outline_at(index, Classes::OfIdeals)?.is_none() {
                    let advice = "may have left out a class of codes: run the survey again on this file, which adds it";
                    faults.add(store::Error::unusable(part.path(), advice));
                }
            }
            None if broken.contains(&number) => {}
            None => {
                missing.insert(number);
            }
        }
        if missing.len() + broken.len() == count as usize {
            break;
        }
    }
    for part in parts.values_mut() {
        match part.next_line() {
            Ok(None) => {}
            Ok(Some(_)) => faults.add(part.damaged("this line is repeated, or not of this shard")),
            Err(error) => faults.add(error),
        }
    }
    faults.missing(missing.into_iter(), count);
    Ok(tally)
}

fn next_record(part: &mut SurveyPart, outlined: Record) -> store::Result<Record> {
    let due = &outlined.label;
    let Some(line) = part.next_line()? else {
        let cause = format!("is unfinished: shard {} stops before the ideal {due}", part.origin().shard);
        return Err(store::Error::unusable(part.path(), cause));
    };
    if line.label != *due {
        let found = line.label;
        let cause = format!("this is the ideal {found}, but {due} is due, so a line is missing, repeated or moved");
        return Err(part.damaged(cause));
    }
    outlined.with_bounds(line.bounds.clone()).ok_or_else(|| match line.bounds {
        Some(Interval { lower, upper }) => part.damaged(format!("the bounds {lower} and {upper} cannot hold")),
        None => part.damaged("`lower` and `upper` are empty, but only the zero code has no distance"),
    })
}
