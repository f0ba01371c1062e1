//! Numbers with the marks and brackets between them, before anything is made of them.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::{check_entries, entry};
use crate::algebra::limits::MAX_MATRIX_BYTES;
use crate::notation::parse::Result;
use crate::notation::parse::cursor::Cursor;
use crate::notation::parse::residue::Coefficients;

const BRACKETS: [(&str, &str); 6] = [("[", "]"), ("(", ")"), ("{@", "@}"), ("{", "}"), (r"\{", r"\}"), ("mat(", ")")];

/// The strongest mark between an entry and the one before.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Gap {
    #[default]
    Space,
    /// A line break inside brackets, where long rows are wrapped.
    Wrap,
    Semicolon,
    Row,
}

/// All that stands between an entry and the one before.
#[derive(Clone, Copy, Default)]
pub(super) struct Marks {
    pub(super) gap: Gap,
    pub(super) comma: bool,
    pub(super) semicolon: bool,
    pub(super) bar: bool,
    /// A line drawn across, such as `---`.
    pub(super) rule: bool,
    pub(super) line_break: bool,
}

pub(super) struct Cell<'a> {
    pub(super) start: Cursor<'a>,
    pub(super) value: BigInt,
    /// The number of its digits if it is nothing but digits, and otherwise 0.
    pub(super) width: u32,
    pub(super) before: Marks,
    /// The innermost bracket round it, as an index into the table's.
    pub(super) bracket: Option<u32>,
}

impl Cell<'_> {
    /// The value, if this is written as a size or an index would be.
    pub(super) fn count(&self) -> Option<usize> {
        self.value.to_usize().filter(|_| self.width > 0 && !self.is_padded())
    }

    pub(super) fn is_padded(&self) -> bool {
        self.width > 1 && self.start.touching() == Some('0')
    }
}

/// The number of digits in these cells.
pub(super) fn total_width(cells: &[Cell]) -> usize {
    cells.iter().map(|cell| cell.width as usize).sum()
}

pub(super) struct Bracket {
    pub(super) parent: Option<u32>,
    /// Whether it is a brace or an angle, as round a set of words.
    pub(super) is_set: bool,
    pub(super) is_round: bool,
}

#[derive(Default)]
pub(super) struct Table<'a> {
    pub(super) cells: Vec<Cell<'a>>,
    pub(super) brackets: Vec<Bracket>,
    /// The separators that end a line.
    trailing: Vec<Cursor<'a>>,
}

