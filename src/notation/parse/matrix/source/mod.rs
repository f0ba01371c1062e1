//! Statements of Magma, GAP, Sage, NumPy, Oscar, MATLAB and PARI/GP.
//!
//! Only those that name a ring, a number or a matrix as written are evaluated. Any other is passed over with a note,
//! unless it could make another matrix of ours.

mod calls;
mod expression;
mod uses;

use std::collections::HashMap;

use num_bigint::BigInt;

use self::expression::Evaluation;
use self::uses::Use;
pub(super) use self::uses::is_question;
use super::block::Block;
use super::{Reader, entry, title};
use crate::notation::parse::cursor::Cursor;
use crate::notation::parse::note::Skipped;
use crate::notation::parse::page::Page;
use crate::notation::parse::{ParseError, Result};

#[derive(Clone)]
enum Value<'a> {
    Integer(BigInt),
    /// An element of the ring, such as `Z(3)^0`.
    Element(BigInt),
    /// The ring in use, or the integers.
    Ring,
    /// A space of matrices, or of vectors if it has no number of rows.
    Space {
        rows: Option<usize>,
        columns: usize,
    },
    Data(Block<'a>),
    /// The inside of a string.
    Text(Cursor<'a>),
    /// A name that the text does not define.
    Free(&'a str),
}

enum Binding<'a> {
    Value(Value<'a>),
    /// An index into the matrices that were found.
    Matrix(usize),
    /// Why the value is unknown.
    Unread(ParseError),
}

struct FoundMatrix<'a> {
    block: Block<'a>,
    /// Whether a later matrix is made of this one.
    is_used: bool,
}

/// The left side of an assignment.
#[derive(Clone, Copy)]
pub(super) struct Target<'a> {
    pub(super) name: &'a str,
    /// Only some entries are set, as in `G[1, 2] := 3`.
    pub(super) is_part: bool,
}

pub(super) enum Outcome {
    Read,
    /// The statement gives no matrix, and is to be checked as a title.
    Passed,
}

/// What the statements so far have defined.
pub(super) struct Program<'a> {
    page: &'a Page<'a>,
    bindings: HashMap<&'a str, Binding<'a>>,
    found: Vec<FoundMatrix<'a>>,
    /// The names of numbers that no statement has used, and where they are defined.
    unused_numbers: Vec<(&'a str, Cursor<'a>)>,
    /// The entries that names have stood for.
    copied: usize,
    was_typed_at_prompt: bool,
    /// Why the first statement with a list in it was not understood.
    doubt: Option<ParseError>,
}

/// Takes `G :=`, `P<x> :=`, `R, f =`, `[k, n] =`, `G(1, 2) =` or `%1 =`.
pub(super) fn eat_target<'a>(cursor: &mut Cursor<'a>) -> Option<Target<'a>> {
    let mut after = *cursor;
    let is_list = after.eat("[");
    let name = if after.eat("%") { after.skip_while(|c| c.is_ascii_digit()) } else { after.name()? };
    let is_part = matches!(after.touching(), Some('(' | '[')) && !after.eat("(x)");
    while matches!(after.touching(), Some('(' | '[' | '{')) {
        let mut line = after.line();
        line.skip_bracket().then_some(())?;
        after.skip_to(line);
    }
    if after.peek_in_line().is_some() && after.eat_any(&["<", ".<"]) {
        after.skip_while(|c| c.is_alphanumeric() || ", ".contains(c));
        after.eat(">").then_some(())?;
    }
    while after.peek_in_line() == Some(',') && after.eat(",") && after.name().is_some() {}
    (!is_list || after.eat("]")).then_some(())?;
    (after.peek_in_line().is_some() && after.eat_any(&[":=", "="]) && after.touching() != Some('=')).then_some(())?;
    *cursor = after;
    Some(Target { name, is_part })
}

pub(super) fn sees_list(cursor: Cursor) -> bool {
    cursor.peek().is_some_and(|c| "[({".contains(c))
}

/// Whether the bracket that comes next holds entries and marks, and no names.
pub(super) fn is_plain_list(start: Cursor) -> bool {
    let mut end = start;
    end.skip_bracket();
    let mut cursor = start.until(end);
    loop {
        // GAP wraps a line even inside a name, so `eat` looks for the wrappers.
        cursor.skip_while(|c| !c.is_alphabetic());
        if cursor.peek().is_none() {
            return true;
        }
        if entry::sees_wrapped(cursor) {
            cursor.skip_while(|c| c != '(');
        } else if !cursor.eat("e+") {
            return false;
        }
    }
}

impl<'a> Program<'a> {
    pub(super) fn new(page: &'a Page<'a>) -> Self {
        let (bindings, found) = (HashMap::new(), Vec::new());
        Self { page, bindings, found, unused_numbers: Vec::new(), copied: 0, was_typed_at_prompt: false, doubt: None }
    }

    pub(super) fn has_matrix(&self) -> bool {
        !self.found.is_empty()
    }

    /// Whether a command gave a matrix, so that lines without a prompt only answer it.
    pub(super) fn was_typed_at_prompt(&self) -> bool {
        self.was_typed_at_prompt
    }

    pub(super) fn add(&mut self, name: Option<&'a str>, block: Block<'a>, reader: &mut Reader) {
        if let Some(name) = name {
            title::note_name(name, reader);
            self.bindings.insert(name, Binding::Matrix(self.found.len()));
        }
        self.found.push(FoundMatrix { block, is_used: false });
    }

