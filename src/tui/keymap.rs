//! Keys, their names, and the commands they are bound to.

use std::fmt;

use crossterm::event::{Event, KeyCode, KeyEventKind, KeyModifiers};
use itertools::Itertools;

use super::commands::{ANYWHERE, Command, Effect, Group, Move, TABLE};
use super::screen::SCREENS;
use super::widgets::Hint;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Key {
    pub code: KeyCode,
    modifiers: KeyModifiers,
}

const NAMED: [(&str, KeyCode); 16] = [
    ("Tab", KeyCode::Tab),
    ("Shift-Tab", KeyCode::BackTab),
    ("Enter", KeyCode::Enter),
    ("Esc", KeyCode::Esc),
    ("Space", KeyCode::Char(' ')),
    ("Backspace", KeyCode::Backspace),
    ("Delete", KeyCode::Delete),
    ("Insert", KeyCode::Insert),
    ("Up", KeyCode::Up),
    ("Down", KeyCode::Down),
    ("Left", KeyCode::Left),
    ("Right", KeyCode::Right),
    ("PageUp", KeyCode::PageUp),
    ("PageDown", KeyCode::PageDown),
    ("Home", KeyCode::Home),
    ("End", KeyCode::End),
];
const PREFIXES: [(&str, KeyModifiers); 2] = [("Ctrl-", KeyModifiers::CONTROL), ("Alt-", KeyModifiers::ALT)];

impl Key {
    pub const fn plain(code: KeyCode) -> Self {
        Self { code, modifiers: KeyModifiers::NONE }
    }

    /// The key that was pressed. Shift is already part of a character.
    pub fn of(event: &Event) -> Option<Self> {
        let Event::Key(key) = event else { return None };
        let modifiers = key.modifiers & (KeyModifiers::CONTROL | KeyModifiers::ALT);
        (key.kind != KeyEventKind::Release).then_some(Self { code: key.code, modifiers })
    }

    /// Reads a name such as `x`, `X`, `ctrl-x`, `PageUp` or `F1`.
    pub fn parse(name: &str) -> Option<Self> {
        let mut key = Self::plain(KeyCode::Null);
        let mut rest = name;
        for (prefix, modifier) in PREFIXES {
            if rest.get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix)) {
                (rest, key.modifiers) = (&rest[prefix.len()..], key.modifiers | modifier);
            }
        }
        key.code = match rest.chars().exactly_one() {
            Ok(c) if c.is_control() => return None,
            Ok(c) if key.modifiers.contains(KeyModifiers::CONTROL) => KeyCode::Char(c.to_ascii_lowercase()),
            Ok(c) => KeyCode::Char(c),
            Err(_) => match NAMED.iter().find(|(known, _)| known.eq_ignore_ascii_case(rest)) {
                Some(&(_, code)) => code,
                None => KeyCode::F(rest.strip_prefix(['f', 'F'])?.parse().ok().filter(|n| (1..=12).contains(n))?),
            },
        };
        Some(key)
    }

    #[cfg(test)]
    pub fn event(self) -> Event {
        Event::Key(crossterm::event::KeyEvent::new(self.code, self.modifiers))
    }

    /// The name for the footer, where arrows are drawn.
    fn symbol(self) -> String {
        let arrow = ["Up", "Down", "Left", "Right"].iter().position(|name| *name == self.to_string());
        arrow.map_or_else(|| self.to_string(), |i| ["↑", "↓", "←", "→"][i].to_owned())
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        PREFIXES
            .iter()
            .filter(|prefix| self.modifiers.contains(prefix.1))
            .try_for_each(|prefix| f.write_str(prefix.0))?;
        match (NAMED.iter().find(|named| named.1 == self.code), self.code) {
            (Some((name, _)), _) => f.write_str(name),
            (_, KeyCode::Char(c)) => write!(f, "{c}"),
            (_, code) => write!(f, "{code}"),
        }
    }
}

pub struct Binding {
    pub group: &'static Group,
    pub command: &'static Command,
    pub keys: Vec<Key>,
}

/// The command table with the user's own keys.
pub struct Keymap(Vec<Binding>);

/// Whether some focus has both contexts active.
fn overlap(one: &str, other: &str) -> bool {
    let active = SCREENS.iter().flat_map(|screen| screen.panes.iter().map(|pane| [ANYWHERE, screen.title, pane.title]));
    active.into_iter().any(|contexts| contexts.contains(&one) && contexts.contains(&other))
}

