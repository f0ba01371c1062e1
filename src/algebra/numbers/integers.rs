//! Elementary number theory on machine integers.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

pub(crate) fn is_prime(n: u64) -> bool {
    primal_check::miller_rabin(n)
}

/// (p, a) with q = p^a, if q is a power of a prime below 2^64.
pub(crate) fn as_prime_power(q: &BigUint) -> Option<(u64, u32)> {
    let bits = q.bits();
    if bits < 2 {
        return None;
    }
    // log2(q) from its top bits pins the a-th root down, so most exponents cost no big arithmetic.
    let shift = bits.saturating_sub(64);
    let log = (q >> shift).to_f64()?.log2() + shift as f64;
    let low_word = q.iter_u64_digits().next()?;
    (bits.div_ceil(64)..bits).rev().find_map(|a| {
        let a = u32::try_from(a).ok()?;
        let estimate = (log / f64::from(a)).exp2();
        let p = if estimate < 1e12 {
            estimate.round() as u64
        } else if q.bit(0) && a % 2 == 1 {
            odd_root_mod_word(low_word, a)
        } else if q.bit(0) {
            return as_prime_power(&exact_square_root(q)?).map(|(p, half)| (p, 2 * half));
        } else {
            return None;
        };
        (p.wrapping_pow(a) == low_word && is_prime(p) && BigUint::from(p).pow(a) == *q).then_some((p, a))
    })
}

/// The one x with x^a = y mod 2^64, for odd a and y, found a bit at a time.
fn odd_root_mod_word(y: u64, a: u32) -> u64 {
    (1..64).fold(1, |x: u64, bit| x | ((x.wrapping_pow(a) ^ y) & (1 << bit)))
}

fn exact_square_root(q: &BigUint) -> Option<BigUint> {
    Some(q.sqrt()).filter(|root| root * root == *q)
}

/// The distinct primes that divide n, ascending.
pub(crate) fn prime_divisors(mut n: usize) -> Vec<usize> {
    let mut primes = Vec::new();
    let mut d = 2;
    while d * d <= n {
        if n.is_multiple_of(d) {
            primes.push(d);
            while n.is_multiple_of(d) {
                n /= d;
            }
        }
        d += 1;
    }
    primes.extend((n > 1).then_some(n));
    primes
}

/// The prime factors of n ≥ 1, repeated and in no order. Unlike [`prime_divisors`], it is quick for any word.
pub(crate) fn prime_factors(n: u64) -> Vec<u64> {
    if n == 1 {
        return Vec::new();
    }
    if is_prime(n) {
        return vec![n];
    }
    let divisor = proper_divisor(n);
    [prime_factors(divisor), prime_factors(n / divisor)].concat()
}

/// The order of the unit x mod the prime p.
pub(crate) fn multiplicative_order(x: u64, p: u64) -> u64 {
    let mut order = p - 1;
    for prime in prime_factors(p - 1) {
        if pow_mod(x, order / prime, p) == 1 {
            order /= prime;
        }
    }
    order
}

/// Some divisor of a composite n other than 1 and n, by Pollard's rho method.
fn proper_divisor(n: u64) -> u64 {
    if let Some(small) = (2..100).find(|&d| n.is_multiple_of(d)) {
        return small;
    }
    let cycle = |constant: u128| {
        let step = |x: u64| ((u128::from(x) * u128::from(x) + constant) % u128::from(n)) as u64;
        let (mut slow, mut fast) = (step(2), step(step(2)));
        while num_integer::gcd(slow.abs_diff(fast), n) == 1 {
            slow = step(slow);
            fast = step(step(fast));
        }
        num_integer::gcd(slow.abs_diff(fast), n)
    };
    (1..).map(cycle).find(|&divisor| divisor != n).expect("an endless search")
}

/// Euler's φ(n).
pub(crate) fn totient(n: usize) -> usize {
    prime_divisors(n).into_iter().fold(n, |phi, r| phi / r * (r - 1))
}

pub(crate) fn mul_mod(x: u64, y: u64, modulus: u64) -> u64 {
    (u128::from(x) * u128::from(y) % u128::from(modulus)) as u64
}

/// Products mod an odd p < 2^62 without division. Each comes out divided by 2^64.
#[derive(Clone, Copy)]
pub(crate) struct Montgomery {
    p: u64,
    /// -1/p mod 2^64.
    inverse: u64,
}

impl Montgomery {
    pub(crate) fn new(p: u64) -> Self {
        let inverse = (0..5).fold(p, |x, _| x.wrapping_mul(2u64.wrapping_sub(p.wrapping_mul(x))));
        Self { p, inverse: inverse.wrapping_neg() }
    }

