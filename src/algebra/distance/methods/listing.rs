//! Lee, Euclidean or any other distance of a code with few words, by going through all of them.
//!
//! A word is a head minus a tail, and the tails are saved. Each symbol is cut down to a 16-bit key,
//! so that a head meets many tails at once whatever q is. Keys give a lower bound on the weight,
//! and only the few words that this lets through are weighed exactly.

use itertools::Itertools;
use num_bigint::BigUint;

use crate::algebra::code::Metric;
use crate::algebra::distance::problem::{Alphabet, Problem};
use crate::algebra::distance::sweep::{Argument, Identity, Lightest, Nanoseconds, Prover, Sweep, Units, unit_count};
use crate::algebra::numbers::Vector;
use crate::algebra::numbers::integers::mul_mod;
use crate::algebra::runtime::cancellation_point;

/// Tails that are compared with a head side by side.
const LANES: usize = 64;
/// Coordinates whose terms, each up to 2^10, are added in 16 bits.
const BLOCK: usize = 64;
/// The saved keys should stay in the cache, and a head should cost little beside its tails.
const MAX_KEYS: usize = 1 << 18;
const MAX_TAILS: usize = 1 << 12;
/// The cost of one symbol of a word, and of one symbol of a head or a tail.
const KEY_COST: Nanoseconds = 0.1;
const SYMBOL_COST: Nanoseconds = 12.0;

pub(crate) struct Listing {
    problem: Problem,
    alphabet: Alphabet,
    /// For each row of the standard form, how many of its multiples are listed.
    counts: Vec<u64>,
    /// About how many words that makes.
    words: f64,
}

/// The multiples 0, 1, ..., count - 1 of `step`.
struct Progression {
    step: Vec<u64>,
    count: u64,
}

impl Listing {
    pub fn new(problem: &Problem) -> Option<Self> {
        let (alphabet, a) = (Alphabet::new(&problem.ring, problem.metric)?, problem.ring.a());
        if problem.rank() >= 64 || !problem.matrix_fits(problem.rank().max(LANES)) {
            return None;
        }
        // The code is the direct sum of the cyclic groups that the rows generate.
        let orders = problem.code_type.blocks().iter().flat_map(|&(v, k)| vec![alphabet.p.pow(a - v); k]);
        let mut counts = orders.collect_vec();
        // A scalar that keeps weights takes the first coefficient to 0 or 1, or at least into the lower half.
        let first = counts.first_mut()?;
        *first = if alphabet.is_unit_invariant() && a == 1 { 2 } else { *first / 2 + 1 };
        let words = counts.iter().map(|&count| count as f64).product();
        (words < 1e18).then(|| Self { problem: problem.clone(), alphabet, counts, words })
    }

    fn most_tails(&self) -> u64 {
        let balanced = (self.words.sqrt() as usize).next_multiple_of(LANES);
        balanced.min(MAX_TAILS).min(MAX_KEYS / self.problem.length).max(LANES) as u64
    }

    /// Progressions for the heads and for the tails. The one that does not fit among the tails is
    /// cut in two, which lists a few of its multiples twice.
    fn halves(&self) -> (Vec<Progression>, Vec<Progression>) {
        let (mut heads, mut tails, mut room) = (Vec::new(), Vec::new(), self.most_tails());
        for (row, &count) in self.problem.form().basis().rows().iter().zip(&self.counts).rev() {
            let (step, share) = (row.words().expect("q is small"), count.min(room));
            room /= share;
            if share > 1 {
                let negated = step.iter().map(|&x| (self.alphabet.q - x) % self.alphabet.q);
                tails.push(Progression { step: negated.collect(), count: share });
            }
            if share < count {
                let stride = step.iter().map(|&x| mul_mod(x, share, self.alphabet.q));
                heads.push(Progression { step: stride.collect(), count: count.div_ceil(share) });
            }
        }
        (heads, tails)
    }

