//! R as a product of Galois rings.

use itertools::{Itertools, izip};

use super::Subject;
use crate::algebra::{Poly, Result};

pub(super) fn check(s: &Subject) -> Result<()> {
    let (ring, n) = (&s.ring, s.ring.n());
    let factors = (0..ring.factors().len()).map(|i| s.factor(i)).collect_vec();
    let degrees = factors.iter().map(|f| f.degree().unwrap_or(0)).collect_vec();
    s.step(
        "The factors multiply to X^n - 1, so R maps to the product of the rings Z_q[X]/(f_i), which has the same rank.",
    )
    .line("degrees", s.style.join(degrees.iter().map(usize::to_string), " + "))
    .verify(s.computed(), Poly::product(s.zq(), &factors) == Poly::x_n_minus_one(s.zq(), n));

    let cost = factors.len() as f64 * s.product_cost(n);
    let chosen = s.factor_indices(cost)?;
    let mut step = s.step("The map is onto: for each i an element e_i is 1 mod f_i and 0 mod the other factors.");
    let mut exception = None;
    for (position, &i) in chosen.items.iter().enumerate() {
        let e = s.examined("idempotent", ring.primitive_idempotent(i));
        if !factors.iter().enumerate().all(|(j, f)| if i == j { e.rem(f).is_one() } else { e.rem(f).is_zero() }) {
            exception.get_or_insert(format!("e_{i}"));
        }
        if position < 4 {
            step = step.poly(format!("e_{i}"), &e);
        }
    }
    step.unless(chosen.scope, exception);

    let elements = s.elements(n, 8.0 * cost)?;
    let split = |u: &Poly| s.examined("components", ring.components(u));
    let shown = elements.items.last().expect("there is at least one case");
    let mut step = s.step("The components of u are its remainders, and u is recovered from them.").poly("u", shown);
    for (i, component) in split(shown).iter().enumerate().take(4) {
        step = step.poly(format!("u mod f{i}"), component);
    }
    let lost = elements.items.iter().find(|u| {
        let parts = split(u);
        !factors.iter().map(|f| u.rem(f)).eq(parts.iter().cloned()) || ring.from_components(&parts).as_ref() != Ok(u)
    });
    step.unless(elements.scope, lost.map(|u| s.poly(u)));

    let pairs = s.pairs(n, 4.0 * cost)?;
    let broken = pairs.items.iter().find(|(u, v)| {
        !izip!(&factors, split(u), split(v), split(&ring.mul(u, v))).all(|(f, x, y, xy)| (&x * &y).rem(f) == xy)
    });
    s.step("Products in R are products in each Galois ring.")
        .unless(pairs.scope, broken.map(|(u, v)| format!("{} and {}", s.poly(u), s.poly(v))));
    Ok(())
}
