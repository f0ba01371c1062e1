//! The rows of a survey in the workbench, put by so that they outlive a hangup.

use std::fs;
use std::path::{Path, PathBuf};

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::disk::write_atomically;
use super::state::{created, state_directory};
use super::{Result, job_label};
use crate::algebra::stable_hash;
use crate::algebra::survey::Survey;

const FORMAT: u32 = 1;
/// Only this many of the newest files stay.
const MAX_FILES: usize = 8;

/// A lower and an upper bound, in decimal.
pub(crate) type KeptBounds = (String, String);

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct KeptRows {
    /// The place in the list of ideals at which the survey goes on.
    pub next: u64,
    /// How many rows there were, whether they are here or not, and how many of those were intervals.
    pub rows: u64,
    pub intervals: u64,
    pub milliseconds: u64,
    /// For each type, the greatest bounds over all those rows.
    pub records: Vec<(Vec<(u32, usize)>, KeptBounds)>,
    /// The places and bounds of the rows that the screen holds.
    pub kept: Vec<(u64, Option<KeptBounds>)>,
}

#[derive(Serialize, Deserialize)]
struct Envelope {
    format: u32,
    job: String,
    /// Bounds cannot be checked without searching again, so this guards them against damage.
    checksum: String,
    survey: KeptRows,
}

/// The file for one survey with one time limit.
#[derive(Clone, Debug)]
pub(crate) struct KeptSurvey {
    path: PathBuf,
    job: String,
}

fn checksum(rows: &KeptRows) -> String {
    stable_hash(&serde_json::to_string(rows).expect("the rows are plain data"))
}

impl KeptSurvey {
    pub(crate) fn usual_folder() -> Option<PathBuf> {
        Some(state_directory().ok()?.join("surveys"))
    }

    pub(crate) fn new(folder: &Path, survey: &Survey) -> Self {
        let limit = survey.time_limit.map_or("none".to_owned(), |limit| limit.as_secs_f64().to_string());
        let job = format!("{} time-limit={limit}", job_label(survey));
        Self { path: folder.join(stable_hash(&job) + ".json"), job }
    }

    /// `None` unless the file is whole and of this survey; the rows are then simply found again.
    pub(crate) fn read(&self) -> Option<KeptRows> {
        let Envelope { format, job, checksum: stated, survey } =
            serde_json::from_str(fs::read_to_string(&self.path).ok()?.trim_end_matches('\0')).ok()?;
        (format == FORMAT && job == self.job && stated == checksum(&survey)).then_some(survey)
    }

    pub(crate) fn write(&self, survey: KeptRows) -> Result<()> {
        let folder = created(self.path.parent().expect("the file is in a folder").to_owned())?;
        let envelope = Envelope { format: FORMAT, job: self.job.clone(), checksum: checksum(&survey), survey };
        write_atomically(&self.path, &serde_json::to_vec(&envelope).expect("the rows are plain data"), || Ok(()))?;
        let paths = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
        let files = paths.filter(|path| path.extension().is_some_and(|ending| ending == "json"));
        let by_age = files.sorted_by_cached_key(|path| path.metadata().and_then(|file| file.modified()).ok());
        by_age.rev().skip(MAX_FILES).for_each(|path| drop(fs::remove_file(path)));
        Ok(())
    }

    /// What cannot be removed is merely offered again.
    pub(crate) fn remove(&self) {
        let _ = fs::remove_file(&self.path);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::{Base, CyclicRing, Metric};

    #[test]
    fn format_1_opens_and_a_damaged_or_foreign_file_does_not() {
        let (folder, ring) = (tempfile::tempdir().unwrap(), CyclicRing::new(Base::finite(2, 2).unwrap(), 7).unwrap());
        let [lee, hamming] =
            [Metric::Lee, Metric::Hamming].map(|metric| KeptSurvey::new(folder.path(), &Survey::new(&ring, metric)));
        let fixture = include_str!("../../tests/data/kept-survey-format-1.json");
        [&lee, &hamming].into_iter().for_each(|file| fs::write(&file.path, fixture).unwrap());
        let rows = lee.read().unwrap();
        assert_eq!((rows.next, &rows.kept[1]), (2, &(1, Some(("2".to_owned(), "2".to_owned())))));
        assert_eq!(hamming.read(), None);
        lee.write(rows).unwrap();
        assert_eq!(fs::read_to_string(&lee.path).unwrap(), fixture.trim_end());
        fs::write(&lee.path, fixture.replace(r#"[1,["2","2"]]"#, r#"[1,["3","3"]]"#)).unwrap();
        assert_eq!(lee.read(), None);
    }
}
