//! A text of titles, statements and blocks of numbers, such as a file, a script or a copy of a session.

use super::block::{self, Block};
use super::piece::{self, Piece};
use super::source::{self, Outcome, Program};
use super::{IntegerRows, Reader, entry, matlab, title};
use crate::notation::parse::Result;
use crate::notation::parse::cursor::Cursor;
use crate::notation::parse::note::Skipped;
use crate::notation::parse::page::Page;

/// Each statement that is not understood costs a pass over the text.
const MAX_PIECES: usize = 5000;

pub(super) fn read<'a>(reader: &mut Reader<'a>) -> Result<IntegerRows> {
    let page = reader.page;
    let (mut cursor, mut pieces) = (Cursor::new(page.text()), 0);
    let (mut program, mut passed, mut captions) = (Program::new(page), Vec::new(), Vec::new());
    matlab::check_saved(reader)?;
    let (mut last_prompted, mut command) = (None, None);
    while cursor.peek().is_some() {
        cursor.skip_space();
        let start = cursor;
        if page.is_prompted(start) {
            last_prompted = Some(start);
        } else if let Some(place) = last_prompted.take() {
            let line = page.whole_line(place);
            command = Some(Command { is_question: source::is_question(line), names_matrix: program.is_named_in(line) });
        }
        if !page.is_prompted(start) && command.is_some_and(|command| is_output(start, command, &program, page)) {
            reader.skip(Skipped::Output, start);
            cursor.skip_while(|c| c != '\n');
            continue;
        }
        pieces += 1;
        if pieces > MAX_PIECES {
            return start.fail(format!("this is more than a matrix: it has over {MAX_PIECES} titles and statements"));
        }
        if let Some(block) = matlab::read_wide(&mut cursor, reader)? {
            program.add(None, block, reader);
            continue;
        }
        match piece::recognise(start, page) {
            Piece::Text(end) => {
                cursor = end;
                let line = start.until(end);
                title::read(line, reader)?;
                program.check_prose(line)?;
                let is_below = program.has_matrix();
                reader.skip(if is_below { Skipped::Caption } else { Skipped::Title }, start);
                captions.extend(is_below.then_some(line));
                passed.push(line);
            }
            Piece::Ring(ring) => {
                ring.check(reader.coefficients)?;
                cursor.skip_while(|c| c != '\n');
            }
            Piece::Statement => match program.run(&mut cursor, reader)? {
                Outcome::Read => {}
                Outcome::Passed => passed.push(start.until(cursor)),
            },
            Piece::Numbers { name, start } => {
                cursor = start;
                let context = piece::context(name, start);
                let block = block::read(&mut cursor, context, reader, &|place| piece::ends_block(place, page))?;
                program.add(name, block, reader);
            }
        }
    }
    let block = program.only_matrix(cursor, reader)?;
    check_passed(&passed, &captions, &block, reader)?;
    Ok(block.rows)
}

fn check_passed(passed: &[Cursor], captions: &[Cursor], block: &Block, reader: &mut Reader) -> Result<()> {
    if let Some(line) = captions.iter().find(|line| entry::sees_entry(**line) || source::sees_list(**line)) {
        return line.fail("is this line a row? Remove its words if it is, or start it with # if it is not");
    }
    passed.iter().try_for_each(|&line| title::check(line, block, reader))
}

/// The last line that was typed at a prompt.
#[derive(Clone, Copy)]
struct Command {
    is_question: bool,
    /// Whether it names a matrix that has been read.
    names_matrix: bool,
}

/// Whether the line at `start` answers `command` with something other than the matrix.
fn is_output(start: Cursor, command: Command, program: &Program, page: &Page) -> bool {
    let mut next = start;
    next.skip_while(|c| c != '\n');
    if program.was_typed_at_prompt() {
        // Rows that a command shows without naming that matrix are another one.
        let is_row = |line: Cursor| !page.is_prompted(line) && is_printed_row(line.ahead().line());
        return command.names_matrix || !is_row(start) || !is_row(next);
    }
    let is_number = start.line().rest().trim_end().bytes().all(|c| c.is_ascii_digit());
    let is_last = next.peek().is_none() || page.is_prompted(next) || next.eat("time:");
    command.is_question || is_number && page.is_below_prompt(start) && is_last
}

/// Whether a line is nothing but entries, bare or in brackets.
fn is_printed_row(line: Cursor) -> bool {
    line.peek().is_some() && line.rest().chars().all(|c| c.is_ascii_digit() || "[]() \t,.-".contains(c))
}
