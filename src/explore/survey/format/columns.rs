//! A record in JSONL and in CSV, which have the same columns.

use std::borrow::Cow;
use std::fmt::Write;
use std::io;

use itertools::Itertools;
use num_bigint::BigUint;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use serde_json::value::RawValue;

use super::printed::{Notes, Stated};
use crate::algebra::{Base, CodeType, CyclicRing, Exponent, IdealLabel, Poly};
use crate::explore::files::{CsvLines, CsvRow, fault, optional_number};
use crate::explore::records::{Comparison, Marks};
use crate::explore::survey::best::Standing;
use crate::explore::survey::record::{Interval, Record};
use crate::notation::Style;

pub(super) fn csv_header(ring: &CyclicRing, has_marks: bool) -> String {
    let label = if ring.has_exponents() { "" } else { "label," };
    let generators = if ring.is_classical() { "" } else { "generators," };
    let marks = if has_marks { Marks::KEYS.join(",") + "," } else { String::new() };
    format!("exponents,{label}{generators}type,log_size,self_dual,class_size,lower,upper,exact,best,{marks}job\n")
}

/// The columns that a part must have. The others follow from the job.
pub(crate) const READ_COLUMNS: [&str; 4] = ["exponents", "lower", "upper", "job"];
/// The same, in a ring without exponents.
pub(crate) const READ_COLUMNS_WITH_LABEL: [&str; 5] = ["exponents", "label", "lower", "upper", "job"];

const INFINITY: &str = "inf";

/// A record as it is written.
#[derive(Serialize)]
pub(super) struct Columns<'a> {
    exponents: Option<Value<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    label: Option<Value<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    generators: Option<Value<'a>>,
    #[serde(rename = "type")]
    code_type: Value<'a>,
    log_size: Value<'a>,
    self_dual: bool,
    class_size: usize,
    lower: Option<Value<'a>>,
    upper: Option<Value<'a>>,
    exact: bool,
    /// Left out unless the best are marked, and null where intervals leave it open.
    #[serde(skip_serializing_if = "Option::is_none")]
    best: Option<Option<bool>>,
    /// These four are left out unless there is a table.
    #[serde(skip_serializing_if = "Option::is_none")]
    record: Option<Option<&'static str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    table_distance: Option<Option<Value<'a>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    gray_record: Option<Option<&'static str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    gray_table_distance: Option<Option<Value<'a>>>,
    job: &'a str,
}

