//! Weighs candidates before the engine sees them. A candidate is rejected only for a word that is lighter than the bar.

use std::collections::HashSet;

use itertools::Itertools;

use super::light::{Catch, Subcode, Weighed};
use super::packing::{Packing, accelerated};
use super::sieve::{Multiples, Sieve, Windows};
use super::space::{Numerals, Space};
use crate::algebra::distance::Nanoseconds;

/// Up to this many messages are all listed, and then no information set is needed.
const MAX_LISTED: u64 = 1 << 16;
/// How many words of each subcode the tests of a survivor go through, one after another.
const TESTS: [f64; 3] = [100.0, 2000.0, 8000.0];
/// How many words of each subcode are gone through for a sieve, and how many of them it keeps.
const SIEVE_SEARCH: f64 = 2000.0;
const SIEVE_LENGTH: usize = 256;

pub(super) struct Judge<'a, P: Packing> {
    pub space: &'a Space<P>,
    pub windows: Windows,
    subcodes: Vec<Subcode>,
    /// A message of each orbit, if they were listed.
    listed: Option<Listed<P::Block>>,
    pub rng: fastrand::Rng,
    pub effort: Nanoseconds,
}

struct Listed<Block> {
    messages: Vec<Block>,
    /// The same, cut into windows.
    cut: Vec<u8>,
}

/// Keeps the lightest message, and has enough once that is below the bar.
struct Lightest<Block> {
    found: Weighed<Block>,
    bar: u32,
}

impl<Block> Catch<Block> for Lightest<Block> {
    fn limit(&self) -> u32 {
        if self.found.weight < self.bar { 0 } else { self.found.weight }
    }

    fn offer(&mut self, found: Weighed<Block>) {
        self.found = found;
    }
}

/// Keeps about the [`SIEVE_LENGTH`] lightest.
struct Shortlist<Block> {
    found: Vec<Weighed<Block>>,
    limit: u32,
}

impl<Block> Catch<Block> for Shortlist<Block> {
    fn limit(&self) -> u32 {
        self.limit
    }

    fn offer(&mut self, found: Weighed<Block>) {
        self.found.push(found);
        if self.found.len() == 2 * SIEVE_LENGTH {
            // A stable order keeps a hunt the same from one compiler to the next.
            self.found.sort_by_key(|found| found.weight);
            self.found.truncate(SIEVE_LENGTH);
            self.limit = self.found[SIEVE_LENGTH - 1].weight;
        }
    }
}

impl<'a, P: Packing> Judge<'a, P> {
    pub(super) fn new(space: &'a Space<P>, rng: fastrand::Rng) -> Self {
        let effort = 1e4 + 200.0 * space.rank() as f64;
        Self { space, windows: Windows::new(space), subcodes: Subcode::all(space), listed: None, rng, effort }
    }

    /// What the weight of one message on one block costs.
    pub(super) fn product_cost(&self) -> Nanoseconds {
        1.5 + 0.6 * P::COST * self.windows.count as f64
    }

    /// Lists the messages if they are few. That pays once there are many candidates.
    pub(super) fn list_messages(&mut self) {
        let space = self.space;
        let echelon = space.echelon(&space.generators, &mut self.rng);
        let [messages, images] = [0, 1].map(|place| Numerals::new(space, echelon.digits(space, place)));
        if messages.count() > MAX_LISTED {
            return;
        }
        let mut listed = Listed { messages: Vec::new(), cut: Vec::new() };
        for (message, image) in messages.range(1..messages.count()).zip(images.range(1..images.count())) {
            if space.is_first_of_orbit(image) {
                listed.messages.push(message);
                self.windows.cut(space, &message, &mut listed.cut);
            }
        }
        self.effort += messages.count() as f64 * 10.0 * P::COST;
        self.listed = Some(listed);
    }

