//! Cyclotomic polynomials, and one irreducible factor of Φ_n mod p.

use fastrand::Rng;
use itertools::Itertools;
use num_bigint::BigUint;

use crate::algebra::integers::{prime_divisors, totient};
use crate::algebra::{Poly, Vector, Zq};

/// Building GF(p^m) costs about m^4 and splitting Φ_n about n^2; past this degree always split.
const MAX_FIELD_DEGREE: usize = 64;

/// Φ_n = Π (X^(n/d) - 1)^μ(d), multiplied out as a power series in linear time for each d.
pub(crate) fn cyclotomic(ring: &Zq, n: usize) -> Poly {
    if n == 1 {
        return Poly::x_n_minus_one(ring, 1);
    }
    // The series may overflow on the way, but the answer is small, so wrapping is exact.
    let mut series = vec![0i64; totient(n) + 1];
    series[0] = 1;
    for primes in prime_divisors(n).into_iter().powerset() {
        let step = n / primes.iter().product::<usize>();
        if primes.len() % 2 == 0 {
            (step..series.len()).rev().for_each(|i| series[i] = series[i].wrapping_sub(series[i - step]));
        } else {
            (step..series.len()).for_each(|i| series[i] = series[i].wrapping_add(series[i - step]));
        }
    }
    Poly::from_ints(ring, series)
}

/// Some monic irreducible factor of Φ_n over `field`; all have the given degree.
pub(super) fn primitive_factor(field: &Zq, n: usize, degree: usize, cosets: &[Vec<usize>]) -> Poly {
    // Any factor will do, so the seed changes the time taken and never the factorization.
    let mut rng = Rng::with_seed(n as u64);
    if degree <= MAX_FIELD_DEGREE && degree * degree <= n {
        from_extension_field(field, n, degree, &mut rng)
    } else {
        by_splitting(field, n, degree, cosets, &mut rng)
    }
}

/// Builds GF(p^degree), finds an element of order n, and takes its minimal polynomial.
fn from_extension_field(field: &Zq, n: usize, degree: usize, rng: &mut Rng) -> Poly {
    let mut random = || Poly::new(Vector::random(field, degree, rng));
    let leading = Poly::one(field).shifted(degree);
    let modulus = std::iter::repeat_with(|| &leading + &random()).find(is_irreducible).expect("an endless search");
    let cofactor = (field.p_power(degree as u32) - 1u32) / n;
    let primes = prime_divisors(n);
    let has_order_n = |z: &Poly| primes.iter().all(|r| !z.pow_mod(&(n / r).into(), &modulus).is_one());
    let mut root = std::iter::repeat_with(random)
        .filter(|z| !z.is_zero())
        .map(|z| z.pow_mod(&cofactor, &modulus))
        .find(has_order_n)
        .expect("an endless search");

    let mut product = vec![Poly::one(field)];
    for _ in 0..degree {
        product.insert(0, Poly::zero(field));
        for i in 0..product.len() - 1 {
            product[i] = &product[i] - &(&product[i + 1] * &root).rem(&modulus);
        }
        root = root.pow_mod(field.modulus(), &modulus);
    }
    Poly::new(Vector::new(field, product.iter().map(|c| c.coefficient(0))))
}

/// Ben-Or's test over GF(p): f has no root in any field of at most half its degree.
pub(crate) fn is_irreducible(f: &Poly) -> bool {
    let x = Poly::x(f.ring());
    let mut power = x.clone();
    f.degree().is_some_and(|degree| {
        degree > 0
            && (0..degree / 2).all(|_| {
                power = power.pow_mod(f.ring().modulus(), f);
                f.gcd(&(&power - &x)).is_one()
            })
    })
}

/// A polynomial that is constant on cosets takes values in GF(p) at the n-th roots of unity, so a
/// gcd separates the factors where it is a square from the rest. Keeps the smaller part each time.
fn by_splitting(field: &Zq, n: usize, degree: usize, cosets: &[Vec<usize>], rng: &mut Rng) -> Poly {
    let half_order = BigUint::from((field.p() / 2).max(1));
    let mut rest = cyclotomic(field, n);
    while rest.degree() > Some(degree) {
        let mut coefficients = Vector::zero(field, n);
        for (coset, c) in cosets.iter().zip(Vector::random(field, cosets.len(), rng).iter()) {
            coset.iter().for_each(|&s| coefficients.set(s, &c));
        }
        // Reducing mod X^n - 1 is free, which pays while the part that is left is still long.
        let element = Poly::new(coefficients);
        let character = if rest.degree() > Some(n / 4) {
            element.pow_with(&half_order, |f| f.cyclic(n)).rem(&rest)
        } else {
            element.rem(&rest).pow_mod(&half_order, &rest)
        };
        let part = rest.gcd(&(&character - &Poly::one(field)));
        if !part.is_one() && part != rest {
            let other = rest.div_rem(&part).0;
            rest = std::cmp::min_by_key(part, other, Poly::degree);
        }
    }
    rest
}
