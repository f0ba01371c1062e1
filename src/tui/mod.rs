//! The workbench.
//!
//! Data makes one loop: a key is looked up in [`commands`], its action changes the [`app::App`],
//! the visible panes start jobs for what they now lack, results change the state again, and
//! [`frame`] draws it. The thread of that loop does no heavy algebra.

mod app;
mod browse;
mod commands;
mod derived;
mod event_loop;
mod export;
mod files;
mod frame;
mod help;
mod keymap;
mod lift;
mod pace;
mod popups;
mod screen;
mod survey;
mod terminal;
#[cfg(test)]
mod tests;
mod theme;
mod theorems;
mod widgets;
mod work;

use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc::{self, Receiver, Sender};

use self::app::{App, Settings};
use self::event_loop::{Ending, Event};
use self::files::recovery;
use self::keymap::Keymap;
use self::terminal::Terminal;
pub use self::terminal::{release_at_once, wait_for_hangup};
use crate::store::{Config, KeptSurvey, Session, SessionFile, Source, Theme};
use crate::worker::{Failure, Outcome, Worker};

/// What the workbench opens on.
pub struct Launch {
    pub session: Session,
    pub file: Option<SessionFile>,
    pub config: Config,
    pub ascii: bool,
    /// No RING, CODE or FILE was given.
    pub bare: bool,
}

/// Runs the workbench until the user quits, a signal ends it, or the terminal goes away.
pub fn run(Launch { mut session, file, config, ascii, bare }: Launch) -> Outcome<()> {
    let keymap = Keymap::new(&config.keys).map_err(|cause| Failure(format!("[keys] in the settings: {cause}")))?;
    let no_colour = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    let theme = if no_colour { Theme::Mono } else { config.theme };
    let (sender, events) = mpsc::channel();
    let reports = sender.clone();
    let mut jobs = Worker::new(move |report| drop(reports.send(Event::Job(report))));
    jobs.put_in_background(&app::ENDLESS);
    let mut app = App::new(Settings { keymap, theme, ascii, threads: config.threads }, jobs);
    app.survey_folder = KeptSurvey::usual_folder();
    if !config.warnings.is_empty() {
        app.warn(config.warnings.join("\n"));
    }
    if bare && session.spec.ring.n > 1 {
        // A first code with more to show than R: in the paper's ring, the lifted Hamming code.
        session.spec.source = Source::Generators(vec!["f1".to_owned()]);
    }
    files::launch(&mut app, session, file, move |app| recovery::offer(app, bare));

    // A panic becomes a message; printed, it would garble the screen.
    let usual_hook = panic::take_hook();
    panic::set_hook(Box::new(|_| ()));
    let outcome = serve(&mut app, sender, &events, config.mouse);
    panic::set_hook(usual_hook);
    outcome
}

/// The work is put by before the terminal is given back, which may be slow or impossible.
fn serve(app: &mut App, sender: Sender<Event>, events: &Receiver<Event>, mouse: bool) -> Outcome<()> {
    let mut terminal =
        Terminal::open(sender, mouse).map_err(|error| Failure(format!("cannot use the terminal: {error}")))?;
    let ending = panic::catch_unwind(AssertUnwindSafe(|| event_loop::run(app, &mut terminal, events)))
        .unwrap_or_else(|payload| Err(Failure::from_panic(&*payload)));
    // What panicked once may do so again, and the work must be kept all the same.
    let lanes = [files::SAVE_LANE, browse::distance::LANE, survey::LANE];
    let _ = panic::catch_unwind(AssertUnwindSafe(|| event_loop::wind_down(app, events, &lanes)));
    let kept = if ending == Ok(Ending::Quit) {
        survey::forget(app);
        recovery::forget(app)
    } else {
        recovery::keep_now(app)
    };
    match (ending, kept) {
        (Err(failure), Ok(())) if app.has_unsaved_work() => {
            Err(Failure(format!("{failure}; the next start offers your work back")))
        }
        (ending, kept) => ending.and(kept.map_err(|cause| Failure(format!("unsaved work was not kept: {cause}")))),
    }
}
