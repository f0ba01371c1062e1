//! TOML tables as people write them: keys in any case, and numbers with or without quotes.

use std::fmt::Display;

use itertools::Itertools;
use toml_edit::{Document, Item, TableLike, Value};

use crate::notation::ParseError;

pub(super) type Parsed<T> = Result<T, ParseError>;

pub(super) fn parse_document(text: &str) -> Parsed<Document<&str>> {
    Document::parse(text).map_err(|error| {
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
    pub(super) fn root(document: &'a Document<&'a str>) -> Self {
        Self { text: document.raw(), table: document.as_table(), offset: 0 }
    }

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

    /// The entries of an array as text; anything else counts as an array of one.
    pub(super) fn list(self) -> Parsed<Vec<String>> {
        match self.item.as_array() {
            Some(array) => array.iter().map(|value| self.text_of(Some(value))).collect(),
            None => Ok(vec![self.text()?]),
        }
    }

    /// A string, or an array of them or of arrays, as the text that a parser would take.
    pub(super) fn flattened(self) -> Parsed<String> {
        fn flatten(field: Field, value: Option<&Value>) -> Parsed<String> {
            let Some(array) = value.and_then(Value::as_array) else { return field.text_of(value) };
            let entries: Vec<String> = array.iter().map(|entry| flatten(field, Some(entry))).try_collect()?;
            Ok(format!("[{}]", entries.join(",")))
        }
        flatten(self, self.item.as_value())
    }

    /// Reads `text`, which is part of this value. An error points into the file where it can.
    pub(super) fn parse_part<T>(self, text: &str, parse: impl FnOnce(&str) -> Parsed<T>) -> Parsed<T> {
        parse(text).or_else(|error| {
            let written = self.item.span().and_then(|span| self.text.get(span)).unwrap_or("");
            let inside = written.find(text).map_or(0, |start| start + error.offset());
            Self { offset: self.offset + inside, ..self }.fail(error)
        })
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
            Item::Value(Value::Array(array)) => {
                array.iter().map(|value| Some(fields(value.as_inline_table()?, value.span()))).collect()
            }
            _ => None,
        };
        tables.map_or_else(|| self.fail(format!("expected tables, each under the heading [[{}]]", self.key)), Ok)
    }
}
