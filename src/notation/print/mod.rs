//! Mathematics as text. Everything is a method of [`Style`].

mod code;
mod cut;
mod display;
mod enumerator;
mod monomial;
mod number;
mod polynomial;

use std::fmt::Display;

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

pub(crate) use self::number::log10;
use super::parse::{SUBSCRIPTS, SUPERSCRIPTS};
use super::plain_text;
use crate::algebra::Base;

/// How a residue is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Entries {
    /// The integer nearest to zero.
    #[default]
    Signed,
    /// The integer in 0..q.
    Unsigned,
    /// In base p: `011₂` in Z/8, and `0110…` with the lowest digit first for a p-adic number.
    Digits,
}

impl Entries {
    /// Every style.
    pub(crate) const ALL: [Self; 3] = [Self::Unsigned, Self::Signed, Self::Digits];

    /// What suits words and matrices over `base`.
    pub(crate) fn default_for(base: &Base) -> Self {
        if base.is_p_adic() { Self::Digits } else { Self::Unsigned }
    }

    /// The name in flags and files.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Signed => "signed",
            Self::Unsigned => "unsigned",
            Self::Digits => "digits",
        }
    }
}

/// The choices behind all output. Text is cut to `width` columns with an ellipsis, and what would
/// be cut is never formatted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Style {
    pub(crate) ascii: bool,
    pub(crate) entries: Entries,
    pub(crate) width: usize,
}

impl Style {
    /// Signed entries, and no limit on the width.
    pub(crate) const fn new(ascii: bool) -> Self {
        Self { ascii, entries: Entries::Signed, width: usize::MAX }
    }

    pub(crate) fn with_entries(self, entries: Entries) -> Self {
        Self { entries, ..self }
    }

    /// The same style for at most `width` columns.
    pub(crate) fn within(self, width: usize) -> Self {
        Self { width, ..self }
    }

    /// Whichever spelling the terminal can show.
    pub(crate) fn glyph<'a>(self, unicode: &'a str, ascii: &'a str) -> &'a str {
        if self.ascii { ascii } else { unicode }
    }

    pub(crate) fn ellipsis(self) -> &'static str {
        self.glyph("…", "...")
    }

    /// A user's text as one [harmless](plain_text) line; in ASCII any other character is `?`.
    pub(crate) fn text(self, text: &str) -> String {
        let shown = |c: char| if self.ascii && !c.is_ascii() { '?' } else { c };
        self.fit(plain_text(text).chars().map(shown).collect())
    }

    /// `text`, cut to the width.
    pub(crate) fn fit(self, text: String) -> String {
        if text.width() <= self.width {
            return text;
        }
        let Some(room) = self.width.checked_sub(self.ellipsis().width()) else { return ".".repeat(self.width) };
        let mut used = 0;
        let fits = |c: &char| {
            used += c.width().unwrap_or(0);
            used <= room
        };
        text.chars().take_while(fits).chain(self.ellipsis().chars()).collect()
    }

    /// As many whole `parts` as fit, asking for no more than that.
    pub(crate) fn join(self, parts: impl IntoIterator<Item = String>, separator: &str) -> String {
        self.join_parts(&mut parts.into_iter(), separator)
    }

    fn join_parts(self, parts: &mut dyn Iterator<Item = String>, separator: &str) -> String {
        let cut_mark = format!("{} {}", separator.trim_end(), self.ellipsis());
        let (mut line, mut used, mut last_cut) = (String::new(), 0, None);
        for (i, part) in parts.enumerate() {
            let separator = if i == 0 { "" } else { separator };
            line.extend([separator, &part]);
            used += separator.width() + part.width();
            if used > self.width {
                return last_cut.map_or_else(|| self.fit(line.clone()), |end| format!("{}{cut_mark}", &line[..end]));
            }
            if used + cut_mark.width() <= self.width {
                last_cut = Some(line.len());
            }
        }
        line
    }

    /// `base` with a raised exponent, which may be `inf`.
    pub(crate) fn power(self, base: impl Display, exponent: impl Display) -> String {
        format!("{base}{}", self.raised(&exponent.to_string()))
    }

    fn raised(self, exponent: &str) -> String {
        match in_digits(exponent, SUPERSCRIPTS).filter(|_| !self.ascii) {
            Some(raised) => raised,
            None if exponent == "inf" => format!("^{}", self.infinity()),
            None => format!("^{exponent}"),
        }
    }

    /// [`power`](Self::power), but an exponent of 1 is left out.
    fn short_power(self, base: impl Display, exponent: impl Display) -> String {
        if exponent.to_string() == "1" { base.to_string() } else { self.power(base, exponent) }
    }

    /// `base` with a lowered index.
    fn indexed(self, base: &str, index: u64) -> String {
        match in_digits(&index.to_string(), SUBSCRIPTS).filter(|_| !self.ascii) {
            Some(lowered) => format!("{base}{lowered}"),
            None => format!("{base}_{index}"),
        }
    }

    pub(crate) fn infinity(self) -> &'static str {
        self.glyph("∞", "inf")
    }
}

/// A decimal numeral in other glyphs.
fn in_digits(numeral: &str, glyphs: [char; 10]) -> Option<String> {
    numeral.chars().map(|c| Some(glyphs[c.to_digit(10)? as usize])).collect()
}
