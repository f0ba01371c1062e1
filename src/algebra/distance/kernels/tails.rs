//! Saved partial sums: every way to end a message with a given number of nonzero symbols.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::kernel::Table;
use super::layout::Layout;
use super::systematic::Systematic;
use crate::algebra::distance::problem::Alphabet;
use crate::algebra::runtime::cancellation_point;

/// A nonzero symbol, with its weight and the index of its negative.
#[derive(Clone, Copy, Debug)]
pub(super) struct Symbol {
    pub value: u16,
    pub cost: u64,
    pub negative: usize,
}

/// The first `limbs` limbs of the check symbols of each multiple of each row.
pub(super) struct Multiples {
    /// By ascending cost.
    pub symbols: Vec<Symbol>,
    pub limbs: usize,
    packed: Vec<u64>,
}

impl Multiples {
    pub fn new(code: &Systematic, layout: &Layout, alphabet: &Alphabet, caps: &[u64], limbs: usize) -> Self {
        let (q, cap) = (alphabet.q, caps.last().copied().unwrap_or(0));
        let values = (1..q).filter(|&x| alphabet.weight(x) <= cap).sorted_by_key(|&x| alphabet.weight(x)).collect_vec();
        let index: BTreeMap<u64, usize> = values.iter().copied().zip(0..).collect();
        let symbols =
            values.iter().map(|&x| Symbol { value: x as u16, cost: alphabet.weight(x), negative: index[&(q - x)] });
        let mut packed = Vec::with_capacity(caps.len() * values.len() * limbs);
        for (position, &x) in (0..caps.len()).cartesian_product(&values) {
            cancellation_point();
            let chunks = code.row(position).chunks(layout.symbols_per_limb());
            let row =
                chunks.map(|chunk| layout.pack(chunk.iter().map(|&y| (u32::from(y) * x as u32 % q as u32).into())));
            packed.extend(row.chain(std::iter::repeat(0)).take(limbs));
        }
        Self { symbols: symbols.collect(), limbs, packed }
    }

    #[inline]
    pub fn get(&self, position: usize, symbol: usize) -> &[u64] {
        &self.packed[(position * self.symbols.len() + symbol) * self.limbs..][..self.limbs]
    }
}

/// A tail's first symbol, and where the rest of it is in the level before.
#[derive(Clone, Copy)]
struct Link {
    position: u32,
    value: u16,
    bucket: u16,
    entry: u32,
}

/// The tails of one length that allow the same weight before them, those that start last first.
pub(super) struct Bucket {
    /// The most that the head may weigh.
    pub slack: u64,
    /// The least that a tail here weighs on the window.
    pub cost: u64,
    /// For each position, how many tails start after it.
    pub after: Vec<u32>,
    pub table: Table,
    links: Vec<Link>,
}

/// `levels[t]` holds the tails of t symbols, by descending slack.
///
/// Up to `full` symbols a level has every tail. Longer tails are kept only where they start at
/// `boundary` or later, which spares the many heads that would reach into that last stretch.
pub(super) struct Tails {
    pub full: usize,
    pub boundary: usize,
    pub levels: Vec<Vec<Bucket>>,
}

/// One symbol at `position`, before each shorter tail of one bucket that starts after it.
struct Run {
    position: usize,
    bucket: usize,
    symbol: usize,
    slack: u64,
}

#[derive(Default)]
struct OpenBucket {
    cost: Option<u64>,
    sums: Vec<u64>,
    links: Vec<Link>,
}

impl Tails {
    /// Each full level has at most `max_entries` entries, and so have the others together.
    pub fn new(multiples: &Multiples, layout: &Layout, alphabet: &Alphabet, caps: &[u64], max_entries: usize) -> Self {
        let limbs = multiples.limbs;
        let table = |sums: &[u64]| Table::new(layout, alphabet, limbs, sums);
        let mut sums = vec![vec![0; limbs]];
        let empty =
            Bucket { slack: u64::MAX, cost: 0, after: vec![1; caps.len()], table: table(&sums[0]), links: Vec::new() };
        let mut levels = vec![vec![empty]];
        // Messages are counted up to scalars, and tails are not.
        let stretches = alphabet.count_messages(&vec![caps[caps.len() - 1]; caps.len().min(64)], std::iter::repeat(0));
        let stretch =
            stretches.iter().take_while(|&&count| count * alphabet.scalars() as f64 <= max_entries as f64).count();
        let (boundary, mut full) = ((caps.len() - stretch).max(1), None);
        loop {
            let shorter = &levels[levels.len() - 1];
            // Each way to put one symbol before a run of shorter tails and leave room for a head.
            let runs = (if full.is_some() { boundary } else { 1 }..caps.len()).rev().flat_map(|position| {
                let buckets = shorter.iter().enumerate().filter(move |(_, bucket)| bucket.after[position] > 0);
                buckets.flat_map(move |(b, bucket)| {
                    let room = bucket.slack.min(caps[position]);
                    let symbols = multiples.symbols.iter().enumerate();
                    let symbols = symbols.take_while(move |(_, symbol)| symbol.cost + alphabet.lightest() <= room);
                    symbols.map(move |(s, symbol)| Run {
                        position,
                        bucket: b,
                        symbol: s,
                        slack: (room - symbol.cost).min(caps[position - 1]),
                    })
                })
            });
            let runs = runs.filter(|run| run.slack >= alphabet.lightest());
            let count = |total, run: Run| {
                Some(total + shorter[run.bucket].after[run.position] as usize)
                    .filter(|&total| total <= max_entries || full.is_some())
            };
            match runs.clone().try_fold(0, count) {
                Some(0) => return Self { full: full.unwrap_or(levels.len() - 1), boundary, levels },
                Some(_) => {}
                None => {
                    full = Some(levels.len() - 1);
                    continue;
                }
            }
            let mut open: BTreeMap<u64, OpenBucket> = BTreeMap::new();
            for Run { position, bucket: b, symbol: s, slack } in runs {
                let (bucket, symbol) = (open.entry(slack).or_default(), multiples.symbols[s]);
                let (count, cost) = (shorter[b].after[position], shorter[b].cost + symbol.cost);
                bucket.cost = Some(bucket.cost.map_or(cost, |least| least.min(cost)));
                let rests = &sums[b][..count as usize * limbs];
                bucket.sums.extend(
                    rests.iter().zip(multiples.get(position, s).iter().cycle()).map(|(&x, &y)| layout.add(x, y)),
                );
                let link = |entry| Link { position: position as u32, value: symbol.value, bucket: b as u16, entry };
                bucket.links.extend((0..count).map(link));
            }
            cancellation_point();
            let finish = |(slack, OpenBucket { cost, sums, links }): (u64, OpenBucket)| {
                let after = (0..caps.len() as u32)
                    .map(|position| links.partition_point(|link| link.position > position) as u32);
                (Bucket { slack, cost: cost.unwrap_or(0), after: after.collect(), table: table(&sums), links }, sums)
            };
            let level;
            (level, sums) = open.into_iter().rev().map(finish).unzip();
            levels.push(level);
        }
    }

    /// Appends the (position, symbol) pairs of one tail to `message`.
    pub fn spell(&self, level: usize, mut bucket: usize, mut entry: usize, message: &mut Vec<(u32, u16)>) {
        for buckets in self.levels[1..=level].iter().rev() {
            let link = buckets[bucket].links[entry];
            message.push((link.position, link.value));
            (bucket, entry) = (link.bucket.into(), link.entry as usize);
        }
    }
}
