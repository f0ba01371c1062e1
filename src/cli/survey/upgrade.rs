//! Correcting a file whose classes are [those of the ideals](Classes::OfIdeals), not of the extended codes.

use std::ops::ControlFlow;
use std::path::Path;

use super::Run;
use crate::algebra::survey::{Classes, Row, Surveyor};
use crate::cli::output::Output;
use crate::cli::progress::SearchBar;
use crate::cli::stop::interruptible;
use crate::cli::{Failure, Result};
use crate::report::survey::{Entry, Writer};
use crate::store::{Draft, Journal};

/// Replaces such a file, in one step, by one that this survey can go on from. Its bounds are kept, and
/// the classes that it left out are searched. Any other file is left alone.
pub(super) fn correct_classes(path: &Path, surveyor: &Surveyor, writer: &Writer, out: &Output) -> Result<()> {
    let read = |classes| {
        let (mut journal, mut run) = (Journal::open(path)?, Run::new(surveyor, writer));
        let rest = run.read(&mut journal, classes)?;
        Ok::<_, Failure>((journal, rest, run.writer))
    };
    if !surveyor.has_finer_classes() || read(Classes::OfCodes).is_ok() {
        return Ok(());
    }
    // The journal holds the lock until the file is replaced.
    let Ok((_journal, rest, writer)) = read(Classes::OfIdeals) else { return Ok(()) };
    out.note(&format!("{} has classes that join inequivalent codes, and is being corrected", path.display()));

    let (end, control) = (rest.map_or(u64::MAX, |rest| rest.from), interruptible()?);
    let (mut draft, _bar) = (Draft::new(path)?, SearchBar::new(out.style));
    let mut outcome = draft.append(&writer.header()).map_err(Failure::from);
    surveyor.run(0, &control, |rows, next| {
        if outcome.is_ok() {
            outcome = append(rows, writer, &mut draft);
        }
        if outcome.is_ok() && next < end { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })?;
    outcome?;
    if control.is_cancelled() {
        return Err(Failure::Stopped("stopped before the file was corrected, so it is as it was"));
    }
    Ok(draft.replace()?)
}

fn append(rows: Vec<Row>, writer: &Writer, draft: &mut Draft) -> Result<()> {
    let mut text = String::new();
    for row in rows {
        writer.line(&Entry::of(row)?, None, &mut text);
    }
    Ok(draft.append(&text)?)
}
