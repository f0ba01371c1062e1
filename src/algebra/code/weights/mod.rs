//! Weight distributions.

pub(super) mod listing;
mod macwilliams;

use std::collections::BTreeMap;
use std::time::Duration;

use num_bigint::BigUint;

use self::listing::{KeyedListing, Numbering};
use self::macwilliams::{MAX_ENUMERATOR_BITS, Transform};
use super::linear_code::Code;
use super::metric::Metric;
use crate::algebra::numbers::Zq;
use crate::algebra::runtime::{Control, Result, check_cancelled, invalid, thread_count, too_large};

/// log2 of the most words to list from tables: some hours on one core.
pub(super) const MAX_TABULATED_BITS: f64 = 44.0;
/// The same where each word is weighed by itself and may have a weight of its own to store.
const MAX_PLAIN_BITS: f64 = 22.0;
/// Roughly what a listing takes on one core for each word, and for each of its symbols.
pub(super) const WORD_SECONDS: f64 = 1e-9;
pub(super) const SYMBOL_SECONDS: f64 = 1e-10;

/// How many words have each weight.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Distribution {
    /// (weight, count) for each weight that occurs, ascending from (0, 1).
    pub counts: Vec<(BigUint, BigUint)>,
    /// Whether the dual was listed, and the MacWilliams transform taken.
    pub through_dual: bool,
}

impl Code {
    /// The exact weight distribution, from a listing of the code or, where that is smaller and a
    /// MacWilliams identity holds, of its dual. One holds for the Hamming and homogeneous weights,
    /// and for all four when q ≤ 4.
    ///
    /// Uses `threads` threads (0 for all cores), and reports the share done now and then.
    ///
    /// ```
    /// use hensel::algebra::{Base, Code, Control, CyclicRing, Extension, Family, Metric};
    ///
    /// let ring = CyclicRing::new(Base::finite(2, 2)?, 31)?;
    /// let preparata = Code::cyclic(Family::Preparata.ideal(&ring)?).extended(Extension::ZeroSum)?;
    /// let weights = preparata.weight_distribution(Metric::Lee, 0, &Control::new(), |_| {})?;
    /// assert_eq!(weights.counts[1], (6u32.into(), 41664u32.into()));
    /// # Ok::<(), hensel::algebra::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Invalid`](crate::algebra::Error::Invalid) for a nonzero p-adic code.
    /// [`TooLarge`](crate::algebra::Error::TooLarge) if more than 2^44 words would be listed, or 2^22 where symbols
    /// or weights are too large to tabulate.
    /// [`Cancelled`](crate::algebra::Error::Cancelled) if `control` stops it.
    pub fn weight_distribution(
        &self,
        metric: Metric,
        threads: usize,
        control: &Control,
        report: impl FnMut(f64),
    ) -> Result<Distribution> {
        let ring = self.base().residues();
        control.run(|| {
            let Some(log_size) = self.code_type()?.log_size(self.base()) else {
                invalid!("a p-adic code has infinitely many words, and so no weight distribution: choose a finite a");
            };
            let log_dual_size = u64::from(ring.a()) * self.length() as u64 - log_size;
            let listing = Listing { ring, threads: thread_count(threads), control };
            Ok(match Transform::new(ring, self.length(), metric).filter(|_| log_dual_size < log_size) {
                Some(transform) => {
                    listing.check_size(log_dual_size, "the dual of this code", MAX_TABULATED_BITS)?;
                    let keys = listing.count(&self.dual()?, log_dual_size, |y| transform.key(ring, y), report)?;
                    Distribution { counts: transform.apply(&keys), through_dual: true }
                }
                None => {
                    let can_list = |log_size| listing.check_size(log_size, "", MAX_TABULATED_BITS).is_ok();
                    if Transform::exists(ring, metric) && can_list(log_dual_size) && !can_list(log_size) {
                        too_large!(
                            "the dual is small enough to list, but the distribution of this code is too large to hold: \
                             the limit is {} MiB",
                            MAX_ENUMERATOR_BITS >> 23
                        );
                    }
                    listing.check_size(log_size, "this code", MAX_TABULATED_BITS)?;
                    Distribution {
                        counts: listing.count(self, log_size, |x| metric.symbol_weight(ring, x), report)?,
                        through_dual: false,
                    }
                }
            })
        })
    }

    /// About how long [`weight_distribution`](Self::weight_distribution) takes; `None` if there are too many words.
    pub(crate) fn listing_time(&self, metric: Metric, threads: usize) -> Result<Option<Duration>> {
        let (ring, length) = (self.base().residues(), self.length());
        let Some(log_size) = self.code_type()?.log_size(self.base()) else { return Ok(None) };
        let log_dual_size = u64::from(ring.a()) * length as u64 - log_size;
        let listed = Transform::new(ring, length, metric).map_or(log_size, |_| log_size.min(log_dual_size));
        let bits = listed as f64 * (ring.p() as f64).log2();
        let seconds = bits.exp2() * (WORD_SECONDS + SYMBOL_SECONDS * length as f64) / thread_count(threads) as f64;
        Ok((bits <= MAX_TABULATED_BITS).then(|| Duration::from_secs_f64(seconds)))
    }
}

struct Listing<'a> {
    ring: &'a Zq,
    threads: usize,
    control: &'a Control,
}

impl Listing<'_> {
    fn check_size(&self, log_size: u64, what: &str, max_bits: f64) -> Result<()> {
        if log_size as f64 * (self.ring.p() as f64).log2() > max_bits {
            too_large!("{what} has {}^{log_size} words, too many to list: the limit is 2^{max_bits}", self.ring.p());
        }
        Ok(())
    }

    /// How many words have each sum of keys.
    fn count(
        &self,
        code: &Code,
        log_size: u64,
        key: impl Fn(&BigUint) -> BigUint,
        report: impl FnMut(f64),
    ) -> Result<Vec<(BigUint, BigUint)>> {
        let words = Numbering::new(&code.standard_form()?);
        if let Some(listing) = KeyedListing::new(&words, &key) {
            let counts = listing.histogram(self.threads, self.control, report)?.into_iter().enumerate();
            return Ok(counts.filter(|&(_, count)| count > 0).map(|(key, count)| (key.into(), count.into())).collect());
        }
        self.check_size(log_size, "with symbols or weights this large, the code to list", MAX_PLAIN_BITS)?;
        let mut counts = BTreeMap::<BigUint, BigUint>::new();
        for index in 0..words.count() {
            check_cancelled()?;
            *counts.entry(words.word(index).iter().map(|x| key(&x)).sum()).or_default() += 1u32;
        }
        Ok(counts.into_iter().collect())
    }
}
