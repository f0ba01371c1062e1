//! Colourings of the coordinates, and their refinement by patterns.

use itertools::Itertools;

use crate::algebra::runtime::cancellation_point;

/// A family takes its rarest kinds of pattern first, and needs no more than this many.
pub(super) const ENOUGH_PATTERNS: usize = 2000;

/// A colour for each coordinate, computed alike for coordinates that an automorphism may exchange.
pub(super) type Colours = Vec<u64>;

/// A hash of two numbers.
pub(super) fn mix(x: u64, y: u64) -> u64 {
    let z = (x ^ y.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let z = (z ^ z >> 29).wrapping_mul(0x94d0_49bb_1331_11eb);
    z ^ z >> 32
}

/// The colouring with a colour of its own for `point`.
pub(super) fn singling_out(colours: &Colours, point: usize) -> Colours {
    colours.iter().enumerate().map(|(i, &colour)| mix(colour, (i == point).into())).collect()
}

/// Whether each colour occurs as often in one colouring as in the other.
fn are_alike(left: &Colours, right: &Colours) -> bool {
    left.iter().sorted_unstable().eq(right.iter().sorted_unstable())
}

/// The coordinates that have a colour to themselves, in the order of those colours.
pub(super) fn fixed_points(colours: &Colours) -> Vec<usize> {
    let counts = colours.iter().counts();
    colours.iter().positions(|colour| counts[colour] == 1).sorted_by_key(|&i| colours[i]).collect()
}

/// Ways to label the coordinates, which every automorphism permutes among themselves.
pub(super) struct Patterns {
    length: usize,
    /// One pattern after another.
    labels: Vec<u32>,
    families: u64,
}

impl Patterns {
    pub(super) fn new(length: usize) -> Self {
        Self { length, labels: Vec::new(), families: 0 }
    }

    /// Adds patterns that the automorphisms keep apart from all the others.
    pub(super) fn add_family<L: Into<u64>>(&mut self, family: impl IntoIterator<Item = Vec<L>>) {
        self.families += 1;
        let labels = family.into_iter().flatten();
        self.labels.extend(labels.map(|label| mix(self.families, label.into()) as u32));
    }

    /// Splits colours by the patterns through them until none splits.
    pub(super) fn refine(&self, start: &Colours) -> Refinement {
        let mut rounds = Vec::new();
        loop {
            let colours = rounds.last().unwrap_or(start);
            let finer = self.split(colours);
            let is_stable = finer.iter().unique().count() <= colours.iter().unique().count();
            rounds.push(finer);
            if is_stable {
                return Refinement(rounds);
            }
        }
    }

    /// The refinement of `start`, if each round comes out like that of `model`. Most that do not fail in the first.
    pub(super) fn refine_like(&self, start: Colours, model: &Refinement) -> Option<Colours> {
        model.0.iter().try_fold(start, |colours, round| Some(self.split(&colours)).filter(|own| are_alike(own, round)))
    }

    fn split(&self, colours: &Colours) -> Colours {
        cancellation_point();
        // Labels and colours are hashes, so a sum of their products is a hash of the multiset of pairs.
        let product = |x: u32, y: u32| u64::from(x) * u64::from(y);
        let marks = colours.iter().map(|&colour| mix(colour, 0) as u32).collect_vec();
        let mut sums = vec![0u64; self.length];
        for pattern in self.labels.chunks_exact(self.length) {
            let seen = pattern.iter().zip(&marks).map(|(&label, &mark)| product(label, mark));
            let seen = mix(seen.fold(0, u64::wrapping_add), 0) as u32;
            for (sum, &label) in sums.iter_mut().zip(pattern) {
                *sum = sum.wrapping_add(product(label, seen));
            }
        }
        colours.iter().zip(sums).map(|(&colour, sum)| mix(colour, sum)).collect()
    }
}

/// The colours after each round of splitting, of which there is at least one.
pub(super) struct Refinement(Vec<Colours>);

impl Refinement {
    pub(super) fn colours(&self) -> &Colours {
        &self.0[self.0.len() - 1]
    }
}
