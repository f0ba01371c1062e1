//! The open session: its screens and its file. Nothing here drops unsaved work without asking.

mod hunts;
pub mod recovery;
mod session;

use std::path::PathBuf;
use std::sync::Arc;

use self::recovery::Autosave;
pub use self::session::Snapshot;
use self::session::{Opened, Original};
use super::screens::Screens;
use crate::store::{self, Session, SessionFile};
use crate::tui::context::{Context, REQUEST, Request};
use crate::tui::widgets::{Field, Item, Picker, Prompt, Question, paths};
use crate::worker::{Failure, Lane, LaneKind, Outcome};

const SAVE: Lane = Lane::new("save", LaneKind::Saving);

/// What follows once the work is saved or given up.
type NextStep = fn(&mut Workspace, &mut Context);

#[derive(Default)]
pub struct Workspace {
    pub screens: Screens,
    /// Whether the first session has been opened.
    pub has_started: bool,
    file: Option<SessionFile>,
    original: Arc<Original>,
    /// The revision of the work that was opened or last saved.
    saved: Option<u64>,
    /// The session that comes once the present work is saved or given up.
    waiting: Option<Opened>,
    autosave: Autosave,
}

impl Workspace {
    /// The name for the header. An example's title names its own code, and no other.
    pub fn name(&self, cx: &Context) -> String {
        match (self.path(), cx.work.title()) {
            (Some(path), _) => paths::file_name(&path),
            (None, Some(title)) if !title.name.is_empty() => title.name.clone(),
            (None, _) => "untitled".to_owned(),
        }
    }

    fn path(&self) -> Option<PathBuf> {
        self.file.as_ref().map(|file| file.path().to_owned())
    }

    pub fn has_unsaved_work(&self, cx: &Context) -> bool {
        self.has_started && self.saved != Some(cx.work.revision())
    }
}

/// Opens the first session. Until then there is nothing to show, and a refusal ends the program.
pub fn launch(
    cx: &mut Context,
    session: Session,
    file: Option<SessionFile>,
    then: impl FnOnce(&mut Workspace, &mut Context) + Send + 'static,
) {
    let finish = |workspace: &mut Workspace, cx: &mut Context, outcome| match outcome {
        Ok(opened) => {
            workspace.has_started = true;
            install(workspace, cx, opened);
            then(workspace, cx);
        }
        Err(failure) => cx.request = Some(Request::Fail(failure)),
    };
    cx.run_for(REQUEST, move |_| Opened::new(session, file), finish);
}

/// Without a state directory only reopen-last is lost, which is not worth a message.
fn remember(file: &SessionFile) {
    let _ = store::remember_session(file.path());
}

fn install(workspace: &mut Workspace, cx: &mut Context, opened: Opened) {
    opened.install(workspace, cx);
    let file = workspace.file.clone();
    let note = move |_: &_| {
        if let Some(file) = file.filter(|file| file.path().exists()) {
            remember(&file);
        }
        Ok(())
    };
    cx.run(Lane::new("last session", LaneKind::Brief), note, |_, _| ());
}

/// Reads the session first, and only then asks about unsaved work, so a wrong name costs nothing.
fn open(cx: &mut Context, read: impl FnOnce() -> Outcome<Opened> + Send + 'static) {
    cx.ask_for(read, |workspace: &mut Workspace, cx, opened| {
        workspace.waiting = Some(opened);
        after_asking(workspace, cx, "Open", |workspace, cx| {
            if let Some(next) = workspace.waiting.take() {
                install(workspace, cx, next);
            }
        });
    });
}

fn read_file(path: PathBuf) -> Outcome<Opened> {
    let (file, session) = SessionFile::open(path).map_err(Failure::of)?;
    Opened::new(session, Some(file))
}

fn after_asking(workspace: &mut Workspace, cx: &mut Context, title: &'static str, next: NextStep) {
    let warnings: Vec<String> = workspace.screens.iter().filter_map(|screen| screen.at_risk(cx)).collect();
    if warnings.is_empty() {
        return after_saving(workspace, cx, title, next);
    }
    let give_up = move |cx: &mut Context| cx.update(move |workspace, cx| after_saving(workspace, cx, title, next));
    cx.open(Question::new(title, warnings.join("\n")).answer('y', "give it up", give_up));
}

fn after_saving(workspace: &mut Workspace, cx: &mut Context, title: &'static str, next: NextStep) {
    if !workspace.has_unsaved_work(cx) {
        return next(workspace, cx);
    }
    let question = Question::new(title, "There is unsaved work. Save it first?")
        .answer('y', "save", move |cx| cx.update(move |workspace, cx| save_then(workspace, cx, next)))
        .answer('n', "do not save", move |cx| cx.update(next));
    cx.open(question);
}

