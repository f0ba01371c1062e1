//! Unsaved work is put by every few seconds, and offered back at the next start.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::session::{Opened, Snapshot};
use super::{install, paths};
use crate::store::{self, Abandoned, Recovery, SessionFile};
use crate::tui::app::App;
use crate::tui::browse::distance::duration;
use crate::tui::popups::Question;
use crate::worker::{Failure, Outcome};

const LANE: &str = "recovery";
/// The most work that `kill -9` can cost.
const INTERVAL: Duration = Duration::from_secs(2);

#[derive(Default)]
pub struct Keeper {
    shelf: Arc<Mutex<Shelf>>,
    /// The revision last handed to the shelf; `None` if that was "nothing to keep".
    kept: Option<u64>,
    due: Option<Instant>,
    orders: u64,
    has_failed: bool,
}

#[derive(Default)]
struct Shelf {
    file: Option<Recovery>,
    /// Restored work keeps its old file until it is safe elsewhere.
    restored: Option<Abandoned>,
    /// The latest order carried out. A slow job must not undo a later one.
    order: u64,
}

impl Keeper {
    pub fn due(&self) -> Option<Instant> {
        self.due
    }
}

/// A task that makes the recovery file hold the work as it is now, or removes it.
fn order(app: &mut App, keep: bool) -> impl FnOnce() -> Outcome<()> + Send + use<> {
    let content = keep.then(|| (Snapshot::of(app), app.files.path()));
    let keeper = &mut app.files.keeper;
    (keeper.kept, keeper.due, keeper.orders) = (keep.then_some(app.work.revision()), None, keeper.orders + 1);
    let (shelf, order) = (Arc::clone(&keeper.shelf), keeper.orders);
    move || {
        let content = content.map(|(snapshot, origin)| (snapshot.session(), origin));
        let mut shelf = shelf.lock().unwrap_or_else(PoisonError::into_inner);
        if order > shelf.order {
            shelf.order = order;
            shelf.put(content).map_err(Failure::of)?;
        }
        Ok(())
    }
}

impl Shelf {
    fn put(&mut self, content: Option<(store::Session, Option<PathBuf>)>) -> store::Result<()> {
        match content {
            Some((session, origin)) => {
                let file = self.file.take().map_or_else(Recovery::new, Ok)?;
                self.file.insert(file).write(&session, origin.as_deref())?;
            }
            None => self.file.take().iter().for_each(Recovery::remove),
        }
        self.restored.take().into_iter().for_each(Abandoned::remove);
        Ok(())
    }
}

/// Sets a timer when the recovery file falls behind, and starts the job when it is due.
pub fn keep_up(app: &mut App, now: Instant) {
    let unsaved = app.has_unsaved_work().then_some(app.work.revision());
    let keeper = &mut app.files.keeper;
    keeper.due = (keeper.kept != unsaved).then(|| keeper.due.unwrap_or(now + INTERVAL));
    // Saved work must not be offered back, so its file goes at once.
    if keeper.due.is_some_and(|due| due <= now || unsaved.is_none()) {
        let task = order(app, unsaved.is_some());
        app.run(
            LANE,
            |_| task(),
            |app, outcome| {
                let had_failed = std::mem::replace(&mut app.files.keeper.has_failed, outcome.is_err());
                if let (Err(failure), false) = (outcome, had_failed) {
                    app.warn(format!("No recovery file is kept, so save by hand: {failure}."));
                }
            },
        );
    }
}

/// Puts unsaved work by before the process stops or ends.
pub fn keep_now(app: &mut App) -> Outcome<()> {
    order(app, app.has_unsaved_work())()
}

/// The user has quit, and has saved or given up the work.
pub fn forget(app: &mut App) -> Outcome<()> {
    order(app, false)()
}

/// Offers work that an earlier run left behind; failing that, a bare start mentions the last session.
pub fn offer(app: &mut App, bare: bool) {
    let own = app.files.path();
    let belongs = move |work: &Abandoned| {
        own.as_ref().is_none_or(|own| work.origin.as_ref().is_some_and(|origin| paths::same(origin, own)))
    };
    let look = move |_: &_| {
        let abandoned = Recovery::abandoned().into_iter().find(belongs);
        Ok((abandoned, store::last_session().filter(|_| bare)))
    };
    app.run(super::REQUEST, look, |app, found| match found {
        Ok((Some(work), _)) if !app.has_unsaved_work() => ask(app, work),
        Ok((_, Some(last))) if app.message.is_none() => {
            app.say(format!(
                "{} reopens your last session, {}.",
                app.keymap.key_for("reopen"),
                paths::file_name(&last)
            ));
        }
        _ => {}
    });
}

fn ask(app: &mut App, work: Abandoned) {
    let ring = work.session.spec.ring;
    let name = work.origin.as_deref().map(|path| format!(" in {}", paths::file_name(path))).unwrap_or_default();
    let age = duration(work.written.elapsed().unwrap_or_default());
    let text = format!(
        "A workbench ended {age} ago with unsaved work{name}, on p = {}, a = {}, n = {}. Restore it or delete it? \
         If you do neither, it is offered again next time.",
        ring.p, ring.a, ring.n
    );
    // Only one of the two answers ever runs.
    let first = Arc::new(Mutex::new(Some(work)));
    let (second, take) = (Arc::clone(&first), |work: Arc<Mutex<Option<Abandoned>>>| work.lock().ok()?.take());
    let question = Question::new("Recover", text)
        .answer('y', "restore", move |app| take(first).into_iter().for_each(|work| restore(app, work)))
        .answer('n', "delete it", move |_| take(second).into_iter().for_each(Abandoned::remove));
    app.open(question);
}

fn restore(app: &mut App, work: Abandoned) {
    let open = move || {
        // If the file has changed since, the first save must ask before it overwrites.
        let is_older =
            |path: &PathBuf| path.metadata().and_then(|file| file.modified()).is_ok_and(|time| time <= work.written);
        let file = work.origin.as_ref().map(|path| {
            let known = is_older(path).then(|| SessionFile::open(path).ok()).flatten();
            known.map_or_else(|| SessionFile::new(path), |(file, _)| file)
        });
        Ok(((Opened::new(work.session.clone())?, file), work))
    };
    app.ask(open, |app, (opened, work)| {
        app.say(format!("The work is restored, but not saved: {} saves it.", app.keymap.key_for("save")));
        install(app, opened);
        (app.files.saved, app.files.keeper.due) = (None, Some(Instant::now()));
        app.files.keeper.shelf.lock().unwrap_or_else(PoisonError::into_inner).restored = Some(work);
    });
}
