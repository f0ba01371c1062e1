//! `hensel merge`: from the shards of a job to what one run gives.

mod search;
mod survey;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use itertools::Itertools;

use super::output::Output;
use super::survey::Listing;
use super::{Failure, Result, Status};
use crate::algebra::Shard;
use crate::store::{Lines, Opened, SearchPart};

/// No more faults than this are spelled out.
const MAX_FAULTS_SHOWN: usize = 40;

const EXAMPLES: &str = "\
Examples:
  hensel merge part*.jsonl --best --out n63.csv
  hensel merge part*.csv --format table
  hensel merge qr71-*.toml

Without --format, the result is written like the parts. A part that is missing, repeated, unfinished or from another job is named.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, override_usage = "hensel merge FILE... [OPTIONS]")]
pub(super) struct Args {
    /// Parts of a survey, in jsonl or csv; or the JSON or the checkpoints of distance --shard
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    pub listing: Listing,
}

pub(super) fn run(args: &Args, out: &mut Output) -> Result<Status> {
    let (mut faults, mut surveys, mut searches) = (Faults::default(), Vec::new(), Vec::<SearchPart>::new());
    for path in &args.files {
        match Lines::open(path).and_then(Opened::from_lines) {
            Ok(Opened::Empty) => faults.empty_files.push(path.clone()),
            Ok(Opened::Survey(part)) => surveys.push(part),
            Ok(Opened::Search(mut part)) => {
                // Each part has the whole matrix, which is held only once.
                if let Some(earlier) = searches.iter().find(|earlier| earlier.code == part.code) {
                    part.code = earlier.code.clone();
                }
                searches.push(part);
            }
            Err(error) => faults.add(error),
        }
    }
    if searches.len() > surveys.len() {
        surveys.iter().for_each(|part| faults.foreign(part.path(), "a survey"));
        return search::merge(searches, faults, &args.listing, out);
    }
    searches.iter().for_each(|part| faults.foreign(&part.path, "a distance search"));
    if surveys.is_empty() {
        if faults.found.is_empty() {
            faults.add("no file has a line that names a job");
        }
        return Err(faults.failure());
    }
    survey::merge(surveys, faults, &args.listing, out)
}

/// All that stands in the way of a merge, so that one message can name it.
#[derive(Default)]
struct Faults {
    found: Vec<String>,
    /// No fault by themselves, since a shard of a survey may have no ideal.
    empty_files: Vec<PathBuf>,
}

impl Faults {
    fn add(&mut self, fault: impl ToString) {
        self.found.push(fault.to_string());
    }

    fn foreign(&mut self, path: &Path, job: &str) {
        self.add(format!("{} is from another job ({job})", path.display()));
    }

    /// `numbers` ascend.
    fn missing(&mut self, numbers: impl Iterator<Item = u32>, count: u32) {
        for (first, last) in
            numbers.map(|i| (i, i)).coalesce(|x, y| if x.1 + 1 == y.0 { Ok((x.0, y.1)) } else { Err((x, y)) })
        {
            if last - first < 8 {
                (first..=last).for_each(|number| self.add(format!("shard {number}/{count} is missing")));
            } else {
                self.add(format!("shards {first}/{count} to {last}/{count} are missing"));
            }
        }
    }

    /// Keeps one part for each shard of the job that most `parts` have, and gives their number of shards.
    /// `place` gives a part's file, its shard and the name of its job. There must be a part.
    fn sort_out<P>(
        &mut self,
        parts: Vec<P>,
        place: impl Fn(&P) -> (&Path, Shard, String),
        same_job: impl Fn(&P, &P) -> bool,
    ) -> (BTreeMap<u32, P>, u32) {
        let mut jobs: Vec<Vec<P>> = Vec::new();
        for part in parts {
            match jobs
                .iter_mut()
                .find(|job| same_job(&job[0], &part) && place(&job[0]).1.count() == place(&part).1.count())
            {
                Some(job) => job.push(part),
                None => jobs.push(vec![part]),
            }
        }
        jobs.sort_by_key(|job| std::cmp::Reverse(job.len()));
        let ours = jobs.remove(0);
        for (path, shard, name) in jobs.iter().flatten().map(&place) {
            self.foreign(path, &format!("shard {shard} of {name}"));
        }
        let (count, mut shards) = (place(&ours[0]).1.count(), BTreeMap::new());
        for part in ours {
            let (path, shard, _) = place(&part);
            if let Some((first, ..)) = shards.get(&shard.number()).map(&place) {
                self.add(format!("shard {shard} is repeated, in {} and {}", first.display(), path.display()));
            } else {
                shards.insert(shard.number(), part);
            }
        }
        (shards, count)
    }

    fn check(&self) -> Result<()> {
        if self.found.is_empty() { Ok(()) } else { Err(self.failure()) }
    }

    fn failure(&self) -> Failure {
        let empty = self.empty_files.iter().map(|path| format!("{} has no lines", path.display()));
        let more = (self.found.len() + empty.len()).saturating_sub(MAX_FAULTS_SHOWN);
        let shown = self.found.iter().cloned().chain(empty).take(MAX_FAULTS_SHOWN);
        Failure::Several(
            "the parts cannot be merged",
            shown.chain((more > 0).then(|| format!("and {more} more"))).collect(),
        )
    }
}
