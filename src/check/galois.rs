//! The Galois ring Z_q[ξ]: Teichmüller digits and the Frobenius map.

use itertools::Itertools;

use super::Subject;
use super::sample::affordable;
use crate::algebra::{Base, GaloisRing, Poly, Result};

fn galois_ring(s: &Subject) -> GaloisRing {
    s.ring.galois_ring(s.ring.factor_of_root(1 % s.ring.n()))
}

/// The cost of raising an element to the power p^`exponent`.
fn power_cost(s: &Subject, gr: &GaloisRing, exponent: usize) -> f64 {
    2.0 * exponent as f64 * (s.ring.p() as f64).log2() * s.product_cost(gr.degree())
}

fn show(s: &Subject, u: &Poly) -> String {
    s.poly(u).replace('X', "ξ")
}

/// 1 + pξ and its power p^m, if that differs from τ = 1.
fn counterexample(s: &Subject) -> Option<(Poly, Poly)> {
    let gr = galois_ring(s);
    affordable(power_cost(s, &gr, gr.degree()), 1).ok()?;
    let u = gr.element(&Poly::from_ints(s.zq(), [1, s.ring.p()]));
    let power = gr.pow(&u, &gr.field_size());
    (!power.is_one()).then_some((u, power))
}

pub(super) fn teichmuller(s: &Subject) -> Result<()> {
    let t = if counterexample(s).is_some() { s.clone() } else { s.on(Base::finite(2, 5)?, 7)? };
    let (u, power) = counterexample(&t).unwrap_or_else(|| (Poly::one(t.zq()), Poly::one(t.zq())));
    let tau = galois_ring(&t).teichmuller(&u);
    t.step("As printed: τ(u) = u^(p^m).")
        .borrowed(s)
        .line("m", galois_ring(&t).degree())
        .line("u", show(&t, &u))
        .line("u^(p^m)", show(&t, &power))
        .line("τ(u)", show(&t, &tau))
        .refute(t.computed(), power != tau);

    let gr = galois_ring(s);
    let (m, a, size) = (gr.degree(), s.zq().a() as usize, gr.field_size());
    let (k, tau) = ((a - 1).div_ceil(m).max(1), |u: &Poly| s.examined("tau", gr.teichmuller(u)));
    let elements = s.elements(m, power_cost(s, &gr, m * (k + 6)))?;
    let (exponent, shown) = (size.pow(k as u32), elements.items.last().expect("there is at least one case"));
    s.step("Corrected: mod p^a, τ(u) = u^(p^(mk)) once mk + 1 is at least a. The printed form is right for a ≤ m + 1.")
        .line("ξ is a root of", s.poly(gr.modulus()))
        .line("m, k", format!("{m}, {k}"))
        .line("u", show(s, shown))
        .line("τ(u)", show(s, &tau(shown)))
        .unless(elements.scope, elements.items.iter().find(|u| tau(u) != gr.pow(u, &exponent)).map(|u| show(s, u)));
    let pairs = elements.items.iter().rev().take(32).circular_tuple_windows::<(_, _)>().collect_vec();
    let broken = pairs.iter().find(|(u, v)| tau(&gr.mul(u, v)) != gr.mul(&tau(u), &tau(v)));
    s.step("τ(uv) = τ(u)·τ(v).").unless(s.sampled(pairs.len(), "pairs"), broken.map(|(u, _)| show(s, u)));

    s.part("Each u is u_0 + p·u_1 + … with digits that satisfy t^(p^m) = t. These are 0 and the powers of ξ if ξ has order p^m - 1.", |step| {
        let elements = s.elements(m, power_cost(s, &gr, 4 * m * a))?;
        let primitive = size == (gr.order_of_xi() + 1).into();
        let expands = |u: &&Poly| {
            let digits = s.examined("digits", gr.digits(u).collect_vec());
            let sum = digits.iter().zip(0..).fold(Poly::zero(s.zq()), |sum, (t, r)| &sum + &(t * &s.p_power(r)));
            sum == **u && digits.iter().all(|t| gr.pow(t, &size) == *t)
        };
        let name = |t: Poly| match (primitive && m <= 12).then(|| gr.log_xi(&t)).flatten() {
            Some(j) => format!("ξ^{j}"),
            None => show(s, &t),
        };
        step.line("u", show(s, shown))
            .line("digits", s.style.join(gr.digits(shown).map(name), ", "))
            .unless(elements.scope, elements.items.iter().find(|u| !expands(u)).map(|u| show(s, u)));
        Ok(())
    })
}

pub(super) fn frobenius(s: &Subject) -> Result<()> {
    let gr = galois_ring(s);
    let (m, p) = (gr.degree(), s.ring.p().into());
    let phi = |u: &Poly| s.examined("frobenius", gr.frobenius(u));
    let phi_cost = s.product_cost(s.ring.n());
    s.part("Raising each Teichmüller digit to the power p is the same as putting ξ^p for ξ.", |step| {
        let elements = s.elements(m, power_cost(s, &gr, 3 * m * s.zq().a() as usize) + phi_cost)?;
        let by_digits = |u: &Poly| gr.from_digits(&gr.digits(u).map(|t| gr.pow(&t, &p)).collect_vec());
        let shown = elements.items.last().expect("there is at least one case");
        step.line("ξ is a root of", s.poly(gr.modulus()))
            .line("u", show(s, shown))
            .line("φ(u)", show(s, &by_digits(shown)))
            .unless(elements.scope, elements.items.iter().find(|u| by_digits(u) != phi(u)).map(|u| show(s, u)));
        Ok(())
    })?;
    let pairs = s.pairs(m, 6.0 * phi_cost)?;
    let broken = pairs
        .items
        .iter()
        .find(|(u, v)| phi(&(u + v)) != &phi(u) + &phi(v) || phi(&gr.mul(u, v)) != gr.mul(&phi(u), &phi(v)));
    s.step("φ respects sums and products.").unless(pairs.scope, broken.map(|(u, _)| show(s, u)));
    s.part("φ has order m and takes ξ through m roots of its polynomial that differ mod p. There are no others, so φ generates the Galois group.", |step| {
        affordable(m as f64 * (phi_cost + s.product_cost(m)), 1)?;
        let orbit = std::iter::successors(Some(gr.xi()), |u| Some(phi(u))).take(m + 1).collect_vec();
        let at_image = gr.modulus().coefficients().iter().rev().fold(Poly::zero(s.zq()), |value, c| {
            &gr.mul(&value, &orbit[1]) + &Poly::monomial(s.zq(), &c, 0)
        });
        let distinct = orbit[..m].iter().map(|u| u.to_ring(&s.zq().with_exponent(1))).all_unique();
        step.line("m", m)
            .line("orbit", s.style.join(orbit.iter().map(|u| show(s, u)), " → "))
            .verify(s.computed(), at_image.is_zero() && distinct && orbit[m] == orbit[0]);
        Ok(())
    })
}
