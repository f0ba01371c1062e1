//! R as a product of Galois rings.

use itertools::{Itertools, izip};

use super::Subject;
use super::factors::{multiply_out, shown_factors};
use crate::algebra::{Poly, Result};

pub(super) fn check(s: &Subject) -> Result<()> {
    let (ring, n) = (&s.ring, s.ring.n());
    let claim =
        "The factors multiply to X^n - 1, so R maps to the product of the rings Z_q[X]/(f_i), which has the same rank.";
    multiply_out(s, s.step(claim).rests_on("Theorem 1, for these to be Galois rings; see theorem-1"))?;

    let factors = (0..ring.factors().len()).map(|i| s.factor(i)).collect_vec();
    let cost = factors.len() as f64 * s.product_cost(n);
    let chosen = s.factor_indices(cost)?;
    s.step("The map is onto: for each i an element e_i is 1 mod f_i and 0 mod the other factors.").for_all(
        &chosen.map(|&i| (i, (s.library.primitive_idempotent)(ring, i))),
        |(i, e)| factors.iter().enumerate().all(|(j, f)| if *i == j { e.rem(f).is_one() } else { e.rem(f).is_zero() }),
        |step, (i, e)| {
            let remainders = s.style.join(factors.iter().map(|f| s.poly(&e.rem(f))), ", ");
            step.poly(format!("e_{i}"), e).line("mod f0, f1, …", remainders)
        },
    )?;

    let split = |u: &Poly| (s.library.components)(ring, u);
    let elements = s.elements(n, 8.0 * cost)?;
    s.step("The components of u are its remainders, and u is recovered from them.").for_all(
        &elements.try_map(|u| Ok((u, (s.library.from_components)(ring, &split(u))?)))?,
        |(u, recovered)| factors.iter().map(|f| u.rem(f)).eq(split(u)) && recovered == *u,
        |step, (u, recovered)| {
            let parts = split(u);
            let step = shown_factors(s)
                .sorted_unstable()
                .fold(step.poly("u", u), |step, i| step.poly(format!("u mod f{i}"), &parts[i]));
            step.poly("recovered", recovered)
        },
    )?;

    let i = 1 % factors.len();
    s.step("Products in R are products in each Galois ring.").for_all(
        &s.pairs(n, 4.0 * cost)?,
        |(u, v)| {
            izip!(&factors, split(u), split(v), split(&ring.mul(u, v))).all(|(f, x, y, xy)| (&x * &y).rem(f) == xy)
        },
        |step, (u, v)| {
            step.poly("u", u)
                .poly("v", v)
                .poly(format!("uv mod f{i}"), &split(&ring.mul(u, v))[i])
                .poly("from the components", &(&split(u)[i] * &split(v)[i]).rem(&factors[i]))
        },
    )
}
