//! Goes through all the codes of a family, up to equivalence.
//!
//! The first block is one of the [census](Census). Any other block can be replaced by ±X^i times itself where that
//! keeps weights, and the blocks can be sorted.

use itertools::Itertools;
use num_traits::ToPrimitive;

use super::judge::Judge;
use super::packing::{Packing, accelerated};
use super::sieve::Multiples;
use super::space::Space;
use crate::algebra::distance::Nanoseconds;
use crate::algebra::integers::binomial;
use crate::algebra::{Result, check_cancelled};
use crate::explore::hunt::census::{Census, Slice};
use crate::explore::hunt::visit::Visit;

/// With three blocks or more, the orbits of an ideal with up to this many elements are listed.
const MAX_LISTED: u64 = 1 << 20;
const ELEMENT_COST: Nanoseconds = 12.0;
const CANDIDATE_COST: Nanoseconds = 150.0;
const MAX_SIEVE_COST: Nanoseconds = 3e5;

/// The cost for one first block, in an ideal with so many elements and orbits.
pub(in crate::explore::hunt) fn cost(elements: f64, orbits: f64, index: usize) -> Nanoseconds {
    if index == 2 {
        return MAX_SIEVE_COST.min(50.0 * elements) + elements * ELEMENT_COST + orbits * CANDIDATE_COST;
    }
    if elements > MAX_LISTED as f64 {
        return f64::INFINITY;
    }
    let multisets = |size: usize| binomial(orbits.ceil() as usize + size - 1, size);
    let sieve = MAX_SIEVE_COST.min(600.0 + 10.0 * (orbits + 20.0) * index as f64);
    multisets(index - 2) * sieve + multisets(index - 1) * CANDIDATE_COST
}

/// The number of ways to choose `size` of `kinds` things, with repeats.
fn multiset_count(kinds: usize, size: usize) -> u64 {
    let (all, few) = ((kinds + size - 1) as u128, size.min(kinds - 1) as u128);
    (0..few).fold(1, |count, i| count * (all - i) / (i + 1)) as u64
}

/// The ascending list with this place in their lexicographic order.
fn multiset(kinds: usize, size: usize, mut place: u64) -> Vec<usize> {
    let mut kind = 0;
    let choose = |left: usize| {
        while let beginning_so = multiset_count(kinds - kind, left)
            && place >= beginning_so
        {
            place -= beginning_so;
            kind += 1;
        }
        kind
    };
    (0..size).rev().map(choose).collect()
}

/// The last one is followed by the first.
fn next_multiset(kinds: usize, multiset: &mut [usize]) {
    match multiset.iter().rposition(|&kind| kind + 1 < kinds) {
        Some(place) => {
            let kind = multiset[place] + 1;
            multiset[place..].fill(kind);
        }
        None => multiset.fill(0),
    }
}

pub(super) fn orbits<P: Packing>(space: &Space<P>) -> Vec<P::Block> {
    let elements = space.elements();
    elements.range(0..elements.count()).filter(|&x| space.is_first_of_orbit(x)).collect()
}

pub(super) struct Exhaustion<'a, 'v, P: Packing> {
    space: &'a Space<P>,
    judge: Judge<'a, P>,
    visit: &'a mut Visit<'v>,
}

impl<'a, 'v, P: Packing> Exhaustion<'a, 'v, P> {
    pub(super) fn new(space: &'a Space<P>, visit: &'a mut Visit<'v>) -> Self {
        Self { space, judge: Judge::new(space, visit.rng.fork()), visit }
    }

    /// Tells whether the slice was finished before the candidates ran out.
    pub(super) fn run(mut self, census: &Census, slice: Slice) -> Result<bool> {
        let firsts = census.first_blocks.iter().map(|block| self.space.packed(block)).collect_vec();
        let is_finished = match self.visit.index {
            1 => self.one_block(firsts[0])?,
            2 => self.two_blocks(&firsts, slice)?,
            _ => self.more_blocks(&firsts, slice)?,
        };
        self.visit.outcome.effort += self.judge.effort;
        Ok(is_finished)
    }

