//! Which of the words that the joins meet stand for others, so that every light word is accounted for once.

use super::joins::{Joins, Window};
use crate::algebra::distance::kernels::Found;
use crate::algebra::distance::problem::{Alphabet, Problem, Rotation};

/// A word that stands for some of its shifts and multiples.
///
/// With a shift, the words that are kept are those whose running weight never passes its mean. The shifts that do
/// the same start where the running weight meets the mean.
#[derive(Clone, Copy)]
pub(super) struct Kept {
    /// How many of its shifts are kept, itself among them.
    pub kept_shifts: u64,
    /// After how many turns the next of those starts.
    pub next_kept_shift: u64,
    /// The first nonzero symbol on the window. Of the multiples with the same weight, the joins meet those with this one.
    pub lead: u64,
}

pub(super) struct Sifter<'a> {
    problem: &'a Problem,
    joins: &'a Joins,
    /// The present one is the last.
    windows: &'a [Window],
    word: Vec<u64>,
}

impl<'a> Sifter<'a> {
    pub fn new(problem: &'a Problem, joins: &'a Joins, windows: &'a [Window]) -> Self {
        Self { problem, joins, windows, word: vec![0; problem.length] }
    }

    /// The symbols of the word that was sifted last.
    pub fn word(&self) -> &[u64] {
        &self.word
    }

    /// `None` for a word outside the code, or one that another word or an earlier window accounts for.
    pub fn sift(&mut self, found: &Found) -> Option<Kept> {
        self.word.fill(0);
        found.for_each(|coordinate, symbol| self.word[coordinate] = symbol);
        let start = self.windows[self.windows.len() - 1].rotation.start;
        let lead = self.symbols(start).find(|&symbol| symbol != 0)?;
        let kept = match self.joins.turn() {
            Some(turn) => self.below_its_mean(turn, lead)?,
            None => self.is_first_met_here().then_some(Kept { kept_shifts: 1, next_kept_shift: 1, lead })?,
        };
        (self.problem.code_type.is_free() || self.problem.contains(&found.word(&self.problem.ring))).then_some(kept)
    }

    /// The symbols round the circle, from the start of a window.
    fn symbols(&self, start: usize) -> impl Iterator<Item = u64> + Clone {
        let (before, after) = self.joins.circle().split_at(start);
        after.iter().chain(before).map(|&coordinate| self.word[coordinate])
    }

    fn running_weights(&self, start: usize) -> impl Iterator<Item = u64> + Clone {
        self.symbols(start).scan(0, |sum, symbol| {
            *sum += self.joins.alphabet().weight(symbol);
            Some(*sum)
        })
    }

    fn is_first_met_here(&self) -> bool {
        let keeps_within = |Window { rotation: Rotation { start, caps }, .. }: &Window| {
            self.running_weights(*start).zip(caps).all(|(weight, &cap)| weight <= cap)
        };
        self.windows.iter().position(keeps_within) == Some(self.windows.len() - 1)
    }

    fn below_its_mean(&self, turn: usize, lead: u64) -> Option<Kept> {
        let (turns, total) = (self.joins.turns() as u64, self.running_weights(0).last()?);
        let mut kept = Kept { kept_shifts: 0, next_kept_shift: turns, lead };
        for (step, weight) in (1..).zip(self.running_weights(0).skip(turn - 1).step_by(turn)) {
            if weight * turns > total * step {
                return None;
            }
            if weight * turns == total * step {
                kept.kept_shifts += 1;
                kept.next_kept_shift = kept.next_kept_shift.min(step);
            }
        }
        Some(kept)
    }
}

/// For each symbol, scalars that keep weights and take it to each of its images under such scalars once.
pub(super) fn scalars_by_lead(alphabet: &Alphabet) -> Vec<Vec<u64>> {
    let Alphabet { p, q, .. } = *alphabet;
    let keeps_weights = |&unit: &u64| unit % p != 0 && (alphabet.is_unit_invariant() || unit == 1 || unit == q - 1);
    let scalars = |lead: u64| {
        let mut is_reached = vec![false; q as usize];
        let is_first = |unit: &u64| !std::mem::replace(&mut is_reached[(unit * lead % q) as usize], true);
        (1..q).filter(keeps_weights).filter(is_first).collect()
    };
    (0..q).map(scalars).collect()
}
