//! The value of one expression.

use num_bigint::BigInt;

use super::calls::{self, Arguments};
use super::{Binding, Program, Value, is_plain_list, sees_list};
use crate::notation::parse::Result;
use crate::notation::parse::cursor::Cursor;
use crate::notation::parse::matrix::block::{self, Block, Context, PlacedRow, rectangle};
use crate::notation::parse::matrix::{MAX_ENTRIES, Reader, check_entries, entry};
use crate::notation::parse::ring_name::NamedRing;

/// Prefixes that only say where a function comes from.
const MODULES: [&str; 10] = ["np", "numpy", "sp", "sympy", "galois", "codes", "torch", "Oscar", "Nemo", "Hecke"];
/// The integers, whose entries make sense in every ring.
const INTEGERS: [&str; 14] = [
    "Integers", "ZZ", "QQ", "int", "int8", "uint8", "int32", "int64", "Int", "Int8", "Int64", "UInt8", "BigInt", "Bool",
];

pub(super) struct Evaluation<'e, 'a> {
    pub(super) program: &'e mut Program<'a>,
    pub(super) reader: &'e mut Reader<'a>,
    pub(super) cursor: Cursor<'a>,
    /// Whether entries were met, which must not be passed over.
    pub(super) has_literal: bool,
    /// The matrices that were named.
    pub(super) used: Vec<usize>,
    depth: usize,
}

impl<'e, 'a> Evaluation<'e, 'a> {
    pub(super) fn new(program: &'e mut Program<'a>, cursor: Cursor<'a>, reader: &'e mut Reader<'a>) -> Self {
        Self { program, reader, cursor, has_literal: false, used: Vec::new(), depth: 0 }
    }

