//! Out to other systems, by a file or the clipboard, and matrices in from them.

mod clipboard;
pub mod import;

use std::path::PathBuf;

use crate::notation::{Export, System};
use crate::store;
use crate::tui::context::{Context, Request};
use crate::tui::widgets::{Field, Item, Picker, Prompt, Question, paths};
use crate::worker::{Failure, Outcome};

pub fn pick_system(cx: &mut Context) {
    let items = System::ALL.map(|system| {
        let content = match system {
            System::Magma => "ring, polynomials, matrix; the code for finite a",
            System::Gap | System::Sage => "ring, polynomials, matrix; the code for a = 1",
            System::Pari => "polynomials and matrix",
            System::Latex => "polynomials and matrix, to be typeset",
        };
        Item::new(system.title().to_owned(), content.to_owned(), move |cx| pick_destination(cx, system))
    });
    cx.open(Picker::new("Export for", items.into()));
}

fn pick_destination(cx: &mut Context, system: System) {
    let question = Question::new("Export", format!("Where shall the text for {} go?", system.title()))
        .answer('f', "to a file", move |cx| ask_for_name(cx, system))
        .answer('c', "to your clipboard", move |cx| copy(cx, system));
    cx.open(question);
}

/// The export of the selected code, to be made in a job.
fn prepare(cx: &Context, system: System) -> impl FnOnce() -> Outcome<Export> + Send + use<> {
    let selection = cx.work.selection().clone();
    let words = cx.work.title().into_iter().flat_map(|title| [&*title.name, &*title.description]).chain(cx.work.note());
    let notes: Vec<_> = words.map(str::to_owned).collect();
    move || Ok(Export::new(&selection.code()?, system)?.with_notes(notes))
}

fn ask_for_name(cx: &mut Context, system: System) {
    let submit = move |cx: &mut Context, text: String| match paths::expand(text.trim()) {
        path if path.file_name().is_none() => cx.warn("Type the name of a file."),
        path => write(cx, system, path, false),
    };
    let name = Field::selected(&format!("code.{}", system.file_extension()));
    Prompt::new(format!("Export for {}", system.title()), "A name for the file.", submit).with_field(name).open(cx);
}

fn write(cx: &mut Context, system: System, path: PathBuf, replace: bool) {
    let (export, target) = (prepare(cx, system), path.clone());
    let work = move || {
        let export = export()?;
        match store::write_output(&target, replace, |file| export.write(file)) {
            Err(store::Error::Exists { .. }) => Ok(false),
            written => written.map(|()| true).map_err(|error| Failure(format!("Not exported: {error}."))),
        }
    };
    cx.ask(work, move |cx, is_written| {
        if is_written {
            return cx.say(format!("Wrote {} for {}.", path.display(), system.title()));
        }
        let question = Question::new("Not exported", format!("{} exists already.", path.display()))
            .answer('a', "use another name", move |cx| ask_for_name(cx, system))
            .answer('o', "overwrite it", move |cx| write(cx, system, path, true));
        cx.open(question);
    });
}

fn copy(cx: &mut Context, system: System) {
    let export = prepare(cx, system);
    let encode = move || clipboard::request(&export()?);
    cx.ask(encode, |cx, clipboard::Request { bytes, message }| {
        cx.request = Some(Request::Send(bytes));
        cx.say(message);
    });
}
