//! Text in short lines, which every reader takes, also when they are pasted into a terminal.

use std::fmt::Display;
use std::io::{self, Write};

use itertools::Itertools;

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
    pub(super) fn list(&mut self, items: impl Iterator<Item = impl Display>, separator: &str) -> io::Result<()> {
        for (i, item) in items.map(|item| item.to_string()).enumerate() {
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
    pub(super) fn comment(&mut self, mark: &str, text: &str) -> io::Result<()> {
        let chars =
            text.chars().map(inert).coalesce(|a, b| if a == b && " ^".contains(a) { Ok(a) } else { Err((a, b)) });
        let chars = chars.collect_vec();
        let mut rest = &chars[..];
        while !rest.is_empty() {
            let last_space = || rest[..WIDTH].iter().rposition(|&c| c == ' ').map_or(WIDTH, |space| space + 1);
            let (line, later) = rest.split_at(if rest.len() > WIDTH { last_space() } else { rest.len() });
            self.line(format!("{mark} {}", String::from_iter(line).trim()))?;
            rest = later;
        }
        Ok(())
    }
}

/// Only what is listed stays, so nothing can end a comment, continue its line, or open a string or a block.
fn inert(c: char) -> char {
    if c.is_alphanumeric() || ".,:;()[]+-=_/'?!<>^".contains(c) { c } else { ' ' }
}
