//! How symbols are packed into machine words.
//!
//! The weight of head + tail is the distance between -head and tail. Where the alphabet embeds
//! isometrically in binary Hamming space, that distance is an XOR and a population count, with no
//! addition at all. Other alphabets are compared in 16-bit lanes.

use crate::algebra::code::Metric;
use crate::algebra::distance::problem::Alphabet;

/// Symbols are embedded by table lookup, this many bits at a time.
const LOOKUP_BITS: u32 = 12;
const LANE_BITS: u32 = 16;
/// The largest q whose sums fit a lane.
pub(crate) const MAX_MODULUS: u64 = 1 << (LANE_BITS - 1);

#[derive(Clone, Debug)]
pub(crate) struct Layout {
    q: u64,
    /// The width of one symbol, both as a number and embedded.
    bits: u32,
    /// The lowest bit of each symbol.
    ones: u64,
    embedding: Option<Embedding>,
}

#[derive(Clone, Debug)]
struct Embedding {
    /// The images of a few adjacent symbols; empty over GF(2), where nothing changes.
    table: Vec<u16>,
    /// Bits of Hamming distance for one unit of weight.
    scale: u64,
}

/// The width, and the image of each symbol, of a scaled isometry into at most `LOOKUP_BITS` bits.
fn isometry(alphabet: &Alphabet) -> Option<(u32, Vec<u16>)> {
    let &Alphabet { metric, p, q, .. } = alphabet;
    let one_hot = if p == 2 { 1 } else { p };
    let width = match metric {
        Metric::Lee if p == 2 => q / 2,
        Metric::Lee => q,
        Metric::Hamming if q > p => return None,
        Metric::Hamming | Metric::Homogeneous => q / p * one_hot,
        Metric::Euclidean => return None,
    };
    let bit = |x: u64, place: u64| match metric {
        // An arc that covers half of the cycle; for Z4 this is the Gray map.
        Metric::Lee => (x + q - place - 1) % q < q / 2,
        // The values of the affine function on GF(p)^(a-1) whose coefficients are the digits of x.
        _ => {
            let point = place / one_hot + q / p;
            let digits = std::iter::successors(Some((x, point)), |&(x, y)| (y >= p).then_some((x / p, y / p)));
            digits.map(|(x, y)| x % p * (y % p)).sum::<u64>() % p == (place % one_hot + 1) % p
        }
    };
    let image = |x| (0..width).map(|place| u16::from(bit(x, place)) << place).sum();
    (width <= LOOKUP_BITS.into()).then(|| (width as u32, (0..q).map(image).collect()))
}

impl Layout {
    pub fn new(alphabet: &Alphabet) -> Self {
        let (bits, embedding) = match isometry(alphabet) {
            None => (LANE_BITS, None),
            Some((1, _)) => (1, Some(Embedding { table: Vec::new(), scale: 1 })),
            Some((bits, images)) => {
                // Moving 0 to the origin keeps distances, and leaves the unused bits of a limb clear.
                let field = |x: usize| images.get(x).map_or(0, |image| image ^ images[0]);
                let mut table = vec![0];
                for fields in 1..1usize << (LOOKUP_BITS / bits * bits) {
                    table.push(table[fields >> bits] << bits | field(fields % (1 << bits)));
                }
                let scale = u64::from((images[0] ^ images[1]).count_ones()) / alphabet.lightest();
                (bits, Some(Embedding { table, scale }))
            }
        };
        Self::with_bits(alphabet.q, bits, embedding)
    }

    /// The tightest in which symbols can be added. It has no embedding.
    pub fn dense(q: u64) -> Self {
        Self::with_bits(q, if q.is_power_of_two() { q.ilog2() } else { q.ilog2() + 2 }, None)
    }

    fn with_bits(q: u64, bits: u32, embedding: Option<Embedding>) -> Self {
        Self { q, bits, ones: (0..64 / bits).map(|i| 1 << (i * bits)).sum(), embedding }
    }

    pub fn bits(&self) -> u32 {
        self.bits
    }

    /// At least one.
    pub fn limbs_for(&self, symbols: usize) -> usize {
        symbols.div_ceil(self.symbols_per_limb()).max(1)
    }

    pub fn symbols_per_limb(&self) -> usize {
        (64 / self.bits) as usize
    }

    /// Bits of distance for one unit of weight; `None` where symbols are compared in lanes.
    pub fn scale(&self) -> Option<u64> {
        self.embedding.as_ref().map(|embedding| embedding.scale)
    }

    /// The limb that holds these symbols, lowest first.
    pub fn pack(&self, symbols: impl Iterator<Item = u64>) -> u64 {
        symbols.zip((0..).step_by(self.bits as usize)).map(|(x, shift)| x << shift).sum()
    }

