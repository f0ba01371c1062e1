//! Goes through all words of a small code, a block at a time.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::ToPrimitive;

use crate::algebra::linear::{Matrix, StandardForm};
use crate::algebra::numbers::Vector;
use crate::algebra::runtime::{Control, Error, Result, cancellation_point, check_cancelled};

/// The saved keys should stay in the cache.
const MAX_SAVED_KEYS: usize = 1 << 18;
const MAX_BLOCK: usize = 2048;
/// The most symbols, times the length, that keys are tabulated for.
const MAX_SYMBOL_PLACES: usize = 1 << 20;
/// The largest sum of keys that is counted in an array.
const MAX_KEY: u64 = 1 << 21;
/// The most counts that all threads together keep.
const MAX_COUNTS: usize = 1 << 25;
/// Blocks claimed at a time.
const BATCH: u64 = 16;

/// The words of a code, numbered by base-p digits.
pub(crate) struct Numbering {
    /// Every word is one sum of these rows with coefficients in 0..p.
    rows: Matrix,
}

impl Numbering {
    pub fn new(form: &StandardForm) -> Self {
        let ring = form.basis().ring();
        let rows = form.basis().rows().iter().zip(form.valuations());
        let rows = rows.flat_map(|(row, &v)| (0..ring.a() - v).map(|j| row.scaled(&ring.p_power(j))));
        Self { rows: Matrix::new(ring, form.basis().columns(), rows) }
    }

    /// The number of words; callers have checked that it is small.
    pub fn count(&self) -> u64 {
        self.rows.ring().p().pow(self.rows.rows().len() as u32)
    }

    pub fn word(&self, index: u64) -> Vector {
        let p = self.rows.ring().p();
        self.rows.combination(std::iter::successors(Some(index), |rest| Some(rest / p)).map(|rest| (rest % p).into()))
    }
}

/// Sums a key of each symbol over every word. Word i + j, for i a multiple of the block size and j
/// below it, is word i plus word j; so the keys of a block are a sum of saved rows, one a coordinate.
pub(crate) struct KeyedListing<'a> {
    words: &'a Numbering,
    q: usize,
    block: usize,
    /// At [coordinate][symbol][j]: the key of that symbol plus the coordinate of word j.
    saved: Vec<u32>,
    largest: usize,
}

impl<'a> KeyedListing<'a> {
    /// Whether an alphabet and its keys are small enough to tabulate.
    pub fn fits(q: usize, length: usize, largest_key: u64) -> bool {
        q.saturating_mul(length) <= MAX_SYMBOL_PLACES && largest_key.saturating_mul(length as u64) <= MAX_KEY
    }

    /// `None` unless the alphabet and the keys [fit](Self::fits).
    pub fn new(words: &'a Numbering, key: impl Fn(&BigUint) -> BigUint) -> Option<Self> {
        let (ring, length) = (words.rows.ring(), words.rows.columns());
        let q = ring.modulus().to_usize().filter(|&q| Self::fits(q, length, 0))?;
        let keys: Vec<u32> = (0..q).map(|x| key(&x.into()).to_u32()).collect::<Option<_>>()?;
        let largest_key = u64::from(*keys.iter().max()?);
        let largest = Self::fits(q, length, largest_key).then(|| largest_key as usize * length)?;
        let room = MAX_BLOCK
            .min(MAX_SAVED_KEYS / (q * length))
            .min(words.count().isqrt() as usize * 4)
            .min(words.count() as usize);
        let block = ring.p().pow((room.max(1) as u64).ilog(ring.p())) as usize;
        let first = (0..block as u64).map(|j| words.word(j)).collect_vec();
        let first = first.iter().filter_map(Vector::words).collect_vec();
        let saved = itertools::iproduct!(0..length, 0..q, &first)
            .map(|(i, x, word)| keys[(x + word[i] as usize) % q])
            .collect();
        Some(Self { words, q, block, saved, largest })
    }

    fn blocks(&self) -> u64 {
        self.words.count() / self.block as u64
    }

    fn keys_of_block(&self, block: u64, sums: &mut [u32]) {
        cancellation_point();
        sums.fill(0);
        let start = self.words.word(block * self.block as u64);
        for (i, &x) in start.words().expect("q is small").iter().enumerate() {
            let saved = &self.saved[(i * self.q + x as usize) * self.block..][..self.block];
            sums.iter_mut().zip(saved).for_each(|(sum, key)| *sum = sum.wrapping_add(*key));
        }
    }

    /// The words whose key is `wanted`.
    pub fn select(&self, wanted: impl Fn(usize) -> bool) -> Vec<Vector> {
        let (mut sums, mut words) = (vec![0; self.block], Vec::new());
        for block in 0..self.blocks() {
            self.keys_of_block(block, &mut sums);
            let chosen = sums.iter().positions(|&key| wanted(key as usize));
            words.extend(chosen.map(|j| self.words.word(block * self.block as u64 + j as u64)));
        }
        words
    }

    /// How many words have each key. Reports the share done on this thread.
    pub fn histogram(&self, threads: usize, control: &Control, mut report: impl FnMut(f64)) -> Result<Vec<u64>> {
        let (next, blocks) = (AtomicU64::new(0), self.blocks());
        let count = |report: &mut dyn FnMut(f64)| {
            let (mut counts, mut sums) = (vec![0u64; self.largest + 1], vec![0; self.block]);
            let mut due = std::time::Instant::now();
            while let start = next.fetch_add(BATCH, Ordering::Relaxed)
                && start < blocks
            {
                check_cancelled()?;
                for block in start..blocks.min(start + BATCH) {
                    self.keys_of_block(block, &mut sums);
                    sums.iter().for_each(|&key| counts[key as usize] += 1);
                }
                if due.elapsed() > Duration::from_millis(100) {
                    due = std::time::Instant::now();
                    report(start as f64 / blocks as f64);
                }
            }
            Ok::<_, Error>(counts)
        };
        std::thread::scope(|scope| {
            let threads = threads.min((blocks / BATCH / 8) as usize).min(MAX_COUNTS / (self.largest + 1));
            // The system may allow fewer threads than were asked for.
            let start = |_| std::thread::Builder::new().spawn_scoped(scope, || control.run(|| count(&mut |_| {}))).ok();
            let helpers = (1..threads).map_while(start).collect_vec();
            let own = control.run(|| count(&mut report));
            helpers.into_iter().try_fold(own?, |mut total, helper| {
                let part = helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
                total.iter_mut().zip(part).for_each(|(sum, count)| *sum += count);
                Ok::<_, Error>(total)
            })
        })
    }
}