pub fn quit(workspace: &mut Workspace, cx: &mut Context) {
    after_asking(workspace, cx, "Quit", |_, cx| cx.request = Some(Request::Quit));
}

pub fn ask_and_open(cx: &mut Context) {
    let submit = |cx: &mut Context, text: String| open(cx, move || read_file(paths::existing(&text)?));
    Prompt::new("Open", "Type the name of a session, or pick one.", submit).suggesting_sessions().open(cx);
}

pub fn reopen_last(cx: &mut Context) {
    open(cx, || read_file(store::last_session().ok_or_else(|| Failure::of("There is no last session."))?));
}

pub fn pick_example(cx: &mut Context) {
    let item = |example: Session| {
        Item::new(example.title.clone(), example.description.clone(), |cx| open(cx, || Opened::new(example, None)))
    };
    cx.open(Picker::new("Examples", store::examples().into_iter().map(item).collect()));
}

pub fn save(workspace: &mut Workspace, cx: &mut Context) {
    save_then(workspace, cx, |_, _| ());
}

pub fn save_as(workspace: &mut Workspace, cx: &mut Context) {
    ask_for_name(workspace, cx, |_, _| ());
}

fn save_then(workspace: &mut Workspace, cx: &mut Context, next: NextStep) {
    match workspace.file.clone() {
        Some(file) => write(workspace, cx, file, SessionFile::save, next),
        None => ask_for_name(workspace, cx, next),
    }
}

fn ask_for_name(workspace: &mut Workspace, cx: &mut Context, next: NextStep) {
    let name = workspace.path().map_or_else(|| "session.toml".to_owned(), |path| path.to_string_lossy().into_owned());
    let submit = move |cx: &mut Context, text: String| match paths::new_session(&text) {
        Ok(path) => cx.update(move |workspace: &mut Workspace, cx| {
            let file = match &workspace.file {
                Some(file) => file.renamed(path),
                None => SessionFile::new(path),
            };
            write(workspace, cx, file, SessionFile::save, next);
        }),
        Err(failure) => cx.warn(failure),
    };
    let prompt = Prompt::new("Save as", "A name for the session's file.", submit).with_field(Field::selected(&name));
    prompt.suggesting_sessions().open(cx);
}

fn write(
    workspace: &Workspace,
    cx: &mut Context,
    mut file: SessionFile,
    how: fn(&mut SessionFile, &Session) -> store::Result<()>,
    next: NextStep,
) {
    // A second save would drop the report of the first, and then take its file for another program's.
    if cx.jobs.is_busy(SAVE) {
        return cx.warn("The last save is still under way.");
    }
    let (snapshot, revision, from_prompt) = (Snapshot::of(workspace, cx), cx.work.revision(), cx.popup().is_some());
    let work = move |_: &_| {
        let written = how(&mut file, &snapshot.without_refused_steps().session()).inspect(|()| remember(&file));
        Ok((file, written))
    };
    cx.run_for(SAVE, work, move |workspace: &mut Workspace, cx, outcome| match outcome {
        Ok((file, Ok(()))) => {
            if from_prompt {
                cx.close_popup();
            }
            cx.say(format!("Saved {}.", file.path().display()));
            // If this file was about to be opened, what was read from it is out of date.
            workspace.waiting.take_if(|opened| opened.is_from(file.path()));
            workspace.file = Some(file);
            workspace.saved = Some(revision);
            next(workspace, cx);
        }
        Ok((file, Err(conflict @ (store::Error::Changed { .. } | store::Error::Exists { .. })))) => {
            let rename = move |workspace: &mut _, cx: &mut _| ask_for_name(workspace, cx, next);
            let overwrite =
                move |workspace: &mut Workspace, cx: &mut _| write(workspace, cx, file, SessionFile::overwrite, next);
            let question = Question::new("Not saved", format!("{conflict}."))
                .answer('a', "save under another name", move |cx| cx.update(rename))
                .answer('o', "overwrite it", move |cx| cx.update(overwrite));
            cx.open(question);
        }
        Ok((_, Err(error))) if from_prompt => cx.warn(format!("Not saved: {error}.")),
        Ok((_, Err(error))) => cx.warn(format!("Not saved: {error}. {} saves elsewhere.", cx.key_for("save-as"))),
        Err(failure) => cx.warn(format!("Not saved: {failure}.")),
    });
}