    /// The place and the value of each nonzero symbol, lowest first.
    #[inline]
    pub fn nonzero(&self, mut limb: u64) -> impl Iterator<Item = (usize, u64)> + use<> {
        let bits = self.bits;
        std::iter::from_fn(move || {
            let lowest = (limb != 0).then(|| limb.trailing_zeros())?;
            let place = if bits == 1 { lowest } else { lowest / bits };
            let symbol = limb >> (place * bits) & ((1 << bits) - 1);
            limb ^= symbol << (place * bits);
            Some((place as usize, symbol))
        })
    }

    /// The number whose digits in base q are the symbols.
    #[inline]
    pub fn number(&self, mut limb: u64) -> usize {
        if self.q == 1 << self.bits {
            return limb as usize;
        }
        let (mut number, mut power) = (0, 1);
        while limb != 0 {
            number += (limb & ((1 << self.bits) - 1)) * power;
            power *= self.q;
            limb >>= self.bits;
        }
        number as usize
    }

    /// The inverse of [`number`](Self::number).
    pub fn numbered(&self, number: u64) -> u64 {
        self.pack(std::iter::successors(Some(number), |&x| (x >= self.q).then(|| x / self.q)).map(|x| x % self.q))
    }

    /// The difference mod q of each pair of symbols.
    #[inline]
    pub fn subtract(&self, x: u64, y: u64) -> u64 {
        let tops = self.ones << (self.bits - 1);
        if self.q == 1 << self.bits {
            return ((x | tops) - (y & !tops)) ^ ((x ^ !y) & tops);
        }
        self.add(x, self.ones * self.q - y)
    }

    /// The sum mod q of each pair of symbols.
    #[inline]
    pub fn add(&self, x: u64, y: u64) -> u64 {
        let tops = self.ones << (self.bits - 1);
        if self.q == 1 << self.bits {
            return ((x & !tops) + (y & !tops)) ^ ((x ^ y) & tops);
        }
        // Adding 2^(bits-1) - q sets the top bit of just those sums that have reached q.
        let sum = x + y;
        let reached = (sum + (tops - self.ones * self.q)) & tops;
        sum - (reached >> (self.bits - 1)) * self.q
    }

    /// The limb as the kernels compare it.
    #[inline]
    pub fn embed(&self, limb: u64) -> u64 {
        match &self.embedding {
            Some(Embedding { table, .. }) if !table.is_empty() => {
                let (mut embedded, mut shift) = (0, 0);
                while shift < u64::BITS {
                    embedded |= u64::from(table[(limb >> shift) as usize & (table.len() - 1)]) << shift;
                    shift += table.len().trailing_zeros();
                }
                embedded
            }
            _ => limb,
        }
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;
    use crate::algebra::Zq;

    #[test]
    fn limbs_add_and_embed_like_their_symbols() {
        let mut rng = fastrand::Rng::with_seed(3);
        let rings = [(2, 1), (3, 1), (5, 1), (11, 1), (13, 1), (2, 2), (2, 3), (2, 4), (3, 2), (2, 15), (181, 2)];
        let mut embedded = Vec::new();
        for ((p, a), metric) in rings.into_iter().cartesian_product(Metric::ALL) {
            if metric == Metric::Homogeneous && a == 1 {
                continue;
            }
            let alphabet = Alphabet::new(&Zq::new(p, a).unwrap(), metric).unwrap();
            let (layout, q) = (Layout::new(&alphabet), alphabet.q);
            embedded.extend(layout.scale().map(|_| (q, metric)));
            for _ in 0..200 {
                let pairs = (0..layout.symbols_per_limb()).map(|_| (rng.u64(..q), rng.u64(..q))).collect_vec();
                let (x, y) = (layout.pack(pairs.iter().map(|s| s.0)), layout.pack(pairs.iter().map(|s| s.1)));
                assert_eq!(layout.add(x, y), layout.pack(pairs.iter().map(|(x, y)| (x + y) % q)));
                if let Some(scale) = layout.scale() {
                    let distance: u64 = pairs.iter().map(|(x, y)| alphabet.weight((x + q - y) % q)).sum();
                    let bits = (layout.embed(x) ^ layout.embed(y)).count_ones();
                    assert_eq!(u64::from(bits), scale * distance, "q = {q}, {metric}");
                }
            }
        }
        for q in [4, 8, 9] {
            assert!(embedded.contains(&(q, Metric::Lee)) && embedded.contains(&(q, Metric::Homogeneous)));
        }
    }
}
