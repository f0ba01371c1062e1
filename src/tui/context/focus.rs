//! Which screen is on show, which of its panes has the keys, and where each pane lies.

use ratatui::layout::Rect;

use super::pane::{AnyPane, Outline};
use super::{ANYWHERE, Context};
use crate::tui::canvas::Canvas;

const HEADER_ROWS: u16 = 1;
const FOOTER_ROWS: u16 = 2;

pub struct Focus {
    screens: Vec<&'static Outline>,
    shown: usize,
    /// The focused pane of each screen.
    panes: Vec<usize>,
    is_zoomed: bool,
    area: Rect,
}

impl Focus {
    pub fn new(screens: Vec<&'static Outline>) -> Self {
        let panes = screens.iter().map(|screen| screen.first_focus).collect();
        Self { screens, shown: 0, panes, is_zoomed: false, area: Rect::ZERO }
    }
}

impl Context {
    /// The whole terminal.
    pub fn area(&self) -> Rect {
        self.focus.area
    }

    pub fn resize(&mut self, area: Rect) {
        self.focus.area = area;
    }

    /// What lies between the header and the footer.
    pub fn body(&self) -> Rect {
        Rect { y: HEADER_ROWS, height: self.area().height.saturating_sub(HEADER_ROWS + FOOTER_ROWS), ..self.area() }
    }

    /// The screen on show.
    pub fn screen(&self) -> &'static Outline {
        self.focus.screens[self.focus.shown]
    }

    pub fn show_screen(&mut self, index: usize) {
        self.focus.shown = index;
    }

    /// The panes that the screen has for the selected code, each with its index in the outline.
    fn present_panes(&self) -> Vec<(usize, &'static dyn AnyPane)> {
        let absent = (self.screen().absent)(&self.work);
        self.screen().panes.iter().copied().enumerate().filter(|(_, pane)| !absent.contains(&pane.title())).collect()
    }

    /// The place of the focus among the present panes. While its pane is absent, the next one has it.
    fn focus_position(&self) -> usize {
        let focused = self.focus.panes[self.focus.shown];
        self.present_panes().iter().position(|&(index, _)| index >= focused).unwrap_or(0)
    }

    /// The pane that has the focus.
    pub fn pane(&self) -> &'static dyn AnyPane {
        self.present_panes()[self.focus_position()].1
    }

    pub fn has_focus(&self, title: &str) -> bool {
        self.pane().title() == title
    }

    /// Does nothing unless the screen on show has a pane with this title.
    pub fn focus_pane(&mut self, title: &str) {
        if let Some(index) = self.screen().panes.iter().position(|pane| pane.title().eq_ignore_ascii_case(title)) {
            self.focus.panes[self.focus.shown] = index;
        }
    }

    /// Gives this pane the focus if that is the only way to show it.
    pub fn reveal_pane(&mut self, title: &str) {
        if self.pane_area(title).is_empty() {
            self.focus_pane(title);
        }
    }

    pub fn move_focus(&mut self, steps: isize) {
        let present = self.present_panes();
        let position = (self.focus_position() as isize + steps).rem_euclid(present.len() as isize);
        self.focus.panes[self.focus.shown] = present[position as usize].0;
    }

    /// Goes to the screen or pane in which the keys of `scope` work, and tells whether it is there.
    pub fn enter_scope(&mut self, scope: &str) -> bool {
        let holds = |screen: &Outline| {
            let is_present = !(screen.absent)(&self.work).contains(&scope);
            screen.title == scope || is_present && screen.panes.iter().any(|pane| pane.title() == scope)
        };
        if scope != ANYWHERE && !holds(self.screen()) {
            let Some(index) = self.focus.screens.iter().position(|screen| holds(screen)) else { return false };
            self.show_screen(index);
        }
        self.focus_pane(scope);
        true
    }

    /// Whether the user has let the focused pane fill the screen.
    pub fn is_zoomed(&self) -> bool {
        self.focus.is_zoomed
    }

    pub fn set_zoom(&mut self, is_zoomed: bool) {
        self.focus.is_zoomed = is_zoomed;
    }

    /// The panes in view, each with its box.
    pub fn visible_panes(&self) -> Vec<(&'static dyn AnyPane, Rect)> {
        match (self.screen().layout)(&self.work, self.body()) {
            Some(boxes) if !self.is_zoomed() => {
                self.present_panes().into_iter().map(|(_, pane)| pane).zip(boxes).collect()
            }
            _ => vec![(self.pane(), self.body())],
        }
    }

    /// The inside of the pane with this title; empty if it is hidden.
    pub fn pane_area(&self, title: &str) -> Rect {
        let visible = self.visible_panes().into_iter().find(|(pane, _)| pane.title() == title);
        visible.map_or(Rect::ZERO, |(_, area)| Canvas::inside(area))
    }
}
