//! Every message within the caps of one window, as a head and a saved tail.
//!
//! The tail is the last few nonzero symbols, and the head all before them. Heads form a tree, and
//! each is compared with all its tails in one scan of a table. The work below each head is known,
//! so a unit is simply a stretch of the tree in depth-first order.
//!
//! A coset is searched as the messages that begin with 1 on a [marker](Systematic::with_marker), where
//! the marker's check symbols are those of the coset. No tail holds it, so all cosets share the tables.

use std::borrow::Cow;

use super::kernel::Instructions;
use super::layout::Layout;
use super::systematic::Systematic;
use super::tails::{Bucket, Multiples, Tails};
use crate::algebra::distance::problem::{Alphabet, Caps};
use crate::algebra::distance::sweep::{Identity, Nanoseconds, unit_count};
use crate::algebra::runtime::cancellation_point;

/// A head costs about as much as this many table entries.
const HEAD_WORK: u64 = 128;
/// Larger tables mean fewer heads, but their busiest part must stay in the cache.
const TABLE_BYTES: usize = 4 << 20;
/// An entry costs about as much to make as this many cost to scan.
const SCANS_PER_ENTRY: f64 = 600.0;
/// What a unit of the search of a coset should cost.
const COSET_UNIT: Nanoseconds = 5e6;

/// Receives the words that are light enough.
pub(crate) trait Visitor {
    /// The heaviest weight of interest, in the alphabet's units. It never grows.
    fn budget(&self) -> u64;
    fn visit(&mut self, code: &Systematic, message: &[(u32, u16)], checks: &[u16]);
}

/// The work of one head, and of all the longer heads that begin with it.
#[derive(Clone, Copy, Default)]
struct Work {
    own: u64,
    below: u64,
}

pub(crate) struct Enumeration<'a> {
    code: Cow<'a, Systematic>,
    layout: Layout,
    alphabet: Alphabet,
    caps: Caps,
    multiples: Multiples,
    tails: Tails,
    /// By position and weight, for the heads of several symbols that end there.
    work: Vec<Work>,
    weights: usize,
    total: u64,
    grain: u64,
}

impl<'a> Enumeration<'a> {
    /// Scans compare only the first `limbs` limbs; what passes is then weighed in full.
    pub(crate) fn new(
        code: &'a Systematic,
        layout: &Layout,
        alphabet: &Alphabet,
        caps: Caps,
        limbs: usize,
        cost: Nanoseconds,
    ) -> Self {
        let messages = alphabet.count_messages(&caps, std::iter::repeat(0)).last().copied().unwrap_or(0.0);
        let max_entries = Self::most_tails(messages, limbs).max(caps.len());
        Self::with_tables(Cow::Borrowed(code), layout, alphabet, caps, (limbs, max_entries), cost)
    }

    /// For [`run_coset`](Self::run_coset): the messages of `code` that weigh at most `level`, with tables of up to
    /// `max_entries` tails.
    pub(crate) fn of_cosets(
        code: &Systematic,
        layout: &Layout,
        alphabet: &Alphabet,
        level: u64,
        max_entries: usize,
        cost: Nanoseconds,
    ) -> Self {
        let (marked, marker) = (code.with_marker(), alphabet.lightest());
        let caps = vec![level + marker; marked.information_set().len()];
        let limbs = layout.limbs_for(code.redundancy());
        let mut this = Self::with_tables(Cow::Owned(marked), layout, alphabet, caps, (limbs, max_entries), cost);
        let Work { own, below } = this.work(0, marker, true);
        this.total = own.saturating_add(below);
        this.grain = ((this.total as f64 / (cost / COSET_UNIT).max(1.0)) as u64).max(1);
        this
    }

    /// The size of a table that is worth making for this many messages.
    pub(crate) fn most_tails(messages: f64, limbs: usize) -> usize {
        let worthwhile = (messages / SCANS_PER_ENTRY).max(messages.sqrt() * 2.0) as usize;
        worthwhile.min(TABLE_BYTES / 8 / limbs)
    }

