//! The patterns of a code: the valuations of its rarest words, and its hyperplanes.

use itertools::Itertools;
use num_bigint::BigUint;

use super::colours::{ENOUGH_PATTERNS, Patterns};
use super::hyperplanes;
use crate::algebra::code::weights::listing::{KeyedListing, Numbering};
use crate::algebra::linear::{Matrix, StandardForm};
use crate::algebra::numbers::Vector;
use crate::algebra::runtime::{Control, Result};

/// The most words to list.
const MAX_LISTED_WORDS: f64 = 2.4e7;
/// From this prime on, hyperplanes give the zeros of the words more quickly than a list does.
const FEWER_HYPERPLANES_FROM: u64 = 11;
/// Over a larger field, a code that could be listed always has few enough hyperplanes.
const MAX_LISTED_PRIME: u64 = 71;
/// Words are listed mod at most this.
const MAX_LISTED_MODULUS: u64 = 128;
/// The rarest kinds of word are kept, up to this many words but at least the first that tells something.
const MAX_KEPT_WORDS: u64 = 40_000;

/// Adds the families of patterns that take at most `effort` steps each, and tells whether there are any.
pub(super) fn add_patterns(patterns: &mut Patterns, code: &StandardForm, effort: f64) -> Result<bool> {
    let (ring, mut has_any) = (code.basis().ring(), false);
    // Words mod p^2 and beyond show how the layers fit together.
    let deepest = MAX_LISTED_MODULUS.ilog(ring.p()).min(ring.a());
    for digits in (2..=deepest).rev() {
        if let Some(words) = rare_words(&code.basis().to_ring(&ring.with_exponent(digits)), effort)? {
            patterns.add_family(words);
            has_any = true;
            break;
        }
    }
    for layer in layers(code) {
        let list = || rare_words(&layer.to_ring(&ring.with_exponent(1)), effort);
        let (mut words, mut hyperplanes) = (None, None);
        if ring.p() < FEWER_HYPERPLANES_FROM {
            words = list()?;
        }
        // Over GF(2) and GF(3), hyperplanes have nothing to add to the words.
        if words.is_none() || *layer.ring().modulus() > 3u32.into() {
            hyperplanes = hyperplanes::patterns(&layer, effort);
        }
        if words.is_none() && hyperplanes.is_none() {
            words = list()?;
        }
        has_any |= words.is_some() || hyperplanes.is_some();
        patterns.add_family(words.into_iter().flatten());
        patterns.add_family(hyperplanes.into_iter().flatten());
    }
    Ok(has_any)
}

/// Bases of the free codes that the automorphisms preserve, or of their duals where those are smaller.
///
/// If v < w are successive valuations of the rows, the x with p^v·x in the code are a free code mod p^(w - v).
fn layers(code: &StandardForm) -> Vec<Matrix> {
    let (ring, length) = (code.basis().ring(), code.basis().columns());
    let levels = code.valuations().iter().copied().dedup().chain([ring.a()]);
    let layer = |(v, w): (u32, u32)| {
        let ring = ring.with_exponent(w - v);
        let rows = code.basis().rows().iter().zip(code.valuations()).filter(|&(_, &own)| own <= v);
        let basis = Matrix::new(&ring, length, rows.map(|(row, &own)| row.divided_by_p_power(own).to_ring(&ring)));
        if 2 * basis.rows().len() > length { StandardForm::new(&basis).kernel() } else { basis }
    };
    levels.tuple_windows().map(layer).filter(|basis| !basis.rows().is_empty()).collect()
}

/// The valuations of the rarest kinds of word in the span of `rows`; `None` if it has more than `effort` words.
fn rare_words(rows: &Matrix, effort: f64) -> Result<Option<Vec<Vec<u8>>>> {
    let (ring, length, form) = (rows.ring(), rows.columns(), StandardForm::new(rows));
    let log_size: u32 = form.valuations().iter().map(|v| ring.a() - v).sum();
    if ring.p() > MAX_LISTED_PRIME || (ring.p() as f64).powf(log_size.into()) > effort.min(MAX_LISTED_WORDS) {
        return Ok(None);
    }
    let valuations = (0..ring.p().pow(ring.a())).map(|x| ring.valuation(&x.into()) as u8).collect_vec();
    // A word's kind is how many units it has, and how many other nonzero symbols.
    let key = |x: &BigUint| match ring.valuation(x) {
        0 => BigUint::from(length + 1),
        v => BigUint::from(v < ring.a()),
    };
    let words = Numbering::new(&form);
    let Some(listing) = KeyedListing::new(&words, key) else { return Ok(None) };
    let counts = listing.histogram(1, &Control::current(), |_| {})?;
    let (mut kept, mut total) = (vec![false; counts.len()], 0);
    for key in (1..counts.len()).filter(|&key| counts[key] > 0).sorted_by_key(|&key| counts[key]) {
        if total + counts[key] <= MAX_KEPT_WORDS || total < length as u64 && counts[key] <= 8 * MAX_KEPT_WORDS {
            kept[key] = true;
            total += counts[key];
        }
    }
    let pattern =
        |word: &Vector| word.words().expect("q is small").iter().map(|&x| valuations[x as usize]).collect_vec();
    let kinds = listing.select(|key| kept[key]).into_iter().into_group_map_by(|word| {
        let pattern = pattern(word);
        [0, ring.a() as u8].map(|v| pattern.iter().filter(|&&own| own == v).count())
    });
    // Every pattern slows each step of the search, so once there are enough, a kind must add to the span.
    let (mut patterns, mut span) = (Vec::new(), StandardForm::new(&Matrix::new(ring, length, [])));
    for (_, words) in kinds.into_iter().sorted_by_key(|(kind, words)| (words.len(), *kind)) {
        if grow(&mut span, &words, &form) || patterns.len() < ENOUGH_PATTERNS {
            patterns.extend(words.iter().map(pattern).sorted_unstable().dedup());
        }
    }
    Ok(Some(patterns))
}

/// Adds `words` to `span`, which lies in `whole`, and tells whether that made it larger.
fn grow(span: &mut StandardForm, words: &[Vector], whole: &StandardForm) -> bool {
    let mut has_grown = false;
    for word in words {
        if span.valuations() != whole.valuations() && !span.contains(word) {
            let rows = span.basis().rows().iter().chain([word]).cloned();
            *span = StandardForm::new(&Matrix::new(word.ring(), word.len(), rows));
            has_grown = true;
        }
    }
    has_grown
}