/// What a column holds. CSV has no lists and no long integers, so there those are spelled out first.
enum Value<'a> {
    Integer(u64),
    LongInteger(&'a BigUint),
    Exponents(&'a [Exponent]),
    Label(&'a str),
    Polynomials(&'a [Poly]),
    Coefficients(&'a Poly),
    Type(&'a CodeType),
    Text(Cow<'a, str>),
}

impl<'a> Value<'a> {
    fn integer(x: &'a BigUint) -> Self {
        u64::try_from(x).map_or(Self::LongInteger(x), Self::Integer)
    }

    fn or_infinity(x: Option<u64>) -> Self {
        x.map_or(Self::Text(INFINITY.into()), Self::Integer)
    }

    fn spell_out(&mut self, p: u64) {
        let text = match self {
            Self::Integer(_) | Self::Text(_) => return,
            Self::LongInteger(x) => x.to_string(),
            // The brackets keep a spreadsheet from reading a number or a date.
            Self::Exponents(exponents) => {
                let mut text = String::with_capacity(2 * exponents.len() + 1);
                write!(text, "[{}]", exponents.iter().format(" ")).expect("a string takes any text");
                text
            }
            Self::Label(label) => format!("[{}]", label.replace(',', " ")),
            Self::Polynomials(_) | Self::Coefficients(_) => {
                serde_json::to_string(self).expect("they are plain data").replace(',', " ")
            }
            Self::Type(code_type) => Style::new(true).code_type(p, code_type),
        };
        *self = Self::Text(text.into());
    }
}

impl Serialize for Value<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Integer(x) => serializer.serialize_u64(*x),
            Self::LongInteger(x) => {
                RawValue::from_string(x.to_string()).expect("an integer is JSON").serialize(serializer)
            }
            Self::Exponents(exponents) => {
                serializer.collect_seq(exponents.iter().map(|m| Self::or_infinity(m.finite().map(u64::from))))
            }
            Self::Label(label) => serializer.serialize_str(label),
            Self::Polynomials(polynomials) => serializer.collect_seq(polynomials.iter().map(Self::Coefficients)),
            Self::Coefficients(f) => match f.coefficients().words() {
                Some(words) => words.serialize(serializer),
                None => {
                    let coefficients = f.coefficients().iter().collect_vec();
                    serializer.collect_seq(coefficients.iter().map(Value::LongInteger))
                }
            },
            Self::Type(code_type) => code_type.blocks().serialize(serializer),
            Self::Text(text) => serializer.serialize_str(text),
        }
    }
}

impl<'a> Columns<'a> {
    pub(super) fn new(
        base: &Base,
        job: &'a str,
        record: &'a Record,
        generators: Option<&'a [Poly]>,
        Notes { standing, marks }: &'a Notes,
    ) -> Self {
        let (own, gray) = marks.as_ref().map(|marks| (marks.own.as_ref(), marks.gray.as_ref())).unzip();
        let mark = |comparison: Option<&Comparison>| Some(comparison?.mark?.name());
        let entry = |comparison: Option<&'a Comparison>| comparison?.table_distance.as_ref().map(Value::integer);
        Self {
            exponents: record.label.exponents().map(Value::Exponents),
            label: match &record.label {
                IdealLabel::Exponents(_) => None,
                IdealLabel::Parts(names) => Some(Value::Label(names)),
            },
            generators: generators.map(Value::Polynomials),
            code_type: Value::Type(&record.code_type),
            log_size: Value::or_infinity(record.code_type.log_size(base)),
            self_dual: record.is_self_dual,
            class_size: record.class_size,
            lower: record.bounds.as_ref().map(|bounds| Value::integer(&bounds.lower)),
            upper: record.bounds.as_ref().map(|bounds| Value::integer(&bounds.upper)),
            exact: !record.is_interval(),
            best: standing.map(|standing| (standing != Standing::Open).then_some(standing == Standing::Best)),
            record: own.map(mark),
            table_distance: own.map(entry),
            gray_record: gray.map(mark),
            gray_table_distance: gray.map(entry),
            job,
        }
    }

    pub(super) fn write_json(self, text: &mut Vec<u8>) -> io::Result<()> {
        serde_json::to_writer(&mut *text, &self)?;
        text.push(b'\n');
        Ok(())
    }

    pub(super) fn write_csv(mut self, p: u64, csv: &CsvLines, text: &mut Vec<u8>) -> io::Result<()> {
        let optional = [&mut self.exponents, &mut self.label, &mut self.generators, &mut self.lower, &mut self.upper];
        let entries = [&mut self.table_distance, &mut self.gray_table_distance].into_iter().flatten();
        for value in optional.into_iter().chain(entries).flatten().chain([&mut self.code_type]) {
            value.spell_out(p);
        }
        // Every row has every column.
        self.best.get_or_insert(None);
        csv.write(self, text)
    }
}

/// The texts of the columns that are read, as we write them or as another program writes them back.
#[derive(Default, Deserialize)]
#[serde(expecting = "an object")]
pub(crate) struct Cells<'a> {
    #[serde(borrow, deserialize_with = "json_text")]
    exponents: Cow<'a, str>,
    #[serde(borrow, default, deserialize_with = "json_text")]
    label: Cow<'a, str>,
    #[serde(borrow, deserialize_with = "json_text")]
    lower: Cow<'a, str>,
    #[serde(borrow, deserialize_with = "json_text")]
    upper: Cow<'a, str>,
    #[serde(borrow, default, deserialize_with = "json_text")]
    best: Cow<'a, str>,
    #[serde(borrow, default, deserialize_with = "json_text")]
    record: Cow<'a, str>,
    #[serde(borrow, default, deserialize_with = "json_text")]
    table_distance: Cow<'a, str>,
    #[serde(borrow, default, deserialize_with = "json_text")]
    gray_record: Cow<'a, str>,
    #[serde(borrow, default, deserialize_with = "json_text")]
    gray_table_distance: Cow<'a, str>,
    #[serde(borrow)]
    job: Cow<'a, str>,
}

/// The contents of a string, and any other value as it is spelled.
fn json_text<'a, D: Deserializer<'a>>(deserializer: D) -> Result<Cow<'a, str>, D::Error> {
    let text = <&RawValue>::deserialize(deserializer)?.get();
    if text.starts_with('"') { serde_json::from_str(text).map_err(de::Error::custom) } else { Ok(text.into()) }
}

/// The items of a list, with or without its brackets.
fn words(list: &str) -> impl Iterator<Item = &str> {
    list.trim_matches(['[', ']']).split([' ', '\t', ',']).filter(|word| !word.is_empty())
}

/// What a line of a part says that cannot be worked out again from the job. The bounds are not yet checked.
pub(crate) struct StoredLine {
    pub label: IdealLabel,
    pub bounds: Option<Interval>,
    pub job: String,
}

impl<'a> Cells<'a> {
    pub(crate) fn of_json(line: &'a str) -> Result<Self, String> {
        serde_json::from_str(line).map_err(|error| {
            let cause = error.to_string().replace("at line 1 column", "at column");
            format!("this is not a line of a survey ({cause})")
        })
    }

    /// From a row below a header with the [`READ_COLUMNS`].
    pub(crate) fn of_csv(row: &'a CsvRow) -> Result<Self, String> {
        let [exponents, lower, upper, job] = READ_COLUMNS.map(|name| row.cell(name).map(Cow::from));
        let label = if row.has_column("label") { row.cell("label")?.into() } else { Cow::default() };
        let cells = Self { exponents: exponents?, label, lower: lower?, upper: upper?, job: job?, ..Self::default() };
        row.check_not_rounded("lower")?;
        row.check_not_rounded("upper")?;
        Ok(cells)
    }

    /// From a line below a [`csv_header`]. It is read only for its bounds and marks.
    pub(super) fn of_own_csv(line: &'a csv::StringRecord, has_marks: bool) -> Option<Self> {
        let mut cells = line.iter().rev().map(Cow::from);
        let job = cells.next()?;
        let [gray_table_distance, gray_record, table_distance, record] =
            if has_marks { cells.next_array()? } else { Default::default() };
        let [best, _, upper, lower] = cells.next_array()?;
        Some(Self {
            lower,
            upper,
            best,
            record,
            table_distance,
            gray_record,
            gray_table_distance,
            job,
            ..Self::default()
        })
    }

    pub(crate) fn stored_line(self) -> Result<StoredLine, String> {
        let label = self.label()?;
        let bounds = self.bounds()?;
        if self.job.is_empty() {
            return Err(fault("job", &self.job, "every line must name its job"));
        }
        Ok(StoredLine { label, bounds, job: self.job.into_owned() })
    }

    /// CSV cannot tell null from a missing column, so there the header says whether it `has_marks`.
    pub(super) fn stated(&self, has_marks: bool) -> Option<Stated> {
        let standing = match &*self.best {
            "true" => Some(Standing::Best),
            "false" => Some(Standing::Beaten),
            "null" => Some(Standing::Open),
            _ => None,
        };
        let bounds = self.bounds().ok()?;
        let fields =
            [&self.record, &self.table_distance, &self.gray_record, &self.gray_table_distance].map(|cell| &**cell);
        let marks = bounds.as_ref().map(|Interval { lower, upper }| Marks::of_fields(fields, lower, upper));
        let marks = (has_marks || !self.record.is_empty()).then(|| marks.unwrap_or_default());
        Some(Stated { bounds, notes: Notes { standing, marks } })
    }

    fn label(&self) -> Result<IdealLabel, String> {
        let part = |word: &str| match word.trim_matches(['"', '\'']).trim_end_matches(".0") {
            INFINITY => Some(Exponent::Infinite),
            digits => digits.parse().ok().map(Exponent::Finite),
        };
        // Other programs have their own words for null, but none has a digit.
        if !self.label.is_empty()
            && !self.exponents.contains(|c: char| c.is_ascii_digit())
            && !self.exponents.contains(INFINITY)
        {
            let names = words(&self.label).join(",");
            let is_plain =
                !names.is_empty() && names.bytes().all(|byte| byte.is_ascii_alphanumeric() || b".,^".contains(&byte));
            return is_plain
                .then(|| IdealLabel::Parts(names.into()))
                .ok_or_else(|| fault("label", &self.label, "expected one such as 2.1a,1.1f"));
        }
        let label: Option<IdealLabel> = words(&self.exponents).map(part).collect();
        label
            .filter(|label| *label != IdealLabel::default())
            .ok_or_else(|| fault("exponents", &self.exponents, "expected a list such as [0 1 2]"))
    }

    fn bounds(&self) -> Result<Option<Interval>, String> {
        match (optional_number("lower", &self.lower)?, optional_number("upper", &self.upper)?) {
            (Some(lower), Some(upper)) => Ok(Some(Interval { lower, upper })),
            (None, None) => Ok(None),
            (None, Some(_)) => Err(fault("lower", &self.lower, "there is an upper bound, so expected a number")),
            (Some(_), None) => Err(fault("upper", &self.upper, "there is a lower bound, so expected a number")),
        }
    }
}
