//! Writes the rows of a survey, as they are shown, to a file.

use std::path::PathBuf;
use std::sync::Arc;

use super::runs::{self, Subject};
use super::sheet::Sheet;
use crate::report::survey::{Format, Writer};
use crate::store;
use crate::tui::app::App;
use crate::tui::files::paths;
use crate::tui::popups::{Prompt, Question};
use crate::tui::widgets::Field;
use crate::worker::Failure;

const ENDINGS: &str = "The ending chooses the form: .csv, .jsonl, .tex or .txt.";

/// The rows at the moment they were asked for.
#[derive(Clone)]
struct Rows {
    subject: Subject,
    sheet: Arc<Sheet>,
    /// Whether every ideal was surveyed, so that the best so far are the best.
    is_complete: bool,
}

pub fn ask_for_file(app: &mut App) {
    let rows = runs::of(app).and_then(|run| {
        let sheet = run.sheet.clone().filter(|sheet| !sheet.lines.is_empty())?;
        Some(Rows { subject: run.subject.clone(), is_complete: run.count <= sheet.tally.next.into(), sheet })
    });
    let Some(rows) = rows else { return app.warn("There are no rows to write yet.") };
    let part = match rows.is_complete {
        false => " The survey is not done, so none is marked as best.",
        true if (rows.sheet.kept as u64) < rows.sheet.tally.rows => " The screen kept only the best of the survey.",
        true => "",
    };
    let advice = format!("The {} rows shown, in their order.{part} {ENDINGS}", rows.sheet.lines.len());
    let submit = move |app: &mut App, text: String| {
        let path = paths::expand(text.trim());
        match Format::of_file(&path) {
            Some(format) => write(app, rows.clone(), path, format, false),
            None => app.warn(ENDINGS),
        }
    };
    Prompt::new("Write the rows", advice, submit).with_field(Field::selected("survey.csv")).open(app);
}

fn write(app: &mut App, rows: Rows, path: PathBuf, format: Format, may_replace: bool) {
    let style = app.style;
    let work = move || {
        let writer = Writer::new(&rows.subject.survey(1), format, style);
        let mut text = writer.header();
        for line in &rows.sheet.lines {
            writer.line(&line.row.entry, rows.is_complete.then_some(line.standing), &mut text);
        }
        text += writer.footer();
        match store::write_output(&path, may_replace, |file| file.write_all(text.as_bytes())) {
            Ok(()) => Ok((rows, path, true)),
            Err(store::Error::Exists { .. }) => Ok((rows, path, false)),
            Err(error) => Err(Failure(format!("Not written: {error}."))),
        }
    };
    app.ask(work, move |app, (rows, path, is_written)| match is_written {
        true => {
            runs::update(&rows.subject, |run| run.written = run.tally.elapsed)(app);
            app.say(format!("Wrote {} rows to {}.", rows.sheet.lines.len(), path.display()));
        }
        false => app.open(
            Question::new("Not written", format!("{} exists already.", path.display()))
                .answer('a', "another name", ask_for_file)
                .answer('o', "overwrite it", move |app| write(app, rows, path, format, true)),
        ),
    });
}
