//! `hensel merge`: from the shards of a job to what one run gives.

mod hunt;
mod search;

use std::io::Write;
use std::path::{Path, PathBuf};

use super::output::Output;
use super::survey::{Listing, status_with};
use super::{Result, Status};
use crate::explore::files::Faults;
use crate::explore::hunt::{Label, StoredHunt};
use crate::explore::survey::{Merge, PartFile, SurveyPart};
use crate::store::{self, Config, SearchPart};

const EXAMPLES: &str = "\
Examples:
  hensel merge part*.jsonl --best --out n63.csv
  hensel merge part*.csv --format table
  hensel merge hunt/part-* --table z4.csv --format table
  hensel merge qr71-*.toml

Without --format, the result is written like the parts. A part that is missing, repeated, unfinished or from another job is named.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, override_usage = "hensel merge FILE... [OPTIONS]")]
pub(super) struct Args {
    /// Parts of a survey or a hunt, in jsonl or csv; or the JSON or the checkpoints of distance --shard
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    pub listing: Listing,
}

/// What a file turned out to be.
enum Part {
    /// It has no line, and so names no job.
    Empty,
    Survey(Box<SurveyPart>),
    Hunt(StoredHunt),
    Search(SearchPart),
}

impl Part {
    fn open(path: &Path) -> store::Result<Self> {
        match PartFile::open(path)? {
            PartFile::Empty => Ok(Self::Empty),
            PartFile::Survey(part) => Ok(Self::Survey(part)),
            PartFile::Other { text, .. } if Label::stands_in(&text) => StoredHunt::read(path, &text).map(Self::Hunt),
            PartFile::Other { text, suspicion } => {
                SearchPart::read(path, &text).map(Self::Search).map_err(|error| suspicion.unwrap_or(error))
            }
        }
    }
}

pub(super) fn run(args: &Args, config: &Config, out: &mut Output) -> Result<Status> {
    let mut faults = Faults::default();
    let mut surveys = Vec::new();
    let mut hunts = Vec::new();
    let mut searches = Vec::<SearchPart>::new();
    for path in &args.files {
        match Part::open(path) {
            Ok(Part::Empty) => faults.empty(path),
            Ok(Part::Survey(part)) => surveys.push(*part),
            Ok(Part::Hunt(part)) => hunts.push(part),
            Ok(Part::Search(mut part)) => {
                // Each part has the whole matrix, which is held only once.
                if let Some(earlier) = searches.iter().find(|earlier| earlier.code == part.code) {
                    part.code = earlier.code.clone();
                }
                searches.push(part);
            }
            Err(error) => faults.add(error),
        }
    }
    if hunts.len() > searches.len().max(surveys.len()) {
        surveys.iter().for_each(|part| faults.foreign(part.path(), "a survey"));
        searches.iter().for_each(|part| faults.foreign(&part.path, "a distance search"));
        return hunt::merge(hunts, faults, &args.listing, config, out);
    }
    hunts.iter().for_each(|part| faults.foreign(&part.path, "a hunt"));
    if searches.len() > surveys.len() {
        surveys.iter().for_each(|part| faults.foreign(part.path(), "a survey"));
        return search::merge(searches, faults, &args.listing, config, out);
    }
    searches.iter().for_each(|part| faults.foreign(&part.path, "a distance search"));
    let merge = Merge::new(surveys, faults)?;
    let options = args.listing.options(merge.spec(), config, out)?;
    let merged = merge.write(&options, out)?;
    out.flush()?;
    Ok(status_with(merged.tally.intervals, merged.undecided, out))
}
