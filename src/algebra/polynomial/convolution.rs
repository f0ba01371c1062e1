//! The product of two coefficient vectors.

use num_bigint::BigUint;

use super::ntt;
use crate::algebra::numbers::Vector;
use crate::algebra::runtime::cancellation_point;

/// Below this many coefficients in the shorter operand, packing costs more than it saves.
const KRONECKER_FROM_WORDS: usize = 48;
/// The same for big coefficients, where the schoolbook method allocates for every product.
const KRONECKER_FROM_BIG: usize = 6;
/// Transforms beat one big product once the shorter operand would take this many bits for each of their primes.
const TRANSFORM_FROM_BITS: usize = 40_000;
/// Operands longer than this many bits are split first, so that a stop is noticed in time.
const MAX_PACKED_BITS: u64 = 1 << 21;

/// The coefficients of the product of the polynomials with coefficients `x` and `y`.
pub(super) fn convolve(x: &Vector, y: &Vector) -> Vector {
    assert_eq!(x.ring(), y.ring(), "operands belong to different rings");
    let (short, long) = if x.len() <= y.len() { (x, y) } else { (y, x) };
    if short.is_empty() {
        return short.clone();
    }
    cancellation_point();
    let threshold = if short.words().is_some() { KRONECKER_FROM_WORDS } else { KRONECKER_FROM_BIG };
    if short.len() < threshold {
        schoolbook(short, long)
    } else if short.words().is_some() && transforms_pay(short, long) {
        transformed(short, long)
    } else if long.len() as u64 * long.ring().modulus().bits() * 2 > MAX_PACKED_BITS {
        karatsuba(short, long)
    } else {
        kronecker(short, long)
    }
}

fn schoolbook(short: &Vector, long: &Vector) -> Vector {
    let mut product = Vector::zero(long.ring(), short.len() + long.len() - 1);
    for (i, c) in short.iter().enumerate() {
        product.add_multiple_at(i, &c, long);
    }
    product
}

/// Bits enough for any coefficient of the product of the integers.
fn product_bits(short: &Vector, long: &Vector) -> usize {
    let widest = |v: &Vector| match v.words() {
        Some(words) => (u64::BITS - words.iter().fold(0, |all, c| all | c).leading_zeros()) as usize,
        None => v.iter().map(|c| c.bits()).max().unwrap_or(0) as usize,
    };
    widest(short) + widest(long) + short.len().ilog2() as usize + 1
}

fn transforms_pay(short: &Vector, long: &Vector) -> bool {
    let bits = product_bits(short, long);
    short.len() * bits >= TRANSFORM_FROM_BITS * bits.div_ceil(ntt::PRIME_BITS)
}

fn transformed(short: &Vector, long: &Vector) -> Vector {
    ntt::convolve(short, long, product_bits(short, long).div_ceil(ntt::PRIME_BITS))
}

/// Three half-length products in place of four.
fn karatsuba(short: &Vector, long: &Vector) -> Vector {
    let half = long.len().div_ceil(2);
    let split = |v: &Vector| (v.select(0..half.min(v.len())), v.select(half..v.len()));
    let ((mut x0, x1), (mut y0, y1)) = (split(short), split(long));
    let one = BigUint::ONE;
    let mut product = Vector::zero(long.ring(), 4 * half);
    let low = convolve(&x0, &y0);
    product.add_multiple(&one, &low);
    if x1.is_empty() {
        product.add_multiple_at(half, &one, &convolve(&x0, &y1));
    } else {
        let high = convolve(&x1, &y1);
        x0.add_multiple(&one, &x1);
        y0.add_multiple(&one, &y1);
        product.add_multiple_at(2 * half, &one, &high);
        for middle in [convolve(&x0, &y0), low.negated(), high.negated()] {
            product.add_multiple_at(half, &one, &middle);
        }
    }
    product.resize(short.len() + long.len() - 1);
    product
}

/// Evaluates both at a power of two so large that coefficients cannot overlap, and multiplies the
/// two integers, which `num-bigint` does in subquadratic time.
fn kronecker(short: &Vector, long: &Vector) -> Vector {
    let slot = product_bits(short, long);
    let len = short.len() + long.len() - 1;
    let mut digits = (pack(short, slot) * pack(long, slot)).to_u32_digits();
    digits.resize(len * slot / 32 + 2, 0);
    if slot <= 32 && long.words().is_some() {
        return Vector::from_words(long.ring(), (0..len).map(|i| digit_at(&digits, i * slot, slot).into()));
    }
    Vector::new(long.ring(), (0..len).map(|i| unpack(&digits, i * slot, slot)))
}

fn pack(coefficients: &Vector, slot: usize) -> BigUint {
    let mut digits = vec![0u32; coefficients.len() * slot / 32 + 2];
    let mut put = |start: usize, digit: u32| {
        let shifted = u64::from(digit) << (start % 32);
        digits[start / 32] |= shifted as u32;
        digits[start / 32 + 1] |= (shifted >> 32) as u32;
    };
    if let Some(words) = coefficients.words().filter(|_| slot <= 32) {
        words.iter().enumerate().for_each(|(i, &c)| put(i * slot, c as u32));
    } else {
        for (i, c) in coefficients.iter().enumerate() {
            c.iter_u32_digits().enumerate().for_each(|(j, digit)| put(i * slot + 32 * j, digit));
        }
    }
    BigUint::new(digits)
}

/// The `width` bits of `digits` from bit `start`, but at most 32.
fn digit_at(digits: &[u32], start: usize, width: usize) -> u32 {
    let pair = u64::from(digits[start / 32]) | u64::from(digits[start / 32 + 1]) << 32;
    (pair >> (start % 32)) as u32 & (u32::MAX >> 32usize.saturating_sub(width))
}

/// The `width` bits of `digits` from bit `start`.
fn unpack(digits: &[u32], start: usize, width: usize) -> BigUint {
    let digit = |j: usize| digit_at(digits, start + 32 * j, width - 32 * j);
    match width {
        ..=32 => digit(0).into(),
        33..=64 => (u64::from(digit(0)) | u64::from(digit(1)) << 32).into(),
        _ => BigUint::new((0..width.div_ceil(32)).map(digit).collect()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::Zq;

    #[test]
    fn fast_products_match_the_schoolbook() {
        let mut rng = fastrand::Rng::with_seed(1);
        for (p, a) in [(2, 1), (2, 15), (2, 28), (2, 58), (2, 64), (2, 65), (3, 1), (3, 40), (3, 41), (5, 200)] {
            let ring = Zq::new(p, a).unwrap();
            for (m, n) in [(1, 1), (1, 9), (2, 3), (5, 10), (6, 10), (31, 32), (64, 64), (50, 131)] {
                let largest = |len| Vector::from_ints(&ring, vec![-1; len]);
                let random = (Vector::random(&ring, m, &mut rng), Vector::random(&ring, n, &mut rng));
                for (x, y) in [random, (largest(m), largest(n))] {
                    let expected = schoolbook(&x, &y);
                    assert_eq!(kronecker(&x, &y), expected);
                    assert_eq!(karatsuba(&x, &y), expected);
                    assert!(x.words().is_none() || transformed(&x, &y) == expected);
                }
            }
        }
    }
}
