//! Records as lines of text, and back. A line depends on its record alone, so a survey can be streamed and resumed.

mod columns;
mod latex;
mod printed;
mod table;

use std::io::Write;
use std::path::Path;
use std::rc::Rc;

pub(super) use self::columns::{Cells, READ_COLUMNS, READ_COLUMNS_WITH_LABEL, StoredLine};
use self::columns::{Columns, csv_header};
use self::latex::Longtable;
pub(in crate::explore) use self::latex::type_formula;
use self::printed::Notes;
use self::table::Table;
use super::best::Standing;
use super::job_label::JobLabel;
use super::record::{Interval, Record};
use super::spec::SurveySpec;
use crate::algebra::{CyclicRing, IdealList};
use crate::explore::files::CsvLines;
use crate::explore::records::RecordTables;
use crate::notation::Style;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Table,
    Csv,
    Jsonl,
    Latex,
}

impl Format {
    pub(crate) const ALL: [Self; 4] = [Self::Table, Self::Csv, Self::Jsonl, Self::Latex];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Table => "table",
            Self::Csv => "csv",
            Self::Jsonl => "jsonl",
            Self::Latex => "latex",
        }
    }

    /// The format that the end of a file's name suggests.
    pub(crate) fn of_file(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "txt" => Some(Self::Table),
            "csv" => Some(Self::Csv),
            "jsonl" | "json" => Some(Self::Jsonl),
            "tex" => Some(Self::Latex),
            _ => None,
        }
    }
}

/// One survey in one format: the [`header`](Self::header), a line for each record, the [`footer`](Self::footer).
#[derive(Clone)]
pub(crate) struct Layout {
    ring: CyclicRing,
    /// Where lines have the generators of their ideals.
    list: Option<IdealList>,
    /// The label that each line in JSONL or CSV carries.
    job: String,
    /// Of the codes.
    length: usize,
    /// Where lines say how their codes compare with these.
    tables: Option<RecordTables>,
    form: Form,
}

#[derive(Clone)]
enum Form {
    Table(Table),
    Csv(Rc<CsvLines>),
    Jsonl,
    Latex(Longtable),
}

/// A line of our own, read back.
pub(super) struct ReadBack {
    pub record: Record,
    /// Whether the line says how its code compares with the best.
    pub is_marked: bool,
    /// Whether it was written with other tables, or none.
    pub is_stale: bool,
}

impl Layout {
    /// Only a table follows `style`; the other formats are ASCII.
    pub(crate) fn new(spec: &SurveySpec, format: Format, style: Style) -> Self {
        let form = match format {
            Format::Table => Form::Table(Table::new(spec, Style::new(style.ascii))),
            Format::Csv => Form::Csv(CsvLines::new().into()),
            Format::Jsonl => Form::Jsonl,
            Format::Latex => Form::Latex(Longtable::new(spec)),
        };
        let has_generators = !spec.ring.is_classical() && matches!(format, Format::Csv | Format::Jsonl);
        // A survey whose ideals cannot be listed has no lines.
        let list = has_generators.then(|| spec.ideals().ok()).flatten();
        let job = JobLabel::of(spec).to_string();
        Self { ring: spec.ring.clone(), list, job, length: spec.length(), tables: None, form }
    }

    /// With the marks that `tables` give, if there are any.
    pub(crate) fn comparing_with(mut self, tables: &RecordTables) -> Self {
        if !tables.is_empty() {
            self.tables = Some(tables.clone());
            if let Form::Latex(longtable) = &mut self.form {
                longtable.wraps = true;
            }
        }
        self
    }

    /// With these words after the title, where there is one.
    pub(crate) fn subtitled(mut self, words: &str) -> Self {
        if let Form::Table(Table { title, .. }) | Form::Latex(Longtable { title, .. }) = &mut self.form {
            *title += &format!(", {words}");
        }
        self
    }

