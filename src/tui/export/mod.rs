//! Out to other systems, by a file or the clipboard, and matrices in from them.

mod clipboard;
pub mod import;

use std::path::PathBuf;

use super::app::{App, Request};
use super::files::paths;
use super::popups::{Picker, Prompt, Question};
use super::widgets::Field;
use crate::notation::{Export, System};
use crate::store;
use crate::worker::{Failure, Outcome};

pub fn pick_system(app: &mut App) {
    let items = System::ALL.map(|system| {
        let content = match system {
            System::Magma => "ring, polynomials, matrix; the code for finite a",
            System::Gap | System::Sage => "ring, polynomials, matrix; the code for a = 1",
            System::Pari => "polynomials and matrix",
            System::Latex => "polynomials and matrix, to be typeset",
        };
        (system.title().to_owned(), content.to_owned())
    });
    app.open(Picker::new("Export for", items, |app, index| pick_destination(app, System::ALL[index])));
}

fn pick_destination(app: &mut App, system: System) {
    let question = Question::new("Export", format!("Where shall the text for {} go?", system.title()))
        .answer('f', "to a file", move |app| ask_for_name(app, system))
        .answer('c', "to your clipboard", move |app| copy(app, system));
    app.open(question);
}

/// The export of the selected code, to be made in a job.
fn prepare(app: &App, system: System) -> impl FnOnce() -> Outcome<Export> + Send + use<> {
    let selection = app.work.selection().clone();
    let words = app.files.words_on(&selection).into_iter().flatten().chain(app.work.note());
    let notes = words.map(str::to_owned).collect();
    move || Ok(Export::new(&selection.code()?, system, notes)?)
}

fn ask_for_name(app: &mut App, system: System) {
    let submit = move |app: &mut App, text: String| match paths::expand(text.trim()) {
        path if path.file_name().is_none() => app.warn("Type the name of a file."),
        path => write(app, system, path, false),
    };
    let name = Field::selected(&format!("code.{}", system.extension()));
    Prompt::new(format!("Export for {}", system.title()), "A name for the file.", submit).with_field(name).open(app);
}

fn write(app: &mut App, system: System, path: PathBuf, replace: bool) {
    let (export, target) = (prepare(app, system), path.clone());
    let work = move || {
        let export = export()?;
        match store::write_output(&target, replace, |file| export.write(file)) {
            Err(store::Error::Exists { .. }) => Ok(false),
            written => written.map(|()| true).map_err(|error| Failure(format!("Not exported: {error}."))),
        }
    };
    app.ask(work, move |app, is_written| {
        if is_written {
            return app.say(format!("Wrote {} for {}.", path.display(), system.title()));
        }
        let question = Question::new("Not exported", format!("{} exists already.", path.display()))
            .answer('a', "use another name", move |app| ask_for_name(app, system))
            .answer('o', "overwrite it", move |app| write(app, system, path, true));
        app.open(question);
    });
}

fn copy(app: &mut App, system: System) {
    let export = prepare(app, system);
    app.ask(
        move || clipboard::request(&export()?),
        |app, clipboard::Request { bytes, message }| {
            app.request = Some(Request::Send(bytes));
            app.say(message);
        },
    );
}
