//! The functions of other systems that make a ring, a space or a matrix.

use num_bigint::BigInt;
use num_traits::{ToPrimitive, Zero};

use super::Value;
use super::expression::Evaluation;
use crate::notation::parse::cursor::Cursor;
use crate::notation::parse::matrix::block::Block;
use crate::notation::parse::matrix::{size_name, transpose, zeros};
use crate::notation::parse::ring_name::field_size;
use crate::notation::parse::{Advice, Result};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Function {
    Field,
    Residues,
    One,
    MatrixSpace,
    VectorSpace,
    /// Takes a ring, sizes and entries.
    Matrix,
    /// Gives the same rows. A number is their length.
    Rows,
    ParityChecks,
    Transpose,
    Mod,
}

/// The function with this name, in any case and with or without underscores.
fn function(name: &str) -> Option<Function> {
    Some(match name.to_lowercase().replace('_', "").as_str() {
        "gf" | "finitefield" | "galoisfield" => Function::Field,
        "integers" | "integerring" | "zmod" | "zmodnz" | "zmodpz" | "integermodring" | "residueclassring"
        | "residuering" => Function::Residues,
        "one" => Function::One,
        "matrixspace" | "kmatrixspace" | "rmatrixspace" | "matrixalgebra" | "matrixring" => Function::MatrixSpace,
        "vectorspace" | "kspace" | "rspace" | "freemodule" => Function::VectorSpace,
        "matrix" | ".reshape" => Function::Matrix,
        "array" | "asarray" | "asmatrix" | "mat" | "tensor" | "vector" | "codeword" | "span" | "linearcode"
        | "generatormatcode" | "elementscode" | "immutablematrix" | "changering" | "changebasering" | "uint8"
        | "int8" | "double" | "logical" | "sparse" | "full" => Function::Rows,
        "checkmatcode" | "fromparitycheckmatrix" => Function::ParityChecks,
        "transpose" | "transposedmat" | "mattranspose" | "columnmatrix" | "t" => Function::Transpose,
        "mod" => Function::Mod,
        _ => return None,
    })
}

/// Whether there is a function or a method of this name. NumPy's method `reshape` fills rows. The function of
/// MATLAB and Julia fills columns, and is refused by [`Evaluation::call`].
pub(super) fn is_known(name: &str) -> bool {
    function(name).is_some() || name == "reshape"
}

pub(super) fn unknown<T>(name: &str, place: Cursor) -> Result<T> {
    let name = if name.is_ascii() && name.len() < 40 { format!("`{name}`") } else { "this".to_owned() };
    place.fail(format!("{name} is not evaluated: give the matrix itself, as it is written out or printed"))
}

#[derive(Default)]
pub(super) struct Arguments<'a> {
    pub(super) values: Vec<(Value<'a>, Cursor<'a>)>,
    /// The sizes that are given by keyword.
    shape: Shape,
}

impl<'a> Arguments<'a> {
    pub(super) fn of(value: Value<'a>, place: Cursor<'a>) -> Self {
        Self { values: vec![(value, place)], shape: Shape::default() }
    }

    pub(super) fn append(&mut self, more: Self) {
        self.values.extend(more.values);
        self.shape = more.shape;
    }

    pub(super) fn only(mut self, place: Cursor) -> Result<Value<'a>> {
        if self.values.len() == 1 { Ok(self.values.remove(0).0) } else { place.fail("expected one value in here") }
    }
}

/// The sizes that a text declares.
#[derive(Clone, Copy, Default)]
struct Shape {
    rows: Option<usize>,
    columns: Option<usize>,
}

impl Shape {
    /// Cuts a flat list into rows of this shape, and refuses any other size.
    fn apply<'a>(self, mut block: Block<'a>, place: Cursor) -> Result<Block<'a>> {
        let (count, length) = (block.rows.len(), block.rows[0].len());
        let columns = self.columns.or_else(|| length.checked_div(self.rows?));
        if let Some(columns) = columns.filter(|&columns| block.is_flat && columns > 0 && length % columns == 0) {
            block = Block::new(block.start, block.rows[0].chunks(columns).map(<[_]>::to_vec).collect());
        }
        let fits = |declared: Option<usize>, found: usize| declared.is_none_or(|declared| declared == found);
        if fits(self.rows, block.rows.len()) && fits(self.columns, block.rows[0].len()) {
            return Ok(block);
        }
        let declared = match (self.rows, self.columns) {
            (Some(rows), Some(columns)) => size_name(rows, columns),
            (Some(rows), None) => format!("{rows} rows"),
            (None, columns) => format!("rows of {}", columns.unwrap_or_default()),
        };
        let found = if count == 1 { format!("{length} entries") } else { size_name(count, length) };
        place.fail(format!("this declares {declared}, but it is given {found}"))
    }
}

