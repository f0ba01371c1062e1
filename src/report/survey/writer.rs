//! A survey as text. A line depends on its entry alone, so a survey can be streamed and resumed.

use std::fmt::{self, Write};

use itertools::Itertools;
use unicode_width::UnicodeWidthStr;

use super::longtable::Columns;
use super::{Entry, Standing};
use crate::algebra::survey::Survey;
use crate::algebra::{Base, Exponent};
use crate::notation::Style;
use crate::store::{extension_name, job_label};

/// A table's columns are not widened past this.
const MAX_COLUMN_WIDTH: usize = 72;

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
    pub(crate) fn of_file(path: &std::path::Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "txt" => Some(Self::Table),
            "csv" => Some(Self::Csv),
            "jsonl" | "json" => Some(Self::Jsonl),
            "tex" => Some(Self::Latex),
            _ => None,
        }
    }
}

/// Writes one survey: the [`header`](Self::header), a [`line`](Self::line) for each entry, the [`footer`](Self::footer).
#[derive(Clone, Debug)]
pub(crate) struct Writer {
    format: Format,
    style: Style,
    base: Base,
    job: String,
    title: String,
    /// Of the exponents, the type, the size and the distance in a table.
    widths: [usize; 4],
    columns: Columns,
    /// With wrapped columns, the same writer with natural ones.
    unwrapped: Option<Box<Self>>,
}

impl Writer {
    /// Only a table follows `style`; the other formats are ASCII.
    pub(crate) fn new(survey: &Survey, format: Format, style: Style) -> Self {
        let style = Style::new(style.ascii || format != Format::Table);
        let (base, n, factors) = (survey.ring.base().clone(), survey.ring.n(), survey.ring.factors().len());
        let title = [
            Some(format!("{}: {} distance", style.ring_name(&base, n), survey.metric)),
            survey.extension.map(|how| format!("{} extension", extension_name(how))),
            Some(style.filter(&base, &survey.filter)).filter(|words| !words.is_empty()),
            base.is_p_adic().then(|| format!("finite exponents up to {}", survey.depth)),
            survey.up_to_equivalence.then(|| "up to equivalence".to_owned()),
            survey.shard.map(|shard| format!("shard {shard}")),
        ];
        let levels = base.a().finite().unwrap_or(survey.depth.saturating_add(1));
        let block = |v: u32| {
            let block = crate::algebra::CodeType::new([(v, n)]);
            style.code_type(base.p(), &block).width() + 1
        };
        let widths = [
            (factors * (style.exponent(base.a()).width().max(levels.to_string().len()) + 1) - 1).max(9),
            ((0..levels).rev().take(factors.min(MAX_COLUMN_WIDTH)).map(block).sum::<usize>() - 1).max(4),
            13,
            8,
        ];
        let (title, widths) = (title.into_iter().flatten().join(", "), widths.map(|w| w.min(MAX_COLUMN_WIDTH)));
        let natural = Self {
            format,
            style,
            base,
            job: job_label(survey),
            title,
            widths,
            columns: Columns::Natural,
            unwrapped: None,
        };
        match Columns::for_survey(survey) {
            columns @ Columns::Wrapped if format == Format::Latex => {
                Self { columns, unwrapped: Some(natural.clone().into()), ..natural }
            }
            _ => natural,
        }
    }

    /// The writer for a file in LaTeX that was begun with natural columns, if this one wraps them.
    pub(crate) fn unwrapped(&self) -> Option<&Self> {
        self.unwrapped.as_deref()
    }

    /// The label that each line in JSONL or CSV carries.
    pub(crate) fn job(&self) -> &str {
        &self.job
    }

    pub(crate) fn header(&self) -> String {
        match self.format {
            Format::Jsonl => String::new(),
            Format::Csv => "exponents,type,log_size,self_dual,class_size,lower,upper,exact,best,job\n".to_owned(),
            Format::Table => {
                let names = ["exponents", "type", "size"].into_iter().zip(self.widths);
                format!("{}\n\n{}distance\n", self.title, names.map(|(name, width)| padded(name, width)).join(""))
            }
            Format::Latex => format!(
                "% {}\n% Needs \\usepackage{{longtable}}. [l,u] is an interval that holds the distance.\n\
                 \\begin{{longtable}}{{{}}}\nExponents & Type & Size & $d$ & \\\\ \\hline\n\\endhead\n",
                self.title,
                self.columns.preamble()
            ),
        }
    }

