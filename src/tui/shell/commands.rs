//! The one table of commands: those of each screen and its panes, and then the shell's own. Keys, footer
//! hints and help come from it, and tests hold docs/workbench.md and config.example.toml to it.

use std::collections::HashSet;

use super::screens::Screens;
use super::workspace::{self, Workspace};
use super::{command_list, help};
use crate::tui::context::{
    ANYWHERE, Binding, Command, Context, Effect, Keymap, Outline, REQUEST, Request, command, movement,
};
use crate::tui::keys::{Key, Move};
use crate::tui::widgets::records;

#[rustfmt::skip]
static FOCUS: &[Command] = &[
    command("next-pane", "Tab", "pane", "Focus the next pane", |cx| cx.move_focus(1)),
    command("previous-pane", "Shift-Tab", "", "Focus the previous pane", |cx| cx.move_focus(-1)),
];

#[rustfmt::skip]
static GENERAL: &[Command] = &[
    command("zoom", "z", "zoom", "Let the pane fill the screen, or put it back", |cx| cx.set_zoom(!cx.is_zoomed())),
    command("save", "s", "save", "Save the session", |cx| cx.update(workspace::save)),
    command("save-as", "S", "", "Save under another name", |cx| cx.update(workspace::save_as)),
    command("examples", "e", "example", "Open an example", workspace::pick_example),
    command("open", "o", "open", "Open a session", workspace::ask_and_open),
    command("reopen", "O", "", "Reopen the last session", workspace::reopen_last),
    command("table", "T", "", "Load a table of best known distances", records::ask_for_file).giving_way(),
    command("commands", ":", "command", "List every command, narrowed by typing", command_list::show).giving_way(),
    command("help", "? F1", "help", "Show the keys and the glossary", help::show),
    command("quit", "q", "quit", "Quit, asking first if work is unsaved", |cx| cx.update(workspace::quit)),
    command("cancel", "Esc", "", "Close the popup, give up waiting, or leave the zoom", cancel),
    command("interrupt", "Ctrl-c", "", "Close the popup, stop the search, or else quit", |cx| cx.update(interrupt)),
    command("suspend", "Ctrl-z", "", "Return to the shell until fg", |cx| cx.request = Some(Request::Suspend)),
    command("redraw", "Ctrl-l", "", "Repaint the screen", |cx| cx.request = Some(Request::Repaint)),
];

#[rustfmt::skip]
static MOVING: &[Command] = &[
    movement("up", "Up k", "Up; in the lattice, to a larger ideal", Move::Up),
    movement("down", "Down j", "Down; in the lattice, to a smaller ideal", Move::Down),
    movement("left", "Left h", "Left; in Factors, to a larger part; in Codes, sort by the column before", Move::Left),
    movement("right", "Right l", "Right; in Factors, to a smaller part; in Codes, sort by the next column", Move::Right),
    movement("page-up", "PageUp", "A page up", Move::PageUp),
    movement("page-down", "PageDown", "A page down", Move::PageDown),
    movement("first", "Home", "To the start", Move::First),
    movement("last", "End", "To the end", Move::Last),
];

/// The screens that every settings file knows of. The keys of the others give way.
const FIRST_SCREENS: usize = 4;

/// The commands that work while a popup is open, unless their key would be typed.
pub const OVER_POPUPS: [&str; 4] = ["cancel", "interrupt", "suspend", "redraw"];

/// The table, where each of `overrides` names an action and the keys that replace its own.
pub fn keymap<'a>(overrides: impl IntoIterator<Item = (&'a String, &'a Vec<String>)>) -> Result<Keymap, String> {
    let bind = |screen, heading, commands: &'static [Command]| {
        commands.iter().map(move |command| Binding::new(screen, heading, command))
    };
    let screens = Screens::outlines();
    let (mut table, mut listed_panes) = (Vec::new(), HashSet::new());
    for screen in &screens {
        table.extend(bind(screen.title, screen.title, screen.commands));
        for pane in screen.panes.iter().filter(|pane| listed_panes.insert(pane.title())) {
            table.extend(bind(screen.title, pane.title(), pane.commands()));
        }
    }
    table.extend(bind(ANYWHERE, ANYWHERE, FOCUS));
    table.extend(screens.iter().enumerate().map(|(index, screen)| show_screen(index, screen)));
    table.extend(bind(ANYWHERE, ANYWHERE, GENERAL));
    table.extend(bind(ANYWHERE, "Moving", MOVING));
    Keymap::new(table, &screens, overrides)
}

