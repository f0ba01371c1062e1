//! The one table of commands. Keys, footer hints and help come from it, and tests hold
//! docs/workbench.md and config.example.toml to it.

use super::app::{App, Request};
use super::browse::{about, bookmarks, distance, factors, jump, lattice, matrix, ring};
use super::{export, files, help, lift, survey, theorems};

/// The context of keys that work on every screen. Any other is the title of a screen or a pane.
pub const ANYWHERE: &str = "Anywhere";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    Up,
    Down,
    Left,
    Right,
    PageUp,
    PageDown,
    First,
    Last,
}

impl Move {
    /// Where this takes a cursor at `row` of a list that shows `page` rows and has no end.
    pub fn along_rows(self, row: usize, page: usize) -> usize {
        match self {
            Self::Up => row.saturating_sub(1),
            Self::Down => row.saturating_add(1),
            Self::PageUp => row.saturating_sub(page.max(1)),
            Self::PageDown => row.saturating_add(page.max(1)),
            Self::First => 0,
            Self::Last => usize::MAX,
            Self::Left | Self::Right => row,
        }
    }
}

#[derive(Clone, Copy)]
pub enum Effect {
    /// Goes to the focused pane, or to the popup.
    Move(Move),
    Run(fn(&mut App)),
}

pub struct Command {
    /// The action's name under `[keys]` in the configuration.
    pub name: &'static str,
    /// The default keys, separated by spaces.
    pub keys: &'static str,
    /// The words in the footer; empty to stay out of it.
    pub hint: &'static str,
    pub help: &'static str,
    pub effect: Effect,
}

pub struct Group {
    /// The screen or pane under which the commands are listed and hinted.
    pub heading: &'static str,
    /// Where their keys work.
    pub context: &'static str,
    pub commands: &'static [Command],
}

type Text = &'static str;

const fn run(name: Text, keys: Text, hint: Text, help: Text, action: fn(&mut App)) -> Command {
    Command { name, keys, hint, help, effect: Effect::Run(action) }
}

const fn go(name: Text, keys: Text, help: Text, movement: Move) -> Command {
    Command { name, keys, hint: "", help, effect: Effect::Move(movement) }
}

