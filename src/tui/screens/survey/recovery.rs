//! Saves the rows of a long survey every few seconds, and restores them after a hangup.

use std::sync::Arc;
use std::time::Duration;

use num_bigint::BigUint;

use super::results::{SharedResults, SurveyedCode, Tally};
use super::runs::Subject;
use crate::algebra::CodeType;
use crate::algebra::survey::Surveyor;
use crate::report::survey::{Entry, Records};
use crate::store::{KeptBounds, KeptRows, KeptSurvey};
use crate::tui::context::Context;
use crate::worker::{Failure, Outcome};

/// About the most work that a hangup or `kill -9` can cost.
pub const INTERVAL: Duration = Duration::from_secs(2);

pub fn file(cx: &Context, subject: &Subject) -> Option<KeptSurvey> {
    let folder = cx.keeps_recovery_files().then(KeptSurvey::usual_folder)??;
    Some(KeptSurvey::new(&folder, &subject.survey(1)))
}

pub fn save(file: &KeptSurvey, results: &SharedResults) -> Outcome<()> {
    let (Tally { next, rows, intervals, elapsed }, kept, records) = {
        let results = results.lock();
        (results.tally, results.kept.clone(), results.records.clone())
    };
    let spelled = |(lower, upper): &(BigUint, BigUint)| (lower.to_string(), upper.to_string());
    let records = records.iter().map(|(code_type, bounds)| (code_type.blocks().to_vec(), spelled(bounds))).collect();
    let kept = kept.iter().map(|row| (row.place, row.entry.bounds.as_ref().map(spelled))).collect();
    let written =
        file.write(KeptRows { next, rows, intervals, milliseconds: elapsed.as_millis() as u64, records, kept });
    written.map_err(|cause| Failure(format!("The rows would not survive a hangup: {cause}.")))
}

/// Fills empty results from `file`, if that holds rows of this survey.
pub fn restore(file: &KeptSurvey, surveyor: &Surveyor, results: &SharedResults) -> Option<()> {
    let KeptRows { next, rows, intervals, milliseconds, records: stored, kept } = file.read()?;
    let number = |(lower, upper): KeptBounds| Some((lower.parse().ok()?, upper.parse().ok()?));
    let mut records = Records::default();
    for (blocks, bounds) in stored {
        records.raise(&CodeType::new(blocks), &number(bounds)?);
    }
    let row = |(place, bounds): (u64, Option<KeptBounds>)| {
        let entry = Entry::of(surveyor.outline_at(place)?).ok()?.with_bounds(bounds.and_then(number))?;
        Some(Arc::new(SurveyedCode { place, entry }))
    };
    let kept: Vec<_> = kept.into_iter().map(row).collect::<Option<_>>()?;
    if surveyor.has_more_rows(rows, next) {
        // The survey starts again, and searches only for what is missing.
        remember(&kept, surveyor);
        return None;
    }
    let mut results = results.lock();
    (results.kept, results.records) = (kept, records);
    results.tally = Tally { next, rows, intervals, elapsed: Duration::from_millis(milliseconds) };
    Some(())
}

/// Spares `surveyor` the searches that gave `rows`.
pub fn remember(rows: &[Arc<SurveyedCode>], surveyor: &Surveyor) {
    for SurveyedCode { entry, .. } in rows.iter().map(Arc::as_ref) {
        if let Some((lower, upper)) = entry.bounds.clone() {
            surveyor.remember(&entry.exponents, lower, upper);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::ops::ControlFlow;

    use super::*;
    use crate::algebra::survey::{Classes, Survey};
    use crate::algebra::{Base, Control, CyclicRing, Extension, Metric};

    #[test]
    fn a_file_that_lacks_a_class_starts_the_survey_again_with_its_bounds() {
        let ring = CyclicRing::new(Base::finite(2, 5).unwrap(), 7).unwrap();
        let survey =
            Survey { extension: Some(Extension::SelfDual), up_to_equivalence: true, ..Survey::new(&ring, Metric::Lee) };
        let (surveyor, folder) = (survey.start().unwrap(), tempfile::tempdir().unwrap());
        let file = KeptSurvey::new(folder.path(), &survey);
        // No search gives these bounds, so a row that has them was not searched again.
        let bounds = Some(("1".to_owned(), "99".to_owned()));
        let kept: Vec<_> = surveyor.outline_with(Classes::OfIdeals).map(|row| (row.index, bounds.clone())).collect();
        file.write(KeptRows { next: 216, rows: kept.len() as u64, kept: kept.clone(), ..KeptRows::default() }).unwrap();
        assert_eq!(restore(&file, &surveyor, &SharedResults::new(&ring)), None);
        let mut is_remembered = Vec::new();
        let look = |rows: Vec<crate::algebra::survey::Row>, _| {
            is_remembered.extend(rows.iter().map(|row| row.bounds == Some((1u32.into(), 99u32.into()))));
            ControlFlow::Continue(())
        };
        surveyor.run(0, &Control::new(), look).unwrap();
        assert!(is_remembered.len() > kept.len());
        assert_eq!(is_remembered.iter().filter(|&&is_so| is_so).count(), kept.len());
    }

    #[test]
    fn results_come_back_as_they_were_saved() {
        let ring = CyclicRing::new(Base::finite(2, 2).unwrap(), 15).unwrap();
        let survey =
            Survey { extension: Some(Extension::ZeroSum), up_to_equivalence: true, ..Survey::new(&ring, Metric::Lee) };
        let (surveyor, before, after) = (survey.start().unwrap(), SharedResults::new(&ring), SharedResults::new(&ring));
        let add = |rows: Vec<crate::algebra::survey::Row>, next| {
            before.lock().add(
                rows.into_iter().map(|row| SurveyedCode { place: row.index, entry: Entry::of(row).unwrap() }).collect(),
                next,
            );
            ControlFlow::Continue(())
        };
        surveyor.run(0, &Control::new(), add).unwrap();
        // The records speak also for rows that the screen has dropped.
        before.lock().kept.drain(20..90);
        let folder = tempfile::tempdir().unwrap();
        let file = KeptSurvey::new(folder.path(), &survey);
        assert_eq!(restore(&file, &surveyor, &after), None);
        save(&file, &before).unwrap();
        restore(&file, &surveyor, &after).unwrap();
        let (before, after) = (before.lock(), after.lock());
        assert_eq!((after.tally, &after.records), (before.tally, &before.records));
        assert!(
            after
                .kept
                .iter()
                .map(|row| (row.place, &row.entry))
                .eq(before.kept.iter().map(|row| (row.place, &row.entry)))
        );
    }
}
