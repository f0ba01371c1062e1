//! Every command with its key, narrowed by typing.

use std::cmp::Reverse;

use crossterm::event::{Event, KeyCode};
use itertools::Itertools;
use nucleo_matcher::pattern::{AtomKind, CaseMatching, Normalization, Pattern};
use nucleo_matcher::{Config, Matcher, Utf32String};
use ratatui::layout::Rect;

use super::commands;
use crate::tui::canvas::{Canvas, Hint, Scroll, Tone, below, ellipsis, width};
use crate::tui::context::{ANYWHERE, Binding, Context, Effect, Keymap, Popup, Update};
use crate::tui::keys::Key;
use crate::tui::widgets::Field;

const COLUMNS: usize = 110;
/// The rows under the list, which describe the chosen command in full.
const DETAIL_ROWS: u16 = 3;

struct Entry {
    name: String,
    keys: Vec<String>,
    scope: &'static str,
    help: String,
    effect: Effect,
    /// Whether it runs without a change of screen.
    is_here: bool,
    /// All that typing is matched with.
    words: Utf32String,
}

struct CommandList {
    field: Field,
    /// Those of the focused pane come first, then those of the screen.
    entries: Vec<Entry>,
    /// The indices of the entries that match, the best first.
    matches: Vec<usize>,
    cursor: usize,
    scroll: Scroll,
}

pub fn show(cx: &mut Context) {
    let screen = cx.screen();
    let is_on_screen = |scope| scope == screen.title || screen.panes.iter().any(|pane| pane.title() == scope);
    let remoteness = |binding: &&Binding| match binding.scope {
        _ if binding.heading == cx.pane().title() => 0,
        scope if is_on_screen(scope) => 1,
        ANYWHERE if matches!(binding.effect, Effect::Move(_)) => 4,
        ANYWHERE => 2,
        _ => 3,
    };
    let entry = |binding: &Binding| Entry {
        name: binding.name.clone(),
        keys: binding.keys.iter().map(Key::to_string).collect(),
        scope: binding.scope,
        help: binding.help.clone(),
        effect: binding.effect,
        is_here: binding.scope == ANYWHERE || is_on_screen(binding.scope),
        words: format!("{} {} {} {}", binding.help, binding.name, binding.hint, binding.scope).into(),
    };
    let entries = cx.settings().keymap.bindings().iter().sorted_by_key(remoteness).map(entry).collect_vec();
    let matches = (0..entries.len()).collect();
    cx.open(CommandList { field: Field::new(""), entries, matches, cursor: 0, scroll: Scroll::default() });
}

impl Entry {
    /// Whether `text` is its key, or starts a word of its name.
    fn is_called(&self, text: &str) -> bool {
        let starts_a_word = || format!("-{}", self.name).contains(&format!("-{}", text.to_lowercase()));
        self.keys.iter().any(|key| key == text) || text.len() > 1 && starts_a_word()
    }
}

impl CommandList {
    /// The entries that hold each typed word. Only if there are none may its letters lie apart, since scattered
    /// letters are found in almost any sentence.
    fn narrow(&mut self) {
        let (text, mut matcher) = (self.field.text().trim(), Matcher::new(Config::DEFAULT));
        let mut ranked = |kind| {
            let pattern = Pattern::new(text, CaseMatching::Ignore, Normalization::Smart, kind);
            let ranks = self.entries.iter().enumerate().filter_map(|(i, entry)| {
                let (score, is_called) = (pattern.score(entry.words.slice(..), &mut matcher), entry.is_called(text));
                (is_called || score.is_some()).then_some((i, (is_called, entry.is_here, entry.name == text, score)))
            });
            ranks.sorted_by_key(|&(_, rank)| Reverse(rank)).map(|(i, _)| i).collect_vec()
        };
        self.matches = match ranked(AtomKind::Substring) {
            _ if text.is_empty() => (0..self.entries.len()).collect(),
            none if none.is_empty() => ranked(AtomKind::Fuzzy),
            some => some,
        };
        self.cursor = 0;
    }

    fn chosen(&self) -> Option<&Entry> {
        self.matches.get(self.cursor).map(|&i| &self.entries[i])
    }
}

impl Popup for CommandList {
    fn input(&mut self, event: &Event, keymap: &Keymap) -> Option<Update> {
        let (key, before) = (Key::of(event), self.field.text().to_owned());
        if key == Some(Key::plain(KeyCode::Enter)) {
            let &Entry { scope, effect, .. } = self.chosen()?;
            return Some(Box::new(move |cx| {
                cx.close_popup();
                match cx.enter_scope(scope) {
                    true => commands::perform(cx, effect),
                    false => cx.warn(format!("That command belongs to {scope}, a pane that this code does not have.")),
                }
            }));
        }
        if !self.field.edit(event) {
            let last = self.matches.len().checked_sub(1)?;
            self.cursor = self.scroll.moved(self.cursor, keymap.movement(key?)?).min(last);
        } else if self.field.text() != before {
            self.narrow();
        }
        None
    }

    fn draw(&self, _: &Context, canvas: &mut Canvas, body: Rect) {
        let caption = format!("{} of {}", self.matches.len(), self.entries.len());
        let area = canvas.popup(body, COLUMNS, body.height.into(), "Commands", &caption);
        canvas.put(area, 0, 0, ":", Tone::Key);
        self.field.draw(canvas, Rect { x: area.x + 2, ..area }.intersection(area));
        let mut list = below(area, 2);
        let Some(chosen) = self.chosen() else { return canvas.notice(list, "No command matches.", Tone::Open) };
        if list.height > 3 * DETAIL_ROWS {
            list.height -= DETAIL_ROWS;
            let detail = format!("{} (the action {})", chosen.help, chosen.name);
            canvas.notice(below(area, 3 + list.height), &detail, Tone::Label);
        }
        let shown = self.scroll.follow(self.cursor, self.matches.len(), list.height.into());
        canvas.more_rows(list, &shown, self.matches.len());
        let key_columns = self.entries.iter().map(|entry| width(&entry.keys.join(" "))).max().unwrap_or(0).min(14);
        let scope_columns = self.entries.iter().map(|entry| width(entry.scope)).max().unwrap_or(0);
        let help_columns = usize::from(list.width).saturating_sub(key_columns + scope_columns + 4);
        for (y, i) in shown.enumerate() {
            let entry = &self.entries[self.matches[i]];
            canvas.item(list, y, i == self.cursor, &ellipsis(&entry.help, help_columns), Tone::Plain);
            canvas.put(list, help_columns + 3, y, &ellipsis(&entry.keys.join(" "), key_columns), Tone::Key);
            canvas.put(list, help_columns + key_columns + 4, y, entry.scope, Tone::Label);
        }
    }

    fn hints(&self) -> Vec<Hint> {
        vec![("Type".to_owned(), "to narrow"), ("↑↓".to_owned(), "move"), ("Enter".to_owned(), "run")]
    }
}
