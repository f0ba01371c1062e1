//! One irreducible factor of Φ_n mod a prime p > n, from the traces of its roots (Gauss's periods).
//!
//! A polynomial θ that is constant on cosets has a value in GF(p) mod each of the r factors. The
//! values are the roots of a polynomial V of degree r, and if v is a simple one, then V/(Y - v) at θ
//! vanishes mod all factors but one. That takes about 4√r products, however large p is, and no long gcd.
//!
//! With T = Σ Tr(X^t)·X^t, for the trace mod Φ_n, the coefficient of X^-t in T·g is Tr(X^t·g).

use fastrand::Rng;
use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::Zero;

use super::power_sums::{from_power_sums, power_sums};
use super::splitting::{Cosets, some_root};
use crate::algebra::numbers::Vector;
use crate::algebra::polynomial::poly::Poly;

/// Some factor of `whole` = Φ_n; all have the given degree.
pub(super) fn by_periods(whole: &Poly, degree: usize, cosets: &Cosets, rng: &mut Rng) -> Poly {
    let (field, n) = (whole.ring(), cosets.n);
    let count = (whole.coefficients().len() - 1) / degree;
    let over = |x: &BigUint, j: usize| field.mul(x, &field.inverse(&j.into()).expect("j is below p"));
    let traces = Poly::new(power_sums(whole, n));
    loop {
        // The powers of θ are baby steps θ^j, for j below the stride, times giant steps T·θ^(i·stride).
        let (theta, stride) = (cosets.random(field, rng), count.isqrt() + 1);
        let (mut power, mut babies) = (Poly::one(field), Vec::new());
        for _ in 0..stride {
            babies.push(cosets.values(&power));
            power = (&power * &theta).cyclic(n);
        }
        let (mut giants, mut giant) = (vec![cosets.values(&traces)], traces.clone());
        for _ in 0..count / stride {
            giant = (&giant * &power).cyclic(n);
            giants.push(cosets.values(&giant));
        }
        let sums = giants.iter().flat_map(|giant| {
            let weights = cosets.constant_term_of_product_with(giant);
            babies.iter().map(move |baby| over(&baby.dot(&weights), degree))
        });
        let values = from_power_sums(&Vector::new(field, sums.skip(1).take(count)), over);

        let linear = &Poly::x(field) - &Poly::monomial(field, &some_root(values.clone(), rng), 0);
        let others = values.div_rem(&linear).0;
        let scale = others.rem(&linear).coefficient(0);
        if scale.is_zero() {
            continue;
        }
        let others = others.scaled(&field.inverse(&scale).expect("it is not zero"));
        let coefficients = others.coefficients().iter().collect_vec();
        let idempotent = coefficients.chunks(stride).rev().fold(Poly::zero(field), |sum, part| {
            let combined = Vector::combination(field, cosets.all.len(), &babies, part.iter().cloned());
            &(&sum * &power).cyclic(n) + &cosets.polynomial(&combined)
        });
        let periods = (&traces * &idempotent).cyclic(n).to_word(n);
        return from_power_sums(&periods.select((1..=degree).map(|t| n - t)), over);
    }
}
