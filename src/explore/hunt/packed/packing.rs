//! The elements of Z_q[X]/(X^n - T) in a few machine words.

use std::hash::Hash;

use num_traits::ToPrimitive;

use crate::algebra::{CyclicRing, Metric};

/// The largest q for which the sum of two symbols fits a byte.
pub(super) const MAX_MODULUS: u32 = 128;

/// The arithmetic of one ring, and the weight of one metric.
pub(super) trait Packing {
    type Block: Copy + Ord + Hash;
    const ZERO: Self::Block;
    /// About the nanoseconds that a sum and its weight take.
    const COST: f64;

    fn new(ring: &CyclicRing, metric: Metric) -> Self;
    /// From at most n coefficients.
    fn pack(&self, symbols: &[u64]) -> Self::Block;
    fn symbol(&self, x: &Self::Block, power: usize) -> u32;
    fn add(&self, x: Self::Block, y: Self::Block) -> Self::Block;
    fn negated(&self, x: Self::Block) -> Self::Block;
    /// X·x.
    fn shifted(&self, x: Self::Block) -> Self::Block;
    fn weight(&self, x: Self::Block) -> u32;

    #[inline(always)]
    fn scaled(&self, mut x: Self::Block, mut factor: u32) -> Self::Block {
        let mut sum = if factor & 1 == 1 { x } else { Self::ZERO };
        while factor > 1 {
            x = self.add(x, x);
            factor >>= 1;
            if factor & 1 == 1 {
                sum = self.add(sum, x);
            }
        }
        sum
    }
}

/// Runs `work`, which must be inlined, with the population count and the vectors of the machine.
#[inline(always)]
#[allow(unsafe_code)]
pub(super) fn accelerated<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("popcnt") {
        #[target_feature(enable = "avx2,popcnt")]
        fn with_features<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: the CPU has both features.
        return unsafe { with_features(work) };
    }
    work()
}

pub(super) fn symbol_weight(ring: &CyclicRing, metric: Metric, symbol: u32) -> u32 {
    metric.symbol_weight(ring.residues(), &symbol.into()).to_u32().expect("q is small")
}

/// Z/2^A for A = 1 or 2, with a plane of bits for each binary digit. It holds 64·LIMBS symbols.
pub(super) struct Planes<const A: usize, const LIMBS: usize> {
    n: usize,
    /// The first n bits.
    mask: [u64; LIMBS],
    is_negacyclic: bool,
    weight_of_one: u32,
    weight_of_two: u32,
}

impl<const A: usize, const LIMBS: usize> Packing for Planes<A, LIMBS> {
    type Block = [[u64; LIMBS]; A];
    const ZERO: Self::Block = [[0; LIMBS]; A];
    const COST: f64 = 0.6 + 0.4 * (A * LIMBS) as f64;

    fn new(ring: &CyclicRing, metric: Metric) -> Self {
        let bits_in = |limb: usize| ring.n().saturating_sub(64 * limb).min(64);
        Self {
            n: ring.n(),
            mask: std::array::from_fn(|limb| ((1u128 << bits_in(limb)) - 1) as u64),
            is_negacyclic: !ring.twist().is_one(),
            weight_of_one: symbol_weight(ring, metric, 1),
            weight_of_two: if A == 2 { symbol_weight(ring, metric, 2) } else { 0 },
        }
    }

    fn pack(&self, symbols: &[u64]) -> Self::Block {
        let mut block = Self::ZERO;
        for (power, symbol) in symbols.iter().enumerate() {
            for (digit, plane) in block.iter_mut().enumerate() {
                plane[power / 64] |= (symbol >> digit & 1) << (power % 64);
            }
        }
        block
    }

    #[inline(always)]
    fn symbol(&self, x: &Self::Block, power: usize) -> u32 {
        (0..A).map(|digit| (x[digit][power / 64 % LIMBS] >> (power % 64) & 1) << digit).sum::<u64>() as u32
    }

    #[inline(always)]
    fn add(&self, mut x: Self::Block, y: Self::Block) -> Self::Block {
        for limb in 0..LIMBS {
            if A == 2 {
                x[A - 1][limb] ^= y[A - 1][limb] ^ x[0][limb] & y[0][limb];
            }
            x[0][limb] ^= y[0][limb];
        }
        x
    }

    #[inline(always)]
    fn negated(&self, x: Self::Block) -> Self::Block {
        if A == 2 { self.add(x, self.add(x, x)) } else { x }
    }

