//! Saving, opening and quitting. Nothing here drops unsaved work without asking.

mod paths;
pub mod recovery;
mod session;

use std::path::PathBuf;
use std::sync::Arc;

use self::recovery::Keeper;
use self::session::{Carried, Opened, Snapshot};
use super::app::{App, REQUEST, Request};
use super::popups::{Picker, Prompt, Question};
use super::widgets::Field;
use crate::store::{self, Session, SessionFile};
use crate::worker::{Failure, Outcome};

pub const SAVE_LANE: &str = "save";

/// What follows once the work is saved or given up.
type Sequel = fn(&mut App);

pub struct Files {
    file: Option<SessionFile>,
    carried: Arc<Carried>,
    /// The revision of the work that was opened or last saved.
    saved: Option<u64>,
    pub keeper: Keeper,
}

impl Default for Files {
    fn default() -> Self {
        Self { file: None, carried: Arc::default(), saved: Some(0), keeper: Keeper::default() }
    }
}

impl Files {
    /// The name for the header.
    pub fn name(&self) -> String {
        match self.path() {
            Some(path) => paths::file_name(&path),
            None if self.carried.title().is_empty() => "untitled".to_owned(),
            None => self.carried.title().to_owned(),
        }
    }

    fn path(&self) -> Option<PathBuf> {
        self.file.as_ref().map(|file| file.path().to_owned())
    }

    pub fn has_saved(&self, revision: u64) -> bool {
        self.saved == Some(revision)
    }
}

/// Opens the first session. Until then there is nothing to show, and a refusal ends the program.
pub fn launch(
    app: &mut App,
    session: Session,
    file: Option<SessionFile>,
    then: impl FnOnce(&mut App) + Send + 'static,
) {
    app.run(
        REQUEST,
        move |_| read(session, file),
        |app, outcome| match outcome {
            Ok(opened) => {
                app.is_starting = false;
                install(app, opened);
                then(app);
            }
            Err(failure) => app.request = Some(Request::Fail(failure)),
        },
    );
}

fn read(session: Session, file: Option<SessionFile>) -> Outcome<(Opened, Option<SessionFile>)> {
    let opened = Opened::new(session)?;
    file.iter().filter(|file| file.path().exists()).for_each(remember);
    Ok((opened, file))
}

/// Without a state directory only reopen-last is lost, which is not worth a message.
fn remember(file: &SessionFile) {
    let _ = store::remember_session(file.path());
}

fn install(app: &mut App, (opened, file): (Opened, Option<SessionFile>)) {
    let complaints = opened.install(app);
    (app.files.file, app.files.saved) = (file, Some(app.work.revision()));
    if !complaints.is_empty() {
        app.warn(complaints.join(" "));
    }
}

/// Opens what `source` gives. Work done while that takes its time is not dropped either.
fn open(app: &mut App, source: impl FnOnce() -> Outcome<(Session, Option<SessionFile>)> + Send + 'static) {
    let was_saved = !app.has_unsaved_work();
    app.ask(
        move || source().and_then(|(session, file)| read(session, file)),
        move |app, opened| {
            if was_saved && app.has_unsaved_work() {
                return app.warn("The work changed in the meantime, so the other session was not opened.");
            }
            install(app, opened);
        },
    );
}

fn open_path(path: PathBuf) -> Outcome<(Session, Option<SessionFile>)> {
    SessionFile::open(path).map(|(file, session)| (session, Some(file))).map_err(Failure::of)
}

fn after_asking(app: &mut App, title: &'static str, sequel: Sequel) {
    if !app.has_unsaved_work() {
        return sequel(app);
    }
    let question = Question::new(title, format!("The work in {} is not saved. Save it first?", app.files.name()));
    app.open(question.answer('y', "save", move |app| save_then(app, sequel)).answer('n', "do not save", sequel));
}

pub fn quit(app: &mut App) {
    after_asking(app, "Quit", |app| app.request = Some(Request::Quit));
}

pub fn ask_and_open(app: &mut App) {
    after_asking(app, "Open", |app| {
        let submit = |app: &mut App, text: String| open(app, move || open_path(paths::existing(&text)?));
        Prompt::new("Open", "The session's file.", submit).with_suggestions(paths::completions).open(app);
    });
}

pub fn reopen_last(app: &mut App) {
    after_asking(app, "Reopen", |app| {
        open(app, || open_path(store::last_session().ok_or_else(|| Failure::of("There is no last session."))?));
    });
}

pub fn pick_example(app: &mut App) {
    after_asking(app, "Examples", |app| {
        let examples = store::examples();
        let items: Vec<_> =
            examples.iter().map(|example| (example.title.clone(), example.description.clone())).collect();
        app.open(Picker::new("The paper's examples", items, move |app, index| {
            let example = examples[index].clone();
            open(app, || Ok((example, None)));
        }));
    });
}

pub fn save(app: &mut App) {
    save_then(app, |_| ());
}

pub fn save_as(app: &mut App) {
    ask_for_name(app, |_| ());
}

fn save_then(app: &mut App, sequel: Sequel) {
    match app.files.file.clone() {
        Some(file) => write(app, file, SessionFile::save, sequel),
        None => ask_for_name(app, sequel),
    }
}

fn ask_for_name(app: &mut App, sequel: Sequel) {
    let name = app.files.path().map_or_else(|| "session.toml".to_owned(), |path| path.to_string_lossy().into_owned());
    let submit = move |app: &mut App, text: String| match (paths::new_session(&text), &app.files.file) {
        (Ok(path), Some(file)) => write(app, file.renamed(path), SessionFile::save, sequel),
        (Ok(path), None) => write(app, SessionFile::new(path), SessionFile::save, sequel),
        (Err(failure), _) => app.warn(failure),
    };
    let prompt = Prompt::new("Save as", "A name for the session's file.", submit).with_field(Field::selected(&name));
    prompt.with_suggestions(paths::completions).open(app);
}

fn write(
    app: &mut App,
    mut file: SessionFile,
    how: fn(&mut SessionFile, &Session) -> store::Result<()>,
    sequel: Sequel,
) {
    // A second save would drop the report of the first, and then take its file for another program's.
    if app.jobs.is_busy(SAVE_LANE) {
        return app.warn("The last save is still under way.");
    }
    let (snapshot, revision, from_prompt) = (Snapshot::of(app), app.work.revision(), app.popup.is_some());
    let work = move |_: &_| {
        let written = how(&mut file, &snapshot.without_refused_extension().session()).inspect(|()| remember(&file));
        Ok((file, written))
    };
    app.run(SAVE_LANE, work, move |app, outcome| match outcome {
        Ok((file, Ok(()))) => {
            app.popup.take_if(|_| from_prompt);
            app.say(format!("Saved {}.", file.path().display()));
            (app.files.file, app.files.saved) = (Some(file), Some(revision));
            sequel(app);
        }
        Ok((file, Err(conflict @ (store::Error::Changed { .. } | store::Error::Exists { .. })))) => {
            let question = Question::new("Not saved", format!("{conflict}."))
                .answer('a', "save under another name", move |app| ask_for_name(app, sequel))
                .answer('o', "overwrite it", move |app| write(app, file, SessionFile::overwrite, sequel));
            app.open(question);
        }
        Ok((_, Err(error))) if from_prompt => app.warn(format!("Not saved: {error}.")),
        Ok((_, Err(error))) => {
            app.warn(format!("Not saved: {error}. {} saves elsewhere.", app.keymap.key_for("save-as")))
        }
        Err(failure) => app.warn(format!("Not saved: {failure}.")),
    });
}
