//! The nilpotent elements of R.

use super::Subject;
use crate::algebra::{Ideal, Poly, Result};

pub(super) fn check(s: &Subject) -> Result<()> {
    let (ring, n, a) = (&s.ring, s.ring.n(), s.zq().a());
    let radical = s.examined("ideal", Ideal::zero(ring).radical());
    let expected = if s.is_p_adic() { Poly::zero(s.zq()) } else { s.p_power(1) };
    // A chain of ideals has at most a·n steps, so a nilpotent element vanishes by that power.
    let squarings = (u64::from(a) * n as u64).next_power_of_two().ilog2().max(1);
    let elements = s.elements(n, f64::from(squarings) * s.product_cost(n))?;
    let power = |u: &Poly| (0..squarings).fold(u.clone(), |u, _| ring.mul(&u, &u));
    let divisible = |u: &Poly| u.coefficients().valuation() > 0;
    let (claim, wrong) = if s.is_p_adic() {
        let wrong = elements.items.iter().find(|u| divisible(u) != divisible(&power(u)));
        ("If p does not divide u, it divides no power of u. So no power of p^v·u is 0.", wrong)
    } else {
        let multiple = elements.items.last().expect("there is at least one case") * &expected;
        s.step("A multiple of p is nilpotent.")
            .poly("u", &multiple)
            .poly(format!("u^{}", 1u64 << squarings), &power(&multiple))
            .verify(s.computed(), power(&multiple).is_zero());
        let wrong = elements.items.iter().find(|u| divisible(u) != power(u).is_zero());
        ("Repeated squaring takes u to 0 exactly when p divides u.", wrong)
    };
    s.step(claim).line("power", 1u64 << squarings).unless(elements.scope, wrong.map(|u| s.poly(u)));
    s.step(if s.is_p_adic() { "The radical is (0)." } else { "The radical is (p)." })
        .line("radical", s.style.chain_form(&radical))
        .ideal(&radical)
        .verify(s.computed(), radical.generator() == expected);
    Ok(())
}
