//! Writes the finds to a file, as `hensel hunt` would.

use std::path::PathBuf;

use super::shown;
use crate::explore::hunt::{Label, Lines};
use crate::explore::survey::Format;
use crate::notation::counted;
use crate::store;
use crate::tui::context::{Context, HuntPlan, KeptHunt};
use crate::tui::widgets::{Field, Prompt, Question, paths};
use crate::worker::Failure;

const ENDINGS: &str = "The ending chooses the form: .csv, .jsonl, .tex or .txt.";

pub fn ask_for_file(cx: &mut Context) {
    let Some(hunt) = shown(cx).filter(|hunt| !hunt.rows.is_empty()).cloned() else {
        return cx.warn("There are no finds to write yet.");
    };
    let advice = format!("{} so far, with blocks and marks. {ENDINGS}", counted(hunt.rows.len(), "find"));
    let submit = move |cx: &mut Context, text: String| {
        let path = paths::expand(text.trim());
        match Format::of_file(&path) {
            Some(format) => write(cx, hunt.clone(), path, format, false),
            None => cx.warn(ENDINGS),
        }
    };
    Prompt::new("Write the finds", advice, submit).with_field(Field::selected("hunt.csv")).open(cx);
}

fn write(cx: &mut Context, hunt: KeptHunt, path: PathBuf, format: Format, may_replace: bool) {
    let HuntPlan { spec, limits } = hunt.plan.clone();
    let (style, tables) = (cx.style(), cx.tables.select(&spec.base, spec.metric));
    let (progress, target) = (hunt.progress.clone(), path.clone());
    let work = move || {
        let lines = Lines { label: Label::new(&spec, None), seed: Some(limits.seed), tables: &tables };
        let text = lines.text(&progress, format, style);
        match store::write_output(&target, may_replace, |file| file.write_all(text.as_bytes())) {
            Ok(()) => Ok(true),
            Err(store::Error::Exists { .. }) => Ok(false),
            Err(error) => Err(Failure(format!("Not written: {error}."))),
        }
    };
    cx.ask(work, move |cx, is_written| match is_written {
        true => cx.say(format!("Wrote {} to {}.", counted(hunt.rows.len(), "find"), path.display())),
        false => cx.open(
            Question::new("Not written", format!("{} exists already.", path.display()))
                .answer('a', "another name", ask_for_file)
                .answer('o', "overwrite it", move |cx| write(cx, hunt, path, format, true)),
        ),
    });
}
