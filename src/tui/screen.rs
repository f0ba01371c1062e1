//! Screens and their panes. A new screen is a module with a [`Screen`], a row in [`SCREENS`], and
//! its rows in the command table.

use ratatui::layout::Rect;

use super::app::App;
use super::commands::Move;
use super::widgets::Canvas;
use super::{browse, lift, survey, theorems};

pub static SCREENS: [&Screen; 4] = [&browse::SCREEN, &theorems::SCREEN, &lift::SCREEN, &survey::SCREEN];

pub struct Screen {
    /// Also the context of its keys.
    pub title: &'static str,
    /// In the order of the focus.
    pub panes: &'static [&'static Pane],
    /// The box of each pane within the body; `None` if there is room for only the focused one.
    pub layout: fn(&App, Rect) -> Option<Vec<Rect>>,
    /// The pane that has the focus at first.
    pub first_focus: usize,
}

pub struct Pane {
    /// Also the context of its keys.
    pub title: &'static str,
    /// Starts the jobs for what the pane lacks to fill this area. Called after any change.
    pub refresh: fn(&mut App, Rect),
    /// The words at the right of the top border.
    pub caption: fn(&App) -> String,
    pub draw: fn(&App, &mut Canvas, Rect),
    pub navigate: fn(&mut App, Move),
    /// What the vertical and the horizontal arrows do, for the footer; empty for nothing.
    pub arrows: fn(&App) -> [&'static str; 2],
}