/// `R ! 1`, `V ! [1, 0]` or `M([1, 0, 0, 1])`.
pub(super) fn coerce<'a>(parent: Value, value: Value<'a>, place: Cursor) -> Result<Value<'a>> {
    match (parent, value) {
        (Value::Ring, Value::Integer(c) | Value::Element(c)) => Ok(Value::Element(c)),
        (Value::Ring, Value::Data(block)) => Ok(Value::Data(block)),
        (Value::Space { rows, columns }, Value::Data(block)) => {
            Shape { rows: rows.or(Some(1)), columns: Some(columns) }.apply(block, place).map(Value::Data)
        }
        _ => place.fail("what stands before this is no ring or space that the text defines"),
    }
}

/// Arguments by their kind.
#[derive(Default)]
struct SortedArguments<'a> {
    numbers: Vec<(BigInt, Cursor<'a>)>,
    data: Option<Block<'a>>,
    /// Whether the entries come before the numbers.
    data_is_first: bool,
    shape: Shape,
}

impl SortedArguments<'_> {
    /// The numbers as sizes. NumPy's -1 leaves one open.
    fn sizes(&self) -> Result<Vec<Option<usize>>> {
        let size = |(number, place): &(BigInt, Cursor)| match number.to_usize() {
            None if *number != BigInt::from(-1) => place.fail("this is no size of a matrix"),
            size => Ok(size),
        };
        self.numbers.iter().map(size).collect()
    }
}

