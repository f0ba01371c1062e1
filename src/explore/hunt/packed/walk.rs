//! Local search in one family.
//!
//! A step takes one block out, and tries a few thousand others in its place against one sieve. It moves to the one
//! whose words fall least short of the bar, even if that is worse than before.

use itertools::Itertools;
use num_traits::ToPrimitive;

use super::judge::Judge;
use super::packing::{Packing, accelerated};
use super::sieve::Multiples;
use super::space::{Numerals, Space};
use crate::algebra::{Poly, Result, check_cancelled};
use crate::explore::hunt::visit::{UNIT_COST, Visit};

const MAX_STEP_CANDIDATES: u64 = 8192;
/// About how many messages of the sieve a candidate is weighed on.
const USUAL_MESSAGES: f64 = 32.0;
/// A smaller part of the ideal is no room for a step.
const MIN_NEIGHBOURHOOD: u64 = 16;

pub(super) struct Walk<'a, 'v, P: Packing> {
    space: &'a Space<P>,
    judge: Judge<'a, P>,
    visit: &'a mut Visit<'v>,
    elements: Numerals<'a, P>,
    blocks: Vec<P::Block>,
    /// It rises with each survivor, and only the last of those goes to the engine.
    bar: u32,
    survivor: Option<Vec<P::Block>>,
}

impl<'a, 'v, P: Packing> Walk<'a, 'v, P> {
    pub(super) fn new(space: &'a Space<P>, visit: &'a mut Visit<'v>) -> Self {
        let (judge, bar) = (Judge::new(space, visit.rng.fork()), visit.bar().to_u32().unwrap_or(u32::MAX));
        Self { space, judge, visit, elements: space.elements(), blocks: Vec::new(), bar, survivor: None }
    }

    /// The generators of the ideal, and random elements of it.
    fn random_blocks(&mut self) -> Vec<P::Block> {
        let random = std::iter::repeat_with(|| self.elements.random(&mut self.judge.rng));
        self.space.generators.iter().copied().chain(random).take(self.visit.index).collect()
    }

    fn is_spent(&self) -> bool {
        self.visit.is_spent(self.judge.effort)
    }

    fn keep_survivor(&mut self, lightest: u32) {
        self.survivor = Some(self.blocks.clone());
        self.bar = lightest.saturating_add(1);
        self.visit.outcome.shortfall = None;
    }

    fn finish(self) -> Result<()> {
        self.visit.outcome.effort += self.judge.effort;
        self.survivor.map_or(Ok(()), |blocks| self.visit.prove(self.space.unpacked(&blocks)))
    }

    /// Tries random candidates one by one. For a few that is cheaper than a sieve.
    pub(super) fn sample(mut self) -> Result<()> {
        while !self.is_spent() {
            self.blocks = self.random_blocks();
            self.visit.outcome.candidates += 1;
            let lightest = self.judge.lightest(&self.blocks, self.bar).weight;
            if lightest >= self.bar {
                self.keep_survivor(lightest);
            }
        }
        self.finish()
    }

    /// Goes on from `start`, or from a random candidate.
    pub(super) fn run(mut self, start: Option<&[Poly]>) -> Result<()> {
        self.judge.list_messages();
        self.blocks = match start {
            Some(blocks) => blocks.iter().map(|block| self.space.packed(block)).collect(),
            None => self.random_blocks(),
        };
        loop {
            check_cancelled()?;
            self.step();
            if self.is_spent() {
                break;
            }
        }
        self.visit.outcome.walker = Some(self.space.unpacked(&self.blocks));
        self.finish()
    }

    /// What a step may add to the block, and how many of those it tries.
    ///
    /// One step in four keeps the block mod p, or mod a power of a factor. So it keeps the residue code, or a
    /// subcode, that earlier steps have made good.
    fn neighbourhood(&mut self) -> (Numerals<'a, P>, u64) {
        let (space, rng) = (self.space, &mut self.judge.rng);
        let mut part = None;
        if rng.u32(..4) == 0 {
            let factors = space.ring.factors();
            let factor = &factors[rng.usize(..factors.len())];
            let kept = match space.q > space.p && rng.bool() {
                true => space.packing.pack(&[space.p.into()]),
                false => space.packed(&factor.irreducible().pow(rng.usize(1..=factor.multiplicity()))),
            };
            part = Some(space.multiples_of(kept, rng)).filter(|part| part.count() >= MIN_NEIGHBOURHOOD);
            self.judge.effort += 2000.0 + 3.0 * P::COST * (space.rank() * space.ring.n()) as f64;
        }
        let part = part.as_ref().unwrap_or(&self.elements);
        // A step that saw every orbit would only come back to a local optimum.
        let orbits = (part.count() / space.period as u64).max(MIN_NEIGHBOURHOOD);
        let count = (orbits >> rng.u32(..3)).min(part.count()).min(MAX_STEP_CANDIDATES);
        let digits = (count.ilog(space.p.into()) + 1) as usize;
        (Numerals::new(space, (0..digits).map(|_| part.random(rng)).collect()), count)
    }

    fn step(&mut self) {
        let (space, windows, last) = (self.space, self.judge.windows, self.blocks.len() - 1);
        self.blocks.swap(self.judge.rng.usize(..=last), last);
        let mut sieve = self.judge.sieve(&self.blocks[..last], self.bar);
        let (changes, count) = self.neighbourhood();
        // With long blocks of bytes a full step would take seconds, and no stop is seen inside one.
        let affordable = (UNIT_COST / (USUAL_MESSAGES * self.judge.product_cost())) as u64;
        let count = count.min(affordable.max(MIN_NEIGHBOURHOOD)).min(self.visit.candidates_left());
        let steps = changes.steps.iter().map(|&step| Multiples::new(space, windows, step)).collect_vec();
        let (mut block, mut multiples) = (self.blocks[last], Multiples::new(space, windows, self.blocks[last]));
        let (mut best, mut least) = (block, u32::MAX);
        let (mut tried, mut weighed) = (0, 0);
        let mut survivor = None;
        accelerated(
            #[inline(always)]
            || {
                while tried < count {
                    tried += 1;
                    let step = changes.step_to(tried);
                    block = space.packing.add(block, changes.steps[step]);
                    multiples.add(&space.packing, &steps[step]);
                    let score = sieve.score(&space.packing, &multiples, self.bar, least);
                    weighed += score.weighed;
                    let mut shortfall = score.shortfall;
                    if shortfall == 0 {
                        self.blocks[last] = block;
                        let lightest = self.judge.examine(&self.blocks, self.bar, &mut sieve);
                        if lightest >= self.bar {
                            survivor = Some(lightest);
                            return;
                        }
                        shortfall = self.bar - lightest;
                        if self.is_spent() {
                            return;
                        }
                    }
                    if shortfall < least {
                        best = block;
                        least = shortfall;
                    }
                }
            },
        );
        self.visit.outcome.candidates += tried;
        self.judge.effort +=
            1000.0 + (weighed as u64 + 6 * tried + 30 * steps.len() as u64) as f64 * self.judge.product_cost();
        if let Some(lightest) = survivor {
            return self.keep_survivor(lightest);
        }
        self.blocks[last] = best;
        let shortfall = &mut self.visit.outcome.shortfall;
        *shortfall = Some(shortfall.map_or(least, |earlier| earlier.min(least)));
    }
}
