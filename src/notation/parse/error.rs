//! A refusal that points at its place.

use unicode_width::UnicodeWidthStr;

use crate::notation::Style;

/// How many characters of the line are kept on each side of the place.
const CONTEXT: usize = 34;

/// Text that cannot be read: why, and where. It displays as the message alone.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct ParseError {
    message: String,
    offset: usize,
    line: usize,
    before: String,
    after: String,
}

impl ParseError {
    pub(crate) fn new(text: &str, offset: usize, message: impl Into<String>) -> Self {
        let offset = (0..=offset.min(text.len())).rev().find(|&at| text.is_char_boundary(at)).unwrap_or(0);
        let (before, after) = text.split_at(offset);
        let line = before.matches('\n').count() + 1;
        let (before, after) = (before.rsplit('\n').next().unwrap_or(""), after.lines().next().unwrap_or(""));
        let before = match before.char_indices().nth_back(CONTEXT) {
            Some((start, _)) => format!("...{}", &before[start..]),
            None => before.to_owned(),
        };
        let after = match after.char_indices().nth(CONTEXT) {
            Some((end, _)) => format!("{}...", &after[..end]),
            None => after.to_owned(),
        };
        Self { message: message.into(), offset, line, before, after }
    }

    /// The place, in bytes from the start of the text.
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// The line of the place, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// Two lines that are safe to print: the text around the place, and a caret under it.
    pub fn caret(&self, ascii: bool) -> [String; 2] {
        let before = Style::new(ascii).text(&self.before);
        let caret = " ".repeat(before.width()) + "^";
        [before + &Style::new(ascii).text(&self.after), caret]
    }
}
