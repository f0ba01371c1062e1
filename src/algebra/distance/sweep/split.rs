//! Cuts a depth-first search into units without listing its nodes.
//!
//! At a few depths the nodes are dealt out in turn, like cards, and a unit is one hand from each
//! deal. Pruning above the last deal must not depend on what the unit has found.

use super::identity::Identity;
use super::{Nanoseconds, unit_count};

/// Every unit walks the tree down to a deal, so one deal has at most this many hands.
const MAX_HANDS: f64 = 512.0;
/// Subtrees differ in size; this many in a hand even it out.
const NODES_PER_HAND: f64 = 8.0;

#[derive(Clone, Debug)]
pub(crate) struct Split {
    /// The number of hands at each depth.
    hands: Vec<u64>,
}

/// The place of one unit in each deal: how many nodes to pass before its next, and the stride.
pub(crate) struct Hand(Vec<(u64, u64)>);

impl Split {
    /// `nodes[d]` estimates the nodes at depth d, and `cost` the whole search.
    pub fn new(nodes: &[f64], cost: Nanoseconds) -> Self {
        let (wanted, mut made) = (unit_count(cost).min(1e15), 1.0);
        let widest = nodes.iter().copied().fold(1.0, f64::max);
        let deal = |&width: &f64| {
            let (hands, possible) = ((wanted / made).min(MAX_HANDS).floor(), (width / made / NODES_PER_HAND).floor());
            let hands = if possible >= hands || width == widest { hands.min(possible).max(1.0) } else { 1.0 };
            made *= hands;
            hands as u64
        };
        Self { hands: nodes.iter().map(deal).collect() }
    }

    pub fn units(&self) -> u64 {
        self.hands.iter().product()
    }

    /// `identity`, with these cuts.
    pub fn identify(&self, identity: Identity) -> Identity {
        identity.with(self.hands.iter().copied())
    }

    pub fn hand(&self, mut unit: u64) -> Hand {
        let place = |&hands: &u64| {
            let wait = unit % hands;
            unit /= hands;
            (wait, hands)
        };
        Hand(self.hands.iter().map(place).collect())
    }
}

impl Hand {
    /// Whether the next node at `depth` belongs to this unit. Call once for each node reached.
    #[inline]
    pub fn takes(&mut self, depth: usize) -> bool {
        let (wait, hands) = &mut self.0[depth];
        let taken = *wait == 0;
        *wait = if taken { *hands } else { *wait } - 1;
        taken
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn leaves(hand: &mut Hand, depth: usize, path: u32, found: &mut Vec<u32>) {
        match depth {
            _ if !hand.takes(depth) => {}
            9 => found.push(path),
            _ => (0..3).for_each(|branch| leaves(hand, depth + 1, 3 * path + branch, found)),
        }
    }

    #[test]
    fn units_share_out_every_leaf_once() {
        let split = Split::new(&Vec::from_iter((0..10).map(|depth| 3f64.powi(depth) * 100.0)), 3e10);
        assert!(split.hands.iter().filter(|&&hands| hands > 1).count() >= 2);
        let mut found = Vec::new();
        (0..split.units()).for_each(|unit| leaves(&mut split.hand(unit), 0, 0, &mut found));
        found.sort_unstable();
        assert!(found.into_iter().eq(0..3u32.pow(9)));
    }
}
