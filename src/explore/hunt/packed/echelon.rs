//! Elimination on packed rows, with the pivots on a random information set.

use itertools::Itertools;

use super::packing::Packing;
use super::space::Space;
use crate::algebra::integers::inverse_mod;

/// Rows of blocks. The first block of a row is its message, and the others are its word.
pub(super) struct Echelon<P: Packing> {
    rows: Vec<P::Block>,
    pub width: usize,
    /// The power of p at the pivot of each row. The rows that follow have the word zero.
    pub pivots: Vec<u32>,
}

impl<P: Packing> Echelon<P> {
    pub(super) fn new(space: &Space<P>, rows: Vec<P::Block>, width: usize, rng: &mut fastrand::Rng) -> Self {
        let (n, count) = (space.ring.n(), rows.len() / width);
        let mut echelon = Self { rows, width, pivots: Vec::with_capacity(count) };
        let mut columns = (n..width * n).collect_vec();
        let mut shuffled = 0;
        let mut power = 1;
        // No entry of the rows that are left has a smaller valuation than `power`.
        while power < space.q {
            for place in 0..columns.len() {
                let top = echelon.pivots.len();
                if top == count {
                    return echelon;
                }
                if place == shuffled {
                    let other = rng.usize(place..columns.len());
                    columns.swap(place, other);
                    shuffled += 1;
                }
                let (block, at) = (columns[place] / n, columns[place] % n);
                let entry = |row: usize| space.packing.symbol(&echelon.rows[row * width + block], at);
                if let Some(row) = (top..count).find(|&row| entry(row) != 0 && entry(row) % (power * space.p) != 0) {
                    echelon.pivot(space, row, block, at, power);
                }
            }
            power *= space.p;
        }
        echelon
    }

    /// Brings `row` up with `power` at its pivot, and reduces the other rows there.
    fn pivot(&mut self, space: &Space<P>, row: usize, block: usize, at: usize, power: u32) {
        let (packing, width, top) = (&space.packing, self.width, self.pivots.len());
        let unit = packing.symbol(&self.rows[row * width + block], at) / power;
        let inverse = if unit == 1 { 1 } else { inverse_mod(unit as usize, space.q as usize) as u32 };
        for place in 0..width {
            self.rows.swap(top * width + place, row * width + place);
            self.rows[top * width + place] = packing.scaled(self.rows[top * width + place], inverse);
        }
        let (above, rest) = self.rows.split_at_mut(top * width);
        let (pivot_row, below) = rest.split_at_mut(width);
        for other in above.chunks_exact_mut(width).chain(below.chunks_exact_mut(width)) {
            let entry = packing.symbol(&other[block], at);
            if entry >= power {
                let factor = space.q - if power == 1 { entry } else { entry / power };
                for (x, &y) in other.iter_mut().zip(&*pivot_row) {
                    *x = packing.add(*x, packing.scaled(y, factor));
                }
            }
        }
        self.pivots.push(power);
    }

    pub(super) fn row(&self, index: usize) -> &[P::Block] {
        &self.rows[index * self.width..][..self.width]
    }

    /// Block `place` of the multiples of the rows by powers of p. Each word is one sum of those, with digits below p.
    pub(super) fn digits(&self, space: &Space<P>, place: usize) -> Vec<P::Block> {
        let mut basis = Vec::new();
        for (index, &pivot) in self.pivots.iter().enumerate() {
            let mut factor = 1;
            while factor * pivot < space.q {
                basis.push(space.packing.scaled(self.row(index)[place], factor));
                factor *= space.p;
            }
        }
        basis
    }

    /// Messages that are not void and have the word zero. There are none just if the blocks generate the ideal.
    pub(super) fn lost_messages(&self, space: &Space<P>) -> impl Iterator<Item = P::Block> {
        let order = |index: usize| self.pivots.get(index).map_or(1, |pivot| space.q / pivot);
        let is_whole = self.pivots.len() == space.rank() && {
            let powers = space.code_type.valuations().map(|v| space.p.pow(v));
            self.pivots.iter().copied().eq(powers)
        };
        let count = if is_whole { 0 } else { self.rows.len() / self.width };
        let messages = (0..count).map(move |index| space.packing.scaled(self.row(index)[0], order(index)));
        messages.filter(|&message| !space.is_void(message))
    }
}
