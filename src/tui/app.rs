//! The state of the workbench, and how input and the results of jobs reach it.

use std::any::Any;
use std::collections::VecDeque;
use std::time::{Duration, Instant};

use crossterm::event::{Event, KeyCode, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::{Position, Rect};

use super::browse::{Browse, distance, ring};
use super::commands::{ANYWHERE, Effect, Move, OVER_POPUPS};
use super::files::{self, Files};
use super::frame;
use super::keymap::{Key, Keymap};
use super::lift::{self, Lift};
use super::popups::{Popup, ReportView};
use super::screen::{Pane, SCREENS, Screen};
use super::survey::{self, Surveys};
use super::theme::Tone;
use super::theorems::{self, Theorems};
use super::widgets::Canvas;
use super::work::{Selection, Work};
use crate::algebra::{Base, Code, Matrix};
use crate::notation::{ParseError, Style};
use crate::store::Theme;
use crate::worker::{Failure, Job, Outcome, Report, Worker};

/// The lane for what a key asked for and the user waits on.
pub const REQUEST: &str = "request";
/// Keys typed ahead are meant for the state that these lanes are about to bring.
const AWAITED: [&str; 3] = [REQUEST, ring::LANE, files::SAVE_LANE];
/// The lanes whose jobs may take for ever.
pub const ENDLESS: [&str; 5] = [distance::LANE, ReportView::LANE, theorems::LANE, lift::LANE, survey::LANE];
/// The longest that a key is held back for them.
const TYPE_AHEAD: Duration = Duration::from_millis(400);

/// A change to the state, as jobs and popups ask for it.
pub type Update = Box<dyn FnOnce(&mut App) + Send>;

/// What only the event loop can do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Request {
    Quit,
    Fail(Failure),
    Suspend,
    Repaint,
    /// Bytes for the terminal itself. A whole frame follows, in case it prints them.
    Send(Vec<u8>),
}

/// What the configuration and the environment decide.
pub struct Settings {
    pub keymap: Keymap,
    pub theme: Theme,
    pub ascii: bool,
    pub threads: usize,
}

pub struct App {
    pub work: Work,
    pub files: Files,
    /// The first session is still being opened.
    pub is_starting: bool,
    pub browse: Browse,
    pub theorems: Theorems,
    pub lift: Lift,
    /// Where long surveys are put by; `None` to keep none.
    pub survey_folder: Option<std::path::PathBuf>,
    pub surveys: Surveys,
    pub jobs: Worker<Update>,
    pub popup: Option<Box<dyn Popup>>,
    /// Shown until the next key.
    pub message: Option<(String, Tone)>,
    pub request: Option<Request>,
    pub area: Rect,
    pub zoomed: bool,
    pub keymap: Keymap,
    pub theme: Theme,
    pub style: Style,
    pub threads: usize,
    screen: usize,
    /// The focused pane of each screen.
    focus: Vec<usize>,
    typed: VecDeque<(Event, Instant)>,
}

/// A refusal of typed text, with a caret under the place.
pub fn misread(error: &ParseError, style: Style) -> Failure {
    Failure(format!("{error}\n{}", error.caret(style.ascii).join("\n")))
}

impl App {
    /// A workbench that waits for [`files::launch`]. The code that it holds until then is never shown.
    pub fn new(settings: Settings, jobs: Worker<Update>) -> Self {
        let plain = Code::from_matrix(&Matrix::new(Base::finite(2, 1).expect("2 is prime").residues(), 1, []));
        Self {
            work: Work::new(Selection { plain, extension: None }, None, Vec::new(), Vec::new()),
            files: Files::default(),
            is_starting: true,
            browse: Browse::default(),
            theorems: Theorems::default(),
            lift: Lift::default(),
            survey_folder: None,
            surveys: Surveys::default(),
            jobs,
            popup: None,
            message: None,
            request: None,
            area: Rect::ZERO,
            zoomed: false,
            keymap: settings.keymap,
            theme: settings.theme,
            style: Style::new(settings.ascii),
            threads: settings.threads,
            screen: 0,
            focus: SCREENS.iter().map(|screen| screen.first_focus).collect(),
            typed: VecDeque::new(),
        }
    }

