//! Writing the rows of a screen to a file, in the format that its name suggests.

use std::path::{Path, PathBuf};

use super::{Field, Prompt, Question, paths};
use crate::explore::survey::Format;
use crate::notation::Style;
use crate::store;
use crate::tui::context::Context;
use crate::worker::Failure;

const ENDINGS: &str = "The ending chooses the form: .csv, .jsonl, .tex or .txt.";

/// The rows at the moment they were asked for.
pub trait Listing: Clone + Send + Sync + 'static {
    const TITLE: &str;
    const USUAL_NAME: &str;

    /// It runs in a job.
    fn text(&self, format: Format, style: Style) -> Vec<u8>;

    fn was_written(&self, cx: &mut Context, path: &Path);

    /// Starts over, with the rows as they are by then.
    fn ask_again(cx: &mut Context);
}

pub fn ask<L: Listing>(cx: &mut Context, listing: L, advice: &str) {
    let submit = move |cx: &mut Context, text: String| {
        let path = paths::expand(text.trim());
        match Format::of_file(&path) {
            Some(format) => write(cx, listing.clone(), path, format, false),
            None => cx.warn(ENDINGS),
        }
    };
    Prompt::new(L::TITLE, format!("{advice} {ENDINGS}"), submit).with_field(Field::selected(L::USUAL_NAME)).open(cx);
}

fn write<L: Listing>(cx: &mut Context, listing: L, path: PathBuf, format: Format, may_replace: bool) {
    let (style, rows, target) = (cx.style(), listing.clone(), path.clone());
    let work = move || {
        let text = rows.text(format, style);
        match store::write_output(&target, may_replace, |file| file.write_all(&text)) {
            Ok(()) => Ok(true),
            Err(store::Error::Exists { .. }) => Ok(false),
            Err(error) => Err(Failure(format!("Not written: {error}."))),
        }
    };
    cx.ask(work, move |cx, is_written| match is_written {
        true => listing.was_written(cx, &path),
        false => cx.open(
            Question::new("Not written", format!("{} exists already.", path.display()))
                .answer('a', "another name", L::ask_again)
                .answer('o', "overwrite it", move |cx| write(cx, listing, path, format, true)),
        ),
    });
}
