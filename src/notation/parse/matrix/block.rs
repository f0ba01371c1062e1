//! A run of numbers, made into the rows of one matrix.

use itertools::Itertools;
use num_bigint::BigInt;

use super::table::{Cell, Gap, Table};
use super::{Reader, Rows, alist, digits, size_line};
use crate::notation::parse::Result;
use crate::notation::parse::cursor::Cursor;
use crate::notation::parse::residue::stated_order;

/// Where a block stands. A program's line breaks end rows, as in MATLAB; in print they only wrap them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Setting {
    Print,
    Program,
    /// Rows are marked as such, and no line is anything else.
    Latex,
}

/// A matrix, or a list of entries that may still be cut into one.
#[derive(Clone)]
pub(super) struct Block<'a> {
    pub(super) start: Cursor<'a>,
    pub(super) rows: Rows,
    /// Whether this is a list of entries, and not a list of one row.
    pub(super) is_flat: bool,
    /// Whether the entries were written as strings of digits.
    pub(super) is_digits: bool,
    /// A line break in a flat list, which may have been meant to end a row.
    pub(super) wrap: Option<Cursor<'a>>,
}

impl<'a> Block<'a> {
    pub(super) fn new(start: Cursor<'a>, rows: Rows) -> Self {
        Self { start, rows, is_flat: false, is_digits: false, wrap: None }
    }

    /// Refuses a flat list that is taken for a matrix, if its lines leave the rows in doubt.
    pub(super) fn check_wrap(&self) -> Result<()> {
        self.wrap.map_or(Ok(()), |wrap| {
            wrap.fail("is this a new row, or the same one? End each row with ; or put it on one line")
        })
    }
}

/// A row with its place.
pub(super) struct Row<'a> {
    pub(super) start: Cursor<'a>,
    pub(super) entries: Vec<BigInt>,
}

/// Reads a block up to where `ends` holds; see [`Table::read`].
pub(super) fn read<'a>(
    cursor: &mut Cursor<'a>,
    setting: Setting,
    reader: &mut Reader,
    ends: impl Fn(Cursor<'a>) -> bool,
) -> Result<Block<'a>> {
    let start = cursor.ahead();
    let descends = stated_order(cursor);
    let table = Table::read(cursor, reader.coefficients, ends)?;
    let mut rows = table.rows();
    if rows.is_empty() {
        return cursor.fail("there is no matrix here");
    }
    table.check_last_column(rows.len())?;
    let may_have_header = setting == Setting::Print && descends.is_none() && rows[0][0].bracket.is_none();
    if may_have_header && alist::is_alist(&rows) {
        return Ok(Block::new(start, alist::read(&table.cells, reader)?));
    }
    let size_line = if may_have_header { size_line::find(&rows, reader)? } else { None };
    if size_line.is_some() {
        rows.remove(0);
    }
    check_brackets(&table, &rows, reader)?;
    if setting != Setting::Latex {
        check_blank_lines(&rows, reader)?;
        note_rule(&rows, reader);
    }
    let block = if let Some(words) = digits::read(&table, &rows, descends, reader)? {
        Block { is_digits: true, ..Block::new(start, rectangle(words)?) }
    } else if let Some(lines) = rows_by_lines(&table, &rows, setting, reader) {
        Block::new(start, entries(&lines[usize::from(size_line.is_some())..])?)
    } else {
        let is_flat = rows.len() == 1 && depth(&table, &rows[0][0]) < 2;
        let wrap = rows[0].iter().find(|cell| cell.before.gap == Gap::Wrap).filter(|_| rows.len() == 1);
        Block { is_flat, wrap: wrap.map(|cell| cell.start), ..Block::new(start, entries(&rows)?) }
    };
    match size_line {
        Some(size_line) => size_line.check(&block.rows, reader)?,
        None if may_have_header && !block.is_digits => size_line::note_other_headers(&rows, reader)?,
        None => {}
    }
    Ok(block)
}

