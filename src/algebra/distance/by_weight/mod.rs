//! The words of a code from the lightest on, in bounded memory.
//!
//! Each pass goes through a band of weights. The words of its lightest weight are handed out as they are found, and
//! the others are held until it ends. When too many are held the band narrows, and the next pass begins with the
//! weight that was let go.

mod lister;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::time::Duration;

use num_bigint::BigUint;

use self::lister::Lister;
use super::search::Search;
use crate::algebra::code::{Code, Metric, WordSink};
use crate::algebra::numbers::Vector;
use crate::algebra::runtime::{Control, Error, Result, check_cancelled, thread_count};

/// The memory for the words that wait for the end of a pass.
const MAX_HELD_BYTES: usize = 32 << 20;

/// The lightest nonzero words of a code, from [`Code::lightest_words`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LightestWords {
    /// By ascending weight. No nonzero word that is left out is lighter than one of these.
    pub words: Vec<Vector>,
    /// Whether these are all the nonzero words of the code.
    pub is_complete: bool,
    /// Every nonzero word up to this weight is here. Of the next weight there may be only some.
    pub complete_up_to: BigUint,
    /// Why the list ends before its limit: it was cancelled, or the next weight is out of reach.
    pub stopped_by: Option<Error>,
}

/// What a listing by weight tells its caller.
pub(crate) enum Listed<'a> {
    Word {
        word: Vector,
        weight: &'a BigUint,
    },
    /// All words lighter than `from` are out, and a pass has done this share of its work.
    Searching {
        from: &'a BigUint,
        share: f64,
    },
}

/// A listing of a code's words by ascending weight.
pub(crate) struct ByWeight<'a> {
    pub code: &'a Code,
    pub metric: Metric,
    pub max_weight: Option<&'a BigUint>,
    /// No more words than this are held, since the caller will stop before them.
    pub most_wanted: usize,
    /// 0 for all cores.
    pub threads: usize,
}

/// One pass.
struct Band<'a, F> {
    lightest: BigUint,
    heaviest: BigUint,
    held: BTreeMap<BigUint, Vec<Vector>>,
    /// How many more words may be held.
    room: usize,
    tell: &'a mut F,
}

impl<F: FnMut(Listed) -> ControlFlow<()>> Band<'_, F> {
    /// Hands out what was held, and gives the weight that the next pass starts from, unless the caller has stopped.
    fn finish(self) -> ControlFlow<(), BigUint> {
        if !self.wants_more() {
            return ControlFlow::Break(());
        }
        for (weight, words) in self.held {
            words.into_iter().try_for_each(|word| (self.tell)(Listed::Word { word, weight: &weight }))?;
        }
        ControlFlow::Continue(self.heaviest + 1u32)
    }
}

impl<F: FnMut(Listed) -> ControlFlow<()>> WordSink for Band<'_, F> {
    fn lightest(&self) -> &BigUint {
        &self.lightest
    }

    fn heaviest(&self) -> &BigUint {
        &self.heaviest
    }

    fn take(&mut self, word: Vector, weight: &BigUint) {
        if *weight == self.lightest {
            if (self.tell)(Listed::Word { word, weight }).is_break() {
                self.heaviest = BigUint::ZERO;
            }
            return;
        }
        self.held.entry(weight.clone()).or_default().push(word);
        if self.room > 0 {
            self.room -= 1;
        } else if let Some((dropped, words)) = self.held.pop_last() {
            self.room = words.len() - 1;
            self.heaviest = dropped - 1u32;
        }
    }

    fn report(&mut self, share: f64) {
        if self.wants_more() && (self.tell)(Listed::Searching { from: &self.lightest, share }).is_break() {
            self.heaviest = BigUint::ZERO;
        }
    }
}

impl ByWeight<'_> {
    /// Tells of the zero word, and then of the others until `tell` breaks.
    pub fn run(&self, control: &Control, mut tell: impl FnMut(Listed) -> ControlFlow<()>) -> Result<()> {
        let (code, ring) = (self.code, self.code.base().residues());
        code.check_has_words()?;
        if tell(Listed::Word { word: Vector::zero(ring, code.length()), weight: &BigUint::ZERO }).is_break() {
            return Ok(());
        }
        control.run(|| {
            let heaviest_word = self.metric.heaviest_symbol(ring) * code.length();
            let last = self.max_weight.map_or(&heaviest_word, |weight| weight.min(&heaviest_word));
            let Some(mut lightest) = self.lower_bound(control)?.filter(|lower| lower <= last) else { return Ok(()) };
            let lister = Lister::new(code, self.metric, thread_count(self.threads))?;
            let word_bytes = 64 + code.length() * ring.modulus().bits().div_ceil(64) as usize * 8;
            let room = (MAX_HELD_BYTES / word_bytes).min(self.most_wanted);
            while lightest <= *last {
                check_cancelled()?;
                let heaviest = lister.end_of_band(&lightest, last)?;
                let mut band = Band { lightest, heaviest, held: BTreeMap::new(), room, tell: &mut tell };
                band.report(0.0);
                if band.wants_more() {
                    lister.list(&mut band)?;
                }
                let ControlFlow::Continue(next) = band.finish() else { break };
                lightest = next;
            }
            Ok(())
        })
    }

    /// What theorems say of the distance; `None` for the zero code.
    fn lower_bound(&self, control: &Control) -> Result<Option<BigUint>> {
        match Search::new(self.code, self.metric).threads(1).run_for(control, Some(Duration::ZERO)) {
            Ok(bounds) => Ok(bounds.map(|bounds| bounds.lower)),
            Err(Error::TooLarge(_)) => Ok(Some(BigUint::ONE)),
            Err(error) => Err(error),
        }
    }
}

