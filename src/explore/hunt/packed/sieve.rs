//! Rejects last blocks by the messages that are light on the other blocks.

use super::light::Weighed;
use super::packing::Packing;
use super::space::Space;

/// A message is cut into windows, each a number below this.
const WINDOW: usize = 16;

/// How messages are cut. A window holds several small symbols, or half of a large one.
#[derive(Clone, Copy)]
pub(super) struct Windows {
    radix: u32,
    digits_per_symbol: usize,
    digits_per_window: usize,
    pub count: usize,
}

impl Windows {
    pub(super) fn new<P: Packing>(space: &Space<P>) -> Self {
        let radix = space.q.min(WINDOW as u32);
        let digits_per_symbol = if space.q > radix { 2 } else { 1 };
        let digits_per_window = (WINDOW as u32).ilog(radix) as usize;
        let count = (space.rank() * digits_per_symbol).div_ceil(digits_per_window);
        Self { radix, digits_per_symbol, digits_per_window, count }
    }

    /// Appends the windows of `message`.
    pub(super) fn cut<P: Packing>(self, space: &Space<P>, message: &P::Block, windows: &mut Vec<u8>) {
        let (mut window, mut filled, mut place) = (0, 0, 1);
        for power in 0..space.rank() {
            let symbol = space.packing.symbol(message, power);
            if self.digits_per_symbol == 2 {
                windows.extend([symbol % WINDOW as u32, symbol / WINDOW as u32].map(|digit| digit as u8));
                continue;
            }
            window += symbol * place;
            place *= self.radix;
            filled += 1;
            if filled == self.digits_per_window || power + 1 == space.rank() {
                windows.push(window as u8);
                (window, filled, place) = (0, 0, 1);
            }
        }
    }
}

/// The products of one block with every value of every window.
pub(super) struct Multiples<P: Packing>(Vec<[P::Block; WINDOW]>);

impl<P: Packing> Multiples<P> {
    #[inline(always)]
    pub(super) fn new(space: &Space<P>, windows: Windows, block: P::Block) -> Self {
        let mut multiples = Self(vec![[P::ZERO; WINDOW]; windows.count]);
        multiples.set(space, windows, block);
        multiples
    }

    #[inline(always)]
    pub(super) fn set(&mut self, space: &Space<P>, windows: Windows, mut block: P::Block) {
        let (packing, radix) = (&space.packing, windows.radix as usize);
        let mut is_high_digit = false;
        for table in &mut self.0 {
            let mut filled = 1;
            for _ in 0..windows.digits_per_window {
                let unit = if is_high_digit { packing.scaled(block, windows.radix) } else { block };
                for value in filled..filled * radix {
                    table[value] = packing.add(table[value - filled], unit);
                }
                filled *= radix;
                is_high_digit = !is_high_digit && windows.digits_per_symbol == 2;
                if !is_high_digit {
                    block = packing.shifted(block);
                }
            }
        }
    }

    /// Makes them those of the sum of the two blocks.
    #[inline(always)]
    pub(super) fn add(&mut self, packing: &P, other: &Self) {
        for (x, &y) in self.0.as_flattened_mut().iter_mut().zip(other.0.as_flattened()) {
            *x = packing.add(*x, y);
        }
    }

    #[inline(always)]
    pub(super) fn product(&self, packing: &P, message: &[u8]) -> P::Block {
        let mut sum = P::ZERO;
        for (table, &window) in self.0.iter().zip(message) {
            sum = packing.add(sum, table[usize::from(window) % WINDOW]);
        }
        sum
    }
}

/// Messages that are not void, each with its weight on all blocks but the last. The likeliest to sink a candidate
/// come first.
#[derive(Default)]
pub(super) struct Sieve {
    pub weights: Vec<u32>,
    pub messages: Vec<u8>,
}

pub(super) struct Score {
    /// By how much the words that were weighed fall short of the bar, in all.
    pub shortfall: u32,
    pub weighed: usize,
}

impl Sieve {
    /// Puts a message that has sunk a candidate before all others.
    pub(super) fn lead_with<P: Packing>(&mut self, space: &Space<P>, windows: Windows, sinker: Weighed<P::Block>) {
        self.weights.insert(0, sinker.weight);
        windows.cut(space, &sinker.message, &mut self.messages);
        self.messages.rotate_right(windows.count);
    }

    /// Stops once the shortfall reaches `enough`.
    #[inline(always)]
    pub(super) fn score<P: Packing>(&self, packing: &P, last: &Multiples<P>, bar: u32, enough: u32) -> Score {
        let mut shortfall = 0u32;
        for (index, (message, weight)) in self.messages.chunks_exact(last.0.len()).zip(&self.weights).enumerate() {
            let total = weight + packing.weight(last.product(packing, message));
            shortfall = shortfall.saturating_add(bar.saturating_sub(total));
            if shortfall >= enough {
                return Score { shortfall, weighed: index + 1 };
            }
        }
        Score { shortfall, weighed: self.weights.len() }
    }
}