    /// Sum number `index` of one term from each progression.
    fn sum(&self, progressions: &[Progression], mut index: u64) -> Vec<u64> {
        let (q, mut sum) = (self.alphabet.q, vec![0; self.problem.length]);
        for Progression { step, count } in progressions {
            let factor = index % count;
            index /= count;
            if factor > 0 {
                sum.iter_mut().zip(step).for_each(|(x, &y)| *x = (*x + mul_mod(factor, y, q)) % q);
            }
        }
        sum
    }

    /// Offers head - tail if it is light enough.
    fn weigh(&self, head: &[u64], tail: &[u64], best: &mut Lightest) {
        let q = self.alphabet.q;
        let word = head.iter().zip(tail).map(|(&x, &y)| if x < y { x + q - y } else { x - y });
        let weight = word.clone().map(|x| self.alphabet.weight(x)).fold(0, u64::saturating_add);
        if weight <= best.budget() / self.alphabet.unit {
            best.offer(Vector::from_ints(&self.problem.ring, word));
        }
    }
}

impl Prover for Listing {
    fn argument(&self) -> Argument {
        Argument::Listing
    }

    fn cost(&self, _: &BigUint) -> Nanoseconds {
        let (tails, rank) = (self.most_tails() as f64, self.problem.rank() as f64);
        let halves = (self.words / tails + tails) * rank;
        1e4 + (KEY_COST * self.words + SYMBOL_COST * halves) * self.problem.length as f64
    }

    fn sweep(&self, limit: &BigUint, _: &BigUint) -> Box<dyn Sweep + '_> {
        let (heads, tails) = self.halves();
        let size = |progressions: &[Progression]| progressions.iter().map(|part| part.count).product::<u64>();
        let (head_count, sieve) = (size(&heads), Sieve { alphabet: &self.alphabet, length: self.problem.length });
        let tails = (0..size(&tails)).map(|index| self.sum(&tails, index)).collect_vec();
        let groups = tails.chunks(LANES).map(|group| sieve.keys_by_coordinate(group)).collect_vec();
        let grain = head_count.div_ceil(unit_count(self.cost(limit)) as u64);
        let identity = Identity::of("listing")
            .with_matrix(self.problem.form().basis())
            .with(self.counts.iter().copied())
            .with([tails.len() as u64, grain]);
        let run = move |unit: u64, best: &mut Lightest| {
            for index in unit * grain..head_count.min((unit + 1) * grain) {
                cancellation_point();
                let head = self.sum(&heads, index);
                let (head_keys, ceiling) = (head.iter().map(|&x| sieve.key(x)).collect_vec(), sieve.ceiling(best));
                for (keys, group) in groups.iter().zip(tails.chunks(LANES)) {
                    let scores = sieve.scores(&head_keys, keys);
                    if scores.iter().fold(false, |any, &score| any | (score <= ceiling)) {
                        let passed = group.iter().zip(scores).filter(|&(_, score)| score <= ceiling);
                        passed.for_each(|(tail, _)| self.weigh(&head, tail, best));
                    }
                }
                best.visited += tails.len() as u64;
            }
        };
        Box::new(Units { identity, count: head_count.div_ceil(grain), run })
    }
}

/// Scores words by their keys. A word of interest never scores above the [ceiling](Self::ceiling).
///
/// For the Lee and Euclidean weights a key is a place on a circle of 2^16 steps. A symbol of Lee
/// weight w spans L = 2^16·w/q steps, and rounding leaves the keys of head and tail c < L + 1 apart.
/// For the other weights, keys that differ show a symbol that is not zero.
#[derive(Clone, Copy)]
struct Sieve<'a> {
    alphabet: &'a Alphabet,
    length: usize,
}