    fn bar(&self) -> u32 {
        self.visit.bar().to_u32().unwrap_or(u32::MAX)
    }

    fn one_block(&mut self, generator: P::Block) -> Result<bool> {
        self.visit.outcome.candidates += 1;
        if self.judge.lightest(&[generator], self.bar()).weight >= self.bar() {
            self.visit.prove(self.space.unpacked(&[generator]))?;
        }
        Ok(true)
    }

    fn two_blocks(&mut self, firsts: &[P::Block], slice: Slice) -> Result<bool> {
        self.judge.list_messages();
        let (space, elements) = (self.space, self.space.elements());
        let share = slice.of(firsts.len() as u64 * elements.count());
        for (&first, start) in firsts.iter().zip((0..).map(|i| i * elements.count())) {
            let [from, to] = [share.start, share.end].map(|end| end.saturating_sub(start).min(elements.count()));
            let lasts = elements.range(from..to).filter(|&x| space.is_first_of_orbit(x)).collect_vec();
            self.judge.effort += (to - from) as f64 * ELEMENT_COST;
            if !lasts.is_empty() && !self.try_all(vec![first], &lasts)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn more_blocks(&mut self, firsts: &[P::Block], slice: Slice) -> Result<bool> {
        self.judge.list_messages();
        let (orbits, size) = (orbits(self.space), self.visit.index - 2);
        self.judge.effort += self.space.elements().count() as f64 * ELEMENT_COST;
        let count = multiset_count(orbits.len(), size);
        let share = slice.of(firsts.len() as u64 * count);
        let mut middle = multiset(orbits.len(), size, share.start % count);
        for place in share {
            let blocks = [firsts[(place / count) as usize]].into_iter().chain(middle.iter().map(|&i| orbits[i]));
            if !self.try_all(blocks.collect(), &orbits[middle[size - 1]..])? {
                return Ok(false);
            }
            next_multiset(orbits.len(), &mut middle);
        }
        Ok(true)
    }

    /// Tries each of `lasts` after `blocks`, unless the candidates run out.
    fn try_all(&mut self, mut blocks: Vec<P::Block>, lasts: &[P::Block]) -> Result<bool> {
        check_cancelled()?;
        let (space, windows, mut bar) = (self.space, self.judge.windows, self.bar());
        let mut sieve = self.judge.sieve(&blocks, bar);
        let mut multiples = Multiples::new(space, windows, P::ZERO);
        let allowed = &lasts[..self.visit.candidates_left().min(lasts.len() as u64) as usize];
        let mut weighed = 0;
        accelerated(
            #[inline(always)]
            || {
                for &last in allowed {
                    multiples.set(space, windows, last);
                    let score = sieve.score(&space.packing, &multiples, bar, 1);
                    weighed += score.weighed;
                    if score.shortfall > 0 {
                        continue;
                    }
                    check_cancelled()?;
                    blocks.push(last);
                    if self.judge.examine(&blocks, bar, &mut sieve) >= bar {
                        self.visit.prove(space.unpacked(&blocks))?;
                        bar = self.bar();
                    }
                    blocks.pop();
                }
                Ok(())
            },
        )?;
        self.visit.outcome.candidates += allowed.len() as u64;
        self.judge.effort += (weighed + 20 * allowed.len()) as f64 * self.judge.product_cost();
        Ok(allowed.len() == lasts.len())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn multisets_are_counted_found_and_followed_in_one_order() {
        for (kinds, size) in (1..6).cartesian_product(1..5) {
            let all = (0..kinds).combinations_with_replacement(size).collect_vec();
            assert_eq!(multiset_count(kinds, size), all.len() as u64);
            for (place, expected) in all.iter().enumerate() {
                let mut found = multiset(kinds, size, place as u64);
                assert_eq!(found, *expected);
                next_multiset(kinds, &mut found);
                assert_eq!(found, all[(place + 1) % all.len()]);
            }
        }
    }
}
