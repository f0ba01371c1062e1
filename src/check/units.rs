//! The units of R.

use super::Subject;
use crate::algebra::{Poly, Result};

pub(super) fn check(s: &Subject) -> Result<()> {
    let other = (s.ring.n() == 1).then(|| s.on(s.ring.base().clone(), if s.ring.p() == 2 { 3 } else { 2 }));
    counterexample(other.transpose()?.as_ref().unwrap_or(s), s.ring.n() == 1);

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

    let degree = ring.factors().iter().map(|f| f.degree()).max().unwrap_or(1);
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

fn counterexample(s: &Subject, borrowed: bool) {
    let (u, v) = (s.factor(0), Poly::from_ints(s.zq(), vec![1; s.ring.n()]));
    let product = s.ring.mul(&u, &v);
    let mut step = s.step("As printed: an element with a unit among its coefficients is a unit of R.");
    if borrowed {
        step = step.line("note", "this is true for n = 1, so the counterexample has another length");
    }
    step.poly("u", &u)
        .poly("v", &v)
        .poly("u·v", &product)
        .line("so", "u has the coefficient 1, yet it divides zero")
        .refute(super::Scope::Exact, u.coefficients().valuation() == 0 && product.is_zero());
}
