//! Words and messages: one list of symbols, in which `?` may stand for an erased one.

use num_bigint::{BigInt, BigUint};

use super::cursor::Cursor;
use super::matrix::whole_float;
use super::{ParseError, Result};
use crate::algebra::decode::Received;
use crate::algebra::{Vector, Zq};
use crate::notation::counted;

const BRACKETS: [(&str, &str); 4] = [("[", "]"), ("(", ")"), ("{", "}"), ("<", ">")];
const SPREADSHEET_ERRORS: [&str; 7] = ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"];
/// Up to this q, every symbol is one digit.
const MAX_DIGIT_MODULUS: u32 = 10;

/// What a list of symbols is to be.
#[derive(Clone, Copy)]
struct Expected<'a> {
    /// As it is called in a refusal.
    name: &'static str,
    ring: &'a Zq,
    length: usize,
    takes_erasures: bool,
}

/// A received word of `length` symbols of `ring`, with `?` for each erased one.
///
/// Spaces, commas or semicolons part the symbols, and brackets may enclose them. A symbol lies between -q and q. For
/// q up to 10 the symbols may be one string of digits, or blocks of digits of one size. `#` starts a comment.
///
/// ```
/// use hensel::algebra::Zq;
/// use hensel::notation::parse_word;
///
/// let z4 = Zq::new(2, 2)?;
/// let word = parse_word("[1, 0, ?, -1]", &z4, 4)?;
/// assert_eq!(word.erasures(), [2]);
/// assert_eq!(word, parse_word("10?3", &z4, 4)?);
/// assert_eq!(parse_word("1 0 4 3", &z4, 4).unwrap_err().offset(), 4);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn parse_word(text: &str, ring: &Zq, length: usize) -> Result<Received> {
    read(text, Expected { name: "word", ring, length, takes_erasures: true })
}

/// A message of `length` symbols of `ring`. It is written as a [word](parse_word) is, but has no erasures.
pub fn parse_message(text: &str, ring: &Zq, length: usize) -> Result<Vector> {
    Ok(read(text, Expected { name: "message", ring, length, takes_erasures: false })?.word().clone())
}

/// The lines of a file that hold a word each, with their numbers from 1. Comments hold none, nor do empty lines or
/// the empty rows of a spreadsheet.
pub(crate) fn word_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let holds_word = |line: &str| {
        let mut cursor = Cursor::new(line);
        cursor.skip_while(|c| " ,;\"".contains(c));
        !cursor.rest().is_empty() && !is_comment(cursor.rest())
    };
    (1..).zip(text.lines()).filter(move |(_, line)| holds_word(line))
}

/// A spreadsheet's `#N/A` or `#DIV/0!` is a symbol that went wrong, and no comment.
fn is_comment(text: &str) -> bool {
    text.starts_with('#') && !SPREADSHEET_ERRORS.iter().any(|error| text.starts_with(error))
}

fn read(text: &str, expected: Expected) -> Result<Received> {
    if let Some(word) = read_plain(text, expected) {
        return Ok(word.into());
    }
    let (mut tokens, end) = tokens(text)?;
    if is_digit_string(&tokens, expected) {
        tokens = tokens.into_iter().flat_map(characters).collect();
    }
    let Expected { name, length, .. } = expected;
    let (mut word, mut erasures) = (Vector::zero(expected.ring, 0), Vec::new());
    for (position, &token) in tokens.iter().enumerate() {
        // A token sees no text after itself, and a refusal shows the whole line.
        let in_line = |error: ParseError| ParseError::new(text, error.offset(), error.to_string());
        let symbol = symbol(token, position, expected).map_err(in_line)?;
        erasures.extend(symbol.is_none().then_some(position));
        word.push(&symbol.unwrap_or_default());
    }
    if tokens.len() != length {
        let place = tokens.get(length).map_or(end, |token| token.offset());
        let cause = format!("this {name} has {}, and the code needs {length}", counted(tokens.len(), "symbol"));
        return Err(ParseError::new(text, place, cause));
    }
    Ok(Received::with_erasures(word, erasures).expect("each position is that of a symbol"))
}

