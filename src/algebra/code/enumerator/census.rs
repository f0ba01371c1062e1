//! An enumerator from a listing of all the words.

use std::collections::HashMap;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::{Shape, Term};
use crate::algebra::code::linear_code::Code;
use crate::algebra::code::weights::listing::{KeyedListing, Numbering};
use crate::algebra::code::weights::{MAX_TABULATED_BITS, SYMBOL_SECONDS, WORD_SECONDS};
use crate::algebra::runtime::{Control, Result, check_cancelled, too_large};

/// log2 of the most words that are looked up one by one: about an hour.
const MAX_HASHED_BITS: f64 = 34.0;
/// Roughly what that takes for each word, and for each of its symbols and variables.
const HASHED_WORD_SECONDS: f64 = 8e-8;
const HASHED_SYMBOL_SECONDS: f64 = 3e-9;
const WORDS_BETWEEN_REPORTS: usize = 1 << 10;

pub(super) struct Census<'a> {
    shape: &'a Shape,
    /// Whether the exponents, as the digits of one number, are a key small enough to count in an array.
    is_tabulated: bool,
}

impl<'a> Census<'a> {
    /// Refuses too many words.
    pub fn new(shape: &'a Shape) -> Result<Self> {
        let largest_key = (shape.length as u64 + 1).checked_pow(shape.variables() as u32 - 2);
        let is_tabulated = largest_key.is_some_and(|key| KeyedListing::fits(shape.q, shape.length, key));
        let most = if is_tabulated { MAX_TABULATED_BITS } else { MAX_HASHED_BITS };
        if shape.bits() > most {
            too_large!(
                "this code has {}^{} words, too many to list: the limit is 2^{most}",
                shape.ring.p(),
                shape.log_size
            );
        }
        Ok(Self { shape, is_tabulated })
    }

    /// On one core.
    pub fn seconds(&self) -> f64 {
        let per_word = match self.is_tabulated {
            true => WORD_SECONDS + SYMBOL_SECONDS * self.shape.length as f64,
            false => HASHED_WORD_SECONDS + HASHED_SYMBOL_SECONDS * (self.shape.length + self.shape.variables()) as f64,
        };
        self.shape.bits().exp2() * per_word
    }

    /// `code` has this shape.
    pub fn count(&self, code: &Code, threads: usize, report: impl FnMut(f64)) -> Result<Vec<Term>> {
        if self.is_tabulated { self.tabulate(code, threads, report) } else { self.one_by_one(code, report) }
    }

    /// The exponent of variable 0 follows from the others, so it has no digit.
    fn tabulate(&self, code: &Code, threads: usize, report: impl FnMut(f64)) -> Result<Vec<Term>> {
        let (shape, radix) = (self.shape, self.shape.length + 1);
        let place = |variable: usize| if variable == 0 { 0 } else { radix.pow(variable as u32 - 1) };
        let key = |symbol: &BigUint| place(shape.variable_of(symbol.to_usize().expect("q is small"))).into();
        let words = Numbering::new(&code.standard_form()?);
        let counts =
            KeyedListing::new(&words, key).expect("the keys fit").histogram(threads, &Control::current(), report)?;
        let term = |(key, count): (usize, u64)| {
            let mut exponents = vec![0];
            exponents.extend((1..shape.variables()).map(|variable| (key / place(variable) % radix) as u32));
            exponents[0] = shape.length as u32 - exponents.iter().sum::<u32>();
            Term { exponents, count: count.into() }
        };
        Ok(counts.into_iter().enumerate().filter(|&(_, count)| count > 0).map(term).collect())
    }

    fn one_by_one(&self, code: &Code, mut report: impl FnMut(f64)) -> Result<Vec<Term>> {
        let (mut counts, mut exponents) = (HashMap::<Vec<u32>, u64>::new(), vec![0; self.shape.variables()]);
        for (done, word) in code.words()?.enumerate() {
            if done % WORDS_BETWEEN_REPORTS == 0 {
                check_cancelled()?;
                report(done as f64 / self.shape.bits().exp2());
            }
            exponents.fill(0);
            for &symbol in word.words().expect("q is small") {
                exponents[self.shape.variable_of(symbol as usize)] += 1;
            }
            if let Some(count) = counts.get_mut(&exponents) {
                *count += 1;
            } else {
                counts.insert(exponents.clone(), 1);
                self.shape.check_terms(counts.len())?;
            }
        }
        Ok(counts.into_iter().map(|(exponents, count)| Term { exponents, count: count.into() }).collect())
    }
}
