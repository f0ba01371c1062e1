//! The kept records of a survey in the state directory, where they outlive a hangup.
//!
//! A survey's own file would grow without end there. This one too holds only bounds, and the outline gives the rest.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::job_label::JobLabel;
use super::kept::KeptRecords;
use super::record::{Interval, Tally};
use super::spec::SurveySpec;
use super::surveyor::{Classes, Surveyor};
use crate::algebra::{CodeType, Result, stable_hash};
use crate::store::{self, created, newest_first, state_directory, write_atomically};

const FORMAT: u32 = 1;
/// Only this many of the newest files stay.
const MAX_FILES: usize = 8;

/// The file for one survey with one time limit.
#[derive(Clone, Debug)]
pub(crate) struct SurveyCheckpoint {
    path: PathBuf,
    job: String,
}

#[derive(Serialize, Deserialize)]
struct Envelope {
    format: u32,
    job: String,
    /// Bounds cannot be checked without searching again, so this guards them against damage.
    checksum: String,
    survey: StoredRecords,
}

#[derive(Serialize, Deserialize)]
struct StoredRecords {
    next: u64,
    /// How many records there were, whether they are here or not.
    rows: u64,
    intervals: u64,
    milliseconds: u64,
    #[serde(rename = "records")]
    best: Vec<StoredBest>,
    kept: Vec<StoredRecord>,
}

/// The blocks of a type, and the bounds on its greatest distance.
#[derive(Serialize, Deserialize)]
struct StoredBest(Vec<(u32, usize)>, StoredBounds);

/// An index, and the bounds there.
#[derive(Serialize, Deserialize)]
struct StoredRecord(u64, Option<StoredBounds>);

/// A lower and an upper bound, in decimal.
#[derive(Serialize, Deserialize)]
struct StoredBounds(String, String);

impl StoredBounds {
    fn of(bounds: &Interval) -> Self {
        Self(bounds.lower.to_string(), bounds.upper.to_string())
    }

    fn read(self) -> Option<Interval> {
        Interval::parse(&self.0, &self.1)
    }
}

impl StoredRecords {
    fn of(KeptRecords { tally, elapsed, records, best, .. }: &KeptRecords) -> Self {
        let best = best.0.iter().sorted_unstable_by_key(|&(code_type, _)| code_type).rev();
        let kept =
            records.iter().map(|record| StoredRecord(record.index, record.bounds.as_ref().map(StoredBounds::of)));
        Self {
            next: tally.next,
            rows: tally.records,
            intervals: tally.intervals,
            milliseconds: elapsed.as_millis() as u64,
            best: best
                .map(|(code_type, bounds)| StoredBest(code_type.blocks().to_vec(), StoredBounds::of(bounds)))
                .collect(),
            kept: kept.collect(),
        }
    }

    /// `None` if some record cannot be one of this survey.
    fn read(self, surveyor: &Surveyor) -> Result<Option<KeptRecords>> {
        let mut kept = KeptRecords::new(surveyor.spec());
        kept.tally = Tally { next: self.next, records: self.rows, intervals: self.intervals };
        kept.elapsed = Duration::from_millis(self.milliseconds);
        for StoredBest(blocks, bounds) in self.best {
            let Some(bounds) = bounds.read() else { return Ok(None) };
            kept.best.0.insert(CodeType::new(blocks), bounds);
        }
        for StoredRecord(index, bounds) in self.kept {
            let outlined = surveyor.outline_at(index, Classes::OfCodes)?;
            match outlined.and_then(|record| record.with_bounds(bounds.and_then(StoredBounds::read))) {
                Some(record) => kept.records.push(Arc::new(record)),
                None => return Ok(None),
            }
        }
        Ok(Some(kept))
    }

    fn checksum(&self) -> String {
        stable_hash(&serde_json::to_string(self).expect("records are plain data"))
    }
}

impl SurveyCheckpoint {
    /// `None` if there is no state directory.
    pub(crate) fn of(spec: &SurveySpec) -> Option<Self> {
        Some(Self::in_folder(&state_directory().ok()?.join("surveys"), spec))
    }

    fn in_folder(folder: &Path, spec: &SurveySpec) -> Self {
        let limit = spec.time_limit.map_or("none".to_owned(), |limit| limit.as_secs_f64().to_string());
        let job = format!("{} time-limit={limit}", JobLabel::of(spec));
        Self { path: folder.join(stable_hash(&job) + ".json"), job }
    }

    /// `None` unless the file is whole and of this survey; the records are then simply found again.
    fn read(&self) -> Option<StoredRecords> {
        let text = fs::read_to_string(&self.path).ok()?;
        let Envelope { format, job, checksum, survey } = serde_json::from_str(text.trim_end_matches('\0')).ok()?;
        (format == FORMAT && job == self.job && checksum == survey.checksum()).then_some(survey)
    }

    /// The index at which the saved survey goes on.
    pub(crate) fn next(&self) -> Option<u64> {
        self.read().map(|stored| stored.next)
    }

