//! Keys and their names.

use std::fmt;

use crossterm::event::{Event, KeyCode, KeyEventKind, KeyModifiers};
use itertools::Itertools;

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

    /// The names of the keys that are not characters.
    pub fn names() -> impl Iterator<Item = &'static str> {
        NAMED.iter().map(|named| named.0)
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
                rest = &rest[prefix.len()..];
                key.modifiers |= modifier;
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
    pub fn symbol(self) -> String {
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

/// What the arrows and their kin mean, whichever keys they are bound to.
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_survive_a_round_trip() {
        for name in ["x", "X", "-", "Ctrl-x", "Alt-Enter", "Shift-Tab", "Space", "F12", "PageDown", "é"] {
            assert_eq!(Key::parse(name).unwrap().to_string(), name);
        }
        assert_eq!(Key::parse("CTRL-X"), Key::parse("ctrl-x"));
        assert!(["", "ctrl-", "F13", "xy", "\x1b"].iter().all(|name| Key::parse(name).is_none()));
    }
}
