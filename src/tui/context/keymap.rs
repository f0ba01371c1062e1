//! The commands with the keys in force.

use itertools::Itertools;

use super::command::{Command, Effect};
use super::pane::Outline;
use crate::tui::canvas::Hint;
use crate::tui::keys::{Key, Move};

/// The scope of keys that work on every screen. Any other is the title of a screen or a pane.
pub const ANYWHERE: &str = "Anywhere";

/// A [`Command`] in its place in the table.
pub struct Binding {
    /// The screen or pane under which the command is listed and hinted.
    pub heading: &'static str,
    /// Where its keys work.
    pub scope: &'static str,
    pub name: String,
    pub keys: Vec<Key>,
    pub hint: &'static str,
    pub help: String,
    pub effect: Effect,
    /// See [`Command::gives_way`]. Keys that the user chose never do.
    pub gives_way: bool,
}

impl Binding {
    /// `command` with its default keys, which work in all of `screen` unless it needs the focus.
    pub fn new(screen: &'static str, heading: &'static str, command: &Command) -> Self {
        let keys = command.keys.split(' ').map(|name| Key::parse(name).expect("commands name real keys"));
        Self {
            heading,
            scope: if command.needs_focus { heading } else { screen },
            name: command.name.to_owned(),
            keys: keys.collect(),
            hint: command.hint,
            help: command.help.to_owned(),
            effect: command.effect,
            gives_way: command.gives_way,
        }
    }
}

/// The command table with the user's own keys.
pub struct Keymap(Vec<Binding>);

/// Whether some focus lies in both scopes.
fn overlap(screens: &[&Outline], one: &str, other: &str) -> bool {
    let mut focuses =
        screens.iter().flat_map(|screen| screen.panes.iter().map(|pane| [ANYWHERE, screen.title, pane.title()]));
    focuses.any(|scopes| scopes.contains(&one) && scopes.contains(&other))
}

impl Keymap {
    /// Each of `overrides` names an action and the keys that replace its own.
    pub fn new<'a>(
        mut bindings: Vec<Binding>,
        screens: &[&Outline],
        overrides: impl IntoIterator<Item = (&'a String, &'a Vec<String>)>,
    ) -> Result<Self, String> {
        let mut chosen = Vec::new();
        for (action, names) in overrides {
            let Some(binding) = bindings.iter_mut().find(|binding| binding.name == *action) else {
                let known = bindings.iter().map(|binding| &binding.name).join(", ");
                return Err(format!("there is no action {action:?}; the actions are {known}"));
            };
            let parse = |name: &String| {
                Key::parse(name).ok_or_else(|| {
                    let named = Key::names().join(", ");
                    format!("{name:?}, given for {action}, is not a key; write one character, Ctrl-x, F1, {named}")
                })
            };
            binding.keys = names.iter().map(parse).try_collect()?;
            binding.gives_way = false;
            chosen.extend(binding.keys.iter().map(|&key| (binding.scope, key)));
        }
        for binding in bindings.iter_mut().filter(|binding| binding.gives_way) {
            let is_taken =
                |key: &Key| chosen.iter().any(|(scope, own)| own == key && overlap(screens, scope, binding.scope));
            binding.keys.retain(|key| !is_taken(key));
        }
        for (i, one) in bindings.iter().enumerate() {
            for other in bindings[..i].iter().filter(|other| overlap(screens, one.scope, other.scope)) {
                if let Some(key) = one.keys.iter().find(|key| other.keys.contains(key)) {
                    let (first, second) = (&other.name, &one.name);
                    return Err(format!("the key {key} would be both {first} and {second}; give one of them another"));
                }
            }
        }
        Ok(Self(bindings))
    }

    pub fn bindings(&self) -> &[Binding] {
        &self.0
    }

    pub fn lookup(&self, key: Key, scopes: &[&str]) -> Option<&Binding> {
        self.0.iter().find(|binding| scopes.contains(&binding.scope) && binding.keys.contains(&key))
    }

    pub fn movement(&self, key: Key) -> Option<Move> {
        match self.lookup(key, &[ANYWHERE])?.effect {
            Effect::Move(movement) => Some(movement),
            Effect::Run(_) | Effect::Show(_) => None,
        }
    }

    pub fn first_key(&self, action: &str) -> Option<Key> {
        let binding = self.0.iter().find(|binding| binding.name == action).expect("the table has the action");
        binding.keys.first().copied()
    }

    pub(super) fn key_for(&self, action: &str) -> String {
        self.first_key(action).map_or_else(|| format!("({action})"), |key| key.symbol())
    }

    /// The footer hints of the commands under `heading`.
    pub fn hints(&self, heading: &str) -> Vec<Hint> {
        let hinted = self.0.iter().filter(|binding| binding.heading == heading && !binding.hint.is_empty());
        hinted.filter_map(|binding| Some((binding.keys.first()?.symbol(), binding.hint))).collect()
    }
}
