//! A survey as a `longtable`, whose columns must fit the page before any line is known.

use itertools::Itertools;

use super::printed::{self, Notes, Stated};
use crate::algebra::limits::modulus_bits;
use crate::algebra::{Base, CodeType, IdealLabel, Metric};
use crate::explore::survey::record::Record;
use crate::explore::survey::spec::SurveySpec;
use crate::notation::Style;

/// A line of an article holds 65 digits or more, and the gaps of five columns take 12 of them.
const WIDTH: usize = 53;
/// As wide as "interval, self-dual, best".
const REMARKS_WIDTH: usize = 20;
/// A longer number is broken up.
const DIGITS_TOGETHER: usize = 6;
/// Where TeX may break a formula.
const BREAK: &str = "\\allowbreak ";
const SEPARATOR: &str = " & ";

pub(super) const FOOTER: &str = "\\end{longtable}\n";

#[derive(Clone, Debug)]
pub(super) struct Longtable {
    pub title: String,
    label_heading: &'static str,
    /// Each column has its share of the line, and long cells take several lines. Otherwise each column is as
    /// wide as its longest cell.
    pub wraps: bool,
}

impl Longtable {
    pub(super) fn new(spec: &SurveySpec) -> Self {
        let label_heading = if spec.ring.has_exponents() { "Exponents" } else { "Label" };
        Self { title: printed::title(spec, Style::new(true)), label_heading, wraps: widest_line(spec) > WIDTH }
    }

    pub(super) fn header(&self) -> String {
        let columns = match self.wraps {
            true => r"p{.29\linewidth}p{.15\linewidth}p{.11\linewidth}p{.12\linewidth}p{.15\linewidth}",
            false => "lllrl",
        };
        format!(
            "% {}\n% Needs \\usepackage{{longtable}}. [l,u] is an interval that holds the distance.\n\
             \\begin{{longtable}}{{{columns}}}\n{} & Type & Size & $d$ & \\\\ \\hline\n\\endhead\n",
            self.title, self.label_heading
        )
    }

    pub(super) fn line(&self, base: &Base, record: &Record, notes: &Notes) -> String {
        let Record { label, code_type, .. } = record;
        let cells = [
            match label {
                IdealLabel::Exponents(_) => format!("$({label})$").replace("inf", "\\infty"),
                IdealLabel::Parts(names) => names.replace('^', "\\^{}").replace(',', ", "),
            },
            format!("${}$", type_formula(base.p(), code_type)),
            match code_type.log_size(base) {
                Some(e) => format!("${}^{{{e}}}$", base.p()),
                None => format!("rank {}", code_type.rank()),
            },
            printed::distance(record).map_or("--".to_owned(), |d| format!("${d}$")),
            printed::remarks(record, notes),
        ];
        if self.wraps {
            // `\raggedright` gives `\\` another meaning.
            format!(r"{} \tabularnewline", cells.iter().map(|cell| wrapping(cell)).format(SEPARATOR))
        } else {
            format!(r"{} \\", cells.iter().format(SEPARATOR))
        }
    }
}

pub(super) fn read(line: &str) -> Option<Stated> {
    let [_label, _type, _size, distance, remarks] = line.split(SEPARATOR).collect_array()?;
    printed::read(distance, remarks)
}

/// In digits, of any line that the survey could have.
fn widest_line(spec: &SurveySpec) -> usize {
    let (base, factors) = (spec.ring.base(), spec.ring.factors().len());
    let digits = |number: u64| number.to_string().len();
    let levels = printed::levels(spec);
    let (p_width, n_width, level_width) = (digits(base.p()), digits(spec.ring.n() as u64), digits(levels.into()));
    let symbol_width = (modulus_bits(base.p(), levels) as f64 * std::f64::consts::LOG10_2).ceil() as usize;
    let weight = n_width
        + match spec.metric {
            Metric::Hamming => 0,
            Metric::Euclidean => 2 * symbol_width,
            _ => symbol_width,
        };
    let label = factors * (printed::part_width(spec).unwrap_or(level_width) + 1 + usize::from(base.is_p_adic())) + 1;
    let block = if symbol_width <= 3 { symbol_width } else { p_width + level_width + 2 } + n_width;
    let size = if base.is_p_adic() { 5 } else { p_width + level_width } + n_width;
    label + printed::most_blocks(spec) * block + size + 2 * weight + 2 + REMARKS_WIDTH
}

pub(in crate::explore) fn type_formula(p: u64, code_type: &CodeType) -> String {
    let block = |&(v, k): &(u32, usize)| match p.checked_pow(v).filter(|&power| v < 2 || power < 1000) {
        Some(power) => format!("{power}^{{{k}}}"),
        None => format!("({p}^{{{v}}})^{{{k}}}"),
    };
    if code_type.rank() == 0 { "0".to_owned() } else { code_type.blocks().iter().map(block).join("\\,") }
}

/// A cell that can take several lines. A formula may break after each `,` or `\,`, and inside long numbers.
fn wrapping(cell: &str) -> String {
    let mut text = String::from(r"\raggedright ");
    if !cell.starts_with('$') {
        return text + cell;
    }
    for (is_number, run) in &cell.chars().chunk_by(char::is_ascii_digit) {
        let run = run.collect_vec();
        if is_number && run.len() > DIGITS_TOGETHER && !text.ends_with("^{") {
            text += &run.chunks(DIGITS_TOGETHER / 2).map(String::from_iter).join(BREAK);
        } else {
            text += &String::from_iter(run).replace(',', &format!(",{BREAK}"));
        }
    }
    text
}
