//! The MacWilliams transform, for weights with one value on the multiples of p^(a-1) and one elsewhere.
//!
//! With S = z^socle and O = z^other, the character sum of the weight at a symbol y of the dual is
//!
//!   1 + (p - 1)S + (q - p)O   for y = 0,
//!   1 + (p - 1)S - p·O        for another multiple of p,
//!   1 - S                     for a unit.
//!
//! The code's enumerator is the mean, over the dual's words, of the product of these.

use std::collections::BTreeMap;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};

use crate::algebra::code::metric::Metric;
use crate::algebra::numbers::Zq;
use crate::algebra::runtime::cancellation_point;

/// The most bits that the coefficients of an enumerator may take together.
pub(super) const MAX_ENUMERATOR_BITS: u64 = 1 << 29;

/// A polynomial in z, by its terms.
type Sparse = BTreeMap<usize, BigInt>;

fn sparse(terms: impl IntoIterator<Item = (usize, BigInt)>) -> Sparse {
    let mut sum = Sparse::new();
    terms.into_iter().for_each(|(power, c)| *sum.entry(power).or_default() += c);
    sum
}

fn product(f: &Sparse, g: &Sparse) -> Sparse {
    sparse(f.iter().flat_map(|(i, x)| g.iter().map(move |(j, y)| (i + j, x * y))))
}

pub(super) struct Transform {
    length: usize,
    /// The weight that z stands for.
    unit: BigUint,
    degree: usize,
    /// The sums at 0, at another multiple of p, and at a unit.
    sums: [Sparse; 3],
    /// What a unit adds to a word's key; any other nonzero symbol adds 1.
    unit_key: usize,
}

impl Transform {
    /// Whether the weight takes only the two values.
    pub fn exists(ring: &Zq, metric: Metric) -> bool {
        matches!(metric, Metric::Hamming | Metric::Homogeneous) || *ring.modulus() <= 4u32.into()
    }

    /// `None` where the weight takes other values, or the enumerator is too large.
    pub fn new(ring: &Zq, length: usize, metric: Metric) -> Option<Self> {
        let (p, q) = (BigInt::from(ring.p()), BigInt::from(ring.modulus().clone()));
        if !Self::exists(ring, metric) {
            return None;
        }
        let (socle, other) =
            (metric.symbol_weight(ring, &ring.p_power(ring.a() - 1)), metric.symbol_weight(ring, &BigUint::ONE));
        let unit = socle.gcd(&other);
        let (socle, other) = ((socle / &unit).to_usize()?, (other / &unit).to_usize()?);
        let degree = socle
            .checked_mul(length)
            .filter(|&d| (d as u64).saturating_mul(64 + length as u64 * (&q - 1u32).bits()) <= MAX_ENUMERATOR_BITS)?;
        let sum =
            |at_socle: BigInt, elsewhere: BigInt| sparse([(0, BigInt::ONE), (socle, at_socle), (other, elsewhere)]);
        let sums = [sum(&p - 1, q - &p), sum(&p - 1, -&p), sum(BigInt::NEG_ONE, BigInt::ZERO)];
        // For the Hamming weight the last two sums agree, so their symbols need not be told apart.
        Some(Self { length, unit, degree, sums, unit_key: if socle == other { 1 } else { length + 1 } })
    }

    /// What a symbol of the dual adds to its word's key.
    pub fn key(&self, ring: &Zq, y: &BigUint) -> BigUint {
        if (y % ring.p()).is_zero() { usize::from(!y.is_zero()) } else { self.unit_key }.into()
    }

    /// The code's (weight, count) pairs, from the dual's (key, count) pairs.
    pub fn apply(&self, dual: &[(BigUint, BigUint)]) -> Vec<(BigUint, BigUint)> {
        let mut total = vec![BigInt::ZERO; self.degree + 1];
        for (key, count) in dual {
            let (units, others) = key.to_usize().expect("keys are small").div_rem(&self.unit_key);
            let powers = [self.length - units - others, others, units];
            total.iter_mut().zip(self.power_product(powers, count.clone().into())).for_each(|(sum, c)| *sum += c);
        }
        let size: BigUint = dual.iter().map(|(_, count)| count).sum();
        let counts = total.into_iter().enumerate().filter(|(_, c)| !c.is_zero());
        counts.map(|(power, c)| (&self.unit * power, c.into_parts().1 / &size)).collect()
    }

    /// `scale` times P = Π sums[i]^powers[i]. With F = Π sums[i] and G = Σ powers[i]·z·sums[i]'·F/sums[i],
    /// the identity z·P'·F = P·G gives each coefficient from a few earlier ones.
    fn power_product(&self, powers: [usize; 3], scale: BigInt) -> Vec<BigInt> {
        let others = |i: usize| product(&self.sums[(i + 1) % 3], &self.sums[(i + 2) % 3]);
        let derivative = |i: usize| sparse(self.sums[i].iter().map(|(&j, c)| (j, c * j * powers[i])));
        let (f, g) =
            (product(&self.sums[0], &others(0)), sparse((0..3).flat_map(|i| product(&derivative(i), &others(i)))));
        let mut coefficients = vec![scale];
        for k in 1..=self.degree {
            cancellation_point();
            let terms = f.range(1..=k).map(|(&j, f_j)| (&g[&j] - f_j * (k - j)) * &coefficients[k - j]);
            coefficients.push(terms.sum::<BigInt>() / k);
        }
        coefficients
    }
}