    /// An expression, and the end of its statement.
    pub(super) fn statement(&mut self) -> Result<Value<'a>> {
        let value = self.expression()?;
        if self.cursor.peek_in_line().is_some_and(|c| c != ';') {
            return self.cursor.unexpected("the end of the statement, since only a matrix as written is read");
        }
        self.cursor.skip_while(|c| "; ".contains(c));
        Ok(value)
    }

    fn expression(&mut self) -> Result<Value<'a>> {
        let mut value = self.term()?;
        loop {
            let place = self.cursor;
            if self.cursor.eat("*") {
                let factor = self.term()?;
                value = self.product(value, factor, place)?;
            } else if self.cursor.peek_in_line() == Some('%') && self.cursor.eat("%") {
                self.modulus()?;
            } else {
                return Ok(value);
            }
        }
    }

    /// Takes a term, which must be the modulus of the ring.
    fn modulus(&mut self) -> Result<()> {
        let place = self.cursor;
        match self.term()? {
            Value::Integer(modulus) => self.reader.coefficients.check_modulus(modulus.magnitude(), place),
            _ => place.fail("expected the modulus"),
        }
    }

    /// An integer factor is refused: it scales a list in GAP, and repeats it in Python.
    fn product(&self, left: Value<'a>, right: Value<'a>, place: Cursor) -> Result<Value<'a>> {
        let modulus = BigInt::from(self.reader.coefficients.q().clone());
        match (left, right) {
            (Value::Element(c), Value::Data(mut block)) | (Value::Data(mut block), Value::Element(c)) => {
                if c != BigInt::ONE {
                    for entry in block.rows.iter_mut().flatten() {
                        *entry = &*entry * &c % &modulus;
                    }
                }
                Ok(Value::Data(block))
            }
            (Value::Element(c), Value::Integer(d) | Value::Element(d)) | (Value::Integer(d), Value::Element(c)) => {
                Ok(Value::Element(c * d % modulus))
            }
            _ => place
                .fail("a product is read only with an element of the ring, such as Z(3)^0 or One(R): multiply it out"),
        }
    }

    fn term(&mut self) -> Result<Value<'a>> {
        self.cursor.check_nesting(self.depth)?;
        self.depth += 1;
        let mut value = self.primary()?;
        loop {
            let place = self.cursor;
            let (touching, is_ring) = (place.touching(), matches!(value, Value::Ring));
            value = if self.cursor.eat("!") {
                let inside = self.term()?;
                calls::coerce(value, inside, place)?
            } else if touching.is_some_and(|c| c != ' ' && c != '\n') && self.cursor.eat_any(&["'", ".'", "~"]) {
                self.call("transpose", Arguments::of(value, place), place)?
            } else if touching == Some('.') && self.cursor.eat(".") {
                self.method(value)?
            } else if is_ring && touching == Some('[') && self.cursor.eat("[1]") {
                // Oscar's residue_ring gives the ring and a map.
                value
            } else if touching == Some('[') && (is_ring || matches!(value, Value::Free("R" | "F" | "K"))) {
                self.take_as_ring(&value, place)?;
                self.list()?
            } else if touching == Some('(') && matches!(value, Value::Ring | Value::Space { .. }) {
                let inside = self.arguments("(", ")")?.only(place)?;
                calls::coerce(value, inside, place)?
            } else {
                self.depth -= 1;
                return Ok(value);
            };
        }
    }

    fn method(&mut self, value: Value<'a>) -> Result<Value<'a>> {
        let place = self.cursor;
        let Some(name) = self.cursor.name() else { return place.unexpected("the name of a method") };
        if name == "astype" && self.cursor.skip_bracket() {
            return Ok(value);
        }
        if !calls::is_known(name) || !matches!(value, Value::Data(_) | Value::Space { .. }) {
            return calls::unknown(name, place);
        }
        let mut arguments = Arguments::of(value, place);
        if self.cursor.touching() == Some('(') {
            arguments.append(self.arguments("(", ")")?);
        }
        self.call(if name == "reshape" { ".reshape" } else { name }, arguments, place)
    }

    fn primary(&mut self) -> Result<Value<'a>> {
        let start = self.cursor.ahead();
        if let Some(quote) = ['"', '\''].into_iter().find(|&quote| start.touching() == Some(quote)) {
            self.cursor = start;
            self.cursor.advance();
            let inside = self.cursor;
            self.cursor.skip_while(|c| c != quote && c != '\n');
            let text = inside.until(self.cursor);
            return self.cursor.expect(&quote.to_string()).map(|()| Value::Text(text));
        }
        // Magma writes a list of integers as `\[1, 0]`.
        if { start }.eat(r"\[") && self.cursor.eat(r"\") || sees_list(start) {
            return self.list();
        }
        let sign = self.cursor.sign();
        if self.cursor.sees_digit() {
            return Ok(Value::Integer(BigInt::from(self.cursor.power()?) * sign));
        }
        if entry::sees_wrapped(self.cursor) {
            return Ok(Value::Element(self.reader.coefficients.read(&mut self.cursor)?.unwrap_or_default() * sign));
        }
        self.cursor = start;
        self.named()
    }

    fn named(&mut self) -> Result<Value<'a>> {
        let mut start = self.cursor;
        let Some(mut name) = self.cursor.name() else { return start.unexpected("a matrix, a ring or a number") };
        if MODULES.contains(&name) && self.cursor.eat(".") {
            start = self.cursor;
            name = self.cursor.name().unwrap_or(name);
        } else if let Some(binding) = self.program.bindings.get(name) {
            self.program.unused_numbers.retain(|&(number, _)| number != name);
            return match binding {
                Binding::Value(value) => Ok(value.clone()),
                Binding::Unread(cause) => {
                    // What is made of an unknown ring or size must not be passed over in turn.
                    self.has_literal |= self.depth > 1 && self.cursor.line().rest().contains('[');
                    Err(cause.clone())
                }
                &Binding::Matrix(index) => self.copy(index, start),
            };
        }
        if name == "Integers" && self.cursor.eat_word("mod") {
            return self.modulus().map(|()| Value::Ring);
        }
        let next = self.cursor.peek_in_line();
        if next == Some('<') && ["LinearCode", "sub"].contains(&name) {
            return self.constructor(start);
        }
        if next == Some('(') && calls::is_known(name) {
            let arguments = self.arguments("(", ")")?;
            return self.call(name, arguments, start);
        }
        let mut whole_name = start.until(self.cursor);
        if let Some(ring) = NamedRing::read(&mut whole_name).filter(|_| whole_name.peek().is_none()) {
            self.has_literal |= self.cursor.line().rest().contains('[');
            return ring.check(self.reader.coefficients).map(|()| Value::Ring);
        }
        match next {
            _ if INTEGERS.contains(&name) => Ok(Value::Ring),
            Some('(' | '<') => calls::unknown(name, start),
            _ => Ok(Value::Free(name)),
        }
    }

    fn copy(&mut self, index: usize, place: Cursor) -> Result<Value<'a>> {
        let block = &self.program.found[index].block;
        self.program.copied += block.rows.len() * block.rows[0].len();
        if self.program.copied > 4 * MAX_ENTRIES {
            self.has_literal = true;
            return place.fail("this text uses its matrices too often: give the final one alone");
        }
        self.used.push(index);
        Ok(Value::Data(block.clone()))
    }

    /// Accepts a ring, or a name that the text leaves undefined and that may be one.
    pub(super) fn take_as_ring(&mut self, value: &Value, place: Cursor) -> Result<()> {
        match value {
            Value::Ring => Ok(()),
            Value::Free(name) if name.starts_with(char::is_uppercase) && name.is_ascii() => {
                let ring = self.reader.coefficients.name();
                self.reader.notes.say(format!("{name} is not defined, and is taken to be {ring}"));
                Ok(())
            }
            Value::Free(_) => place.fail("this name is not defined in the text"),
            _ => place.fail("expected a ring"),
        }
    }

    /// Magma's `LinearCode<R, n | rows>` and `sub<V | rows>`.
    fn constructor(&mut self, start: Cursor<'a>) -> Result<Value<'a>> {
        let mut arguments = self.arguments("<", "|")?;
        let rows = self.arguments("", ">")?;
        let mut block = self.gather(rows, start)?;
        block.is_flat = false;
        arguments.append(Arguments::of(Value::Data(block), start));
        self.call("linearcode", arguments, start)
    }

    fn arguments(&mut self, open: &str, close: &str) -> Result<Arguments<'a>> {
        self.cursor.expect(open)?;
        let mut arguments = Arguments::default();
        while !self.cursor.eat(close) {
            let (place, mut after) = (self.cursor.ahead(), self.cursor);
            match after.name().filter(|_| after.eat("=")) {
                Some("dtype" | "sparse" | "immutable" | "name" | "names" | "repr") => {
                    self.cursor = after;
                    self.cursor.skip_while(|c| !",)".contains(c));
                }
                Some(keyword) => {
                    self.cursor = after;
                    let value = self.expression()?;
                    self.keyword(keyword, value, place, &mut arguments)?;
                }
                None => arguments.values.push((self.expression()?, place)),
            }
            if !self.cursor.eat(",") {
                self.cursor.expect(close)?;
                break;
            }
        }
        Ok(arguments)
    }

    fn list(&mut self) -> Result<Value<'a>> {
        let start = self.cursor.ahead();
        if is_plain_list(start) {
            self.cursor.skip_bracket();
            return self.literal(start.until(self.cursor)).map(Value::Data);
        }
        let (open, close) = match start.touching() {
            Some('(') => ("(", ")"),
            Some('{') => ("{", "}"),
            _ => ("[", "]"),
        };
        // Magma may name the ring of a list's entries: [GF(2) | 1, 0].
        let mut universe = start;
        universe.advance();
        self.has_literal |= entry::sees_entry(universe) && open == "[";
        universe.skip_while(|c| !"[]|,".contains(c));
        let mut items = if universe.touching() == Some('|') {
            let ring = self.arguments(open, "|")?.only(start)?;
            if !matches!(ring, Value::Space { .. }) {
                self.take_as_ring(&ring, start)?;
            }
            self.arguments("", close)?
        } else {
            self.arguments(open, close)?
        };
        if open == "(" && items.values.len() == 1 {
            return Ok(items.values.remove(0).0);
        }
        self.gather(items, start).map(Value::Data)
    }

    pub(super) fn literal(&mut self, mut text: Cursor<'a>) -> Result<Block<'a>> {
        self.has_literal = true;
        let block = block::read(&mut text, Context::Program, self.reader, &|_| false)?;
        text.expect_end("the end of the list").map(|()| block)
    }

    /// A row of numbers, a matrix of rows, or one matrix.
    fn gather(&mut self, items: Arguments<'a>, start: Cursor<'a>) -> Result<Block<'a>> {
        let (mut entries, mut blocks, mut count) = (Vec::new(), Vec::new(), 0);
        for (value, place) in items.values {
            match value {
                Value::Integer(entry) | Value::Element(entry) if blocks.is_empty() => entries.push(entry),
                Value::Data(block) if entries.is_empty() => blocks.push((block, place)),
                Value::Free(_) => return place.fail("this name is not defined in the text"),
                _ => return place.fail("expected an entry or a row like those before it"),
            }
        }
        self.has_literal = true;
        if blocks.is_empty() {
            let row = Some(entries).filter(|row| !row.is_empty()).ok_or_else(|| start.error("this list is empty"))?;
            return Ok(Block { is_flat: true, ..Block::new(start, vec![row]) });
        }
        if blocks.len() > 1 && blocks.iter().any(|(block, _)| block.rows.len() > 1) {
            return Err(self.reader.two_matrices(blocks[0].1, blocks[1].1));
        }
        let mut rows = Vec::new();
        for (block, start) in blocks {
            count += block.rows.len() * block.rows[0].len();
            check_entries(count, start)?;
            rows.extend(block.rows.into_iter().map(|entries| PlacedRow { start, entries }));
        }
        Ok(Block::new(start, rectangle(rows)?))
    }
}
