//! A weight enumerator as a polynomial.

use itertools::Itertools;
use num_traits::One;
use unicode_width::UnicodeWidthStr;

use super::Style;
use crate::algebra::Term;

impl Style {
    /// `x₂`, or `x2`.
    pub(crate) fn variable(self, index: usize) -> String {
        if self.ascii { format!("x{index}") } else { self.indexed("x", index as u64) }
    }

    /// `14 x₀⁴ x₂⁴`, or `14*x0^4*x2^4` as other systems read it.
    fn term(self, Term { exponents, count, .. }: &Term) -> String {
        let occurring = exponents.iter().enumerate().filter(|&(_, &exponent)| exponent > 0);
        let powers = occurring.map(|(index, exponent)| self.short_power(self.variable(index), exponent));
        (!count.is_one()).then(|| self.number(count)).into_iter().chain(powers).join(self.glyph(" ", "*"))
    }

    /// The sum of `terms`, in lines of whole terms that keep within `columns` where they can. Each line but the last
    /// ends in a plus sign.
    pub(crate) fn sum_of_terms(self, terms: &[Term], columns: usize) -> impl Iterator<Item = String> {
        terms.iter().map(move |term| self.term(term)).peekable().batching(move |terms| {
            let mut line = terms.next()?;
            while let Some(term) = terms.next_if(|term| line.width() + term.width() + " +  +".len() <= columns) {
                line = line + " + " + &term;
            }
            Some(if terms.peek().is_some() { line + " +" } else { line })
        })
    }
}
