//! Writes the rows of a survey, as they are shown, to a file.

use std::path::PathBuf;
use std::sync::Arc;

use super::Surveys;
use super::runs::{self, Subject};
use super::sorted::SortedRows;
use crate::report::survey::{Format, Writer};
use crate::store;
use crate::tui::context::Context;
use crate::tui::widgets::{Field, Prompt, Question, paths};
use crate::worker::Failure;

const ENDINGS: &str = "The ending chooses the form: .csv, .jsonl, .tex or .txt.";

/// The rows at the moment they were asked for.
#[derive(Clone)]
struct ShownRows {
    subject: Subject,
    sorted: Arc<SortedRows>,
    /// Whether every ideal was surveyed, so that the best so far are the best.
    is_complete: bool,
}

pub fn ask_for_file(surveys: &mut Surveys, cx: &mut Context) {
    let rows = runs::of(surveys, cx).and_then(|run| {
        let sorted = run.sorted.clone().filter(|sorted| !sorted.lines.is_empty())?;
        Some(ShownRows { subject: run.subject.clone(), is_complete: run.count <= sorted.tally.next.into(), sorted })
    });
    let Some(rows) = rows else { return cx.warn("There are no rows to write yet.") };
    let part = match rows.is_complete {
        false => " The survey is not done, so none is marked as best.",
        true if (rows.sorted.kept as u64) < rows.sorted.tally.rows => " The screen kept only the best of the survey.",
        true => "",
    };
    let advice = format!("The {} rows shown, in their order.{part} {ENDINGS}", rows.sorted.lines.len());
    let submit = move |cx: &mut Context, text: String| {
        let path = paths::expand(text.trim());
        match Format::of_file(&path) {
            Some(format) => write(cx, rows.clone(), path, format, false),
            None => cx.warn(ENDINGS),
        }
    };
    Prompt::new("Write the rows", advice, submit).with_field(Field::selected("survey.csv")).open(cx);
}

fn write(cx: &mut Context, rows: ShownRows, path: PathBuf, format: Format, may_replace: bool) {
    let style = cx.style();
    let work = move || {
        let writer = Writer::new(&rows.subject.survey(1), format, style);
        let mut text = writer.header();
        for line in &rows.sorted.lines {
            writer.line(&line.row.entry, rows.is_complete.then_some(line.standing), &mut text);
        }
        text += writer.footer();
        match store::write_output(&path, may_replace, |file| file.write_all(text.as_bytes())) {
            Ok(()) => Ok((rows, path, true)),
            Err(store::Error::Exists { .. }) => Ok((rows, path, false)),
            Err(error) => Err(Failure(format!("Not written: {error}."))),
        }
    };
    cx.ask(work, move |cx, (rows, path, is_written)| match is_written {
        true => {
            runs::update_run(&rows.subject, |run| run.written = run.tally.elapsed)(cx);
            cx.say(format!("Wrote {} rows to {}.", rows.sorted.lines.len(), path.display()));
        }
        false => cx.open(
            Question::new("Not written", format!("{} exists already.", path.display()))
                .answer('a', "another name", |cx| cx.update(ask_for_file))
                .answer('o', "overwrite it", move |cx| write(cx, rows, path, format, true)),
        ),
    });
}
