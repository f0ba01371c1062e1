//! Whether the brackets and the lines of a block make its rows those of one matrix.

use itertools::Itertools;

use super::Reader;
use super::table::{Cell, Table, total_width};
use crate::notation::parse::Result;
use crate::notation::parse::cursor::Cursor;

/// Where cells are this wide, tabs that only align the columns differ from line to line.
const TAB_WIDTH: usize = 8;

/// The rows of one matrix lie in the same bracket, and the same marks stand between them.
pub(super) fn check_brackets(table: &Table, rows: &[&[Cell]], reader: &Reader) -> Result<()> {
    // MATLAB stacks blocks with semicolons: `[[1 0; 0 1]; [1 1]]`.
    let outermost = rows.iter().map(|row| table.brackets_round(&row[0]).last());
    if rows[1..].iter().all(|row| row[0].before.semicolon) && { outermost }.all_equal() {
        return Ok(());
    }
    let rows_in = rows.iter().map(|row| row[0].bracket).counts();
    let own_bracket = |row: &[Cell]| row[0].bracket.filter(|&bracket| rows_in[&Some(bracket)] == 1);
    let holder = |row: &[Cell]| own_bracket(row).map_or(row[0].bracket, |own| table.brackets[own as usize].parent);
    let first = rows[0];
    if let Some(row) = rows.iter().find(|row| holder(row) != holder(first)) {
        return Err(reader.two_matrices(first[0].start, row[0].start));
    }
    // Round brackets hold words, however they are set on the page.
    if !rows.iter().all(|row| own_bracket(row).is_some_and(|own| !table.brackets[own as usize].is_round)) {
        return Ok(());
    }
    // Magma prints a comma after each matrix of a sequence. Sage and MATLAB set matrices side by side.
    let has_commas = first.iter().any(|cell| cell.before.comma);
    let marks = |row: &[Cell]| match row[0].before {
        marks if has_commas => (marks.semicolon, false, false),
        marks => (marks.semicolon, marks.comma, marks.line_break && !marks.comma && !marks.semicolon),
    };
    match rows.iter().skip(2).find(|row| marks(row) != marks(rows[1])) {
        Some(row) => row[0].start.fail(
            "are these two matrices, or blocks of one? The marks between the brackets differ: give one row on each line",
        ),
        None => Ok(()),
    }
}

/// Refuses or notes what parts the rows, or leaves gaps in them.
pub(super) fn check_lines(table: &Table, rows: &[&[Cell]], reader: &mut Reader) -> Result<()> {
    check_blank_lines(rows, reader)?;
    if let Some(row) = rows[1..].iter().find(|row| row[0].before.rule) {
        let line = reader.page.line_of(row[0].start);
        reader.notes.say(format!("the rule above line {line} is passed over, and all rows are read as one matrix"));
    }
    if !table.brackets.is_empty() {
        return Ok(());
    }
    // So it is with decimal commas: `1,0;2,0`.
    let gaps = || rows[1..].iter().map(|row| row[0].before);
    if gaps().any(|gap| gap.semicolon && !gap.line_break) && gaps().any(|gap| gap.line_break && !gap.semicolon) {
        reader.notes.say("a semicolon ends a row, and so does the end of a line");
    }
    ['\t', '|'].into_iter().try_for_each(|separator| check_empty_cells(rows, separator, reader))
}

/// A spreadsheet puts as many separators in each line, whichever of its cells are empty.
fn check_empty_cells(rows: &[&[Cell]], separator: char, reader: &Reader) -> Result<()> {
    if !rows[1..].iter().all(|row| row[0].before.line_break) {
        return Ok(());
    }
    let cells = |row: &[Cell]| reader.page.whole_line(row[0].start).rest().split(separator).map(str::trim);
    let is_table = rows.iter().map(|row| cells(row).count()).all_equal()
        && rows.iter().all(|row| cells(row).all(|cell| cell.len() < TAB_WIDTH));
    let gaps = |row: &[Cell]| cells(row).map(|cell| Cursor::new(cell).peek().is_none() || cell.ends_with('='));
    match rows.iter().find(|row| is_table && !gaps(row).eq(gaps(rows[0]))) {
        Some(row) => row[0].start.fail("this row and the first have empty cells in different columns: write 0 in them"),
        None => Ok(()),
    }
}

/// PARI/GP prints a blank line after every row. Other systems print one only between matrices.
fn check_blank_lines(rows: &[&[Cell]], reader: &mut Reader) -> Result<()> {
    let page = reader.page;
    let groups_by = |is_parted: &dyn Fn(Cursor, Cursor) -> bool| {
        let is_joined = |upper: &&[Cell], lower: &&[Cell]| {
            !lower[0].before.line_break || !is_parted(upper[upper.len() - 1].start, lower[0].start)
        };
        Some(rows.chunk_by(is_joined).collect_vec()).filter(|groups| groups.len() > 1 && groups.len() < rows.len())
    };
    let Some(groups) = groups_by(&|upper, lower| page.has_blank_line(upper, lower)) else {
        if let Some(groups) = groups_by(&|upper, lower| page.has_comment_line(upper, lower)) {
            note_parting("comment", groups[1][0], reader);
        }
        return Ok(());
    };
    let second = &groups[1][0][0];
    let is_printed = second.bracket != groups[0][0][0].bracket && !second.before.comma && !second.before.semicolon;
    let (upper, lower) = (groups[0][0], groups[1][0]);
    let differ = upper.len() != lower.len() && total_width(upper) != total_width(lower);
    if (is_printed || differ) && groups.iter().filter(|group| group.len() > 1).count() > 1 {
        return Err(reader.two_matrices(rows[0][0].start, second.start));
    }
    note_parting("blank line", lower, reader);
    Ok(())
}

fn note_parting(what: &str, row: &[Cell], reader: &mut Reader) {
    let line = reader.page.line_of(row[0].start);
    reader.notes.say(format!("the {what} above line {line} could part two matrices, but all rows are read as one"));
}