/// The word, if the text is just its symbols in 0..q with one space or comma between them. A large file is mostly
/// such lines.
fn read_plain(text: &str, Expected { ring, length, .. }: Expected) -> Option<Vector> {
    let largest = u64::try_from(ring.modulus() - 1u32).ok()?;
    let (mut symbols, mut number) = (Vec::with_capacity(length), None);
    for byte in text.bytes().chain([b' ']) {
        match byte {
            b'0'..=b'9' if number != Some(0) => {
                number = Some(number.unwrap_or(0u64).checked_mul(10)?.checked_add((byte - b'0').into())?);
            }
            b' ' | b',' => symbols.push(number.take().filter(|&x| x <= largest)?),
            _ => return None,
        }
    }
    (symbols.len() == length).then(|| Vector::from_words(ring, symbols))
}

/// A cursor over each symbol or block of digits, and the place after the last.
fn tokens(text: &str) -> Result<(Vec<Cursor<'_>>, usize)> {
    let comment = text.match_indices('#').map(|(at, _)| at).find(|&at| is_comment(&text[at..]));
    let mut cursor = Cursor::over(text, 0..comment.unwrap_or(text.len()));
    let skip_quotes = |cursor: &mut Cursor| _ = cursor.skip_while(|c| " \n\"'".contains(c));
    skip_quotes(&mut cursor);
    let closing: Vec<&str> = std::iter::from_fn(|| cursor.eat_opening(&BRACKETS)).collect();
    let (mut tokens, mut end) = (Vec::new(), cursor.offset());
    // A comma that follows no symbol is a gap, unless only commas come after it.
    let (mut gap, mut is_after_symbol) = (None::<Cursor>, false);
    loop {
        cursor.skip_while(|c| " \n\"'|".contains(c));
        let start = cursor;
        if cursor.eat_any(&[",", ";"]) {
            gap = gap.or((!is_after_symbol).then_some(start));
            is_after_symbol = false;
            continue;
        }
        if cursor.skip_while(|c| !" \n\"'|,;[](){}<>".contains(c)).is_empty() {
            break;
        }
        if let Some(gap) = gap {
            return gap.fail(format!("the symbol at position {} is missing", tokens.len()));
        }
        tokens.push(start.until(cursor));
        (end, is_after_symbol) = (cursor.offset(), true);
    }
    for bracket in closing.iter().rev() {
        cursor.expect(bracket)?;
    }
    cursor.skip_while(|c| " \n\"',;".contains(c));
    cursor.expect_end(if closing.is_empty() { "a symbol" } else { "nothing after the closing bracket" })?;
    Ok((tokens, end))
}

/// Whether the tokens are one string of digits, or blocks of one size of which the last may be shorter.
fn is_digit_string(tokens: &[Cursor], expected: Expected) -> bool {
    let Some((last, others)) = tokens.split_last() else { return false };
    let width = |token: &Cursor| token.rest().chars().count();
    let size = width(&tokens[0]);
    let is_digits = |token: &Cursor| { *token }.skip_while(|c| c.is_ascii_digit() || c == '?') == token.rest();
    *expected.ring.modulus() <= MAX_DIGIT_MODULUS.into()
        && tokens.len() < expected.length
        && others.iter().all(|token| width(token) == size)
        && width(last) <= size
        && tokens.iter().all(is_digits)
}