    /// The other header that a file of this survey may have, with its lines: in LaTeX, cells wrap or do not; in CSV,
    /// the marks have columns or do not.
    pub(super) fn alternative(&self) -> Option<Self> {
        let mut other = self.clone();
        match &mut other.form {
            Form::Latex(longtable) => longtable.wraps ^= true,
            Form::Csv(csv) => {
                // A writer holds all its rows to one length.
                *csv = CsvLines::new().into();
                other.tables = self.tables.is_none().then(RecordTables::default);
            }
            Form::Table(_) | Form::Jsonl => return None,
        }
        Some(other)
    }

    pub(super) fn has_tables(&self) -> bool {
        self.tables.is_some()
    }

    pub(super) fn job(&self) -> &str {
        &self.job
    }

    pub(crate) fn header(&self) -> String {
        match &self.form {
            Form::Table(table) => table.header(),
            Form::Csv(_) => csv_header(&self.ring, self.tables.is_some()),
            Form::Jsonl => String::new(),
            Form::Latex(longtable) => longtable.header(),
        }
    }

    pub(crate) fn footer(&self) -> &'static str {
        if let Form::Latex(_) = self.form { latex::FOOTER } else { "" }
    }

    /// Appends the line of `record`, with its line end. `standing` is given when the best are marked.
    pub(crate) fn write(&self, record: &Record, standing: Option<Standing>, text: &mut Vec<u8>) {
        let marks = self.tables.as_ref().map(|tables| record.marks(self.length, tables));
        self.write_with(record, &Notes { standing, marks }, text);
    }

    fn write_with(&self, record: &Record, notes: &Notes, text: &mut Vec<u8>) {
        let base = self.ring.base();
        let generators =
            self.list.as_ref().and_then(|list| list.get(&record.index.into())).map(|ideal| ideal.generators());
        let columns = || Columns::new(base, &self.job, record, generators.as_deref(), notes);
        let written = match &self.form {
            Form::Table(table) => writeln!(text, "{}", table.line(base, record, notes)),
            Form::Csv(csv) => columns().write_csv(base.p(), csv, text),
            Form::Jsonl => columns().write_json(text),
            Form::Latex(longtable) => writeln!(text, "{}", longtable.line(base, record, notes)),
        };
        written.expect("a record is plain data, and memory takes any text");
    }

    /// Gives `outlined` the bounds in `line`, if that is byte for byte what is written for it then, with any
    /// tables. So no other file passes for ours.
    pub(super) fn read(&self, line: &str, outlined: Record) -> Option<ReadBack> {
        let stated = match &self.form {
            Form::Table(_) => table::read(line),
            Form::Csv(csv) => {
                let has_marks = self.tables.is_some();
                Cells::of_own_csv(&csv.cells(line)?, has_marks)?.stated(has_marks)
            }
            Form::Jsonl => Cells::of_json(line).ok()?.stated(false),
            Form::Latex(_) => latex::read(line),
        }?;
        let record = outlined.with_bounds(stated.bounds)?;
        let mut ours = Vec::with_capacity(line.len());
        self.write(&record, stated.notes.standing, &mut ours);
        let is_stale = ours != line.as_bytes();
        if is_stale {
            ours.clear();
            self.write_with(&record, &stated.notes, &mut ours);
        }
        (ours == line.as_bytes()).then_some(ReadBack { record, is_marked: stated.notes.standing.is_some(), is_stale })
    }

    /// Whether a kill could have left `fragment` of the line of `outlined`. It must agree with what stands before
    /// the bounds, and with the job's label after them.
    pub(super) fn could_begin(&self, fragment: &str, outlined: &Record) -> bool {
        let line_with = |bounds| {
            let mut line = Vec::new();
            self.write(&Record { bounds, ..outlined.clone() }, None, &mut line);
            String::from_utf8_lossy(&line).into_owned()
        };
        // A line with bounds and one without differ first where the bounds begin.
        let without = line_with(None);
        let with = line_with(Some(Interval { lower: 1u32.into(), upper: 1u32.into() }));
        let before_bounds = without.bytes().zip(with.bytes()).take_while(|(x, y)| x == y).map(|(byte, _)| byte);
        let our_label = JobLabel::onwards(&without).unwrap_or_default();
        before_bounds.zip(fragment.bytes()).all(|(ours, theirs)| ours == theirs)
            && JobLabel::onwards(fragment).is_none_or(|label| our_label.starts_with(label))
    }
}