    fn with_tables(
        code: Cow<'a, Systematic>,
        layout: &Layout,
        alphabet: &Alphabet,
        caps: Caps,
        (limbs, max_entries): (usize, usize),
        cost: Nanoseconds,
    ) -> Self {
        let multiples = Multiples::new(&code, layout, alphabet, &caps, limbs);
        let tails = Tails::new(&multiples, layout, alphabet, &caps, max_entries);
        let weights = caps.last().map_or(1, |&cap| cap as usize + 1);
        let work = vec![Work::default(); caps.len() * weights];
        let (layout, symbols) = (layout.clone(), alphabet.clone());
        let mut this =
            Self { code, layout, alphabet: symbols, caps, multiples, tails, work, weights, total: 0, grain: 1 };
        // For each weight so far, the work of all ways to go on after the present position.
        let mut onward = vec![0; weights];
        for position in (0..this.caps.len()).rev() {
            cancellation_point();
            let cap = this.caps[position];
            for weight in 0..=cap {
                let own = if position < this.tails.boundary { this.own_work(position, weight, false) } else { 0 };
                this.work[position * weights + weight as usize] = Work { own, below: onward[weight as usize] };
            }
            let subtree = |weight: u64, first| {
                let Work { own, below } = this.work(position, weight, first);
                own.saturating_add(below)
            };
            let symbols =
                |weight: u64| this.multiples.symbols.iter().take_while(move |symbol| weight + symbol.cost <= cap);
            for (weight, sum) in (0..).zip(&mut onward) {
                *sum =
                    symbols(weight).map(|symbol| subtree(weight + symbol.cost, false)).fold(*sum, u64::saturating_add);
            }
            let leaders = symbols(0).filter(|symbol| alphabet.leads(symbol.value.into()));
            this.total = leaders.map(|symbol| subtree(symbol.cost, true)).fold(this.total, u64::saturating_add);
        }
        this.grain = ((this.total as f64 / unit_count(cost)) as u64).max(1);
        this
    }

    /// The buckets that a head of this weight is joined to, each with its level and its index. A
    /// single symbol also takes the short tails.
    #[inline]
    fn buckets(&self, weight: u64, first: bool) -> impl Iterator<Item = (usize, usize, &Bucket)> {
        let levels = (if first { 0 } else { self.tails.full }..self.tails.levels.len())
            .map(|level| (level, &self.tails.levels[level]));
        levels.take_while(move |(_, buckets)| buckets[0].slack >= weight).flat_map(move |(level, buckets)| {
            buckets
                .iter()
                .take_while(move |bucket| bucket.slack >= weight)
                .enumerate()
                .map(move |(b, bucket)| (level, b, bucket))
        })
    }

    fn own_work(&self, position: usize, weight: u64, first: bool) -> u64 {
        match self.buckets(weight, first).map(|(.., bucket)| u64::from(bucket.after[position])).sum() {
            0 => 0,
            entries => entries + HEAD_WORK,
        }
    }

    #[inline]
    fn work(&self, position: usize, weight: u64, first: bool) -> Work {
        let work = self.work[position * self.weights + weight as usize];
        if first { Work { own: self.own_work(position, weight, true), ..work } } else { work }
    }

    /// Work too great to count never ends.
    pub fn units(&self) -> u64 {
        if self.total == u64::MAX { u64::MAX } else { self.total.div_ceil(self.grain) }
    }

    /// The tails decide which heads there are, and the work of the heads where each unit begins.
    pub fn identity(&self) -> Identity {
        let tails = self.tails.levels.iter().flatten().flat_map(|bucket| [bucket.slack, bucket.after[0].into()]);
        let messages = self.alphabet.identify(self.code.identity).with(self.caps.iter().copied());
        messages.with_sizes([self.tails.full, self.tails.boundary]).with(tails).with([self.total, self.grain])
    }

    /// Shows `visitor` the light words of one unit, and returns how many words it had.
    pub fn run(&self, unit: u64, visitor: &mut impl Visitor) -> u64 {
        let mut walk = self.walk(unit, None, visitor);
        walk.extend(&mut self.room_for_sums(), 0, 0);
        walk.visited
    }