    /// The weight on `blocks` of each message that was listed.
    fn listed_weights(&mut self, blocks: &[P::Block]) -> Option<Vec<u32>> {
        let (listed, packing) = (self.listed.as_ref()?, &self.space.packing);
        let mut weights = vec![0; listed.messages.len()];
        let mut multiples = Multiples::new(self.space, self.windows, P::ZERO);
        accelerated(
            #[inline(always)]
            || {
                for &block in blocks {
                    multiples.set(self.space, self.windows, block);
                    for (weight, message) in weights.iter_mut().zip(listed.cut.chunks_exact(self.windows.count)) {
                        *weight += packing.weight(multiples.product(packing, message));
                    }
                }
            },
        );
        self.effort += (blocks.len() * (weights.len() + 20)) as f64 * self.product_cost();
        Some(weights)
    }

    /// The lightest word that turns up in the code of `blocks`; the search ends at one below the bar. Blocks that do
    /// not generate the ideal give the weight 0.
    pub(super) fn lightest(&mut self, blocks: &[P::Block], bar: u32) -> Weighed<P::Block> {
        if let (Some(weights), Some(listed)) = (self.listed_weights(blocks), &self.listed) {
            let index = weights.iter().position_min().expect("the ideal is not zero");
            return Weighed { weight: weights[index], message: listed.messages[index] };
        }
        let mut lightest = Lightest { found: Weighed { weight: u32::MAX, message: P::ZERO }, bar };
        for (words, subcode) in TESTS.into_iter().cartesian_product(&self.subcodes) {
            self.effort += subcode.search(self.space, blocks, words, &mut lightest, &mut self.rng);
        }
        lightest.found
    }

    /// For the candidates that begin with `blocks`.
    pub(super) fn sieve(&mut self, blocks: &[P::Block], bar: u32) -> Sieve {
        let (space, windows, mut sieve) = (self.space, self.windows, Sieve::default());
        if let (Some(weights), Some(listed)) = (self.listed_weights(blocks), &self.listed) {
            for index in (0..weights.len()).filter(|&index| weights[index] < bar).sorted_by_key(|&index| weights[index])
            {
                sieve.weights.push(weights[index]);
                sieve.messages.extend(&listed.cut[index * windows.count..][..windows.count]);
            }
            self.effort += 500.0 + 20.0 * sieve.weights.len() as f64;
            return sieve;
        }
        let mut shortlist = Shortlist { found: Vec::new(), limit: bar };
        for subcode in &self.subcodes {
            self.effort += subcode.search(space, blocks, SIEVE_SEARCH, &mut shortlist, &mut self.rng);
        }
        shortlist.found.sort_by_key(|found| found.weight);
        // The shifts of a message sink the same candidates, so one of them is enough.
        let images = space.generators.iter().map(|&g| Multiples::new(space, windows, g)).collect_vec();
        let (mut orbits, mut cut) = (HashSet::with_capacity(shortlist.found.len()), Vec::new());
        for Weighed { weight, message } in shortlist.found.iter().copied() {
            cut.clear();
            windows.cut(space, &message, &mut cut);
            let image = images.iter().map(|of| of.product(&space.packing, &cut)).find(|&image| image != P::ZERO);
            if image.is_some_and(|image| orbits.insert(space.first_of_orbit(image))) {
                sieve.weights.push(weight);
                sieve.messages.extend(&cut);
            }
        }
        self.effort += shortlist.found.len() as f64 * (100.0 + 2.0 * P::COST * space.period as f64);
        sieve
    }

    /// Judges a candidate that has passed `sieve`, and gives the weight of its lightest word so far. One below the bar
    /// joins the sieve.
    pub(super) fn examine(&mut self, blocks: &[P::Block], bar: u32, sieve: &mut Sieve) -> u32 {
        let Weighed { weight, message } = self.lightest(blocks, bar);
        if weight < bar {
            let on_last = self.space.packing.weight(self.space.product(message, blocks[blocks.len() - 1]));
            sieve.lead_with(self.space, self.windows, Weighed { weight: weight - on_last, message });
        }
        weight
    }
}
