//! The columns of a survey in LaTeX, which must fit the page before any line is known.

use itertools::Itertools;

use crate::algebra::Metric;
use crate::algebra::limits::modulus_bits;
use crate::algebra::survey::Survey;

/// A line of an article holds 65 digits or more, and the gaps of five columns take 12 of them.
const WIDTH: usize = 53;
/// As wide as "interval, self-dual, best".
const REMARKS_WIDTH: usize = 20;
/// A longer number is broken up.
const DIGITS_TOGETHER: usize = 6;
/// Where TeX may break a formula.
pub(crate) const BREAK: &str = "\\allowbreak ";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Columns {
    /// Each is as wide as its longest cell.
    Natural,
    /// Each has its share of the line, and long cells take several lines.
    Wrapped,
}

impl Columns {
    /// Natural, if the widest line that `survey` could have would fit.
    pub(super) fn for_survey(survey: &Survey) -> Self {
        let (base, n, factors) = (survey.ring.base(), survey.ring.n(), survey.ring.factors().len());
        let digits = |number: u64| number.to_string().len();
        let levels = base.a().finite().unwrap_or(survey.depth.saturating_add(1));
        let (p_width, n_width, level_width) = (digits(base.p()), digits(n as u64), digits(levels.into()));
        let symbol_width = (modulus_bits(base.p(), levels) as f64 * std::f64::consts::LOG10_2).ceil() as usize;
        let weight_width = n_width
            + match survey.metric {
                Metric::Hamming => 0,
                Metric::Euclidean => 2 * symbol_width,
                _ => symbol_width,
            };
        let exponents = factors * (level_width + 1 + usize::from(base.is_p_adic())) + 1;
        let block = if symbol_width <= 3 { symbol_width } else { p_width + level_width + 2 } + n_width;
        let size = if base.is_p_adic() { 5 } else { p_width + level_width } + n_width;
        let width = exponents + factors.min(levels as usize) * block + size + 2 * weight_width + 2 + REMARKS_WIDTH;
        if width <= WIDTH { Self::Natural } else { Self::Wrapped }
    }

    /// The argument of `longtable`.
    pub(super) fn preamble(self) -> &'static str {
        match self {
            Self::Natural => "lllrl",
            Self::Wrapped => r"p{.29\linewidth}p{.15\linewidth}p{.11\linewidth}p{.12\linewidth}p{.15\linewidth}",
        }
    }

    pub(super) fn cell(self, text: &str) -> String {
        match self {
            Self::Natural => text.to_owned(),
            Self::Wrapped if text.starts_with('$') => format!(r"\raggedright {}", with_breaks(text)),
            Self::Wrapped => format!(r"\raggedright {text}"),
        }
    }

    /// `\raggedright` gives `\\` another meaning.
    pub(super) fn row_end(self) -> &'static str {
        match self {
            Self::Natural => r"\\",
            Self::Wrapped => r"\tabularnewline",
        }
    }
}

/// `formula` with a place to break after each `,` or `\,`, and inside long numbers.
fn with_breaks(formula: &str) -> String {
    let mut text = String::new();
    for (is_number, run) in &formula.chars().chunk_by(char::is_ascii_digit) {
        let run = run.collect_vec();
        if is_number && run.len() > DIGITS_TOGETHER && !text.ends_with("^{") {
            text += &run.chunks(DIGITS_TOGETHER / 2).map(String::from_iter).join(BREAK);
        } else {
            text += &String::from_iter(run).replace(',', &format!(",{BREAK}"));
        }
    }
    text
}
