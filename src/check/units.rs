//! The units of R.

use super::Subject;
use crate::algebra::{Poly, Result};

pub(super) fn check(s: &Subject) -> Result<()> {
    zero_divisors(
        s,
        "As printed: an element with a unit among its coefficients is a unit of R.",
        "u has the coefficient 1, yet it divides zero",
    )?;

    let (ring, n, field) = (&s.ring, s.ring.n(), s.zq().with_exponent(1));
    let modulus = Poly::x_n_minus_one(&field, n);
    let euclid = (n * n) as f64;
    let elements = s.elements(n, euclid + s.product_cost(n) * 4.0)?;
    // Over a large field nearly every element is a unit, so a sample needs help to meet the others.
    let factors = (0..ring.factors().len().min(2)).map(|i| s.factor(i).cyclic(n));
    let (mut unit, mut units, mut exception) = (Poly::one(s.zq()), 0, None);
    for (i, u) in elements.items.iter().cloned().chain(factors).enumerate() {
        let common = u.to_ring(&field).gcd(&modulus);
        if common.is_one() != s.examined("is unit", ring.is_unit(&u)) {
            exception.get_or_insert_with(|| s.poly(&u));
        }
        if common.is_one() && i < elements.items.len() {
            (unit, units) = (u, units + 1);
        }
    }
    s.step("Corrected: u is a unit exactly when u mod p is coprime to X^n - 1. Euclid's algorithm and the images of u in the Galois rings agree on this.")
        .line("units", format!("{units} of {} elements", elements.items.len()))
        .unless(elements.scope, exception);

    let degree = super::lifting::largest_degree(s);
    let powering = (n as f64) * 2.0 * (ring.p() as f64).log2() * s.product_cost(degree) / s.residue_cost().sqrt();
    super::sample::affordable(powering + ring.factors().len() as f64 * s.product_cost(n), 1)?;
    let inverse = s.examined("inverse", ring.inverse(&unit).unwrap_or_else(|| Poly::zero(s.zq())));
    s.step("An element u that is coprime to X^n - 1 mod p has an inverse.")
        .poly("u", &unit)
        .poly("1/u", &inverse)
        .poly("product", &ring.mul(&unit, &inverse))
        .verify(s.computed(), ring.mul(&unit, &inverse).is_one());
    Ok(())
}

/// Refutes the `printed` claim by X - 1 and its cofactor. Length 1 has no such pair.
pub(super) fn zero_divisors(s: &Subject, printed: &str, conclusion: &str) -> Result<()> {
    let t = if s.ring.n() > 1 { s.clone() } else { s.on(s.ring.base().clone(), s.small_length())? };
    let (u, v) = (t.factor(0), Poly::from_ints(t.zq(), vec![1; t.ring.n()]));
    let product = t.ring.mul(&u, &v);
    t.step(printed)
        .borrowed(s)
        .poly("u", &u)
        .poly("v", &v)
        .poly("u·v", &product)
        .line("so", conclusion)
        .refute(super::Scope::Exact, u.coefficients().valuation() == 0 && product.is_zero());
    Ok(())
}