fn show_screen(index: usize, screen: &Outline) -> Binding {
    Binding {
        heading: ANYWHERE,
        scope: ANYWHERE,
        name: screen.title.to_lowercase(),
        keys: Key::parse(&(index + 1).to_string()).into_iter().collect(),
        hint: "",
        help: format!("Show the {} screen", screen.title),
        effect: Effect::Show(index),
        gives_way: index >= FIRST_SCREENS,
    }
}

pub fn perform(cx: &mut Context, effect: Effect) {
    match effect {
        Effect::Run(action) => action(cx),
        Effect::Show(screen) => cx.show_screen(screen),
        Effect::Move(movement) => cx.update(move |workspace: &mut Workspace, cx| {
            let pane = cx.pane();
            pane.navigate(workspace.screens.state_mut(pane.owner()), cx, movement);
        }),
    }
}

pub fn cancel(cx: &mut Context) {
    cx.jobs.abandon(REQUEST);
    if cx.popup().is_some() {
        cx.close_popup();
    } else if let Some(lane) = cx.awaited_lane() {
        cx.jobs.abandon(lane);
    } else {
        cx.set_zoom(false);
    }
}

fn interrupt(workspace: &mut Workspace, cx: &mut Context) {
    if cx.popup().is_some() || cx.awaited_lane().is_some() {
        return cancel(cx);
    }
    let has_stopped_a_job = workspace.screens.iter_mut().any(|screen| screen.interrupt(cx));
    if !has_stopped_a_job {
        workspace::quit(workspace, cx);
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;

    fn with_key(action: &str, key: &str) -> Result<Keymap, String> {
        keymap([(&action.to_owned(), &vec![key.to_owned()])])
    }

    #[test]
    fn an_override_replaces_the_default() {
        let keymap = with_key("quit", "Q").unwrap();
        assert_eq!(keymap.lookup(Key::parse("Q").unwrap(), &[ANYWHERE]).unwrap().name, "quit");
        assert!(keymap.lookup(Key::parse("q").unwrap(), &[ANYWHERE]).is_none());
    }

    #[test]
    fn settings_may_hold_the_key_of_a_command_that_they_do_not_know() {
        let keymap = with_key("quit", "]").unwrap();
        assert_eq!(keymap.lookup(Key::parse("]").unwrap(), &[ANYWHERE, "Browse"]).unwrap().name, "quit");
        assert!(with_key("next-cover", "q").is_err());
    }

    /// That file names the actions of the first release. Its `quit` works anywhere, so it meets every other command.
    #[test]
    fn the_first_settings_may_hold_any_key_of_any_later_command() {
        let file: toml::Table = include_str!("../../../tests/data/settings-format-1.toml").parse().unwrap();
        let first_actions = file["keys"].as_table().unwrap().keys();
        let mut overrides: BTreeMap<String, Vec<String>> = first_actions.map(|name| (name.clone(), vec![])).collect();
        let defaults = keymap([]).unwrap();
        let later: Vec<_> = defaults.bindings().iter().filter(|own| !overrides.contains_key(&own.name)).collect();
        assert!(later.iter().any(|binding| binding.name == "light-words"));
        for Binding { name, keys, scope, .. } in later {
            overrides.insert("quit".to_owned(), keys.iter().map(Key::to_string).collect());
            let keymap = keymap(&overrides).unwrap_or_else(|cause| panic!("{name} must give way: {cause}"));
            assert!(keys.iter().all(|&key| keymap.lookup(key, &[ANYWHERE, scope]).unwrap().name == "quit"));
        }
    }

    #[test]
    fn bad_overrides_are_named() {
        let refusal = |action, key| with_key(action, key).err().unwrap();
        assert!(refusal("leave", "Q").contains("no action \"leave\""));
        assert!(refusal("quit", "Hyper-q").contains("is not a key"));
        assert!(refusal("quit", "d").contains("both distance and quit"));
    }
}