    /// The same for the coset of the word that is 0 on the window and has these `checks`. Each word has the marker
    /// set to 1, and the visitor's budget must allow for that.
    pub fn run_coset(&self, unit: u64, checks: &[u16], visitor: &mut impl Visitor) -> u64 {
        let (mut sums, q, marker) = (self.room_for_sums(), self.alphabet.q, self.alphabet.lightest());
        for (limb, symbols) in sums.iter_mut().zip(checks.chunks(self.layout.symbols_per_limb())) {
            *limb = self.layout.pack(symbols.iter().map(|&x| if x == 0 { 0 } else { q - u64::from(x) }));
        }
        let mut walk = self.walk(unit, Some(checks), visitor);
        walk.message.push((0, 1));
        if unit == 0 {
            walk.scan(&sums[..self.multiples.limbs], 0, marker, true);
        }
        let Work { own, below } = self.work(0, marker, true);
        walk.offset = own;
        if below > 0 {
            walk.extend(&mut sums, 1, marker);
        }
        walk.visited
    }

    fn room_for_sums(&self) -> Vec<u64> {
        vec![0; (self.caps.len().min(self.weights) + 1) * self.multiples.limbs]
    }

    fn walk<'w, V>(&'w self, unit: u64, coset: Option<&'w [u16]>, visitor: &'w mut V) -> Walk<'w, V> {
        let start = unit.saturating_mul(self.grain);
        Walk {
            of: self,
            coset,
            instructions: Instructions::chosen(),
            stretch: start..start.saturating_add(self.grain),
            offset: 0,
            message: Vec::new(),
            embedded: vec![0; self.multiples.limbs],
            checks: vec![0; self.code.redundancy()],
            visited: 0,
            until_look_up: 0,
            visitor,
        }
    }
}

struct Walk<'a, V> {
    of: &'a Enumeration<'a>,
    /// The check symbols of the marker.
    coset: Option<&'a [u16]>,
    instructions: Instructions,
    /// The heads whose work starts in this range are ours.
    stretch: std::ops::Range<u64>,
    offset: u64,
    message: Vec<(u32, u16)>,
    embedded: Vec<u64>,
    checks: Vec<u16>,
    visited: u64,
    /// Words to go before the next look at the control.
    until_look_up: i64,
    visitor: &'a mut V,
}

impl<V: Visitor> Walk<'_, V> {
    /// `sums` starts with minus the checks of the present head, and has room for the deeper ones.
    fn extend(&mut self, sums: &mut [u64], from: usize, weight: u64) {
        let of = self.of;
        let (present, deeper) = sums.split_at_mut(of.multiples.limbs);
        let first = self.message.is_empty();
        for position in from..if first { of.caps.len() } else { of.tails.boundary } {
            for symbol in of.multiples.symbols.iter().take_while(|symbol| weight + symbol.cost <= of.caps[position]) {
                if first && !of.alphabet.leads(symbol.value.into()) {
                    continue;
                }
                if self.offset >= self.stretch.end {
                    return;
                }
                let heavier = weight + symbol.cost;
                let Work { own, below } = of.work(position, heavier, first);
                let end = self.offset.saturating_add(own).saturating_add(below);
                if end == self.offset || end <= self.stretch.start {
                    self.offset = end;
                    continue;
                }
                for ((sum, &x), &y) in deeper.iter_mut().zip(&*present).zip(of.multiples.get(position, symbol.negative))
                {
                    *sum = of.layout.add(x, y);
                }
                self.message.push((position as u32, symbol.value));
                if self.offset >= self.stretch.start {
                    self.scan(deeper, position, heavier, first);
                }
                self.offset += own;
                if below > 0 {
                    self.extend(deeper, position + 1, heavier);
                }
                self.message.pop();
            }
        }
    }

    #[inline]
    fn scan(&mut self, head: &[u64], position: usize, weight: u64, first: bool) {
        let of = self.of;
        self.embedded.iter_mut().zip(head).for_each(|(embedded, &limb)| *embedded = of.layout.embed(limb));
        of.buckets(weight, first).for_each(|(level, b, bucket)| {
            let count = bucket.after[position] as usize;
            self.visited += count as u64;
            self.until_look_up -= (count * head.len()) as i64 / 64 + 1;
            let Some(radius) = self.visitor.budget().checked_sub(weight + bucket.cost).filter(|_| count > 0) else {
                return;
            };
            bucket.table.scan(self.instructions, &self.embedded, count, radius, |entry| {
                let head_len = self.message.len();
                of.tails.spell(level, b, entry, &mut self.message);
                match self.coset {
                    Some(checks) => self.checks.copy_from_slice(checks),
                    None => self.checks.fill(0),
                }
                of.code.add_checks(&self.message, &mut self.checks);
                let symbols = self.message.iter().map(|pair| pair.1).chain(self.checks.iter().copied());
                if symbols.map(|x| of.alphabet.weight(x.into())).sum::<u64>() <= self.visitor.budget() {
                    cancellation_point();
                    self.visitor.visit(&of.code, &self.message, &self.checks);
                }
                self.message.truncate(head_len);
            });
        });
        if self.until_look_up < 0 {
            self.until_look_up = 1 << 14;
            cancellation_point();
        }
    }
}