impl<'a> Evaluation<'_, 'a> {
    pub(super) fn keyword(
        &mut self,
        keyword: &str,
        value: Value<'a>,
        place: Cursor<'a>,
        arguments: &mut Arguments<'a>,
    ) -> Result<()> {
        match (keyword, &value) {
            ("nrows", Value::Integer(rows)) => arguments.shape.rows = Some(rows.to_usize().unwrap_or(0)),
            ("ncols", Value::Integer(columns)) => arguments.shape.columns = Some(columns.to_usize().unwrap_or(0)),
            ("order", Value::Integer(_)) | ("ring" | "base_ring" | "entries", _) => {
                arguments.values.push((value, place))
            }
            _ => return place.fail("this option is not read: give the matrix without it"),
        }
        Ok(())
    }

    fn sort(&mut self, function: Function, arguments: Arguments<'a>) -> Result<SortedArguments<'a>> {
        let mut sorted = SortedArguments { shape: arguments.shape, ..SortedArguments::default() };
        for (value, place) in arguments.values {
            let block = match value {
                Value::Data(block) => block,
                Value::Text(text) if text.sees_digit() && sorted.data.is_none() => self.literal(text)?,
                // The name of a code, or of a field's generator.
                Value::Text(_) => continue,
                Value::Integer(number) => {
                    sorted.numbers.push((number, place));
                    continue;
                }
                Value::Space { rows, columns } => {
                    sorted.shape = Shape { rows, columns: Some(columns) };
                    continue;
                }
                Value::Free(_) if matches!(function, Function::Field | Function::Residues) => {
                    return place.fail("this name is not defined in the text");
                }
                ring => {
                    self.take_as_ring(&ring, place)?;
                    continue;
                }
            };
            match (&sorted.data, &block.rows[..]) {
                (None, _) => {
                    sorted.data_is_first = sorted.numbers.is_empty();
                    sorted.data = Some(block);
                }
                // NumPy takes a shape as one tuple.
                (Some(_), [shape]) if function == Function::Matrix && block.start.touching() == Some('(') => {
                    sorted.numbers.extend(shape.iter().map(|size| (size.clone(), place)));
                }
                (Some(first), _) => return Err(self.reader.two_matrices(first.start, place)),
            }
        }
        Ok(sorted)
    }

    pub(super) fn call(&mut self, name: &str, arguments: Arguments<'a>, place: Cursor<'a>) -> Result<Value<'a>> {
        let Some(function) = function(name) else { return unknown(name, place) };
        let mut sorted = self.sort(function, arguments)?;
        let misfit = || place.fail("these arguments are not read: give a ring, any sizes, and the entries");
        let block = match (function, &sorted.numbers[..], sorted.data.take()) {
            (Function::Field, _, data) => return self.field(name, &sorted, data, place),
            (Function::Residues, [], None) => return Ok(Value::Ring),
            (Function::Residues, [(modulus, place)], None) => {
                return self.reader.coefficients.check_modulus(modulus.magnitude(), *place).map(|()| Value::Ring);
            }
            (Function::One, [], None) => return Ok(Value::Element(BigInt::ONE)),
            (Function::MatrixSpace | Function::VectorSpace, _, None) => {
                return match (function, &sorted.sizes()?[..]) {
                    (Function::VectorSpace, &[Some(columns)]) => Ok(Value::Space { rows: None, columns }),
                    (Function::MatrixSpace, &[rows @ Some(columns)] | &[rows, Some(columns)]) => {
                        Ok(Value::Space { rows, columns })
                    }
                    _ => misfit(),
                };
            }
            // PARI/GP prints a matrix of no rows as the call that makes it.
            (Function::Matrix, [(rows, _), (columns, _)], None) if rows.is_zero() => {
                self.has_literal = true;
                Block::new(place, zeros(0, columns.to_usize().unwrap_or(usize::MAX), place)?)
            }
            (Function::Matrix, _, Some(block)) => {
                self.matrix_shape(name, &sorted, &block, place)?.apply(block, place)?
            }
            (Function::Rows | Function::ParityChecks, [] | [_], Some(block)) => {
                if function == Function::ParityChecks {
                    self.reader.notes.advise(Advice::Dual, format!("{name} takes parity checks"));
                }
                let columns = sorted.sizes()?.pop().flatten().or(sorted.shape.columns);
                let rows = block.is_flat.then_some(1).filter(|_| columns.is_some());
                Shape { rows, columns }.apply(block, place)?
            }
            (Function::Transpose, [], Some(block)) if !block.is_flat => {
                let line = self.reader.page.line_of(place);
                self.reader.notes.say(format!("the matrix is transposed, as line {line} says"));
                Block::new(block.start, transpose(block.rows))
            }
            (Function::Mod, [(modulus, place)], Some(block)) => {
                self.reader.coefficients.check_modulus(modulus.magnitude(), *place)?;
                block
            }
            _ => return misfit(),
        };
        Ok(Value::Data(block))
    }

    /// `GF(4)` and `GF(2, 2)`, or entries in a field: MATLAB's `gf(M, m)` is over GF(2^m).
    fn field(&self, name: &str, sorted: &SortedArguments, data: Option<Block<'a>>, place: Cursor) -> Result<Value<'a>> {
        let (size, place) = match (&sorted.numbers[..], &data) {
            ([], Some(_)) if name == "gf" => (Some(2u8.into()), place),
            // The name is that of a field which the text does not define.
            ([], Some(_)) => return place.fail("the size of this field is not given"),
            ([(degree, place)], Some(_)) if name == "gf" => (field_size(&2u8.into(), degree.magnitude()), *place),
            ([(size, place)], _) => (Some(size.magnitude().clone()), *place),
            ([(p, place), (degree, _)], None) => (field_size(p.magnitude(), degree.magnitude()), *place),
            _ => (None, place),
        };
        let Some(size) = size else { return place.fail("expected the size of the field") };
        self.reader.coefficients.check_field(&size, place)?;
        Ok(data.map_or(Value::Ring, Value::Data))
    }

    /// One number before a flat list counts its columns in Magma, and its rows in Sage.
    fn matrix_shape(&mut self, name: &str, sorted: &SortedArguments, block: &Block, place: Cursor) -> Result<Shape> {
        let size = match sorted.sizes()?[..] {
            [] => return Ok(sorted.shape),
            [rows, columns] => return Ok(Shape { rows, columns }),
            [Some(size)] if name != ".reshape" => size,
            _ => return place.fail("expected the numbers of rows and of columns"),
        };
        let text = self.reader.page.text();
        let counts_columns = match name {
            _ if !block.is_flat => size != block.rows.len(),
            // This is GAP's order.
            _ if sorted.data_is_first => true,
            "matrix" => false,
            _ if text.contains(":=") || size.checked_mul(size) == Some(block.rows[0].len()) => true,
            _ if text.contains('=') => false,
            _ => {
                return place.fail(
                    "one size counts the columns in Magma, and the rows in Sage: give both, as in Matrix(R, 2, 4, [...])",
                );
            }
        };
        if block.is_flat {
            let counted = if counts_columns { "columns" } else { "rows" };
            self.reader.notes.say(format!("the one size, {size}, counts the {counted}"));
        }
        Ok(if counts_columns {
            Shape { columns: Some(size), ..sorted.shape }
        } else {
            Shape { rows: Some(size), ..sorted.shape }
        })
    }
}