impl Keymap {
    /// Each of `overrides` names an action and the keys that replace its own.
    pub fn new<'a>(overrides: impl IntoIterator<Item = (&'a String, &'a Vec<String>)>) -> Result<Self, String> {
        let default = |group: &'static Group| {
            group.commands.iter().map(move |command| {
                let keys = command.keys.split(' ').map(|name| Key::parse(name).expect("the table names real keys"));
                Binding { group, command, keys: keys.collect() }
            })
        };
        let mut bindings = TABLE.iter().flat_map(default).collect_vec();
        for (action, names) in overrides {
            let Some(binding) = bindings.iter_mut().find(|binding| binding.command.name == action) else {
                let known = TABLE.iter().flat_map(|group| group.commands).map(|command| command.name).join(", ");
                return Err(format!("there is no action {action:?}; the actions are {known}"));
            };
            let parse = |name: &String| {
                Key::parse(name).ok_or_else(|| {
                    let named = NAMED.iter().map(|named| named.0).join(", ");
                    format!("{name:?}, given for {action}, is not a key; write one character, Ctrl-x, F1, {named}")
                })
            };
            binding.keys = names.iter().map(parse).try_collect()?;
        }
        for (i, one) in bindings.iter().enumerate() {
            for other in bindings[..i].iter().filter(|other| overlap(one.group.context, other.group.context)) {
                if let Some(key) = one.keys.iter().find(|key| other.keys.contains(key)) {
                    let (first, second) = (other.command.name, one.command.name);
                    return Err(format!("the key {key} would be both {first} and {second}; give one of them another"));
                }
            }
        }
        Ok(Self(bindings))
    }

    pub fn bindings(&self) -> &[Binding] {
        &self.0
    }

    pub fn lookup(&self, key: Key, contexts: &[&str]) -> Option<&'static Command> {
        let binding =
            self.0.iter().find(|binding| contexts.contains(&binding.group.context) && binding.keys.contains(&key));
        binding.map(|binding| binding.command)
    }

    pub fn movement(&self, key: Key) -> Option<Move> {
        match self.lookup(key, &[ANYWHERE])?.effect {
            Effect::Move(movement) => Some(movement),
            Effect::Run(_) => None,
        }
    }

    /// The first key of the action with this name, to be mentioned in a hint or a message.
    pub fn key_for(&self, action: &str) -> String {
        let binding = self.0.iter().find(|binding| binding.command.name == action).expect("the table has the action");
        binding.keys.first().map_or_else(|| format!("({action})"), |key| key.symbol())
    }

    /// The footer hints of the commands under `heading`.
    pub fn hints(&self, heading: &str) -> Vec<Hint> {
        let hinted =
            self.0.iter().filter(|binding| binding.group.heading == heading && !binding.command.hint.is_empty());
        hinted.filter_map(|binding| Some((binding.keys.first()?.symbol(), binding.command.hint))).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn keymap(action: &str, key: &str) -> Result<Keymap, String> {
        Keymap::new([(&action.to_owned(), &vec![key.to_owned()])])
    }

    #[test]
    fn names_survive_a_round_trip() {
        for name in ["x", "X", "-", "Ctrl-x", "Alt-Enter", "Shift-Tab", "Space", "F12", "PageDown", "é"] {
            assert_eq!(Key::parse(name).unwrap().to_string(), name);
        }
        assert_eq!(Key::parse("CTRL-X"), Key::parse("ctrl-x"));
        assert!(["", "ctrl-", "F13", "xy", "\x1b"].iter().all(|name| Key::parse(name).is_none()));
    }

    #[test]
    fn an_override_replaces_the_default() {
        let keymap = keymap("quit", "Q").unwrap();
        assert_eq!(keymap.lookup(Key::parse("Q").unwrap(), &[ANYWHERE]).unwrap().name, "quit");
        assert!(keymap.lookup(Key::parse("q").unwrap(), &[ANYWHERE]).is_none());
    }

    #[test]
    fn bad_overrides_are_named() {
        let refusal = |action, key| keymap(action, key).err().unwrap();
        assert!(refusal("leave", "Q").contains("no action \"leave\""));
        assert!(refusal("quit", "Hyper-q").contains("is not a key"));
        assert!(refusal("quit", "d").contains("both distance and quit"));
    }
}
