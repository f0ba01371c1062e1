//! The words of a coset that are light on an information set, one symbol at a time: for any q and any type.

use num_bigint::BigUint;

use super::nearest::Nearest;
use crate::algebra::code::Metric;
use crate::algebra::linear::StandardForm;
use crate::algebra::numbers::{Vector, Zq};
use crate::algebra::runtime::{Result, check_cancelled};

/// The [remainder](StandardForm::remainder) of `word`. For a free code it is 0 on the pivots, and takes no division.
pub(super) fn reduced(form: &StandardForm, word: &Vector) -> Vector {
    if form.valuations().last() == Some(&0) {
        // Each row is 0 on the pivots of the others.
        let mut rest = word.select(form.pivots().iter().copied()).negated().times_rows(form.basis().rows(), word.len());
        rest.add_multiple(&BigUint::ONE, word);
        return rest;
    }
    form.remainder(word, drop)
}

pub(super) struct Walk<'a> {
    pub form: &'a StandardForm,
    pub metric: Metric,
    /// Words must weigh less than this on the pivots.
    pub cap: Option<BigUint>,
    /// No word of interest is lighter, so the walk may end once such a word would not be taken.
    pub floor: BigUint,
    pub nearest: &'a mut Nearest,
}

impl Walk<'_> {
    /// Offers the words within the cap that differ from `word` by the rows from `first` on. The earlier pivots
    /// weigh `spent`.
    pub fn descend(&mut self, word: &Vector, first: usize, mut spent: BigUint) -> Result<()> {
        let (form, ring) = (self.form, word.ring());
        for i in first..form.pivots().len() {
            let (present, step) = (word.get(form.pivots()[i]), ring.p_power(form.valuations()[i]));
            let Some(room) = self.room(&spent) else { return Ok(()) };
            for symbol in symbols(ring, &present, &step, self.reach(ring, room)).filter(|symbol| *symbol != present) {
                check_cancelled()?;
                if self.room(&spent).is_none() {
                    return Ok(());
                }
                let heavier = &spent + self.metric.symbol_weight(ring, &symbol);
                let mut next = word.clone();
                next.add_multiple(&(ring.sub(&symbol, &present) / &step), &form.basis().rows()[i]);
                self.descend(&next, i + 1, heavier)?;
            }
            spent += self.metric.symbol_weight(ring, &present);
        }
        if self.room(&spent).is_some() {
            self.nearest.offer(word);
        }
        Ok(())
    }

    /// The most that the remaining pivots may weigh.
    fn room(&self, spent: &BigUint) -> Option<BigUint> {
        let below = self.nearest.below();
        let cap = self.cap.as_ref().map_or(below, |cap| cap.min(below));
        (spent < cap && self.floor < *below).then(|| cap - spent - 1u32)
    }

    /// No symbol further from 0 than this weighs at most `room`.
    fn reach(&self, ring: &Zq, room: BigUint) -> BigUint {
        match self.metric {
            Metric::Lee => room,
            Metric::Euclidean => room.sqrt(),
            _ if room < self.metric.symbol_weight(ring, &BigUint::ONE) => BigUint::ZERO,
            _ => ring.modulus().clone(),
        }
    }
}

/// The symbols within `reach` of 0 that are congruent to `present` mod `step`, each once.
fn symbols<'a>(
    ring: &'a Zq,
    present: &BigUint,
    step: &'a BigUint,
    reach: BigUint,
) -> impl Iterator<Item = BigUint> + use<'a> {
    let (q, least) = (ring.modulus(), present % step);
    let from = |start: BigUint, last: BigUint| {
        std::iter::successors(Some(start), move |x| Some(x + step)).take_while(move |x| *x <= last)
    };
    // q/2 counts as positive.
    let negative = from(step - &least, reach.clone().min((q - 1u32) >> 1u8)).map(move |x| q - x);
    itertools::interleave(from(least, reach.min(q >> 1u8)), negative)
}