#[rustfmt::skip]
pub static TABLE: &[Group] = &[
    Group { heading: "Browse", context: "Browse", commands: &[
        run("ring", "r", "ring", "Edit p, a and n", ring::edit),
        run("distance", "d", "search", "Start, stop or resume the distance search", distance::toggle),
        run("about", "a", "about", "Weights, automorphisms, Gray image, Construction A, Galois rings", about::menu),
    ] },
    Group { heading: "Ring", context: "Ring", commands: &[
        run("edit-field", "Enter", "type a value", "Edit the marked value", ring::edit),
    ] },
    Group { heading: "Factors", context: "Factors", commands: &[
        run("factor-details", "Enter", "details", "Show the factor's roots, lifts and idempotent", factors::show_details),
        run("toggle-factor", "Space", "0 or a", "Set the exponent to a, or back to 0", factors::toggle),
        run("raise-exponent", "+ =", "", "Raise the exponent", |app| factors::navigate(app, Move::Right)),
        run("lower-exponent", "-", "", "Lower the exponent", |app| factors::navigate(app, Move::Left)),
    ] },
    Group { heading: "Ideal", context: "Browse", commands: &[
        run("combine", "c", "combine", "Go to the sum, product or intersection with another ideal", jump::combine),
        run("radical", "R", "radical", "Go to the radical", jump::radical),
        run("member", "i", "membership", "Test whether a polynomial lies in the ideal", jump::test_membership),
        run("bookmark", "b", "bookmark", "Bookmark the code, with a note", bookmarks::add),
        run("bookmarks", "B", "list", "List the bookmarks", bookmarks::list),
    ] },
    Group { heading: "Lattice", context: "Browse", commands: &[
        run("go-to", "g", "go to", "Go to an ideal by its exponents or generators", jump::go_to),
        run("family", "f", "family", "Go to a BCH, QR, Reed-Muller or other classical code", jump::pick_family),
        run("dual", "D", "dual", "Go to the dual", jump::dual),
        run("filter", "/", "filter", "Filter by free, self-dual, prime or size", lattice::ask_for_filter),
        run("next-ideal", "n", "next", "Go to the next ideal that passes the filter", |app| lattice::step(app, 1)),
        run("previous-ideal", "p", "previous", "Go to the previous one", |app| lattice::step(app, -1)),
        run("undo", "u", "undo", "Go back to the code selected before", jump::undo),
    ] },
    Group { heading: "Lattice", context: "Lattice", commands: &[
        run("lattice-view", "v", "view", "Switch between the diagram and the list", lattice::switch_view),
    ] },
    Group { heading: "Matrix", context: "Matrix", commands: &[
        run("matrix-view", "v", "view", "Show generators, standard form or parity checks", matrix::next_view),
        run("matrix-row", "Enter", "row", "Show the top row with every digit", matrix::show_row),
        run("page-left", "<", "", "Scroll a page to the left", |app| matrix::turn_page(app, -1)),
        run("page-right", ">", "", "Scroll a page to the right", |app| matrix::turn_page(app, 1)),
    ] },
    Group { heading: "Matrix", context: "Browse", commands: &[
        run("extension", "x", "extend", "Extend the code: zero-sum, self-dual, or not at all", matrix::next_extension),
        run("entries", "w", "entries", "Write entries unsigned, signed or as base-p digits", matrix::next_entries),
        run("export", "E", "export", "Export the code to a file or the clipboard", export::pick_system),
        run("read-matrix", "M", "", "Paste a matrix, or open a file with one", export::import::ask_for_matrix),
    ] },
    Group { heading: "Distance", context: "Browse", commands: &[
        run("metric", "m", "metric", "Choose the next metric", distance::next_metric),
        run("weights", "W", "weights", "Show the weight distribution", about::show_weights),
    ] },
    Group { heading: "Theorems", context: "Theorems", commands: &[
        run("next-step", "Space n", "next", "Go to the next step, and on to the next statement", theorems::next_step),
        run("previous-step", "p Backspace", "back", "Go to the step before", theorems::previous_step),
        run("check-ring", "r", "ring", "Edit the ring, and check on it", theorems::edit_ring),
        run("paper-rings", "t", "paper's rings", "Check on the paper's own rings, or on this one", theorems::switch_rings),
    ] },
    Group { heading: "Statements", context: "Statements", commands: &[
        run("enter-step", "Enter", "", "Go to the next step", theorems::next_step),
    ] },
    Group { heading: "Step", context: "Theorems", commands: &[
        run("browse-code", "b", "browse its code", "Open the step's code in Browse", theorems::open_in_browse),
    ] },
    Group { heading: "Lift", context: "Lift", commands: &[
        run("lift-run", "d Space", "stop/go", "Stop the searches, or go on with them", lift::toggle),
        run("lift-ring", "r", "ring", "Edit p, a and n", ring::edit),
        run("lift-metric", "m", "metric", "Choose the next metric", lift::next_metric),
        run("lift-extension", "x", "extend", "Extend the code: zero-sum, self-dual, or not at all", matrix::next_extension),
    ] },
    Group { heading: "Levels", context: "Lift", commands: &[
        run("lift-higher", "+ =", "higher", "Add a level", |app| lift::grow(app, 1)),
        run("lift-lower", "-", "lower", "Take the highest level away", |app| lift::grow(app, -1)),
        run("lift-go-to", "g", "other code", "Lift another ideal, by its exponents or generators", jump::go_to),
        run("lift-family", "f", "family", "Lift a classical code", jump::pick_family),
    ] },
    Group { heading: "Levels", context: "Levels", commands: &[
        run("browse-level", "Enter", "browse", "Open the level in Browse", lift::open_in_browse),
    ] },
    Group { heading: "Growth", context: "Growth", commands: &[
        run("browse-marked-level", "Enter", "browse", "Open the marked level in Browse", lift::open_in_browse),
    ] },
    Group { heading: "Survey", context: "Survey", commands: &[
        run("survey-run", "d Space", "run", "Start, stop or resume the survey", survey::toggle),
        run("survey-ring", "r", "ring", "Edit p, a and n", ring::edit),
        run("survey-metric", "m", "metric", "Choose the next metric", distance::next_metric),
        run("survey-extension", "x", "extend", "Extend the codes: zero-sum, self-dual, or not at all", matrix::next_extension),
        run("survey-filter", "/", "filter", "Filter by free, self-dual, prime or size", lattice::ask_for_filter),
    ] },
    Group { heading: "Codes", context: "Codes", commands: &[
        run("browse-row", "Enter", "browse", "Open the code in Browse", survey::open_in_browse),
    ] },
    Group { heading: "Codes", context: "Survey", commands: &[
        run("reverse", "v", "reverse", "Reverse the order of the rows", survey::reverse),
        run("best", "b", "best", "Show only the best codes of each type, or all", |app| app.surveys.order.only_best ^= true),
        run("classes", "c", "classes", "Survey one ideal of each class under the multipliers, or all", survey::switch_classes),
        run("time-limit", "t", "limit", "Set the time limit for each code", survey::ask_for_limit),
        run("write-rows", "w", "write", "Write the rows to a file as CSV, JSON lines or LaTeX", survey::ask_for_file),
    ] },
    Group { heading: "Plot", context: "Plot", commands: &[
        run("browse-point", "Enter", "browse", "Open the marked code in Browse", survey::open_in_browse),
    ] },
    Group { heading: ANYWHERE, context: ANYWHERE, commands: &[
        run("next-pane", "Tab", "pane", "Focus the next pane", |app| app.move_focus(1)),
        run("previous-pane", "Shift-Tab", "", "Focus the previous pane", |app| app.move_focus(-1)),
        run("browse", "1", "", "Show the Browse screen", |app| app.show_screen("Browse")),
        run("theorems", "2", "", "Show the Theorems screen", |app| app.show_screen("Theorems")),
        run("lift", "3", "", "Show the Lift screen", |app| app.show_screen("Lift")),
        run("survey", "4", "", "Show the Survey screen", |app| app.show_screen("Survey")),
        run("zoom", "z", "zoom", "Let the pane fill the screen, or put it back", |app| app.zoomed = !app.zoomed),
        run("save", "s", "save", "Save the session", files::save),
        run("save-as", "S", "", "Save under another name", files::save_as),
        run("examples", "e", "example", "Open one of the paper's examples", files::pick_example),
        run("open", "o", "open", "Open a session", files::ask_and_open),
        run("reopen", "O", "", "Reopen the last session", files::reopen_last),
        run("help", "? F1", "help", "Show the keys and the glossary", help::show),
        run("quit", "q", "quit", "Quit, asking first if work is unsaved", files::quit),
        run("cancel", "Esc", "", "Close the popup, give up waiting, or leave the zoom", App::cancel),
        run("interrupt", "Ctrl-c", "", "Close the popup, stop the search, or else quit", App::interrupt),
        run("suspend", "Ctrl-z", "", "Return to the shell until fg", |app| app.request = Some(Request::Suspend)),
        run("redraw", "Ctrl-l", "", "Repaint the screen", |app| app.request = Some(Request::Repaint)),
    ] },
    Group { heading: "Moving", context: ANYWHERE, commands: &[
        go("up", "Up k", "Up; in the lattice, to a larger ideal", Move::Up),
        go("down", "Down j", "Down; in the lattice, to a smaller ideal", Move::Down),
        go("left", "Left h", "Left; in Factors, lower the exponent; in Codes, sort by the column before", Move::Left),
        go("right", "Right l", "Right; in Factors, raise the exponent; in Codes, sort by the next column", Move::Right),
        go("page-up", "PageUp", "A page up", Move::PageUp),
        go("page-down", "PageDown", "A page down", Move::PageDown),
        go("first", "Home", "To the start", Move::First),
        go("last", "End", "To the end", Move::Last),
    ] },
];

/// The commands that work while a popup is open, unless their key would be typed.
pub const OVER_POPUPS: [&str; 4] = ["cancel", "interrupt", "suspend", "redraw"];
