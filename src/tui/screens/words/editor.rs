//! Typing over the marked word in its place, while the other words follow.

use crossterm::event::{Event, KeyCode};
use num_bigint::BigUint;
use ratatui::layout::Rect;

use super::transmission::Row;
use super::{Words, channel, edits, prepare};
use crate::algebra::Zq;
use crate::tui::canvas::{Canvas, Hint};
use crate::tui::context::{Context, Keymap, Popup, Update, update};
use crate::tui::keys::{Key, Move};

/// What may stand between and around typed symbols.
const SEPARATORS: &str = " ,;[]()";

struct Editor {
    row: Row,
    ring: Zq,
    length: usize,
    /// What is typed of the symbol under the cursor.
    digits: String,
    is_negative: bool,
    /// The last symbol has been typed. The cursor is back at the start, where more typing must not go.
    is_past_the_end: bool,
}

pub fn open(words: &mut Words, cx: &mut Context) {
    let row = words.row;
    let Some(trial) = prepare(words, cx) else { return };
    let (ring, length) = (trial.setup.ring().clone(), trial.sent.row(row).word.len());
    let Some(last) = length.checked_sub(1) else { return cx.say("The zero code has only the empty message.") };
    words.place = words.place.min(last);
    cx.open(Editor { row, ring, length, digits: String::new(), is_negative: false, is_past_the_end: false });
}

/// Moves on to the next symbol.
fn advance(words: &mut Words, cx: &mut Context) {
    if let Some(editor) = cx.popup_mut::<Editor>() {
        words.place = (words.place + 1) % editor.length;
        editor.is_past_the_end = words.place == 0;
    }
}

/// Writes `symbol` under the cursor, where `None` is an erasure.
fn write(symbol: Option<BigUint>, is_complete: bool) -> Option<Update> {
    Some(update(move |words: &mut Words, cx| {
        edits::change_symbol(words, cx, |sent, decoder, row, place| sent.with_symbol(decoder, row, place, symbol));
        if is_complete {
            advance(words, cx);
        }
    }))
}

fn refuse(cause: String) -> Option<Update> {
    Some(Box::new(|cx| cx.warn(cause)))
}

impl Editor {
    fn end_symbol(&mut self) {
        self.digits.clear();
        self.is_negative = false;
    }

    fn symbol(&self) -> BigUint {
        let size = self.digits.parse().unwrap_or_default();
        if self.is_negative { self.ring.neg(&size) } else { size }
    }

    /// Where every symbol is one digit, no space is needed between them.
    fn type_digit(&mut self, digit: char) -> Option<Update> {
        let size: BigUint = format!("{}{digit}", self.digits).parse().ok()?;
        if size >= *self.ring.modulus() {
            return refuse(format!("{size} is no symbol: they are below {}.", self.ring.modulus()));
        }
        self.digits.push(digit);
        let (symbol, is_complete) = (self.symbol(), *self.ring.modulus() <= BigUint::from(10u32));
        if is_complete {
            self.end_symbol();
        }
        write(Some(symbol), is_complete)
    }

    fn type_character(&mut self, c: char) -> Option<Update> {
        match c {
            _ if SEPARATORS.contains(c) && self.digits.is_empty() => None,
            _ if SEPARATORS.contains(c) => {
                self.end_symbol();
                Some(update(advance))
            }
            // Half of a codeword is none, so it is typed whole.
            _ if self.row == Row::Codeword => {
                Some(update(move |words, cx| edits::ask_for_word(words, cx, &c.to_string())))
            }
            _ if self.is_past_the_end => refuse(format!("The {} has only {} symbols.", self.row.name(), self.length)),
            '0'..='9' => self.type_digit(c),
            '-' if self.digits.is_empty() => {
                self.is_negative = true;
                None
            }
            '?' if self.row.has_erasures() => {
                self.end_symbol();
                write(None, true)
            }
            '?' => refuse("A message has no erasures: they belong in the received word.".to_owned()),
            _ => refuse("A symbol is typed in digits. Enter ends the typing.".to_owned()),
        }
    }

    fn go(&mut self, movement: Move) -> Option<Update> {
        self.end_symbol();
        self.is_past_the_end = false;
        Some(update(move |words: &mut Words, cx| match movement {
            Move::Up => edits::step_symbol(words, cx, 1),
            Move::Down => edits::step_symbol(words, cx, -1),
            _ => channel::move_along_row(words, cx, movement),
        }))
    }
}

impl Popup for Editor {
    fn input(&mut self, event: &Event, keymap: &Keymap) -> Option<Update> {
        if let Event::Paste(text) = event {
            let (row, text) = (self.row, text.replace('\r', "\n"));
            self.end_symbol();
            return Some(update(move |words, cx| edits::read(words, cx, row, text)));
        }
        let key = Key::of(event)?;
        match (key.code, keymap.movement(key)) {
            (KeyCode::Enter, _) => Some(Box::new(Context::close_popup)),
            (KeyCode::Backspace, _) if self.digits.pop().is_some() => write(Some(self.symbol()), false),
            (KeyCode::Backspace, _) => self.go(if self.is_past_the_end { Move::Last } else { Move::Left }),
            (_, Some(movement)) => self.go(movement),
            (KeyCode::Char(c), None) if key == Key::plain(key.code) => self.type_character(c),
            _ => None,
        }
    }

    /// The pane draws the words, and the caret.
    fn draw(&self, _: &Context, _: &mut Canvas, _: Rect) {}

    fn hints(&self) -> Vec<Hint> {
        let hint = |keys: &str, meaning| (keys.to_owned(), meaning);
        let mut hints = vec![hint("0-9", "type"), hint("↑↓", "change"), hint("←→", "place")];
        if *self.ring.modulus() > BigUint::from(10u32) && self.row != Row::Codeword {
            hints.push(hint("Space", "next"));
        }
        if self.row.has_erasures() {
            hints.push(hint("?", "erase"));
        }
        hints.push(hint("Enter", "done"));
        hints
    }

    fn pane(&self) -> Option<&'static str> {
        Some(channel::PANE.title)
    }
}
