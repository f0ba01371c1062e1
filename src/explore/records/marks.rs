//! What the tables say of one code, as keys and as text.

use itertools::Itertools;
use num_bigint::BigUint;
use serde_json::Value;

use super::table::{Comparison, RecordMark, RecordTable};
use crate::algebra::CodeType;
use crate::notation::json;

const GRAY: &str = "Gray";

/// The tables for the codes over one ring in one metric. The default has none, and marks nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct RecordTables {
    pub own: Option<RecordTable>,
    /// For Gray images, so only over Z4 in the Lee metric.
    pub binary: Option<RecordTable>,
}

impl RecordTables {
    pub(crate) fn is_empty(&self) -> bool {
        self.own.is_none() && self.binary.is_none()
    }

    pub(crate) fn notes(&self) -> impl Iterator<Item = &String> {
        self.own.iter().chain(&self.binary).flat_map(RecordTable::notes).unique()
    }

    /// For a nonzero code whose distance is proved to lie from `lower` to `upper`.
    pub(crate) fn compare(&self, length: usize, code_type: &CodeType, lower: &BigUint, upper: &BigUint) -> Marks {
        let of_image = |binary: &RecordTable| {
            let bits = code_type.blocks().iter().map(|&(v, k)| if v == 0 { 2 * k } else { k }).sum();
            binary.compare(2 * length, &CodeType::new([(0, bits)]), lower, upper)
        };
        Marks {
            own: self.own.as_ref().map(|table| table.compare(length, code_type, lower, upper)),
            gray: self.binary.as_ref().map(of_image),
        }
    }
}

/// How a code and its Gray image compare, each if there is a table for it. The default is that of the zero code.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Marks {
    pub own: Option<Comparison>,
    pub gray: Option<Comparison>,
}

impl Marks {
    /// In JSON and in CSV.
    pub(crate) const KEYS: [&str; 4] = ["record", "table_distance", "gray_record", "gray_table_distance"];

    /// Each of the [`KEYS`](Self::KEYS) with its value, which is null where it does not apply.
    pub(crate) fn fields(&self) -> impl Iterator<Item = (&'static str, Value)> {
        let values = [&self.own, &self.gray].into_iter().flat_map(|comparison| {
            let mark = comparison.as_ref().and_then(|comparison| comparison.mark);
            let entry = comparison.as_ref().and_then(|comparison| comparison.table_distance.as_ref());
            [mark.map(RecordMark::name).into(), entry.map(json::integer).into()]
        });
        Self::KEYS.into_iter().zip(values)
    }

    /// Reads back the values of [`fields`](Self::fields), for the same bounds. Only the entries are taken from them.
    pub(crate) fn of_fields(values: [&str; 4], lower: &BigUint, upper: &BigUint) -> Self {
        let comparison = |mark: &str, entry: &str| {
            let entry = entry.parse().ok();
            (entry.is_some() || mark == RecordMark::New.name()).then(|| Comparison::new(entry, lower, upper))
        };
        Self { own: comparison(values[0], values[1]), gray: comparison(values[2], values[3]) }
    }

    /// The same for a [`text`](Self::text) among other words.
    pub(crate) fn of_text(text: &str, lower: &BigUint, upper: &BigUint) -> Self {
        /// The mark and the entry.
        fn brief(text: &str) -> [&str; 2] {
            let find = |is_wanted: fn(&&str) -> bool| text.split([' ', ',', '\n']).find(is_wanted).unwrap_or_default();
            [find(|word| *word == RecordMark::New.name()), find(|word| word.parse::<BigUint>().is_ok())]
        }
        let (own, gray) = text.split_once(GRAY).unwrap_or((text, ""));
        let ([mark, entry], [gray_mark, gray_entry]) = (brief(own), brief(gray));
        Self::of_fields([mark, entry, gray_mark, gray_entry], lower, upper)
    }

    /// Whether the code or its image is proved to be better than a table's entry.
    pub(crate) fn beats_a_table(&self) -> bool {
        self.own.iter().chain(&self.gray).any(|comparison| comparison.mark == Some(RecordMark::Beats))
    }

    /// For a cell of a table: `ties 28, Gray beats 26`, or nothing without a table.
    pub(crate) fn text(&self) -> String {
        let gray = self.gray.as_ref().map(|gray| format!("{GRAY} {}", gray.brief()));
        self.own.as_ref().map(Comparison::brief).into_iter().chain(gray).join(", ")
    }
}

impl Comparison {
    /// The name of the mark, or `open`.
    pub(crate) fn word(&self) -> &'static str {
        self.mark.map_or("open", RecordMark::name)
    }

    /// `beats 26`, `ties 26`, `below 26`, `new`, or `open 26`.
    pub(crate) fn brief(&self) -> String {
        let word = self.word();
        self.table_distance.as_ref().map_or(word.to_owned(), |entry| format!("{word} {entry}"))
    }

    /// The same in words. `table` is such as `the binary table`.
    pub(crate) fn phrase(&self, table: &str) -> String {
        match (self.mark, &self.table_distance) {
            (_, None) => format!("new: {table} has no entry"),
            (Some(mark), Some(entry)) => format!("{mark} {table}'s {entry}"),
            (None, Some(entry)) => format!("open: the bounds hold {table}'s {entry}"),
        }
    }
}