    pub fn screen(&self) -> &'static Screen {
        SCREENS[self.screen]
    }

    pub fn show_screen(&mut self, title: &str) {
        self.screen = SCREENS.iter().position(|screen| screen.title.eq_ignore_ascii_case(title)).unwrap_or(self.screen);
    }

    pub fn focus(&self) -> usize {
        self.focus[self.screen]
    }

    pub fn pane(&self) -> &'static Pane {
        self.screen().panes[self.focus()]
    }

    pub fn focus_pane(&mut self, title: &str) {
        let found = self.screen().panes.iter().position(|pane| pane.title.eq_ignore_ascii_case(title));
        self.focus[self.screen] = found.unwrap_or(self.focus());
    }

    pub fn move_focus(&mut self, steps: isize) {
        let count = self.screen().panes.len() as isize;
        self.focus[self.screen] = (self.focus() as isize + steps).rem_euclid(count) as usize;
    }

    /// The inside of the pane with this title; empty if it is hidden.
    pub fn pane_area(&self, title: &str) -> Rect {
        let visible = frame::panes(self).into_iter().find(|&(index, _)| self.screen().panes[index].title == title);
        visible.map_or(Rect::ZERO, |(_, area)| Canvas::inside(area))
    }

    pub fn say(&mut self, text: impl Into<String>) {
        self.message = Some((text.into(), Tone::Good));
    }

    pub fn warn(&mut self, text: impl ToString) {
        self.message = Some((text.to_string(), Tone::Bad));
    }

    pub fn open(&mut self, popup: impl Popup) {
        self.popup = Some(Box::new(popup));
    }

    pub fn close_popup(&mut self) {
        self.popup = None;
    }

    pub fn popup_mut<P: Popup>(&mut self) -> Option<&mut P> {
        (self.popup.as_deref_mut()? as &mut dyn Any).downcast_mut()
    }

    /// Runs `work` in `lane`, in place of the job there, and then `done` unless a newer job came.
    pub fn run<T: Send + 'static>(
        &mut self,
        lane: &'static str,
        work: impl FnOnce(&Job<Update>) -> Outcome<T> + Send + 'static,
        done: impl FnOnce(&mut Self, Outcome<T>) + Send + 'static,
    ) {
        self.jobs.submit(lane, work, |outcome| Box::new(|app| done(app, outcome)));
    }

    /// Runs what the user asked for. Success closes the prompt that asked; a refusal leaves it open.
    pub fn ask<T: Send + 'static>(
        &mut self,
        work: impl FnOnce() -> Outcome<T> + Send + 'static,
        done: impl FnOnce(&mut Self, T) + Send + 'static,
    ) {
        let from_popup = self.popup.is_some();
        self.run(
            REQUEST,
            |_| work(),
            move |app, outcome| match outcome {
                Ok(value) => {
                    app.popup.take_if(|_| from_popup);
                    done(app, value);
                }
                Err(failure) => app.warn(failure),
            },
        );
    }

    /// Applies a job's report, and tells whether it still counted.
    pub fn receive(&mut self, report: Report<Update>) -> bool {
        self.jobs.accept(report).map(|update| update(self)).is_some()
    }

    /// Starts the jobs for whatever the visible panes lack, and stops those that nobody looks at.
    pub fn refresh(&mut self) {
        ReportView::rest(self);
        theorems::rest(self);
        lift::rest(self);
        survey::rest(self);
        for (index, area) in if self.is_starting { Vec::new() } else { frame::panes(self) } {
            (self.screen().panes[index].refresh)(self, Canvas::inside(area));
        }
    }

    /// Whether no job is under way but those that may take for ever.
    pub fn is_settled(&self) -> bool {
        self.jobs.busy_lanes().all(|lane| ENDLESS.contains(&lane))
    }

    pub fn is_waiting(&self) -> bool {
        self.jobs.is_busy(REQUEST) || self.jobs.is_busy(ring::LANE)
    }

    pub fn has_unsaved_work(&self) -> bool {
        !self.files.has_saved(self.work.revision())
    }

    pub fn cancel(&mut self) {
        self.jobs.abandon(REQUEST);
        if self.popup.take().is_some() {
            return;
        }
        if self.jobs.is_busy(ring::LANE) {
            self.jobs.abandon(ring::LANE);
        } else {
            self.zoomed = false;
        }
    }

    pub fn interrupt(&mut self) {
        if self.popup.is_some() || self.is_waiting() {
            self.cancel();
        } else if self.jobs.is_busy(distance::LANE) {
            self.jobs.stop(distance::LANE);
        } else if self.jobs.is_busy(lift::LANE) {
            lift::toggle(self);
        } else if self.jobs.is_busy(survey::LANE) {
            self.jobs.stop(survey::LANE);
        } else {
            files::quit(self);
        }
    }

    pub fn queue(&mut self, event: Event, now: Instant) {
        self.typed.push_back((event, now + TYPE_AHEAD));
    }

    /// When the oldest key that is held back goes through in any case.
    pub fn input_due(&self) -> Option<Instant> {
        self.typed.front().map(|&(_, due)| due)
    }

    /// Applies the queued input that need not wait, and tells whether there was any.
    pub fn take_input(&mut self, now: Instant) -> bool {
        let queued = self.typed.len();
        while self.request.is_none() {
            let must_wait = AWAITED.iter().any(|lane| self.jobs.is_busy(lane));
            if must_wait && self.input_due() > Some(now) {
                break;
            }
            let Some((event, _)) = self.typed.pop_front() else { break };
            self.input(&event);
        }
        self.typed.len() < queued
    }

    fn input(&mut self, event: &Event) {
        let key = Key::of(event);
        match event {
            Event::Mouse(mouse) => return self.mouse(*mouse),
            Event::Paste(_) => {}
            _ if key.is_none() => return,
            _ => {}
        }
        let contexts = [ANYWHERE, self.screen().title, self.pane().title];
        let command = key.and_then(|key| self.keymap.lookup(key, &contexts));
        if self.is_starting {
            self.request = command.and_then(|command| match command.name {
                "quit" | "interrupt" => Some(Request::Quit),
                "suspend" => Some(Request::Suspend),
                _ => None,
            });
            return;
        }
        self.message = None;
        let is_typed = matches!(event, Event::Key(key)
            if matches!(key.code, KeyCode::Char(_)) && !key.modifiers.contains(KeyModifiers::CONTROL));
        let command =
            command.filter(|command| self.popup.is_none() || OVER_POPUPS.contains(&command.name) && !is_typed);
        match (command.map(|command| command.effect), &mut self.popup) {
            (Some(Effect::Run(action)), _) => action(self),
            (Some(Effect::Move(movement)), _) => (self.pane().navigate)(self, movement),
            (None, Some(_)) if key == Some(Key::plain(KeyCode::Esc)) => self.cancel(),
            (None, Some(popup)) => popup.input(event, &self.keymap).into_iter().for_each(|update| update(self)),
            (None, None) if key.is_none() => {
                self.warn(format!(
                    "To paste an ideal or its generators, press {} first.",
                    self.keymap.key_for("go-to")
                ));
            }
            (None, None) => {}
        }
    }

    /// A click focuses the pane under the pointer, and the wheel moves in it.
    fn mouse(&mut self, mouse: MouseEvent) {
        let wheel = match mouse.kind {
            MouseEventKind::ScrollUp => Some((Move::Up, KeyCode::Up)),
            MouseEventKind::ScrollDown => Some((Move::Down, KeyCode::Down)),
            MouseEventKind::Down(MouseButton::Left) => None,
            _ => return,
        };
        if self.popup.is_some() || self.is_starting {
            return wheel.into_iter().for_each(|(_, key)| self.input(&Event::Key(key.into())));
        }
        let pointer = Position::new(mouse.column, mouse.row);
        if let Some((index, _)) = frame::panes(self).into_iter().find(|(_, area)| area.contains(pointer)) {
            self.focus[self.screen] = index;
            wheel.into_iter().for_each(|(movement, _)| (self.pane().navigate)(self, movement));
        }
    }
}
