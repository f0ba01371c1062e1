//! Standard output, and the layouts that the commands share.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::fmt::Display;
use std::io::{self, BufWriter, Stdout, Write};

use itertools::Itertools;
use num_bigint::BigUint;
use unicode_width::UnicodeWidthStr;

use super::{Status, stop};
use crate::algebra::{Base, Code, Error, Vector};
use crate::notation::{Entries, Style};
use crate::report::{Line, Page, Part, structure};
use crate::store::extension_name;

/// A column is not widened past this for the sake of a few long cells.
const MAX_COLUMN_WIDTH: usize = 72;
/// The symbols below this are spelled once for a whole matrix.
const SMALL_SYMBOLS: usize = 1024;
/// With less room than this, wrapping is left to the terminal.
const MIN_PARAGRAPH_WIDTH: usize = 20;

pub(super) struct Output {
    sink: Sink,
    pub(super) style: Style,
    /// The width of the terminal, if this goes to one.
    columns: Option<usize>,
}

enum Sink {
    Stdout(BufWriter<Stdout>),
    Draft(Vec<u8>),
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write_all(bytes).map(|()| bytes.len())
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        match &mut self.sink {
            Sink::Stdout(stdout) => stdout.write_all(bytes),
            Sink::Draft(text) => text.write_all(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        if let Sink::Stdout(stdout) = &mut self.sink { stdout.flush() } else { Ok(()) }
    }
}

impl Output {
    pub(super) fn new(style: Style) -> Self {
        let columns = console::Term::stdout().size_checked().map(|(_, columns)| columns.into());
        Self { sink: Sink::Stdout(BufWriter::new(io::stdout())), style, columns }
    }

    /// One with the same layout that only keeps its text, so that another thread can write ahead.
    pub(super) fn draft(&self) -> Self {
        Self { sink: Sink::Draft(Vec::new()), ..*self }
    }

    pub(super) fn print_draft(&mut self, draft: &Self) -> io::Result<()> {
        if let Sink::Draft(text) = &draft.sink { self.write_all(text) } else { Ok(()) }
    }

    pub(super) fn is_terminal(&self) -> bool {
        self.columns.is_some()
    }

    pub(super) fn note(&self, message: &str) {
        note(self.style, message);
    }

    /// `text` after `lead`. On a terminal it is broken at spaces, and goes on under its own start.
    pub(super) fn paragraph(&mut self, lead: &str, text: &str) -> io::Result<()> {
        let Some(columns) = self.columns.filter(|&columns| columns >= lead.width() + MIN_PARAGRAPH_WIDTH) else {
            return writeln!(self, "{lead}{text}");
        };
        let indent = " ".repeat(lead.width());
        let layout = textwrap::Options::new(columns).initial_indent(lead).subsequent_indent(&indent);
        writeln!(self, "{}", textwrap::fill(text, layout.word_splitter(textwrap::WordSplitter::NoHyphenation)))
    }

    /// A label and its value.
    pub(super) fn fact(&mut self, label: &str, value: impl Display) -> io::Result<()> {
        writeln!(self, "{label:<13} {value}")
    }

    pub(super) fn page(&mut self, page: &Page) -> io::Result<()> {
        page.0.iter().try_for_each(|line| match line {
            Line::Heading(text) => writeln!(self, "\n{text}"),
            Line::Fact(label, value) => self.fact(label, value),
            Line::Text(text) => writeln!(self, "{text}"),
        })
    }

    /// How a command ends whose last and longest part came out so. A part that is missing gets a note.
    pub(super) fn status_of<T>(&self, part: &Part<T>) -> Status {
        let Err(cause) = part else { return Status::Done };
        self.note(&cause.to_string());
        if *cause == Error::Cancelled { Status::StoppedEarly } else { Status::Done }
    }

    /// The lines that say which code an answer is about.
    pub(super) fn code_heading(&mut self, code: &Code) -> io::Result<()> {
        let (whole, cut) = code.uncut();
        self.uncut_heading(whole)?;
        if cut.is_empty() {
            return Ok(());
        }
        self.fact("then", format!("{}, to length {}", self.style.cut(cut), code.length()))
    }

