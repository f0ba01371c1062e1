//! Sorting the files given to a merge into the shards of one job.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use itertools::Itertools;

use crate::algebra::Shard;
use crate::explore::error::{Error, Result};

/// No more faults than this are spelled out.
const MAX_FAULTS_SHOWN: usize = 40;
/// A longer run of missing shards is named by its ends.
const MAX_MISSING_LISTED: u32 = 8;

/// Where a part comes from.
pub(crate) struct Origin<'a> {
    pub path: &'a Path,
    pub shard: Shard,
    /// The name of its job, for messages.
    pub job: String,
}

/// The parts of one job.
pub(crate) struct Shards<P> {
    /// By the numbers of their shards.
    pub parts: BTreeMap<u32, P>,
    /// How many shards the job has.
    pub count: u32,
}

/// All that stands in the way of a merge, so that one message can name it.
#[derive(Default)]
pub(crate) struct Faults {
    found: Vec<String>,
    empty_files: Vec<PathBuf>,
}

impl Faults {
    pub(crate) fn add(&mut self, fault: impl ToString) {
        self.found.push(fault.to_string());
    }

    /// An empty file is named only beside a fault, since a shard may have nothing to do.
    pub(crate) fn empty(&mut self, path: &Path) {
        self.empty_files.push(path.to_owned());
    }

    pub(crate) fn empty_count(&self) -> usize {
        self.empty_files.len()
    }

    pub(crate) fn foreign(&mut self, path: &Path, job: &str) {
        self.add(format!("{} is from another job ({job})", path.display()));
    }

    /// `numbers` ascend.
    pub(crate) fn missing(&mut self, numbers: impl Iterator<Item = u32>, count: u32) {
        let runs = numbers.map(|number| number..number + 1);
        for run in runs.coalesce(|x, y| if x.end == y.start { Ok(x.start..y.end) } else { Err((x, y)) }) {
            if run.end - run.start > MAX_MISSING_LISTED {
                self.add(format!("shards {}/{count} to {}/{count} are missing", run.start, run.end - 1));
            } else {
                run.for_each(|number| self.add(format!("shard {number}/{count} is missing")));
            }
        }
    }

    /// Keeps one part for each shard of the job that most `parts` have. Any other part is a fault.
    ///
    /// # Panics
    /// If there is no part.
    pub(crate) fn sort_out<P>(
        &mut self,
        parts: Vec<P>,
        origin: impl Fn(&P) -> Origin,
        is_same_job: impl Fn(&P, &P) -> bool,
    ) -> Shards<P> {
        let shard_count = |part: &P| origin(part).shard.count();
        let mut jobs: Vec<Vec<P>> = Vec::new();
        for part in parts {
            match jobs.iter_mut().find(|job| is_same_job(&job[0], &part) && shard_count(&job[0]) == shard_count(&part))
            {
                Some(job) => job.push(part),
                None => jobs.push(vec![part]),
            }
        }
        jobs.sort_by_key(|job| Reverse(job.len()));
        let commonest = jobs.remove(0);
        for Origin { path, shard, job } in jobs.iter().flatten().map(&origin) {
            self.foreign(path, &format!("shard {shard} of {job}"));
        }
        let mut shards = Shards { count: shard_count(&commonest[0]), parts: BTreeMap::new() };
        for part in commonest {
            let Origin { path, shard, .. } = origin(&part);
            if let Some(first) = shards.parts.get(&shard.number()).map(&origin) {
                self.add(format!("shard {shard} is repeated, in {} and {}", first.path.display(), path.display()));
            } else {
                shards.parts.insert(shard.number(), part);
            }
        }
        shards
    }

    pub(crate) fn check(&self) -> Result<()> {
        if self.found.is_empty() { Ok(()) } else { Err(self.error()) }
    }

    /// Why there is nothing to merge.
    pub(crate) fn without_parts(mut self) -> Error {
        if self.found.is_empty() {
            self.add("no file has a line that names a job");
        }
        self.error()
    }

    fn error(&self) -> Error {
        let empty = self.empty_files.iter().map(|path| format!("{} has no lines", path.display()));
        let mut lines = self.found.iter().cloned().chain(empty).collect_vec();
        if lines.len() > MAX_FAULTS_SHOWN {
            let more = lines.split_off(MAX_FAULTS_SHOWN).len();
            lines.push(format!("and {more} more"));
        }
        Error::Unmergeable(lines)
    }
}
