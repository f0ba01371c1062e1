//! MacKay's alist: the sizes, the largest weights, the weights, and then the ones of each column and of each row.

use num_bigint::BigInt;
use num_traits::Zero;

use super::table::Cell;
use super::{IntegerRows, Reader, zeros};
use crate::notation::parse::{Advice, Result};

/// Whether the lines start as those of an alist do, and are not the rows of a matrix.
pub(super) fn is_alist(lines: &[&[Cell]]) -> bool {
    let [[columns, _], [_, _], column_weights, _, ..] = lines else { return false };
    let is_rectangle = lines.iter().all(|line| line.len() == 2);
    !is_rectangle && (columns.count() == Some(column_weights.len()) || column_weights.len() > 2)
}

/// The numbers of an alist, whose line breaks carry no meaning.
struct Numbers<'t, 'a> {
    rest: &'t [Cell<'a>],
    last: &'t Cell<'a>,
}

impl<'t, 'a> Numbers<'t, 'a> {
    /// The next number, which is `what` and at most `limit`.
    fn next(&mut self, what: &str, limit: usize) -> Result<usize> {
        let Some((cell, rest)) = self.rest.split_first() else {
            return self.last.start.fail(format!("this alist is cut short: {what} should follow"));
        };
        self.last = cell;
        self.rest = rest;
        let number = cell.count().filter(|&number| number <= limit);
        number.ok_or_else(|| cell.start.error(format!("in this alist, {what} is at most {limit}")))
    }

    /// The next index, from 0, of one of `count` rows or columns.
    fn index(&mut self, what: &str, count: usize) -> Result<usize> {
        self.skip_padding();
        Ok(self.next(what, count)? - 1)
    }

    fn skip_padding(&mut self) {
        self.rest = &self.rest[self.rest.iter().take_while(|cell| cell.value.is_zero()).count()..];
    }

    fn weights(&mut self, what: &str, count: usize, largest: usize) -> Result<Vec<usize>> {
        (0..count).map(|_| self.next(what, largest)).collect()
    }
}

pub(super) fn read(cells: &[Cell], reader: &mut Reader) -> Result<IntegerRows> {
    let mut numbers = Numbers { rest: cells, last: &cells[0] };
    let columns = numbers.next("the number of columns", cells.len())?;
    let count = numbers.next("the number of rows", cells.len())?;
    let mut rows = zeros(count, columns, cells[0].start)?;
    let column_limit = numbers.next("the largest weight of a column", count)?;
    let row_limit = numbers.next("the largest weight of a row", columns)?;
    let column_weights = numbers.weights("the weight of a column", columns, column_limit)?;
    let row_weights = numbers.weights("the weight of a row", count, row_limit)?;
    if column_weights.iter().sum::<usize>() != row_weights.iter().sum::<usize>() {
        return numbers
            .last
            .start
            .fail("in this alist, the weights of the rows and of the columns have different sums");
    }
    for (j, &weight) in column_weights.iter().enumerate() {
        for _ in 0..weight {
            let entry = &mut rows[numbers.index("the index of a row", count)?][j];
            if !std::mem::replace(entry, BigInt::ONE).is_zero() {
                return numbers.last.start.fail(format!("column {} of this alist has this row twice", j + 1));
            }
        }
    }
    for (i, &weight) in row_weights.iter().enumerate() {
        let mut unlisted = rows[i].clone();
        for _ in 0..weight {
            if std::mem::take(&mut unlisted[numbers.index("the index of a column", columns)?]).is_zero() {
                return numbers.last.start.fail(format!("row {} of this alist disagrees with its columns", i + 1));
            }
        }
    }
    numbers.skip_padding();
    if let Some(extra) = numbers.rest.first() {
        return extra.start.fail("this alist has more numbers than its weights declare");
    }
    reader.notes.say("the format is alist");
    reader.notes.advise(Advice::Dual, "an alist usually holds parity checks");
    if count > columns {
        reader.notes.advise(Advice::Transpose, "this alist has more rows than columns, and some list the rows first");
    }
    Ok(rows)
}
