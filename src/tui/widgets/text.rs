//! Short texts that several screens show.

use std::time::Duration;

use ratatui::layout::Rect;

use crate::algebra::{Code, CodeId, Ideal, Metric};
use crate::notation::{ParseError, Style};
use crate::store::extension_name;
use crate::tui::canvas::{Canvas, Tone};
use crate::tui::context::Context;
use crate::worker::Failure;

/// The most columns that one value takes where it can scroll. The command line prints any length.
pub const LONG_TEXT: usize = 200_000;

/// A refusal of typed text, with a caret under the place.
pub fn misread(error: &ParseError, style: Style) -> Failure {
    Failure(format!("{error}\n{}", error.caret(style.ascii).join("\n")))
}

/// A label within `columns`. Those of neighbours differ at both ends, so the middle goes.
pub fn abridged(label: &str, columns: usize) -> String {
    let count = label.chars().count();
    if count <= columns {
        return label.to_owned();
    }
    let (start, end) = (columns / 2, columns.saturating_sub(1) / 2);
    label.chars().take(start).chain(['…']).chain(label.chars().skip(count - end)).take(columns).collect()
}

/// A product of primes, or else a label. In place of a long label stand the parts that are not whole.
/// It multiplies no polynomials.
pub fn ideal_name(ideal: &Ideal, style: Style) -> String {
    if ideal.ring().has_exponents() {
        return style.product_form(ideal);
    }
    let label = style.within(LONG_TEXT).product_form(ideal);
    if label.len() <= style.width || ideal.ring().factors().len() == 1 {
        return abridged(&label, style.width);
    }
    let proper = ideal.parts().enumerate().filter(|(_, part)| !part.is_whole());
    style.join(proper.map(|(i, part)| format!("f{i}={part}")), " ")
}

/// The code within its ring, in a few words.
pub fn code_name(CodeId { plain, extension, cut }: &CodeId, style: Style) -> String {
    let given_by = if plain.given_shift().is_some() { "blocks" } else { "matrix" };
    let name = plain.ideal().map_or_else(|| given_by.to_owned(), |ideal| ideal_name(ideal, style.within(20)));
    let extension = extension.map(|extension| format!(" + {}", extension_name(extension))).unwrap_or_default();
    let cut = if cut.is_empty() { String::new() } else { format!(", {}", style.within(40).cut(cut)) };
    name + &extension + &cut
}

pub fn metric_name(metric: Metric) -> String {
    metric.name()[..1].to_uppercase() + &metric.name()[1..]
}

/// What gives a code that is no ideal.
pub fn given_by(code: &Code) -> &'static str {
    if code.given_shift().is_some() { "its blocks" } else { "a matrix" }
}

/// What the panes about ideals say of a code that is given by its rows.
pub fn explain_rows(cx: &Context, canvas: &mut Canvas, area: Rect) {
    let given = given_by(cx.work.plain());
    let text = format!("This code is given by {given}. For cyclic codes, choose a ring with {}.", cx.key_for("ring"));
    canvas.notice(area, &text, Tone::Plain);
}

/// `812`, `1.5M`, `230G`.
pub fn rounded(count: f64) -> String {
    let units = [(1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "k")];
    match units.into_iter().find(|unit| count >= unit.0) {
        Some((size, unit)) => format!("{:.*}{unit}", usize::from(count < 100.0 * size), count / size),
        None => format!("{count:.0}"),
    }
}

pub fn duration(time: Duration) -> String {
    const YEAR: f64 = 365.25 * 86400.0;
    let seconds = time.as_secs_f64();
    let units = [(YEAR, "years"), (86400.0, "days"), (3600.0, "h"), (60.0, "min"), (1.0, "s")];
    match units.into_iter().find(|unit| seconds >= 2.0 * unit.0) {
        _ if seconds > 1000.0 * YEAR => "ages".to_owned(),
        Some((size, unit)) => format!("{:.0} {unit}", seconds / size),
        None if seconds >= 1.0 => format!("{seconds:.1} s"),
        None => format!("{} ms", time.as_millis()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_label_keeps_both_ends() {
        assert_eq!(
            [9, 8, 5, 1, 0].map(|columns| abridged("12.3abcde", columns)),
            ["12.3abcde", "12.3…cde", "12…de", "…", ""]
        );
    }

    #[test]
    fn rates_and_times_are_short() {
        assert_eq!([812.0, 1.5e6, 2.3e11].map(rounded), ["812", "1.5M", "230G"]);
        let times = [0, 90, 600, 86400 * 3, u64::MAX].map(|seconds| duration(Duration::from_secs(seconds)));
        assert_eq!(times, ["0 ms", "90 s", "10 min", "3 days", "ages"]);
    }
}