    /// Takes one statement.
    pub(super) fn run(&mut self, cursor: &mut Cursor<'a>, reader: &mut Reader<'a>) -> Result<Outcome> {
        let start = *cursor;
        let target = eat_target(cursor);
        let mut evaluation = Evaluation::new(self, *cursor, reader);
        let value = match target {
            Some(target) if target.is_part => start.fail("a matrix that is set in parts is not read: give it whole"),
            _ => evaluation.statement(),
        };
        let Evaluation { cursor: end, has_literal, used, .. } = evaluation;
        let name = target.map(|target| target.name);
        match value {
            Ok(Value::Data(block)) => {
                *cursor = end;
                for index in used {
                    self.found[index].is_used |= name.is_some() || self.found[index].block.is_flat;
                }
                self.was_typed_at_prompt |= self.page.is_prompted(start);
                self.add(name, block, reader);
                return Ok(Outcome::Read);
            }
            Ok(value) if name.is_some() && !matches!(value, Value::Free(_)) => {
                *cursor = end;
                self.check_unchanged(start.until(end), name)?;
                if let (Some("q"), Value::Integer(q)) = (name, &value) {
                    reader.coefficients.check_modulus(q.magnitude(), start)?;
                }
                if matches!(value, Value::Integer(_) | Value::Element(_)) {
                    self.unused_numbers.extend(name.map(|name| (name, start)));
                }
                self.bindings.extend(name.map(|name| (name, Binding::Value(value))));
            }
            Err(error) if has_literal => return Err(error),
            Ok(_) => *cursor = self.pass(start, name, None, reader)?,
            Err(error) => *cursor = self.pass(start, name, Some(error), reader)?,
        }
        Ok(Outcome::Passed)
    }

    /// Passes over a statement that is not understood, and gives its end.
    fn pass(
        &mut self,
        start: Cursor<'a>,
        name: Option<&'a str>,
        cause: Option<ParseError>,
        reader: &mut Reader,
    ) -> Result<Cursor<'a>> {
        let mut end = start;
        end.skip_while(|c| !";\n(".contains(c));
        // The arguments of a call may fill several lines.
        let mut after_call = end;
        if name.is_some() && end.touching() == Some('(') && after_call.skip_bracket() {
            end = after_call;
        }
        end.skip_while(|c| !";\n".contains(c));
        end.skip_while(|c| c == ';');
        let statement = start.until(end);
        self.check_unchanged(statement, name)?;
        title::read(statement, reader)?;
        let cause = cause.unwrap_or_else(|| start.error("this names something that the text does not define"));
        let count = |mark: char| statement.rest().matches(mark).count();
        if count('[') > count(']') || entry::sees_entry(start) || name.is_none() && sees_list(start) {
            return Err(cause);
        }
        if count('[') > 0 {
            self.doubt.get_or_insert_with(|| cause.clone());
        }
        self.bindings.extend(name.map(|name| (name, Binding::Unread(cause))));
        // `Hamming(7, 4) code` starts as a call does.
        let is_command =
            name.is_some() || self.page.is_prompted(start) || statement.rest().trim_end().ends_with([';', ')']);
        reader.skip(if is_command { Skipped::Command } else { Skipped::Title }, start);
        Ok(end)
    }

    fn uses(&self, text: Cursor<'a>) -> Vec<Use<'a>> {
        uses::find(text, |name| self.is_matrix(name))
    }

    /// Whether `text` names a matrix that has been read.
    pub(super) fn is_named_in(&self, text: Cursor<'a>) -> bool {
        !self.uses(text).is_empty()
    }

    fn is_matrix(&self, name: &str) -> bool {
        matches!(self.bindings.get(name), Some(Binding::Matrix(_)))
    }

    /// Refuses a statement that is not evaluated, if it may change a matrix or make another of it.
    fn check_unchanged(&self, statement: Cursor<'a>, target: Option<&str>) -> Result<()> {
        if target.is_some_and(|name| self.is_matrix(name)) || self.uses(statement).iter().any(|it| !it.only_looks) {
            return statement.fail(
                "this may make another matrix of the one above, and programs are not run: \
                 give the final matrix, or remove this",
            );
        }
        Ok(())
    }

    /// Refuses a line of words that is rather a statement about a matrix, such as a loop.
    pub(super) fn check_prose(&self, line: Cursor<'a>) -> Result<()> {
        let is_changed = |Use { after, .. }: &Use| {
            matches!(after.touching(), Some('[' | '(')) || { *after }.eat_any(&[":=", "=", "*=", "+=", "-="])
        };
        if self.has_matrix() && (line.rest().trim_end().ends_with(';') || self.uses(line).iter().any(is_changed)) {
            self.check_unchanged(line, None)
        } else {
            Ok(())
        }
    }

    /// The one matrix that the text comes to, whose end is at `end`.
    pub(super) fn only_matrix(self, end: Cursor, reader: &mut Reader) -> Result<Block<'a>> {
        let mut blocks = self.found.into_iter().filter(|found| !found.is_used).map(|found| found.block);
        let Some(first) = blocks.next() else {
            return Err(self.doubt.unwrap_or_else(|| end.error("there is no matrix here")));
        };
        for other in blocks {
            if other.rows != first.rows {
                return Err(reader.two_matrices(first.start, other.start));
            }
            if other.start.offset() != first.start.offset() {
                reader.notes.say(format!("line {} repeats the matrix", self.page.line_of(other.start)));
            }
        }
        for (_, place) in self.unused_numbers {
            reader.skip(Skipped::Number, place);
        }
        let (rows, columns) = (first.rows.len(), first.rows[0].len());
        if let Some(Binding::Value(Value::Integer(k))) = self.bindings.get("k")
            && ![rows, columns, rows.abs_diff(columns)].map(BigInt::from).contains(k)
        {
            reader.notes.say("the text gives a k that is not the number of rows");
        }
        first.check_wrap().map(|()| first)
    }
}
