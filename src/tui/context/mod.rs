//! What a screen may touch beside its own state: the user's work, jobs, messages and popups.
//!
//! Commands, popups and jobs are all given a [`Context`]. They reach the state of the screen that made
//! them through [`Context::update`].

mod command;
mod derived;
mod focus;
mod hunts;
mod jobs;
mod keymap;
mod pane;
mod popup;
mod quick;
mod tables;
mod work;

use std::any::{Any, TypeId};
use std::collections::VecDeque;
use std::time::Duration;

use num_bigint::BigUint;

pub use self::command::{Command, Effect, command, movement};
pub use self::derived::Derived;
use self::focus::Focus;
pub use self::hunts::{HuntPlan, Hunts, KeptHunt};
pub use self::jobs::REQUEST;
pub use self::keymap::{ANYWHERE, Binding, Keymap};
pub use self::pane::{Outline, Pane, Weighing};
pub use self::popup::{POPUP_LANE, Popup};
pub use self::quick::QUICK_SEARCH;
use self::quick::QuickDistances;
pub use self::tables::Tables;
pub use self::work::{Bookmark, Finding, Work, without_refused_steps};
use super::canvas::Tone;
use crate::algebra::{CodeId, CyclicRing, Filter};
use crate::notation::Style;
use crate::store::Theme;
use crate::worker::{Failure, Worker};

/// A change that a job or a popup asks for.
pub type Update = Box<dyn FnOnce(&mut Context) + Send>;

/// An [`Update`] that needs the state of type `S`, as a job streams it to its screen.
pub fn update<S: Any>(change: impl FnOnce(&mut S, &mut Context) + Send + 'static) -> Update {
    Box::new(|cx| cx.update(change))
}

type ChangeOfAny = Box<dyn FnOnce(&mut dyn Any, &mut Context)>;

/// A change that waits for the shell to hand it the state of type `owner`.
pub struct StateChange {
    pub owner: TypeId,
    pub apply: ChangeOfAny,
}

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
    /// Whether screens may write files of their own against a hangup.
    pub keeps_recovery_files: bool,
    /// The time for each distance that is shown unasked; `None` for no such distances.
    pub quick_search: Option<Duration>,
}

/// Shown until the next key.
pub struct Message {
    pub text: String,
    pub tone: Tone,
}

pub struct Context {
    pub work: Work,
    /// Which ideals are listed and surveyed. It is part of the view, so a new one is not unsaved work.
    pub filter: Filter,
    /// Several panes show it, and it can take seconds. `None` in a ring with exponents, where it is a power.
    pub ideal_count: Derived<CyclicRing, Option<BigUint>>,
    pub tables: Tables,
    pub jobs: Worker<Update>,
    pub message: Option<Message>,
    /// For the event loop, which takes it before the next key.
    pub request: Option<Request>,
    settings: Settings,
    focus: Focus,
    popup: Option<Box<dyn Popup>>,
    changes: VecDeque<StateChange>,
    quick: QuickDistances,
    is_distance_wanted: bool,
}

impl Context {
    pub fn new(settings: Settings, screens: Vec<&'static Outline>, jobs: Worker<Update>) -> Self {
        Self {
            settings,
            work: Work::default(),
            filter: Filter::default(),
            ideal_count: Derived::default(),
            tables: Tables::default(),
            focus: Focus::new(screens),
            jobs,
            popup: None,
            message: None,
            request: None,
            changes: VecDeque::new(),
            quick: QuickDistances::default(),
            is_distance_wanted: false,
        }
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub fn style(&self) -> Style {
        Style::new(self.settings.ascii)
    }

    /// The first key of the command with this name, to be mentioned in a hint or a message.
    pub fn key_for(&self, command: &str) -> String {
        self.settings.keymap.key_for(command)
    }

    pub fn say(&mut self, text: impl Into<String>) {
        self.message = Some(Message { text: text.into(), tone: Tone::Good });
    }

    pub fn warn(&mut self, text: impl ToString) {
        self.message = Some(Message { text: text.to_string(), tone: Tone::Bad });
    }

    /// Adds a sentence to the message, which keeps its tone.
    pub fn say_also(&mut self, sentence: String) {
        match &mut self.message {
            Some(message) => message.text += &format!(" {sentence}"),
            None => self.say(sentence),
        }
    }

    /// Calls `change` with the state of type `S`, as soon as the present command or update returns.
    pub fn update<S: Any>(&mut self, change: impl FnOnce(&mut S, &mut Self) + 'static) {
        let apply = |state: &mut dyn Any, cx: &mut Self| change(pane::downcast_mut(state), cx);
        self.changes.push_back(StateChange { owner: TypeId::of::<S>(), apply: Box::new(apply) });
    }

    pub fn take_change(&mut self) -> Option<StateChange> {
        self.changes.pop_front()
    }

    /// Selects a code, and shows it on the first screen.
    pub fn open_in_browse(&mut self, selection: CodeId) {
        self.work.set_selection(selection);
        self.show_screen(0);
    }

    /// Asks Browse to look for the selected code's distance for a moment.
    pub fn want_distance(&mut self) {
        self.is_distance_wanted = true;
    }

    pub fn take_wish_for_distance(&mut self) -> bool {
        std::mem::take(&mut self.is_distance_wanted)
    }
}
