//! A text with its comments and prompts blanked out. Every place keeps its offset.

use std::collections::BTreeSet;
use std::ops::Range;

use super::ParseError;
use super::cursor::Cursor;
use super::note::{Notes, Skipped};

/// The prompts of Magma, MATLAB, Python, Sage, GAP, Julia and PARI/GP.
const PROMPTS: [&str; 12] =
    [">", ">>", ">>>", "sage:", "....:", "...:", "gap>", "julia>", "magma>", "?", "gp >", "gp>"];
/// Prompts that count their commands: what stands before the number, and after it.
const COUNTING_PROMPTS: [(&str, &str); 3] = [("In [", "]:"), ("Out[", "]:"), ("octave:", ">")];
/// These are prompts only below another one. Elsewhere they cut a matrix short, or close a bracket.
const CONTINUING_PROMPTS: [&str; 2] = ["...", ">"];

/// Cells that must not turn their row into a comment.
const SPREADSHEET_ERRORS: [&str; 7] = ["#div/0!", "#n/a", "#name?", "#null!", "#num!", "#ref!", "#value!"];

pub(super) struct Page<'a> {
    original: &'a str,
    blanked: String,
    line_starts: Vec<usize>,
    comments: Vec<Range<usize>>,
    /// The lines that were typed at a prompt.
    prompted: BTreeSet<usize>,
}

impl<'a> Page<'a> {
    pub(super) fn new(original: &'a str, notes: &mut Notes) -> Self {
        let mut page = Self {
            original,
            blanked: String::with_capacity(original.len()),
            line_starts: Vec::new(),
            comments: Vec::new(),
            prompted: BTreeSet::new(),
        };
        let mut comment_end = None;
        for line in original.split_inclusive('\n').flat_map(split_at_lone_returns) {
            let content = line.trim_end_matches(['\n', '\r']);
            page.add_line(content, &mut comment_end, notes);
            page.blanked += &line[content.len()..];
        }
        page
    }

    /// `comment_end` is the mark that closes the block comment in which the line starts, if it starts in one.
    fn add_line(&mut self, line: &str, comment_end: &mut Option<&'static str>, notes: &mut Notes) {
        let start = self.blanked.len();
        self.line_starts.push(start);
        let number = self.line_starts.len();
        if is_empty_row(line) {
            notes.skip(Skipped::EmptyRow, number);
            return self.blank(line);
        }
        let mut rest = line;
        if let Some(command) = after_prompt(line, self.prompted.contains(&(number - 1))) {
            self.prompted.insert(number);
            self.blank(&line[..line.len() - command.len()]);
            rest = command;
        }
        let old_comments = self.comments.len();
        while let Some(at) = if comment_end.is_some() { Some(0) } else { comment_start(rest) } {
            let (data, comment) = rest.split_at(at);
            self.blanked += data;
            let mark = comment_end.or(comment.starts_with("/*").then_some("*/"));
            let mark = mark.or((line.trim() == "%{").then_some("%}"));
            let end = mark.and_then(|mark| Some(comment.find(mark)? + mark.len()));
            *comment_end = mark.filter(|_| end.is_none());
            let (comment, after) = comment.split_at(end.unwrap_or(comment.len()));
            self.comments.push(self.blanked.len()..self.blanked.len() + comment.len());
            self.blank(comment);
            rest = after;
            if rest.is_empty() {
                break;
            }
        }
        self.blanked += rest;
        if self.comments.len() > old_comments {
            let has_data = Cursor::new(&self.blanked[start..]).peek().is_some();
            notes.skip(if has_data { Skipped::EndComment } else { Skipped::Comment }, number);
        }
    }

    fn blank(&mut self, text: &str) {
        self.blanked.extend(std::iter::repeat_n(' ', text.len()));
    }

    /// What is left to be read.
    pub(super) fn text(&self) -> &str {
        &self.blanked
    }

    pub(super) fn comments(&self) -> impl Iterator<Item = Cursor<'a>> {
        self.comments.iter().map(|range| Cursor::over(self.original, range.clone()))
    }

    /// The line, from 1, of the next character that is not white space.
    pub(super) fn line_of(&self, place: Cursor) -> usize {
        let offset = if place.peek().is_some() { place.ahead().offset() } else { place.offset() };
        self.line_starts.partition_point(|&start| start <= offset).max(1)
    }

    /// What is left to be read of the whole line that holds `place`.
    pub(super) fn whole_line(&self, place: Cursor) -> Cursor<'_> {
        Cursor::over(&self.blanked, self.line_starts[self.line_of(place) - 1]..self.blanked.len()).line()
    }

    pub(super) fn is_prompted(&self, place: Cursor) -> bool {
        self.prompted.contains(&self.line_of(place))
    }

    pub(super) fn is_below_prompt(&self, place: Cursor) -> bool {
        self.prompted.contains(&(self.line_of(place) - 1))
    }

    /// Whether the author left a line blank between two places. A comment is no blank line.
    pub(super) fn has_blank_line(&self, from: Cursor, to: Cursor) -> bool {
        self.lines_between(from, to).any(|line| line.trim().is_empty())
    }

    pub(super) fn has_comment_line(&self, from: Cursor, to: Cursor) -> bool {
        self.lines_between(from, to).any(|line| comment_start(line).is_some())
    }

    fn lines_between(&self, from: Cursor, to: Cursor) -> impl Iterator<Item = &'a str> {
        let numbers = self.line_of(from) + 1..self.line_of(to);
        numbers.map(|number| &self.original[self.line_starts[number - 1]..self.line_starts[number]])
    }

    /// `error`, showing the line as its author wrote it.
    pub(super) fn restore(&self, error: ParseError) -> ParseError {
        ParseError::new(self.original, error.offset(), error.to_string())
    }
}

