//! The whole state of the workbench, and how input and the results of jobs reach it.

use std::any::TypeId;
use std::collections::VecDeque;
use std::time::{Duration, Instant};

use crossterm::event::{Event, KeyCode, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::commands::{self, OVER_POPUPS};
use super::screens::Screens;
use super::workspace::Workspace;
use crate::tui::canvas::Canvas;
use crate::tui::context::{ANYWHERE, Context, Effect, Request, Settings, StateChange, Update};
use crate::tui::keys::{Key, Move};
use crate::worker::{Lane, LaneKind, Report, Worker};

/// The longest that a key is held back for the job that it was typed ahead of.
const TYPE_AHEAD: Duration = Duration::from_millis(400);

/// Only the shell sees both halves.
pub struct App {
    pub cx: Context,
    pub workspace: Workspace,
    /// Input, each with the time at which it goes through in any case.
    typed: VecDeque<(Event, Instant)>,
}

impl App {
    /// A workbench that waits for [`launch`](super::workspace::launch).
    pub fn new(settings: Settings, jobs: Worker<Update>) -> Self {
        let cx = Context::new(settings, Screens::outlines(), jobs);
        Self { cx, workspace: Workspace::default(), typed: VecDeque::new() }
    }

    /// Applies a job's report, and tells whether it still counted.
    pub fn receive(&mut self, report: Report<Update>) -> bool {
        let Some(update) = self.cx.jobs.accept(report) else { return false };
        update(&mut self.cx);
        self.apply_changes();
        true
    }

    /// Does what waits in the context for a state that only the shell can find.
    fn apply_changes(&mut self) {
        let Self { cx, workspace, .. } = self;
        while let Some(StateChange { owner, apply }) = cx.take_change() {
            if owner == TypeId::of::<Workspace>() {
                apply(workspace, cx);
            } else {
                apply(workspace.screens.state_mut(owner), cx);
            }
        }
        if cx.take_wish_for_distance() {
            for screen in workspace.screens.iter_mut() {
                screen.find_distance(cx);
            }
        }
    }

    /// Starts the jobs for whatever the visible panes lack, and stops those that nobody looks at.
    pub fn refresh(&mut self) {
        if !self.workspace.has_started {
            return;
        }
        let screens = &mut self.workspace.screens;
        for screen in screens.iter_mut() {
            screen.stop_unwanted_jobs(&mut self.cx);
        }
        for (pane, area) in self.cx.visible_panes() {
            pane.refresh(screens.state_mut(pane.owner()), &mut self.cx, Canvas::inside(area));
        }
        self.apply_changes();
    }

    /// Whether no job is under way but those that may take for ever.
    pub fn is_settled(&self) -> bool {
        self.cx.jobs.busy_lanes().all(Lane::is_endless)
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
        while self.cx.request.is_none() {
            // Keys typed ahead are meant for the state that these jobs are about to bring.
            let must_wait =
                self.cx.jobs.busy_lanes().any(|lane| matches!(lane.kind, LaneKind::Awaited | LaneKind::Saving));
            if must_wait && self.input_due() > Some(now) {
                break;
            }
            let Some((event, _)) = self.typed.pop_front() else { break };
            self.input(&event);
            self.apply_changes();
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
        let cx = &mut self.cx;
        let scopes = [ANYWHERE, cx.screen().title, cx.pane().title()];
        let binding = key.and_then(|key| cx.settings().keymap.lookup(key, &scopes));
        if !self.workspace.has_started {
            match binding.map(|binding| binding.name.as_str()) {
                Some("quit" | "interrupt") => cx.request = Some(Request::Quit),
                Some("suspend") => cx.request = Some(Request::Suspend),
                _ => {}
            }
            return;
        }
        let has_popup = cx.popup().is_some();
        let is_typed = matches!(event, Event::Key(key)
            if matches!(key.code, KeyCode::Char(_)) && !key.modifiers.contains(KeyModifiers::CONTROL));
        let binding = binding.filter(|binding| !has_popup || OVER_POPUPS.contains(&&*binding.name) && !is_typed);
        let effect = binding.map(|binding| binding.effect);
        cx.message = None;
        match effect {
            Some(effect) => commands::perform(cx, effect),
            None if has_popup && key == Some(Key::plain(KeyCode::Esc)) => commands::cancel(cx),
            None if has_popup => cx.pass_to_popup(event),
            None => {
                if let Event::Paste(text) = event {
                    self.paste(text);
                }
            }
        }
    }

    fn paste(&mut self, text: &str) {
        let Self { cx, workspace, .. } = self;
        let title = cx.screen().title;
        if !workspace.screens.iter_mut().any(|screen| screen.outline().title == title && screen.paste(cx, text)) {
            cx.warn(format!("To paste an ideal or its generators, press {} first.", cx.key_for("go-to")));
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
        if self.cx.popup().is_some() || !self.workspace.has_started {
            if let Some((_, key)) = wheel {
                self.input(&Event::Key(key.into()));
            }
            return;
        }
        let pointer = Position::new(mouse.column, mouse.row);
        if let Some((pane, _)) = self.cx.visible_panes().into_iter().find(|(_, area)| area.contains(pointer)) {
            self.cx.focus_pane(pane.title());
            if let Some((movement, _)) = wheel {
                commands::perform(&mut self.cx, Effect::Move(movement));
            }
        }
    }
}