    fn uncut_heading(&mut self, code: &Code) -> io::Result<()> {
        let style = self.style;
        if let Some(shift) = code.given_shift() {
            self.fact("ring", style.ring_named_by(code.base(), shift.n, &shift.twist))?;
            return self
                .fact("code", format!("{}, of length {}", structure::kind(&shift.twist, shift.index), code.length()));
        }
        let Some(ideal) = code.ideal() else {
            return self
                .fact("code", format!("linear, of length {} over {}", code.length(), style.base_name(code.base())));
        };
        self.fact("ring", style.ring_name(ideal.ring()))?;
        self.fact("ideal", style.product_form(ideal))?;
        match code.extension() {
            Some(how) => self.fact("extension", format!("{}, to length {}", extension_name(how), code.length())),
            None => Ok(()),
        }
    }

    /// Tells how to read digits, where there are some.
    pub(super) fn digits_legend(&mut self, base: &Base) -> io::Result<()> {
        if !base.is_p_adic() {
            return Ok(());
        }
        let (p, digits) = (base.p(), base.residues().a());
        writeln!(self, "\nCoefficients are shown mod {}; digits start from the lowest.", self.style.power(p, digits))
    }

    /// One line of a table whose columns have these widths.
    pub(super) fn table_row(&mut self, cells: &[String], widths: &[usize]) -> io::Result<()> {
        let padded = |(cell, width): (&String, &usize)| cell.clone() + &" ".repeat(width.saturating_sub(cell.width()));
        writeln!(self, "{}", cells.iter().zip(widths).map(padded).join("  ").trim_end())
    }

    /// Rows with their columns aligned, and a bar before each column in `bars`. The rows are made
    /// twice, so that they need not be held.
    pub(super) fn matrix<I: Iterator<Item = Vector>>(
        &mut self,
        base: &Base,
        entries: Entries,
        rows: impl Fn() -> I,
        bars: &[usize],
    ) -> io::Result<()> {
        let style = self.style.with_entries(entries);
        // A long matrix is mostly a few small symbols over and over, so each of those is spelled once.
        let spelled = vec![OnceCell::new(); SMALL_SYMBOLS];
        let cell = |x: BigUint| match usize::try_from(&x).ok().and_then(|symbol| spelled.get(symbol)) {
            Some(known) => Cow::Borrowed(String::as_str(known.get_or_init(|| style.entry(base, &x)))),
            None => Cow::Owned(style.entry(base, &x)),
        };
        let cells = |row: Vector| row.iter().map(cell).collect_vec();
        let widths = column_widths(rows().map(cells));
        for row in rows().map(cells) {
            let mut line = String::from(" ");
            for (j, (cell, width)) in row.iter().zip(&widths).enumerate() {
                line += if bars.contains(&j) { style.glyph(" │ ", " | ") } else { " " };
                line.extend(std::iter::repeat_n(' ', width.saturating_sub(cell.chars().count())));
                line += cell;
            }
            writeln!(self, "{line}")?;
        }
        if widths.is_empty() { writeln!(self, "  no rows") } else { Ok(()) }
    }
}

/// A message on standard error, where a failure to write has no remedy.
pub(super) fn note(style: Style, message: &str) {
    if !stop::reader_is_gone() {
        let _ = writeln!(io::stderr(), "note: {}", style.text(message));
    }
}

pub(super) fn column_widths<Cell: AsRef<str>>(rows: impl IntoIterator<Item = impl AsRef<[Cell]>>) -> Vec<usize> {
    let mut widths = Vec::new();
    for row in rows {
        widths.resize(row.as_ref().len(), 0);
        for (width, cell) in widths.iter_mut().zip(row.as_ref()) {
            *width = cell.as_ref().width().min(MAX_COLUMN_WIDTH).max(*width);
        }
    }
    widths
}
