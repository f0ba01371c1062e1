//! Writes the rows of a survey, as they are shown, to a file.

use std::path::PathBuf;
use std::sync::Arc;

use super::Surveys;
use super::runs;
use super::sorted::SortedRows;
use crate::explore::survey::{Format, Layout, SurveySpec};
use crate::store;
use crate::tui::context::Context;
use crate::tui::widgets::{Field, Prompt, Question, paths};
use crate::worker::Failure;

const ENDINGS: &str = "The ending chooses the form: .csv, .jsonl, .tex or .txt.";

/// The rows at the moment they were asked for.
#[derive(Clone)]
struct ShownRows {
    spec: SurveySpec,
    sorted: Arc<SortedRows>,
    /// Whether every ideal was surveyed, so that the best so far are the best.
    is_complete: bool,
}

pub fn ask_for_file(surveys: &mut Surveys, cx: &mut Context) {
    let rows = runs::of(surveys, cx).and_then(|run| {
        let sorted = run.sorted.clone().filter(|sorted| !sorted.rows.is_empty())?;
        Some(ShownRows { spec: run.spec.clone(), is_complete: run.count <= sorted.tally.next.into(), sorted })
    });
    let Some(rows) = rows else { return cx.warn("There are no rows to write yet.") };
    let part = match rows.is_complete {
        false => " The survey is not done, so none is marked as best.",
        true if (rows.sorted.kept as u64) < rows.sorted.tally.records => {
            " The screen kept only the best of the survey."
        }
        true => "",
    };
    let advice = format!("The {} rows shown, in their order.{part} {ENDINGS}", rows.sorted.rows.len());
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
    let (style, tables) = (cx.style(), cx.tables.select(rows.spec.ring.base(), rows.spec.metric));
    let work = move || {
        let layout = Layout::new(&rows.spec, format, style).comparing_with(&tables);
        let mut text = layout.header().into_bytes();
        for row in &rows.sorted.rows {
            layout.write(&row.record, rows.is_complete.then_some(row.standing), &mut text);
        }
        text.extend(layout.footer().bytes());
        match store::write_output(&path, may_replace, |file| file.write_all(&text)) {
            Ok(()) => Ok((rows, path, true)),
            Err(store::Error::Exists { .. }) => Ok((rows, path, false)),
            Err(error) => Err(Failure(format!("Not written: {error}."))),
        }
    };
    cx.ask(work, move |cx, (rows, path, is_written)| match is_written {
        true => {
            runs::update_run(&rows.spec, |run| run.written = run.elapsed)(cx);
            cx.say(format!("Wrote {} rows to {}.", rows.sorted.rows.len(), path.display()));
        }
        false => cx.open(
            Question::new("Not written", format!("{} exists already.", path.display()))
                .answer('a', "another name", |cx| cx.update(ask_for_file))
                .answer('o', "overwrite it", move |cx| write(cx, rows, path, format, true)),
        ),
    });
}
