//! Loading tables of best known distances, and the look of their marks.

use std::path::{Path, PathBuf};
use std::slice;

use itertools::Itertools;

use super::{Prompt, Reader, paths};
use crate::explore::records::{Comparison, LoadedTables, RecordMark};
use crate::tui::canvas::{Document, Tone};
use crate::tui::context::{Context, Tables, Weighing};
use crate::worker::{Failure, Outcome};

const ENDINGS: &[&str] = &[".csv", ".tsv", ".txt", ".jsonl", ".json"];

pub fn tone(comparison: &Comparison) -> Tone {
    match comparison.mark {
        Some(RecordMark::Beats) => Tone::Good,
        Some(RecordMark::Ties | RecordMark::New) => Tone::Strong,
        Some(RecordMark::Below) => Tone::Plain,
        None => Tone::Open,
    }
}

pub fn ask_for_file(cx: &mut Context) {
    let Weighing { base, metric } = (cx.screen().weighing)(cx);
    let mut advice = format!(
        "CSV or JSON lines with n,k1,k2,d or n,k,d, or the output of a survey or a hunt. If it names no ring or metric, \
         it is for {metric} distances over {}.",
        cx.style().base_name(&base)
    );
    let loaded = cx.tables.loaded().summaries().join("; ");
    if !loaded.is_empty() {
        advice += &format!(" Loaded: {loaded}. An empty name drops them.");
    }
    Prompt::new("Table of best known distances", advice, load).suggesting_files(ENDINGS).open(cx);
}

fn load(cx: &mut Context, name: String) {
    if name.trim().is_empty() {
        cx.tables = Tables::default();
        cx.close_popup();
        return cx.say("No table is loaded.");
    }
    let (path, earlier) = (paths::expand(name.trim()), cx.tables.clone());
    let Weighing { base, metric } = (cx.screen().weighing)(cx);
    let read = move || {
        check_regular(&path)?;
        let file = LoadedTables::read(&path, &base, metric).map_err(Failure::of)?;
        Ok((earlier.with(path, file.clone()), file))
    };
    cx.ask(read, |cx, (tables, file)| {
        cx.tables = tables;
        let summary = format!("Loaded {}.", file.summaries().join("; "));
        if file.notes().next().is_none() {
            return cx.say(summary);
        }
        let mut page = Document::of(summary, Tone::Good);
        file.notes().for_each(|note| page.paragraph(note, Tone::Open));
        cx.open(Reader::new("Notes on the table", page));
    });
}

/// Loads the files of the setting `tables`, before the first frame. With one missing, a code could seem a record, so
/// then none is taken.
pub fn load_setting(cx: &mut Context, paths: Vec<PathBuf>) {
    let add = |tables: Tables, path: PathBuf| -> Outcome<Tables> {
        check_regular(&path)?;
        let file = LoadedTables::of_setting(slice::from_ref(&path)).map_err(Failure::of)?;
        Ok(tables.with(path, file))
    };
    match paths.into_iter().try_fold(Tables::default(), add) {
        Ok(tables) => {
            cx.tables = tables;
            let first_note = cx.tables.loaded().notes().next().cloned();
            if let Some(note) = first_note {
                cx.say_also(format!("{note}."));
            }
        }
        Err(failure) => {
            let earlier = cx.message.take().map(|message| message.text + "\n").unwrap_or_default();
            cx.warn(format!("{earlier}No table of the settings is loaded: {failure}."));
        }
    }
}

/// Standard input is the keyboard here, and a pipe could block for ever.
fn check_regular(path: &Path) -> Outcome<()> {
    if path.as_os_str() == "-" || path.exists() && !path.is_file() {
        return Err(Failure(format!("{} is not a regular file", path.display())));
    }
    Ok(())
}
