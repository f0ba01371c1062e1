//! MatrixMarket: a banner, comments, the size, and then triples or the entries column by column.

use std::collections::HashSet;

use num_bigint::BigInt;
use num_traits::{FromPrimitive, ToPrimitive};

use super::{IntegerRows, Reader, zeros};
use crate::notation::parse::cursor::Cursor;
use crate::notation::parse::{Advice, Result, mention};

/// From here on, a float may have been rounded.
const MAX_EXACT_FLOAT: f64 = 1e15;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Symmetry {
    General,
    Symmetric,
    Skew,
}

/// What the banner says.
#[derive(Clone, Copy)]
struct Layout {
    is_sparse: bool,
    /// Only the places of the ones are listed.
    is_pattern: bool,
    symmetry: Symmetry,
}

/// The rest of `comment`, if it is the banner.
pub(super) fn banner(mut comment: Cursor) -> Option<Cursor> {
    comment.eat_any(&["%%matrixmarket", "%matrixmarket"]).then_some(comment)
}

fn one_of<T: Copy>(banner: &mut Cursor, choices: &[(&str, T)], expected: &str) -> Result<T> {
    match choices.iter().find(|(word, _)| banner.eat_word(word)) {
        Some(&(_, choice)) => Ok(choice),
        None => banner.fail(format!("expected {expected} in this MatrixMarket banner")),
    }
}

impl Layout {
    fn read(mut banner: Cursor) -> Result<Self> {
        one_of(&mut banner, &[("matrix", ())], "matrix")?;
        let is_sparse = one_of(&mut banner, &[("coordinate", true), ("array", false)], "coordinate or array")?;
        let kinds = [("integer", false), ("unsigned-integer", false), ("real", false), ("double", false)];
        let is_pattern =
            is_sparse && banner.eat_word("pattern") || one_of(&mut banner, &kinds, "integer, real or pattern")?;
        let symmetries =
            [("general", Symmetry::General), ("symmetric", Symmetry::Symmetric), ("skew-symmetric", Symmetry::Skew)];
        let symmetry = one_of(&mut banner, &symmetries, "general, symmetric or skew-symmetric")?;
        banner.expect_end("the end of the banner")?;
        Ok(Self { is_sparse, is_pattern, symmetry })
    }
}

pub(super) fn read(first_banner: Cursor, reader: &mut Reader) -> Result<IntegerRows> {
    let layout = Layout::read(first_banner)?;
    if let Some(second) = reader.page.comments().filter_map(banner).nth(1) {
        return Err(reader.two_matrices(first_banner, second));
    }
    for comment in reader.page.comments() {
        // The format has no other place for the field, which is given as `% Field: GF(7)`.
        if { comment }.eat_any(&["% field", "%field", "% ring", "%ring"]) {
            mention::check_title(comment, reader)?;
        }
    }
    mention::check_comments(reader)?;
    let mut cursor = Cursor::new(reader.page.text()).ahead();
    let start = cursor;
    let mut line = next_line(&mut cursor, "the size")?;
    let (height, width) = (count(&mut line)?, count(&mut line)?);
    let mut matrix = PartialMatrix { rows: zeros(height, width, start)?, height, width, layout };
    if layout.symmetry != Symmetry::General && height != width {
        return start.fail("a symmetric matrix must be square");
    }
    if layout.is_sparse {
        let entries = count(&mut line)?;
        line.expect_end("the end of the line, after rows, columns and entries")?;
        read_triples(&mut cursor, entries, &mut matrix)?;
    } else {
        line.expect_end("the end of the line, after rows and columns")?;
        read_columns(&mut cursor, &mut matrix)?;
    }
    if cursor.peek().is_some() {
        return cursor.fail(format!("there are more entries than line {} declares", reader.page.line_of(start)));
    }
    reader.notes.say("the format is MatrixMarket");
    reader.notes.advise(Advice::Dual, "MatrixMarket files often hold parity checks");
    Ok(matrix.rows)
}

struct PartialMatrix {
    rows: IntegerRows,
    /// As declared, so perhaps 0.
    height: usize,
    width: usize,
    layout: Layout,
}

impl PartialMatrix {
    fn set(&mut self, i: usize, j: usize, value: BigInt) {
        match self.layout.symmetry {
            Symmetry::General => {}
            Symmetry::Symmetric => self.rows[j][i] = value.clone(),
            Symmetry::Skew => self.rows[j][i] = -&value,
        }
        self.rows[i][j] = value;
    }
}

fn read_triples(cursor: &mut Cursor, entries: usize, matrix: &mut PartialMatrix) -> Result<()> {
    let layout = matrix.layout;
    let mut given = HashSet::new();
    for number in 1..=entries {
        let mut line = next_line(cursor, format_args!("entry {number} of {entries}"))?;
        let start = line;
        let (i, j) = (index(&mut line, matrix.height)?, index(&mut line, matrix.width)?);
        let value = if layout.is_pattern { BigInt::ONE } else { value(&mut line)? };
        line.expect_end("the end of the line")?;
        if !given.insert(if layout.symmetry == Symmetry::General { (i, j) } else { (i.max(j), i.min(j)) }) {
            return start.fail("this place has an entry already");
        }
        if layout.symmetry == Symmetry::Skew && i == j {
            return start.fail("a skew-symmetric matrix has no entry on its diagonal");
        }
        matrix.set(i, j, value);
    }
    Ok(())
}

fn read_columns(cursor: &mut Cursor, matrix: &mut PartialMatrix) -> Result<()> {
    for j in 0..matrix.width {
        let top = match matrix.layout.symmetry {
            Symmetry::General => 0,
            Symmetry::Symmetric => j,
            Symmetry::Skew => j + 1,
        };
        for i in top..matrix.height {
            let mut line = next_line(cursor, format_args!("row {} of column {}", i + 1, j + 1))?;
            matrix.set(i, j, value(&mut line)?);
            line.expect_end("one entry on each line, column by column")?;
        }
    }
    Ok(())
}

fn next_line<'a>(cursor: &mut Cursor<'a>, wanted: impl std::fmt::Display) -> Result<Cursor<'a>> {
    if cursor.peek().is_none() {
        return cursor.fail(format!("this file is cut short: {wanted} is missing"));
    }
    cursor.skip_space();
    let line = cursor.line();
    cursor.skip_while(|c| c != '\n');
    Ok(line)
}

fn count(line: &mut Cursor) -> Result<usize> {
    Ok(line.natural()?.to_usize().unwrap_or(usize::MAX))
}

/// An index from 1 to `size`, counted from 0.
fn index(line: &mut Cursor, size: usize) -> Result<usize> {
    let start = *line;
    match count(line)? {
        index if (1..=size).contains(&index) => Ok(index - 1),
        _ => start.fail(format!("this index is outside the declared size: it runs from 1 to {size}")),
    }
}

fn value(line: &mut Cursor) -> Result<BigInt> {
    let start = *line;
    let sign = line.sign();
    let mut after_integer = *line;
    let integer = after_integer.natural()?;
    if after_integer.peek_in_line().is_none_or(|c| c != '.' && c != 'e') {
        *line = after_integer;
        return Ok(BigInt::from(integer) * sign);
    }
    line.skip_space();
    let float = line.skip_while(|c| c != ' ').parse::<f64>().ok();
    let whole = float.filter(|x| x.fract() == 0.0 && *x < MAX_EXACT_FLOAT).and_then(BigInt::from_f64);
    whole.map(|x| x * sign).ok_or_else(|| start.error("this entry is not a whole number"))
}