fn entries(rows: &[&[Cell]]) -> Result<Rows> {
    let values = |cells: &[Cell]| cells.iter().map(|cell| cell.value.clone()).collect();
    rectangle(rows.iter().map(|cells| Row { start: cells[0].start, entries: values(cells) }).collect())
}

/// The rows, if they are all of one length.
pub(super) fn rectangle(rows: Vec<Row>) -> Result<Rows> {
    let length = rows[0].entries.len();
    if let Some((i, row)) = rows.iter().find_position(|row| row.entries.len() != length) {
        return row.start.fail(format!("row {} has {} entries, but row 1 has {length}", i + 1, row.entries.len()));
    }
    Ok(rows.into_iter().map(|row| row.entries).collect())
}

fn depth(table: &Table, cell: &Cell) -> usize {
    std::iter::successors(cell.bracket, |&bracket| table.brackets[bracket as usize].parent).count()
}

/// The rows of MATLAB and Julia, where a line break inside the one bracket ends a row, if nothing else fits.
fn rows_by_lines<'t, 'a>(
    table: &'t Table<'a>,
    rows: &[&[Cell]],
    setting: Setting,
    reader: &mut Reader,
) -> Option<Vec<&'t [Cell<'a>]>> {
    let wraps = || table.cells.iter().filter(|cell| cell.before.gap == Gap::Wrap);
    if table.brackets.len() != 1 || wraps().next().is_none() || wraps().any(|cell| cell.before.comma) {
        return None;
    }
    let lines = Some(table.split(Gap::Wrap)).filter(|lines| lines.iter().map(|line| line.len()).all_equal())?;
    if rows.len() > 1 && rows.iter().map(|row| row.len()).all_equal() {
        reader.notes.say("only a semicolon ends a row, and not the end of a line");
        return None;
    }
    (setting != Setting::Print).then(|| {
        reader.notes.say("the end of a line ends a row");
        lines
    })
}

/// The rows of one matrix lie in the same bracket, and the same marks stand between them.
fn check_brackets(table: &Table, rows: &[&[Cell]], reader: &Reader) -> Result<()> {
    let rows_in = rows.iter().map(|row| row[0].bracket).counts();
    let own_bracket = |row: &[Cell]| row[0].bracket.filter(|&bracket| rows_in[&Some(bracket)] == 1);
    let holder = |row: &[Cell]| own_bracket(row).map_or(row[0].bracket, |own| table.brackets[own as usize].parent);
    let first = rows[0];
    if let Some(row) = rows.iter().find(|row| holder(row) != holder(first)) {
        return Err(reader.two_matrices(first[0].start, row[0].start));
    }
    if !rows.iter().all(|row| own_bracket(row).is_some()) {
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

/// PARI/GP prints a blank line after every row. Other systems print one only between matrices.
fn check_blank_lines(rows: &[&[Cell]], reader: &mut Reader) -> Result<()> {
    let is_parted = |upper: &[Cell], lower: &[Cell]| {
        lower[0].before.line_break && reader.page.has_blank_line(upper[upper.len() - 1].start, lower[0].start)
    };
    let groups = rows.chunk_by(|upper, lower| !is_parted(upper, lower)).collect_vec();
    if groups.len() == 1 || groups.len() == rows.len() {
        return Ok(());
    }
    let second = &groups[1][0][0];
    let is_printed = second.bracket != groups[0][0][0].bracket && !second.before.comma && !second.before.semicolon;
    if is_printed && groups.iter().filter(|group| group.len() > 1).count() > 1 {
        return Err(reader.two_matrices(rows[0][0].start, second.start));
    }
    let line = reader.page.line_of(second.start);
    reader.notes.say(format!("the blank line above line {line} could part two matrices, but all rows are read as one"));
    Ok(())
}

fn note_rule(rows: &[&[Cell]], reader: &mut Reader) {
    if let Some(row) = rows[1..].iter().find(|row| row[0].before.rule) {
        let line = reader.page.line_of(row[0].start);
        reader.notes.say(format!("the rule above line {line} is passed over, and all rows are read as one matrix"));
    }
}