impl<'a> Table<'a> {
    /// Reads up to the end of the text, or to a place outside all brackets at which `ends` holds. That is asked
    /// at the start of each line, and after a bracket.
    pub(super) fn read(
        cursor: &mut Cursor<'a>,
        coefficients: Coefficients,
        ends: &dyn Fn(Cursor<'a>) -> bool,
    ) -> Result<Self> {
        let (mut table, mut open) = (Self::default(), Vec::<(u32, &str)>::new());
        let mut marks = Marks { gap: Gap::Row, ..Marks::default() };
        let (mut needs_entry, mut after_ampersand, mut bits) = (true, false, 0);
        loop {
            let before_space = *cursor;
            if cursor.skip_space() {
                marks.line_break = true;
                // A row goes on after LaTeX's &, and after a comma in a list within a list.
                if !(needs_entry && (after_ampersand || open.len() > 1)) {
                    marks.gap = marks.gap.max(if open.is_empty() { Gap::Row } else { Gap::Wrap });
                }
            }
            let (start, has_brackets) = (*cursor, !table.brackets.is_empty());
            let innermost = open.last().map(|&(bracket, _)| bracket);
            if cursor.peek().is_none() {
                open.last().map_or(Ok(()), |(_, close)| cursor.expect(close))?;
                return Ok(table);
            } else if open.is_empty() && marks.gap == Gap::Row && !table.cells.is_empty() && ends(start) {
                *cursor = before_space;
                return Ok(table);
            } else if open.pop_if(|(_, close)| cursor.eat(close)).is_some() {
                marks.gap = Gap::Row;
                needs_entry = false;
            } else if let Some(close) = eat_bracket(cursor, has_brackets) {
                start.check_nesting(open.len())?;
                open.push((table.brackets.len() as u32, close));
                table.brackets.push(Bracket {
                    parent: innermost,
                    is_set: close.ends_with(['}', '>']),
                    is_round: close == ")",
                });
                marks.gap = Gap::Row;
                needs_entry = true;
            } else if cursor.rest().starts_with(r"\\") {
                cursor.skip_while(|c| c == '\\');
                marks.gap = Gap::Row;
                needs_entry = true;
            } else if open.is_empty() && marks.gap == Gap::Row && has_brackets && eat_final_mark(cursor, marks) {
                return Ok(table);
            } else if let Some(separator) = [",", ";", "&"].into_iter().find(|separator| cursor.eat(separator)) {
                let is_semicolon = separator == ";";
                after_ampersand = separator == "&";
                let mut after = *cursor;
                after.skip_while(|c| " \"".contains(c));
                if !after_ampersand && after.peek_in_line().is_none() {
                    table.trailing.push(start);
                }
                if needs_entry && !(is_semicolon && has_brackets) {
                    return start.fail("an entry is missing before this");
                }
                marks.gap = marks.gap.max(if is_semicolon { Gap::Semicolon } else { Gap::Space });
                marks.semicolon |= is_semicolon;
                marks.comma |= separator == ",";
                marks.bar |= after_ampersand;
                needs_entry = true;
            } else if cursor.eat_any(&["--", "─"]) {
                cursor.skip_while(|c| "-+─┼".contains(c));
                marks.rule = true;
                if cursor.touching().is_some_and(|c| c.is_ascii_digit()) {
                    return start.unexpected("an entry");
                }
            } else if cursor.eat_any(&["|", "│"]) {
                marks.bar = true;
            } else if !open.is_empty() && !marks.line_break && eat_continuation(cursor) {
                continue;
            } else if !(cursor.eat("\"") || !open.is_empty() && cursor.eat("'")) {
                check_entries(table.cells.len() + 1, start)?;
                let value = entry::read(cursor, coefficients)?;
                // A power is short to write and long to hold.
                bits += value.bits();
                if bits / 8 > MAX_MATRIX_BYTES {
                    return start
                        .fail(format!("this matrix is too large: the limit is {} MiB", MAX_MATRIX_BYTES >> 20));
                }
                let width = width(start.until(*cursor));
                table.cells.push(Cell { start, value, width, before: marks, bracket: innermost });
                marks = Marks::default();
                needs_entry = false;
            }
        }
    }

    /// The brackets that hold `cell`, from the innermost.
    pub(super) fn brackets_round(&self, cell: &Cell) -> impl Iterator<Item = u32> {
        std::iter::successors(cell.bracket, |&bracket| self.brackets[bracket as usize].parent)
    }

    /// Where nothing else parts the entries of a row, semicolons do, as in many spreadsheets.
    fn semicolons_end_rows(&self) -> bool {
        !self.brackets.is_empty() || self.cells.iter().any(|cell| cell.before.gap == Gap::Space)
    }

    /// The cells in rows, where a line break inside brackets ends none.
    pub(super) fn rows(&self) -> Vec<&[Cell<'a>]> {
        self.split(if self.semicolons_end_rows() { Gap::Semicolon } else { Gap::Row })
    }

    /// The cells in rows, each of which a gap of at least this strength ends.
    pub(super) fn split(&self, row_gap: Gap) -> Vec<&[Cell<'a>]> {
        self.cells.chunk_by(|_, next| next.before.gap < row_gap).collect()
    }

    /// A separator at the end of each of these many rows may stand before a column of empty cells.
    pub(super) fn check_last_column(&self, rows: usize) -> Result<()> {
        let semicolons_end_rows = self.semicolons_end_rows();
        let mut separators = self.trailing.iter().filter(|at| !(semicolons_end_rows && at.touching() == Some(';')));
        let is_doubtful = self.brackets.is_empty() && separators.clone().count() >= rows;
        match separators.next().filter(|_| is_doubtful) {
            Some(first) => first.fail(
                "is the last column empty in every row? Write its zeros, or remove the separator at each line's end",
            ),
            None => Ok(()),
        }
    }
}

/// Takes an opening bracket, and gives the one that closes it.
fn eat_bracket(cursor: &mut Cursor, has_brackets: bool) -> Option<&'static str> {
    // Angles hold the words that span a code. With `<`, Maple and Magma also write columns and triples.
    let mut inside = *cursor;
    let holds_word = !has_brackets && inside.eat("<") && inside.ahead().skip_while(|c| c.is_ascii_digit()).len() > 2;
    if holds_word || cursor.rest().starts_with('⟨') {
        cursor.advance();
        return Some(">");
    }
    cursor.eat_opening(&BRACKETS)
}

/// Takes the `>` with which GAP's Display ends some matrices, or a full stop on the line of the last bracket.
fn eat_final_mark(cursor: &mut Cursor, marks: Marks) -> bool {
    cursor.eat_if(|after| after.eat(">") || !marks.line_break && after.eat(".") && after.peek_in_line().is_none())
}

/// MATLAB's `...` at the end of a line, which then goes on.
fn eat_continuation(cursor: &mut Cursor) -> bool {
    cursor.eat_if(|after| after.eat("...") && after.skip_space())
}

fn width(mut entry: Cursor) -> u32 {
    // GAP wraps a line even inside a number.
    let text = entry.skip_while(|c| c.is_ascii_digit() || "\\\n".contains(c));
    if entry.touching().is_some() { 0 } else { text.chars().filter(|c| c.is_numeric()).count() as u32 }
}
