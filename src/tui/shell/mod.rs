//! What runs the screens: the event loop, the terminal, the table of commands, and saving.

pub(super) mod app;
mod command_list;
pub(super) mod commands;
pub(super) mod event;
mod event_loop;
pub(super) mod frame;
mod header;
mod help;
mod pace;
pub(super) mod screens;
mod terminal;
pub(super) mod workspace;

use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc::{self, Receiver, Sender};

use self::app::App;
use self::event::Event;
use self::event_loop::Ending;
use self::terminal::Terminal;
pub use self::terminal::{release_at_once, wait_for_hangup};
use self::workspace::recovery;
use super::context::{QUICK_SEARCH, Settings};
use super::widgets::records;
use crate::store::{Config, RingSpec, Session, SessionFile, Source, Theme};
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
    let keymap = commands::keymap(&config.keys).map_err(|cause| Failure(format!("[keys] in the settings: {cause}")))?;
    let no_colour = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    let theme = if no_colour { Theme::Mono } else { config.theme };
    let (sender, events) = mpsc::channel();
    let reports = sender.clone();
    let jobs = Worker::new(move |report| drop(reports.send(Event::Job(report))));
    let (threads, quick_search) = (config.threads, Some(QUICK_SEARCH));
    let settings = Settings { keymap, theme, ascii, threads, keeps_recovery_files: true, quick_search };
    let mut app = App::new(settings, jobs);
    if !config.warnings.is_empty() {
        app.cx.warn(config.warnings.join("\n"));
    }
    records::load_setting(&mut app.cx, config.tables);
    if bare && has_second_factor(&session.spec.ring) {
        // A first code with more to show than R: in the paper's ring, the lifted Hamming code.
        session.spec.source = Source::Generators(vec!["f1".to_owned()]);
    }
    workspace::launch(&mut app.cx, session, file, move |workspace, cx| recovery::offer(workspace, cx, bare));

    // A panic becomes a message; printed, it would garble the screen.
    let usual_hook = panic::take_hook();
    panic::set_hook(Box::new(|_| ()));
    let outcome = serve(&mut app, sender, &events, config.mouse);
    panic::set_hook(usual_hook);
    outcome
}

/// X^n - 1 has one beside X - 1 unless n is a power of p. With a twist, only factoring would tell.
fn has_second_factor(RingSpec { p, n, twist, .. }: &RingSpec) -> bool {
    let n = *n as u64;
    twist.is_one() && p.pow(n.ilog(*p)) != n
}

/// The work is kept before the terminal is given back, which may be slow or impossible.
pub(super) fn serve(app: &mut App, sender: Sender<Event>, events: &Receiver<Event>, mouse: bool) -> Outcome<()> {
    let mut terminal =
        Terminal::open(sender, mouse).map_err(|error| Failure(format!("cannot use the terminal: {error}")))?;
    let ending = panic::catch_unwind(AssertUnwindSafe(|| event_loop::run(app, &mut terminal, events)))
        .unwrap_or_else(|payload| Err(Failure::from_panic(&*payload)));
    // What panicked once may do so again, and the work must be kept all the same.
    let _ = panic::catch_unwind(AssertUnwindSafe(|| event_loop::wind_down(app, events)));
    let App { cx, workspace, .. } = app;
    let kept =
        if ending == Ok(Ending::Quit) { recovery::discard(workspace, cx) } else { recovery::keep_now(workspace, cx) };
    match (ending, kept) {
        (Err(failure), Ok(())) if workspace.has_unsaved_work(cx) => {
            Err(Failure(format!("{failure}; the next start offers your work back")))
        }
        (ending, kept) => ending.and(kept.map_err(|cause| Failure(format!("unsaved work was not kept: {cause}")))),
    }
}