impl Sieve<'_> {
    fn key(self, symbol: u64) -> u16 {
        match self.alphabet.metric {
            Metric::Lee | Metric::Euclidean => ((u128::from(symbol) << 16) / u128::from(self.alphabet.q)) as u16,
            Metric::Hamming | Metric::Homogeneous => symbol as u16,
        }
    }

    /// Lanes past the end of a short group repeat its tails.
    fn keys_by_coordinate(self, group: &[Vec<u64>]) -> Vec<[u16; LANES]> {
        cancellation_point();
        (0..self.length).map(|j| std::array::from_fn(|lane| self.key(group[lane % group.len()][j]))).collect()
    }

    /// The greatest score of a word that `best` would take.
    fn ceiling(self, best: &Lightest) -> u32 {
        let (weight, q, length) = (&best.below - 1u32, self.alphabet.q, self.length as u64);
        let ceiling = match self.alphabet.metric {
            // Each c is below L + 1, and scores c/2^5.
            Metric::Lee => ((weight << 16u8) / q + length) >> 5u8,
            // Each c² is below L² + 2^16 + 1, since L is at most 2^15, and scores c²/2^20.
            Metric::Euclidean => ((weight << 32u8) / q / q + length * 0x1_0001) >> 20u8,
            Metric::Hamming | Metric::Homogeneous => weight / self.alphabet.unit / self.alphabet.lightest(),
        };
        ceiling.try_into().unwrap_or(u32::MAX)
    }

    fn scores(self, head: &[u16], tails: &[[u16; LANES]]) -> [u32; LANES] {
        let apart = |difference: u16| (difference as i16).unsigned_abs();
        match self.alphabet.metric {
            Metric::Lee => add_up(head, tails, |difference| apart(difference) >> 5),
            Metric::Euclidean => {
                add_up(head, tails, |difference| (u32::from(apart(difference)).pow(2) >> 16) as u16 >> 4)
            }
            Metric::Hamming | Metric::Homogeneous => add_up(head, tails, |difference| u16::from(difference != 0)),
        }
    }
}

/// For each lane, the sum of `term` over the differences of the keys, or a little less if that saturates.
fn add_up(head: &[u16], tails: &[[u16; LANES]], term: impl Fn(u16) -> u16) -> [u32; LANES] {
    let mut totals = [0; LANES];
    for (head, tails) in head.chunks(BLOCK).zip(tails.chunks(BLOCK)) {
        let mut sums = [0u16; LANES];
        for (&key, keys) in head.iter().zip(tails) {
            for lane in 0..LANES {
                sums[lane] = sums[lane].saturating_add(term(key.wrapping_sub(keys[lane])));
            }
        }
        for lane in 0..LANES {
            totals[lane] += u32::from(sums[lane]);
        }
    }
    totals
}

#[cfg(test)]
mod tests {
    use itertools::iproduct;

    use super::*;
    use crate::algebra::Zq;

    /// Heads and tails that straddle a step of the circle are where rounding does the most harm.
    #[test]
    fn the_sieve_passes_a_word_that_is_just_light_enough() {
        let (mut rng, mut tight) = (fastrand::Rng::with_seed(9), 0);
        let rings = [(2, 2), (3, 1), (5, 3), (2, 16), (65537, 1), (257, 3), (2, 62), (3, 39)];
        for ((p, a), metric, length) in iproduct!(rings, Metric::ALL, [1, 2, 40, 200]) {
            let ring = Zq::new(p, a).unwrap();
            let Some(alphabet) = Alphabet::new(&ring, metric).filter(|_| metric != Metric::Homogeneous || a > 1) else {
                continue;
            };
            let (sieve, q) = (Sieve { alphabet: &alphabet, length }, alphabet.q);
            for _ in 0..60 {
                let straddles = rng.bool();
                let mut symbol = |offset: u64| match straddles {
                    true => (((u128::from(q) * rng.u128(..64)).div_ceil(64) as u64) + offset) % q,
                    false => rng.u64(..q),
                };
                let head = (0..length).map(|_| symbol(0)).collect_vec();
                let tail = (0..length).map(|_| symbol(q - 1)).collect_vec();
                let word = Vector::from_ints(&ring, head.iter().zip(&tail).map(|(x, y)| (x + q - y) % q));
                let keys = head.iter().map(|&x| sieve.key(x)).collect_vec();
                let score = sieve.scores(&keys, &sieve.keys_by_coordinate(&[tail]))[0];
                let ceiling = sieve.ceiling(&Lightest::new(metric, metric.weight(&word) + 1u32));
                assert!(score <= ceiling, "q = {q}, {metric}: {word:?}");
                tight += usize::from(score == ceiling);
            }
        }
        assert!(tight > 1000);
    }
}
