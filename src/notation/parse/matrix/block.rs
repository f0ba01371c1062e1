//! A run of numbers, made into the rows of one matrix.

use itertools::Itertools;
use num_bigint::BigInt;

use super::table::{Cell, Gap, Table};
use super::{IntegerRows, Reader, alist, digits, layout, size_line};
use crate::notation::parse::Result;
use crate::notation::parse::cursor::Cursor;
use crate::notation::parse::residue::stated_order;

/// Where a block stands. A program's line breaks end rows, as in MATLAB; in print they only wrap them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Context {
    Print,
    Program,
    /// Rows are marked as such, and no line is anything else.
    Latex,
}

/// A matrix, or a list of entries that may still be cut into one.
#[derive(Clone)]
pub(super) struct Block<'a> {
    pub(super) start: Cursor<'a>,
    pub(super) rows: IntegerRows,
    /// Whether this is a list of entries, and not a list of one row.
    pub(super) is_flat: bool,
    /// Whether the entries were written as strings of digits.
    pub(super) is_digits: bool,
    /// A line break in a flat list, which may have been meant to end a row.
    pub(super) wrap: Option<Cursor<'a>>,
}

impl<'a> Block<'a> {
    pub(super) fn new(start: Cursor<'a>, rows: IntegerRows) -> Self {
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
pub(super) struct PlacedRow<'a> {
    pub(super) start: Cursor<'a>,
    pub(super) entries: Vec<BigInt>,
}

/// Reads a block up to where `ends` holds; see [`Table::read`].
pub(super) fn read<'a>(
    cursor: &mut Cursor<'a>,
    context: Context,
    reader: &mut Reader,
    ends: &dyn Fn(Cursor<'a>) -> bool,
) -> Result<Block<'a>> {
    let start = cursor.ahead();
    let descends = stated_order(cursor);
    let table = Table::read(cursor, reader.coefficients, ends)?;
    let mut rows = table.rows();
    if rows.is_empty() {
        return cursor.fail("there is no matrix here");
    }
    table.check_last_column(rows.len())?;
    let may_have_header = context == Context::Print && descends.is_none() && rows[0][0].bracket.is_none();
    if may_have_header && alist::is_alist(&rows) {
        return Ok(Block::new(start, alist::read(&table.cells, reader)?));
    }
    let size_line = if may_have_header { size_line::find(&rows, reader)? } else { None };
    if size_line.is_some() {
        rows.remove(0);
    }
    layout::check_brackets(&table, &rows, reader)?;
    if context != Context::Latex {
        layout::check_lines(&table, &rows, reader)?;
    }
    let is_sized = size_line.as_ref().is_some_and(|line| line.counts_digits(&rows));
    let block = if let Some(words) = digits::read(&table, &rows, descends, is_sized, reader)? {
        Block { is_digits: true, ..Block::new(start, rectangle(words)?) }
    } else if let Some(lines) = rows_by_lines(&table, &rows, context, reader) {
        Block::new(start, entries(&lines[usize::from(size_line.is_some())..])?)
    } else {
        let is_flat = rows.len() == 1 && table.brackets_round(&rows[0][0]).count() < 2;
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

fn entries(rows: &[&[Cell]]) -> Result<IntegerRows> {
    let values = |cells: &[Cell]| cells.iter().map(|cell| cell.value.clone()).collect();
    rectangle(rows.iter().map(|cells| PlacedRow { start: cells[0].start, entries: values(cells) }).collect())
}

/// The rows, if they are all of one length.
pub(super) fn rectangle(rows: Vec<PlacedRow>) -> Result<IntegerRows> {
    let length = rows[0].entries.len();
    if let Some((i, row)) = rows.iter().find_position(|row| row.entries.len() != length) {
        return row.start.fail(format!("row {} has {} entries, but row 1 has {length}", i + 1, row.entries.len()));
    }
    Ok(rows.into_iter().map(|row| row.entries).collect())
}

/// The rows of MATLAB and Julia, where a line break inside the one bracket ends a row, if nothing else fits.
fn rows_by_lines<'t, 'a>(
    table: &'t Table<'a>,
    rows: &[&[Cell]],
    context: Context,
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
    (context != Context::Print).then(|| {
        reader.notes.say("the end of a line ends a row");
        lines
    })
}