    #[inline(always)]
    fn shifted(&self, mut x: Self::Block) -> Self::Block {
        let last = self.symbol(&x, self.n - 1);
        let wrapped = if self.is_negacyclic { last.wrapping_neg() } else { last };
        for (digit, plane) in x.iter_mut().enumerate() {
            let mut carry = u64::from(wrapped >> digit & 1);
            for (limb, mask) in plane.iter_mut().zip(self.mask) {
                let top = *limb >> 63;
                *limb = (*limb << 1 | carry) & mask;
                carry = top;
            }
        }
        x
    }

    #[inline(always)]
    fn weight(&self, x: Self::Block) -> u32 {
        let odd: u32 = x[0].iter().map(|limb| limb.count_ones()).sum();
        if A == 1 {
            return odd;
        }
        let twos: u32 = x[0].iter().zip(x[A - 1]).map(|(low, high)| (high & !low).count_ones()).sum();
        odd * self.weight_of_one + twos * self.weight_of_two
    }
}

/// Any q up to [`MAX_MODULUS`], with a byte for each of up to LANES symbols.
pub(super) struct Bytes<const LANES: usize> {
    n: usize,
    q: u8,
    metric: Metric,
    /// T times each symbol.
    twisted: [u8; MAX_MODULUS as usize],
    /// x is a multiple of q/p just when x·socle_factor mod 2^8 is at most socle_limit.
    socle_factor: u8,
    socle_limit: u8,
    weight_of_one: u32,
    /// How much more q/p weighs than 1.
    socle_excess: u32,
}

impl<const LANES: usize> Packing for Bytes<LANES> {
    type Block = [u8; LANES];
    const ZERO: Self::Block = [0; LANES];
    const COST: f64 = 2.0 + LANES as f64 / 16.0;

    fn new(ring: &CyclicRing, metric: Metric) -> Self {
        let q = ring.residues().modulus().to_u32().expect("q is small");
        let twist = ring.twist_residue().to_u32().expect("it is below q");
        let socle = (q / ring.p() as u32) as u8;
        // An odd number has an inverse mod 2^8, which takes its multiples to the least bytes.
        let (socle_factor, socle_limit) = match ring.p() {
            2 => ((256 / u32::from(socle)) as u8, 0),
            _ => (socle.wrapping_pow(63), u8::MAX / socle),
        };
        let weight_of_one = symbol_weight(ring, metric, 1);
        Self {
            n: ring.n(),
            q: q as u8,
            metric,
            twisted: std::array::from_fn(|x| (x as u32 * twist % q) as u8),
            socle_factor,
            socle_limit,
            weight_of_one,
            socle_excess: symbol_weight(ring, metric, socle.into()) - weight_of_one,
        }
    }

    fn pack(&self, symbols: &[u64]) -> Self::Block {
        std::array::from_fn(|power| symbols.get(power).map_or(0, |&symbol| symbol as u8))
    }

    #[inline(always)]
    fn symbol(&self, x: &Self::Block, power: usize) -> u32 {
        x[power].into()
    }

    #[inline(always)]
    fn add(&self, mut x: Self::Block, y: Self::Block) -> Self::Block {
        for (x, y) in x.iter_mut().zip(y) {
            let sum = x.wrapping_add(y);
            *x = sum.min(sum.wrapping_sub(self.q));
        }
        x
    }

    #[inline(always)]
    fn negated(&self, mut x: Self::Block) -> Self::Block {
        for x in &mut x {
            *x = self.q.wrapping_sub(*x).min(x.wrapping_neg());
        }
        x
    }

    #[inline(always)]
    fn shifted(&self, x: Self::Block) -> Self::Block {
        let mut moved = Self::ZERO;
        moved[1..].copy_from_slice(&x[..LANES - 1]);
        moved[0] = self.twisted[usize::from(x[self.n - 1])];
        if self.n < LANES {
            moved[self.n] = 0;
        }
        moved
    }

    #[inline(always)]
    fn weight(&self, x: Self::Block) -> u32 {
        let lee = |x: u8| u16::from(x.min(self.q.wrapping_sub(x)));
        let count = |is_counted: bool| u8::from(is_counted);
        let nonzero = x.iter().fold(0u8, |sum, &x| sum.wrapping_add(count(x != 0)));
        match self.metric {
            Metric::Hamming => nonzero.into(),
            Metric::Lee => x.iter().fold(0u16, |sum, &x| sum.wrapping_add(lee(x))).into(),
            Metric::Euclidean => x.iter().fold(0u32, |sum, &x| sum.wrapping_add(lee(x).wrapping_mul(lee(x)).into())),
            Metric::Homogeneous => {
                let is_heavy = |x: u8| (x != 0) & (x.wrapping_mul(self.socle_factor) <= self.socle_limit);
                let heavy = x.iter().fold(0u8, |sum, &x| sum.wrapping_add(count(is_heavy(x))));
                u32::from(nonzero) * self.weight_of_one + u32::from(heavy) * self.socle_excess
            }
        }
    }
}