/// Old Macs and terminal pastes end a line with a carriage return alone.
fn split_at_lone_returns(line: &str) -> impl Iterator<Item = &str> {
    let body = line.strip_suffix("\r\n").unwrap_or(line);
    let (early, last) = line.split_at(body.rfind('\r').map_or(0, |at| at + 1));
    early.split_inclusive('\r').chain([last])
}

/// A spreadsheet's row of empty cells.
fn is_empty_row(line: &str) -> bool {
    let mut cursor = Cursor::new(line);
    cursor.skip_while(|c| ",; \"".contains(c)).matches([',', ';']).count() > 1 && cursor.peek().is_none()
}

/// The rest of a line that starts with a prompt.
fn after_prompt(line: &str, is_below_prompt: bool) -> Option<&str> {
    let line = line.trim_start_matches([' ', '\t', '\u{feff}']);
    let ends_word = |rest: &&str| rest.is_empty() || rest.starts_with(char::is_whitespace);
    let mut continuing = CONTINUING_PROMPTS.iter().filter(|_| is_below_prompt).filter_map(|p| line.strip_prefix(p));
    let counting = COUNTING_PROMPTS.iter().filter_map(|(before, after)| {
        line.strip_prefix(before)?.trim_start_matches(|c: char| c.is_ascii_digit()).strip_prefix(after)
    });
    let mut others = PROMPTS.iter().filter_map(|prompt| line.strip_prefix(prompt)).chain(counting);
    continuing.find(ends_word).or_else(|| others.find(|rest| ends_word(rest) && line.trim_end() != ">"))
}

fn comment_start(line: &str) -> Option<usize> {
    let starts_comment = |&at: &usize| {
        let (before, mark) = line.split_at(at);
        let follows_digit = before.ends_with(|c: char| c.is_ascii_digit());
        match mark.as_bytes()[0] {
            // In Julia 1//2 is a fraction.
            b'/' if mark.starts_with("//") => !follows_digit && !is_division(before, &mark[2..]),
            // `codes/*.txt` names files.
            b'/' => mark.starts_with("/*") && !mark.starts_with("/*."),
            b'`' => mark.starts_with("```"),
            b'%' => !follows_digit && !is_escape(before) && !is_percent_operator(before, &mark[1..]),
            // In Magma `n := #C` is a size.
            _ => !Cursor::new(mark).eat_any(&SPREADSHEET_ERRORS) && !before.trim_end().ends_with(":="),
        }
    };
    line.match_indices(['#', '＃', '/', '`', '%']).map(|(at, _)| at).find(starts_comment)
}

/// Whether `text` ends in a backslash that is no half of LaTeX's `\\`.
fn is_escape(text: &str) -> bool {
    text.ends_with('\\') && !text.ends_with(r"\\")
}

/// NumPy's `np.array([[2, 0]]) // 2` and `G = A // 2`, as against a comment of Magma.
fn is_division(before: &str, after: &str) -> bool {
    let before = before.trim_end();
    (before.ends_with("])") || before.contains('=') && before.ends_with(char::is_alphabetic)) && is_modulus(after)
}

/// Whether `text` is a number, p or q, and then the end of an expression.
fn is_modulus(text: &str) -> bool {
    let mut after = Cursor::new(text).ahead();
    let operand = after.skip_while(char::is_alphanumeric);
    (["p", "q"].contains(&operand) || operand.starts_with(|c: char| c.is_ascii_digit()))
        && after.peek().is_none_or(|c| ");,*#".contains(c))
}

/// PARI/GP's `%1 =` and Python's `[[1, 0]] % 2`, as against a comment of MATLAB or LaTeX.
fn is_percent_operator(before: &str, after: &str) -> bool {
    let Some(last) = before.trim_end().chars().last() else {
        let mut after = Cursor::new(after);
        return !after.skip_while(|c| c.is_ascii_digit()).is_empty() && after.eat("=");
    };
    (last.is_alphabetic() || ")]".contains(last)) && is_modulus(after)
}