    /// The saved records, if the survey can go on from them.
    pub(crate) fn restore(&self, surveyor: &Surveyor) -> Result<Option<KeptRecords>> {
        let Some(stored) = self.read() else { return Ok(None) };
        let Some(kept) = stored.read(surveyor)? else { return Ok(None) };
        if lacks_classes(kept.tally, surveyor)? {
            // The survey starts again, and searches only for what is missing.
            kept.records.iter().try_for_each(|record| surveyor.remember(record))?;
            return Ok(None);
        }
        Ok(Some(kept))
    }

    pub(crate) fn save(&self, kept: &KeptRecords) -> store::Result<()> {
        let folder = created(self.path.parent().expect("the file is in a folder").to_owned())?;
        let survey = StoredRecords::of(kept);
        let envelope = Envelope { format: FORMAT, job: self.job.clone(), checksum: survey.checksum(), survey };
        write_atomically(&self.path, &serde_json::to_vec(&envelope).expect("records are plain data"), &|| Ok(()))?;
        for old in newest_first(&folder, "json").into_iter().skip(MAX_FILES) {
            let _ = fs::remove_file(old);
        }
        Ok(())
    }

    /// What cannot be removed is merely offered again.
    pub(crate) fn remove(&self) {
        let _ = fs::remove_file(&self.path);
    }
}

/// Whether a run that got this far left records out, by taking [`Classes::OfIdeals`].
fn lacks_classes(tally: Tally, surveyor: &Surveyor) -> Result<bool> {
    let spec = surveyor.spec();
    if !spec.has_self_dual_extension() || !spec.up_to_equivalence {
        return Ok(false);
    }
    let due = surveyor.outline(0..tally.next, Classes::OfCodes).process_results(|records| records.count())?;
    Ok(due as u64 > tally.records)
}

#[cfg(test)]
mod tests {
    use tempfile::TempDir;

    use super::*;
    use crate::algebra::{Extension, Metric};
    use crate::explore::survey::record::Record;
    use crate::explore::survey::tests::{ring, solved};

    fn lee_survey(a: u32, n: usize) -> SurveySpec {
        SurveySpec::new(&ring(2, a.into(), n), Metric::Lee)
    }

    fn set_up(spec: &SurveySpec) -> (TempDir, SurveyCheckpoint, Surveyor) {
        let folder = TempDir::new().unwrap();
        let file = SurveyCheckpoint::in_folder(folder.path(), spec);
        (folder, file, Surveyor::new(spec, 0).unwrap())
    }

    fn run(surveyor: &Surveyor) -> KeptRecords {
        let mut kept = KeptRecords::new(surveyor.spec());
        assert!(kept.add(solved(surveyor, 0), surveyor.end()));
        kept
    }

    #[test]
    fn format_1_opens_and_a_damaged_or_foreign_file_does_not() {
        let (folder, lee, surveyor) = set_up(&lee_survey(2, 7));
        let hamming = SurveySpec { metric: Metric::Hamming, ..lee_survey(2, 7) };
        let hamming = SurveyCheckpoint::in_folder(folder.path(), &hamming);
        let fixture = include_str!("../../../tests/data/kept-survey-format-1.json");
        fs::write(&lee.path, fixture).unwrap();
        fs::write(&hamming.path, fixture).unwrap();
        assert_eq!((lee.next(), hamming.next()), (Some(2), None));
        let kept = lee.restore(&surveyor).unwrap().unwrap();
        assert_eq!(kept.records, run(&surveyor).records[..2]);
        lee.save(&kept).unwrap();
        assert_eq!(fs::read_to_string(&lee.path).unwrap(), fixture.trim_end());
        fs::write(&lee.path, fixture.replace(r#"[1,["2","2"]]"#, r#"[1,["3","3"]]"#)).unwrap();
        assert_eq!(lee.restore(&surveyor), Ok(None));
    }

    #[test]
    fn records_come_back_as_they_were_saved() {
        let spec = SurveySpec { extension: Some(Extension::ZeroSum), up_to_equivalence: true, ..lee_survey(2, 15) };
        let (_folder, file, surveyor) = set_up(&spec);
        let mut kept = run(&surveyor);
        // The best distances speak also for records that were dropped.
        kept.records.drain(20..90);
        assert_eq!(file.restore(&surveyor), Ok(None));
        file.save(&kept).unwrap();
        assert_eq!(file.restore(&surveyor), Ok(Some(kept)));
    }

    #[test]
    fn a_file_that_lacks_a_class_starts_the_survey_again_with_its_bounds() {
        let spec = SurveySpec { extension: Some(Extension::SelfDual), up_to_equivalence: true, ..lee_survey(5, 7) };
        let (_folder, file, surveyor) = set_up(&spec);
        // No search gives these bounds, so a record that has them was not searched again.
        let bounds = Some(Interval { lower: 1u32.into(), upper: 99u32.into() });
        let outline = surveyor.outline(0..surveyor.end(), Classes::OfIdeals);
        let mut saved = KeptRecords::new(&spec);
        saved.add(outline.map(|record| Record { bounds: bounds.clone(), ..record.unwrap() }).collect(), surveyor.end());
        file.save(&saved).unwrap();
        assert_eq!(file.restore(&surveyor), Ok(None));
        let records = run(&surveyor).records;
        assert!(records.len() > saved.records.len());
        assert_eq!(records.iter().filter(|record| record.bounds == bounds).count(), saved.records.len());
    }
}
