//! What the search of a coset has found and proved.

use num_bigint::BigUint;
use num_traits::Zero;

use crate::algebra::code::Metric;
use crate::algebra::distance::problem::{Alphabet, plainest};
use crate::algebra::numbers::Vector;

/// Up to this q, no weight of a word overflows a machine word.
const MAX_QUICK_MODULUS: u64 = 1 << 20;

/// The first of the lightest words offered, the next one as light, and a bound on those not yet looked at.
#[derive(Clone, Debug)]
pub(crate) struct Nearest {
    metric: Metric,
    quick: Option<Alphabet>,
    error: Vector,
    weight: BigUint,
    rival: Option<Vector>,
    seeks_rival: bool,
    /// Only words lighter than this are of interest.
    below: BigUint,
    /// Every lighter word of the coset has been offered, or was passed over as of no interest.
    unseen: BigUint,
}

impl Nearest {
    /// The start of a search in the coset of `error`.
    pub fn new(error: Vector, metric: Metric) -> Self {
        let metric = plainest(metric, error.ring());
        let quick = Alphabet::new(error.ring(), metric).filter(|alphabet| alphabet.q <= MAX_QUICK_MODULUS);
        let weight = weigh(&error, metric, quick.as_ref());
        let below = &weight + 1u32;
        Self { metric, quick, error, weight, rival: None, seeks_rival: true, below, unseen: BigUint::ZERO }
    }

    /// For a search to which a second word of the least weight is no news.
    pub fn without_rival(self) -> Self {
        Self { seeks_rival: false, below: self.weight.clone(), ..self }
    }

    /// The same start in a punctured code, where `error` has lost only zeros.
    pub fn with_error(&self, error: Vector) -> Self {
        Self { error, ..self.clone() }
    }

    /// Whether the bound alone shows that every other word is heavier.
    pub fn is_proved_alone(&self) -> bool {
        self.rival.is_none() && self.unseen > self.weight
    }

    pub fn error(&self) -> &Vector {
        &self.error
    }

    pub fn weight(&self) -> &BigUint {
        &self.weight
    }

    /// Another word of the same weight.
    pub fn rival(&self) -> Option<&Vector> {
        self.rival.as_ref()
    }

    /// No word of the coset is lighter.
    pub fn lower(&self) -> &BigUint {
        (&self.unseen).min(&self.weight)
    }

    /// Whether the weight is the least, and it is known whether a second word has it.
    pub fn is_settled(&self) -> bool {
        self.weight.is_zero() || self.unseen >= self.below
    }

    pub(super) fn below(&self) -> &BigUint {
        &self.below
    }

    /// Takes note that every word lighter than `unseen` has been looked at.
    pub fn raise(&mut self, unseen: BigUint) {
        if unseen > self.unseen {
            self.unseen = unseen;
        }
    }

    /// Takes note that every word has been looked at.
    pub(super) fn settle(&mut self) {
        self.raise(self.below.clone());
    }

    /// Weighs a word of the coset exactly, so a method's own quick weights can only prune.
    pub(super) fn offer(&mut self, word: &Vector) {
        let weight = weigh(word, self.metric, self.quick.as_ref());
        if weight < self.weight {
            self.below = &weight + u32::from(self.seeks_rival);
            self.weight = weight;
            self.error = word.clone();
            self.rival = None;
        } else if weight < self.below && *word != self.error {
            self.below = weight;
            self.rival = Some(word.clone());
        }
    }

    /// Takes the words that a copy has found.
    pub(super) fn absorb(&mut self, copy: &Self) {
        self.offer(&copy.error);
        if let Some(rival) = &copy.rival {
            self.offer(rival);
        }
    }
}

fn weigh(word: &Vector, metric: Metric, quick: Option<&Alphabet>) -> BigUint {
    match quick.zip(word.words()) {
        Some((alphabet, symbols)) => (symbols.iter().map(|&x| alphabet.weight(x)).sum::<u64>() * alphabet.unit).into(),
        None => metric.weight(word),
    }
}
