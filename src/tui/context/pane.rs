//! How a screen describes itself and its panes to the shell.

use std::any::{Any, TypeId};

use ratatui::layout::Rect;

use super::Context;
use super::command::Command;
use super::work::Work;
use crate::algebra::{Base, Metric};
use crate::tui::canvas::Canvas;
use crate::tui::keys::Move;

/// The part of a screen that never changes.
pub struct Outline {
    /// In lower case, also the name of the command that shows the screen, and its name in sessions.
    pub title: &'static str,
    /// In the order of the focus.
    pub panes: &'static [&'static dyn AnyPane],
    /// The pane that has the focus at first.
    pub first_focus: usize,
    /// The titles of the panes that have nothing to show for the selected code, and are left out.
    pub absent: fn(&Work) -> Vec<&'static str>,
    /// The box of each other pane within the body; `None` if there is room for only the focused one.
    pub layout: fn(&Work, Rect) -> Option<Vec<Rect>>,
    /// Of the codes on show.
    pub weighing: fn(&Context) -> Weighing,
    /// Those that belong to no one pane. The lower row of the footer hints at them.
    pub commands: &'static [Command],
}

/// A ring, and a weight on it.
pub struct Weighing {
    pub base: Base,
    pub metric: Metric,
}

impl Weighing {
    pub fn of_selection(cx: &Context) -> Self {
        Self { base: cx.work.base().clone(), metric: cx.work.metric() }
    }
}

/// A pane over the state `S`, which is its screen's unless screens share the pane.
pub struct Pane<S> {
    /// No other pane or screen has it.
    pub title: &'static str,
    /// Starts the jobs for what the pane lacks to fill this area. Called after any change.
    pub refresh: fn(&mut S, &mut Context, Rect),
    /// The words at the right of the top border.
    pub caption: fn(&S, &Context) -> String,
    pub draw: fn(&S, &Context, &mut Canvas, Rect),
    pub navigate: fn(&mut S, &mut Context, Move),
    /// What the vertical and the horizontal arrows do, for the footer; empty for nothing.
    pub arrows: fn(&S, &Context) -> [&'static str; 2],
    /// The upper row of the footer hints at them while the pane has the focus.
    pub commands: &'static [Command],
}

/// A [`Pane`] over any state. Its methods panic unless they get a state of the type [`owner`](Self::owner).
pub trait AnyPane: Sync {
    fn title(&self) -> &'static str;
    fn commands(&self) -> &'static [Command];
    fn owner(&self) -> TypeId;
    fn refresh(&self, state: &mut dyn Any, cx: &mut Context, area: Rect);
    fn caption(&self, state: &dyn Any, cx: &Context) -> String;
    fn draw(&self, state: &dyn Any, cx: &Context, canvas: &mut Canvas, area: Rect);
    fn navigate(&self, state: &mut dyn Any, cx: &mut Context, movement: Move);
    fn arrows(&self, state: &dyn Any, cx: &Context) -> [&'static str; 2];
}

fn downcast<S: Any>(state: &dyn Any) -> &S {
    state.downcast_ref().expect("the shell finds a state by its type")
}

pub(super) fn downcast_mut<S: Any>(state: &mut dyn Any) -> &mut S {
    state.downcast_mut().expect("the shell finds a state by its type")
}

impl<S: Any> AnyPane for Pane<S> {
    fn title(&self) -> &'static str {
        self.title
    }

    fn commands(&self) -> &'static [Command] {
        self.commands
    }

    fn owner(&self) -> TypeId {
        TypeId::of::<S>()
    }

    fn refresh(&self, state: &mut dyn Any, cx: &mut Context, area: Rect) {
        (self.refresh)(downcast_mut(state), cx, area);
    }

    fn caption(&self, state: &dyn Any, cx: &Context) -> String {
        (self.caption)(downcast(state), cx)
    }

    fn draw(&self, state: &dyn Any, cx: &Context, canvas: &mut Canvas, area: Rect) {
        (self.draw)(downcast(state), cx, canvas, area);
    }

    fn navigate(&self, state: &mut dyn Any, cx: &mut Context, movement: Move) {
        (self.navigate)(downcast_mut(state), cx, movement);
    }

    fn arrows(&self, state: &dyn Any, cx: &Context) -> [&'static str; 2] {
        (self.arrows)(downcast(state), cx)
    }
}
