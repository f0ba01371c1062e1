//! Packed vectors over GF(2), and their spans.

/// Coordinate i is bit i mod 64 of limb i / 64.
#[derive(Clone)]
pub(super) struct Bits(Vec<u64>);

impl Bits {
    pub fn new(length: usize, ones: impl IntoIterator<Item = usize>) -> Self {
        let mut bits = Self(vec![0; length.div_ceil(64)]);
        ones.into_iter().for_each(|i| bits.flip(i));
        bits
    }

    fn get(&self, i: usize) -> bool {
        self.0[i / 64] >> (i % 64) & 1 == 1
    }

    fn flip(&mut self, i: usize) {
        self.0[i / 64] ^= 1 << (i % 64);
    }

    pub fn first_one(&self) -> Option<usize> {
        let limb = self.0.iter().position(|&limb| limb != 0)?;
        Some(64 * limb + self.0[limb].trailing_zeros() as usize)
    }

    pub fn add(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(x, y)| *x ^= y);
    }

    /// The product, coordinate by coordinate.
    pub fn times(&self, other: &Self) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(x, y)| x & y).collect())
    }

    /// With the first n coordinates moved on by one, cyclically.
    pub fn shifted(&self, n: usize) -> Self {
        let mut moved = Self(vec![0; self.0.len()]);
        let mut carry = u64::from(self.get(n - 1));
        for (i, (new, &old)) in moved.0.iter_mut().zip(&self.0).enumerate() {
            let staying = u64::MAX.unbounded_shl(n.saturating_sub(64 * i).min(64) as u32);
            *new = (old << 1 | carry) & !staying | old & staying;
            carry = old >> 63;
        }
        moved
    }
}

/// A subspace, by a basis whose first ones lie in different places.
#[derive(Clone)]
pub(super) struct Span {
    pivots: Bits,
    by_pivot: Vec<Option<Bits>>,
    dimension: usize,
}

impl Span {
    pub fn new(length: usize) -> Self {
        Self { pivots: Bits::new(length, []), by_pivot: vec![None; length], dimension: 0 }
    }

    pub fn dimension(&self) -> usize {
        self.dimension
    }

    pub fn is_everything(&self) -> bool {
        self.dimension == self.by_pivot.len()
    }

    /// The member of the coset of `word` that is 0 at all pivots. This is a linear map.
    pub fn reduce(&self, mut word: Bits) -> Bits {
        for limb in 0..word.0.len() {
            while let hits = word.0[limb] & self.pivots.0[limb]
                && hits != 0
            {
                word.add(self.by_pivot[64 * limb + hits.trailing_zeros() as usize].as_ref().expect("it is a pivot"));
            }
        }
        word
    }

    /// Adds `word`, and tells whether the span grew.
    pub fn insert(&mut self, word: Bits) -> bool {
        let rest = self.reduce(word);
        let Some(pivot) = rest.first_one() else { return false };
        self.pivots.flip(pivot);
        self.by_pivot[pivot] = Some(rest);
        self.dimension += 1;
        true
    }
}
