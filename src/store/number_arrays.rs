//! TOML arrays of whole numbers, kept as text.
//!
//! A TOML document takes hundreds of bytes for each value, and a matrix has millions. So the parser is
//! shown these arrays as empty ones of the same length in bytes, and their entries are read here.

use std::ops::Range;

use toml_edit::visit::{self, Visit};
use toml_edit::visit_mut::{self, VisitMut};
use toml_edit::{Array, Document, DocumentMut, Value};
use toml_parser::Source;
use toml_parser::lexer::{Lexer, Token, TokenKind};

/// A part of an array that has a meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Piece<'a> {
    Open,
    Close,
    Bare(&'a str),
    /// What stands between the quotes.
    Quoted(&'a str),
}

fn range(token: Token) -> Range<usize> {
    token.span().start()..token.span().end()
}

/// `text` with spaces in place of the contents of each array of numbers, or of arrays of numbers.
pub(super) fn blanked(text: &str) -> String {
    let mut kept = String::with_capacity(text.len());
    let (mut tokens, mut is_value) = (Source::new(text).lex(), false);
    while let Some(token) = tokens.next() {
        if is_value
            && token.kind() == TokenKind::LeftSquareBracket
            && let Some(end) = closing_bracket(text, &mut tokens)
        {
            kept += &text[kept.len()..token.span().end()];
            kept += &" ".repeat(end - kept.len());
        }
        is_value = token.kind() == TokenKind::Equals || is_value && token.kind() == TokenKind::Whitespace;
    }
    kept += &text[kept.len()..];
    kept
}

/// Where the array that was just opened ends, if it is valid TOML and holds only numbers.
fn closing_bracket(text: &str, tokens: &mut Lexer) -> Option<usize> {
    let (mut is_nested, mut needs_comma) = (false, false);
    for token in tokens {
        match token.kind() {
            TokenKind::Whitespace | TokenKind::Newline | TokenKind::Comment => {}
            TokenKind::Comma if needs_comma => needs_comma = false,
            TokenKind::LeftSquareBracket if !needs_comma && !is_nested => is_nested = true,
            TokenKind::RightSquareBracket if is_nested => {
                is_nested = false;
                needs_comma = true;
            }
            TokenKind::RightSquareBracket => return Some(token.span().start()),
            TokenKind::Atom | TokenKind::BasicString if !needs_comma && is_number(&text[range(token)]) => {
                needs_comma = true;
            }
            _ => return None,
        }
    }
    None
}

/// A TOML integer in decimal, or between quotes an integer of any size or `inf`.
fn is_number(written: &str) -> bool {
    let quoted = written.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    let signed = quoted.unwrap_or(written);
    let digits = signed.strip_prefix('-').unwrap_or(signed);
    let is_decimal = digits == "0" || !digits.starts_with('0') && !digits.is_empty();
    let is_integer = is_decimal && digits.bytes().all(|byte| byte.is_ascii_digit());
    match quoted {
        Some(text) => is_integer || text == "inf",
        None => is_integer && written.parse::<i64>().is_ok(),
    }
}

/// The pieces between the outer brackets of an array that was [`blanked`].
pub(super) fn pieces(contents: &str) -> impl Iterator<Item = Piece<'_>> {
    Source::new(contents).lex().filter_map(|token| match token.kind() {
        TokenKind::LeftSquareBracket => Some(Piece::Open),
        TokenKind::RightSquareBracket => Some(Piece::Close),
        TokenKind::Atom => Some(Piece::Bare(&contents[range(token)])),
        TokenKind::BasicString => Some(Piece::Quoted(contents[range(token)].trim_matches('"'))),
        _ => None,
    })
}

/// What `text` has between the brackets of an array that looks empty in its [`blanked`] form.
pub(super) fn contents<'a>(array: &Array, text: &'a str) -> Option<&'a str> {
    let span = array.span().filter(|_| array.is_empty())?;
    text.get(span.start + 1..span.end - 1)
}

/// An array that is written with these `contents` between its brackets.
pub(super) fn verbatim(contents: String) -> Value {
    let mut array = Array::new();
    array.set_trailing(contents);
    array.into()
}

/// The document of `text`, to be edited, with each array of numbers [`verbatim`].
pub(super) fn editable(text: &str) -> Option<DocumentMut> {
    struct Gather<'a>(&'a str, Vec<&'a str>);
    impl Visit<'_> for Gather<'_> {
        fn visit_array(&mut self, array: &Array) {
            self.1.extend(contents(array, self.0));
            visit::visit_array(self, array);
        }
    }

    struct PutBack<'a>(std::vec::IntoIter<&'a str>);
    impl VisitMut for PutBack<'_> {
        fn visit_array_mut(&mut self, array: &mut Array) {
            if array.is_empty() {
                array.set_trailing(self.0.next().expect("the same arrays were gathered"));
            }
            visit_mut::visit_array_mut(self, array);
        }
    }

    // A document that can be edited has forgotten where its values stood, so this takes two walks.
    let (parsed, mut gathered) = (Document::parse(blanked(text)).ok()?, Gather(text, Vec::new()));
    gathered.visit_table(parsed.as_table());
    let mut document = parsed.into_mut();
    PutBack(gathered.1.into_iter()).visit_table_mut(document.as_table_mut());
    Some(document)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_arrays_of_numbers_are_blanked() {
        assert_eq!(blanked("a = [[1, -2], # é\n[\"inf\"],]"), format!("a = [{}]", " ".repeat(22)));
        for other in
            ["[1]", "a = '= [1]'", "# = [1]", "a = \"\"\"\n= [1]\"\"\"", "a = [1.0]", "a = ['x']", "a = [[[1]]]"]
        {
            assert_eq!(blanked(other), other);
        }
    }

    #[test]
    fn a_text_is_valid_and_is_written_back_just_as_without_blanking() {
        let words = ["[", "[", "]", "]", ",", ",", " ", "\n", "1", "0", "-", "\"7\"", "\"", "#", "{b=", "}", "\nc=["];
        let (mut random, mut valid) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..20_000 {
            let middle = String::from_iter((0..random.usize(..8)).map(|_| random.choice(words).unwrap()));
            let text = format!("a = [{middle}]\n");
            let plain = text.parse::<DocumentMut>().ok().map(|document| document.to_string());
            valid += usize::from(plain.is_some());
            assert_eq!(editable(&text).map(|document| document.to_string()), plain, "{text}");
        }
        assert!(valid > 2000);
    }
}
