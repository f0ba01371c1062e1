//! Saving, opening and quitting. Nothing here drops unsaved work without asking.

pub mod paths;
pub mod recovery;
mod session;

use std::path::PathBuf;
use std::sync::Arc;

use self::recovery::Keeper;
pub use self::session::Snapshot;
use self::session::{Carried, Opened};
use super::app::{App, REQUEST, Request};
use super::browse::distance::duration;
use super::popups::{Picker, Prompt, Question};
use super::survey;
use super::widgets::Field;
use super::work::Selection;
use crate::store::{self, Session, SessionFile};
use crate::worker::{Failure, Outcome};

pub const SAVE_LANE: &str = "save";

/// What follows once the work is saved or given up.
type Sequel = fn(&mut App);

type Loaded = (Opened, Option<SessionFile>);

pub struct Files {
    file: Option<SessionFile>,
    carried: Arc<Carried>,
    /// The revision of the work that was opened or last saved.
    saved: Option<u64>,
    /// The session that comes once the present work is saved or given up.
    waiting: Option<Loaded>,
    pub keeper: Keeper,
}

impl Default for Files {
    fn default() -> Self {
        Self { file: None, carried: Arc::default(), saved: Some(0), waiting: None, keeper: Keeper::default() }
    }
}

impl Files {
    /// The name for the header. An example's title names its own code, and no other.
    pub fn name(&self, selection: &Selection) -> String {
        match (self.path(), self.words_on(selection)) {
            (Some(path), _) => paths::file_name(&path),
            (None, Some([title, _])) if !title.is_empty() => title.to_owned(),
            (None, _) => "untitled".to_owned(),
        }
    }

    /// The session's title and description, if they were written for `selection`.
    pub fn words_on(&self, selection: &Selection) -> Option<[&str; 2]> {
        self.carried.words_on(selection)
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

fn read(session: Session, file: Option<SessionFile>) -> Outcome<Loaded> {
    Ok((Opened::new(session)?, file))
}

/// Without a state directory only reopen-last is lost, which is not worth a message.
fn remember(file: &SessionFile) {
    let _ = store::remember_session(file.path());
}

fn install(app: &mut App, (opened, file): Loaded) {
    let mut complaints = opened.install(app, file.is_none());
    complaints.extend(file.iter().flat_map(SessionFile::notes).map(|note| format!("{note}.")));
    (app.files.file, app.files.saved) = (file.clone(), Some(app.work.revision()));
    if !complaints.is_empty() {
        app.warn(complaints.join(" "));
    }
    let note = move |_: &_| {
        file.iter().filter(|file| file.path().exists()).for_each(remember);
        Ok(())
    };
    app.run("last session", note, |_, _| ());
}

/// Reads what `source` gives, and only then asks about unsaved work, so a wrong name costs nothing.
fn open(app: &mut App, source: impl FnOnce() -> Outcome<(Session, Option<SessionFile>)> + Send + 'static) {
    app.ask(
        move || source().and_then(|(session, file)| read(session, file)),
        |app, loaded| {
            app.files.waiting = Some(loaded);
            after_asking(app, "Open", |app| app.files.waiting.take().into_iter().for_each(|next| install(app, next)));
        },
    );
}

fn open_path(path: PathBuf) -> Outcome<(Session, Option<SessionFile>)> {
    SessionFile::open(path).map(|(file, session)| (session, Some(file))).map_err(Failure::of)
}

fn after_asking(app: &mut App, title: &'static str, sequel: Sequel) {
    let Some(time) = survey::unwritten_effort(app) else { return after_saving(app, title, sequel) };
    let text = format!(
        "A survey of {} would be lost, since a session keeps no rows. On the Survey screen, {} writes them to a file.",
        duration(time),
        app.keymap.key_for("write-rows")
    );
    app.open(Question::new(title, text).answer('y', "give it up", move |app| after_saving(app, title, sequel)));
}

fn after_saving(app: &mut App, title: &'static str, sequel: Sequel) {
    if !app.has_unsaved_work() {
        return sequel(app);
    }
    let question = Question::new(title, "There is unsaved work. Save it first?");
    app.open(question.answer('y', "save", move |app| save_then(app, sequel)).answer('n', "do not save", sequel));
}

pub fn quit(app: &mut App) {
    after_asking(app, "Quit", |app| app.request = Some(Request::Quit));
}

pub fn ask_and_open(app: &mut App) {
    let submit = |app: &mut App, text: String| open(app, move || open_path(paths::existing(&text)?));
    Prompt::new("Open", "Type the name of a session, or pick one.", submit)
        .with_suggestions(paths::completions)
        .open(app);
}

pub fn reopen_last(app: &mut App) {
    open(app, || open_path(store::last_session().ok_or_else(|| Failure::of("There is no last session."))?));
}

pub fn pick_example(app: &mut App) {
    let examples = store::examples();
    let items: Vec<_> = examples.iter().map(|example| (example.title.clone(), example.description.clone())).collect();
    app.open(Picker::new("The paper's examples", items, move |app, index| {
        let example = examples[index].clone();
        open(app, || Ok((example, None)));
    }));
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
            // If this file was about to be opened, what was read from it is out of date.
            app.files
                .waiting
                .take_if(|(_, next)| next.as_ref().is_some_and(|next| paths::same(next.path(), file.path())));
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
