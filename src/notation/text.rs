//! Text on its way to a terminal.

use std::fmt::Display;

/// A count with its noun, which is given in the singular: `1 row`, `3 matrices`, `8 elements of components`.
pub(crate) fn counted(count: impl Display, noun: &str) -> String {
    let count = count.to_string();
    let preposition = noun.find(" of ").or(noun.find(" with "));
    let (head, rest) = noun.split_at(preposition.unwrap_or(noun.len()));
    match head {
        _ if count == "1" => format!("1 {noun}"),
        "matrix" => format!("{count} matrices{rest}"),
        _ => format!("{count} {head}s{rest}"),
    }
}

/// `text` as one harmless line. Line breaks and tabs become spaces. Other control characters and
/// those that reorder text are spelled out as `\u{1b}`, so no escape sequence survives.
pub(crate) fn plain_text(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '\n' | '\r' | '\t' | '\u{2028}' | '\u{2029}' => plain.push(' '),
            '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
                plain.extend(c.escape_unicode());
            }
            _ if c.is_control() => plain.extend(c.escape_unicode()),
            _ => plain.push(c),
        }
    }
    plain
}

/// Whether the locale promises UTF-8.
pub(crate) fn locale_is_utf8() -> bool {
    let set = |name: &str| std::env::var(name).ok().filter(|value| !value.is_empty());
    let locale = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().find_map(set);
    locale.is_some_and(|locale| locale.to_ascii_lowercase().replace('-', "").contains("utf8"))
}

#[cfg(test)]
mod tests {
    use super::{counted, plain_text};

    #[test]
    fn only_one_is_singular() {
        let cases = [(0, "row"), (1, "matrix"), (2, "matrix"), (11, "set with column 0")];
        let expected = ["0 rows", "1 matrix", "2 matrices", "11 sets with column 0"];
        assert_eq!(cases.map(|(count, noun)| counted(count, noun)), expected);
    }

    #[test]
    fn escape_sequences_are_spelled_out() {
        assert_eq!(plain_text("é\x1b[2J\u{9b}\u{202e}\nx"), r"é\u{1b}[2J\u{9b}\u{202e} x");
    }
}
