//! A first line of numbers that is no row: `k n q`, `n k q`, `k n` or `n k`.

use itertools::Itertools;
use num_bigint::{BigInt, BigUint};

use super::table::{Cell, total_width};
use super::{IntegerRows, Reader, size_name};
use crate::notation::parse::Result;
use crate::notation::parse::cursor::Cursor;

pub(super) struct SizeLine<'a> {
    start: Cursor<'a>,
    /// The numbers of rows and of columns, in either order.
    sizes: [usize; 2],
    modulus: Option<(BigUint, Cursor<'a>)>,
}

impl<'a> SizeLine<'a> {
    fn of(row: &[Cell<'a>]) -> Option<Self> {
        let size = |i: usize| row.get(i)?.count().filter(|&size| size > 0);
        let modulus = match row {
            [_, _] => None,
            [_, _, q] if q.width > 0 && !q.is_padded() && q.value > BigInt::ONE => {
                Some((q.value.magnitude().clone(), q.start))
            }
            _ => return None,
        };
        Some(Self { start: row[0].start, sizes: [size(0)?, size(1)?], modulus })
    }

    fn fits(&self, rows: usize, columns: usize) -> bool {
        self.sizes == [rows, columns] || self.sizes == [columns, rows]
    }

    /// Whether this is the size of `rows` only if each digit is an entry.
    pub(super) fn counts_digits(&self, rows: &[&[Cell]]) -> bool {
        let length = total_width(rows[0]);
        length > rows[0].len() && self.fits(rows.len(), length) && rows.iter().all(|row| total_width(row) == length)
    }

    /// Refuses rows of another size, or another ring.
    pub(super) fn check(self, rows: &IntegerRows, reader: &mut Reader) -> Result<()> {
        let [first, second] = self.sizes;
        if !self.fits(rows.len(), rows[0].len()) {
            return self.start.fail(format!(
                "this line is no row like the others, and as a size it says {first} by {second}, but below it are {}",
                size_name(rows.len(), rows[0].len())
            ));
        }
        reader.notes.say(format!("line {} gives the size", reader.page.line_of(self.start)));
        let Some((q, place)) = self.modulus else { return Ok(()) };
        reader.coefficients.check_modulus(&q, place)?;
        if q != reader.coefficients.base.p().into() {
            reader.notes.say(format!("its q is taken to mean {}, and not a field", reader.coefficients.name()));
        }
        Ok(())
    }
}

/// The first of `rows` as a size line, if it cannot be a row and gives one of the sizes of the others.
pub(super) fn find<'a>(rows: &[&[Cell<'a>]], reader: &mut Reader) -> Result<Option<SizeLine<'a>>> {
    let [first, second, ..] = rows else { return Ok(None) };
    let Some(line) = SizeLine::of(first).filter(|_| second[0].before.line_break) else { return Ok(None) };
    let count = rows.len() - 1;
    if first.len() != second.len() {
        let is_rectangle = rows[1..].iter().map(|row| row.len()).all_equal();
        let gives_length = line.sizes.contains(&second.len()) || line.sizes.contains(&total_width(second));
        let gives_count = is_rectangle && count > 1 && line.sizes.contains(&count);
        return Ok((gives_length || gives_count).then_some(line));
    }
    let modulus = reader.coefficients.q();
    let gives_modulus = line.modulus.as_ref().is_some_and(|(q, _)| q == modulus);
    let mut entries = rows[1..].iter().copied().flatten();
    let counts_digits = line.counts_digits(&rows[1..]) && total_width(first) != total_width(second);
    if counts_digits && (gives_modulus || entries.any(Cell::is_padded)) {
        return Ok(Some(line));
    }
    if gives_modulus && line.fits(count, second.len()) {
        // A size that is no residue is no entry either, where all the others are residues.
        if *modulus <= second.len().into() && entries.all(|cell| cell.value.magnitude() < modulus) {
            return Ok(Some(line));
        }
        return line.start.fail(
            "is this line the size and the modulus, or a row? Start it with # if it is the size, \
             or end it in 0 if it is a row",
        );
    }
    if counts_digits || line.fits(count, second.len()) {
        let number = reader.page.line_of(line.start);
        reader.notes.say(format!("line {number} is read as a row, though it could be the size"));
    }
    Ok(None)
}

/// Points out what else a rectangle of numbers could be: a table that numbers its columns or its rows, the
/// triples of a sparse matrix, or the least alist.
pub(super) fn note_other_headers(rows: &[&[Cell]], reader: &mut Reader) -> Result<()> {
    let modulus = BigInt::from(reader.coefficients.q().clone());
    let is_large = |cell: &Cell| cell.value >= modulus;
    if are_triples(rows) && rows.iter().copied().flatten().any(is_large) {
        return rows[0][0].start.fail(
            "are these rows, or the size and the triples of a sparse matrix? Put brackets round each row, or this \
             line above the triples: %%MatrixMarket matrix coordinate integer general",
        );
    }
    let counts_up = |cells: &[&Cell]| {
        let counts_from = |first: usize| cells.iter().zip(first..).all(|(cell, i)| cell.count() == Some(i));
        cells.len() > 2 && (counts_from(0) || counts_from(1)) && is_large(cells[cells.len() - 1])
    };
    if rows.len() > 1 && counts_up(&rows[0].iter().collect_vec()) {
        let line = reader.page.line_of(rows[0][0].start);
        reader.notes.say(format!("line {line} is read as a row, though it could number the columns"));
    }
    let is_item =
        |(row, i): (&&[Cell], u32)| row[0].start.rest().starts_with(&format!("{i}. ")) && row[row.len() - 1].width > 0;
    if counts_up(&rows.iter().map(|row| &row[0]).collect_vec()) || rows.iter().zip(1..).all(is_item) {
        reader.notes.say("the first column is read as entries, though it could number the rows");
    }
    if rows.len() == 8 && rows[0].iter().map(Cell::count).eq([Some(2); 2]) {
        reader.notes.say("these lines are read as rows, though they could be the alist of a 2 by 2 matrix");
    }
    Ok(())
}

fn are_triples(rows: &[&[Cell]]) -> bool {
    let [height, width, count] = rows[0] else { return false };
    let is_inside = |triple: &&[Cell]| triple[0].value <= height.value && triple[1].value <= width.value;
    let mut places = rows[1..].iter().map(|triple| (triple[0].count(), triple[1].count()));
    rows.len() > 3 && count.count() == Some(rows.len() - 1) && rows[1..].iter().all(is_inside) && places.all_unique()
}
