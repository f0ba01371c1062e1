//! Joining the shards of a survey.
//!
//! The job says which ideals there are and which shard has each. Walking through them shows whether
//! every part is whole, with no need for a mark at its end, or for a file from a shard with no ideal.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Write;

use itertools::Itertools;

use super::Faults;
use crate::algebra::Shard;
use crate::algebra::survey::{Classes, Surveyor};
use crate::cli::ledger::Ledger;
use crate::cli::output::Output;
use crate::cli::survey::{Listing, status_with};
use crate::cli::{Result, Status};
use crate::report::survey::{Entry, Format};
use crate::store::{self, Draft, SurveyPart};

pub(super) fn merge(parts: Vec<SurveyPart>, mut faults: Faults, listing: &Listing, out: &mut Output) -> Result<Status> {
    let only = Shard::new(1, 1)?;
    let (parts, count) = faults.sort_out(
        parts,
        |part| (part.path(), part.job.shard.unwrap_or(only), part.job.whole.clone()),
        |one, other| one.job.whole == other.job.whole,
    );
    let first = parts.values().next().expect("a job has a part");
    let unknown =
        || store::Error::unusable(first.path(), format!("names a job that makes no sense: {}", first.job.whole));
    let survey = first.job.survey().ok_or_else(unknown)?;
    let writer = listing.writer(&survey, if first.is_csv() { Format::Csv } else { Format::Jsonl }, out.style);
    let (surveyor, mut ledger) = (survey.start()?, Ledger::new(listing.best)?);
    let draft = listing.out.as_deref().map(Draft::new).transpose()?;
    let intervals = gather(&surveyor, parts, count, &mut ledger, &mut faults)?;
    faults.check()?;
    match draft {
        Some(mut draft) => {
            ledger.write(&surveyor, &writer, true, |text| Ok(draft.append(text)?))?;
            draft.create()?;
        }
        None => ledger.write(&surveyor, &writer, true, |text| Ok(out.write_all(text.as_bytes())?))?,
    }
    out.flush()?;
    Ok(status_with(intervals, out))
}

/// Takes each ideal's bounds from its shard, and counts the intervals.
fn gather(
    surveyor: &Surveyor,
    mut parts: BTreeMap<u32, SurveyPart>,
    count: u32,
    ledger: &mut Ledger,
    faults: &mut Faults,
) -> Result<u64> {
    let (mut missing, mut broken, mut intervals) = (BTreeSet::new(), BTreeSet::new(), 0);
    for row in surveyor.outline() {
        let (index, blank) = (row.index, Entry::of(row)?);
        let number = surveyor.owner(&blank.exponents, count);
        match parts.get_mut(&number).map(|part| next_entry(part, blank, number, count)) {
            Some(Ok(entry)) => {
                intervals += u64::from(entry.is_interval());
                ledger.add(&entry)?;
            }
            Some(Err(error)) => {
                faults.add(error);
                if let Some(part) = parts.remove(&number).filter(|_| surveyor.admit(index, Classes::OfIdeals).is_none())
                {
                    let advice = "may have left out a class of codes: run the survey again on this file, which adds it";
                    faults.add(store::Error::unusable(part.path(), advice));
                }
                broken.insert(number);
            }
            None if broken.contains(&number) => {}
            None => drop(missing.insert(number)),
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
    Ok(intervals)
}

fn next_entry(part: &mut SurveyPart, blank: Entry, number: u32, count: u32) -> store::Result<Entry> {
    let ideal = |entry: &Entry| entry.exponents.iter().join(",");
    match part.next_line()? {
        None => {
            let cause = format!("is unfinished: shard {number}/{count} stops before the ideal {}", ideal(&blank));
            Err(store::Error::unusable(part.path(), cause))
        }
        Some(line) if line.exponents != blank.exponents => Err(part.damaged(format!(
            "this is the ideal {}, but {} is due, so a line is missing, repeated or moved",
            line.exponents.iter().join(","),
            ideal(&blank)
        ))),
        Some(line) => blank.with_bounds(line.bounds.clone()).ok_or_else(|| {
            part.damaged(match line.bounds {
                Some((lower, upper)) => format!("the bounds {lower} and {upper} cannot hold"),
                None => "`lower` and `upper` are empty, but only the zero code has no distance".to_owned(),
            })
        }),
    }
}
