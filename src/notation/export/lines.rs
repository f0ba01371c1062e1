//! Text in short lines, which every reader takes, also when they are pasted into a terminal.

use std::fmt::Display;
use std::io::{self, Write};

use crate::notation::plain_text;

/// Only a single number may make a line longer than about this.
const WIDTH: usize = 100;

pub(super) struct Lines<'a> {
    out: &'a mut dyn Write,
    column: usize,
}

impl<'a> Lines<'a> {
    pub(super) fn new(out: &'a mut dyn Write) -> Self {
        Self { out, column: 0 }
    }

    pub(super) fn put(&mut self, text: &str) -> io::Result<()> {
        self.column += text.len();
        self.out.write_all(text.as_bytes())
    }

    /// Writes `text`, and ends the line.
    pub(super) fn line(&mut self, text: impl Display) -> io::Result<()> {
        self.column = 0;
        writeln!(self.out, "{text}")
    }

    /// `items` with `separator` after all but the last, and then a space or a line break.
    pub(super) fn list(&mut self, items: &mut dyn Iterator<Item = String>, separator: &str) -> io::Result<()> {
        for (i, item) in items.enumerate() {
            if i > 0 {
                self.put(separator)?;
                if self.column + item.len() >= WIDTH {
                    self.line("")?;
                    self.put("  ")?;
                }
                self.put(" ")?;
            }
            self.put(&item)?;
        }
        Ok(())
    }

    /// Any text, as comments that start with `mark`.
    ///
    /// In every system, only a line break ends such a comment, and only a backslash at its end can
    /// continue it. Those, and what a terminal would act on, are spelled out. All else stays.
    pub(super) fn comment(&mut self, mark: &str, text: &str) -> io::Result<()> {
        let layout = textwrap::Options::new(WIDTH).word_splitter(textwrap::WordSplitter::NoHyphenation);
        for line in textwrap::wrap(plain_text(text).trim(), layout) {
            match line.trim_end().strip_suffix('\\') {
                Some(start) => self.line(format!("{mark} {start}{}", '\\'.escape_unicode()))?,
                None => self.line(format!("{mark} {line}"))?,
            }
        }
        Ok(())
    }
}
