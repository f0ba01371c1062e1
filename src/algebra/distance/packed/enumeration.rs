//! Every message within the caps of one window, as a head and a saved tail.
//!
//! The tail is the last few nonzero symbols, and the head all before them. Heads form a tree, and
//! each is compared with all its tails in one scan of a table. The work below each head is known,
//! so a unit is simply a stretch of the tree in depth-first order.

use super::kernel::Instructions;
use super::layout::Layout;
use super::systematic::Systematic;
use super::tails::{Multiples, Tails};
use crate::algebra::control::cancellation_point;
use crate::algebra::distance::sweep::{Nanoseconds, unit_count};
use crate::algebra::distance::windows::{Alphabet, Caps};

/// A head costs about as much as this many table entries.
const HEAD_WORK: u64 = 128;
/// The tails should stay in the second-level cache.
const TABLE_BYTES: usize = 1 << 20;
/// An entry costs about as much to make as this many cost to scan.
const SCANS_PER_ENTRY: f64 = 600.0;

/// Receives the words that are light enough.
pub(in crate::algebra::distance) trait Visitor {
    /// The heaviest weight of interest, in the alphabet's units. It never grows.
    fn budget(&self) -> u64;
    fn visit(&mut self, code: &Systematic, message: &[(u32, u16)], checks: &[u16]);
}

pub(in crate::algebra::distance) struct Enumeration<'a> {
    code: &'a Systematic,
    layout: &'a Layout,
    alphabet: &'a Alphabet,
    caps: Caps,
    multiples: Multiples,
    tails: Tails,
    /// At [position][weight]: the work of all ways to go on from there after a head of that weight.
    onward: Vec<Vec<u64>>,
    total: u64,
    grain: u64,
}

impl<'a> Enumeration<'a> {
    /// Scans compare only the first `limbs` limbs; what passes is then weighed in full.
    pub(super) fn new(
        code: &'a Systematic,
        layout: &'a Layout,
        alphabet: &'a Alphabet,
        caps: Caps,
        limbs: usize,
        cost: Nanoseconds,
    ) -> Self {
        let messages = alphabet.count_messages(&caps, std::iter::repeat(0)).last().copied().unwrap_or(0.0);
        let multiples = Multiples::new(code, layout, alphabet, &caps, limbs);
        let max_entries =
            (TABLE_BYTES / 8 / limbs).min((messages / SCANS_PER_ENTRY).max(messages.sqrt() * 2.0) as usize);
        let tails = Tails::new(&multiples, layout, alphabet, &caps, max_entries.max(caps.len()));
        let states = caps.last().map_or(1, |&cap| cap as usize + 1);
        let onward = vec![vec![0; states]; caps.len() + 1];
        let mut this = Self { code, layout, alphabet, caps, multiples, tails, onward, total: 0, grain: 1 };
        for position in (0..this.caps.len()).rev() {
            cancellation_point();
            let subtrees: Vec<u64> =
                (0..=this.caps[position]).map(|weight| this.subtree(position, weight, false)).collect();
            for weight in 0..states {
                let children =
                    this.multiples.symbols.iter().map_while(|symbol| subtrees.get(weight + symbol.cost as usize));
                this.onward[position][weight] =
                    children.copied().fold(this.onward[position + 1][weight], u64::saturating_add);
            }
            let leaders = this
                .multiples
                .symbols
                .iter()
                .filter(|s| s.cost <= this.caps[position] && alphabet.leads(s.value.into()));
            this.total =
                leaders.map(|symbol| this.subtree(position, symbol.cost, true)).fold(this.total, u64::saturating_add);
        }
        this.grain = ((this.total as f64 / unit_count(cost)) as u64).max(1);
        this
    }

    /// The levels that a head is joined to: the last, and for a single symbol the shorter ones too.
    fn levels(&self, first: bool) -> std::ops::Range<usize> {
        let count = self.tails.levels.len();
        if first { 0..count } else { count - 1..count }
    }

    /// The work of the head that ends at `position` with this weight.
    #[inline]
    fn own_work(&self, position: usize, weight: u64, first: bool) -> u64 {
        let buckets = self.tails.levels[self.levels(first)]
            .iter()
            .flat_map(|level| level.iter().take_while(|b| b.slack >= weight));
        match buckets.map(|bucket| u64::from(bucket.after[position])).sum() {
            0 => 0,
            entries => entries + HEAD_WORK,
        }
    }

    fn subtree(&self, position: usize, weight: u64, first: bool) -> u64 {
        self.own_work(position, weight, first).saturating_add(self.onward[position + 1][weight as usize])
    }

    /// Work too great to count never ends.
    pub fn units(&self) -> u64 {
        if self.total == u64::MAX { u64::MAX } else { self.total.div_ceil(self.grain) }
    }

    /// Shows `visitor` the light words of one unit, and returns how many words it had.
    pub fn run(&self, unit: u64, visitor: &mut impl Visitor) -> u64 {
        let (limbs, start) = (self.multiples.limbs, unit.saturating_mul(self.grain));
        let mut walk = Walk {
            of: self,
            instructions: Instructions::chosen(),
            stretch: start..start.saturating_add(self.grain),
            offset: 0,
            message: Vec::new(),
            embedded: vec![0; limbs],
            checks: vec![0; self.code.redundancy()],
            visited: 0,
            until_look_up: 0,
            visitor,
        };
        let depth = self.caps.len().min(self.onward[0].len());
        walk.extend(&mut vec![0; (depth + 1) * limbs], 0, 0);
        walk.visited
    }
}

struct Walk<'a, V> {
    of: &'a Enumeration<'a>,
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
        for position in from..of.caps.len() {
            if !first && of.onward[position][weight as usize] == 0 {
                return;
            }
            for symbol in of.multiples.symbols.iter().take_while(|symbol| weight + symbol.cost <= of.caps[position]) {
                if first && !of.alphabet.leads(symbol.value.into()) {
                    continue;
                }
                if self.offset >= self.stretch.end {
                    return;
                }
                let heavier = weight + symbol.cost;
                let (own, below) = (of.own_work(position, heavier, first), of.onward[position + 1][heavier as usize]);
                let end = self.offset.saturating_add(own).saturating_add(below);
                if own == 0 || end <= self.stretch.start {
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
        for level in of.levels(first) {
            for (b, bucket) in
                of.tails.levels[level].iter().enumerate().take_while(|(_, bucket)| bucket.slack >= weight)
            {
                let count = bucket.after[position] as usize;
                self.visited += count as u64;
                self.until_look_up -= (count * head.len()) as i64 / 64 + 1;
                let Some(radius) = self.visitor.budget().checked_sub(weight + bucket.cost).filter(|_| count > 0) else {
                    continue;
                };
                bucket.table.scan(self.instructions, &self.embedded, count, radius, |entry| {
                    let head_len = self.message.len();
                    of.tails.spell(level, b, entry, &mut self.message);
                    of.code.encode(&self.message, &mut self.checks);
                    let symbols = self.message.iter().map(|pair| pair.1).chain(self.checks.iter().copied());
                    if symbols.map(|x| of.alphabet.weight(x.into())).sum::<u64>() <= self.visitor.budget() {
                        cancellation_point();
                        self.visitor.visit(of.code, &self.message, &self.checks);
                    }
                    self.message.truncate(head_len);
                });
            }
        }
        if self.until_look_up < 0 {
            self.until_look_up = 1 << 14;
            cancellation_point();
        }
    }
}
