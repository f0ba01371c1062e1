//! Integers, residues and words.

use itertools::Itertools;
use num_bigint::{BigInt, BigUint, Sign};
use num_traits::{ToPrimitive, Zero};

use super::{Entries, Style};
use crate::algebra::{Base, Vector};

/// Counts of more digits are shown rounded.
const COUNT_DIGITS: usize = 15;
/// In a longer word nobody counts the zeros to find a position.
const SHORT_WORD: usize = 64;

/// log10 of x > 0, from its leading bits.
pub(crate) fn log10(x: &BigUint) -> f64 {
    let shift = x.bits().saturating_sub(64);
    (x >> shift).to_f64().unwrap_or(1.0).log10() + shift as f64 * std::f64::consts::LOG10_2
}

impl Style {
    /// x in full if it fits the width, and otherwise rounded, as `≈1.18e21`.
    pub(crate) fn number(self, x: &BigUint) -> String {
        if x.bits() / 4 <= self.width as u64 {
            let exact = x.to_string();
            if exact.len() <= self.width || exact.len() <= 7 {
                return self.fit(exact);
            }
        }
        let exponent = (log10(x) - 9.995f64.log10()).ceil();
        let rounded = format!("{}{:.2}e{exponent}", self.glyph("≈", "~"), 10f64.powf(log10(x) - exponent));
        if rounded.chars().count() <= self.width { rounded } else { self.fit(self.ellipsis().to_owned()) }
    }

    /// A count, rounded where its digits would tell a reader nothing.
    pub(crate) fn count(self, count: &BigUint) -> String {
        self.within(self.width.min(COUNT_DIGITS)).number(count)
    }

    /// The count base^exponent, as a power once it is large. It is never multiplied out then.
    pub(crate) fn count_as_power(self, base: u64, exponent: u64) -> String {
        let value = u32::try_from(exponent).ok().and_then(|exponent| base.checked_pow(exponent));
        match value.filter(|&value| value < 10_000_000) {
            Some(value) => value.to_string(),
            None => self.short_power(base, exponent),
        }
    }

    fn integer(self, x: &BigInt) -> String {
        match x.sign() {
            Sign::Minus => self.fit(format!("-{}", self.within(self.width.saturating_sub(1)).number(x.magnitude()))),
            _ => self.number(x.magnitude()),
        }
    }

    /// The residue x. Among p-adic digits, what is plainly a small integer is written as one.
    pub(crate) fn entry(self, base: &Base, x: &BigUint) -> String {
        match self.entries {
            Entries::Signed => self.integer(&base.residues().signed(x)),
            Entries::Unsigned => self.number(x),
            Entries::Digits => small_integer(base, x).map_or_else(|| self.digits(base, x), |x| self.integer(&x)),
        }
    }

    /// x in base p, with colons between the digits if p > 10; see [`Entries::Digits`].
    pub(crate) fn digits(self, base: &Base, x: &BigUint) -> String {
        let (p, count) = (base.p(), base.residues().a());
        let separator = if p > 10 { ":" } else { "" };
        let shown = u32::try_from(self.width).map_or(count, |width| width.min(count));
        let mut digits = base.residues().digits(x, shown);
        if !base.is_p_adic() && shown == count {
            let whole = self.indexed(&digits.iter().rev().join(separator), p);
            if whole.chars().count() <= self.width {
                return whole;
            }
        }
        let mut used = self.ellipsis().chars().count();
        digits.retain(|digit| {
            used += digit.to_string().len() + separator.len();
            used <= self.width.saturating_add(separator.len())
        });
        self.fit(digits.iter().join(separator) + self.ellipsis())
    }

    /// The entries of a word with spaces between, position 0 first.
    pub(crate) fn word(self, base: &Base, word: &Vector) -> String {
        self.join(word.iter().map(|x| self.entry(base, &x)), " ")
    }

    /// A [word](Self::word), but a long one that is mostly zeros by its support: `1 at 0 5; 3 at 9; 0 elsewhere`.
    pub(crate) fn witness(self, base: &Base, word: &Vector) -> String {
        let support = word.iter().enumerate().filter(|(_, x)| !x.is_zero()).map(|(i, x)| (x, i)).collect_vec();
        if word.len() <= SHORT_WORD || 4 * support.len() > word.len() {
            return self.word(base, word);
        }
        let symbols = support.into_iter().into_group_map().into_iter().sorted_unstable_by_key(|(_, places)| places[0]);
        let parts = symbols.map(|(x, places)| format!("{} at {}", self.entry(base, &x), places.iter().format(" ")));
        self.join(parts.chain(["0 elsewhere".to_owned()]), "; ")
    }
}

/// A p-adic x as an integer, if at least three quarters of its digits are those of 0 or -1.
pub(super) fn small_integer(base: &Base, x: &BigUint) -> Option<BigInt> {
    let is_small = |x: &BigInt| x.bits() <= (base.residues().modulus().bits() / 4).clamp(1, 64);
    base.is_p_adic().then(|| base.residues().signed(x)).filter(is_small)
}
