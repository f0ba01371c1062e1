//! Writes the rows of a survey, as they are shown, to a file.

use std::path::Path;
use std::sync::Arc;

use super::Surveys;
use super::runs;
use super::sorted::SortedRows;
use crate::explore::records::RecordTables;
use crate::explore::survey::{Format, Layout, SurveySpec};
use crate::notation::Style;
use crate::tui::context::Context;
use crate::tui::widgets::listing_file::{self, Listing};

#[derive(Clone)]
struct ShownRows {
    spec: SurveySpec,
    sorted: Arc<SortedRows>,
    /// Whether every ideal was surveyed, so that the best so far are the best.
    is_complete: bool,
    tables: RecordTables,
}

pub fn ask_for_file(surveys: &mut Surveys, cx: &mut Context) {
    let rows = runs::of(surveys, cx).and_then(|run| {
        let sorted = run.sorted.clone().filter(|sorted| !sorted.rows.is_empty())?;
        let tables = cx.tables.select(run.spec.ring.base(), run.spec.metric);
        Some(ShownRows { spec: run.spec.clone(), is_complete: run.count <= sorted.tally.next.into(), sorted, tables })
    });
    let Some(rows) = rows else { return cx.warn("There are no rows to write yet.") };
    let part = match rows.is_complete {
        false => " The survey is not done, so none is marked as best.",
        true if (rows.sorted.kept as u64) < rows.sorted.tally.records => {
            " The screen kept only the best of the survey."
        }
        true => "",
    };
    let advice = format!("The {} rows shown, in their order.{part}", rows.sorted.rows.len());
    listing_file::ask(cx, rows, &advice);
}

impl Listing for ShownRows {
    const TITLE: &str = "Write the rows";
    const USUAL_NAME: &str = "survey.csv";

    fn text(&self, format: Format, style: Style) -> Vec<u8> {
        let layout = Layout::new(&self.spec, format, style).comparing_with(&self.tables);
        let mut text = layout.header().into_bytes();
        for row in &self.sorted.rows {
            layout.write(&row.record, self.is_complete.then_some(row.standing), &mut text);
        }
        text.extend(layout.footer().bytes());
        text
    }

    fn was_written(&self, cx: &mut Context, path: &Path) {
        runs::update_run(&self.spec, |run| run.written = run.elapsed)(cx);
        cx.say(format!("Wrote {} rows to {}.", self.sorted.rows.len(), path.display()));
    }

    fn ask_again(cx: &mut Context) {
        cx.update(ask_for_file);
    }
}