#[cfg(test)]
mod tests {
    use itertools::{Itertools, iproduct};

    use super::*;
    use crate::algebra::{Matrix, Metric, StandardForm, Vector, Zq};

    struct Collect(u64, Vec<Vector>);

    impl Visitor for Collect {
        fn budget(&self) -> u64 {
            self.0
        }

        fn visit(&mut self, code: &Systematic, message: &[(u32, u16)], checks: &[u16]) {
            self.1.push(code.word(message, checks));
        }
    }

    #[test]
    fn every_light_word_within_the_caps_is_met_once_however_the_work_is_cut() {
        use Metric::{Euclidean, Hamming, Homogeneous, Lee};
        let mut rng = fastrand::Rng::with_seed(6);
        let shapes = [
            (2, 1, Hamming, 13, 7),
            (3, 1, Hamming, 8, 5),
            (2, 2, Lee, 7, 7),
            (3, 2, Homogeneous, 4, 9),
            (2, 3, Euclidean, 4, 20),
        ];
        for ((p, a, metric, rank, cap), sloped) in iproduct!(shapes, [false, true]) {
            let ring = Zq::new(p, a).unwrap();
            let rows = (0..rank).map(|i| {
                let checks = Vector::random(&ring, 70, &mut rng);
                Vector::new(&ring, (0..rank).map(|j| u8::from(i == j).into()).chain(checks.iter()))
            });
            let matrix = Matrix::new(&ring, rank + 70, rows);
            let (code, alphabet) =
                (Systematic::from_form(&StandardForm::new(&matrix)), Alphabet::new(&ring, metric).unwrap());
            let caps = (1..=rank as u64).map(|j| if sloped { cap * j / rank as u64 } else { cap }).collect_vec();
            let messages = (0..rank).map(|_| 0..alphabet.q).multi_cartesian_product().filter(|message| {
                let within =
                    (0..rank).all(|j| message[..=j].iter().map(|&x| alphabet.weight(x)).sum::<u64>() <= caps[j]);
                within && message.iter().find(|&&x| x != 0).is_some_and(|&x| alphabet.leads(x))
            });
            let words = messages.map(|message| matrix.combination(message.into_iter().map(Into::into))).collect_vec();
            let weight = |word: &Vector| u64::try_from(metric.weight(word)).unwrap();
            let median = words.iter().map(weight).sorted().nth(words.len() / 2).unwrap();
            let sorted =
                |words: Vec<Vector>| words.iter().map(|word| word.words().unwrap().to_vec()).sorted().collect_vec();
            let expected = sorted(words.iter().filter(|word| weight(word) <= median).cloned().collect());
            let layout = Layout::new(&alphabet);
            let all_limbs = 70usize.div_ceil(layout.symbols_per_limb());
            for (limbs, max_entries, cost) in iproduct!([1, all_limbs], [0, 20, 100, 700, 1 << 20], [0.0, 1e7]) {
                let enumeration = Enumeration::with_tables(
                    Cow::Borrowed(&code),
                    &layout,
                    &alphabet,
                    caps.clone(),
                    (limbs, max_entries),
                    cost,
                );
                let mut found = Collect(median, Vec::new());
                let visited: u64 = (0..enumeration.units()).map(|unit| enumeration.run(unit, &mut found)).sum();
                assert_eq!(visited, words.len() as u64, "{ring:?} {metric} {max_entries}");
                assert!(sorted(found.1) == expected, "{ring:?} {metric} {max_entries}");
            }
        }
    }
}
