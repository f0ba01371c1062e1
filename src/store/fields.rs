//! TOML tables as people write them: keys in any case, and numbers with or without quotes.

use std::fmt::Display;

use itertools::Itertools;
use num_bigint::BigInt;
use toml_edit::{Document, Item, TableLike, Value};

use super::number_arrays::{self, Piece};
use crate::notation::{ParseError, parse_integer};

pub(super) type Parsed<T> = Result<T, ParseError>;

/// A text that is valid TOML.
pub(super) struct Toml<'a> {
    text: &'a str,
    document: Document<String>,
}

impl<'a> Toml<'a> {
    pub(super) fn parse(text: &'a str) -> Parsed<Self> {
        Ok(Self { text, document: parse_document(text)? })
    }

    pub(super) fn root(&self) -> Fields<'_> {
        Fields { text: self.text, table: self.document.as_table(), offset: 0 }
    }
}

fn parse_document(text: &str) -> Parsed<Document<String>> {
    Document::parse(number_arrays::blanked(text)).map_err(|error| {
        let place = error.span().map_or(0, |span| span.start);
        // TOML has a misleading complaint about a space that only looks plain.
        let word = text.get(place..).unwrap_or("").char_indices().take_while(|(_, c)| !c.is_ascii_whitespace());
        let (place, cause) = match { word }.find(|(_, c)| c.is_whitespace()) {
            Some((at, c)) => (place + at, format!("write a plain space in place of the character U+{:04X}", c as u32)),
            None => (place, error.message().lines().join("; ")),
        };
        ParseError::new(text, place, format!("this is not valid TOML: {cause}"))
    })
}

/// A table, with the text of its file for errors to point into.
#[derive(Clone, Copy)]
pub(super) struct Fields<'a> {
    text: &'a str,
    table: &'a dyn TableLike,
    offset: usize,
}

/// The value of one key.
#[derive(Clone, Copy)]
pub(super) struct Field<'a> {
    text: &'a str,
    pub(super) key: &'a str,
    pub(super) item: &'a Item,
    offset: usize,
}

impl<'a> Fields<'a> {
    pub(super) fn fail<T>(self, message: impl Display) -> Parsed<T> {
        Err(ParseError::new(self.text, self.offset, message.to_string()))
    }

    pub(super) fn iter(self) -> impl Iterator<Item = Field<'a>> {
        self.table.iter().map(move |(key, item)| {
            let span = item.span().or_else(|| self.table.key(key)?.span());
            Field { text: self.text, key, item, offset: span.map_or(self.offset, |span| span.start) }
        })
    }

    pub(super) fn get(self, key: &str) -> Parsed<Option<Field<'a>>> {
        let mut found = self.iter().filter(|field| field.key.eq_ignore_ascii_case(key));
        match (found.next(), found.next()) {
            (_, Some(second)) => second.fail("this key is given twice"),
            (first, None) => Ok(first),
        }
    }

    pub(super) fn optional<T>(self, key: &str, read: impl FnOnce(Field<'a>) -> Parsed<T>) -> Parsed<Option<T>> {
        self.get(key)?.map(read).transpose()
    }

    pub(super) fn or_default<T: Default>(self, key: &str, read: impl FnOnce(Field<'a>) -> Parsed<T>) -> Parsed<T> {
        self.optional(key, read).map(Option::unwrap_or_default)
    }

    pub(super) fn required(self, key: &str) -> Parsed<Field<'a>> {
        self.get(key)?.map_or_else(|| self.fail(format!("`{key}` is missing")), Ok)
    }
}

impl<'a> Field<'a> {
    pub(super) fn fail<T>(self, message: impl Display) -> Parsed<T> {
        Err(ParseError::new(self.text, self.offset, format!("{}: {message}", self.key)))
    }

    /// Whether the key is one of these, in any case.
    pub(super) fn is_among(self, keys: &[&str]) -> bool {
        keys.iter().any(|key| self.key.eq_ignore_ascii_case(key))
    }

    fn text_of(self, value: Option<&Value>) -> Parsed<String> {
        match value {
            Some(Value::String(text)) => Ok(text.value().clone()),
            Some(Value::Integer(number)) => Ok(number.value().to_string()),
            // `inf` is a float in TOML. Past 2^53 a float may have lost digits.
            Some(Value::Float(x)) if x.value().is_infinite() || x.value().abs() < 9e15 => Ok(x.value().to_string()),
            Some(Value::Boolean(flag)) => Ok(flag.value().to_string()),
            Some(Value::Datetime(date)) => Ok(date.value().to_string()),
            _ => self.fail("expected a whole number or a string"),
        }
    }

    /// A string or a number, as text.
    pub(super) fn text(self) -> Parsed<String> {
        self.text_of(self.item.as_value())
    }

