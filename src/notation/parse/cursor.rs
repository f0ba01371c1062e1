//! A place in the text, and the spellings that all parsers share.

use num_bigint::{BigInt, BigUint};

use super::{MAX_NESTING, ParseError, Result};

pub(in crate::notation) const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
pub(in crate::notation) const SUBSCRIPTS: [char; 10] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'];
const DECIMALS: [char; 10] = ['0', '1', '2', '3', '4', '5', '6', '7', '8', '9'];

/// Reading a number takes time quadratic in its length.
pub(super) const MAX_DIGITS: usize = 500_000;

/// The plain character that a typeset one stands for, in lower case.
fn plain(c: char) -> char {
    match c {
        '·' | '⋅' | '∙' | '•' | '×' | '∗' => '*',
        'ˆ' => '^',
        '𝑋' | '𝑥' | '𝐗' | '𝐱' => 'x',
        '𝑓' => 'f',
        '𝑃' => 'p',
        '𝜆' => 'λ',
        'ℤ' => 'z',
        '𝔽' => 'f',
        // The pieces of tall brackets.
        '⎛'..='⎦' => '|',
        '⟨' | '〈' => '<',
        '⟩' | '〉' => '>',
        '\u{200b}' | '\u{2060}' | '\u{feff}' => ' ',
        '\n' | '\r' => '\n',
        _ if c.is_whitespace() => ' ',
        _ => narrow(c).to_ascii_lowercase(),
    }
}

/// The ASCII character for a dash or a full-width form, and any other as it is.
pub(super) fn narrow(c: char) -> char {
    match c {
        '\u{2010}'..='\u{2015}' | '−' | '﹣' => '-',
        '！'..='～' => char::from_u32(c as u32 - 0xfee0).unwrap_or(c),
        _ => c,
    }
}