    /// x·2^64, so that a product with it comes out right.
    pub(crate) fn enter(self, x: u64) -> u64 {
        ((u128::from(x) << 64) % u128::from(self.p)) as u64
    }

    /// x·a + y·b, where that is at most 4p².
    #[inline]
    pub(crate) fn combine(self, x: u64, a: u64, y: u64, b: u64) -> u64 {
        let wide = u128::from;
        let sum = wide(x) * wide(a) + wide(y) * wide(b);
        let reduced = ((sum + wide((sum as u64).wrapping_mul(self.inverse)) * wide(self.p)) >> 64) as u64;
        reduced.min(reduced.wrapping_sub(self.p))
    }

    #[inline]
    pub(crate) fn mul(self, x: u64, y: u64) -> u64 {
        self.combine(x, y, 0, 0)
    }
}

/// 1/x mod the prime p, by Fermat.
pub(crate) fn inverse_mod_prime(x: u64, p: u64) -> u64 {
    pow_mod(x, p - 2, p)
}

pub(crate) fn pow_mod(mut base: u64, mut exponent: u64, modulus: u64) -> u64 {
    let mut power = 1 % modulus;
    while exponent > 0 {
        if exponent & 1 == 1 {
            power = mul_mod(power, base, modulus);
        }
        base = mul_mod(base, base, modulus);
        exponent >>= 1;
    }
    power
}

/// The inverse of a unit s mod n.
pub(crate) fn inverse_mod(s: usize, n: usize) -> usize {
    pow_mod(s as u64, totient(n) as u64 - 1, n as u64) as usize
}

/// Whether x is a nonzero square mod the odd prime p.
pub(crate) fn is_residue(x: u64, p: u64) -> bool {
    pow_mod(x, (p - 1) / 2, p) == 1
}

/// The smaller square root of a nonzero x mod the odd prime p (Tonelli and Shanks).
pub(crate) fn sqrt_mod(x: u64, p: u64) -> Option<u64> {
    if !is_residue(x, p) {
        return None;
    }
    let twos = (p - 1).trailing_zeros();
    let odd = (p - 1) >> twos;
    let nonresidue = (2..p).find(|&z| !is_residue(z, p))?;
    // root^2 = x * error throughout, while the order of error, a power of two, shrinks.
    let (mut root, mut error) = (pow_mod(x, odd.div_ceil(2), p), pow_mod(x, odd, p));
    let mut fixer = pow_mod(nonresidue, odd, p);
    for bit in (1..twos).rev() {
        let square = mul_mod(fixer, fixer, p);
        if pow_mod(error, 1 << (bit - 1), p) != 1 {
            root = mul_mod(root, fixer, p);
            error = mul_mod(error, square, p);
        }
        fixer = square;
    }
    Some(root.min(p - root))
}

/// The orbits of multiplication by p on Z/n. Each starts at its least member, and they ascend by it.
pub(crate) fn cyclotomic_cosets(p: u64, n: usize) -> Vec<Vec<usize>> {
    orbits(n, |s| mul_mod(s as u64, p, n as u64) as usize)
}

/// The cycles of a permutation of 0..n, in the same order.
pub(crate) fn orbits(n: usize, next: impl Fn(usize) -> usize) -> Vec<Vec<usize>> {
    let mut seen = vec![false; n];
    let mut cosets = Vec::new();
    for leader in 0..n {
        let mut coset = Vec::new();
        let mut s = leader;
        while !std::mem::replace(&mut seen[s], true) {
            coset.push(s);
            s = next(s);
        }
        if !coset.is_empty() {
            cosets.push(coset);
        }
    }
    cosets
}

/// C(n, k), as an estimate.
pub(crate) fn binomial(n: usize, k: usize) -> f64 {
    if k > n { 0.0 } else { (0..k.min(n - k)).map(|i| (n - i) as f64 / (i + 1) as f64).product() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn square_roots_match_a_search() {
        for p in [3, 5, 7, 13, 17, 97, 257] {
            for x in 1..p {
                assert_eq!(sqrt_mod(x, p), (1..p).find(|r| r * r % p == x), "{x} mod {p}");
            }
        }
    }

    #[test]
    fn prime_powers_are_recognized() {
        for p in [2, 3, 7, 65537, 1_000_000_000_039, (1 << 61) - 1, u64::MAX - 58] {
            for a in [1, 2, 3, 4, 6, 40, 41, 64, 65, 1000] {
                let q = BigUint::from(p).pow(a);
                assert_eq!(as_prime_power(&q), Some((p, a)));
                assert_eq!(as_prime_power(&(q * 5u32)), None);
            }
        }
        assert_eq!(as_prime_power(&BigUint::from(1u32)), None);
    }
}