impl Code {
    /// Hands each word up to `max_weight` to `take` once, with its weight, until that breaks. They come by
    /// ascending weight, from the zero word on, and the code may be far too large to list.
    ///
    /// It takes a few times as long as [`light_weight_distribution`](Self::light_weight_distribution), and some time
    /// for each word. The memory does not grow with their number. Uses `threads` threads (0 for all cores), and calls
    /// `take` on this one.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    /// use hensel::algebra::{Base, Code, Control, CyclicRing, Extension, Family, Metric};
    ///
    /// let ring = CyclicRing::new(Base::finite(2, 1)?, 23)?;
    /// let golay = Code::cyclic(Family::Golay.ideal(&ring)?).extended(Extension::ZeroSum)?;
    /// let mut words = Vec::new();
    /// golay.words_by_weight(Metric::Hamming, Some(&8u32.into()), 0, &Control::new(), |word, _weight| {
    ///     words.push(word);
    ///     ControlFlow::Continue(())
    /// })?;
    /// assert_eq!(words.len(), 1 + 759);
    /// # Ok::<(), hensel::algebra::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Invalid`](Error::Invalid) for a p-adic code. [`TooLarge`](Error::TooLarge) once the next weight would take
    /// years, and [`Cancelled`](Error::Cancelled) if `control` stops it; the words before that are still the lightest.
    pub fn words_by_weight(
        &self,
        metric: Metric,
        max_weight: Option<&BigUint>,
        threads: usize,
        control: &Control,
        mut take: impl FnMut(Vector, &BigUint) -> ControlFlow<()>,
    ) -> Result<()> {
        ByWeight { code: self, metric, max_weight, most_wanted: usize::MAX, threads }.run(
            control,
            |listed| match listed {
                Listed::Word { word, weight } => take(word, weight),
                Listed::Searching { .. } => ControlFlow::Continue(()),
            },
        )
    }

    /// The `limit` lightest nonzero words, or as many as are found before `control` stops it, at the cost of
    /// [`words_by_weight`](Self::words_by_weight).
    ///
    /// ```
    /// use hensel::algebra::{Base, Code, Control, CyclicRing, Extension, Family, Metric};
    ///
    /// let ring = CyclicRing::new(Base::finite(2, 2)?, 7)?;
    /// let octacode = Code::cyclic(Family::Hamming.ideal(&ring)?).extended(Extension::ZeroSum)?;
    /// let lightest = octacode.lightest_words(Metric::Lee, 120, 0, &Control::new())?;
    /// assert_eq!((lightest.words.len(), lightest.is_complete), (120, false));
    /// assert_eq!(lightest.complete_up_to, 7u32.into());
    /// # Ok::<(), hensel::algebra::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Invalid`](Error::Invalid) for a p-adic code.
    pub fn lightest_words(
        &self,
        metric: Metric,
        limit: usize,
        threads: usize,
        control: &Control,
    ) -> Result<LightestWords> {
        self.check_has_words()?;
        let (mut words, mut complete_up_to, mut has_more) = (Vec::new(), BigUint::ZERO, false);
        let listing = ByWeight { code: self, metric, max_weight: None, most_wanted: limit.saturating_add(1), threads };
        let outcome = listing.run(control, |listed| {
            match listed {
                Listed::Word { word, .. } if word.is_zero() => {}
                Listed::Word { word, weight } => {
                    complete_up_to = weight - 1u32;
                    has_more = words.len() == limit;
                    if has_more {
                        return ControlFlow::Break(());
                    }
                    words.push(word);
                }
                Listed::Searching { from, .. } => complete_up_to = from - 1u32,
            }
            ControlFlow::Continue(())
        });
        let is_complete = outcome.is_ok() && !has_more;
        if is_complete {
            complete_up_to = words.last().map_or(BigUint::ZERO, |word| metric.weight(word));
        }
        let stopped_by = outcome.err().filter(|_| words.len() < limit);
        Ok(LightestWords { words, is_complete, complete_up_to, stopped_by })
    }
}