    pub(crate) fn footer(&self) -> &'static str {
        if self.format == Format::Latex { "\\end{longtable}\n" } else { "" }
    }

    /// Appends the line of `entry`, with its line end. `standing` is given when the best are marked.
    pub(crate) fn line(&self, entry: &Entry, standing: Option<Standing>, text: &mut String) {
        self.before_bounds(entry, text);
        self.write_rest(entry, standing, text).expect("a string takes any text");
    }

    /// Appends the part of a line that is known without a search.
    pub(crate) fn before_bounds(&self, entry: &Entry, text: &mut String) {
        self.write_start(entry, text).expect("a string takes any text");
    }

    fn write_start(&self, entry: &Entry, text: &mut String) -> fmt::Result {
        let Entry { exponents, code_type, is_self_dual, class_size, .. } = entry;
        let (style, p, log_size) = (self.style, self.base.p(), code_type.log_size(&self.base));
        let listed = |separator, infinity: &'static str| {
            exponents.iter().format_with(separator, move |m, put| match m {
                Exponent::Finite(m) => put(m),
                Exponent::Infinite => put(&infinity),
            })
        };
        match self.format {
            Format::Jsonl => write!(
                text,
                r#"{{"exponents":[{}],"type":[{}],"log_size":{},"self_dual":{is_self_dual},"class_size":{class_size},"lower":"#,
                listed(",", "\"inf\""),
                code_type.blocks().iter().format_with(",", |(v, k), put| put(&format_args!("[{v},{k}]"))),
                log_size.map_or("\"inf\"".to_owned(), |e| e.to_string()),
            ),
            // The brackets keep a spreadsheet from reading a number or a date.
            Format::Csv => write!(
                text,
                "[{}],{},{},{is_self_dual},{class_size},",
                listed(" ", "inf"),
                style.code_type(p, code_type),
                log_size.map_or("inf".to_owned(), |e| e.to_string()),
            ),
            Format::Table => {
                let exponents = listed(",", style.infinity()).to_string();
                let cells = [exponents, style.code_type(p, code_type), style.size(&self.base, code_type)];
                cells.iter().zip(self.widths).try_for_each(|(cell, width)| text.write_str(&padded(cell, width)))
            }
            Format::Latex => {
                let block = |&(v, k): &(u32, usize)| match p.checked_pow(v).filter(|&power| v < 2 || power < 1000) {
                    Some(power) => format!("{power}^{{{k}}}"),
                    None => format!("({p}^{{{v}}})^{{{k}}}"),
                };
                let blocks = code_type.blocks().iter().map(block).pad_using(1, |_| "0".to_owned()).join("\\,");
                let size = log_size.map_or(format!("rank {}", code_type.rank()), |e| format!("${p}^{{{e}}}$"));
                let cells = [format!("$({})$", listed(",", "\\infty")), format!("${blocks}$"), size];
                cells.iter().try_for_each(|cell| write!(text, "{} & ", self.columns.cell(cell)))
            }
        }
    }

    fn write_rest(&self, entry: &Entry, standing: Option<Standing>, text: &mut String) -> fmt::Result {
        let (job, exact) = (&self.job, !entry.is_interval());
        let best = standing.map(|standing| match standing {
            Standing::Best => "true",
            Standing::Beaten => "false",
            Standing::Open => "null",
        });
        let distance = || entry.bounds.as_ref().map(|(lower, upper)| self.style.short_bounds(lower, upper));
        let remarks = || {
            let marks = [(!exact, "interval"), (entry.is_self_dual, "self-dual"), (best == Some("true"), "best")];
            marks.iter().filter(|mark| mark.0).map(|mark| mark.1).join(", ")
        };
        match self.format {
            Format::Jsonl => {
                match &entry.bounds {
                    Some((lower, upper)) => write!(text, r#"{lower},"upper":{upper},"exact":{exact}"#)?,
                    None => text.push_str(r#"null,"upper":null,"exact":true"#),
                }
                best.map_or(Ok(()), |best| write!(text, r#","best":{best}"#))?;
                writeln!(text, r#","job":"{job}"}}"#)
            }
            Format::Csv => {
                match &entry.bounds {
                    Some((lower, upper)) => write!(text, "{lower},{upper}")?,
                    None => text.push(','),
                }
                writeln!(text, ",{exact},{},{job}", best.filter(|&best| best != "null").unwrap_or_default())
            }
            Format::Table => {
                let cells = padded(distance().as_deref().unwrap_or("-"), self.widths[3]) + &remarks();
                writeln!(text, "{}", cells.trim_end())
            }
            Format::Latex => {
                let distance = self.columns.cell(&distance().map_or("--".to_owned(), |d| format!("${d}$")));
                writeln!(text, "{distance} & {} {}", self.columns.cell(&remarks()), self.columns.row_end())
            }
        }
    }
}

/// A cell of a table, with the gap that follows it.
fn padded(cell: &str, width: usize) -> String {
    cell.to_owned() + &" ".repeat(width.saturating_sub(cell.width()) + 2)
}
