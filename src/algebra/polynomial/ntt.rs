//! Long products of machine-word coefficients, by number-theoretic transforms mod up to three primes.

use std::sync::LazyLock;

use num_bigint::BigUint;

use crate::algebra::numbers::integers::inverse_mod_prime;
use crate::algebra::numbers::integers::{is_prime, is_residue, mul_mod, pow_mod};
use crate::algebra::numbers::{Montgomery, Vector};
use crate::algebra::runtime::cancellation_point;

/// Each prime is above 2^PRIME_BITS, and has roots of unity of order 2^MAX_LOG_LENGTH.
pub(super) const PRIME_BITS: usize = 61;
const MAX_LOG_LENGTH: u32 = 32;

static PRIMES: LazyLock<Vec<u64>> = LazyLock::new(|| {
    let candidates = (1u64 << (PRIME_BITS as u32 - MAX_LOG_LENGTH)..).map(|c| c << MAX_LOG_LENGTH | 1);
    candidates.filter(|&p| is_prime(p)).take(3).collect()
});

/// The product of `x` and `y`, whose coefficients as integers are below 2^(PRIME_BITS·primes).
pub(super) fn convolve(x: &Vector, y: &Vector, primes: usize) -> Vector {
    let (ring, len) = (x.ring(), x.len() + y.len() - 1);
    let (mut product, mut radix) = (Vector::zero(ring, len), BigUint::ONE);
    // Garner: the digits of each coefficient in the mixed radix of the primes.
    let mut digits: Vec<Vec<u64>> = Vec::new();
    for &p in &PRIMES[..primes] {
        let field = Montgomery::new(p);
        let mut digit = convolve_mod(x.words().expect("q fits a word"), y.words().expect("q fits a word"), p);
        for (earlier, &prime) in digits.iter().zip(&*PRIMES) {
            let inverse = field.enter(inverse_mod_prime(prime, p));
            digit.iter_mut().zip(earlier).for_each(|(d, &e)| *d = field.combine(*d, inverse, e, p - inverse));
        }
        product.add_multiple(&radix, &Vector::from_words(ring, digit.iter().copied()));
        radix *= p;
        digits.push(digit);
    }
    product
}

fn convolve_mod(x: &[u64], y: &[u64], p: u64) -> Vec<u64> {
    let (field, len) = (Montgomery::new(p), x.len() + y.len() - 1);
    let size = len.next_power_of_two();
    let nonresidue = (2..p).find(|&g| !is_residue(g, p)).expect("p is an odd prime");
    // Level by level from the shortest: at half + j, the j-th power of the root of order 2·half.
    let mut twiddles = vec![field.enter(1); size];
    for half in (0..size.ilog2()).map(|level| 1usize << level) {
        let root = field.enter(pow_mod(nonresidue, (p - 1) / (2 * half as u64), p));
        for j in half..2 * half {
            twiddles[j] = if j % 2 == 1 && j > 1 { field.mul(twiddles[j / 2], root) } else { twiddles[j / 2] };
        }
    }
    let wrap = |sum: u64| sum.min(sum.wrapping_sub(p));
    let butterflies = |values: &mut [u64], level: u32, forward: bool| {
        cancellation_point();
        let half = 1 << level;
        for (low, high) in values.chunks_exact_mut(2 * half).map(|block| block.split_at_mut(half)) {
            let triples = low.iter_mut().zip(high).zip(&twiddles[half..]);
            if forward {
                triples.for_each(|((u, v), &w)| (*u, *v) = (wrap(*u + *v), field.mul(*u + p - *v, w)));
            } else {
                triples
                    .map(|((u, v), &w)| (field.mul(*v, w), u, v))
                    .for_each(|(t, u, v)| (*u, *v) = (wrap(*u + t), wrap(*u + p - t)));
            }
        }
    };
    let transform = |coefficients: &[u64]| {
        let mut values: Vec<u64> = coefficients.iter().map(|&c| if c < p { c } else { c % p }).collect();
        values.resize(size, 0);
        (0..size.ilog2()).rev().for_each(|level| butterflies(&mut values, level, true));
        values
    };
    // Transforming twice gives size times the input, with its indices negated.
    let scale = mul_mod(inverse_mod_prime(size as u64, p), field.enter(field.enter(1)), p);
    let mut values = transform(x);
    let others = if x == y { values.clone() } else { transform(y) };
    values.iter_mut().zip(others).for_each(|(u, v)| *u = field.mul(field.mul(*u, v), scale));
    (0..size.ilog2()).for_each(|level| butterflies(&mut values, level, false));
    values[1..].reverse();
    values.truncate(len);
    values
}