fn characters(mut token: Cursor<'_>) -> impl Iterator<Item = Cursor<'_>> {
    std::iter::from_fn(move || {
        let start = token;
        token.touching()?;
        token.advance();
        Some(start.until(token))
    })
}

/// `None` for an erasure.
fn symbol(token: Cursor, position: usize, expected: Expected) -> Result<Option<BigUint>> {
    let (Expected { name, ring, .. }, mut cursor) = (expected, token);
    if cursor.eat("?") && cursor.peek().is_none() {
        let refusal = || token.fail(format!("position {position} is erased, and this {name} must have every symbol"));
        return if expected.takes_erasures { Ok(None) } else { refusal() };
    }
    let value = integer(token).filter(|value| value.magnitude() < ring.modulus());
    value.map(|value| Some(ring.int(value))).ok_or_else(|| {
        let shown = if token.rest().len() > 24 { "the entry".to_owned() } else { format!("`{}`", token.rest()) };
        let range = match ring.modulus().bits() {
            ..=20 => format!("0 to {}", ring.modulus() - 1u32),
            _ => format!("0 to {}^{} - 1", ring.p(), ring.a()),
        };
        let is_run_together = token.rest().len() == expected.length && expected.length > 1;
        let advice = match (is_run_together && *ring.modulus() > MAX_DIGIT_MODULUS.into(), expected.takes_erasures) {
            (true, _) => ", with spaces between them",
            (false, true) => ", or ? for an erasure",
            (false, false) => "",
        };
        token.error(format!("{shown} at position {position} is not a symbol: use {range} or their negatives{advice}"))
    })
}

/// `3`, `-1`, `+1` or `2^63`, or `3.0` as a spreadsheet writes it.
fn integer(mut token: Cursor) -> Option<BigInt> {
    let sign = if token.eat("+") { 1 } else { token.sign() };
    let magnitude = match whole_float(&mut token) {
        Some(small) => small.into(),
        None => token.power().ok()?,
    };
    token.rest().is_empty().then(|| BigInt::from(magnitude) * sign)
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;

    fn word(text: &str, q: u64, length: usize) -> Result<String> {
        let received = parse_word(text, &Zq::from_modulus(&q.into()).unwrap(), length)?;
        let symbol = |(j, x): (usize, BigUint)| if received.is_erased(j) { "?".to_owned() } else { x.to_string() };
        Ok(received.word().iter().enumerate().map(symbol).join(" "))
    }

    #[test]
    fn every_usual_spelling_gives_the_same_word() {
        for text in [
            "1 0 2 3",
            "1,0,2,3",
            " 1, 0, 2, -1,,",
            "[ 1 0 2 3 ];",
            "[[1,0,2,3]]",
            "(1\t0 | −2 3)",
            "\"1\";\"0\";\"2\";\"3\"",
            "1023",
            "10 23",
            "102 3 # the last block is short",
            "+1.0 00 2^1 3.00E+00",
            "１０２３",
        ] {
            assert_eq!(word(text, 4, 4).as_deref(), Ok("1 0 2 3"), "{text}");
        }
        assert_eq!(word("?0?3", 4, 4).as_deref(), Ok("? 0 ? 3"));
        assert_eq!(word("10 ? -3", 13, 3).as_deref(), Ok("10 ? 10"));
        assert_eq!(word("[]", 4, 0).as_deref(), Ok(""));
    }

    #[test]
    fn a_refusal_has_its_place() {
        for (text, q, offset, cause) in [
            ("1 0 2", 4, 5, "has 3 symbols, and the code needs 4"),
            ("[1 0 2]", 4, 6, "has 3 symbols"),
            ("1 0 2 3 1 1", 4, 8, "has 6 symbols"),
            ("10231", 4, 4, "has 5 symbols"),
            ("", 4, 0, "has 0 symbols"),
            ("1 0 4 3", 4, 4, "`4` at position 2 is not a symbol: use 0 to 3"),
            ("1 -4 2 3", 4, 2, "`-4` at position 1"),
            ("1043", 4, 2, "`4` at position 2"),
            ("1 0 23", 4, 4, "`23` at position 2"),
            ("1 x 2 3", 4, 2, "`x` at position 1"),
            ("1 1.5 2 3", 4, 2, "`1.5` at position 1"),
            ("1 - 1 2 3", 4, 2, "`-` at position 1"),
            ("#N/A,0,2,3", 4, 0, "`#N/A` at position 0"),
            ("1,,2,3", 4, 2, "position 1 is missing"),
            ("[1 0 2 3", 4, 8, "expected `]`"),
            ("[1 0] [2 3]", 4, 6, "nothing after the closing bracket"),
            ("1023", 16, 0, "with spaces between them"),
        ] {
            let error = word(text, q, 4).unwrap_err();
            assert!(error.offset() == offset && error.to_string().contains(cause), "{text}: {error:?}");
        }
        assert_eq!(parse_message("1 ?", &Zq::new(2, 2).unwrap(), 2).unwrap_err().offset(), 2);
    }

    #[test]
    fn lines_keep_their_numbers() {
        assert_eq!(word_lines("# two words\n1 0\n\n,,\n#N/A\n").collect_vec(), [(2, "1 0"), (5, "#N/A")]);
    }
}