    /// The pieces of an array of numbers, which the document does not hold.
    fn pieces(self) -> Option<impl Iterator<Item = Piece<'a>>> {
        number_arrays::contents(self.item.as_array()?, self.text).map(number_arrays::pieces)
    }

    pub(super) fn is_array_of_strings(self) -> bool {
        match self.pieces() {
            Some(mut pieces) => pieces.all(|piece| matches!(piece, Piece::Quoted(_))),
            None => self.item.as_array().is_some_and(|array| array.iter().all(Value::is_str)),
        }
    }

    /// The entries of an array as text; anything else counts as an array of one.
    pub(super) fn list(self) -> Parsed<Vec<String>> {
        let text = |piece| match piece {
            Piece::Bare(number) | Piece::Quoted(number) => Ok(number.to_owned()),
            Piece::Open | Piece::Close => self.text_of(None),
        };
        match (self.pieces(), self.item.as_array()) {
            (Some(pieces), _) => pieces.map(text).collect(),
            (None, Some(array)) => array.iter().map(|value| self.text_of(Some(value))).collect(),
            (None, None) => Ok(vec![self.text()?]),
        }
    }

    /// The value, if it is an array of one or more arrays of integers in decimal.
    pub(super) fn rows(self) -> Option<Vec<Vec<BigInt>>> {
        let (mut rows, mut open_row) = (Vec::<Vec<BigInt>>::new(), None);
        for piece in self.pieces()? {
            match piece {
                Piece::Open => open_row = Some(Vec::with_capacity(rows.last().map_or(0, Vec::len))),
                Piece::Close => rows.push(open_row.take()?),
                Piece::Bare(number) => open_row.as_mut()?.push(number.parse::<i64>().ok()?.into()),
                Piece::Quoted(number) => open_row.as_mut()?.push(parse_integer(number).ok()?),
            }
        }
        Some(rows).filter(|rows| !rows.is_empty())
    }

    /// A string, or an array of them or of arrays, as the text that a parser would take.
    pub(super) fn flattened(self) -> Parsed<String> {
        fn flatten(field: Field, value: Option<&Value>) -> Parsed<String> {
            let Some(array) = value.and_then(Value::as_array) else { return field.text_of(value) };
            let entries: Vec<String> = array.iter().map(|entry| flatten(field, Some(entry))).try_collect()?;
            Ok(format!("[{}]", entries.join(",")))
        }
        let Some(pieces) = self.pieces() else { return flatten(self, self.item.as_value()) };
        let mut text = "[".to_owned();
        for piece in pieces {
            if piece != Piece::Close && !text.ends_with('[') {
                text.push(',');
            }
            text += match piece {
                Piece::Open => "[",
                Piece::Close => "]",
                Piece::Bare(number) | Piece::Quoted(number) => number,
            };
        }
        Ok(text + "]")
    }

    /// Reads `text`, which is part of this value. An error points into the file where it can.
    pub(super) fn parse_part<T>(self, text: &str, parse: impl FnOnce(&str) -> Parsed<T>) -> Parsed<T> {
        parse(text).or_else(|error| self.at(text, error.offset()).fail(error))
    }

    /// The same field, with its errors at this `offset` into its `part`.
    fn at(self, part: &str, offset: usize) -> Self {
        let written = self.item.span().and_then(|span| self.text.get(span)).unwrap_or("");
        Self { offset: self.offset + written.find(part).map_or(0, |start| start + offset), ..self }
    }

    pub(super) fn parse<T>(self, parse: impl FnOnce(&str) -> Parsed<T>) -> Parsed<T> {
        self.parse_part(&self.text()?, parse)
    }

    /// The one of `choices` whose `name` is written here.
    pub(super) fn choice<T: Copy>(self, choices: &[T], name: impl Fn(T) -> &'static str) -> Parsed<T> {
        let text = self.text()?;
        match choices.iter().find(|&&choice| name(choice).eq_ignore_ascii_case(text.trim())) {
            Some(&choice) => Ok(choice),
            None => self.fail(format!("expected one of {}", choices.iter().map(|&choice| name(choice)).join(", "))),
        }
    }

    pub(super) fn flag(self) -> Parsed<bool> {
        self.choice(&[true, false], |flag| if flag { "true" } else { "false" })
    }

    pub(super) fn table(self) -> Parsed<Fields<'a>> {
        match self.item.as_table_like() {
            Some(table) => Ok(Fields { text: self.text, table, offset: self.offset }),
            None => self.fail(format!("expected a table, under the heading [{}]", self.key)),
        }
    }

    /// The tables under repeated `[[key]]` headings, or in an array.
    pub(super) fn tables(self) -> Parsed<Vec<Fields<'a>>> {
        let fields = |table: &'a dyn TableLike, span: Option<std::ops::Range<usize>>| Fields {
            text: self.text,
            table,
            offset: span.map_or(self.offset, |span| span.start),
        };
        let tables = match self.item {
            Item::ArrayOfTables(tables) => Some(tables.iter().map(|table| fields(table, table.span())).collect()),
            _ if self.pieces().is_some_and(|mut pieces| pieces.next().is_some()) => None,
            Item::Value(Value::Array(array)) => {
                array.iter().map(|value| Some(fields(value.as_inline_table()?, value.span()))).collect()
            }
            _ => None,
        };
        tables.map_or_else(|| self.fail(format!("expected tables, each under the heading [[{}]]", self.key)), Ok)
    }
}
