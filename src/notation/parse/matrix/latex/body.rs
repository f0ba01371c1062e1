//! The inside of a matrix environment, as plain rows.

use std::ops::Range;

use crate::notation::parse::Result;
use crate::notation::parse::cursor::Cursor;

/// Commands that only space or size what follows.
const SPACES: [&str; 20] = [
    "hline",
    "hdashline",
    "toprule",
    "midrule",
    "bottomrule",
    "quad",
    "qquad",
    "thinspace",
    "enspace",
    "hfill",
    "bf",
    "rm",
    "it",
    "tt",
    "small",
    "scriptsize",
    "scriptstyle",
    "displaystyle",
    "relax",
    "strut",
];
/// Commands whose first argument is no entry.
const HIDDEN: [&str; 10] =
    ["phantom", "hphantom", "vphantom", "hspace", "cline", "cmidrule", "noalign", "color", "textcolor", "cellcolor"];
/// Commands that change only the look of their argument.
pub(super) const FONTS: [&str; 9] =
    ["mathbf", "mathrm", "mathtt", "mathit", "boldsymbol", "bm", "textbf", "texttt", "text"];

/// The text up to the end of `body`, with the body made into one row on each line. Every place keeps its offset.
pub(super) fn plain_rows(text: &str, body: Range<usize>, columns: Option<usize>) -> Result<String> {
    let mut plain = text[..body.start].to_owned();
    let mut cursor = Cursor::over(text, body);
    let mut row = RowSoFar::default();
    while let Some(c) = cursor.touching() {
        let start = cursor;
        cursor.advance();
        let shown = match c {
            '\\' => command(&mut cursor, start)?,
            '{' | '}' | '$' | '~' | ' ' | '\n' => " ",
            _ => start.until(cursor).rest(),
        };
        row.add(shown, start, columns)?;
        plain += shown;
        plain.extend(std::iter::repeat_n(' ', cursor.offset() - plain.len()));
    }
    row.add("\n", cursor, columns)?;
    Ok(plain)
}

/// The cells of the row that is being read.
#[derive(Default)]
struct RowSoFar {
    ampersands: usize,
    cell_is_filled: bool,
}

impl RowSoFar {
    fn add(&mut self, shown: &str, place: Cursor, columns: Option<usize>) -> Result<()> {
        let is_missing = !self.cell_is_filled && (shown == "&" || shown == "\n" && self.ampersands > 0);
        if is_missing {
            return place.fail("an entry is missing before this: write 0 in an empty cell");
        }
        match shown {
            " " => {}
            "\n" => *self = Self::default(),
            "&" => *self = Self { ampersands: self.ampersands + 1, cell_is_filled: false },
            _ => self.cell_is_filled = true,
        }
        match columns.filter(|&columns| self.ampersands >= columns) {
            Some(columns) => {
                place.fail(format!("this row has more than the {columns} columns that the array declares"))
            }
            None => Ok(()),
        }
    }
}

/// Takes the command whose backslash is at `start`, and gives what it stands for.
fn command(cursor: &mut Cursor, start: Cursor) -> Result<&'static str> {
    let name = cursor.skip_while(|c| c.is_ascii_alphabetic());
    if name.is_empty() {
        let symbol = cursor.touching();
        cursor.advance();
        return match symbol {
            Some('\\') => {
                // A length may follow, as in `\\[2pt]`.
                if cursor.touching() == Some('[') {
                    cursor.skip_bracket();
                }
                Ok("\n")
            }
            Some(',' | ';' | ':' | '!' | ' ' | '\n') => Ok(" "),
            _ => start.unexpected("an entry"),
        };
    }
    if HIDDEN.contains(&name) {
        cursor.skip_bracket();
        return Ok(" ");
    }
    match name {
        "cr" | "tabularnewline" => Ok("\n"),
        "vline" | "vrule" | "mid" => Ok("|"),
        // Alone in its cell, a dot is zero.
        "cdot" if cursor.peek().is_none() || { *cursor }.eat_any(&["&", "$", r"\\", r"\cr"]) => Ok("."),
        _ if SPACES.contains(&name) || FONTS.contains(&name) => Ok(" "),
        _ if name.contains("dots") => start.fail("entries are left out here: give the whole matrix"),
        _ => start.fail(format!("expected an entry, found the command \\{name}")),
    }
}