/// Copying a cursor is how a parser looks ahead.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, at: 0 }
    }

    /// A cursor that sees only `part` of the text, while its errors count from the start of the whole.
    pub(super) fn over(text: &'a str, part: std::ops::Range<usize>) -> Self {
        Self { text: &text[..part.end], at: part.start }
    }

    pub(super) fn rest(self) -> &'a str {
        &self.text[self.at..]
    }

    /// The place, in bytes from the start of the text.
    pub(super) fn offset(self) -> usize {
        self.at
    }

    /// A cursor that sees the text from here to the place of `end`.
    pub(super) fn until(self, end: Self) -> Self {
        Self::over(self.text, self.at..end.at)
    }

    /// Moves to the place of `other`, which may see less of the text.
    pub(super) fn skip_to(&mut self, other: Self) {
        self.at = other.at;
    }

    /// A cursor that sees the rest of this line.
    pub(super) fn line(self) -> Self {
        let length = self.rest().find(['\n', '\r']).unwrap_or(self.rest().len());
        Self::over(self.text, self.at..self.at + length)
    }

    /// The next character of this line that is not white space.
    pub(super) fn peek_in_line(mut self) -> Option<char> {
        self.skip_while(|c| c == ' ');
        self.touching().filter(|&c| c != '\n')
    }

    /// The character right here, in lower case, if it is visible ASCII and no backslash. Most are, and a large file
    /// asks millions of times.
    fn ordinary(self) -> Option<u8> {
        match *self.text.as_bytes().get(self.at)? {
            byte @ (b'!'..=b'[' | b']'..=b'~') => Some(byte.to_ascii_lowercase()),
            _ => None,
        }
    }

    /// The next character, even a space.
    pub(super) fn touching(self) -> Option<char> {
        match self.ordinary() {
            Some(byte) => Some(byte.into()),
            None => self.rest().chars().next().map(plain),
        }
    }

    pub(super) fn advance(&mut self) {
        self.at += self.rest().chars().next().map_or(0, char::len_utf8);
    }

    pub(super) fn skip_while(&mut self, skips: impl Fn(char) -> bool) -> &'a str {
        let start = self.at;
        while self.touching().is_some_and(&skips) {
            self.advance();
        }
        &self.text[start..self.at]
    }

    /// GAP ends a line that it wraps with a backslash, even inside a number.
    fn skip_continuation(&mut self) -> bool {
        let found = ["\\\r\n", "\\\n"].into_iter().find(|mark| self.rest().starts_with(mark));
        self.at += found.map_or(0, str::len);
        found.is_some()
    }

    /// Skips white space, and tells whether a line ended in it.
    pub(super) fn skip_space(&mut self) -> bool {
        let mut line_ended = false;
        while self.ordinary().is_none() {
            line_ended |= self.skip_while(|c| c == ' ' || c == '\n').contains(['\n', '\r']);
            if !self.skip_continuation() {
                break;
            }
        }
        line_ended
    }

    /// The cursor after any white space.
    pub(super) fn ahead(mut self) -> Self {
        self.skip_space();
        self
    }

    /// The next character that is not white space.
    pub(super) fn peek(self) -> Option<char> {
        self.ahead().touching()
    }

    pub(super) fn sees_digit(self) -> bool {
        self.peek().is_some_and(|c| c.is_ascii_digit())
    }

    /// Takes `spelling`, given in lower case, if it comes next after any white space.
    pub(super) fn eat(&mut self, spelling: &str) -> bool {
        if let (Some(found), [expected, ..]) = (self.ordinary(), spelling.as_bytes())
            && found != *expected
        {
            return false;
        }
        let mut cursor = self.ahead();
        for expected in spelling.chars() {
            cursor.skip_continuation();
            if cursor.touching() != Some(expected) {
                return false;
            }
            cursor.advance();
        }
        *self = cursor;
        true
    }

    pub(super) fn eat_any(&mut self, spellings: &[&str]) -> bool {
        spellings.iter().any(|spelling| self.eat(spelling))
    }

    pub(super) fn eat_infinity(&mut self) -> bool {
        self.eat_any(&["infinity", "infty", "inf", "\\infty", "∞", "oo"])
    }

    /// Takes `spelling` as [`eat`](Self::eat) does, unless it is only the start of a longer word.
    pub(super) fn eat_word(&mut self, spelling: &str) -> bool {
        self.eat_if(|after| after.eat(spelling) && !after.touching().is_some_and(char::is_alphabetic))
    }

    /// Takes what `read` takes if that tells of success, and otherwise nothing.
    pub(super) fn eat_if(&mut self, read: impl FnOnce(&mut Self) -> bool) -> bool {
        let mut after = *self;
        let found = read(&mut after);
        if found {
            *self = after;
        }
        found
    }

    /// Takes one of these opening brackets, and gives the one that closes it.
    pub(super) fn eat_opening(&mut self, brackets: &[(&str, &'static str)]) -> Option<&'static str> {
        brackets.iter().find(|(open, _)| self.eat(open)).map(|&(_, close)| close)
    }

    /// Takes any minus sign, and gives 1 or -1.
    pub(super) fn sign(&mut self) -> i32 {
        if self.eat("-") { -1 } else { 1 }
    }

    /// Takes a name as programs write it, such as `G`, `np` or `residue_ring`, if one comes next.
    pub(super) fn name(&mut self) -> Option<&'a str> {
        self.peek().filter(|&c| c.is_alphabetic() || c == '_')?;
        self.skip_space();
        Some(self.skip_while(|c| c.is_alphanumeric() || c == '_'))
    }

    /// Passes the bracket that opens here, with all that it holds. Tells whether it is closed.
    pub(super) fn skip_bracket(&mut self) -> bool {
        let mut depth = 0;
        self.skip_space();
        while let Some(c) = self.touching() {
            self.advance();
            match c {
                '(' | '[' | '{' => depth += 1,
                ')' | ']' | '}' => depth -= 1,
                _ => {}
            }
            if depth <= 0 {
                return true;
            }
        }
        false
    }

    pub(super) fn expect(&mut self, spelling: &str) -> Result<()> {
        if self.eat(spelling) { Ok(()) } else { self.unexpected(&format!("`{spelling}`")) }
    }

    pub(super) fn expect_end(self, otherwise: &str) -> Result<()> {
        if self.peek().is_none() { Ok(()) } else { self.unexpected(otherwise) }
    }

    /// An error at the next character that is not white space.
    pub(super) fn error(self, message: impl Into<String>) -> ParseError {
        let place = if self.peek().is_some() { self.ahead().at } else { self.at };
        ParseError::new(self.text, place, message)
    }

    pub(super) fn fail<T>(self, message: impl Into<String>) -> Result<T> {
        Err(self.error(message))
    }

    pub(super) fn unexpected<T>(self, expected: &str) -> Result<T> {
        Err(self.mismatch(expected))
    }

    fn mismatch(self, expected: &str) -> ParseError {
        self.error(match self.ahead().rest().chars().next() {
            Some(c) if c.is_ascii_graphic() => format!("expected {expected}, found `{c}`"),
            Some(c) => format!("expected {expected}, found the character U+{:04X}", c as u32),
            None => format!("expected {expected}, but the text ends"),
        })
    }

    /// Refuses a bracket here, inside so many open ones.
    pub(super) fn check_nesting(self, depth: usize) -> Result<()> {
        if depth == MAX_NESTING {
            return self.fail(format!("brackets nest too deeply: the limit is {MAX_NESTING}"));
        }
        Ok(())
    }

    /// The values of the digits that start right here.
    fn digits_in(&mut self, glyphs: [char; 10]) -> Result<Vec<u8>> {
        let (start, mut digits) = (*self, Vec::new());
        while let Some(digit) = self.touching().and_then(|c| glyphs.iter().position(|&glyph| glyph == c)) {
            if digits.len() == MAX_DIGITS {
                return start.fail(format!("this number is too long: the limit is {MAX_DIGITS} digits"));
            }
            digits.push(digit as u8);
            self.advance();
            self.skip_continuation();
        }
        Ok(digits)
    }

    fn number_in(&mut self, glyphs: [char; 10]) -> Result<Option<BigUint>> {
        let digits = self.digits_in(glyphs)?;
        Ok(BigUint::from_radix_be(&digits, 10).filter(|_| !digits.is_empty()))
    }

    /// The digits of the next number, one by one.
    pub(super) fn digits(&mut self) -> Result<Vec<u8>> {
        if !self.sees_digit() {
            return self.unexpected("a digit");
        }
        self.skip_space();
        self.digits_in(DECIMALS)
    }

    pub(super) fn natural(&mut self) -> Result<BigUint> {
        let start = *self;
        self.skip_space();
        self.number_in(DECIMALS)?.map_or_else(|| start.unexpected("a whole number"), Ok)
    }

    /// `12` or `-3`.
    pub(super) fn integer(&mut self) -> Result<BigInt> {
        let sign = self.sign();
        Ok(BigInt::from(self.natural()?) * sign)
    }

    /// What `read` reads, in braces, in parentheses or bare.
    pub(super) fn enclosed<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let close = self.eat_opening(&[("{", "}"), ("(", ")")]);
        let value = read(self)?;
        close.map_or(Ok(()), |close| self.expect(close))?;
        Ok(value)
    }

    /// An exponent, if one follows: `^3`, `**3`, `^{3}` or `³`.
    pub(super) fn exponent(&mut self) -> Result<Option<BigUint>> {
        if self.eat_any(&["^", "**"]) {
            return self.enclosed(Self::natural).map(Some);
        }
        if self.peek().is_some_and(|c| SUPERSCRIPTS.contains(&c)) {
            self.skip_space();
        }
        self.number_in(SUPERSCRIPTS)
    }

    /// A subscript that starts right here, if one does: `_1`, `_{1}` or `₁`.
    pub(super) fn subscript(&mut self) -> Result<Option<BigUint>> {
        if self.touching() == Some('_') {
            self.advance();
            return self.enclosed(Self::natural).map(Some);
        }
        self.number_in(SUBSCRIPTS)
    }

    /// The index after the letter of a factor or a prime ideal.
    pub(super) fn index(&mut self, example: &str) -> Result<usize> {
        let start = *self;
        let index = match self.subscript()? {
            Some(index) => Some(index),
            None => self.number_in(DECIMALS)?,
        };
        match index {
            Some(index) => index.try_into().or_else(|_| start.fail("no ring has so many factors")),
            None => start.unexpected(&format!("an index, as in {example}")),
        }
    }
}
